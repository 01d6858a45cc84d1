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
import { above, frontPlan, indexProject, publishedPlan } from "./model.js";
import { showSummary } from "./summary.js";
import { tradeSentence, tradeTable } from "./trade.js";

export class ProjectPage {
  project = null;
  published = null;
  plan = null; // the published plan, or the one in preview
  clock = null;
  ordered = [];
  focus = {}; // the subproject, resource or budget that the filter is for
  lanes = [];
  selectedId = null;
  folded = new Set(); // ids of summaries
  held = null; // a newer view that waits for the preview to end
  rejections = [];

  chart = new Chart({ select: (id, reveal) => this.select(id, reveal), fold: (task) => this.fold(task), filterBy: (resource) => resource && this.toggleFilter(filterFor("resource", resource.id)) });
  front = new FrontPlot((member) => this.preview(member));

  constructor() {
    $("search").addEventListener("input", () => this.showRows());
    $("search").addEventListener("keydown", (event) => this.leaveSearch(event));
    $("filter").addEventListener("change", () => this.filterBy($("filter").value));
    $("order").addEventListener("change", () => this.showProject());
    $("units").addEventListener("change", () => this.showProject());
    $("fold").addEventListener("click", () => this.foldAll());
    $("preview-end").addEventListener("click", () => {
      this.preview(null);
      $("front").focus({ preventScroll: true });
    });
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
      this.held = view;
      this.showPreview();
      return;
    }
    if (opening) this.reset();
    this.held = null;
    this.project = indexProject(view);
    this.plan = this.published = publishedPlan(this.project);
    const outlined = this.project.outline.length > 0;
    if (outlined ? opening || $("by-outline").hidden : $("order").value === "outline") $("order").value = outlined ? "outline" : "start";
    $("by-outline").hidden = !outlined;
    this.showProject();
    if (opening) this.chart.gantt.scrollToWork();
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
    showAlerts(this, rejections);
  }

  showProject() {
    this.clock = clockOf(this.project, $("units").value === "dates");
    this.ordered = orderTasks(this.project, $("order").value);
    document.title = `${this.project.name || this.project.id} · Evenkeel`;
    $("units").hidden = !this.project.months;
    if ($("xml")) $("xml").hidden = !this.project.months && !this.clock.timed;
    showSummary(this);
    showAlerts(this, this.rejections);
    this.showPlan();
  }

  showPlan() {
    const filter = $("filter").value;
    patch($("filter"), filterOptions(this.project, this.plan));
    if ($("filter").value !== filter) $("filter").value = filter;
    if (!$("filter").value) $("filter").value = "all";
    draw($("legend"), legend(this.project, this.plan !== this.published));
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
    const rows = chooseRows(this.project, this.plan, this.ordered, $("search").value, $("filter").value, this.folded);
    const [shown, all] = [rows.filter((row) => !row.task.summary).length, this.plan.taskRows.length];
    patch($("count"), shown < all && `${number(shown)} of ${number(all)}`);
    $("fold").hidden = !this.ordered.some((task) => task.summary);
    $("fold").textContent = this.folded.size > 0 ? "Unfold" : "Fold";
    $("no-rows").hidden = rows.length > 0;
    $("no-rows").textContent = all > 0 ? "No task matches." : "This project has no tasks yet.";
    this.chart.gantt.setRows(rows, this.selectedId, this.ordered === this.project.outline);
    this.showSelection();
  }

  showSelection() {
    const { project, plan, clock, lanes, selected, focus } = this;
    patch($("details"), focus.resource && !selected ? agenda(this, focus.resource) : details(this));
    this.chart.show({ project, plan, clock, lanes, selected });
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
    this.plan = member === null ? this.published : frontPlan(this.project, member);
    if (member === null && this.held) this.show(this.held);
    else this.showPlan();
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

  // follow acts on a button that names a task, a resource or a budget.
  follow({ task, resource, budget }) {
    if (task !== undefined) this.select(task, true);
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
    if ($("project").hidden || $("help").open || event.target === $("search")) return;
    if (this.plan !== this.published) this.preview(null);
    else this.select(null);
  }
}
