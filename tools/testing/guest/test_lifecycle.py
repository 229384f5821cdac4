# SPDX-License-Identifier: GPL-2.0-only
"""Unbinding, suspend, and two DMDs on one board."""

import signal
import subprocess
import threading
import time
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

import reference as ref
from board import suspend
from dmd import DRIVERS, Dmd, bind, number, unbind
from kms import BINARY, NONBLOCK, VIDEO, Kms
from setups import EXAMPLES, PAIR, on


@on(*EXAMPLES)
@pytest.mark.parametrize("driver", DRIVERS)
def test_unbind_under_a_client(setup, board, dmd, driver):
    old = Kms(dmd.card)
    fb = old.grey(255)
    old.flip(fb)
    unbind(dmd.devices[driver])
    assert board.state() == "off" and "dlp" not in dmd.bound()
    fb.draw(ref.flat((fb.width, fb.height), 1))
    with pytest.raises(OSError, match="No such device"):
        old.flip(fb)

    bind(dmd.devices[driver], driver)
    board.wait(lambda: tuple(dmd.bound()) == DRIVERS)
    new = Kms(dmd.card)
    new.grey(255)
    old.close()
    assert board.lit() and (board.mirrors() == 255).all()
    new.power(False)
    new.close()
    assert board.state() == "off"


@contextmanager
def signals():
    """Meanwhile a signal is pending in every system call that lasts for half a millisecond."""
    before = signal.signal(signal.SIGALRM, lambda *_: None)
    signal.setitimer(signal.ITIMER_REAL, 0.0005, 0.0005)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def assert_comes_back(board, dmd, driver):
    bind(dmd.devices[driver], driver)
    board.wait(lambda: tuple(dmd.bound()) == DRIVERS)
    with closing(Kms(dmd.card)) as client:
        client.grey(255)
        assert board.lit()
        client.power(False)


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize("after_ms", [0, *(pytest.param(ms, marks=pytest.mark.slow)
                                           for ms in (5, 15, 30, 60, 120))])
def test_unbind_with_a_signal_during_a_modeset(board, dmd, driver, after_ms):
    with closing(Kms(dmd.card)) as client:
        client.grey(255, flags=NONBLOCK)
        time.sleep(after_ms / 1000)
        with signals():
            unbind(dmd.devices[driver])
        assert board.state() == "off" and not board.lit()
        board.clear()
        time.sleep(0.5)
        assert not board.record("vdd-on", "showing", "light-on")
        board.wait_cold()
    assert_comes_back(board, dmd, driver)


def test_suspend_with_a_signal_during_a_modeset(kms, board):
    """Python would try an interrupted suspend again, so the kernel's own count is asked."""
    failures = Path("/sys/power/suspend_stats/fail")
    before = number(failures)
    kms.grey(255, flags=NONBLOCK)
    with signals():
        suspend()
    assert number(failures) == before
    board.wait(board.lit, 1)
    assert [event.name for event in board.record("vdd-off", "suspend", "vdd-on")][-3:] == [
        "vdd-off", "suspend", "vdd-on"]


@pytest.mark.parametrize("plane", ["plane", "overlay", "cursor"])
def test_framebuffer_is_removed_during_an_unbind(board, dmd, log, plane):
    """A modeset holds the locks, so the removal gets them after the card is unplugged."""
    card = dmd.card
    with closing(Kms(card)) as client:
        fb = client.grey(255)
        if plane != "plane":
            fb = client.framebuffer(ref.flat((64, 64), 9))
            client.place(plane, fb, 0, 0)
        client.power(False)
        time.sleep(1)
        threads = [threading.Thread(target=client.power, args=(True,)),
                   threading.Thread(target=client.call, args=("drmModeRmFB", fb.id))]
        for thread in threads:
            thread.start()
            time.sleep(0.002)
        assert all(thread.is_alive() for thread in threads)
        unbind(dmd.devices["dlp"])
        for thread in threads:
            thread.join()
    assert board.state() == "off" and not card.exists() and "WARNING" not in log.text()
    assert_comes_back(board, dmd, "dlp")


def test_binary_mode_goes_with_its_client(board, dmd):
    client = Kms(dmd.card)
    client.grey(size=(960, 960), picture_mode=BINARY)
    client.close()
    client = Kms(dmd.card)
    assert board.state() == "off" and client.get("picture_mode") == VIDEO
    client.close()


def test_modules_unload_and_load_by_alias(board, dmd):
    subprocess.run(["rmmod", *reversed(DRIVERS), "dlp-format"], check=True)
    for name, device in dmd.devices.items():
        subprocess.run(["modprobe", (device / "modalias").read_text().strip()], check=True)
        assert dmd.bound()[-1] == name


@on(*EXAMPLES)
def test_picture_is_back_after_resume(setup, kms, board, dmd):
    kms.grey(255)
    before = dmd.faults()
    board.clear()
    suspend()
    board.wait(board.lit, 1)
    assert [event.name for event in board.record("vdd-off", "suspend", "vdd-on")] == [
        "vdd-off", "suspend", "vdd-on"]
    assert (board.mirrors() == 255).all() and not dmd.faults_since(before)


def test_stuck_rail_refuses_suspend(kms, board):
    kms.grey()
    board.rail("vbias", "stuck-high")
    with pytest.raises(OSError, match="busy"):
        suspend()


def test_stuck_rail_outlasts_the_panel(board, dmd):
    client = Kms(dmd.card)
    client.grey()
    board.rail("vbias", "stuck-high")
    unbind(dmd.panel)
    client.close()
    time.sleep(1)
    assert board.status()["voffset_uv"] > 8e6 and board.status()["vdd_uv"] > 1.7e6
    bind(dmd.panel, "dlp-panel")
    board.mend()
    board.wait(lambda: not board.status()["vdd_uv"])


@on(PAIR)
@pytest.mark.parametrize("fault", ["power-fail", "dma-stall", "sensor-open"])
def test_two_dmds_fail_apart(setup, kms, board, second_kms, second_board, fault):
    fb = kms.grey(255)
    other = second_kms.grey(0)
    before = Dmd(1).faults()
    board.fault(fault)
    kms.flip(fb, flags=0)
    board.wait(lambda: not board.lit(), 1)

    second_kms.flip(other.draw(ref.flat((960, 480), 255)), flags=0)
    assert (second_board.mirrors()[..., :2] == 255).all()
    assert not second_board.record("light-off") and not Dmd(1).faults_since(before)
