# SPDX-License-Identifier: GPL-2.0-only
"""The order of a sequence's files, and the sets that it makes. guest/ plays them."""

import codecs
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from programs import cached

USAGE = 2
NAMES = ["z 1.png", "sub/é.png", "a,b.png"]


@pytest.fixture(scope="module")
def program():
    return cached("dlpctl", "uml")


@pytest.fixture
def sequence(program, tmp_path, monkeypatch):
    def run(*arguments, status=0, **options):
        done = subprocess.run([program, "sequence", *arguments], capture_output=True, **options)
        assert done.returncode == status, done.stderr
        return (done.stderr if status else done.stdout).decode()

    monkeypatch.chdir(tmp_path)
    return run


def touch(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(b"P4 8 1\n\0")


def order(sequence, *arguments, **options):
    return [line[len("pattern  frame  slot  "):]
            for line in sequence("--dry-run", *arguments, **options).splitlines()[1:]]


def test_folder_is_in_natural_order(sequence):
    names = [f"d/{name}" for name in (
        "0.png", "2.png", "9.bmp", "010.PNG", "11.png", "99999999999999999999.png",
        "100000000000000000000.png", "a1.png", "a1-inverse.png", "A2.png", "a2_3.png", "a2_10.png",
        "a10.png", "b.png")]
    touch(*names, "d/._2.png", "d/Thumbs.db", "d/notes.txt", "d/old/1.png")
    assert order(sequence, "d") == order(sequence, "d/") == names
    assert order(sequence, "d/b.png", "d/old", "d/2.png") == ["d/b.png", "d/old/1.png", "d/2.png"]


def test_file_is_known_by_its_contents(sequence):
    touch("image", "P1 a.png")
    Path("list").write_text("P1 a.png\n")
    Image.new("1", (8, 8)).save("s.tif", save_all=True, append_images=[Image.new("L", (8, 8))])
    assert order(sequence, "s.tif", "image", "list") == ["s.tif, page 1", "s.tif, page 2", "image",
                                                         "P1 a.png"]


def lines(form="{}\n"):
    return "".join(map(form.format, NAMES))


LISTS = {
    "unix": lines().encode(),
    "no last newline": lines().encode()[:-1],
    "notepad": lines("{}\r\n").encode("utf-8-sig"),
    "old mac": lines("{}\r").encode(),
    "powershell": codecs.BOM_UTF16_LE + lines(".\\{}  \r\n").replace("/", "\\").encode("utf-16-le"),
    "big-endian": codecs.BOM_UTF16_BE + lines().encode("utf-16-be"),
    "utf-16 unmarked": lines().encode("utf-16-le"),
    "latin-1 and dos": lines("{}\r\n").encode("latin-1") + b"\x1a",
    "spreadsheet": (lines('"{}",,\r\n') + ",,\r\n").encode(),
    "print0": lines("{}\0").encode(),
    "by hand": ("# The first scan\n\n" + lines("\t{} \n  # and then\n")).encode(),
}


@pytest.mark.parametrize("kind", LISTS)
def test_list_is_read_however_it_was_saved(sequence, kind):
    touch(*(f"d/{name}" for name in NAMES), *NAMES)
    Path("d/list").write_bytes(LISTS[kind])
    assert [*map(os.path.normpath, order(sequence, "d/list"))] == [f"d/{name}" for name in NAMES]
    assert [*map(os.path.normpath, order(sequence, "-", input=LISTS[kind]))] == NAMES


def test_list_may_name_files_from_here_and_odd_ones(sequence):
    names = ["here.png", str(Path("d/1.png").resolve()), " a\\b.png", "😀.png", "here.png"]
    touch(*names)
    Path("d/list.txt").write_text("\n".join(names), "utf-16")
    assert order(sequence, "d/list.txt") == names


@pytest.mark.parametrize("text, status, reason", [
    (b"a.png\r\n\r\nb.png\r\n", 1, "list, line 3: there is no file 'b.png'"),
    (b"# nothing\n", 1, "names no images"), (b"a.png\n" * 4097, USAGE, "at most 4096 patterns"),
    (b"\n" * (4 << 20) + b"\n", 1, "at most 4 MiB")], ids=["missing", "empty", "many", "long"])
def test_bad_list_is_explained(sequence, text, status, reason):
    touch("a.png")
    Path("list").write_bytes(text)
    assert reason in sequence("list", status=status)


@pytest.mark.parametrize("words, reason", [
    ("", "just one of"), (". --set white", "just one of"), (". -o d", "only what --set makes"),
    ("--set plaid --dmd dlp470ne -o d", "gray-x"), ("--set white --exposure 8", "its unit"),
    ("--set white --exposure 8ms --rate 60", "cannot go with"),
    ("--set white --shift-left", "go with --dmd"), ("--set phase-x --steps 2", "3 to 256")])
def test_bad_command_is_explained(sequence, words, reason):
    assert reason in sequence(*words.split(), status=USAGE)
    assert not os.listdir()


def written(sequence, *options, dmd="dlp4620s-q1"):
    sequence("--dmd", dmd, "-o", "out", *options)
    return np.array([np.asarray(Image.open(path).convert("L")) // 255
                     for path in sorted(Path("out").iterdir())])


def centers(shift_left=False, mirrored=False):
    """The x of each pixel's mirror in the upright picture, in rows, from picture.rst's formula."""
    rows, columns = np.mgrid[:960, :960]
    x = 2 * (columns + 1 / 4 + (rows % 2 != shift_left) / 2)
    return 1920 - x[:, ::-1] if mirrored else x


@pytest.mark.parametrize("options", [
    ["--mirrored"], *(pytest.param(options, marks=pytest.mark.slow) for options in (
        [], ["--shift-left"], ["--shift-left", "--mirrored"]))], ids=" ".join)
def test_gray_code_files_name_each_mirrors_place(sequence, options):
    bits = np.bitwise_xor.accumulate(written(sequence, "--set=gray-x", *options))
    place = sum(bit.astype(int) << n for n, bit in enumerate(bits[::-1]))
    assert (place + 0.5 == centers("--shift-left" in options, "--mirrored" in options)).all()
    assert "not empty" in sequence("--set=white", "--dmd=dlp470ne", "-o", "out", status=1)


@pytest.mark.slow
def test_inverses_and_flat_patterns(sequence):
    white, black, *gray = written(sequence, "--set=white,black", "--set=gray-y", "--inverses")
    assert white.all() and not black.any() and len(gray) == 20
    assert (np.array(gray[::2]) + gray[1::2] == 1).all()
    assert order(sequence, "out")[2:4] == ["out/0003-gray-y-bit9.png",
                                           "out/0004-gray-y-bit9-inverse.png"]


def blur(patterns, x, sigma):
    """What a lens that is out of focus makes of the mirrors, with square pixels of one row."""
    light = np.zeros((len(patterns), 960, 1920))
    light[:, np.arange(960)[:, None], x.astype(int)] = 2 * patterns
    frequency = np.hypot(np.fft.fftfreq(960)[:, None], np.fft.rfftfreq(1920))
    return np.fft.irfft2(np.fft.rfft2(light) * np.exp(-2 * (np.pi * sigma * frequency) ** 2))


@pytest.mark.parametrize("name, period, steps, options", [
    ("phase-x", 32, 4, []),
    pytest.param("phase-x", 32, 4, ["--shift-left"], marks=pytest.mark.slow),
    pytest.param("phase-y", 32, 4, [], marks=pytest.mark.slow),
    pytest.param("phase-x", 37.5, 3, [], marks=pytest.mark.slow),
    pytest.param("phase-x", 32, 8, ["--square"], marks=pytest.mark.slow)])
def test_phase_shift_gives_the_place_once_it_is_blurred(sequence, name, period, steps, options):
    patterns = written(sequence, "--set", name, f"--period={period}", f"--steps={steps}", *options)
    seen = blur(patterns, centers("--shift-left" in options), sigma=4)[:, 24:-24, 24:-24]
    wave = np.tensordot(np.exp(2j * np.pi * np.arange(steps) / steps), seen, 1)
    place = np.mgrid[24:936, 24:1896][int(name == "phase-x")] + 0.5
    error = np.angle(wave * np.exp(-2j * np.pi * place / period)) * period / (2 * np.pi)
    # The same noise in the light moves the place in proportion to the period, and more steps
    # average it down. The manual's figure is for four steps of period 32.
    assert abs(error.mean()) < 0.01 and error.std() < 0.1 * period / 32 * max(4 / steps, 1) ** 0.5
    assert patterns.mean() == pytest.approx(0.5, abs=0.005)
