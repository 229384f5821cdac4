# SPDX-License-Identifier: GPL-2.0-only
"""The system goes down under a client that is still flipping. The board judges how it is left."""

import subprocess

import pytest

from programs import RUN_VM, output
from setups import HUD, PARTS, PROJECTOR

SCRIPT = """
set -- $(modetest -M "$0" -c | awk '/connected/ { print $1 } /#0/ { print $2 }')
sleep 60 | modetest -M "$0" -s "$1:$2" -v >/dev/null 2>&1 &
until grep -q showing /sys/kernel/debug/dlp-sim/0/state; do sleep 0.02; done
"""


@pytest.mark.parametrize("board, dmd, ending", [
    *(pytest.param("stream", dmd, ending,
                   marks=() if dmd == HUD.dmd or ending == "reboot" else pytest.mark.slow)
      for dmd in PARTS for ending in ("power-off", "reboot")),
    ("controller", HUD.dmd, "power-off"), ("controller", PROJECTOR.dmd, "reboot")])
def test_the_dmd_is_left_off(tmp_path, board, dmd, ending):
    subprocess.run([RUN_VM, "--machine=uml", "--virtual-time", "--strict", "--timeout=300",
                    f"--board={board}", f"--dmd={dmd}", f"--log={tmp_path}/log",
                    *(["--reboot"] if ending == "reboot" else []), "--", "sh", "-c", SCRIPT,
                    "dlp" if board == "stream" else "dlp-sim"], check=True)
    assert f"judged at {ending}" in (tmp_path / "log").read_text(errors="replace")


def test_vdd_outlasts_the_driver_of_rails_that_must_stay_on():
    """Not strict: the regulator core warns of the handle that the panel has had to give up."""
    said = output(RUN_VM, "--machine=uml", "--virtual-time", "--timeout=300", "--",
                  "sh", "-c", SCRIPT + """
        cd /sys/kernel/debug/dlp-sim/0
        echo fault park-stuck 1 >control
        echo regulator-dmd >/sys/bus/platform/drivers/dlp-regulator/unbind
        sleep 1
        cat violations
        grep vdd_uv status""", "dlp")
    assert said == "vdd_uv 1800000\n"
