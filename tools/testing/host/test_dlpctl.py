# SPDX-License-Identifier: GPL-2.0-only
"""dlpctl without a DMD. guest/test_dlpctl.py has the rest, and test_preview.py the images."""

import json
import lzma
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import sysfs_copy
from programs import RUN_VM, TOP, cached, output
from setups import PARTS
from sysfs_copy import HOUR_NS, flat_history

HERE = Path(__file__).resolve().parent
USAGE, NO_DEVICE, REFUSED, LIMIT = 2, 3, 4, 5
HUD = "--dmd dlp4620s-q1 --on-array 90 --electrical 0.4"
HEADLIGHT = "--dmd dlp4621-q1 --on-array 90 --electrical 0.4"
SPECTRUM = "--overfill 16.3 --uv 0.00017 --visible 0.99977 --ir 0.00006"
BLUE = "--blue 0.281 --deep-blue 0.032"


@pytest.fixture(scope="module")
def program():
    return str(cached("dlpctl", "uml"))


@pytest.fixture(autouse=True)
def in_own_directory(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DLPCTL_SYSFS", str(tmp_path / "sys [copy]"))
    monkeypatch.setenv("DLPCTL_RUN", str(tmp_path_factory.mktemp("run")))


@pytest.fixture
def dmd():
    return sysfs_copy.make(Path(os.environ["DLPCTL_SYSFS"])) / sysfs_copy.DMD


@pytest.fixture
def dlpctl(program):
    def run(words, *more, status=0):
        """Gives the JSON if that is asked for, else all that was said."""
        done = subprocess.run([program, *words.split(), *more], capture_output=True)
        assert done.returncode == status, done.stderr
        if "--json" in words:
            return json.loads(done.stdout.decode())
        return (done.stdout + done.stderr).decode()

    return run


@pytest.mark.parametrize("inputs, sheet, unrounded", [
    (f"{HUD} --watts 10 --diode 55", 55.5, 55.505),
    (f"{HUD} --watts 10 --ceramic 50", 56.5, 56.559),
    (f"{HEADLIGHT} --watts 10 --diode 54", 56.5, 56.523),
    (f"{HEADLIGHT} --watts 10 --ceramic 50", 57.5, 57.568),
    ("--dmd DLP5530S-Q1 --lumens 50 --electrical 0.4 --ceramic 55", 55.6, 55.601),
    ("--dmd dlp470ne --watts 31 --electrical 0.9 --ceramic 55", 67.2, 67.249)])
def test_data_sheets_array_temperatures(dlpctl, inputs, sheet, unrounded):
    array = dlpctl(f"thermal array --json {inputs}")["array_c"]
    assert array == pytest.approx(unrounded, abs=0.0011) and abs(array - sheet) < 0.1
    assert f"array {array:.3f} C" in dlpctl(f"thermal array {inputs}")


@pytest.mark.parametrize("part", PARTS)
def test_thermal_help_says_what_each_part_needs(dlpctl, part):
    needs = re.search(rf"^  {part} +(.*)", dlpctl("thermal array --help"), re.M)[1].split()
    command = f"thermal array --dmd {part} --ceramic 25 --electrical 0"
    assert "dlpctl:" not in dlpctl(command, *(f"{option}=1" for option in needs))
    for missing in needs:
        assert missing in dlpctl(command, *(f"{option}=1" for option in needs if option != missing),
                                 status=USAGE)


def test_mirrors_on_and_a_boards_own_figures(dlpctl):
    on = dlpctl(f"thermal array --json {HUD} --watts 10 --ceramic 50")["array_mirrors_on_c"]
    assert on == pytest.approx(50 + 1.3 * (0.4 + 10 * (0.895 - 0.007208 * 90)), abs=0.001)
    assert dlpctl("thermal array --json --dmd dlp4621-q1 --watts 10 --diode -20 --electrical 1 "
                  "--resistance 2 --absorption 0.5")["array_c"] == -8


@pytest.mark.parametrize("ceramic, verdict, status", [
    (-0.1, "too cold", LIMIT), (0, "short term only", 0), (40, "within limits", 0),
    (69.9, "depends on landed duty", 0), (70, "too hot", LIMIT)])
def test_dlp470ne_verdicts(dlpctl, ceramic, verdict, status):
    assert dlpctl(f"thermal array --json --dmd dlp470ne --watts 0 --electrical 0 --ceramic "
                  f"{ceramic}", status=status)["verdict"] == verdict


@pytest.mark.parametrize("inputs, key, light", [
    (f"{HUD} --ceramic 85", "light", (20 / 1.3 - 0.4) / (0.895 - 0.004783 * 90)),
    (f"{HUD} --ceramic 85 --limit 95", "light", (10 / 1.3 - 0.4) / (0.895 - 0.004783 * 90)),
    ("--dmd dlp5530s-q1 --electrical 0.4 --ceramic 100", "light", (5 / 1.1 - 0.4) / 0.00293),
    ("--dmd dlp470ne --electrical 0.9 --ceramic 60", "light", (10 / 0.9 - 0.9) / 0.41),
    ("--dmd dlp470ne --electrical 0.9 --ceramic 30", "light_at_any_duty", (10 / 0.9 - 0.9) / 0.41)])
def test_most_light_errs_low(dlpctl, inputs, key, light):
    assert 0.9997 * light < dlpctl(f"thermal light --json {inputs}")[key] < light


PROJECTOR = "--dmd dlp470ne --electrical 0.9 --ceramic 30"
# The sizes of the arrays in the data sheets, in cm2.
PROJECTOR_CM2, HUD_CM2, WIDE_HUD_CM2 = 1.0368 * 0.5832, 1.0373 * 0.5189, 1.2447 * 0.6226


@pytest.mark.parametrize("inputs, name, light", [
    (PROJECTOR, "visible", 44.9 * 0.7224),
    (f"{PROJECTOR} {SPECTRUM} {BLUE}", "visible", 31 * 44.9 / 42.90),
    (f"{PROJECTOR} --overfill 0", "visible", 44.9 * PROJECTOR_CM2),
    (f"{PROJECTOR} --lamp", "visible", 36.8 * 0.7224),
    (f"{PROJECTOR} --lamp {SPECTRUM}", "uv", 31 * 2 / 7.295),
    (f"{PROJECTOR} --ir 0.001", "ir", 0.010 * 0.7224 / 0.001),
    (f"{PROJECTOR} --blue 1 --uv 0", "blue", 14.3 * 0.7224),
    (f"{PROJECTOR} --deep-blue 0.5", "deep-blue", 2.3 * 0.7224 / 0.5),
    (f"{PROJECTOR} --window 44 --dew-point 28", "visible", 44.9 * 0.7224),
    (f"{PROJECTOR} --window 44.1", "window-delta", None),
    (f"{PROJECTOR} --window 15.9", "window-delta", None),
    (f"{PROJECTOR} --window 85.1", "window", None),
    (f"{PROJECTOR} --dew-point 30", "dew-point", None),
    (f"{PROJECTOR} --ceramic 50 --dew-point 36", "visible", 44.9 * 0.7224),
    (f"{PROJECTOR} --ceramic 50 --dew-point 36.1", "dew-point", None),
    (f"{HUD} --diode 55 --uv 0.0001", "uv", 0.002 * HUD_CM2 / 0.9 / 0.0001),
    (f"{HEADLIGHT} --diode 55 --aperture-area 6", "overfill", 0.090 * 6 / 0.1),
    ("--dmd dlp5530s-q1 --electrical 0.4 --ceramic 55 --lumens-per-watt 150 --uv 0.001", "uv",
     150 * 0.002 * WIDE_HUD_CM2 / 0.837 / 0.001),
    ("--dmd dlp5530s-q1 --electrical 0.4 --ceramic 55 --lumens-per-watt 150 --aperture-area 7 "
     "--overfill 5", "overfill", 150 * 0.028 * 7 / 0.05)])
def test_most_light_is_the_lowest_of_all_limits(dlpctl, inputs, name, light):
    got = dlpctl(f"thermal light --json {inputs}", status=0 if light else LIMIT)
    assert got["limited_by"] == name
    assert got["light"] == (pytest.approx(light, rel=0.0003) if light else None)
    assert (got["light_at_any_duty"] or 0) <= (got["light"] or 0)


def test_limits_that_cannot_be_judged_are_listed(dlpctl):
    text = dlpctl(f"thermal light {PROJECTOR} --blue 0.2 --window 35")
    assert "32.436 W incident: the lowest limit is the one on visible light" in text
    assert re.findall(r"not judged .*give (\S+)", text) == ["--uv", "--ir", "--deep-blue",
                                                            "--dew-point"]
    limits = dlpctl("thermal light --json --dmd dlp5530s-q1 --electrical 0 --ceramic 55 --uv 0.1")
    assert {key: limit["needs"] for key, limit in limits["limits"].items()} == {
        "array": None, "uv": "lumens-per-watt", "overfill": "aperture-area"}


def test_a_cool_array_does_not_excuse_too_much_light(dlpctl):
    assert dlpctl(f"thermal array --json {PROJECTOR} --watts 32")["exceeded"] is None
    assert "visible light is exceeded" in dlpctl(f"thermal array {PROJECTOR} --watts 33",
                                                 status=LIMIT)


def test_density_on_an_automotive_part(dlpctl):
    got = dlpctl("thermal density --json --dmd dlp4620s-q1 --watts 10 --overfill 10 --uv 0.0001 "
                 "--aperture-area 10", status=LIMIT)
    assert got["uv"] == {"w_per_cm2": pytest.approx(0.001 * 0.9 / HUD_CM2),
                         "limit_w_per_cm2": 0.002, "within_limit": True}
    assert got["overfill"] == {"w_per_cm2": 10, "limit_w_per_cm2": 9, "within_limit": False}


def test_too_hot_for_any_light(dlpctl):
    assert dlpctl(f"thermal light --json {HUD} --ceramic 104.6", status=LIMIT)["light"] is None


def test_data_sheets_light_density(dlpctl):
    got = dlpctl(f"thermal density --json --watts 31 {SPECTRUM} {BLUE}")
    for band, density, limit in (("uv", 0.007295, 0.01), ("visible", 42.90, 44.9),
                                 ("ir", 0.002575, 0.01), ("blue", 12.06, 14.3),
                                 ("deep-blue", 1.37, 2.3)):
        assert got[band] == {"w_per_cm2": pytest.approx(density, rel=0.003),
                             "limit_w_per_cm2": limit, "within_limit": True}
    for inputs, over in ((f"--watts 33 {BLUE}", ["visible"]),
                         ("--watts 31 --lamp", ["uv", "visible"])):
        text = dlpctl(f"thermal density {SPECTRUM} {inputs}", status=LIMIT)
        assert re.findall(r"(\S+) .* TOO MUCH", text) == over


@pytest.mark.parametrize("visible", ["0.99", "1"])
def test_rounded_ratios_may_be_a_hundredth_out(dlpctl, visible):
    ir = 0.01 * (visible == "1")
    assert "visible" in dlpctl(f"thermal density --watts 0.1 --overfill 0 --lamp --uv 0 "
                               f"--visible {visible} --ir {ir}")


@pytest.mark.parametrize("words, reason", [
    (f"thermal array {HUD} --diode 55", "--watts"), (f"thermal array {HUD} --watts 1", "--diode"),
    (f"thermal array {HUD} --diode 55 --lumens 5", "--watts"),
    (f"thermal array {HUD} --diode 55 --watts 1,500", "comma"),
    (f"thermal array {HUD} --diode nan --watts 1", "a number"),
    (f"thermal array {HUD} --diode 55 --watts 500mA", "unit W, mW"),
    (f"thermal array {HUD} --diode 55 --watts -1", "0 to 1000"),
    (f"thermal light {HUD} --diode 55 --limit 106", "105 C"),
    ("thermal light --dmd dlp4621-q1 --diode 55 --electrical 0", "--on-array"),
    (f"thermal density --watts 31 {SPECTRUM}", "--blue"),
    (f"thermal density --watts 31 {SPECTRUM} {BLUE} --visible 0.5", "add up"),
    ("thermal density --dmd dlp4621-q1 --watts 1 --overfill 10 --uv 0", "--aperture-area"),
    ("pattern plaid", "checkerboard"), ("pattern white -o a.png", "--dmd"),
    ("pattern white -o a.png --dmd dlp470ne --mode 960x480", "1920x1080"),
    ("duty", "restore"), ("duty save a --dir b", "one FILE"), ("status dmd", "unexpected")])
def test_bad_command_is_explained(dlpctl, words, reason):
    assert reason in dlpctl(words, status=USAGE)


@pytest.mark.parametrize("words", ["status --check", "pattern white", "duty map", "park",
                                   "duty save --dir d", "brightness 1",
                                   "sequence --set gray-x -o d"])
def test_no_dmd(dlpctl, words):
    assert "no DMD" in dlpctl(words, status=NO_DEVICE)
    assert not os.listdir()


def pattern(dlpctl, name):
    dlpctl("pattern --dmd dlp4621-q1 --mode 960X480 -o p.png", name)
    return np.asarray(Image.open("p.png"))


@pytest.mark.parametrize("name, levels", [("blue60", (0, 0, 60)), ("Gray 10", (10, 10, 10)),
                                          ("grey-5", (5, 5, 5)), ("white", (255, 255, 255))])
def test_inspection_screens(dlpctl, name, levels):
    assert (pattern(dlpctl, name) == levels).all()


def test_ramps_and_checkerboard(dlpctl):
    across, down = pattern(dlpctl, "ramp"), pattern(dlpctl, "ramp-down")
    for line in across[0, :, 0], down[:, 0, 0]:
        assert (line[0], line[-1], set(np.diff(line))) == (0, 255, {0, 1})
    assert (across == across[:1, :, :1]).all() and (down == down[:, :1, :1]).all()
    assert (pattern(dlpctl, "color-ramps")[::120] == across[:4] * [[[1, 0, 0]], [[0, 1, 0]],
                                                                   [[0, 0, 1]], [[1, 1, 1]]]).all()
    fields = np.kron([[255, 0] * 2, [0, 255] * 2] * 2, np.ones((120, 240)))
    assert (pattern(dlpctl, "checkerboard") == fields[..., None]).all()


def test_history_of_version_1_opens(dlpctl):
    """The sample stands for the files that users have. It must never be made anew."""
    Path("h").write_bytes(lzma.decompress((HERE / "samples/history-v1.xz").read_bytes()))
    assert dlpctl("duty map --json --worst 1 h") == {
        "part": "dlp4620s-q1", "landed_ms": 1000 * 3600 * 1000, "estimate": True,
        "mean_ppm": round(250000 + (500000 * 100 * 100 + 240000 - 230000) / 960**2),
        "most_on": [{"column": 333, "row": 150, "ppm": 990000}],
        "least_on": [{"column": 11, "row": 700, "ppm": 20000}]}


def test_heat_map_agrees_with_its_scale_and_marks_the_worst(dlpctl):
    ppb = np.repeat([10**8, 5 * 10**8, 8 * 10**8], 320)[None].repeat(960, 0)
    ppb[200, 700], ppb[201, 700], ppb[600, 800], ppb[400, 100] = 10**9, 10**9 - 1, 9 * 10**8, 0
    Path("h").write_bytes(bytes(flat_history(ppb=ppb)))
    got = dlpctl("duty map --json --worst 2 -o m.png h")
    assert [(m["column"], m["row"]) for m in got["most_on"]] == [(700, 200), (800, 600)]

    picture = np.asarray(Image.open("m.png")).astype(int)[64:, 64:-64]
    array, scale = picture[:960, ::2], picture[1008]
    for column, duty in (160, 0.1), (480, 0.5), (900, 0.8):
        nearest = abs(scale - array[900, column]).sum(1).argmin()
        assert nearest / len(scale) == pytest.approx(duty, abs=0.01)
    for row, column, marked in (200, 700, True), (400, 100, True), (800, 480, False):
        assert (array[row - 12:row + 12, column] == 0).all(1).any() == marked


def test_status_of_a_controller_board(dlpctl, dmd):
    got, = dlpctl("status --json --check")
    assert (got["card"], got["rails"], got["temperature"]) == ("/dev/dri/card98", None, None)
    assert got["light"] == {"brightness": 7, "max_brightness": 9}
    assert got["faults"] == {"last": "novel", "counts": {"novel": 2}}
    assert got["duty"]["estimate"] and got["duty"]["landed_ms"] == 946080000123
    assert all(words in dlpctl("status") for words in ("2 x novel", "262800:00:00", "estimate"))

    shutil.rmtree(dmd / "landed_duty")
    assert "NO DRIVER" in dlpctl("status --check", status=LIMIT)
    assert "no driver" in dlpctl("duty save h", status=NO_DEVICE)


@pytest.mark.parametrize("state, park, status", [("showing", 0, 0), ("off", 0, 0), ("parked", 1, 0),
                                                 pytest.param("parked", 0, LIMIT,
                                                              marks=pytest.mark.slow)])
def test_check_without_access_to_the_card(dlpctl, dmd, state, park, status):
    (dmd / "state").write_text(f"{state}\n")
    (dmd / "park").write_text(f"{park}\n")
    got, = dlpctl("status --json --check", status=status)
    assert (got["state"], got["kept_parked"], bool(got["problem"])) == (state, park, bool(status))


def test_check_fails_without_a_card(dlpctl, dmd):
    shutil.rmtree(dmd.parents[3] / "class/drm/card98")
    assert "NOT WORKING: no DRM device" in dlpctl("status --check", status=LIMIT)
    assert "NOT WORKING" in dlpctl("status")


@pytest.mark.parametrize("typed, level", [("3", 3), ("0", 0), ("50%", 5), ("33,3 %", 3), ("1%", 1),
                                          ("0%", 0), ("--level=100%", 9), ("", 7)])
def test_brightness(dlpctl, dmd, typed, level):
    assert dlpctl(f"brightness --json {typed}")["brightness"] == level
    assert int((dmd.parents[3] / "class/backlight/spi0.0/brightness").read_text()) == level


@pytest.mark.parametrize("typed, reason", [("10", "0 to 9"), ("101%", "0 to 100"), ("0.5", "whole"),
                                           ("dim", "a number"), ("1 2", "unexpected")])
def test_bad_brightness_changes_nothing(dlpctl, dmd, typed, reason):
    assert reason in dlpctl(f"brightness {typed}", status=USAGE)
    assert dlpctl("brightness") == "dmd: brightness 7 of 9 (77.8 %)\n"


def test_version_is_that_of_the_packages(dlpctl):
    assert dlpctl("--version") == f"dlpctl {(TOP / 'tools/packaging/version').read_text()}"


def test_json_escapes_any_name(dlpctl, dmd):
    name = 'a"b\\c\n\té€😀'
    got, = dlpctl("duty save --json", name.encode() + b"\xff\xed\xa0\x80\xe2\x82")
    assert got["file"] == name + 6 * "\ufffd" and got["result"] == "saved"


GOOD = bytes(flat_history(landed_ns=1))
BAD = {
    "cut short, at 0": lambda: b"",
    "cut short, at 3686659": lambda: GOOD[:-1],
    "longer": lambda: GOOD + b"\0",
    "checksum": lambda: GOOD[:999] + b"?" + GOOD[1000:],
    "not a duty history": lambda: bytes(len(GOOD)),
    "version 2": lambda: flat_history(version=2),
    "another part, a dlp4621-q1": lambda: flat_history(part="dlp4621-q1"),
    "unknown part": lambda: flat_history(part="dlp9999"),
    "impossible": lambda: flat_history(unread_ns=HOUR_NS + 1),
}


@pytest.mark.parametrize("reason", BAD)
def test_bad_history_is_refused_and_kept(dlpctl, dmd, reason):
    data = bytes(BAD[reason]())
    Path("dmd.duty").write_bytes(data)
    for action in "restore", "save":
        assert reason in dlpctl(f"duty {action} dmd.duty", status=REFUSED)
        assert Path("dmd.duty").read_bytes() == data
        assert not (dmd / "landed_duty/restore").read_bytes()
    assert "AT RISK: ./dmd.duty" in dlpctl("status --check --dir .", status=LIMIT)


def stored():
    """The files of the directory d, by what follows the DMD's name."""
    return {path.name.removeprefix("dmd.duty"): path.read_bytes() for path in Path("d").iterdir()}


def count(dmd, hours):
    data = bytes(flat_history(landed_ns=hours * HOUR_NS))
    (dmd / "landed_duty/map").write_bytes(data)
    return data


def flipped(data, offset):
    return data[:offset] + bytes([data[offset] ^ 4]) + data[offset:][1:]


def test_the_save_before_is_kept_and_nothing_is_written_twice(dlpctl, dmd):
    def inodes():
        return [Path("d", name).stat().st_ino for name in ("dmd.duty", "dmd.duty.copy")]

    first = count(dmd, 1)
    dlpctl("duty save --dir d")
    before = inodes()
    assert stored() == {"": first, ".copy": first} and before[0] != before[1]
    assert "already" in dlpctl("duty save --dir d") and inodes() == before

    second = count(dmd, 2)
    dlpctl("duty save --dir d")
    assert stored() == {"": second, ".copy": first} and inodes()[1] == before[0]


@pytest.mark.parametrize("suffix", ["", ".copy"])
@pytest.mark.parametrize("offset", [0, 8, 12, 16, 23, 32, 40, 56, 999, -1])
def test_one_damaged_byte_is_kept_aside_and_saving_goes_on(dlpctl, dmd, suffix, offset):
    """The offsets are those of the header's fields, a mirror and the checksum."""
    dlpctl("duty save --dir d")
    bad = flipped(stored()[suffix], offset)
    Path(f"d/dmd.duty{suffix}").write_bytes(bad)
    assert dlpctl("status --check --json --dir d", status=LIMIT)[0]["history_problem"]

    new = count(dmd, 2)
    dlpctl("duty save --dir d")
    files = stored()
    assert (files.pop(""), files.pop(".damaged-1")) == (new, bad) and list(files) == [".copy"]
    dlpctl("status --check --dir d")


@pytest.mark.parametrize("failure", ["read:error=EIO", "read:error=EUCLEAN",
                                     "openat:error=EBADMSG"])
def test_file_that_the_disk_cannot_read_is_damaged(program, dlpctl, dmd, failure):
    old = count(dmd, 1)
    dlpctl("duty save --dir d")
    new = count(dmd, 2)
    output("strace", "-o", os.devnull, "-P", Path("d/dmd.duty").resolve(),
           f"--inject={failure}", program, "duty", "save", "--dir", Path("d").resolve())
    assert stored() == {"": new, ".copy": new, ".damaged-1": old}


def test_lost_history_is_kept_aside_and_fails_the_check_until_it_is_moved(dlpctl, dmd):
    """A directory as the first release left it has no copy."""
    Path("d").mkdir()
    Path("d/dmd.duty").write_bytes(b"years")
    dlpctl("duty restore --dir d", status=REFUSED)
    new = count(dmd, 1)
    dlpctl("duty save --dir d")
    for suffix in "", ".copy":
        Path(f"d/dmd.duty{suffix}").write_text(f"more{suffix}")
    dlpctl("duty save --dir d")
    assert stored() == {"": new, ".copy": new, ".unrestored-1": b"years", ".unrestored-2": b"more",
                        ".unrestored-3": b"more.copy"}

    assert "may lack the time in" in dlpctl("status --check --dir d", status=LIMIT)
    for path in list(Path("d").glob("*unrestored*")):
        path.rename(path.name)
    dlpctl("status --check --dir d")


def test_copy_stands_in_for_a_file_that_is_gone(dlpctl, dmd):
    count(dmd, 5)
    dlpctl("duty save --dir d")
    Path("d/dmd.duty").unlink()
    assert "dmd.duty.copy is already counted" in dlpctl("duty restore --dir d")
    new = count(dmd, 6)
    dlpctl("duty save --dir d")
    assert stored() == {"": new, ".copy": new}


def test_trouble_with_the_copy_does_not_keep_the_file_behind(dlpctl, dmd):
    dlpctl("duty save --dir d")
    Path("d/dmd.duty.copy").unlink()
    Path("d/dmd.duty.copy").symlink_to("nowhere")
    new = count(dmd, 2)
    dlpctl("duty save --dir d", status=1)
    assert Path("d/dmd.duty").read_bytes() == new


@pytest.mark.parametrize("fields", [{"version": 2}, {"part": "dlp4621-q1"}, {"part": "dlp9999"}])
def test_sound_history_of_another_kind_is_not_taken_for_damaged(dlpctl, dmd, fields):
    Path("d").mkdir()
    Path("d/dmd.duty").write_bytes(data := bytes(flat_history(**fields)))
    dlpctl("duty save --dir d", status=REFUSED)
    assert stored() == {"": data}
    assert "the last save failed" in dlpctl("status --check --dir d", status=LIMIT)


def test_disk_without_links_gets_its_copy_too(program, dlpctl, dmd):
    def save():
        output("strace", "-o", os.devnull, "--inject=/^link:error=EPERM", program, "duty", "save",
               "--dir", "d")

    save()
    new = count(dmd, 2)
    save()
    assert stored() == {"": new, ".copy": new}
    Path("d/dmd.duty").write_bytes(b"bad")
    save()
    assert stored() == {"": new, ".copy": new, ".damaged-1": b"bad"}


@pytest.mark.parametrize("outcome", ["signal=KILL", "error=ENOSPC"])
@pytest.mark.parametrize("call, nth", [("fsync", 1), ("/renameat", 1), ("fsync", 2),
                                       ("/renameat", 2)])
def test_failed_save_leaves_two_copies_and_fails_the_check(program, dlpctl, dmd, call, nth,
                                                           outcome):
    old = count(dmd, 1)
    dlpctl("duty save --dir d")
    new = count(dmd, 2)
    assert subprocess.run(["strace", "-o", os.devnull, f"--inject={call}:{outcome}:when={nth}",
                           program, "duty", "save", "--dir", "d"], capture_output=True).returncode
    assert stored()[""] in (old, new) and stored()[".copy"] == old
    assert not Path("d/dmd.duty").samefile("d/dmd.duty.copy")

    # A backup elsewhere says nothing of this directory, under whichever name.
    dlpctl("duty save --dir backup")
    said = dlpctl("status --check --dir", f"{Path.cwd()}/d/", status=LIMIT)
    assert ("its end" if "KILL" in outcome else "No space") in said
    newer = count(dmd, 3)
    dlpctl("duty save --dir d")
    dlpctl("status --check --dir d")
    assert sorted(stored()) == ["", ".copy"] and stored()[""] == newer


def test_directory_that_cannot_be_made_fails_the_check(dlpctl, dmd):
    dlpctl("status --check --dir no/d")
    dlpctl("duty save --dir no/d", status=1)
    assert "No such file" in dlpctl("status --check --dir no/d", status=LIMIT)


@pytest.mark.parametrize("more_ns, result", [(HOUR_NS, "refused"), (1000, "saved")])
def test_older_copy_does_not_replace_a_later_one(dlpctl, dmd, more_ns, result):
    """Saves of one boot share an id. The driver drops less than a tick of what it restores."""
    (dmd / "landed_duty/map").write_bytes(bytes(flat_history(id=9, restored_id=7)))
    later = bytes(flat_history(id=7, landed_ns=HOUR_NS + more_ns))
    Path("h").write_bytes(later)
    status = REFUSED if result == "refused" else 0
    dlpctl("duty restore h", status=status)
    assert dlpctl("duty save --json h", status=status)[0]["result"] == result
    assert (Path("h").read_bytes() == later) == (result == "refused")


def test_history_through_pipes(program, dlpctl, dmd):
    saved = subprocess.run([program, "duty", "save", "-"], capture_output=True, check=True)
    assert saved.stdout == bytes(flat_history()) and not Path("-").exists()
    drawn = subprocess.run([program, "duty", "map", "--json", "-o", "-", "-"], input=saved.stdout,
                           capture_output=True, check=True)
    assert drawn.stdout.startswith(b"\x89PNG") and drawn.stdout.endswith(b"IEND\xaeB`\x82")
    assert json.loads(drawn.stderr)["part"] == "dlp4620s-q1"


def test_heat_map_does_not_replace_its_history(dlpctl):
    Path("h").write_bytes(GOOD)
    assert "same file as the input" in dlpctl("duty map -o ./h h", status=USAGE)
    assert Path("h").read_bytes() == GOOD


def test_save_follows_a_link_but_not_to_nowhere(dlpctl, dmd):
    Path("h").symlink_to("data/h")
    dlpctl("duty save h", status=1)
    Path("data").mkdir()
    Path("data/h").write_bytes(GOOD)
    dlpctl("duty save h")
    assert Path("h").is_symlink() and Path("data/h").read_bytes() == bytes(flat_history())
    assert Path("data/h").stat().st_mode & 0o777 == 0o600
    assert "not a regular file" in dlpctl("duty save data", status=REFUSED)


@pytest.mark.parametrize("outcome", ["signal=KILL", "error=EIO"])
@pytest.mark.parametrize("call, nth, replaced", [("write", 1, False), ("fsync", 1, False),
                                                 ("/renameat", 1, False), ("fsync", 2, True)])
def test_save_that_is_killed_or_fails(program, dlpctl, dmd, call, nth, replaced, outcome):
    Path("d").mkdir()
    Path("d/h").write_bytes(GOOD)
    done = subprocess.run(["strace", "-o", os.devnull, f"--inject={call}:{outcome}:when={nth}",
                           program, "duty", "save", "d/h"], capture_output=True)
    assert done.returncode == (-9 if "KILL" in outcome else 1), done.stderr
    assert Path("d/h").read_bytes() == (bytes(flat_history()) if replaced else GOOD)
    dlpctl("duty save d/h")
    assert os.listdir("d") == ["h"]


@pytest.mark.slow
def test_power_cut_during_a_save(tmp_path):
    kernel = cached("debian-kernel", "arm64")
    Path("loop.ko").write_bytes(lzma.decompress(next(kernel.rglob("loop.ko.xz")).read_bytes()))
    output("/usr/sbin/mke2fs", "-q", "-t", "ext4", "-b", "4096", "disk", "24M")
    sysfs_copy.make(Path("sys"))
    for n in range(3):
        Path(f"map{n}").write_bytes(bytes(flat_history(ppb=np.full((960, 960), n + 1),
                                                       landed_ns=(n + 1) * HOUR_NS)))
    shutil.copy(HERE / "lib/power_cut.py", ".")
    saves = json.loads(output(RUN_VM, "--timeout=600", f"--share={tmp_path}",
                              "--no-drivers", "--", "python3", "power_cut.py"))
    assert len(saves) == 3
    for found in saves:
        assert re.fullmatch("(old ){4,}(new )+", " ".join(found) + " ")


def commands(dlpctl, words=""):
    """Each command that does something, with its help."""
    text = dlpctl(f"{words} --help")
    if "Commands:" not in text:
        return {words.strip(): text}
    return {name: page for word in re.findall(r"^  (\w+)", text, re.M)
            for name, page in commands(dlpctl, f"{words} {word}").items()}


@pytest.fixture(scope="module")
def installed(program, tmp_path_factory):
    root = tmp_path_factory.mktemp("a root")
    output("make", "-C", TOP / "tools/dlpctl", f"O={tmp_path_factory.mktemp('build')}",
           "CFLAGS=-O2 -Werror", "install", f"DESTDIR={root}", "PREFIX=/opt/dlp")
    return root / "opt/dlp"


def test_man_page_has_every_command_and_option(dlpctl, installed):
    page = output("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=999n",
                  installed / "share/man/man1/dlpctl.1", stderr=subprocess.STDOUT)
    assert "warning" not in page and len(commands(dlpctl)) == 16
    for name, text in commands(dlpctl).items():
        assert f"dlpctl {name}" in page
        assert set(re.findall(r"--[a-z-]+", text)) <= set(re.findall(r"--[a-z-]+", page))


@pytest.mark.parametrize("line, words", [
    ("p", "park pattern preview"), ("sequence --set gr", "gray-x gray-y"),
    ("duty ", "map save restore"), ("duty save --d", "--device --dir"),
    ("thermal density --de", "--deep-blue"), ("pattern gr", "gray5 gray10 green"),
    ("preview --dmd dlp4621-", "dlp4621-q1"), ("preview --dmd = dlp470n", "dlp470ne"),
    ("preview --dmd ", " ".join(PARTS)),
    ("status -d ", "dmd"), ("show --mode 2304x11", "2304x1152"), ("show p", ""),
    ("pattern --seconds ", ""), ("pattern --connector ", ""), ("pattern -o ", "")])
def test_completion(installed, dmd, line, words):
    script = """. "$1"; shift; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
                _dlpctl "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    offered = output("bash", "-c", script, "bash",
                     installed / "share/bash-completion/completions/dlpctl",
                     installed / "bin/dlpctl", *line.split(" "))
    assert sorted(offered.split()) == sorted(words.split())


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_units(program, installed):
    for unit in installed.glob("lib/systemd/system/*"):
        Path(unit.name).write_text(unit.read_text().replace("/opt/dlp/bin/dlpctl", program))
        for words in re.findall(r"^Exec\w+=/opt/dlp/bin/dlpctl (.*)", unit.read_text(), re.M):
            assert subprocess.run([program, *words.split()]).returncode == NO_DEVICE
    units = sorted(Path.cwd().glob("dlp-*"))
    assert len(units) == 4
    assert "dlp" not in output("systemd-analyze", "verify", "--man=no", *units,
                               stderr=subprocess.STDOUT)
