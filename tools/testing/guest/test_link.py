# SPDX-License-Identifier: GPL-2.0-only
"""A picture that can no longer be replaced is put out."""

import time

import pytest

import reference as ref
from board import suspend
from dmd import TRACING, Uevents
from setups import EXAMPLES, HUD, PAIR, on, variant

GOOD, BAD = 0, 1


@on(*EXAMPLES)
@pytest.mark.parametrize("fault", ["dma-stall", "dma-error", "dma-refuse"])
def test_link_fault_goes_dark_and_recovers(setup, kms, board, dmd, fault):
    white = kms.grey(255)
    black = kms.grey(0)
    before = dmd.faults()
    board.fault(fault)
    with Uevents() as uevents:
        start = time.monotonic_ns()
        for fb in (black, black, black, white):
            kms.flip(fb)
            kms.event(0.1)
            time.sleep(0.07)
        assert board.record("light-off")[-1].ns - start < 3e9 / 60
        assert board.state() == "parked" and kms.get("link_status") == BAD
        assert "HOTPLUG=1" in "".join(uevents.take())

        board.mend()
        board.wait(lambda: kms.get("link_status") == GOOD, 1)
        assert "HOTPLUG=1" in "".join(uevents.take())
    assert board.lit() and (board.mirrors() == 255).all()
    assert dmd.faults_since(before) == {"link": 1} and dmd.last_fault() == "link"


def test_link_status_is_good_after_a_modeset(kms, board):
    fb = kms.grey()
    board.fault("dma-error")
    kms.flip(fb, flags=0)
    board.wait(lambda: kms.get("link_status") == BAD)
    kms.power(False)
    board.mend()
    kms.power(True)
    board.wait(lambda: kms.get("link_status") == GOOD)


def test_a_loader_that_was_reset_gets_its_still_picture_again(kms, board, dmd):
    kms.grey(255)
    before = dmd.faults()
    board.clear()
    board.fault("loader-reset")
    assert not board.lit()
    board.wait(lambda: dmd.faults_since(before), 0.25)
    board.wait_lit(0.3)
    assert (board.mirrors() == 255).all() and dmd.faults_since(before) == {"reset": 1}


@on(PAIR)
@pytest.mark.parametrize("awake, asleep", [(3.1, 3), (1, 3)])
def test_a_stale_picture_stays_dark_after_resume(setup, kms, board, dmd, awake, asleep):
    fb = kms.grey()
    time.sleep(awake)
    suspend(asleep)
    time.sleep(0.5)
    assert not [event for event in board.record("light-on")
                if event.ns > board.record("suspend")[-1].ns]
    assert dmd.last_fault() == "watchdog"
    kms.flip(fb, flags=0)
    board.wait_lit(0.1)


@pytest.mark.slow
@on(variant("long-watchdog", HUD.dmd, dts="&display { ti,watchdog-ms = <10000>; };"))
def test_a_fresh_picture_returns_after_resume_for_the_rest_of_its_time(setup, kms, board):
    kms.grey()
    start = time.clock_gettime(time.CLOCK_BOOTTIME)
    suspend(3)
    board.wait_lit(0.5)
    board.wait(lambda: not board.lit(), 10, every=0.05)
    assert 9.9 < time.clock_gettime(time.CLOCK_BOOTTIME) - start < 10.2


@on(PAIR)
def test_switching_off_is_no_watchdog_fault(setup, kms, dmd):
    kms.grey()
    before = dmd.faults()
    time.sleep(2.98)
    kms.power(False)
    assert not dmd.faults_since(before)


@on(PAIR)
def test_watchdog(setup, kms, board, dmd):
    fb = kms.grey(255)
    before = dmd.faults()
    for _ in range(3):
        time.sleep(2.9)
        kms.commit(ACTIVE=1)
    assert not board.record("light-off")

    time.sleep(3.1)
    assert board.state() == "parked" and dmd.faults_since(before) == {"watchdog": 1}
    kms.flip(fb, (0, 0, 1, 1), flags=0)
    assert board.lit() and (board.mirrors() == 255).all()


@on(PAIR)
def test_link_recovery_does_not_undo_the_watchdog(setup, kms, board):
    fb = kms.grey()
    board.fault("dma-stall")
    kms.flip(fb, flags=0)
    time.sleep(3.5)
    board.mend()
    board.wait(lambda: kms.get("link_status") == GOOD)
    assert board.state() == "parked"


def test_tracepoints(kms, board):
    switches = [TRACING / "events" / system / "enable" for system in ("dlp", "dlp_rails")]
    for switch in switches:
        switch.write_text("1")
    fb = kms.show(ref.flat((960, 480), 0))
    board.fault("dma-error")
    kms.flip(fb, flags=0)
    kms.power(False)
    for switch in switches:
        switch.write_text("0")
    trace = (TRACING / "trace").read_text()
    for line in ("dlp_rail_step: regulator-dmd VBIAS settled", "VOFFSET decayed", "error=0",
                 "dlp_frame: loader number=", "error=-5", "dlp_trip: dmd link"):
        assert line in trace
