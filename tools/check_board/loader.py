# SPDX-License-Identifier: GPL-2.0-only
"""The loader: a DMA channel that can feed it, its FIFO, and a link that can carry its frames."""

import re

from .board import Board, Device
from .frame import PERIOD_NS, frame_bytes
from .graph import remote_node
from .tree import Node, Specifier
from .units import advice
from .values import written

# The engines of dlp_addressed_drivers[] in dlp_stream_channel.c, which write to an address.
ADDRESSED = re.compile(r"arm,pl330|snps,axi-dma-.*|(intel|starfive),.*-axi-dma|brcm,bcm2835-dma"
                       r"|fsl,imx.*-sdma|st,stm32-dma")
MEMORY_ONLY = re.compile(r"xlnx,zynqmp-dma-1.0|xlnx,axi-cdma-.*")
BURST_BYTES = 64
CHUNK_BYTES = 256 << 10
XILINX_DESCRIPTORS, XILINX_LENGTH_BITS = 512, range(8, 27)
SLOWEST_LINK_NS = PERIOD_NS // 2 * 3
# In kilobytes a second. A DMA channel is seldom faster than the first, and never than the second.
FAST_LINK, IMPOSSIBLE_LINK = 20 * 10**6, 100 * 10**6


def check_channel(board: Board, loader: Device, channel: Specifier) -> None:
    node, engine = loader.node, channel.provider
    if any(map(MEMORY_ONLY.fullmatch, engine.compatibles)):
        board.error(node, "dmas", f"is {channel}, which copies only from memory to memory; name a "
                    "channel that can send to a device")
    if any(map(ADDRESSED.fullmatch, engine.compatibles)) and "reg" not in node:
        board.error(node, "reg", f"is missing, but {engine.reference} writes to an address; write "
                    "that of the loader's FIFO")
    if "xlnx,axi-dma-1.00.a" in engine.compatibles:
        if any(channel.arguments):
            board.error(node, "dmas", f"is {channel}, but only channel 0 of an AXI DMA sends; "
                        f"write <{engine.reference} 0>")
        if not any("xlnx,axi-dma-mm2s-channel" in child.compatibles
                   for child in engine.children.values()):
            board.error(node, "dmas", f"is {channel}, but that engine has no channel that sends; "
                        'give it a child with compatible = "xlnx,axi-dma-mm2s-channel";')
    elif channel.arguments and 0 < (count := engine.cell("dma-requests")) <= channel.arguments[0]:
        board.warn(node, "dmas", f"is {channel}, but that engine has {count} dma-requests; write 0 "
                   f"to {count - 1}")


def check_fifo(board: Board, loader: Device) -> None:
    node, cells = loader.node, loader.value("reg")
    width, burst = loader.value("reg-io-width"), loader.value("ti,fifo-burst-words")
    bus = node.parent or node
    # A fragment may leave these to the tree that it will become a part of.
    address_cells = bus.cell("#address-cells", (len(cells) + 1) // 2)
    size_cells = bus.cell("#size-cells", max(len(cells) // 2, 1))
    if len(cells) != address_cells + size_cells or not size_cells or not address_cells:
        board.error(node, "reg", f"is {written(cells)}; write {address_cells} cells of address and "
                    f"{size_cells} of size, as the parent's #address-cells and #size-cells say")
    elif width and (cells[address_cells - 1] % width or cells[-1] < width):
        board.error(node, "reg", f"has the address {cells[address_cells - 1]:#x} and the size "
                    f"{cells[-1]}; write an address that is a multiple of the reg-io-width of "
                    f"{width}, and a size of at least that")
    elif not any(cells[:address_cells]) and not bus.cells("ranges"):
        board.warn(node, "reg", "has the address 0, so frames may overwrite memory; write the "
                   "address of the loader's FIFO")
    if width and burst and width * burst > BURST_BYTES:
        board.error(node, "ti,fifo-burst-words", f"is {burst}, which with a reg-io-width of "
                    f"{width} is more than {BURST_BYTES} bytes; write "
                    f"{written(BURST_BYTES // width)} or less")


def check_link(board: Board, loader: Device, dmd: Device) -> None:
    name = "ti,link-kbytes-per-second"
    rate, size = loader.value(name), frame_bytes(dmd)
    needed, ns = -(-size * 10**6 // PERIOD_NS), size * 10**6 // rate
    what = advice(name, rate, needed, FAST_LINK)
    if ns > PERIOD_NS:
        (board.error if ns > SLOWEST_LINK_NS else board.warn)(
            loader.node, name, f"is {rate}, so a frame of {size} bytes takes {ns / 1e6:.1f} ms, "
            f"and 60 Hz leaves {PERIOD_NS / 1e6:.1f}; {what}")
    elif rate > FAST_LINK:
        (board.error if rate >= IMPOSSIBLE_LINK else board.warn)(
            loader.node, name, f"is {rate}, which is {rate / 1e6:g} gigabytes a second; {what}")


def descriptors(size: int, length_bits: int) -> int:
    """What xilinx_dma takes for a frame, on the kernel on which it takes the most."""
    longest = (1 << length_bits) - BURST_BYTES
    # It reports its longest segment from Linux 6.18. Before, it gets 64 KiB and splits that.
    return max(size // piece * -(-piece // longest) + -(-(size % piece) // longest)
               for piece in (CHUNK_BYTES, 1 << 16))


def check_descriptors(board: Board, engine: Node, dmd: Device) -> None:
    name, size = "xlnx,sg-length-width", frame_bytes(dmd)
    bits = engine.cell(name)
    if bits in XILINX_LENGTH_BITS and descriptors(size, bits) > XILINX_DESCRIPTORS:
        board.warn(engine, name, f"is {bits}, so a frame takes {descriptors(size, bits)} "
                   f"descriptors, and xilinx_dma has {XILINX_DESCRIPTORS}; build the engine with "
                   "a length register of 23 bits, and write <23>")


def check(board: Board) -> None:
    for loader in board.of_kind("stream"):
        for channel in loader.links.get("dmas", []):
            check_channel(board, loader, channel)
        if loader.value("reg"):
            check_fifo(board, loader)
        dmd = board.device(remote_node(loader.node, 1), "dmd")
        if dmd and loader.value("ti,link-kbytes-per-second"):
            check_link(board, loader, dmd)
        engine = loader.link("dmas")
        if dmd and engine and "xlnx,axi-dma-1.00.a" in engine.compatibles:
            check_descriptors(board, engine, dmd)
