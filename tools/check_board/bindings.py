# SPDX-License-Identifier: GPL-2.0-only
"""The schemas of dt-bindings/: which properties a node may have, and of what type."""

import functools
import re
from typing import Any, NamedTuple

from ruamel.yaml import YAML

from . import TOP

Schema = dict[str, Any]

# The kernel's tools know these types from a property's name. "cells" are references or addresses.
TYPES_BY_NAME = {
    r".*-gpios|dmas|io-channels|interrupts|reg": "cells",
    r".*-supply": "phandle",
    r".*-names": "string-array",
    r"spi-cpha|spi-cpol": "flag",
}


class Binding(NamedTuple):
    # The file's name without "ti," and "dlp-", such as "rails" or "dlpc23x".
    kind: str
    schema: Schema

    @property
    def compatibles(self) -> list[str]:
        choice = self.schema["properties"]["compatible"]
        return [name for each in choice.get("oneOf", [choice])
                for name in each.get("enum") or [each["const"]]]

    @property
    def names(self) -> list[str]:
        """Every property and child node. A pattern counts as each of its alternatives."""
        names = [name for name, rule in self.schema["properties"].items() if rule is not False]
        for pattern in self.schema.get("patternProperties", {}):
            before, choices, after = re.split(r"[()]", pattern.strip("^$"))
            names += [before + choice + after for choice in choices.split("|")]
        return names


@functools.cache
def bindings() -> dict[str, Binding]:
    found = [Binding(re.sub(r"^ti,(dlp-)?", "", path.stem), YAML(typ="safe").load(path))
             for path in sorted(TOP.glob("dt-bindings/*/ti,dlp*.yaml"))]
    if not found:
        raise FileNotFoundError(f"there are no schemas in {TOP / 'dt-bindings'}")
    return {binding.kind: binding for binding in found}


@functools.cache
def by_compatible() -> dict[str, Binding]:
    return {name: binding for binding in bindings().values() for name in binding.compatibles}


@functools.cache
def owners(name: str) -> list[str]:
    """The kinds of node that may have this property."""
    return [kind for kind, binding in bindings().items() if name in binding.names]


def with_counts(rule: Any) -> Any:
    """In the kernel's schemas, a list of items also says how many there are."""
    if isinstance(rule, list):
        return [with_counts(each) for each in rule]
    if not isinstance(rule, dict):
        return rule
    rule = {key: with_counts(value) for key, value in rule.items()}
    if isinstance(items := rule.get("items"), list):
        return {"minItems": len(items), "maxItems": len(items)} | rule
    return rule


def rule_for(name: str, branches: list[Schema]) -> Schema:
    """Merges what these parts of a schema say of a property, and names its type as "is"."""
    rule: Schema = {}
    for branch in branches:
        said = [each for pattern, each in branch.get("patternProperties", {}).items()
                if re.search(pattern, name)] + [branch.get("properties", {}).get(name)]
        for each in said:
            rule |= with_counts(each) if isinstance(each, dict) else {}

    reference, json_type = rule.pop("$ref", ""), rule.pop("type", "")
    choices = rule.get("enum") or [rule.get("const")]
    if "graph.yaml" in reference or json_type == "object":
        kind = "node"
    elif reference or json_type:
        kind = reference.rpartition("/")[2].removeprefix("non-unique-") or "flag"
    elif isinstance(choices[0], str):
        kind = "string"
    else:
        kind = next((kind for pattern, kind in TYPES_BY_NAME.items()
                     if re.fullmatch(pattern, name)), "uint32")

    if kind == "string-array" and "non-unique" not in reference:
        rule["uniqueItems"] = True
    if kind == "uint32-array" and rule.get("maxItems") == 1:
        return {"is": "uint32", "description": rule.get("description", ""), **rule["items"][0]}
    return rule | {"is": kind}
