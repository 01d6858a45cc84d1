// One lane for each resource in sight: its use against its capacity.
import { backdrop, nowLine, shade } from "./axis.js";
import { $, classes, draw, html, svg, windowOf } from "./dom.js";
import { amount, lastAtMost } from "./format.js";
import { demandOn } from "./model.js";
import { usage } from "./usage.js";
import { inSight, worked } from "./working.js";

const LANE = 32;
const HEADROOM = 6;

export function drawLanes(scene) {
  const { lanes } = scene;
  $("lane-sheet").style.height = `${lanes.length * LANE}px`;
  const { first, end } = windowOf($("lanes"), LANE, lanes.length, 1);
  draw($("lane-sheet"), lanes.slice(first, end).map((resource, i) => lane(scene, resource, first + i)));
}

export const resourceAt = ({ lanes }, event) => lanes[Math.floor((event.clientY - $("lane-sheet").getBoundingClientRect().top) / LANE)];

export function readingAt({ project, plan, clock }, resource, period) {
  const { steps } = usage(project, plan, resource);
  const { use, capacity } = steps[lastAtMost(steps, period, (step) => step.from)];
  const onLeave = resource.leave.some(([from, to]) => from <= period && period < to);
  return `${resource.fullLabel}, ${clock.startOf(period)}: ${onLeave && use === 0 ? "on leave" : `${amount(use)} of ${amount(capacity)}`}`;
}

function lane(scene, resource, position) {
  const used = usage(scene.project, scene.plan, resource);
  const { use, capacity } = used.overload ?? used.peak;
  const reading = `${used.overload ? "overload" : "peak"} ${amount(use)} of ${amount(capacity)}`;
  return html(
    "div",
    { class: "lane", role: "listitem", style: { top: `${position * LANE}px`, height: `${LANE}px` } },
    plot(scene, resource, used),
    html("div", { class: "label" }, html("span", { class: "name" }, resource.fullLabel), html("span", { class: classes("reading", used.overload && "bad") }, reading)),
  );
}

function plot({ project, timeline, ticks, selected }, resource, { steps, top }) {
  const floor = LANE - 1;
  const y = (level) => Math.round(floor - 1 - Math.min(level / top, 2) * (floor - HEADROOM)) + 0.5;
  const sight = inSight(timeline);
  const columns = inPixels(timeline, acrossBreaks(steps, resource.working, sight));
  const outline = (some, level) => some.map((column) => `V${y(column[level])}H${column.right}`).join("");
  const area = (kind, some) => some.length > 0 && svg("path", { class: kind, d: `M${some[0].left} ${y(0)}${outline(some, "use")}V${y(0)}z` });
  const nowX = Math.round(timeline.near(project.now));
  const block = (left, right, low, high) => `M${left} ${y(low)}V${y(high)}H${Math.max(right, left + 2)}V${y(low)}z`;
  const overloads = columns.filter((column) => column.over).map((column) => block(column.left, column.right, column.capacity, column.use));
  const demand = selected && !selected.blocked && demandOn(resource, selected);
  const share = demand > 0 && worked(selected, sight).map(([from, to]) => block(timeline.near(from), timeline.near(to), 0, demand));
  return svg(
    "svg",
    { class: "plot", width: timeline.width, height: floor, "aria-hidden": "true" },
    backdrop(timeline, ticks, project, floor, resource.working),
    shade("leave", timeline, resource.leave.filter(([from, to]) => from < sight.to && to > sight.from), floor),
    area("used", columns.filter((column) => column.left < nowX)),
    area("use", columns.filter((column) => column.left >= nowX)),
    share && svg("path", { class: "share", d: share.join("") }),
    overloads.length > 0 && svg("path", { class: "late", d: overloads.join("") }),
    svg("path", { class: "capacity", d: `M${columns[0].left} ${y(columns[0].capacity)}${outline(columns, "capacity")}` }),
    nowLine(timeline, project.now, floor),
  );
}

// acrossBreaks leaves out the steps of time off that is too short to draw, or nights would make a comb of the use.
function acrossBreaks(steps, working, { from, to, least }) {
  const shown = steps.slice(lastAtMost(steps, from, (step) => step.from), lastAtMost(steps, to, (step) => step.from) + 2);
  const isBreak = (step, next) => step.use === 0 && next && next.from - step.from <= least && working.spans(step.from, next.from).length === 0;
  return shown.filter((step, i) => i === 0 || !isBreak(step, shown[i + 1]));
}

// inPixels merges the steps that share a pixel, keeping the worst of them, so no peak hides.
function inPixels(timeline, steps) {
  const columns = [];
  for (let i = lastAtMost(steps, timeline.period(0), (step) => step.from); i < steps.length; i++) {
    const { from, use, capacity, over } = steps[i];
    const left = Math.round(timeline.near(from));
    const right = Math.round(timeline.near(steps[i + 1]?.from ?? Infinity));
    const last = columns.at(-1);
    if (last?.left === left) {
      const worst = { use: Math.max(last.use, use), capacity: Math.min(last.capacity, capacity), over: last.over || over };
      Object.assign(last, worst, { right: left + 1 });
      if (right > left + 1) columns.push({ left: left + 1, right, use, capacity, over });
    } else {
      columns.push({ left, right: Math.max(right, left + 1), use, capacity, over });
    }
    if (right > timeline.width) break;
  }
  return columns;
}
