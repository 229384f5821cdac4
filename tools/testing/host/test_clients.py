# SPDX-License-Identifier: GPL-2.0-only
"""Unmodified clients on arm64: does what they show arrive on the mirrors?"""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

RUN_VM = Path(__file__).resolve().parents[1] / "run-vm"
COMPOSITORS = ["weston", "weston-gl", "sway"]
# Each part's preferred mode, and its array.
PARTS = {
    "dlp4620s-q1": ((960, 480), (960, 960)),
    "dlp4621-q1": ((960, 480), (960, 960)),
    "dlp5530s-q1": ((1152, 576), (1152, 1152)),
    "dlp470ne": ((1920, 1080), (1920, 1080)),
}
STEPS = 2

SCRIPT = """
status=0
board=/sys/kernel/debug/dlp-sim/0
for client in modetest "$@"; do
    with-client $client --image known.png cp $board/mirrors.ppm $client.ppm || status=1
done
with-client kmscube bash -c "
    cp $board/mirrors.ppm kmscube.ppm
    until ! cmp -s $board/mirrors.ppm kmscube.ppm; do sleep 0.2; done
    cp $board/mirrors.ppm kmscube-later.ppm" || status=1
formatter=/sys/kernel/debug/dri/0/formatter
cp $formatter shared.txt
echo 1 >/sys/module/dlp/parameters/max_cpus
with-client modetest cp $board/mirrors.ppm alone.ppm || status=1
cp $formatter alone.txt
exit $status
"""


def known_image(width, height):
    """Noise, which shows any shift or blur, with ramps of grey and each primary across it."""
    image = np.random.default_rng(7).integers(0, 256, (height, width, 3), np.uint8)
    ramp = np.linspace(0, 255, width)[:, None]
    for band, color in enumerate([(1, 1, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1)]):
        image[100 + 40 * band:140 + 40 * band] = ramp * color
    return image


def expected_light(dmd, image):
    """The image's mean linear light over each mirror, out of 255."""
    encoded = image / 255
    light = 255 * np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)
    if dmd == "dlp4621-q1":
        light = (light @ [0.2126, 0.7152, 0.0722])[..., None]
    if dmd == "dlp470ne":
        return light

    # A diamond is 16 right triangles, each within one pixel, so their centroids give its mean.
    # These are the four of one quarter, in twelfths of a pixel from its centre.
    quarter = [(1, 1), (2, 2), (4, 1), (1, 4)]
    columns, rows = PARTS[dmd][1]
    row, column = np.mgrid[:rows, :columns]
    x, y = column + 1 / 4 + row % 2 / 2, (row + 1 / 2) / 2
    padded = np.pad(light, ((1, 1), (1, 1), (0, 0)), "edge")
    return sum(padded[(1 + y + down * dy / 12).astype(int), (1 + x + right * dx / 12).astype(int)]
               for dx, dy in quarter for right in (-1, 1) for down in (-1, 1)) / 16


class Run:
    def __init__(self, dmd, share, options=(), compositors=tuple(COMPOSITORS)):
        self.dmd, self.share = dmd, share
        self.image = known_image(*PARTS[dmd][0])
        Image.fromarray(self.image).save(share / "known.png")
        self.done = subprocess.run([RUN_VM, "--dmd", dmd, "--strict", "--timeout", "900",
                                    *options, "--share", share, "--", "bash", "-c", SCRIPT, "bash",
                                    *compositors], capture_output=True, text=True)

    def mirrors(self, name):
        path = self.share / f"{name}.ppm"
        assert path.exists(), self.done.stderr
        return np.asarray(Image.open(path)).astype(int)


@pytest.fixture(name="run", scope="module", params=[
    dmd if dmd == "dlp4620s-q1" else pytest.param(dmd, marks=pytest.mark.slow) for dmd in PARTS])
def boot_and_run_each_client(request, tmp_path_factory):
    return Run(request.param, tmp_path_factory.mktemp("share"))


def test_no_warning_and_no_broken_rule(run):
    assert run.done.returncode == 0, run.done.stderr


@pytest.mark.parametrize("compositor", COMPOSITORS)
def test_a_compositor_shows_its_background(run, compositor):
    assert abs(run.mirrors(compositor) - expected_light(run.dmd, run.image)).max() <= STEPS


def test_modetest_shows_its_colour_bars(run):
    width, height = PARTS[run.dmd][0]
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
