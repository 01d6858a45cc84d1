// The rows of the chart. Only those in sight exist, so their number does not matter.
import { backdrop, nowLine } from "./axis.js";
import { bar, note } from "./bars.js";
import { $, classes, draw, html, patch, svg, windowOf } from "./dom.js";
import { clamp } from "./format.js";
import { icon } from "./icons.js";
import { links } from "./links.js";
import { notes, spoken } from "./wording.js";

const ROW = 26;
const SPARE = 6;
const INDENT = 12;
const DEEPEST = 8; // levels that are indented

export class Gantt {
  scroller = $("rows");
  rows = [];
  positions = new Map(); // of each task id in rows

  // setRows keeps the anchor, if it is in sight, at the same height on the screen.
  setRows(rows, anchorId, outlined) {
    this.outlined = outlined;
    this.scroller.setAttribute("role", outlined ? "tree" : "listbox");
    const offset = this.positions.get(anchorId) * ROW - this.scroller.scrollTop;
    this.rows = rows;
    this.positions = new Map(rows.map((row, position) => [row.task.id, position]));
    $("sheet").style.height = `${rows.length * ROW}px`;
    if (offset > -ROW && offset < this.scroller.clientHeight && this.positions.has(anchorId)) {
      this.scroller.scrollTop = this.positions.get(anchorId) * ROW - offset;
    }
  }

  get pageRows() {
    return Math.max(1, Math.floor(this.scroller.clientHeight / ROW) - 1);
  }

  rowAt(event) {
    return this.rows[Math.floor((event.clientY - $("sheet").getBoundingClientRect().top) / ROW)];
  }

  // step gives the row so many below a task, or the first in sight without one.
  step(id, by) {
    const from = this.positions.get(id);
    const position = from === undefined && Number.isFinite(by) ? Math.ceil(this.scroller.scrollTop / ROW) : (from ?? 0) + by;
    return this.rows[clamp(position, 0, this.rows.length - 1)];
  }

  reveal(id) {
    const top = this.positions.get(id) * ROW;
    const { scrollTop, clientHeight } = this.scroller;
    const nearest = clamp(scrollTop, top + ROW - clientHeight, top);
    if (!Number.isNaN(top)) this.scroller.scrollTop = Math.abs(nearest - scrollTop) > 2 * ROW ? top - clientHeight / 3 : nearest;
  }

  scrollToWork() {
    const first = this.rows.findIndex((row) => row.status !== "done" && !row.task.summary);
    this.scroller.scrollTop = Math.max(0, first - 3) * ROW;
  }

  draw(scene) {
    const { first, end } = windowOf(this.scroller, ROW, this.rows.length, SPARE);
    const shown = this.rows.slice(first, end);
    patch($("labels"), shown.map((row, i) => this.label(scene, row, first + i)));
    const active = shown.indexOf(scene.selected);
    if (active < 0) this.scroller.removeAttribute("aria-activedescendant");
    else this.scroller.setAttribute("aria-activedescendant", `row-${first + active}`);
    this.drawBars(scene, shown, first);
  }

  label({ project, clock, selected }, row, position) {
    const { summary, depth, index } = row.task;
    const open = summary && this.rows[position + 1]?.task.parent === index;
    const attributes = {
      id: `row-${position}`,
      class: classes("row", row.status, summary && "phase", row.critical && "critical"),
      role: this.outlined ? "treeitem" : "option",
      "aria-level": this.outlined && depth + 1,
      "aria-expanded": summary && String(open),
      "aria-selected": String(row === selected),
      "aria-posinset": position + 1,
      "aria-setsize": this.rows.length,
      "aria-label": spoken(project, row, clock),
      style: { top: `${position * ROW}px`, height: `${ROW}px` },
    };
    const times = (row.blocked ? ["–", "–"] : clock.span(row, true)).map((words) => html("span", { class: "when" }, words));
    const indent = { paddingLeft: this.outlined && depth > 0 ? `${12 + Math.min(depth, DEEPEST) * INDENT}px` : "" };
    const mark = icon(summary ? (open ? "open" : "folded") : row.status);
    return html("div", attributes, html("div", { class: "label", style: indent }, mark, html("span", { class: "name" }, this.outlined ? row.task.label : row.task.fullLabel), times));
  }

  drawBars({ project, plan, clock, timeline, ticks, selected }, shown, first) {
    const height = Math.max(shown.length * ROW, this.scroller.clientHeight);
    const yOf = (row) => (this.positions.has(row.task.id) ? (this.positions.get(row.task.id) - first + 0.5) * ROW + 1 : undefined);
    Object.assign($("bars").style, { top: `${first * ROW}px`, width: `${timeline.width}px`, height: `${height}px` });
    draw(
      $("bars"),
      backdrop(timeline, ticks, project, height, project.working),
      nowLine(timeline, project.now, height),
      shown.map((row) => svg("g", {}, bar(timeline, row, yOf(row), project.now), note(timeline, row, yOf(row), notes(project, row, clock), row === selected))),
      selected && links(timeline, plan, selected, yOf, height),
    );
  }
}
