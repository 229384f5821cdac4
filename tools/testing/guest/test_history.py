# SPDX-License-Identifier: GPL-2.0-only
"""The per-mirror map and its restoring, through sysfs alone."""

import errno
import os
import random
import threading
import time

import numpy as np
import pytest

import history
import reference as ref
from dmd import bind, unbind
from history import History
from kms import Kms

HALF = 960, 480
YEAR_NS = 365 * 24 * 3600 * 10**9


def earlier(seconds=30, **fields):
    ppb = np.random.default_rng(1).integers(0, 10**9 + 1, (960, 960))
    ns = seconds * 10**9
    return History(ppb, ns, temp_ns=(0, 0, 0, 0, 0, ns, *7 * [0]))._replace(**fields)


def refusal(dmd, data):
    with pytest.raises(OSError) as error:
        dmd.restore(data)
    return error.value.errno


def rebind(dmd):
    unbind(dmd.panel)
    bind(dmd.panel, "dlp-panel")


def test_only_root_has_the_map(dmd):
    assert (dmd.panel / "landed_duty/map").stat().st_mode & 0o777 == 0o400
    assert (dmd.panel / "landed_duty/restore").stat().st_mode & 0o777 == 0o200


def test_map_is_of_one_moment_and_no_frame_is_late(client, dmd):
    fbs = [client.grey(0), client.grey(255)]
    (dmd.panel / "landed_duty/exact_counts").write_text("1")
    sequences, stop = [], threading.Event()

    def flip():
        while not stop.is_set():
            client.flip(fbs[len(sequences) % 2])
            sequences.append(client.event().sequence)

    thread = threading.Thread(target=flip)
    thread.start()
    try:
        # Two readers, whose pages interleave with each other and with the frames.
        files = [open(dmd.panel / "landed_duty/map", "rb", buffering=0) for _ in range(2)]
        data = [b"", b""]
        for turn in range(20):
            time.sleep(0.011)
            data[turn % 2] += files[turn % 2].read(4096)
        for index, file in enumerate(files):
            data[index] += file.read()
            file.close()
    finally:
        stop.set()
        thread.join()

    first, second = map(history.parse, data)
    assert first.landed_ns < second.landed_ns and first.ppb[0, 0] != second.ppb[0, 0]
    assert np.ptp(first.ppb) == 0 == np.ptp(second.ppb)
    assert set(np.diff(sequences)) == {1}


def test_map_is_read_from_its_start(dmd):
    with open(dmd.panel / "landed_duty/map", "rb", buffering=0) as file:
        file.read(256)
        time.sleep(11)
        with pytest.raises(OSError) as error:
            file.read(256)
        assert error.value.errno == errno.ESTALE
        assert os.pread(file.fileno(), 8, 0) == b"DLPDUTY\0"


def test_third_reader_ends_the_one_that_has_waited_longest(dmd):
    files = [open(dmd.panel / "landed_duty/map", "rb", buffering=0) for _ in range(3)]
    for file in files:
        file.read(256)
        time.sleep(0.1)
    with pytest.raises(OSError) as error:
        files[0].read(256)
    assert error.value.errno == errno.ESTALE
    assert [len(file.read()) for file in files[1:]] == 2 * [960 * 960 * 4 + 4]
    for file in files:
        file.close()


def test_restore_adds_and_only_once(client, dmd):
    client.grey(255)
    time.sleep(10)
    assert refusal(dmd, dmd.history()) == errno.EALREADY
    old = earlier()
    dmd.restore(old)
    time.sleep(10)
    assert refusal(dmd, old) == refusal(dmd, earlier(id=8)) == errno.EALREADY

    now = dmd.history()
    new_ns = now.landed_ns - old.landed_ns
    assert new_ns == pytest.approx(20e9, rel=0.02) and now.restored_id == old.id
    assert now.temp_ns[5] == old.landed_ns and now.temp_ns[3] == pytest.approx(new_ns, rel=0.01)
    assert np.abs(now.ppb - (old.ppb * 30e9 + 1e9 * new_ns) / now.landed_ns).max() < 50


def test_counters_last_past_thirty_years(client, dmd):
    old = earlier(49 * YEAR_NS // 10**9)
    dmd.restore(old)
    assert np.abs(dmd.history().ppb - old.ppb).max() <= 1
    client.show(ref.flat(HALF, 0))
    time.sleep(100)
    assert dmd.duty("landed_ms") - 49 * YEAR_NS // 10**6 == pytest.approx(100000, abs=200)
    assert np.abs(dmd.history().ppb - old.ppb * (1 - 100e9 / (49 * YEAR_NS))).max() <= 2


@pytest.mark.parametrize("ns", [30 * 10**9 + 1023, 50 * YEAR_NS - 1, 50 * YEAR_NS])
def test_every_save_can_be_restored(board, dmd, ns):
    """The first history's parts add up to its whole, so nothing may be rounded off the whole."""
    saved = first = earlier(landed_ns=ns, unread_ns=ns,
                            temp_ns=(0, ns // 3, 0, ns - ns // 3, *9 * [0]))
    for landed_s in 0, 2, 2:
        rebind(dmd)
        dmd.restore(saved)
        if landed_s:
            client = Kms(dmd.card)
            client.grey()
            time.sleep(landed_s)
            client.power(False)
            client.close()
        before, saved = saved, dmd.history()
        assert before.landed_ns <= saved.landed_ns <= 50 * YEAR_NS
        assert max(sum(saved.temp_ns), saved.unread_ns) <= saved.landed_ns

    rebind(dmd)
    dmd.restore(saved)
    assert saved.landed_ns == pytest.approx(min(ns + 4e9, 50 * YEAR_NS), abs=2e8)
    assert saved.temp_ns[1] == pytest.approx(ns // 3, rel=1e-8)
    assert np.abs(saved.ppb.astype(int) - first.ppb).max() <= 4.2e18 / ns + 3


def test_bad_history_changes_nothing(client, dmd):
    good = bytes(earlier())
    over = earlier().ppb.copy()
    over[-1, -1] = 10**9 + 1
    for data, code in ((b"P6" + good[2:], errno.EINVAL),
                       (good[:-9] + b"?" + good[-8:], errno.EBADMSG),
                       (good + b"\0", errno.EFBIG),
                       (earlier(version=2), errno.EPROTONOSUPPORT),
                       (earlier(part="dlp4621-q1"), errno.EMEDIUMTYPE),
                       (earlier(ppb=over[:958]), errno.EINVAL),
                       (earlier(ppb=over), errno.ERANGE),
                       (earlier(landed_ns=51 * YEAR_NS), errno.ERANGE),
                       (earlier(landed_ns=1), errno.ERANGE)):
        assert refusal(dmd, data) == code
    dmd.restore(good[:-1])
    assert dmd.duty("landed_ms") == 0 and not dmd.history().ppb.any()


def test_fuzzed_header_is_refused_or_sane(client, dmd):
    rng, good = random.Random(3), bytes(earlier())
    # Each that is not refused at once takes a large mapping, and UML's host allows only so many.
    for size in [1, 255, *150 * [256, 4096]]:
        page = bytearray(good[:size])
        for reach in (40, 40, 80):
            page[rng.randrange(min(size, reach))] = rng.randrange(256)
        try:
            dmd.restore(page)
        except OSError as error:
            assert error.errno in (errno.EINVAL, errno.EPROTONOSUPPORT, errno.EMEDIUMTYPE)
    assert dmd.duty("landed_ms") == 0
    dmd.restore(good)
    assert dmd.duty("landed_ms") == 30000
