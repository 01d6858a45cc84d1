"""Reads `go test -json`, prints what failed or was skipped, and fails if anything did."""

import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable

Key = tuple[str, str]


def summarise(lines: Iterable[str]) -> bool:
    """Print a line for each package and the output of each bad test. True if all is well."""
    output: defaultdict[Key, list[str]] = defaultdict(list)
    tests: Counter[str] = Counter()
    broken = False
    for line in lines:
        event = json.loads(line)
        action, package, test = event["Action"], event.get("Package", ""), event.get("Test", "")
        if action == "build-output":
            print(event["Output"], end="")
        elif action == "output":
            output[package, test].append(event["Output"])
        elif test and action in ("pass", "fail", "skip"):
            tests[action] += 1
            said = output.pop((package, test), [])
            if action != "pass":
                print("".join(said), end="")
        elif action == "pass":
            print(output.pop((package, ""))[-1], end="", flush=True)
        elif action == "fail":
            broken = True
            # A panic or a time-out leaves its output with tests that never ended.
            for key in [key for key in output if key[0] == package]:
                print("".join(output.pop(key)), end="", flush=True)
    print(f"{tests['pass']} passed, {tests['fail']} failed, {tests['skip']} skipped")
    return tests["pass"] > 0 and not (broken or tests["fail"] or tests["skip"])


if __name__ == "__main__":
    sys.exit(0 if summarise(sys.stdin) else 1)
