# SPDX-License-Identifier: GPL-2.0-only
"""Unmodified clients on arm64: does what they show arrive on the mirrors?"""

import numpy as np
import pytest

from clients import COMPOSITORS, SIZES, Run, expected_light

STEPS = 2


@pytest.fixture(name="run", scope="module", params=[
    dmd if dmd == "dlp4620s-q1" else pytest.param(dmd, marks=pytest.mark.slow) for dmd in SIZES])
def boot_and_run_each_client(request, tmp_path_factory):
    return Run(request.param, tmp_path_factory.mktemp("share"))


def test_no_warning_and_no_broken_rule(run):
    assert run.done.returncode == 0, run.done.stderr


@pytest.mark.parametrize("compositor", COMPOSITORS)
def test_a_compositor_shows_its_background(run, compositor):
    assert abs(run.mirrors(compositor) - expected_light(run.dmd, run.image)).max() <= STEPS


def test_modetest_shows_its_color_bars(run):
    width, height = SIZES[run.dmd][0]
    # The upper two thirds of the SMPTE pattern.
    bars = 192 * np.array([(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0),
                           (0, 0, 1)])
    image = np.broadcast_to(bars[np.arange(width) * 7 // width], (height, width, 3))
    error = abs(run.mirrors("modetest") - expected_light(run.dmd, image))
    assert error[:len(error) * 2 // 3 - 2].max() <= STEPS


def test_two_cpus_make_the_picture_that_one_does(run):
    assert "last_cpus: 2" in (run.share / "shared.txt").read_text()
    assert "last_cpus: 1" in (run.share / "alone.txt").read_text()
    assert (run.mirrors("modetest") == run.mirrors("alone")).all()


def test_kmscube_shows_a_turning_cube_on_grey(run):
    first, later = run.mirrors("kmscube"), run.mirrors("kmscube-later")
    rows, columns, _ = first.shape
    # kmscube clears to 0.5, which is 128, or 21.6 % of the light.
    cube, later_cube = (abs(mirrors - 0.216 * 255).max(axis=2) > STEPS
                        for mirrors in (first, later))

    assert not cube[:, :columns // 8].any() and not cube[:, -columns // 8:].any()
    assert 0.03 < cube.mean() < 0.5
    assert np.argwhere(cube).mean(axis=0) == pytest.approx((rows / 2, columns / 2), rel=0.15)
    assert (cube != later_cube).sum() > 100
    if run.dmd != "dlp4621-q1":
        assert set(first[cube & (np.ptp(first, axis=2) > 30)].argmax(axis=1)) == {0, 1, 2}
