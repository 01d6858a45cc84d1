"""Set Evenkeel beside pymoo and CP-SAT. Each command prints a Markdown table."""

import argparse
import csv
import json
import os
import random
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import cpsat
import moocore
import numpy as np
from evenkeel import ROOT, Evenkeel
from evolve import evolve
from plain import Objectives, Project, Starts

REFERENCE_POINT = 1.1
TOLERANCE = 1e-9


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*columns: str) -> None:
    row(*columns)
    row(*["---"] * len(columns))


def stored(path: Path, solve: Callable[[], list[Starts]]) -> list[Starts]:
    """A peer's schedules from an earlier run if there was one. Evenkeel's are never stored."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.write_text(json.dumps(solve()))
        unfinished.replace(path)
    schedules: list[Starts] = json.loads(path.read_text())
    return schedules


def read_front(path: Path) -> list[Objectives]:
    return [(int(a), int(b), int(c)) for a, b, c in map(str.split, path.read_text().strip().splitlines())]


def share(front: list[Objectives], reference: Path, ours: Evenkeel) -> float:
    """The hypervolume share by moocore, with which Evenkeel's own measure must agree."""
    known = np.array(read_front(reference))
    ideal, spans = known.min(axis=0), np.maximum(np.ptp(known, axis=0), 1)
    volume, whole = (moocore.hypervolume((points - ideal) / spans, ref=REFERENCE_POINT) for points in (np.array(front), known))
    if abs((own := ours.share(front, reference)) - volume / whole) > TOLERANCE:
        sys.exit(f"{reference.stem}: Evenkeel measures a share of {own}, and moocore {volume / whole}")
    return float(volume / whole)


def references(args: argparse.Namespace) -> list[Path]:
    paths: list[Path] = sorted(args.folder.glob(f"{args.only}.front"))[:: args.every]
    if not paths:
        sys.exit(f"{args.folder} has no {args.only}.front")
    return paths


def compare_fronts(args: argparse.Namespace, ours: Evenkeel) -> None:
    effort, variant = cpsat.Effort(args.seconds, args.workers, args.seed), "-ceilings" * args.ceilings
    header("instance", f"Evenkeel, {args.budget}", *(f"{peer}, {args.seconds:g}s" for peer in ("NSGA-II", "NSGA-III", "CP-SAT")))
    table = []
    for reference in references(args):
        path = reference.with_suffix(".json")
        project = Project.parse(path.read_text())
        peers = {
            f"nsga2{variant}": partial(evolve, project, "nsga2", args.seconds, args.seed, args.ceilings),
            f"nsga3{variant}": partial(evolve, project, "nsga3", args.seconds, args.seed, args.ceilings),
            f"sweep-{args.workers}": partial(cpsat.sweep, project, effort),
        }
        found = [ours.solve(path, project, f"--budget={args.budget}", f"--seed={args.seed}")]
        found += [stored(result_path(args, path, peer), solve) for peer, solve in peers.items()]
        table.append([share(project.verified(schedules), reference, ours) for schedules in found])
        row(path.stem, *(f"{value:.3f}" for value in table[-1]))
    row("mean", *(f"{mean(column):.3f}" for column in zip(*table, strict=True)))
    ahead = sum(shares[0] > max(shares[1:]) for shares in table)
    print(f"\nShare of the best known hypervolume. Evenkeel is ahead of every peer on {ahead} of {len(table)} instances.")


def compare_makespans(args: argparse.Namespace, ours: Evenkeel) -> None:
    with (args.folder / "best-known.csv").open(newline="") as file:
        known = [line for line in csv.DictReader(file) if line["instance"].startswith("j120")][:: args.every]
    effort = cpsat.Effort(args.seconds, args.workers, args.seed)
    header("instance", "best known", f"Evenkeel, {args.budget}", f"CP-SAT, {args.seconds:g}s")
    excess = []
    for line in known:
        path = args.folder / "j120" / f"{line['instance']}.sm"
        project = ours.read(path)
        found = [
            ours.solve(path, project, "--weights=1,0,0", f"--budget={args.budget}", f"--seed={args.seed}"),
            stored(result_path(args, path, f"shortest-{args.workers}"), partial(shortest, project, effort)),
        ]
        makespans = [int(line["best_known"]), *(project.verified(schedules)[0][0] for schedules in found)]
        excess.append([100 * (makespan / int(line["critical_path"]) - 1) for makespan in makespans])
        row(path.stem, *makespans)
    row("mean % over the critical path", *(f"{mean(column):.2f}" for column in zip(*excess, strict=True)))


def shortest(project: Project, effort: cpsat.Effort) -> list[Starts]:
    return [cpsat.shortest(project, effort)]


def check_hypervolume(args: argparse.Namespace, ours: Evenkeel) -> None:
    """Shaken copies of the fronts have dominated points, and points on both sides of the box."""
    draw, shares = random.Random(args.seed), []
    for reference in references(args):
        for most in (1, 3, 10):
            shake = partial(draw.randint, -most, most)
            shaken = [(a + shake(), b + shake(), c + shake()) for a, b, c in read_front(reference)]
            shares.append(share(shaken, reference, ours))
    print(f"Evenkeel and moocore agree within {TOLERANCE} on {len(shares)} fronts, with shares from {min(shares):.2f} to {max(shares):.2f}.")


def result_path(args: argparse.Namespace, instance: Path, peer: str) -> Path:
    return Path(args.results, f"{instance.stem}-{peer}-{args.seconds:g}s-seed{args.seed}.json")


def main() -> None:
    commands = {"fronts": compare_fronts, "makespan": compare_makespans, "hypervolume": check_hypervolume}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("command", choices=commands)
    parser.add_argument("folder", type=Path, help="projects with their fronts, or for makespan the PSPLIB folder")
    parser.add_argument("--only", default="*", help="take only the fronts whose names match")
    parser.add_argument("--every", type=int, default=1, help="take each n-th instance")
    parser.add_argument("--budget", default="1s", help="Evenkeel's time for an instance")
    parser.add_argument("--seconds", type=float, default=60, help="a peer's time for an instance")
    parser.add_argument("--workers", type=int, default=os.cpu_count(), help="CP-SAT's workers")
    parser.add_argument("--ceilings", action="store_true", help="lend pymoo Evenkeel's gene for resource ceilings")
    parser.add_argument("--seed", type=int, default=1, help="seed of all searches")
    parser.add_argument("--results", type=Path, default=ROOT / ".cache/peers", help="where the peers' schedules are kept")
    args = parser.parse_args()
    if args.every < 1:
        parser.error("--every must be at least 1")
    with TemporaryDirectory() as folder:
        commands[args.command](args, Evenkeel(Path(folder)))


if __name__ == "__main__":
    main()
