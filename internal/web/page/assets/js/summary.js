// The head of a project: its name and the published plan in five figures.
import { $, html, patch, text } from "./dom.js";
import { count, moment, number, signed } from "./format.js";
import { hasMoved, isLate, tally } from "./model.js";

export function showSummary({ base: project, published, clock }) {
  const frozen = project.frozenUntil > project.now && `frozen to ${clock.endOf(project.frozenUntil, true)}`;
  const facts = [project.name && text(project.id), project.updated && [`version ${project.version}, updated `, moment(project.updated)], `now is ${clock.startOf(project.now)}`, frozen];
  patch($("title"), html("h1", {}, text(project.name || project.id)), html("p", { class: "muted" }, facts.filter(Boolean).map((fact, i) => [i > 0 && " · ", fact])));
  patch($("figures"), figures(project, published, clock).map(figure));
}

function figures({ objectives, change, lowerBound, version }, { rows: all, taskRows: rows }, clock) {
  const withStatus = (status) => tally(rows, (row) => row.task.status === status);
  const total = (periods) => clock.total(periods);
  const planned = rows.length - withStatus("blocked");
  const late = tally(all, isLate);
  const bound = lowerBound >= objectives.makespan ? "no plan finishes sooner" : `lower bound ${clock.endOf(lowerBound, true)}`;
  return [
    planned === 0 && ["Finish", "–", "nothing to plan"],
    planned > 0 && ["Finish", clock.endOf(objectives.makespan), planned < rows.length ? "without blocked tasks" : bound, change?.makespan, total],
    ["Tardiness", total(objectives.tardiness), late > 0 ? count(late, "late task") : "no task is late", change?.tardiness, total],
    ["Imbalance", number(objectives.imbalance), "swing in resource use", change?.imbalance],
    ["Done", `${number(withStatus("done"))} of ${number(rows.length)}`, `${number(withStatus("running"))} running${withStatus("paused") > 0 ? `, ${number(withStatus("paused"))} paused` : ""}`],
    version > 1 && ["Moved", count(tally(rows, hasMoved), "task"), "since the last plan"],
  ].filter(Boolean);
}

function figure([name, value, note, change, write]) {
  const trend = Boolean(change) && html("span", { class: change < 0 ? "good" : "bad", title: "Change since the last plan" }, ` ${signed(change, write)}`);
  return html("div", {}, html("dt", {}, name, trend), html("dd", { class: "value" }, value), html("dd", { class: "note" }, note));
}
