# SPDX-License-Identifier: GPL-2.0-only
"""The drivers, loaded one by one onto whatever a bootloader has left."""

import subprocess
import time
from pathlib import Path

import pytest

from by_hand import LOGIC, SHOW, play
from dmd import DRIVERS, number
from setups import HUD, NO_DRIVERS, NO_DRIVERS_PROJECTOR, on, variant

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
    time.sleep(1)
    assert board.lit() and not board.record()

    load("dlp-hwmon", "dlp-panel")
    order = ["light-off", "parked", "resetz-low", "vbias-off", "voffset-off", "vdd-off"]
    assert [event.name for event in board.record(*order)] == order


# If the tree's root has a compatible, the regulator core switches unused regulators off once, 30 s
# after boot. So each of these boards has one test, and a spare regulator to show that moment.
LEFT_ON = variant("left-on", HUD.dmd, "left-on", dts="""
&dmd_vdd { regulator-boot-on; };
/ {
    compatible = "linux,dlp-sim-board";
    unused {
        compatible = "regulator-fixed";
        regulator-name = "unused";
        regulator-boot-on;
        gpio = <&sim SIM_HEARTBEAT GPIO_ACTIVE_HIGH>;
        enable-active-high;
    };
};
""")._replace(options=NO_DRIVERS.options)
ALWAYS_ON = LEFT_ON._replace(name="left-always-on",
                             dts=LEFT_ON.dts + "&dmd_vdd { regulator-always-on; };")


@on(LEFT_ON)
def test_the_rails_driver_keeps_vdd_from_the_regulator_core(setup, board, load, log):
    board.clear()
    load("dlp-regulator")
    time.sleep(40)
    assert "unused: disabling" in log.text() and not board.record()
    load("dlp-hwmon", "dlp-panel")


@pytest.mark.slow
@on(ALWAYS_ON)
def test_vdd_that_is_always_on_outlasts_drivers_that_load_late(setup, board, load, log):
    board.clear()
    time.sleep(40)
    assert "unused: disabling" in log.text() and not board.record()
    load("dlp-regulator", "dlp-hwmon", "dlp-panel")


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
