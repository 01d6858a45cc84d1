// What a planner can ask of the server, if its operator allows: what if, advice, and adopting a plan.
import { Adoption } from "./adoption.js";
import { Advice } from "./advice.js";
import { $, patch } from "./dom.js";
import { WhatIf } from "./what-if.js";

export class Actions {
  allowed = false;
  proposal = undefined; // whose patch is on show

  constructor(page) {
    this.page = page;
    this.parts = [new WhatIf(page), new Advice(page), new Adoption(page)];
    $("patch-copy").addEventListener("click", () => this.copyPatch());
  }

  // forget stops what is under way, as the planner has left the project.
  forget() {
    for (const part of this.parts) part.forget();
  }

  show() {
    const { proposal } = this.page.plan;
    $("actions").hidden = !this.allowed;
    $("patch").hidden = !proposal;
    if (proposal && proposal !== this.proposal) {
      $("patch-text").value = JSON.stringify(proposal.patch);
      patch($("patch-status"));
    }
    this.proposal = proposal;
    for (const part of this.parts) part.show?.(this.allowed);
  }

  // Over plain HTTP a page has no clipboard, except on loopback.
  async copyPatch() {
    $("patch-text").select();
    try {
      await navigator.clipboard.writeText($("patch-text").value);
      patch($("patch-status"), "Copied.");
    } catch {
      patch($("patch-status"), "Press Ctrl+C to copy it.");
    }
  }
}
