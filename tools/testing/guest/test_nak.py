# SPDX-License-Identifier: GPL-2.0-only
"""Lines on an I2C expander, whose every transfer may get a NAK."""

import itertools
import time

import pytest

from hazards import STEPS
from setups import EXPANDER, MORE_EXPANDERS, SLOW_PARTS

boards = pytest.mark.parametrize("setup", [
    pytest.param(setup, id=setup.name, marks=[pytest.mark.slow] * (setup in MORE_EXPANDERS))
    for setup in (EXPANDER, SLOW_PARTS, *MORE_EXPANDERS)])


def each_transfer(board, at_least):
    """Counts up, with a NAK due at that transfer, until a pass has had no such transfer."""
    for nth in itertools.count(1):
        board.clear()
        yield nth
        assert not board.violations(), nth
        if not board.record("nak"):
            break
    assert nth > at_least


@pytest.fixture
def ready(kms, board):
    kms.grey()
    kms.power(False)
    board.wait_cold()


@boards
def test_a_nak_at_every_transfer_of_a_cycle(setup, ready, kms, board):
    # Three enable lines, reset and park each go up and down.
    for nth in each_transfer(board, at_least=10):
        board.nak(nth)
        kms.power(True)
        board.wait_lit()
        kms.power(False)
        board.wait_cold()
        assert board.state() == "off"


@boards
def test_a_nak_at_every_transfer_of_a_power_failure(setup, ready, kms, board):
    for nth in each_transfer(board, at_least=5):
        kms.power(True)
        board.wait_lit()
        board.nak(nth)
        board.fault("power-fail")
        board.wait_cold()
        failed, parked = board.record("fault-power-fail", "parked")
        assert parked.ns - failed.ns <= 5e6, nth
        kms.power(False)
        board.mend()


@boards
def test_an_expander_that_stops_answering_at_every_step(setup, ready, kms, board):
    for step in (step for step in STEPS if step != "running"):
        board.fault("expander-nak", at=step)
        kms.power(True)
        time.sleep(0.6)
        kms.power(False)
        time.sleep(0.3)
        assert board.record("fault-expander-nak") and not board.lit(), step
        board.mend()
        board.wait_cold()
        assert not board.violations(), step
        board.clear()
