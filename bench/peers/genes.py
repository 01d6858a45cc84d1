# mypy: allow-untyped-decorators
"""A compiled serial decoder and its operators.

A chromosome is a row of integers: the order of the tasks, a lag for each task, and a ceiling for each resource.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt
from numba import njit
from plain import Project

Ints: TypeAlias = npt.NDArray[np.int64]

LAG_CHANCE = 0.3
CEILING_CHANCE = 0.3


class Arrays(NamedTuple):
    durations: Ints
    dues: Ints
    demands: Ints
    capacities: Ints
    least_ceilings: Ints
    predecessors: Ints  # a row for each task, padded with -1


def arrays(project: Project, ceilings: bool = False) -> Arrays:
    """Without ceilings, their range is the capacity alone."""
    width = 1 + max(map(len, project.predecessors))
    padded = [row + [-1] * (width - len(row)) for row in project.predecessors]
    least = [max(column) for column in zip(*project.demands, strict=True)] if ceilings else project.capacities
    columns = (project.durations, project.dues, project.demands, project.capacities, least, padded)
    return Arrays(*(np.array(column, dtype=np.int64) for column in columns))


def initial(project: Project, count: int, seed: int, priorities: list[int]) -> Ints:
    """Orders by priority with noise, from none to so much that the last ones are random."""
    random, tasks = np.random.default_rng(seed), len(project.names)
    rows = []
    for noise in np.linspace(0, 1, count) ** 2 * (max(priorities) - min(priorities)):
        keys = priorities + noise * random.random(tasks)
        for task, predecessors in enumerate(project.predecessors):
            keys[task] = max([keys[task], *(keys[before] for before in predecessors)])
        rows.append([*np.argsort(keys, kind="stable"), *[0] * tasks, *project.capacities])
    return np.array(rows, dtype=np.int64)


@njit(cache=True)
def seed_operators(seed: int) -> None:
    np.random.seed(seed)


@njit(cache=True)
def decode(p: Arrays, rows: Ints) -> tuple[Ints, Ints]:
    """The starts and the objectives of each row."""
    tasks, resources = p.demands.shape
    starts, objectives = np.zeros((len(rows), tasks), np.int64), np.zeros((len(rows), 3), np.int64)
    use = np.zeros((2 * p.durations.sum() + tasks + 1, resources), np.int64)
    for i in range(len(rows)):
        makespan = 0
        for task in rows[i, :tasks]:
            start = rows[i, tasks + task]
            for before in p.predecessors[task]:
                if before >= 0:
                    start = max(start, starts[i, before] + p.durations[before] + rows[i, tasks + task])
            starts[i, task] = place(use, rows[i, 2 * tasks :], p.demands[task], p.durations[task], start)
            finish = starts[i, task] + p.durations[task]
            makespan = max(makespan, finish)
            objectives[i, 1] += max(0, finish - p.dues[task])
        objectives[i, 0] = makespan
        for resource in range(resources):
            objectives[i, 2] += use[:makespan, resource].max() - use[:makespan, resource].min()
        use[:makespan] = 0
    return starts, objectives


@njit(cache=True)
def place(use: Ints, ceilings: Ints, demands: Ints, duration: int, start: int) -> int:
    period = start + duration - 1
    while period >= start:
        for resource in range(len(demands)):
            if use[period, resource] + demands[resource] > ceilings[resource]:
                start, period = period + 1, period + duration + 1
                break
        period -= 1
    for period in range(start, start + duration):
        for resource in range(len(demands)):
            use[period, resource] += demands[resource]
    return start


@njit(cache=True)
def cross(tasks: int, fathers: Ints, mothers: Ints) -> Ints:
    """Two-point crossover: between the points, the father's tasks take the mother's order and lags."""
    children = fathers.copy()
    for i in range(len(children)):
        at, end = np.sort(np.random.randint(0, tasks + 1, 2))
        between = np.zeros(tasks, np.bool_)
        between[fathers[i, at:end]] = True
        for task in mothers[i, :tasks]:
            if between[task]:
                children[i, at], children[i, tasks + task] = task, mothers[i, tasks + task]
                at += 1
    return children


@njit(cache=True)
def mutate(p: Arrays, rows: Ints) -> None:
    """Every row has one to three tasks moved; some also have a lag toggled or a ceiling stepped."""
    tasks = len(p.durations)
    for row in rows:
        for _ in range(np.random.randint(1, 4)):
            move(p.predecessors, row[:tasks], np.random.randint(tasks), np.random.randint(tasks))
        if np.random.random() < LAG_CHANCE:
            task = np.random.randint(tasks)
            row[tasks + task] = 0 if row[tasks + task] else 1 + np.random.randint(max(p.durations[task], 1))
        if np.random.random() < CEILING_CHANCE:
            r = np.random.randint(len(p.capacities))
            stepped = row[2 * tasks + r] + np.random.randint(-2, 3)
            row[2 * tasks + r] = min(max(stepped, p.least_ceilings[r]), p.capacities[r])


@njit(cache=True)
def move(predecessors: Ints, order: Ints, at: int, target: int) -> None:
    """Move a task towards a position, as far as its links allow."""
    step = 1 if target > at else -1
    while at != target:
        first = min(at, at + step)
        for before in predecessors[order[first + 1]]:
            if before == order[first]:
                return
        order[first], order[first + 1] = order[first + 1], order[first]
        at += step
