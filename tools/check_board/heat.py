# SPDX-License-Identifier: GPL-2.0-only
"""The temperature node: its sensor, and the figures from which it computes the array's heat."""

from .board import Board, Device
from .channels import is_temperature, is_voltage
from .light import max_level
from .units import advice
from .values import written

PPM = 10**6
N_FACTORS = range(-128, 128)
# About what the data sheets' formula gives, for a part whose row has no single figure.
USUAL_ABSORPTION_PPM = 460000
MOST_RISE_MC = 40000
# The worst error of a TMP411-Q1's remote channel, over its whole range (TI's SBOS527).
MARGIN_MC = 5000


def check_sensor(board: Board, sensor: Device) -> None:
    node, channels = sensor.node, sensor.links.get("io-channels", [])
    names, location = sensor.value("io-channel-names"), sensor.value("ti,sensor-location")
    for channel in channels:
        if is_voltage(channel) or (not is_temperature(board, channel)
                                   and "adc" in channel.provider.words):
            (board.error if is_voltage(channel) else board.warn)(
                node, "io-channels", f"has {channel}, which gives a voltage; name a temperature, "
                "such as a generic-adc-thermal node that converts that voltage")

    if channels and len(node.strings("io-channel-names") or ["sensor"]) != len(channels):
        board.error(node, "io-channels", f"is {', '.join(map(str, channels))}; write one channel, "
                    "or one for each entry of io-channel-names")
    elif names == ["window"] and "reg" not in node:
        board.error(node, "io-channel-names", 'is "window", but there is no sensor on the ceramic; '
                    'write "sensor", "window", with a channel for each')
    elif channels and "reg" not in node:
        provider = channels[0].provider
        if location == "diode" and "generic-adc-thermal" in provider.compatibles:
            board.warn(node, "ti,sensor-location", 'is "diode", but the sensor is a thermistor, so '
                       'the array is hotter than the driver thinks; write "ceramic"')
        if location == "ceramic" and board.device(provider, "dlpc23x"):
            board.warn(node, "ti,sensor-location", 'is "ceramic", but the controller reads the '
                       'DMD\'s diode; write "diode"')

    if (sensor.value("ti,n-factor") or 0) not in N_FACTORS:
        board.error(node, "ti,n-factor", f"is {sensor.value('ti,n-factor')}; write the TMP411's "
                    "correction N, from -128 to 127, and not the ideality factor itself")


def check_absorption(board: Board, sensor: Device, usual: int) -> None:
    name = "ti,absorption-ppm"
    off, on = sensor.value(name)
    if on > off:
        board.error(sensor.node, name, f"is {written([off, on])}, but mirrors that are off absorb "
                    f"more; write {written([on, off])}")
    elif not usual // 4 <= off <= usual * 4 or on < off // 20:
        board.warn(sensor.node, name, f"is {written([off, on])}, far from the data sheet's figure "
                   f"of about {usual}; " + advice(name, on if usual // 4 <= off <= usual * 4 else
                                                  off, usual // 4, min(usual * 4, PPM)))


def check_resistance(board: Board, sensor: Device) -> None:
    name, figures = "ti,millicelsius-per-watt", sensor.part.figures
    value, location = sensor.value(name), sensor.value("ti,sensor-location")
    # Where the data sheet has no figure for the diode, that of other parts is the guide.
    least, most = figures[f"{location}_mc_per_w"] or 50, 10 * figures["ceramic_mc_per_w"]
    if location and most and not least <= value <= most:
        board.warn(sensor.node, name, f"is {value}, " + (
            "below the data sheet's figure, so the array is hotter than the driver thinks; "
            if value < least else "which is ten times the data sheet's figure or more; ")
            + advice(name, value, least, most))


def check_light_power(board: Board, sensor: Device, absorption_ppm: int) -> None:
    figures, name = sensor.part.figures, "ti,incident-microwatt"
    if 0 < figures["most_incident_uw"] < (sensor.value(name) or 0):
        board.warn(sensor.node, name, f"is {sensor.value(name)}, which is denser light than the "
                   "data sheet allows unless much of it misses the array; dim the light, and write "
                   f"{written(figures['most_incident_uw'])} or less")
        return
    for name, scale in ("ti,incident-microwatt", 1), ("ti,screen-lumens", PPM):
        value = sensor.value(name) or 0
        rise_mc = value * scale * absorption_ppm * figures["ceramic_mc_per_w"] // PPM**2
        if rise_mc > MOST_RISE_MC:
            board.warn(sensor.node, name, f"is {value}, which would heat the array "
                       f"{rise_mc // 1000} C above its own ceramic; "
                       + advice(name, value, 1, value * MOST_RISE_MC // rise_mc))


def check_limit(board: Board, sensor: Device) -> None:
    name, highest_mc = "ti,array-limit-millicelsius", sensor.part.figures["highest_mc"]
    if highest_mc and name not in sensor.node:
        board.advise(sensor.node, name, f"is missing, so the DMD stays lit up to the data sheet's "
                     f"{highest_mc // 1000} C, with no margin for the sensor's error; write "
                     f"{written(highest_mc - MARGIN_MC)} for an error of {MARGIN_MC // 1000} C")
    elif 0 < highest_mc < (sensor.value(name) or 0):
        board.error(sensor.node, name, f"is {sensor.value(name)}, above the data sheet's "
                    f"{highest_mc}; write {written(highest_mc - MARGIN_MC)}, or less")


def check_curve(board: Board, sensor: Device, name: str, direction: int, rule: str) -> None:
    points = sensor.value(name) or []
    for before, point in zip(points, points[1:]):
        if point[0] <= before[0] or (point[1] - before[1]) * direction < 0:
            board.error(sensor.node, name, f"has {written(point)} after {written(before)}; write "
                        f"the points so that {rule}")


def check_light_curve(board: Board, sensor: Device) -> None:
    name, light = "ti,light-curve", sensor.link("backlight")
    level, ppm = sensor.value(name)[-1]
    most = max_level(board, light) if light else None
    if most and level > most:
        board.error(sensor.node, name, f"has the level {level}, but the backlight's highest is "
                    f"{most}; write each point as <level parts-per-million>")
    if ppm <= PPM // 100:
        board.warn(sensor.node, name, f"ends at {ppm} parts per million of the full light, so the "
                   f"array is far hotter than the driver thinks; write {PPM} for the full light")


def check_dmd(board: Board, sensor: Device) -> None:
    node, light = sensor.node, sensor.link("backlight")
    dmds = board.of_kind("dmd")
    mine = [dmd for dmd in dmds if dmd.link("ti,temperature-sensor") is node]
    # A DMD that names no sensor has been told of this one.
    if not mine and all("ti,temperature-sensor" in dmd.node for dmd in dmds):
        board.warn(node, "ti,temperature-sensor", "of no DMD names this node, so it can park no "
                   f"mirrors; write ti,temperature-sensor = <{node.reference}>; in the DMD's node")
    for dmd in mine:
        if (right := dmd.link("backlight")) and light and light is not right:
            board.error(node, "backlight", f"is {light.reference}, but the light that heats this "
                        f"DMD is the backlight of {dmd.node}; write <{right.reference}>")
        elif right and "backlight" not in node:
            board.warn(node, "backlight", "is missing, so the light is not dimmed before the DMD "
                       f"gets too hot; write backlight = <{right.reference}>;")


def check(board: Board) -> None:
    for sensor in board.of_kind("temperature"):
        absorption_ppm = sensor.part.figures["absorption_ppm"] or USUAL_ABSORPTION_PPM
        check_sensor(board, sensor)
        check_dmd(board, sensor)
        check_limit(board, sensor)
        check_light_power(board, sensor, absorption_ppm)
        check_curve(board, sensor, "ti,derating-curve", -1,
                    "the duty rises and the temperature does not")
        check_curve(board, sensor, "ti,light-curve", 1, "the level rises and the light never falls")
        if sensor.value("ti,light-curve"):
            check_light_curve(board, sensor)
        if sensor.value("ti,absorption-ppm"):
            check_absorption(board, sensor, absorption_ppm)
        if sensor.value("ti,millicelsius-per-watt"):
            check_resistance(board, sensor)
