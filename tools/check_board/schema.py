# SPDX-License-Identifier: GPL-2.0-only
"""Holds each DLP node to its binding, and puts what does not fit into plain words."""

import re
from typing import Any

from jsonschema import Draft7Validator

from .bindings import Schema, owners, rule_for, with_counts
from .board import Board, Device
from .spelling import closest, listed
from .units import U32_MAX, advice, shown, span
from .values import WrongType, as_strings, decode, written

# The kernel's tools allow these in every node.
ANYWHERE = re.compile(r"compatible|status|secure-status|name|(linux,)?phandle|pinctrl-(\d+|names)"
                      r"|bootph-.*|assigned-clock.*")
WITH_INTERRUPTS = ("interrupt-parent", "interrupts-extended")
# The kernel's schema for regulators is not at hand. Its other properties pass unchecked.
REGULATOR = ("regulator-name", "regulator-always-on", "regulator-boot-on",
             "regulator-min-microvolt", "regulator-max-microvolt")
# What other bindings and the data sheets call the same things.
SYNONYMS = {"rotate": "rotation", "vcc-supply": "vdd-supply", "vin-supply": "vdd-supply",
            "pwrdnz-gpios": "reset-gpios", "ti,vcc-settle-us": "ti,vdd-settle-us"}


def branches_for(device: Device) -> list[Schema]:
    """The binding, and each of its conditional parts that applies to this node."""
    node, schema = device.node, device.binding.schema
    outline = {name: as_strings(node.properties.get(name, b""))
               for name in (*node.properties, *node.children)} | {"compatible": [device.compatible]}
    return [schema, *(
        part.get("then" if Draft7Validator(with_counts(part["if"])).is_valid(outline) else "else",
                 {}) for part in schema.get("allOf", []) if "if" in part)]


def describe(rule: Schema) -> str:
    """The first sentence of a property's description, and its range."""
    sentence = re.split(r"(?<=\.)\s", rule.get("description", "").strip())[0]
    limits = f", as {span(rule.get('minimum', 0), rule['maximum'])}" if "maximum" in rule else ""
    return f"add it{limits}" + (f" ({sentence})" if sentence else "")


def choices_of(rule: Schema) -> list[Any]:
    if "enum" in rule or "const" in rule:
        return list(rule.get("enum") or [rule["const"]])
    inner = rule.get("oneOf") or rule.get("items", [])
    return list(dict.fromkeys(choice for each in (inner if isinstance(inner, list) else [inner])
                              for choice in choices_of(each)))


def in_words(name: str, error: Any) -> str:
    """Explains an error of jsonschema's."""
    value, rule = error.instance, error.schema
    verb = "has" if error.path else "is"
    if error.validator in ("minimum", "maximum"):
        least, most = rule.get("minimum", 0), rule.get("maximum", U32_MAX)
        return (f"{verb} {shown(value)}, outside its limits of {span(least, most)}; "
                + advice(name, value, least, most))
    if error.validator in ("minItems", "maxItems"):
        least, most = rule.get("minItems", 1), rule.get("maxItems", U32_MAX)
        return (f"{verb} {written(value)}; write "
                f"{least if least == most else span(least, most)} entries")
    if error.validator == "uniqueItems":
        return f"is {written(value)}; write each entry once"
    if error.validator == "pattern":
        return f"{verb} {written(value)}; write text of the form {rule['pattern']}"
    if not (choices := choices_of(rule)):
        return f"{verb} {written(value)}, which the binding does not allow: {error.message}"

    if isinstance(value, list):
        return f"is {written(value)}; write {listed(map(written, choices), 'and then')}, or one"
    meant = closest(value, choices) if isinstance(value, str) else ""
    return (f"{verb} {written(value)}; write "
            + listed(map(written, [meant] if meant else choices)))


def check_value(board: Board, device: Device, name: str) -> None:
    node, rule = device.node, device.rules[name]
    if name in node.children:
        if rule["is"] != "node":
            board.error(node, name, "is a node; write it as a property")
        return
    try:
        value = decode(node.properties[name], rule)
    except WrongType as error:
        board.error(node, name, str(error))
        return

    # A list of references is counted once its providers have said how long each entry is.
    errors = [] if rule["is"] == "cells" else list(Draft7Validator(rule).iter_errors(value))
    for each in errors:
        board.error(node, name, in_words(name, each))
    if not errors:
        device.values[name] = value


def check_unknown(board: Board, device: Device, name: str) -> None:
    if ANYWHERE.fullmatch(name) or name in WITH_INTERRUPTS and "interrupts" in device.rules:
        return
    if device.kind == "rails" and name.startswith("regulator-"):
        if (meant := closest(name, REGULATOR, 0.92)) not in ("", name):
            board.error(device.node, name, f"is read by no driver; is it {meant}?")
        return

    # A unit may be wrong or absent, and so may the vendor's prefix.
    names = [*device.rules, "compatible", "status"]
    meant = closest(SYNONYMS.get(name, name), names, 0.9)
    if not meant and owners(name):
        what = f"move it to the {listed(owners(name))} node"
    elif meant := meant or closest(name, names, 0.7):
        what = f"is it {meant}?"
    else:
        what = "remove it"
    board.error(device.node, name, f"does not belong here; {what}")


def check_alternatives(board: Board, device: Device, choices: list[Schema], only_one: bool) -> None:
    node = device.node
    groups = [choice["required"] for choice in choices]
    begun = [[name for name in group if name in node] for group in groups]
    given = [names for names in begun if names]
    if not given:
        board.error(node, listed(groups[0], "and"), "is missing; add it, or else "
                    + listed(listed(group, "and") for group in groups[1:]))
    elif only_one and len(given) > 1:
        board.error(node, given[0][0], f"conflicts with {listed(given[1], 'and')}; remove one or "
                    "the other")
    else:
        for name in groups[begun.index(given[0])]:
            if name not in node:
                board.error(node, name, f"is missing; {describe(device.rules[name])}")


def check_presence(board: Board, device: Device, branch: Schema) -> None:
    node = device.node
    for name in branch.get("required", []):
        if name not in node and name != "compatible":
            board.error(node, name, f"is missing; {describe(device.rules[name])}")
    for name, needed in branch.get("dependencies", {}).items():
        for other in needed if name in node else []:
            if other not in node:
                board.error(node, other, f"is missing, and {name} needs it; "
                            + describe(device.rules[other]))
    for keyword in "oneOf", "anyOf":
        if keyword in branch:
            check_alternatives(board, device, branch[keyword], keyword == "oneOf")


def check(board: Board) -> None:
    for node, device in board.devices.items():
        branches = branches_for(device)
        device.rules = {name: rule_for(name, branches) for name in device.binding.names
                        if name != "compatible"}
        for name in (*node.properties, *node.children):
            if any(branch.get("properties", {}).get(name) is False for branch in branches):
                board.error(node, name, f"is not allowed in a {device.compatible}; remove it")
            elif name in device.rules:
                check_value(board, device, name)
            else:
                check_unknown(board, device, name)
        for branch in branches:
            check_presence(board, device, branch)
