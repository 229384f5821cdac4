# SPDX-License-Identifier: GPL-2.0-only
"""Each DLP node is where Linux will make a device of it, at an address that can be meant."""

import re

from .board import Board, Device
from .spelling import listed
from .tree import Node
from .units import advice
from .values import written

# Linux makes platform devices of the children of the root, and of these.
PLATFORM_BUSES = {"simple-bus", "simple-mfd", "simple-pm-bus", "isa", "arm,amba-bus", "fpga-region"}
I2C_ADDRESSES = range(0x08, 0x78)
I2C_HZ = 10000, 3400000
TMP411_ADDRESSES = 0x4c, 0x4d, 0x4e
# The upper limit is the DLPC23x's.
SPI_HZ = 100000, 10000000


def bus_of(node: Node) -> str:
    """Returns "i2c", "spi", "platform", or "" if the parent does not tell."""
    parent = node.parent
    if not parent or not parent.parent or PLATFORM_BUSES & set(parent.compatibles):
        return "platform"
    for text in parent.stem, " ".join(parent.compatibles):
        if found := re.search(r"i2c|spi", text):
            return found[0]
    return ""


def check_platform(board: Board, node: Node) -> None:
    bus = bus_of(node)
    unpopulated = [up for up in node.lineage[1:-1] if not PLATFORM_BUSES & set(up.compatibles)]
    if unpopulated:
        parent = unpopulated[0]
        # A parent with a driver of its own may make devices of its children.
        certain = bus in ("i2c", "spi") or not parent.compatibles or parent in board.devices
        (board.error if certain else board.warn)(
            node, "compatible", f"is that of a platform device, but the node is below {parent}, "
            "which is no simple-bus, so Linux will not bind it; move it to the root")


def neighbors(node: Node) -> list[Node]:
    """The devices that hear the same addresses: on this bus, and above or below an I2C mux."""
    def hears(one: Node, other: Node) -> bool:
        return one.parent in other.lineage and bus_of(one) == bus_of(other)

    return [other for other in node.lineage[-1].walk()
            if other is not node and "compatible" in other and (
                other.parent is node.parent
                or bus_of(node) == "i2c" and (hears(node, other) or hears(other, node)))
            and not other.disabled_by]


def check_i2c(board: Board, node: Node, bus: Node, address: int) -> None:
    if address not in I2C_ADDRESSES:
        board.error(node, "reg", f"is {address:#x}, which is not a 7-bit I2C address; write " + (
            f"<{address >> 1:#x}>, without the read/write bit" if 0x80 <= address < 0xf0 else
            "0x08 to 0x77"))
    elif board.device(node, "temperature") and address not in TMP411_ADDRESSES:
        board.warn(node, "reg", f"is {address:#x}, where a TMP411 answers only through an address "
                   f"translator; write {listed(map(hex, TMP411_ADDRESSES))}, by its variant")

    hz = bus.cell("clock-frequency", I2C_HZ[0])
    if not I2C_HZ[0] <= hz <= I2C_HZ[1]:
        board.warn(bus, "clock-frequency", f"is {hz}, which is no rate of I2C; "
                   + advice("clock-frequency", hz, *I2C_HZ))
    for name in node.properties:
        if name.startswith("spi-"):
            board.warn(node, name, "has no effect on an I2C bus; remove it, or move the node")


def check_spi(board: Board, device: Device, bus: Node, select: int) -> None:
    node, name = device.node, "spi-max-frequency"
    cells, lines = bus.cells("cs-gpios"), 0
    while cells:
        provider = bus.by_handle.get(cells[0])
        del cells[:1 + (provider.cell("#gpio-cells") if provider else 0)]
        lines += 1
    count = max(lines, bus.cell("num-cs"), bus.cell("num-chipselects"))
    if count and select >= count:
        # Some controllers have chip selects of their own beyond those that the tree gives.
        certain = "spi-gpio" in bus.compatibles or "num-cs" in bus or select >= 8
        (board.error if certain else board.warn)(
            node, "reg", f"is {select}, but the chip selects that {bus.reference} gives end at "
            f"{count - 1}; write one of those, or add a line to its cs-gpios")
    elif select >= 8:
        board.warn(node, "reg", f"is {select}, but on SPI it counts the bus's chip selects, and is "
                   "neither an address nor a GPIO; write <0> for the first")

    hz = device.values.get(name, SPI_HZ[1])
    if hz > SPI_HZ[1]:
        board.warn(node, name, f"is {hz}, above the controller's limit, to which the driver lowers "
                   f"it; write {written(SPI_HZ[1])} or less")
    elif hz < SPI_HZ[0]:
        (board.error if 0 < hz <= SPI_HZ[1] // 1000 else board.warn)(
            node, name, f"is {hz} Hz, which cannot be meant; {advice(name, hz, *SPI_HZ)}")
    for name in "spi-cpha", "spi-cpol":
        if name in node:
            board.warn(node, name, "is set, but the controller uses SPI mode 0 unless a strap "
                       "changes that; remove it if there is no such strap")


def check_address(board: Board, node: Node, bus: Node) -> None:
    cells = node.cells("reg")
    if len(cells) != 1:
        board.error(node, "reg", f"is {written(cells) if cells else 'missing'}; write one number, "
                    "the address on the bus")
        return

    if bus_of(node) == "i2c":
        check_i2c(board, node, bus, cells[0])
    elif bus_of(node) == "spi" and node in board.devices:
        check_spi(board, board.devices[node], bus, cells[0])
    for other in neighbors(node):
        if other.cells("reg") == cells:
            board.error(node, "reg", f"is {cells[0]:#x}, and so is that of {other}; give each its "
                        "own, or disable the other")
    unit = node.name.partition("@")[2]
    if re.fullmatch(r"[0-9a-fA-F]+", unit) and int(unit, 16) != cells[0]:
        board.warn(node, "reg", f"is {cells[0]:#x}, but the node's name says 0x{unit}; Linux goes "
                   f"by reg, so write <0x{unit}> or rename the node")


def check_device(board: Board, device: Device) -> None:
    node, bus = device.node, bus_of(device.node)
    is_tmp411 = device.kind == "temperature" and ("reg" in node or bus == "i2c")
    if not is_tmp411 and device.kind != "dlpc23x":
        check_platform(board, node)
        return

    wanted = ["i2c"] if is_tmp411 else ["spi", "i2c"]
    if not node.parent or bus not in wanted and (bus or not node.parent.compatibles
                                                 or node.parent.cell("#size-cells", 1)):
        names = listed(map(str.upper, wanted))
        board.error(node, "reg", f"is an address on {names}, but {node.parent} is no such bus; "
                    f"move the node into the node of its {names} controller")
    elif "reg" in device.values:
        check_address(board, node, node.parent)
    elif is_tmp411 and "reg" not in node:
        board.error(node, "reg", "is missing, though the node is on an I2C bus; add the TMP411's "
                    "address, or move the node to the root")


def check(board: Board) -> None:
    for device in board.devices.values():
        check_device(board, device)
    for node in board.suppliers:
        if node.parent and node.compatibles and re.match("i2c|spi", node.parent.stem) and (
                "reg" in node or not node.stem.startswith("i2c")):
            check_address(board, node, node.parent)
