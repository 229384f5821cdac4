# SPDX-License-Identifier: GPL-2.0-only
"""Finds the DLP nodes, including those that a slip in their compatible or status hides."""

import re

from .bindings import Binding, bindings, by_compatible, owners
from .board import Board, Device
from .parts import part_of
from .spelling import bare, closest, listed
from .tree import Node

# The kernel has a driver of its own for this controller.
NOT_OURS = ("ti,dlpc3433",)
STATUSES = r"okay|ok|disabled|reserved|fail(-.*)?"


def likeness(node: Node, binding: Binding) -> int:
    """Counts the node's properties that only this binding has."""
    return sum(name.startswith("ti,") and owners(name) == [binding.kind]
               for name in node.properties)


def guess(node: Node, binding: Binding) -> str:
    """Chooses a compatible of the binding, and prefers one for a DMD that other nodes name."""
    named = [part_of(name) for other in node.lineage[-1].walk() if not other.disabled_by
             for name in other.compatibles if name in by_compatible()]
    fitting = [name for name in binding.compatibles
               if any(part_of(name) is part or name == part.controller for part in named)]
    return closest("".join(node.compatibles[:1]), fitting or binding.compatibles, 0)


def meant_compatible(node: Node) -> str:
    """Returns "" for a node that is not meant for a DLP driver."""
    written = " ".join(node.compatibles[:1])
    known = next((name for name in node.compatibles if name in by_compatible()), "")
    if any(name.startswith("ti,") for name in node.properties):
        shape = max(bindings().values(), key=lambda binding: likeness(node, binding))
        if known and likeness(node, by_compatible()[known]):
            return known
        if likeness(node, shape) >= 2:
            return guess(node, shape)

    if known or written in NOT_OURS:
        return known
    if re.match(r"(ti)?dlpc?\d|tidlp", bare(written)):
        return closest(written, by_compatible(), 0)
    return closest(written, by_compatible(), 0.84)


def check_compatible(board: Board, node: Node, meant: str) -> None:
    written = ", ".join(f'"{name}"' for name in node.compatibles)
    if node.compatibles == [meant]:
        return

    advice = f'write compatible = "{meant}";'
    if meant in node.compatibles:
        problem = f"is {written}, but the binding allows only one string"
    elif bare(written) == bare(meant):
        problem = f"is {written}, and Linux loads no module for that spelling"
    elif set(node.compatibles) & set(by_compatible()):
        problem = f"is {written}, but the node has the properties of another kind of device"
    else:
        problem = f"is {written}, which no DLP driver knows" if written else "is missing"
        if not closest(written, [meant], 0.84):
            advice = "write " + listed(f'"{name}"' for name in by_compatible()[meant].compatibles)
    board.error(node, "compatible", f"{problem}; {advice}")


def check_disabled(board: Board, node: Node, disabled_by: Node) -> None:
    if not re.fullmatch(STATUSES, disabled_by.status):
        board.error(disabled_by, "status", f'is "{disabled_by.status}", which Linux takes as '
                    'disabled; write status = "okay";')
    elif disabled_by is not node:
        board.warn(disabled_by, "status", f'is "{disabled_by.status}", so no driver will bind '
                   f'{node.name} below it; write status = "okay";')


def check_strays(board: Board, node: Node) -> None:
    """Another of TI's chips may have a property of the same name."""
    if not any(name.startswith("ti,") for name in node.compatibles):
        for name in node.properties:
            if name.startswith("ti,") and owners(name):
                board.error(node, name, "is read by no driver here; move it to the "
                            f"{listed(owners(name))} node")


def check(board: Board) -> None:
    for node in board.root.walk():
        meant = meant_compatible(node)
        if node.disabled_by:
            if meant:
                check_disabled(board, node, node.disabled_by)
        elif meant:
            board.devices[node] = Device(node, by_compatible()[meant], meant)
            check_compatible(board, node, meant)
        else:
            check_strays(board, node)

    if not board.devices:
        board.error(board.root, "compatible", "of no enabled node is one of the DLP drivers'; add "
                    "the nodes, or give the overlay that has them too")
