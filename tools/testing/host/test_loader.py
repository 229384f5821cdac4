# SPDX-License-Identifier: GPL-2.0-only
"""The reference loader in Verilator, playing frames from the driver's formatter."""

import random
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from programs import TOP

sys.path.insert(0, str(TOP / "tools/testing/format"))

import libformat  # noqa: E402
from loader import board, frames, judge, synthesis  # noqa: E402
from loader.frames import Slot  # noqa: E402

# Nine tiles, and times that are no multiples of the clock's.
SMALL = board.Parameters(columns=192, rows=6, clock_ns=8, load_ns=803, settle_ns=100,
                         park_ns=1500, heartbeat_ns=4001, silence_ns=8000)
PERIOD_NS = 120_001
PERIOD = PERIOD_NS // 8
SILENCE = 1000
BEAT = 125
# A frame of 24 planes is 476 words. With the usual stalls it is taken in fewer clocks than this.
TRANSFER = 1000
SIZE = 4096 + 9 * 24 * 16 + 64
BRIEF = [Slot(23, 2, 803, 703), Slot(0, 0, 1501, 9), Slot(9, 1, 900, 0), Slot(23, 0, 1000, 555)]


class Rig:
    def __init__(self, library, built):
        self.library, self.board, self.parameters = library, built, built.parameters
        self.good, self.number = [], 0x1000

    def frame(self, period_ns=PERIOD_NS, slots=None, good=True, **options):
        """A new frame, which the loader should play if it is sent as it is."""
        p = self.parameters
        self.number += 1
        frame = frames.make(self.library, p.columns, p.rows, self.number, period_ns, p.load_ns,
                            p.settle_ns, **options)
        frame = frame.with_slots(slots) if slots else frame
        self.good += [frame] * good
        return frame

    def play(self, script, on_time=True, **options):
        self.trace = board.run(self.board, script, **options)
        self.passes = judge.check(self.parameters, script, self.trace, self.good, on_time)

    def shown(self):
        """The good frames that were played for a whole pass, by their order of making."""
        data = [frame.data for frame in self.good]
        return sorted({data.index(each.frame.data) for each in self.passes if each.whole})


def healthy(clocks):
    return board.Script.healthy(clocks, BEAT)


@pytest.fixture(scope="module")
def library():
    return libformat.load(board.BUILD / "format")


@pytest.fixture(scope="module")
def small():
    return board.build(board.BUILD, SMALL, optimize="-O1")


@pytest.fixture
def rig(library, small):
    return Rig(library, small)


@pytest.mark.parametrize("parameters", [
    board.Parameters(), SMALL, board.Parameters(columns=64, rows=2, heartbeat_ns=0),
    board.Parameters(columns=1152, rows=1152, clock_ns=8),
    board.Parameters(columns=1920, rows=1080, clock_ns=5, settle_ns=10_000),
], ids=lambda p: f"{p.columns}x{p.rows}")
def test_lint(parameters):
    subprocess.run(["verilator", "--lint-only", "-Wall", "--default-language", "1364-2005",
                    *(f"-G{name}={value}" for name, value in parameters.changed().items()),
                    *board.DESIGN], check=True)


@pytest.mark.parametrize("sources, stall_percent", [(1, 0), (2, 70), (3, 30)])
def test_each_mirror_gets_its_light_and_landed_time(rig, sources, stall_percent):
    script = healthy(3 * PERIOD)
    script.send(rig.frame(sources=sources).data)
    rig.play(script, stall_percent=stall_percent)
    assert [each.whole for each in rig.passes] == [True, True, False]
    judge.check_exposure(SMALL, rig.trace, rig.passes[1])
    assert not rig.trace.dropped.any()


def test_binary_patterns(rig):
    script = healthy(2 * PERIOD)
    script.send(rig.frame(sources=2, binary=True).data)
    rig.play(script)
    assert rig.shown() == [0]


@pytest.mark.parametrize("count", [1, 251, 252])
def test_fewest_and_most_slots(rig, count):
    script = healthy(2 * TRANSFER + 220 * count)
    script.send(rig.frame(slots=[Slot(i % 24, i % 3, 803 + i % 9, i) for i in range(count)]).data)
    rig.play(script)
    assert rig.shown() == [0]


def test_light_that_does_not_fit_after_settling_is_cut(rig):
    script = healthy(3 * TRANSFER)
    script.send(rig.frame(slots=[Slot(1, 0, 1000, 1000), Slot(2, 1, 1000, 1000)]).data)
    rig.play(script)
    start, end = np.flatnonzero(rig.trace.land)[:2]
    assert rig.trace.light[start:end].tolist() == [0] * 13 + [1] * 112


def test_hold_under_the_load_time_is_played_late(rig):
    script = healthy(3 * TRANSFER)
    script.send(rig.frame(slots=[Slot(1, 0, 0, 0), Slot(2, 1, 40, 40), *BRIEF]).data)
    rig.play(script, on_time=False)
    assert rig.shown() == [0] and rig.trace.late.any()


def test_newest_frame_wins_and_the_stream_is_never_held_back(rig):
    script = healthy(3 * PERIOD)
    script.send(rig.frame().data)
    for sources in (1, 3, 2, 3, 1):
        script.send(rig.frame(sources=sources).data, 2000)
    rig.play(script, stall_percent=0)
    assert rig.shown() == [0, 5]
    assert rig.trace.taken[2000:rig.trace.ends[-1]].all()


def test_frame_that_ends_just_as_a_pass_begins(rig):
    """The frame after it must then go to neither its store nor the one being played."""
    slots = [Slot(plane, 0, 1600, 800) for plane in (3, 22, 10, 0, 17)]
    sent = [rig.frame(slots=slots).data for _ in range(4)]
    script = healthy(6000)
    script.send(sent[0])
    rig.play(script, stall_percent=0)
    start = rig.passes[2].start

    newest = set()
    for end in range(start - 5, start + 1):
        script.transfers[1:] = [(end - 2 * SIZE // 16 + 1, data) for data in sent[1:]]
        rig.play(script, stall_percent=0)
        assert rig.trace.ends[2] == end
        newest.add(sent.index(rig.passes[2].frame.data))
    assert newest == {1, 2}


FLAWS = {
    "version": (4, "H", 2), "magic": (0, "B", 0x45), "reserved-6": (7, "B", 1),
    "size-small": (8, "I", SIZE - 64), "size-huge": (8, "I", SIZE + 2**31),
    "number": (15, "B", 0x80), "columns": (16, "H", 128), "rows": (18, "H", 8),
    "array-turned": (16, "HH", 576, 2), "planes-0": (20, "B", 0), "planes-16": (20, "B", 16),
    "planes-56": (20, "B", 56), "sources-0": (21, "B", 0), "sources-2": (21, "B", 2),
    "sources-7": (21, "B", 7), "slots-0": (22, "H", 0), "slots-3": (22, "H", 3),
    "slots-253": (22, "H", 253), "slots-260": (22, "H", 260), "period": (24, "I", 4205),
    "reserved-28": (28, "B", 1), "reserved-63": (63, "B", 1), "slot-plane": (80, "B", 24),
    "slot-source": (81, "B", 3), "slot-reserved": (82, "B", 1), "slot-lit": (88, "I", 1502),
    "slot-end": (95, "B", 1), "unused-slot": (4095, "B", 1),
    "holds-wrap": (84, "IIIII", 1501 + 2**31, 9, 0, 0x109, 900 + 2**31),
    "trailer-magic": (SIZE - 61, "B", 0x46), "trailer-number": (SIZE - 60, "B", 0xff),
    "trailer-end": (SIZE - 1, "B", 1), "period-0": (22, "HI4068x", 1, 0),
}


def play_between_good_frames(rig, spoil, pause=0):
    script = healthy(7 * TRANSFER + pause)
    script.send(rig.frame(slots=BRIEF).data)
    script.send(spoil(rig.frame(slots=BRIEF, good=False)))
    script.send(rig.frame(slots=BRIEF).data, 4 * TRANSFER + pause)
    rig.play(script)
    assert rig.shown() == [0, 1]
    return rig.trace.dropped.sum()


@pytest.mark.parametrize("flaw", FLAWS)
def test_bad_frame_is_dropped(rig, flaw):
    dropped = play_between_good_frames(rig, lambda frame: frame.patched(*FLAWS[flaw]).data)
    # Without its first eight bytes, it is not seen as a frame at all.
    assert dropped == (FLAWS[flaw][0] >= 8)


@pytest.mark.parametrize("size", [16, 64, 96, 4096, 5008, SIZE - 64, SIZE - 16])
def test_cut_frame_is_dropped_after_the_silence(rig, size):
    assert play_between_good_frames(rig, lambda frame: frame.data[:size]) == 1
    assert rig.trace.dropped.argmax() - rig.trace.ends[1] == pytest.approx(SILENCE, abs=2)


@pytest.mark.parametrize("extra", [16, 64, 3 * SIZE])
def test_overlong_frame_is_dropped(rig, extra):
    assert play_between_good_frames(
        rig, lambda frame: frame.data[:-64] + b"\xa5" * extra + frame.data[-64:], 2000) == 1


@pytest.mark.parametrize("size, lost", [(96, False), (5008, True), (SIZE - 64, False)])
def test_stream_without_a_pause_finds_its_step_again(rig, size, lost):
    """A header among the tiles cannot be told from a picture, so then that frame is lost too."""
    script = healthy(8 * TRANSFER)
    script.send(rig.frame(slots=BRIEF, good=False).data[:size])
    script.send(rig.frame(slots=BRIEF, good=not lost).data)
    script.send(b"\xa5" * 16 * TRANSFER)
    script.send(rig.frame(slots=BRIEF).data)
    rig.play(script)
    assert rig.shown() == ([0] if lost else [0, 1])


def test_pause_under_the_silence_and_slow_memory_lose_nothing(rig):
    script = healthy(8 * TRANSFER)
    frame = rig.frame(slots=BRIEF)
    script.send(frame.data[:4096])
    script.send(frame.data[4096:], 256 + SILENCE - 10)
    script.memory_hangs[SILENCE + 300:3 * SILENCE] = True
    trace = board.run(rig.board, script, stall_percent=0)
    assert not trace.dropped.any()
    assert judge.find_passes(trace, [(trace.ends[1], frame)])[0].whole


@pytest.mark.parametrize("level", [False, True])
def test_stays_parked_until_the_first_beat(rig, level):
    script = healthy(4 * TRANSFER)
    script.heartbeat[:] = level
    script.heartbeat[3000:] = not level
    script.send(rig.frame(slots=BRIEF).data)
    rig.play(script)
    assert rig.trace.parked[300:3000].all() and rig.trace.light[3000:3500].any()
    assert rig.trace.parked[-1]


def test_heartbeat_that_is_stuck_high_has_no_edge_at_a_reset(rig):
    script = healthy(2 * TRANSFER)
    script.heartbeat[:] = True
    script.send(rig.frame(slots=BRIEF).data)
    rig.play(script, stall_percent=0)
    assert rig.trace.dmd_park.all()


def test_parks_while_the_memory_hangs(rig):
    script = healthy(6 * TRANSFER)
    script.send(rig.frame(slots=BRIEF).data)
    script.send(rig.frame(slots=BRIEF).data, 1900)
    script.memory_hangs[2000:4000] = True
    script.park_n[2600:3200] = False
    rig.play(script, on_time=False)
    assert rig.trace.late[2500] and rig.trace.parked[2800]
    assert rig.trace.parked[3200:4000].all(), "it unparks during a fetch"
    assert rig.shown() == [0, 1]


def test_reset_parks_and_forgets_the_frame(rig):
    script = healthy(7 * TRANSFER)
    script.send(rig.frame(slots=BRIEF).data)
    script.reset[2000:2004] = True
    script.send(rig.frame(slots=BRIEF).data, 4000)
    rig.play(script)
    assert rig.trace.parked[2200:4000].all() and rig.shown() == [0, 1]


@pytest.mark.parametrize("seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow)
                                               for seed in range(4, 40))])
def test_frames_parks_and_lost_beats_at_random_moments(rig, seed):
    dice = random.Random(seed)
    clocks = 100_000
    script = healthy(clocks)
    for _ in range(30):
        start = dice.randrange(clocks)
        script.park_n[start:start + dice.choice([1, 2, 5, 100, 190, 700])] = False
    gaps = dice.choices([1, BEAT, 500, 501, 502, 503, 900], [5, 80, 3, 3, 2, 2, 2], k=clocks // 50)
    script.heartbeat = np.repeat(np.arange(len(gaps)) % 2 == 1, gaps)[:clocks]

    for start in range(10, clocks - 5000, 4000):
        for _ in range(dice.randrange(3)):
            sources = dice.randint(1, 3)
            holds = [dice.randint(803, 2000) for _ in range(dice.randint(1, 8))]
            script.send(rig.frame(sources=sources, slots=[
                Slot(dice.randrange(8 * sources), dice.randrange(sources), hold,
                     dice.randint(0, hold)) for hold in holds]).data, start + dice.randrange(200))
        bad = rig.frame(slots=BRIEF, good=False)
        script.send(dice.choice([bad.data[:16 * dice.randrange(1, SIZE // 16)],
                                 bad.patched(*dice.choice(list(FLAWS.values()))).data]), start)
    rig.play(script, seed=seed, stall_percent=dice.choice([0, 10, 25]))
    assert len(rig.shown()) >= 5 and len(judge.rises(rig.trace.parked)) >= 20


@pytest.mark.slow
def test_loader_without_a_heartbeat_or_a_settling_time(library):
    rig = Rig(library, board.build(board.BUILD, SMALL._replace(heartbeat_ns=0, settle_ns=0)))
    script = healthy(2 * PERIOD)
    script.heartbeat[:] = False
    script.send(rig.frame().data)
    rig.play(script)
    judge.check_exposure(rig.parameters, rig.trace, rig.passes[0])


@pytest.mark.slow
def test_full_array_at_60_hz(library):
    """960 x 960 with every default but the settling time, whose 10 us are only an example."""
    p = board.Parameters(settle_ns=10_000)
    rig = Rig(library, board.build(board.BUILD, p, optimize="-O2"))
    ms = 100_000
    script = board.Script.healthy(97 * ms, 10 * ms)
    script.heartbeat[50 * ms:] = True
    script.park_n[:12 * ms] = False
    script.send(rig.frame(16_666_666).data)
    script.send(rig.frame(16_666_666).data, 20 * ms)
    script.send(rig.frame(16_666_666, good=False).data[:1 << 20], 30 * ms)
    rig.play(script, stall_percent=20)

    assert [each.frame is rig.good[1] for each in rig.passes] == [False, True, True, True, True]
    for each in rig.passes[:2]:
        judge.check_exposure(p, rig.trace, each)
    assert rig.trace.dropped.argmax() - rig.trace.ends[2] == pytest.approx(50 * ms, abs=2)
    assert judge.rises(rig.trace.parked)[-1] == pytest.approx(90.2 * ms, abs=10)


@pytest.mark.slow
def test_synthesis():
    cells = synthesis.synthesize(board.Parameters(), board.BUILD / "synthesis")
    tables = cells.pop("$lut")
    assert all("DFF" in name for name in cells), cells
    flip_flops = sum(cells.values())
    (board.BUILD / "cells.txt").write_text(
        f"960 x 960: {tables + flip_flops} cells, of which {tables} are four-input lookup tables "
        f"and {flip_flops} are flip-flops\n")


@pytest.mark.slow
def test_synthesized_netlist_plays_as_its_source_does(library, tmp_path):
    synthesis.synthesize(SMALL, tmp_path)
    netlist = board.build(tmp_path, SMALL, [tmp_path / "netlist.v"],
                          ["-Wno-lint", "-Wno-UNOPTFLAT"])
    test_frames_parks_and_lost_beats_at_random_moments(Rig(library, netlist), 0)


def picture(rig):
    test_each_mirror_gets_its_light_and_landed_time(rig, 3, 30)


def at_random(rig):
    test_frames_parks_and_lost_beats_at_random_moments(rig, 0)


# The file, its right text, the wrong text, the test that must notice, and what that then says.
FAULTS = {
    "rows-swapped": ("port", "{dmd_odd, dmd_even} <= m", "{dmd_even, dmd_odd} <= m", picture,
                     "wrong plane"),
    "write-lost": ("receiver", "write_ready || !stored", "write_ready || state != TILE", picture,
                   "wrong plane"),
    "period-drifts": ("player", "{1'd0, hold_ns} + ", "", picture, "was due"),
    "lit-while-settling": ("player", "(SETTLE_NS + CLOCK_NS - 1)", "SETTLE_NS", picture,
                           "light is wrong"),
    "picture-torn": ("stores", "base(playing)", "base(newest)",
                     test_newest_frame_wins_and_the_stream_is_never_held_back, "wrong plane"),
    "store-race": ("stores", "receiving - next_playing", "receiving - playing",
                   test_frame_that_ends_just_as_a_pass_begins, "wrong plane"),
    "any-trailer": ("receiver", "word == {64'd0, number, TRAILER_MAGIC}",
                    "word[31:0] == TRAILER_MAGIC",
                    lambda rig: test_bad_frame_is_dropped(rig, "trailer-number"), "wrong plane"),
    "no-timeout": ("receiver", "!valid && timed_out", "reset && timed_out",
                   lambda rig: test_cut_frame_is_dropped_after_the_silence(rig, 5008),
                   "wrong plane"),
    "edge-at-reset": ("guard", "patience <= 0;", "{patience, beat} <= 0;",
                      test_heartbeat_that_is_stuck_high_has_no_edge_at_a_reset, "not told to park"),
    "park-with-light": ("guard", " && !was_running", "", at_random, "does not follow the light"),
    "park-cut-short": ("guard", "run || parked && can_start", "run || can_start", at_random,
                       "request is missed|cut short"),
    "one-edge-only": ("guard", "beat[2] != beat[1]", "beat[2] && !beat[1]", at_random,
                      "parks unasked"),
    "heartbeat-ignored": ("guard", "released[1] && alive", "released[1]", at_random,
                          "must be out"),
    "stale-fetch": ("loader", "have_frame && !fetching", "have_frame",
                    test_parks_while_the_memory_hangs, "during a fetch"),
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_deliberate_fault_is_caught(library, tmp_path, fault):
    name, right, wrong, test, complaint = FAULTS[fault]
    design = [Path(shutil.copy(path, tmp_path)) for path in board.DESIGN]
    path = tmp_path / f"dlp_{name}.v"
    assert path.read_text().count(right) == 1
    path.write_text(path.read_text().replace(right, wrong))
    rig = Rig(library, board.build(tmp_path, SMALL, design))
    with pytest.raises(AssertionError, match=complaint):
        test(rig)
