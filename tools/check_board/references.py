# SPDX-License-Identifier: GPL-2.0-only
"""Follows each reference of a DLP node to its provider, and on to what that provider needs."""

import re

from .board import Board, Device
from .tree import Malformed, Node, Specifier

GPIOS = r"(?!.*nr-gpios$)(.*-)?gpios?"
# Each list of references, and the property by which a provider gives the length of an entry.
COUNT_NAMES = {GPIOS: "#gpio-cells", "dmas": "#dma-cells", "io-channels": "#io-channel-cells",
               "pwms": "#pwm-cells", "interrupts-extended": "#interrupt-cells"}


def entries(node: Node, name: str) -> list[Specifier]:
    """Returns nothing for a property that is no reference."""
    for pattern, count_name in COUNT_NAMES.items():
        if re.fullmatch(pattern, name):
            return node.specifiers(name, count_name)
    if not name.endswith("-supply") and name not in ("backlight", "ti,temperature-sensor"):
        return []
    if not (target := node.target(name)):
        raise Malformed(f"is <{node.cell(name)}>, which is no node; write <&label>")
    return [Specifier(target, ())]


def is_enabled(board: Board, node: Node, name: str, provider: Node) -> bool:
    """Reports a provider that is not."""
    if culprit := provider.disabled_by:
        board.error(node, name, f"leads to {provider.reference}, but "
                    + ("that" if culprit is provider else f"its parent {culprit.reference}")
                    + f' has status "{culprit.status}"; write status = "okay"; there')
    return not culprit


def follow(board: Board, node: Node, name: str) -> list[Specifier]:
    """Returns the entries if all is well with them."""
    try:
        found = entries(node, name)
    except Malformed as error:
        board.error(node, name, str(error))
        return []
    if not all([is_enabled(board, node, name, entry.provider) for entry in found]):
        return []
    for entry in found:
        add_supplier(board, entry.provider)
    return found


def add_supplier(board: Board, node: Node) -> None:
    if node in board.devices or node in board.suppliers or not node.parent:
        return
    board.suppliers.append(node)
    add_supplier(board, node.parent)
    for name in node.properties:
        # A bus driver does without its DMA channels.
        if name != "dmas":
            follow(board, node, name)


def check_device(board: Board, device: Device) -> None:
    node = device.node
    for name in device.values:
        found = follow(board, node, name)
        most = device.rules[name].get("maxItems", 1)
        if len(found) > most:
            board.error(node, name, f"is {', '.join(map(str, found))}; write at most {most}")
        elif found:
            device.links[name] = found
        elif device.rules[name]["is"] == "cells" and name not in ("reg", "interrupts") and not any(
                node.cells(name)):
            board.error(node, name, "is <0>, which names nothing; write <&label ...>")
    if node.parent:
        add_supplier(board, node.parent)


def check_channels(board: Board) -> None:
    """A channel of a DMA engine or an ADC serves one purpose."""
    for name in "dmas", "io-channels":
        users: dict[Specifier, Node] = {}
        for node in (*board.devices, *board.suppliers):
            mine = node in board.devices
            for entry in board.devices[node].links.get(name, []) if mine else (
                    follow(board, node, name) if name == "io-channels" and name in node else []):
                if entry in users:
                    other = "twice" if users[entry] is node else f"as {users[entry]} does"
                    board.error(node, name, f"has {entry} {other}; give each its own channel")
                users[entry] = node


def check(board: Board) -> None:
    for device in board.devices.values():
        check_device(board, device)
    check_channels(board)
