// Indexes a view, and lays its tasks out as rows of one plan.
import { fold, naturally } from "./format.js";
import { WorkingTime } from "./working.js";

export function indexProject(view) {
  const times = view.times.sets.map((pieces) => new WorkingTime(pieces, view.times.cycles));
  const named = (item, index) => ({ ...item, index, label: item.name || item.id });
  const timed = (item, index) => ({ ...named(item, index), working: times[item.working ?? 0] });
  const modesOf = (task) => task.modes.map((mode) => ({ work: 0, demands: [], spends: [], ...timed(mode) }));
  const resources = view.resources.map((resource, index) => ({ ...timed(resource, index), users: new Set() }));
  const tasks = view.tasks.map((task, index) => ({ after: [], slack: 0, ...named(task, index), modes: modesOf(task), before: [], depth: 0 }));
  const budgets = (view.budgets ?? []).map(named);
  const subprojects = linkOwners(tasks, resources, budgets);
  for (const task of tasks) {
    task.words = fold(`${task.id} ${task.fullLabel}`);
    for (const link of task.after) tasks[link.task].before.push({ ...link, task: task.index });
    for (const { resource } of task.modes.flatMap((mode) => mode.demands)) resources[resource].users.add(task.index);
  }
  const outline = (view.outline ?? []).map((index) => tasks[index]);
  for (const task of outline) task.depth = task.parent < 0 ? 0 : tasks[task.parent].depth + 1;
  for (const task of outline.toReversed()) {
    if (task.parent >= 0 && (!task.summary || task.filled)) tasks[task.parent].filled = true;
  }
  // What all projects share comes first.
  const lanes = resources.toSorted((a, b) => naturally(a.owner?.label ?? "", b.owner?.label ?? "") || naturally(a.label, b.label));
  const longestLabel = [...tasks, ...resources].reduce((most, { label, fullLabel, depth }) => Math.max(most, depth === undefined ? fullLabel.length : label.length + 2 * depth), 0);
  const lookUps = { taskById: byId(tasks), resourceById: byId(resources), budgetById: byId(budgets) };
  const lists = { tasks, resources, budgets, subprojects, lanes, outline: outline.filter((task) => !task.summary || task.filled) };
  return { violations: [], warnings: [], ...view, ...lookUps, ...lists, working: times[view.working], longestLabel, end: lastMark(view) };
}

const byId = (items) => new Map(items.map((item) => [item.id, item]));

// linkOwners returns the subprojects, and gives all else its owner and a label that tells one site's "Crew" from another's.
function linkOwners(tasks, resources, budgets) {
  const subprojects = tasks.filter((task) => task.subproject === task.id).sort((a, b) => naturally(a.label, b.label));
  const owners = byId(subprojects);
  for (const budget of budgets) budget.subproject = subprojects.find(({ id }) => budget.id.startsWith(`${id}/`))?.id;
  for (const item of [...tasks, ...resources, ...budgets]) {
    item.owner = owners.get(item.subproject);
    item.fullLabel = item.name && item.owner && item.owner !== item ? `${item.name} (${item.owner.label})` : item.label;
  }
  return subprojects;
}

// lastMark is the horizon, stretched to take in the targets that lie just beyond it.
function lastMark({ tasks, horizon }) {
  const periods = tasks.flatMap((task) => [task.due?.period, task.deadline?.period]);
  return periods.reduce((last, period) => (period <= horizon * 1.2 ? Math.max(last, period) : last), horizon);
}

export function publishedPlan(project) {
  const rows = project.tasks.map((task) => {
    const row = explained(project, task);
    const [earlier, movedTo] = [task.movedFrom, task.movedTo ?? 0];
    const earlierMode = task.movedFromMode && (task.modes.find(({ id }) => id === task.movedFromMode) ?? { label: task.movedFromMode });
    // A plan does not say how long a task was in the one before.
    return { ...row, earlier, earlierMode, movedTo, earlierSpan: earlier !== undefined && earlier !== movedTo && [earlier, row.finish + earlier - movedTo] };
  });
  return { ...summed(project, rows), objectives: project.objectives, member: null };
}

// frontPlan has no slack, float or reasons: those are worked out for one plan of a search alone.
export function frontPlan(project, published, member) {
  const { starts, finishes, modes, objectives } = project.front.plans[member];
  const positions = new Map(project.front.tasks.map((id, i) => [id, i]));
  const rows = project.tasks.map((task) => {
    const [i, paused] = [positions.get(task.id), task.status === "paused"];
    const start = paused ? task.start : (starts[i] ?? task.start);
    const resume = paused ? starts[i] : task.resume; // the front has where a paused task resumes
    const mode = task.modes.find(({ id }) => id === modes?.[i]) ?? task.modes[0];
    return compared(place(project, task, mode, start, finishes?.[i] ?? start + task.length, resume), published.rows[task.index]);
  });
  return { ...summed(project, rows), objectives, member };
}

// proposedPlan is that of a changed project, set against the published one. The proposal has its text and patch.
export function proposedPlan(changed, published, proposal) {
  const before = new Map(published.rows.map((row) => [row.task.id, row]));
  const rows = changed.tasks.map((task) => compared(explained(changed, task), before.get(task.id)));
  return { ...summed(changed, rows), objectives: changed.objectives, member: null, proposal };
}

function explained(project, task) {
  const { modes, start, length, resume, slack, float, critical, waitsFor } = task;
  return { ...place(project, task, modes[0], start, start + length, resume), slack, float, critical: Boolean(critical), waitsFor };
}

// compared adds to a row of a preview how it differs from the published one.
function compared(row, published) {
  if (!published || published.blocked || row.blocked) return row;
  const [earlier, movedTo] = [published, row].map(({ status, start, idle }) => (status === "paused" ? idle[1] : start));
  const earlierMode = row.mode.id !== published.mode.id && published.mode;
  const earlierSpan = (earlier !== movedTo || published.finish !== row.finish) && [earlier, published.finish];
  return { ...row, earlier: earlier !== movedTo || earlierMode ? earlier : undefined, earlierMode, earlierSpan, movedTo };
}

function place({ now }, task, mode, start, finish, resume) {
  const blocked = task.status === "blocked";
  const firstDay = Math.max(0, task.endsDay && start === finish ? start - 1 : start);
  const idle = resume === undefined ? undefined : [Math.max(start, Math.min(now, resume)), resume];
  const row = { task, mode, status: task.status, blocked, start, finish, idle, firstDay, lastDay: Math.max(firstDay, finish - 1) };
  return blocked ? { ...row, late: 0, missed: 0 } : { ...row, ...overdue(task, finish) };
}

function overdue({ due, deadline }, finish) {
  const past = (target) => (target ? Math.max(0, finish - target.period) : 0);
  return { late: past(due), missed: past(deadline) };
}

// summed lets each summary's row span those under it. One with a blocked task has no finish to be late with.
function summed({ tasks, outline }, rows) {
  const under = Map.groupBy(outline, (task) => task.parent);
  for (const task of tasks.filter((each) => each.summary)) rows[task.index] = { task, mode: task.modes[0], status: "blocked", blocked: true, late: 0, missed: 0 };
  for (const task of outline.filter((each) => each.summary).reverse()) {
    const children = under.get(task.index).map((child) => rows[child.index]);
    const placed = children.filter((row) => !row.blocked);
    if (placed.length === 0) continue;
    const extreme = (pick, key) => placed.reduce((most, row) => pick(most, row[key]), placed[0][key]);
    const span = { start: extreme(Math.min, "start"), finish: extreme(Math.max, "finish"), firstDay: extreme(Math.min, "firstDay"), lastDay: extreme(Math.max, "lastDay") };
    const partial = children.some((row) => row.blocked || row.partial);
    const status = children.every((row) => row.status === "done") ? "done" : "planned";
    rows[task.index] = { task, mode: task.modes[0], status, blocked: false, partial, ...span, ...overdue(partial ? {} : task, span.finish) };
  }
  return { rows, taskRows: rows.filter((row) => !row.task.summary) };
}

export const isLate = (row) => row.late > 0 || row.missed > 0;

export const demandOn = (resource, row) => row.mode.demands.find((demand) => demand.resource === resource.index)?.amount ?? 0;

export const drivesLateness = (row) => row.float < 0;

export const isUnderWay = ({ status }) => status === "running" || status === "paused";

export const hasMoved = (row) => row.earlier !== undefined;

export const tally = (rows, test) => rows.reduce((n, row) => n + (test(row) ? 1 : 0), 0);


// above lists the summaries that a task lies under.
export const above = (project, { parent }) => (parent < 0 ? [] : [project.tasks[parent], ...above(project, project.tasks[parent])]);
