// Turns the wheel, drags and the scroll bar into moves of the timeline.
import { $ } from "./dom.js";

const DRAG = 5; // pixels before a press becomes a drag
const LONGEST_SCROLL = 100000; // pixels, well within what any browser lays out

export const plotX = (event) => event.clientX - $("axis").getBoundingClientRect().left;

// steer lets an area pan and zoom the timeline, and reports the clicks that were no drag.
export function steer(area, timeline, moved, clicked) {
  let [lastX, dragged] = [null, false];
  area.addEventListener("pointerdown", (event) => ([lastX, dragged] = [event.clientX, false]));
  area.addEventListener("pointermove", (event) => {
    if (lastX === null || event.buttons !== 1 || (!dragged && Math.abs(event.clientX - lastX) < DRAG)) return;
    area.setPointerCapture(event.pointerId);
    timeline.pan(lastX - event.clientX);
    [lastX, dragged] = [event.clientX, true];
    moved();
  });
  area.addEventListener("pointerup", () => (lastX = null));
  area.addEventListener("click", (event) => dragged || clicked?.(event));
  area.addEventListener("wheel", (event) => wheel(event, timeline) && moved(), { passive: false });
}

function wheel(event, timeline) {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
  if (event.ctrlKey || event.metaKey) timeline.zoom(Math.exp((-event.deltaY * unit) / 250), Math.max(0, plotX(event)));
  else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) timeline.pan((event.deltaX || event.deltaY) * unit);
  else return false;
  event.preventDefault();
  return true;
}

// scrollBar ties a native scroll bar to the timeline, and returns the function that sets it.
export function scrollBar(timeline, moved) {
  const bar = $("pan");
  const range = () => timeline.latest - timeline.earliest;
  const travel = () => Math.round(Math.min(LONGEST_SCROLL, range() * timeline.scale));
  let set = 0;
  bar.addEventListener("scroll", () => {
    if (Math.abs(bar.scrollLeft - set) < 1 || travel() === 0) return;
    timeline.moveTo(timeline.earliest + (bar.scrollLeft / travel()) * range());
    moved();
  });
  return () => {
    $("pan-width").style.width = `calc(100% + ${travel()}px)`;
    bar.scrollLeft = travel() && ((timeline.from - timeline.earliest) / range()) * travel();
    set = bar.scrollLeft;
  };
}
