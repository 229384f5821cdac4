# SPDX-License-Identifier: GPL-2.0-only
"""dlpctl sequence, judged by the frames that the simulated loader plays, and by when it does."""

import re
import signal
import subprocess
import time
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image

import kms as libkms
import reference as ref
from setups import HEADLIGHT, HUD, PAIR, PROJECTOR, on
from test_dlpctl import LIMIT, USAGE, dlpctl

SIDE, SLOTS = 960, 24
DARK = [0] * SLOTS
SLOW = pytest.mark.slow


def numbered(folder, count):
    """Pattern N, from 1, has N mirrors on in its top row. Its name has no leading zeros."""
    for number in range(1, count + 1):
        pixels = np.zeros((SIDE, SIDE), bool)
        pixels[0, :number] = True
        (folder / f"p{number}.pbm").write_bytes(b"P4 960 960\n" + np.packbits(~pixels).tobytes())
    return folder


def numbers(frame):
    """The pattern in each slot. Those mirrors are all in the first tile."""
    return [int(np.unpackbits(np.frombuffer(frame, np.uint8, 16, 4096 + 16 * plane)).sum())
            for plane, *_ in ref.slots(frame)]


@contextmanager
def playing(board, *arguments):
    board.clear()
    with subprocess.Popen(["dlpctl", "sequence", *arguments], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as process:
        try:
            process.first_line = process.stdout.readline()
            assert process.first_line.startswith("showing"), process.stderr.read()
            yield process
        finally:
            process.kill()


def watch(board, *arguments):
    """Gives each frame that was played, the time for which it was, and what dlpctl said."""
    frames, seen = [], board.status()["frames_shown"] + 1
    with playing(board, *arguments) as process:
        while board.state() != "off":
            if (shown := board.status()["frames_shown"]) > seen:
                assert shown == seen + 1
                frames.append(board.frame())
                seen = shown
            time.sleep(0.002)
        assert process.wait() == 0, process.stderr.read()
        said = process.first_line + process.stdout.read()

    # A dark frame comes first and last.
    starts = [event.ns for event in board.record("frame-shown")][1:]
    assert len(starts) == len(frames) and not any(frames[-1][4096:-64:97])
    return frames[:-1], np.diff(starts), said


def test_folder_is_played_in_order_and_each_frame_once(board, tmp_path):
    frames, times_ns, said = watch(board, numbered(tmp_path, 27), "--repeat=2", "--rate=50")
    assert [numbers(frame) for frame in frames] == 2 * [[*range(1, 25)], [25, 26, 27] + DARK[3:]]
    assert list(times_ns) == 4 * [20_000_000]
    assert {lit_ns for *_, lit_ns in ref.slots(frames[0])} == {833_333}
    assert "833.3 us" in said and "played 4 frames, of which 0 came late" in said


@pytest.mark.slow
@on(PAIR)
def test_exposure_is_what_the_loader_lights(setup, second_board, tmp_path):
    """This board's slots begin with 12 us of darkness, and a pattern takes over two frames."""
    frames, times_ns, _ = watch(second_board, numbered(tmp_path, 3), "-d", "dmd-1",
                                "--exposure=50ms")
    lit_ns, order = np.zeros(4), []
    for frame, time_ns in zip(frames, times_ns):
        slots = ref.slots(frame)
        passes, rest_ns = divmod(time_ns, sum(hold_ns for _, _, hold_ns, _ in slots))
        # The mounting turns the picture, so its top row is not in the first tile.
        patterns = [ref.plane(frame, plane).sum() for plane, *_ in slots]
        np.add.at(lit_ns, patterns, [passes * slot[3] for slot in slots])
        order += [pattern for pattern in patterns if pattern]
        assert not rest_ns
    assert order == sorted(order) and lit_ns[1:] == pytest.approx(50e6, abs=100)


@pytest.mark.slow
@on(PAIR)
def test_listed_limits_are_the_boards(setup, board):
    # A frame of 2,768,960 bytes takes 2.769 ms on this board's link of 1 GB/s.
    said = dlpctl("sequence", "--exposures", "-d", "dmd")
    assert "47 to 361.14 frames" in said and "115.4 us to 60 s" in said
    assert "47 to 361.14" in dlpctl("sequence", "--set=white", "-d", "dmd", "--rate=362",
                                    status=USAGE)
    _, times_ns, _ = watch(board, "--set=white,black", "-d", "dmd", "--rate=300", "--slots=24")
    assert times_ns == pytest.approx([1e9 / 300] * 2, abs=1)


def test_exposure_in_a_gap_is_refused_with_the_choices(board):
    said = dlpctl("sequence", "--set=white", "--exposure=1ms", status=USAGE)
    assert "683.1 us to 886.5 us, in 1 slot" in said and "in 4 or more slots" in said
    assert not board.record("showing")


@pytest.mark.parametrize("setup", [HUD, pytest.param(HEADLIGHT, marks=SLOW)],
                         ids=lambda setup: setup.name)
def test_every_late_frame_is_reported(setup, board):
    """The second board tells its passes by an interrupt."""
    with playing(board, "--set=white,black", "--slots=24", "--repeat=3") as process:
        for busy_ms in 40, 20:
            time.sleep(0.02)
            board.starve(busy_ms, at="frame-shown")
            time.sleep(0.02)
        assert process.wait() == LIMIT
        said = process.stderr.read()

    starts = [event.ns for event in board.record("frame-shown")][1:]
    names = [f"frame {frame} (patterns {frame} to {frame}) of round {round}"
             for round in (1, 2, 3) for frame in (1, 2)][1:] + ["the dark frame at the end"]
    late = [(name, str(round(ns * 60 / 1e9) - 1))
            for name, ns in zip(names, np.diff(starts), strict=True) if ns > 2e7]
    assert len(late) == 2 and re.findall(r"dlpctl: (.*) was (\d+) period", said) == late


@pytest.mark.parametrize("number, options, status", [
    (signal.SIGINT, ["--loop"], 0), pytest.param(signal.SIGTSTP, ["--repeat=999"], 1, marks=SLOW),
    pytest.param(signal.SIGKILL, ["--loop"], -9, marks=SLOW)], ids=["interrupt", "suspend", "kill"])
def test_signal_leaves_the_dmd_off(board, dmd, number, options, status):
    with playing(board, "--set=white,black", "--slots=24", *options) as process:
        time.sleep(0.04)
        assert board.lit()
        sent_ns = time.monotonic_ns()
        process.send_signal(number)
        assert process.wait() == status
    board.wait_state("off")
    assert board.record("parked")[-1].ns - sent_ns < 50e6
    client = libkms.Kms(dmd.card)
    assert client.get("picture_mode") == libkms.VIDEO
    client.close()


@pytest.mark.slow
@on(PAIR)
def test_lone_frame_loops_by_itself_and_feeds_the_watchdog(setup, board, dmd):
    before = dmd.faults()
    with playing(board, "--set=white", "-d", "dmd", "--loop", "--seconds=4") as process:
        assert process.wait() == 0 and not dmd.faults_since(before)
        assert re.match("played 2(39|40) frames, of which 0", process.stdout.read())
    assert len(board.record("frame-shown")) < 10


@pytest.mark.slow
def test_dmd_that_goes_dark_ends_the_sequence(board):
    with playing(board, "--set=white,black", "--slots=24", "--loop") as process:
        board.fault("dma-error")
        assert process.wait() == 1 and "its last fault is 'link'" in process.stderr.read()
    board.mend()
    board.wait_state("off")


@pytest.mark.slow
def test_bad_image_is_refused_before_the_dmd_is_powered(board, tmp_path):
    (numbered(tmp_path, 1) / "p2.pbm").write_bytes(b"P4 8 1\n\0")
    assert "p2.pbm is 8x1, but a pattern must be 960x960, 1920x960 or 960x480" in dlpctl(
        "sequence", tmp_path, status=1)
    assert "the limit is 1024 MiB" in dlpctl("sequence", "--set=phase-x,phase-y", "--steps=256",
                                             "--slots=24", status=USAGE)
    assert not board.record("vdd-on")


@pytest.mark.parametrize("setup, index", [pytest.param(PAIR, 0, marks=SLOW), (PAIR, 1),
                                          pytest.param(PROJECTOR, 0, marks=SLOW)],
                         ids=["plain", "turned-and-shifted", "dlp470ne"])
def test_gray_code_names_each_mirrors_place(setup, index, request):
    """The second DMD has its odd rows to the left, and is mounted with left and right swapped."""
    board = request.getfixturevalue("second_board" if index else "board")
    (frame,), *_ = watch(board, "--set=gray-x,gray-y", "-d", "dmd-1" if index else "dmd")

    def decode(planes):
        bits = np.bitwise_xor.accumulate([ref.plane(frame, plane) for plane in planes])
        return sum(bit.astype(np.int16) << n for n, bit in enumerate(bits[::-1]))

    rows, columns = np.mgrid[:board.rows, :board.columns]
    x = columns if setup == PROJECTOR else 2 * columns + (rows % 2 != index)
    assert (decode(range(11)) == (1919 - x if index else x)).all()
    assert (decode(range(11, 22 if setup == PROJECTOR else 21)) == rows).all()


@pytest.mark.slow
@on(PAIR)
def test_pages_of_each_size_reach_the_mirrors_under_them(setup, second_board, tmp_path):
    random = np.random.default_rng(2)
    native, wide, low = images = [random.integers(0, 2, shape, np.uint8)
                                  for shape in ((960, 960), (960, 1920), (480, 960))]
    first, *rest = (Image.fromarray(image * 255) for image in images)
    first.save(tmp_path / "stack.tif", save_all=True, append_images=rest)
    (frame,), *_ = watch(second_board, tmp_path, "-d", "dmd-1")
    rows, columns = np.mgrid[:SIDE, :SIDE]
    expected = (native[:, ::-1], wide[:, ::-1][rows, 2 * columns + (rows % 2 == 0)],
                low[:, ::-1].repeat(2, axis=0))
    for plane, mirrors in enumerate(expected):
        assert (ref.plane(frame, plane) == mirrors).all()
