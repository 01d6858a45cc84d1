"""Set Evenkeel beside CP-SAT, through PyJobShop, on MMLIB files and MISTA portfolios. Prints a Markdown table."""

import argparse
import json
import math
import os
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from evenkeel import Evenkeel
from pyjobshop import Model

Document = dict[str, Any]


def add_supplies(model: Model, scope: Document) -> Document:
    return {
        **{name: model.add_renewable(resource["capacity"]) for name, resource in scope.get("resources", {}).items()},
        **{name: model.add_consumable(budget["total"]) for name, budget in scope.get("budgets", {}).items()},
    }


def add_tasks(model: Model, scope: Document, supplies: Document) -> None:
    job = model.add_job(release_date=scope.get("release", 0), due_date=scope.get("due"))
    tasks = {name: model.add_task(job) for name in scope["tasks"]}
    for name, task in scope["tasks"].items():
        for mode in task.get("modes", {"": task}).values():
            needs = {**mode.get("demand", {}), **mode.get("spends", {})}
            model.add_mode(tasks[name], [supplies[key] for key in needs], mode["duration"], list(needs.values()))
        for before in task.get("after", []):
            model.add_end_before_start(tasks[before], tasks[name])


def model_of(document: Document) -> Model:
    """Minimise the total tardiness of a portfolio's subprojects, or else the makespan."""
    model = Model()
    shared = add_supplies(model, document)
    for subproject in document.get("subprojects", {}).values():
        add_tasks(model, subproject, {**shared, **add_supplies(model, subproject)})
    if "subprojects" in document:
        model.set_objective(weight_total_tardiness=1)
    else:
        add_tasks(model, document, shared)
        model.set_objective(weight_makespan=1)
    return model


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=60, help="CP-SAT's time for an instance")
    args = parser.parse_args()
    with TemporaryDirectory() as folder:
        evenkeel = Evenkeel(Path(folder))
        print(f"| instance | measure | Evenkeel, 1 s | CP-SAT, {args.seconds:g} s |\n| --- | --- | --- | --- |")
        for path in args.files:
            document = json.loads(evenkeel.run("scheduler", "import", path))
            measure, weights = ("tardiness", "0,1,0") if "subprojects" in document else ("makespan", "1,0,0")
            plan = json.loads(evenkeel.run("scheduler", "solve", "--json", "--weights", weights, path))
            ours = "none" if plan["violations"] or plan["blocked"] else plan["objectives"][measure]
            theirs = model_of(document).solve(time_limit=args.seconds, num_workers=os.cpu_count(), display=False).objective
            print(f"| {path.stem} | {measure} | {ours} | {round(theirs) if math.isfinite(theirs) else 'none'} |", flush=True)


if __name__ == "__main__":
    main()
