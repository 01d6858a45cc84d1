// Which stretch of time is in sight. A million periods fit no element, so zoom and pan are ours.
import { clamp } from "./format.js";

const PAD = 12; // pixels before period 0
const TAIL = 28; // pixels after the last period, when all is in sight
const WIDEST_FIT = 48; // pixels a step
const WIDEST = 72;

export class Timeline {
  width = 0;
  end = 1;
  from = 0;
  scale = 1;
  step = 1; // of the clock
  fitted = true;

  x(period) {
    return (period - this.from) * this.scale;
  }

  // near is x, kept just outside the plot for what lies far beyond it.
  near(period) {
    return clamp(this.x(period), -40, this.width + 40);
  }

  period(x) {
    return this.from + x / this.scale;
  }

  get fitScale() {
    return Math.min(WIDEST_FIT / this.step, Math.max(1, this.width - PAD - TAIL) / this.end);
  }

  get earliest() {
    return -PAD / this.scale;
  }

  get latest() {
    return Math.max(this.earliest, this.end + (TAIL - this.width) / this.scale);
  }

  resize(width, end, step) {
    this.step = step;
    this.width = width;
    this.end = Math.max(1, end);
    if (this.fitted) this.fit();
    else this.zoom(1, 0);
  }

  fit() {
    this.zoom(0, 0);
  }

  // zoom keeps the period under x where it is.
  zoom(factor, x = this.width / 2) {
    const anchor = this.period(x);
    this.scale = clamp(this.scale * factor, this.fitScale, WIDEST / this.step);
    this.fitted = this.scale <= this.fitScale * 1.0001;
    this.moveTo(anchor - x / this.scale);
  }

  pan(pixels) {
    this.moveTo(this.from + pixels / this.scale);
  }

  moveTo(period) {
    this.from = clamp(period, this.earliest, this.latest);
  }

  // reveal pans only if none of the stretch is in sight.
  reveal(start, finish) {
    if (this.x(finish) < PAD || this.x(start) > this.width - TAIL) this.place(start);
  }

  // focus zooms until the stretch fills about a third of the plot.
  focus(start, finish) {
    this.zoom(this.width / 3 / Math.max(finish - start, 8 * this.step) / this.scale);
    this.place(start);
  }

  place(period) {
    this.moveTo(period - this.width / 4 / this.scale);
  }
}
