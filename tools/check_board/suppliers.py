# SPDX-License-Identifier: GPL-2.0-only
"""The nodes of other drivers that the DLP nodes depend on: each is one that a driver will bind."""

from .board import Board
from .spelling import closest
from .tree import Node

# The kernel's drivers that a DMD's board most often uses, and what each cannot do without. A near
# miss of one of their names is a misspelling.
COMMON: dict[str, list[str]] = {
    "regulator-fixed": ["regulator-name"],
    "regulator-fixed-clock": ["regulator-name", "clocks"],
    "regulator-gpio": ["regulator-name", "states"],
    "pwm-backlight": ["pwms"],
    "gpio-backlight": ["gpios"],
    "led-backlight": ["leds"],
    "voltage-divider": ["io-channels", "output-ohms", "full-ohms"],
    "generic-adc-thermal": ["io-channels", "io-channel-names"],
    "spi-gpio": ["sck-gpios", "mosi-gpios", "miso-gpios"],
    "i2c-gpio": [],
    "simple-bus": [],
    **{f"xlnx,axi-{engine}-1.00.a": ["reg", "clocks", "clock-names"]
       for engine in ("dma", "cdma", "vdma", "mcdma")},
}
# What the bindings of those drivers also accept.
OLDER_NAMES = {"gpios": "gpio", "sck-gpios": "gpio-sck", "mosi-gpios": "gpio-mosi",
               "miso-gpios": "gpio-miso"}
FORMALITIES = "phandle", "-cells", "-controller", "name", "ranges"


def check_compatible(board: Board, node: Node) -> None:
    written = "".join(node.compatibles[:1])
    swapped = "-".join(reversed(written.split("-")))
    meant = swapped if swapped in COMMON else closest(written, COMMON, 0.86)
    if meant and not COMMON.keys() & node.compatibles:
        board.error(node, "compatible", f'is "{written}", which no driver knows; write '
                    f'compatible = "{meant}";')
    elif written.split(",")[0] != written.split(",")[0].lower():
        board.warn(node, "compatible", f'is "{written}", but Linux loads a module only for its '
                   f'own spelling; write compatible = "{written.lower()}";')
    # A child of a device needs none, and nor does a node that only holds or stands for others.
    elif not written and node.parent is board.root and not all(
            name.endswith(FORMALITIES) for name in node.properties):
        board.warn(node, "compatible", "is missing, so no driver will bind this node; write that "
                   "of its driver")


def check(board: Board) -> None:
    for node in board.suppliers:
        check_compatible(board, node)
        for compatible in node.compatibles:
            for name in COMMON.get(compatible, []):
                if name not in node and OLDER_NAMES.get(name, name) not in node:
                    board.error(node, name, f"is missing, and a {compatible} needs it; add it")
        if "enable-active-high" in node and not any("gpio" in name for name in node.properties):
            board.warn(node, "gpio", "is missing, though enable-active-high describes it, so the "
                       "supply is never switched; add it")
