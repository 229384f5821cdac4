# SPDX-License-Identifier: GPL-2.0-only
"""The simulated board, seen from inside the guest. simulation.rst explains the names."""

import ctypes
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Event(NamedTuple):
    """A line of the record. ns is on the clock of time.monotonic_ns()."""

    ns: int
    name: str
    vdd_uv: int
    voffset_uv: int
    vbias_uv: int
    vreset_uv: int


def suspend(seconds: int = 3) -> None:
    """Suspends the guest to memory, until an alarm timer wakes it."""
    clock_boottime_alarm = 9
    libc = ctypes.CDLL(None, use_errno=True)
    timer = libc.timerfd_create(clock_boottime_alarm, 0)
    if timer < 0 or libc.timerfd_settime(timer, 0, (ctypes.c_long * 4)(0, 0, seconds, 0), None):
        raise OSError(ctypes.get_errno(), "cannot set an alarm")
    try:
        Path("/sys/power/state").write_text("mem")
    finally:
        os.close(timer)


class Board:
    def __init__(self, index: int = 0) -> None:
        self.path = Path(f"/sys/kernel/debug/dlp-sim/{index}")
        self.index = index
        self.columns, self.rows = self.status()["columns"], self.status()["rows"]

    @property
    def backlight(self) -> Path:
        """The simulated light source or, on a board without one, the DLPC23x's dimming."""
        lights = Path("/sys/class/backlight")
        return next(lights.glob(f"dlp-sim-{self.index}"), None) or next(lights.iterdir())

    def _lines(self, name: str) -> list[str]:
        # A text file's buffering would double the system calls, which are dear in UML.
        file = os.open(self.path / name, os.O_RDONLY)
        try:
            return b"".join(iter(lambda: os.read(file, 16384), b"")).decode().splitlines()
        finally:
            os.close(file)

    def _write(self, name: str, text: str) -> None:
        file = os.open(self.path / name, os.O_WRONLY)
        try:
            os.write(file, text.encode())
        finally:
            os.close(file)

    def state(self) -> str:
        """off, parked or showing."""
        return self._lines("state")[0]

    def status(self) -> dict[str, int]:
        """The light, each line's level, and the rails and frames or the controller's state."""
        return {name: int(value) for name, value in map(str.split, self._lines("status"))}

    def lit(self) -> bool:
        """Whether light reaches the mirrors."""
        return bool(self.status()["lit"])

    def mirrors(self) -> NDArray[np.uint8]:
        """Each mirror's linear light, indexed by row, column and source."""
        pixels = (self.path / "mirrors.ppm").read_bytes().split(b"\n", 3)[3]
        return np.frombuffer(pixels, np.uint8).reshape(self.rows, self.columns, 3)

    def frame(self) -> bytes:
        """The frame that the loader plays, or last played; or the video's RGB pixels."""
        return (self.path / "frame").read_bytes()

    def landed(self) -> tuple[int, NDArray[np.uint64]]:
        """Nanoseconds landed since control("count-landed"), and each mirror's time on."""
        times = np.frombuffer((self.path / "landed").read_bytes(), np.uint64)
        return int(times[0]), times[1:].reshape(self.rows, self.columns)

    def record(self, *names: str) -> list[Event]:
        """The events since the last clear(), or only those with these names."""
        events = (Event(int(ns), name, *map(int, uv))
                  for ns, name, *uv in map(str.split, self._lines("record")))
        return [event for event in events if not names or event.name in names]

    def commands(self) -> list[str]:
        """The commands that the controller has carried out since the last clear()."""
        return [event.name[4:] for event in self.record() if event.name.startswith("did-")]

    def violations(self) -> list[str]:
        return self._lines("violations")

    def broken_rules(self) -> set[str]:
        return {line.partition(":")[0] for line in self.violations()}

    def control(self, command: str, at: str | None = None) -> None:
        """Runs a command now, or when the event that `at` names is next recorded."""
        self._write("control", f"at {at} {command}" if at else command)

    def line(self, name: str, high: bool) -> None:
        self.control(f"line {name} {high:d}")

    def fault(self, name: str, on: bool = True, at: str | None = None) -> None:
        self.control(f"fault {name} {on:d}", at)

    def strike(self, name: str, times: int = 1, at: str | None = None) -> None:
        """A fault that ends by itself, once it has struck so many times."""
        self.control(f"times {name} {times}", at)

    def nak(self, nth: int, at: str | None = None) -> None:
        """The nth transfer to the expander from now, or from the event, gets a NAK."""
        self.control(f"nak {nth}", at)

    def starve(self, ms: int, at: str | None = None) -> None:
        """Keeps every CPU busy at SCHED_FIFO priority 40. The caller starves too."""
        self.control(f"starve {ms}", at)

    def rail(self, name: str, fault: str | int, at: str | None = None) -> None:
        """Gives a rail a named fault, or another level in microvolts."""
        self.control(f"level {name} {abs(fault)}" if isinstance(fault, int)
                     else f"rail {name} {fault}", at)

    def mend(self) -> None:
        """Ends every fault, and disarms those that are waiting."""
        self.control("mend")

    def clear(self) -> None:
        """Empties the violations and the record."""
        self.control("clear")

    def set_sensor(self, millicelsius: int) -> None:
        self._write("sensor_mc", str(millicelsius))

    def send(self, frame: bytes) -> None:
        """Sends a frame through the DMA channel, which no driver may hold."""
        with open(self.path / "send", "wb", buffering=0) as file:
            file.write(frame)

    @contextmanager
    def expecting_violations(self) -> Iterator[None]:
        """Violations are still listed meanwhile, but do not fail run-vm --strict."""
        self._write("expect_violations", "1")
        try:
            yield
        finally:
            self._write("expect_violations", "0")

    def wait(self, condition: Callable[[], object], seconds: float = 5.0,
             every: float = 0.005) -> None:
        deadline = time.monotonic() + seconds
        while not condition():
            if time.monotonic() > deadline:
                recent = " ".join(event.name for event in self.record()[-20:])
                raise TimeoutError(f"still {self.state()} after {seconds} s; last: {recent}")
            time.sleep(every)

    def wait_state(self, state: str, seconds: float = 5.0) -> None:
        self.wait(lambda: self.state() == state, seconds)

    def wait_lit(self, seconds: float = 5.0) -> None:
        self.wait(self.lit, seconds, every=0.05)

    def wait_cold(self, seconds: float = 5.0) -> None:
        """Waits until all four rails are down, and the DMD's inputs are low."""
        def cold() -> bool:
            status = self.status()
            return not any(status[name] for name in ("vdd_uv", "vdd-en", "voffset-en", "vbias-en",
                                                     "vreset-en", "resetz", "parkz", "oez"))

        self.wait(cold, seconds, every=0.05)
