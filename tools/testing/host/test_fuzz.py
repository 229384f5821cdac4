# SPDX-License-Identifier: GPL-2.0-only
"""Seeded mutations of all that dlpctl parses, under AddressSanitizer and UBSan."""

import io
import json
import os
import random
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import image_files
import sysfs_copy
from programs import TOP

SANITIZERS = "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
# An error ends dlpctl at once, with its memory still held.
SETTINGS = {"ASAN_OPTIONS": "exitcode=99:detect_leaks=0", "UBSAN_OPTIONS": "exitcode=99"}
EDGES = [0, 1, 0x7f, 0x80, 0xff]


@pytest.fixture(scope="module")
def dlpctl():
    out = Path(os.environ.get("DLP_BUILD", TOP / "build")) / "fuzz"
    subprocess.run(["make", "-C", TOP / "tools/dlpctl", f"O={out}", f"CFLAGS=-Og {SANITIZERS}"],
                   check=True)

    def run(*arguments):
        done = subprocess.run([out / "dlpctl", *arguments], capture_output=True,
                              env=os.environ | SETTINGS)
        assert done.returncode in range(6), (arguments, done.stderr.decode(errors="replace"))
        assert done.returncode in (0, 5) or done.stderr, arguments
        if "--json" in arguments and done.stdout:
            json.loads(done.stdout.decode(), parse_constant=pytest.fail)
        return done.returncode

    return run


@pytest.fixture(params=[1, pytest.param(10, marks=pytest.mark.slow)])
def rounds(request, tmp_path, monkeypatch):
    """rounds(n) gives a seeded generator for each of n rounds, or of ten times as many."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DLPCTL_SYSFS", str(tmp_path / "sys"))
    return lambda count: (random.Random(seed) for seed in range(count * request.param))


def mutate(rng, data, reach=None):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at, kind = rng.randrange(min(len(data), reach or len(data)) + 1), rng.random()
        if kind < 0.7:
            data[at:at + 1] = [rng.choice([*EDGES, *rng.randbytes(3), *rng.sample(b"09-.e,x", 2)])]
        elif kind < 0.8:
            del data[at:]
        else:
            data[at:at] = data[max(at - 4, 0):at] * rng.choice([1, 5, 100])
    return bytes(data)


def test_history(dlpctl, rounds):
    good, statuses = bytes(sysfs_copy.flat_history()), set()
    for rng in rounds(100):
        data = mutate(rng, good[:-4], reach=rng.choice([40, 300]))
        sealed = rng.random() < 0.8
        Path("h").write_bytes(data + (struct.pack("<I", zlib.crc32(data)) if sealed else good[-4:]))
        status = dlpctl("duty", "map", "--json", "--worst=0", "h")
        assert status == 4 or sealed or data == good[:-4]
        statuses.add(status)
    assert statuses == {0, 4}


def test_sysfs_and_device_tree(dlpctl, rounds):
    root, statuses = sysfs_copy.make(Path("sys").absolute()), set()
    files = sorted(path for path in root.rglob("*") if path.is_file() and path.name != "map")
    for rng in rounds(100):
        kept = {path: path.read_bytes() for path in rng.sample(files, 3)}
        for path, data in kept.items():
            path.write_bytes(rng.choice([mutate(rng, data), sysfs_copy.cells(rng.randrange(8))]))
        statuses.add(dlpctl("status", *rng.choice([[], ["--json"]])))
        for path, data in kept.items():
            path.write_bytes(data)
    assert statuses == {0, 3}


@pytest.mark.parametrize("line", [
    "thermal array --dmd=dlp4620s-q1 --diode=55.5 --watts=100 --electrical=0.4 --on-array=90",
    "thermal light --dmd=dlp5530s-q1 --ceramic=-40 --electrical=4 --resistance=99 --limit=100 "
    "--absorption=0.0011",
    "thermal density --watts=31 --overfill=16.3 --uv=0.001 --visible=0.999 --ir=0 --lamp",
    "thermal light --dmd=dlp470ne --ceramic=−40,5°C --electrical=1,200.5mW --uv=1.7×10⁻⁴",
    "pattern --mode=960x480 --seconds=1.5 color-ramps",
    "preview --dmd=dlp470ne --plane=green7 --close-up=100,200 --zoom=2 --output=o missing",
    "duty restore --wait=10 --dir=é€😀",
], ids=lambda line: line.partition(" --")[0])
def test_typed_values(dlpctl, rounds, line):
    sysfs_copy.make(Path("sys").absolute() if "duty" in line else Path("unused"))
    statuses = set()
    for rng in rounds(40):
        words = line.encode().split()
        at = rng.choice([i for i, word in enumerate(words) if b"=" in word or b"ramps" in word])
        option, sign, value = words[at].rpartition(b"=")
        words[at] = option + sign + mutate(rng, value).replace(b"\0", b"")
        statuses.add(dlpctl(*words, *["--json"] * line.startswith(("thermal", "duty"))))
    assert 2 in statuses and len(statuses) > 1


@pytest.mark.parametrize("kind, mode", [("PNG", "RGBA"), ("JPEG", "CMYK"), ("BMP", "P"),
                                        ("PPM", "RGB"), ("TIFF", "P"), ("TIFF", "F")])
def test_images(dlpctl, rounds, kind, mode):
    """With no DMD, "show" reads the file and then ends with status 3."""
    file, exif, statuses = io.BytesIO(), Image.Exif(), set()
    exif[0x0112] = 6
    Image.radial_gradient("L").resize((9, 7)).convert(mode).save(file, kind, exif=exif)
    for rng in rounds(40):
        Path("a").write_bytes(mutate(rng, file.getvalue(), reach=rng.choice([64, None])))
        statuses.add(dlpctl("show", "a"))
    assert 1 in statuses and statuses <= {1, 3}


def noted_file(kind):
    """A small file with all that its kind can say about itself."""
    pixels, file = np.arange(9 * 7 * 4, dtype=np.uint8).reshape(7, 9, 4), io.BytesIO()
    profile, exif = image_files.icc(1.8), b"II*\0\10\0\0\0" + image_files.directory({274: [6]}, 8)
    if kind == "JPEG":
        Image.fromarray(pixels[..., :3]).save(file, kind, progressive=True, icc_profile=profile,
                                              exif=b"Exif\0\0" + exif)
        return lambda rng: mutate(rng, file.getvalue())
    if kind == "TIFF":
        return lambda rng: mutate(rng, image_files.tiff(
            pixels, {274: [6], 301: list(range(32)), 338: [2]}, bits=5, planar=rng.random() < 0.5,
            tile=rng.choice([None, (16, 16)]), rows=3))

    chunks = [(b"iCCP", b"a\0\0" + zlib.compress(profile, 0)), (b"cICP", b"\14\1\0\0"),
              (b"cHRM", struct.pack(">8I", *range(10000, 50000, 5000))), (b"gAMA", b"\0\1\0\0"),
              (b"eXIf", exif),
              (b"tEXt", b"Raw profile type exif\0\nexif\n26\n" + exif.hex().encode())]
    return lambda rng: image_files.png(9, 7, 8, 6, pixels, before=b"".join(
        image_files.chunk(name, mutate(rng, data)) for name, data in rng.sample(chunks, 2)))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_curves_and_orientations(dlpctl, rounds, kind):
    make, statuses = noted_file(kind), set()
    for rng in rounds(30):
        Path("a").write_bytes(make(rng))
        statuses.add(dlpctl("show", "a"))
    assert 3 in statuses and statuses <= {1, 3}


@pytest.mark.parametrize("bits, compression", [(8, 1), (4, 2), (16, 3)])
def test_bmp_runs_and_masks(dlpctl, rounds, bits, compression):
    header = struct.pack("<2s8xIIiiHHI20x3I", b"BM", 66, 40, 5, 3, 1, bits, compression,
                         31, 992, 1024)
    runs, statuses = bytes([0, 3, 1, 2, 1, 0, 9, 1, 0, 0, 0, 2, 1, 1, 4, 2, 0, 0]), set()
    for rng in rounds(40):
        Path("a").write_bytes(rng.choice([mutate(rng, header) + runs * 2,
                                          header + mutate(rng, runs * 2)]))
        statuses.add(dlpctl("show", "a"))
    assert statuses == {1, 3}
