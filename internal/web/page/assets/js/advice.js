// Asks which single changes would help most, and previews the one that is picked.
import { post } from "./api.js";
import { $, draw, html, patch, text } from "./dom.js";

export class Advice {
  search = null; // its AbortController, while one runs
  answer = null;
  listed = null; // the answer on the screen
  failure = "";

  constructor(page) {
    this.page = page;
    $("advise").addEventListener("click", () => (this.search ? this.forget() : this.ask()));
    $("advice-hide").addEventListener("click", () => {
      this.forget();
      $("advise").focus();
    });
    $("advice").addEventListener("click", (event) => this.pick(this.answer.proposals[event.target.closest("button")?.value]));
  }

  forget() {
    this.search?.abort();
    [this.search, this.answer, this.failure] = [null, null, ""];
    this.show();
  }

  async ask() {
    this.forget();
    const { signal } = (this.search = new AbortController());
    this.show();
    try {
      this.answer = await post("page/advice", this.page.base.id, {}, signal);
    } catch (error) {
      if (signal.aborted) return;
      this.failure = error.message;
    }
    this.search = null;
    this.show();
  }

  pick(proposal) {
    if (proposal && proposal === this.page.plan.proposal) this.page.endPreview();
    else if (proposal) this.page.propose(this.answer.published, proposal);
  }

  show() {
    const proposals = this.answer?.proposals ?? [];
    const item = (proposal, i) => html("li", {}, html("button", { type: "button", value: i }, text(proposal.text)));
    $("advise").textContent = this.search ? "Stop" : "Advice";
    $("advice-hide").hidden = !this.answer && !this.failure;
    patch($("advice-status"), this.status);
    if (this.listed !== this.answer) draw($("advice"), proposals.map(item)); // only then, so that the focus stays
    this.listed = this.answer;
    $("advice").querySelectorAll("button").forEach((button, i) => (button.ariaPressed = proposals[i] === this.page.plan.proposal));
  }

  get status() {
    if (this.search) return "Trying changes that might help…";
    if (!this.answer) return this.failure && html("span", { class: "bad" }, "No advice. ", text(this.failure));
    const { version } = this.answer.published;
    const age = version < (this.page.held ?? this.page.base).version ? ` This was for version ${version}.` : "";
    return (this.answer.proposals?.length > 0 ? "Pick a change to preview it." : "No single change that was tried helps.") + age;
  }
}
