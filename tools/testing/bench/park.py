#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Times a power failure to the parked mirrors, with idle CPUs and with busy ones.

Busy means a SCHED_FIFO task of priority 40 on every CPU. The machines are
emulated, so the times show whether the drivers wait for that task, and not how
fast a SoC is. They include the 0.5 ms that the simulated loader takes to park.
"""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[2]
SLOW_PARTS = ["--machine=uml", f"--dts={TOP}/dt-bindings/boards/options/slow-parts.dtsi"]
MACHINES = {
    "uml-slow-parts-virtual": [*SLOW_PARTS, "--virtual-time"],
    "uml-slow-parts": SLOW_PARTS,
    "arm64": ["--machine=arm64"],
}


def measure(machine: str, rounds: int) -> dict[str, list[float]]:
    """The milliseconds of each round, for each load."""
    with tempfile.TemporaryDirectory() as share:
        shutil.copy(HERE / "park-guest", share)
        done = subprocess.run([str(HERE.parent / "run-vm"), *MACHINES[machine], "--strict",
                               f"--timeout={120 + 10 * rounds}", f"--share={share}", "--",
                               "/share/park-guest", str(rounds)],
                              text=True, stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit(f"park.py: {machine} failed with status {done.returncode}")

    times: dict[str, list[float]] = {}
    for load, ns in map(str.split, done.stdout.splitlines()):
        times.setdefault(load, []).append(int(ns) / 1e6)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=30, help="for each load; 30 by default")
    parser.add_argument("--machine", action="append", choices=MACHINES, help="all by default")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")

    lines = ["machine\tcpus\trounds\tmedian_ms\tworst_ms"]
    print(lines[0])
    for machine in arguments.machine or MACHINES:
        for load, ms in measure(machine, arguments.rounds).items():
            lines.append(f"{machine}\t{load}\t{len(ms)}\t{statistics.median(ms):.2f}"
                         f"\t{max(ms):.2f}")
            print(lines[-1], flush=True)
    (TOP / "build/bench-park.tsv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
