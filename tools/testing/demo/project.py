# SPDX-License-Identifier: GPL-2.0-only
"""usage: project.py BOARD-DIR OUT-DIR

Draws the demo's mirrors files as a diamond array projects them.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.uint8]

# The close-up, in columns and rows of mirrors. A row is half as high as a column is wide.
CLOSE_UP_COLUMNS, CLOSE_UP_ROWS = 64, 64


def srgb_table() -> Pixels:
    light = np.arange(256) / 255
    encoded = np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    return np.asarray(np.rint(255 * encoded), np.uint8)


def project(mirrors: Pixels, scale: int, gap: float = 0.0) -> Pixels:
    """Draws each mirror `scale` pixels wide, less a dark `gap`, as a share of its side."""
    rows, columns, _ = mirrors.shape
    # In these units mirror (c, r) is centered at x = 2c + odd(r), y = r. The small offset
    # keeps samples off the edges, where rounding would favor every other mirror.
    x = (np.arange(columns * scale)[None, :] + 0.51) * 2 / scale - 0.5
    y = (np.arange(rows * scale // 2)[:, None] + 0.5) * 2 / scale - 0.5
    # Turned by 45 degrees, the diamonds are unit squares around whole numbers.
    u, v = (x + y) / 2, (x - y) / 2
    centre_u, centre_v = np.rint(u).astype(int), np.rint(v).astype(int)
    row = np.clip(centre_u - centre_v, 0, rows - 1)
    column = np.clip((centre_u + centre_v) // 2, 0, columns - 1)
    picture: Pixels = srgb_table()[mirrors[row, column]]
    picture[np.maximum(abs(u - centre_u), abs(v - centre_v)) > (1 - gap) / 2] = 0
    return picture


def busiest_patch(mirrors: Pixels) -> Pixels:
    """The patch with the most edges, which on a desktop is text."""
    rows, columns, _ = mirrors.shape
    patches = (mirrors[row:row + CLOSE_UP_ROWS, column:column + CLOSE_UP_COLUMNS]
               for row in range(0, rows - CLOSE_UP_ROWS, 8)
               for column in range(0, columns - CLOSE_UP_COLUMNS, 8))
    return max(patches, key=lambda patch: int(abs(np.diff(patch[..., 1].astype(int))).sum()))


def main(board: Path, out: Path) -> None:
    cube, desktop = (np.asarray(Image.open(board / f"{name}.ppm")) for name in ("cube", "desktop"))
    for name, picture in (("cube", project(cube, 2)), ("desktop", project(desktop, 2)),
                          ("close-up", project(busiest_patch(desktop), 16, gap=0.13))):
        Image.fromarray(picture).save(out / f"{name}.png")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
