# SPDX-License-Identifier: GPL-2.0-only
"""What dlpctl reads of sysfs on a controller board, as files for DLPCTL_SYSFS."""

import os
import struct

import numpy as np

from history import History

HOUR_NS = 3600 * 10**9
TREE = "firmware/devicetree/base"
DMD = "bus/platform/devices/dmd"


def flat_history(**fields):
    return History(np.full((960, 960), 250_000_000), HOUR_NS)._replace(**fields)


def cells(*values):
    return struct.pack(f">{len(values)}I", *values)


def make(root):
    """The card is a display-subsystem, two hops from the DMD. Another card comes first."""
    files = {
        f"{TREE}/gpu/name": b"gpu\0",
        f"{TREE}/display-subsystem/ports": cells(1),
        f"{TREE}/lcdc@1000/port/phandle": cells(1),
        f"{TREE}/lcdc@1000/port/endpoint@0/phandle": cells(2),
        f"{TREE}/lcdc@1000/port/endpoint@0/remote-endpoint": cells(3),
        f"{TREE}/spi/dlpc@0/phandle": cells(6),
        f"{TREE}/spi/dlpc@0/ports/port@0/endpoint/phandle": cells(3),
        f"{TREE}/spi/dlpc@0/ports/port@0/endpoint/remote-endpoint": cells(2),
        f"{TREE}/spi/dlpc@0/ports/port@1/endpoint/phandle": cells(4),
        f"{TREE}/spi/dlpc@0/ports/port@1/endpoint/remote-endpoint": cells(5),
        f"{TREE}/dmd/compatible": b"ti,dlp4620s-q1\0",
        f"{TREE}/dmd/backlight": cells(6),
        f"{TREE}/dmd/port/endpoint/phandle": cells(5),
        f"{TREE}/dmd/port/endpoint/remote-endpoint": cells(4),
        "class/backlight/spi0.0/brightness": b"7\n",
        "class/backlight/spi0.0/max_brightness": b"9\n",
        f"{DMD}/faults/last": b"novel\n",
        f"{DMD}/faults/novel": b"2\n",
        f"{DMD}/landed_duty/estimate": b"1\n",
        f"{DMD}/landed_duty/landed_ms": b"946080000123\n",
        f"{DMD}/landed_duty/map": bytes(flat_history()),
        f"{DMD}/landed_duty/restore": b"",
    }
    links = {DMD: "dmd", "class/drm/card97/device": "gpu",
             "class/drm/card98/device": "display-subsystem",
             "class/backlight/spi0.0/device": "spi/dlpc@0"}
    for name, data in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(data)
    for name, node in links.items():
        (root / name).mkdir(parents=True, exist_ok=True)
        (root / name / "of_node").symlink_to(os.path.relpath(root / TREE / node, root / name))
    return root
