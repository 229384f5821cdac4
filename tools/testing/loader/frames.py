# SPDX-License-Identifier: GPL-2.0-only
"""Frames from the driver's formatter, each with the image that it was made from."""

import struct
from ctypes import CDLL, byref, c_void_p, pointer
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import libformat

XBGR8888 = 1
SHARES = {1: (100,), 2: (60, 40), 3: (50, 20, 30)}


class Slot(NamedTuple):
    plane: int
    source: int
    hold_ns: int
    lit_ns: int


class Frame(NamedTuple):
    data: bytes
    image: NDArray[np.uint8]

    def slots(self) -> list[Slot]:
        count, = struct.unpack_from("<H", self.data, 22)
        return [Slot(*struct.unpack_from("<BBxxII", self.data, 64 + 16 * i)) for i in range(count)]

    def mirrors(self, plane: int) -> NDArray[np.uint8]:
        """From the image and not from the tiles, so that nothing here knows their order."""
        return np.asarray(self.image[..., plane // 8] >> plane % 8 & 1, np.uint8)

    def patched(self, offset: int, layout: str, *values: int) -> "Frame":
        data = bytearray(self.data)
        struct.pack_into("<" + layout, data, offset, *values)
        return self._replace(data=bytes(data))

    def with_slots(self, slots: list[Slot]) -> "Frame":
        frame = self.patched(22, "HI4068x", len(slots), sum(slot.hold_ns for slot in slots))
        for i, slot in enumerate(slots):
            frame = frame.patched(64 + 16 * i, "BBxxII", *slot)
        return frame


def aligned(size: int) -> NDArray[np.uint8]:
    memory = np.zeros(size + 64, np.uint8)
    return memory[-memory.ctypes.data % 64:][:size]


def make(library: CDLL, columns: int, rows: int, number: int, period_ns: int, load_ns: int,
         settle_ns: int, sources: int = 3, binary: bool = False) -> Frame:
    """A frame of noise in the native mode and linear light, where a byte is a mirror's level."""
    image = np.random.default_rng(number).integers(0, 256, (rows, columns, 4), np.uint8)
    part = libformat.Part(cols=columns, rows=rows)
    mode = libformat.Mode(columns, rows, columns, rows)
    timing = libformat.Timing(load_ns=load_ns, settle_ns=settle_ns, repeats=4,
                              num_sources=sources, shares=SHARES[sources])
    sequence, curve = libformat.Sequence(), libformat.Curve()
    if library.dlp_sequence_init(byref(sequence), byref(timing), binary, period_ns):
        raise ValueError(f"the sequence does not fit {period_ns} ns")
    library.dlp_curve_init(byref(curve), False, None)

    data = aligned(library.dlp_frame_size(byref(part), sequence.num_planes))
    scratch = aligned(library.dlp_scratch_size())
    damage = np.zeros(rows // 2, np.uint64)
    job = libformat.Job(impl=library.dlp_impl_best(), part=pointer(part), mode=pointer(mode),
                        pixels=image.ctypes.data, pitch=4 * columns, format=XBGR8888,
                        curve=pointer(curve), num_colors=sequence.num_planes // 8,
                        colors=(0, 1, 2), tiles=data.ctypes.data + 4096)
    library.dlp_damage_all(byref(part), c_void_p(damage.ctypes.data))
    library.dlp_format(byref(job), c_void_p(scratch.ctypes.data), c_void_p(damage.ctypes.data),
                       0, rows // 2)
    library.dlp_frame_seal(c_void_p(data.ctypes.data), byref(part), byref(sequence), number)
    return Frame(data.tobytes(), image)
