# SPDX-License-Identifier: GPL-2.0-only
"""Seeded mixes of modesets, flips, faults, heat, suspend and unbinding.

DLP_RANDOM_RUNS=N adds N runs, in place of make check-all's 1,000, and
DLP_RANDOM_SEED gives the first one's seed.
"""

import errno
import os
import random
import time
from collections import Counter
from pathlib import Path

import pytest

from board import suspend
from dmd import DRIVERS, bind, unbind
from hazards import DOWN, HAZARDS, UP, visible
from kms import ALLOW_MODESET, LINEAR, NONBLOCK, VIDEO, Kms
from setups import EXAMPLES, RAMPS, on

QUICK = 50
STEPS = 12
WATCHED = [setup for setup in EXAMPLES if setup.sees_rails]
WATCHED += [setup for setup in RAMPS if setup.dmd not in {example.dmd for example in WATCHED}]
FIRST = int(os.environ.get("DLP_RANDOM_SEED", QUICK))
MORE = int(os.environ.get("DLP_RANDOM_RUNS", 1000))


class Run:
    def __init__(self, seed, setup, board, dmd):
        self.random, self.board, self.dmd = random.Random(seed), board, dmd
        self.hazards = [hazard for hazard in HAZARDS if visible(hazard, setup)]
        self.has_adc = setup.has_adc
        self.present, self.excused = [], set()
        self.kms, self.fb = Kms(dmd.card), None

    def modeset(self):
        mode = self.random.choice(self.kms.modes)
        self.fb = self.kms.grey(self.random.randrange(256), (mode.width, mode.height),
                                picture_mode=self.random.choice([VIDEO, LINEAR]))

    def dpms(self):
        if self.fb:
            self.unless(errno.EBUSY, self.kms.commit, ALLOW_MODESET | NONBLOCK,
                        ACTIVE=self.random.randrange(2))

    def flip(self):
        if self.fb and self.kms.get("ACTIVE"):
            x, y = self.random.randrange(800), self.random.randrange(400)
            self.unless(errno.EBUSY, self.kms.flip, self.fb, (x, y, x + 90, y + 50),
                        flags=NONBLOCK)

    def fault(self):
        hazard = self.random.choice(self.hazards)
        # A second fault is survived, unless it hides the first or takes the rails away under it.
        if hazard.kind in ("rail", "park", "power_fail") and any(
                other.kind in ("rail", "park", "power_fail") for other in self.present):
            return
        step = self.random.choice(UP + DOWN + 6 * ["running"])
        # A power-good line cannot see a rail that stops halfway down.
        if hazard.name == "stuck-high" and not self.has_adc:
            step = UP[0]
        if len(self.present) < 4:
            hazard.inject(self.board, step)
            self.present.append(hazard)
            self.excused |= hazard.excused("running")

    def mend(self):
        self.board.mend()
        self.present.clear()
        time.sleep(1.5)
        assert self.board.broken_rules() <= self.excused, self.board.violations()
        self.board.clear()
        self.excused.clear()

    def heat(self):
        self.board.set_sensor(self.random.choice([-50, 5, 25, 25, 25, 63, 99, 120]) * 1000)

    def suspend(self):
        # Rails that cannot be lowered refuse it. The alarm must outlast a sensor that hangs.
        self.unless(errno.EBUSY if self.present else 0, suspend, 30)

    def rebind(self):
        driver = self.random.choice(DRIVERS)
        # What a driver cannot lower or park, it leaves on for good. Nor can it probe a dead sensor.
        if driver not in ("dlp", "dlp-stream") and self.present:
            self.mend()
        unbind(self.dmd.devices[driver])
        assert not self.board.lit()
        bind(self.dmd.devices[driver], driver)
        self.board.wait(lambda: tuple(self.dmd.bound()) == DRIVERS)
        old, self.kms, self.fb = self.kms, Kms(self.dmd.card), None
        old.close()

    @staticmethod
    def unless(code, function, *arguments, **values):
        try:
            function(*arguments, **values)
        except OSError as error:
            if error.errno != code:
                raise

    def play(self):
        self.modeset()
        actions = [self.modeset, self.dpms, self.flip, self.fault, self.mend, self.heat,
                   self.suspend, self.rebind]
        for action in self.random.choices(actions, [2, 4, 6, 6, 2, 3, 1, 1], k=STEPS):
            print(action.__name__, *self.present)
            action()
            time.sleep(self.random.choice([0, 0, 0.001, 0.01, 0.2]))

        self.board.set_sensor(25000)
        self.mend()
        self.kms.power(False)
        self.kms.grey(255)
        assert self.board.lit() and self.board.mirrors().all()


def allocations():
    """The drivers' mappings, and the handles and holds on regulators."""
    mappings = Path("/proc/vmallocinfo").read_text().splitlines()
    regulators = Path("/sys/kernel/debug/regulator/regulator_summary").read_text().splitlines()
    return (Counter(line.split()[2] for line in mappings if "[dlp" in line or "shmem" in line),
            sorted(line.split()[:3] for line in regulators))


def play(seed, setup, board, dmd):
    before = allocations()
    run = Run(seed, setup, board, dmd)
    try:
        with board.expecting_violations():
            run.play()
    finally:
        run.kms.close()
    time.sleep(1.5)
    assert allocations() == before


def seeds(first, count):
    return pytest.mark.parametrize("setup, seed", [
        pytest.param(WATCHED[seed % len(WATCHED)], seed, id=f"seed-{seed}")
        for seed in range(first, first + count)])


@seeds(0, QUICK)
def test_random_run(setup, seed, board, dmd):
    play(seed, setup, board, dmd)


@pytest.mark.slow
@seeds(FIRST, MORE)
def test_more_random_runs(setup, seed, board, dmd):
    play(seed, setup, board, dmd)


@on(*WATCHED)
def test_no_memory_has_leaked(setup):
    kmemleak = Path("/sys/kernel/debug/kmemleak")
    # An object is reported once it is five seconds old, and unchanged between two scans.
    time.sleep(6)
    kmemleak.write_text("scan")
    kmemleak.write_text("scan")
    assert "dlp" not in kmemleak.read_text(), kmemleak.read_text()
