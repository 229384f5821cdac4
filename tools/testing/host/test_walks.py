# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit walks cover every example board, and notice a fault in what they walk."""

import itertools
import re

import pytest

import mutate
from programs import TOP
from trees import BASES, BOARDS, command, linux, source, text_of

SURVIVORS = TOP / "tools/testing/survivors"
MIRROR_RAILS = "voffset", "vbias", "vreset"


def feature(name, *present):
    """The walks give a means of seeing to all rails or to none, so a part is something else."""
    return {name} if all(present) else {f"partly {name}"} if any(present) else set()


def features_of(device):
    node = device.node
    if device.kind == "dmd":
        return mutate.LADDER, frozenset(feature("has_gate", "light-kill-gpios" in node)
                                        | feature("has_heartbeat", "heartbeat-gpios" in node))
    channels = node.strings("io-channel-names")
    return mutate.RAILS, frozenset(
        feature("has_adc", *(rail in channels for rail in ("vdd", *MIRROR_RAILS)))
        | feature("has_good", *(f"{rail}-good-gpios" in node for rail in MIRROR_RAILS))
        | feature("has_oez", "reset-oez-gpios" in node)
        | feature("self_ordered", "enable-gpios" in node))


def walked(decider):
    suite = decider.with_stem(f"{decider.stem}_test").read_text()
    table = re.search(r"_boards\[\] = {(.*?)\n};", suite, re.S)[1]
    return {(decider, frozenset(re.findall(r"\.(\w+) = true", row)))
            for row in re.findall(r"{(.*?)}", table, re.S)}


def test_every_example_board_is_walked(tmp_path):
    shipped = {}

    def examine(*board):
        (tmp_path / "board.dts").write_text(text_of(" ".join(board)))
        root = source.load([tmp_path / "board.dts"], [BOARDS, linux() / "include"])
        found = set(map(features_of, command.examine(root).of_kind("dmd", "rails")))
        for each in found:
            shipped.setdefault(each, " ".join(board))
        return found

    for overlay in BASES:
        examine(overlay)
    for base in sorted(path.stem for path in BOARDS.glob("*.dts")):
        # Behind a DLPC4420 there is no decider, and no node for the options to change.
        if not (plain := examine(base)):
            continue
        options = sorted(path.stem for path in BOARDS.glob("options/*.dtsi")
                         if path.stem.startswith("controller-") == base.startswith("controller-"))
        # An option that adds a board of its own leaves the first as it is.
        telling = [option for option in options if not plain <= examine(base, option)]
        for count in range(2, len(telling) + 1):
            for some in itertools.combinations(telling, count):
                examine(base, *some)

    assert {decider for decider, _ in shipped} == set(mutate.DECIDERS)
    every_walk = walked(mutate.RAILS) | walked(mutate.LADDER)
    missed = [f"{board} gives {decider.name} {sorted(features)}"
              for (decider, features), board in shipped.items()
              if (decider, features) not in every_walk]
    assert not missed, "\n".join(missed)


def test_conditions_are_found_wherever_they_stand():
    text = """
        #define M (a && b)
        static int f(int a) /* if (no) */
        {
            bool late = a > 1 || (b && !g(c == 2));
            for (i = 0; i < n; i++)
                s = (struct s) { .x = p->on ? 1 : a << 2 };
            switch (a) { case ONE: return late; }
            if (late) return 1; else if (late) return 2;
        }"""
    mutants = {each.name: each.source
               for each in mutate.found_mutants(mutate.RAILS, re.sub(r"\n +#", "\n#", text))}
    each_way = ("c == 2", "i < n", "p->on", "late", "late #2")
    assert set(mutants) == {f"f: {name}" for name in (
        "delete a > 1", "invert a > 1", "delete (b && !g(c == 2))", "delete b", "invert b",
        "delete !g(c == 2)", "invert !g(c == 2)", "never ONE",
        *(f"{kind} {each}" for kind in ("never", "always", "invert") for each in each_way))}
    assert "late = false || (b &&" in mutants["f: delete a > 1"]
    assert "(true && !g" in mutants["f: delete b"]
    assert "if (late) return 1; else if (!(late))" in mutants["f: invert late #2"]


def explained():
    """A paragraph has the names of mutants, and then their explanation, which is indented."""
    names = []
    for paragraph in re.sub(r"^#.*\n", "", SURVIVORS.read_text(), flags=re.M).strip().split("\n\n"):
        heads, _, explanation = paragraph.partition("\n\t")
        assert explanation.strip(), f"{heads} has no explanation"
        names += heads.splitlines()
    return names


def test_explanations_are_of_mutants_that_exist():
    """The named mutants are not among them, since each of those must die."""
    found = {each.name for each in mutate.all_mutants()} - mutate.NAMED.keys()
    assert not set(explained()) - found


@pytest.mark.slow
def test_the_walks_kill_the_mutants():
    results = list(mutate.run(mutate.all_mutants()))
    survivors = {mutant.name for mutant, failure in results if not failure}
    assert not survivors - set(explained()), f"kill these, or explain them in {SURVIVORS}"
    assert not set(explained()) - survivors, f"these are killed, so remove them from {SURVIVORS}"
    for decider in mutate.DECIDERS:
        killed = [bool(failure) for mutant, failure in results if mutant.decider == decider]
        assert sum(killed) >= 0.95 * len(killed) > 0, decider.name
