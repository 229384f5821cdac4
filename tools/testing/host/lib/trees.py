# SPDX-License-Identifier: GPL-2.0-only
"""Makes device trees from the example boards, and has check-board examine them in this process."""

import functools
import sys
import tempfile
from pathlib import Path

from programs import TOP, cached

sys.path.insert(0, str(TOP / "tools"))
from check_board import command, source  # noqa: E402

BOARDS = TOP / "dt-bindings/boards"
PI_4 = "arch/arm/boot/dts/broadcom/bcm2711-rpi-4-b.dts"
BASES = {"rpi-dlpc231s.dtso": PI_4, "rpi-evm-dlpc231s.dtso": PI_4,
         "zynqmp-axi-dma.dtso": "arch/arm64/boot/dts/xilinx/zynqmp-zcu102-rev1.0.dts"}


@functools.cache
def linux():
    return cached("kernel-source")


def text_of(board):
    """An example board followed by its options, or an overlay as a part of its base's source."""
    if board in BASES:
        return (f'#include "{linux() / BASES[board]}"\n'
                + (BOARDS / board).read_text().replace("/dts-v1/;\n/plugin/;", ""))
    name, *options = board.split()
    return "".join(f'#include "{file}"\n'
                   for file in (f"{name}.dts", *(f"options/{each}.dtsi" for each in options)))


def findings(board, changes=""):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "board.dts"
        path.write_text(text_of(board) + changes)
        return command.examine(source.load([path], [BOARDS, linux() / "include"])).findings
