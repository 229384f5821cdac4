# SPDX-License-Identifier: GPL-2.0-only
"""What the drivers of one DMD show in sysfs and in the kernel's log."""

import os
import socket
from contextlib import contextmanager
from pathlib import Path

import history
from board import Board

PLATFORM = Path("/sys/devices/platform")
TRACING = Path("/sys/kernel/tracing")
DRIVERS = ("dlp-regulator", "dlp-hwmon", "dlp-panel", "dlp-stream", "dlp")


def number(path):
    return int(path.read_text())


def unbind(device):
    (device / "driver/unbind").write_text(device.name)


def bind(device, driver):
    """Also waits for the drivers that come back with it."""
    (device / "subsystem/drivers" / driver / "bind").write_text(device.name)
    Board().control("wait-for-probes")


@contextmanager
def unprivileged():
    """Meanwhile the process is nobody, and has no capabilities."""
    os.seteuid(65534)
    try:
        yield
    finally:
        os.seteuid(0)


def card_of(device):
    return Path("/dev/dri", next(device.glob("drm/card*")).name)


class Dmd:
    def __init__(self, index=0):
        suffix = f"-{index}" if index else ""
        self.panel = PLATFORM / f"dmd{suffix}"
        self.devices = dict(zip(DRIVERS, (PLATFORM / f"regulator-dmd{suffix}",
                                          self.supplier("hwmon"), self.panel,
                                          next(PLATFORM.glob(f"*loader{suffix}")),
                                          PLATFORM / f"display{suffix}")))

    def supplier(self, entry):
        return next(path for path in self.panel.glob("supplier:*/supplier")
                    if (path / entry).exists()).resolve()

    def bound(self):
        return [name for name, device in self.devices.items() if (device / "driver").exists()]

    @property
    def card(self):
        return card_of(list(self.devices.values())[-1])

    @property
    def debugfs(self):
        return Path("/sys/kernel/debug/dri", self.devices["dlp"].name)

    @property
    def hwmon(self):
        return next(self.devices["dlp-hwmon"].glob("hwmon/hwmon*"))

    def state(self):
        return (self.panel / "state").read_text().strip()

    def sensor(self, name):
        return number(self.hwmon / name)

    def duty(self, name):
        return number(self.panel / "landed_duty" / name)

    def history(self):
        return history.parse((self.panel / "landed_duty/map").read_bytes())

    def restore(self, data):
        (self.panel / "landed_duty/restore").write_bytes(bytes(data))

    def faults(self):
        return {path.name: number(path) for path in (self.panel / "faults").iterdir()
                if path.name != "last"}

    def faults_since(self, before):
        return {name: count - before[name] for name, count in self.faults().items()
                if count != before[name]}

    def last_fault(self):
        return (self.panel / "faults/last").read_text().strip()

    def formatter(self, name):
        lines = (self.debugfs / "formatter").read_text().splitlines()
        return int(dict(line.split(": ") for line in lines)[name])


class ControlledDmd(Dmd):
    def __init__(self):
        self.panel = PLATFORM / "dmd"
        self.devices = {"dlpc23x": self.supplier("backlight"), "dlp-hwmon": self.supplier("hwmon"),
                        "dlp-panel": self.panel, "dlp-sim-display": PLATFORM / "display"}


class Listener:
    """Collects messages from now on. Each take() gives those since the last."""

    def take(self):
        messages = []
        while True:
            try:
                messages.append(os.read(self.fd, 8192).decode(errors="replace"))
            except BlockingIOError:
                return messages

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        os.close(self.fd)


class KernelLog(Listener):
    def __init__(self):
        self.fd = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        os.lseek(self.fd, 0, os.SEEK_END)

    def text(self):
        return "".join(self.take())


class Uevents(Listener):
    NETLINK_KOBJECT_UEVENT = 15

    def __init__(self):
        listener = socket.socket(socket.AF_NETLINK, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK,
                                 self.NETLINK_KOBJECT_UEVENT)
        listener.bind((0, 1))
        self.fd = listener.detach()
