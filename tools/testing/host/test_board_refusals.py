# SPDX-License-Identifier: GPL-2.0-only
"""Whatever a driver refuses at probe, check-board refuses too.

A driver's new refusal fails these tests until a line of lib/mistakes.py names its message, or
until it is listed here as one that no tree can foretell.
"""

import re

import pytest

from guest import test_probe as probe
from mistakes import HUD, I2C, MISTAKES, drop
from programs import TOP
from trees import findings

# After trees, which makes the package known.
from check_board import bindings, controller, likely, loader, rails

SOURCES = {path: path.read_text() for top in ("drivers", "include")
           for path in sorted((TOP / top).rglob("*.[ch]")) if not path.name.endswith("_test.c")}
ALL = "\n".join(SOURCES.values())

# These depend on the hardware's answers, on another driver's abilities, or on the kernel's state.
NOT_IN_THE_TREE = [
    "cannot be driven", "cannot depend on", "waiting for", "cannot keep vdd-supply on",
    "cannot take over power-supply", "cannot scale", "the bus has only SMBus",
    "the bus cannot run at", "the bus cannot read words",
    "but TI's device", "cannot set up the TMP411", "cannot register the cooling device",
    "cannot register the thermal zone", "needs a kernel with IIO", "tx cannot stop a transfer",
    "tx cannot write words", "tx has bursts of", "tx has segments of", "tx refuses reg",
]
# It only explains the refusal that follows it, whose limits are those of the binding.
EXPLANATIONS = ["-microvolt does not suit"]


def refusals():
    """The format of each error of a probe, and of each error in the files that read the tree."""
    for path, text in SOURCES.items():
        call = r"dev_err\w*" if path.name.endswith("_board.c") else r"dev_err\w*_probe"
        for literals in re.findall(call + r'\([^;"]*((?:"(?:[^"\\]|\\.)*"\s*)+)', text):
            yield re.sub(r'"\s+"', "", literals.strip())[1:-1]


def test_every_refusal_has_its_mistake():
    formats = set(refusals())
    named = {words for mistake in MISTAKES if mistake.severity == "error"
             for words in mistake.refusals} | {*NOT_IN_THE_TREE, *EXPLANATIONS}
    unknown = [each for each in formats if not any(words in each for words in named)]
    assert not unknown, "teach these to tools/check_board/, and add them to lib/mistakes.py"
    # Words that fit two messages would let a new one pass unseen.
    assert not [words for words in named if sum(words in each for each in formats) != 1]


def number(expression):
    """Evaluates a limit, from the drivers' macros and a few of the kernel's."""
    macros = {"U8_MAX": "255", "U16_MAX": "65535", "U32_MAX": "4294967295", "u32": "",
              "NSEC_PER_SEC": "1000000000", "MSEC_PER_SEC": "1000",
              **dict(re.findall(r"^#define (\w+)\s+(.+)", ALL, re.M))}
    while word := re.search(r"\b[A-Za-z_]\w*", expression):
        expression = expression.replace(word[0], f"({macros[word[0]]})", 1).replace("(())", "")
    return eval(expression.replace("/", "//"))


def test_no_binding_allows_a_number_that_its_driver_refuses():
    calls = re.findall(r'dlp_property_u32\w*\([^,]+,\s*"([^"]+)",\s*([^,]+),\s*([^,]+),', ALL)
    assert len(calls) > 20
    for name, least, most in calls:
        assert bindings.owners(name), f"no binding has {name}"
        for kind in bindings.owners(name):
            rule = bindings.rule_for(name, [bindings.bindings()[kind].schema])
            allowed = rule.get("enum") or [rule.get("minimum", 0), rule.get("maximum", 2**32 - 1)]
            assert number(least) <= min(allowed) and max(allowed) <= number(most), name


def test_copies_of_the_drivers_lists_and_figures_are_true():
    known = re.search(r"dlpc23x_is_known_opcode\(u8 opcode\)\n{.*?};", ALL, re.S)[0]
    assert [int(each, 16) for each in re.findall(r"0x\w+", known)] == [*controller.KNOWN_OPCODES]

    engines = {"dma-pl330": "arm,pl330", "dw_axi_dmac_platform": "snps,axi-dma-1.01a",
               "bcm2835-dma": "brcm,bcm2835-dma", "imx-sdma": "fsl,imx6q-sdma",
               "stm32-dma": "st,stm32-dma"}
    addressed = re.search(r"dlp_addressed_drivers\[\] = {.*?}", ALL, re.S)[0]
    assert all(loader.ADDRESSED.fullmatch(engines[name])
               for name in re.findall(r'"(.*?)"', addressed))

    assert number("DLP_LEAST_DECAY_US") == rails.LEAST_DECAY_US
    assert number("DLP_BRIEF_DECAY_US") == rails.BRIEF_DECAY_US
    assert number("DLP_LEAST_PARK_US") == likely.RANGES["ti,park-time-us"].least
    assert number("DLP_FAINT_LIGHT_UW") + 1 == likely.RANGES["ti,incident-microwatt"].least


def amended(label, changes, children=""):
    return f"&{label} {{" + "".join(f"{name} = {value};" if value else drop(name)
                                    for name, value in changes.items()) + children + "};"


# The good nodes of the probe's tests, as parts of a whole board.
LABELS = {"dlp-regulator": "dmd_rails", "dlp-hwmon": "dmd_temperature", "dlp-panel": "dmd",
          "dlp-stream": "loader", "dlp": "display"}
STREAM_BOARD = (probe.SUPPLY_3V3 + "/delete-node/ &dmd_temperature; / { dmd_temperature: "
                + probe.node("sensor", probe.GOOD["dlp-hwmon"]) + "};"
                + amended("dmd_rails", {"io-channels": None, "io-channel-names": None}))
CONTROLLER_BOARD = amended("controller", probe.CONTROLLER)


def errors(board, changes):
    return [finding for finding in findings(board, changes) if finding.severity == "error"]


def test_the_probes_good_nodes_pass():
    assert not errors(HUD, STREAM_BOARD)
    assert not errors(I2C, CONTROLLER_BOARD + amended("controller", {}, probe.timings()))


# A case without changes is about the graph, which the probe's nodes lack and these boards have.
@pytest.mark.parametrize("board, changes", [
    *(pytest.param(HUD, STREAM_BOARD + amended(LABELS[driver], changes), id=words)
      for driver, changes, words in probe.CASES if changes),
    *(pytest.param(I2C, CONTROLLER_BOARD + amended("controller", changes, children), id=words)
      for changes, children, words in probe.CONTROLLER_CASES if "proj-on" not in words)])
def test_what_a_driver_was_seen_to_refuse_is_an_error(board, changes):
    assert errors(board, changes)
