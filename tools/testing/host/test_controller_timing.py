# SPDX-License-Identifier: GPL-2.0-only
"""Sampling a framebuffer does not delay the release of PROJ_ON, on one CPU in instruction time."""

import pytest

from programs import RUN_VM, output

RELEASE_MS = 5
# The largest picture, and the one that the sampler has to enlarge.
SIZES = "1152x1152", "576x288"
DELAYS_US = 500, 2000, 5000, 10000, 20000
BOARD = """
&sim { batches = <1152 1152 1>, <576 288 2>; };
&controller { ti,batches = <1152 1152 1>, <576 288 2>; };
"""
# A write to sample_interval_ms takes a sample at once.
SCRIPT = f"""
board=/sys/kernel/debug/dlp-sim/0
for size in {' '.join(SIZES)}; do
    for us in {' '.join(map(str, DELAYS_US))}; do
        dlpctl pattern white --mode $size >/dev/null &
        until grep -qx 'lit 1' $board/status; do sleep 0.1; done
        sleep 0.3
        echo clear >$board/control
        echo after $us times emergency 1 >$board/control
        echo 1000 >/sys/bus/spi/drivers/dlpc23x/spi0.0/sample_interval_ms
        sleep 0.3
        grep -E '^[0-9]+ (emergency|proj-on-low) ' $board/record
        kill $!
        wait
    done
done
"""


@pytest.mark.slow
def test_an_emergency_does_not_wait_for_the_sampler(tmp_path):
    (tmp_path / "board.dtsi").write_text(BOARD)
    said = output(RUN_VM, "--board=controller", "--machine=arm64", "--dmd=dlp5530s-q1", "--cpus=1",
                  "--instruction-time", "--strict", "--timeout=900", f"--dts={tmp_path}/board.dtsi",
                  "--", "bash", "-c", SCRIPT)
    ns, names = zip(*(line.split()[:2] for line in said.splitlines()))
    assert names == ("emergency", "proj-on-low") * len(SIZES) * len(DELAYS_US)
    waits_ms = [(int(end) - int(start)) / 1e6 for start, end in zip(ns[::2], ns[1::2])]
    assert max(waits_ms) <= RELEASE_MS
