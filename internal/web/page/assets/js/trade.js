// Says what a previewed plan gains and gives up against the published one.
import { spent } from "./budgets.js";
import { html, table, text } from "./dom.js";
import { amount, count, number, signed } from "./format.js";
import { kindOf } from "./front.js";
import { hasMoved, isLate, tally } from "./model.js";

const KINDS = { adopted: "the adopted trade-off", compromise: "the compromise", lorenz: "a Lorenz plan", point: "an eligible plan", ineligible: "a plan too long or too late to be eligible" };

// Objectives are decimals of six places, which binary subtraction blurs.
const difference = (from, to) => Math.round((to - from) * 1e6) / 1e6;

const MOST_BUDGETS = 6;

const blocked = ({ taskRows }) => tally(taskRows, (row) => row.blocked);

// A plan that leaves more tasks out only seems shorter.
const comparable = ({ published, plan }) => blocked(published) === blocked(plan);

// troubles rank above all objectives.
function troubles({ base, project, published, plan }) {
  const counts = [["blocked task", blocked(published), blocked(plan)], ["violation", base.violations.length, project.violations.length]];
  return counts.filter(([, from, to]) => from !== to);
}

function measures(scene) {
  const { project, published, plan, clock } = scene;
  const objective = (name) => [published.objectives[name], plan.objectives[name]];
  const total = (periods) => clock.total(periods);
  const [before, after] = [spent(project, published), spent(project, plan)];
  const spending = project.budgets.filter(({ index }) => before[index] !== after[index]);
  return [
    ...troubles(scene).map(([noun, from, to]) => [`${noun[0].toUpperCase()}${noun.slice(1)}s`, from, to, number]),
    ["Finish", ...objective("makespan"), (period) => clock.endOf(period, true), total],
    ["Tardiness", ...objective("tardiness"), total, total],
    ["Imbalance", ...objective("imbalance"), number],
    ["Late tasks", tally(published.rows, isLate), tally(plan.rows, isLate), number],
    ...spending.slice(0, MOST_BUDGETS).map(({ fullLabel, index }) => [text(fullLabel), before[index], after[index], amount, amount, ["less", "more"]]),
  ];
}

export function tradeTable(scene) {
  const { project, published, plan } = scene;
  if (plan === published) {
    const hint = project.front.plans.length > 1 ? "Pick a point to preview that plan. Lower and further left is better." : "No plan was found that trades one objective for another.";
    return html("p", { class: "muted" }, hint);
  }
  const verdict = (by, write, [down, up] = ["better", "worse"]) => (by === 0 ? "same" : html("span", { class: by < 0 ? "good" : "bad" }, `${signed(by, write)} ${by < 0 ? down : up}`));
  const rows = measures(scene).map(([name, from, to, write, writeChange, words], i) => [name, write(from), write(to), i > 0 && !comparable(scene) ? "–" : verdict(difference(from, to), writeChange, words)]);
  return table([[html("span", { class: "spoken" }, "Measure")], ["Published", "number"], ["Preview", "number"], ["Change", "number"]], rows);
}

export function tradeSentence(scene, newerVersion) {
  const { project, published, plan, clock } = scene;
  const by = (name) => (comparable(scene) ? difference(published.objectives[name], plan.objectives[name]) : 0);
  const changes = [
    ...troubles(scene).map(([noun, from, to]) => `has ${count(Math.abs(to - from), `${to < from ? "fewer" : "more"} ${noun}`)}`),
    by("makespan") !== 0 && `finishes ${clock.length(Math.abs(by("makespan")))} ${by("makespan") < 0 ? "sooner" : "later"}`,
    ...["tardiness", "imbalance"].map((name) => by(name) !== 0 && `${by(name) < 0 ? "cuts" : "raises"} ${name} by ${name === "tardiness" ? clock.total(Math.abs(by(name))) : number(Math.abs(by(name)))}`),
  ].filter(Boolean);
  const moved = tally(plan.rows, hasMoved);
  const switched = tally(plan.rows, (row) => row.earlierMode);
  const same = plan.proposal ? "moves no task, and gains and loses nothing" : "is the published plan";
  const trade = moved + changes.length === 0 ? same : new Intl.ListFormat("en-GB").format([...changes, `moves ${moved > 0 ? count(moved, "task") : "no task"}`, ...(switched > 0 ? [`changes ${count(switched, "mode")}`] : [])]);
  return [
    html("b", {}, plan.proposal ? text(plan.proposal.text) : `Preview of ${KINDS[kindOf(project.front, plan.member)]}.`),
    ` ${plan.proposal ? "Against the published plan, this one" : "It"} ${trade}.`,
    newerVersion && ` Version ${newerVersion} has arrived and shows when you go back.`,
  ];
}
