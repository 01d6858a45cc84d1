// What one resource is doing from now on, across all projects.
import { factList, listing, taskButton } from "./details.js";
import { html, text } from "./dom.js";
import { amount, count, number } from "./format.js";
import { demandOn } from "./model.js";
import { rowsUsing, usage } from "./usage.js";
import { waiting } from "./wording.js";
import { workLeft } from "./working.js";

export function agenda({ project, plan, clock }, resource) {
  const ahead = rowsUsing(plan, resource).filter((row) => row.status !== "done" && row.finish > project.now).sort((a, b) => a.start - b.start);
  const { use, capacity } = usage(project, plan, resource).peak;
  const queue = plan.taskRows.filter((row) => waiting(project, row)?.resource === resource);
  const when = (row) => html("span", { class: "muted detail" }, `${[...new Set(clock.span(row, true))].join(" to ")}, takes ${amount(demandOn(resource, row))}`);
  return [
    html("div", {}, html("h2", {}, text(resource.fullLabel)), resource.name && html("p", { class: "muted" }, text(resource.id))),
    factList([
      ["Work ahead", ahead.length > 0 ? count(ahead.length, "task") : "none"],
      ahead.length > 0 && ["Peak", `${amount(use)} of ${amount(capacity)}`],
      queue.length > 0 && ["Holds up", count(queue.length, "task")],
    ]),
    project.subprojects.length > 0 && !resource.owner && shares(project, resource, ahead),
    listing("In order", ahead, (row) => [taskButton(row.task, resource), when(row)]),
  ];
}

// shares splits the work that is left among the subprojects.
function shares({ now }, resource, ahead) {
  const load = (row) => demandOn(resource, row) * workLeft(row, now);
  const loads = [...Map.groupBy(ahead, (row) => row.task.owner)].map(([owner, rows]) => ({ owner, rows, load: rows.reduce((sum, row) => sum + load(row), 0) }));
  const all = loads.reduce((sum, each) => sum + each.load, 0) || 1;
  return listing("By project", loads.sort((a, b) => b.load - a.load), (each) => [
    each.owner ? taskButton(each.owner) : "No subproject",
    html("span", { class: "muted" }, ` ${number(Math.round((100 * each.load) / all))}% of its work, ${count(each.rows.length, "task")}`),
  ]);
}
