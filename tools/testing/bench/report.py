# SPDX-License-Identifier: GPL-2.0-only
"""Models the benchmark's cases, and writes bench.tsv and bench-detail.tsv."""
import argparse
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from cycles import Program

CPUS = ("a53", "a55", "a72")
CLOCK_MHZ = 1200
# A whole frame is too long to trace. Its cost is a constant plus so much a band,
# which two short runs give.
FEW_BANDS, MORE_BANDS = 1, 4
# Past this many instructions, the second run has just one more band.
LONG_TRACE = 80000


@dataclass
class Result:
    """Figures for each mirror of the array, but for the longest stretch of NEON."""

    case: str
    instructions: float
    cycles: dict[str, float]
    bytes: float
    stretch_us: float

    def row(self) -> dict[str, str]:
        figures = {"instructions": self.instructions, "a53_cycles": self.cycles["a53"],
                   "bytes": self.bytes}
        figures |= {f"{cpu}_cycles": value for cpu, value in self.cycles.items()}
        return {"case": self.case, **{name: f"{value:.3f}" for name, value in figures.items()},
                "a53_stretch_us": f"{self.stretch_us:.1f}"}


def measure(program: Program, case: str, cpus: tuple[str, ...]) -> Result:
    mirrors, bands, period, traffic = map(int, program.run("check", case).split())
    traces = [program.trace("trace", case, str(min(FEW_BANDS, bands)))]
    more_bands = MORE_BANDS if len(traces[0]) < LONG_TRACE else FEW_BANDS + 1
    if period:
        more_bands = FEW_BANDS + period
    if bands:
        traces.append(program.trace("trace", case, str(more_bands)))

    def per_mirror(cost: Callable[[list[int]], int]) -> float:
        costs = [cost(trace) for trace in traces]
        per_band = (costs[-1] - costs[0]) / (more_bands - FEW_BANDS)
        return (costs[0] + per_band * (bands - FEW_BANDS)) / mirrors

    stretch = program.longest_stretch(traces[0], "neon_begin", "neon_end")
    return Result(case, per_mirror(len),
                  {cpu: per_mirror(lambda trace: program.cycles(trace, cpu)) for cpu in cpus},
                  traffic / mirrors, program.cycles(stretch, "a53") / CLOCK_MHZ if stretch else 0)


def write_table(path: Path, rows: list[dict[str, str]], columns: list[str]) -> None:
    lines = [columns] + [[row[column] for column in columns] for row in rows]
    path.write_text("".join("\t".join(line) + "\n" for line in lines))


def print_row(cells: list[str]) -> None:
    print(f"{cells[0]:24}" + "".join(f"{cell:>15}" for cell in cells[1:]), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plugin", type=Path, help="bitshuffle's HDF5 plug-in")
    parser.add_argument("--a53-only", action="store_true", help="skip the other CPUs' models")
    parser.add_argument("program", type=Path)
    parser.add_argument("directory", type=Path)
    parser.add_argument("cases", nargs="*", help="all of them by default")
    args = parser.parse_args()

    program = Program(args.program, args.plugin)
    cpus = CPUS[:1] if args.a53_only else CPUS
    rows: list[dict[str, str]] = []
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        for result in pool.map(lambda case: measure(program, case, cpus),
                               args.cases or program.run("list").split()):
            if not rows:
                print_row(list(result.row()))
            rows.append(result.row())
            print_row(list(rows[-1].values()))

    write_table(args.directory / "bench.tsv", rows, list(rows[0])[:4])
    write_table(args.directory / "bench-detail.tsv", rows, list(rows[0]))


if __name__ == "__main__":
    main()
