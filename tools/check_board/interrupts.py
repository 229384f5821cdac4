# SPDX-License-Identifier: GPL-2.0-only
"""The loader's frame sync and the controller's HOST_IRQ: each is one edge of one line."""

from .board import Board, Device
from .references import is_enabled
from .tree import Malformed, Node, Specifier
from .values import written

TRIGGERS = {0: "IRQ_TYPE_NONE", 3: "IRQ_TYPE_EDGE_BOTH", 4: "IRQ_TYPE_LEVEL_HIGH",
            8: "IRQ_TYPE_LEVEL_LOW"}
RISING, FALLING = 1, 2


def interrupts_of(node: Node) -> list[Specifier]:
    if "interrupts-extended" in node:
        return node.specifiers("interrupts-extended", "#interrupt-cells")

    cells, seen, parent = node.cells("interrupts"), set(), node
    while parent is node or "#interrupt-cells" not in parent:
        seen.add(parent)
        above = parent.target("interrupt-parent") if "interrupt-parent" in parent else parent.parent
        if not above or above in seen:
            raise Malformed(f"is {written(cells)}, but no interrupt controller is named; write "
                            "interrupt-parent = <&label>; with a node that has #interrupt-cells")
        parent = above

    count = parent.cell("#interrupt-cells")
    if not count or len(cells) % count:
        raise Malformed(f"is {written(cells)}, but {parent.reference} takes {count} numbers; write "
                        "that many, or name the right controller in interrupt-parent")
    return [Specifier(parent, tuple(cells[at:at + count])) for at in range(0, len(cells), count)]


def check_device(board: Board, device: Device, name: str) -> None:
    node = device.node
    try:
        found = interrupts_of(node)
    except Malformed as error:
        board.error(node, name, str(error))
        return

    named = node.target("interrupt-parent")
    if named and "#interrupt-cells" not in named:
        board.error(node, "interrupt-parent", f"is {named.reference}, which has no "
                    "#interrupt-cells; name an interrupt controller")
    if len(found) > 1:
        board.error(node, name, f"is {', '.join(map(str, found))}; write one interrupt")
    for entry in found:
        is_enabled(board, node, name, entry.provider)
        # Controllers with other numbers of cells keep the trigger elsewhere, or have none.
        trigger = entry.arguments[-1] & 0xf if len(entry.arguments) in (2, 3) else RISING
        if trigger not in (RISING, FALLING):
            board.warn(node, name, f"has the trigger {TRIGGERS.get(trigger, trigger)}, but the "
                       "driver expects one edge for each event, and cannot clear a level; write "
                       "IRQ_TYPE_EDGE_RISING or IRQ_TYPE_EDGE_FALLING")


def check(board: Board) -> None:
    for node, device in board.devices.items():
        if "interrupts-extended" in node and "interrupts" in device.rules:
            check_device(board, device, "interrupts-extended")
        elif "interrupts" in device.values:
            check_device(board, device, "interrupts")
        elif "interrupt-parent" in node and "interrupts" not in node:
            board.warn(node, "interrupts", "is missing, though interrupt-parent is there; add it, "
                       "or remove that")
