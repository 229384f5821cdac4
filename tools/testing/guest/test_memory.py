# SPDX-License-Identifier: GPL-2.0-only
"""Each allocation fails in turn: of a probe, of a first modeset, and of an unbind.

The kernel counts the slab and page allocations of a task, and fails the one that
/proc/PID/fail-nth names. A crash, a KASAN report or a warning fails the whole machine.
"""

import itertools
import os
import re
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import pytest

from dmd import DRIVERS, PLATFORM, ControlledDmd, Dmd, bind, card_of, number, unbind
from kms import Framebuffer, Kms
from setups import HUD, Setup, on, option, variant

DEBUGFS = Path("/sys/kernel/debug")
STREAM = variant("memory", HUD.dmd, "heartbeat", dts="&dmd { ti,color-shares = <100>; };")
CONTROLLER = Setup("memory-controller", HUD.dmd, option("controller-opcodes"),
                   ("--board=controller",))
DLPC4420 = Setup("memory-dlpc4420", "dlp470ne", options=CONTROLLER.options)

REPORT = re.compile(r"WARNING:|BUG:|Oops|INFO: |UBSAN:|VIOLATION")
# A fault of the kernel's own, which every DRM driver meets. When drm_dev_register() fails, it
# leaves the device marked as registered. The cleanup then warns of each object that it frees.
CORE_FAULT = r"WARNING: .*drm_mode_object_unregister"
# Another is fatal. If drm_sysfs_minor_alloc() fails, drm_minor_alloc_release() takes its error for
# a device and crashes. That is in drm_dev_init(), which has ended well before this allocation.
AFTER_DRM_DEV_INIT = 150
TAINT_BAD_PAGE, TAINT_DIE = 1 << 5, 1 << 7
PICTURE_EVERY = 32


@pytest.fixture(autouse=True)
def any_allocation_may_fail():
    """By default the kernel spares every allocation that may wait, and all single pages."""
    for kind in "failslab", "fail_page_alloc":
        (DEBUGFS / kind / "ignore-gfp-wait").write_text("N")
        (DEBUGFS / kind / "verbose").write_text("1")
    (DEBUGFS / "fail_page_alloc/ignore-gfp-highmem").write_text("N")
    (DEBUGFS / "fail_page_alloc/min-order").write_text("0")


def own_task():
    return [Path("/proc/thread-self")]


def kernel_threads():
    """The drivers' own threads, and the workers."""
    return [task for task in Path("/proc").glob("[0-9]*")
            if (task / "comm").read_text().startswith(("dlp", "kworker"))]


@contextmanager
def failing(nth, tasks):
    """The nth allocation of each task fails. The list that this gives then names those it met."""
    files, met = [os.open(task / "fail-nth", os.O_RDWR) for task in tasks], []
    for file in files:
        os.write(file, b"%d" % nth)
    try:
        yield met
    finally:
        for task, file in zip(tasks, files):
            # A worker that has been idle for long has ended.
            with suppress(ProcessLookupError):
                left = int(os.pread(file, 16, 0))
                os.write(file, b"0")
                met += [task] * (not left)
            os.close(file)


@contextmanager
def reports_are_the_cores(log):
    """Judges the kernel's reports here. On the console, any of them would fail the machine."""
    printk = Path("/proc/sys/kernel/printk")
    level = printk.read_text().split()[0]
    log.take()
    printk.write_text("1")
    lines = []
    try:
        yield lines
    finally:
        printk.write_text(level)
    try:
        lines += log.take()
    except BrokenPipeError:
        # Those warnings are more than the log holds. KASAN and an Oops also taint the kernel.
        lines += log.take()
        assert any(re.search(CORE_FAULT, line) for line in lines)
    assert not number(Path("/proc/sys/kernel/tainted")) & (TAINT_BAD_PAGE | TAINT_DIE)
    assert all(re.search(CORE_FAULT, line) for line in lines if REPORT.search(line)), "".join(lines)


class Rig:
    """The drivers of one board, each after those that it depends on."""

    def __init__(self, setup, board):
        self.board = board
        if setup == DLPC4420:
            self.devices = {"dlpc4420": PLATFORM / "projector",
                            "dlp-sim-display": PLATFORM / "display"}
        else:
            self.devices = (Dmd() if setup == STREAM else ControlledDmd()).devices
        self.last = list(self.devices)[-1]
        self.fourcc = "R8  " if setup == STREAM else "XR24"

    def is_bound(self, driver):
        return (self.devices[driver] / "driver").exists()

    def unbind_from(self, first):
        """That driver, and before it all that follow it."""
        drivers = list(self.devices)
        for driver in reversed(drivers[drivers.index(first):]):
            if self.is_bound(driver):
                unbind(self.devices[driver])

    def bind_all(self):
        for driver, device in self.devices.items():
            if not self.is_bound(driver):
                bind(device, driver)

    def client(self):
        return closing(Kms(card_of(PLATFORM / "display")))

    def white(self, client):
        mode = client.mode()
        fb = Framebuffer(client, mode.width, mode.height, self.fourcc)
        fb.map[:] = b"\xff" * len(fb.map)
        return fb

    def assert_picture(self, client, fb):
        client.show(fb)
        self.board.wait_lit()
        client.power(False)
        assert not self.board.violations()

    def assert_works(self):
        self.bind_all()
        with self.client() as client:
            self.assert_picture(client, self.white(client))


def sweep(attempt, step, first=1):
    """Calls attempt(n) until that says that there was no nth allocation."""
    last = next(nth for nth in itertools.count(first, step) if not attempt(nth))
    print(f"fewer than {last} allocations")
    assert last > first, "nothing was made to fail"


def cases(setup, subjects, quick_step=None):
    """make check fails a sample of the allocations, and make check-all each of them."""
    for subject in subjects:
        name = f"{setup.name}-{getattr(subject, '__name__', subject)}"
        yield pytest.param(setup, subject, 1, id=f"{name}-all", marks=pytest.mark.slow)
        if quick_step:
            yield pytest.param(setup, subject, quick_step, id=f"{name}-some")


@pytest.mark.parametrize("setup, driver, step", [
    *cases(STREAM, DRIVERS, 67), *cases(CONTROLLER, ["dlpc23x"], 67),
    *cases(CONTROLLER, ["dlp-hwmon", "dlp-panel"]), *cases(DLPC4420, ["dlpc4420"])])
def test_probe(setup, board, log, driver, step):
    rig = Rig(setup, board)
    device = rig.devices[driver]
    request = (device / "subsystem/drivers" / driver / "bind").resolve()
    said = []

    def attempt(nth):
        rig.unbind_from(driver)
        with open(request, "wb", buffering=0) as file, reports_are_the_cores(log) as lines:
            with failing(nth, own_task()) as met, suppress(OSError):
                file.write(device.name.encode())
        said[:] = lines
        board.control("wait-for-probes")
        assert not board.lit() and not board.violations()
        # A probe that fails before its nth allocation has been harmed by the one before.
        assert met or rig.is_bound(driver)
        # A picture costs far more than a probe, and lasting harm is still there a few probes later.
        if rig.is_bound(driver) or nth % PICTURE_EVERY == 1 or step > 1:
            rig.assert_works()
        return met

    sweep(attempt, step, AFTER_DRM_DEV_INIT if driver == "dlp" else 1)
    if driver == "dlp" and step == 1:
        # The rest, backward, until the failure's stack trace shows that drm_dev_init() is reached.
        (DEBUGFS / "failslab/verbose").write_text("2")
        for nth in reversed(range(1, AFTER_DRM_DEV_INIT)):
            assert attempt(nth)
            if any(re.search(r" drm_dev_init\+0x[1-9a-f]", line) for line in said):
                break
        print(f"the first {nth - 1} are left out")
        rig.assert_works()


@pytest.mark.parametrize("setup, tasks, step", [
    *cases(STREAM, [own_task], 5), *cases(CONTROLLER, [own_task], 29),
    *cases(DLPC4420, [own_task])])
def test_first_modeset(setup, board, tasks, step):
    rig = Rig(setup, board)

    def attempt(nth):
        rig.unbind_from(rig.last)
        rig.bind_all()
        with rig.client() as client:
            fb = rig.white(client)
            with failing(nth, tasks()) as met, suppress(OSError):
                client.show(fb)
                time.sleep(0.5)
            client.power(False)
            rig.assert_picture(client, fb)
        return met

    sweep(attempt, step)


@on(STREAM)
@pytest.mark.parametrize("step", [5, pytest.param(1, marks=pytest.mark.slow)], ids=["some", "all"])
def test_unbind(setup, board, step):
    """Unbinding cannot fail, so the DMD ends off whichever allocation does."""
    rig = Rig(setup, board)
    device = rig.devices["dlp"]

    def attempt(nth):
        with rig.client() as client:
            client.show(rig.white(client))
            with open(device / "driver/unbind", "wb", buffering=0) as file:
                with failing(nth, own_task() + kernel_threads()) as met, suppress(OSError):
                    file.write(device.name.encode())
            assert board.state() == ("showing" if rig.is_bound("dlp") else "off")
            if rig.is_bound("dlp"):
                client.power(False)
        rig.bind_all()
        return met

    sweep(attempt, step)
    rig.assert_works()


@pytest.mark.parametrize("setup", [STREAM, CONTROLLER,
                                   pytest.param(DLPC4420, marks=pytest.mark.slow)],
                         ids=lambda setup: setup.name)
def test_nothing_has_leaked(setup):
    kmemleak = DEBUGFS / "kmemleak"
    # An object is reported once it is five seconds old, and unchanged between two scans.
    time.sleep(6)
    kmemleak.write_text("scan")
    kmemleak.write_text("scan")
    assert not kmemleak.read_text(), kmemleak.read_text()
