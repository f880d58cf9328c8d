#!/usr/bin/env python3
"""Times all of `mcptt` against a device that the tester starts.

Usage: benches/lockstep.py BINARY lockstep
       benches/lockstep.py BINARY sockets [RUNS [JOBS [HOGS]]]

`lockstep` runs it against `mcxtest ue --lockstep` and against the Python UE. `sockets` runs it with `launch` and
`--jobs` while HOGS programs spin, one for each core by default, and after each run looks for the fault
tfg14-late.
"""

import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PYTHON_UE = Path(__file__).resolve().parent.parent / "examples/lockstep/python"
DEVICE = """format: 1
release: 18
address: 192.0.2.2
user_id: sip:device@example.org
tester: { address: 192.0.2.1 }
group: { id: "sip:fire@example.org", address: 239.255.0.9 }
other_groups: { id: "sip:rescue@example.org", address: 239.255.0.10 }
confirm_mode: true
floor_queueing: true
"""
MCPTT = "timers: { MaxDuration: 10min, EmergencyCallCancel: 2min, ImminentPerilCallCancel: 2min, TFP5: 10min }\n"
PRIORITY_ID = "profile: mcptt-priority-id\ntimers: { MaxDuration: 10min, TFG13: 2min, TFP5: 10min }\n"


def run(binary: str, folder: Path, device: str, *options: str) -> tuple[float, float, str]:
    """The wall time, the processor time of the tester and its devices, and the closing summary."""
    began, before = time.monotonic(), resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [binary, "run", "--device", device, *options]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    summary = next((line for line in reversed(ran.stdout.splitlines()) if " passed, " in line), ran.stderr)
    return time.monotonic() - began, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, summary


def lockstep(binary: str, folder: Path) -> None:
    command = json.dumps([binary, "ue", "--lockstep", "--device", "reference.yaml"])
    (folder / "reference.yaml").write_text(f"{DEVICE}{MCPTT}link: lockstep\ncontrol: {{ command: {command} }}\n")
    shutil.copytree(PYTHON_UE, folder, dirs_exist_ok=True)
    for name, device in (("mcxtest ue --lockstep", "reference.yaml"), ("the Python UE", "device.yaml")):
        for jobs in ("1", "2"):
            runs = [run(binary, folder, device, "--seed", str(seed), "--jobs", jobs) for seed in range(1, 6)]
            wall, processor = (statistics.median(times) for times in list(zip(*runs, strict=True))[:2])
            print(f"{name}, --jobs {jobs}: {wall:.2f} s, {processor:.2f} s of processor (medians of 5); {runs[0][2]}")


def sockets(binary: str, folder: Path, runs: str = "10", jobs: str = "48", spinning: str = "") -> None:
    for name, profile, fault in (("good", MCPTT, []), ("late", PRIORITY_ID, ["--fault", "tfg14-late"])):
        command = json.dumps([binary, "ue", "--device", f"{name}.yaml", *fault])
        control = f'control: {{ tcp: "192.0.2.2:18810" }}\nlaunch: {{ command: {command} }}\n'
        (folder / f"{name}.yaml").write_text(DEVICE + profile + control)
    count = int(spinning or len(os.sched_getaffinity(0)))
    hogs = [subprocess.Popen(["sh", "-c", "while :; do :; done"]) for _ in range(count)]
    try:
        for _ in range(int(runs)):
            wall, processor, summary = run(binary, folder, "good.yaml", "--jobs", jobs, "--out", "out")
            cases = json.loads((folder / "out/results.json").read_text())["cases"]
            again = sum(len(case.get("tries", [])) for case in cases)
            print(f"{wall:.1f} s, {processor:.1f} s of processor, {again} more tries; {summary}")
            for case in cases:
                if case["verdict"] not in ("pass", "skipped"):
                    print(f"  {case['verdict']} {case['id']}: {case['reason']}")
            late = run(binary, folder, "late.yaml", "--jobs", jobs, "--tag", "priority-id")
            print(f"  with tfg14-late: {late[2]}", flush=True)
    finally:
        for hog in hogs:
            hog.kill()


def main() -> None:
    if len(sys.argv) < 3 or sys.argv[2] not in ("lockstep", "sockets"):
        sys.exit(__doc__)
    binary = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as folder:
        if sys.argv[2] == "lockstep":
            lockstep(binary, Path(folder))
        else:
            sockets(binary, Path(folder), *sys.argv[3:6])


if __name__ == "__main__":
    main()
