# SPDX-License-Identifier: GPL-2.0-only
"""The light: its kill line, and a backlight that is slow or fails."""

import contextlib
import subprocess
import threading
import time

import pytest

from dmd import number
from setups import HUD, PAIR, on, variant

LINGERING = variant("lingering", HUD.dmd, dts="&dmd { ti,light-off-us = <150000>; };")


def times(board):
    return {event.name: event.ns for event in board.record()}


@pytest.mark.parametrize("fault", ["light-error", "light-hang"])
def test_the_kill_line_stands_in_for_a_backlight_that_fails(kms, board, fault):
    kms.grey()
    board.fault(fault)
    board.clear()
    kms.power(False)
    at = times(board)
    assert at["light-kill-high"] <= at["light-off"] <= at["parked"] <= at["light-off"] + 1e6
    assert board.state() == "off"

    board.mend()
    kms.power(True)
    board.wait(board.lit, 1)


def test_the_backlight_is_switched_off_behind_the_kill_line(kms, board):
    kms.grey()
    assert board.status()["light"]
    kms.power(False)
    assert board.status()["light-kill"] and not board.status()["light"]


@pytest.mark.parametrize("fault", ["light-error", "light-hang"])
def test_a_backlight_that_failed_to_come_on_is_named_and_tried_again(kms, board, dmd, log, fault):
    before = dmd.faults()
    board.fault(fault)
    kms.grey()
    assert not board.lit() and "dark: the backlight does not obey" in log.text()
    assert dmd.faults_since(before) == {"light": 1}
    board.mend()
    board.wait(board.lit, 0.11)


def set_brightness(board, level):
    with contextlib.suppress(OSError), open(board.backlight / "brightness", "wb", 0) as file:
        file.write(b"%d" % level)


@pytest.mark.parametrize("fault", ["light-error", "light-hang"])
@pytest.mark.parametrize("start, level", [(1000, 1), (1, 1000)])
def test_a_light_that_keeps_its_old_level_is_a_fault(kms, board, dmd, fault, start, level):
    set_brightness(board, start)
    kms.grey()
    before = dmd.faults()
    board.fault(fault)
    update = threading.Thread(target=set_brightness, args=(board, level))
    update.start()
    try:
        board.wait(lambda: board.state() == "parked", 0.62)
        time.sleep(1)
        assert not board.lit() and dmd.faults_since(before) == {"light": 1}
        assert subprocess.run(["dlpctl", "status", "--check"], capture_output=True).returncode
    finally:
        board.mend()
        update.join()
    board.wait_lit(0.3)
    assert board.status()["light"] == level


@pytest.mark.parametrize("start, level", [(1000, 1), (1, 1000)])
def test_one_failed_change_of_brightness_is_repeated(kms, board, dmd, start, level):
    set_brightness(board, start)
    kms.grey()
    before = dmd.faults()
    board.clear()
    board.strike("light-error")
    set_brightness(board, level)
    time.sleep(1)
    assert board.status()["light"] == level and board.record("hit-light-error")
    assert not board.record("light-off") and not dmd.faults_since(before)


def test_brightness_reads_as_chosen_while_a_dimmed_light_is_updated(kms, board):
    kms.grey()
    board.set_sensor(101000)
    board.wait(lambda: 0 < board.status()["light"] < 900)
    board.fault("light-hang")
    update = threading.Thread(target=set_brightness, args=(board, 900))
    update.start()
    time.sleep(0.05)
    during = number(board.backlight / "brightness")
    board.mend()
    update.join()
    assert during == 900 and board.status()["light"] < 900


@on(PAIR)
def test_a_light_that_hangs_at_its_old_level_is_parked_under(setup, second_kms, second_board):
    second_kms.grey()
    second_board.fault("light-hang")
    update = threading.Thread(target=set_brightness, args=(second_board, 1))
    with second_board.expecting_violations():
        update.start()
        try:
            second_board.wait_state("parked", 0.883)
        finally:
            second_board.mend()
            update.join()
    assert second_board.broken_rules() == {"park-lit"}
    second_board.clear()


@on(PAIR)
def test_parking_waits_for_a_light_that_lingers(setup, second_kms, second_board):
    second_kms.grey()
    second_board.strike("light-error", 3)
    second_kms.power(False)
    at = times(second_board)
    assert at["parkz-low"] - at["light-off"] >= 3e6


@on(PAIR)
def test_a_frozen_picture_is_parked_under_a_light_that_hangs(setup, second_kms, second_board):
    second_kms.grey()
    with second_board.expecting_violations():
        second_board.fault("light-hang")
        start = time.monotonic_ns()
        second_kms.power(False)
    assert 250e6 <= times(second_board)["parked"] - start <= 260e6
    assert second_board.state() == "off" and second_board.broken_rules() == {"park-lit"}
    second_board.clear()


@on(PAIR)
def test_a_light_that_is_slow_to_fail_gets_its_time_only_once(setup, second_kms, second_board):
    second_kms.grey()
    second_board.fault("light-error")
    off = threading.Thread(target=second_kms.power, args=[False])
    with second_board.expecting_violations():
        second_board.fault("light-hang")
        start = time.monotonic_ns()
        off.start()
        # Each attempt fails after 100 ms, as a bus that times out does.
        for _ in range(5):
            time.sleep(0.1)
            second_board.fault("light-hang", on=False)
            time.sleep(0.0005)
            second_board.fault("light-hang")
        off.join()
    assert len(second_board.record("hit-light-error")) >= 2
    assert times(second_board)["parked"] - start <= 260e6
    assert second_board.broken_rules() == {"park-lit"}
    second_board.clear()


@pytest.mark.slow
@on(LINGERING)
def test_a_light_that_is_slower_than_the_retries_recovers(setup, kms, board):
    kms.grey()
    board.fault("light-error")
    kms.power(False)
    time.sleep(1)
    board.mend()
    kms.power(True)
    board.wait_lit(2)


@on(PAIR)
def test_a_light_that_is_no_longer_wanted_does_not_come_on_late(setup, second_kms, second_board):
    second_board.fault("light-hang")
    update = threading.Thread(target=(second_board.backlight / "brightness").write_text,
                              args=["500"])
    update.start()
    time.sleep(0.01)
    second_kms.grey()
    second_kms.power(False)
    second_board.mend()
    update.join()
    time.sleep(0.5)
    assert not second_board.record("light-on")


@on(PAIR)
def test_the_watchdog_bites_on_a_busy_cpu(setup, kms, board):
    kms.grey()
    start = time.monotonic_ns()
    time.sleep(2.9)
    board.starve(800)
    time.sleep(0.9)
    assert times(board)["parked"] - start <= 3.002e9
