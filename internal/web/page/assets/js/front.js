// Plots the front twice over one axis of finish: tardiness above, imbalance below.
import { $, draw, html, svg } from "./dom.js";
import { clamp, count, number, roundStep } from "./format.js";

const PLOTS = [
  { objective: "tardiness", caption: "Tardiness", top: 24, bottom: 88 },
  { objective: "imbalance", caption: "Imbalance", top: 134, bottom: 198 },
];
const LEFT = 42;
const RIGHT = 22;
const MOST_TICKS = 3;
const REACH = 28; // pixels within which a click picks a point
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

const star = (x, y) => Array.from({ length: 10 }, (_, i) => {
  const [radius, angle] = [i % 2 ? 3 : 7, (i * Math.PI) / 5];
  return `${x + radius * Math.sin(angle)},${y - radius * Math.cos(angle)}`;
}).join(" ");

const MARKS = {
  ineligible: (x, y) => svg("circle", { class: "ineligible", cx: x, cy: y, r: 2.2 }),
  point: (x, y) => svg("circle", { class: "point", cx: x, cy: y, r: 2.6 }),
  lorenz: (x, y) => svg("path", { class: "lorenz", d: `M${x} ${y - 5}l5 5l-5 5l-5 -5z` }),
  compromise: (x, y) => svg("polygon", { class: "compromise", points: star(x, y) }),
  adopted: (x, y) => svg("path", { class: "adopted", d: `M${x} ${y - 6}l5.5 9.5h-11z` }),
  published: (x, y) => svg("circle", { class: "published", cx: x, cy: y, r: 7.5 }),
  previewed: (x, y) => svg("rect", { class: "previewed", x: x - 8, y: y - 8, width: 16, height: 16, rx: 2 }),
};

const NAMES = { ineligible: "Too long or late", point: "Eligible", lorenz: "Lorenz", compromise: "Compromise", adopted: "Adopted", published: "Published" };

export function kindOf(front, member) {
  if (member === front.adopted) return "adopted";
  if (member === front.compromise) return "compromise";
  const { lorenz, eligible } = front.plans[member];
  if (lorenz) return "lorenz";
  // Plans of the first release mark none as eligible.
  return eligible || !front.plans[front.compromise].eligible ? "point" : "ineligible";
}

export class FrontPlot {
  scene = null;
  spots = []; // where each member is drawn

  constructor(preview) {
    this.preview = preview;
    $("front").addEventListener("click", (event) => this.pick(event));
    $("front").addEventListener("keydown", (event) => {
      const by = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, Home: -Infinity, End: Infinity }[event.key];
      if (by === undefined || event.altKey) return;
      event.preventDefault();
      this.step(by);
    });
    $("front-previous").addEventListener("click", () => this.step(-1));
    $("front-next").addEventListener("click", () => this.step(1));
    new ResizeObserver(() => this.scene && this.show(this.scene)).observe($("front").parentElement);
  }

  // order lists the members from the earliest finish to the latest.
  get order() {
    const { plans } = this.scene.project.front;
    const compare = ({ objectives: a }, { objectives: b }) => a.makespan - b.makespan || a.tardiness - b.tardiness;
    return [...plans.keys()].sort((a, b) => compare(plans[a], plans[b]));
  }

  // The first step shows the compromise.
  step(by) {
    const { order, scene } = this;
    if (scene.plan.member === null && Number.isFinite(by)) this.preview(scene.project.front.compromise);
    else this.preview(order[clamp(order.indexOf(scene.plan.member) + by, 0, order.length - 1)]);
  }

  pick(event) {
    const { left, top } = $("front").getBoundingClientRect();
    const distance = ({ x, y }) => Math.hypot(x - (event.clientX - left), y - (event.clientY - top));
    // Of points that coincide, the one drawn on top wins.
    const nearest = this.spots.reduce((best, spot) => (distance(spot) <= distance(best) ? spot : best));
    if (distance(nearest) <= REACH) this.preview(nearest.member);
  }

  show(scene) {
    this.scene = scene;
    const { project, plan, clock } = scene;
    // The front is that of the project as it is, and says nothing of a changed one.
    $("front-plot").hidden = $("front-steps").hidden = $("front-count").hidden = Boolean(plan.proposal);
    if (plan.proposal) return;
    const kinds = Object.keys(NAMES).filter((kind) => kind !== "adopted" || project.adopted);
    draw($("front-legend"), kinds.map((kind) => html("li", {}, svg("svg", { "aria-hidden": "true" }, MARKS[kind](8, 8)), NAMES[kind])));
    const all = [project.objectives, ...project.front.plans.map((member) => member.objectives)];
    const right = $("front").getBoundingClientRect().width - RIGHT;
    const scale = (objective, from, to, finest) => {
      const values = all.map((each) => each[objective]);
      const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
      const mark = objective === "imbalance" ? { unit: 1, suffix: "" } : clock.markFor(objective === "makespan" ? high - low : high);
      return { ...mark, ...scaleOf(low, high, from, to, finest, mark.unit) };
    };
    const across = scale("makespan", LEFT + 10, right, 1);
    this.spots = [];
    draw(
      $("front"),
      PLOTS.map((plot) => this.plot(plot, across, scale(plot.objective, plot.bottom, plot.top, 0.001), right)),
      across.ticks.map((tick) => svg("text", { x: Math.min(across.at(tick), right + RIGHT - 3.3 * across.instant(tick).length), y: 219, "text-anchor": "middle" }, across.instant(tick))),
      svg("text", { class: "caption", x: right + RIGHT, y: 233, "text-anchor": "end" }, "Finish"),
    );
    const { order } = this;
    $("front-count").textContent = count(order.length, "plan");
    $("front").setAttribute("aria-valuemax", order.length);
    $("front").setAttribute("aria-valuenow", order.indexOf(plan.member) + 1);
    $("front").setAttribute("aria-valuetext", plan.member === null ? "The published plan" : `Plan ${number(order.indexOf(plan.member) + 1)} of ${number(order.length)}`);
  }

  plot({ objective, caption, top, bottom }, across, up, right) {
    const { project, plan } = this.scene;
    const at = (objectives) => [across.at(objectives.makespan), up.at(objectives[objective])];
    const members = [...project.front.plans.keys()];
    const layered = ["ineligible", "point", "lorenz", "compromise", "adopted"].flatMap((kind) => members.filter((member) => kindOf(project.front, member) === kind));
    const marks = layered.map((member) => {
      const [x, y] = at(project.front.plans[member].objectives);
      this.spots.push({ x, y, member });
      return MARKS[kindOf(project.front, member)](x, y);
    });
    return [
      svg("text", { class: "caption", x: 0, y: top - 12 }, caption),
      across.ticks.map((tick) => svg("path", { class: "gridline", d: `M${across.at(tick)} ${top - 6}V${bottom + 8}` })),
      up.ticks.map((tick) => [
        svg("path", { class: "gridline", d: `M${LEFT} ${up.at(tick)}H${right + RIGHT}` }),
        svg("text", { x: LEFT - 4, y: up.at(tick) + 4, "text-anchor": "end" }, compact.format(tick / up.unit) + up.suffix),
      ]),
      svg("path", { class: "gridline major", d: `M${LEFT} ${bottom + 8.5}H${right + RIGHT}` }),
      marks,
      MARKS.published(...at(project.objectives)),
      plan.member !== null && MARKS.previewed(...at(plan.objectives)),
    ];
  }
}

// scaleOf spreads values between two pixels, with a few ticks at round numbers of a unit, a finest step apart.
function scaleOf(low, high, from, to, finest, unit) {
  if (low === high) return { at: () => (from + to) / 2, ticks: [low] };
  const step = unit * Math.max(finest, roundStep((high - low) / unit / (MOST_TICKS + 0.5)));
  const first = Math.ceil(low / step);
  const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  return { at: (value) => from + ((value - low) / (high - low)) * (to - from), ticks: ticks.length > 1 ? ticks : [low, high] };
}
