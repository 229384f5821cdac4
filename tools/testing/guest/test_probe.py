# SPDX-License-Identifier: GPL-2.0-only
"""A missing or impossible property fails the probe, with a message that names it."""

import pytest

from dmd import DRIVERS, PLATFORM, Dmd, bind, unbind
from setups import HUD, on, variant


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
    ("dlp-hwmon", {"ti,n-factor": "<128>"}, "ti,n-factor is 128"),
    ("dlp-hwmon", {"io-channels": "<&sim_adc SIM_ADC_VDD>"}, "io-channels is not a temperature"),
    ("dlp-hwmon", {"compatible": '"ti,dlp5530s-q1-temperature"'}, "ti,screen-lumens"),
    ("dlp-hwmon", {"ti,derating-curve": "<50 70000 100 40000>"}, "ti,derating-curve"),
    ("dlp-hwmon", PROJECTOR | {"ti,derating-curve": "<50 50000 100 60000>"}, "<100 60000>"),
    ("dlp-panel", {"ti,color-shares": "<50 20 20>"}, "ti,color-shares adds up to 90"),
    ("dlp-panel", {"ti,color-shares": "<50 50>"}, "ti,color-names"),
    ("dlp-panel", {"ti,color-shares": "<100>", "ti,color-names": '"amber"'}, '"amber"'),
    ("dlp-panel", {"ti,color-repeats": "<9>"}, "ti,color-repeats is 9"),
    ("dlp-panel", {"ti,load-time-ns": "<1000000>"}, "but a frame has 16666666 ns"),
    ("dlp-panel", {"ti,picture-mode": '"grey"'}, "ti,picture-mode"),
    ("dlp-panel", {"rotation": "<90>"}, "rotation is 90"),
    ("dlp-panel", {"compatible": '"ti,dlp470ne"'}, 'power-supply is not a "ti,dlp470ne-rails"'),
    ("dlp-panel", {"ti,temperature-sensor": "<&light>"}, "ti,temperature-sensor"),
    ("dlp-stream", {}, "port@1"),
    ("dlp", {}, "port"),
    ("dlp", {"ti,watchdog-ms": "<1>"}, "ti,watchdog-ms is 1"),
]


def node(index, driver, changes):
    return f"bad-{index} {{" + "".join(f"{name} = {value};\n" for name, value
                                       in (GOOD[driver] | changes).items() if value) + "};\n"


BAD_NODES = variant("bad-nodes", HUD.dmd, dts="""/ {
    supply_3v3: supply-3v3 {
        compatible = "regulator-fixed";
        regulator-name = "3v3";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
    };
""" + "".join(node(index, *case[:2]) for index, case in enumerate(CASES)) + "};")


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
    assert not unnamed
