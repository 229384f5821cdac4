# SPDX-License-Identifier: GPL-2.0-only
"""32-bit ARM: the bridge behind the kernel's own pl111 driver, and the formatter's NEON."""

import subprocess

import numpy as np
import pytest
from PIL import Image

from clients import expected_light, known_image
from programs import RUN_VM, TOP, cached, output

DMD, WIDTH, HEIGHT = "dlp4620s-q1", 960, 480
IMAGE = known_image(WIDTH, HEIGHT)
SHARES = [0.5, 0.2, 0.3]
ROUNDING = 0.51
BUSES = {"spi": [], "i2c": ["--dts", TOP / "dt-bindings/boards/options/controller-i2c.dtsi"]}

# The duty is read twice, some samples apart, while Weston's picture stands.
CONTROLLER = """
export board=/sys/kernel/debug/dlp-sim/0 duty=/sys/devices/platform/dmd/landed_duty
look() {
    cp $board/mirrors.ppm $1.ppm
    [ $1 = weston ] || return 0
    for turn in 1 2; do
        sleep 2
        cat $duty/{landed_ms,mean_ppm,landed_ms,showing_ppm,estimate,unread_ms} >$1.duty$turn
    done
}
export -f look
cat /sys/kernel/debug/dri/0/name >driver
echo /sys/bus/*/drivers/dlpc23x*/*/of_node >bus
for client; do
    with-client $client --image known.png bash -ec "look $client" || exit
done
"""
STREAM = """
with-client weston --image known.png \\
    cp /sys/kernel/debug/{dlp-sim/0/mirrors.ppm,dri/0/formatter} .
"""


def boot(share, options, script, *arguments):
    Image.fromarray(IMAGE).save(share / "known.png")
    done = subprocess.run([RUN_VM, *options, "--strict", "--timeout", "900",
                           "--share", share, "--", "bash", "-c", script, "bash", *arguments],
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return share


def read(path):
    return np.asarray(Image.open(path)).astype(int)


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    """Gives what was seen on a bus. The first test of each bus boots it."""
    shares = {}

    def files(bus, client):
        clients = ("modetest", "weston") if bus == "spi" else (client,)
        if (bus, clients) not in shares:
            shares[bus, clients] = boot(tmp_path_factory.mktemp(bus),
                                        ["--board", "controller", *BUSES[bus]], CONTROLLER,
                                        *clients)
        share = shares[bus, clients]
        assert (share / "driver").read_text().startswith("pl111 ")
        assert (share / "bus").read_text().startswith(f"/sys/bus/{bus}/")
        return share

    return files


@pytest.mark.parametrize("bus", ["spi", pytest.param("i2c", marks=pytest.mark.slow)])
def test_modetest_shows_its_color_bars(shown, bus):
    # The upper two thirds of the SMPTE pattern.
    bars = 192 * np.array([(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0),
                           (0, 0, 1)])
    image = np.broadcast_to(bars[np.arange(WIDTH) * 7 // WIDTH], (HEIGHT, WIDTH, 3))
    error = abs(read(shown(bus, "modetest") / "modetest.ppm") - expected_light(DMD, image))
    assert error[:len(error) * 2 // 3 - 2].max() <= ROUNDING


@pytest.mark.parametrize("bus", ["spi", pytest.param("i2c", marks=pytest.mark.slow)])
def test_weston_shows_its_background(shown, bus):
    mirrors = read(shown(bus, "weston") / "weston.ppm")
    assert abs(mirrors - expected_light(DMD, IMAGE)).max() <= ROUNDING


def test_the_estimate_moves_toward_the_data_sheets_formula(shown):
    wanted_ppm = expected_light(DMD, IMAGE).mean(axis=(0, 1)) @ SHARES / 255 * 1e6
    share = shown("spi", "weston")
    first, second = ([*map(int, (share / f"weston.duty{turn}").read_text().split())]
                     for turn in (1, 2))
    assert second[3:] == [pytest.approx(wanted_ppm, rel=0.001), 1, first[5]]

    # Each mean was taken between two readings of the landed time.
    def mean_ppm(first_ms, second_ms):
        return wanted_ppm + (first[1] - wanted_ppm) * first_ms / second_ms

    low, high = sorted([mean_ppm(first[0], second[2]), mean_ppm(first[2], second[0])])
    assert low - 500 <= second[1] <= high + 500
    assert abs(second[1] - wanted_ppm) < abs(first[1] - wanted_ppm)


def test_neon_makes_the_mirrors_that_dlpctl_previews(tmp_path):
    boot(tmp_path, ["--board", "stream", "--machine", "armhf"], STREAM)
    output(cached("dlpctl", "uml"), "preview", "--dmd", DMD, "--mirrors", "preview.ppm",
           "known.png", cwd=tmp_path)

    assert ": neon\n" in (tmp_path / "formatter").read_text()
    mirrors = read(tmp_path / "mirrors.ppm")
    assert np.array_equal(mirrors, read(tmp_path / "preview.ppm"))
    assert abs(mirrors - expected_light(DMD, IMAGE)).max() <= 2
