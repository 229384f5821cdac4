# SPDX-License-Identifier: GPL-2.0-only
"""The example overlays against what no schema knows: the guides, the loader and the SoC's pins."""

import re
from collections import Counter

import pytest

from mistakes import PI, ZYNQ
from programs import TOP
from trees import BASES, BOARDS, findings, linux, source

PAGES = TOP / "Documentation/gpu/dlp"
# Raspberry Pi OS gives these buses their pins, and a dtparam in config.txt turns each on.
BUSES_ON = """/dts-v1/;
#include "{base}"
&spi {{ status = "okay"; pinctrl-0 = <&spi0_gpio7>; }};
&i2c1 {{ status = "okay"; pinctrl-0 = <&i2c1_gpio2>; }};
&i2s {{ status = "okay"; pinctrl-0 = <&pcm_gpio18>; }};
&gpio {{ pcm_gpio18: pcm-gpio18 {{ brcm,pins = <18 19 20 21>; }}; }};
"""


def test_no_bus_of_a_pi_keeps_a_pin_that_carries_video(tmp_path):
    (tmp_path / "base.dts").write_text(BUSES_ON.format(base=linux() / BASES[PI]))
    root = source.load([tmp_path / "base.dts", BOARDS / PI], [linux() / "include"])
    users = Counter(pin for node in root.walk() if node.strings("status") != ["disabled"]
                    for group in node.cells("pinctrl-0")
                    for pin in root.by_handle[group].cells("brcm,pins"))
    assert [users[pin] for pin in range(22)] == [1] * 22


def test_zynq_overlay_has_the_widths_of_the_loader_and_the_guide():
    def stated(name):
        return int(re.search(rf"xlnx,{name} = <(\d+)>", (BOARDS / ZYNQ).read_text())[1])

    top_bit = re.search(r"\[\s*(\d+):0\]\s*s_axis_tdata",
                        (TOP / "tools/loader/dlp_loader.v").read_text())[1]
    assert stated("datawidth") == int(top_bit) + 1
    guide = (PAGES / "bring-up-stream.rst").read_text()
    for name in "datawidth", "addrwidth", "sg-length-width":
        assert re.search(rf"{stated(name)} bits +``xlnx,{name}``", guide)


@pytest.mark.parametrize("bits, fits", [(12, False), (13, True), (23, True)])
def test_length_register_against_the_512_descriptors(bits, fits):
    """A frame of 2,768,960 bytes is 677 descriptors of 4 KiB, or 339 of 8 KiB."""
    assert fits == (not findings(ZYNQ, f"&dlp_dma {{ xlnx,sg-length-width = <{bits}>; }};"))
