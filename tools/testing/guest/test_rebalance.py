# SPDX-License-Identifier: GPL-2.0-only
"""While the display is off, worn mirrors are held on their other side, in the dark."""

import time

import numpy as np
import pytest

import reference as ref
from board import suspend
from dmd import DRIVERS, bind, number, unbind
from setups import HEADLIGHT, HUD, on


@pytest.fixture
def budget(dmd, client):
    """Sets or gives the seconds that are left."""
    path = dmd.devices["dlp-stream"] / "rebalance/budget_seconds"

    def access(seconds=None):
        return number(path) if seconds is None else path.write_text(str(seconds))

    assert access() == 0
    yield access
    access(0)


def wear(client, board, seconds=20):
    """Shows a dial and its digits."""
    y, x = np.ogrid[:480, :960]
    image = ref.flat((960, 480), 0)
    image[abs(np.hypot(x - 480, y - 240) - 200) < 6] = 255
    image[200:280, 420:540:3] = 255, 160, 0
    client.show(image)
    time.sleep(seconds)
    client.power(False)
    board.clear()


def test_off_by_default(client, board, budget):
    wear(client, board, 3)
    time.sleep(5)
    assert not board.record("vdd-on")
    for bad in ("-1", "604801", "long"):
        with pytest.raises(OSError):
            budget(bad)


@on(HUD, HEADLIGHT)
def test_speedometer_moves_back_to_half_in_the_dark(setup, client, board, dmd, budget):
    def worst():
        landed_ns, on_ns = board.landed()
        assert np.abs(on_ns / landed_ns - dmd.history().ppb / 1e9).max() < 0.001
        return np.abs(on_ns / landed_ns - 0.5).max()

    board.control("count-landed")
    wear(client, board, 12)
    assert worst() == 0.5

    budget(4)
    time.sleep(2)
    assert board.state() == "showing" and {slot[3] for slot in ref.slots(board.frame())} == {0}
    time.sleep(4)
    assert board.state() == "off" and budget() == 0
    assert worst() == pytest.approx(12 / 16 - 0.5, abs=0.005)

    budget(100)
    time.sleep(15)
    assert board.state() == "off" and budget() > 90 and worst() < 0.035
    board.control("stop-counting")
    assert not board.record("light-on")


def test_modeset_ends_it_at_once(client, board, budget):
    wear(client, board)
    budget(100)
    time.sleep(1.5)
    start = time.monotonic_ns()
    client.grey(255)
    assert board.record("parked")[0].ns - start < 2e6
    assert board.lit() and (board.mirrors() == 255).all()
    left = budget()
    time.sleep(3)
    assert budget() == left == 99
    client.power(False)
    board.wait_state("showing", 2)


def test_heat_pauses_it_and_a_fault_ends_it(client, board, budget):
    wear(client, board)
    budget(100)
    board.wait_state("showing")
    board.set_sensor(110000)
    board.wait(lambda: board.state() != "showing", 1)
    time.sleep(5)
    assert board.state() == "off" and budget() == 100

    board.set_sensor(25000)
    board.wait_state("showing", 2)
    board.fault("dma-stall")
    board.wait_state("off", 2)
    assert budget() == 0 and not board.record("light-on")


def test_suspend_and_unbind_end_it_in_order(client, board, dmd, budget):
    wear(client, board)
    budget(100)
    board.wait_state("showing")
    suspend()
    board.wait_state("showing", 2)
    unbind(dmd.panel)
    assert board.state() == "off"
    bind(dmd.panel, "dlp-panel")
    board.wait(lambda: tuple(dmd.bound()) == DRIVERS)
