// The key to the chart, drawn by the code that draws the chart.
import { bar } from "./bars.js";
import { html, svg } from "./dom.js";
import { icon } from "./icons.js";

const pixels = { near: (period) => period };

function sample(task, row = {}) {
  const whole = { status: "planned", length: 16, ...task };
  const start = row.start ?? 3;
  return svg("svg", { "aria-hidden": "true" }, bar(pixels, { task: whole, start, finish: start + whole.length, late: 0, missed: 0, ...row }, 11, 11));
}

const only = (kind, drawing) => svg("svg", { "aria-hidden": "true" }, drawing.querySelector(kind));

export function legend(previewing) {
  const entries = [
    ["Done", icon("done"), sample({ status: "done" })],
    ["Running", icon("running"), sample({ status: "running" })],
    ["Planned", sample({})],
    !previewing && ["Critical", sample({}, { critical: true })],
    ["Late or overloaded", sample({}, { late: 16 })],
    [previewing ? "As published" : "Earlier place", only(".earlier", sample({}, { start: 0, earlier: 3 }))],
    !previewing && ["Slack", only(".slack", sample({ length: 0 }, { slack: 16 }))],
    ["Milestone", sample({ length: 0 }, { start: 11 })],
    ["Due", svg("svg", { "aria-hidden": "true" }, svg("path", { class: "due", d: "M14 14l-4 -7h8z" }))],
    ["Deadline", only(".deadline", sample({ deadline: { period: 16 } }))],
    ["Capacity", svg("svg", { "aria-hidden": "true" }, svg("path", { class: "capacity", d: "M3 10.5h16" }))],
  ];
  return entries.filter(Boolean).map(([words, ...shapes]) => html("li", {}, shapes, words));
}
