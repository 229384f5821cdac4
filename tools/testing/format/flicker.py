# SPDX-License-Identifier: GPL-2.0-only
"""Prints Documentation/gpu/dlp/flicker.svg, from the driver's own sequences."""
import cmath
import math
import tempfile
from pathlib import Path

import libformat
from libformat import Slot, Timing

PERIOD_NS = 16666667
LOAD_NS = 100000
SHARES = (50, 20, 30)
LEFT, TOP, WIDTH, HEIGHT = 60, 30, 510, 240
FULL_SCALE = 200


def unsplit(slots: list[Slot]) -> list[Slot]:
    """The same times, with each plane played once."""
    return [Slot(plane, plane // 8, sum(slot.hold_ns for slot in slots if slot.plane == plane),
                 sum(slot.lit_ns for slot in slots if slot.plane == plane))
            for plane in range(8 * len(SHARES))]


def flicker(slots: list[Slot], level: int) -> float:
    """The amplitude of red light at the frame rate, in percent of its mean."""
    turn = -2j * math.pi / PERIOD_NS
    wave, light, start = 0j, 0, 0
    for slot in slots:
        if slot.source == 0 and level >> slot.plane & 1:
            wave += (cmath.exp(turn * (start + slot.lit_ns)) - cmath.exp(turn * start)) / turn
            light += slot.lit_ns
        start += slot.hold_ns
    return 200 * abs(wave) / light


def place(level: float, percent: float) -> tuple[float, float]:
    return LEFT + WIDTH * level / 255, TOP + HEIGHT * (1 - percent / FULL_SCALE)


def text(x: float, y: float, words: object, anchor: str, color: str = "black") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{color}">{words}</text>'


def line(points: list[tuple[float, float]], color: str) -> str:
    path = " ".join(f"{x:.0f},{y:.1f}" for x, y in points)
    return f'<polyline fill="none" stroke="{color}" stroke-width="1.5" points="{path}"/>'


def plot(series: list[tuple[str, str, list[Slot]]]) -> list[str]:
    shapes = [text(LEFT, 18, "Red light at 60 Hz, in percent of its mean", "start"),
              text(LEFT + WIDTH / 2, TOP + HEIGHT + 36, "level", "middle")]
    for percent in range(0, FULL_SCALE + 1, 50):
        shapes += [line([place(0, percent), place(255, percent)], "#ddd"),
                   text(LEFT - 8, place(0, percent)[1] + 4, percent, "end")]
    shapes += [text(place(level, 0)[0], TOP + HEIGHT + 18, level, "middle")
               for level in (0, 32, 64, 128, 192, 255)]
    for name, color, slots in series:
        points = [place(level, flicker(slots, level)) for level in range(1, 256)]
        shapes += [line(points, color),
                   text(points[-1][0] + 8, points[-1][1] + 4, name, "start", color)]
    return shapes


def main() -> None:
    with tempfile.TemporaryDirectory() as directory:
        library = libformat.load(Path(directory))
    one, four = (libformat.slots(library, Timing(LOAD_NS, repeats, len(SHARES), SHARES), PERIOD_NS)
                 for repeats in (1, 4))
    print('<svg xmlns="http://www.w3.org/2000/svg" width="720" height="320" '
          'font-family="sans-serif" font-size="13">',
          "<!-- SPDX-License-Identifier: GPL-2.0-only -->",
          '<rect width="720" height="320" fill="white"/>',
          *plot([("whole planes", "#d55e00", unsplit(one)), ("split, 4 repeats", "#0072b2", four)]),
          "</svg>", sep="\n")


if __name__ == "__main__":
    main()
