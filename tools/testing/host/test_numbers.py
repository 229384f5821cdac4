# SPDX-License-Identifier: GPL-2.0-only
"""dlpctl takes numbers as people type them, or paste them from a data sheet or spreadsheet."""

import json

import pytest
from PIL import Image

from image_files import DMD, dlpctl

DARK = "thermal array --json --dmd dlp4620s-q1 --on-array 90 --watts 0 --electrical 0".split()
# With these, the array is one degree above zero for each watt, or each thousand lumens.
WATTS = ("thermal array --json --dmd dlp4620s-q1 --diode 0 --electrical 0 --resistance 1 "
         "--absorption 1").split()
LUMENS = ("thermal array --json --dmd dlp5530s-q1 --ceramic 0 --electrical 0 --resistance 1 "
          "--absorption 0.001").split()
DENSITY = "thermal density --json --watts 0.001 --overfill 0 --lamp --visible 1 --ir 0".split()


def array_c(*arguments):
    return json.loads(dlpctl(*arguments)[0])["array_c"]


@pytest.mark.parametrize("celsius, texts", [
    (55.5, ["55.5", "+55.5", "55,5", "55.5C", "55.5 °C", "55,5\u00a0℃", "55.5º", "55.5 deg C",
            " 55.50\r\n", "\ufeff55.5", "“55.5”", "'55.5", "５５．５", "5.55E+01", "55.5 °C.",
            "131.9 °F", "328.65 K"]),
    (-39, ["-39", "−39", "–39 °C", "- 39", "\u200e-39.", "-39,0", "39-"]),
    (0.125, ["0,125", ".125"])])
def test_temperatures(celsius, texts):
    for text in texts:
        assert array_c(*DARK, "--diode", text) == celsius, text


def test_powers_lumens_and_ratios():
    for text in "1.5 W", "1.5w", "1500mW", "1 500 mW", "1,500.0 mW", "1.500", "1,500,000 µW":
        assert array_c(*WATTS, "--watts", text) == 1.5, text
    for text in "12345 lm", "12\u202f345", "12'345 lumens", "12.345,0", "12.345 klm":
        assert array_c(*LUMENS, "--lumens", text) == 12.345, text
    assert "as 1.5 and not as 1500" in dlpctl(*LUMENS, "--lumens", "1.500")[1]
    plain = dlpctl(*DENSITY, "--uv", "0.00017")
    for text in "0,00017", "0.017 %", "170 ppm", "1.7e-4", "1.7 × 10⁻⁴", "1,7x10^-4", "0.000 17":
        assert json.loads(dlpctl(*DENSITY, "--uv", text)[0])["uv"] == pytest.approx(
            json.loads(plain[0])["uv"]), text


def test_a_line_pasted_from_the_data_sheet_needs_no_quotes():
    line = ("thermal array --json --dmd DLP4620S\u2011Q1 --ceramic 50 °C --watts 10 W "
            "--on-array 83.7 % --electrical 400 mW --resistance 1.3 °C/W")
    assert array_c(*line.split()) == pytest.approx(
        50 + 1.3 * (0.4 + 10 * (0.895 - 0.004783 * 83.7)), abs=0.001)
    assert array_c(*LUMENS, "--lumens=1000", "--absorption", "2.93 mW/lm") == 2.93


@pytest.mark.parametrize("text, reason", [
    ("1,500", "Write 1.5 or 1500"), ("1,50,0", "groups of three"), ("1.5 2", "one number"),
    ("10-20", "range"), ("10 ± 1", "tolerance"), ("(5)", "parentheses"), ("5 lm", "unit W, mW"),
    ("5 MW", "unit W, mW"), ("0x10", "unit W"), ("inf", "a number"), ("", "a number"),
    ("2 kW", "0 to 1000 W"), ("1e999", "0 to 1000 W"), ("9" * 200, "too long")])
def test_refusal_gives_the_cause(text, reason):
    error = dlpctl(*WATTS, "--watts", text, status=2)[1]
    assert f"--watts is '{text}'" in error and reason in error


def test_pairs_and_counts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for text in "1358 × 566", "1,358 x 566 px", "1.358*566", "(1358, 566)", "1358 566":
        dlpctl("pattern", "black", *DMD, "--mode", text, "-o", "a.bmp")
        assert Image.open("a.bmp").size == (1358, 566), text
    for text in "2x", "2,0", "200 %":
        dlpctl("preview", *DMD, "--zoom", text, "--close-up", "5; 7", "-o", "b.bmp", "a.bmp")
        assert Image.open("b.bmp").height == 2 * 48 * 16, text
    assert "whole" in dlpctl("preview", *DMD, "--zoom", "2.5", "a.bmp", status=2)[1]


@pytest.mark.parametrize("within, beyond", [("60 min", "61 min"), ("1h", "1,1 h"),
                                            ("3600000 ms", "3600001 ms"), ("7200/2", "7201/2 s")])
def test_times(within, beyond, tmp_path):
    """The limit of --wait is an hour. With no DMD, a good value ends with status 3."""
    nothing = {"DLPCTL_SYSFS": str(tmp_path)}
    dlpctl("duty", "restore", "--wait", within, status=3, env=nothing)
    assert "0 to 3600 s" in dlpctl("duty", "restore", "--wait", beyond, status=2, env=nothing)[1]
