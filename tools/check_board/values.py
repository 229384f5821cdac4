# SPDX-License-Identifier: GPL-2.0-only
"""Reads a property's bytes as its binding's type, or says what was written in its place."""

import re
from typing import Any

from .bindings import Schema


class WrongType(Exception):
    """The text follows the property's name."""


def signed(cell: int) -> int:
    return cell - (1 << 32) if cell >> 31 else cell


def written(value: Any) -> str:
    """A value as a source has it."""
    if isinstance(value, str):
        return f'"{value}"'
    if not isinstance(value, list):
        return written([value])
    if all(isinstance(each, int) for each in value):
        return "<" + " ".join(f"({each})" if each < 0 else str(each) for each in value) + ">"
    return ", ".join(map(written, value))


def as_strings(data: bytes) -> list[str]:
    """Returns nothing if the bytes are not text."""
    text = data.decode(errors="replace")
    if re.fullmatch(r"([^\0-\x1f\ufffd]+\0)+|\0", text):
        return text.split("\0")[:-1]
    return []


def as_cells(data: bytes, example: str) -> list[int]:
    strings = as_strings(data)
    # A string of three characters is as long as a number, and some numbers look like text.
    if strings and (len(data) % 4 or re.fullmatch(r"[\w &/.,%+-]{3,}", " ".join(strings), re.A)):
        numbers = re.split(r"[ ,]+", " ".join(strings))
        if all(re.fullmatch(r"-?\d+", number) for number in numbers):
            example = written(list(map(int, numbers)))
        raise WrongType(f"is the text {written(strings)}; write {example}, with no quotes")
    if not data:
        raise WrongType(f"has no value; write {example}")
    if len(data) % 4:
        if len(data) <= 2 and "&" not in example:
            example = written(int.from_bytes(data, "big"))
        raise WrongType(f"is the bytes [{data.hex(' ')}], but the driver reads 32-bit cells; write "
                        f"{example}, with no /bits/")
    return [int.from_bytes(data[at:at + 4], "big") for at in range(0, len(data), 4)]


def decode_text(data: bytes, rule: Schema) -> str | list[str]:
    strings = as_strings(data)
    if not strings:
        choices = rule.get("enum") or [rule.get("const", "...")]
        raise WrongType((f"is the bytes [{data.hex(' ')}]" if data else "has no value")
                        + f"; write text in quotes, as in {written(choices[0])}")
    if rule["is"] == "string" and len(strings) > 1:
        raise WrongType(f"is {written(strings)}; write one string")
    return strings[0] if rule["is"] == "string" else strings


def decode(data: bytes, rule: Schema) -> Any:
    kind = rule["is"]
    if kind == "node":
        raise WrongType("is a property; write it as a node, in braces")
    if kind == "flag":
        if data:
            raise WrongType(f"has the value [{data.hex(' ')}], but counts as true whatever that "
                            "is; write it with no value, or remove it to mean false")
        return True
    if kind.startswith("string"):
        return decode_text(data, rule)

    cells = as_cells(data, {"phandle": "<&label>", "cells": "<...>"}.get(kind, "<number>"))
    if kind.startswith("int32"):
        cells = list(map(signed, cells))
    if kind.endswith("matrix"):
        width = rule["items"]["maxItems"]
        if len(cells) % width:
            columns = ", ".join(each.get("description", "a number").strip(".")
                                for each in rule["items"]["items"])
            raise WrongType(f"is {written(cells)}; write groups of {width} numbers: {columns}")
        return [cells[at:at + width] for at in range(0, len(cells), width)]
    if kind == "cells" or kind.endswith("array"):
        return cells
    if len(cells) == 2 and not cells[0]:
        raise WrongType(f"is {written(cells)}, or a 64-bit number; write {written(cells[1])}")
    if len(cells) > 1:
        raise WrongType(f"is {written(cells)}; write one " + ("reference" if kind == "phandle" else
                                                              "number"))
    return cells[0]
