# SPDX-License-Identifier: GPL-2.0-only
"""The cache is maintained for a buffer that a device without coherence has mapped.

QEMU has no cache that could go stale, and UML compiles the maintenance away. So this watches
arm64's own functions for it, with kprobes. A second DMD's display stands in for the GPU.
"""

import itertools
import re
from pathlib import Path

import pytest

from programs import RUN_VM, run
from setups import option

BYTES = 960 * 480 * 4
SCRIPT = """
set -e
[ -e /sys/kernel/tracing/trace ] || mount -t tracefs none /sys/kernel/tracing
cd /sys/kernel/tracing
echo 'p:cache/clean arch_sync_dma_for_device bytes=$arg2:u64' >>kprobe_events
echo 'p:cache/invalidate arch_sync_dma_for_cpu bytes=$arg2:u64' >>kprobe_events
echo 1 >events/cache/enable
echo 1 >events/dlp/dlp_slice/enable
/share/share_buffer /dev/dri/$(ls /sys/devices/platform/display/drm | grep card) \\
                    /dev/dri/$(ls /sys/devices/platform/display-1/drm | grep card)
cat trace >/share/trace
"""


def actions(trace):
    """What happened, in order. A run of one kind is given once, with its bytes or tiles."""
    found = re.findall(r"(clean|invalidate|dlp_slice): .*=(\d+)$", trace, re.M)
    return [(name, sum(int(amount) for _, amount in same))
            for name, same in itertools.groupby(found, lambda action: action[0])]


@pytest.mark.slow
def test_cache_is_dropped_before_a_lent_buffer_is_read(tmp_path):
    run("aarch64-linux-gnu-gcc", "-O2", "-Wall", "-Werror", "-static", "-o",
        tmp_path / "share_buffer", Path(__file__).parent / "guest-programs/share_buffer.c")
    (tmp_path / "board.dtsi").write_text(option("second-board") + "&display1 { dma-noncoherent; };")
    run(RUN_VM, "--machine=arm64", "--strict", "--timeout=300", f"--dts={tmp_path}/board.dtsi",
        f"--share={tmp_path}", "--", "bash", "-c", SCRIPT)

    _, *parts = re.split(r"tracing_mark_write: (\S+)", (tmp_path / "trace").read_text())
    steps = dict(zip(parts[::2], map(actions, parts[1::2])))
    del steps["done"]
    clean, invalidate, read = ("clean", BYTES), ("invalidate", BYTES), ("dlp_slice", 7200)
    assert steps == {
        "show-exported": [read],
        "lend": [clean],
        "show-lent": [clean, invalidate, read],
        "begin-access": [clean, invalidate],
        "end-access": [clean],
        "take-back": [clean, invalidate],
        "show-returned": [read]}
