# SPDX-License-Identifier: GPL-2.0-only
"""An emergency parks within 5 ms of its line, whatever the slow parts are doing.

Time is virtual, so this shows what the drivers wait for, and not how fast they are.
"""

import threading
import time

import pytest

from hazards import unexcused
from setups import HEARTBEAT, SLOW_PARTS_GOOD, on

LIMIT_NS = 5_000_000


def idle(kms, board, fb):
    pass


def dim(kms, board, fb):
    for level in 300, 600, 900, 1000:
        (board.backlight / "brightness").write_text(str(level))


def modeset(kms, board, fb):
    kms.power(False)
    kms.power(True)


def stall_dma(kms, board, fb):
    board.fault("dma-stall")
    kms.flip(fb, (0, 0, 8, 8), flags=0)


def hang_adc(kms, board, fb):
    board.fault("adc-hang")


def hang_light(kms, board, fb):
    board.fault("light-hang")
    (board.backlight / "brightness").write_text("500")
    (board.backlight / "brightness").write_text("1000")


def starve(kms, board, fb):
    board.starve(50, at="fault-power-fail")
    board.starve(50, at="vreset-collapse")


# The seconds over which the emergency is spread. The ADC's round takes 70 ms, and a PWM's 20.
ACTIVITIES = {idle: 0.07, dim: 0.08, modeset: 0.03, stall_dma: 0.06, hang_adc: 0.09,
              hang_light: 0.04, starve: 0.07}
EMERGENCIES = {"fault power-fail 1": set(), "rail vreset collapse": {"landed-without-rails"}}


def check(setup, board, command):
    """The mirrors are parked in time, and stay so."""
    time.sleep(0.15)
    events = board.record("fault-power-fail", "vreset-collapse", "showing", "parked")
    start = next(event for event in events if event.name not in ("showing", "parked"))
    assert board.state() != "showing"
    assert events[-1].ns - start.ns <= LIMIT_NS
    assert not unexcused(board, setup, EMERGENCIES[command])


def restore(kms, board):
    board.mend()
    kms.power(False)
    kms.power(True)
    board.wait_lit()


@on(SLOW_PARTS_GOOD)
@pytest.mark.parametrize("phases", [3, pytest.param(17, marks=pytest.mark.slow)])
@pytest.mark.parametrize("command", EMERGENCIES)
@pytest.mark.parametrize("activity", ACTIVITIES)
def test_parked_within_5_ms(setup, kms, board, activity, command, phases):
    fb = kms.grey()
    board.wait_lit()
    for phase in range(phases):
        board.clear()
        busy = threading.Thread(target=activity, args=(kms, board, fb))
        with board.expecting_violations():
            busy.start()
            time.sleep(0.001 + ACTIVITIES[activity] * phase / phases)
            board.control(command)
            try:
                check(setup, board, command)
            finally:
                board.mend()
                busy.join()
            restore(kms, board)
        assert not unexcused(board, setup, EMERGENCIES[command])
    board.clear()


@on(SLOW_PARTS_GOOD)
@pytest.mark.parametrize("command", EMERGENCIES)
@pytest.mark.parametrize("step", ["resetz-high", "showing", "pwm-update", "light-on"])
def test_an_emergency_while_the_picture_comes_up(setup, kms, board, step, command):
    with board.expecting_violations():
        board.control(command, at=step)
        kms.grey()
        board.wait(lambda: board.record(step), every=0.05)
        check(setup, board, command)
        restore(kms, board)
    assert not unexcused(board, setup, EMERGENCIES[command])
    board.clear()


@on(HEARTBEAT)
def test_the_heartbeat_outlasts_busy_cpus_and_ends_with_the_picture(setup, kms, board):
    kms.grey()
    board.wait_lit()
    before = board.status()["heartbeats"]
    board.clear()
    board.starve(500)
    time.sleep(0.5)
    assert board.lit() and not board.record("heartbeat-lost")
    assert board.status()["heartbeats"] - before >= 50

    kms.power(False)
    time.sleep(0.2)
    assert [event.name for event in board.record("parked", "heartbeat-lost")] == [
        "parked", "heartbeat-lost"]


@on(HEARTBEAT)
def test_a_hang_stops_the_heartbeat(setup, kms, board):
    kms.grey()
    board.wait_lit()
    board.clear()
    board.control("lock-up 300")
    time.sleep(0.3)
    hung, dark, parked = board.record("cpus-busy", "light-off", "parked")[:3]
    assert (dark.name, parked.name) == ("light-off", "parked")
    # The loader's timeout, and its time to park.
    assert parked.ns - hung.ns <= 30_500_000
    board.wait_lit()
