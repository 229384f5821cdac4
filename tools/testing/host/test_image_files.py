# SPDX-License-Identifier: GPL-2.0-only
"""dlpctl honors what an image file says about itself, and says the truth in what it writes."""

import io
import os
import resource
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageFile

from image_files import (DMD, SIDE, chunk, directory, dlpctl, icc, icc_of_tables, mirrors, png,
                         program, read, sample, shown, tiff)

# Sixteen upright bars, from black to white.
VALUES = np.linspace(0, 1, 16)
BARS = np.tile(np.repeat(VALUES * 255, SIDE // 16).round().astype(np.uint8), (SIDE, 1))
SRGB = np.where(VALUES <= 0.04045, VALUES / 12.92, ((VALUES + 0.055) / 1.055) ** 2.4)
BT709 = np.where(VALUES < 0.081, VALUES / 4.5, ((VALUES + 0.099) / 1.099) ** (1 / 0.45))
# A curve other than the linear one is carried in sRGB's bytes, whose half step is up to this.
HALF_STEP = 1.2


@pytest.fixture(autouse=True)
def in_own_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def file(data):
    Path("a").write_bytes(data)
    return "a"


def saved(pixels, kind, **options):
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, kind, **options)
    return stream.getvalue()


def gama(exponent):
    return chunk(b"gAMA", struct.pack(">I", round(100000 / exponent)))


def iccp(profile):
    return chunk(b"iCCP", b"name\0\0" + zlib.compress(profile))


def raw_profile(name, data):
    text = b"\n%s\n%8d\n%s\n" % (name, len(data), data.hex("\n", -36).encode())
    return chunk(b"zTXt", b"Raw profile type %s\0\0" % name + zlib.compress(text))


def exif(first={}, camera={}, interoperability={}):
    parts = [directory(first | {0x8769: ("I", [2000])}, 8, ">").ljust(1992, b"\0"),
             directory(camera | {0xa005: ("I", [2100])}, 2000, ">").ljust(100, b"\0"),
             directory(interoperability, 2100, ">")]
    return b"MM\0*\0\0\0\10" + b"".join(parts)


def bars_png(*chunks):
    return png(SIDE, SIDE, 8, 0, BARS, before=b"".join(chunks))


def bars_jpeg(**options):
    return saved(np.dstack([BARS] * 3), "JPEG", quality=100, **options)


def inks_jpeg(profile):
    stream, inks = io.BytesIO(), Image.fromarray(np.dstack([BARS * 0] * 3 + [255 - BARS]), "CMYK")
    inks.save(stream, "JPEG", quality=100, icc_profile=profile)
    return stream.getvalue()


def bars_bmp(space, gamma=0, profile=b""):
    pixels = np.dstack([BARS] * 3).tobytes()
    return struct.pack("<2s8xIIiiHH24x16x4s36x3I4xII4x", b"BM", 138, 124, SIDE, SIDE, 1, 24,
                       space[::-1], *[round(gamma * 65536)] * 3, 124 + len(pixels),
                       len(profile)) + pixels + profile


def table(count, exponent):
    return list((np.linspace(0, 1, count) ** exponent * 65535).round().astype(int))


SRGB_CHUNK = chunk(b"sRGB", b"\0")
CURVES = {
    "png gAMA": (lambda: bars_png(gama(1.8)), VALUES ** 1.8),
    "png sRGB over gAMA": (lambda: bars_png(gama(1), SRGB_CHUNK), SRGB),
    "png iCCP over sRGB": (lambda: bars_png(SRGB_CHUNK, iccp(icc(1.5, b"GRAY"))), VALUES ** 1.5),
    "png cICP over iCCP": (lambda: bars_png(iccp(icc(1)), chunk(b"cICP", b"\1\1\0\1")), BT709),
    "png narrow range": (lambda: bars_png(chunk(b"cICP", b"\1\10\0\0")),
                         np.clip((VALUES * 255 - 16) / 219, 0, 1)),
    "png profile in text": (lambda: bars_png(raw_profile(b"icc", icc(3))), VALUES ** 3),
    "png 16 bits": (lambda: png(SIDE, SIDE, 16, 0, (BARS * np.uint16(257)).astype(">u2"),
                                before=gama(1)), VALUES),
    "jpeg profile in three segments": (lambda: bars_jpeg(icc_profile=icc(1.5, points=30000)),
                                       VALUES ** 1.5),
    "jpeg Exif gamma": (lambda: bars_jpeg(exif=b"Exif\0\0" + exif(
        camera={0xa001: [0xffff], 0xa500: ("R", [1])})), VALUES),
    "jpeg Exif sRGB over gamma": (lambda: bars_jpeg(exif=b"Exif\0\0" + exif(
        camera={0xa001: [1], 0xa500: ("R", [1])})), SRGB),
    "jpeg Exif table": (lambda: bars_jpeg(exif=b"Exif\0\0" + exif({301: table(256, 3) * 3})),
                        VALUES ** 3),
    "jpeg inks with a profile": (lambda: inks_jpeg(icc_of_tables(1.5, b"CMYK")), VALUES ** 1.5),
    "tiff profile of tables": (lambda: tiff(np.dstack([BARS] * 3),
                                            {34675: icc_of_tables(1.5, b"RGB ")}), VALUES ** 1.5),
    "tiff plain": (lambda: tiff(BARS), SRGB),
    "tiff profile": (lambda: tiff(BARS, {34675: icc(1, b"GRAY"), 301: table(256, 3)}), VALUES),
    "tiff table": (lambda: tiff(BARS * np.uint16(257), {301: table(65536, 3)}), VALUES ** 3),
    "tiff white is zero": (lambda: tiff(255 - BARS, {262: [0], 301: table(256, 3)[::-1]}),
                           VALUES ** 3),
    "tiff float": (lambda: tiff(BARS / np.float32(255)), VALUES),
    "tiff float with profile": (lambda: tiff(BARS / np.float32(255), {34675: icc(2, b"GRAY")}),
                                VALUES ** 2),
    "bmp gamma": (lambda: bars_bmp(bytes(4), 1.5), VALUES ** 1.5),
    "bmp zeros": (lambda: bars_bmp(bytes(4)), SRGB),
    "bmp sRGB": (lambda: bars_bmp(b"sRGB", 1), SRGB),
    "bmp profile": (lambda: bars_bmp(b"MBED", profile=icc(1)), VALUES),
    "pnm comment": (lambda: b"P5\n# Gamma=1.0\n960 960 255\n" + BARS.tobytes(), VALUES),
}


def bar_levels(levels):
    return levels.mean((0, 2)).reshape(16, -1)[:, 10:-10].mean(1)


@pytest.mark.parametrize("name", CURVES)
def test_transfer_curve(name):
    make, light = CURVES[name]
    tolerance = 0.01 if light is VALUES else HALF_STEP
    assert bar_levels(mirrors(file(make()))) == pytest.approx(255 * light, abs=tolerance)


def test_linear_option_overrules_the_file():
    assert (shown(file(bars_png(chunk(b"cICP", b"\11\20\0\1"))))[..., 0] == BARS).all()


def test_damaged_profile_gives_way_with_a_warning():
    name = file(bars_png(iccp(icc(3)[:150]), gama(1)))
    assert "profile is damaged" in dlpctl("preview", *DMD, "--mirrors", "m.ppm", name)[1]
    assert (read("m.ppm")[..., 0] == BARS).all()


# From linear Display P3 and Adobe RGB to linear sRGB, as CSS Color 4's matrices give it.
FROM_P3 = [[1.2249, -0.2249, 0], [-0.0421, 1.0421, 0], [-0.0196, -0.0786, 1.0983]]
FROM_ADOBE = [[1.3984, -0.3984, 0], [0, 1, 0], [0, -0.0429, 1.0429]]
P3_IN_ICC = [(0.5151, 0.2412, -0.0011), (0.2920, 0.6922, 0.0419), (0.1571, 0.0666, 0.7841)]
P3_IN_PNG = struct.pack(">8I", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000)


@pytest.mark.parametrize("notes, exponent, matrix", [
    (iccp(icc(2, primaries=P3_IN_ICC)), 2, FROM_P3), (chunk(b"cICP", b"\14\10\0\1"), 1, FROM_P3),
    (gama(2) + chunk(b"cHRM", P3_IN_PNG), 2, FROM_P3),
    (exif({}, {0xa001: [0xffff]}, {1: ("s", b"R03\0")}), 2.2, FROM_ADOBE),
], ids=["iCCP", "cICP", "cHRM", "Exif"])
def test_primaries(notes, exponent, matrix):
    pixels = np.full((SIDE, SIDE, 3), (200, 120, 90), np.uint8)
    data = (saved(pixels, "JPEG", quality=100, exif=b"Exif\0\0" + notes) if matrix is FROM_ADOBE
            else png(SIDE, SIDE, 8, 2, pixels, before=notes))
    light = 255 * np.array(matrix) @ (read(file(data))[0, 0] / 255) ** exponent
    assert mirrors("a").mean((0, 1)) == pytest.approx(light, abs=HALF_STEP)


def xmp(body):
    return (b'<?xpacket begin="\xef\xbb\xbf"?><x:xmpmeta xmlns:x="adobe:ns:meta/"><r:RDF xmlns:r='
            b'"http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Description xmlns:t='
            b'"http://ns.adobe.com/tiff/1.0/" %s</r:Description></r:RDF></x:xmpmeta>\0' % body)


TURN, XMP_TURN = exif({274: [6]}), xmp(b"><t:Orientation> 6 </t:Orientation>")
XMP_CHUNK = b"XML:com.adobe.xmp\0\0\0\0\0"
ORIENTATIONS = {
    "eXIf after the data": lambda: png(SIDE, SIDE, 8, 0, BARS, after=chunk(b"eXIf", TURN)),
    "eXIf with JPEG's name": lambda: bars_png(chunk(b"eXIf", b"Exif\0\0" + TURN)),
    "eXIf over XMP": lambda: bars_png(chunk(b"iTXt", XMP_CHUNK + xmp(b't:Orientation="3">')),
                                      chunk(b"eXIf", exif({274: ("I", [6])}))),
    "Exif in text": lambda: png(SIDE, SIDE, 8, 0, BARS,
                                after=raw_profile(b"exif", b"Exif\0\0" + TURN)),
    "APP1 in text": lambda: bars_png(raw_profile(b"APP1", TURN)),
    "XMP in PNG": lambda: bars_png(chunk(b"iTXt", XMP_CHUNK + xmp(b"t:Orientation='6'>"))),
    "XMP in text": lambda: bars_png(raw_profile(b"xmp", XMP_TURN)),
    "orNT": lambda: bars_png(chunk(b"orNT", b"\6")),
    "XMP in JPEG": lambda: (b"\xff\xd8\xff\xe1" + struct.pack(">H", 31 + len(XMP_TURN)) +
                            b"http://ns.adobe.com/xap/1.0/\0" + XMP_TURN + bars_jpeg()[2:]),
    "TIFF's tag": lambda: tiff(BARS, {274: [6]}),
    "XMP in TIFF": lambda: tiff(BARS, {700: XMP_TURN}),
}


@pytest.mark.parametrize("name", ORIENTATIONS)
def test_orientation(name):
    """Number 6 asks for a quarter turn clockwise."""
    assert abs(shown(file(ORIENTATIONS[name]()))[..., 0] - np.rot90(BARS, -1)).max() <= 1


@pytest.mark.parametrize("kind, options", [
    ("u1", {"planar": True, "deflate": True}), ("u1", {"tile": (112, 208), "big": True}),
    ("u2", {"order": ">", "planar": True, "tile": (256, 256)}), ("u2", {"bits": 12, "rows": 7}),
    ("u2", {"bits": 10, "order": ">", "big": True}), ("u4", {"order": ">"}), ("i2", {}),
    ("f2", {}), ("f4", {"order": ">", "planar": True}), ("f8", {}),
], ids=str)
def test_tiff_layouts(kind, options):
    pixels = np.asarray(sample("RGB"))
    if "planar" not in options and "tile" not in options:
        pixels = pixels[..., :1]
    if kind[0] == "f":
        stored = pixels / 255
    else:
        white = 2 ** options["bits"] - 1 if "bits" in options else np.iinfo(kind).max
        stored = (pixels / 255 * white).round()
    assert (shown(file(tiff(stored.astype(kind), **options))) == pixels).all()


@pytest.mark.parametrize("mode, compression", [
    ("1", "group4"), ("P", "packbits"), ("RGBA", "tiff_lzw"), ("LA", "raw"), ("YCbCr", "jpeg")])
def test_tiff_as_pillow_writes_it(mode, compression):
    options = {"quality": 100} if compression == "jpeg" else {}
    sample(mode).save("a.tif", compression=compression, **options)
    wanted = np.asarray(sample(mode).convert("RGBA")) / 255
    error = abs(shown("a.tif") - 255 * wanted[..., :3] * wanted[..., 3:]).max()
    assert error < (5 if mode == "YCbCr" else 0.51)


def test_tiff_alpha_that_is_applied_already():
    pixels = np.dstack([BARS // 2, np.full_like(BARS, 128)])
    assert (shown(file(tiff(pixels, {338: [1]}))) == pixels[..., :1]).all()


def test_tiff_pages():
    pages = [Image.new("L", (960, 480), level) for level in (51, 102, 204)]
    pages[0].save("a.tif", save_all=True, append_images=pages[1:])
    out, error = dlpctl("preview", *DMD, "--linear", "a.tif")
    assert "20.0 % red" in out and "3 pages" in error
    out, error = dlpctl("preview", *DMD, "--linear", "--page", "3", "-",
                        input=Path("a.tif").read_bytes())
    assert "80.0 % red" in out and not error
    assert "last page of a.tif is 3" in dlpctl("preview", *DMD, "--page=4", "a.tif", status=2)[1]


def without_adobe_marker():
    stream = io.BytesIO()
    Image.new("CMYK", (8, 8)).save(stream, "JPEG")
    return stream.getvalue().replace(b"Adobe", b"Other")


SMALL = np.ones((8, 8, 4), np.uint8)


@pytest.mark.parametrize("data, name", [
    (tiff(SMALL, {262: [5]}), "CMYK"), (tiff(SMALL[..., :3], {262: [8]}), "Lab"),
    (tiff(SMALL[..., :3], {262: [6], 530: [1, 1]}), "YCbCr"),
    (tiff(SMALL[..., 0], {262: [32803]}), "CFA"),
    (tiff(SMALL[..., 0].astype("f8"), {339: [6]}), "complex"),
    (tiff(SMALL[..., 0].astype("i8")), "64-bit integers"),
    (tiff(SMALL[..., 0], {259: [34712]}), "compression"), (without_adobe_marker(), "CMYK"),
    (b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE CMYK\nENDHDR\n0000", "CMYK"),
    (struct.pack("<2s8xIIiiHHI24x", b"BM", 54, 40, 1, 1, 1, 32, 11), "CMYK"),
    (png(8, 8, 8, 6, SMALL, before=chunk(b"cICP", b"\11\20\0\1")), "PQ"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_is_not_understood_is_refused_by_name(data, name):
    assert name in dlpctl("preview", *DMD, file(data), status=1)[1]


@pytest.mark.parametrize("data, warning", [
    (saved(np.eye(8, dtype="u1"), "PNG"), "only 0 and 1"),
    (tiff(np.eye(8, dtype="i4")), "only 0 and 1"), (tiff(np.eye(8, dtype="u2") * 4095), "6.2 %"),
    (tiff(np.eye(8, dtype="f4") * 255), "255 are clipped"),
    (tiff(np.eye(8, dtype="i2") * -5), "-5 are clipped"),
    (tiff(np.zeros((8, 8), "u1"), {262: [0]}), None), (tiff(np.eye(8, dtype="f4")), None),
    (b"P2 2 1 1 0 1", None), (b"P2 2 1 255 0 0", None), (b"P2 2 1 255 0 5", None),
], ids=lambda value: value if isinstance(value, str) else "")
def test_values_that_are_probably_not_meant(data, warning):
    """With no DMD, "show" reads the file and then ends with status 3."""
    said = dlpctl("show", file(data), status=3, env={"DLPCTL_SYSFS": "none"})[1].splitlines()[:-1]
    assert [warning in line for line in said] == [True] * bool(warning)


@pytest.mark.parametrize("size, options", [
    pytest.param((4100, 4100), {}, id="17 megapixels"),
    *(pytest.param((8000, 6000), {"progressive": True, "subsampling": subsampling},
                   marks=pytest.mark.slow, id=f"48 megapixels {subsampling}")
      for subsampling in ("4:2:0", "4:4:4"))])
def test_large_photo_fits_in_256_mib(size, options, monkeypatch):
    """Noise is the worst case for memory, and shows whether it is light that is averaged."""
    tile = np.random.default_rng(3).integers(0, 256, (400, 400, 3), np.uint8)
    Image.fromarray(tile).save("tile.jpg", quality=95, subsampling=options.get("subsampling", -1))
    light = (((read("tile.jpg") / 255 + 0.055) / 1.055) ** 2.4).mean() * 255
    pixels = np.tile(tile, (15, 20, 1))[:size[1], :size[0]]
    monkeypatch.setattr(ImageFile, "MAXBLOCK", pixels.size)
    Image.fromarray(pixels).save("a.jpg", quality=95, exif=b"Exif\0\0" + TURN, **options)

    error = dlpctl("preview", *DMD, "--mirrors", "m.ppm", "a.jpg",
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (256 << 20,) * 2))[1]
    assert f"{size[1]}x{size[0]} is not the mode's size" in error
    assert read("m.ppm")[100:860, 380:580].mean() == pytest.approx(light, abs=1)


@pytest.mark.parametrize("extension, kind", [("png", "PNG"), ("TIF", "TIFF"), ("bmp", "BMP"),
                                             ("jpeg", "JPEG"), ("ppm", "PPM"), ("pgm", "PPM")])
def test_output_has_its_format_and_reads_back_the_same(extension, kind):
    name, tolerance = f"out.{extension}", kind == "JPEG"
    dlpctl("pattern", "ramp", *DMD, "-o", name)
    levels = np.atleast_3d(read(name))
    assert Image.open(name).format == kind and np.ptp(levels) == 255
    assert abs(mirrors(name) - levels).max() <= tolerance

    dlpctl("preview", *DMD, "--native", name, file(b"P2 2 1 255 128 128"))
    assert (read(name) == 128).all()
    assert mirrors(name).mean() == pytest.approx(55.04, abs=0.05)


def test_other_programs_see_that_an_output_is_linear():
    dlpctl("preview", *DMD, "--mirrors", "m.png", "-o", "p.png", file(b"P2 2 1 255 128 128"))
    assert Image.open("m.png").info == {"gamma": 1} and "srgb" in Image.open("p.png").info
    dlpctl("pattern", "blue60", *DMD, "-o", "a.tif")
    image = Image.open("a.tif")
    converted = ImageCms.profileToProfile(image.crop((0, 0, 1, 1)),
                                          io.BytesIO(image.info["icc_profile"]),
                                          ImageCms.createProfile("sRGB"))
    assert converted.getpixel((0, 0)) == (0, 0, 133)


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_standard_output_holds_the_image_alone(name):
    dlpctl("preview", *DMD, "--mirrors", "m.ppm", file(b"P2 2 1 255 128 128"))
    out, error = dlpctl("preview", *DMD, "--mirrors", name, "a")
    assert out.encode("latin-1") == Path("m.ppm").read_bytes() and "mean light" in error
    assert dlpctl("pattern", "white", *DMD, "-o", name)[0].startswith("\x89PNG")
    assert not Path("-").exists()


@pytest.mark.parametrize("options, reason", [
    (["-o", "a.png"], "the input"), (["--mirrors", "./soft.png"], "the input"),
    (["-o", "new.png", "--native", "hard.png"], "the input"),
    (["--mirrors", "new.ppm", "-o", "new.gif"], ".gif files cannot be written"),
    (["--mirrors", "new.pgm"], "has colors"), (["-o", "-", "--mirrors", "-"], "two outputs"),
    (["-o", "-", "--mirrors", "/dev/stdout"], "only one output")])
def test_output_that_would_do_harm_is_refused(options, reason):
    Image.new("RGB", (2, 1), "red").save("a.png")
    before = Path("a.png").read_bytes()
    os.symlink("a.png", "soft.png")
    os.link("a.png", "hard.png")
    assert reason in dlpctl("preview", *DMD, *options, "a.png", status=2)[1]
    assert Path("a.png").read_bytes() == before and len(os.listdir()) == 3


def test_input_is_kept_through_redirections():
    data = b"P2 2 1 255 128 128"
    with open(file(data), "rb") as stream:
        assert "the input" in dlpctl("preview", *DMD, "-o", "a", "-", stdin=stream, status=2)[1]
    with open("a", "ab") as stream:
        done = subprocess.run([program(), "preview", *DMD, "-o", "-", "a"], stdout=stream)
    assert done.returncode == 2 and Path("a").read_bytes() == data
