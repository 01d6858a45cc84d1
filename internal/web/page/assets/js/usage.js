// Adds up a resource's use in one plan.
import { demandOn } from "./model.js";
import { worked } from "./working.js";

const known = new WeakMap(); // by plan, then by resource

// usage gives the steps {from, use, capacity, over} and what stands out in them.
export function usage(project, plan, resource) {
  if (!known.has(plan)) known.set(plan, new Map());
  const byResource = known.get(plan);
  if (!byResource.has(resource)) byResource.set(resource, measure(project, plan, resource));
  return byResource.get(resource);
}

export const rowsUsing = (plan, resource) => [...resource.users].map((task) => plan.rows[task]).filter((row) => !row.blocked && demandOn(resource, row) > 0);

function measure({ now }, plan, resource) {
  const steps = stepsOf(now, plan, resource);
  const within = steps.filter((step) => step.from < plan.objectives.makespan);
  const ahead = within.filter((step) => step.from >= now);
  const peak = (ahead.length > 0 ? ahead : within).reduce((most, step) => (step.use > most.use ? step : most), ahead[0] ?? steps[0]);
  const highest = (level) => within.reduce((most, step) => Math.max(most, step[level]), steps[0][level]);
  // A capacity far above any use goes off the scale, or it would flatten the use.
  const top = Math.max(1, highest("use"), Math.min(highest("capacity"), 5 * highest("use") || Infinity));
  const excess = (step) => step.use - step.capacity;
  const overload = ahead.reduce((worst, step) => (excess(step) > (worst ? excess(worst) : 0) ? step : worst), null);
  return { steps, peak, top, overload };
}

function stepsOf(now, plan, resource) {
  const capacities = new Map(resource.capacity.map(({ from, level }) => [from, level]));
  const changes = new Map([now, ...capacities.keys()].map((period) => [period, 0]));
  const change = (period, by) => changes.set(period, (changes.get(period) ?? 0) + by);
  for (const row of rowsUsing(plan, resource)) {
    const amount = demandOn(resource, row);
    for (const [from, to] of worked(row)) {
      change(from, amount);
      change(to, -amount);
    }
  }
  let [use, capacity] = [0, 0];
  return Array.from(Float64Array.from(changes.keys()).sort(), (from) => {
    use += changes.get(from);
    capacity = capacities.get(from) ?? capacity;
    return { from, use, capacity, over: from >= now && use > capacity };
  });
}
