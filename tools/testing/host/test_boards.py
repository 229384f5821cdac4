# SPDX-License-Identifier: GPL-2.0-only
"""The schemas, the example boards and overlays, and the board checker."""

import re
import runpy
import shutil
import subprocess

import pytest

from programs import TOP, cached, output

BOARDS = TOP / "dt-bindings/boards"
SCHEMAS = sorted(TOP.glob("dt-bindings/*/*.yaml"))
HUD = '#include "dlp4620s-q1.dts"\n'


@pytest.fixture(scope="module")
def source():
    return cached("kernel-source")


@pytest.fixture
def check(source, tmp_path):
    """Gives the checker's exit status and words for a file, or for a source's bytes."""
    def run(tree, top=TOP):
        if isinstance(tree, bytes):
            (tmp_path / "my board.dts").write_bytes(tree)
            tree = tmp_path / "my board.dts"
        done = subprocess.run([top / "tools/check-board", "-I", BOARDS, "-I", source / "include",
                               tree], text=True, capture_output=True)
        return done.returncode, done.stdout + done.stderr

    return run


def test_schemas_are_valid(tmp_path):
    runpy.run_path(str(TOP / "tools/check-board"))["copy_schemas"](tmp_path / "bindings")
    output("yamllint", "--strict", "-d", "{extends: relaxed, rules: {line-length: {max: 110}}}",
           *SCHEMAS)
    assert not output("/usr/bin/dt-doc-validate", "-u", tmp_path / "bindings",
                      *tmp_path.glob("bindings/*/ti,*.yaml"), stderr=subprocess.STDOUT)


def test_schemas_examples_fit(check):
    examples = "".join(f"example-{index} {{" + path.read_text().partition("examples:\n  - |\n")[2]
                       + "};" for index, path in enumerate(SCHEMAS))
    kinds = {"dmd_rails": "rails", "dmd_temperature": "temperature"}
    for label, kind in kinds.items():
        examples = re.sub(rf'([\w@-]+ {{\s+compatible = "ti,[\w-]+-{kind}")', rf"{label}: \1",
                          examples)
    cells = "#gpio-cells = <2>; #dma-cells = <1>;"
    stubs = "".join(f"{label}: {label.replace('_', '-')} {{ {cells} }};"
                    for label in sorted(set(re.findall(r"&(\w+)", examples)) - set(kinds)))
    includes = "".join(set(re.findall(r"#include.*\n", examples)))
    body = re.sub(r"#include.*\n", "", examples)
    assert check(f"/dts-v1/;\n{includes}/ {{ {body} {stubs} }};".encode()) == (
        0, f"{len(SCHEMAS)} DLP nodes, and nothing wrong with them\n")


@pytest.mark.parametrize("board", sorted(BOARDS.glob("*.dts")), ids=lambda path: path.stem)
def test_example_board_is_right(check, board):
    status, words = check(board)
    assert status == 0, words


@pytest.mark.parametrize("overlay, base, nodes", [
    ("rpi-dlpc231s", "arm/boot/dts/broadcom/bcm2711-rpi-4-b", 2),
    ("rpi-evm-dlpc231s", "arm/boot/dts/broadcom/bcm2711-rpi-4-b", 2),
    ("zynqmp-axi-dma", "arm64/boot/dts/xilinx/zynqmp-zcu102-rev1.0", 5)])
def test_overlay_applies(source, check, tmp_path, overlay, base, nodes):
    for path, blob in ((source / f"arch/{base}.dts", "base"), (BOARDS / f"{overlay}.dtso", "ours")):
        output("dtc", "-q", "-@", "-o", tmp_path / blob, "-O", "dtb", "-",
               input=output("gcc", "-E", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I",
                            source / "include", path))
    output("fdtoverlay", "-i", tmp_path / "base", "-o", tmp_path / "both", tmp_path / "ours")
    assert check(tmp_path / "both") == (0, f"{nodes} DLP nodes, and nothing wrong with them\n")
    assert check(BOARDS / f"{overlay}.dtso")[0] == 2


@pytest.mark.parametrize("options", [["follower", "opcodes"], ["i2c", "expander", "opcodes"]])
def test_controller_options_are_right(check, options):
    status, words = check("".join(f'#include "{name}"\n' for name in [
        "controller-dlp4620s-q1.dts", *(f"options/controller-{each}.dtsi" for each in options)
    ]).encode())
    assert status == 0, words


def test_mistakes_are_told_in_plain_words(check):
    status, words = check((HUD + """
        &dmd { /delete-property/ park-gpios; ti,color-shares = <50 20 20>; ti,colour-repeats = <2>;
               ti,picture-mode = "grey"; ti,park-time-us = <9000>; };
        &dmd_rails { ti,vbias-microvolt = <18000000>; /delete-property/ ti,vbias-decay-us; };
        &dmd_temperature { compatible = "ti,dlp4621-q1-temperature"; };
        &loader { /delete-property/ dmas; };
        &display { compatible = "ti,dlp-dispaly"; };""").encode())
    assert status == 1
    for line in ("dmd: power-supply needs park-gpios as well",
                 "dmd: ti,color-shares adds up to 90, not 100",
                 "dmd: ti,colour-repeats does not belong here; is it ti,color-repeats?",
                 "dmd: ti,picture-mode is 'grey', but must be one of 'video', 'linear', 'binary'",
                 "dmd: ti,park-time-us is not within the rails' ti,shutdown-grace-us of 5000",
                 "dmd: ti,temperature-sensor is temperature-sensor@4c, which is not a "
                 "ti,dlp4620s-q1-temperature",
                 "regulator-dmd: ti,vbias-microvolt is 18000000, above 16500000",
                 "regulator-dmd: ti,vbias-decay-us is missing", "loader: dmas is missing",
                 "display: no driver here knows ti,dlp-dispaly; is it ti,dlp-display?"):
        assert line in words.splitlines(), words


@pytest.mark.parametrize("board, changes, lines", [
    ("dlp4620s-q1", """&sim_i2c { status = "disabled"; };""",
     ["dmd: ti,temperature-sensor is a node that is disabled"]),
    ("dlp4620s-q1", """&dmd { ti,color-names = "red", "green"; };
        &dmd_temperature { ti,n-factor = <(-129)>; ti,screen-lumens = <50>;
                           ti,electrical-microwatt = <10000001>;
                           ti,derating-curve = <50 70000>, <100 40000>; };""",
     ["ti,color-names must name each of 3", "ti,n-factor is outside -128 to 127",
      "ti,electrical-microwatt is 10000001, above 10000000",
      "ti,screen-lumens is not allowed here", "ti,derating-curve is not allowed here"]),
    ("dlp470ne", """&dmd { ti,odd-rows-shift-left; };
        &dmd_temperature { ti,on-array-percent = <90>; };""",
     ["ti,odd-rows-shift-left is not allowed here", "ti,on-array-percent is not allowed here"]),
    ("controller-dlp4621-q1", """&controller { compatible = "ti,dlpc231s-q1"; };""",
     ["dmd: a ti,dlpc231s-q1 drives a ti,dlp4620s-q1, and not a ti,dlp4621-q1"]),
], ids=["disabled-bus", "automotive", "projector", "controller"])
def test_what_a_driver_would_refuse_or_ignore_is_told(check, board, changes, lines):
    status, words = check(f'#include "{board}.dts"\n{changes}'.encode())
    assert status == 1 and all(line in words for line in lines), words


@pytest.mark.parametrize("board, changes, status", [
    ("dlp470ne", """io-channels = <&sim_thermometer>, <&sim_thermometer>;
        io-channel-names = "sensor", "window"; ti,light-curve = <0 0>, <9 1000000>;""", 0),
    ("dlp470ne", "ti,light-curve = <0 0>, <9 1000001>;", 1),
    ("dlp4620s-q1", 'io-channels = <&sim_thermometer>; io-channel-names = "window";', 1),
    ("dlp4620s-q1", "io-channels = <&sim_thermometer>;", 1),
], ids=["right", "too-much-light", "no-window-limit", "two-sensors"])
def test_window_and_light_curve(check, board, changes, status):
    got, words = check(f'#include "{board}.dts"\n&dmd_temperature {{ {changes} }};'.encode())
    assert got == status, words


def test_a_new_dmd_needs_only_its_lines_in_the_bindings(check, tmp_path):
    bindings = shutil.copytree(TOP / "dt-bindings", tmp_path / "dt-bindings")
    (tmp_path / "tools").mkdir()
    shutil.copy(TOP / "tools/check-board", tmp_path / "tools")
    for name, old, more in (("ti,dlp-dmd", "- ti,dlp4621-q1\n", "      - ti,dlp-new\n"),
                            ("ti,dlpc23x", "Drives a ti,dlp4621-q1", " or a ti,dlp-new")):
        path = bindings / f"display/{name}.yaml"
        path.write_text(path.read_text().replace(old, old + more))

    board = b"""#include "controller-dlp4621-q1.dts"
        &dmd { compatible = "ti,dlp-new"; ti,color-shares = <99>;
               /delete-property/ ti,temperature-sensor; };"""
    assert check(board, tmp_path) == (1, "dmd: ti,color-shares adds up to 99, not 100\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_source_saved_on_windows(check, encoding):
    assert check((HUD + "/* 25 \u00b0C */\n").replace("\n", "\r\n").encode(encoding))[0] == 0


@pytest.mark.parametrize("data, status, words", [
    (b"/dts-v1/; / { };", 1, "no enabled node"), (b"/dts-v1/; / {", 2, "my board.dts:1"),
    (b"\xd0\x0d\xfe\xed" + bytes(9), 2, "check-board: ")], ids=["empty", "unclosed", "cut"])
def test_file_that_is_no_board(check, data, status, words):
    result = check(data)
    assert result[0] == status and words in result[1], result
