// Draws the time axis, and the grid and now line that run down from it.
import { svg } from "./dom.js";
import { between, inSight } from "./working.js";

const LETTER = 6.6; // pixels, generously
const FLAG = 32;

export function axis(timeline, ticks, project) {
  const { now } = project;
  const nowX = timeline.x(now);
  const flagX = Math.max(nowX - FLAG / 2, Math.min(nowX, 0));
  const flagged = nowX >= 0 && nowX <= timeline.width;
  return [
    frozen(timeline, project, 42),
    flagged && vertical("now", nowX, 18, 42),
    ticks.major.map((tick, i) => majorLabel(timeline, tick, ticks.major[i + 1], flagged ? flagX : -Infinity)),
    ticks.minor.map((tick, i) => minorLabel(timeline, tick, ticks.minor[i + 1], ticks.cell, now)),
    flagged && [
      svg("rect", { class: "now-flag", x: flagX, y: 4, width: FLAG, height: 15, rx: 4 }),
      svg("text", { class: "now-text", x: flagX + FLAG / 2, y: 15, "text-anchor": "middle" }, "Now"),
    ],
  ];
}

// A major label stays in sight as long as its stretch does, and steps aside for the flag.
function majorLabel(timeline, tick, next, flagX) {
  const width = tick.label.length * LETTER;
  let x = Math.max(0, timeline.x(tick.period)) + 4;
  if (x < flagX + FLAG && x + width > flagX) x = flagX + FLAG + 4;
  const fits = x + width < Math.min(timeline.width, next ? timeline.x(next.period) : Infinity);
  return [vertical("gridline major", timeline.near(tick.period), 4, 22), fits && svg("text", { class: "major", x, y: 16 }, tick.label)];
}

// A label is centred in its cell, if the ticks make cells.
function minorLabel(timeline, tick, next, cell, now) {
  const x = timeline.near(tick.period);
  const room = Math.min(timeline.width, next ? timeline.x(next.period) : Infinity) - x;
  const place = cell ? { x: x + cell / 2, "text-anchor": "middle" } : { x: x + 3 };
  const fits = x >= 0 && room >= tick.label.length * LETTER + 3;
  return [x !== timeline.near(now) && vertical("gridline major", x, cell && !tick.opensWeek ? 38 : 25, 42), fits && svg("text", { class: "minor", ...place, y: 36 }, tick.label)];
}

const frozen = (timeline, { now, frozenUntil }, height) => frozenUntil > now && shade("frozen", timeline, [[now, frozenUntil]], height);

export function backdrop(timeline, ticks, project, height, working) {
  const { now } = project;
  const { from, to, least } = inSight(timeline);
  const lines = (marks) => marks.map((tick) => `M${Math.round(timeline.near(tick.period)) + 0.5} 0V${height}`).join("");
  const strong = ticks.cell ? ticks.minor.filter((tick) => tick.opensWeek) : [];
  return [
    shade("off", timeline, between(working.spans(from, to, least), from, to).filter(([start, finish]) => finish - start > least), height),
    now > 0 && svg("rect", { class: "past", width: Math.max(0, timeline.near(now)), height }),
    frozen(timeline, project, height),
    svg("path", { class: "gridline", d: lines(ticks.minor) }),
    svg("path", { class: "gridline major", d: lines(strong) }),
  ];
}

// shade fills some spans from top to bottom.
export function shade(kind, timeline, spans, height) {
  const column = ([from, to]) => `M${timeline.near(from)} 0H${Math.max(timeline.near(to), timeline.near(from) + 2)}V${height}H${timeline.near(from)}z`;
  return spans.length > 0 && svg("path", { class: kind, d: spans.map(column).join("") });
}

export const nowLine = (timeline, now, height) => vertical("now", timeline.near(now), 0, height);

const vertical = (kind, x, top, bottom) => svg("path", { class: kind, d: `M${Math.round(x) + 0.5} ${top}V${bottom}` });
