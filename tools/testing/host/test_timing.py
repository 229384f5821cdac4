# SPDX-License-Identifier: GPL-2.0-only
"""No computing delays the way down. bench/park-guest.c has the loads and the method."""

import pytest

from bench.park import DMDS, KERNELS, LOADS, measure

PARK_MS = 5
# The modeled Cortex-A53 takes about a millisecond for this many instructions.
WAIT_MS = 0.8
# An ordinary task that asks for a step shares the CPU with the counting, a 4 ms tick at a time.
ORDERLY_MS = 10


def over(result, kind, limit_ms):
    return {load: max(ms) for load, ms in result.ms[kind].items() if max(ms) > limit_ms}


def check(kernel, dmd, cpus, moments, loads):
    result = measure(kernel, dmd, cpus, moments, loads)
    assert not result.violations
    assert {load: len(ms) for load, ms in result.ms["failure"].items()} == \
        dict.fromkeys(loads, moments + 2)
    assert set(result.ms["park"]) == set(loads) and result.ms["orderly-reset"]

    # QEMU runs one CPU at a time on one clock, so only the times of a single CPU are true.
    if cpus == 1:
        limits = {"park": PARK_MS, "reset": PARK_MS, "wait": WAIT_MS,
                  "orderly-park": ORDERLY_MS, "orderly-reset": ORDERLY_MS}
        assert {kind: over(result, kind, ms) for kind, ms in limits.items()} == \
            dict.fromkeys(limits, {})


def test_the_largest_dmd_parks_in_time_on_one_cpu():
    check("6.12", "dlp470ne", 1, 0, ("still", "video", "modeset", "map"))


@pytest.mark.slow
@pytest.mark.parametrize("cpus", [1, 2])
@pytest.mark.parametrize("dmd", DMDS)
@pytest.mark.parametrize("kernel", KERNELS)
def test_power_fails_at_many_moments_of_every_load(kernel, dmd, cpus):
    check(kernel, dmd, cpus, 1 if kernel == "rt" else 3, LOADS)
