// Chooses and orders the rows of the chart.
import { html } from "./dom.js";
import { fold, naturally, number, shorten } from "./format.js";
import { above, hasMoved, isLate, tally } from "./model.js";

const FILTERS = {
  all: ["All tasks", () => true],
  open: ["Not done", (row) => row.status !== "done"],
  running: ["Running", (row) => row.status === "running"],
  paused: ["Paused", (row) => row.status === "paused"],
  critical: ["Critical", (row) => row.task.critical],
  late: ["Late", isLate],
  moved: ["Moved", hasMoved],
  blocked: ["Blocked", (row) => row.blocked],
};

const USES = "uses:";

export const resourceFilter = (resource) => USES + resource.id;

export function filterOptions(project, plan) {
  const option = (value, label) => html("option", { value }, label);
  const uses = project.lanes.map((resource) => option(resourceFilter(resource), shorten(resource.label, 40)));
  return [
    Object.entries(FILTERS).map(([value, [label, test]]) => option(value, `${label} (${number(tally(value === "late" ? plan.rows : plan.taskRows, test))})`)),
    uses.length > 0 && html("optgroup", { label: "Tasks that need" }, uses),
  ];
}

const byName = (a, b) => naturally(a.label, b.label);
const byStart = (a, b) => a.start - b.start || a.length - b.length || byName(a, b);
const urgency = (task) => (task.status === "done" ? Number.MAX_SAFE_INTEGER : task.slack);
const blockedLast = (compare) => (a, b) => (a.status === "blocked") - (b.status === "blocked") || compare(a, b);

const ORDERS = {
  start: blockedLast(byStart),
  name: byName,
  slack: blockedLast((a, b) => urgency(a) - urgency(b) || byStart(a, b)),
};

// The order follows the published plan, so a preview moves bars and not rows.
export const orderTasks = (project, order) => (order === "outline" ? project.outline : project.tasks.filter((task) => !task.summary).sort(ORDERS[order]));

export function chooseRows(project, plan, ordered, search, filter, folded) {
  const words = fold(search).split(/\s+/).filter(Boolean);
  const resource = filter.startsWith(USES) && project.resourceById.get(filter.slice(USES.length));
  const passes = resource ? (row) => row.task.demands.some((demand) => demand.resource === resource.index) : FILTERS[filter][1];
  const matches = (row) => passes(row) && words.every((word) => row.task.words.includes(word));
  const rows = ordered.map((task) => plan.rows[task.index]);
  if (words.length === 0 && filter === "all") return rows.filter((row) => ordered !== project.outline || !above(project, row.task).some(({ id }) => folded.has(id)));
  // What is looked for shows under its summaries, folded or not.
  const shown = new Set(rows.filter(matches).flatMap(({ task }) => [task, ...above(project, task)]));
  return rows.filter((row) => shown.has(row.task));
}
