# SPDX-License-Identifier: GPL-2.0-only
"""The ports that lead from the display to the DMD: each link goes both ways, to the right place."""

import re

from .board import Board, Device
from .references import is_enabled
from .spelling import closest, listed
from .tree import Node

# By the kind of node and its port: the kinds and ports at the other end. "video" is any node that
# is not a DLP driver's, at any port.
WIRING: dict[str, dict[int, dict[str, int]]] = {
    "display": {0: {"stream": 0}},
    "stream": {0: {"display": 0}, 1: {"dmd": 0}},
    "dlpc23x": {0: {"video": 0}, 1: {"dmd": 0}},
    "dlpc4420": {0: {"video": 0}},
    "dmd": {0: {"stream": 1, "dlpc23x": 1}},
}
NAMES = {"display": "a ti,dlp-display", "stream": "a ti,dlp-stream", "dmd": "a DMD",
         "dlpc23x": "a DLPC23x", "video": "the SoC's display controller"}
GRAPH_PROPERTIES = ("reg", "phandle", "linux,phandle", "name", "remote-endpoint", "#address-cells",
                    "#size-cells")


def ports_of(node: Node) -> list[Node]:
    return [child for child in node.children.get("ports", node).children.values()
            if child.stem == "port"]


def owner_of(endpoint: Node) -> Node | None:
    """Returns None if the node is not an endpoint in a port."""
    port = endpoint.parent
    if not port or port.stem != "port" or not port.parent:
        return None
    return port.parent.parent if port.parent.name.endswith("ports") else port.parent


def remote_node(node: Node, number: int) -> Node | None:
    """What the kernel's of_graph_get_remote_node() finds at endpoint 0 of this port."""
    for port in ports_of(node):
        for endpoint in port.children.values() if port.cell("reg") == number else ():
            if not endpoint.cell("reg") and (remote := endpoint.target("remote-endpoint")):
                return owner_of(remote)
    return None


def check_properties(board: Board, device: Device, node: Node) -> None:
    for name, data in node.properties.items():
        if name not in GRAPH_PROPERTIES and (meant := closest(name, GRAPH_PROPERTIES, 0.8)):
            board.error(node, name, f"is read by no driver; is it {meant}?")
        elif name not in GRAPH_PROPERTIES and name in device.rules and (
                data != device.node.properties.get(name)):
            board.warn(node, name, f"is not read here by the driver; write it in {device.node}")


def check_link(board: Board, endpoint: Node, wanted: dict[str, int]) -> None:
    name, remote = "remote-endpoint", endpoint.target("remote-endpoint")
    where = listed(f"port@{port} of {NAMES[kind]}" if len(WIRING.get(kind, ())) > 1 else NAMES[kind]
                   for kind, port in wanted.items())
    what = f"write <&label> of the endpoint in {where}"
    if not remote:
        board.error(endpoint, name, f"{'is no reference' if name in endpoint else 'is missing'}; "
                    + what)
        return
    owner = owner_of(remote)
    if not owner or not remote.parent:
        board.error(endpoint, name, f"is {remote.reference}, which is not an endpoint; {what}")
        return
    if not is_enabled(board, endpoint, name, owner):
        return

    kind = board.devices[owner].kind if owner in board.devices else "video"
    port = remote.parent.cell("reg") if kind != "video" else 0
    back = remote.target(name)
    if wanted.get(kind) != port:
        board.error(endpoint, name, f"is {remote.reference}, in {remote.parent}"
                    + (", whose node has no DLP driver's compatible" if kind == "video" else "")
                    + f"; {what}")
    elif back is not endpoint:
        board.error(remote, name, (f"is {back.reference}" if back else "is missing")
                    + f", but {endpoint} leads here; write <{endpoint.reference}>")


def check_port(board: Board, device: Device, port: Node, wanted: dict[str, int]) -> None:
    endpoints = list(port.children.values())
    if len(endpoints) != 1:
        board.error(port, "endpoint", f"stands here {len(endpoints)} times; write one")
    for endpoint in endpoints[:1]:
        if endpoint.stem != "endpoint":
            board.error(port, endpoint.name, "does not belong here; is it endpoint?")
        if endpoint.cell("reg"):
            board.error(endpoint, "reg", f"is {endpoint.cell('reg')}, but the driver looks for "
                        "endpoint 0; remove it")
        check_properties(board, device, endpoint)
        check_link(board, endpoint, wanted)


def check_device(board: Board, device: Device) -> None:
    node, wiring = device.node, WIRING[device.kind]
    holder = node.children.get("ports", node)
    ports = ports_of(node)
    for child in holder.children.values() if holder is not node else ():
        if child not in ports:
            board.error(holder, child.name, "does not belong here; name it port@0 or port@1")

    for port in ports:
        number, unit = port.cell("reg"), port.name.partition("@")[2]
        check_properties(board, device, port)
        if re.fullmatch(r"\d+", unit) and int(unit) != number:
            board.error(port, "reg", f"is {number if 'reg' in port else 'missing'}, and Linux goes "
                        f"by that and not by the name; write reg = <{unit}>;")
        elif number not in wiring:
            board.error(port, "reg", f"is {number}, but there is no such port; write "
                        + listed(wiring))
        else:
            check_port(board, device, port, wiring[number])

    for number, wanted in wiring.items() if holder is not node else ():
        if f"port@{number}" not in holder:
            board.error(holder, f"port@{number}", "is missing; add it, with an endpoint that leads "
                        f"to {listed(NAMES[kind] for kind in wanted)}")


def check(board: Board) -> None:
    for device in board.of_kind(*WIRING):
        check_device(board, device)
