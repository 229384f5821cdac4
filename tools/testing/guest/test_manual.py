# SPDX-License-Identifier: GPL-2.0-only
"""The manual's commands for the board, as far as the simulated one can stand in for it."""

import os
import subprocess
from pathlib import Path

import pytest
from PIL import Image

import manual
from dmd import PLATFORM
from setups import on
from test_controller import SPI

# It has no package manager, boot partition, systemd or seat.
EXAMPLES = [example for example in manual.examples("board$")
            if example.command.split()[0] not in ("make", "apt", "reboot", "systemctl", "weston")
            and "/boot/" not in example.command]
CONTROLLER_GUIDES = ("bring-up-controller", "bring-up-module")
TOOLS = Path(__file__).resolve().parents[2]


def run(command, **options):
    options["env"] = os.environ | {"PATH": f"{os.environ['PATH']}:{TOOLS}"}
    subprocess.run(["timeout", "--preserve-status", "60", "bash", "-c", command], check=True,
                   **options)


@pytest.mark.parametrize("command", dict.fromkeys(
    example.command for example in EXAMPLES if example.page.stem not in CONTROLLER_GUIDES))
def test_command_runs(client, command, tmp_path):
    client.grey()
    client.call("drmDropMaster")
    Image.radial_gradient("L").save(tmp_path / "photo.jpg")
    try:
        run(command, cwd=tmp_path)
    finally:
        (PLATFORM / "loader/rebalance/budget_seconds").write_text("0")
        client.call("drmSetMaster")


@pytest.mark.slow
@on(SPI)
@pytest.mark.parametrize("guide", CONTROLLER_GUIDES)
def test_guide_ends_with_light_from_the_video(setup, board, guide, tmp_path):
    """A bridge stands in for the module, since vkms lists no mode that a controller takes."""
    board.clear()
    for example in EXAMPLES:
        if example.page.stem == guide:
            run(example.command, cwd=tmp_path)
    seen = [event.name for event in board.record("did-pattern", "did-source", "light-on")]
    assert seen[-2:] == ["did-source", "light-on"]
    assert ("did-pattern" in seen) == (guide == "bring-up-controller")
