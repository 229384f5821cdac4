# SPDX-License-Identifier: GPL-2.0-only
"""Seeded mixes of modesets, flips, faults, slow parts, heat, suspend and unbinding.

DLP_RANDOM_RUNS=N adds N runs, in place of make check-all's 1,000, and
DLP_RANDOM_SEED gives the first one's seed.
"""

import errno
import functools
import os
import random
import time
from collections import Counter
from pathlib import Path

import pytest

from board import Board, suspend
from dmd import DRIVERS, Dmd, KernelLog, bind, unbind
from hazards import (DOWN, HAZARDS, NUISANCES, UP, cannot_go_dark, conflict, excused_together,
                     keeps_rails_up, unexcused, visible)
from kms import ALLOW_MODESET, LINEAR, NONBLOCK, VIDEO, Framebuffer, Kms
from setups import EXAMPLES, EXPANDER, HEARTBEAT, RAMPS, SLOW_PARTS, SLOW_PARTS_GOOD, on

QUICK = 50
STEPS = 12
WATCHED = [setup for setup in EXAMPLES if setup.sees_rails]
WATCHED += [setup for setup in RAMPS if setup.dmd not in {example.dmd for example in WATCHED}]
BOARDS = WATCHED + 4 * [EXPANDER, SLOW_PARTS, SLOW_PARTS_GOOD] + 3 * [HEARTBEAT]
FIRST = int(os.environ.get("DLP_RANDOM_SEED", QUICK))
MORE = int(os.environ.get("DLP_RANDOM_RUNS", 1000))


class Client(Kms):
    """It lasts from run to run, and draws nothing: in UML, page faults are the dearest part."""

    def __init__(self, path):
        super().__init__(path)
        self.blank = functools.cache(lambda size: Framebuffer(self, *size, "R8  "))


class Rig:
    """What the runs on one board share."""

    def __init__(self):
        self.board, self.dmd = Board(), Dmd()
        self.kms = Client(self.dmd.card)

    def reopen(self):
        old, self.kms = self.kms, Client(self.dmd.card)
        old.close()


class Run:
    def __init__(self, seed, setup, rig):
        self.random, self.rig, self.board, self.dmd = random.Random(seed), rig, rig.board, rig.dmd
        self.hazards = [hazard for hazard in HAZARDS if visible(hazard, setup)]
        self.nuisances = [nuisance for nuisance in NUISANCES if nuisance.suits(setup)]
        self.setup, self.settle = setup, 1.5 if setup.has("slow-rails") else 0.3
        self.present, self.excused = [], set()
        self.fb, self.active, self.expander_asleep = None, False, False

    @property
    def kms(self):
        return self.rig.kms

    def modeset(self):
        """Mostly to the mode that is cheapest to format, since no run looks at the picture."""
        size, picture = (self.board.columns, self.board.rows), LINEAR
        if not self.random.randrange(8):
            mode, picture = self.random.choice(self.kms.modes), VIDEO
            size = mode.width, mode.height
        self.fb, self.active = self.kms.show(self.kms.blank(size), picture_mode=picture), True

    def dpms(self):
        active = self.random.randrange(2)
        if self.fb and self.unless(errno.EBUSY, self.kms.commit, ALLOW_MODESET | NONBLOCK,
                                   ACTIVE=active):
            self.active = active

    def flip(self):
        x, y = self.random.randrange(800), self.random.randrange(400)
        if self.fb and self.active:
            self.unless(errno.EBUSY, self.kms.flip, self.fb, (x, y, x + 16, y + 8), flags=NONBLOCK)

    def step(self):
        return self.random.choice(UP + DOWN + 6 * ["running"])

    def fault(self):
        hazard = self.random.choice(self.hazards)
        if len(self.present) == 4 or any(conflict(hazard, other) for other in self.present):
            return
        step = self.step()
        # A power-good line cannot see a rail that stops halfway down.
        if hazard.name == "stuck-high" and not self.setup.has_adc:
            step = UP[0]
        hazard.inject(self.board, step)
        self.present.append(hazard)
        self.excused |= hazard.excused("running")

    def annoy(self):
        nuisance = self.random.choice(self.nuisances)
        if len(self.present) == 4 or any(conflict(nuisance, other) for other in self.present):
            return
        step = self.step()
        self.board.control(nuisance.command.format(n=self.random.randint(1, nuisance.most)),
                           None if step == "running" else step)
        self.present.append(nuisance)

    def mend(self):
        self.board.mend()
        self.excused |= excused_together(self.present)
        self.present.clear()
        time.sleep(self.settle)
        violations = unexcused(self.board, self.setup, self.excused)
        assert not violations, "\n".join(violations)
        self.board.clear()
        self.excused.clear()

    def heat(self):
        self.board.set_sensor(self.random.choice([-50, 5, 25, 25, 25, 63, 99, 120]) * 1000)

    def suspend(self):
        if self.setup.has("pca9554") and len(self.present) < 4 and self.random.randrange(2):
            self.board.nak(self.random.randint(1, 4), at="suspend")
            self.present.append("nak at resume")
        self.sleep()

    def sleep(self):
        # Rails that cannot be lowered refuse it. The alarm must outlast a light or a sensor
        # that hangs, which takes ten seconds for each call.
        with KernelLog() as log:
            if self.unless(errno.EBUSY if self.present else 0, suspend, 300):
                self.expander_asleep = "Failed to restore register map" in log.text()

    def wake_expander(self):
        """After a failed resume, gpio-pca953x drives no pin until the next one."""
        if self.expander_asleep:
            assert self.board.state() == "off"
            assert "dlp-panel" not in self.dmd.bound() or self.dmd.state() != "showing"
            self.sleep()
            assert not self.expander_asleep

    def rebind(self):
        driver = self.random.choice(DRIVERS)
        needs_parts = driver not in ("dlp", "dlp-stream")
        if needs_parts and any(map(keeps_rails_up, self.present)):
            self.mend()
        unbind(self.dmd.devices[driver])
        assert not self.board.lit() or cannot_go_dark(self.setup, self.present)
        # A probe fails if its lines or its sensor do not work.
        if needs_parts:
            self.mend()
            self.wake_expander()
        bind(self.dmd.devices[driver], driver)
        self.board.wait(lambda: tuple(self.dmd.bound()) == DRIVERS)
        self.rig.reopen()
        self.fb = None

    @staticmethod
    def unless(code, function, *arguments, **values):
        try:
            function(*arguments, **values)
        except OSError as error:
            if error.errno != code:
                raise
            return False
        return True

    def play(self):
        self.modeset()
        actions = [self.modeset, self.dpms, self.flip, self.fault, self.annoy, self.mend,
                   self.heat, self.suspend, self.rebind]
        for action in self.random.choices(actions, [2, 4, 4, 6, 6, 2, 3, 1, 0.5], k=STEPS):
            print(action.__name__, *self.present)
            action()
            time.sleep(self.random.choice([0, 0, 0.001, 0.01, 0.2]))

        self.board.set_sensor(25000)
        self.mend()
        self.wake_expander()
        self.kms.power(False)
        self.modeset()
        self.board.wait_lit()
        self.kms.power(False)
        self.board.wait_cold()
        assert not self.board.violations()


def allocations():
    """The drivers' mappings, and the handles and holds on regulators."""
    mappings = Path("/proc/vmallocinfo").read_text().splitlines()
    regulators = Path("/sys/kernel/debug/regulator/regulator_summary").read_text().splitlines()
    return (Counter(line.split()[2] for line in mappings if "[dlp" in line or "shmem" in line),
            sorted(line.split()[:3] for line in regulators))


@pytest.fixture(scope="module")
def rig():
    """Once the client has gone, the runs must have left nothing allocated or held."""
    before, shared = allocations(), Rig()
    yield shared
    shared.kms.close()
    time.sleep(1.5)
    assert allocations() == before


def play(seed, setup, rig):
    rig.board.clear()
    with rig.board.expecting_violations():
        try:
            Run(seed, setup, rig).play()
        except Exception:
            print(*(f"{event.ns} {event.name}" for event in rig.board.record()[-80:]), sep="\n")
            rig.board.mend()
            rig.board.set_sensor(25000)
            rig.kms.power(False)
            time.sleep(1.5)
            suspend()
            raise
        finally:
            rig.board.clear()


def seeds(first, count):
    return pytest.mark.parametrize("setup, seed", [
        pytest.param(BOARDS[seed % len(BOARDS)], seed, id=f"seed-{seed}")
        for seed in range(first, first + count)])


@seeds(0, QUICK)
def test_random_run(setup, seed, rig):
    play(seed, setup, rig)


@pytest.mark.slow
@seeds(FIRST, MORE)
def test_more_random_runs(setup, seed, rig):
    play(seed, setup, rig)


@on(*WATCHED)
def test_no_memory_has_leaked(setup):
    kmemleak = Path("/sys/kernel/debug/kmemleak")
    # An object is reported once it is five seconds old, and unchanged between two scans.
    time.sleep(6)
    kmemleak.write_text("scan")
    kmemleak.write_text("scan")
    assert "dlp" not in kmemleak.read_text(), kmemleak.read_text()
