// What needs a person: blocked tasks, violations, warnings and rejected events.
import { budgetButton, resourceButton, taskButton } from "./details.js";
import { $, html, patch, text } from "./dom.js";
import { count, moment, number } from "./format.js";

const MOST = 50; // of each kind

const VIOLATIONS = {
  deadline: ({ task, by }) => ["Deadline", task, ` finishes ${by} past its deadline.`],
  pin: ({ task, by }) => ["Pin", task, ` starts ${by} after its pin, which has passed.`],
  link: ({ task, after, by }) => ["Link", task, ` is ${by} ahead of its link after `, after, "."],
  budget: ({ budget, excess }) => ["Budget", budget, ` is overspent by ${excess}.`],
  overload: ({ resource, when }) => ["Overload", resource, ` is over capacity ${when}, with running and pinned tasks alone.`],
};

export function showAlerts({ project, plan, clock, rejections }) {
  // Causes come before the tasks that are merely behind them.
  const isBlocked = (task) => task.status === "blocked";
  const isBehind = (task) => task.after.some((link) => isBlocked(project.tasks[link.task]));
  const blocked = project.tasks.filter(isBlocked).sort((a, b) => isBehind(a) - isBehind(b));
  const kinds = [
    [blocked, "blocked task", (task) => ["Blocked", taskButton(task), ": ", text(task.reason ?? "")]],
    [project.violations, "violation", (each) => violation(project, clock, each)],
    [project.warnings, "warning", ({ field, message }) => ["Warning", text(field), ": ", text(message)]],
    [plan.proposal ? [] : rejections, "recently rejected event", ({ time, message }) => ["Rejected", `${moment(time)}: `, text(message)]],
  ].filter(([items]) => items.length > 0);
  const line = ([kind, ...words]) => html("li", {}, html("b", {}, kind), html("span", {}, words));
  $("alerts").hidden = kinds.length === 0;
  patch($("alerts-summary"), plan.proposal && "In this preview: ", kinds.map(([items, name]) => count(items.length, name)).join(" · "));
  patch($("alerts-list"), kinds.map(([items, , describe]) => [
    items.slice(0, MOST).map((item) => line(describe(item))),
    items.length > MOST && line(["", `and ${number(items.length - MOST)} more`]),
  ]));
}

function violation(project, clock, { kind, task, after, resource, budget, from, to, by }) {
  const button = (id) => project.taskById.has(id) && taskButton(project.taskById.get(id));
  const oneDay = clock.dated && !clock.timed && to - from === 1;
  return VIOLATIONS[kind]({
    task: button(task),
    after: button(after),
    resource: project.resourceById.has(resource) && resourceButton(project.resourceById.get(resource)),
    budget: project.budgetById.has(budget) && budgetButton(project.budgetById.get(budget)),
    excess: number(by),
    by: clock.length(by),
    when: kind === "overload" && (oneDay ? `on ${clock.startOf(from)}` : `from ${clock.startOf(from)} to ${clock.endOf(to)}`),
  });
}
