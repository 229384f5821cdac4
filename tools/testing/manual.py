# SPDX-License-Identifier: GPL-2.0-only
"""Finds the commands and the files in the manual, for the tests that run them."""

import re
import textwrap
from pathlib import Path
from typing import NamedTuple

PAGES = sorted((Path(__file__).resolve().parents[2] / "Documentation").rglob("*.rst"))


class Example(NamedTuple):
    page: Path
    command: str
    output: list[str]


def examples(prompt: str) -> list[Example]:
    """Each indented command after this prompt, with the lines that are shown below it."""
    pattern = rf"^( +){re.escape(prompt)} ((?:.*\\\n)*.*)\n((?:\1(?!\w*\$ ).+\n)*)"
    return [Example(page, re.sub(r"\\\n +", "", command),
                    [line.removeprefix(indent) for line in output.splitlines()])
            for page in PAGES
            for indent, command, output in re.findall(pattern, page.read_text(), re.M)]


def files(page: Path) -> dict[str, str]:
    """The code blocks whose caption is a file's name. Blocks with the same name are joined."""
    found: dict[str, str] = {}
    for name, block in re.findall(r"^\.\. code-block::.*\n   :caption: (\S+)\n((?:\n|   .*\n)+)",
                                  page.read_text(), re.M):
        found[name] = found.get(name, "") + textwrap.dedent(block)
    return found
