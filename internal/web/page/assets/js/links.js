// Draws the links of the selected task.
import { svg } from "./dom.js";

const MOST_OUT_OF_SIGHT = 12;
const STUB = 7;

// yOf gives a row's line, or undefined if a filter hides the row.
export function links(timeline, plan, selected, yOf, height) {
  const pairs = [
    ...selected.task.after.map((link) => [plan.rows[link.task], selected, link.type]),
    ...selected.task.before.map((link) => [selected, plan.rows[link.task], link.type]),
  ].filter(([from, to]) => [from, to].every((row) => !row.blocked && yOf(row) !== undefined));
  const inSight = (row) => row === selected || (yOf(row) >= 0 && yOf(row) <= height);
  const near = pairs.filter(([from, to]) => inSight(from) && inSight(to));
  const far = pairs.filter(([from, to]) => !inSight(from) || !inSight(to)).slice(0, MOST_OUT_OF_SIGHT);
  return [...near, ...far].map(([from, to, type]) => arrow(end(timeline, from, type[0], yOf), end(timeline, to, type[1], yOf)));
}

// end is the start or finish of a bar; out is the direction away from the bar.
function end(timeline, row, letter, yOf) {
  const out = letter === "F" ? 1 : -1;
  const clear = row.start === row.finish ? 7 : 0;
  return { x: timeline.near(letter === "F" ? row.finish : row.start) + out * clear, y: yOf(row), out };
}

// An arrow leaves sideways, runs between the rows and enters sideways.
function arrow(from, to) {
  const between = to.y + (from.y < to.y ? -13 : 13);
  const route = `M${from.x} ${from.y}h${from.out * STUB}V${between}H${to.x + to.out * (STUB + 3)}V${to.y}H${to.x}`;
  return [
    svg("path", { class: "link-line", d: route }),
    svg("path", { class: "link-head", d: `M${to.x} ${to.y}l${to.out * 5} -3v6z` }),
  ];
}
