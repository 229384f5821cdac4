# SPDX-License-Identifier: GPL-2.0-only
"""What a kernel panic leaves of the picture. A panic ends the machine, so each test boots one."""

import subprocess

import pytest

from programs import RUN_VM, TOP

UML = ["--machine=uml", "--virtual-time"]
CRASH = "echo c >/proc/sysrq-trigger"
BY_HAND = f"""cd {TOP}/tools/testing/guest/lib && /usr/bin/python3 -B -c '
from board import Board
from by_hand import SHOW, play
play(Board(), SHOW + " light +heartbeat")
assert Board().lit()'"""


def panic(tmp_path, script, *options, boards=()):
    """The kernel's log of a machine that panics once the script has succeeded."""
    log = tmp_path / "log"
    done = subprocess.run([RUN_VM, "--timeout=600", f"--log={log}", *options,
                           *(f"--dts={TOP}/dt-bindings/boards/options/{name}.dtsi"
                             for name in boards), "--", "bash", "-c", f"{script} && {CRASH}"],
                          text=True, errors="replace", capture_output=True)
    assert done.returncode == 125 and "dlp-sim 0: at panic: " in done.stderr, done.stderr
    return log.read_text(errors="replace")


@pytest.mark.parametrize("boards, verdict", [
    ([], "light on, showing"),
    pytest.param(["heartbeat"], "light off, parked", marks=pytest.mark.slow)])
def test_the_judge_has_the_last_word(tmp_path, boards, verdict):
    log = panic(tmp_path, BY_HAND, *UML, "--no-drivers", boards=boards)
    assert f"dlp-sim 0: at panic: {verdict}\n" in log
    assert "dlp-sim 0: the mirror rails are up (VOFFSET 8500, VBIAS 16000" in log


@pytest.mark.slow
@pytest.mark.parametrize("machine", ["uml", "arm64"])
def test_a_controller_board_is_judged_too(tmp_path, machine):
    log = panic(tmp_path, "echo line proj-on 1 >/sys/kernel/debug/dlp-sim/0/control",
                f"--machine={machine}", "--board=controller", "--no-drivers")
    assert "dlp-sim 0: at panic: light off, parked\n" in log and "which is on\n" in log


@pytest.mark.parametrize("dmd, boards, verdict", [
    ("dlp4620s-q1", [], "light off, parked"), ("dlp470ne", [], "light off, parked"),
    pytest.param("dlp4620s-q1", ["controller-expander"], "light on, showing",
                 marks=pytest.mark.slow)])
def test_a_controller_is_asked_off(tmp_path, dmd, boards, verdict):
    script = ("{ dlpctl pattern white --device /dev/dri/card0 & } && sleep 2 && "
              "grep -qx 'lit 1' /sys/kernel/debug/dlp-sim/0/status")
    log = panic(tmp_path, script, *UML, "--board=controller", f"--dmd={dmd}", boards=boards)
    assert f"dlp-sim 0: at panic: {verdict}\n" in log and "VIOLATION" not in log
    assert ("a kernel panic will leave the picture lit" in log) == bool(boards)


SHOW = """{ sleep 1000 | modetest -M dlp -r >/dev/null & }
until grep -qx 'lit 1' /sys/kernel/debug/dlp-sim/0/status; do sleep 0.2; done"""
CANNOT = "in a panic"


@pytest.mark.parametrize("options", [
    UML, pytest.param(UML + ["--dmd=dlp470ne"], marks=pytest.mark.slow),
    pytest.param(["--machine=arm64"], marks=pytest.mark.slow)], ids=["uml", "dlp470ne", "arm64"])
def test_a_panic_takes_the_way_down(tmp_path, options):
    log = panic(tmp_path, SHOW, *options)
    assert "dlp-sim 0: at panic: light off, parked\n" in log
    assert "dlp-sim 0: the mirror rails are down" in log and "VIOLATION" not in log
    assert CANNOT not in log


@pytest.mark.parametrize("boards, verdict", [
    pytest.param(["expander"], "light off, showing", marks=pytest.mark.slow),
    pytest.param(["slow-parts"], "light on, showing", marks=pytest.mark.slow),
    (["slow-parts", "heartbeat"], "light off, parked")])
def test_lines_that_sleep_are_left_alone_and_named_at_probe(tmp_path, boards, verdict):
    log = panic(tmp_path, SHOW, *UML, boards=boards)
    assert f"dlp-sim 0: at panic: {verdict}\n" in log
    assert "dlp-sim 0: the mirror rails are up" in log
    assert "VIOLATION" not in log and "BUG:" not in log
    assert CANNOT in log
