# SPDX-License-Identifier: GPL-2.0-only
"""Mistakes in device trees, each made on a good board, and what check-board must say of them."""

from typing import NamedTuple


class Mistake(NamedTuple):
    # An example board and its options, or an overlay of dt-bindings/boards/.
    board: str
    changes: str
    severity: str
    # A part of one line of the report. "..." stands for any text.
    words: str
    # Parts of the messages with which a driver refuses this at probe.
    refusals: tuple


MISTAKES = []
HUD, HEADLIGHT, BLIND, PROJECTOR = "dlp4620s-q1", "dlp4621-q1", "dlp5530s-q1", "dlp470ne"
SPI, DLPC4420 = "controller-dlp4620s-q1", "controller-dlp470ne"
I2C, FOLLOWER, OPCODES = (f"{SPI} controller-{name}" for name in ("i2c", "follower", "opcodes"))
PAIR, SLOW, PL330 = (f"{HUD} {name}" for name in ("second-board", "slow-parts", "pl330"))
ZYNQ, PI, EVM = "zynqmp-axi-dma.dtso", "rpi-dlpc231s.dtso", "rpi-evm-dlpc231s.dtso"
OFF = 'status = "disabled";'


def on(board, node=""):
    """Gives the functions that add an error and a warning, made within this node of this board."""
    def adder(severity):
        def add(changes, words, *refusals):
            MISTAKES.append(Mistake(board, f"&{node} {{ {changes} }};" if node else changes,
                                    severity, words, refusals))
        return add

    return adder("error"), adder("warning")


def drop(*names):
    return "".join(f"/delete-property/ {name};" for name in names)


def timing(node, **changes):
    values = {"clock-frequency": 30350000, "hactive": 960, "hfront-porch": 8, "hsync-len": 8,
              "hback-porch": 48, "vactive": 480, "vfront-porch": 1, "vsync-len": 1,
              "vback-porch": 12} | {name.replace("_", "-"): n for name, n in changes.items()}
    body = "".join(f"{name} = <{n}>;" for name, n in values.items() if n is not None)
    return f"{node} {{ {body} }};" if node else f"display-timings {{ timing {{ {body} }}; }};"


def zone(trip="temperature = <90000>; hysteresis = <2000>; type = \"passive\";", channel=1,
         cooling=""):
    return f"""/ {{ thermal-zones {{ dmd-thermal {{
        thermal-sensors = <&dmd_temperature {channel}>;
        trips {{ hot: hot {{ {trip} }}; }};
        cooling-maps {{ map {{ trip = <&hot>; {cooling} }}; }};
    }}; }}; }};"""


# Units, signs, types and names.
error, warning = on(HUD, "dmd_rails")
error("ti,vreset-microvolt = <(-10000000)>;", "is -10000000...write the magnitude, <10000000>")
error("ti,vreset-microvolt = <(-10000)>;", "millivolts, so write the magnitude, <10000000>")
error("ti,vbias-microvolt = <16>;", "/regulator-dmd: ti,vbias-microvolt is 16,...<16000000>")
error("ti,voffset-microvolt = <8500>;", "millivolts, so write <8500000>", "%s is %u, outside its")
error("ti,vbias-microvolt = <18000000>;", "is 18000000...write 15500000 to 16500000")
error("ti,vbias-decay-us = <40000000>;", "nanoseconds, so write <40000>")
error("ti,vbias-decay-us = <(-40000)>;", "write the magnitude, <40000>")
error('ti,vbias-decay-us = "40000";', 'is the text "40000"; write <40000>', "is not one number")
error('ti,vbias-decay-us = "900";', 'is the text "900"; write <900>')
error("ti,vbias-decay-us = /bits/ 16 <40000>;", "write <40000>, with no /bits/")
error("ti,vbias-decay-us = /bits/ 64 <40000>;", "64-bit number; write <40000>")
error("ti,vbias-decay-us;", "ti,vbias-decay-us has no value")
error(drop("ti,vbias-decay-us"), "ti,vbias-decay-us is missing", "%s is missing\\n")
error("ti,vbias-decay-ms = <40>;", "does not belong here; is it ti,vbias-decay-us?")
error("ti,VBIAS-good-gpios = <&sim 9 0>;", "is it vbias-good-gpios?")
error("ti,park-time-us = <1000>;", "move it to the dmd node")
error("regulator-always-on;", "regulator-always-on is not allowed", "would take the rails")
error("regulator-boot_on;", "is it regulator-boot-on?")
error("regulator-min-microvolt = <8500000>; regulator-max-microvolt = <8500000>;", "remove both",
      "cannot register the supply")
warning("ti,vbias-decay-us = <40>;", "a kernel panic goes by this time...write <40000>")
warning("ti,voffset-decay-us = <500>;", "cannot fall 4.5 V in 500 us...write <500000>")
warning("ti,vbias-settle-us = <40000>; ti,vbias-decay-us = <5000>;", "swapped, write <40000>")
warning("ti,vbias-settle-us = <5>;", "milliseconds, so write <5000>")
warning("ti,vdd-settle-us = <2000000>;", "nanoseconds, so write <2000>")
warning("ti,adc-conversion-us = <8>;", "write <8000>")
error, warning = on(BLIND, "dmd_rails")
warning("ti,vbias-decay-us = <40>;", "cannot fall 12 V in 40 us, and no ADC watches it")
warning("ti,adc-conversion-us = <8000>;", "has no effect")
error, warning = on(PROJECTOR, "dmd_rails")
error("ti,vbias-microvolt = <16000000>;", "write 17500000 to 18500000")
error(drop("reset-oez-gpios"), "reset-oez-gpios is missing")
warning("reset-oez-gpios = <&sim SIM_OEZ GPIO_ACTIVE_LOW>;", "write GPIO_ACTIVE_HIGH")
error, warning = on(f"{HUD} sequenced", "dmd_rails")
error("vbias-enable-gpios = <&sim 2 0>;", "enable-gpios conflicts", "conflicts with enable-gpios")
warning("ti,voffset-decay-us = <20000>;", "write more than the 40000 of ti,vbias-decay-us")

error, warning = on(HUD, "dmd")
error("ti,colour-repeats = <2>;", "is it ti,color-repeats?")
error("rotate = <180>;", "rotate does not belong here; is it rotation?")
error("rotation = <90>;", "rotation is <90>; write <0> or <180>", "rotation is %u")
error("flip-vertical = <0>;", "counts as true")
error('ti,picture-mode = "Linear";', 'is "Linear"; write "linear"', '%s cannot be \\"')
error("ti,picture-mode = <1>;", "write text in quotes", "or not a string")
error("ti,color-shares = <50 20 20>;", "adds up to 90", "adds up to")
error("ti,color-shares = <500 200 300>;", "has 500", "outside 1 to 100")
error("ti,color-shares = /bits/ 8 <50 20 30>;", "no /bits/", "or not 1 to %d numbers")
error('ti,color-shares = "50 20 30";', "write <50 20 30>")
error("ti,color-shares = <50 50>;", "ti,color-names is missing", "must name each of")
error('ti,color-names = "red", "gren", "blue";', 'write "green"', "%s cannot have")
error("ti,load-time-ns = <1000000>;", "need 24000000 ns", "but a frame has")
error("ti,park-time-us = <9000>;", "ti,shutdown-grace-us of 5000")
error("heartbeat-gpios = <&sim 16 0>; ti,heartbeat-us = <10>;", "write <10000>")
error('backlight = "light";', 'backlight is the text "light"; write <&label>')
error("backlight = &light;", "write <&label>")
error("backlight = <4711>;", "is <4711>, which is no node", "cannot get the backlight")
error(drop("backlight"), "backlight is missing", "backlight is missing")
error(drop("power-supply"), "power-supply is missing", "power-supply is missing")
error('ti,modes = "1152x576";', 'has "1152x576", which is no mode of this DMD; write "960x480"',
      "is no mode of the")
error('ti,modes = "960X480";', 'has "960X480"')
error('ti,modes = "960x480", "960x480";', "write each entry once", '%s\\" twice')
error("ti,modes = <960 480>;", "write text in quotes", "strings such as")
error('ti,modes = "960x480"; ti,picture-mode = "binary";', 'add "960x960"', "binary patterns need")
error("ti,exact-landed-duty = <0>;", "counts as true")
warning('ti,color-names = "red", "red", "blue";', "the same color")
warning("ti,load-time-ns = <100>;", "microseconds, so write <100000>")
warning("ti,settle-time-ns = <12>;", "write <12000>")
warning("ti,park-time-us = <1>;", "write <1000>")
warning("ti,light-off-us = <20>;", "write <20000>")
error, warning = on(HUD)
error("&display { ti,watchdog-ms = <3>; };", "seconds, so write <3000>")
warning("&display { ti,watchdog-ms = <3000000>; };", "microseconds, so write <3000>")
error("&display { ti,handover-ms = <5000000>; };", "microseconds, so write <5000>")
warning("&display { ti,handover-ms = <5>; };", "seconds, so write <5000>")
error("&dmd_vdd { ti,vdd-settle-us = <5000>; };", "move it to the rails node")
error("&dmd_rails { ti,shutdown-grace-us = <5>; };", "ti,shutdown-grace-us of 5;")
error, warning = on(PROJECTOR, "dmd")
error("ti,odd-rows-shift-left;", "not allowed in a ti,dlp470ne", "needs a diamond array")

# Nodes that no driver binds.
error, warning = on(HUD, "dmd")
for wrong in ("TI,DLP4620S-Q1", "dlp4620s-q1", "ti,dlp4620s", "ti,dlp4620-q1", "ti.dlp4620s_q1",
              "ti, dlp4620s-q1 ", "it,dlp4620s-q1"):
    error(f'compatible = "{wrong}";', f'/dmd: compatible is "{wrong}"..."ti,dlp4620s-q1"',
          "names no known DMD")
error(drop("compatible"), "/dmd: compatible is missing")
error('status = "enabled";', 'status is "enabled"...write status = "okay";')
error, warning = on(HUD)
error('&display { compatible = "ti,dlp-dispaly"; };', 'write compatible = "ti,dlp-display";')
error('&loader { compatible = "ti,dpl-stream"; };', 'write compatible = "ti,dlp-stream";')
error('&dmd_rails { compatible = "ti,dlp4620s-q1"; };', '"ti,dlp4620s-q1-rails"')
error('&dmd_temperature { compatible = "ti,tmp411"; };', '"ti,dlp4620s-q1-temperature"')
error('&dmd_temperature { compatible = "ti,dlp4620s-q1-temperature", "ti,tmp411"; };', "only one")
error('/ { lost { projector { compatible = "ti,dlpc4420-dlp470ne"; }; }; };', "move it to the root")
error, warning = on(SPI)
error('&controller { compatible = "ti,dlpc231"; };', '"ti,dlpc231s-q1"', "no known controller")
error, warning = on(SLOW)
error('&light { compatible = "pwm_backlight"; };', 'write compatible = "pwm-backlight";')
error('&expander_vcc { compatible = "fixed-regulator"; };', 'write compatible = "regulator-fixed";')
error(f"&vbias_divider {{ {drop('io-channels')} }};", "a voltage-divider needs it")
error("&ads1115 { reg = <0x90>; };", "write <0x48>")
warning('&ads1115 { compatible = "TI,ADS1115"; };', '"ti,ads1115"')
warning(f"&light {{ {drop('compatible')} }};", "no driver will bind this node")

# Lines.
error, warning = on(HUD, "dmd")
warning("reset-gpios = <&sim SIM_RESETZ GPIO_ACTIVE_HIGH>;", "active low...behind an inverter")
warning("park-gpios = <&sim SIM_PARKZ GPIO_ACTIVE_HIGH>;", "write GPIO_ACTIVE_LOW")
warning("parked-gpios = <&sim SIM_PARKED GPIO_ACTIVE_LOW>;", "write GPIO_ACTIVE_HIGH")
warning("light-kill-gpios = <&sim SIM_LIGHT_KILL GPIO_ACTIVE_LOW>;", "write GPIO_ACTIVE_HIGH")
warning("reset-gpios = <&sim SIM_PARKZ 1>; park-gpios = <&sim SIM_RESETZ 1>;",
        'reset-gpios is line 5...write line 4 ("RESETZ")')
error("park-gpios = <&sim SIM_RESETZ 1>;", "line 4...reset-gpios of /dmd", "cannot get %s-gpios")
error("park-gpios = <&sim SIM_VBIAS_EN 1>;", "vbias-enable-gpios is line 2...park-gpios of /dmd")
error("park-gpios = <&sim SIM_PARKZ>;", "write 2 numbers after the reference")
error("park-gpios = <&sim SIM_PARKZ 1>, <&sim 0 1>;", "write at most 1")
error("park-gpios = <&sim 50 1>;", "has 17 lines; write 0 to 16")
error("park-gpios = <&sim_adc 5 1>;", "has no #gpio-cells")
warning("parked-gpios = <&sim SIM_PARKED IRQ_TYPE_LEVEL_LOW>;", "has the flags 8")
error("park-gpios = <0>;", "names nothing")
error(drop("park-gpios"), "park-gpios is missing", "%s-gpios is missing")
error, warning = on(HEADLIGHT, "dmd_rails")
warning("vbias-enable-gpios = <&sim SIM_VBIAS_EN GPIO_ACTIVE_LOW>;", "write GPIO_ACTIVE_HIGH")
warning("vbias-good-gpios = <&sim SIM_VBIAS_PG GPIO_ACTIVE_LOW>;", "write GPIO_ACTIVE_HIGH")
warning("power-fail-gpios = <&sim SIM_POWER_FAIL GPIO_ACTIVE_LOW>;", "write GPIO_ACTIVE_HIGH")
warning("vbias-enable-gpios = <&sim 1 0>; voffset-enable-gpios = <&sim 2 0>;", '2 ("VBIAS_EN")')
warning(drop("vbias-good-gpios"), "watched but vbias is not")
error(drop("vbias-enable-gpios"), "vbias-enable-gpios is missing")
error("power-fail-gpios = <&sim SIM_SYNC 0>;", "interrupts of /loader",
      "cannot request interrupt %d", "cannot request the loader's interrupt")
error, warning = on(HEADLIGHT)
error("&sim { hog { gpio-hog; gpios = <2 0>; output-high; }; };", "gpio-hog of /simulator/hog")
error("&loader { interrupts = <SIM_SYNC>; };", "takes 2 numbers", "cannot get interrupts")
error(f"&loader {{ {drop('interrupt-parent')} }};", "write interrupt-parent")
warning("&loader { interrupts = <SIM_SYNC IRQ_TYPE_EDGE_BOTH>; };", "IRQ_TYPE_EDGE_BOTH")
error, warning = on(SLOW)
error("&dmd { park-gpios = <&expander 8 1>; };", "has 8 lines")
warning('&expander { compatible = "microchip,mcp23008"; };', "a failed transfer as a success")
error('&expander { compatible = "nxp,pcf8574"; };', "park-gpios...write GPIO_ACTIVE_HIGH")
error('&expander { compatible = "nxp,pcf8575"; };', "vbias-enable-gpios...write GPIO_ACTIVE_LOW")
warning(f"&expander_vcc {{ {drop('regulator-always-on')} }};", "all of its outputs high")
warning("""/ { spi { #address-cells = <1>; #size-cells = <0>; expander2: gpio@0 {
                compatible = "fairchild,74hc595"; reg = <0>; spi-max-frequency = <1000000>;
                gpio-controller; #gpio-cells = <2>; }; }; };
           &dmd { park-gpios = <&expander2 0 1>; };""", "&expander2...as a success")
warning('/ { led: led { }; }; &light { compatible = "led-backlight"; leds = <&led>; };',
        "light-kill-gpios is missing...a busy CPU")
warning("&dmd_vdd { regulator-boot-on; };", "for only 30 s...add regulator-always-on")
warning('/ { wdt: watchdog { compatible = "cdns,wdt-r1p2"; }; };', "&wdt can reset the SoC")
error, warning = on(f"{PROJECTOR} sequenced", "dmd_rails")
warning("ti,vreset-settle-us = <5500>;", "needs 1000 us after VOFFSET...more than 6000")
error, warning = on(SLOW)
warning("&light { default-brightness-level = <1001>; };", "starts at its full power")
warning("&light { pwms = <&sim_pwm 0 20 0>; };", "a period of 20 ns")
warning("&light { pwms = <&sim_pwm 0 20000 1>; };", "PWM_POLARITY_INVERTED")
error, warning = on(ZYNQ)
error("&{/dmd} { park-gpios = <&gpio 78 1>; };", "line 78 of &gpio...of /regulator-dmd-vdd")
error("&{/dmd} { park-gpios = <&gpio 23 1>; };", "gpios of /leds/heartbeat-led")
error("&{/dmd} { park-gpios = <&gpio 1 87>; };", "write the line's number first")
error("&{/dmd} { park-gpios = <&gpio 187 1>; };", "has 174 lines")
warning(f"&dmd_vdd {{ {drop('enable-active-high')} }};", "takes the line as GPIO_ACTIVE_LOW")
warning(f"&dmd_vdd {{ {drop('gpio')} }};", "never switched")
warning("&dmd_light { gpios = <&gpio 85 GPIO_ACTIVE_LOW>; };", "write GPIO_ACTIVE_HIGH")
error, warning = on(PI, "controller")
error("proj-on-gpios = <&gpio 17 0>;", "pinctrl-0 of /soc/dpi")
error("proj-on-gpios = <&gpio 25 0>;", "cs-gpios")
error("interrupts = <26 IRQ_TYPE_EDGE_RISING>;", "proj-on-gpios", "cannot request interrupts")
warning("proj-on-gpios = <&gpio 26 GPIO_ACTIVE_LOW>;", "PROJ_ON is active high")
warning(drop("interrupts"), "though interrupt-parent is there")
warning(drop("bus-width"), "takes 28 pins")
warning("interrupts = <27 IRQ_TYPE_LEVEL_HIGH>;", "write IRQ_TYPE_EDGE_RISING")

# Parts that are missing, disabled, shared or another DMD's.
error, warning = on(HUD)
error(f"&sim_i2c {{ {OFF} }};", "ti,temperature-sensor leads to...its parent &sim_i2c",
      "cannot use")
error(f"&dmd_rails {{ {OFF} }};", "power-supply leads to &dmd_rails", "cannot get power-supply")
error(f"&dmd_vdd {{ {OFF} }};", "vdd-supply leads to &dmd_vdd", "cannot get vdd-supply")
error(f"&sim_adc {{ {OFF} }};", "io-channels leads to &sim_adc", "io-channels: no %s channel")
error(f"&display {{ {OFF} }};", "remote-endpoint leads to &display")
error(f"&dmd {{ {OFF} }};", "remote-endpoint leads to &dmd", "port@1 leads to no DMD")
error('&dmd_rails { compatible = "ti,dlp4621-q1-rails"; };', '"ti,dlp4620s-q1-rails"',
      '%s is not a \\"')
error('&dmd_temperature { compatible = "ti,dlp4621-q1-temperature"; };', "DMD is a ti,dlp4620s")
error("&dmd { power-supply = <&dmd_vdd>; };", "which is not a ti,dlp4620s-q1-rails")
error("&dmd { backlight = <&dmd_vdd>; };", "which is no backlight")
error("&dmd_rails { vdd-supply = <&dmd_rails>; };", "not the DMD's logic supply")
error("&light { power-supply = <&dmd_rails>; };", "only a DMD may use")
warning(f"&dmd {{ {drop('ti,temperature-sensor')} }};", "from heat...<&dmd_temperature>")
warning(f"&dmd {{ {drop('ti,temperature-sensor')} }}; /delete-node/ &dmd_temperature;", "from heat")
error, warning = on(f"{HUD} adc-reference")
error("&dmd_rails { vdd-supply = <&board_3v3>; };", "gives 3300000", "vdd-supply does not suit")
error(f"&board_3v3 {{ {OFF} }};", "vin-supply leads to &board_3v3")
error, warning = on(ZYNQ)
error("&dmd_vdd { regulator-min-microvolt = <1800>; regulator-max-microvolt = <1800>; };", "1800 ")
error("&dmd_vdd { regulator-max-microvolt = <1950000>; };", "binds only if")
error(f"&dlp_dma {{ {OFF} }};", "dmas leads to &dlp_dma", "cannot get the tx channel")
error("&{/loader} { dmas = <&dlp_dma 1>; };", "write <&dlp_dma 0>", "cannot send to a device")
error("&{/loader} { dmas = <&fpd_dma_chan1 0>; };", "memory to memory", "is not a slave channel")
error, warning = on(PAIR)
error("&dmd1 { power-supply = <&dmd_rails>; };", "/dmd-1: power-supply is &dmd_rails, which /dmd")
error("&dmd1 { ti,temperature-sensor = <&dmd_temperature>; };", "give each DMD its own")
error("&dmd1_temperature { backlight = <&light>; };", "write <&light1>")
error("&loader1 { dmas = <&sim 0>; };", "as /loader does")
error("&dmd1 { park-gpios = <&sim SIM_PARKZ 1>; };", "park-gpios of /dmd has too")
warning("&dmd1 { backlight = <&light>; }; &dmd1_temperature { backlight = <&light>; };", "has too")

# The graph.
error, warning = on(HUD)
error("&display_out { remote-endpoint = <&dmd_in>; };", "port@0 of a ti,dlp-stream",
      "port does not lead to")
error("&display_out { remote-endpoint = <&loader>; };", "&loader, which is not an endpoint")
error("&dmd_in { remote-endpoint = <&dmd_in>; };", "write <&loader_out>")
error(f"&dmd_in {{ {drop('remote-endpoint')} remote_endpoint = <&loader_out>; }};", "is it remote-")
error("&dmd_in { reg = <1>; };", "looks for endpoint 0")
error(f"&{{/loader/ports/port@1}} {{ {drop('reg')} }};", "write reg = <1>;")
error("&{/loader/ports/port@0} { reg = <1>; }; &{/loader/ports/port@1} { reg = <0>; };",
      "port@0: reg is 1")
error("&{/dmd/port} { endpoint@1 { }; };", "stands here 2 times")
error(f"/delete-node/ &{{/loader/ports/port@1}}; &dmd_in {{ {drop('remote-endpoint')} }};",
      "port@1 is missing")
error, warning = on(PAIR)
error("&loader1_out { remote-endpoint = <&dmd_in>; };", "is &loader_out, but /loader-1/")
error, warning = on(SPI)
error("&controller_out { remote-endpoint = <&display_out>; };", "in a DMD", "of %s leads to no DMD")
warning("&controller_in { bus-width = <18>; };", "is not read here")

# Buses and links.
error, warning = on(HUD, "dmd_temperature")
error("reg = <0x98>;", "reg is 0x98...write <0x4c>", "no TMP411 answers at 0x%02x\\n")
error("reg = <0 0x4c>;", "write one number")
warning("reg = <0x48>;", "write 0x4c, 0x4d or 0x4e")
warning("reg = <0x4d>;", "the node's name says 0x4c")
error, warning = on(HUD)
error('&sim_i2c { other@4c { compatible = "ti,tmp411"; reg = <0x4c>; }; };', "so is that of")
warning("&sim_i2c { clock-frequency = <400>; };", "kilohertz, so write <400000>")
error, warning = on(BLIND, "dmd_temperature")
error("reg = <0x4c>;", "/ is no such bus")
error, warning = on(I2C, "controller")
error("reg = <0xb6>;", "write <0x5b>")
warning("spi-max-frequency = <1000000>;", "no effect on an I2C bus")
error, warning = on(SPI, "controller")
error("spi-max-frequency = <10>;", "megahertz, so write <10000000>")
error("spi-max-frequency = <10000>;", "kilohertz, so write <10000000>")
warning("spi-max-frequency = <50000000>;", "write <10000000> or less")
warning("spi-cpha;", "SPI mode 0")
error, warning = on(EVM)
error('&spi { spidev@0 { compatible = "spidev"; status = "okay"; }; };', "so is that of")
error("&controller { reg = <8>; };", "end at 0")
error(f"&spi {{ {OFF} }};", "backlight leads to &controller, but its parent &spi")
error, warning = on(HUD, "loader")
error("ti,link-kbytes-per-second = <200>;", "megabytes a second, so write <200000>",
      "so a frame takes")
error("ti,link-kbytes-per-second = <200000000>;", "in bytes a second, so write <200000>")
error("ti,link-kbytes-per-second = <110000>;", "a frame of 2768960 bytes takes 25.2 ms")
warning("ti,link-kbytes-per-second = <111000>;", "takes 24.9 ms")
error('dma-names = "rx";', 'dma-names is "rx"; write "tx"')
error("reg-io-width = <8>;", "reg is missing, and reg-io-width needs it")
error, warning = on(PL330, "loader")
error(drop("reg", "reg-io-width", "ti,fifo-burst-words"), "writes to an address", "reg must give")
error("ti,fifo-burst-words = <16>;", "write <8> or less", "make bursts of")
error("reg = <0 0xa0010004 0 8>;", "a multiple of the reg-io-width", "an aligned word")
error, warning = on(ZYNQ)
error("&{/loader} { reg = <0xa0010000 8>; };", "2 cells of address and 2 of size")

# The rails' ADC.
error, warning = on(HUD, "dmd_rails")
warning('io-channel-names = "vdd", "vbias", "voffset", "vreset";', 'has "vbias" for <&sim_adc 1>')
error('io-channel-names = "vdd", "voffset", "vbias";', "one name for each", "must give each")
error('io-channel-names = "vdd", "vbias", "vbias", "vreset";', "write each entry once")
error('io-channel-names = "vdd", "voffset", "VBIAS", "vreset";', 'write "vbias"')
error("io-channels = <&sim_adc 0>, <&sim_adc 1>, <&sim_adc 1>, <&sim_adc 3>;", "<&sim_adc 1> twice")
error(drop("io-channels"), "io-channels is missing")
error('io-channels = <&sim_thermometer>; io-channel-names = "vbias";', "which is a temperature",
      "is not a voltage with a scale")
error, warning = on(SLOW)
error("&vbias_divider { output-ohms = <110000>; full-ohms = <10000>; };", "the sum of both")
warning("&vbias_divider { output-ohms = <10>; };", "0.00145 V to the ADC")
error("&vbias_divider { io-channels = <&ads1115 5>; };", "as /voffset-divider does")
error('&dmd_rails { io-channels = <&ads1115 6>; io-channel-names = "vbias"; };', "voltage-divider")
error(f"&ads1115 {{ {OFF} }};", "/vdd-divider: io-channels leads to &ads1115")

# Heat.
error, warning = on(HUD, "dmd_temperature")
warning("ti,incident-microwatt = <10000>;", "milliwatts, so write <10000000>")
warning("ti,incident-microwatt = <10>;", "in watts, so write <10000000>")
warning("ti,incident-microwatt = <1000000000>;", "above its own ceramic")
warning("ti,electrical-microwatt = <400>;", "write <400000>")
warning("ti,on-array-percent = <10>;", "would miss the array")
warning("ti,absorption-ppm = <46 25>;", "percent, so write <460000>")
warning("ti,millicelsius-per-watt = <1>;", "write <1000>")
warning("ti,light-curve = <0 0>, <1000 100>;", "write 1000000 for the full light")
warning(drop("backlight"), "write backlight = <&light>;")
error("ti,absorption-ppm = <250000 460000>;", "write <460000 250000>", "must be <off on>")
error("ti,n-factor = <1008>;", "from -128 to 127", "ti,n-factor is %d")
error("ti,screen-lumens = <50>;", "ti,screen-lumens is not allowed")
error("ti,derating-curve = <50 70000>, <100 40000>;", "not allowed", "%s does not apply")
error("ti,light-curve = <0 0>, <1000000 1000>;", "highest is 1000", "<%u..%u %u..%u> may stand")
error("ti,light-curve = <0 0 1000>;", "write groups of 2 numbers", "must be 2 to %d pairs")
error(f"{drop('backlight')} ti,light-curve = <0 0>, <9 1000000>;", "needs it", "needs a backlight")
error('io-channels = <&sim_thermometer>; io-channel-names = "window";', "is not allowed",
      "a window does not apply")
error("io-channels = <&sim_thermometer>;", "io-channel-names is missing")
error, warning = on(PROJECTOR, "dmd_temperature")
error("ti,derating-curve = <50 70>, <100 40>;", "degrees, so write <70000>")
error("ti,derating-curve = <50 40000>, <100 70000>;", "has <100 70000> after", "<%u..100 %d..%u>")
warning("ti,incident-microwatt = <33000000>;", "write <32400000> or less")
error("ti,n-factor = <3>;", "reg is missing", "needs a TMP411")
error('io-channel-names = "window";', "no sensor on the ceramic", "a window needs a sensor")
error("io-channels = <&sim_adc 0>;", "which gives a voltage", "is not a temperature")
error("io-channels = <&light>;", "has no #io-channel-cells", "cannot get io-channels")
error, warning = on(BLIND, "dmd_temperature")
warning("ti,screen-lumens = <50000>;", "would heat the array 161 C")
error, warning = on(OPCODES, "dmd_temperature")
warning('ti,sensor-location = "ceramic";', 'write "diode"')
error, warning = on(HUD)
warning(zone('temperature = <90>; hysteresis = <2000>; type = "hot";'), "write <90000>")
warning(zone('temperature = <120000>; hysteresis = <2000>; type = "hot";'), "above the DMD's limit")
warning(zone('temperature = <90000>; hysteresis = <2>; type = "hot";'), "write <2000>")
error(zone('temperature = <90000>; hysteresis = <2000>; type = "crit";'), '"critical"')
error(zone(channel=3), "2 for the sensor")
error(zone(cooling="cooling-device = <&dmd_temperature 0 9>;"), "has no #cooling-cells")
error("&dmd_temperature { #cooling-cells = <2>; };"
      + zone(cooling="cooling-device = <&dmd_temperature 0 10>;"), "from 0 to 9")

# Controllers.
error, warning = on(SPI, "controller")
error('compatible = "ti,dlpc231-q1";', 'write "ti,dlpc231s-q1"', "it leads to a")
error("ti,batches = <1152 576 1>;", "has 1152x576...960x480", "is no input mode")
error("ti,batches = <960 480>;", "write groups of 3 numbers", "<width height batch>")
error("ti,batches = <960 480 1>, <960 480 2>;", "960x480 twice", "needs one batch")
warning("ti,batches = <960 480 1>, <1220 610 1>;", "batch 1 for two sizes")
error("ti,bezel-offset = <2 0>;", "does not fit 1220x610", "but %s needs %s")
error("ti,bezel-offset = <32>;", "write 2 entries", "is not two numbers")
error("bus-width = <16>;", "write <18> or <24>", "bus-width is %u")
error('ti,connector = "HDMI-A-1";', "conflicts with", "conflicts with ports")
error("ti,pwm-opcode = <3>; ti,pwm-full-scale = <1>;", "is 0x03", "another command's opcode")
error("ti,pwm-full-scale = <1>;", "ti,pwm-opcode is missing", "needs ti,pwm-opcode")
error("ti,pwm-opcode = <0xe0>; ti,pwm-full-scale = <65536>;", "has 65536", "has %u, above %u")
error("ti,startup-timeout-ms = <2000000>;", "microseconds, so write <2000>")
warning("ti,startup-timeout-ms = <2>;", "seconds, so write <2000>")
warning("ti,power-off-ms = <60000>;", "microseconds, so write <60>")
warning("ti,clear-status-opcode = <0x50>;", "sends for dimming")
warning("default-brightness = <100>;", "write <65535>")
warning('data-mapping = "vesa-24"; bus-width = <24>;', "bus-width is ignored")
error(timing("", clock_frequency=30350), "write it in hertz", "display-timings: %s needs")
warning(f"display-timings {{ {timing('a', de_active=0)} {timing('b', de_active=1)} }};", "one bus")
error(timing("", hactive=962), "962x480", "is not in ti,batches")
error(timing("", hback_porch=47), "write <48> or more")
error(timing("", vsync_len=None), "vsync-len is missing", "display-timings cannot be read")
error(timing("", data_enable_active=1), "is it de-active?")
error, warning = on(SPI)
error('&dmd { ti,modes = "960x480"; };', "ti,modes is not for a DMD behind", "behind a controller")
error("&dmd { reset-gpios = <&sim 4 1>; };", "reset-gpios is ignored behind &controller")
error('/ { lamp: lamp { compatible = "acme,lamp"; }; }; &dmd { backlight = <&lamp>; };',
      "write <&controller>", "backlight is not this controller")
warning(f"&dmd {{ {drop('ti,temperature-sensor')} }};", "has a sensor node for it")
error, warning = on(FOLLOWER)
for wrong in "HDMI-1", "card0-HDMI-A-1", "hdmi-a-1", "HDMI-A-0", "":
    error(f'&controller {{ ti,connector = "{wrong}"; }};', 'as in "HDMI-A-1"', "is not a name such")
error(f"&dmd {{ {OFF} }};", "the backlight of no enabled DMD")
error, warning = on(DLPC4420, "controller")
error(timing("panel-timing"), "write 1920 and 1080", "panel-timing is not one of")
warning(timing("panel-timing", hactive=1920, vactive=1080, clock_frequency=148500), "in hertz")
warning("enable-gpios = <&sim SIM_ENABLE GPIO_ACTIVE_LOW>;", "write GPIO_ACTIVE_HIGH")

# The board's own limit for the array.
error, warning = on(PROJECTOR, "dmd_temperature")
error("ti,array-limit-millicelsius = <100000>;", "is 100000, above the data sheet's 70000",
      "but this DMD takes at most")
error("ti,array-limit-millicelsius = <65>;", "limit-millicelsius is 65...write <65000>")

error, warning = on(ZYNQ, "dlp_dma")
warning("xlnx,sg-length-width = <12>;", "xlnx,sg-length-width is 12...xilinx_dma has 512")
