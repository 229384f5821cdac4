# SPDX-License-Identifier: GPL-2.0-only
"""A DLPC23x: its modes, the opcodes that the board gives it, and the connector that it follows."""

import re

from .board import Board, Device
from .dmd import controller_of
from .graph import remote_node
from .light import DLPC23X_MAX_LEVEL
from .lines import muxed_pins
from .parts import Part, parts
from .spelling import closest, listed
from .values import written

# The driver refuses these, as dlpc23x_is_known_opcode() lists them. It sends the others too, but
# they are not confirmed by TI's guides.
KNOWN_OPCODES = 0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x18, 0x19, 0x21, 0xc0
OBSERVED_OPCODES = {0x1f: "the bezel offset", 0x50: "dimming"}
# The driver refuses the first of these, and ignores a property that has one of the second.
FLASH_OPCODES = range(0xa0, 0xa5)
UNUSED_OPCODES = {0x1c: "sets the system mode", 0x1d: "reads the system mode",
                  0x23: "drives the controller's GPIOs", 0x28: "runs a self-test"}
HEADLIGHT = "dlpc231-q1"
PWM_DUTIES, PWM_FULL = 3, 1024
# The widths at which the bezel offset moves in steps of 32.
SUB_IMAGE_WIDTHS = 1220, 1358
# Parallel video has a clock, two syncs and data enable besides its colors.
CONTROL_PINS = 4
CONNECTOR_TYPES = ("HDMI-A", "HDMI-B", "DP", "eDP", "DVI-I", "DVI-D", "DVI-A", "VGA", "DPI", "DSI",
                   "LVDS", "Virtual", "Composite", "SVIDEO", "Component", "DIN", "TV", "SPI", "USB",
                   "Unknown")


def inputs_of(part: Part) -> list[tuple[int, int]]:
    """The controller does no quincunx filtering, but it can double a picture of half the size."""
    return [*(size for size, kind in part.modes.items() if kind != "QUINCUNX"),
            (part.figures["cols"] // 2, part.figures["rows"] // 4)]


def check_batches(board: Board, controller: Device, part: Part) -> None:
    node, name = controller.node, "ti,batches"
    batches = controller.value(name) or []
    for index, (width, height, batch) in enumerate(batches):
        if (width, height) not in inputs_of(part):
            board.error(node, name, f"has {width}x{height}, which is no input mode of this DMD; "
                        "write <width height batch> with "
                        + listed("{}x{}".format(*size) for size in inputs_of(part)))
        elif [width, height] in (each[:2] for each in batches[:index]):
            board.error(node, name, f"has {width}x{height} twice; write each size once")
        elif batch in (each[2] for each in batches[:index]):
            board.warn(node, name, f"has batch {batch} for two sizes, but a batch sets the timings "
                       "of one; write each size's own")


def check_bezel(board: Board, controller: Device) -> None:
    x, y = offset = controller.value("ti,bezel-offset")
    for width, height, _ in controller.value("ti,batches") or []:
        step = 32 if width in SUB_IMAGE_WIDTHS else 2
        if abs(x) > width // 10 or x % step or abs(y) > height // 2 or y % 4:
            board.error(controller.node, "ti,bezel-offset", f"is {written(offset)}, which does not "
                        f"fit {width}x{height}; write a multiple of {step} within "
                        f"+/-{width // 10}, and then a multiple of 4 within +/-{height // 2}")
            return


def check_opcodes(board: Board, controller: Device) -> None:
    taken = dict.fromkeys(KNOWN_OPCODES, "a command that the driver knows")
    what = "write the one in TI's guide for this controller's firmware"
    for name, opcode in controller.values.items():
        if not name.endswith("-opcode"):
            continue
        if opcode in FLASH_OPCODES:
            board.error(controller.node, name, f"is {opcode:#04x}, one of the commands that erase, "
                        f"write and verify the controller's flash; {what}")
        elif opcode in taken:
            board.error(controller.node, name, f"is {opcode:#04x}, which is the opcode of "
                        f"{taken[opcode]}; {what}")
        elif opcode in UNUSED_OPCODES:
            board.error(controller.node, name, f"is {opcode:#04x}, which {UNUSED_OPCODES[opcode]}, "
                        f"so the driver ignores it; {what}")
        elif opcode in OBSERVED_OPCODES and name != "ti,pwm-opcode":
            board.warn(controller.node, name, f"is {opcode:#04x}, which the driver sends for "
                       f"{OBSERVED_OPCODES[opcode]}; {what}")
        taken[opcode] = name


def check_headlight(board: Board, controller: Device) -> None:
    node = controller.node
    if "ti,bezel-offset" in node:
        board.warn(node, "ti,bezel-offset", "is ignored, since a headlight has no such command; "
                   "remove it")
    if "ti,pwm-opcode" in node:
        return
    board.warn(node, "ti,pwm-opcode", "is missing, so this headlight cannot be dimmed, not even "
               "when it is too hot; write the opcode of PWM Control from TI's DLPU048, and "
               "ti,pwm-full-scale")
    if "ti,keep-alive-ms" in node:
        board.error(node, "ti,keep-alive-ms", "is set, but without ti,pwm-opcode there is no "
                    "command to keep the controller alive; write ti,pwm-opcode")


def check_pwm(board: Board, controller: Device) -> None:
    duties = controller.value("ti,pwm-full-scale")
    if duties and (len(duties) != PWM_DUTIES or max(duties) > PWM_FULL):
        board.warn(controller.node, "ti,pwm-full-scale", f"is {written(duties)}, but TI's guide "
                   f"has {PWM_DUTIES} duties with {PWM_FULL} as full; write {PWM_DUTIES} numbers "
                   f"of up to {PWM_FULL}")


def check_clock_edge(board: Board, controller: Device) -> None:
    node = controller.node
    timings = node.children.get("display-timings")
    if not any(name in node for name in ("pclk-sample", "data-mapping", "ti,connector")) and not (
            timings and any("pixelclk-active" in each for each in timings.children.values())):
        board.warn(node, "pclk-sample", "is missing, so the SoC's display driver chooses the pixel "
                   "clock's edge; write <1> if the flash image samples on the rising edge, or <0>")


def check_connector(board: Board, controller: Device) -> None:
    node, name = controller.node, "ti,connector"
    value = controller.value(name)
    kind, _, number = value.rpartition("-")
    if kind not in CONNECTOR_TYPES or not re.fullmatch(r"[1-9]\d*", number):
        kind = closest(re.sub(r"^card\d+|\d", "", value), CONNECTOR_TYPES, 0.6)
        kind = kind if kind and kind != "HDMI-B" else "HDMI-A"
        number = "".join(re.findall(r"[1-9]\d*$", value)) or "1"
        board.error(node, name, f'is "{value}", which is not how DRM names a connector; write its '
                    f'type and its number from 1, as in "{kind}-{number}"')
    for other in board.of_kind("dlpc23x"):
        if other is controller:
            break
        if other.value(name) == value:
            board.warn(node, name, f'is "{value}", which {other.node} follows too; write this '
                       "controller's own connector")


def check_input(board: Board, controller: Device) -> None:
    node, width = controller.node, controller.value("bus-width")
    source = remote_node(node, 0)
    pins = len(list(muxed_pins(source))) if source else 0
    if "data-mapping" in node and "bus-width" in node:
        board.warn(node, "bus-width", "is ignored, since data-mapping says that the input is "
                   "OpenLDI; remove one or the other")
    elif "data-mapping" not in node and width and 0 < pins < width + CONTROL_PINS:
        board.warn(node, "bus-width", f"is {width}, which takes {width + CONTROL_PINS} pins, but "
                   f"pinctrl-0 of {source} has {pins}; write the width that is wired")


def check_device(board: Board, controller: Device) -> None:
    node = controller.node
    dmds = [dmd for dmd in board.of_kind("dmd") if controller_of(board, dmd) is controller]
    driven = [part for part in (*(dmd.part for dmd in dmds), *parts().values())
              if part.controller == controller.compatible]
    if driven:
        check_batches(board, controller, driven[0])
    if controller.compatible.endswith(HEADLIGHT):
        check_headlight(board, controller)
    elif controller.value("ti,bezel-offset"):
        check_bezel(board, controller)
    check_opcodes(board, controller)
    check_pwm(board, controller)
    if controller.value("ti,connector") is not None:
        check_connector(board, controller)
        if not dmds:
            board.error(node, "ti,connector", "is set, but this is the backlight of no enabled DMD "
                        f"that has no port; write backlight = <{node.reference}>; in the DMD")

    check_input(board, controller)
    check_clock_edge(board, controller)
    if 0 < (level := controller.value("default-brightness") or 0) <= 255:
        board.warn(node, "default-brightness", f"is {level} of {DLPC23X_MAX_LEVEL}, which is all "
                   "but dark; if it is a percentage, write "
                   + written(min(level, 100) * DLPC23X_MAX_LEVEL // 100))


def check(board: Board) -> None:
    for controller in board.of_kind("dlpc23x"):
        check_device(board, controller)
