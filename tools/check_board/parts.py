# SPDX-License-Identifier: GPL-2.0-only
"""Each DMD's figures, read from the very tables that the drivers are built with."""

import functools
import re
from collections import defaultdict
from dataclasses import dataclass, field

from . import TOP

# The Makefile beside this file installs these.
ARRAYS = "drivers/gpu/drm/dlp/format/dlp_part_table.h"
HEAT = "drivers/hwmon/dlp_temp_part_table.h"
RAILS = "drivers/regulator/dlp_rails_drv.c"

ROW = re.compile(r'^DLP_\w*PART\((?:"([\w-]+)", )?"([\w-]+)",(.*?)\)$', re.M | re.S)
RAILS_ROW = re.compile(r'"ti,([\w-]+)-rails".*?min_uv = {\s*(\d+).*?max_uv = {\s*(\d+)', re.S)


@dataclass
class Part:
    controller: str = ""
    # The members of its rows that are plain numbers, such as cols and highest_mc.
    figures: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    # The filter of each mode, by its width and height.
    modes: dict[tuple[int, int], str] = field(default_factory=dict)
    vdd_uv: tuple[int, int] | None = None


@functools.cache
def parts() -> dict[str, Part]:
    """By the compatible of the DMD's own node."""
    found: dict[str, Part] = defaultdict(Part)
    for table in ARRAYS, HEAT:
        for controller, name, members in ROW.findall((TOP / table).read_text()):
            part = found[f"ti,{name}"]
            part.controller = f"ti,{controller}" if controller else part.controller
            part.figures.update((member, int(number)) for member, number in
                                re.findall(r"\.(\w+) = (-?\d+)", members))
            part.modes.update(((int(width), int(height)), kind) for width, height, kind in
                              re.findall(r"{ (\d+), (\d+), [^{}]*DLP_FILTER_(\w+)", members))
    for name, least, most in RAILS_ROW.findall((TOP / RAILS).read_text()):
        found[f"ti,{name}"].vdd_uv = int(least), int(most)
    return dict(found)


def part_of(compatible: str) -> Part:
    """For a DMD, its rails or its temperature. Any other node has a part without figures."""
    return parts().get(re.sub(r"-(rails|temperature)$", "", compatible), Part())
