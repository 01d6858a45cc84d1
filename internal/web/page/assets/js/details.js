// All that is known of the selected task.
import { html, text } from "./dom.js";
import { amount, date, number } from "./format.js";
import { tag } from "./icons.js";
import { STATUS, movement, waiting, whyBlocked } from "./wording.js";

const MOST_LINKS = 40;
const LINK_TYPES = { FS: "", SS: "start to start", FF: "finish to finish", SF: "start to finish" };

export const taskButton = (task) => html("button", { class: "link", type: "button", "data-task": task.id }, text(task.label));

export const resourceButton = (resource) => html("button", { class: "link", type: "button", "data-resource": resource.id }, text(resource.label));

export function details(scene) {
  const { project, selected: row, clock } = scene;
  if (!row) return html("p", { class: "muted" }, "Select a task to see its links, its slack and why it starts when it does.");
  const { task } = row;
  return [
    html("div", {}, html("h2", {}, text(task.label)), task.name && html("p", { class: "muted" }, text(task.id)), html("div", { class: "tags" }, tags(row, clock))),
    reason(project, row),
    html("dl", { class: "facts" }, facts(scene).map(([name, ...value]) => [html("dt", {}, name), html("dd", {}, value)])),
    linkList("Follows", task.after, scene),
    linkList("Leads to", task.before, scene),
  ];
}

function tags({ task, status, critical, late, missed }, clock) {
  return [
    tag(STATUS[status], status === "blocked" && "bad", status !== "planned" && status),
    task.summary ? tag("Summary") : task.effort ? tag("Level of effort") : !task.work && tag("Milestone"),
    critical && tag("Critical"),
    late > 0 && tag(`${clock.length(late)} late`, "bad", "clock"),
    missed > 0 && tag(`${clock.length(missed)} past its deadline`, "bad", "warning"),
  ];
}

function reason(project, row) {
  if (row.blocked) return html("p", {}, "Blocked: ", text(whyBlocked(row)));
  const wait = waiting(project, row);
  const cause = (wait?.task && taskButton(wait.task)) || (wait?.resource && resourceButton(wait.resource));
  return wait && html("p", {}, wait.sentence, cause && [" ", cause, "."]);
}

function facts({ project, plan, selected: row, clock }) {
  const { task } = row;
  const [start, finish] = clock.span(row);
  const needs = task.demands.map((demand) => html("div", {}, `${amount(demand.amount)} × `, resourceButton(project.resources[demand.resource])));
  const against = plan.member === null ? "in the last plan" : "published";
  const was = plan.member === null && clock.dated && !clock.timed && task.movedFromDate && `, which had ${date(task.movedFromDate)}`;
  return [
    !row.blocked && ["When", start === finish ? start : `${start} to ${finish}`],
    task.work > 0 && !task.effort && ["Takes", clock.work(task.working.always && !row.idle && !row.blocked ? row.finish - row.start : task.work)],
    task.remaining !== undefined && ["Remaining", clock.work(task.remaining)],
    row.idle && ["Resumes", clock.startOf(row.idle[1])],
    task.parent >= 0 && ["Part of", taskButton(project.tasks[task.parent])],
    task.due && ["Due", clock.target(task.due)],
    task.deadline && ["Deadline", clock.target(task.deadline)],
    plan.member === null && !row.blocked && !task.summary && !task.effort && task.status !== "done" && ["Slack", row.slack > 0 ? clock.length(row.slack) : "none"],
    row.earlier !== undefined && ["Moved", movement(row, clock), row.earlier !== row.movedTo && ` than ${against}`, was],
    needs.length > 0 && ["Needs", needs],
  ].filter(Boolean);
}

function linkList(title, links, { project, clock }) {
  const item = ({ task, type, lag }) => {
    const how = [LINK_TYPES[type], lag && clock.lag(lag)].filter(Boolean).join(", ");
    return html("li", {}, taskButton(project.tasks[task]), how && html("span", { class: "muted" }, ` ${how}`));
  };
  const more = links.length > MOST_LINKS && html("li", { class: "muted" }, `and ${number(links.length - MOST_LINKS)} more`);
  return links.length > 0 && html("div", {}, html("h3", {}, title), html("ul", {}, links.slice(0, MOST_LINKS).map(item), more));
}
