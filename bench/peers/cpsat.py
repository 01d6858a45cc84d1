# mypy: allow-subclassing-any
"""OR-Tools CP-SAT: the shortest schedule, and a sweep of weighted sums for a front."""

import time
from dataclasses import dataclass

import genes
from ortools.sat.python import cp_model
from plain import Objectives, Project, Starts

HINT_DRAWS = 200
# The three extremes first, as they set the scale of the others.
WEIGHTS = [(100, 1, 1), (1, 100, 1), (1, 1, 100), (1, 1, 1), (4, 1, 1), (1, 4, 1), (1, 1, 4), (1, 4, 4), (4, 1, 4), (1, 1, 2)]


@dataclass(frozen=True)
class Effort:
    seconds: float
    workers: int
    seed: int


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, starts: list[cp_model.IntVar]) -> None:
        super().__init__()
        self.starts = starts
        self.found: list[Starts] = []

    def on_solution_callback(self) -> None:
        self.found.append([self.value(start) for start in self.starts])


class Model:
    """The links of a project. Every variable has a hint, from one feasible schedule."""

    def __init__(self, project: Project, hint: Starts, horizon: int) -> None:
        self.project, self.hint, self.horizon, self.cp = project, hint, horizon, cp_model.CpModel()
        self.finishes, self.use = project.finishes(hint), project.use(hint)
        self.starts = [self.variable(horizon, start) for start in hint]
        self.ends = [start + duration for start, duration in zip(self.starts, project.durations, strict=True)]
        self.intervals = [
            self.cp.new_fixed_size_interval_var(start, duration, "")
            for start, duration in zip(self.starts, project.durations, strict=True)
        ]
        self.makespan = self.variable(horizon, max(self.finishes))
        self.cp.add_max_equality(self.makespan, self.ends)
        for start, predecessors in zip(self.starts, project.predecessors, strict=True):
            for before in predecessors:
                self.cp.add(start >= self.ends[before])

    def variable(self, most: int, hint: int) -> cp_model.IntVar:
        variable = self.cp.new_int_var(0, most, "")
        self.cp.add_hint(variable, hint)
        return variable

    def demands(self, resource: int) -> list[int]:
        return [demands[resource] for demands in self.project.demands]

    def tardiness(self) -> cp_model.LinearExpr:
        terms = []
        for end, finish, due in zip(self.ends, self.finishes, self.project.dues, strict=True):
            terms.append(self.variable(self.horizon, max(0, finish - due)))
            self.cp.add(terms[-1] >= end - due)
        return cp_model.LinearExpr.sum(terms)

    def peaks(self) -> cp_model.LinearExpr:
        peaks = [self.variable(most, max(use)) for most, use in zip(self.project.capacities, self.use, strict=True)]
        for resource, peak in enumerate(peaks):
            self.cp.add_cumulative(self.intervals, self.demands(resource), peak)
        return cp_model.LinearExpr.sum(peaks)

    def floors(self) -> cp_model.LinearExpr:
        """Use stays above a floor if the demand of the tasks that are not running stays below the rest."""
        idle = [self.cp.new_interval_var(0, start, start, "") for start in self.starts]
        for end, finish in zip(self.ends, self.finishes, strict=True):
            rest = self.variable(self.horizon, max(self.finishes) - finish)
            idle.append(self.cp.new_interval_var(end, rest, self.makespan, ""))
        floors = [self.variable(most, min(use)) for most, use in zip(self.project.capacities, self.use, strict=True)]
        for resource, floor in enumerate(floors):
            self.cp.add_cumulative(idle, 2 * self.demands(resource), sum(self.demands(resource)) - floor)
        return cp_model.LinearExpr.sum(floors)

    def minimise(self, objective: cp_model.LinearExpr, effort: Effort) -> list[Starts]:
        """Every improving schedule, in the order found."""
        self.cp.minimize(objective)
        solver, collector = cp_model.CpSolver(), Collector(self.starts)
        solver.parameters.max_time_in_seconds = max(effort.seconds, 0.01)
        solver.parameters.num_workers = effort.workers
        solver.parameters.random_seed = effort.seed
        if solver.solve(self.cp, collector) in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
            raise RuntimeError(f"CP-SAT refuses a model that has a feasible hint: {self.cp.validate()}")
        return collector.found


def hints(project: Project, seed: int) -> list[Starts]:
    """Serial schedules by two priority rules, with noise: latest finish first, and earliest due date."""
    latest = [0] * len(project.names)
    for task in reversed(range(len(latest))):
        for before in project.predecessors[task]:
            latest[before] = min(latest[before], latest[task] - project.durations[task])
    arrays = genes.arrays(project)
    batches = (genes.decode(arrays, genes.initial(project, HINT_DRAWS // 2, seed, rule))[0] for rule in (latest, project.dues))
    return [[int(start) for start in starts] for batch in batches for starts in batch]


def shortest(project: Project, effort: Effort) -> Starts:
    hint = min(hints(project, effort.seed), key=lambda starts: max(project.finishes(starts)))
    model = Model(project, hint, max(project.finishes(hint)))
    for resource, capacity in enumerate(project.capacities):
        model.cp.add_cumulative(model.intervals, model.demands(resource), capacity)
    return [hint, *model.minimise(model.makespan, effort)][-1]


def sweep(project: Project, effort: Effort) -> list[Starts]:
    """Two passes over the weights. The first leaves out the floors, which are costly and often 0."""
    known = {project.verify(starts): starts for starts in hints(project, effort.seed)}
    steps = [(weights, with_floors) for with_floors in (False, True) for weights in WEIGHTS]
    left = effort.seconds
    for done, (weights, with_floors) in enumerate(steps):
        factors = scaled(weights, list(known))
        hint = known[min(known, key=lambda objectives: sum(f * o for f, o in zip(factors, objectives, strict=True)))]
        model = Model(project, hint, sum(project.durations))
        imbalance = model.peaks() - model.floors() if with_floors else model.peaks()
        objective = factors[0] * model.makespan + factors[1] * model.tardiness() + factors[2] * imbalance
        began = time.monotonic()
        found = model.minimise(objective, Effort(left / (len(steps) - done), effort.workers, effort.seed + done))
        left -= time.monotonic() - began
        known |= {project.verify(starts): starts for starts in found}
    return list(known.values())


def scaled(weights: Objectives, known: list[Objectives]) -> list[int]:
    """Whole factors that divide each objective by its range among the best schedules in each."""
    extremes = [min(known, key=lambda objectives: (objectives[k], objectives)) for k in range(3)]
    spans = [max(max(column) - min(column), min(column) // 10, 1) for column in zip(*extremes, strict=True)]
    return [round(weight * max(spans) / span) for weight, span in zip(weights, spans, strict=True)]
