# SPDX-License-Identifier: GPL-2.0-only
"""Drives a stream board that has no drivers, by short scripts."""

import itertools
import struct
import time
from pathlib import Path

import numpy as np

PART = Path("/proc/device-tree/simulator/dmd")
PROJECTOR = PART.exists() and PART.read_text() == "dlp470ne\0"

# A script's words: +line, -line, a wait in milliseconds, "frame", "light" and "dark".
LOGIC = "+vdd-en 2 " + ("+oez" if PROJECTOR else "")
RAILS = f"{LOGIC} +voffset-en 7 +vbias-en +vreset-en 5"
SHOW = f"{RAILS} +resetz frame +parkz 1"
RAILS_DOWN = "-vbias-en -vreset-en 40 -voffset-en 20"
DOWN = f"dark -parkz 1 -resetz {RAILS_DOWN} -oez -vdd-en 100"

BINARY = [(plane, plane // 8, 100_000 << plane % 8, 100_000 << plane % 8) for plane in range(24)]
numbers = itertools.count()


def make_frame(board, slots=BINARY, planes=24, sources=3, levels=None):
    """Follows frame-format.rst. A slot is (plane, source, hold_ns, lit_ns)."""
    tiles = bytes(board.columns * board.rows * planes // 8)
    if levels is not None:
        bits = np.unpackbits(levels, axis=2, bitorder="little")
        # Axes: tile row, row in tile, tile column, column in tile, plane.
        bits = bits.reshape(-1, 2, board.columns // 64, 64, planes).transpose(0, 2, 4, 1, 3)
        tiles = np.packbits(bits.reshape(-1, 8, 16), axis=1, bitorder="little").tobytes()
    number = next(numbers)
    head = struct.pack("<4sH2xIIHHBBHI36x", b"DLPF", 1, 4096 + len(tiles) + 64, number,
                       board.columns, board.rows, planes, sources, len(slots),
                       sum(slot[2] for slot in slots))
    head += b"".join(struct.pack("<BB2xII4x", *slot) for slot in slots)
    return bytearray(head.ljust(4096, b"\0") + tiles + struct.pack("<4sI56x", b"DLPE", number))


def play(board, script):
    for word in script.split():
        if word[0] in "+-":
            board.line(word[1:], word[0] == "+")
        elif word == "frame":
            board.send(make_frame(board))
        elif word in ("light", "dark"):
            # A buffered write that fails is tried twice.
            with open(board.backlight / "bl_power", "wb", buffering=0) as power:
                power.write(b"0" if word == "light" else b"4")
        else:
            time.sleep(float(word) / 1000)
