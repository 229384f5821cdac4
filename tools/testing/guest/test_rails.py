# SPDX-License-Identifier: GPL-2.0-only
"""Power-up and power-down, with and without faults. The board judges every instant."""

import time

import pytest

from dmd import bind, unbind
from hazards import DOWN, HAZARDS, STEPS, UP, between, visible
from kms import ALLOW_MODESET, Kms
from setups import EXAMPLES, HEADLIGHT, HUD, PAIR, PROJECTOR, RAMPS, SEQUENCED, on

ORDER = ["vdd-on", "voffset-on", "vbias-on", "resetz-high", "showing", "light-on", "light-off",
         "parked", "resetz-low", "vbias-off", "voffset-off", "vdd-off"]


def wait_cold(board):
    while board.status()["vdd_uv"]:
        time.sleep(0.1)


def marks(setup):
    """Each board is a boot, so make check has slow rails only on the default part."""
    return pytest.mark.slow if setup.has("slow-rails") and setup.dmd != HUD.dmd else ()


@pytest.mark.parametrize("setup", [pytest.param(setup, id=setup.name, marks=marks(setup))
                                   for setup in (*EXAMPLES, *RAMPS, SEQUENCED)])
def test_order_even_right_after_a_disable(setup, kms, board):
    board.clear()
    kms.grey()
    kms.power(False)
    kms.power(True)
    kms.power(False)
    assert [event.name for event in board.record(*ORDER)] == 2 * ORDER


@on(PROJECTOR)
def test_projector_delay_and_signals(setup, kms, board):
    kms.grey()
    kms.power(False)
    at = {event.name: event.ns for event in board.record()}
    assert at["vdd-good"] < at["oez-high"] <= at["voffset-on"]
    assert min(at["vbias-on"], at["vreset-on"]) - at["voffset-steady"] >= 1e6
    assert at["voffset-discharged"] < at["oez-low"] <= at["vdd-off"]


@pytest.mark.parametrize("setup, hazard", [
    pytest.param(setup, hazard, id=f"{setup.name}-{hazard}", marks=marks(setup))
    for setup in RAMPS for hazard in HAZARDS if visible(hazard, setup)])
def test_every_fault_at_every_step(setup, hazard, kms, board, dmd):
    # These show only when the driver next asks for something.
    latent = hazard.kind == "park" or hazard.name == "stuck-high"
    crtc, mode = kms.ids["crtc"], bytes(kms.mode())
    settle = 0.8 if hazard.kind == "sensor" else 0.25

    for step in STEPS:
        before = dmd.faults()
        with board.expecting_violations():
            if step != "running":
                hazard.inject(board, step)
            kms.commit(ALLOW_MODESET, ACTIVE=1, MODE_ID=mode, connector_CRTC_ID=crtc)
            if step == "running":
                assert board.lit()
                hazard.inject(board)
            if hazard.kind == "link":
                kms.commit(GAMMA_LUT=bytes(2048))
            time.sleep(settle if step in UP else 0)
            if step in DOWN:
                assert board.lit(), step
            elif not latent:
                assert not board.lit() and board.state() != "showing", step

            kms.power(False)
            assert not board.lit(), step
            found = set(dmd.faults_since(before))
            assert found == {hazard.kind} if step in UP else found <= {hazard.kind}, step
            if hazard.name == "stuck-high" and between(step, "vdd-on", "resetz-low"):
                time.sleep(1)
                status = board.status()
                assert status["vdd_uv"] > 1.7e6, step
                assert hazard.rail != "vbias" or status["voffset_uv"] > 8e6, step

            board.mend()
            wait_cold(board)
            time.sleep(0.15)
        assert board.broken_rules() <= hazard.excused(step), (step, board.violations())
        board.clear()


@on(HUD, HEADLIGHT)
def test_collapse_drops_vbias_at_once(setup, kms, board, dmd):
    kms.grey()
    with board.expecting_violations():
        board.rail("vreset", "collapse")
        board.wait_state("off")
    at = {event.name: event.ns for event in board.record()}
    # A poll of the ADC or an interrupt, and then the loader's time to park.
    limit_ms = 21 if setup == HUD else 1
    assert at["vreset-bad"] < at["light-off"] <= at["parked"] <= at["vbias-off"]
    assert at["vbias-off"] - at["vreset-bad"] < limit_ms * 1e6
    assert board.broken_rules() == {"landed-without-rails"}
    board.clear()

    # A rail that has failed is not tried again until user space asks.
    board.mend()
    time.sleep(1)
    assert board.state() == "off" and dmd.last_fault() == "rail"
    kms.power(False)
    kms.power(True)
    assert board.lit()


@on(HEADLIGHT)
@pytest.mark.parametrize("command", ["fault power-fail 1", "rail vreset collapse"])
def test_nothing_is_logged_until_the_dmd_is_in_reset(setup, kms, board, log, command):
    """A serial console would keep the CPU from the threads that take it there."""
    kms.grey()
    log.take()
    with board.expecting_violations():
        board.control(command)
        time.sleep(0.0003)
        early = log.text()
        assert board.status()["resetz"] and not board.lit()
        board.wait_state("off")
    assert "dlp-panel" not in early and "dlp-regulator" not in early and "dark:" in log.text()
    assert board.broken_rules() <= {"landed-without-rails"}
    board.clear()


def test_wrong_voltage_is_named(kms, board, log):
    board.rail("voffset", 7000000)
    kms.grey()
    assert "VOFFSET is 7000000 uV, outside its limits of 8250000 to 8750000 uV" in log.text()
    assert not board.record("vbias-on")


@on(*EXAMPLES, SEQUENCED)
def test_picture_returns_with_the_power(setup, kms, board, dmd):
    kms.grey(255)
    before = dmd.faults()
    board.fault("power-fail")
    board.wait_state("off")
    time.sleep(1)
    board.mend()
    board.wait(board.lit, 1)
    assert (board.mirrors() == 255).all() and dmd.faults_since(before) == {"power_fail": 1}


@on(SEQUENCED)
def test_rails_that_another_holds_are_not_taken_for_up(setup, board, dmd):
    """The hold that a panel leaves when it cannot park lasts, so this is its board's last test."""
    client = Kms(dmd.card)
    client.grey()
    board.fault("park-silent")
    unbind(dmd.panel)
    client.close()
    board.mend()
    bind(dmd.panel, "dlp-panel")
    board.wait(lambda: "dlp" in dmd.bound())

    client = Kms(dmd.card)
    client.grey()
    board.fault("power-fail")
    board.wait_state("off")
    board.mend()
    time.sleep(1)
    assert board.state() == "off" and not board.lit()
    client.close()


@on(PAIR)
def test_one_conversion_cannot_confirm_itself(setup, kms, board, dmd):
    kms.grey()
    before = dmd.faults()
    with board.expecting_violations():
        # Shorter than this board's conversions, at every phase of them.
        for _ in range(8):
            board.rail("vreset", 9000000)
            time.sleep(0.017)
            board.mend()
            time.sleep(0.106)
        assert board.lit() and not dmd.faults_since(before)

        board.rail("vreset", 9000000)
        board.wait_state("off", 0.3)
    assert board.broken_rules() == {"landed-without-rails"}
    board.clear()
