// The key to the chart, drawn by the code that draws the chart.
import { bar } from "./bars.js";
import { html, svg } from "./dom.js";
import { icon } from "./icons.js";

const pixels = { near: (period) => period, period: (x) => x, width: 22, scale: 1 };

function sample({ length = 16, status = "planned", ...task }, row = {}) {
  const start = row.start ?? 3;
  const working = { spans: (from, to) => [[from, to]] };
  return svg("svg", { "aria-hidden": "true" }, bar(pixels, { task, mode: { working }, status, start, finish: start + length, late: 0, missed: 0, ...row }, 11, 11));
}

const swatch = (kind) => svg("svg", { "aria-hidden": "true" }, svg("rect", { class: kind, x: 3, y: 3, width: 16, height: 16 }));

const only = (kind, drawing) => svg("svg", { "aria-hidden": "true" }, drawing.querySelector(kind));

export function legend({ project: { tasks, resources, working, frozenUntil }, plan, published }) {
  const explained = plan.member === null;
  const entries = [
    ["Done", icon("done"), sample({ status: "done" })],
    ["Running", icon("running"), sample({ status: "running" })],
    ["Planned", sample({})],
    tasks.some((task) => task.summary) && ["Summary", sample({ summary: true })],
    tasks.some((task) => task.modes.some((mode) => !mode.working.always) || task.resume !== undefined) && ["Pause", sample({}, { idle: [8, 14] })],
    !working.always && ["Time off", swatch("off")],
    frozenUntil > 0 && ["Frozen", swatch("frozen")],
    resources.some((resource) => resource.leave.length > 0) && ["Leave", swatch("leave")],
    explained && ["Critical", sample({}, { critical: true })],
    ["Late or overloaded", sample({}, { late: 16 })],
    [plan === published ? "Earlier place" : "As published", only(".earlier", sample({}, { earlierSpan: [3, 19] }))],
    explained && ["Slack", only(".slack", sample({ length: 0 }, { slack: 16 }))],
    ["Milestone", sample({ length: 0 }, { start: 11 })],
    ["Due", svg("svg", { "aria-hidden": "true" }, svg("path", { class: "due", d: "M14 14l-4 -7h8z" }))],
    ["Deadline", only(".deadline", sample({ deadline: { period: 16 } }))],
    ["Capacity", svg("svg", { "aria-hidden": "true" }, svg("path", { class: "capacity", d: "M3 10.5h16" }))],
  ];
  return entries.filter(Boolean).map(([words, ...shapes]) => html("li", {}, shapes, words));
}
