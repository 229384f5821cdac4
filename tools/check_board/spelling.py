# SPDX-License-Identifier: GPL-2.0-only
"""Finds the word that was meant, and puts lists into sentences."""

import difflib
import re
from collections.abc import Iterable


def bare(word: str) -> str:
    return re.sub(r"[^a-z0-9]", "", word.lower())


def closest(word: str, choices: Iterable[str], likeness: float = 0.75) -> str:
    """Case and punctuation do not count. Returns "" if no choice is enough like the word."""
    by_letters = {bare(choice): choice for choice in choices}
    found = difflib.get_close_matches(bare(word), by_letters, 1, likeness)
    return by_letters[found[0]] if found else ""


def listed(words: Iterable[object], conjunction: str = "or") -> str:
    *others, last = map(str, words)
    return f"{', '.join(others)} {conjunction} {last}" if others else last
