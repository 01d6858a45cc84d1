// Draws one row of the chart around the line y: its bar, marks and notes.
import { classes, svg } from "./dom.js";
import { clamp, shorten } from "./format.js";
import { isUnderWay } from "./model.js";
import { inSight, worked } from "./working.js";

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
  const shape = (kind, from, to, grow = 0) => (finish > start ? box(kind, from, to, grow) : diamond(kind, x(from), y, HALF + 1 + grow));
  const spans = task.summary ? [] : worked(row, inSight(timeline));
  // Work is drawn where it is done, and a line joins it across pauses.
  const work = (kind, from, to) => {
    if (task.summary) return bracket(kind, x(from), x(to), y, from === start);
    if (finish === start) return shape(kind, start);
    return spans.filter(([a, b]) => a < to && b > from).map(([a, b]) => box(kind, Math.max(a, from), Math.min(b, to)));
  };
  const overdue = Math.max(start, finish - Math.max(row.late, row.missed));
  const isDone = row.status === "done";
  const kind = classes(task.summary && "phase", row.status, row.critical && !isUnderWay(row) && !isDone && "critical");
  const pauses = finish > start && !task.summary && (spans.length !== 1 || spans[0][0] > start || spans[0][1] < finish);
  return [
    row.slack > 0 && !isDone && svg("path", { class: "slack", d: `M${x(finish)} ${y + HALF + 1.5}H${x(finish + row.slack)}v-4` }),
    pauses && svg("rect", { class: `pause ${kind}`, x: x(start), y: y - 1, width: x(finish) - x(start), height: 2 }),
    work(`bar ${kind}`, start, finish),
    isUnderWay(row) && now > start && work("bar worked", start, Math.min(now, finish)),
    (row.late > 0 || row.missed > 0) && work("late", overdue, finish),
    row.critical && shape("outline", start, finish, 2),
    row.earlierSpan && shape("earlier", ...row.earlierSpan, 1),
    task.due && svg("path", { class: classes("due", row.late > 0 && "missed"), d: `M${x(task.due.period)} ${y - HALF + 1}l-4 -7h8z` }),
    task.deadline && svg("path", { class: classes("deadline", row.missed > 0 && "missed"), d: `M${x(task.deadline.period) - 4} ${y - 10}h4v20h-4` }),
  ];
}

// bracket is a summary's bar, or its end alone.
function bracket(kind, left, right, y, whole) {
  const foot = Math.min(5, (right - left) / 2);
  return svg("path", { class: kind, d: `M${left} ${y - 4}H${Math.max(right, left + 2)}v10l${-foot} -5H${whole ? `${left + foot}l${-foot} 5` : left}z` });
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
  const ends = [row.start, row.finish, ...(row.earlierSpan || [])];
  const left = clamp(timeline.x(Math.min(...ends)), 0, timeline.width) - 12;
  const right = clamp(timeline.x(Math.max(...ends)), 0, timeline.width) + 12;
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
