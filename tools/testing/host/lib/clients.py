# SPDX-License-Identifier: GPL-2.0-only
"""Shows a known image through real clients on arm64, and says what the mirrors should show."""

import subprocess

import numpy as np
from PIL import Image

from programs import RUN_VM

COMPOSITORS = ["weston", "weston-gl", "sway"]
# From the data sheets: each part's preferred mode, and its array.
SIZES = {
    "dlp4620s-q1": ((960, 480), (960, 960)),
    "dlp4621-q1": ((960, 480), (960, 960)),
    "dlp5530s-q1": ((1152, 576), (1152, 1152)),
    "dlp470ne": ((1920, 1080), (1920, 1080)),
}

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
    """Noise, which shows any shift or blur, with ramps of gray and each primary across it."""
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
    # These are the four of one quarter, in twelfths of a pixel from its center.
    quarter = [(1, 1), (2, 2), (4, 1), (1, 4)]
    columns, rows = SIZES[dmd][1]
    row, column = np.mgrid[:rows, :columns]
    x, y = column + 1 / 4 + row % 2 / 2, (row + 1 / 2) / 2
    padded = np.pad(light, ((1, 1), (1, 1), (0, 0)), "edge")
    return sum(padded[(1 + y + down * dy / 12).astype(int), (1 + x + right * dx / 12).astype(int)]
               for dx, dy in quarter for right in (-1, 1) for down in (-1, 1)) / 16


class Run:
    def __init__(self, dmd, share, options=(), compositors=tuple(COMPOSITORS)):
        self.dmd, self.share = dmd, share
        self.image = known_image(*SIZES[dmd][0])
        Image.fromarray(self.image).save(share / "known.png")
        self.done = subprocess.run([RUN_VM, "--dmd", dmd, "--strict", "--timeout", "900",
                                    *options, "--share", share, "--", "bash", "-c", SCRIPT, "bash",
                                    *compositors], capture_output=True, text=True)

    def mirrors(self, name):
        path = self.share / f"{name}.ppm"
        assert path.exists(), self.done.stderr
        return np.asarray(Image.open(path)).astype(int)
