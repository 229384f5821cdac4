# SPDX-License-Identifier: GPL-2.0-only
"""Checks the DLP nodes of a device tree, and says what is wrong with them."""

import argparse
import sys
from pathlib import Path

from . import (buses, compatibles, controller, dmd, graph, heat, interrupts, light, likely, lines,
               loader, rails, references, schema, suppliers, timings, zones)
from .board import Board, Finding
from .source import Refusal, load
from .tree import Node

# The first three find the devices, their values and their providers, which the others use.
RULES = (compatibles, schema, references, likely, suppliers, buses, graph, lines, interrupts,
         rails, dmd, light, heat, zones, loader, controller, timings)


def examine(root: Node) -> Board:
    board = Board(root)
    for rules in RULES:
        rules.check(board)
    return board


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="check-board", description=__doc__,
        epilog="An error is certainly wrong, and a warning is legal but unlikely. The exit status "
        "is 0 if there is no error, 1 if there is one, and 2 if the tree could not be checked.")
    parser.add_argument("-I", dest="includes", action="append", default=[], metavar="DIR",
                        type=Path, help="where a source's includes are, such as the kernel's "
                        "include/")
    parser.add_argument("--strict", action="store_true", help="exit with 1 for a warning too")
    parser.add_argument("--allow", action="append", default=[], metavar="[NODE:]PROPERTY",
                        help="leave out the warnings about a property that you have confirmed, in "
                        "every node or in the one with this path")
    parser.add_argument("tree", type=Path, help="a .dts, a .dtb, or /sys/firmware/fdt")
    parser.add_argument("overlays", type=Path, nargs="*", metavar="overlay", default=[],
                        help="a .dtso or a .dtbo, to be applied to the tree")
    return parser.parse_intermixed_args(words)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def is_allowed(finding: Finding, allowed: list[str]) -> bool:
    return finding.severity != "error" and (
        finding.name in allowed or f"{finding.path}:{finding.name}" in allowed)


def printable(text: str) -> str:
    """A tree's own text stays on its line, and sends the terminal no commands."""
    return text.encode("unicode_escape").decode()


def main(words: list[str]) -> int:
    arguments = parse_arguments(words)
    try:
        board = examine(load([arguments.tree, *arguments.overlays], arguments.includes))
    except (OSError, UnicodeError, Refusal) as error:
        print(f"check-board: {error}", file=sys.stderr)
        return 2
    except RecursionError:
        print("check-board: the tree's nodes are nested too deeply", file=sys.stderr)
        return 2

    for advice in board.advice:
        if not is_allowed(advice, arguments.allow):
            print(printable(str(advice)), file=sys.stderr)

    findings = sorted((each for each in board.findings if not is_allowed(each, arguments.allow)),
                      key=lambda each: each.severity)
    for finding in findings:
        print(printable(str(finding)))

    errors = sum(finding.severity == "error" for finding in findings)
    counts = [counted(count, noun) for count, noun in (
        (errors, "error"), (len(findings) - errors, "warning")) if count]
    print(counted(len(board.devices), "DLP node")
          + (f", with {' and '.join(counts)}" if counts else ", and nothing wrong with them"))
    return 1 if errors or findings and arguments.strict else 0
