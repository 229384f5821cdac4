# SPDX-License-Identifier: GPL-2.0-only
"""An ADC that fails, hangs or is stale. HEARTBEAT's also switches its reference regulator."""

import time

import pytest

from board import suspend
from hazards import STEPS
from setups import HEARTBEAT, SLOW_PARTS, on

both = on(HEARTBEAT, SLOW_PARTS)


@on(HEARTBEAT)
def test_an_adc_that_switches_its_reference_watches_the_rails(setup, kms, board, dmd):
    kms.grey()
    board.wait_lit()
    with board.expecting_violations():
        board.rail("vreset", 9000000)
        board.wait_state("parked", 0.05)
        board.wait_cold()
    assert dmd.last_fault() == "rail" and board.broken_rules() == {"landed-without-rails"}
    board.clear()


@both
@pytest.mark.parametrize("fault", ["adc-error", "adc-stale"])
def test_one_bad_reading_is_no_fault(setup, kms, board, dmd, fault):
    kms.grey()
    before = dmd.faults()
    # No reading is sure to follow the last step.
    for step in STEPS[:-1]:
        kms.power(False)
        board.wait_cold()
        board.clear()
        if step != "running":
            board.strike(fault, at=step)
        kms.power(True)
        board.wait_lit()
        if step == "running":
            board.strike(fault)
        time.sleep(0.2)
        assert board.lit() and not board.record("parked"), step
        kms.power(False)
        board.wait_cold()
        assert board.record(f"hit-{fault}") and not board.violations(), step
        assert not dmd.faults_since(before), step


@both
@pytest.mark.parametrize("fault, patience", [("adc-error", 0.1), ("adc-hang", 1)])
def test_a_dead_adc_is_a_fault_until_it_reads_again(setup, kms, board, dmd, fault, patience):
    kms.grey()
    board.wait_lit()
    before = dmd.faults()
    board.fault(fault)
    time.sleep(patience - 0.02)
    assert board.lit()
    time.sleep(0.25)
    assert board.state() == "parked" and dmd.faults_since(before) == {"rail": 1}

    # Nothing has shown that VBIAS has fallen.
    time.sleep(1)
    status = board.status()
    assert (status["vbias-en"], status["voffset-en"], status["vdd-en"]) == (0, 1, 1)
    board.mend()
    board.wait_lit(2)
    assert dmd.faults_since(before) == {"rail": 1}


@both
@pytest.mark.parametrize("fault", ["adc-error", "adc-hang", "adc-stale"])
def test_a_stuck_vbias_behind_a_dead_adc_breaks_no_rule(setup, kms, board, fault):
    kms.grey()
    board.wait_lit()
    board.rail("vbias", "stuck-high")
    board.fault(fault)
    kms.power(False)
    time.sleep(3)
    status = board.status()
    assert status["vbias_uv"] > 15e6 and status["voffset_uv"] > 8e6 and not board.violations()
    board.mend()
    board.wait_cold()


@both
def test_an_adc_that_never_saw_vbias_rise_cannot_say_that_it_has_fallen(setup, kms, board):
    board.fault("adc-stale", at="vbias-on")
    kms.grey()
    time.sleep(1.5)
    assert board.record("vbias-off") and not board.record("showing") and not board.violations()
    board.mend()
    kms.power(False)
    board.wait_cold()


@on(SLOW_PARTS)
@pytest.mark.parametrize("rail, uv", [("vdd", 2100000), ("voffset", 10900000)])
def test_an_adc_that_converts_only_at_a_change_of_channel(setup, kms, board, rail, uv):
    """ti-ads1015 is left so if it is idle at a suspend, and is read during the resume."""
    with board.expecting_violations():
        board.rail(rail, uv)
        kms.grey()
        time.sleep(3)
        suspend()
        kms.power(False)
        board.mend()
        board.wait_cold(1)
    board.clear()
    kms.power(True)
    board.wait_lit()
