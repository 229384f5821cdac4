# SPDX-License-Identifier: GPL-2.0-only
"""A task that is getting signals takes the system down, in the middle of a modeset."""

import subprocess

import pytest

from programs import RUN_VM, TOP

SCRIPT = """
import ctypes, signal, sys
from dmd import Dmd
from kms import NONBLOCK, Kms

client = Kms(Dmd().card)
client.grey(255, flags=NONBLOCK)
signal.signal(signal.SIGALRM, lambda *_: None)
signal.setitimer(signal.ITIMER_REAL, 0.0005, 0.0005)
ctypes.CDLL(None).reboot(int(sys.argv[1], 16))
"""


@pytest.mark.parametrize("ending, command", [
    ("power-off", "4321fedc"), pytest.param("reboot", "01234567", marks=pytest.mark.slow)])
def test_the_dmd_is_left_off(tmp_path, ending, command):
    subprocess.run([RUN_VM, "--machine=uml", "--virtual-time", "--timeout=300",
                    f"--log={tmp_path}/log", "--", "/usr/bin/python3", "-B", "-c", SCRIPT, command],
                   cwd=TOP / "tools/testing/guest/lib", capture_output=True)
    log = (tmp_path / "log").read_text(errors="replace")
    assert f"judged at {ending}" in log
    assert not [word for word in ("VIOLATION", "WARNING:", "BUG:", "*ERROR*") if word in log], log
