# SPDX-License-Identifier: GPL-2.0-only
"""The Cortex-A53 model, on loops whose cycles were worked out by hand from the measured costs."""

import sys

import pytest

from programs import ENV, TOP, output

sys.path.insert(0, str(TOP / "tools/testing/bench"))

import a53  # noqa: E402
from cycles import Program64  # noqa: E402

LOOPS = {
    # Instructions that do not depend on each other cost their issue.
    "tbl v0.16b, {v16.16b}, v1.16b": 1,
    "tbl v0.16b, {v16.16b-v19.16b}, v1.16b": 4,
    "tbl v3.16b, {v31.16b-v1.16b}, v2.16b": 3,
    "ldr q0, [x0]; ldp q1, q2, [x0, #16]; ld1 {v3.16b-v5.16b}, [x1]": 2 + 4 + 6,
    "ld2 {v0.8h, v1.8h}, [x0]; ld3 {v2.16b-v4.16b}, [x0]; ld4 {v5.16b-v8.16b}, [x0]": 4 + 7 + 9,
    "str q0, [x0]; stp q0, q1, [x0]; st1 {v0.16b-v3.16b}, [x0]": 1 + 2 + 4,
    "st2 {v0.8h, v1.8h}, [x0]; st3 {v0.16b-v2.16b}, [x0]; st4 {v0.16b-v3.16b}, [x0]": 2 + 4 + 5,
    "shrn v0.8b, v2.8h, #4; shrn v1.8b, v3.8h, #4": 1,
    "add x0, x2, #1; add x1, x2, #2": 1,
    "ldr x0, [x2]; ldr x1, [x3]": 2,
    # A chain costs its latencies.
    "eor v0.16b, v0.16b, v1.16b": 1,
    "add v0.8h, v0.8h, v1.8h; zip1 v0.16b, v0.16b, v1.16b": 2 + 2,
    "sli v0.16b, v1.16b, #4": 2,
    "usra v0.8h, v1.8h, #1; uqadd v0.8h, v0.8h, v1.8h": 3 + 3,
    "mul v0.8h, v0.8h, v1.8h": 4,
    "tbl v0.16b, {v16.16b, v17.16b}, v0.16b": 3,
    "tbx v0.16b, {v16.16b-v19.16b}, v1.16b": 6,
    "ldr x0, [x0]": 3,
    # Only the sum of a multiply-add is handed on early, and only to another.
    "umlal v0.8h, v1.8b, v2.8b; umlal2 v0.8h, v1.16b, v2.16b": 1 + 1,
    "mla v0.8h, v1.8h, v2.8h; add v0.8h, v0.8h, v1.8h": 4 + 2,
    # Other work fills a wait only if it comes before the instruction that waits.
    "mul v0.8h, v1.8h, v1.8h; str q0, [x0]; str q2, [x1]; str q3, [x2]": 4 + 3,
    "mul v0.8h, v1.8h, v1.8h; str q2, [x1]; str q3, [x2]; str q0, [x0]": 4 + 1,
    "ldr q0, [x0], #16; add v0.8h, v0.8h, v1.8h; str q0, [x1], #16": 4 + 2 + 1,
}


@pytest.mark.parametrize("loop", LOOPS)
def test_cycles_of_one_turn(loop):
    steps = [a53.Step(text) for text in loop.split("; ")]
    assert sum(a53.replay(steps * 11)) - sum(a53.replay(steps * 10)) == LOOPS[loop]


def test_unknown_instruction_is_refused():
    with pytest.raises(ValueError, match="no cost for: fsqrt"):
        list(a53.replay([a53.Step("fsqrt v0.4s, v0.4s")]))


PROGRAM = """
        .globl _start
_start: mov x0, sp
        mov x1, #80
        bl trace_begin
loop:   ldr q0, [x0]
        subs x1, x1, #1
        add x0, x0, #2
        ldr q1, [sp]
        b.ne loop
done:   bl trace_end
        mov x0, #0
        mov x8, #93
        svc #0
trace_begin: ret
trace_end: ret
"""


def test_traced_loop_pays_for_unaligned_loads(tmp_path):
    """A turn is two loads and three scalar instructions. Seven turns of eight are unaligned."""
    output(ENV / "packages", "cycles")
    (tmp_path / "loop.s").write_text(PROGRAM)
    output("aarch64-linux-gnu-gcc", "-nostdlib", "-static", "-o", tmp_path / "loop",
           tmp_path / "loop.s")
    program = Program64(tmp_path / "loop")
    assert program.by_function(program.trace())["loop"] == 80 * (2 * 2 + 3 * 0.5) + 70
