# SPDX-License-Identifier: GPL-2.0-only
"""Unbinding, suspend, and two DMDs on one board."""

import subprocess
import time

import pytest

import reference as ref
from board import suspend
from dmd import DRIVERS, Dmd, bind, unbind
from kms import BINARY, VIDEO, Kms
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
