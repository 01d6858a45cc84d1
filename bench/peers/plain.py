"""Plain projects (whole demands, finish-to-start links, due dates), and a verifier of their schedules."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter

Objectives = tuple[int, int, int]
Starts = Sequence[int]


@dataclass(frozen=True)
class Project:
    """Tasks are numbered so that predecessors come first."""

    names: list[str]
    durations: list[int]
    dues: list[int]
    predecessors: list[list[int]]
    demands: list[list[int]]  # by task, then resource
    capacities: list[int]

    @staticmethod
    def parse(text: str) -> "Project":
        document = json.loads(text)
        tasks, resources = document["tasks"], document["resources"]
        other = (
            (document.keys() - {"name", "tasks", "resources"})
            | {field for task in tasks.values() for field in task} - {"name", "duration", "demand", "after", "due"}
            | {field for resource in resources.values() for field in resource} - {"name", "capacity"}
        )
        if other:
            raise ValueError(f"the peers do not model {', '.join(sorted(other))}")
        names = list(TopologicalSorter({name: task.get("after", []) for name, task in tasks.items()}).static_order())
        return Project(
            names=names,
            durations=[tasks[name]["duration"] for name in names],
            dues=[tasks[name]["due"] for name in names],
            predecessors=[[names.index(before) for before in tasks[name].get("after", [])] for name in names],
            demands=[[tasks[name].get("demand", {}).get(resource, 0) for resource in resources] for name in names],
            capacities=[resource["capacity"] for resource in resources.values()],
        )

    def finishes(self, starts: Starts) -> list[int]:
        return [start + duration for start, duration in zip(starts, self.durations, strict=True)]

    def use(self, starts: Starts) -> list[list[int]]:
        """Each resource's use in each period up to the makespan."""
        finishes = self.finishes(starts)
        levels = [[0] * max(finishes) for _ in self.capacities]
        for start, finish, demands in zip(starts, finishes, self.demands, strict=True):
            for level, demand in zip(levels, demands, strict=True):
                level[start:finish] = [used + demand for used in level[start:finish]]
        return levels

    def verify(self, starts: Starts) -> Objectives:
        """The objectives of a schedule, from scratch. Raises ValueError if it breaks a rule."""
        finishes = self.finishes(starts)
        for name, start, predecessors in zip(self.names, starts, self.predecessors, strict=True):
            if start < max([0, *(finishes[before] for before in predecessors)]):
                raise ValueError(f"{name} starts too early")
        use = self.use(starts)
        if any(max(level) > capacity for level, capacity in zip(use, self.capacities, strict=True)):
            raise ValueError("a resource is overloaded")
        tardiness = sum(max(0, finish - due) for finish, due in zip(finishes, self.dues, strict=True))
        return max(finishes), tardiness, sum(max(level) - min(level) for level in use)

    def verified(self, schedules: Iterable[Starts]) -> list[Objectives]:
        return sorted({self.verify(starts) for starts in schedules})
