"""Evenkeel's commands, built from this checkout."""

import json
import subprocess
from pathlib import Path

from plain import Objectives, Project, Starts

ROOT = Path(__file__).resolve().parents[2]


class Evenkeel:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        packages = ["./cmd/scheduler", "./cmd/generator", "./bench/search"]
        subprocess.run(["go", "build", "-o", f"{folder}/", *packages], cwd=ROOT, check=True)

    def run(self, command: str, *arguments: str | Path) -> str:
        return subprocess.run([self.folder / command, *arguments], stdout=subprocess.PIPE, text=True, check=True).stdout

    def read(self, path: Path) -> Project:
        """A PSPLIB file. The due dates that it gets on the way play no part in the makespan."""
        return Project.parse(self.run("generator", "instance", "--from", path))

    def solve(self, path: Path, project: Project, *flags: str) -> list[Starts]:
        front = json.loads(self.run("scheduler", "solve", "--json", *flags, path))["front"]
        places = [front["tasks"].index(name) for name in project.names]
        return [[plan["starts"][place] for place in places] for plan in front["plans"]]

    def share(self, front: list[Objectives], reference: Path) -> float:
        path = self.folder / "measured.front"
        path.write_text("".join(f"{makespan} {tardiness} {imbalance}\n" for makespan, tardiness, imbalance in front))
        return float(self.run("search", "share", path, reference))
