# SPDX-License-Identifier: GPL-2.0-only
"""The DMD's own node: its colors and times, and the parts that must be its own."""

from .board import Board, Device
from .frame import PERIOD_NS, least_period_ns
from .graph import remote_node
from .spelling import listed
from .units import advice
from .values import written

# Behind a controller, the chipset does all that these describe.
LOADER_ONLY = ("power-supply", "reset-gpios", "park-gpios", "parked-gpios", "ti,park-time-us",
               "heartbeat-gpios")


def controller_of(board: Board, dmd: Device) -> Device | None:
    """A controller that follows a connector has no graph, and is known by being the backlight."""
    return board.device(remote_node(dmd.node, 0) if "port" in dmd.node else dmd.link("backlight"),
                        "dlpc23x")


def check_colors(board: Board, dmd: Device) -> None:
    node, shares, names = dmd.node, dmd.value("ti,color-shares"), dmd.value("ti,color-names")
    if not shares:
        return
    if sum(shares) != 100:
        board.error(node, "ti,color-shares", f"is {written(shares)}, which adds up to "
                    f"{sum(shares)}; write percentages that add up to 100")
    if len(names or shares) != len(shares) or len(shares) == 2 and "ti,color-names" not in node:
        board.error(node, "ti,color-names", f"is {written(names) if names else 'missing'}; write "
                    f"one name for each of the {len(shares)} entries of ti,color-shares")
    elif names and len(set(names)) < len(names):
        board.warn(node, "ti,color-names", f"is {written(names)}, so two light sources show the "
                   "same color; write each source's own")


def check_sequence(board: Board, dmd: Device) -> None:
    shares, load_ns, settle_ns, repeats = given = [dmd.value(f"ti,{name}") for name in (
        "color-shares", "load-time-ns", "settle-time-ns", "color-repeats")]
    if None in given:
        return
    needed_ns = least_period_ns(shares, load_ns, settle_ns, repeats,
                                dmd.value("ti,picture-mode") == "binary")
    if needed_ns > PERIOD_NS:
        ns, name = max((load_ns, "ti,load-time-ns"), (settle_ns, "ti,settle-time-ns"))
        board.error(dmd.node, name, f"is {ns}, so the planes need {needed_ns} ns, but a frame has "
                    f"{PERIOD_NS} ns; {advice(name, ns, 0, ns * PERIOD_NS // needed_ns)}")


def check_modes(board: Board, dmd: Device) -> None:
    name, sizes = "ti,modes", dmd.value("ti,modes")
    filters = {"{}x{}".format(*size): kind for size, kind in dmd.part.modes.items()}
    for size in sizes:
        if size not in filters:
            board.error(dmd.node, name, f'has "{size}", which is no mode of this DMD; write '
                        + listed(map(written, filters)))
    for size, kind in filters.items():
        if kind == "NATIVE" and size not in sizes and dmd.value("ti,picture-mode") == "binary":
            board.error(dmd.node, name, f"is {written(sizes)}, but binary pictures have one pixel "
                        f'for each mirror; add "{size}"')


def check_partner(board: Board, dmd: Device, name: str, kind: str) -> None:
    """The limits of one DMD would destroy another."""
    node, wanted = dmd.link(name), f"{dmd.compatible}-{kind}"
    if not node:
        return
    if not (partner := board.device(node, kind)):
        board.error(dmd.node, name, f"is {node.reference}, which is not a {wanted}; name a node "
                    f'with compatible = "{wanted}";')
    elif partner.compatible != wanted:
        board.error(dmd.node, name, f"is {node.reference}, a {partner.compatible}, but this DMD is "
                    f'a {dmd.compatible}; write compatible = "{wanted}"; there, or correct the '
                    "DMD's")


def check_behind_loader(board: Board, dmd: Device) -> None:
    node = dmd.node
    if "power-supply" not in node:
        board.error(node, "power-supply", "is missing, and no DLPC23x drives this DMD; name its "
                    "rails or, behind a controller, name that in backlight and in the port")
    if controller := board.device(dmd.link("backlight"), "dlpc23x"):
        board.error(node, "backlight", f"is {controller.node.reference}, but the port does not "
                    "lead to that controller; name this DMD's own light")

    rails = board.device(dmd.link("power-supply"), "rails")
    park_us, grace_us = dmd.value("ti,park-time-us"), rails and rails.value("ti,shutdown-grace-us")
    if rails and park_us and grace_us is not None and park_us >= grace_us:
        board.error(node, "ti,park-time-us", f"is {park_us}, but in an emergency the rails fall "
                    f"after their ti,shutdown-grace-us of {grace_us}; write a shorter time here, "
                    f"or a longer one in {rails.node.reference}")


def check_behind_controller(board: Board, dmd: Device, controller: Device) -> None:
    node, reference = dmd.node, controller.node.reference
    for name in LOADER_ONLY:
        if name in node:
            board.error(node, name, f"is ignored behind {reference}, whose chipset powers and "
                        "parks the DMD; remove it")
    if "ti,modes" in node:
        board.error(node, "ti,modes", "is not for a DMD behind a controller; remove it, and write "
                    f"the modes in ti,batches of {reference}")
    if (light := dmd.link("backlight")) and light is not controller.node:
        board.error(node, "backlight", f"is {light.reference}, but behind a controller it is that "
                    f"controller; write <{reference}>")
    if "port" not in node and "ports" in controller.node:
        board.error(node, "port", f"is missing; add it, leading to port@1 of {reference}")
    if dmd.part.controller != controller.compatible:
        board.error(controller.node, "compatible", f'is "{controller.compatible}", which does not '
                    f"drive the {dmd.compatible} of {node}; "
                    + (f'write "{dmd.part.controller}", or ' if dmd.part.controller else "")
                    + "correct the DMD's")


def check_sensor(board: Board, dmd: Device) -> None:
    name = "ti,temperature-sensor"
    taken = [other.link(name) for other in board.of_kind("dmd")]
    spare = [sensor.node for sensor in board.of_kind("temperature") if sensor.node not in taken]
    # A controller's chipset has a sensor of its own.
    if name not in dmd.node and (spare or not controller_of(board, dmd)):
        board.warn(dmd.node, name, "is missing, so nothing in Linux protects this DMD from heat"
                   + (f", though the tree has a sensor node for it; write {name} = "
                      f"<{spare[0].reference}>;" if spare else
                      f"; add a {dmd.compatible}-temperature node, and name it here"))


def check_sharing(board: Board, dmd: Device, other: Device) -> None:
    for name in "power-supply", "ti,temperature-sensor", "backlight":
        if (shared := dmd.link(name)) and shared is other.link(name):
            # Two DMDs may be lit by one lamp, though only the first can dim it.
            (board.error if shared in board.devices else board.warn)(
                dmd.node, name, f"is {shared.reference}, which {other.node} has too; give each DMD "
                "its own")


def check(board: Board) -> None:
    dmds = board.of_kind("dmd")
    for index, dmd in enumerate(dmds):
        check_colors(board, dmd)
        check_sequence(board, dmd)
        if dmd.value("ti,modes") and dmd.part.modes:
            check_modes(board, dmd)
        check_partner(board, dmd, "ti,temperature-sensor", "temperature")
        check_sensor(board, dmd)
        if controller := controller_of(board, dmd):
            check_behind_controller(board, dmd, controller)
        else:
            check_partner(board, dmd, "power-supply", "rails")
            check_behind_loader(board, dmd)
        for other in dmds[:index]:
            check_sharing(board, dmd, other)
