# SPDX-License-Identifier: GPL-2.0-only
"""Writes image files byte by byte from their standards, and runs dlpctl on them."""

import functools
import struct
import subprocess
import zlib

import numpy as np
from PIL import Image, ImageOps

from programs import cached

SIDE = 960
DMD = ["--dmd", "dlp4620s-q1"]


@functools.cache
def program():
    return cached("dlpctl", "uml")


def dlpctl(*arguments, status=0, **options):
    """Its standard output, with one character for each byte, and its standard error."""
    done = subprocess.run([program(), *arguments], capture_output=True, **options)
    assert done.returncode == status, done.stderr
    return done.stdout.decode("latin-1"), done.stderr.decode()


def read(path):
    return np.asarray(Image.open(path)).astype(int)


def mirrors(path, *options):
    """The light of each mirror, for a file that needs no warning."""
    assert not dlpctl("preview", *DMD, *options, "--mirrors", "m.ppm", path)[1]
    return read("m.ppm")


def shown(path):
    """Native and linear, the mirrors are the file's pixels."""
    return mirrors(path, "--linear")


@functools.cache
def sample(mode="RGBA"):
    cells = np.random.default_rng(1).integers(0, 256, (20, 20, 4), np.uint8)
    image = Image.fromarray(cells).resize((SIDE, SIDE), Image.BILINEAR)
    return image.convert(mode) if "A" in mode else image.convert("RGB").convert(mode)


def on_black(path):
    image = ImageOps.exif_transpose(Image.open(path)).convert("RGBA")
    return np.asarray(Image.alpha_composite(Image.new("RGBA", image.size, "black"), image))[..., :3]


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png(width, height, depth, kind, rows, interlace=0, before=b"", after=b""):
    """before and after are chunks that stand on that side of the pixels."""
    header = struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, interlace)
    data = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows), 1)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + before + chunk(b"IDAT", data) + after +
            chunk(b"IEND", b""))


def directory(tags, at, order="<", big=False):
    """A TIFF directory at this offset, and then its long values. Each tag is a list of short
    integers, bytes, or a letter of struct's and a list, where "R" is for fractions."""
    kinds, word = {"B": 7, "H": 3, "I": 4, "R": 5, "s": 2}, "Q" if big else "I"
    size = struct.calcsize(word)
    head = struct.pack(order + ("Q" if big else "H"), len(tags))
    values_at, values = at + len(head) + len(tags) * (4 + 2 * size) + size, b""
    for tag, value in sorted(tags.items()):
        kind, items = value if isinstance(value, tuple) else ("BH"[isinstance(value, list)], value)
        data = (b"".join(struct.pack(order + "II", round(x * 10000), 10000) for x in items)
                if kind == "R" else
                struct.pack(f"{order}{len(items)}{kind.replace('s', 'B')}", *items))
        if len(data) > size:
            values, data = (values + data + b"\0" * (len(data) % 2),
                            struct.pack(order + word, values_at + len(values)))
        head += struct.pack(f"{order}HH{word}", tag, kinds[kind], len(items))
        head += data.ljust(size, b"\0")
    return head + struct.pack(order + word, 0) + values


def tiff(pixels, tags={}, bits=None, order="<", big=False, planar=False, tile=None, rows=100,
         deflate=False):
    """One page, from an array of lines, pixels and samples. tags add to or replace the usual."""
    pixels = np.atleast_3d(pixels)
    height, width, samples = pixels.shape
    high, wide = tile or (rows, width)
    blocks = []
    for plane in np.split(pixels, samples if planar else 1, 2):
        for y in range(0, height, high):
            for x in range(0, width, wide):
                block = plane[y:y + high, x:x + wide]
                if tile:
                    block = np.pad(block, [(0, -len(block) % high), (0, -len(block[0]) % wide),
                                           (0, 0)])
                block = block.reshape(len(block), -1)
                if bits:
                    each = np.unpackbits(block.astype(">u2")[..., None].view(np.uint8), 2)
                    block = np.packbits(each[..., -bits:].reshape(len(block), -1), 1)
                data = block.astype(block.dtype.newbyteorder(order)).tobytes()
                blocks.append(zlib.compress(data, 1) if deflate else data)

    sizes = [len(block) for block in blocks]
    offsets = list(16 + np.cumsum([0] + sizes[:-1]))
    places = ({322: [wide], 323: [high], 324: ("I", offsets), 325: ("I", sizes)} if tile else
              {273: ("I", offsets), 278: [rows], 279: ("I", sizes)})
    usual = {256: [width], 257: [height], 258: [bits or 8 * pixels.itemsize] * samples,
             259: [8 if deflate else 1], 262: [2 if samples >= 3 else 1], 277: [samples],
             284: [1 + planar], 339: ["uif".index(pixels.dtype.kind) + 1] * samples}
    at = 16 + sum(sizes) + sum(sizes) % 2
    header = (b"II" if order == "<" else b"MM") + (struct.pack(order + "HHHQ", 43, 8, 0, at) if big
                                                   else struct.pack(order + "HI8x", 42, at))
    return ((header + b"".join(blocks)).ljust(at, b"\0") +
            directory(usual | places | tags, at, order, big))


def xyz(values):
    return b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(v * 65536) for v in values))


D50 = xyz((0.9642, 1, 0.8249))
SRGB_PRIMARIES = [(0.43607, 0.22249, 0.01392), (0.38515, 0.71687, 0.09708),
                  (0.14307, 0.06061, 0.71410)]


def icc(gamma, space=b"RGB ", primaries=SRGB_PRIMARIES, points=None):
    """A version 2 display profile with this power, or a table of so many points of it."""
    curve = b"curv\0\0\0\0" + (
        struct.pack(">I", points) + (np.linspace(0, 1, points) ** gamma * 65535).round()
        .astype(">u2").tobytes() if points else struct.pack(">IH2x", 1, round(gamma * 256)))
    tags = {b"wtpt": D50} | ({b"kTRC": curve} if space == b"GRAY" else {
        letter + name: xyz(primary) if name == b"XYZ" else curve
        for letter, primary in zip((b"r", b"g", b"b"), primaries) for name in (b"XYZ", b"TRC")})
    return profile(space, tags)


def icc_of_tables(gamma, space):
    """A profile that is one lookup table. It gives gray, by this power of the last input."""
    inputs, ramp = len(space.strip()), np.linspace(0, 1, 256)
    last = 1 - ramp if space == b"CMYK" else ramp
    curves = np.array([ramp] * (inputs - 1) + [last ** gamma]) * 65535
    corners = np.tile([[0, 0, 0], [0.9642, 1, 0.8249]], (2 ** (inputs - 1), 1)) * 32768
    words = np.concatenate([curves.ravel(), corners.ravel(), [0, 65535] * 3]).round().astype(">u2")
    head = struct.pack(">4s4x3Bx9i2H", b"mft2", inputs, 3, 2, *np.eye(3, dtype=int).ravel() << 16,
                       256, 2)
    return profile(space, {b"wtpt": D50, b"A2B0": head + words.tobytes()})


def profile(space, tags):
    table, data = struct.pack(">I", len(tags)), b""
    for name, value in tags.items():
        table += name + struct.pack(">II", 132 + 12 * len(tags) + len(data), len(value))
        data += value
    header = struct.pack(">I4xI4s4s4s12x4s28x", 128 + len(table + data), 0x2100000, b"mntr", space,
                         b"XYZ ", b"acsp") + D50[8:]
    return header.ljust(128, b"\0") + table + data
