// Chooses and orders the rows of the chart.
import { html } from "./dom.js";
import { fold, naturally, number, shorten } from "./format.js";
import { above, demandOn, drivesLateness, hasMoved, isLate, tally } from "./model.js";

const FILTERS = {
  all: ["All tasks", () => true],
  open: ["Not done", (row) => row.status !== "done"],
  running: ["Running", (row) => row.status === "running"],
  paused: ["Paused", (row) => row.status === "paused"],
  critical: ["Critical", (row) => row.task.critical],
  late: ["Late", isLate],
  driving: ["Drives a late date", (row) => drivesLateness(row.task)],
  moved: ["Moved", hasMoved],
  blocked: ["Blocked", (row) => row.blocked],
};

// Filters for one thing of the project: its heading in the menu, its list, and which rows it keeps.
const FOCUSES = {
  subproject: ["Subprojects", "subprojects", (subproject, row) => row.task.owner === subproject],
  resource: ["Tasks that need", "lanes", (resource, row) => demandOn(resource, row) > 0],
  budget: ["Tasks that spend", "budgets", (budget, row) => row.mode.spends.some((spending) => spending.budget === budget.index)],
};

export const filterFor = (kind, id) => `${kind}:${id}`;

// focusOf gives what a filter is for, as one of {subproject}, {resource}, {budget} and {}.
export function focusOf(project, filter) {
  const [kind] = filter.split(":", 1);
  return FOCUSES[kind] ? { [kind]: project[FOCUSES[kind][1]].find(({ id }) => filterFor(kind, id) === filter) } : {};
}

export function filterOptions(project, plan) {
  const option = (value, label) => html("option", { value }, label);
  const group = ([kind, [label, list]]) => project[list].length > 0 && html("optgroup", { label }, project[list].map((item) => option(filterFor(kind, item.id), shorten(item.fullLabel, 50))));
  return [
    Object.entries(FILTERS).map(([value, [label, test]]) => option(value, `${label} (${number(tally(value === "late" ? plan.rows : plan.taskRows, test))})`)),
    Object.entries(FOCUSES).map(group),
  ];
}

// lanesFor keeps to the resources that the subproject in focus may use, if one is.
export const lanesFor = ({ lanes, tasks }, subproject) => (subproject ? lanes.filter(({ users }) => [...users].some((task) => tasks[task].owner === subproject)) : lanes);

const byName = (a, b) => naturally(a.label, b.label);
const byStart = (a, b) => a.start - b.start || a.length - b.length || byName(a, b);
const urgency = (task) => (task.status === "done" ? Number.MAX_SAFE_INTEGER : task.slack);
const blockedLast = (compare) => (a, b) => (a.status === "blocked") - (b.status === "blocked") || compare(a, b);

const ORDERS = {
  start: blockedLast(byStart),
  name: byName,
  float: blockedLast((a, b) => (a.float ?? Number.MAX_SAFE_INTEGER) - (b.float ?? Number.MAX_SAFE_INTEGER) || byStart(a, b)),
  slack: blockedLast((a, b) => urgency(a) - urgency(b) || byStart(a, b)),
};

// The order follows the published plan, so a preview moves bars and not rows.
export function orderTasks({ base, project }, order) {
  const ordered = order === "outline" ? base.outline : base.tasks.filter((task) => !task.summary).sort(ORDERS[order]);
  return ordered.map(({ id }) => project.taskById.get(id));
}

export function chooseRows({ project, plan, ordered, outlined, folded }, search, filter) {
  const words = fold(search).split(/\s+/).filter(Boolean);
  const [[kind, item] = []] = Object.entries(focusOf(project, filter));
  const passes = kind ? (row) => FOCUSES[kind][2](item, row) : FILTERS[filter][1];
  const matches = (row) => passes(row) && words.every((word) => row.task.words.includes(word));
  const rows = ordered.map((task) => plan.rows[task.index]);
  const inOpenSummary = (row) => !outlined || !above(project, row.task).some(({ id }) => folded.has(id));
  if (words.length === 0 && (filter === "all" || kind === "subproject")) return rows.filter((row) => passes(row) && inOpenSummary(row));
  // What is looked for shows under its summaries, folded or not.
  const shown = new Set(rows.filter(matches).flatMap(({ task }) => [task, ...above(project, task)]));
  return rows.filter((row) => shown.has(row.task));
}
