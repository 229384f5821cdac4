# SPDX-License-Identifier: GPL-2.0-only
"""Counts the AArch64 instructions that a program executes, and models their cycles.

The instructions come from qemu-aarch64, and llvm-mca replays them on a CPU's
pipeline model. The count is exact. The cycles are a model, in which every load
hits L1 and every branch is predicted.
"""
import re
import subprocess
from collections.abc import Iterator
from functools import cache
from pathlib import Path

# Where peers.c maps the plug-in.
PLUGIN_BASE = 0x20000000
# llvm-mca is slow and traces repeat, so they can be cut where a function starts, and equal
# pieces modelled once. The A53 model then comes out too low, so it gets whole traces.
PIECE = 2000

CALL = re.compile(r"blr?\s")
TARGET = re.compile(r"\b[0-9a-f]+ <[^>]*>")


def output(*command: str | Path, stdin: str | None = None) -> str:
    done = subprocess.run(command, input=stdin, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed: {done.stderr[-400:]}")
    return done.stdout


class Program:
    """A static executable that calls trace_begin() and trace_end() around its work."""

    def __init__(self, path: Path, plugin: Path | None) -> None:
        self.command = ["qemu-aarch64", "-cpu", "cortex-a53"]
        self.path = path
        self.text: dict[int, str] = {}
        self.symbols: dict[str, int] = {}
        modern = "one-insn-per-tb" in output("qemu-aarch64", "-h")
        self.one_step = "-one-insn-per-tb" if modern else "-singlestep"
        if plugin:
            self.command += ["-E", f"BITSHUFFLE_PLUGIN={plugin}"]
            self.disassemble(plugin, PLUGIN_BASE)
        self.disassemble(path, 0)

    def disassemble(self, path: Path, base: int) -> None:
        listing = output("aarch64-linux-gnu-objdump", "-d", "--no-show-raw-insn", path)
        for line in listing.splitlines():
            if match := re.match(r"([0-9a-f]+) <(.+)>:", line):
                self.symbols[match[2]] = base + int(match[1], 16)
            elif match := re.match(r"\s*([0-9a-f]+):\t(.*)", line):
                text = TARGET.sub(".", match[2].split("//")[0]).strip()
                # llvm-mca charges a call 100 cycles, but the callee is in the trace.
                self.text[base + int(match[1], 16)] = "b ." if CALL.match(text) else text

    def run(self, *arguments: str) -> str:
        return output(*self.command, self.path, *arguments)

    def trace(self, *arguments: str) -> list[int]:
        """The address of each instruction between the marks."""
        log = output(*self.command, self.one_step, "-d", "exec,nochain", "-D", "/dev/stdout",
                     self.path, *arguments)
        addresses = [int(line.split("/")[1], 16) for line in log.splitlines()
                     if line.startswith("Trace")]
        begin = addresses.index(self.symbols["trace_begin"])
        return addresses[begin + 1:addresses.index(self.symbols["trace_end"], begin)]

    def pieces(self, addresses: list[int]) -> Iterator[tuple[int, ...]]:
        entries = set(self.symbols.values())
        start = 0
        for at, address in enumerate(addresses):
            if address in entries and at - start >= PIECE:
                yield tuple(addresses[start:at])
                start = at
        yield tuple(addresses[start:])

    @cache
    def model(self, piece: tuple[int, ...], cpu: str) -> int:
        report = output("llvm-mca-19", "-mtriple=aarch64", f"-mcpu=cortex-{cpu}", "-iterations=1",
                        "-all-views=false", "-summary-view",
                        stdin="".join(self.text[address] + "\n" for address in piece))
        return int(re.findall(r"Total Cycles:\s+(\d+)", report)[0])

    def cycles(self, addresses: list[int], cpu: str) -> int:
        if cpu == "a53":
            return self.model(tuple(addresses), cpu)
        return sum(self.model(piece, cpu) for piece in self.pieces(addresses))

    def longest_stretch(self, addresses: list[int], begin: str, end: str) -> list[int]:
        """The most instructions between a call of one function and a call of another."""
        starts = [i for i, address in enumerate(addresses) if address == self.symbols[begin]]
        ends = [i for i, address in enumerate(addresses) if address == self.symbols[end]]
        return max((addresses[a:b] for a, b in zip(starts, ends)), key=len, default=[])
