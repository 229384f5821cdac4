# SPDX-License-Identifier: GPL-2.0-only
"""How long a frame's bit planes take to play and how large they are, as the drivers reckon."""

from .board import Device

PERIOD_NS = 10**9 // 60
PLANES_PER_SOURCE = 8
BINARY_PLANES = 24
HEADER_AND_TRAILER_BYTES = 4096 + 64
# A heavy plane is cut into pieces that weigh this many levels, divided by the repeats.
PIECE_LEVELS = 32


def least_period_ns(shares: list[int], load_ns: int, settle_ns: int, repeats: int,
                    binary: bool) -> int:
    """The same as the formatter's dlp_sequence_min_period_ns()."""
    if binary:
        return BINARY_PLANES * max(settle_ns + 1, load_ns)

    total = 0
    for share in shares:
        for bit in range(PLANES_PER_SOURCE):
            lit_ns, pieces = share << bit, (repeats << bit) // PIECE_LEVELS
            if load_ns:
                pieces = min(pieces, lit_ns // load_ns)
            if pieces > repeats:
                pieces -= pieces % repeats
            total += max(max(pieces, 1) * settle_ns + lit_ns, load_ns)
    return total


def frame_bytes(dmd: Device) -> int:
    planes = BINARY_PLANES if dmd.value("ti,picture-mode") == "binary" else (
        PLANES_PER_SOURCE * len(dmd.value("ti,color-shares") or [100]))
    figures = dmd.part.figures
    return HEADER_AND_TRAILER_BYTES + figures["cols"] * figures["rows"] // 8 * planes
