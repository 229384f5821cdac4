# SPDX-License-Identifier: GPL-2.0-only
"""The driver's formatter as a shared library, with the structures of its headers."""
import subprocess
from ctypes import (CDLL, POINTER, Structure, byref, c_bool, c_char_p, c_int, c_size_t, c_uint,
                    c_uint8, c_uint16, c_uint32, c_void_p)
from pathlib import Path


class Mode(Structure):
    _fields_ = [("width", c_uint16), ("height", c_uint16), ("cols", c_uint16), ("rows", c_uint16),
                ("filter", c_int)]


class Part(Structure):
    _fields_ = [("name", c_char_p), ("controller", c_char_p),
                ("cols", c_uint16), ("rows", c_uint16),
                ("width_um", c_uint16), ("height_um", c_uint16), ("diamond", c_bool),
                ("num_modes", c_uint8), ("modes", Mode * 5)]


class Curve(Structure):
    _fields_ = [("light", c_uint16 * 256 * 3), ("low", c_uint8 * 768), ("high", c_uint8 * 768),
                ("segments", c_uint8 * 96), ("segmented", c_bool), ("identity", c_bool)]


class Layer(Structure):
    _fields_ = [("pixels", c_void_p), ("pitch", c_size_t), ("x", c_uint), ("format", c_int),
                ("left", c_int), ("top", c_int), ("width", c_int), ("height", c_int),
                ("reflect_x", c_bool), ("reflect_y", c_bool), ("alpha", c_uint8), ("blend", c_int),
                ("chroma", c_void_p), ("chroma_pitch", c_size_t), ("odd_line", c_bool),
                ("encoding", c_int), ("full_range", c_bool), ("uncached", c_bool)]


class Job(Structure):
    _fields_ = [("impl", c_void_p), ("part", POINTER(Part)), ("mode", POINTER(Mode)),
                ("shift_left", c_bool), ("pixels", c_void_p), ("pitch", c_size_t), ("x", c_uint),
                ("format", c_int), ("num_layers", c_uint), ("layers", Layer * 3),
                ("reflect_x", c_bool), ("reflect_y", c_bool), ("curve", POINTER(Curve)),
                ("matrix", c_void_p), ("num_colors", c_uint), ("colors", c_int * 3),
                ("tiles", c_void_p)]


class Timing(Structure):
    _fields_ = [("load_ns", c_uint32), ("repeats", c_uint32), ("num_sources", c_uint32),
                ("shares", c_uint32 * 3), ("settle_ns", c_uint32)]


class Slot(Structure):
    _fields_ = [("plane", c_uint8), ("source", c_uint8), ("hold_ns", c_uint32),
                ("lit_ns", c_uint32)]


class Sequence(Structure):
    _fields_ = [("period_ns", c_uint32), ("num_planes", c_uint32), ("num_sources", c_uint32),
                ("num_slots", c_uint32), ("hold_ns", c_uint32 * 24), ("lit_ns", c_uint32 * 24),
                ("slots", Slot * 252)]


def load(directory: Path) -> CDLL:
    """Builds the library in a directory."""
    subprocess.run(["make", "--no-print-directory", "-C", Path(__file__).parent, f"O={directory}",
                    "libformat.so"], check=True)
    library = CDLL(str(directory / "libformat.so"))
    library.dlp_impl_best.restype = c_void_p
    library.dlp_part_find.restype = POINTER(Part)
    library.dlp_part_mode.restype = POINTER(Mode)
    library.dlp_scratch_size.restype = c_size_t
    return library


def slots(library: CDLL, timing: Timing, period_ns: int) -> list[Slot]:
    sequence = Sequence()
    if library.dlp_sequence_init(byref(sequence), byref(timing), False, period_ns):
        raise ValueError(f"the sequence does not fit {period_ns} ns")
    return list(sequence.slots[:sequence.num_slots])
