# SPDX-License-Identifier: GPL-2.0-only
"""The array's temperature, and what its limits do to the picture."""

import json
import select
import subprocess
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import reference as ref
from board import suspend
from dmd import DRIVERS, Dmd, Uevents, bind, number, unbind, unprivileged
from history import History
from kms import LINEAR, Kms
from setups import BLIND, HEADLIGHT, HUD, PAIR, PROJECTOR, on, variant

# Data sheets: the lowest and highest temperature, and the rise over the sensor on these boards.
LIMITS = {HUD: (-40000, 105000, 505), HEADLIGHT: (-40000, 105000, 2523),
          BLIND: (-40000, 105000, 601), PROJECTOR: (0, 70000, 4500)}
# The data sheet's example, with a derating curve, a window sensor, and a light that is not linear
# below a tenth.
DERATED = variant("derated", PROJECTOR.dmd, dts="""
&sim_thermometer { #io-channel-cells = <1>; };
&dmd_temperature {
    io-channels = <&sim_thermometer 0>, <&sim_thermometer 1>;
    io-channel-names = "sensor", "window";
    ti,incident-microwatt = <31000000>;
    ti,derating-curve = <50 70000>, <100 44000>;
    ti,light-curve = <0 60000>, <100 100000>, <1000 1000000>;
};
""")
CERAMIC = """
&dmd { ti,color-shares = <100>; };
&dmd_temperature { ti,sensor-location = "ceramic"; };
"""
HALF_LIT = variant("half-lit", HUD.dmd, "slow-parts", dts=CERAMIC + """
&light { brightness-levels = <500 1000>; };
&dmd_temperature { ti,array-limit-millicelsius = <97500>; };
""")
# Without a table, pwm-backlight makes one of its own that no other driver can see.
NO_CURVE = variant("no-curve", HUD.dmd, "slow-parts", dts=CERAMIC + """
&light { /delete-property/ brightness-levels; };
""")
HOUR_NS = 3600 * 10**9


def set_window(board, millicelsius):
    (board.path / "window_mc").write_text(str(millicelsius % 2**32))


def sense(board, millicelsius, seconds=0.3):
    """The window is as warm as the sensor."""
    set_window(board, millicelsius)
    board.set_sensor(millicelsius)
    time.sleep(seconds)


def light(board):
    return board.status()["light"]


def choose(board, level):
    (board.backlight / "brightness").write_text(str(level))


def status():
    return json.loads(subprocess.check_output(["dlpctl", "status", "--json"]))[0]


def rebind(board, dmd):
    unbind(dmd.devices["dlp-hwmon"])
    bind(dmd.devices["dlp-hwmon"], "dlp-hwmon")
    board.wait(lambda: tuple(dmd.bound()) == DRIVERS)


@pytest.fixture(autouse=True)
def room_window(board):
    yield
    sense(board, 25000, 0)


@on(*LIMITS, PAIR, DERATED)
def test_worked_examples(setup, kms, board, dmd):
    label, sensor, expected = {
        HUD: ("diode", 55000, 55505), PAIR: ("ceramic", 50000, 56559),
        HEADLIGHT: ("diode", 54000, 56523), BLIND: ("ceramic", 55000, 55601),
        PROJECTOR: ("ceramic", 55000, 59500), DERATED: ("ceramic", 50000, 62249)}[setup]
    kms.grey(0)
    sense(board, sensor)
    assert (dmd.hwmon / "name").read_text() == "dlp\n"
    readings = {(dmd.hwmon / f"temp{n}_label").read_text().strip(): dmd.sensor(f"temp{n}_input")
                for n in (1, 2, 3)}
    assert readings == pytest.approx({"array": expected, "array_worst": expected, label: sensor},
                                     abs=10)


@on(HEADLIGHT)
def test_array_follows_picture_and_light(setup, kms, board, dmd):
    def rise(channel):
        return dmd.sensor(f"temp{channel}_input") - 25000

    # 0.5 C/W x (0.4 W + 10 W x level x a), with a = 0.46453 off and 0.24628 on.
    assert (rise(1), rise(2)) == (200, 200)
    kms.grey(255)
    assert (rise(1), rise(2)) == pytest.approx((1431, 2523), abs=2)
    kms.grey(51, picture_mode=LINEAR)
    assert rise(1) == pytest.approx(2304, abs=2)
    choose(board, 400)
    assert (rise(1), rise(2)) == pytest.approx((1042, 1129), abs=2)


@on(PAIR)
def test_board_overrides_the_model(setup, second_kms):
    second_kms.grey(255)
    assert Dmd(1).sensor("temp1_input") == 25000 + 2 * (400 + 1000)
    assert Dmd(1).sensor("temp2_input") == 25000 + 2 * (400 + 5000)


@on(HUD, BLIND)
def test_light_is_set_at_run_time(setup, kms, dmd):
    name, old, new, rise = {HUD: ("incident_microwatt", 10**7, 10**8, 4685),
                            BLIND: ("screen_lumens", 50, 1000, 3663)}[setup]
    kms.grey()
    assert dmd.sensor(name) == old
    for bad in ("-1", "bright", "2000000000"):
        with pytest.raises(OSError):
            (dmd.hwmon / name).write_text(bad)
    (dmd.hwmon / name).write_text(f"{new}\n")
    reading = dmd.sensor("temp2_input")
    (dmd.hwmon / name).write_text(str(old))
    assert reading == pytest.approx(25000 + rise, abs=2)


@on(*LIMITS)
def test_limit_parks_and_the_picture_returns(setup, kms, board, dmd):
    _, highest, rise = LIMITS[setup]
    kms.grey(255)
    before = dmd.faults()
    assert (dmd.sensor("temp2_crit"), dmd.sensor("temp2_crit_hyst")) == (highest, highest - 5000)

    with open(dmd.hwmon / "temp2_crit_alarm") as alarm, Uevents() as uevents:
        assert alarm.read() == "0\n"
        board.set_sensor(highest - rise + 100)
        board.wait_state("parked", 1)
        assert select.select([], [], [alarm], 0.1)[2]
        assert "DLP_FAULT=hot" in "".join(uevents.take())
    assert not board.lit() and dmd.sensor("temp2_crit_alarm") and dmd.last_fault() == "hot"

    # The dark array is now below the hysteresis, but a lit one would not be.
    board.clear()
    board.set_sensor(highest - 5000 - rise + 100)
    time.sleep(3)
    assert dmd.sensor("temp2_input") < highest - 5000 and not board.record("light-on")

    board.set_sensor(highest - 5000 - rise - 100)
    board.wait(board.lit, 1)
    time.sleep(3)
    assert (board.mirrors() == 255).all() and not board.record("light-off")
    assert dmd.faults_since(before) == {"hot": 1}


@on(HALF_LIT)
def test_board_lowers_the_limit(setup, kms, board, dmd):
    """The electrical 0.52 C, and 3.32 C from the light at its dimmest, which is 55 %."""
    kms.grey()
    (dmd.hwmon / "temp2_crit").write_text("105000")
    assert (dmd.sensor("temp2_crit"), dmd.sensor("temp2_max")) == (97500, 92500)
    sense(board, 90000, 2)
    assert board.lit() and light(board) == 550
    sense(board, 94000)
    assert board.state() == "parked" and dmd.last_fault() == "hot"
    for sensor, asserted in (97000, 0), (99000, 1):
        sense(board, sensor)
        assert board.status()["sensor-therm"] == asserted


@on(DERATED)
def test_light_dims_near_the_limit_without_hunting(setup, client, board, dmd):
    cooling, = (path.parent for path in Path("/sys/class/thermal").glob("cooling_device*/type")
                if path.read_text() == "dlp-light\n")
    client.grey()
    board.clear()
    # Each tenth of the light is 1.144 C, and 0.81 C is electrical.
    for sensor, state in ((56000, 3), (60000, 7), (63000, 9), (58000, 6), (40000, 0)):
        sense(board, sensor, 2)
        assert number(cooling / "cur_state") == state
        assert light(board) == number(board.backlight / "actual_brightness") == 1000 - 100 * state
        assert number(board.backlight / "brightness") == 1000
        changes = len(board.record("light-level"))
        time.sleep(2)
        assert len(board.record("light-level")) == changes
        assert dmd.sensor("temp2_input") < 65000
    assert not board.record("light-off")


@on(DERATED)
def test_dimming_keeps_the_users_level(setup, client, board):
    client.grey()
    sense(board, 56000, 1)
    choose(board, 900)
    assert (light(board), number(board.backlight / "brightness")) == (630, 900)
    # The level that the light has been dimmed to is a choice like any other.
    choose(board, 630)
    sense(board, 25000, 2)
    assert light(board) == number(board.backlight / "brightness") == 630


@on(DERATED)
def test_a_rise_in_brightness_is_dimmed_from_the_start(setup, client, board, dmd):
    choose(board, 100)
    client.grey()
    sense(board, 60000, 1)
    before = dmd.faults()
    # The full light would take the array to 72.2 C, and three tenths of it to 64.2 C.
    choose(board, 1000)
    assert light(board) == 300
    time.sleep(1)
    assert light(board) == 300 and board.lit() and not dmd.faults_since(before)


@on(DERATED)
def test_nothing_undoes_the_dimming(setup, client, board):
    client.grey()
    sense(board, 56000, 1)
    board.clear()
    choose(board, 1000)
    client.power(False)
    time.sleep(1)
    client.power(True)
    board.wait(board.lit, 1)
    assert light(board) == 700 and not board.record("light-level")


@on(DERATED)
def test_board_gives_the_lights_curve(setup, kms, board, dmd):
    kms.grey()
    # 0.9 C/W x (0.9 W + 31 W x 0.41 x share)
    for level, share in ((0, 0.06), (50, 0.08), (550, 0.55)):
        choose(board, level)
        assert dmd.sensor("temp2_input") == pytest.approx(25810 + 11439 * share, abs=1)


@on(HALF_LIT)
def test_pwm_light_is_its_duty(setup, kms, board, dmd):
    kms.grey()
    choose(board, 100)
    board.wait(lambda: light(board) == 550, 1)
    # 1.3 C/W x (0.4 W + 10 W x 0.46453 x 0.55)
    assert dmd.sensor("temp2_input") == 25000 + 3841


@on(NO_CURVE)
def test_unknown_light_is_taken_at_its_worst(setup, kms, board, dmd):
    full = number(board.backlight / "max_brightness")
    choose(board, full)
    kms.grey()
    board.wait(board.lit, 1)
    sense(board, 94000, 2)
    assert number(board.backlight / "actual_brightness") == -(-full // 10) and light(board) < 100
    assert dmd.sensor("temp2_input") == 94000 + 6559
    sense(board, 90000, 1)
    assert light(board) == 1000

    # The full light keeps the array above -40 C. A lower level may not.
    sense(board, -43000)
    assert board.lit()
    choose(board, full // 2)
    board.wait(lambda: dmd.sensor("temp2_lcrit_alarm") and not board.lit(), 1)


@on(HALF_LIT)
@pytest.mark.parametrize("level, rise", [(0, 520), (1000, 3722)])
def test_cold_limit_counts_only_on_heat_that_is_certain(setup, kms, board, dmd, level, rise):
    """1.3 C/W x (0.4 W + 10 W x 0.24628), since the picture may be white. Level 0 is off."""
    choose(board, level)
    kms.grey(255)
    board.wait_state("showing", 1)
    sense(board, -40000 - rise + 200)
    assert board.state() == "showing"
    sense(board, -40000 - rise - 200)
    assert board.state() == "parked" and dmd.last_fault() == "cold"


@on(DERATED)
def test_dimming_that_fails_is_not_counted_on(setup, client, board, dmd):
    client.grey()
    board.wait(board.lit, 1)
    board.fault("light-error")
    sense(board, 56000, 1)
    assert dmd.sensor("temp2_input") == 68249
    board.mend()
    board.wait(lambda: light(board) <= 700, 0.3)


@on(DERATED)
def test_limit_does_not_wait_for_the_backlight(setup, board, dmd):
    board.fault("light-hang")
    # The window asks for dimming even in the dark, and that update hangs.
    set_window(board, 25000 + 13000)
    time.sleep(0.5)
    sense(board, 60000, 0.15)
    assert dmd.sensor("temp2_crit_alarm")


def test_zone_cannot_power_the_system_off(kms, board, dmd):
    zone, = Path("/sys/class/thermal").glob("thermal_zone*")
    kms.grey()

    def trips():
        return {path.read_text().strip(): number(path.with_name(path.name[:-4] + "temp"))
                for path in zone.glob("trip_point_*_type")}

    assert number(zone / "temp") == dmd.sensor("temp2_input")
    assert trips() == {"passive": 100000, "hot": 105000}
    (dmd.hwmon / "temp2_crit").write_text("24000")
    try:
        assert trips() == {"passive": 19000, "hot": 24000}
        board.wait_state("parked", 1)
    finally:
        (dmd.hwmon / "temp2_crit").write_text("150000")
    assert dmd.sensor("temp2_crit") == 105000
    board.wait(board.lit, 1)


@on(*LIMITS)
def test_too_cold_does_not_unpark(setup, kms, board, dmd):
    lowest = LIMITS[setup][0]
    sense(board, lowest - 1000)
    kms.grey()
    time.sleep(1)
    assert not board.record("showing", "light-on")
    assert dmd.sensor("temp2_lcrit_alarm") and dmd.last_fault() == "cold"
    board.set_sensor(lowest + 2000)
    board.wait(board.lit, 1)


@on(PROJECTOR)
def test_mirrors_wait_for_the_first_reading_after_probe(setup, board, dmd):
    """The array is too hot, and the sensor says so only after a wait that is not yet a fault."""
    unbind(dmd.devices["dlp-hwmon"])
    board.set_sensor(120000)
    board.fault("sensor-asleep")
    bind(dmd.devices["dlp-hwmon"], "dlp-hwmon")
    with closing(Kms(dmd.card)) as client:
        board.clear()
        client.grey()
        time.sleep(0.3)
        assert board.state() == "parked" and not any(dmd.faults().values())
        board.mend()
        time.sleep(0.3)
        assert not board.record("showing", "light-on") and dmd.last_fault() == "hot"
        client.power(False)


@on(HUD, PROJECTOR)
def test_mirrors_wait_for_the_first_reading_after_resume(setup, kms, board, dmd):
    """The reading from before is of no use. Two fail, so the first good one comes 100 ms later."""
    kms.grey()
    before = dmd.faults()
    board.clear()
    board.fault("sensor-error", at="suspend")
    suspend()
    board.wait(lambda: len(board.record("hit-sensor-error")) == 2, 1)
    board.mend()
    board.wait(board.lit, 1)
    *failed, landed = board.record("hit-sensor-error", "showing")
    assert [event.name for event in failed] == 2 * ["hit-sensor-error"]
    assert landed.ns - failed[-1].ns >= 100e6 and not dmd.faults_since(before)


@on(HUD, PROJECTOR)
@pytest.mark.parametrize("fault", ["sensor-open", "sensor-error", "sensor-hang"])
def test_sensor_fault_is_never_a_cool_array(setup, kms, board, dmd, fault):
    kms.grey()
    before = dmd.faults()
    board.fault(fault)
    board.wait_state("parked", 1)
    assert dmd.sensor("temp3_fault") and dmd.faults_since(before) == {"sensor": 1}
    with pytest.raises(OSError, match="No data"):
        dmd.sensor("temp2_input")

    kms.power(False)
    board.clear()
    kms.power(True)
    time.sleep(1)
    assert not board.record("showing", "light-on")
    board.mend()
    board.wait(board.lit, 1)


@pytest.mark.parametrize("fault", ["sensor-stale", "sensor-reset"])
def test_tmp411_that_lost_its_settings_is_not_believed(kms, board, dmd, log, fault):
    kms.grey()
    board.fault(fault)
    board.set_sensor(110000)
    board.wait_state("parked", 1)
    board.mend()
    board.clear()
    time.sleep(2)
    assert "lost its settings" in log.text() and not board.record("light-on")
    assert dmd.sensor("temp3_input") == 110000


@on(HUD, PROJECTOR)
def test_one_failed_reading_is_no_fault(setup, kms, board, dmd):
    kms.grey()
    before = dmd.faults()
    board.clear()
    for _ in range(5):
        board.fault("sensor-error")
        board.wait(lambda: board.record()[-1].name == "hit-sensor-error", 1)
        board.mend()
        time.sleep(0.3)
    assert not board.record("light-off") and not dmd.faults_since(before)


@on(PROJECTOR)
def test_three_failed_readings_are_a_fault(setup, kms, board):
    kms.grey()
    board.clear()
    board.fault("sensor-error")
    board.wait_state("parked", 1)
    assert len(board.record("hit-sensor-error")) == 3


@on(PROJECTOR)
def test_sensor_may_sleep_while_the_display_is_off(setup, kms, board, dmd, log):
    before = dmd.faults()
    board.fault("sensor-asleep")
    time.sleep(2)
    kms.grey()
    time.sleep(0.4)
    board.mend()
    board.wait(board.lit, 0.3)
    assert not dmd.faults_since(before) and "sensor" not in log.text()

    board.fault("sensor-asleep")
    board.wait(lambda: dmd.faults_since(before) == {"sensor": 1} and not board.lit(), 0.5)
    board.wait(lambda: "asleep while the light is on" in log.text(), 1)


@on(HUD, PROJECTOR)
@pytest.mark.parametrize("lit", [False, True], ids=["from-the-start", "under-a-picture"])
def test_sensor_that_stays_busy_is_a_fault(setup, kms, board, dmd, log, lit):
    if lit:
        kms.grey()
    before = dmd.faults()
    board.fault("sensor-busy")
    if not lit:
        time.sleep(2)
        kms.grey()
    board.wait(lambda: dmd.faults_since(before) and not board.lit(), 0.35 if lit else 0.75)

    board.clear()
    time.sleep(3)
    assert dmd.faults_since(before) == {"sensor": 1} and dmd.sensor("temp3_fault")
    assert not board.record("showing", "light-on")
    assert log.text().count(f"{dmd.devices['dlp-hwmon'].name}: ") == 1
    board.mend()
    board.wait(board.lit, 0.3)


@on(PROJECTOR)
def test_sensor_is_read_on_a_busy_cpu(setup, board):
    board.clear()
    board.fault("sensor-error")
    board.starve(800)
    time.sleep(1)
    busy, = board.record("cpus-busy")
    assert sum(event.ns < busy.ns + 750e6 for event in board.record("hit-sensor-error")) >= 7


@on(HUD, PROJECTOR, HALF_LIT)
@pytest.mark.parametrize("cause, most_ms", [("heat", 270), ("sensor-hang", 750)])
def test_dark_in_time_on_a_busy_cpu(setup, kms, board, cause, most_ms):
    """A conversion, a poll and two periods of the PWM; or the 700 ms for which a reading lasts."""
    kms.grey()
    board.wait(board.lit, 1)
    board.clear()
    if cause == "heat":
        board.set_sensor(120000)
    else:
        board.fault(cause)
    board.starve(900)
    time.sleep(1.5)
    busy, dark, parked = board.record("cpus-busy", "light-off", "parked")
    assert (dark.name, parked.name) == ("light-off", "parked")
    assert parked.ns - busy.ns < most_ms * 1e6


def test_tmp411_pins_assert_only_past_the_limit(board):
    for sensor, asserted in ((30000, 0), (104000, 0), (107000, 1)):
        sense(board, sensor)
        assert board.status()["sensor-therm"] == board.status()["sensor-alert"] == asserted


def test_tmp411_converts_eight_times_a_second(board, dmd):
    board.fault("sensor-fine")
    time.sleep(0.01)
    board.mend()
    rebind(board, dmd)
    seen = set()
    for step in range(100):
        sense(board, 25000 + 250 * step, 0.02)
        seen.add(dmd.sensor("temp3_input"))
    assert len(seen) >= 15


def test_tmp411_that_stops_converting_is_not_believed(kms, board, dmd, log):
    kms.grey()
    board.fault("sensor-undervolt")
    board.wait_state("parked", 0.6)
    board.wait(lambda: "stopped converting" in log.text(), 1)
    board.mend()
    board.wait(board.lit, 1)


def test_another_of_tis_sensors_is_refused(board, dmd, log):
    sensor = dmd.devices["dlp-hwmon"]
    unbind(sensor)
    board.fault("sensor-other")
    with pytest.raises(OSError, match="No such device"):
        bind(sensor, "dlp-hwmon")
    board.mend()
    bind(sensor, "dlp-hwmon")
    assert "TI's device 0x31" in log.text()


def test_no_display_without_its_sensor(board, dmd):
    unbind(dmd.devices["dlp-hwmon"])
    assert dmd.bound() == ["dlp-regulator"]
    bind(dmd.devices["dlp-hwmon"], "dlp-hwmon")
    board.wait(lambda: "dlp" in dmd.bound())


@on(PROJECTOR)
def test_long_term_limits_without_a_curve(setup, kms, board, dmd):
    kms.grey()
    assert dmd.sensor("temp2_max") == 40000 and not dmd.sensor("temp2_max_alarm")
    sense(board, 37000)
    assert dmd.sensor("temp2_max_alarm") and light(board) == 1000

    before = dmd.sensor("cold_seconds")
    board.set_sensor(1000)
    time.sleep(20)
    assert dmd.sensor("temp2_min_alarm") and board.lit()
    board.set_sensor(25000)
    time.sleep(5)
    assert dmd.sensor("cold_seconds") - before == pytest.approx(20, abs=1)


@on(PROJECTOR)
def test_time_in_the_cold_is_for_life(setup, client, board, dmd, log):
    ns = 500 * HOUR_NS - 30 * 10**9
    dmd.restore(History(np.zeros((1080, 1920), int), ns, setup.dmd, temp_ns=(0, ns, *11 * [0])))
    sense(board, 1000)
    client.grey()
    time.sleep(20)
    client.power(False)
    saved = dmd.history()
    rebind(board, dmd)
    assert dmd.sensor("cold_seconds") == 0
    dmd.restore(saved)
    assert dmd.sensor("cold_seconds") == pytest.approx(500 * 3600 - 10, abs=1)

    with open(dmd.hwmon / "cold_alarm") as alarm, closing(Kms(dmd.card)) as second:
        assert alarm.read() == "0\n"
        second.grey()
        assert select.select([], [], [alarm], 70)[2]
        assert dmd.sensor("cold_alarm") and board.lit()
        assert "cold_hours" in status()["temperature"]["alarms"]
        second.power(False)
    assert "used up its 500 hours" in log.text()


@on(DERATED)
def test_light_dims_by_the_worst_mirror(setup, client, board, dmd):
    image = ref.flat((1920, 1080), 128)
    image[500, 500] = 0
    client.show(image, picture_mode=LINEAR)
    sense(board, 37000, 5)
    assert dmd.sensor("temp2_max") == 70000 and light(board) == 1000

    # That mirror has always been off, so the limit falls to the curve's end. Undimmed, the array
    # is at 49.2 C, and each step takes 1.144 C.
    time.sleep(65)
    assert dmd.sensor("temp2_max") == 44000 and light(board) == 500
    assert dmd.sensor("temp2_input") < 44000 and board.lit()


@on(DERATED)
def test_long_term_limit_does_not_betray_the_worst_mirror(setup, client, dmd):
    trip, = Path("/sys/class/thermal").glob("thermal_zone*/trip_point_0_temp")
    dmd.restore(History(np.full((1080, 1920), 710_000_000), 9000 * HOUR_NS, setup.dmd))
    time.sleep(70)
    # 21 % past a half, and 0.52 C for each.
    assert dmd.sensor("temp2_max") == 59080
    with unprivileged():
        assert dmd.sensor("temp2_max") == number(trip) == 59000


@on(DERATED)
@pytest.mark.parametrize("alarm, sensor, window, fault", [
    ("temp4_crit_alarm", 25000, 85000, "hot"), ("temp5_crit_alarm", 25000, 39000, "hot"),
    ("temp5_crit_alarm", 25000, 11000, "hot"), ("temp4_lcrit_alarm", 5000, -1000, "cold")])
def test_window_limit_parks(setup, kms, board, dmd, alarm, sensor, window, fault):
    kms.grey()
    assert (dmd.sensor("temp4_crit"), dmd.sensor("temp5_crit")) == (85000, 14000)
    board.set_sensor(sensor)
    set_window(board, window)
    board.wait_state("parked", 0.3)
    assert dmd.sensor(alarm) and dmd.last_fault() == fault
    assert (dmd.sensor("temp4_input"), dmd.sensor("temp5_input")) == (window, abs(window - sensor))
    told = status()["temperature"]
    assert told["window_c"] == window / 1000 and "window" in " ".join(told["alarms"])
    sense(board, 25000)
    assert board.lit() and not dmd.sensor(alarm)


@on(DERATED)
def test_window_limit_holds_by_itself(setup, board, dmd):
    """Within 14 C of such a window, the array is too hot as well. So only the alarm can tell."""
    for window, alarm in (84500, 0), (85000, 1), (80500, 1), (79500, 0):
        board.set_sensor(75000)
        set_window(board, window)
        time.sleep(0.3)
        assert (dmd.sensor("temp4_crit_alarm"), dmd.sensor("temp5_crit_alarm")) == (alarm, 0)


@on(DERATED)
def test_light_dims_for_the_window(setup, client, board):
    client.grey()
    time.sleep(10)
    set_window(board, 25000 + 13900)
    time.sleep(2.8)
    assert light(board) == 700 == status()["light"]["dimmed_to"]
    set_window(board, 25000 + 11500)
    time.sleep(3)
    assert light(board) == 700
    sense(board, 25000, 4)
    assert light(board) == 1000


@on(HEADLIGHT)
def test_array_does_not_betray_the_picture(setup, client, dmd):
    def rises(*levels):
        for level in levels:
            client.grey(level, picture_mode=LINEAR)
            with unprivileged():
                public = dmd.sensor("temp1_input")
            yield public - 25000, dmd.sensor("temp1_input") - 25000

    # From 2.523 C with all mirrors off to 1.431 C with all on. 204 is 80 %, and counts as 75 %.
    assert list(rises(255, 204)) == [(2523, 1431), (2523, 1650)]
    time.sleep(70)
    assert list(rises(0)) == [(1704, 2523)]
