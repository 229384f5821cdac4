# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the arm64 guest, for test_dlpctl.py, and prints what power cuts leave of a history.

A save to ext4 on a loop device is halted at each system call. The device's backing file then
holds what a disk would, and nothing of the file system's cache. Each copy is mounted and read.
The map comes from a copy of sysfs, since the real one takes 900 more calls to read.
"""

import ctypes
import functools
import json
import os
import shutil
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

PTRACE_TRACEME, PTRACE_SYSCALL = 0, 24
MAP = Path("/tmp/sys/bus/platform/devices/dmd/landed_duty/map")
STATISTICS = Path("/sys/block/loop0/stat")
libc = ctypes.CDLL(None)


@contextmanager
def mounted(image):
    """Without ext4's own guard for programs that rename what they have not synced."""
    point = Path(f"{image}.d")
    point.mkdir(exist_ok=True)
    subprocess.run(["mount", "-t", "ext4", "-o", "loop,noauto_da_alloc,commit=600", image, point],
                   check=True)
    yield point
    subprocess.run(["umount", point], check=True)


def halts(command):
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL,
                             preexec_fn=lambda: libc.ptrace(PTRACE_TRACEME, 0, None, None))
    while os.WIFSTOPPED(status := os.waitpid(child.pid, 0)[1]):
        assert os.WSTOPSIG(status) == signal.SIGTRAP
        yield
        libc.ptrace(PTRACE_SYSCALL, child.pid, None, None)
    assert status == 0
    yield


@functools.lru_cache(1)
def survivor(disk_statistics):
    """The statistics spare a new look at a disk that nothing has touched."""
    shutil.copy("/tmp/disk", "/tmp/cut")
    with mounted("/tmp/cut") as point:
        file, copy = point / "dlp/dmd.duty", point / "dlp/dmd.duty.copy"
        if copy.exists():
            assert file.exists() and not copy.samefile(file)
            assert copy.read_bytes() in (path.read_bytes() for path in Path("/share").glob("map*"))
        return file.read_bytes() if file.exists() else None


def cuts(point, history, busy):
    """A busy system commits the journal at any moment, and so makes a rename last early."""
    file, found, begun = point / "dlp/dmd.duty", [], False
    shutil.copy(history, MAP)
    names = {file.read_bytes() if file.exists() else None: "old", MAP.read_bytes(): "new"}

    def listing():
        return [(path, path.stat().st_size) for path in point.glob("dlp/*")]

    before = seen = listing()
    for _ in halts(["dlpctl", "duty", "save", "--dir", file.parent]):
        begun = begun or listing() != before
        if busy and seen != (seen := listing()):
            with open(point / "other", "ab", buffering=0) as other:
                other.write(b".")
                os.fsync(other.fileno())
        if begun:
            found.append(names.get(survivor(STATISTICS.read_text()), "broken"))
    return found


if __name__ == "__main__":
    shutil.copy("/share/disk", "/tmp/disk")
    shutil.copytree("/share/sys", "/tmp/sys", symlinks=True)
    os.environ["DLPCTL_SYSFS"] = "/tmp/sys"
    subprocess.run(["insmod", "/share/loop.ko"], check=True)
    with mounted("/tmp/disk") as disk:
        print(json.dumps([cuts(disk, f"/share/map{n}", busy=n == 2) for n in range(3)]))
