# SPDX-License-Identifier: GPL-2.0-only
"""dlpctl's units under a real systemd, on the arm64 guest with the drivers loaded."""

import shutil
from pathlib import Path

import pytest

import history
from programs import RUN_VM, TOP, cached, run


@pytest.mark.slow
def test_history_is_saved_by_timer_and_at_shutdown_and_restored_at_boot(tmp_path):
    shutil.copy(cached("systemd") / "systemd.tar", tmp_path)
    shutil.copy(Path(__file__).parent / "guest-programs/two_boots.sh", tmp_path)
    (tmp_path / "units").mkdir()
    for unit in (TOP / "tools/dlpctl/systemd").iterdir():
        (tmp_path / "units" / unit.name).write_text(
            unit.read_text().replace("@BINDIR@", "/usr/bin"))

    run(RUN_VM, "--machine=arm64", "--strict", "--timeout=900", f"--share={tmp_path}",
        f"--log={tmp_path}/kernel.log", "--", "bash", "two_boots.sh")

    timer, first, rebound, restored = (int((tmp_path / f"{name}_ms").read_text())
                                       for name in ("timer", "first", "rebound", "restored"))
    by_timer, at_shutdown = (history.parse((tmp_path / f"{name}.duty").read_bytes()).landed_ns
                             for name in ("timer", "shutdown"))
    assert 1000 <= timer <= first - 1000 and rebound == 0
    assert 0 < by_timer / 1e6 <= timer + 2
    assert [at_shutdown / 1e6, restored] == pytest.approx([first, first], abs=2)
    units = [dict(line.split("=") for line in block.split())
             for block in (tmp_path / "units.txt").read_text().split("\n\n")]
    assert [(unit["Id"], unit["ActiveState"], unit["Result"]) for unit in units] == [
        ("dlp-duty.service", "active", "success"),
        ("dlp-duty-restore.service", "inactive", "success"),
        ("dlp-duty-save.timer", "active", "success")]
