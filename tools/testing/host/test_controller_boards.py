# SPDX-License-Identifier: GPL-2.0-only
"""What check-board says of a DLPC23x's opcodes, its pixel clock and a headlight's node."""

import pytest

from mistakes import FOLLOWER, SPI, drop, timing
from trees import findings

HEADLIGHT = "controller-dlp4621-q1"
NO_PWM = drop("ti,pwm-opcode", "ti,pwm-full-scale")


def said(board, changes):
    return [str(finding) for finding in findings(board, f"&controller {{ {changes} }};")]


@pytest.mark.parametrize("board, changes, severity, words", [
    *((SPI, f"ti,clear-status-opcode = <{opcode}>;", "error", "the controller's flash")
      for opcode in (0xa0, 0xa1, 0xa4)),
    (HEADLIGHT, "ti,pwm-opcode = <0xa1>;", "error", "the controller's flash"),
    (SPI, "ti,clear-status-opcode = <0x23>;", "error", "GPIOs"),
    (SPI, "ti,clear-status-opcode = <0x28>;", "error", "runs a self-test"),
    (SPI, "ti,error-history-opcode = <0x1d>;", "error", "reads the system mode"),
    (SPI, drop("pclk-sample"), "warning", "pclk-sample is missing"),
    (HEADLIGHT, NO_PWM, "warning", "ti,pwm-opcode is missing, so this headlight cannot be dimmed"),
    (HEADLIGHT, "ti,bezel-offset = <32 0>;", "warning", "ti,bezel-offset is ignored"),
    (HEADLIGHT, "ti,pwm-full-scale = <1023 0>;", "warning", "write 3 numbers of up to 1024"),
    (HEADLIGHT, "ti,pwm-full-scale = <1025 0 0>;", "warning", "write 3 numbers of up to 1024"),
])
def test_mistake_is_told(board, changes, severity, words):
    finding, = said(board, changes)
    assert finding.startswith(severity) and words in finding


def test_a_headlight_that_cannot_be_dimmed_cannot_be_kept_alive():
    assert any(finding.startswith("error") and "ti,keep-alive-ms" in finding
               for finding in said(HEADLIGHT, NO_PWM + "ti,keep-alive-ms = <100>;"))


@pytest.mark.parametrize("board, changes", [
    (SPI, "ti,clear-status-opcode = <0x9f>; ti,error-history-opcode = <0xa5>;"),
    (SPI, drop("pclk-sample") + 'data-mapping = "vesa-24";'),
    (SPI, drop("pclk-sample") + timing("", pixelclk_active=1)),
    (FOLLOWER, drop("pclk-sample")),
])
def test_right_board_passes(board, changes):
    assert not said(board, changes)
