# SPDX-License-Identifier: GPL-2.0-only
"""Lines on an I2C expander, whose every transfer may get a NAK."""

import itertools
import time

import pytest

from hazards import STEPS
from setups import EXPANDER, HUD, MORE_EXPANDERS, ONE_SOURCE, SLOW_PARTS, on, variant

boards = pytest.mark.parametrize("setup", [
    pytest.param(setup, id=setup.name, marks=[pytest.mark.slow] * (setup in MORE_EXPANDERS))
    for setup in (EXPANDER, SLOW_PARTS, *MORE_EXPANDERS)])

# The expander's spare pins read low, which these boards take for all being well.
ENABLED_BY_SOC = ONE_SOURCE + """
&dmd_rails {
    voffset-enable-gpios = <&sim SIM_VOFFSET_EN GPIO_ACTIVE_HIGH>;
    vbias-enable-gpios = <&sim SIM_VBIAS_EN GPIO_ACTIVE_HIGH>;
    vreset-enable-gpios = <&sim SIM_VRESET_EN GPIO_ACTIVE_HIGH>;
};
"""
POWER_FAIL_ON_EXPANDER = variant("power-fail-on-expander", HUD.dmd, "expander",
                                 dts=ENABLED_BY_SOC + """
&dmd_rails { power-fail-gpios = <&expander 7 GPIO_ACTIVE_HIGH>; };
""")
GOOD_ON_EXPANDER = variant("good-on-expander", HUD.dmd, "expander", dts=ENABLED_BY_SOC + """
&dmd {
    reset-gpios = <&sim SIM_RESETZ GPIO_ACTIVE_LOW>;
    park-gpios = <&sim SIM_PARKZ GPIO_ACTIVE_LOW>;
};
&dmd_rails {
    voffset-good-gpios = <&expander 0 GPIO_ACTIVE_LOW>;
    vbias-good-gpios = <&expander 6 GPIO_ACTIVE_LOW>;
    vreset-good-gpios = <&expander 1 GPIO_ACTIVE_LOW>;
};
""")


def each_transfer(board, at_least):
    """Counts up, with a NAK due at that transfer, until a pass has had no such transfer."""
    for nth in itertools.count(1):
        board.clear()
        yield nth
        assert not board.violations(), nth
        if not board.record("nak"):
            break
    assert nth > at_least


@pytest.fixture
def ready(kms, board):
    kms.grey()
    kms.power(False)
    board.wait_cold()


@boards
def test_a_nak_at_every_transfer_of_a_cycle(setup, ready, kms, board):
    # Three enable lines, reset and park each go up and down.
    for nth in each_transfer(board, at_least=10):
        board.nak(nth)
        kms.power(True)
        board.wait_lit()
        kms.power(False)
        board.wait_cold()
        assert board.state() == "off"


@boards
def test_a_nak_at_every_transfer_of_a_power_failure(setup, ready, kms, board):
    for nth in each_transfer(board, at_least=5):
        kms.power(True)
        board.wait_lit()
        board.nak(nth)
        board.fault("power-fail")
        board.wait_cold()
        failed, parked = board.record("fault-power-fail", "parked")
        assert parked.ns - failed.ns <= 5e6, nth
        kms.power(False)
        board.mend()


@boards
def test_an_expander_that_stops_answering_at_every_step(setup, ready, kms, board):
    for step in (step for step in STEPS if step != "running"):
        board.fault("expander-nak", at=step)
        kms.power(True)
        time.sleep(0.6)
        kms.power(False)
        time.sleep(0.3)
        assert board.record("fault-expander-nak") and not board.lit(), step
        board.mend()
        board.wait_cold()
        assert not board.violations(), step
        board.clear()


@on(POWER_FAIL_ON_EXPANDER)
def test_a_power_fail_line_that_cannot_be_read_is_no_emergency(setup, kms, board, dmd, log):
    kms.grey()
    board.wait_lit()
    before = dmd.faults()
    board.fault("expander-nak")
    time.sleep(0.5)
    assert not board.lit() and not board.record("vbias-off")
    assert dmd.faults_since(before) == {"rail": 1, "line": 1}
    assert "cannot read the power-fail line" in log.text()
    board.mend()
    board.wait_lit()


@on(POWER_FAIL_ON_EXPANDER)
def test_a_power_failure_is_not_forgotten_when_its_line_dies(setup, kms, board):
    """Only while the power is failing may VOFFSET fall with no reading of VBIAS."""
    kms.grey()
    board.wait_lit()
    board.fault("adc-error", at="vbias-off")
    board.fault("expander-nak", at="vbias-off")
    board.fault("power-fail")
    board.wait(lambda: board.record("voffset-off"), 0.3)


@on(GOOD_ON_EXPANDER)
def test_a_power_failure_does_not_wait_for_the_power_good_lines(setup, ready, kms, board):
    """On the slow bus, the three lines take 11 ms to read."""
    for phase in range(6):
        kms.power(True)
        board.wait_lit()
        board.fault("slow-bus")
        time.sleep(0.03 + 0.004 * phase)
        board.clear()
        board.fault("power-fail")
        board.wait_cold()
        failed, parked = board.record("fault-power-fail", "parked")
        assert parked.ns - failed.ns <= 5e6 and not board.violations()
        kms.power(False)
        board.mend()


@on(EXPANDER)
def test_the_rails_wait_for_a_request_to_park_that_is_slow_to_arrive(setup, kms, board):
    """On the slow bus, the request takes longer than this board's grace time."""
    kms.grey()
    board.wait_lit()
    board.fault("slow-bus")
    board.strike("expander-nak", 4)
    board.clear()
    board.fault("power-fail")
    board.wait_cold()
    failed, asked = board.record("fault-power-fail", "parkz-low")
    assert asked.ns - failed.ns > 5e6 and not board.violations()
