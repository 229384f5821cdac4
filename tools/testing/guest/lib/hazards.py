# SPDX-License-Identifier: GPL-2.0-only
"""The faults that a board can have, and the rules that no software could keep under each."""

import re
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

        Documentation/gpu/dlp/safety.rst lists the same faults.
        """
        rules = set()
        if not self.rail or self.name == "stuck-high":
            return rules
        if between(step, "resetz-high", "light-off"):
            rules.add("landed-without-rails")
        if self.name == "high":
            rules.add("overvoltage")
            rules |= {f"{rail}-gap" for rail in ("voffset", "vreset")
                      if self.rail in (rail, "vbias")}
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


class Nuisance(NamedTuple):
    """A part that is slow or fails for a while. {n} in its command is a number up to most."""

    command: str
    most: int = 1

    def __str__(self):
        return self.command

    def suits(self, setup):
        if "adc" in self.command:
            return setup.has_adc
        return setup.has("pca9554") or not re.search("nak|bus|expander", self.command)


DEAD_EXPANDER = Nuisance("fault expander-nak 1")
NUISANCES = [
    Nuisance("nak {n}", 12),
    Nuisance("times expander-nak {n}", 5),
    Nuisance("times expander-lost {n}", 5),
    DEAD_EXPANDER,
    Nuisance("fault slow-bus 1"),
    Nuisance("times adc-error {n}", 3),
    Nuisance("times adc-stale {n}", 3),
    Nuisance("fault adc-hang 1"),
    Nuisance("times light-error {n}", 2),
    Nuisance("fault light-hang 1"),
    Nuisance("starve {n}", 200),
]


def conflict(one, other):
    """Whether two faults together are out of any software's reach.

    One may take the rails from under mirrors that the other keeps landed, or a
    stale ADC may vouch for a rail that has failed.
    """
    def grave(fault):
        return isinstance(fault, Hazard) and (fault.rail or fault.kind in ("park", "power_fail"))

    def hides(adc, fault):
        return "adc-stale" in str(adc) and isinstance(fault, Hazard) and fault.rail

    return bool(grave(one) and grave(other) or hides(one, other) or hides(other, one))


def keeps_rails_up(fault):
    """A driver that is unbound under such a fault leaves its supplies on until the next boot."""
    return any(name in str(fault) for name in ("stuck-high", "park-", "adc-error", "adc-hang",
                                               "expander-nak"))


def cannot_go_dark(setup, faults):
    """With no kill line, the backlight and the park line are the only two ways to darkness."""
    return setup.has("pwm-backlight") and DEAD_EXPANDER in faults and any(
        "light-" in str(fault) for fault in faults)


def excused_together(faults):
    """In an emergency the rails fall, even if a dead expander keeps the park line up."""
    emergency = any(isinstance(fault, Hazard) and (fault.rail or fault.kind == "power_fail")
                    and fault.name != "stuck-high" for fault in faults)
    if emergency and DEAD_EXPANDER in faults:
        return {"off-before-park", "landed-without-rails"}
    return set()


# The rules that a step breaks if a rail has failed since the drivers last saw it.
STEP_RULES = {"unpark-without-rails", "vbias-first", "rail-before-logic", "voffset-delay"}
LOGIC_RULES = {"rail-without-logic", "input-without-logic"}


def line_ns(setup, record):
    """How long it can take to move a line.

    A line of the expander moves within two transfers, and may wait for two of another line's.
    """
    return 4 * transfer_ns(record) if setup.has("pca9554") else 0


def transfer_ns(record):
    return 5e6 if any(event.name == "fault-slow-bus" for event in record) else 0.15e6


def unseen_ns(setup, record, rail):
    """For how long a change in this rail can go unseen. A power-good line shows it at once.

    A reading of the ADS1115 takes 17.2 ms and three transfers, and may be 7.8 ms old.
    """
    if not setup.has("ti,ads1115") or setup.has(f"{rail}-good-gpios"):
        return 0
    return len(RAILS) * (17.2e6 + 3 * transfer_ns(record)) + 7.8e6


def unexcused(board, setup, excused):
    """The violations that are not of an excused rule, and that the drivers could have seen coming.

    excused holds rules' names. The drivers cannot see a rail fail, or an emergency end, while a
    step is on its way.
    """
    lines = board.violations()
    record = board.record() if lines else []

    def before(ns, *names):
        return [event for event in record if event.name in names and event.ns <= ns]

    def last(ns, *names):
        return next((event.name for event in reversed(before(ns, *names))), None)

    def just_after(ns, name, rail=None):
        window_ns = line_ns(setup, record) + (unseen_ns(setup, record, rail) if rail else 0)
        return any(ns - event.ns < window_ns for event in before(ns, name))

    def faulty_rails(ns):
        return [rail for rail in RAILS
                if before(ns, f"{rail}-stuck-low", f"{rail}-collapse", f"{rail}-level")]

    def light_is_stuck(ns):
        return before(ns, "fault-light-hang") or last(ns, "hit-light-error",
                                                      "light-off") == "hit-light-error"

    def forced(line):
        rule, ns = line.partition(":")[0], int(line.split()[2])
        if rule in LOGIC_RULES and last(ns, "vdd-on", "vdd-off") == "vdd-off":
            return False
        if rule in excused:
            return True
        # That board has no kill line, and its driver does not report an update that fails.
        if (rule == "park-lit" or line.endswith("the light is on or the mirrors are landed")) and (
                setup.has("pwm-backlight") and light_is_stuck(ns)):
            return True
        if rule == "park-lit" and setup.has("pwm-backlight"):
            return just_after(ns, "power-fail-low") or any(
                just_after(ns, f"{rail}-good", rail) for rail in faulty_rails(ns))
        return rule in STEP_RULES and any(just_after(ns, f"{rail}-bad", rail)
                                          for rail in faulty_rails(ns))

    return [line for line in lines if not forced(line)]
