# SPDX-License-Identifier: GPL-2.0-only
"""The manual's commands for the build machine, as they stand. guest/ has those for the board."""

import os
import re
import subprocess
import sys

import pytest
from PIL import Image

import manual
from programs import TOP, cached, output

PAGES = TOP / "Documentation/gpu/dlp"
PROGRAMS = r"(make|dlpctl|tools/|build/|echo|grep|cat|sudo|apt|systemctl|modprobe|weston)\b"
# The tree that each guide has its reader copy to base.dtb.
BASES = {"bring-up-module": "arm/boot/dts/broadcom/bcm2711-rpi-4-b",
         "bring-up-controller": "arm/boot/dts/broadcom/bcm2711-rpi-4-b",
         "bring-up-stream": "arm64/boot/dts/xilinx/zynqmp-zcu102-rev1.0"}
# What the fragments of device-tree.rst expect of a SoC.
SOC = """/dts-v1/;
/ {
    gpio: gpio { gpio-controller; #gpio-cells = <2>;
                 interrupt-controller; #interrupt-cells = <2>; };
    adc: adc { #io-channel-cells = <1>; };
    pwm: pwm { #pwm-cells = <3>; };
    dma: dma-controller { #dma-cells = <1>; };
    i2c: i2c { #address-cells = <1>; #size-cells = <0>; };
    spi: spi { #address-cells = <1>; #size-cells = <0>; };
    lcd: lcd-controller { };
};
"""


def commands_of(page):
    return [example for example in manual.examples("$") if example.page == page]


def is_slow(page):
    return page.stem in BASES or any("run-vm" in each.command for each in commands_of(page))


def timeless(lines):
    """How long the mirrors have been landed depends on the machine."""
    return [re.sub(r"\b\d+:\d\d:\d\d\b", "TIME", line) for line in lines]


def test_every_command_has_a_prompt():
    blocks = [block for page in manual.PAGES
              for _, block in re.findall(r"^( *).*::\n((?:\n|\1 .*\n)+)", page.read_text(), re.M)]
    assert any("board$ " in block for block in blocks)
    assert not [block for block in blocks if re.match(PROGRAMS, block.lstrip())]


@pytest.mark.parametrize("page", [
    pytest.param(page, id=page.stem, marks=[pytest.mark.slow] * is_slow(page))
    for page in manual.PAGES if commands_of(page)])
def test_commands_run_and_say_what_is_shown(page, tmp_path):
    """A page's commands run in order, in one directory."""
    source = cached("kernel-source")
    for name in ("tools", "dt-bindings", "Documentation"):
        (tmp_path / name).symlink_to(TOP / name)
    (tmp_path / "build").mkdir()
    (tmp_path / "build/dlpctl").symlink_to(cached("dlpctl", "uml"))
    Image.radial_gradient("L").save(tmp_path / "photo.jpg")
    if page.stem in BASES:
        output("dtc", "-q", "-@", "-o", tmp_path / "base.dtb", input=output(
            "gcc", "-E", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I",
            source / "include", source / f"arch/{BASES[page.stem]}.dts"))

    for example in commands_of(page):
        # The reader saves a file once a command has made its directory.
        for name, text in manual.files(page).items():
            if (tmp_path / name).parent.exists():
                (tmp_path / name).write_text(text)
        done = subprocess.run(["bash", "-o", "pipefail", "-c", example.command], cwd=tmp_path,
                              capture_output=True, text=True, env=os.environ | {
                                  "LINUX": str(source),
                                  "PATH": f"{tmp_path}/build:{os.environ['PATH']}"})
        assert done.returncode == 0, f"{example.command}\n{done.stdout}{done.stderr}"
        if example.output:
            assert timeless(done.stdout.splitlines()) == timeless(example.output), example.command


@pytest.mark.parametrize("name, nodes", [("stream.dtsi", 5), ("controller.dtsi", 3)])
def test_device_tree_fragments_make_a_board(tmp_path, name, nodes):
    (tmp_path / "board.dts").write_text(SOC + manual.files(PAGES / "device-tree.rst")[name])
    said = output(TOP / "tools/check-board", "--strict", "-I", cached("kernel-source") / "include",
                  tmp_path / "board.dts")
    assert said == f"{nodes} DLP nodes, and nothing wrong with them\n"


def test_safety_page_names_tests_that_exist():
    named = set(re.findall(r"``(test_\w+)``", (PAGES / "safety.rst").read_text()))
    defined = {name for path in TOP.glob("tools/testing/*/test_*.py")
               for name in re.findall(r"^def (test_\w+)", path.read_text(), re.M)}
    assert named and not named - defined


def test_every_fault_is_on_the_safety_page_and_in_the_messages():
    faults = re.findall(r'= DLP_FAULT\((\w+), "(.*)"\)',
                        (TOP / "drivers/gpu/drm/dlp/panel/dlp_panel_fault.c").read_text())
    safety, messages = (" ".join((PAGES / f"{name}.rst").read_text().split())
                        for name in ("safety", "messages"))
    assert faults and not [name for name, _ in faults if f"- ``{name}``:" not in safety]
    assert not [reason for _, reason in faults if reason not in messages]


@pytest.mark.slow
def test_drawings_are_current(tmp_path):
    output(sys.executable, "-B", TOP / "tools/testing/format/drawings.py", tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        path.name: path.read_text() for path in PAGES.glob("intro-*.svg")}
