# SPDX-License-Identifier: GPL-2.0-only
"""Tells from the tree what an IIO channel measures, as far as the tree says."""

import re

from .board import Board
from .tree import Specifier

# Converters that measure only voltages of a few volts, and no temperature.
PLAIN_ADC = re.compile(r"ti,ads1[01]1\d|ti,ads7\d+|microchip,mcp3\d+|st,stm32.*-adc|nxp,imx.*-adc")


def label_of(channel: Specifier) -> str:
    """A provider of one channel is that channel. Others may have a child node for each."""
    if not channel.arguments:
        return channel.provider.words
    return " ".join(child.words for child in channel.provider.children.values()
                    if child.cells("reg") == list(channel.arguments[:1]))


def rail_of(channel: Specifier) -> str:
    """The rail after which the channel is named, or ""."""
    found = set[str](re.findall(r"vdd|voffset|vbias|vreset", label_of(channel)))
    return found.pop() if len(found) == 1 else ""


def is_plain_adc(channel: Specifier) -> bool:
    return any(map(PLAIN_ADC.fullmatch, channel.provider.compatibles))


def is_temperature(board: Board, channel: Specifier) -> bool:
    return not is_voltage(channel) and bool(
        board.device(channel.provider, "dlpc23x")
        or re.search(r"therm|temp", f"{channel.provider.words} {label_of(channel)}"))


def is_voltage(channel: Specifier) -> bool:
    return ("voltage-divider" in channel.provider.compatibles or is_plain_adc(channel)
            or bool(rail_of(channel)))
