# SPDX-License-Identifier: GPL-2.0-only
"""The slow and fallible parts of the simulated board, and its judge on them, without drivers."""

import errno
import fcntl
import os
import struct
import threading
import time
from pathlib import Path

import pytest

from by_hand import RAILS, SHOW, play
from setups import NO_DRIVERS, NO_DRIVERS_SLOW, on

ideal, slow = on(NO_DRIVERS), on(NO_DRIVERS_SLOW)
either = on(NO_DRIVERS, NO_DRIVERS_SLOW)

# The heartbeat's timeout is 30 ms, and a PWM's update takes up to 20.
BEAT = "+heartbeat -heartbeat"
LIT = f"light {RAILS} +resetz frame {BEAT} +parkz 1"
VBIAS_MV = 16000


def ms_between(board, first, second):
    return (board.record(second)[-1].ns - board.record(first)[-1].ns) / 1e6


def vbias_mv(setup):
    """Through the ADS1115 and its divider, or else through the SoC's ADC."""
    name, channel = ("vbias-divider", 0) if setup == NO_DRIVERS_SLOW else ("adc", 2)
    device = next(path for path in Path("/sys/bus/iio/devices").glob("iio:*")
                  if (path / "name").read_text().strip() == name)
    raw, scale = (next(device.glob(f"in_voltage{channel}_{what}")) for what in ("raw", "scale"))
    return int(raw.read_text()) * float(scale.read_text())


def drive(pin, high):
    """Makes a pin of the expander an output, or with None an input, through gpio-pca953x."""
    get_line, as_input, as_output, output_values = 0xc250b407, 4, 8, 2
    chip = next(Path("/sys/bus/i2c/drivers/pca953x").glob("*/gpiochip*")).name
    config = (as_input, 0, 0, 0, 0) if high is None else (as_output, 1, output_values, high, 1)
    request = bytearray(struct.pack("<I284xQI20xI4xQQ216xI28x", pin, *config, 1))
    with open(f"/dev/{chip}") as file:
        fcntl.ioctl(file, get_line, request)
    os.close(struct.unpack_from("i", request, 588)[0])


@ideal
def test_the_kill_line_puts_the_light_out(sim):
    play(sim, f"{SHOW} light +light-kill")
    assert not sim.lit() and sim.status()["light"] == 1000
    assert ms_between(sim, "light-kill-high", "light-off") == 0
    play(sim, "-light-kill")
    assert sim.lit()
    play(sim, "+light-kill -parkz dark -light-kill")
    assert sim.violations() == []


@either
@pytest.mark.parametrize("fault, emergency", [
    ("clear", False), ("fault power-fail 1", True), ("rail vreset collapse", True),
    ("level vbias 15000000", True), ("rail vbias stuck-high", False), ("fault adc-error 1", False),
])
def test_only_a_slow_light_in_an_emergency_may_be_parked_lit(setup, sim, fault, emergency):
    play(sim, LIT)
    assert sim.lit()
    sim.control(fault)
    play(sim, "5 -parkz")
    assert ("park-lit" not in sim.broken_rules()) == (emergency and setup == NO_DRIVERS_SLOW)
    assert ("landed-without-rails" in sim.broken_rules()) == (emergency and "fail" not in fault)


@slow
def test_an_emergency_that_is_over_excuses_nothing(sim):
    play(sim, LIT)
    sim.fault("power-fail")
    sim.mend()
    play(sim, "-parkz")
    assert sim.broken_rules() == {"park-lit"}


@slow
def test_the_loader_goes_dark_and_parks_without_a_heartbeat(sim):
    play(sim, LIT + 4 * f" 25 {BEAT}")
    assert sim.lit() and not sim.record("parked")
    last_edge_ns = time.monotonic_ns()
    play(sim, "40")
    dark, parked = sim.record("light-off", "parked")[-2:]
    assert (dark.name, parked.ns - dark.ns) == ("light-off", 500_000)
    assert dark.ns - last_edge_ns == pytest.approx(30e6, abs=2e5)
    assert not sim.lit()
    play(sim, "+heartbeat")
    assert sim.lit() and sim.state() == "showing" and sim.violations() == []


@slow
def test_a_heartbeat_that_lands_the_mirrors_is_judged(sim):
    play(sim, f"{LIT} 40 -resetz")
    assert sim.violations() == []
    play(sim, BEAT)
    assert "unpark-in-reset" in sim.broken_rules()


@slow
@pytest.mark.parametrize("wait_ms", [1, 9, 18])
def test_the_pwm_changes_as_its_period_ends(sim, wait_ms):
    play(sim, f"light {wait_ms} {BEAT} dark")
    assert not sim.status()["light"]
    assert ms_between(sim, "pwm-update", "light-off") == pytest.approx(20 - wait_ms, abs=0.9)


@either
def test_an_update_of_the_light_fails(setup, sim):
    sim.strike("light-error")
    # pwm-backlight does not pass the error on.
    if setup == NO_DRIVERS:
        with pytest.raises(OSError):
            play(sim, "light")
    else:
        play(sim, "light")
    assert not sim.status()["light"]
    play(sim, "dark light")
    assert sim.status()["light"] == 1000


@either
@pytest.mark.parametrize("fault", ["light-hang", "adc-hang"])
def test_a_part_hangs_until_it_is_mended(setup, sim, fault):
    sim.fault(fault)
    thread = threading.Thread(target=lambda: (play(sim, "light"), vbias_mv(setup)))
    thread.start()
    thread.join(2)
    assert thread.is_alive()
    sim.mend()
    thread.join(0.1)
    assert not thread.is_alive()


@either
def test_an_adc_fails_so_many_times_or_is_stale(setup, sim):
    play(sim, f"{RAILS} 20")
    sim.strike("adc-error", 2)
    for _ in range(2):
        with pytest.raises(OSError):
            vbias_mv(setup)
    assert vbias_mv(setup) == pytest.approx(VBIAS_MV, abs=1)
    play(sim, "-vbias-en 60")
    sim.strike("adc-stale")
    assert [vbias_mv(setup), vbias_mv(setup)] == pytest.approx([VBIAS_MV, 0], abs=1)


@slow
def test_the_ads1115_gives_its_last_finished_conversion(setup, sim):
    play(sim, f"{RAILS} 20")
    vbias_mv(setup)
    play(sim, "-vbias-en")
    # VBIAS falls by 400 mV in a millisecond, and a conversion takes 1/128 s.
    readings = []
    for _ in range(30):
        readings.append(vbias_mv(setup))
        assert 0 <= readings[-1] + 1 - sim.status()["vbias_uv"] / 1000 < 400 * (1000 / 128 + 0.5)
        play(sim, "0.5")
    steps = sorted(set(readings))
    assert steps[1] - steps[0] == pytest.approx(400 * 1000 / 128, abs=1)


@slow
def test_the_adc_switches_its_reference(sim):
    def reference():
        return next(path for path in Path("/sys/class/regulator").iterdir()
                    if (path / "name").read_text() == "adc-vref\n") / "num_users"

    idle = int(reference().read_text())
    sim.fault("adc-hang")
    thread = threading.Thread(target=vbias_mv, args=[NO_DRIVERS])
    thread.start()
    thread.join(0.1)
    assert int(reference().read_text()) == idle + 1
    sim.mend()
    thread.join()
    assert int(reference().read_text()) == idle


@slow
def test_the_expander_drives_its_lines_and_lets_them_fall(sim):
    play(sim, "+vdd-en 2")
    levels = []
    for level in True, False, True, None:
        drive(4, level)
        levels.append(sim.status()["resetz"])
    assert levels == [1, 0, 1, 0]


@slow
@pytest.mark.parametrize("fault, khz", [("clear", 400), ("fault slow-bus 1", 10)])
def test_a_transfer_takes_its_time(sim, fault, khz):
    drive(0, True)
    sim.control(fault)
    before = sim.status()
    drive(0, False)
    after = sim.status()
    # The level, and on Linux 6.12 the direction too: an address, a register and a value each.
    transfers = after["expander_transfers"] - before["expander_transfers"]
    assert transfers in (1, 2)
    assert 0 < (after["now_ns"] - before["now_ns"]) / 1e6 - transfers * 27 / khz < 1


@slow
@pytest.mark.parametrize("at", [None, "vdd-on"])
def test_the_nth_transfer_gets_a_nak_once(sim, at):
    drive(0, True)
    before = sim.status()["expander_transfers"]
    drive(0, False)
    sim.nak(sim.status()["expander_transfers"] - before + 1, at)
    if at:
        drive(0, True)
        drive(0, False)
        play(sim, "+vdd-en")
    drive(0, True)
    with pytest.raises(OSError) as failure:
        drive(0, False)
    assert failure.value.errno == errno.ENXIO and sim.status()["enable"] == 1
    drive(0, False)
    assert sim.status()["enable"] == 0 and len(sim.record("nak")) == 1


@slow
def test_the_expander_naks_until_it_is_mended(sim):
    drive(0, False)
    sim.fault("expander-nak")
    for _ in range(3):
        with pytest.raises(OSError):
            drive(0, True)
    sim.mend()
    drive(0, False)


@ideal
@pytest.mark.parametrize("command, priority, waits", [
    ("starve", 39, True), ("starve", 41, False), ("lock-up", 98, True)])
def test_busy_cpus_keep_out_lower_priorities(sim, command, priority, waits):
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(priority))
    try:
        start = time.monotonic()
        sim.control(f"{command} 200")
        time.sleep(0.001)
        took = time.monotonic() - start
    finally:
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
    assert took == pytest.approx(0.201 if waits else 0.001, abs=0.001)


@ideal
@pytest.mark.parametrize("command", ["nak", "nak -1", "nak one", "starve 60001", "at parked nak",
                                     "times adc-hang 1", "nak 1 2"])
def test_a_bad_command_is_refused(sim, command):
    with pytest.raises(OSError):
        sim.control(command)
