# SPDX-License-Identifier: GPL-2.0-only
"""Models the benchmark's cases, and writes bench.tsv and bench-detail.tsv."""
import argparse
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile

from cycles import Program, Program32, Program64

# The columns that llvm-mca fills, and its names for their cores.
MCA_COLUMNS = {"a53_mca_cycles": "a53", "a55_cycles": "a55", "a72_cycles": "a72"}
CLOCK_MHZ = 1200


class Case:
    """Checks a case's output, and plans the runs that give its cost."""

    def __init__(self, program: Program, name: str) -> None:
        self.memory = NamedTemporaryFile(prefix="dlp-bench-")
        self.mirrors, self.traffic, *self.weights = map(
            float, program.run("check", name, self.memory.name).split())
        self.runs = [("trace", name, self.memory.name, str(sample))
                     for sample in range(len(self.weights))]

    def per_mirror(self, costs: Sequence[float]) -> float:
        """From the cost of each run."""
        return sum(weight * cost for weight, cost in zip(self.weights, costs)) / self.mirrors


@dataclass
class Result:
    row: dict[str, str]
    profile: dict[str, float]


def measure(program: Program64, name: str, mca_columns: dict[str, str]) -> Result:
    """Figures for each mirror of the array, but for the longest stretch of NEON."""
    case = Case(program, name)
    traces = [program.trace(*run) for run in case.runs]
    figures = {"instructions": case.per_mirror([len(trace.addresses) for trace in traces]),
               "a53_cycles": case.per_mirror([sum(trace.cycles) for trace in traces]),
               "bytes": case.traffic / case.mirrors}
    for column, cpu in mca_columns.items():
        figures[column] = case.per_mirror([program.mca_cycles(trace, cpu) for trace in traces])
    stretch = max(program.longest_stretch(trace, "neon_begin", "neon_end") for trace in traces)
    functions = [program.by_function(trace) for trace in traces]

    return Result({"case": name, **{column: f"{value:.3f}" for column, value in figures.items()},
                   "a53_stretch_us": f"{stretch / CLOCK_MHZ:.1f}"},
                  {function: case.per_mirror([run.get(function, 0) for run in functions])
                   for function in set().union(*functions)})


def count(program: Program, name: str) -> Result:
    case = Case(program, name)
    instructions = case.per_mirror([len(program.addresses(*run)) for run in case.runs])
    return Result({"case": name, "instructions": f"{instructions:.3f}"}, {})


def write_table(path: Path, rows: list[dict[str, str]], columns: list[str]) -> None:
    lines = [columns] + [[row[column] for column in columns] for row in rows]
    path.write_text("".join("\t".join(line) + "\n" for line in lines))


def print_row(cells: list[str]) -> None:
    print(f"{cells[0]:24}" + "".join(f"{cell:>16}" for cell in cells[1:]), flush=True)


def print_profile(profile: dict[str, float]) -> None:
    for function in sorted(profile, key=lambda name: -profile[name]):
        if profile[function] >= 0.005:
            print(f"  {function:38}{profile[function]:16.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plugin", type=Path, help="bitshuffle's HDF5 plug-in")
    parser.add_argument("--a53-only", action="store_true", help="skip llvm-mca, which is slow")
    parser.add_argument("--profile", action="store_true", help="print each function's cycles")
    parser.add_argument("--armhf", action="store_true",
                        help="count the instructions of a 32-bit program, into bench-armhf.tsv")
    parser.add_argument("program", type=Path)
    parser.add_argument("directory", type=Path)
    parser.add_argument("cases", nargs="*", help="all of them by default")
    args = parser.parse_intermixed_args()

    program = Program32(args.program) if args.armhf else Program64(args.program, args.plugin)

    def examine(name: str) -> Result:
        if isinstance(program, Program64):
            return measure(program, name, {} if args.a53_only else MCA_COLUMNS)
        return count(program, name)

    rows: list[dict[str, str]] = []
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        for result in pool.map(examine, args.cases or program.run("list").split()):
            if not rows:
                print_row(list(result.row))
            rows.append(result.row)
            print_row(list(result.row.values()))
            if args.profile:
                print_profile(result.profile)

    if args.armhf:
        write_table(args.directory / "bench-armhf.tsv", rows, list(rows[0]))
    else:
        write_table(args.directory / "bench.tsv", rows, list(rows[0])[:4])
        write_table(args.directory / "bench-detail.tsv", rows, list(rows[0]))


if __name__ == "__main__":
    main()
