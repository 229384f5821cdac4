# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's own drivers for four GPIO expanders, and what each can promise."""

import itertools
import time

import pytest

from board import suspend
from dmd import DRIVERS, bind, unbind
from kms import Kms
from setups import BLIND, EXPANDER, HUD, ONE_SOURCE, on, option, variant

MCP23017 = option("expander") + '&expander { compatible = "microchip,mcp23017"; };'
# This chip starts with its pins high, so the board has an inverter behind each.
PCF8574 = option("expander") + """
&expander { compatible = "nxp,pcf8574"; };
&dmd {
    reset-gpios = <&expander SIM_RESETZ GPIO_ACTIVE_HIGH>;
    park-gpios = <&expander SIM_PARKZ GPIO_ACTIVE_HIGH>;
};
&dmd_rails {
    voffset-enable-gpios = <&expander SIM_VOFFSET_EN GPIO_ACTIVE_LOW>;
    vbias-enable-gpios = <&expander SIM_VBIAS_EN GPIO_ACTIVE_LOW>;
    vreset-enable-gpios = <&expander SIM_VRESET_EN GPIO_ACTIVE_LOW>;
};
"""
SHIFT_REGISTER = """
&sim {
    spi-expander {
        #address-cells = <1>;
        #size-cells = <0>;
        expander: gpio@0 {
            compatible = "fairchild,74hc595";
            reg = <0>;
            registers-number = <1>;
            spi-max-frequency = <1000000>;
            gpio-controller;
            #gpio-cells = <2>;
        };
    };
};
&dmd {
    reset-gpios = <&expander SIM_RESETZ GPIO_ACTIVE_LOW>;
    park-gpios = <&expander SIM_PARKZ GPIO_ACTIVE_LOW>;
};
&dmd_rails {
    voffset-enable-gpios = <&expander SIM_VOFFSET_EN GPIO_ACTIVE_HIGH>;
    vbias-enable-gpios = <&expander SIM_VBIAS_EN GPIO_ACTIVE_HIGH>;
    vreset-enable-gpios = <&expander SIM_VRESET_EN GPIO_ACTIVE_HIGH>;
};
"""
CHIPS = {"pca9554": option("expander"), "pcf8574": PCF8574, "mcp23017": MCP23017,
         "74hc595": SHIFT_REGISTER}

# These boards see neither their rails nor their mirrors, so only the lines can show a lost write.
BLIND_ON = {chip: variant(f"blind-{chip}", BLIND.dmd, dts=dts + ONE_SOURCE)
            for chip, dts in CHIPS.items() if chip != "pca9554"}
# Park is the SoC's, so it still works when the expander does not. With post-init-providers,
# fw_devlink makes no link to the expander or to VDD's switch, as with fw_devlink=off.
BLIND_ON["pca9554"] = variant("blind-pca9554", BLIND.dmd, "expander", dts=ONE_SOURCE + """
&dmd { park-gpios = <&sim SIM_PARKZ GPIO_ACTIVE_LOW>; post-init-providers = <&expander>; };
&dmd_rails { vdd-supply = <&vdd_switch>; post-init-providers = <&expander>, <&vdd_switch>; };
/ {
    vdd_switch: vdd-switch {
        compatible = "regulator-fixed";
        regulator-name = "vdd-switch";
        vin-supply = <&dmd_vdd>;
        gpio = <&sim SIM_HEARTBEAT GPIO_ACTIVE_HIGH>;
        enable-active-high;
    };
};
""")
WATCHED_ON = {chip: variant(f"watched-{chip}", HUD.dmd, dts=CHIPS[chip] + ONE_SOURCE)
              for chip in ("mcp23017", "74hc595")}


def cycle(kms, board):
    kms.power(True)
    board.wait_lit()
    kms.power(False)
    board.wait_cold()


@pytest.fixture
def ready(kms, board):
    kms.grey()
    kms.power(False)
    board.wait_cold()


@on(*BLIND_ON.values())
def test_one_failed_transfer_anywhere_in_a_cycle_does_no_harm(setup, ready, kms, board, dmd):
    before = dmd.faults()
    for nth in itertools.count(1):
        board.clear()
        board.nak(nth)
        cycle(kms, board)
        assert not board.violations() and not dmd.faults_since(before), nth
        if not board.record("nak"):
            break
    # Three enable lines and reset each go up and down.
    assert nth > 8


@on(*BLIND_ON.values())
@pytest.mark.parametrize("step", ["vdd-on", "voffset-good", "vbias-good", "vreset-good",
                                  "frame-received", "light-off", "parked", "resetz-low",
                                  "vbias-discharged"])
def test_a_write_that_is_acknowledged_but_lost_does_no_harm(setup, ready, kms, board, step):
    board.strike("expander-lost", at=step)
    cycle(kms, board)
    assert board.record("hit-expander-lost")


@on(BLIND_ON["pca9554"], BLIND_ON["pcf8574"])
@pytest.mark.parametrize("fault", ["expander-nak", "expander-lost"])
def test_a_chip_that_can_be_read_back_survives_a_dead_bus(setup, ready, kms, board, dmd, fault):
    for step in "vdd-on", "voffset-on", "vreset-good", "light-off", "resetz-low", "vbias-off":
        before = dmd.faults()
        board.fault(fault, at=step)
        kms.power(True)
        time.sleep(0.6)
        kms.power(False)
        time.sleep(0.3)
        assert set(dmd.faults_since(before)) & {"rail", "line"}, step
        board.mend()
        board.wait_cold()
        assert not board.violations(), step
        cycle(kms, board)


@on(*WATCHED_ON.values())
@pytest.mark.parametrize("step", ["light-off", "resetz-low", "vbias-discharged"])
@pytest.mark.slow
def test_a_line_that_seems_stuck_is_written_again(setup, ready, kms, board, dmd, step):
    """These chips' drivers hide a dead bus, which only the rails and the loader then show."""
    before = dmd.faults()
    kms.power(True)
    board.wait_lit()
    board.fault("expander-nak", at=step)
    kms.power(False)
    time.sleep(0.5)
    assert set(dmd.faults_since(before)) & {"rail", "park"}
    board.mend()
    board.wait_cold()
    cycle(kms, board)


@on(BLIND_ON["pcf8574"])
def test_a_pin_that_reads_low_under_its_load_is_not_driven_low(setup, ready, kms, board, dmd):
    before = dmd.faults()
    board.clear()
    board.fault("expander-weak")
    kms.power(True)
    time.sleep(0.5)
    assert dmd.faults_since(before) == {"line": 1}
    assert not board.record("parkz-high", "resetz-high", "vbias-en-high")


@on(BLIND_ON["mcp23017"], BLIND_ON["74hc595"], BLIND_ON["pcf8574"])
def test_a_chip_that_was_reset_while_the_display_was_off_works_again(setup, ready, kms, board):
    board.strike("expander-reset")
    cycle(kms, board)
    assert board.record("hit-expander-reset")


@on(BLIND_ON["pca9554"], EXPANDER)
def test_a_nak_as_the_expander_resumes(setup, kms, board, dmd):
    """gpio-pca953x then keeps all writes in its cache, and says that they have succeeded."""
    kms.grey()
    before = dmd.faults()
    board.nak(1, at="suspend")
    suspend()
    time.sleep(1)
    assert board.record("nak") and board.state() == "off" and not board.violations()
    assert dmd.state() == "off" and set(dmd.faults_since(before)) == {"line"}

    # The next resume mends that driver.
    suspend()
    board.wait_lit()


@on(BLIND_ON["pca9554"])
@pytest.mark.parametrize("path, driver", [("simulator/i2c-*/*-0020", "pca953x"),
                                          ("vdd-switch", "reg-fixed-voltage")])
def test_the_dmd_is_turned_off_before_a_part_is_unbound(setup, board, dmd, path, driver):
    client = Kms(dmd.card)
    client.grey()
    part, = dmd.panel.parent.glob(path)
    unbind(part)
    client.close()
    assert board.state() == "off" and dmd.bound() == ["dlp-hwmon"]
    bind(part, driver)
    board.wait(lambda: tuple(dmd.bound()) == DRIVERS)
