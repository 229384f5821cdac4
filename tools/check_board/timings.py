# SPDX-License-Identifier: GPL-2.0-only
"""Video timings in the tree: each is whole, and one that its controller can take."""

from typing import NamedTuple

from .board import Board, Device
from .spelling import closest
from .tree import Node

REQUIRED = ("clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch", "vactive",
            "vfront-porch", "vsync-len", "vback-porch")
BUS_LEVELS = ("de-active", "pixelclk-active", "syncclk-active")
LEVELS = ("hsync-active", "vsync-active", *BUS_LEVELS)
OTHERS = ("interlaced", "doublescan", "doubleclk", "phandle", "linux,phandle", "name")


class Limit(NamedTuple):
    """The least sum of some of a timing's properties."""

    names: tuple[str, ...]
    least: int


DLPC23X_LIMITS = [
    Limit(("hfront-porch",), 8), Limit(("hsync-len",), 8), Limit(("hback-porch", "hsync-len"), 9),
    Limit(("hback-porch", "hsync-len", "hfront-porch"), 64),
    Limit(("vfront-porch",), 1), Limit(("vsync-len",), 1), Limit(("vback-porch", "vsync-len"), 2),
    Limit(("vback-porch", "vsync-len", "vfront-porch"), 14),
]
DLPC23X_HZ = 58, 61
DLPC23X_MAX_LINE = 8191
DLPC4420_SIZE = 1920, 1080
USUAL_HZ = 23, 121

Timing = dict[str, int]


def read(board: Board, node: Node) -> Timing | None:
    """A property has one number, or three of which the middle one is the typical."""
    for name in node.properties:
        if name not in REQUIRED + LEVELS + OTHERS:
            meant = "de-active" if name == "data-enable-active" else closest(name,
                                                                             REQUIRED + LEVELS)
            board.error(node, name, "does not belong here; " + (f"is it {meant}?" if meant else
                                                                "remove it"))
        elif name in LEVELS and node.cells(name) not in ([0], [1]):
            board.error(node, name, "is not a level; write <0> for low or <1> for high")

    bad = [name for name in REQUIRED if len(node.properties.get(name, b"")) not in (4, 12)]
    for name in bad:
        board.error(node, name, f"is {'not a number' if name in node else 'missing'}; write "
                    "<number>, or <least typical most>")
    return None if bad else {name: node.cells(name)[len(node.cells(name)) // 2]
                             for name in REQUIRED}


def total(timing: Timing, axis: str) -> int:
    return sum(value for name, value in timing.items() if name.startswith(axis))


def wrong_rate(timing: Timing, least: int, most: int) -> str:
    """DRM keeps the clock in whole kilohertz."""
    hz, clocks = timing["clock-frequency"], total(timing, "h") * total(timing, "v")
    if least * clocks <= hz - hz % 1000 <= most * clocks or not clocks:
        return ""
    return (f"is {hz}, which gives {hz / clocks:.4g} frames a second, and not {least} to {most}; "
            f"write it in hertz: <{60 * clocks}> gives 60")


def check_dlpc23x(board: Board, node: Node, sizes: list[tuple[int, int]]) -> None:
    if not (timing := read(board, node)):
        return
    size = timing["hactive"], timing["vactive"]
    if sizes and size not in sizes:
        board.error(node, "hactive", f"and vactive are {size[0]}x{size[1]}, which is not in "
                    "ti,batches; add it there, or write a size that is")
    for name in "interlaced", "doublescan":
        if name in node:
            board.error(node, name, "is set, but the controller takes progressive video; remove it")
    if problem := wrong_rate(timing, *DLPC23X_HZ):
        board.error(node, "clock-frequency", problem)
    if total(timing, "h") > DLPC23X_MAX_LINE:
        board.error(node, "hback-porch", f"makes a line of {total(timing, 'h')} clocks; shorten "
                    f"the porches until it has at most {DLPC23X_MAX_LINE}")
    for names, least in DLPC23X_LIMITS:
        if (short := least - sum(timing[name] for name in names)) > 0:
            board.error(node, names[0], f"is {timing[names[0]]}, but the controller needs "
                        f"{' + '.join(names)} to be {least}; write <{timing[names[0]] + short}> or "
                        "more")


def check_dlpc4420(board: Board, node: Node) -> None:
    if not (timing := read(board, node)):
        return
    if (timing["hactive"], timing["vactive"]) != DLPC4420_SIZE:
        board.error(node, "hactive", f"and vactive are {timing['hactive']}x{timing['vactive']}; "
                    "write {} and {}".format(*DLPC4420_SIZE))
    elif problem := wrong_rate(timing, *USUAL_HZ):
        board.warn(node, "clock-frequency", problem)


def check_list(board: Board, controller: Device, timings: Node) -> None:
    sizes = [(width, height) for width, height, _ in controller.value("ti,batches") or []]
    if not timings.children:
        board.error(controller.node, "display-timings", "has no timing; write each as a child node")
    if "native-mode" in timings and not timings.target("native-mode"):
        board.error(timings, "native-mode", "is no reference; write <&label> of one of the timings")
    for timing in timings.children.values():
        check_dlpc23x(board, timing, sizes)
    for name in BUS_LEVELS:
        stating = [timing for timing in timings.children.values() if name in timing]
        if len({timing.cell(name) for timing in stating}) > 1:
            board.warn(stating[-1], name, f"is {stating[-1].cell(name)}, unlike another timing's, "
                       "but all modes share one bus; write the same in each")


def check(board: Board) -> None:
    for controller in board.of_kind("dlpc23x"):
        if timings := controller.node.children.get("display-timings"):
            check_list(board, controller, timings)
    for controller in board.of_kind("dlpc4420"):
        if timing := controller.node.children.get("panel-timing"):
            check_dlpc4420(board, timing)
