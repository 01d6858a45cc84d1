// The form in which a planner tries a change. The server plans it and keeps nothing.
import { post } from "./api.js";
import { CHANGES } from "./changes.js";
import { clockOf } from "./clock.js";
import { $, draw, html, patch, text } from "./dom.js";
import { lastAtMost, shorten } from "./format.js";
import { isUnderWay } from "./model.js";
import { workLeft } from "./working.js";

const WEEK = 5; // days, which the dates span at first

export class WhatIf {
  fields = $("what-if-form").elements;
  search = null; // its AbortController, while one runs
  // The page moves on under the open form, so these are as they were when it opened.
  project = null;
  row = null;
  earlier = undefined; // the proposal in preview

  constructor(page) {
    this.page = page;
    $("what-if-open").addEventListener("click", () => this.open());
    $("what-if-cancel").addEventListener("click", () => this.forget());
    $("what-if").addEventListener("close", () => this.search?.abort());
    this.fields.kind.addEventListener("change", () => this.showFields());
    this.fields.resource.addEventListener("change", () => this.fillCapacity());
    this.fields.from.addEventListener("input", () => (this.fields.to.min = this.fields.from.value));
    $("what-if-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.ask();
    });
  }

  forget() {
    $("what-if").close();
  }

  open() {
    const { project, plan, selected, focus } = this.page;
    const { kind, resource, adding } = this.fields;
    const changeable = selected && !selected.task.summary && !selected.task.effort && selected.status !== "done";
    [this.project, this.row, this.earlier] = [project, changeable ? selected : null, plan.proposal];
    const ofResource = (value, words) => html("option", { value, disabled: project.lanes.length === 0 }, words);
    draw(
      kind,
      html("option", { value: "duration", disabled: !changeable }, changeable ? `${shorten(selected.task.fullLabel, 50)} takes more or less time` : "a task takes more or less time (select one first)"),
      ofResource("window", "there is more or less of a resource for a while"),
      ofResource("capacity", "there is more or less of a resource for good"),
      ofResource("leave", "a resource goes on leave"),
    );
    draw(resource, project.lanes.map(({ index, fullLabel }) => html("option", { value: index }, shorten(fullLabel, 60))));
    resource.value = focus.resource?.index ?? selected?.mode.demands[0]?.resource ?? project.lanes[0]?.index;
    adding.checked = Boolean(this.earlier);
    adding.parentElement.hidden = !this.earlier;
    this.fillLength();
    this.fillCapacity();
    this.fillDates();
    this.showFields();
    $("what-if").showModal();
  }

  fillLength() {
    if (!this.row) return;
    const { timed, dated } = clockOf(this.project, true);
    const periods = isUnderWay(this.row) ? workLeft(this.row, this.project.now) : this.row.mode.work;
    this.fields.span.value = !timed ? periods : periods % 60 ? `${periods}m` : `${periods / 60}h`;
    $("what-if-span").textContent = `${isUnderWay(this.row) ? "Work left" : "Duration"}, ${timed ? "like 90m, 4h or 1.5d" : dated ? "in working days" : "in periods"}`;
  }

  fillCapacity() {
    const steps = this.project.resources[this.fields.resource.value]?.capacity;
    if (steps) this.fields.capacity.value = steps[lastAtMost(steps, this.project.now, (step) => step.from)].level / 1000;
  }

  fillDates() {
    const { now } = this.project;
    const clock = clockOf(this.project, true);
    const iso = (day) => (day ? [day.year, day.month, day.day].map((n, i) => String(n).padStart(i ? 2 : 4, "0")).join("-") : "");
    const [from, to] = clock.dated ? [now, now + (WEEK - 1) * clock.dayLength].map((period) => iso(clock.day(period))) : [now, now + WEEK];
    const type = clock.dated ? "date" : "number";
    Object.assign(this.fields.from, { type, min: clock.dated ? "" : 0, value: from });
    Object.assign(this.fields.to, { type, min: from, value: to });
    $("what-if-from").textContent = clock.dated ? "First day" : "From period";
    $("what-if-to").textContent = clock.dated ? "Last day" : "Until period";
  }

  showFields() {
    const kind = this.fields.kind.value;
    for (const label of $("what-if-form").querySelectorAll("[data-kinds]")) {
      label.hidden = label.control.disabled = !label.dataset.kinds.split(" ").includes(kind);
    }
    patch($("what-if-status"));
  }

  async ask() {
    this.search?.abort();
    const { signal } = (this.search = new AbortController());
    const { project, row } = this;
    const { kind, span, resource, ...entered } = Object.fromEntries(new FormData($("what-if-form")));
    const earlier = entered.adding && this.earlier;
    patch($("what-if-status"), "Planning…");
    try {
      const form = { ...entered, id: project.id, patch: earlier?.patch, row, clock: clockOf(project, true), length: span?.trim(), resource: project.resources[resource] };
      const [change, clause] = await CHANGES[kind](form);
      const { published, proposals } = await post("page/what-if", project.id, change, signal);
      this.page.propose(published, { view: proposals[0].view, patch: change, text: earlier ? `${earlier.text} And ${clause}?` : `What if ${clause}?` });
      $("what-if").close();
    } catch (error) {
      if (!signal.aborted) patch($("what-if-status"), html("span", { class: "bad" }, text(error.message)));
    }
  }
}
