// The small shapes that say what colours say.
import { classes, html, svg } from "./dom.js";

const ICONS = {
  done: ["M2 6.5l2.7 2.7L10 3.2", "muted"],
  running: ["M3.5 2.2v7.6L9.8 6z", "good solid"],
  paused: ["M4 2.5v7M8 2.5v7", "warn"],
  open: ["M2.5 4.2L6 7.8l3.5-3.6", ""],
  folded: ["M4.2 2.5L7.8 6l-3.6 3.5", ""],
  pinned: ["M4 1.5h4l-.5 3.5 2 2.2h-7l2-2.2zM6 7v4", "solid"],
  blocked: ["M6 1.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM2.9 9.1l6.2-6.2", "bad"],
  planned: ["", ""],
  check: ["M2 6.5l2.7 2.7L10 3.2", ""],
  clock: ["M6 1.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM6 3.8V6.2l1.6 1", ""],
  warning: ["M6 1.5l5 9H1zM6 5.2v1.8M6 8.8v.01", ""],
  cross: ["M3 3l6 6M9 3l-6 6", ""],
  dot: ["M6 3a3 3 0 100 6 3 3 0 000-6z", "solid"],
};

export function icon(name) {
  const [d, kind] = ICONS[name];
  return svg("svg", { class: classes("icon", kind), viewBox: "0 0 12 12", "aria-hidden": "true" }, svg("path", { d }));
}

export const tag = (words, kind, shape) => html("span", { class: classes("tag", kind) }, shape && icon(shape), words);
