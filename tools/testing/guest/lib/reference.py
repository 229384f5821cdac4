# SPDX-License-Identifier: GPL-2.0-only
"""What the mirrors should show, and what a frame holds, from the manual alone."""

import struct

import numpy as np


def noise(size, seed=0):
    return np.random.default_rng(seed).integers(0, 256, (size[1], size[0], 3), np.uint8)


def flat(size, color):
    return np.full((size[1], size[0], 3), color, np.uint8)


def decode_srgb(image):
    value = np.arange(256, dtype=np.float32) / 255
    return (255 * np.where(value <= 0.04045, value / 12.92,
                           ((value + 0.055) / 1.055) ** 2.4))[image]


def luminance(light):
    return np.repeat(light @ np.float32([[0.2126], [0.7152], [0.0722]]), 3, axis=2)


def area_average(light, columns, rows, shift_left=False):
    """Each diamond's mean of an image in the native mode or a 2:1 mode."""
    if light.shape[:2] == (rows, columns):
        return light
    padded = np.pad(light.astype(np.float32), ((1, 1), (1, 1), (0, 0)), "edge")
    out = np.empty((rows, columns, 3), np.float32)
    for odd in (0, 1):
        right = odd ^ shift_left

        def at(dx, dy):
            shifted = padded[1 + dy:1 + dy + light.shape[0], 1 + dx:1 + dx + light.shape[1]]
            return shifted if light.shape[1] == columns else shifted[odd::2, right::2]

        if light.shape[1] == columns:
            out[odd::2] = (6 * at(0, 0) + at(2 * right - 1, 0) + at(0, 2 * odd - 1)) / 8
        else:
            out[odd::2] = (4 * at(0, 0) + at(-1, 0) + at(1, 0) + at(0, -1) + at(0, 1)) / 8
    return out


def slots(frame):
    """(plane, source, hold_ns, lit_ns) of each slot."""
    count, = struct.unpack_from("<H", frame, 22)
    return [struct.unpack_from("<BBxxII", frame, 64 + 16 * i) for i in range(count)]


def plane(frame, index):
    """One plane's bits, by row and column."""
    columns, rows, planes = struct.unpack_from("<HHB", frame, 16)
    words = np.frombuffer(frame[4096:-64], np.uint8).reshape(-1, planes, 1, 16)[:, index]
    bits = np.unpackbits(words, axis=1, bitorder="little")
    return bits.reshape(rows // 2, columns // 64, 2, 64).swapaxes(1, 2).reshape(rows, columns)
