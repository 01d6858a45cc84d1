// Sends the choice of a plan of the front, or the way back, and says so until the next version has it.
import { post } from "./api.js";
import { $, patch, text } from "./dom.js";

export class Adoption {
  awaited = null; // what was adopted when the choice was sent, and the id of its event

  constructor(page) {
    this.page = page;
    $("adopt").addEventListener("click", () => this.send(choiceOf(page.base, page.plan.member)));
    $("unadopt").addEventListener("click", () => this.send({ plan: null }));
  }

  get adopted() {
    return JSON.stringify((this.page.held ?? this.page.base).adopted);
  }

  forget() {
    this.awaited = null;
    say();
  }

  async send(choice) {
    if (this.awaited && !this.awaited.event) return; // a double click
    const awaited = (this.awaited = { before: this.adopted });
    say("Sending your choice…");
    try {
      awaited.event = (await post("api/v1/projects/-/adopt", this.page.base.id, choice)).event.id;
      if (this.awaited) say("Your choice was sent, and shows with the next version.");
      if (!$("project").hidden) this.page.endPreview();
    } catch (error) {
      if (this.awaited === awaited) this.fail(error.message);
    }
  }

  fail(cause) {
    this.awaited = null;
    say("Your choice was not taken. ", text(cause));
  }

  show(allowed) {
    const hadFocus = document.activeElement === $("unadopt");
    $("adopt").hidden = !allowed || this.page.plan.member === null;
    $("unadopt").hidden = !allowed;
    if (hadFocus && !$("unadopt").checkVisibility()) $("front").focus({ preventScroll: true });
    const rejection = this.awaited?.event && this.page.rejections.find(({ event }) => event?.id === this.awaited.event);
    if (rejection) this.fail(rejection.message);
    else if (this.awaited && this.awaited.before !== this.adopted) this.forget();
  }
}

function say(...words) {
  $("adoption-status").hidden = words.length === 0;
  patch($("adoption-status"), words);
}

// The choice carries its schedule, so that it still holds if the project has moved on.
function choiceOf({ version, front }, member) {
  const { objectives, starts, modes } = front.plans[member];
  const byTask = (values) => values && Object.fromEntries(front.tasks.map((id, i) => [id, values[i]]).filter(([, value]) => value !== null));
  return { version, plan: member, objectives, starts: byTask(starts), modes: byTask(modes) };
}
