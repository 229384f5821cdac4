# SPDX-License-Identifier: GPL-2.0-only
"""The drivers, loaded one by one onto whatever a bootloader has left."""

import subprocess
import time
from pathlib import Path

import pytest

from by_hand import LOGIC, SHOW, play
from dmd import DRIVERS, number
from setups import NO_DRIVERS, NO_DRIVERS_PROJECTOR, on

both = on(NO_DRIVERS, NO_DRIVERS_PROJECTOR)


@pytest.fixture
def load(board):
    def modprobe(*modules):
        subprocess.run(["modprobe", "-a", *modules], check=True)
        time.sleep(0.5)

    yield modprobe
    subprocess.run(["modprobe", "-r", *reversed(DRIVERS)], check=True)


@both
def test_a_bootloaders_picture_stands_until_it_can_be_parked(setup, board, load):
    play(board, f"{SHOW} light")
    board.clear()
    load("dlp-regulator")
    time.sleep(40)
    assert board.lit() and not board.record()

    load("dlp-hwmon", "dlp-panel")
    order = ["light-off", "parked", "resetz-low", "vbias-off", "voffset-off", "vdd-off"]
    assert [event.name for event in board.record(*order)] == order


@both
def test_rails_left_half_on_are_lowered(setup, board, load):
    play(board, f"{LOGIC} +voffset-en 7")
    load("dlp-regulator")
    assert board.state() == "off" and not board.status()["vdd_uv"]


@on(NO_DRIVERS)
def test_regulator_and_hwmon_stand_alone(setup, board, load):
    load("dlp-regulator", "dlp-hwmon")
    assert {path.name for path in Path("/sys/module").glob("dlp_*")} >= {"dlp_hwmon"}
    assert not Path("/sys/module/dlp_panel").exists()
    hwmon, = Path("/sys/class/hwmon").iterdir()
    assert number(hwmon / "temp3_input") == 25000
    rails, = Path("/sys/devices/platform/regulator-dmd/regulator").iterdir()
    assert (rails / "status").read_text() == "off\n"
