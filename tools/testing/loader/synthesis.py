# SPDX-License-Identifier: GPL-2.0-only
"""Synthesizes the loader to flip-flops and four-input lookup tables."""

import json
import subprocess
from pathlib import Path

from .board import DESIGN, Parameters


def synthesize(parameters: Parameters, directory: Path) -> dict[str, int]:
    """Writes netlist.v, and returns the number of cells of each type. A warning is an error."""
    directory.mkdir(parents=True, exist_ok=True)
    commands = [*(f"chparam -set {name} {value} dlp_loader"
                  for name, value in parameters.changed().items()),
                "synth -flatten -lut 4 -top dlp_loader", "check -assert",
                "tee -o cells.json stat -json", "splitnets", "write_verilog -noattr netlist.v"]
    subprocess.run(["yosys", "-q", "-e", ".", "-p", "; ".join(commands), *DESIGN], cwd=directory,
                   check=True)
    cells: dict[str, int] = json.loads((directory / "cells.json").read_text())[
        "design"]["num_cells_by_type"]
    # Newer versions of Yosys note each flattened module in a cell that holds no logic.
    cells.pop("$scopeinfo", None)
    return cells
