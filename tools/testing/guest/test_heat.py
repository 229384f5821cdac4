# SPDX-License-Identifier: GPL-2.0-only
"""The array's temperature, and what its limits do to the picture."""

import select
import time
from pathlib import Path

import pytest

import reference as ref
from dmd import Dmd, Uevents, bind, number, unbind
from kms import LINEAR
from setups import BLIND, HEADLIGHT, HUD, PAIR, PROJECTOR, on, variant

# Data sheets: the lowest and highest temperature, and the rise over the sensor on these boards.
LIMITS = {HUD: (-40000, 105000, 505), HEADLIGHT: (-40000, 105000, 2523),
          BLIND: (-40000, 105000, 601), PROJECTOR: (0, 70000, 4050)}
DERATED = variant("derated", PROJECTOR.dmd, dts="""
&dmd_temperature {
    ti,electrical-microwatt = <900000>;
    ti,incident-microwatt = <31000000>;
    ti,derating-curve = <50 70000>, <100 44000>;
};
""")


def sense(board, millicelsius):
    board.set_sensor(millicelsius)
    time.sleep(0.3)


def brightness(board, share=None):
    full = number(board.backlight / "max_brightness")
    if share is not None:
        (board.backlight / "brightness").write_text(str(round(share * full)))
    return number(board.backlight / "brightness") / full


@on(*LIMITS, PAIR, DERATED)
def test_worked_examples(setup, kms, board, dmd):
    label, sensor, expected = {
        HUD: ("diode", 55000, 55505), PAIR: ("ceramic", 50000, 56559),
        HEADLIGHT: ("diode", 54000, 56523), BLIND: ("ceramic", 55000, 55601),
        PROJECTOR: ("ceramic", 55000, 59050), DERATED: ("ceramic", 50000, 62249)}[setup]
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
    brightness(board, 0.4)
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


@on(DERATED)
def test_light_dims_near_the_limit_without_hunting(setup, kms, board, dmd):
    cooling, = (path.parent for path in Path("/sys/class/thermal").glob("cooling_device*/type")
                if path.read_text() == "dlp-light\n")
    kms.grey()
    board.clear()
    # Each tenth of the light is 1.144 C, and 0.81 C is electrical.
    for sensor, state in ((56000, 3), (60000, 7), (63000, 9), (58000, 6), (40000, 0)):
        board.set_sensor(sensor)
        time.sleep(2)
        assert number(cooling / "cur_state") == state
        assert brightness(board) == pytest.approx(1 - state / 10, abs=0.01)
        changes = len(board.record("light-level"))
        time.sleep(2)
        assert len(board.record("light-level")) == changes
        assert dmd.sensor("temp2_input") < 65000
    assert not board.record("light-off")


@on(DERATED)
def test_dimming_keeps_the_users_level(setup, kms, board):
    kms.grey()
    board.set_sensor(56000)
    time.sleep(1)
    brightness(board, 0.5)
    board.set_sensor(25000)
    time.sleep(2)
    assert brightness(board) == pytest.approx(0.5, abs=0.01)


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
    assert dmd.sensor("temp2_max_alarm") and brightness(board) == 1

    before = dmd.sensor("cold_seconds")
    board.set_sensor(1000)
    time.sleep(20)
    assert dmd.sensor("temp2_min_alarm") and board.lit()
    board.set_sensor(25000)
    time.sleep(5)
    assert dmd.sensor("cold_seconds") - before == pytest.approx(20, abs=1)


@on(DERATED)
def test_long_term_limit_follows_the_worst_mirror(setup, kms, board, dmd):
    image = ref.flat((1920, 1080), 128)
    image[500, 500] = 0
    kms.show(image, picture_mode=LINEAR)
    time.sleep(125)
    worst = max(dmd.duty("max_ppm"), 10**6 - dmd.duty("min_ppm")) / 10**6
    assert worst > 0.9
    assert dmd.sensor("temp2_max") == pytest.approx(70000 - 52000 * (worst - 0.5), abs=2000)
    assert not dmd.sensor("temp2_max_alarm")
    sense(board, 42000)
    assert dmd.sensor("temp2_max_alarm") and board.lit()
