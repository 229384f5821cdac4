# SPDX-License-Identifier: GPL-2.0-only
"""Linux 6.12's backlight core follows every fbdev. UML's kernel lacks that, so this is on arm64."""

import pytest

from programs import RUN_VM, TOP, output

SCRIPT = """
rmmod dlp && modprobe dlp fbdev=1
boards=/sys/kernel/debug/dlp-sim
own=$(echo /sys/devices/platform/display/graphics/fb*)
other=$(echo /sys/devices/platform/display-1/graphics/fb*)
echo 4 >$own/blank
connector=$(cat /sys/devices/platform/display/drm/card*/card*/connector_id)
sleep 60 | modetest -M dlp -s $connector:960x480 >/dev/null 2>&1 &
until grep -q 'lit 1' $boards/0/status; do sleep 0.1; done
for blank in 0 4; do
    echo $blank >$other/blank
    grep -h '^lit' $boards/[01]/status
done
"""


@pytest.mark.slow
def test_blanking_another_display_leaves_this_one_lit():
    said = output(RUN_VM, "--strict", "--timeout=300",
                  f"--dts={TOP}/dt-bindings/boards/options/second-board.dtsi", "--",
                  "bash", "-c", SCRIPT)
    assert said.splitlines() == ["lit 1", "lit 1", "lit 1", "lit 0"]
