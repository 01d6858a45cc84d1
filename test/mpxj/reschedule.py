"""Fail unless MPXJ's MS Project scheduler arrives at the dates in each MS Project XML file given."""

import sys
from typing import Any

import jpype
import mpxj  # noqa: F401  (it puts its jars on the class path)

Java = Any


def differences(path: str) -> list[str]:
    project: Java = jpype.JClass("org.mpxj.reader.UniversalProjectReader")().read(path)
    tasks = [task for task in project.getTasks() if task.getActive() and not task.getSummary()]
    if not tasks:
        return ["has no tasks"]
    written = [(str(task.getStart()), str(task.getFinish())) for task in tasks]
    jpype.JClass("org.mpxj.cpm.MicrosoftScheduler")().schedule(project, project.getProjectProperties().getStartDate())
    found = [(str(task.getEarlyStart()), str(task.getEarlyFinish())) for task in tasks]
    return [f"{task.getName()}: {now}, not {was}" for task, was, now in zip(tasks, written, found, strict=True) if was != now]


def main() -> int:
    jpype.startJVM("-XX:TieredStopAtLevel=1", "-Dlog4j2.statusLoggerLevel=OFF")
    faults = [f"{path}: {difference}" for path in sys.argv[1:] for difference in differences(path)]
    print("\n".join(faults) or f"MPXJ agrees on {len(sys.argv) - 1} files")
    return 1 if faults or len(sys.argv) < 2 else 0


if __name__ == "__main__":
    sys.exit(main())
