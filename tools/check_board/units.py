# SPDX-License-Identifier: GPL-2.0-only
"""Tells from a number that is out of range which sign or unit it was probably written in."""

from fractions import Fraction

from .values import signed, written

# By the end of a property's name: its unit, and the size of each unit that is mistaken for it.
UNITS: dict[str, tuple[str, dict[str, Fraction | int]]] = {
    "-microvolt": ("microvolts", {"millivolts": 1000, "volts": 10**6}),
    "-microwatt": ("microwatts", {"milliwatts": 1000, "watts": 10**6,
                                  "nanowatts": Fraction(1, 1000)}),
    "-ns": ("nanoseconds", {"microseconds": 1000, "picoseconds": Fraction(1, 1000)}),
    "-us": ("microseconds", {"milliseconds": 1000, "nanoseconds": Fraction(1, 1000)}),
    "-ms": ("milliseconds", {"seconds": 1000, "microseconds": Fraction(1, 1000)}),
    "-frequency": ("hertz", {"kilohertz": 1000, "megahertz": 10**6}),
    "-ppm": ("parts per million", {"percent": 10000, "thousandths": 1000}),
    "-per-watt": ("millidegrees per watt", {"degrees per watt": 1000}),
    "-kbytes-per-second": ("kilobytes a second", {"megabytes a second": 1000,
                                                  "bytes a second": Fraction(1, 1000)}),
    "-millicelsius": ("millidegrees", {"degrees": 1000}),
    "temperature": ("millidegrees", {"degrees": 1000}),
    "hysteresis": ("millidegrees", {"degrees": 1000}),
    "derating-curve": ("", {"degrees": 1000}),
}
U32_MAX = (1 << 32) - 1


def shown(value: int) -> int:
    """No property has a use for the top of the range, so such a cell was written as negative."""
    return signed(value) if value > U32_MAX - 10**9 else value


def span(least: int, most: int) -> str:
    return f"{least} or more" if most == U32_MAX else f"{least} to {most}"


def advice(name: str, value: int, least: int, most: int) -> str:
    """What to write in place of a value that is not within these limits."""
    unit, others = next((each for end, each in UNITS.items() if name.endswith(end)), ("", {}))
    value = shown(value)
    if value < 0 and least <= -value <= most:
        return f"write the magnitude, {written(-value)}"

    # A value that has only just missed the range is not in another unit.
    if value and not least * 0.9 <= abs(value) <= most * 1.1:
        for other, size in others.items():
            meant = abs(value) * size
            if meant == int(meant) and least <= meant <= most:
                return (f"it is probably in {other}, so write "
                        + "the magnitude, " * (value < 0) + written(int(meant)))
    return f"write {span(least, most)}" + (f", in {unit}" if unit else "")
