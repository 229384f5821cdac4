# SPDX-License-Identifier: GPL-2.0-only
"""Traces the ARM instructions that a program executes, and models their cycles.

The instructions come from qemu-user, and their count is exact. The cycles come
from a53.py or from llvm-mca, and are a model in either case.
"""
import re
import subprocess
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import a53

# Where peers.c maps the plug-in.
PLUGIN_BASE = 0x20000000
# llvm-mca is slow and traces repeat, so they can be cut where a function starts, and equal
# pieces modeled once. Its A53 model then comes out too low, so that gets whole traces.
PIECE = 2000

CALL = re.compile(r"blr?\s")
TARGET = re.compile(r"\b[0-9a-f]+ <[^>]*>")
# The first register that is loaded, and the base and the offset of the address.
VECTOR_LOAD = re.compile(r"ld\w+\s+(\{v\d+\.(?:16b|8h|4s|2d|8b|4h|2s|1d)|[qd]\d).*"
                         r"\[(x\d+|sp)(?:, ([^\]]*))?\]")


def output(*command: str | Path, stdin: str | None = None) -> str:
    done = subprocess.run(command, input=stdin, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed: {done.stderr[-400:]}")
    return done.stdout


class Trace(NamedTuple):
    """Each instruction's address, and its cycles on a Cortex-A53."""

    addresses: list[int]
    cycles: list[float]


class Program:
    """A static executable that calls trace_begin() and trace_end() around its work."""

    def __init__(self, path: Path, target: str, emulator: list[str]) -> None:
        self.path, self.target, self.command = path, target, emulator
        self.text: dict[int, str] = {}
        self.symbols: dict[str, int] = {}
        modern = "one-insn-per-tb" in output(emulator[0], "-h")
        self.one_step = "-one-insn-per-tb" if modern else "-singlestep"
        self.disassemble(path, 0)

    def disassemble(self, path: Path, base: int) -> None:
        listing = output(f"{self.target}-objdump", "-d", "--no-show-raw-insn", path)
        for line in listing.splitlines():
            if match := re.match(r"([0-9a-f]+) <(.+)>:", line):
                self.symbols[match[2]] = base + int(match[1], 16)
            elif match := re.match(r"\s*([0-9a-f]+):\t(.*)", line):
                text = TARGET.sub(".", match[2].split("//")[0]).strip()
                # llvm-mca charges a call 100 cycles, but the callee is in the trace.
                self.text[base + int(match[1], 16)] = "b ." if CALL.match(text) else text

    def run(self, *arguments: str) -> str:
        return output(*self.command, self.path, *arguments)

    def log(self, options: list[str], arguments: tuple[str, ...]) -> str:
        return output(*self.command, *options, "-D", "/dev/stdout", self.path, *arguments)

    def marked(self, addresses: list[int]) -> slice:
        begin = addresses.index(self.symbols["trace_begin"])
        return slice(begin + 1, addresses.index(self.symbols["trace_end"], begin))

    def addresses(self, *arguments: str) -> list[int]:
        """The address of each instruction between the marks."""
        # qemu lists a block's instructions once, and then names the block whenever it runs.
        log = self.log(["-d", "in_asm,exec,nochain"], arguments)
        blocks = {}
        for listing in re.findall(r"\nIN:.*((?:\n0x.*)+)", log):
            block = [int(address, 16) for address in re.findall(r"\n(\w+):", listing)]
            blocks[block[0]] = block
        starts = [int(address, 16) for address in re.findall(r"\nTrace .*?/(\w+)/", log)]
        return [address for start in starts[self.marked(starts)] for address in blocks[start]]


class Program32(Program):
    def __init__(self, path: Path) -> None:
        super().__init__(path, "arm-linux-gnueabihf", ["qemu-arm", "-cpu", "cortex-a7"])


@cache
def address_of(load: str) -> tuple[list[str], int, int]:
    """The registers and the constant whose sum a vector load reads from, and its register size."""
    match = VECTOR_LOAD.match(load)
    assert match
    offset, _, scale = (match[3] or "#0").partition(", ")
    constant = offset.startswith("#")
    # A scaled index is a multiple of the size.
    names = [match[2]] if constant or "#" in scale else [match[2], offset]
    return (["SP=" if name == "sp" else f"X{int(name[1:]):02}=" for name in names],
            int(offset[1:], 0) if constant else 0, 16 if a53.is_wide(match[1]) else 8)


def is_unaligned(load: str, dump: str) -> bool:
    """By qemu's dump of the registers, in which each has 16 hexadecimal digits."""
    names, address, size = address_of(load)
    for name in names:
        address += int(dump[dump.index(name) + len(name) + 15], 16)
    return address % size != 0


class Program64(Program):
    def __init__(self, path: Path, plugin: Path | None = None) -> None:
        super().__init__(path, "aarch64-linux-gnu", ["qemu-aarch64", "-cpu", "cortex-a53"])
        if plugin:
            self.command += ["-E", f"BITSHUFFLE_PLUGIN={plugin}"]
            self.disassemble(plugin, PLUGIN_BASE)

    def steps(self, addresses: list[int], arguments: tuple[str, ...]) -> Iterator[a53.Step]:
        """Runs the program once more, to see the registers at each vector load."""
        steps = {address: a53.Step(self.text[address]) for address in set(addresses)}
        loads = {address for address, step in steps.items() if VECTOR_LOAD.match(step.text)}
        watched = [*loads, self.symbols["trace_begin"], self.symbols["trace_end"]]
        dumps = self.log([self.one_step, "-d", "cpu,nochain", "-dfilter",
                          ",".join(f"{a:#x}+4" for a in watched)], arguments).split("PC=")[1:]
        dumps = dumps[self.marked([int(dump[:16], 16) for dump in dumps])]
        if [int(dump[:16], 16) for dump in dumps] != [a for a in addresses if a in loads]:
            raise SystemExit(f"{' '.join(arguments)}: two runs took different paths")

        dump = iter(dumps)
        for address, following in zip(addresses, [*addresses[1:], 0]):
            step = steps[address]
            if following != address + 4:
                step = a53.Step(step.text, taken=True)
            elif address in loads and is_unaligned(step.text, next(dump)):
                step = a53.Step(step.text, unaligned=True)
            yield step

    def trace(self, *arguments: str) -> Trace:
        addresses = self.addresses(*arguments)
        return Trace(addresses, list(a53.replay(self.steps(addresses, arguments))))

    def by_function(self, trace: Trace) -> dict[str, float]:
        starts, names = zip(*sorted((address, name) for name, address in self.symbols.items()))
        at: dict[int, float] = defaultdict(float)
        cycles: dict[str, float] = defaultdict(float)
        for address, spent in zip(*trace):
            at[address] += spent
        for address, spent in at.items():
            cycles[names[bisect(starts, address) - 1]] += spent
        return cycles

    def longest_stretch(self, trace: Trace, begin: str, end: str) -> float:
        """The most cycles between a call of one function and a call of another."""
        starts, ends = ([i for i, address in enumerate(trace.addresses) if address == wanted]
                        for wanted in (self.symbols[begin], self.symbols[end]))
        return max((sum(trace.cycles[a:b]) for a, b in zip(starts, ends)), default=0)

    def pieces(self, addresses: list[int]) -> Iterator[tuple[int, ...]]:
        entries = set(self.symbols.values())
        start = 0
        for at, address in enumerate(addresses):
            if address in entries and at - start >= PIECE:
                yield tuple(addresses[start:at])
                start = at
        yield tuple(addresses[start:])

    @cache
    def mca_piece(self, piece: tuple[int, ...], cpu: str) -> int:
        report = output("llvm-mca-19", "-mtriple=aarch64", f"-mcpu=cortex-{cpu}", "-iterations=1",
                        "-all-views=false", "-summary-view",
                        stdin="".join(self.text[address] + "\n" for address in piece))
        return int(re.findall(r"Total Cycles:\s+(\d+)", report)[0])

    def mca_cycles(self, trace: Trace, cpu: str) -> int:
        if cpu == "a53":
            return self.mca_piece(tuple(trace.addresses), cpu)
        return sum(self.mca_piece(piece, cpu) for piece in self.pieces(trace.addresses))
