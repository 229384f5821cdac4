# SPDX-License-Identifier: GPL-2.0-only
"""Puts one fault at a time into the two pure deciders, and sees whether their KUnit walks fail.

Each decider is built in user space with its own KUnit suite, against the headers of tools/include.
A mutant is killed if that program fails. This prints what became of each, as it is known.
"""

import argparse
import math
import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

TOP = Path(__file__).resolve().parents[2]
RAILS = TOP / "drivers/regulator/dlp_rails_sequence.c"
LADDER = TOP / "drivers/gpu/drm/dlp/panel/dlp_panel_ladder.c"
DECIDERS = RAILS, LADDER

CC = ["gcc", "-std=gnu11", "-fno-strict-aliasing", "-pipe", f"-I{TOP}/tools/include",
      f"-I{TOP}/include"]
# An index that runs off its array must fail every time, and not by chance.
DECIDER_FLAGS = ["-Og", "-fsanitize=bounds", "-fsanitize-undefined-trap-on-error"]
# The walks count their own steps. A loop within a decider is ended once it has taken this many
# times the CPU time of the unchanged walks.
PATIENCE = 3

TOKEN = re.compile(r"/\*.*?\*/|^#(?:[^\n]*\\\n)*[^\n]*|\w+|->|\+\+|--|&&|\|\||<<|>>|[-+*/&|<>=!]="
                   r"|\S", re.S | re.M)
CLOSERS = {"(": ")", "[": "]", "{": "}"}
COMPARISONS = {"==", "!=", "<", ">", "<=", ">="}
SEPARATORS = {";", ",", "?", ":", "=", "+=", "-=", "|=", "&=", "return", "else", "case"}

# Faults that a person might make, as the function, its text, and what that is replaced with.
NAMED = {
    "a power failure is ignored while the rails are on": (
        "dlp_rails_find_fault", "turn->facts->power_failing",
        "turn->facts->power_failing && turn->state->phase != DLP_RAILS_ON"),
    "the over-voltage check is deleted": (
        "dlp_rail_judge_reading", "uv > part->max_uv[id]", "false"),
    "the check of the VBIAS to VOFFSET gap is deleted": (
        "dlp_rail_judge_reading", "uv - voffset->uv > part->offset_gap_uv", "false"),
    "tripped rails never fall": (
        "dlp_rails_next", "state->phase == DLP_RAILS_TRIPPED", "false"),
    "a lost ADC is never a fault": (
        "dlp_rails_find_fault", "seen->adc == DLP_SENSE_LOST", "false"),
    "a dead line is never a fault": (
        "dlp_rails_find_fault", "turn->state->failures >= turn->spec->tries", "false"),
    "a stuck rail's line is never written again": (
        "dlp_rails_next", "dlp_rails_repeat(&turn, dlp_rails_lower(&turn))",
        "dlp_rails_lower(&turn)"),
    "an emergency never gets past a silent loader": (
        "dlp_ladder_may_pass", "emergency && ladder->rung[id].refused", "false"),
}


class Piece(NamedTuple):
    """A token, or a pair of brackets with the pieces between them."""

    text: str
    start: int
    end: int
    inside: list["Piece"]


class Mutant(NamedTuple):
    name: str
    decider: Path
    source: str


# What is done, to which pieces, and their replacement, in which {} stands for their text.
Change = tuple[str, list[Piece], str]


def parse(tokens: Iterator[re.Match[str]], opener: re.Match[str] | None = None) -> Piece:
    inside: list[Piece] = []
    for token in tokens:
        if opener and token[0] == CLOSERS[opener[0]]:
            return Piece(opener[0], opener.start(), token.end(), inside)
        if token[0] in CLOSERS:
            inside.append(parse(tokens, token))
        elif not token[0].startswith(("/*", "#")):
            inside.append(Piece(token[0], token.start(), token.end(), []))
    return Piece("", 0, 0, inside)


def functions(source: str) -> dict[str, Piece]:
    top = parse(TOKEN.finditer(source)).inside
    return {name.text: body for name, arguments, body in zip(top, top[1:], top[2:])
            if (arguments.text, body.text) == ("(", "{")}


def split(pieces: list[Piece], separator: str) -> list[list[Piece]]:
    parts: list[list[Piece]] = [[]]
    for piece in pieces:
        if piece.text == separator:
            parts.append([])
        else:
            parts[-1].append(piece)
    return parts


def in_condition(pieces: list[Piece]) -> Iterator[Change]:
    """Each operand of && or || is deleted, and each that has no such operands is inverted."""
    for operator, neutral in ("||", "false"), ("&&", "true"):
        if len(operands := split(pieces, operator)) > 1:
            for operand in operands:
                yield "delete", operand, neutral
                yield from in_condition(operand)
            return

    if [piece.text for piece in pieces] in (["("], ["!", "("]):
        yield from in_condition(pieces[-1].inside)
    else:
        yield "invert", pieces, "!({})"
        for piece in pieces:
            yield from in_code(piece.inside)


def in_choice(pieces: list[Piece]) -> Iterator[Change]:
    """The whole condition of an if, a loop or a ?: also goes each way for good."""
    yield "never", pieces, "false"
    if not {"&&", "||"} & {piece.text for piece in pieces}:
        yield "always", pieces, "true"
    yield from in_condition(pieces)


def in_expression(pieces: list[Piece]) -> Iterator[Change]:
    texts = [piece.text for piece in pieces]
    if {"&&", "||"} & {*texts}:
        yield from in_condition(pieces)
    elif COMPARISONS & {*texts} or texts[:1] == ["!"]:
        yield from in_choice(pieces)
    else:
        for piece in pieces:
            yield from in_code(piece.inside)


def in_code(pieces: list[Piece]) -> Iterator[Change]:
    expression: list[Piece] = []
    before = ""
    for piece in pieces:
        keyword = expression[-1].text if expression and piece.text == "(" else ""
        if keyword in ("if", "while"):
            yield from in_choice(piece.inside)
        elif keyword == "for":
            first, condition, last = split(piece.inside, ";")
            yield from [*in_code(first), *in_choice(condition), *in_code(last)]
        elif piece.text == "?":
            yield from in_choice(expression)
        elif piece.text == ":" and before == "case":
            yield "never", expression, "-1"
        elif piece.text == "{":
            yield from in_code(piece.inside)
        elif piece.text in SEPARATORS:
            yield from in_expression(expression)
        else:
            expression.append(piece)
            continue
        expression, before = [], piece.text
    yield from in_expression(expression)


def found_mutants(decider: Path, source: str) -> Iterator[Mutant]:
    """Each is named by its function and text, with a number if that has come before."""
    seen: Counter[str] = Counter()
    for function, body in functions(source).items():
        for kind, pieces, replacement in in_code(body.inside):
            start, end = pieces[0].start, pieces[-1].end
            name = f"{function}: {kind} {' '.join(source[start:end].split())}"
            seen[name] += 1
            yield Mutant(name + f" #{seen[name]}" * (seen[name] > 1), decider,
                         source[:start] + replacement.format(source[start:end]) + source[end:])


def named_mutant(name: str) -> Mutant:
    function, old, new = NAMED[name]
    for decider in DECIDERS:
        source = decider.read_text()
        body = functions(source).get(function)
        if body and source.count(old, body.start, body.end) == 1:
            return Mutant(name, decider,
                          source[:body.start] + source[body.start:].replace(old, new, 1))
    raise LookupError(f'"{name}" needs {old} to stand exactly once in {function}()')


def all_mutants() -> list[Mutant]:
    return [*map(named_mutant, NAMED),
            *(each for path in DECIDERS for each in found_mutants(path, path.read_text()))]


def cpu_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def walk(mutant: Mutant, work: Path, seconds: int) -> str:
    """Returns why the walks have failed, or nothing. One that cannot be built is an error."""
    with tempfile.TemporaryDirectory(dir=work) as folder:
        subprocess.run([*CC, *DECIDER_FLAGS, "-w", f"-I{mutant.decider.parent}", "-o",
                        f"{folder}/walk", work / f"{mutant.decider.stem}.o", "-xc", "-"],
                       input=mutant.source, text=True, check=True)
        with subprocess.Popen(f"{folder}/walk", stdout=subprocess.PIPE, text=True) as program:
            resource.prlimit(program.pid, resource.RLIMIT_CORE, (0, 0))
            resource.prlimit(program.pid, resource.RLIMIT_CPU, (seconds, seconds + 1))
            said = program.communicate()[0]

    if program.returncode == 0:
        return ""
    if program.returncode == 1:
        return said.splitlines()[-1]
    if -program.returncode in (signal.SIGILL, signal.SIGTRAP, signal.SIGSEGV, signal.SIGXCPU):
        return signal.Signals(-program.returncode).name
    raise RuntimeError(f"the walks of {mutant.name} ended with status {program.returncode}")


def run(mutants: list[Mutant]) -> Iterator[tuple[Mutant, str]]:
    """Gives each mutant with what has killed it, once the unchanged deciders have passed."""
    with tempfile.TemporaryDirectory() as name, \
            ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        work, limits = Path(name), {}
        for decider in {mutant.decider for mutant in mutants}:
            subprocess.run([*CC, "-O2", "-Wall", "-Werror", "-c", "-o", work / f"{decider.stem}.o",
                            decider.with_stem(f"{decider.stem}_test")], check=True)
            start = cpu_seconds()
            if failure := walk(Mutant(decider.name, decider, decider.read_text()), work, 600):
                raise RuntimeError(f"{decider.name} fails as it is: {failure}")
            limits[decider] = math.ceil(PATIENCE * (cpu_seconds() - start))
        yield from zip(mutants, pool.map(lambda each: walk(each, work, limits[each.decider]),
                                         mutants))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the mutants with one of these in "
                        "their names")
    words = parser.parse_args().words or [""]
    mutants = [each for each in all_mutants() if any(word in each.name for word in words)]
    if not mutants:
        parser.error("no mutant has such a name")

    killed = 0
    for mutant, failure in run(mutants):
        print(f"{mutant.name}\n\t{failure or 'SURVIVED'}", flush=True)
        killed += bool(failure)
    print(f"{killed} of {len(mutants)} killed")
    return 0


if __name__ == "__main__":
    sys.exit(main())
