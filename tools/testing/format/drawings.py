# SPDX-License-Identifier: GPL-2.0-only
"""Writes the introduction's five drawings into the directory that is named.

The slots are those of the driver's own sequence. The other drawings are schematic.
"""
import sys
import tempfile
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import libformat
from flicker import LOAD_NS, PERIOD_NS, SHARES, line, text
from libformat import Slot, Timing

WIDTH = 720
RED, GREEN, BLUE, ORANGE, GRAY = "#d55e00", "#009e73", "#0072b2", "#e69f00", "#666"
OURS, THEIRS, MARKED = "#d6e9f8", "#eee", "#fbe3a9"
Shapes = Iterator[str]


def rectangle(x: float, y: float, width: float, height: float, fill: str,
              stroke: str = "none") -> str:
    return (f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
            f'fill="{fill}" stroke="{stroke}"/>')


def polygon(points: list[tuple[float, float]], fill: str, stroke: str = "none") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polygon fill="{fill}" stroke="{stroke}" points="{path}"/>'


def lines(x: float, y: float, words: str, anchor: str = "middle", color: str = "black") -> Shapes:
    """Text whose lines are parted by a bar, centered on y."""
    rows = words.split("|")
    for index, row in enumerate(rows):
        yield text(x, y + 4 + 16 * (index - (len(rows) - 1) / 2), row, anchor, color)


def box(x: float, y: float, width: float, height: float, words: str, fill: str) -> Shapes:
    yield rectangle(x, y, width, height, fill, GRAY)
    yield from lines(x + width / 2, y + height / 2, words)


def arrow(*points: tuple[float, float], color: str = "black") -> Shapes:
    (x0, y0), (x, y) = points[-2:]
    tip = complex(x, y)
    back = (complex(x0, y0) - tip) / abs(complex(x0, y0) - tip)
    head = [tip, tip + back * (9 + 4j), tip + back * (9 - 4j)]
    yield line([*points[:-1], (x + 5 * back.real, y + 5 * back.imag)], color)
    yield polygon([(corner.real, corner.imag) for corner in head], color)


def boards() -> Shapes:
    for top, title, boxes, links in (
            (30, "Stream board",
             ["compositor", "dlp makes|bit planes", "loader|(your logic)", "DMD"],
             ["pixels", "DMA", "planes"]),
            (215, "Controller board",
             ["compositor", "SoC's display|driver", "DLPC23x makes|bit planes", "DMD"],
             ["pixels", "video", "planes"])):
        yield text(10, top - 10, title, "start")
        for index, words in enumerate(boxes):
            yield from box(10 + 192 * index, top, 124, 46, words,
                           OURS if words.startswith("dlp") else THEIRS)
        for index, words in enumerate(links):
            yield from arrow((134 + 192 * index, top + 23), (202 + 192 * index, top + 23))
            yield text(166 + 192 * index, top + 15, words, "middle")
    yield from box(394, 120, 316, 46, "dlp-panel, dlp-regulator, dlp-hwmon", OURS)
    yield from box(202, 305, 316, 46, "dlpc23x, dlp-panel, dlp-hwmon", OURS)
    yield from box(586, 305, 124, 46, "TI's power chip", THEIRS)
    for x, top, words in ((456, 76, "park, heartbeat"), (648, 76, "rails, reset"),
                          (456, 261, "commands, on SPI or I2C"), (648, 261, "rails")):
        yield from arrow((x, top + 44), (x, top))
        yield text(x - 8, top + 28, words, "end")


def diamonds() -> Shapes:
    pixel, columns, rows, left, top = 72, 4, 6, 80, 56

    def corners(column: int, row: int) -> list[tuple[float, float]]:
        x, y = left + pixel * (column + 0.25 + row % 2 / 2), top + pixel * (row + 0.5) / 2
        return [(x - pixel / 2, y), (x, y - pixel / 2), (x + pixel / 2, y), (x, y + pixel / 2)]

    yield polygon(corners(2, 2), MARKED)
    for row in range(rows // 2):
        for column in range(columns):
            yield rectangle(left + pixel * column, top + pixel * row, pixel, pixel, "none", BLUE)
    for row in range(rows):
        yield text(left - 26, top + pixel * (row + 0.5) / 2 + 4, f"row {row}", "end")
        for column in range(columns):
            yield polygon(corners(column, row), "none", "black")
    for column in range(columns):
        yield text(corners(column, 0)[1][0], top - 26, f"column {column}", "middle")
    yield from lines(410, 80, "Blue squares are pixels of a 960x480 image.", "start", BLUE)
    yield from lines(410, 130, "Black diamonds are mirrors. There are two|"
                     "rows of them for each row of pixels, and odd|"
                     "rows are shifted by half a column.", "start")
    yield from lines(410, 205, "The shaded mirror shows the average of what|"
                     "it covers: 6/8 of one pixel, 1/8 of the pixel|"
                     "to the left, and 1/8 of the pixel above.", "start")


def slots(sequence: list[Slot]) -> Shapes:
    left, width = 70, 630
    starts = [0, *accumulate(slot.hold_ns for slot in sequence)]
    end = max(index for index, slot in enumerate(sequence) if slot.source == 0) + 1
    first = max(index for index, slot in enumerate(sequence[:end]) if slot.source) + 1
    whole, zoom = width / starts[-1], width / (starts[end] - starts[first])

    yield text(left, 20, f"One frame: {len(sequence)} slots in {starts[-1] / 1e6:.1f} ms. "
               "Red, green and blue each get four turns.", "start")
    yield polygon([(left + whole * starts[first], 66), (left + whole * starts[end], 66),
                   (left + width, 120), (left, 120)], THEIRS)
    for slot, start in zip(sequence, starts):
        yield rectangle(left + whole * start, 30, whole * slot.hold_ns, 36,
                        (RED, GREEN, BLUE)[slot.source], "white")
    yield text(left + 400, 108, f"The last red turn: {end - first} slots in "
               f"{(starts[end] - starts[first]) / 1e6:.1f} ms", "middle")
    for y, words in ((138, "plane"), (178, "light"), (218, "level 130")):
        yield from lines(left - 8, y, words, "end")
    for slot, start in zip(sequence[first:end], starts[first:]):
        x, on = left + zoom * (start - starts[first]), 130 >> slot.plane & 1
        yield from box(x, 120, zoom * slot.hold_ns, 36, str(slot.plane), "white")
        yield rectangle(x, 166, zoom * slot.lit_ns, 24, RED, "white")
        yield from box(x, 200, zoom * slot.hold_ns, 36, "on" if on else "off",
                       MARKED if on else "white")
    yield text(left, 258, "A mirror at level 130 = 128 + 2 is on in the slots of planes 7 and 1.",
               "start")


def rails() -> Shapes:
    def at(x: float, volts: float) -> tuple[float, float]:
        return x, 190 - 8 * volts

    yield rectangle(285, 40, 135, 250, THEIRS)
    yield from lines(352, 22, "The mirrors may be landed.")
    yield line([at(30, 0), at(700, 0)], "#bbb")
    for name, volts, color, (rise, up, fall, down) in (
            ("VDD", 1.8, GRAY, (50, 80, 640, 670)), ("VOFFSET", 8.5, GREEN, (110, 145, 545, 610)),
            ("VBIAS", 16, RED, (175, 210, 440, 530)), ("VRESET", -10, BLUE, (235, 270, 440, 505))):
        yield line([at(rise, 0), at(up, volts), at(fall, volts), at(down, 0)], color)
        yield text(352, at(0, volts)[1] - 6, f"{name} {volts} V", "middle", color)
    yield from arrow(at(240, 12), at(240, 16))
    yield from arrow(at(240, 12), at(240, 8.5))
    yield from lines(20, 62, "This gap must never|be more than 8.75 V.", "start")
    yield line([(160, 70), at(236, 12.2)], "#bbb")
    yield from lines(520, 74, "VOFFSET stays on until|VBIAS has decayed.", "start")
    yield from arrow((600, 280), (700, 280))
    yield text(650, 272, "time", "middle")


def states() -> Shapes:
    for index, words in enumerate(("Off|rails down", "Parked|rails up,|mirrors flat",
                                   "Landed|mirrors tilted,|light off", "Showing|light on")):
        yield from box(10 + 196 * index, 70, 112, 64, words, OURS)
    for index, (up, down) in enumerate((("display|turned on", "display|turned off"),
                                        ("fresh frame,|array cool", "park"),
                                        ("light on", "light off"))):
        x = 122 + 196 * index
        yield from arrow((x, 92), (x + 84, 92))
        yield from lines(x + 42, 80 - 8 * up.count("|"), up)
        yield from arrow((x + 84, 112), (x, 112))
        yield from lines(x + 42, 124 + 8 * down.count("|"), down)
    yield from arrow((654, 70), (654, 32), (262, 32), (262, 70), color=ORANGE)
    yield text(458, 22, "too hot, too cold, no sensor or no fresh frame", "middle")
    yield from arrow((654, 134), (654, 178), (66, 178), (66, 134), color=RED)
    yield text(360, 198, "the power or a rail fails", "middle")


def main() -> None:
    with tempfile.TemporaryDirectory() as directory:
        library = libformat.load(Path(directory))
    sequence = libformat.slots(library, Timing(LOAD_NS, 4, len(SHARES), SHARES), PERIOD_NS)
    for name, height, shapes in (("boards", 362, boards()), ("diamonds", 300, diamonds()),
                                 ("slots", 272, slots(sequence)), ("rails", 300, rails()),
                                 ("states", 210, states())):
        Path(sys.argv[1], f"intro-{name}.svg").write_text("\n".join([
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
            'font-family="sans-serif" font-size="12">',
            "<!-- SPDX-License-Identifier: GPL-2.0-only -->",
            rectangle(0, 0, WIDTH, height, "white"), *shapes, "</svg>\n"]))


if __name__ == "__main__":
    main()
