# SPDX-License-Identifier: GPL-2.0-only
"""A DLPC23x with no graph, which follows a connector of the kernel's own vkms.

vkms sends its picture nowhere, so the simulated display stands for the cable and is given the
same modes. The driver is told only of vkms.
"""

import json
import subprocess
import time
from pathlib import Path

import pytest

import reference as ref
from board import suspend
from dmd import PLATFORM, ControlledDmd, bind, card_of, unbind
from kms import Kms, Mode
from setups import Setup, on, option

EVM = Setup("controller-follower", "dlp4620s-q1",
            option("controller-follower") + option("controller-opcodes") +
            '&controller { ti,connector = "Virtual-1"; };', ("--board=controller",))


# A second board like it, without a sensor. Both follow the same connector.
PAIR = EVM._replace(name="controller-followers", dts=EVM.dts + """
/ {
    display-1 { compatible = "linux,dlp-sim-display"; board = <&sim1>; };
    dmd-1 { compatible = "ti,dlp4620s-q1"; backlight = <&controller1>; ti,color-shares = <100>; };
    sim1: simulator-1 {
        compatible = "linux,dlp-sim-controller";
        board-index = <1>; dmd = "dlp4620s-q1"; batches = <960 480 1>; video-by-cable;
        gpio-controller; #gpio-cells = <2>; ngpios = <SIM_LINE_COUNT>;
        interrupt-controller; #interrupt-cells = <2>;
        spi {
            #address-cells = <1>; #size-cells = <0>;
            controller1: controller@0 {
                compatible = "ti,dlpc231s-q1"; reg = <0>;
                proj-on-gpios = <&sim1 SIM_PROJ_ON GPIO_ACTIVE_HIGH>;
                ti,connector = "Virtual-1"; ti,batches = <960 480 1>;
                ti,startup-timeout-ms = <2000>; ti,power-off-ms = <60>;
            };
        };
    };
};
""")


def timings(width, height, hz=60):
    """Not TI's, as those of an EDID need not be."""
    return Mode(round((width + 80) * (height + 20) * hz / 1000), width, width + 16, width + 32,
                width + 80, 0, height, height + 4, height + 8, height + 20, flags=5)


class Hdmi:
    def __init__(self):
        subprocess.run(["modprobe", "vkms", "enable_cursor=0", "enable_writeback=0"], check=True)
        connector, = Path("/sys/class/drm").glob("card*-Virtual-1")
        self.card = f"/dev/dri/{connector.name.partition('-')[0]}"
        self.vkms, self.cable = Kms(self.card), Kms(card_of(PLATFORM / "display"))

    def show(self, size=(960, 480), level=255, hz=60, cable=True):
        for kms in (self.cable, self.vkms) if cable else (self.vkms,):
            kms.show(ref.flat(size, level), timings(*size, hz))

    def power(self, on):
        for kms in (self.cable, self.vkms):
            kms.power(on)

    def close(self):
        for kms in (self.cable, self.vkms):
            kms.close()
        subprocess.run(["modprobe", "-r", "vkms"], check=True)


@pytest.fixture
def dmd():
    return ControlledDmd()


@pytest.fixture
def hdmi(board):
    """The display's driver comes and goes with each test."""
    hdmi = Hdmi()
    yield hdmi
    hdmi.close()


@on(EVM)
def test_it_follows_the_connector(setup, board, dmd, hdmi):
    before = dmd.faults()
    time.sleep(0.5)
    assert board.state() == "off"
    board.clear()
    hdmi.show()
    board.wait(board.lit, 0.5)
    assert [name for name in board.commands() if name != "fetch"] == [
        "standby", "dimming", "batch", "orientation", "source", "display", "dimming"]
    (board.backlight / "brightness").write_text("4660")
    assert board.status()["dimming"] == 4660

    board.clear()
    hdmi.show((1220, 610))
    board.wait(lambda: board.lit() and board.status()["batch"] == 2, 0.5)
    assert (board.mirrors()[100:860, 100:860] == 255).all() and not board.record("proj-on-low")

    hdmi.power(False)
    board.wait(lambda: not board.lit(), 0.05)
    board.wait_state("off", 0.2)
    hdmi.power(True)
    board.wait(board.lit, 0.5)
    assert not dmd.faults_since(before)


@on(EVM)
@pytest.mark.parametrize("size, hz, words", [((1024, 768), 60, "needs an entry in ti,batches"),
                                             ((960, 480), 75, "needs 58 to 61 Hz")])
def test_a_mode_that_it_cannot_take_leaves_it_off(setup, board, dmd, hdmi, log, size, hz, words):
    before = dmd.faults()
    hdmi.show()
    board.wait(board.lit, 0.5)
    time.sleep(5)
    log.take()
    hdmi.show(size, hz=hz, cable=False)
    board.wait_state("off", 0.2)
    assert f"{size[0]}x{size[1]} on Virtual-1 {words}" in log.text()
    assert dmd.faults_since(before) == {"video": 1}


@on(EVM)
def test_a_pulled_cable_turns_it_off(setup, board, dmd, hdmi):
    status, = Path("/sys/class/drm").glob("card*-Virtual-1/status")
    hdmi.show()
    board.wait(board.lit, 0.5)
    before = dmd.faults()
    status.write_text("off")
    board.wait_state("off", 0.2)
    assert hdmi.vkms.get("ACTIVE") and dmd.faults_since(before) == {"video": 1}
    status.write_text("on")
    board.wait(board.lit, 0.5)


@on(EVM)
def test_heat_and_duty(setup, board, dmd, hdmi):
    hdmi.show(level=(255, 128, 0))
    time.sleep(1.5)
    # 50 x 1 + 20 x 0.216 by the data sheet's formula, as sRGB's 128 is 21.6 % of the light.
    assert dmd.duty("showing_ppm") == pytest.approx(543000, abs=1000)
    board.set_sensor(110000)
    board.wait_state("parked", 0.3)
    board.set_sensor(25000)
    board.wait(board.lit, 1)


@on(EVM)
@pytest.mark.parametrize("fault, kind", [("reset", "reset"), ("video-drop", "video")])
def test_it_recovers_and_leaves_the_display_alone(setup, board, dmd, hdmi, fault, kind):
    hdmi.show()
    board.wait(board.lit, 0.5)
    before = dmd.faults()
    board.clear()
    board.strike(fault)
    board.wait(lambda: dmd.faults_since(before), 0.4)
    board.wait(board.lit, 2)
    assert dmd.faults_since(before) == {kind: 1} and not board.record("video-off")


@on(EVM)
def test_picture_is_back_after_resume(setup, board, dmd, hdmi):
    hdmi.show()
    board.wait(board.lit, 0.5)
    before = dmd.faults()
    suspend()
    board.wait(board.lit, 1)
    assert not dmd.faults_since(before)


@on(EVM)
@pytest.mark.parametrize("driver", ["dlpc23x", "dlp-hwmon", "dlp-panel"])
def test_unbind_leaves_the_display_driver_bound(setup, board, dmd, hdmi, driver):
    hdmi.show()
    board.wait(board.lit, 0.5)
    unbind(dmd.devices[driver])
    assert not board.status()["proj-on"] and hdmi.vkms.get("ACTIVE")
    bind(dmd.devices[driver], driver)
    board.wait(board.lit, 1)


@on(EVM)
def test_the_display_driver_can_go_under_a_lit_dmd(setup, board):
    hdmi = Hdmi()
    hdmi.show()
    board.wait(board.lit, 0.5)
    # No time passes from here until the driver has gone, so no look sees the mode end.
    hdmi.vkms.close()
    subprocess.run(["modprobe", "-r", "vkms"], check=True)
    assert not board.status()["proj-on"]
    hdmi.cable.close()


@pytest.mark.slow
@on(PAIR)
@pytest.mark.parametrize("slow", [0, 1])
def test_a_slow_controller_does_not_delay_another(setup, board, second_board, hdmi, slow):
    slow, other = (second_board, board) if slow else (board, second_board)
    cable = Kms(card_of(PLATFORM / "display-1"))
    cable.show(ref.flat((960, 480), 255), timings(960, 480))
    slow.fault("busy", at="got-batch")
    hdmi.show()
    other.wait(other.lit, 0.3)
    slow.wait(lambda: slow.record("hit-busy"), 0.3)
    hdmi.vkms.power(False)
    other.wait(lambda: not other.lit(), 0.05)
    assert not slow.record("did-orientation")
    slow.mend()
    slow.wait_state("off")
    cable.power(False)
    cable.close()


@on(EVM)
def test_dlpctl_finds_the_card(setup, board, hdmi):
    status, = json.loads(subprocess.check_output(["dlpctl", "status", "--json"]))
    assert status["card"] == hdmi.card
