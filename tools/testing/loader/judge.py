# SPDX-License-Identifier: GPL-2.0-only
"""Holds a trace to the rules of frame-format.rst and the figures of loader.rst."""

from typing import NamedTuple

import numpy as np

from .board import Clocks, Line, Parameters, Script, Trace
from .frames import Frame

# From a change of an input line until the light is out. The park may take one more.
REACTION_CLOCKS = 5
# From the choice of a frame until frame sync shows it.
SYNC_CLOCKS = 2


class Pass(NamedTuple):
    frame: Frame
    start: int
    first_landing: int
    whole: bool


def rises(line: Line) -> Clocks:
    return np.flatnonzero(line[1:] & ~line[:-1]) + 1


def recently(line: Line, clocks: int) -> Line:
    """Whether the line is high now, or was in that many clocks before."""
    now = np.arange(len(line), dtype=np.int32)
    last_high = np.maximum.accumulate(np.where(line, now, -clocks - 1))
    return np.asarray(now - last_high <= clocks, np.bool_)


def steadily(line: Line, clocks: int) -> Line:
    return ~recently(~line, clocks)


def delayed(line: Line, clocks: int) -> Line:
    return np.concatenate([np.zeros(clocks, bool), line[:-clocks]])


def never(line: Line, what: str) -> None:
    assert not line.any(), f"{what}, at clock {line.argmax()}"


def check_parking(p: Parameters, script: Script, trace: Trace, arrivals: list[int]) -> None:
    have_frame = np.zeros_like(script.reset)
    for clock in arrivals:
        have_frame[clock:] = True
        resets = clock + np.flatnonzero(script.reset[clock:])
        have_frame[resets.min(initial=len(have_frame)):] = False
    wanted = script.park_n & have_frame
    if p.heartbeat_ns:
        # An edge counts from the clock after it.
        edges = np.diff(script.heartbeat, prepend=script.heartbeat[0])
        wanted &= delayed(recently(edges, p.clocks(p.heartbeat_ns) - 1), 1)
    park_clocks = p.clocks(p.park_ns)
    lit = trace.light != 0

    never(lit & steadily(~wanted, REACTION_CLOCKS), "the light is on when it must be out")
    never(~trace.dmd_park & steadily(~wanted, REACTION_CLOCKS + 1), "the DMD is not told to park")
    for clock in np.flatnonzero(~wanted[:-REACTION_CLOCKS - 1] & ~trace.dmd_park[
            :-REACTION_CLOCKS - 1]):
        assert trace.dmd_park[clock:clock + REACTION_CLOCKS + 2].any(), "a request is missed"
    never(trace.dmd_park & recently(lit, 1), "the park does not follow the light")
    never(trace.dmd_park & (trace.port_high | trace.load | trace.land | trace.sync),
          "an output is high while the DMD is parked")
    never(trace.parked & ~steadily(trace.dmd_park, park_clocks), "the parked line rises early")
    never(~trace.parked & steadily(trace.dmd_park & ~script.reset, park_clocks + 2),
          "the parked line rises late")
    never(~trace.dmd_park & delayed(trace.dmd_park & ~trace.parked, 1), "a park is cut short")
    never(trace.dmd_park & ~delayed(trace.dmd_park, 1) & steadily(wanted, REACTION_CLOCKS + 1),
          "the loader parks unasked")
    never(steadily(trace.parked & wanted, REACTION_CLOCKS) &
          ~recently(script.memory_hangs, p.clocks(p.load_ns)), "the loader stays parked")


def find_passes(trace: Trace, arrivals: list[tuple[int, Frame]]) -> list[Pass]:
    """Checks that each pass lands the planes of the newest frame, in the order of its slots."""
    landings, starts = np.flatnonzero(trace.land), rises(trace.sync).tolist()
    assert not len(landings) or starts and starts[0] < landings[0], "a landing has no frame sync"
    passes = []
    for start, end in zip(starts, starts[1:] + [len(trace.sync)]):
        ready = [frame for clock, frame in arrivals if clock < start - SYNC_CLOCKS]
        assert ready, f"a pass begins without a frame, at clock {start}"
        slots = ready[-1].slots()
        first, last = np.searchsorted(landings, [start, end]).tolist()
        assert last - first <= len(slots), f"the pass at clock {start} has too many slots"
        if end < len(trace.sync) and not trace.dmd_park[start:end].any():
            assert last - first == len(slots), f"the pass at clock {start} lacks slots"
        for landing, slot in zip(range(first, last), slots):
            assert np.array_equal(trace.mirrors(landing), ready[-1].mirrors(slot.plane)), \
                f"the wrong plane lands at clock {landings[landing]}"
        after = first + len(slots)
        whole = after < len(landings) and not trace.dmd_park[start:landings[after]].any()
        passes.append(Pass(ready[-1], start, first, whole))
    return passes


def check_times(p: Parameters, trace: Trace, passes: list[Pass]) -> None:
    """Every landing is within a clock of its time, counted from the moment of unparking."""
    landings = np.flatnonzero(trace.land)
    never(trace.late, "the loader says that it is late")
    due_ns, before = 0, 0
    for this, following in zip(passes, [*passes[1:], None]):
        if trace.dmd_park[before:this.start].any():
            assert trace.dmd_park[this.start - SYNC_CLOCKS - 1], "no pass begins on unparking"
            due_ns = this.start * p.clock_ns + p.load_ns
        before = this.start
        assert abs(due_ns - p.load_ns - this.start * p.clock_ns) <= 2 * p.clock_ns, \
            f"the pass at clock {this.start} is off its time"
        played = landings[this.first_landing:following.first_landing if following else None]
        for clock, slot in zip(played, this.frame.slots()):
            assert abs(clock * p.clock_ns - due_ns) < p.clock_ns, \
                f"the landing at clock {clock} was due at {due_ns / p.clock_ns}"
            due_ns += slot.hold_ns
        if not trace.dmd_park[this.start:].any() and not following:
            assert due_ns >= (len(trace.land) - 1) * p.clock_ns, "the landings stop"


def check_light(p: Parameters, trace: Trace, passes: list[Pass]) -> None:
    """In each slot its source shines once, from the settling time, for the slot's lit time."""
    landings = np.flatnonzero(trace.land).tolist()
    ends = landings[1:] + [len(trace.land)]
    expected = np.zeros_like(trace.light)
    stopping = recently(trace.dmd_park[::-1], 1)[::-1]
    for this, following in zip(passes, [*passes[1:], None]):
        played = range(this.first_landing, following.first_landing if following else len(landings))
        for landing, slot in zip(played, this.frame.slots()):
            start, end = landings[landing], ends[landing]
            if stopping[start:end].any():
                end = start + int(stopping[start:end].argmax())
            on = start + p.clocks(p.settle_ns)
            expected[on:min(on + slot.lit_ns // p.clock_ns, end)] = 1 << slot.source
    # The last clock's light may have gone out for a park that the trace does not reach.
    never((trace.light != expected)[:-1], "the light is wrong")


def check_exposure(p: Parameters, trace: Trace, this: Pass) -> None:
    """Adds up each mirror's light and landed time over a whole pass of a picture."""
    slots, image = this.frame.slots(), this.frame.image
    landings = np.flatnonzero(trace.land)
    light = np.zeros((3, p.rows, p.columns), np.int32)
    landed = np.zeros((p.rows, p.columns), np.int32)
    for landing in range(this.first_landing, this.first_landing + len(slots)):
        on, enables = trace.mirrors(landing), trace.light[landings[landing]:landings[landing + 1]]
        landed += on * np.int32(len(enables) * p.clock_ns)
        for source in range(3):
            if clocks := np.count_nonzero(enables >> source & 1):
                light[source] += on * np.int32(clocks * p.clock_ns)

    # Each slot is right to within a clock.
    levels = np.arange(256)
    landed_ns = np.zeros_like(landed)
    for source in range(3):
        own = [slot for slot in slots if slot.source == source]
        full_ns = sum(slot.lit_ns for slot in own)
        error_ns = abs(light[source] - image[..., source] / 255 * full_ns).max()
        assert error_ns <= len(own) * p.clock_ns, f"a mirror's light is off by {error_ns} ns"
        holds_ns = sum((slot.hold_ns * (levels >> slot.plane % 8 & 1) for slot in own), 0 * levels)
        landed_ns += holds_ns[image[..., source]]
    error_ns = abs(landed - landed_ns).max()
    assert error_ns <= len(slots) * p.clock_ns, f"a mirror's landed time is off by {error_ns} ns"


def check(p: Parameters, script: Script, trace: Trace, good: list[Frame],
          on_time: bool = True) -> list[Pass]:
    """Of the script's transfers, only those that are the data of a good frame may be played."""
    frames = {frame.data: frame for frame in good}
    arrivals = [(int(end), frames[data]) for end, (_, data) in zip(trace.ends, script.transfers)
                if data in frames]
    check_parking(p, script, trace, [clock for clock, _ in arrivals])
    passes = find_passes(trace, arrivals)
    check_light(p, trace, passes)
    if on_time:
        check_times(p, trace, passes)
    return passes
