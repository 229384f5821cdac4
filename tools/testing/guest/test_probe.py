# SPDX-License-Identifier: GPL-2.0-only
"""A missing or impossible property fails the probe, with a message that names it."""

import re
from pathlib import Path

import pytest

from dmd import DRIVERS, PLATFORM, Dmd, bind, unbind
from setups import HUD, Setup, on, variant


def gpio(line, level="HIGH"):
    return f"<&sim SIM_{line} GPIO_ACTIVE_{level}>"


GOOD = {
    "dlp-regulator": {
        "compatible": '"ti,dlp4620s-q1-rails"', "vdd-supply": "<&dmd_vdd>",
        "ti,vdd-settle-us": "<2000>", "ti,voffset-microvolt": "<8500000>",
        "ti,vbias-microvolt": "<16000000>", "ti,vreset-microvolt": "<10000000>",
        **{name: value for rail in ("voffset", "vbias", "vreset") for name, value in (
            (f"{rail}-enable-gpios", gpio(f"{rail.upper()}_EN")),
            (f"ti,{rail}-settle-us", "<5000>"), (f"ti,{rail}-decay-us", "<40000>"))}},
    "dlp-hwmon": {
        "compatible": '"ti,dlp4620s-q1-temperature"', "io-channels": "<&sim_thermometer>",
        "ti,sensor-location": '"ceramic"', "ti,electrical-microwatt": "<400000>",
        "ti,incident-microwatt": "<10000000>", "ti,on-array-percent": "<90>"},
    "dlp-panel": {
        "compatible": '"ti,dlp4620s-q1"', "power-supply": "<&dmd_rails>", "backlight": "<&light>",
        "reset-gpios": gpio("RESETZ", "LOW"), "park-gpios": gpio("PARKZ", "LOW"),
        "ti,park-time-us": "<1000>", "ti,color-shares": "<50 20 30>"},
    "dlp-stream": {"compatible": '"ti,dlp-stream"'},
    "dlp": {"compatible": '"ti,dlp-display"'},
}
PROJECTOR = {"compatible": '"ti,dlp470ne-temperature"'}

# The driver, the changes to its good node, and what it must say.
CASES = [
    *((driver, {name: None}, name) for driver, node in GOOD.items() for name in list(node)[1:]),
    ("dlp-regulator", {"ti,vbias-microvolt": "<18000000>"},
     "VBIAS is 18000000 uV, outside its limits of 15500000 to 16500000 uV"),
    ("dlp-regulator", {"ti,voffset-microvolt": "<7000000>"},
     "VBIAS is 9000000 uV from VOFFSET, above the limit of 8750000 uV"),
    ("dlp-regulator", {"ti,vreset-microvolt": "<14000000>"}, "ti,vreset-microvolt"),
    ("dlp-regulator", {"ti,vreset-microvolt": "<(-10000000)>"}, "ti,vreset-microvolt"),
    ("dlp-regulator", {"ti,vbias-decay-us": "<0>"}, "ti,vbias-decay-us is 0"),
    ("dlp-regulator", {"ti,vbias-decay-us": "<1 2>"}, "ti,vbias-decay-us is not one number"),
    ("dlp-regulator", {"vdd-supply": "<&supply_3v3>"}, "VDD is 3300000 uV"),
    ("dlp-regulator", {"regulator-always-on": "<1>"}, "regulator-always-on"),
    ("dlp-regulator", {"enable-gpios": gpio("ENABLE")}, "conflicts with enable-gpios"),
    ("dlp-regulator", {"compatible": '"ti,dlp470ne-rails"'}, "reset-oez-gpios"),
    ("dlp-regulator", {"io-channels": "<&sim_thermometer>", "io-channel-names": '"vbias"'},
     "vbias is not a voltage"),
    ("dlp-regulator", {"io-channels": "<&sim_adc SIM_ADC_VBIAS>", "io-channel-names": '"bias"'},
     "io-channel-names"),
    ("dlp-regulator", {"io-channels": "<&sim_adc SIM_ADC_VBIAS>"}, "io-channel-names"),
    ("dlp-hwmon", {"ti,sensor-location": '"window"'}, "ti,sensor-location"),
    ("dlp-hwmon", {"ti,on-array-percent": "<101>"}, "ti,on-array-percent is 101"),
    ("dlp-hwmon", {"ti,absorption-ppm": "<1 2>"}, "ti,absorption-ppm"),
    ("dlp-hwmon", {"ti,array-limit-millicelsius": "<100>"}, "ti,array-limit-millicelsius is 100,"),
    ("dlp-hwmon", PROJECTOR | {"ti,array-limit-millicelsius": "<70001>"}, "takes at most 70000"),
    ("dlp-hwmon", {"ti,n-factor": "<128>"}, "ti,n-factor is 128"),
    ("dlp-hwmon", {"io-channels": "<&sim_adc SIM_ADC_VDD>"}, "io-channels is not a temperature"),
    ("dlp-hwmon", {"compatible": '"ti,dlp5530s-q1-temperature"'}, "ti,screen-lumens"),
    ("dlp-hwmon", {"ti,derating-curve": "<50 70000 100 40000>"}, "ti,derating-curve"),
    ("dlp-hwmon", PROJECTOR | {"ti,derating-curve": "<50 50000 100 60000>"}, "<100 60000>"),
    ("dlp-hwmon", {"ti,light-curve": "<0 0 1000 1000000>"}, "ti,light-curve needs a backlight"),
    *(("dlp-hwmon", {"backlight": "<&light>", "ti,light-curve": curve}, message)
      for curve, message in (("<0 0 1000>", "must be 2 to 256 pairs"), ("<5 0 5 1>", "<5 1>"),
                             ("<0 2 9 1>", "<9 1>"), ("<0 0 1001 1>", "<1001 1>"),
                             ("<0 0 9 1000001>", "<9 1000001>"))),
    ("dlp-hwmon", {"io-channel-names": '"window"'}, "a window does not apply to this DMD"),
    ("dlp-hwmon", PROJECTOR | {"io-channel-names": '"window"'}, "needs a sensor on the ceramic"),
    ("dlp-panel", {"ti,color-shares": "<50 20 20>"}, "ti,color-shares adds up to 90"),
    ("dlp-panel", {"ti,color-shares": "<50 50>"}, "ti,color-names"),
    ("dlp-panel", {"ti,color-shares": "<100>", "ti,color-names": '"amber"'}, '"amber"'),
    ("dlp-panel", {"ti,color-repeats": "<9>"}, "ti,color-repeats is 9"),
    ("dlp-panel", {"ti,load-time-ns": "<1000000>"}, "but a frame has 16666666 ns"),
    ("dlp-panel", {"ti,settle-time-ns": "<700000>"}, "ti,settle-time-ns 700000 needs"),
    ("dlp-panel", {"ti,picture-mode": '"grey"'}, "ti,picture-mode"),
    ("dlp-panel", {"ti,heartbeat-us": "<10000>"}, "heartbeat-gpios is missing"),
    ("dlp-panel", {"heartbeat-gpios": gpio("HEARTBEAT"), "ti,heartbeat-us": "<10>"},
     "ti,heartbeat-us is 10"),
    ("dlp-panel", {"ti,light-off-us": "<2000000>"}, "ti,light-off-us is 2000000"),
    ("dlp-panel", {"ti,modes": "<960 480>"}, 'ti,modes is not 1 to 5 strings such as "960x480"'),
    ("dlp-panel", {"ti,modes": '"800x600"'}, '"800x600" is no mode of the dlp4620s-q1'),
    ("dlp-panel", {"ti,modes": '"960x480", "960x480"'}, 'ti,modes has "960x480" twice'),
    ("dlp-panel", {"ti,modes": '"960x480"', "ti,picture-mode": '"binary"'}, 'lacks "960x960"'),
    ("dlp-panel", {"ti,modes": '"960x480"', "power-supply": None}, "behind a controller"),
    ("dlp-panel", {"rotation": "<90>"}, "rotation is 90"),
    ("dlp-panel", {"compatible": '"ti,dlp470ne"'}, 'power-supply is not a "ti,dlp470ne-rails"'),
    ("dlp-panel", {"ti,temperature-sensor": "<&light>"}, "ti,temperature-sensor"),
    ("dlp-stream", {}, "port@1"),
    ("dlp", {}, "port"),
    ("dlp", {"ti,handover-ms": "<3600001>"}, "ti,handover-ms is 3600001"),
    ("dlp", {"ti,watchdog-ms": "<1>"}, "ti,watchdog-ms is 1"),
]

CONTROLLER = {
    "compatible": '"ti,dlpc231s-q1"', "ti,batches": "<960 480 1>",
    "ti,startup-timeout-ms": "<2000>", "ti,power-off-ms": "<60>",
}


def timings(width=960, back_porch=48):
    return f"""display-timings {{ timing {{
        clock-frequency = <30350000>;
        hactive = <{width}>; hfront-porch = <8>; hsync-len = <8>; hback-porch = <{back_porch}>;
        vactive = <480>; vfront-porch = <1>; vsync-len = <1>; vback-porch = <12>;
    }}; }};"""


# The changes to the good node, its children, and what the driver must say.
CONTROLLER_CASES = [
    *(({name: None}, "", f"{name} is missing") for name in list(CONTROLLER)[1:]),
    ({}, timings(), "proj-on-gpios is missing"),
    ({"ti,batches": "<960 480>"}, "", "not 1 to 5 of <width height batch>"),
    ({"ti,batches": "<1920 960 1>"}, "", "1920x960 is no input mode of the dlp4620s-q1"),
    ({"compatible": '"ti,dlpc230s-q1"'}, "", "960x480 is no input mode of the dlp5530s-q1"),
    ({"compatible": '"ti,dlpc231-q1"', "ti,batches": "<1220 610 1>"}, "", "of the dlp4621-q1"),
    ({"ti,batches": "<960 480 256>"}, "", "960x480 needs one batch"),
    ({"ti,batches": "<960 480 1>, <960 480 2>"}, "", "960x480 needs one batch"),
    ({"bus-width": "<16>"}, "", "bus-width is 16"),
    ({"data-mapping": '"jeida-18"'}, "", 'data-mapping cannot be "jeida-18"'),
    ({"ti,keep-alive-ms": "<49>"}, "", "ti,keep-alive-ms is 49"),
    ({"default-brightness": "<65536>"}, "", "default-brightness is 65536"),
    ({"hsync-active": "<2>"}, "", "hsync-active is 2"),
    ({"ti,bezel-offset": "<2>"}, "", "ti,bezel-offset is not two numbers"),
    ({"ti,bezel-offset": "<(-98) 0>"}, "", "-98 0, but 960x480 needs a horizontal offset within"),
    ({"ti,connector": '""'}, "", "ti,connector is not a name"),
    ({"ti,connector": '"HDMI-A-1"'}, "ports { port { }; };", "ti,connector conflicts with ports"),
    ({"ti,temperatures-opcode": "<256>"}, "", "ti,temperatures-opcode is 256"),
    ({"ti,clear-status-opcode": "<0>"}, "", "0x00, which is another command's opcode"),
    ({"ti,error-history-opcode": "<0xe0>", "ti,current-source-opcode": "<0xe0>"}, "",
     "ti,current-source-opcode is 0xe0, which is another"),
    ({"ti,pwm-opcode": "<0xe0>"}, "", "ti,pwm-full-scale is missing"),
    ({"ti,pwm-opcode": "<0xe0>", "ti,pwm-full-scale": "<65536>"}, "", "has 65536, above 65535"),
    ({"ti,pwm-full-scale": "<1>"}, "", "ti,pwm-full-scale needs ti,pwm-opcode"),
    ({}, timings(width=962), "962x480 is not in ti,batches"),
    ({}, timings(back_porch=47), "needs horizontal blanking of 64"),
]


def node(name, properties, children=""):
    return f"{name} {{" + "".join(f"{key} = {value};\n" for key, value in properties.items()
                                  if value) + children + "};\n"


SUPPLY_3V3 = """/ {
    supply_3v3: supply-3v3 {
        compatible = "regulator-fixed";
        regulator-name = "3v3";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
    };
};"""

BAD_NODES = variant("bad-nodes", HUD.dmd, dts=SUPPLY_3V3 + "/ {" + "".join(
    node(f"bad-{index}", GOOD[driver] | changes)
    for index, (driver, changes, _) in enumerate(CASES)) + "};")

BAD_CONTROLLERS = Setup("bad-controllers", HUD.dmd, "&sim_i2c {" + "".join(
    node(f"bad@{address:x}", CONTROLLER | changes | {"reg": f"<{address}>"}, children)
    for address, (changes, children, _) in enumerate(CONTROLLER_CASES, 0x10)) + "};",
    ("--board=controller",))


@pytest.fixture(scope="module")
def devices():
    return Dmd().devices


@on(BAD_NODES)
@pytest.mark.parametrize("driver", DRIVERS)
def test_bad_property_is_named(setup, board, devices, log, driver):
    # The bad nodes share their lines with the good one.
    unbind(devices[driver])
    unnamed = []
    for index, (owner, changes, message) in enumerate(CASES):
        if owner == driver:
            log.take()
            with pytest.raises(OSError):
                bind(PLATFORM / f"bad-{index}", driver)
            said = log.text()
            if message not in said:
                unnamed.append((changes, said))
    bind(devices[driver], driver)
    board.wait(lambda: (devices["dlp"] / "driver").exists())
    assert not re.search("is only|inverter|nothing protects|the data sheet's", log.text())
    assert not unnamed


@on(BAD_CONTROLLERS)
@pytest.mark.parametrize("address", range(0x10, 0x10 + len(CONTROLLER_CASES)))
def test_bad_property_of_a_controller_is_named(setup, log, address):
    device, = Path("/sys/bus/i2c/devices").glob(f"*-{address:04x}")
    with pytest.raises(OSError):
        bind(device, "dlpc23x")
    assert CONTROLLER_CASES[address - 0x10][2] in log.text()
