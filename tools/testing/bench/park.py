#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Times a power failure to the parked mirrors, on one CPU that is kept busy in many ways.

Each instruction takes 1 ns, so the host's speed does not show. The times include the 0.5 ms
that the simulated loader takes to park. park-guest.c has the loads.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple, Sequence

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[2]
KERNELS = ("6.12", "rt")
DMDS = ("dlp4620s-q1", "dlp4621-q1", "dlp5530s-q1", "dlp470ne")
LOADS = ("still", "busy", "video", "planes", "modeset", "map", "map-in-video", "summary",
         "showing", "threshold", "hwmon", "gamma", "public", "restore", "rebalance")


class Result(NamedTuple):
    """For each kind of time that park-guest.c prints, the milliseconds under each load."""

    ms: dict[str, dict[str, list[float]]]
    violations: list[str]

    def all_ms(self, kind: str) -> list[float]:
        return [ms for times in self.ms[kind].values() for ms in times]


def measure(kernel: str, dmd: str, cpus: int, moments: int, loads: Sequence[str] = LOADS) -> Result:
    with tempfile.TemporaryDirectory() as share:
        subprocess.run(["aarch64-linux-gnu-gcc", "-O2", "-Wall", "-Werror", "-march=armv8-a+crc",
                        "-fno-strict-aliasing", "-static", "-pthread", "-o", f"{share}/park-guest",
                        str(HERE / "park-guest.c")], check=True)
        done = subprocess.run([str(HERE.parent / "run-vm"), "--instruction-time", "--strict",
                               f"--kernel={kernel}", f"--dmd={dmd}", f"--cpus={cpus}",
                               f"--timeout={600 * (moments + 2)}", f"--share={share}", "--",
                               "/share/park-guest", str(moments), *loads],
                              text=True, stdout=subprocess.PIPE)

    result = Result(defaultdict(lambda: defaultdict(list)), [])
    for line in done.stdout.splitlines():
        load, kind, value = line.split(maxsplit=2)
        if kind == "violation":
            result.violations.append(f"{load}: {value}")
        else:
            result.ms[kind][load].append(int(value) / 1e6)

    # --strict also fails a run that has broken a rule, which the caller is told of.
    if not result.violations:
        done.check_returncode()
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=4,
                        help="failures that are spread over each load; 4 by default")
    parser.add_argument("--kernel", action="append", choices=KERNELS, help="both by default")
    parser.add_argument("--dmd", action="append", choices=DMDS, help="all by default")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")

    lines = ["kernel\tdmd\trounds\tmedian_ms\tworst_ms\tlongest_wait_ms"]
    print(lines[0])
    for kernel in arguments.kernel or KERNELS:
        for dmd in arguments.dmd or DMDS:
            result = measure(kernel, dmd, 1, arguments.rounds)
            if result.violations:
                sys.exit("\n".join(["park.py: rules were broken:", *result.violations]))
            ms = result.all_ms("park")
            lines.append(f"{kernel}\t{dmd}\t{len(ms)}\t{statistics.median(ms):.2f}\t{max(ms):.2f}"
                         f"\t{max(result.all_ms('wait')):.2f}")
            print(lines[-1], flush=True)
    (TOP / "build/bench-park.tsv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
