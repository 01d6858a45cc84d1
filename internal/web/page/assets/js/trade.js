// Says what a previewed plan gains and gives up against the published one.
import { spent } from "./budgets.js";
import { html, table, text } from "./dom.js";
import { amount, count, number, signed } from "./format.js";
import { kindOf } from "./front.js";
import { hasMoved, isLate, tally } from "./model.js";

const KINDS = { compromise: "the compromise", lorenz: "a Lorenz plan", point: "an eligible plan", ineligible: "a plan too long or too late to be eligible" };

// Objectives are decimals of six places, which binary subtraction blurs.
const difference = (from, to) => Math.round((to - from) * 1e6) / 1e6;

const MOST_BUDGETS = 6;

function measures(project, published, plan, clock) {
  const objective = (name) => [published.objectives[name], plan.objectives[name]];
  const total = (periods) => clock.total(periods);
  const [before, after] = [spent(project, published), spent(project, plan)];
  const spending = project.budgets.filter(({ index }) => before[index] !== after[index]);
  return [
    ["Finish", ...objective("makespan"), (period) => clock.endOf(period, true), total],
    ["Tardiness", ...objective("tardiness"), total, total],
    ["Imbalance", ...objective("imbalance"), number],
    ["Late tasks", tally(published.rows, isLate), tally(plan.rows, isLate), number],
    ...spending.slice(0, MOST_BUDGETS).map(({ fullLabel, index }) => [text(fullLabel), before[index], after[index], amount, amount, ["less", "more"]]),
  ];
}

export function tradeTable({ project, published, plan, clock }) {
  if (plan === published) {
    const hint = project.front.plans.length > 1 ? "Pick a point to preview that plan. Lower and further left is better." : "No plan was found that trades one objective for another.";
    return html("p", { class: "muted" }, hint);
  }
  const verdict = (by, write, [down, up] = ["better", "worse"]) => (by === 0 ? "same" : html("span", { class: by < 0 ? "good" : "bad" }, `${signed(by, write)} ${by < 0 ? down : up}`));
  const rows = measures(project, published, plan, clock).map(([name, from, to, write, writeChange, words]) => [name, write(from), write(to), verdict(difference(from, to), writeChange, words)]);
  return table([[html("span", { class: "spoken" }, "Measure")], ["Published", "number"], ["Preview", "number"], ["Change", "number"]], rows);
}

export function tradeSentence({ project, published, plan, clock }, newerVersion) {
  const by = (name) => difference(published.objectives[name], plan.objectives[name]);
  const changes = [
    by("makespan") !== 0 && `finishes ${clock.length(Math.abs(by("makespan")))} ${by("makespan") < 0 ? "sooner" : "later"}`,
    ...["tardiness", "imbalance"].map((name) => by(name) !== 0 && `${by(name) < 0 ? "cuts" : "raises"} ${name} by ${name === "tardiness" ? clock.total(Math.abs(by(name))) : number(Math.abs(by(name)))}`),
  ].filter(Boolean);
  const moved = tally(plan.rows, hasMoved);
  const switched = tally(plan.rows, (row) => row.earlierMode);
  const trade = moved === 0 ? "is the published plan" : new Intl.ListFormat("en-GB").format([...changes, `moves ${count(moved, "task")}`, ...(switched > 0 ? [`changes ${count(switched, "mode")}`] : [])]);
  return [
    html("b", {}, `Preview of ${KINDS[kindOf(project.front, plan.member)]}.`),
    ` It ${trade}.`,
    newerVersion && ` Version ${newerVersion} has arrived and shows when you go back.`,
  ];
}
