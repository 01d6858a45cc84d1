// Indexes a view, and lays its tasks out as rows of one plan.
import { fold, naturally } from "./format.js";

export function indexProject(view) {
  const named = (item, index) => ({ ...item, index, label: item.name || item.id });
  const resources = view.resources.map((resource, index) => ({ ...named(resource, index), users: [] }));
  const tasks = view.tasks.map((task, index) => ({ after: [], demands: [], slack: 0, ...named(task, index), before: [] }));
  for (const task of tasks) {
    task.words = fold(`${task.id} ${task.name ?? ""}`);
    for (const link of task.after) tasks[link.task].before.push({ ...link, task: task.index });
    for (const { resource, amount } of task.demands) resources[resource].users.push({ task: task.index, amount });
  }
  const byId = (items) => new Map(items.map((item) => [item.id, item]));
  const lanes = resources.toSorted((a, b) => naturally(a.label, b.label));
  const longestLabel = [...tasks, ...resources].reduce((most, { label }) => Math.max(most, label.length), 0);
  const lookUps = { taskById: byId(tasks), resourceById: byId(resources) };
  return { violations: [], warnings: [], ...view, ...lookUps, tasks, resources, lanes, longestLabel, end: lastMark(view) };
}

// lastMark is the horizon, stretched to take in the targets that lie just beyond it.
function lastMark({ tasks, horizon }) {
  const periods = tasks.flatMap((task) => [task.due?.period, task.deadline?.period]);
  return periods.reduce((last, period) => (period <= horizon * 1.2 ? Math.max(last, period) : last), horizon);
}

export function publishedPlan(project) {
  const rows = project.tasks.map((task) => ({
    ...place(task, task.start),
    earlier: task.movedFrom,
    slack: task.slack,
    critical: Boolean(task.critical),
    waitsFor: task.waitsFor,
  }));
  return { rows, objectives: project.objectives, member: null };
}

// frontPlan has no slack or reasons: those are worked out for the published plan alone.
export function frontPlan(project, member) {
  const { starts, objectives } = project.front.plans[member];
  const startOf = new Map(project.front.tasks.map((id, i) => [id, starts[i]]));
  const rows = project.tasks.map((task) => {
    const start = startOf.get(task.id) ?? task.start;
    return { ...place(task, start), earlier: start === task.start ? undefined : task.start };
  });
  return { rows, objectives, member };
}

function place(task, start) {
  const blocked = task.status === "blocked";
  const finish = start + task.length;
  const past = (target) => (target && !blocked ? Math.max(0, finish - target.period) : 0);
  return { task, blocked, start, finish, late: past(task.due), missed: past(task.deadline) };
}

export const isLate = (row) => row.late > 0 || row.missed > 0;

export const hasMoved = (row) => row.earlier !== undefined;

export const tally = (rows, test) => rows.reduce((n, row) => n + (test(row) ? 1 : 0), 0);
