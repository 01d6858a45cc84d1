// Draws one row of the chart around the line y: its bar, marks and notes.
import { classes, svg } from "./dom.js";
import { clamp, shorten } from "./format.js";

const HALF = 6; // half the height of a bar
const LETTER = 5.8; // pixels, about
const GAP = 2; // letters between two notes
const FEWEST_LETTERS = 16; // that a note may be cut to

export function bar(timeline, row, y, now) {
  if (row.blocked) return [];
  const { task, start, finish } = row;
  const x = (period) => timeline.near(period);
  const box = (kind, from, to, grow = 0) =>
    svg("rect", { class: kind, x: x(from) - grow, y: y - HALF - grow, width: Math.max(2, x(to) - x(from)) + 2 * grow, height: 2 * (HALF + grow), rx: 2 });
  const shape = (kind, from, grow = 0) => (task.length > 0 ? box(kind, from, from + task.length, grow) : diamond(kind, x(from), y, HALF + 1 + grow));
  const overdue = Math.max(start, finish - Math.max(row.late, row.missed));
  const isDone = task.status === "done";
  const isRunning = task.status === "running";
  return [
    row.slack > 0 && !isDone && svg("path", { class: "slack", d: `M${x(finish)} ${y + HALF + 1.5}H${x(finish + row.slack)}v-4` }),
    shape(classes("bar", task.status, row.critical && !isRunning && !isDone && "critical"), start),
    isRunning && now > start && box("bar worked", start, Math.min(now, finish)),
    (row.late > 0 || row.missed > 0) && (task.length > 0 ? box("late", overdue, finish) : shape("late", start)),
    row.critical && shape("outline", start, 2),
    row.earlier !== undefined && row.earlier !== start && shape("earlier", row.earlier, 1),
    task.due && svg("path", { class: classes("due", row.late > 0 && "missed"), d: `M${x(task.due.period)} ${y - HALF + 1}l-4 -7h8z` }),
    task.deadline && svg("path", { class: classes("deadline", row.missed > 0 && "missed"), d: `M${x(task.deadline.period) - 4} ${y - 10}h4v20h-4` }),
  ];
}

const diamond = (kind, x, y, r) => svg("path", { class: kind, d: `M${x} ${y - r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z` });

// note writes after the bar, or before it where there is more room. It points at a bar that is out of sight.
export function note(timeline, row, y, parts, chosen) {
  const write = (x, anchor, content) => svg("text", { class: classes("note", chosen && "chosen"), x, y: y + 4, "text-anchor": anchor }, content);
  const spans = (some) => some.map(([words, tone], i) => [i > 0 && " · ", svg("tspan", { class: tone }, words)]);
  if (row.blocked) return write(20, "start", spans(fit(parts, timeline.width - 20)));
  if (timeline.x(row.finish) < 0) return write(4, "start", "‹");
  if (timeline.x(row.start) > timeline.width) return write(timeline.width - 4, "end", "›");

  const width = parts.reduce((sum, [words]) => sum + (words.length + GAP) * LETTER, -GAP * LETTER);
  const earlier = row.earlier ?? row.start;
  const left = clamp(timeline.x(Math.min(row.start, earlier)), 0, timeline.width) - 12;
  const right = clamp(timeline.x(Math.max(row.start, earlier) + row.task.length), 0, timeline.width) + 12;
  const after = timeline.width - right >= Math.min(width, left);
  const fitting = fit(parts, after ? timeline.width - right : left);
  return fitting.length > 0 && write(after ? right : left, after ? "start" : "end", spans(fitting));
}

// fit keeps the notes that have room, and cuts the last of them short if need be.
function fit(parts, pixels) {
  const kept = [];
  let letters = Math.floor(pixels / LETTER);
  for (const [words, tone] of parts) {
    if (letters < Math.min(words.length, FEWEST_LETTERS)) break;
    kept.push([shorten(words, letters), tone]);
    letters -= words.length + GAP;
  }
  return kept;
}
