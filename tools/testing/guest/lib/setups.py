# SPDX-License-Identifier: GPL-2.0-only
"""The boards that tests ask for. tools/testing/check boots each once."""

import functools
import re
from pathlib import Path
from typing import NamedTuple

import pytest

BOARDS = Path(__file__).resolve().parents[4] / "dt-bindings/boards"
PARTS = sorted(path.stem for path in BOARDS.glob("dlp*.dts"))


class Setup(NamedTuple):
    name: str
    dmd: str = "dlp4620s-q1"
    dts: str = ""
    options: tuple = ()

    def has(self, words):
        """Whether these words are in the part's example board, or in what this setup adds."""
        return words in source(self)

    @property
    def has_adc(self):
        return self.has("io-channel-names")

    @property
    def sees_rails(self):
        return self.has_adc or self.has("-good-gpios")


@functools.cache
def source(setup):
    text = setup.dts
    for name in f"{setup.dmd}.dts", *re.findall(r'#include "(.*)"', setup.dts):
        text += (BOARDS / name).read_text()
    return text + "".join((BOARDS / name).read_text()
                          for name in re.findall(r'#include "(options/.*)"', text))


def option(name):
    return f'#include "options/{name}.dtsi"\n'


def on(*setups):
    """Runs a test on each of these boards."""
    return pytest.mark.parametrize("setup", setups, ids=[setup.name for setup in setups])


def variant(name, dmd, *options, dts=""):
    return Setup(name, dmd, "".join(map(option, options)) + dts)


EXAMPLES = [Setup(part, part) for part in PARTS]
HUD, HEADLIGHT, BLIND, PROJECTOR = (
    Setup(part, part) for part in ("dlp4620s-q1", "dlp4621-q1", "dlp5530s-q1", "dlp470ne"))
NO_DRIVERS = Setup("no-drivers", options=("--no-drivers",))
NO_DRIVERS_PROJECTOR = NO_DRIVERS._replace(name="no-drivers-dlp470ne", dmd=PROJECTOR.dmd)

ONE_SOURCE = "&dmd { ti,color-shares = <100>; };"
FEEDBACK = """
&dmd { parked-gpios = <&sim SIM_PARKED GPIO_ACTIVE_HIGH>; };
&dmd_rails {
    io-channels = <&sim_adc SIM_ADC_VDD>, <&sim_adc SIM_ADC_VOFFSET>,
                  <&sim_adc SIM_ADC_VBIAS>, <&sim_adc SIM_ADC_VRESET>;
    io-channel-names = "vdd", "voffset", "vbias", "vreset";
};
"""
# A board that cannot see its rails cannot see their faults, so such a board gains an ADC.
# With one light source, the thousands of frames that these boards get are a third as long.
RAMPS = [variant(f"{example.dmd}-{speed}", example.dmd, f"{speed}-rails",
                 dts=ONE_SOURCE + FEEDBACK * (not example.sees_rails))
         for example in EXAMPLES for speed in ("fast", "slow")]

SEQUENCED = variant("sequenced", HUD.dmd, "sequenced",
                    dts="&dmd { /delete-property/ light-kill-gpios; };")

POWER_GOOD = """
&dmd_rails {
    voffset-good-gpios = <&sim SIM_VOFFSET_PG GPIO_ACTIVE_HIGH>;
    vbias-good-gpios = <&sim SIM_VBIAS_PG GPIO_ACTIVE_HIGH>;
    vreset-good-gpios = <&sim SIM_VRESET_PG GPIO_ACTIVE_HIGH>;
};
"""
EXPANDER = variant("expander", HUD.dmd, "expander", dts=ONE_SOURCE)
SLOW_PARTS = variant("slow-parts", HUD.dmd, "slow-parts", dts=ONE_SOURCE)
SLOW_PARTS_GOOD = variant("slow-parts-good", HUD.dmd, "slow-parts", dts=ONE_SOURCE + POWER_GOOD)
# With no ADC to show a lost write, and with RESET_OEZ.
MORE_EXPANDERS = [variant(f"{example.dmd}-expander", example.dmd, "expander", dts=ONE_SOURCE)
                  for example in (BLIND, PROJECTOR)]
HEARTBEAT = variant("heartbeat", HUD.dmd, "heartbeat", "adc-reference", dts=ONE_SOURCE)
NO_DRIVERS_SLOW = variant("no-drivers-slow-parts", HUD.dmd, "slow-parts", "heartbeat",
                          "adc-reference")._replace(options=NO_DRIVERS.options)

# The kernel's own DMA drivers. The AXI DMA's node and the link to it are the overlay's own text.
ZYNQ = (BOARDS / "zynqmp-axi-dma.dtso").read_text()
AXI_DMA = variant("axi-dma", HUD.dmd, "zynq", "slow-link", dts="{}&loader {{ {} }};".format(
    *(re.search(part, ZYNQ, re.S)[0] for part in (r"&amba {.*?\n};", r"dmas = .*?;"))))
# About 5 of the 12.4 cycles a mirror go to counting landed time, after the frame has arrived.
SLOW_LINK = variant("slow-link", HUD.dmd, "slow-link",
                    dts="&sim { format-ns-per-tile = <790>; count-ns-per-tile = <533>; };")

# Two DMDs, and between them every property that the examples leave alone.
PAIR = variant("pair", HUD.dmd, "second-board", "left-on", dts="""
&display { ti,watchdog-ms = <3000>; ti,handover-ms = <500>; };
&sim { load-time-ns = <0>; diode-n-factor = <(-9)>; };
&dmd { ti,load-time-ns = <0>; ti,picture-mode = "linear"; };
&dmd_temperature { ti,sensor-location = "ceramic"; ti,n-factor = <(-9)>; };
&dmd_rails { ti,adc-conversion-us = <20000>; };
&loader { ti,link-kbytes-per-second = <1000000>; };

&display1 { ti,handover-ms = <0>; };
&sim1 { settle-time-ns = <12000>; };
&dmd1 {
    /delete-property/ light-kill-gpios;
    ti,light-off-us = <3000>;
    ti,settle-time-ns = <12000>;
    ti,color-shares = <70 30>;
    ti,color-names = "blue", "red";
    ti,color-repeats = <2>;
    ti,exact-landed-duty;
    ti,odd-rows-shift-left;
    ti,modes = "960x480", "960x960";
    rotation = <180>;
    rotate = <90>;
    flip-vertical;
};
&dmd1_temperature { ti,absorption-ppm = <500000 100000>; ti,millicelsius-per-watt = <2000>; };
""")
