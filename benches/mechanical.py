#!/usr/bin/env python3
"""The share of the mechanical faults that the suite, and `explore`, catch. See docs/mechanical-faults.md."""

import argparse
import json
import random
import subprocess
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

LABELS = Path(__file__).with_name("mechanical-survivors.txt")


@dataclass
class Fault:
    id: str
    machine: str
    operator: str
    profile: str
    areas: list[str]
    visible: bool
    failed: bool
    warned: bool
    # None if it was not explored.
    explored: bool | None = None

    @property
    def caught(self) -> bool:
        return self.failed or self.warned


def measure(binary: str, machines: list[str], seed: int, saved: Path | None) -> list[Fault]:
    if saved and saved.exists():
        lines = saved.read_text()
    else:
        command = [binary, "mechanical", f"--seed={seed}", *(f"--machine={machine}" for machine in machines)]
        lines = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        if saved:
            saved.write_text(lines)
    rows = [json.loads(line) for line in lines.splitlines()]
    names = ("id", "machine", "operator", "profile", "areas", "visible")
    return [
        Fault(**{name: row[name] for name in names}, failed=bool(row["failed"]), warned=bool(row["warned"]))
        for row in rows
    ]


def explore(binary: str, fault: Fault, limits: list[str]) -> bool:
    command = [binary, "explore", "--strict", "--first", f"--fault={fault.id}", f"--profile={fault.profile}"]
    command += [f"--tag={area}" for area in fault.areas] + limits
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1, 3):
        raise SystemExit(f"{' '.join(command)}: {run.stderr}")
    return run.returncode == 1


def share(part: int, whole: int) -> str:
    return f"{part} of {whole}, {100 * part / whole:.0f} %" if whole else ""


def table(title: str, faults: list[Fault], key: Callable[[Fault], str]) -> None:
    groups: dict[str, list[Fault]] = defaultdict(list)
    for fault in faults:
        groups[key(fault)].append(fault)
    print(f"| {title} | Faults | Equivalent | Suite | Of those, warning only | `explore` | Either |")
    print("| --- " * 7 + "|")
    for name, group in [*groups.items(), ("all", faults)]:
        visible = [fault for fault in group if fault.visible]
        explored = [fault for fault in visible if fault.explored is not None]
        cells = [
            name,
            len(group),
            len(group) - len(visible),
            share(sum(fault.caught for fault in visible), len(visible)),
            sum(fault.warned and not fault.failed for fault in visible),
            share(sum(bool(fault.explored) for fault in explored), len(explored)),
            share(sum(bool(fault.explored) or fault.caught for fault in explored), len(explored)),
        ]
        print("| " + " | ".join(map(str, cells)) + " |")
    print()


def labels() -> list[tuple[str, str]]:
    """Each pattern with its reason, in the order of the file."""
    found: list[tuple[str, str]] = []
    reason = ""
    for line in LABELS.read_text().splitlines():
        if line.startswith(" "):
            found.extend((f"mechanical/{pattern}", reason) for pattern in line.split())
        elif line and not line.startswith("#"):
            reason = line
    return found


def explain(title: str, survivors: list[Fault], verbose: bool) -> None:
    patterns = labels()
    reasons: dict[str, list[str]] = defaultdict(list)
    for fault in survivors:
        matching = (reason for pattern, reason in patterns if fnmatchcase(fault.id, pattern))
        reasons[next(matching, "Not explained")].append(fault.id)
    print(f"| {title} | Reason, model-labelled |\n| --- | --- |")
    for reason, names in sorted(reasons.items(), key=lambda item: -len(item[1])):
        print(f"| {len(names)} | {reason} |")
    print()
    for reason, names in reasons.items():
        if verbose or reason == "Not explained":
            print(reason, *names, sep="\n    ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--machine", action="append", default=[], help="only this machine (repeatable)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--sample", type=int, help="explore only this many of the faults, drawn at random")
    parser.add_argument("--duration", default="10s", help="how long to explore each")
    parser.add_argument("--steps", type=int, help="a limit in steps too, which a busy host does not shift")
    parser.add_argument("--saved", type=Path, help="keep the suite's results in this file, or read them from it")
    parser.add_argument("--verbose", action="store_true", help="name every survivor")
    options = parser.parse_args()

    faults = measure(options.binary, options.machine, options.seed, options.saved)
    visible = [fault for fault in faults if fault.visible]
    count = len(visible) if options.sample is None else min(options.sample, len(visible))
    limits = [f"--seed={options.seed}", f"--duration={options.duration}"]
    limits += [f"--steps={options.steps}"] if options.steps else []
    for fault in random.Random(options.seed).sample(visible, count):
        fault.explored = explore(options.binary, fault, limits)

    table("Machine", faults, lambda fault: fault.machine)
    table("Rule", faults, lambda fault: fault.operator)
    explain("Survive the suite", [fault for fault in visible if not fault.caught], options.verbose)
    explain("Survive both", [f for f in visible if f.explored is False and not f.caught], options.verbose)


if __name__ == "__main__":
    main()
