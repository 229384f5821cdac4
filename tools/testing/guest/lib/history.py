# SPDX-License-Identifier: GPL-2.0-only
"""A duty history, read and made as the manual gives its format."""

import struct
import zlib
from typing import NamedTuple

import numpy as np

HEADER = struct.Struct("<8sII16sHHIQQQQ13Q80x")


class History(NamedTuple):
    ppb: np.ndarray
    landed_ns: int
    part: str = "dlp4620s-q1"
    id: int = 7
    restored_id: int = 0
    flags: int = 0
    unread_ns: int = 0
    temp_ns: tuple = (0,) * 13
    version: int = 1

    def __bytes__(self):
        rows, columns = self.ppb.shape
        body = HEADER.pack(b"DLPDUTY", self.version, HEADER.size + 4 * self.ppb.size + 4,
                           self.part.encode(), columns, rows, self.flags, self.id,
                           self.restored_id, self.landed_ns, self.unread_ns, *self.temp_ns)
        body += self.ppb.astype("<u4").tobytes()
        return body + struct.pack("<I", zlib.crc32(body))


def parse(data):
    (magic, version, size, part, columns, rows, flags, own, restored, landed_ns, unread_ns,
     *temp_ns) = HEADER.unpack_from(data)
    assert (magic, size) == (b"DLPDUTY\0", len(data))
    assert struct.pack("<I", zlib.crc32(data[:-4])) == data[-4:]
    ppb = np.frombuffer(data[HEADER.size:-4], "<u4").reshape(rows, columns)
    return History(ppb, landed_ns, part.rstrip(b"\0").decode(), own, restored, flags, unread_ns,
                   tuple(temp_ns), version)
