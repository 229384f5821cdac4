# SPDX-License-Identifier: GPL-2.0-only
"""The manual's commands for the build machine, as they stand. guest/ has those for the board."""

import os
import re
import subprocess

import pytest
from PIL import Image

import manual
from programs import TOP, cached

PROGRAMS = r"(make|dlpctl|tools/|build/|echo|grep|cat|sudo|apt|systemctl|modprobe|weston)\b"


def test_every_command_has_a_prompt():
    blocks = [block for page in manual.PAGES
              for _, block in re.findall(r"^( *).*::\n((?:\n|\1 .*\n)+)", page.read_text(), re.M)]
    assert any("board$ " in block for block in blocks)
    assert not [block for block in blocks if re.match(PROGRAMS, block.lstrip())]


@pytest.mark.parametrize("example", [
    pytest.param(example, id=example.command[:50],
                 marks=[pytest.mark.slow] if "run-vm" in example.command else [])
    for example in manual.examples("$")])
def test_command_runs_and_says_what_is_shown(example, tmp_path):
    for name in ("tools", "dt-bindings", "Documentation"):
        (tmp_path / name).symlink_to(TOP / name)
    (tmp_path / "build").mkdir()
    (tmp_path / "build/dlpctl").symlink_to(cached("dlpctl", "uml"))
    Image.radial_gradient("L").save(tmp_path / "photo.jpg")

    done = subprocess.run(["bash", "-c", example.command], cwd=tmp_path, capture_output=True,
                          text=True, env=os.environ | {
                              "LINUX": str(cached("kernel-source")),
                              "PATH": f"{tmp_path}/build:{os.environ['PATH']}"})
    assert done.returncode == 0, done.stdout + done.stderr
    if example.output:
        assert done.stdout.splitlines() == example.output
