# SPDX-License-Identifier: GPL-2.0-only
"""GPIO lines: each exists, has one user, is the line that its name says, and is not inverted."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .board import Board
from .buses import bus_of
from .interrupts import interrupts_of
from .references import GPIOS
from .tree import Malformed, Node, Specifier

ACTIVE_LOW = 1
# The flags that make sense: a polarity, perhaps open drain, and at most one of the pulls.
USUAL_FLAGS = {polarity | drive | pull for polarity in (0, ACTIVE_LOW) for drive in (0, 6)
               for pull in (0, 16, 32, 64)}
OPEN_SOURCE, TRANSITORY = 2, 8
FLAG_NAMES = ("GPIO_ACTIVE_HIGH", "GPIO_ACTIVE_LOW")

# For each line: whether it is usually active low, and why the other polarity is suspect.
POLARITIES = {
    "reset-gpios": (True, "the DMD's reset is active low"),
    "park-gpios": (True, "a loader parks while this line is low, as it is before Linux starts"),
    "parked-gpios": (False, "a loader answers with a high level, so that a dead one is not taken "
                     "for parked"),
    "reset-oez-gpios": (False, "active means here that RESET_OEZ goes high, despite its name"),
    "proj-on-gpios": (False, "PROJ_ON is active high"),
    r"(v\w+-)?enable-gpios": (False, "an enable input is active high, so that it is off before "
                              "Linux starts"),
    r"v\w+-good-gpios": (False, "a power-good output is high while its rail is good"),
    "light-kill-gpios": (False, "a kill input, unlike an enable input, puts the light out while it "
                         "is high"),
}
# What the name of a line in gpio-line-names tells of its job. The first that fits counts.
JOBS = {
    "reset-oez": r"oez",
    **{f"v{rail}-good": rf"{pattern}.*(pg|good|ok)|(pg|good).*{pattern}"
       for rail, pattern in (("offset", "offset"), ("bias", "bias"), ("reset", "vreset"))},
    "voffset-enable": r"offset", "vbias-enable": r"bias", "vreset-enable": r"vreset",
    "reset": r"reset|arstz|pwrdnz", "parked": r"parked|park.?(ack|done)", "park": r"park",
    "light-kill": r"kill", "heartbeat": r"heartbeat", "power-fail": r"(power|pwr).?fail",
    "proj-on": r"proj.?on", "interrupts": r"host.?irq|frame.?sync",
}
NAMED_LOW = re.compile(r"[_-][nbl]$|#$|^[!/]|^n[_-]")
# The number of lines of common controllers whose nodes do not say.
LINE_COUNTS = {r"\w+,[pt]ca(95[35]4|9538|9557|6408)a?|\w+,pcf8574a?|\w+,mcp23[0s]08": 8,
               r"\w+,[pt]ca(95[35]5|9539|6416)a?|\w+,pcf8575|\w+,mcp23[0s]17": 16,
               "brcm,bcm2835-gpio": 54, "brcm,bcm2711-gpio": 58,
               "xlnx,zynq-gpio-1.0": 118, "xlnx,zynqmp-gpio-1.0": 174}
# The chips of gpio-pca953x and gpio-pcf857x. Both read their pins, and report a failed transfer.
PCA953X = (r"\w+,([pt]cal?|cat)(6107|6[45]\d\d|95(0[56]|3[4-9]|5[4-7]|7[45])|965[45]|9698)"
           r"[ab]?|maxim,max731[02358]|exar,xra1202")
PCF857X = r"\w+,(pc[af]857[45]a?|pca967[0-5]|max732[89])"
# The outputs that must be active while the DMD is off. All others must be inactive.
ACTIVE_WHEN_OFF = "reset-gpios", "park-gpios", "light-kill-gpios"
OUTPUTS = r"(reset|park|light-kill|reset-oez|proj-on|(v\w+-)?enable)-gpios"


class Use(NamedTuple):
    node: Node
    name: str
    # The controller, and the line's cells without its flags.
    line: Specifier
    flags: int = 0

    @property
    def line_name(self) -> str:
        names = self.line.provider.strings("gpio-line-names")
        return "".join(names[self.line.arguments[0]:][:1]) if len(self.line.arguments) == 1 else ""

    def __str__(self) -> str:
        return (f"line {' '.join(map(str, self.line.arguments))} of {self.line.provider.reference}"
                + (f' ("{self.line_name}")' if self.line_name else ""))


def split(node: Node, name: str, entry: Specifier) -> Use:
    if len(entry.arguments) < 2:
        return Use(node, name, entry)
    return Use(node, name, entry._replace(arguments=entry.arguments[:-1]), entry.arguments[-1])


def muxed_pins(node: Node) -> Iterator[Use]:
    """On a Raspberry Pi, a pin that has a function other than input or output is no GPIO."""
    for group in filter(None, map(node.by_handle.get, node.cells("pinctrl-0"))):
        for pins in group.walk():
            controller = next((up for up in pins.lineage if "gpio-controller" in up), None)
            numbers = pins.cells("brcm,pins") if pins.cell("brcm,function") > 1 else [
                int(pin[4:]) for pin in pins.strings("pins") if re.fullmatch(r"gpio\d+", pin)
                and "".join(pins.strings("function")).startswith("alt")]
            if controller:
                yield from (Use(node, "pinctrl-0", Specifier(controller, (n,))) for n in numbers)


def uses_of(node: Node) -> Iterator[Use]:
    if "gpio-hog" in node and node.parent:
        cells, count = node.cells("gpios"), node.parent.cell("#gpio-cells") or 2
        for at in range(0, len(cells), count):
            yield split(node, "gpio-hog", Specifier(node.parent, tuple(cells[at:at + count])))
        return
    yield from muxed_pins(node)
    for name in node.properties:
        try:
            if re.fullmatch(GPIOS, name):
                yield from (split(node, name, each)
                            for each in node.specifiers(name, "#gpio-cells"))
            elif name in ("interrupts", "interrupts-extended"):
                yield from (split(node, "interrupts", each) for each in interrupts_of(node)
                            if "gpio-controller" in each.provider)
        except Malformed:
            continue


def check_exists(board: Board, use: Use) -> None:
    controller = use.line.provider
    count = controller.cell("ngpios") or next(
        (count for name in controller.compatibles for pattern, count in LINE_COUNTS.items()
         if re.fullmatch(pattern, name)), 0)
    reserved = controller.cells("gpio-reserved-ranges")
    if "gpio-controller" not in controller and "gpio-map" not in controller:
        board.warn(use.node, use.name, f"names {controller.reference}, which is no "
                   "gpio-controller; add that property to it")
    if len(use.line.arguments) == 1:
        number = use.line.arguments[0]
        if count and number >= count:
            board.error(use.node, use.name, f"is {use}, which has {count} lines; write 0 to "
                        f"{count - 1}")
        if any(0 <= number - first < size for first, size in zip(reserved[::2], reserved[1::2])):
            board.error(use.node, use.name, f"is {use}, which is in its gpio-reserved-ranges; use "
                        "another line")
    if use.flags not in USUAL_FLAGS and use.name != "interrupts":
        legal = any(use.flags & ~rare in USUAL_FLAGS
                    for rare in (TRANSITORY, OPEN_SOURCE | TRANSITORY))
        (board.warn if legal else board.error)(
            use.node, use.name, f"has the flags {use.flags}; write the line's number first, and "
            f"then {' or '.join(FLAG_NAMES)}")


def job_of(line_name: str) -> str:
    return next((job for job, pattern in JOBS.items() if re.search(pattern, line_name.lower())), "")


def check_job(board: Board, use: Use) -> None:
    job, wanted = job_of(use.line_name), use.name.removesuffix("-gpios")
    if job and job != wanted and wanted in JOBS:
        names = use.line.provider.strings("gpio-line-names")
        right = [number for number, name in enumerate(names) if job_of(name) == wanted]
        board.warn(use.node, use.name, f"is {use}, whose name is that of another signal; "
                   + (f'write line {right[0]} ("{names[right[0]]}")' if right else
                      "compare it with the schematic"))


def check_polarity(board: Board, use: Use, low: bool, reason: str) -> None:
    if NAMED_LOW.search(use.line_name.lower()) and use.name != "reset-oez-gpios":
        low, reason = True, f'the line is named "{use.line_name}"'
    if bool(use.flags & ACTIVE_LOW) != low:
        board.warn(use.node, use.name, f"is {FLAG_NAMES[not low]}, but {reason}. That is right "
                   f"only behind an inverter; otherwise write {FLAG_NAMES[low]}")


def is_one_of(chip: Node, pattern: str) -> bool:
    return any(re.fullmatch(pattern, name) for name in chip.compatibles)


def starts_high(use: Use) -> bool:
    return is_one_of(use.line.provider, PCF857X) and bool(re.fullmatch(OUTPUTS, use.name))


def check_expander(board: Board, use: Use) -> None:
    chip = use.line.provider
    if bus_of(chip) not in ("i2c", "spi") or use.name == "interrupts":
        return
    if is_one_of(chip, PCA953X):
        supply = chip.target("vcc-supply")
        if supply and "regulator-always-on" not in supply:
            board.warn(chip, "vcc-supply", f"is {supply.reference}, which may be switched off in "
                       "suspend. The chip's driver then sets all of its outputs high for a moment "
                       "as it resumes; add regulator-always-on to that supply")
    elif not is_one_of(chip, PCF857X):
        board.warn(use.node, use.name, f"is {use}, an expander whose driver may report a failed "
                   "transfer as a success; use a GPIO of the SoC, or a chip of gpio-pca953x")
    elif starts_high(use) and bool(use.flags & ACTIVE_LOW) == (use.name in ACTIVE_WHEN_OFF):
        board.error(use.node, use.name, f"is {use}, whose pins go high at power-on and at "
                    "shutdown, and high is not this line's safe level; put an inverter in the "
                    f"line, and write {FLAG_NAMES[use.name not in ACTIVE_WHEN_OFF]}")


def check_supplier(board: Board, use: Use) -> None:
    node = use.node
    if "gpio-backlight" in node.compatibles:
        check_polarity(board, use, False, "a light must be off before Linux starts")
    if "spi-gpio" in node.compatibles and use.name != "cs-gpios":
        check_polarity(board, use, False, "SPI's clock and data are active high")
    if "regulator-fixed" in node.compatibles:
        # The kernel goes by this property, and ignores the flag.
        high = "enable-active-high" in node
        if high == bool(use.flags & ACTIVE_LOW):
            board.warn(node, use.name, f"is {FLAG_NAMES[high]}, but Linux takes the line as "
                       f"{FLAG_NAMES[not high]}, since it goes by enable-active-high; "
                       f"{'remove' if high else 'add'} that property, or change the flag")


def check_sharing(board: Board, use: Use, other: Use) -> None:
    # Fixed regulators may share an enable line, and a node may choose its own pins' function.
    if (all("regulator-fixed" in each.node.compatibles for each in (use, other))
            or use.node is other.node and "pinctrl-0" in (use.name, other.name)):
        return
    board.error(use.node, use.name, f"is {use}, which {other.name} of {other.node} has too; give "
                "each its own line")


def check(board: Board) -> None:
    uses = [use for node in board.root.walk() if not node.disabled_by for use in uses_of(node)]
    ours = [use for use in uses if use.name != "pinctrl-0"
            and (use.node in board.devices or use.node in board.suppliers)]
    for index, use in enumerate(ours):
        for other in uses:
            if other.line == use.line and not any(other is each for each in ours[index:]):
                check_sharing(board, use, other)

        check_exists(board, use)
        if use.node not in board.devices:
            check_supplier(board, use)
            continue
        check_job(board, use)
        check_expander(board, use)
        # Both polarities are common here, so only a name can tell.
        if use.name == "power-fail-gpios" and job_of(use.line_name) == "power-fail":
            check_polarity(board, use, False, f'the line is named "{use.line_name}"')
        for pattern, (low, reason) in POLARITIES.items():
            if re.fullmatch(pattern, use.name) and not starts_high(use):
                check_polarity(board, use, low, reason)
