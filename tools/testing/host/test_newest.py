# SPDX-License-Identifier: GPL-2.0-only
"""Real clients on the newest arm64 kernel in Debian's backports."""

import pytest

import test_clients as clients
from clients import Run

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    return Run("dlp4620s-q1", tmp_path_factory.mktemp("share"), ["--kernel=newest"], ["weston"])


def test_clients_cause_no_warning_and_break_no_rule(shown):
    clients.test_no_warning_and_no_broken_rule(shown)


def test_modetest(shown):
    clients.test_modetest_shows_its_color_bars(shown)


def test_kmscube(shown):
    clients.test_kmscube_shows_a_turning_cube_on_grey(shown)


def test_weston(shown):
    clients.test_a_compositor_shows_its_background(shown, "weston")
