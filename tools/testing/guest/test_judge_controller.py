# SPDX-License-Identifier: GPL-2.0-only
"""Drives the simulated controller by hand, with no driver loaded, to prove its judge."""

import errno
import os
import struct
import time
from typing import NamedTuple

import numpy as np
import pytest

import kms
import reference
from board import Board, suspend
from setups import Setup, on, option

NO_GRAPH = "&display { /delete-node/ port; };"
NO_DMD = "&controller { /delete-node/ ports; }; /delete-node/ &dmd;"


def by_hand(name, dmd, dts):
    return Setup(f"judge-{name}", dmd, dts + NO_GRAPH, ("--board=controller", "--no-drivers"))


GIVEN = """&sim { temperatures-opcode = <0xe0>; error-history-opcode = <0xe1>;
                  current-source-opcode = <0xe2>; clear-status-opcode = <0xe3>; };"""
SPI = by_hand("spi", "dlp4620s-q1", NO_DMD + GIVEN + """
&sim { batches = <960 480 1>, <1220 610 2>, <1358 566 3>, <960 960 4>; };
""")
# This one also has every property that the examples leave alone.
I2C = by_hand("i2c", "dlp4620s-q1", option("controller-i2c") + NO_DMD + GIVEN + """
&sim { boot-tag = <0xcd>; watchdog-time-us = <5000000>; swap-flip-bits; odd-rows-shift-left;
       monochrome; };
""")
WRONG_SPI = by_hand("spi-mode", "dlp5530s-q1", NO_DMD + "&controller { spi-cpha; };"
                    "&sim { left-on; };")
HEADLIGHT = by_hand("headlight", "dlp4621-q1", NO_DMD + "&sim { pclk-sample = <1>; };")
DLPC4420 = by_hand("dlpc4420", "dlp470ne", "&controller { /delete-node/ port; };")

COMMANDS = {"standby": (0x03, 0), "display": (0x03, 1), "calibration": (0x03, 2),
            "source": (0x05, 0), "pattern": (0x05, 1), "batch": (0x21, 1), "dim": (0x50, 0, 1),
            "clear": (0xe3,), "fetch": (0x01, 0x04)}
# Short Status, byte 1 and bytes 4:3.
INITIALISED, IN_PROGRESS, BUSY, EMERGENCY, STANDBY, DISPLAY = 1, 2, 4, 0x20, 0x40, 0x80
READ_READY = 8
LINK_ERROR, COMMAND_ERROR, OPERATIONAL_ERROR, SELF_TEST_ERROR = 0x1000, 0x2000, 0x4000, 0x8000
# A mode's flags.
HSYNC_HIGH, HSYNC_LOW, VSYNC_HIGH, VSYNC_LOW = 1, 2, 4, 8
SHOW = "on batch video source display"


def crc(data):
    """Long division by x^8 + x^2 + x + 1. A start of FFh inverts the first byte."""
    rest = (int.from_bytes(data, "big") << 8) ^ (0xff << 8 * len(data))
    while rest > 0xff:
        rest ^= 0x107 << rest.bit_length() - 9
    return rest


def frame(opcode, tag, *data):
    head = bytes([opcode, tag, len(data), *data])
    return head + bytes([crc(head)])


def timings(size=(960, 480), h=(16, 16, 48), v=(4, 4, 12), hz=60, off_khz=0,
            flags=HSYNC_HIGH | VSYNC_HIGH):
    """h and v are the front porch, the sync and the back porch."""
    x, y = np.cumsum([size[0], *h]), np.cumsum([size[1], *v])
    return kms.Mode(round(x[3] * y[3] * hz / 1000) + off_khz, *x, 0, *y, flags=flags)


class Status(NamedTuple):
    state: int
    tag: int
    errors: int


class Host:
    def __init__(self, board, setup):
        self.board, self.spi, self.tag = board, setup is not I2C, 1
        self.shown, self.clears = None, False
        self.kms = kms.Kms("/dev/dri/card0")
        self.bus = None if setup is DLPC4420 else os.open(board.path / "send", os.O_RDWR)

    def close(self):
        self.kms.power(False)
        self.kms.close()
        if self.bus is not None:
            os.close(self.bus)

    def send(self, data):
        """Gives what SPI clocks back. On I2C, nothing, or None without an acknowledgment."""
        try:
            os.write(self.bus, data)
        except OSError as error:
            assert error.errno == errno.ENXIO and not self.spi
            return None
        return os.read(self.bus, len(data)) if self.spi else b""

    def ask(self):
        if self.spi:
            return self.send(frame(0xc0, self.tag) + bytes(5))[1:]
        return bytes(8) if self.send(frame(0xc0, self.tag)) is None else os.read(self.bus, 8)

    def status(self):
        """None unless the answer is intact."""
        answer = self.ask()
        if answer != frame(0xc0, self.tag, *answer[3:7]):
            return None
        if answer[4] <= 0xcf and answer[4] != self.shown and (answer[4] or not self.clears):
            self.tag = answer[4] % 0xcf + 1
        self.shown = answer[4]
        return Status(answer[3], answer[4], int.from_bytes(answer[5:7], "little"))

    def idle(self):
        for _ in range(1000):
            status = self.status()
            if status and status.state & (INITIALISED | IN_PROGRESS) == INITIALISED:
                return status
            time.sleep(0.005)
        raise TimeoutError

    def write(self, opcode, *data):
        tag = self.tag
        # Short Status will not show the tags of these.
        if opcode in (0x21, 0xe3):
            self.tag, self.clears = tag % 0xcf + 1, opcode == 0xe3
        return self.send(frame(opcode, tag, *data))

    def activate(self):
        """The data of a read, or None unless its reply is intact."""
        request, self.tag = frame(0x02, self.tag), self.tag % 0xcf + 1
        answer = self.send(request + bytes(260))[1:] if self.spi else (
            self.send(request) + os.read(self.bus, 263))
        assert answer[:6] == frame(*request[:2], *answer[3:5])
        data = answer[6:][:int.from_bytes(answer[3:5], "little")]
        return data if answer[6 + len(data)] == (crc(data) if data else 0xff) else None

    def read(self, *request):
        assert self.command(0x01, *request).state & READ_READY
        return self.activate()

    def command(self, opcode, *data):
        self.write(opcode, *data)
        return self.idle()

    def video(self, mode=None, image=None, fourcc="XR24"):
        mode = mode or timings()
        fb = kms.Framebuffer(self.kms, mode.width, mode.height, fourcc)
        return self.kms.show(fb if image is None else fb.draw(image), mode)

    def play(self, script):
        """Words are COMMANDS, unpolled after a !; +line; -line; a fault once; milliseconds."""
        for word in script.split():
            if word == "on":
                self.board.line("proj-on", True)
                self.shown, self.clears = None, False
                self.idle()
            elif word in COMMANDS:
                self.command(*COMMANDS[word])
            elif word[0] == "!":
                self.write(*COMMANDS[word[1:]])
            elif word[0] in "+-":
                self.board.line(word[1:], word[0] == "+")
            elif word.isdigit():
                time.sleep(int(word) / 1000)
            elif word in (actions := {"video": self.video, "poll": self.status,
                                      "activate": self.activate,
                                      "no-video": lambda: self.kms.power(False)}):
                actions[word]()
            else:
                self.board.strike(word)


@pytest.fixture(name="host")
def host_of_an_unpowered_board(setup):
    board = Board()
    board.clear()
    with board.expecting_violations():
        host = Host(board, setup)
        yield host
        board.mend()
        host.play("-proj-on -enable 100")
        host.close()


def lines(host, *names):
    status = host.board.status()
    return tuple(status[name] for name in names)


@on(SPI)
def test_the_bytes_on_spi(host):
    # CRC-8/SMBUS of "123456789" is F4h; inverting the first byte undoes the start of FFh.
    assert crc(bytes([ord("1") ^ 0xff]) + b"23456789") == 0xf4
    host.play("on")
    assert host.send(frame(0xc0, 1) + bytes(5)) == b"\0" + frame(0xc0, 1, 0x41, 0, 0, 0)
    assert host.write(0x50, 0x34, 0x12) == b"\0" + frame(0x50, 1) + b"\0"
    assert host.status() == (STANDBY | BUSY | IN_PROGRESS | INITIALISED, 0, 0)
    assert host.idle() == (STANDBY | INITIALISED, 1, 0)
    assert lines(host, "dimming") == (0x1234,)
    assert not host.board.violations()


@on(SPI, I2C)
def test_a_life_in_order_breaks_no_rule(host):
    board = host.board
    assert (board.state(), host.status()) == ("off", None)
    host.play("+proj-on 5")
    assert (board.state(), host.status()) == ("parked", None)
    host.play("50")
    assert (host.status().state == BUSY) if host.spi else host.status() is None
    host.play(f"{SHOW} dim")
    assert (board.state(), board.lit()) == ("showing", True)
    assert host.status().state == DISPLAY | INITIALISED
    assert lines(host, "batch", "clock_hz", "hfront", "hback", "vsync") == (1, 31200000, 16, 48, 4)

    host.play("standby source display standby no-video -proj-on 45")
    assert (board.state(), board.lit()) == ("parked", False)
    host.play("10")
    assert board.state() == "off"
    assert board.commands() == "batch source display dimming standby source display standby".split()
    assert not board.violations()


@on(I2C)
def test_tags_go_on_from_the_last_and_wrap(host):
    host.play("on")
    assert [host.command(0x50, 0, 0).tag for _ in range(4)] == [0xce, 0xcf, 1, 2]
    assert not host.board.violations()


@on(SPI, I2C)
@pytest.mark.parametrize("rule, make", [
    ("bad-length", lambda tag: frame(0x03, tag, 0)[:-1]),
    ("bad-length", lambda tag: frame(0x03, tag, 0) + b"\0"),
    ("bad-length", lambda tag: frame(0x03, tag, *bytes(65))),
    ("bad-length", lambda tag: b"\3"),
    ("bad-length", lambda tag: frame(0xc0, tag) + bytes(4)),
    ("bad-length", lambda tag: frame(0xc0, tag) + b"\0\0\0\0\1"),
    ("bad-crc", lambda tag: frame(0x03, tag, 0)[:-1] + frame(0x03, tag, 1)[-1:]),
    ("bad-opcode", lambda tag: frame(0x04, tag, 0)),
    ("bad-payload", lambda tag: frame(0x03, tag, 3)),
    ("bad-payload", lambda tag: frame(0x05, tag, 3)),
    ("bad-payload", lambda tag: frame(0x18, tag, 4)),
    ("bad-payload", lambda tag: frame(0x50, tag, 1)),
    ("bad-payload", lambda tag: frame(0x21, tag, 1, 0)),
    ("bad-payload", lambda tag: frame(0x21, tag)),
    ("bad-opcode", lambda tag: frame(0x01, tag, 0x03)),
    ("bad-batch", lambda tag: frame(0x21, tag, 9)),
])
def test_a_bad_frame_is_named_and_has_no_effect(host, rule, make):
    host.play("on")
    host.send(make(host.tag))
    host.play("30")
    assert host.board.broken_rules() == {rule}
    assert not host.board.commands()


@on(SPI, I2C)
def test_a_tag_out_of_turn(host):
    host.play("on dim")
    for wrong in (lambda tag: tag - 1, lambda tag: tag + 1, lambda tag: 0, lambda tag: 0xd0):
        for send in (lambda: host.write(0x03, 0), host.ask):
            host.board.clear()
            host.tag = wrong(host.tag)
            send()
            assert host.board.broken_rules() == {"bad-tag"}
            host.play("1")
            host.tag = 1
            host.play("-proj-on 60 on dim")


@on(I2C)
@pytest.mark.parametrize("asked, size", [(False, 8), (True, 7), (True, 9)])
def test_a_read_that_is_not_short_status(host, asked, size):
    host.play("on")
    if asked:
        host.send(frame(0xc0, host.tag))
    os.read(host.bus, size)
    assert host.board.broken_rules() == {"bad-read"}


@pytest.mark.slow
@on(WRONG_SPI)
def test_a_board_left_on_and_the_wrong_spi_mode(host):
    host.board.wait(lambda: lines(host, "mode", "proj-on") == (1, 1))
    assert host.status() is None
    assert host.board.broken_rules() == {"bad-bus"}


@on(SPI)
@pytest.mark.parametrize("script, rules", [
    ("!standby", "not-initialised"),
    ("+proj-on 100 !standby", "not-initialised"),
    ("on !batch poll !dim", "in-progress"),
    ("on queued !dim poll !dim", "sent-twice"),
    ("on activate", "read-early"),
    ("on !fetch 5 activate", "read-early bad-tag"),
    ("on fetch activate", ""),
    ("on !dim 5 !dim", "no-poll bad-tag"),
    (f"{SHOW} batch", "batch-outside-standby"),
    ("on video batch", "video-before-batch"),
    ("on !batch video", "video-before-batch"),
    ("on video source", "video-size"),
    ("on batch source", "source-without-video"),
    ("on batch display", "display-without-video"),
    ("on batch video display", "display-without-source"),
    ("on pattern display", ""),
    (f"{SHOW} standby no-video video display", "display-without-source"),
    (f"{SHOW} no-video", "video-lost"),
    (f"{SHOW} -proj-on", "off-without-standby"),
    (f"{SHOW} !standby -proj-on", "off-without-standby"),
    ("on calibration -proj-on", "off-without-standby"),
    ("on -proj-on 45 +proj-on", "proj-on-early"),
    ("on -proj-on 51 +proj-on", ""),
    # A fault excuses the host only for as long as it stands in the way.
    (f"{SHOW} silence poll -proj-on", ""),
    (f"{SHOW} crc-write standby no-video -proj-on", ""),
    (f"{SHOW} command-error standby -proj-on", ""),
    (f"{SHOW} hang !dim 600 poll -proj-on", ""),
    (f"{SHOW} silence poll poll -proj-on", "off-without-standby"),
    (f"{SHOW} crc-write dim dim no-video", "video-lost"),
    (f"{SHOW} reset 50 !dim", ""),
    (f"{SHOW} reset 200 !dim", ""),
    (f"{SHOW} reset 50 poll !dim", "not-initialised"),
])
def test_the_order(host, script, rules):
    host.play(script)
    assert host.board.broken_rules() == set(rules.split())


@on(SPI)
@pytest.mark.parametrize("good, bad, what", [
    (dict(hz=58), dict(hz=58, off_khz=-1), "clock"),
    (dict(hz=61), dict(hz=61, off_khz=1), "clock"),
    (dict(v=(4, 4, 6)), dict(v=(4, 4, 5)), "vertical blanking"),
    (dict(v=(4, 1, 12)), dict(v=(4, 0, 12)), "vertical sync"),
    (dict(v=(14, 1, 1)), dict(v=(14, 1, 0)), "vertical sync and back porch"),
    (dict(v=(1, 4, 12)), dict(v=(0, 4, 12)), "vertical front porch"),
    (dict(h=(16, 16, 32)), dict(h=(16, 16, 31)), "horizontal blanking"),
    (dict(h=(16, 8, 48)), dict(h=(16, 7, 48)), "horizontal sync"),
    (dict(h=(64, 8, 1)), dict(h=(64, 8, 0)), "horizontal sync and back porch"),
    (dict(h=(8, 16, 48)), dict(h=(7, 16, 48)), "horizontal front porch"),
    (dict(h=(16, 16, 7199)), dict(h=(16, 16, 7200)), "line"),
])
def test_each_limit_of_the_video(host, good, bad, what):
    host.play("on batch")
    host.video(timings(**good))
    host.play("source display")
    assert (host.board.state(), host.board.violations()) == ("showing", [])

    host.play("standby")
    host.video(timings(**bad))
    host.play("source display")
    violation, = host.board.violations()
    assert violation.startswith("video-timing") and f" the {what} is " in violation
    assert host.board.state() == "parked"


@on(SPI)
def test_video_of_another_batch_is_not_shown(host):
    host.play("on")
    host.command(0x21, 2)
    host.play("video source display")
    assert (host.board.state(), host.board.broken_rules()) == ("parked", {"video-size"})


@on(SPI)
@pytest.mark.parametrize("script, rules", [("on", {"suspend"}), ("on -proj-on 60", set())])
def test_suspend_needs_the_chipset_off(host, script, rules):
    host.play(script)
    suspend()
    assert host.board.broken_rules() == rules


@on(I2C)
def test_the_watchdog(host):
    host.play(f"{SHOW} 4900 dim 4900 dim 4900")
    assert (host.board.state(), host.board.violations()) == ("showing", [])
    host.play("200")
    assert host.status().state & EMERGENCY
    assert (host.board.state(), host.board.broken_rules()) == ("parked", {"watchdog"})


@on(SPI, I2C)
@pytest.mark.parametrize("fault, executed, error", [
    ("crc-write", False, LINK_ERROR), ("silence", False, 0), ("command-error", True, COMMAND_ERROR),
    ("comm-error", True, LINK_ERROR)
])
def test_a_write_that_fails_twice(host, fault, executed, error):
    host.play("on")
    host.board.strike(fault, 2, at="got-dimming")
    host.play("standby")
    for _ in range(1 if fault == "silence" else 2):
        tag = host.tag
        status = host.command(0x50, 7, 0)
        assert (status.tag == tag, status.errors & 0xf000) == (executed, error)
        assert (status.tag == 0xff) == (fault == "crc-write")
        assert lines(host, "dimming") == (0,)
    assert len(host.board.record(f"hit-{fault}")) == 2
    assert (host.command(0x50, 7, 0).errors & 0xf000, *lines(host, "dimming")) == (error, 7)
    assert host.command(0xe3) == (STANDBY | INITIALISED, 0, 0)
    assert not host.board.violations()


@on(SPI)
def test_a_garbled_reply_to_a_write_that_was_executed(host):
    host.play("on crc-echo")
    reply = host.write(0x50, 7, 0)[1:5]
    assert reply[:3] == b"\x50\1\0" and reply != frame(0x50, 1)
    assert (host.idle().tag, *lines(host, "dimming")) == (1, 7)


@on(SPI, I2C)
@pytest.mark.parametrize("fault", ["crc-request", "crc-status", "silence"])
def test_short_status_fails_for_a_count_or_until_mended(host, fault):
    host.play("on")
    host.board.strike(fault, 3)
    assert [host.status() is None for _ in range(5)] == [True, True, True, False, False]
    host.board.fault(fault)
    assert not any(host.status() for _ in range(10))
    assert any(host.ask()) == (fault == "crc-status")
    host.board.mend()
    assert host.status() and not host.board.violations()


@on(SPI)
def test_busy_spells(host):
    host.play("on busy !dim 290")
    assert host.status().state & IN_PROGRESS
    host.play("20")
    assert not host.status().state & IN_PROGRESS
    host.play("hang !dim 10000")
    assert host.status().state & IN_PROGRESS
    host.play("-proj-on 60 on dim")
    assert host.board.commands() == ["dimming"] * 2


@on(SPI)
def test_a_reset_loses_everything(host):
    host.play(f"{SHOW} dim reset")
    assert lines(host, "host-irq", "mode", "lit") == (1, 0, 0)
    assert host.idle() == (STANDBY | INITIALISED, 0, 0)
    assert lines(host, "host-irq", "dimming", "batch") == (0, 0, 0)


@on(SPI)
@pytest.mark.parametrize("irq", [1, 0])
def test_an_emergency_lasts_until_proj_on_falls(host, irq):
    host.play(f"{SHOW} {'' if irq else 'irq-lost'} emergency")
    status = host.status()
    assert status.state == STANDBY | EMERGENCY | INITIALISED and status.errors & OPERATIONAL_ERROR
    assert host.command(0x03, 1).errors & COMMAND_ERROR
    assert (host.board.state(), *lines(host, "host-irq")) == ("parked", irq)
    host.play(f"-proj-on no-video 60 {SHOW}")
    assert (host.board.state(), *lines(host, "host-irq")) == ("showing", 0)
    assert not host.board.violations()


@on(SPI)
@pytest.mark.parametrize("script", [f"stay-in-standby {SHOW}", f"{SHOW} fall-to-standby"])
def test_standby_unasked_shows_only_in_the_mode(host, script):
    host.play(script)
    assert host.status() == (STANDBY | INITIALISED, 3, 0) and lines(host, "host-irq") == (0,)
    host.play("display")
    assert host.board.state() == "showing"


@on(SPI)
def test_a_queued_write_leaves_the_older_tag_on_an_idle_controller(host):
    host.play("on dim queued !dim 19")
    assert host.status() == (STANDBY | INITIALISED, 1, 0)
    host.play("2")
    assert host.status() == (STANDBY | INITIALISED, 2, 0)


@on(SPI)
def test_a_batch_has_tags_of_its_own(host):
    host.play("on !batch")
    assert (host.status().tag, host.idle().tag, host.command(0x50, 0, 0).tag) == (0xd0, 0xd2, 2)
    assert not host.board.violations()


@on(SPI)
def test_a_boot_into_display_and_a_failed_self_test(host):
    host.play("self-display on")
    assert host.status() == (DISPLAY | INITIALISED, 0xd2, 0) and host.board.lit()
    host.play(f"standby -proj-on 60 self-test {SHOW}")
    status = host.status()
    assert status.state == STANDBY | INITIALISED and status.errors & SELF_TEST_ERROR


@on(SPI)
@pytest.mark.parametrize("script, code", [
    (f"video-test {SHOW}", 0x107), (f"{SHOW} video-test video-drop", 0x107),
    (f"{SHOW} display-test", 0x108)])
def test_self_tests_that_only_log_an_error(host, script, code):
    host.play(script)
    assert host.status() == (DISPLAY | INITIALISED, 3, SELF_TEST_ERROR | code)
    assert not host.board.violations()


@pytest.mark.slow
@on(HEADLIGHT)
@pytest.mark.parametrize("opcode, values, light, rules", [
    (0xe4, (1000, 0, 1024), 1000, ""), (0xe4, (1025, 0, 0), 1024, ""),
    (0xe4, (7, 0, 1025), 1024, ""), (0xe4, (7, 0), 1024, "bad-payload"),
    (0x50, (7,), 1024, "bad-opcode"), (0x1f, (0, 0), 1024, "bad-opcode")])
def test_a_headlight_takes_three_duties_and_no_displays_command(host, opcode, values, light, rules):
    host.play("on")
    host.write(opcode, *struct.pack(f"<{len(values)}H", *values))
    host.play("5")
    assert bool(host.board.status()["errors"] & COMMAND_ERROR) == (light == 1024)
    assert (*lines(host, "light"), host.board.broken_rules()) == (light, set(rules.split()))


@pytest.mark.slow
@on(HEADLIGHT)
def test_video_needs_the_clock_edge_of_the_flash_image(host):
    host.play(SHOW)
    assert (host.board.state(), host.board.broken_rules()) == ("parked", {"video-edge"})


@on(SPI, I2C)
def test_reads(host):
    host.play(SHOW)
    assert (host.read(0x04), host.read(0x06)) == (b"\1", b"\0")
    # 1040 x 500 clocks at 60 Hz are 31.2 MHz, which is 250 eighths.
    assert struct.unpack("<BHBB5H", host.read(0xe2)) == (0, 480, 0x40, 0b1011, 250, 1040, 500,
                                                         960, 480)
    for millicelsius, reply in ((25500, b"\x80\x19"), (-1250, b"\xc0\xfe"), (25000, b"\0\x19")):
        host.board.set_sensor(millicelsius)
        assert host.read(0xe0, 0) == reply + b"\0"

    host.play("video-drop")
    assert host.status().state & DISPLAY and host.read(0xe2)[0] == 2
    history = host.read(0xe1)
    assert (len(history), history[0], history[3:5]) == (249, 1, b"\x07\x41")
    host.play("crc-read")
    assert host.read(0xe1) is None and not host.board.violations()


@on(SPI)
@pytest.mark.parametrize("flags", [0, HSYNC_HIGH, HSYNC_LOW | VSYNC_HIGH, HSYNC_HIGH | VSYNC_LOW])
def test_video_needs_the_syncs_of_the_flash_image(host, flags):
    host.play("on batch")
    host.video(timings(flags=flags))
    host.play("source display")
    assert (host.board.state(), host.board.broken_rules()) == ("parked", {"video-sync"})


@on(SPI)
@pytest.mark.parametrize("batch, x, y, fits", [
    (1, -96, 240, True), (1, 98, 0, False), (1, 3, 0, False), (1, 0, -244, False),
    (1, 0, 2, False), (2, 96, 0, True), (3, 16, 0, False)])
def test_the_limits_of_the_bezel_offset(host, batch, x, y, fits):
    host.play("on")
    host.command(0x21, batch)
    host.command(0x1f, *struct.pack("<hh", x, y))
    assert lines(host, "bezel_x", "bezel_y") == ((x, y) if fits else (0, 0))
    assert host.board.broken_rules() == (set() if fits else {"bad-payload"})


@on(SPI)
def test_the_native_input_is_one_pixel_to_a_mirror(host):
    image = reference.noise((960, 960))
    host.play("on")
    host.command(0x21, 4)
    host.video(timings((960, 960)), image)
    host.play("source display")
    assert_near(host.board.mirrors(), reference.decode_srgb(image))


@on(SPI)
def test_a_boot_that_never_ends(host):
    host.play("no-boot +proj-on 10000")
    assert host.status().state == BUSY
    host.play("-proj-on 60 on")


def assert_near(mirrors, light, steps=0.51):
    assert abs(mirrors - light).max() <= steps


@on(SPI, I2C)
def test_the_picture_flips_at_the_next_source_select(host, setup):
    def expected(image):
        light = reference.area_average(reference.decode_srgb(image), 960, 960, setup is I2C)
        return reference.luminance(light) if setup is I2C else light

    image = reference.noise((960, 480))
    host.play("on batch")
    host.video(image=image)
    host.play("source")
    assert host.board.frame() == image.tobytes() and not host.board.mirrors().any()
    host.play("display")
    host.command(0x18, 1)
    assert_near(host.board.mirrors(), expected(image))

    first, second = (image[::-1], image[:, ::-1])[::1 if setup is I2C else -1]
    host.play("source")
    assert_near(host.board.mirrors(), expected(first))
    host.command(0x18, 2)
    host.play("standby display")
    assert_near(host.board.mirrors(), expected(second))


@on(SPI)
@pytest.mark.parametrize("batch, size, used", [(2, (1220, 610), (864, 864)),
                                               (3, (1358, 566), (960, 800))])
def test_a_sub_image_is_centred_and_averaged(host, batch, size, used):
    image = reference.noise(size)
    host.play("on")
    host.command(0x21, batch)
    host.video(timings(size), image)
    host.play("source display")
    left, top = (960 - used[0]) // 2, (960 - used[1]) // 2
    mirrors = host.board.mirrors()
    inside = mirrors[top:960 - top, left:960 - left]
    assert mirrors.sum() == inside.sum()

    # Points spread evenly over a diamond, which is a square turned by 45 degrees.
    a, b = (np.mgrid[:200, :201].reshape(2, -1) + 0.5) / [[200], [201]] - 0.5
    light = reference.decode_srgb(image)
    corners = [(0, 0), (used[0] - 1, 0), (0, used[1] - 1), (used[0] - 1, used[1] - 1)]
    for column, row in [*corners, *np.random.default_rng(0).integers(0, used, (40, 2))]:
        x = (column + 1 / 4 + row % 2 / 2 + (a + b) / 2) * size[0] / used[0]
        y = (row + 1 / 2 + a - b) * size[1] / used[1]
        points = light[y.astype(int).clip(0, size[1] - 1), x.astype(int).clip(0, size[0] - 1)]
        assert_near(inside[row, column], points.mean(axis=0, dtype=float), 1)


@on(SPI)
@pytest.mark.parametrize("fourcc, pixels, color", [
    ("RG16", b"\x00\xf8", (255, 0, 0)), ("RG16", b"\xff\x07", (0, 255, 255)),
    # BT.601's red and blue.
    ("YUYV", bytes([81, 90, 81, 240]), (255, 0, 0)),
    ("YUYV", bytes([41, 240, 41, 110]), (0, 0, 255)),
])
def test_the_displays_other_formats(host, monkeypatch, fourcc, pixels, color):
    monkeypatch.setitem(kms.BITS, "YUYV", 16)
    host.play("on batch")
    host.video(fourcc=fourcc).map.write(pixels * (2 * 960 * 480 // len(pixels)))
    host.play("source display")
    assert_near(host.board.mirrors().astype(int), color, 2)


@on(DLPC4420)
def test_the_dlpc4420_shows_native_video_while_enabled(host):
    board, image = host.board, reference.noise((1920, 1080))
    host.video(timings((1920, 1080)), image)
    assert board.state() == "off"
    host.play("+enable")
    assert (board.state(), board.violations()) == ("showing", [])
    assert_near(board.mirrors(), reference.decode_srgb(image))

    host.video()
    assert (board.state(), board.broken_rules()) == ("parked", {"video-size"})
    suspend()
    assert "suspend" in board.broken_rules()
