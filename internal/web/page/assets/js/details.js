// All that is known of the selected task.
import { html, text } from "./dom.js";
import { amount, date, number } from "./format.js";
import { tag } from "./icons.js";
import { drivesLateness } from "./model.js";
import { STATUS, hasShifted, labelFrom, movement, waiting, whyBlocked } from "./wording.js";

const MOST_LISTED = 40;
const LINK_TYPES = { FS: "", SS: "start to start", FF: "finish to finish", SF: "start to finish" };

// These name what they lead to as seen from a task, if one is given.
const buttonTo = (kind) => (item, from) => html("button", { class: "link", type: "button", [`data-${kind}`]: item.id }, text(labelFrom(from, item)));
export const taskButton = buttonTo("task");
export const resourceButton = buttonTo("resource");
export const budgetButton = buttonTo("budget");

const chainButton = () => html("button", { class: "link", type: "button", "data-filter": "driving" }, "a chain that runs late");

export const factList = (facts) => html("dl", { class: "facts" }, facts.filter(Boolean).map(([name, ...value]) => [html("dt", {}, name), html("dd", {}, value)]));

export function details(scene) {
  const { project, selected: row, clock } = scene;
  if (!row) return html("p", { class: "muted" }, "Select a task to see its links, its slack and why it starts when it does, or a resource to see its work.");
  const { task } = row;
  return [
    html("div", {}, html("h2", {}, text(task.label)), task.name && html("p", { class: "muted" }, text(task.id)), html("div", { class: "tags" }, tags(row, clock))),
    reason(project, row),
    factList(facts(scene)),
    otherModes(scene),
    linkList("Follows", task.after, scene),
    linkList("Leads to", task.before, scene),
  ];
}

function tags({ task, mode, status, critical, late, missed }, clock) {
  return [
    tag(STATUS[status], status === "blocked" && "bad", status !== "planned" && status),
    task.summary ? tag(task.owner === task ? "Subproject" : "Summary") : task.effort ? tag("Level of effort") : !mode.work && tag("Milestone"),
    critical && tag("Critical"),
    late > 0 && tag(`${clock.length(late)} late`, "bad", "clock"),
    missed > 0 && tag(`${clock.length(missed)} past its deadline`, "bad", "warning"),
  ];
}

function reason(project, row) {
  if (row.blocked) return html("p", {}, "Blocked: ", text(whyBlocked(row)));
  const wait = waiting(project, row);
  const cause = (wait?.task && taskButton(wait.task, row.task)) || (wait?.resource && resourceButton(wait.resource, row.task));
  return wait && html("p", {}, wait.sentence, cause && [" ", cause, "."]);
}

function facts({ project, plan, published, selected: row, clock }) {
  const { task, mode } = row;
  const [start, finish] = clock.span(row);
  const needs = mode.demands.map((demand) => html("div", {}, `${amount(demand.amount)} × `, resourceButton(project.resources[demand.resource], task)));
  const spends = mode.spends.map((spending) => html("div", {}, `${amount(spending.amount)} of `, budgetButton(project.budgets[spending.budget], task)));
  const against = plan === published ? "in the last plan" : "published";
  const was = plan === published && clock.dated && !clock.timed && task.movedFromDate && `, which had ${date(task.movedFromDate)}`;
  return [
    !row.blocked && ["When", start === finish ? start : `${start} to ${finish}`],
    mode.id && !row.blocked && ["Mode", text(mode.label), row.earlierMode && [", was ", text(row.earlierMode.label)]],
    mode.work > 0 && !task.effort && ["Takes", clock.work(mode.working.always && !row.idle && !row.blocked ? row.finish - row.start : mode.work)],
    task.remaining !== undefined && ["Remaining", clock.work(task.remaining)],
    row.idle && ["Resumes", clock.startOf(row.idle[1])],
    task.parent >= 0 && ["Part of", taskButton(project.tasks[task.parent], task)],
    task.due && ["Due", clock.target(task.due)],
    task.deadline && ["Deadline", clock.target(task.deadline)],
    plan.member === null && !row.blocked && !task.summary && !task.effort && task.status !== "done" && ["Slack", row.slack > 0 ? clock.length(row.slack) : "none"],
    row.float !== undefined && ["Float", row.float === 0 ? "none" : clock.lag(row.float), drivesLateness(row) && [", in ", chainButton()]],
    hasShifted(row) && ["Moved", movement(row, clock), row.earlier !== row.movedTo && ` than ${against}`, was],
    needs.length > 0 && ["Needs", needs],
    spends.length > 0 && ["Spends", spends],
  ];
}

function otherModes({ project, selected: row, clock }) {
  const terms = ({ work, demands, spends }) => [
    clock.work(work),
    demands.map((demand) => [`, ${amount(demand.amount)} × `, text(labelFrom(row.task, project.resources[demand.resource]))]),
    spends.map((spending) => [`, ${amount(spending.amount)} of `, text(labelFrom(row.task, project.budgets[spending.budget]))]),
  ];
  const others = row.task.modes.filter((mode) => mode !== row.mode);
  return listing("Other modes", others, (mode) => [text(mode.label), html("span", { class: "muted" }, ": ", terms(mode))]);
}

function linkList(title, links, { project, selected, clock }) {
  return listing(title, links, ({ task, type, lag }) => {
    const how = [LINK_TYPES[type], lag && clock.lag(lag)].filter(Boolean).join(", ");
    return [taskButton(project.tasks[task], selected.task), how && html("span", { class: "muted" }, ` ${how}`)];
  });
}

export function listing(title, items, describe) {
  const more = items.length > MOST_LISTED && html("li", { class: "muted" }, `and ${number(items.length - MOST_LISTED)} more`);
  return items.length > 0 && html("div", {}, html("h3", {}, title), html("ul", {}, items.slice(0, MOST_LISTED).map((item) => html("li", {}, describe(item))), more));
}
