# SPDX-License-Identifier: GPL-2.0-only
"""The manual's commands for the board, as far as the simulated one can stand in for it."""

import subprocess

import pytest
from PIL import Image

import manual
from dmd import PLATFORM

# It has no package manager, systemd or seat.
EXAMPLES = [example for example in manual.examples("board$")
            if example.command.split()[0] not in ("apt", "systemctl", "weston")]


@pytest.mark.parametrize("command", [example.command for example in EXAMPLES])
def test_command_runs(client, command, tmp_path):
    client.grey()
    client.call("drmDropMaster")
    Image.radial_gradient("L").save(tmp_path / "photo.jpg")
    try:
        subprocess.run(["timeout", "--preserve-status", "60", "bash", "-c", command], cwd=tmp_path,
                       check=True)
    finally:
        (PLATFORM / "loader/rebalance/budget_seconds").write_text("0")
