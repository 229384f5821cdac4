# SPDX-License-Identifier: GPL-2.0-only
"""The faults that a board can have, and the rules that no software could keep under each."""

from typing import NamedTuple

UP = ["vdd-on", "voffset-on", "vbias-on", "vreset-on", "resetz-high", "showing", "running"]
DOWN = ["light-off", "parked", "resetz-low", "vbias-off", "voffset-off", "vdd-off"]
STEPS = UP + DOWN
RAILS = ("vdd", "voffset", "vbias", "vreset")
# Volts: too low and too high for any part.
LEVELS = {"vdd": (1.5, 2.1), "voffset": (7.9, 10.9), "vbias": (15, 19), "vreset": (9, 15)}


def between(step, first, last):
    return STEPS.index(first) <= STEPS.index(step) <= STEPS.index(last)


class Hazard(NamedTuple):
    """kind is the name that the driver gives it."""

    name: str
    kind: str
    rail: str = ""

    def __str__(self):
        return f"{self.rail}-{self.name}".lstrip("-")

    def inject(self, board, step="running"):
        at = None if step == "running" else step
        if not self.rail:
            board.fault(self.name, at=at)
        elif self.name in ("low", "high"):
            board.rail(self.rail, int(LEVELS[self.rail][self.name == "high"] * 1e6), at)
        else:
            board.rail(self.rail, self.name, at)

    def excused(self, step):
        """The rules that the fault itself breaks, if it comes at this step.

        Documentation/gpu/dlp/power.rst lists the same faults.
        """
        rules = set()
        if not self.rail or self.name == "stuck-high":
            return rules
        if between(step, "resetz-high", "light-off"):
            rules.add("landed-without-rails")
        if self.name == "high":
            rules |= {"overvoltage", "voffset-gap", "vreset-gap"}
        elif self.rail == "voffset" and between(step, "vbias-on", "vbias-off"):
            rules.add("voffset-gap")
        elif self.rail == "vdd" and between(step, "voffset-on", "voffset-off"):
            rules |= {"rail-without-logic", "input-without-logic"}
        return rules


HAZARDS = [
    *(Hazard(name, "rail", rail) for rail in RAILS
      for name in ("stuck-low", "collapse", "low", "high")),
    *(Hazard("stuck-high", "rail", rail) for rail in RAILS[1:]),
    Hazard("adc-error", "rail"),
    Hazard("power-fail", "power_fail"),
    *(Hazard(name, "park") for name in ("park-silent", "park-stuck")),
    *(Hazard(name, "link") for name in ("dma-stall", "dma-error", "dma-refuse")),
    *(Hazard(name, "sensor") for name in ("sensor-open", "sensor-error", "sensor-hang")),
]


def visible(hazard, setup):
    """On a board with power-good lines and no ADC, nothing watches VDD."""
    return setup.has_adc or not (hazard.rail == "vdd" or hazard.name == "adc-error")
