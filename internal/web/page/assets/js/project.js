// One project on the screen: what is chosen, and what to show again when that changes.
import { agenda } from "./agenda.js";
import { showAlerts } from "./alerts.js";
import { showBudgets } from "./budgets.js";
import { Chart } from "./chart.js";
import { clockOf } from "./clock.js";
import { details } from "./details.js";
import { $, draw, patch } from "./dom.js";
import { chooseRows, filterFor, filterOptions, focusOf, lanesFor, orderTasks } from "./filters.js";
import { number } from "./format.js";
import { FrontPlot } from "./front.js";
import { legend } from "./legend.js";
import { above, frontPlan, indexProject, proposedPlan, publishedPlan } from "./model.js";
import { showSummary } from "./summary.js";
import { tradeSentence, tradeTable } from "./trade.js";

export const isSameVersion = (a, b) => ["id", "version", "updated"].every((key) => a[key] === b?.[key]);

export class ProjectPage {
  view = null;
  base = null; // the project as published
  project = null; // the same, or as a previewed change would leave it
  published = null;
  plan = null; // the published plan, or the one in preview
  clock = null;
  ordered = [];
  outlined = false;
  focus = {}; // the subproject, resource or budget that the filter is for
  lanes = [];
  selectedId = null;
  folded = new Set(); // ids of summaries
  held = null; // a newer view that waits for the preview to end
  rejections = [];

  chart = new Chart({ select: (id, reveal) => this.select(id, reveal), fold: (task) => this.fold(task), filterBy: (resource) => resource && this.toggleFilter(filterFor("resource", resource.id)) });
  front = new FrontPlot((member) => this.preview(member));

  // shown is called whenever the screen has changed.
  constructor(shown = () => {}) {
    this.shown = shown;
    $("search").addEventListener("input", () => this.showRows());
    $("search").addEventListener("keydown", (event) => this.leaveSearch(event));
    $("filter").addEventListener("change", () => this.filterBy($("filter").value));
    $("order").addEventListener("change", () => this.showProject());
    $("units").addEventListener("change", () => this.showProject());
    $("fold").addEventListener("click", () => this.foldAll());
    $("preview-end").addEventListener("click", () => this.endPreview());
    $("project").addEventListener("click", (event) => this.follow(event.target.closest("button")?.dataset ?? {}));
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.stepBack(event));
  }

  get selected() {
    return this.plan.rows[this.project.taskById.get(this.selectedId)?.index] ?? null;
  }

  // show takes a view. Another version of the same project leaves scroll, zoom and selection alone.
  show(view) {
    const opening = this.project?.id !== view.id;
    if (!opening && this.plan !== this.published) {
      this.held = isSameVersion(view, this.base) ? null : view;
      this.showPreview();
      this.shown();
      return;
    }
    if (opening) this.reset();
    this.held = null;
    this.take(view);
    const outlined = this.project.outline.length > 0;
    if (outlined ? opening || $("by-outline").hidden : $("order").value === "outline") $("order").value = outlined ? "outline" : "start";
    $("by-outline").hidden = !outlined;
    this.showProject();
    if (opening) this.chart.gantt.scrollToWork();
  }

  take(view) {
    this.view = view;
    this.project = this.base = indexProject(view);
    this.plan = this.published = publishedPlan(this.base);
  }

  reset() {
    this.selectedId = null;
    this.folded.clear();
    this.rejections = [];
    this.chart.timeline.fitted = true;
    $("search").value = "";
    $("filter").value = "all";
  }

  showRejections(rejections) {
    this.rejections = rejections;
    showAlerts(this);
    this.shown();
  }

  showProject() {
    this.clock = clockOf(this.project, $("units").value === "dates");
    this.ordered = orderTasks(this, $("order").value);
    this.outlined = $("order").value === "outline";
    document.title = `${this.project.name || this.project.id} · Evenkeel`;
    $("units").hidden = !this.project.months;
    if ($("xml")) $("xml").hidden = !this.project.months && !this.clock.timed;
    showSummary(this);
    $("adopted").hidden = !this.base.adopted;
    patch($("adopted-version"), this.base.adopted?.version);
    showAlerts(this);
    this.showPlan();
  }

  showPlan() {
    const filter = $("filter").value;
    patch($("filter"), filterOptions(this.project, this.plan));
    if ($("filter").value !== filter) $("filter").value = filter;
    if (!$("filter").value) $("filter").value = "all";
    draw($("legend"), legend(this));
    patch($("trade"), tradeTable(this));
    this.front.show(this);
    this.showPreview();
    this.showRows();
  }

  showPreview() {
    $("preview").hidden = this.plan === this.published;
    if (this.plan !== this.published) patch($("preview-text"), tradeSentence(this, this.held?.version));
  }

  showRows() {
    this.focus = focusOf(this.project, $("filter").value);
    this.lanes = lanesFor(this.project, this.focus.subproject);
    showBudgets(this, this.focus.subproject);
    const rows = chooseRows(this, $("search").value, $("filter").value);
    const [shown, all] = [rows.filter((row) => !row.task.summary).length, this.plan.taskRows.length];
    patch($("count"), shown < all && `${number(shown)} of ${number(all)}`);
    $("fold").hidden = !this.ordered.some((task) => task.summary);
    $("fold").textContent = this.folded.size > 0 ? "Unfold" : "Fold";
    $("no-rows").hidden = rows.length > 0;
    $("no-rows").textContent = all > 0 ? "No task matches." : "This project has no tasks yet.";
    this.chart.gantt.setRows(rows, this.selectedId, this.outlined);
    this.showSelection();
  }

  showSelection() {
    const { project, plan, clock, lanes, selected, focus } = this;
    patch($("details"), focus.resource && !selected ? agenda(this, focus.resource) : details(this));
    this.chart.show({ project, plan, clock, lanes, selected });
    this.shown();
  }

  select(id, reveal) {
    this.selectedId = id;
    if (this.selected && !this.chart.gantt.positions.has(id)) {
      $("search").value = "";
      $("filter").value = "all";
      for (const summary of above(this.project, this.selected.task)) this.folded.delete(summary.id);
      if (this.selected.task.summary) $("order").value = "outline";
      this.showProject();
    }
    if (reveal && this.selected) this.chart.reveal(this.selected);
    this.showSelection();
  }

  fold(task) {
    if (!task?.summary) return;
    if (!this.folded.delete(task.id)) this.folded.add(task.id);
    this.showRows();
  }

  foldAll() {
    this.folded = new Set(this.folded.size > 0 ? [] : this.ordered.filter((task) => task.summary).map((task) => task.id));
    this.showRows();
  }

  preview(member) {
    this.plan = frontPlan(this.base, this.published, member);
    this.showPlan();
  }

  // propose previews a change against the version that it was tried on, and holds back a later one.
  propose(against, proposal) {
    const newest = this.held ?? this.view;
    if (!isSameVersion(against, this.base)) this.take(against);
    this.held = newest.version > against.version ? newest : null;
    this.project = indexProject(proposal.view);
    this.plan = proposedPlan(this.project, this.published, proposal);
    this.showProject();
  }

  endPreview() {
    const focused = document.activeElement;
    [this.project, this.plan] = [this.base, this.published];
    if (this.held) this.show(this.held);
    else this.showProject();
    if (!focused.checkVisibility()) $("front").focus({ preventScroll: true });
  }

  // A resource's agenda takes the place of the selected task.
  filterBy(filter) {
    $("filter").value = filter;
    if (focusOf(this.project, filter).resource) this.selectedId = null;
    this.showRows();
  }

  toggleFilter(filter) {
    this.filterBy($("filter").value === filter && !this.selected ? "all" : filter);
  }

  // follow acts on a button that names a task, a resource, a budget or a filter.
  follow({ task, resource, budget, filter }) {
    if (task !== undefined) this.select(task, true);
    else if (filter !== undefined) this.filterBy(filter);
    else if (resource !== undefined) this.toggleFilter(filterFor("resource", resource));
    else if (budget !== undefined) this.toggleFilter(filterFor("budget", budget));
    else return;
    $("rows").focus();
  }

  leaveSearch(event) {
    const { rows } = this.chart.gantt;
    const first = rows.find((row, i) => !(rows[i + 1]?.task.parent === row.task.index && row.task.summary));
    if (first && (event.key === "Enter" || event.key === "ArrowDown")) {
      event.preventDefault();
      this.follow({ task: first.task.id });
    }
  }

  stepBack(event) {
    if ($("project").hidden || document.querySelector("dialog[open]") || event.target === $("search")) return;
    if (this.plan !== this.published) this.endPreview();
    else this.select(null);
  }
}
