# SPDX-License-Identifier: GPL-2.0-only
"""dlpctl on the drivers, with the simulated board as the judge."""

import json
import lzma
import re
import struct
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import history
import kms as libkms
import reference as ref
from dmd import DRIVERS, ControlledDmd, Dmd, bind, unbind
from setups import HUD, PAIR, PROJECTOR, on
from test_controller import SPI

USAGE, NO_DEVICE, REFUSED, LIMIT = 2, 3, 4, 5
SAMPLE = Path(__file__).resolve().parent.parent / "host/samples/history-v1.xz"
TIMER = Path(__file__).resolve().parents[2] / "dlpctl/systemd/dlp-duty-save.timer"


def dlpctl(*arguments, status=0):
    """Gives the JSON if that is asked for, else all that was said."""
    done = subprocess.run(["dlpctl", *arguments], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout) if "--json" in arguments else done.stdout + done.stderr


@contextmanager
def showing(board, *arguments):
    with subprocess.Popen(["dlpctl", *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True) as process:
        try:
            assert process.stdout.readline().startswith("showing"), process.stderr.read()
            board.wait_state("showing")
            yield process
        finally:
            process.terminate()
        assert process.wait() == 0


def ppm(path, pixels):
    path.write_bytes(b"P6 %d %d 255\n" % pixels.shape[1::-1] + pixels.astype(np.uint8).tobytes())
    return path


def reboot(board, dmd):
    """As far as the count can tell."""
    unbind(dmd.panel)
    bind(dmd.panel, "dlp-panel")
    board.wait(lambda: tuple(dmd.bound()) == DRIVERS)


def land(name, seconds):
    dlpctl("pattern", name, f"--seconds={seconds}", "--device=dmd")


def test_status_follows_the_board(board, kms, dmd):
    got, = dlpctl("status", "--json", "--check")
    assert (got["part"], got["mode"]["on"], got["rails"]["state"]) == (HUD.dmd, False, "off")

    board.set_sensor(55000)
    kms.grey(0, (1358, 566))
    time.sleep(1)
    got, = dlpctl("status", "--json", "--check")
    assert got["mode"] == {"on": True, "width": 1358, "height": 566, "hz": 60}
    assert got["rails"] == {"state": "on", "alarms": []}
    assert got["temperature"] == {"array_c": 55.505, "array_worst_c": 55.505, "diode_c": 55,
                                  "limit_c": 105, "alarms": []}

    board.set_sensor(110000)
    board.wait_state("parked")
    text = dlpctl("status", "--check", status=LIMIT)
    assert "ALARM crit" in text and "last hot" in text and "1358x566" in text

    board.fault("sensor-open")
    kms.power(False)
    time.sleep(1)
    got, = dlpctl("status", "--json", "--check", status=LIMIT)
    assert got["temperature"]["array_c"] is None and not got["mode"]["on"]
    assert got["faults"]["counts"] == dmd.faults()
    assert "in use" in dlpctl("pattern", "white", status=1)


@pytest.mark.parametrize("setup", [HUD, pytest.param(PROJECTOR, marks=pytest.mark.slow)],
                         ids=lambda setup: setup.name)
def test_pattern_is_exact_whatever_was_left_set(setup, board, dmd):
    client = libkms.Kms(dmd.card)
    client.commit(GAMMA_LUT=bytes(256 * 8), rotation=libkms.ROTATE_180)
    client.close()
    with showing(board, "pattern", "ramp"):
        assert (board.mirrors() == (np.arange(board.columns) * 256 // board.columns)[:, None]).all()

    board.wait_state("off")
    client = libkms.Kms(dmd.card)
    assert client.get("picture_mode") == libkms.VIDEO
    client.commit(GAMMA_LUT=0, rotation=libkms.ROTATE_0)
    client.close()


@pytest.mark.slow
def test_cursor_that_was_left_is_taken_down(board, dmd):
    client = libkms.Kms(dmd.card)
    client.grey()
    cursor = client.framebuffer(ref.flat((64, 64), 255), "AR24")
    np.frombuffer(cursor.map, np.uint8)[:] = 255
    client.call("drmModeSetCursor", client.ids["crtc"], cursor.handle, 64, 64)
    time.sleep(0.1)
    assert (board.mirrors()[:100, :60] == 255).all()
    client.call("drmDropMaster")
    try:
        with showing(board, "pattern", "black"):
            assert not board.mirrors().any()
    finally:
        client.close()


def test_show(board, dmd, tmp_path):
    noise = np.random.default_rng(1).integers(0, 256, (960, 960, 3))
    with showing(board, "show", "--linear", "--device", dmd.card, "--connector=dpi-1",
                 ppm(tmp_path / "a", noise)):
        assert (board.mirrors() == noise).all()

    # A square takes half of the array's width, and sRGB 188 is half of the light.
    square = ppm(tmp_path / "a", np.full((10, 10, 3), 188))
    for options in [], ["--mode=960x960"]:
        with showing(board, "show", *options, square) as process:
            assert "fitted" in process.stderr.readline()
            mirrors = board.mirrors()
            assert mirrors[:, 241:719].mean() == pytest.approx(128.24, abs=0.1)
            assert not mirrors[:, :239].any() and not mirrors[:, 721:].any()

    assert "--mode 1220x610" in dlpctl("show", "--mode=640x480", square, status=USAGE)
    assert "--connector DPI-1" in dlpctl("show", "--connector=VGA-1", square, status=USAGE)


def period_ns(board):
    return struct.unpack_from("<I", board.frame(), 24)[0]


@pytest.mark.slow
@on(PAIR)
def test_mode_takes_a_rate(setup, board):
    for mode, hz in ("960x960@120", 120), ("960x480@59,94 Hz", 59.94), ("960x480-50", 50):
        with showing(board, "pattern", "black", "-d", "dmd", "--mode", mode):
            assert period_ns(board) == pytest.approx(1e9 / hz, abs=1)
    said = dlpctl("pattern", "black", "-d", "dmd", "--mode=960x480@30", status=USAGE)
    assert "no mode 960x480 at 30 Hz" in said and "--mode 960x480, at any rate from @47 to" in said


@pytest.mark.parametrize("setup", [HUD, pytest.param(SPI, marks=pytest.mark.slow)],
                         ids=lambda setup: setup.name)
def test_park_and_brightness_beside_a_compositor(setup, board, kms):
    def white():
        kms.show(ref.flat((960, 480), 255))

    dmd = Dmd() if setup == HUD else ControlledDmd()
    before = dmd.faults()
    white()
    level = dlpctl("brightness", "25%", "--json")
    assert level["brightness"] == round(level["max_brightness"] / 4)
    assert board.status()["light" if setup == HUD else "dimming"] == level["brightness"]
    try:
        assert "parked" in dlpctl("park")
        assert board.state() == "parked" and not board.lit()
        board.clear()
        dlpctl("brightness", "100%")
        kms.power(False)
        kms.power(True)
        kms.show(ref.flat((960, 480), (0, 255, 0)))
        time.sleep(2)
        assert not board.record("showing", "light-on", "did-display") and not board.lit()
        assert dlpctl("status", "--check", "--json")[0]["kept_parked"]
    finally:
        dlpctl("unpark")
    assert board.lit() and tuple(board.mirrors()[480, 480]) == (0, 255, 0)
    assert not dmd.faults_since(before)


@pytest.mark.slow
def test_park_says_when_the_mirrors_stay_landed(board, kms):
    kms.grey()
    board.fault("park-stuck")
    try:
        assert "NOT known" in dlpctl("park", status=1)
        assert board.state() == "showing" and not board.lit()
    finally:
        board.mend()
        dlpctl("unpark")


def test_check_fails_without_a_working_display(board, dmd):
    client = libkms.Kms(dmd.card)
    fb = client.grey()
    board.fault("dma-error")
    client.flip(client.framebuffer(ref.flat((fb.width, fb.height), 9)))
    board.wait_state("parked")
    assert "the DMD is dark" in dlpctl("status", "--check", status=LIMIT)
    board.mend()
    dlpctl("status", "--check")
    client.close()

    unbind(dmd.devices["dlp-stream"])
    try:
        assert "no DRM device" in dlpctl("status", "--check", status=LIMIT)
    finally:
        bind(dmd.devices["dlp-stream"], "dlp-stream")
    board.wait(lambda: tuple(dmd.bound()) == DRIVERS)


@pytest.mark.slow
@on(SPI)
def test_controller_has_no_sequences_and_only_its_own_rates(setup, board):
    assert "no binary mode" in dlpctl("sequence", "--set=white", status=NO_DEVICE)
    assert "--mode 960x480@60" in dlpctl("pattern", "white", "--mode=960x480@50", status=USAGE)
    with showing(board, "pattern", "white", "--mode=960x480@60"):
        assert board.status()["batch"] == 1


def unbroken(mirrors, shift_left):
    """Whether each lit mirror shares an edge with one above it and one below."""
    rows, columns = np.nonzero(mirrors)
    lit = set(zip(2 * columns + (rows % 2 != shift_left), rows))
    inner = [(x, y) for x, y in lit if 4 < y < 60 and 8 < x < 120]
    assert inner
    return all({(x - 1, y + dy), (x + 1, y + dy)} & lit for x, y in inner for dy in (-1, 1))


@pytest.mark.slow
@on(PAIR)
def test_orientation_tells_the_shift_on_either_dmd(setup, board, second_board):
    assert "--device dmd-1" in dlpctl("pattern", "white", status=USAGE)
    for judge, name, swapped in (board, "dmd", False), (second_board, "dmd-1", True):
        with showing(judge, "pattern", "orientation", "-d", name):
            assert [got["mode"]["on"] for got in dlpctl("status", "--json")] == [not swapped,
                                                                                 swapped]
            lit = judge.mirrors()[400:464, :, 0]
        left, right = lit[:, 208:272], lit[:, 688:752]
        if swapped:
            left, right = right, left
        assert unbroken(left, True) and not unbroken(right, True)
        assert unbroken(right, False) and not unbroken(left, False)


@on(PAIR)
def test_watchdog_is_fed(setup, board, dmd):
    before = dmd.faults()
    with showing(board, "pattern", "white", "-d", "dmd"):
        time.sleep(10)
        assert board.state() == "showing" and not dmd.faults_since(before)


@on(PAIR)
def test_two_dmds_keep_to_their_own(setup, board, second_board, tmp_path):
    second_board.set_sensor(60000)
    time.sleep(1)
    first, second = dlpctl("status", "--json")
    assert (first["temperature"]["ceramic_c"], second["temperature"]["diode_c"]) == (25, 60)
    assert [first["card"], second["card"]] == [str(Dmd(index).card) for index in (0, 1)]
    assert len(dlpctl("status").splitlines()) <= 24
    assert "--device dmd-1" in dlpctl("status", "-d", "dmd-2", status=NO_DEVICE)

    (tmp_path / "dmd.duty").write_bytes(bytes(Dmd().history()._replace(part="dlp4621-q1")))
    got = dlpctl("duty", "save", "--json", "--dir", tmp_path, status=REFUSED)
    assert [each["result"] for each in got] == ["refused", "saved"]
    assert history.parse((tmp_path / "dmd-1.duty").read_bytes()).id == Dmd(1).history().id


def test_history_outlives_reboots_and_counts_once(board, dmd, tmp_path):
    def duty(action, status=0):
        return dlpctl("duty", action, "--json", "--dir", file.parent, status=status)[0]["result"]

    def holds(seconds, mean):
        saved = history.parse(file.read_bytes())
        assert saved.landed_ns / 1e9 == pytest.approx(seconds, abs=0.3)
        assert saved.ppb.mean() / 1e9 == pytest.approx(mean, abs=0.01)

    file = tmp_path / "new/dmd.duty"
    reboot(board, dmd)
    assert duty("restore") == "nothing-saved"
    land("white", 10)
    assert (duty("save"), duty("restore")) == ("saved", "already-counted")
    holds(10, 1)

    reboot(board, dmd)
    land("black", 10)
    assert [duty(action) for action in ("restore", "restore", "save", "restore", "save")] == [
        "restored", "already-counted", "saved", "already-counted", "saved"]
    holds(20, 1 / 2)

    # The timer comes before the restore.
    reboot(board, dmd)
    land("black", 10)
    assert (duty("save"), duty("restore")) == ("saved", "already-counted")
    holds(30, 1 / 3)
    assert dlpctl("duty", "map", "--json")["mean_ppm"] == pytest.approx(1e6 / 3, rel=0.03)

    # Another history has been restored, so the count does not contain this one.
    reboot(board, dmd)
    (tmp_path / "v1").write_bytes(lzma.decompress(SAMPLE.read_bytes()))
    dlpctl("duty", "restore", tmp_path / "v1")
    assert duty("restore", REFUSED) == duty("save", REFUSED) == "refused"
    holds(30, 1 / 3)
    assert [dmd.duty(name) for name in ("landed_ms", "max_column", "max_row", "temp_0_ms")] == [
        1000 * 3600000, 333, 150, 2 * 3600000]
    reboot(board, dmd)


def test_damaged_history_is_restored_from_its_copy(board, dmd, tmp_path):
    file = tmp_path / "dmd.duty"
    file.write_bytes(lzma.decompress(SAMPLE.read_bytes()))
    reboot(board, dmd)
    for _ in range(2):
        land("white", 2)
        dlpctl("duty", "save", "--dir", tmp_path)
    damaged = bytearray(file.read_bytes())
    damaged[5000] ^= 1
    file.write_bytes(damaged)

    reboot(board, dmd)
    assert "checksum" in dlpctl("status", "--check", "--dir", tmp_path, status=LIMIT)
    assert "trying its copy" in dlpctl("duty", "restore", "--dir", tmp_path)
    land("black", 1)
    dlpctl("duty", "save", "--dir", tmp_path)
    dlpctl("status", "--check", "--dir", tmp_path)
    assert history.parse(file.read_bytes()).landed_ns / 1e9 == pytest.approx(3600e3 + 3, abs=0.3)
    assert (tmp_path / "dmd.duty.damaged-1").read_bytes() == damaged
    reboot(board, dmd)


@pytest.mark.slow
def test_ten_minute_trip_that_ends_in_a_power_cut(board, dmd, tmp_path):
    """Saves come as late as the timer allows. host/test_systemd.py has systemd itself run it."""
    times = {"AccuracySec": 60} | {
        name: int(number) * {"s": 1, "min": 60}[unit]
        for name, number, unit in re.findall(r"^(\w+Sec)=(\d+)(\w+)", TIMER.read_text(), re.M)}
    reboot(board, dmd)
    with showing(board, "pattern", "white"):
        start = time.monotonic()
        for due in range(times["OnActiveSec"] + times["AccuracySec"], 600,
                         times["OnUnitActiveSec"] + times["AccuracySec"]):
            time.sleep(start + due - time.monotonic())
            dlpctl("duty", "save", "--dir", tmp_path)
    reboot(board, dmd)
    dlpctl("duty", "restore", "--dir", tmp_path)
    assert dmd.duty("landed_ms") >= 9 * 60000
    reboot(board, dmd)


@pytest.mark.slow
def test_restore_waits_for_the_driver(board, dmd, tmp_path):
    dlpctl("duty", "save", tmp_path / "h")
    unbind(dmd.panel)
    try:
        dlpctl("duty", "restore", "--wait=1", tmp_path / "h", status=NO_DEVICE)
        process = subprocess.Popen(["dlpctl", "duty", "restore", "--wait=60", tmp_path / "h"])
        time.sleep(3)
    finally:
        bind(dmd.panel, "dlp-panel")
    assert process.wait() == 0
    assert dmd.history().restored_id == history.parse((tmp_path / "h").read_bytes()).id
    reboot(board, dmd)


@pytest.mark.slow
def test_full_disk_keeps_the_old_files_and_any_user_is_told(board):
    disk = Path("/run/disk")
    disk.mkdir()
    subprocess.run(["mount", "--no-mtab", "-t", "tmpfs", "-o", "size=9M,mode=700", "disk", disk],
                   check=True)
    try:
        dlpctl("duty", "save", "--dir", disk)
        old = (disk / "dmd.duty").read_bytes()
        land("white", 1)
        assert "No space" in dlpctl("duty", "save", "--dir", disk, status=1)
        assert [path.read_bytes() for path in disk.iterdir()] == [old, old]
        told = subprocess.run(["dlpctl", "status", "--check", "--dir", disk], user=65534,
                              capture_output=True, text=True)
        assert told.returncode == LIMIT and "No space" in told.stdout
    finally:
        subprocess.run(["umount", "--no-mtab", disk], check=True)
