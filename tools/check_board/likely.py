# SPDX-License-Identifier: GPL-2.0-only
"""Warns of numbers that the bindings allow, but that no real board is likely to have.

The ranges are judgments, and not figures of a data sheet. Each is wide, but narrow enough that a
usual value falls outside it when it is written in a unit a thousand times too large or too small.
"""

import re
from typing import NamedTuple

from .board import Board, Device
from .units import advice


class Range(NamedTuple):
    least: int
    most: int
    if_less: str
    if_more: str = "which is far longer than usual"


RANGES = {
    "ti,vdd-settle-us": Range(20, 500000, "so the rails may rise before the logic supply has"),
    "ti,v(offset|bias|reset)-settle-us": Range(100, 500000, "and no converter settles so fast"),
    "ti,shutdown-grace-us": Range(100, 200000, "so the rails fall before the mirrors have parked",
                                  "and no board's power lasts so long once it is failing"),
    "ti,adc-conversion-us": Range(100, 250000, "so one bad reading can confirm itself"),
    "ti,park-time-us": Range(20, 200000, "so the rails may fall before the mirrors have parked"),
    "ti,light-off-us": Range(50, 500000, "so the mirrors may park while the light still shines"),
    "ti,heartbeat-us": Range(1000, 500000, "", "so a frozen picture would stand that long"),
    "ti,load-time-ns": Range(5000, 700000, "and no DMD loads its whole array so fast"),
    "ti,settle-time-ns": Range(500, 200000, "and no mirror comes to rest so fast"),
    "ti,watchdog-ms": Range(50, 60000, "", "so a frozen picture would stand that long"),
    "ti,handover-ms": Range(61, 600000, "and no client starts so fast"),
    "ti,startup-timeout-ms": Range(100, 30000, "and no controller starts so fast"),
    "ti,power-off-ms": Range(5, 5000, "so the power may go before the mirrors have parked"),
    "ti,command-timeout-ms": Range(10, 10000, "so a batch would be taken for a hang"),
    "ti,keep-alive-ms": Range(50, 20000, ""),
    "ti,electrical-microwatt": Range(50000, 3000000, "so the array is hotter than the driver "
                                     "thinks", "which is far above what any data sheet gives"),
    "ti,incident-microwatt": Range(100001, 10**9, "so the array may be far hotter than the driver "
                                   "thinks"),
    "ti,screen-lumens": Range(1, 100000, "so the array may be far hotter than the driver thinks"),
    "ti,on-array-percent": Range(50, 100, "so most of the light would miss the array"),
}


def check_value(board: Board, device: Device, name: str, usual: Range) -> None:
    value = device.values[name]
    # A default of zero means that the board needs no such time, and ti,handover-ms has no limit.
    if not value and (device.rules[name].get("default") == 0 or name == "ti,handover-ms"):
        return
    if not usual.least <= value <= usual.most:
        board.warn(device.node, name,
                   f"is {value}, {usual.if_less if value < usual.least else usual.if_more}; "
                   + advice(name, value, usual.least, usual.most))


def check(board: Board) -> None:
    for device in board.devices.values():
        for pattern, usual in RANGES.items():
            for name in device.values:
                if re.fullmatch(pattern, name):
                    check_value(board, device, name, usual)
