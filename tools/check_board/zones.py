# SPDX-License-Identifier: GPL-2.0-only
"""Thermal zones of the board's own that read a DMD's temperature, or dim its light."""

from .board import Board, Device
from .references import is_enabled
from .spelling import listed
from .tree import Malformed, Node, Specifier
from .units import advice
from .values import signed, written

CHANNELS = "0 for the array, 1 for its worst case or 2 for the sensor"
MAX_CHANNEL = 2
MAX_COOLING_STATE = 9
NO_LIMIT = 0xffffffff
TRIP_TYPES = "active", "passive", "hot", "critical"


def our_entries(board: Board, node: Node, name: str, count_name: str) -> list[Specifier]:
    try:
        found = node.specifiers(name, count_name)
    except Malformed as error:
        if node.target(name) in board.devices:
            board.error(node, name, str(error))
        return []
    return [entry for entry in found if "ti,sensor-location" in entry.provider
            and is_enabled(board, node, name, entry.provider) and entry.arguments]


def check_trip(board: Board, sensor: Device, trip: Node) -> None:
    for name in "temperature", "hysteresis":
        if len(trip.properties.get(name, b"")) != 4:
            board.error(trip, name, "is missing, or not one number; write it in millidegrees")
            return
    if "".join(trip.strings("type")) not in TRIP_TYPES:
        board.error(trip, "type", f"is {written(''.join(trip.strings('type')))}; write "
                    + listed(map(written, TRIP_TYPES)))

    mc, hysteresis = signed(trip.cell("temperature")), trip.cell("hysteresis")
    highest_mc = sensor.part.figures["highest_mc"]
    if mc < 1000:
        board.warn(trip, "temperature", f"is {mc}, so the trip is passed in any room; "
                   + advice("temperature", mc, 1000, highest_mc))
    # A critical trip may stand behind the driver's own limit, for the case that this fails.
    elif highest_mc and mc > highest_mc + 20000 * (trip.strings("type") == ["critical"]):
        board.warn(trip, "temperature", f"is {mc}, above the DMD's limit; "
                   + advice("temperature", mc, 1000, highest_mc))
    if hysteresis and not 100 <= hysteresis <= 50000:
        board.warn(trip, "hysteresis", f"is {hysteresis}; "
                   + advice("hysteresis", hysteresis, 100, 50000))


def check_zone(board: Board, zone: Node) -> None:
    for entry in our_entries(board, zone, "thermal-sensors", "#thermal-sensor-cells"):
        if entry.arguments[0] > MAX_CHANNEL:
            board.error(zone, "thermal-sensors", f"has {entry}; write {CHANNELS}")
        sensor, trips = board.device(entry.provider, "temperature"), zone.children.get("trips")
        if sensor and trips:
            for trip in trips.children.values():
                check_trip(board, sensor, trip)

    for node in zone.walk():
        for entry in our_entries(board, node, "cooling-device", "#cooling-cells"):
            states = [state for state in entry.arguments if state != NO_LIMIT]
            if "backlight" not in entry.provider:
                board.error(node, "cooling-device", f"has {entry}, which has no light to dim; add "
                            "backlight to that node")
            elif states != sorted(states) or max(states, default=0) > MAX_COOLING_STATE:
                board.error(node, "cooling-device", f"has {entry}; write the lowest and then the "
                            f"highest state, from 0 to {MAX_COOLING_STATE}")


def check(board: Board) -> None:
    if zones := board.root.children.get("thermal-zones"):
        for zone in zones.children.values():
            if not zone.disabled_by:
                check_zone(board, zone)
