// The chart as a whole: axis, rows and lanes on one timeline, and the input that moves it.
import { axis } from "./axis.js";
import { $, draw, oncePerFrame } from "./dom.js";
import { Gantt } from "./gantt.js";
import { plotX, scrollBar, steer } from "./gestures.js";
import { drawLanes, readingAt, resourceAt } from "./lanes.js";
import { ticksFor } from "./ticks.js";
import { Timeline } from "./timeline.js";
import { spoken } from "./wording.js";

const ZOOM = 1.6;

export class Chart {
  timeline = new Timeline();
  gantt = new Gantt();
  scene = null; // project, plan, clock, lanes and selected row
  drawn = []; // what the axis and the lanes were last drawn for
  redraw = oncePerFrame(() => this.draw());

  constructor({ select, fold, filterBy }) {
    this.select = select;
    this.fold = fold;
    this.setScrollBar = scrollBar(this.timeline, this.redraw);
    this.listenToPointer(filterBy);
    this.listenToKeys();
    new ResizeObserver(this.redraw).observe($("rows"));
    $("rows").addEventListener("scroll", this.redraw);
    $("lanes").addEventListener("scroll", this.redraw);
    $("resources").addEventListener("toggle", this.redraw);
  }

  show(scene) {
    this.scene = scene;
    const longest = Math.max(6, scene.clock.endOf(scene.project.end, true).replace(/\b\d /, "00 ").length);
    $("chart").style.setProperty("--when", `${longest * 6.6 + 8}px`);
    $("chart").classList.toggle("timed", Boolean(scene.clock.timed));
    $("chart").style.setProperty("--name", `${scene.project.longestLabel * 8}px`);
    $("resources").hidden = scene.lanes.length === 0;
    this.redraw();
  }

  draw() {
    if (!this.scene || $("project").hidden) return;
    const { timeline } = this;
    const { project, clock } = this.scene;
    timeline.resize(Math.max(60, $("rows").clientWidth - $("corner").offsetWidth), project.end, clock.step);
    const scene = { ...this.scene, timeline, ticks: ticksFor(timeline, clock) };
    // Scrolling through the rows, the commonest input, changes nothing else.
    const around = [this.scene, timeline.from, timeline.scale, timeline.width, $("lanes").scrollTop, $("lanes").clientHeight];
    if (around.some((value, i) => value !== this.drawn[i])) {
      this.drawn = around;
      this.setScrollBar();
      drawLanes(scene);
      $("axis").style.width = `${timeline.width}px`;
      draw($("axis"), axis(timeline, scene.ticks, project));
    }
    this.gantt.draw(scene);
  }

  reveal(row) {
    this.gantt.reveal(row.task.id);
    if (!row.blocked) this.timeline.reveal(row.start, row.finish);
    this.redraw();
  }

  // zoom holds the selected task in place if it is in sight.
  zoom(factor) {
    const { selected } = this.scene;
    const x = selected && !selected.blocked ? this.timeline.x(selected.start) : -1;
    this.timeline.zoom(factor, x >= 0 && x <= this.timeline.width ? x : undefined);
  }

  zoomToSelected() {
    const { selected } = this.scene;
    if (selected && !selected.blocked) this.timeline.focus(selected.start, selected.finish);
  }

  goToNow() {
    const { now } = this.scene.project;
    if (this.timeline.fitted) this.timeline.focus(now, now + 15 * Math.min(this.scene.clock.dayLength, 4 * this.scene.clock.step));
    else this.timeline.place(now);
    this.gantt.scrollToWork();
  }

  listenToPointer(filterBy) {
    const { timeline, gantt } = this;
    steer($("axis"), timeline, this.redraw);
    steer($("sheet"), timeline, this.redraw, (event) => {
      const task = gantt.rowAt(event)?.task;
      this.select(task?.id ?? null);
      if (plotX(event) < 0) this.fold(task);
    });
    steer($("lane-sheet"), timeline, this.redraw, (event) => filterBy(resourceAt(this.scene, event)));
    $("sheet").addEventListener("dblclick", () => this.run(() => this.zoomToSelected()));
    $("sheet").addEventListener("pointermove", (event) => {
      const row = gantt.rowAt(event);
      $("sheet").title = row ? spoken(this.scene.project, row, this.scene.clock) : "";
    });
    $("lane-sheet").addEventListener("pointermove", (event) => {
      const resource = resourceAt(this.scene, event);
      const period = Math.floor(timeline.period(plotX(event)));
      $("lane-sheet").title = resource && plotX(event) >= 0 && period >= 0 ? readingAt(this.scene, resource, period) : (resource?.fullLabel ?? "");
    });
  }

  listenToKeys() {
    const { timeline, gantt } = this;
    const step = (by) => {
      const row = gantt.step(this.scene.selected?.task.id, by);
      if (row) this.select(row.task.id, true);
    };
    const everywhere = {
      "+": () => this.zoom(ZOOM),
      "=": () => this.zoom(ZOOM),
      "-": () => this.zoom(1 / ZOOM),
      0: () => timeline.fit(),
      n: () => this.goToNow(),
      ArrowLeft: () => timeline.pan(-timeline.width / 8),
      ArrowRight: () => timeline.pan(timeline.width / 8),
    };
    const inRows = {
      ...everywhere,
      ArrowDown: () => step(1),
      ArrowUp: () => step(-1),
      PageDown: () => step(gantt.pageRows),
      PageUp: () => step(-gantt.pageRows),
      Home: () => step(-Infinity),
      End: () => step(Infinity),
      " ": () => this.fold(this.scene.selected?.task),
      Enter: () => this.zoomToSelected(),
    };
    this.bind($("rows"), inRows);
    this.bind($("lanes"), everywhere);
    for (const [id, key] of Object.entries({ "zoom-in": "+", "zoom-out": "-", "zoom-fit": "0", "zoom-now": "n" })) {
      $(id).addEventListener("click", () => this.run(everywhere[key]));
    }
  }

  bind(element, keys) {
    element.addEventListener("keydown", (event) => {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.run(keys[event.key]);
    });
  }

  run(action) {
    action();
    this.redraw();
  }
}
