# SPDX-License-Identifier: GPL-2.0-only
"""What a DLPC23x can be asked beyond the video: reads, other sources, and the board's opcodes."""

import errno
import json
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

import reference as ref
from board import suspend
from dmd import ControlledDmd
from setups import Setup, on, option

HALF = 960, 480
SPI = Setup("opcodes-spi", "dlp4620s-q1", option("controller-opcodes") + """
&controller { ti,bezel-offset = <(-32) 8>; };
""", ("--board=controller",))
# This one is a headlight, and its display driver has no part in suspend.
I2C = Setup("opcodes-i2c", "dlp4621-q1",
            option("controller-i2c") + option("controller-opcodes") + """
&display { ignores-suspend; };
&dmd_temperature { compatible = "ti,dlp4621-q1-temperature"; };
""", SPI.options)
both = on(SPI, I2C)


@pytest.fixture
def dmd():
    return ControlledDmd()


@pytest.fixture
def files(dmd):
    return dmd.devices["dlpc23x"]


@pytest.fixture
def raw(files):
    return Path(f"/sys/kernel/debug/dlpc23x-{files.name}")


@pytest.fixture
def lit(kms, board, dmd):
    """Shows a white picture, and gives the counts of faults so far."""
    kms.show(ref.flat(HALF, 255))
    board.wait(board.lit, 0.3)
    return dmd.faults()


def refusal(action):
    with pytest.raises(OSError) as caught:
        action()
    return caught.value.errno


def write_once(path, text):
    """A buffered file would try again as it is closed."""
    with open(path, "wb", buffering=0) as file:
        file.write(text.encode())


def report():
    controller, = json.loads(subprocess.check_output(["dlpctl", "controller", "--json"]))
    return controller


@both
def test_temperature_comes_through_the_controller(setup, kms, board, dmd):
    before = dmd.faults()
    time.sleep(1)
    assert refusal(lambda: dmd.sensor("temp3_input")) == errno.ENODATA
    kms.show(ref.flat(HALF, 255))
    board.wait(board.lit, 0.3)
    for millicelsius in (55500, -1250):
        board.set_sensor(millicelsius)
        time.sleep(0.3)
        assert dmd.sensor("temp3_input") == millicelsius

    board.set_sensor(110000)
    board.wait_state("parked", 0.3)
    board.set_sensor(25000)
    board.wait(board.lit, 1)
    suspend()
    board.wait(board.lit, 1)
    kms.power(False)
    time.sleep(1)
    assert dmd.faults_since(before) == {"hot": 1}


@on(SPI)
def test_a_dmd_that_is_too_hot_is_never_lit(setup, kms, board):
    board.set_sensor(110000)
    board.clear()
    kms.show(ref.flat(HALF, 255))
    time.sleep(2)
    assert board.record("did-fetch") and not board.record("showing", "light-on")


@both
@pytest.mark.parametrize("fault", ["crc-read", "queued", "crc-write", "crc-status"])
def test_passing_trouble_in_a_read_is_survived(setup, board, dmd, lit, fault):
    board.strike(fault, 2, at="got-fetch")
    time.sleep(1)
    assert len(board.record(f"hit-{fault}")) == 2
    assert board.lit() and not dmd.faults_since(lit) and dmd.sensor("temp3_input") == 25000


@both
@pytest.mark.parametrize("fault, kind", [("crc-read", "link"), ("silence", "link"),
                                         ("video-drop", "video")])
def test_lasting_trouble_is_one_fault_and_is_recovered(setup, board, dmd, lit, fault, kind):
    board.fault(fault)
    board.wait(lambda: not board.status()["proj-on"], 0.35)
    board.mend()
    board.wait(board.lit, 2)
    assert dmd.faults_since(lit) == {kind: 1} and board.status()["source"] == 0


@both
def test_an_error_is_logged_and_cleared(setup, board, dmd, lit, log):
    for _ in range(2):
        board.strike("stray-error")
        time.sleep(0.3)
        assert log.text().count("command error, code 0x106") == 1
        assert board.status()["errors"] == 0 and board.status()["tag"]
    assert board.lit() and not dmd.faults_since(lit)


@both
def test_the_self_test_bit_of_a_boot_without_video_is_cleared(setup, kms, board, dmd):
    before = dmd.faults()
    board.strike("video-test")
    kms.show(ref.flat(HALF, 255))
    time.sleep(0.5)
    assert board.lit() and not board.status()["errors"] and not dmd.faults_since(before)


@on(SPI)
def test_lost_video_that_counts_as_a_self_test_is_named_rightly(setup, board, dmd, lit):
    board.strike("video-test")
    board.strike("video-drop")
    board.wait(lambda: not board.status()["proj-on"], 0.35)
    board.wait(board.lit, 2)
    assert dmd.faults_since(lit) == {"video": 1}


@on(SPI)
def test_errors_that_cannot_be_cleared_are_a_fault(setup, board, dmd, lit):
    board.fault("comm-error", at="got-clear")
    board.strike("stray-frame")
    board.wait(lambda: dmd.faults_since(lit) == {"link": 1}, 0.3)


@on(SPI)
def test_dlpctl_says_that_the_history_is_full(setup, board, lit):
    board.strike("stray-error", 70)
    board.wait(lambda: len(board.record("hit-stray-error")) == 70)
    assert "later errors are not kept" in subprocess.check_output(["dlpctl", "controller"],
                                                                  text=True)


@on(I2C)
def test_a_headlight_is_dimmed_by_its_pwm(setup, board, lit):
    assert board.status()["dimming"] == 1024
    (board.backlight / "brightness").write_text("32768")
    assert board.status()["dimming"] == 512 and "dimming" not in board.commands()


@on(SPI)
def test_bezel_offset(setup, kms, board, files):
    image = ref.flat(HALF, 0)
    image[200:210, 400:410] = 255
    first = (files / "bezel_offset").read_text()
    assert first == "-32 8\n"

    def centre():
        board.wait(board.lit, 0.3)
        rows, columns = np.nonzero(board.mirrors()[..., 0] == 255)
        return columns.mean(), rows.mean()

    board.clear()
    kms.show(image)
    x, y = map(int, first.split())
    assert centre() == pytest.approx((404.5 + x, 409.5 + 2 * y), abs=0.6)
    subprocess.run(["dlpctl", "controller", "--bezel", "64,-100"], check=True)
    kms.power(False)
    kms.power(True)
    assert centre() == pytest.approx((468.5, 209.5), abs=0.6)

    for text in ("128 0", "2 0", "0 2", "0 244", "0", "0 0 0", "a b", "4294967296 0"):
        assert refusal(lambda: (files / "bezel_offset").write_text(text)) in (errno.ERANGE,
                                                                              errno.EINVAL)
    assert (files / "bezel_offset").read_text() == "64 -100\n"
    (files / "bezel_offset").write_text(first)
    assert (board.status()["bezel_x"], board.status()["bezel_y"]) == (x, y)


@on(SPI)
def test_the_controllers_own_sources(setup, kms, board, dmd, files, lit):
    time.sleep(0.5)
    unread_ms = dmd.duty("unread_ms")
    for number, name in ((1, "pattern"), (2, "splash")):
        subprocess.run(["dlpctl", "controller", "--source", name], check=True)
        time.sleep(1)
        assert board.lit() and board.status()["source"] == number
        assert report()["current_source"]["type"] == name
    assert dmd.duty("unread_ms") - unread_ms == pytest.approx(2000, abs=200)

    # A splash image needs no good video, and gives way to heat as the video does.
    board.fault("video-drop")
    kms.power(False)
    kms.power(True)
    board.wait(board.lit, 0.3)
    board.mend()
    board.set_sensor(110000)
    board.wait_state("parked", 0.3)
    (files / "source").write_text("video\n")
    assert board.state() == "parked"
    board.set_sensor(25000)
    board.wait(board.lit, 1)
    assert (board.mirrors()[100:-100, 100:-100] == 255).all()
    assert dmd.faults_since(lit) == {"hot": 1}
    assert refusal(lambda: (files / "source").write_text("none")) == errno.EINVAL


@both
def test_raw_commands_keep_in_step(setup, kms, board, dmd, raw, lit):
    assert [(raw / name).stat().st_mode & 0o077 for name in ("read", "write")] == [0, 0]
    for request, answer in (("04", "01\n"), ("0xE0 0\r\n", "00 19 00\n")):
        (raw / "read").write_text(request)
        assert (raw / "read").read_text() == answer
    (raw / "write").write_text("18 02")
    time.sleep(0.3)
    (raw / "read").write_text("19")
    assert (raw / "read").read_text() == "02\n"

    board.clear()
    for text in ("", " ", "zz", "100", "18,02", "c0", "01 04", "02", "18 " * 66, " " * 2000):
        for name in ("read", "write"):
            assert refusal(lambda: (raw / name).write_text(text or "\n")) in (errno.EINVAL,
                                                                              errno.EMSGSIZE)
    assert refusal((raw / "read").read_text) == errno.ENODATA and not board.record("got-fetch")
    for opcode in range(0xa0, 0xa5):
        assert refusal(lambda: write_once(raw / "write", f"{opcode:x}")) == errno.EPERM

    board.strike("command-error", at="got-orientation")
    assert refusal(lambda: write_once(raw / "write", "18 00")) == errno.EREMOTEIO
    board.strike("crc-write", at="got-orientation")
    assert refusal(lambda: write_once(raw / "write", "18 00")) == errno.EIO
    time.sleep(0.5)
    assert len(board.record("got-orientation")) == 2
    assert board.lit() and not dmd.faults_since(lit)

    kms.power(False)
    assert refusal(lambda: write_once(raw / "write", "18 00")) == errno.ENETDOWN


@both
def test_dlpctl_decodes_status_source_and_history(setup, kms, board, dmd, lit):
    board.strike("stray-error")
    time.sleep(0.3)
    now = report()
    assert (now["dmd"], now["state"], now["source"]) == ("dmd", "display", "video")
    assert (now["status"]["mode"], now["status"]["errors"]) == ("display", [])
    assert now["current_source"] == {
        "type": "video", "hz": 60, "port": "parallel", "polarities": 0b1011, "clock_mhz": 36,
        "total_width": 1200, "total_height": 500, "width": 960, "height": 480}
    assert [(error["errors"], error["code"]) for error in now["error_history"]] == [
        (["command"], 0x106)]

    assert ("vsync-active 1, hsync-active 1, pclk-sample 0, data-enable-active 1"
            in subprocess.check_output(["dlpctl", "controller"], text=True))

    board.strike("emergency")
    board.wait_state("off")
    now = report()
    assert (now["state"], now["status"], now["error_history"]) == ("off", None, None)
    fault = now["last_fault"]
    assert fault["status"]["emergency"] and fault["status"]["errors"] == ["operational"]
    assert [error["code"] for error in fault["error_history"]] == [0x106, 0x103]
    words = subprocess.check_output(["dlpctl", "controller"], text=True)
    assert "emergency shutdown" in words and "operational error, code 0x103" in words


@on(SPI)
def test_the_history_of_a_failed_self_test_is_kept(setup, kms, board):
    board.fault("self-test")
    kms.show(ref.flat(HALF, 255))
    board.wait_state("off", 1)
    error, = report()["last_fault"]["error_history"]
    assert (error["errors"], error["code"]) == (["self-test"], 0x105)
