# SPDX-License-Identifier: GPL-2.0-only
"""landed_duty/, against the data sheet's table and the simulated board's own count."""

import os
import select
import stat
import time
from contextlib import nullcontext

import numpy as np
import pytest

import reference as ref
from board import suspend
from dmd import TRACING, Dmd, unprivileged
from kms import BINARY, LINEAR
from setups import EXPANDER, HUD, HEADLIGHT, PAIR, on

# Red, green, blue and duty in percent, with color shares of 50, 20 and 30.
TABLE = [(0, 0, 0, 0), (100, 0, 0, 50), (0, 100, 0, 20), (0, 0, 100, 30), (12, 0, 0, 6),
         (0, 35, 0, 7), (0, 0, 60, 18), (100, 100, 0, 70), (0, 100, 100, 50), (100, 0, 100, 80),
         (12, 35, 0, 13), (0, 35, 60, 25), (12, 0, 60, 24), (100, 100, 100, 100)]


@on(PAIR)
def test_data_sheet_table(setup, client, dmd):
    total = 0
    for *levels, percent in TABLE:
        before_ms = dmd.duty("landed_ms")
        client.show(ref.flat((960, 480), np.round(np.array(levels) * 2.55)))
        time.sleep(1)
        client.power(False)
        landed_ms = dmd.duty("landed_ms")
        before, total = total, dmd.duty("mean_ppm") / 1e4 * landed_ms
        assert (total - before) / (landed_ms - before_ms) == pytest.approx(percent, abs=0.2)


def test_a_standing_picture_is_counted(client, dmd):
    image = ref.flat((960, 960), 128)
    image[701, 333], image[2, 959] = 255, 0
    client.show(image)
    time.sleep(5)
    assert dmd.duty("landed_ms") == pytest.approx(5000, abs=50)
    assert [dmd.duty(f"max_{name}") for name in ("ppm", "column", "row")] == [1000000, 333, 701]
    assert [dmd.duty(f"min_{name}") for name in ("ppm", "column", "row")] == [0, 959, 2]
    client.power(False)
    stopped = dmd.duty("landed_ms")
    time.sleep(1)
    assert dmd.duty("landed_ms") == stopped


@pytest.mark.parametrize("setup, fault, next_level", [
    pytest.param(HUD, "park-stuck", 255, id="park-stuck"),
    pytest.param(EXPANDER, "expander-nak", 0, id="dead-line")])
def test_mirrors_that_fail_to_park_are_still_counted(setup, fault, next_level, client, board, dmd):
    board.control("count-landed")
    client.grey(255)
    board.fault(fault)
    client.power(False)
    time.sleep(2)
    # A loader that has not heard the request goes on to play this. Nobody knows what one that is
    # stuck does, so that one gets the same picture.
    client.grey(next_level)
    client.power(False)
    time.sleep(1)
    board.mend()
    board.wait_state("off")
    time.sleep(1)

    landed_ns, on_ns = board.landed()
    board.control("stop-counting")
    assert landed_ns > 3e9 and dmd.duty("landed_ms") == pytest.approx(landed_ns / 1e6, abs=110)
    assert dmd.duty("mean_ppm") == pytest.approx(on_ns.mean() / landed_ns * 1e6, abs=30000)


@on(HUD, HEADLIGHT)
def test_duty_follows_the_holds_that_were_played(setup, client, board, dmd):
    board.control("count-landed")
    rng = np.random.default_rng(2)
    for size in ((960, 480), (960, 960)):
        image = ref.noise(size)
        fb = client.show(image)
        for _ in range(4):
            time.sleep(rng.uniform(0, 0.3))
            x, y = map(int, rng.integers(0, 300, 2))
            image[y:y + 150, x:x + 500] = rng.integers(0, 256, 3)
            client.flip(fb.draw(image), (x, y, x + 500, y + 150), flags=0)
        board.set_sensor(120000)
        board.wait_state("parked")
        client.flip(fb.draw(~image), flags=0)
        board.set_sensor(25000)
        board.wait_state("showing")
        time.sleep(0.5)
        suspend()
        time.sleep(0.5)
    client.power(False)

    landed_ns, on_ns = board.landed()
    board.control("stop-counting")
    ppm = on_ns / landed_ns * 1e6
    # The board also counts the half millisecond that each parking takes.
    assert dmd.duty("landed_ms") == pytest.approx(landed_ns / 1e6, abs=5)
    assert np.abs(dmd.history().ppb / 1000 - ppm).max() < 1000
    assert dmd.duty("mean_ppm") == pytest.approx(ppm.mean(), abs=1000)
    for name, expected in (("min", ppm.min()), ("max", ppm.max())):
        assert dmd.duty(f"{name}_ppm") == pytest.approx(expected, abs=1000)
        mirror = dmd.duty(f"{name}_row"), dmd.duty(f"{name}_column")
        assert ppm[mirror] == pytest.approx(expected, abs=2000)


def blink(client, board, dmd, frames, picture_mode):
    """Mirror n of rows 0 to 31 is on in each 16th frame from n. Gives the errors, in frames."""
    image = ref.flat((960, 960), 0)
    image[:, 20:40], image[:, 40:] = 255, 90
    board.control("count-landed")
    fb = client.show(image, picture_mode=picture_mode)
    for frame in range(frames):
        image[:32, :16] = 255 * (np.arange(16) == frame % 16)[:, None]
        client.flip(fb.draw(image), (0, 0, 16, 32))
        client.event()
    sampling = dmd.duty("sampling")
    client.power(False)
    landed_ns, on_ns = board.landed()
    board.control("stop-counting")
    ppb = dmd.history().ppb
    assert ppb.max() == 10**9 and (ppb[:, 20:40] == 10**9).all() and not ppb[:, 16:20].any()
    return sampling, (ppb / 1e9 * landed_ns - on_ns) * 60 / 1e9


@on(HEADLIGHT)
@pytest.mark.parametrize("frames", [40, pytest.param(1600, marks=pytest.mark.slow)])
def test_a_picture_that_blinks_in_step_is_sampled_within_the_bound(setup, client, board, dmd,
                                                                   frames):
    sampling, errors = blink(client, board, dmd, frames, LINEAR)
    assert sampling and not dmd.duty("exact_counts") and not dmd.duty("sampling")
    assert 5 < np.abs(errors[:32, :16]).max() < 3.27 * 16 * (frames / 16 + 4) ** 0.5
    errors[:32, :16] = 0
    assert np.abs(errors).max() < 0.1 + frames * 0.0005


@on(HEADLIGHT)
@pytest.mark.parametrize("exact_counts, picture_mode", [
    (1, LINEAR), pytest.param(0, BINARY, marks=pytest.mark.slow)])
def test_every_frame_is_counted_on_request_and_in_binary_mode(setup, client, board, dmd,
                                                              exact_counts, picture_mode):
    switch = dmd.panel / "landed_duty/exact_counts"
    assert switch.stat().st_mode & 0o777 == 0o644
    with pytest.raises(OSError):
        switch.write_text("maybe")
    switch.write_text(f"{exact_counts}\n")
    sampling, errors = blink(client, board, dmd, 24, picture_mode)
    switch.write_text("0")
    assert not sampling and np.abs(errors).max() < 0.1


@on(PAIR)
def test_a_board_can_ask_for_exact_counts(setup):
    assert [Dmd(n).duty("exact_counts") for n in (0, 1)] == [0, 1]


@on(PAIR)
def test_histogram_and_mean_now_showing(setup, client, dmd):
    image = ref.flat((960, 960), 0)
    image[:96], image[96:288] = 255, 140
    fb = client.show(image)
    time.sleep(1)
    bins = [dmd.duty(f"histogram_{percent:02}") // 960 for percent in range(0, 100, 10)]
    assert bins == [672, 0, 0, 0, 0, 192, 0, 0, 0, 96]
    assert dmd.duty("showing_ppm") == pytest.approx(1e5 + 2e5 * 140 / 255, abs=50)
    client.flip(fb.draw(ref.flat((960, 960), (255, 0, 0))), flags=0)
    assert dmd.duty("showing_ppm") == pytest.approx(500000, abs=50)
    client.power(False)
    assert dmd.duty("showing_ppm") == 0 and not dmd.duty("estimate")


def test_threshold_can_be_polled(client, dmd):
    threshold = dmd.panel / "landed_duty/threshold_ppm"
    for bad in ("499999", "1000001", "half"):
        with pytest.raises(OSError):
            threshold.write_text(bad)

    image = ref.flat((960, 960), 128)
    fb = client.show(image, picture_mode=LINEAR)
    threshold.write_text("800000")
    time.sleep(10)
    image[5, :30], image[900, :12] = 255, 0
    client.flip(fb.draw(image), flags=0)
    start = time.monotonic()
    with open(dmd.panel / "landed_duty/past_threshold") as count:
        assert count.read() == "0\n"
        assert select.select([], [], [count], 60)[2]
    # After 10 s at a half, 15 s on one side make 80 %.
    assert 14 < time.monotonic() - start < 21
    time.sleep(2)
    assert dmd.duty("past_threshold") == 42
    with unprivileged():
        assert dmd.duty("past_threshold") == 960 * 960 // 100


def test_time_in_each_band_of_temperature(client, board, dmd):
    client.grey()
    for sensor, seconds in ((25000, 20), (-5000, 10), (85000, 30), (120000, 9)):
        board.set_sensor(sensor)
        time.sleep(seconds)
    bands = {path.name: dmd.duty(path.name) / 1000 for path in dmd.panel.glob("*/temp_*_ms")}
    assert len(bands) == 13
    assert sum(bands.values()) == pytest.approx(dmd.duty("landed_ms") / 1000, abs=0.02)
    assert bands == pytest.approx(dict.fromkeys(bands, 0) | {
        "temp_20_ms": 20, "temp_below_0_ms": 10, "temp_80_ms": 30}, abs=1.5)


def test_figures_are_coarse_without_privilege(client, dmd):
    def public():
        with unprivileged():
            return {path.name: dmd.duty(path.name) for path in dmd.panel.glob("landed_duty/*")
                    if path.name not in ("map", "restore")}

    image = ref.flat((960, 960), 107)
    image[701, 333], image[2, 959] = 255, 0
    fb = client.show(image, picture_mode=LINEAR)
    time.sleep(5.5)
    first = public()
    assert first["showing_ppm"] == 400000 != dmd.duty("showing_ppm")
    assert first["mean_ppm"] == round(dmd.duty("mean_ppm"), -4) != dmd.duty("mean_ppm")
    assert (first["max_column"], first["max_row"], first["temp_20_ms"]) == (256, 640, 5000)
    assert (first["histogram_00"], first["histogram_90"]) == (0, 0)
    assert first["landed_ms"] == pytest.approx(5500, abs=100)

    client.flip(fb.draw(ref.flat((960, 960), 255)), flags=0)
    time.sleep(55)
    assert public() == first and dmd.duty("showing_ppm") == 1000000
    time.sleep(10)
    assert public()["showing_ppm"] == 1000000


def test_no_reader_without_privilege_can_hold_up_a_frame(client, dmd):
    """Such a reader could be starved of CPU time while it had the lock that each frame takes."""
    event = TRACING / "events/lock/lock_acquire"
    files = [path for folder in (dmd.panel / "landed_duty", dmd.hwmon) for path in folder.iterdir()
             if path.is_file() and path.stat().st_mode & stat.S_IROTH]

    def takes_the_lock(reader):
        (TRACING / "trace").write_text("")
        (event / "enable").write_text("1")
        with reader:
            for path in files:
                path.read_text()
        (event / "enable").write_text("0")
        return "duty->lock" in (TRACING / "trace").read_text()

    client.grey()
    (event / "filter").write_text(f'name == "&duty->lock" && common_pid == {os.getpid()}')
    assert takes_the_lock(nullcontext()) and not takes_the_lock(unprivileged())
