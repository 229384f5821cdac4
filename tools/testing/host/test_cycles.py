# SPDX-License-Identifier: GPL-2.0-only
"""The formatter's cost on the Cortex-A53 model. Nothing here depends on a clock."""

import csv
import re
import sys

import pytest

from programs import ENV, TOP, cached, output

BENCH = TOP / "tools/testing/bench"
LIMITS = {"transpose": 1.9, "native-linear": 2.4, "native-srgb": 6.8, "960x480": 6.55,
          "1920x960": 15, "1220x610": 15.55, "1358x566": 15.4, "960x480-exact": 11.5,
          "960x480-nv12": 8.4, "960x480-hud": 1.65, "960x480-cursor": 0.34,
          "960x480-damage-worst": 0.24, "960x480-damage-exact": 0.38}


def table(path):
    with open(path) as file:
        return {row.pop("case"): {name: float(value) for name, value in row.items()}
                for row in csv.DictReader(file, delimiter="\t")}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    directory = tmp_path_factory.mktemp("bench")
    output(ENV / "packages", "cycles")
    output("make", "-C", BENCH, f"O={directory}", "CC=aarch64-linux-gnu-gcc")
    return directory


@pytest.fixture(scope="module")
def figures(built):
    output(sys.executable, "-B", BENCH / "report.py", "--a53-only", built / "bench", built, *LIMITS)
    return table(built / "bench-detail.tsv")


@pytest.fixture(scope="module")
def whole_run(tmp_path_factory):
    directory = tmp_path_factory.mktemp("build")
    output("make", "-C", TOP, "bench", env={"DLP_BUILD": str(directory)})
    return directory


@pytest.fixture(scope="module")
def everything(whole_run):
    return table(whole_run / "bench-detail.tsv")


@pytest.mark.parametrize("case", LIMITS)
def test_cycles_for_each_mirror(figures, case):
    # Two instructions a cycle is the most that the core can do.
    assert 0 < figures[case]["instructions"] / 2 < figures[case]["a53_cycles"] <= LIMITS[case]


def test_table_has_the_documented_columns(built, figures):
    assert (built / "bench.tsv").read_text().startswith("case\tinstructions\ta53_cycles\tbytes\n")


def test_pixels_are_read_once(figures):
    """Besides the pixels: 3 bytes of new planes, and the 11 of the counts in one frame of 16."""
    assert figures["transpose"]["bytes"] == 4 + 3
    assert 2 + 3 + 11 / 16 <= figures["960x480"]["bytes"] < 6
    assert 8 + 3 + 11 / 16 <= figures["1920x960"]["bytes"] < 12.5


def test_neon_is_held_briefly(figures):
    assert all(0 < row["a53_stretch_us"] < 200 for row in figures.values())


def operations(path):
    """The vector instructions of an object, without their operands."""
    listing = output("aarch64-linux-gnu-objdump", "-d", "--no-show-raw-insn", path)
    return re.findall(r":\t(\S+)\t\{?[vq]\d", listing)


@pytest.mark.slow
def test_benchmark_runs_the_modules_code(built):
    modules = cached("modules", "arm64")
    objects = [*built.glob("neon/dlp_a64_*.o"), *built.glob("neon/dlp_neon_*.o")]
    assert len(objects) >= 5
    for path in objects:
        ours = operations(path)
        assert ours and ours == operations(modules / "drivers/gpu/drm/dlp/format/neon" / path.name)


@pytest.mark.slow
def test_instructions_on_32_bit_arm(whole_run):
    assert 0 < table(whole_run / "bench-armhf.tsv")["960x480"]["instructions"] <= 8.1


@pytest.mark.slow
def test_portable_beats_the_peers(everything):
    for peer in "blosc", "bitshuffle-neon":
        assert everything["portable-transpose"]["a53_cycles"] < everything[peer]["a53_cycles"]


@pytest.mark.slow
@pytest.mark.parametrize("small, large", [
    ("native-linear", "dlp470ne-linear"), ("native-srgb", "dlp470ne-srgb"),
    ("960x480", "dlp5530s-q1-1152x576"), ("1920x960", "dlp5530s-q1-2304x1152")])
def test_cost_is_flat_across_arrays(everything, small, large):
    assert everything[large]["a53_cycles"] == pytest.approx(everything[small]["a53_cycles"], 0.06)


@pytest.mark.slow
def test_neon_is_held_briefly_in_every_case(everything):
    assert max(row["a53_stretch_us"] for row in everything.values()) < 200
