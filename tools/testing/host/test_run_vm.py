# SPDX-License-Identifier: GPL-2.0-only
"""The contract of run-vm."""

import fcntl
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from programs import RUN_VM, TOP, cached

OPTIONS = TOP / "dt-bindings/boards/options"
UML = ["--machine", "uml", "--virtual-time"]
BOARDS = "/sys/kernel/debug/dlp-sim"


def run_vm(options, script, *arguments, cwd=TOP):
    return subprocess.run([RUN_VM, "--timeout", "600", *options, "--",
                           "bash", "-c", script, "bash", *arguments], capture_output=True, cwd=cwd)


@pytest.mark.parametrize("machine", ["uml", *(pytest.param(machine, marks=pytest.mark.slow)
                                              for machine in ("arm64", "armhf"))])
def test_arguments_output_status_and_share_are_passed_on(machine, tmp_path):
    share = tmp_path / "a dir, oddly named"
    share.mkdir()
    data = bytes(range(256)) * 1024
    (share / "in").write_bytes(data)
    arguments = ["", "two words", "$HOME *", "a\nb", "'\"\\", "--", "é"]

    done = run_vm(["--machine", machine, "--share", share, "--strict"],
                  r"""printf '%s\0' "$@" >/share/arguments
                  sleep 1000 &
                  cat /share/in
                  echo first >&2
                  echo second >/dev/stderr
                  readlink /sys/class/drm/card0/device/driver >/share/driver
                  exit 42""", *arguments)

    assert done.returncode == 42, done.stderr
    assert done.stdout == data
    assert done.stderr.endswith(b"first\nsecond\n")
    assert (share / "arguments").read_text().split("\0")[:-1] == arguments
    assert "/dlp" in (share / "driver").read_text()


def test_uml_starts_in_the_callers_directory_and_cannot_write_to_it(tmp_path):
    (tmp_path / "file").write_text("old\n")
    done = run_vm(UML, "cat file; echo new >file; touch /tmp/a /run/a /share/a && kill -9 $$",
                  cwd=tmp_path)
    assert (done.returncode, done.stdout) == (128 + 9, b"old\n")
    assert (tmp_path / "file").read_text() == "old\n"


@pytest.mark.slow
def test_kernel_cpus_and_instruction_time_are_as_asked():
    """An hour's sleep ends long before the time limit, since idle time is skipped."""
    done = run_vm(["--kernel", "rt", "--cpus", "1", "--instruction-time", "--no-drivers"],
                  "sleep 3600; nproc; uname -v")
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(b"1\n") and b"PREEMPT_RT" in done.stdout


def test_a_command_can_wait_for_a_time_or_for_an_event_and_a_time():
    done = run_vm([*UML, "--no-drivers"], f"""cd {BOARDS}/0
        for bad in 'after soon nak 1' 'after -1 nak 1' 'after 5' 'after 5 nothing 1'; do
            echo $bad >control && exit 1
        done
        echo after 700 fault dma-error 1 >control; echo disarm >control
        echo at sensor after 0 fault slow-bus 1 >control
        echo at sensor after 30000 fault dma-stall 1 >control
        echo at power-fail-high after 1500 fault power-fail 0 >control
        sleep 1
        echo after 20000 fault power-fail 1 >control; echo 25000 >sensor_mc
        sleep 1; cat record""")
    assert done.returncode == 0, done.stderr
    ns = {event: int(time) for time, event, *_ in map(str.split, done.stdout.decode().splitlines())}
    assert ns["fault-slow-bus"] == ns["sensor"] == ns["fault-dma-stall"] - 30000000
    assert ns["fault-power-fail"] - ns["sensor"] == pytest.approx(20000000, abs=100000)
    assert ns["mend-power-fail"] - ns["fault-power-fail"] == 1500000
    assert "fault-dma-error" not in ns


def test_runs_at_once_keep_to_their_own_boards():
    def sizes(options):
        return run_vm(UML + options, f"for b in {BOARDS}/*; do head -n 2 $b/mirrors.ppm; done")

    with ThreadPoolExecutor() as pool:
        one, two = pool.map(sizes, [["--dmd", "dlp5530s-q1"],
                                    ["--dmd", "dlp470ne", "--dts", OPTIONS / "second-board.dtsi"]])
    assert one.stdout == b"P6\n1152 1152\n"
    assert two.stdout == b"P6\n1920 1080\nP6\n960 960\n"


@pytest.mark.slow
def test_waiting_for_another_runs_lock_is_said():
    modules = cached("modules", "uml")
    with open(f"{modules}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with subprocess.Popen([RUN_VM, *UML, "--no-drivers", "--", "true"], text=True,
                              stderr=subprocess.PIPE) as waiting:
            # If nothing is ever said, this ends the wait for a line.
            timer = threading.Timer(120, lock.close)
            timer.start()
            said = any("Waiting" in line and str(modules) in line for line in waiting.stderr)
            timer.cancel()
            lock.close()
            assert said and waiting.wait() == 0


@pytest.mark.parametrize("options, rule", [([], "power-off"), (["--reboot"], "reboot")])
def test_strict_fails_a_machine_that_stops_with_its_rails_up(options, rule, tmp_path):
    log = tmp_path / "log"
    done = run_vm([*UML, *options, "--no-drivers", "--strict", "--log", log,
                   "--dts", OPTIONS / "left-on.dtsi"], "cut -d ' ' -f 1 /proc/modules")
    assert (done.returncode, done.stdout) == (123, b"dlp_sim\n")
    assert f"VIOLATION {rule}:" in log.read_text()
    assert f"VIOLATION {rule}:".encode() in done.stderr


def test_strict_fails_a_controller_that_is_left_on():
    done = run_vm([*UML, "--board", "controller", "--no-drivers", "--strict"],
                  f"echo line proj-on 1 >{BOARDS}/0/control")
    assert done.returncode == 123
    assert b"VIOLATION power-off:" in done.stderr


@pytest.mark.parametrize("options, script, status", [
    (UML + ["--strict"], "echo 'WARNING: made up' >/dev/kmsg", 123),
    (["--machine", "uml", "--timeout", "3"], "sleep 1000", 124),
    (UML, "echo c >/proc/sysrq-trigger", 125),
], ids=["warning", "timeout", "panic"])
def test_a_failed_machine_has_its_own_status(options, script, status):
    assert run_vm(options, script).returncode == status


@pytest.mark.parametrize("options, message", [
    (["--board", "bread"], b"bread"),
    (["--machine", "vax"], b"vax"),
    (["--dmd", "controller-dlp470ne"], b"controller-dlp470ne"),
    (["--dmd", "dlp9999"], b"dlp9999"),
    (["--share", "/no/such/dir"], b"/no/such/dir"),
    (["--dts", "/no/such/file"], b"/no/such/file"),
    (["--machine", "armhf", "--virtual-time"], b"uml"),
    (["--kernel", "2.6"], b"2.6"),
    (["--kernel", "newest", "--machine", "armhf"], b"arm64"),
    (["--kernel", "rt", "--machine", "uml"], b"arm64"),
    (["--instruction-time", "--machine", "uml"], b"arm64"),
    (["--cpus", "1", "--board", "controller"], b"arm64"),
    (["--cpus", "0"], b"1 to 8"),
    (["--cpus", ""], b"1 to 8"),
    (["--timeout", "soon"], b"soon"),
    (["--colour"], b"--colour"),
])
def test_bad_options_are_named(options, message):
    done = run_vm(options, "true")
    assert done.returncode == 125
    assert message in done.stderr
