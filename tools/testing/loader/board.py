# SPDX-License-Identifier: GPL-2.0-only
"""Builds board.cpp around the loader, runs a script on it, and reads back every clock."""

import os
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[2]
BUILD = TOP / "build/loader"
DESIGN = sorted((TOP / "tools/loader").glob("*.v"))
RESET_CLOCKS = 4

Line = NDArray[np.bool_]
Clocks = NDArray[np.int64]


class Parameters(NamedTuple):
    """Those of dlp_loader.v, with the defaults that the manual gives."""
    columns: int = 960
    rows: int = 960
    clock_ns: int = 10
    load_ns: int = 100_000
    settle_ns: int = 0
    park_ns: int = 200_000
    heartbeat_ns: int = 40_000_000
    silence_ns: int = 50_000_000

    def clocks(self, ns: int) -> int:
        return -(-ns // self.clock_ns)

    def changed(self) -> dict[str, int]:
        return {name.upper(): value for name, value in self._asdict().items()
                if value != self._field_defaults[name]}


class Board(NamedTuple):
    program: Path
    parameters: Parameters


def build(directory: Path, parameters: Parameters, design: list[Path] = DESIGN,
          flags: list[str] | None = None, optimize: str = "-O0") -> Board:
    """Without other flags for Verilator, it is given the parameters."""
    if flags is None:
        flags = [f"-G{name}={value}" for name, value in parameters.changed().items()]
    directory /= "-".join(map(str, parameters))
    subprocess.run(["make", "--no-print-directory", "-C", HERE, f"O={directory}",
                    f"RUNTIME={BUILD}", f"DESIGN={' '.join(map(str, design))}",
                    f"FLAGS={' '.join(flags)}", f"OPTIMIZE={optimize}"],
                   check=True, env=os.environ | {"MAKEFLAGS": ""})
    return Board(directory / "board", parameters)


@dataclass
class Script:
    """What happens to the loader. Each line has a level for each clock."""
    reset: Line
    park_n: Line
    heartbeat: Line
    memory_hangs: Line
    transfers: list[tuple[int, bytes]] = field(default_factory=list)

    @classmethod
    def healthy(cls, clocks: int, beat_clocks: int) -> "Script":
        heartbeat = np.resize(np.repeat([False, True], beat_clocks), clocks)
        script = cls(np.zeros(clocks, bool), np.ones(clocks, bool), heartbeat,
                     np.zeros(clocks, bool))
        script.reset[:RESET_CLOCKS] = True
        return script

    def send(self, data: bytes, not_before: int = RESET_CLOCKS) -> None:
        self.transfers.append((not_before, data))


@dataclass
class Trace:
    """What the loader did."""
    light: NDArray[np.uint8]
    land: Line
    load: Line
    dmd_park: Line
    parked: Line
    sync: Line
    dropped: Line
    late: Line
    taken: Line
    port_high: Line
    planes: NDArray[np.uint8]
    ends: Clocks

    def mirrors(self, landing: int) -> NDArray[np.uint8]:
        return np.unpackbits(self.planes[landing], axis=1, bitorder="little")


def run(board: Board, script: Script, seed: int = 0, stall_percent: int = 30) -> Trace:
    """The trace's ends are the clocks in which each transfer's last word was taken."""
    columns, rows = board.parameters.columns, board.parameters.rows
    lines = (script.reset, script.park_n, script.heartbeat, script.memory_hangs)
    with tempfile.TemporaryDirectory() as name:
        files = Path(name)
        np.packbits(np.stack(lines), axis=0, bitorder="little").tofile(files / "inputs")
        with open(files / "stream", "wb") as stream:
            for not_before, data in script.transfers:
                words = np.frombuffer(data, "<u4").reshape(-1, 4)
                stream.write(np.insert(words, 0, not_before, axis=1).tobytes())
        done = subprocess.run([board.program, *map(str, (columns, rows, seed, stall_percent))],
                              cwd=files, text=True, stderr=subprocess.PIPE, timeout=600)
        assert done.returncode == 0, done.stderr
        outputs = np.fromfile(files / "outputs", np.uint16)
        planes = np.fromfile(files / "planes", np.uint8).reshape(-1, rows, columns // 8)

    # The registers start at random. Take them as they are once the reset has acted.
    outputs[:RESET_CLOCKS] = outputs[RESET_CLOCKS] & ~(1 << 10)
    land, load, dmd_park, parked, sync, dropped, late, taken, port_high = (
        outputs & (1 << bit) != 0 for bit in range(3, 12))
    words_sent = np.cumsum([len(data) // 16 for _, data in script.transfers], dtype=np.int64)
    assert taken.sum() == words_sent.max(initial=0), "the loader has not taken all that was sent"
    return Trace(np.asarray(outputs & 7, np.uint8), land, load, dmd_park, parked, sync, dropped,
                 late, taken, port_high, planes, np.flatnonzero(taken)[words_sent - 1])
