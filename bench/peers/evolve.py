# mypy: allow-subclassing-any, allow-untyped-calls
"""pymoo's NSGA-II and NSGA-III on the compiled decoder."""

import time
from typing import Any

import genes
import moocore
import numpy as np
from plain import Project, Starts
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.util.ref_dirs import get_reference_directions

POPULATION = 120
DIVISIONS = 14  # as many reference directions as individuals


class Scheduling(Problem):
    """Keeps every non-dominated schedule that it ever evaluates, not only the last population's."""

    def __init__(self, arrays: genes.Arrays) -> None:
        self.arrays, self.tasks = arrays, len(arrays.durations)
        self.starts, self.objectives = np.zeros((0, self.tasks), np.int64), np.zeros((0, 3), np.int64)
        super().__init__(n_var=2 * self.tasks + len(arrays.capacities), n_obj=3, vtype=int)

    def _evaluate(self, x: genes.Ints, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        starts, out["F"] = genes.decode(self.arrays, x)
        objectives = np.vstack([self.objectives, out["F"]])
        kept = moocore.is_nondominated(objectives)
        self.starts, self.objectives = np.vstack([self.starts, starts])[kept], objectives[kept]


class TwoPoint(Crossover):
    def _do(self, problem: Scheduling, x: genes.Ints, *args: Any, **kwargs: Any) -> genes.Ints:
        return np.stack([genes.cross(problem.tasks, x[0], x[1]), genes.cross(problem.tasks, x[1], x[0])])


class Moves(Mutation):
    def _do(self, problem: Scheduling, x: genes.Ints, *args: Any, **kwargs: Any) -> genes.Ints:
        rows = x.copy()
        genes.mutate(problem.arrays, rows)
        return rows


def evolve(project: Project, method: str, seconds: float, seed: int, ceilings: bool) -> list[Starts]:
    problem = Scheduling(genes.arrays(project, ceilings))
    settings = {
        "pop_size": POPULATION,
        "sampling": genes.initial(project, POPULATION, seed, project.dues),
        "crossover": TwoPoint(2, 2, prob=0.9),
        "mutation": Moves(),
        "eliminate_duplicates": False,  # every child is mutated, and the check costs more than decoding
    }
    directions = get_reference_directions("das-dennis", 3, n_partitions=DIVISIONS)
    algorithm = NSGA2(**settings) if method == "nsga2" else NSGA3(directions, **settings)
    algorithm.setup(problem, termination=NoTermination(), seed=seed)
    genes.seed_operators(seed)
    for _ in range(2):  # these compile the operators, off the clock
        algorithm.next()
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        algorithm.next()
    return [[int(start) for start in starts] for starts in problem.starts]
