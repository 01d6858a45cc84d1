// What the plan on the screen spends of each budget.
import { budgetButton } from "./details.js";
import { $, classes, html, patch } from "./dom.js";
import { amount, naturally, number } from "./format.js";

const MOST = 100;

export function spent({ budgets }, plan) {
  const sums = budgets.map(() => 0);
  for (const row of plan.taskRows) {
    for (const spending of row.blocked ? [] : row.mode.spends) sums[spending.budget] += spending.amount;
  }
  return sums;
}

// showBudgets leaves out those of other subprojects than the one in focus, if one is.
export function showBudgets({ project, plan }, subproject) {
  const sums = spent(project, plan);
  const over = (budget) => Math.max(0, sums[budget.index] - budget.total);
  const shown = project.budgets.filter(({ owner }) => !subproject || !owner || owner === subproject);
  shown.sort((a, b) => (over(b) > 0) - (over(a) > 0) || naturally(a.fullLabel, b.fullLabel));
  const item = (budget) => html(
    "li",
    { class: classes(over(budget) > 0 && "bad") },
    Object.assign(budgetButton(budget), { tabIndex: -1 }), // the filter does the same, in one stop of the Tab key
    html("span", { class: "meter", "aria-hidden": "true" }, html("span", { style: { width: `${Math.min(100, (100 * sums[budget.index]) / (budget.total || 1))}%` } })),
    `${amount(sums[budget.index])} of ${amount(budget.total)}${over(budget) > 0 ? `, ${amount(over(budget))} over` : ""}`,
  );
  $("budgets").hidden = shown.length === 0;
  patch($("budget-list"), shown.slice(0, MOST).map(item), shown.length > MOST && html("li", { class: "muted" }, `and ${number(shown.length - MOST)} more`));
}
