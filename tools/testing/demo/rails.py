# SPDX-License-Identifier: GPL-2.0-only
"""usage: rails.py BOARD-DIR OUT.png

Prints and plots the first power-up and the last power-down of the simulated board's record.
"""

import math
import sys
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageDraw, ImageFont

RAILS = {"vdd": "#1b9e77", "voffset": "#1f6fc4", "vbias": "#d95f02", "vreset": "#7b52ab"}
GAP_COLOR = "#555555"
STEPS = {
    "resetz-high": "out of reset", "showing": "unparked", "light-on": "light on",
    "light-off": "light off", "parked": "parked", "resetz-low": "in reset",
} | {
    f"{rail}-{event}": f"{rail.upper()} {text}"
    for rail in RAILS
    for event, text in (("on", "on"), ("good", "in range"), ("off", "off"),
                        ("discharged", "within 4 V"))
}

WIDTH, HEIGHT, TOP, BOTTOM = 1200, 560, 40, 505
LOWEST_V, HIGHEST_V = -12, 19
# PIL does not smooth lines, so the plot is drawn larger and reduced.
ZOOM = 2


class Event(NamedTuple):
    ms: float
    name: str
    volts: dict[str, float]


def read_record(path: Path) -> list[Event]:
    return [Event(int(ns) / 1e6, name, {rail: int(uv) / 1e6 for rail, uv in zip(RAILS, levels)})
            for ns, name, *levels in map(str.split, path.read_text().splitlines())]


def from_zero(events: list[Event]) -> list[Event]:
    return [event._replace(ms=event.ms - events[0].ms) for event in events]


def sequences(events: list[Event]) -> dict[str, list[Event]]:
    names = [event.name for event in events]
    last_dark = len(names) - 1 - names[::-1].index("light-off")
    return {"Power-up": from_zero(events[names.index("vdd-on"):names.index("light-on") + 1]),
            "Power-down": from_zero(events[last_dark:])}


def ramps(events: list[Event]) -> list[Event]:
    """Leaves out the time for which the DMD is out of reset, when the rails stand still."""
    edge = next(i for i, event in enumerate(events) if event.name.startswith("resetz"))
    return from_zero(events[:edge + 1] if events[edge].name == "resetz-high" else events[edge:])


def print_steps(title: str, events: list[Event]) -> None:
    print(f"{title:<30}" + "".join(f"{rail.upper():>9}" for rail in RAILS))
    for event in events:
        if event.name in STEPS:
            print(f"{event.ms:7.2f} ms  {STEPS[event.name]:<18}" +
                  "".join(f"{volts:7.2f} V" for volts in event.volts.values()))


class Plot:
    def __init__(self, limits: dict[str, float]) -> None:
        self.limits = limits
        self.image = Image.new("RGB", (WIDTH * ZOOM, HEIGHT * ZOOM), "white")
        self.draw = ImageDraw.Draw(self.image, "RGBA")
        self.font = ImageFont.truetype("DejaVuSans.ttf", 13 * ZOOM)

    @staticmethod
    def y(volts: float) -> float:
        return BOTTOM - (volts - LOWEST_V) / (HIGHEST_V - LOWEST_V) * (BOTTOM - TOP)

    def line(self, points: list[tuple[float, float]], color: str, width: int = 1) -> None:
        self.draw.line([(x * ZOOM, y * ZOOM) for x, y in points], color, width * ZOOM)

    def text(self, x: float, y: float, text: str, color: str = "black", align: float = 0) -> None:
        """Centres the text on y. `align` is the share of it that lies left of x."""
        left = x * ZOOM - align * self.draw.textlength(text, self.font)
        self.draw.text((left, (y - 8) * ZOOM), text, color, self.font)

    def limit_marks(self, left: float, right: float) -> None:
        for volts in range(-10, HIGHEST_V, 5):
            self.line([(left, self.y(volts)), (right, self.y(volts))], "#e4e4e4")
            self.text(left - 6, self.y(volts), f"{volts} V", align=1)
        for rail, color in RAILS.items():
            top, bottom = (self.y(self.limits[f"{rail}_{end}_uv"]) for end in ("max", "min"))
            self.draw.rectangle((left * ZOOM, top * ZOOM, right * ZOOM, bottom * ZOOM),
                                color + "30")

    def panel(self, left: float, right: float, title: str, events: list[Event]) -> None:
        span_ms = events[-1].ms
        xs = [left + event.ms / span_ms * (right - left) for event in events]
        self.text((left + right) / 2, TOP - 20, title, align=0.5)
        self.limit_marks(left, right)
        self.line([(left, TOP), (left, BOTTOM), (right, BOTTOM)], "black")
        for ms in range(0, math.ceil(span_ms), 5 * math.ceil(span_ms / 40)):
            self.text(left + ms / span_ms * (right - left), BOTTOM + 12, f"{ms} ms", align=0.5)

        self.line([(x, self.y(event.volts["voffset"] + self.limits["voffset_gap_uv"]))
                   for x, event in zip(xs, events)], GAP_COLOR)
        for rail, color in RAILS.items():
            self.line([(x, self.y(event.volts[rail])) for x, event in zip(xs, events)], color, 2)

    def legend(self) -> None:
        entries = [(rail.upper(), color) for rail, color in RAILS.items()]
        entries += [("The most that VBIAS may be: VOFFSET plus the largest gap", GAP_COLOR),
                    ("Shaded: each rail's range", "black")]
        x = 60.0
        for text, color in entries:
            self.text(x, HEIGHT - 16, text, color)
            x += self.draw.textlength(text, self.font) / ZOOM + 36


def main(board: Path, out: Path) -> None:
    plot = Plot({name: int(uv) / 1e6
                 for name, uv in map(str.split, (board / "limits").read_text().splitlines())})
    for left, (title, events) in zip((60, 650), sequences(read_record(board / "record")).items()):
        print_steps(title, events)
        plot.panel(left, left + 525, title, ramps(events))
    plot.legend()
    plot.image.reduce(ZOOM).save(out)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
