// Reads the view's working times: which stretches are worked, and which are not.
import { lastAtMost } from "./format.js";

const NARROWEST = 4; // pixels of time off that are worth drawing

export class WorkingTime {
  constructor(pieces, cycles) {
    this.pieces = pieces.map(([from, phase, cycle]) => ({ from, phase, ...cycles[cycle] }));
    this.always = pieces.length === 1 && this.pieces[0].length === 1;
  }

  // spans lists the stretches of work between two periods, across any time off shorter than least.
  spans(from, to, least = 0) {
    const found = [];
    const add = (start, finish) => {
      if (start >= finish) return;
      if (found.length > 0 && start - found.at(-1)[1] <= least) found.at(-1)[1] = finish;
      else found.push([start, finish]);
    };
    for (let i = lastAtMost(this.pieces, from, (piece) => piece.from); this.pieces[i]?.from < to; i++) {
      const { from: begins, phase, length, spans } = this.pieces[i];
      const [first, last] = [Math.max(from, begins), Math.min(to, this.pieces[i + 1]?.from ?? to)];
      if (spans.length === 0) continue;
      if (length <= Math.max(1, 2 * least)) {
        add(first, last);
        continue;
      }
      for (let round = first - ((first - begins + phase) % length); round < last; round += length) {
        for (const [start, finish] of spans) add(Math.max(first, round + start), Math.min(last, round + finish));
      }
    }
    return found;
  }
}

// inSight gives the periods that a timeline shows, and the least time off that it can.
export function inSight(timeline) {
  const margin = 2 * NARROWEST;
  return { from: Math.max(0, Math.floor(timeline.period(-margin))), to: Math.ceil(timeline.period(timeline.width + margin)), least: NARROWEST / timeline.scale };
}

// between gives what some spans leave of a stretch.
export function between(spans, from, to) {
  return [...spans, [to]].map(([start], i) => [i > 0 ? spans[i - 1][1] : from, start]).filter(([start, finish]) => start < finish);
}

// workLeft counts the periods that a row works from now on.
export const workLeft = (row, now) => worked(row).reduce((sum, [from, to]) => sum + Math.max(0, to - Math.max(from, now)), 0);

// worked lists when a row works. Actuals are facts, even outside working time.
export function worked({ mode, start, finish, idle }, { from, to, least } = { from: start, to: finish }) {
  const parts = idle ? [[start, idle[0]], [idle[1], finish]] : [[start, finish]];
  const clipped = parts.map(([a, b]) => [Math.max(a, from), Math.min(b, to)]).filter(([a, b]) => a < b);
  const spans = clipped.flatMap(([a, b]) => mode.working.spans(a, b, least));
  return spans.length === 0 && from <= start && finish <= to ? clipped : spans;
}
