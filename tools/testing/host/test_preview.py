# SPDX-License-Identifier: GPL-2.0-only
"""dlpctl preview, with Pillow as the judge of what a file holds."""

import struct
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from image_files import DMD, SIDE, dlpctl, on_black, png, read, sample, shown


@pytest.fixture(autouse=True)
def in_own_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def encode(light):
    return 255 * np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


@pytest.mark.parametrize("name, mode, options", [
    *(("a.png", mode, {}) for mode in ("RGB", "RGBA", "L", "LA", "P", "1")),
    ("a.png", "P", {"transparency": bytes(range(256))}),
    ("a.png", "P", {"bits": 4}),
    ("a.png", "L", {"transparency": 120}),
    *(("a.jpg", mode, {}) for mode in ("RGB", "L", "CMYK")),
    ("a.jpg", "RGB", {"progressive": True, "subsampling": 0}),
    *(("a.bmp", mode, {}) for mode in ("RGB", "L", "P", "1")),
    ("a.ppm", "RGB", {}), ("a.pgm", "L", {}), ("a.pbm", "1", {}),
], ids=lambda value: "-".join(value) if isinstance(value, dict) else value)
def test_file_reads_as_in_pillow(name, mode, options):
    image = sample("RGB").quantize(16) if "bits" in options else sample(mode)
    image.save(name, **options)
    assert abs(shown(name) - on_black(name)).max() <= (name == "a.jpg")


@pytest.mark.parametrize("name, orientation", [*(("a.jpg", n) for n in range(1, 9)), ("a.png", 6)])
def test_camera_orientation(name, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    sample("RGB").save(name, exif=exif)
    assert abs(shown(name) - on_black(name)).max() <= 1


def test_files_that_pillow_does_not_write():
    pixels = np.asarray(sample("RGB"))
    deep = (pixels.astype(int) * 257 - (pixels > 0) * 100).astype(">u2")
    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
              (0, 1, 1, 2)]
    bmp = struct.pack("<2sI4xIIiiHH24x", b"BM", 54 + pixels.size, 54, 40, SIDE, -SIDE, 1, 24)
    files = {
        "deep.png": png(SIDE, SIDE, 16, 2, deep),
        "interlaced.png": png(SIDE, SIDE, 8, 2, [row for x, y, dx, dy in passes
                                                 for row in pixels[y::dy, x::dx]], interlace=1),
        "top-down.bmp": bmp + pixels[..., ::-1].tobytes(),
        "deep.ppm": b"P6\n# CREATOR: an editor\n960 960\n65535\n" + deep.tobytes(),
        "plain.ppm": b"P3 960 960 255\n" + " ".join(map(str, pixels.ravel())).encode(),
    }
    for name, data in files.items():
        Path(name).write_bytes(data)
        assert abs(shown(name) - pixels).max() == 0, name


def bmp(rows, bits, info_bytes=40, compression=0, masks=(), after=b""):
    info = (struct.pack("<IHHHH", 12, SIDE, SIDE, 1, bits) if info_bytes == 12 else
            struct.pack(f"<IiiHHI20x{len(masks)}I", info_bytes, SIDE, SIDE, 1, bits, compression,
                        *masks).ljust(info_bytes, b"\0"))
    return struct.pack("<2s8xI", b"BM", 14 + len(info + after)) + info + after + bytes(rows)


def test_bmp_of_other_programs():
    rng = np.random.default_rng(2)
    colors, index = rng.integers(0, 256, (256, 4), np.uint8), rng.integers(0, 256, 6, np.uint8)
    palette, line = colors.tobytes(), np.resize(index, SIDE)
    rgb = colors[:, 2::-1]
    opaque = np.where(colors[line, 3:] > 127, 255, 0).astype(np.uint8)
    runs8 = bytes([0, 3, 7, 8, 9, 0, 0, 2, 2, 0, *[255, 5] * 4, 0, 0])
    runs4 = bytes([0, 5, 0x12, 0x34, 0x50, 0, *[191, 0x67] * 5, 0, 0])
    cases = {
        "OS/2": (bmp(line.tobytes() * SIDE, 8, 12, after=colors[:, :3].tobytes()), rgb[line]),
        "gap": (bmp(colors[line, :3].tobytes() * SIDE, 24, after=b"??"), rgb[line]),
        "alpha": (bmp(np.hstack([opaque, colors[line, :3]]).tobytes() * SIDE, 32, 56, 3,
                      (0xff << 24, 0xff << 16, 0xff << 8, 0xff)), rgb[line] & opaque),
        "565": (bmp(b"\x1f\xf8" * SIDE**2, 16, 40, 3, (0xf800, 0x7e0, 0x1f)), (255, 0, 255)),
        "RLE8": (bmp(runs8 * SIDE, 8, 124, 1, after=palette), rgb[[7, 8, 9, 0, 0] + [5] * 955]),
        "RLE4": (bmp(runs4 * SIDE, 4, 40, 2, after=palette[:64]),
                 rgb[[1, 2, 3, 4, 5] + ([6, 7] * 95 + [6]) * 5]),
    }
    for name, (data, expected) in cases.items():
        Path("a").write_bytes(data)
        assert (shown("a") == expected).all(), name
        Path("a").write_bytes(data[:-5])
        assert "incomplete" in dlpctl("preview", *DMD, "a", status=1)[1]


def test_standard_input_and_no_extension():
    sample("RGB").save("picture", "BMP")
    dlpctl("preview", *DMD, "--linear", "--mirrors", "m.ppm", "-",
           input=Path("picture").read_bytes())
    assert (read("m.ppm") == read("picture")).all()


def test_standard_input_is_read_from_where_it_stands():
    Path("a").write_bytes(b"title\nP5 1 1 255 \xff")
    with open("a", "rb", buffering=0) as file:
        file.readline()
        assert "1x1" in dlpctl("preview", *DMD, "-", stdin=file)[1]


@pytest.mark.parametrize("dmd, size, array", [
    ("dlp4620s-q1", (1358, 566), (960, 960)), ("dlp4621-q1", (960, 480), (960, 960)),
    ("dlp5530s-q1", (2304, 1152), (1152, 1152)), ("dlp470ne", (1920, 1080), (1920, 1080))])
def test_mode_is_chosen_by_size_and_decodes_srgb(dmd, size, array):
    Image.new("RGB", size, (255, 188, 0)).save("a.png")
    out, err = dlpctl("preview", "--dmd", dmd, "--mirrors", "m.ppm", "a.png")
    assert f"{dmd}, mode {size[0]}x{size[1]}" in out and not err
    assert Path("m.ppm").read_bytes().startswith(b"P6\n%d %d\n255\n" % array)
    assert read("m.ppm")[400:480].mean(axis=(0, 1)) == pytest.approx([255, 128.24, 0], abs=0.04)


@pytest.mark.parametrize("size, fitted", [((100, 100), (960, 960)), ((4000, 1000), (1920, 480)),
                                          ((1, 1), (960, 960)), ((1, 16384), (1, 960))])
def test_other_sizes_are_fitted(size, fitted):
    Image.new("1", size, 1).save("a.png")
    err = dlpctl("preview", *DMD, "--mirrors", "m.ppm", "a.png")[1]
    assert f"fitted as {fitted[0]}x{fitted[1]} into 1920x960" in err
    red = read("m.ppm")[..., 0]
    assert red.mean() / 255 == pytest.approx(np.prod(fitted) / 1920 / 960, 0.01)
    assert np.average(np.arange(SIDE), weights=red.sum(0)) == pytest.approx(479.5, abs=0.5)
    assert np.average(np.arange(SIDE), weights=red.sum(1)) == pytest.approx(479.5, abs=0.5)


def test_fitting_averages_light():
    Image.fromarray(np.indices((1920, 3840)).sum(0) % 2 == 0).save("a.png")
    dlpctl("preview", *DMD, "--mirrors", "m.ppm", "a.png")
    assert read("m.ppm").mean() == pytest.approx(127.5, abs=1)


@pytest.mark.parametrize("options, centre", [([], 21.5), (["--shift-left"], 20.5)])
def test_one_mirror_projects_as_a_diamond(options, centre):
    image = Image.new("RGB", (SIDE, SIDE))
    image.putpixel((10, 7), (255, 0, 0))
    image.save("a.png")
    for zoom in 1, 2:
        dlpctl("preview", *DMD, *options, "--zoom", str(zoom), "-o", "p.png", "a.png")
        picture = read("p.png")
        assert picture.shape == (960 * zoom, 1920 * zoom, 3) and not picture[..., 1:].any()
        y, x = (np.mgrid[:32 * 64 * zoom, :32 * 64 * zoom] + 0.5) / 64 / zoom
        diamond = (abs(x - centre) + abs(y - 7.5) < 1).reshape(32 * zoom, 64, 32 * zoom, 64)
        assert abs(picture[:32 * zoom, :32 * zoom, 0] - encode(diamond.mean((1, 3)))).max() < 4


@pytest.mark.parametrize("plane, color, bit", [("red0", 0, 0), ("green5", 1, 5), ("Blue7", 2, 7)])
def test_single_plane(plane, color, bit):
    sample("RGB").save("a.bmp")
    dlpctl("preview", *DMD, "--linear", "--plane", plane, "--mirrors", "m.ppm", "a.bmp")
    assert (read("m.ppm") == 255 * (read("a.bmp")[..., [color]] >> bit & 1)).all()


@pytest.mark.parametrize("options, size, mirror, centre, area", [
    (DMD, (960, 960), (500, 301), (49.5, 24.5), 2),
    ([*DMD, "--shift-left"], (960, 960), (500, 301), (48.5, 24.5), 2),
    (DMD, (960, 960), (958, 2), (92.5, 2.5), 2),
    (["--dmd", "dlp470ne"], (1920, 1080), (500, 301), (48.5, 24.5), 1)])
def test_close_up(options, size, mirror, centre, area):
    """The center and the area are in rows, of which the picture has 48."""
    image = Image.new("RGB", size)
    image.putpixel(mirror, (255, 0, 0))
    image.save("a.bmp")
    dlpctl("preview", *options, "--close-up", "%d,%d" % mirror, "-o", "p.png", "a.bmp")
    y, x = (np.array(np.nonzero((read("p.png") == (255, 0, 0)).all(2))) + 0.5) / 16
    assert (x.mean(), y.mean()) == centre
    assert 0.75 * area < len(x) / 16**2 < area
    assert (abs(x - centre[0]) + abs(y - centre[1])).max() < 1


def test_orthogonal_array_projects_its_image():
    sample("RGB").resize((1920, 1080)).save("a.bmp")
    dlpctl("preview", "--dmd", "dlp470ne", "--linear", "-o", "p.png", "a.bmp")
    assert abs(read("p.png") - encode(read("a.bmp") / 255)).max() < 0.51


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.tif", "a.bmp", "a.ppm"])
@pytest.mark.parametrize("part", [0.0002, 0.5])
def test_cut_file_is_refused(name, part):
    sample("RGB").save(name)
    data = Path(name).read_bytes()
    Path(name).write_bytes(data[:max(int(len(data) * part), 8)])
    assert dlpctl("preview", *DMD, "-o", "p.png", name, status=1)[1].startswith(f"dlpctl: {name}: ")
    assert not Path("p.png").exists()


@pytest.mark.parametrize("data, reason", [
    (b"", "empty"), (b"GIF89a", "format is GIF"), (b"text", "not a PNG, JPEG, TIFF, BMP or PNM"),
    (struct.pack("<2s8xIIiiHHI20x", b"BM", 54, 40, 0, 9, 1, 24, 0), "no pixels"),
    (b"P6 16385 1 255\n", "16384 pixels a side"), (png(12000, 12000, 8, 2, []), "128 megapixels"),
    (png(2000000, 1, 8, 2, []), "too large"),
    (struct.pack("<2s8xIIiiHHI20x", b"BM", 54, 40, 20000, -9, 1, 24, 0), "too large"),
    (struct.pack("<2s8xIIiiHHI20x", b"BM", 54, 40, 9, 9, 1, 8, 4), "save it as PNG"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_file_is_explained(data, reason):
    Path("a").write_bytes(data)
    assert reason in dlpctl("preview", *DMD, "a", status=1)[1]


@pytest.mark.parametrize("arguments, status, reason", [
    ([], 2, "usage"), (["shine"], 2, "no such command"), (["preview", "a.png"], 2, "--dmd"),
    (["preview", "--dmd", "dlp1", "a.png"], 2, "dlp470ne"), (["preview", *DMD], 2, "IMAGE"),
    (["preview", *DMD, "--zoom", "5", "a.png"], 2, "1 to 4"),
    (["preview", *DMD, "--zoom", "2", "a.png"], 2, "--zoom needs --output"),
    (["preview", *DMD, "--plane", "red8", "a.png"], 2, "as in red7"),
    (["preview", *DMD, "--close-up", "5", "a.png"], 2, "two numbers"),
    (["preview", *DMD, "--close-up", "5,960", "-o", "p.png", "a.png"], 2, "959,959"),
    (["preview", "--fast"], 2, "dlpctl preview --help"),
    (["preview", *DMD, "b.png"], 1, "b.png: No such file"),
    (["preview", *DMD, "."], 1, "Is a directory"),
    (["preview", *DMD, "-o", "no/p.png", "a.png"], 1, "no/p.png: No such file"),
    (["preview", *DMD, "-o", "/dev/full", "a.png"], 1, "No space"),
    (["preview", *DMD, "--mirrors", "/dev/full", "a.png"], 1, "No space"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_command_is_explained(arguments, status, reason):
    Image.new("L", (960, 480)).save("a.png")
    assert reason in dlpctl(*arguments, status=status)[1]


def test_help():
    assert "preview" in dlpctl("--help")[0]
    out = dlpctl("preview", "--help")[0]
    assert all(word in out for word in ("--mirrors", "16384", "dlp5530s-q1", "1220x610"))


@pytest.mark.parametrize("options, column", [([], 100), (["--shift-left"], 99)])
def test_native_frame_of_a_quincunx_image(options, column):
    image = np.zeros((SIDE, 2 * SIDE, 3), np.uint8)
    image[50, 200] = 255
    Image.fromarray(image).save("dot.png")
    dlpctl("preview", *DMD, *options, "--native", "native.png", "dot.png")

    # In sRGB, 188 is half of the light and 99 is an eighth.
    wanted = np.zeros((SIDE, SIDE, 3), int)
    if options:
        wanted[50, column:column + 2] = wanted[[49, 51], 100] = 99
    else:
        wanted[50, column] = 188
    assert np.array_equal(read("native.png"), wanted)
