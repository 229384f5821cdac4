# SPDX-License-Identifier: GPL-2.0-only
"""The newest kernel in Debian's backports: the build, real clients, and tests of guest/."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import test_clients as clients

pytestmark = pytest.mark.slow

TESTING = Path(__file__).resolve().parents[1]
NEWEST = ["--kernel", "newest"]
PYTEST = ["-B", "-m", "pytest", "-q", "-m", "not slow"]

# What each board runs, as pytest's -k. testing.rst says why the rest is left out.
GUEST_TESTS = {
    "dlp4620s-q1": "test_lifecycle and not (resume or suspend) or test_link_fault or "
                   "test_legacy_calls or test_map_is_read",
    "controller-spi": "test_source_change or test_lasting_fault or test_unbind",
    "controller-dlpc4420": "test_projector",
}
GUEST = 'tar -xf pytest.tar -C / --skip-old-files && exec python3 "$@"'


def run(*command, **options):
    done = subprocess.run(command, text=True, errors="replace", capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def test_build_has_no_warning(tmp_path):
    assert not run(TESTING / "env/modules", "newest", "W=1",
                   env=os.environ | {"DLP_BUILD": str(tmp_path)}).stderr


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    return clients.Run("dlp4620s-q1", tmp_path_factory.mktemp("share"), NEWEST, ["weston"])


def test_clients_cause_no_warning_and_break_no_rule(shown):
    clients.test_no_warning_and_no_broken_rule(shown)


def test_modetest(shown):
    clients.test_modetest_shows_its_colour_bars(shown)


def test_kmscube(shown):
    clients.test_kmscube_shows_a_turning_cube_on_grey(shown)


def test_weston(shown):
    clients.test_a_compositor_shows_its_background(shown, "weston")


@pytest.mark.parametrize("name", GUEST_TESTS)
def test_guest(name, tmp_path):
    selection = [*PYTEST, "-k", GUEST_TESTS[name]]
    shutil.copytree(TESTING / "guest", tmp_path / "guest")
    shutil.copy(TESTING / "pytest.ini", tmp_path)
    shutil.copy(Path(run(TESTING / "env/guest-pytest").stdout.strip(), "pytest.tar"), tmp_path)

    run(sys.executable, *selection, "guest", "--collect-only", "--list-boards=boards.json",
        cwd=tmp_path)
    board, = (board for board in json.loads((tmp_path / "boards.json").read_text())
              if board["name"] == name)
    (tmp_path / "board.dtsi").write_text(board["dts"])
    files = sorted({test.partition("::")[0] for test in board["tests"]})

    run(TESTING / "run-vm", *NEWEST, "--virtual-time", "--strict", "--timeout=1800",
        f"--dmd={board['dmd']}", f"--dts={tmp_path}/board.dtsi", f"--share={tmp_path}",
        f"--log={tmp_path}/kernel.log", *board["options"], "--", "bash", "-c", GUEST, "bash",
        *selection, *files, f"--board={name}", "--junitxml=results.xml")
    results = ElementTree.parse(tmp_path / "results.xml").find("testsuite")
    assert (int(results.get("tests")), int(results.get("skipped"))) == (len(board["tests"]), 0)
