# SPDX-License-Identifier: GPL-2.0-only
"""The light source: a node that is a backlight, and whose levels can be had."""

import re

from .board import Board, Device
from .tree import Node

DLPC23X_MAX_LEVEL = 65535
PWM_INVERTED = 1
PWM_PERIOD_NS = 1000, 100000000
OTHER_PROVIDERS = ("gpio-controller", "#pwm-cells", "#dma-cells", "#io-channel-cells",
                   "#clock-cells", "regulator-name", "remote-endpoint")


def max_level(board: Board, light: Node) -> int | None:
    """Returns None if only the light's driver knows."""
    levels = len(light.cells("brightness-levels"))
    if board.device(light, "dlpc23x"):
        return DLPC23X_MAX_LEVEL
    if "gpio-backlight" in light.compatibles:
        return 1
    if "pwm-backlight" in light.compatibles and levels:
        return (levels - 1) * max(light.cell("num-interpolated-steps"), 1)
    return light.cell("max-brightness") or None


def check_pwm(board: Board, light: Node) -> None:
    cells = light.cells("pwms")
    if len(cells) >= 3 and not PWM_PERIOD_NS[0] <= cells[2] <= PWM_PERIOD_NS[1]:
        board.warn(light, "pwms", f"has a period of {cells[2]} ns; write it in nanoseconds, such "
                   "as 50000 for 20 kHz")
    if len(cells) == 4 and cells[3] & PWM_INVERTED:
        board.warn(light, "pwms", "is PWM_POLARITY_INVERTED, so the light is full on while the PWM "
                   "is stopped and low. That is right only behind an inverter; otherwise write 0")


def check_light(board: Board, device: Device, light: Node) -> None:
    if board.device(light, "dlpc23x"):
        return
    what = "name a backlight's node, such as a pwm-backlight"
    is_led = any(re.search(r"-leds$", name) for up in light.lineage[:2] for name in up.compatibles)
    named_so = re.search(r"light|wled", light.words) or any("brightness" in name
                                                            for name in light.properties)
    if light in board.devices or is_led or "regulator-fixed" in light.compatibles or (
            not named_so and (not light.compatibles or any(map(light.__contains__,
                                                               OTHER_PROVIDERS)))):
        board.error(device.node, "backlight",
                    f"is {light.reference}, which is no backlight; {what}")
    elif not named_so:
        board.warn(device.node, "backlight", f"is {light.reference}, which does not look like a "
                   f"backlight; {what}")
    check_pwm(board, light)
    if ("led-backlight" in light.compatibles and "park-gpios" in device.node
            and "light-kill-gpios" not in device.node):
        board.warn(device.node, "light-kill-gpios", f"is missing, and {light.reference} may be "
                   "switched by an ordinary task, so a busy CPU can keep the light on for most of "
                   "a second; add a line that puts it out")
    if (most := max_level(board, light)) and light.cell("default-brightness-level") > most:
        board.warn(light, "default-brightness-level", f"is {light.cell('default-brightness-level')}"
                   f", so the light starts at its full power; write a level from 0 to {most}")


def check(board: Board) -> None:
    for device in board.devices.values():
        if light := device.link("backlight"):
            check_light(board, device, light)
