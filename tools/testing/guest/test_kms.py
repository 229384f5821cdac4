# SPDX-License-Identifier: GPL-2.0-only
"""The KMS contract: events, counters, fences, buffers and refusals."""

import ctypes as c
import errno
import fcntl
import os
import struct
import subprocess
import time
import zlib
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import reference as ref
from kms import (ALLOW_MODESET, LINEAR, NONBLOCK, PAGE_FLIP_EVENT, ROTATE_90, TEST_ONLY,
                 Framebuffer, Mode, lib, u32, u64)
from setups import HEADLIGHT, HUD, PAIR, on

PERIOD_NS = 1e9 / 60
HALF = 960, 480
UDMABUF_CREATE = 0x40187542
DMA_BUF_IMPORT_SYNC_FILE = 0x40086203
SW_SYNC_CREATE_FENCE, SW_SYNC_INC = 0xc0285700, 0x40045701


@contextmanager
def refused(code):
    with pytest.raises(OSError) as error:
        yield
    assert error.value.errno == code


@contextmanager
def fence():
    """Gives a sync file, which is signaled at the end."""
    with open("/sys/kernel/debug/sync/sw_sync", "r+b", buffering=0) as timeline:
        request = bytearray(struct.pack("I32si", 1, b"test", 0))
        fcntl.ioctl(timeline, SW_SYNC_CREATE_FENCE, request)
        fd, = struct.unpack_from("i", request, 36)
        yield fd
        fcntl.ioctl(timeline, SW_SYNC_INC, struct.pack("I", 1))
        os.close(fd)


def imported(kms, size):
    """Gives a framebuffer in another device's memory, and its dma-buf."""
    length = size[0] * size[1] * 4
    memory = os.memfd_create("image", os.MFD_ALLOW_SEALING)
    os.ftruncate(memory, length)
    fcntl.fcntl(memory, fcntl.F_ADD_SEALS, fcntl.F_SEAL_SHRINK)
    with open("/dev/udmabuf", "r+b", buffering=0) as udmabuf:
        buffer = fcntl.ioctl(udmabuf, UDMABUF_CREATE,
                             bytearray(struct.pack("IIQQ", memory, 0, 0, length)))
    fb = Framebuffer(kms, *size, imported=(buffer, memory))
    os.close(memory)
    return fb, buffer


def add_write_fence(buffer, fd):
    fcntl.ioctl(buffer, DMA_BUF_IMPORT_SYNC_FILE, struct.pack("Ii", 2, fd))


@on(HUD, HEADLIGHT)
def test_flip_event_is_when_the_mirrors_change(setup, kms, board):
    kms.grey(0)
    fbs = [kms.framebuffer(ref.flat(HALF, level)) for level in (255, 0)]
    board.clear()
    events = []
    for turn in range(8):
        kms.flip(fbs[turn % 2])
        events.append(kms.event())
        assert events[-1].ns <= time.monotonic_ns()
    time.sleep(0.02)

    assert list(np.diff([event.sequence for event in events])) == [1] * 7
    assert np.diff([event.ns for event in events]) == pytest.approx(PERIOD_NS, abs=50000)
    assert [event.ns for event in events] == pytest.approx(
        [event.ns for event in board.record("frame-shown")], abs=100000)


@on(HUD, HEADLIGHT)
def test_flip_at_any_phase_is_never_announced_early(setup, kms, board):
    fb = kms.grey()
    for delay_ms in range(17):
        time.sleep(delay_ms / 1000)
        board.clear()
        kms.flip(fb, (0, 0, 1, 1))
        event = kms.event()
        time.sleep(0.0002)
        assert event.ns == pytest.approx(board.record("frame-shown")[0].ns, abs=100000)


@on(HEADLIGHT)
def test_vblanks_outlive_the_frame_sync(setup, kms, board):
    kms.grey()
    first = kms.sequence()
    for lost in (True, False, True):
        board.fault("sync-lost", lost)
        time.sleep(0.5)
    last = kms.sequence()
    assert last.sequence - first.sequence == round((last.ns - first.ns) / PERIOD_NS) >= 89


def test_vblank_counter_and_sequence_events(kms):
    kms.grey()
    first = kms.sequence()
    time.sleep(10)
    queued = u64()
    kms.call("drmCrtcQueueSequence", kms.ids["crtc"], 0, u64(first.sequence + 630),
             c.byref(queued), u64(0))
    event = kms.event()
    assert event.sequence == queued.value == first.sequence + 630
    assert event.ns - first.ns == pytest.approx(630 * PERIOD_NS, abs=2000)

    wait = (u64 * 3)(1 | 2 << 32)
    kms.call("drmWaitVBlank", wait)
    assert wait[0] >> 32 == event.sequence + 2

    kms.power(False)
    with refused(errno.EINVAL):
        kms.sequence()


def test_still_picture_costs_nothing(kms, board, dmd):
    kms.grey()
    frames = dmd.formatter("frames")
    board.clear()
    time.sleep(2)
    kms.commit(PAGE_FLIP_EVENT, ACTIVE=1)
    kms.event()
    assert dmd.formatter("frames") == frames and not board.record("dma-start")
    assert board.lit()


@pytest.mark.parametrize("buffers", ["dumb", "imported"])
def test_a_flip_without_clips_costs_what_changed(kms, board, dmd, buffers):
    def flip():
        """Gives the tiles that were made. A frame is sent, and announced, even for none."""
        tiles = dmd.formatter("tiles")
        board.clear()
        fbs.reverse()
        kms.flip(fbs[0].draw(image))
        event = kms.event()
        time.sleep(0.001)
        assert event.ns == pytest.approx(board.record("frame-shown")[-1].ns, abs=100000)
        return dmd.formatter("tiles") - tiles

    image, fbs = ref.noise((960, 960)), []
    for _ in range(2):
        if buffers == "dumb":
            fbs.append(Framebuffer(kms, 960, 960))
        else:
            fb, buffer = imported(kms, (960, 960))
            fbs.append(fb)
            os.close(buffer)
    kms.show(fbs[0].draw(image), picture_mode=LINEAR)
    assert flip() == 0
    image[0, 0] ^= 1
    image[500:504, 127:129] ^= 1
    image[959, 959] ^= 1
    assert flip() == 1 + 2 * 2 + 1
    assert (board.mirrors() == image).all()

    for _ in range(4):
        image ^= 0xff
        assert flip() == 7200
    assert (board.mirrors() == image).all()
    assert [flip(), flip()] == [7200, 0]
    assert (board.mirrors() == image).all()


def test_nonblocking_commit_waits_for_its_fence(kms, board):
    kms.grey(0)
    fb = kms.framebuffer(ref.flat(HALF, 0))
    with fence() as fd:
        kms.flip(fb, IN_FENCE_FD=fd)
        with refused(errno.EBUSY):
            kms.flip(fb)
        assert not kms.pending(0.2)
        fb.draw(ref.flat(HALF, 255))
    kms.event()
    time.sleep(0.001)
    assert (board.mirrors() == 255).all()


@on(PAIR)
@pytest.mark.parametrize("hangs", ["before drawing", "while drawing"])
def test_watchdog_ends_a_picture_whose_successor_hangs(setup, kms, board, dmd, hangs):
    fb, buffer = imported(kms, HALF)
    fb.draw(ref.flat(HALF, 255))
    with fence() as signalled:
        in_fence = os.dup(signalled)
    kms.grey(255)
    before = dmd.faults()
    with fence() as fd:
        # Given an explicit fence, DRM leaves the buffer's own for the driver to meet.
        if hangs == "while drawing":
            add_write_fence(buffer, fd)
        kms.flip(fb, IN_FENCE_FD=in_fence if hangs == "while drawing" else fd)
        os.close(in_fence)
        time.sleep(2.9)
        assert board.lit() and not kms.pending(0)
        time.sleep(0.2)
        assert not board.lit() and dmd.faults_since(before) == {"watchdog": 1}
    kms.event()
    board.wait(board.lit, 0.1)
    os.close(buffer)


def test_imported_buffer_is_read_once_after_its_fence(kms, board):
    image = ref.noise((960, 960))
    fb, buffer = imported(kms, (960, 960))
    kms.grey(0, (960, 960), picture_mode=LINEAR)

    with fence() as fd:
        add_write_fence(buffer, fd)
        kms.flip(fb)
        assert not kms.pending(0.2)
        fb.draw(image)
    kms.event()
    fb.draw(~image)
    time.sleep(0.1)
    assert (board.mirrors() == image).all()
    os.close(buffer)


@on(PAIR)
def test_exported_buffer_can_be_lent_and_comes_home(setup, kms, second_kms, board, second_board):
    fb = kms.show(ref.flat(HALF, 0))
    buffer = c.c_int()
    kms.call("drmPrimeHandleToFD", fb.handle, os.O_RDWR, c.byref(buffer))
    lent = second_kms.show(Framebuffer(second_kms, *HALF, imported=(buffer, buffer.value)))
    lent.draw(ref.flat(HALF, 255)).dirty((0, 0, *HALF))
    fb.dirty((0, 0, *HALF))
    assert board.mirrors().all() and second_board.mirrors().any()

    # Another file of the same card gets the buffer itself, and no attachment to it.
    def attachments():
        return Path("/sys/kernel/debug/dma_buf/bufinfo").read_text().count("\tdisplay")
    with open(f"/proc/self/fd/{kms.fd}", "r+b", buffering=0) as again:
        assert not lib.drmPrimeFDToHandle(again.fileno(), buffer, c.byref(u32()))
        assert attachments() == 1
    os.close(buffer.value)


def test_released_buffer_is_not_read(kms, board):
    old = kms.show(ref.flat(HALF, 255))
    kms.flip(kms.framebuffer(ref.flat(HALF, 255)), (0, 0, 8, 8))
    kms.event()
    old.draw(ref.flat(HALF, 0))
    board.fault("dma-error")
    kms.flip(kms.buffers[-1], (0, 0, 8, 8), flags=0)
    board.mend()
    board.wait(board.lit)
    assert (board.mirrors() == 255).all()


def test_legacy_calls_and_dpms(kms, board):
    crtc, connector = kms.ids["crtc"], kms.ids["connector"]
    black, white = (kms.framebuffer(ref.flat(HALF, level)) for level in (0, 255))
    kms.call("drmModeSetCrtc", crtc, black.id, 0, 0, c.byref(u32(connector)), 1,
             c.byref(kms.mode()))
    kms.call("drmModePageFlip", crtc, white.id, PAGE_FLIP_EVENT, None)
    kms.event()
    for level, state in ((3, "off"), (0, "showing")):
        kms.call("drmModeConnectorSetProperty", connector, kms.properties["DPMS"][1], u64(level))
        assert board.state() == state
    assert (board.mirrors() == 255).all()

    ramp = (c.c_uint16 * 256)(*range(65535, -1, -257))
    kms.call("drmModeCrtcSetGamma", crtc, 256, ramp, ramp, ramp)
    assert not board.mirrors().any()


def test_events_come_with_modesets(kms):
    kms.grey(flags=NONBLOCK | PAGE_FLIP_EVENT)
    lit = kms.event()
    kms.commit(ALLOW_MODESET | NONBLOCK | PAGE_FLIP_EVENT, ACTIVE=0)
    assert kms.event().sequence >= lit.sequence
    assert not kms.pending(0.1)


def test_crc_is_of_the_tiles_on_show(kms, board, dmd):
    kms.show(ref.noise(HALF))
    other = kms.framebuffer(ref.noise(HALF, 1))
    before = zlib.crc32(board.frame()[4096:-64])
    (dmd.debugfs / "crtc-0/crc/control").write_text("auto")
    with open(dmd.debugfs / "crtc-0/crc/data", "rb", buffering=0) as data:
        time.sleep(0.05)
        kms.flip(other)
        flipped = kms.event().sequence
        entries = [[int(word, 16) for word in data.read(64).split()[:2]] for _ in range(8)]
    after = zlib.crc32(board.frame()[4096:-64])

    first = entries[0][0]
    assert first < flipped < first + 8 and before != after
    assert entries == [[n, before if n < flipped else after] for n in range(first, first + 8)]


def test_backlight_is_standard(kms, board):
    kms.grey()
    (board.backlight / "brightness").write_text("0")
    assert not board.lit()
    (board.backlight / "brightness").write_text("1")
    assert board.lit()
    kms.power(False)
    (board.backlight / "bl_power").write_text("0")
    assert not board.lit()


def test_refusals_leave_the_picture(kms, board):
    fb = kms.grey(255)
    with refused(errno.EINVAL):
        Framebuffer(kms, *HALF, modifier=1 << 56 | 1)
    with refused(errno.EINVAL):
        Framebuffer(kms, *HALF, pad=-4)
    with refused(errno.EINVAL):
        kms.commit(GAMMA_LUT=bytes(8 * 255))
    with refused(errno.EINVAL):
        kms.commit(rotation=ROTATE_90)
    with refused(errno.EINVAL):
        kms.commit(DEGAMMA_LUT=bytes(8 * 257))
    with refused(errno.ERANGE):
        kms.commit(SRC_W=480 << 16)
    with refused(errno.ENOSPC):
        kms.commit(SRC_X=1 << 16)
    for change in ({"width": 958}, {"clock": 2 * kms.mode().clock}, {"clock": 1}, {"flags": 16}):
        mode = Mode.from_buffer_copy(kms.mode())
        for name, value in change.items():
            setattr(mode, name, value)
        with refused(errno.EINVAL):
            kms.show(fb, mode, flags=TEST_ONLY)
    assert Framebuffer(kms, *HALF, modifier=0).id
    assert (board.mirrors() == 255).all()


def test_console_on_request_only(board):
    assert not list(Path("/dev").glob("fb*")) and board.state() == "off"
    subprocess.run("rmmod dlp && modprobe dlp fbdev=1", shell=True, check=True)
    try:
        with open("/dev/fb0", "r+b", buffering=0) as console:
            settings = bytearray(160)
            fcntl.ioctl(console, 0x4600, settings)  # FBIOGET_VSCREENINFO
            struct.pack_into("I", settings, 84, 128)  # activate: FB_ACTIVATE_FORCE
            fcntl.ioctl(console, 0x4601, settings)
            console.write(b"\xff" * (960 * 480 * 4))
            time.sleep(0.2)
            assert (board.mirrors() == 255).all()
    finally:
        subprocess.run("rmmod dlp && modprobe dlp", shell=True, check=True)
