# SPDX-License-Identifier: GPL-2.0-only
"""The rails: their logic supply, the times in which they rise and fall, and their ADC."""

import re

from .board import Board, Device
from .channels import is_plain_adc, is_temperature, rail_of
from .spelling import listed
from .tree import Node, Specifier
from .units import advice
from .values import written

MIRROR_RAILS = "voffset", "vbias", "vreset"
# A rail has decayed once it is this close to ground.
DECAYED_UV = 4000000
# dlp_rails_board.c warns by the same two figures.
LEAST_DECAY_US = 300
BRIEF_DECAY_US = 1000
MOST_DECAY_US = 3000000
MOST_ADC_INPUT_UV = 5500000
# The DLP470NE's least time from VOFFSET having settled to VBIAS and VRESET.
LEAD_US = 1000


def check_decay(board: Board, rails: Device, rail: str) -> None:
    name = f"ti,{rail}-decay-us"
    us, uv = rails.value(name), rails.value(f"ti,{rail}-microvolt")
    if us is None:
        return
    settle_us = rails.value(f"ti,{rail}-settle-us") or 0
    if us < LEAST_DECAY_US or us < min(BRIEF_DECAY_US, settle_us):
        watched = rail in rails.node.strings("io-channel-names")
        board.warn(rails.node, name, f"is {us}, but {rail.upper()} cannot fall "
                   + (f"{(uv - DECAYED_UV) / 1e6:g} V " if uv else "") + f"in {us} us, and "
                   + ("a kernel panic goes by this time and not by the ADC" if watched else
                      "no ADC watches it")
                   + f". That can destroy the DMD; it is probably in milliseconds, so write "
                   f"{written(us * 1000)}")
    elif 2 * us < settle_us < 100 * us and "enable-gpios" not in rails.node:
        board.warn(rails.node, name, f"is {us}, but a rail seldom falls faster than the "
                   f"{settle_us} us in which it rises; if the two are swapped, write "
                   + written(settle_us))
    elif us > MOST_DECAY_US:
        board.warn(rails.node, name, f"is {us}, which is far longer than usual; "
                   + advice(name, us, BRIEF_DECAY_US, MOST_DECAY_US))


def check_one_line(board: Board, rails: Device) -> None:
    """Behind one enable line, each time counts from that line."""
    for later, earlier in (("ti,vbias-settle-us", "ti,voffset-settle-us"),
                           ("ti,voffset-decay-us", "ti,vbias-decay-us")):
        if rails.value(later) and rails.value(later) < (rails.value(earlier) or 0):
            board.warn(rails.node, later, f"is {rails.value(later)}, but with enable-gpios it "
                       f"includes the step before it; write more than the {rails.value(earlier)} "
                       f"of {earlier}")

    least_us = (rails.value("ti,voffset-settle-us") or 0) + LEAD_US
    for name in "ti,vbias-settle-us", "ti,vreset-settle-us":
        if rails.compatible == "ti,dlp470ne-rails" and (rails.value(name) or least_us) < least_us:
            board.warn(rails.node, name, f"is {rails.value(name)}, but this DMD needs {LEAD_US} "
                       "us after VOFFSET has settled, which only the supply can keep; make sure "
                       f"that it does, and write more than {least_us}")


def check_reset(board: Board, rails: Device) -> None:
    """No driver runs when hardware resets the SoC, and all of its GPIOs let go at once."""
    watchdog = next((node for node in board.root.walk() if node.compatibles and not node.disabled_by
                     and re.search(r"watchdog|wdt|wdog", node.words)), None)
    if watchdog and "ti,survives-soc-reset" not in rails.node:
        board.warn(rails.node, "ti,survives-soc-reset", f"is missing, and {watchdog.reference} can "
                   "reset the SoC, which drops all rails at once under landed mirrors; add it once "
                   "the board parks and orders the rails by itself in a reset")


def voltage_setter(supply: Node) -> Node:
    """A fixed regulator that states no voltage is a switch, and passes on that of its input."""
    seen = [supply]
    while ("regulator-fixed" in supply.compatibles and "regulator-min-microvolt" not in supply
           and (above := supply.target("vin-supply")) and above not in seen):
        seen.append(supply := above)
    return supply


def check_logic_supply(board: Board, rails: Device, supply: Node) -> None:
    node, name = rails.node, "vdd-supply"
    if supply in board.devices or not any(
            "regulator" in text for text in (supply.words, supply.parent and supply.parent.name or
                                             "", *supply.properties)):
        board.error(node, name, f"is {supply.reference}, which is not the DMD's logic supply; name "
                    "the 1.8 V regulator")
        return

    if "regulator-boot-on" in supply and "regulator-always-on" not in supply:
        board.warn(supply, "regulator-boot-on", "keeps VDD on for only 30 s. If the drivers load "
                   "later than that, Linux cuts VDD under rails that the bootloader has left on; "
                   "add regulator-always-on")

    setter = voltage_setter(supply)
    low = setter.cell("regulator-min-microvolt")
    high = setter.cell("regulator-max-microvolt", low)
    if "regulator-fixed" in setter.compatibles and low != setter.cell("regulator-max-microvolt"):
        board.error(setter, "regulator-min-microvolt", f"is {low}, but a fixed regulator binds "
                    "only if regulator-max-microvolt is the same; write <1800000> in both")
    elif rails.part.vdd_uv and high:
        least, most = rails.part.vdd_uv
        if low < least or high > most:
            (board.error if high < least or low > most else board.warn)(
                node, name, f"is {supply.reference}, which gives "
                f"{low if low == high else f'{low} to {high}'} microvolts, but the DMD takes "
                f"{least} to {most}; name the 1.8 V regulator, or write <1800000> in "
                f"regulator-min-microvolt and regulator-max-microvolt of {setter.reference}")


def check_constraints(board: Board, rails: Device) -> None:
    """The regulator core takes VBIAS for the voltage of the whole supply."""
    node, uv = rails.node, rails.value("ti,vbias-microvolt")
    low, high = node.cell("regulator-min-microvolt"), node.cell("regulator-max-microvolt")
    if uv and (low or high) and not low <= uv <= high:
        board.error(node, "regulator-min-microvolt", f"and regulator-max-microvolt are {low} and "
                    f"{high}, which leaves out the {uv} of VBIAS; remove both")


def check_divider(board: Board, divider: Node, uv: int) -> None:
    output, full = divider.cell("output-ohms"), divider.cell("full-ohms")
    if not 0 < output <= full:
        board.error(divider, "output-ohms", f"is {output} and full-ohms is {full}; write the lower "
                    "resistor in output-ohms, and the sum of both resistors in full-ohms")
    elif not 50000 < uv * output // full <= MOST_ADC_INPUT_UV:
        board.warn(divider, "output-ohms", f"is {output} of {full}, which brings "
                   f"{uv * output / full / 1e6:.3g} V to the ADC; write both in ohms, from the "
                   "schematic")


def check_channel(board: Board, rails: Device, rail: str, channel: Specifier) -> None:
    node, name = rails.node, "io-channels"
    if is_temperature(board, channel):
        board.error(node, name, f"has {channel} for {rail}, which is a temperature; name the "
                    "rail's ADC channel")
    elif rail_of(channel) not in ("", rail):
        board.warn(node, "io-channel-names", f'has "{rail}" for {channel}, which the tree names '
                   f"after {rail_of(channel)}; write the names in the order of io-channels")
    elif is_plain_adc(channel) and rail != "vdd":
        board.error(node, name, f"has {channel} for {rail}, but that ADC reads only a few volts; "
                    "name a voltage-divider node that describes the resistors before it")
    elif "voltage-divider" in channel.provider.compatibles:
        check_divider(board, channel.provider, rails.value(f"ti,{rail}-microvolt") or 1800000)


def check_channels(board: Board, rails: Device) -> None:
    channels, names = rails.links.get("io-channels"), rails.value("io-channel-names")
    if channels and names and len(channels) != len(names):
        board.error(rails.node, "io-channel-names", f"is {written(names)}, but io-channels has "
                    f"{len(channels)} entries; write one name for each")
    elif channels and names:
        for rail, channel in zip(names, channels):
            check_channel(board, rails, rail, channel)
    if "ti,adc-conversion-us" in rails.node and "io-channels" not in rails.node:
        board.warn(rails.node, "ti,adc-conversion-us", "has no effect, since no ADC watches the "
                   "rails; add io-channels, or remove it")


def check_consumers(board: Board, rails: Device) -> None:
    """Any consumer could raise the rails, and only the DMD's driver parks before they fall."""
    users = [(node, name) for node in board.root.walk() for name in node.properties
             if name.endswith("-supply") and node.target(name) is rails.node
             and not node.disabled_by]
    for node, name in users:
        if node not in board.devices:
            board.error(node, name, f"is {rails.node.reference}, the mirror rails, which only a "
                        "DMD may use; name another regulator")
    if not users:
        board.warn(rails.node, "power-supply", "of no DMD names these rails; write power-supply = "
                   f"<{rails.node.reference}>; in the DMD's node")


def check_good_lines(board: Board, rails: Device) -> None:
    seen = [rail for rail in MIRROR_RAILS if f"{rail}-good-gpios" in rails.node
            or rail in rails.node.strings("io-channel-names")]
    if len(seen) == 2:
        blind, = set(MIRROR_RAILS) - set(seen)
        board.warn(rails.node, f"{blind}-good-gpios", f"is missing, so {listed(seen, 'and')} are "
                   f"watched but {blind} is not; add it, or an ADC channel")


def check(board: Board) -> None:
    for rails in board.of_kind("rails"):
        for rail in MIRROR_RAILS:
            check_decay(board, rails, rail)
        if "enable-gpios" in rails.node:
            check_one_line(board, rails)
        if supply := rails.link("vdd-supply"):
            check_logic_supply(board, rails, supply)
        check_constraints(board, rails)
        check_channels(board, rails)
        check_consumers(board, rails)
        check_good_lines(board, rails)
        check_reset(board, rails)
