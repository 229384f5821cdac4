# SPDX-License-Identifier: GPL-2.0-only
"""What the rules share: the tree, its DLP devices, and what has been found wrong."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .bindings import Binding, Schema
from .parts import Part, part_of
from .tree import Node, Specifier


class Finding(NamedTuple):
    severity: str
    path: str
    name: str
    text: str

    def __str__(self) -> str:
        return f"{self.severity}: {self.path}: {self.name} {self.text}"


@dataclass(eq=False)
class Device:
    """A node of one of the DLP drivers."""

    node: Node
    binding: Binding
    # The one that was meant, if the node's own is misspelled.
    compatible: str
    # What the binding says of each property that this node may have.
    rules: dict[str, Schema] = field(default_factory=dict)
    # The properties that fit the binding. One that does not has been reported, and is left out.
    values: dict[str, Any] = field(default_factory=dict)
    # The same for references: each entry leads to an enabled provider.
    links: dict[str, list[Specifier]] = field(default_factory=dict)

    @property
    def kind(self) -> str:
        return self.binding.kind

    @property
    def part(self) -> Part:
        return part_of(self.compatible)

    def value(self, name: str) -> Any:
        """An absent property has the binding's default. Returns None if there is no good value."""
        if name in self.node:
            return self.values.get(name)
        return self.rules.get(name, {}).get("default")

    def link(self, name: str) -> Node | None:
        return self.links[name][0].provider if self.links.get(name) else None


@dataclass
class Board:
    root: Node
    # Only the enabled ones.
    devices: dict[Node, Device] = field(default_factory=dict)
    # The other nodes that the devices cannot work without, such as a regulator and its own supply.
    suppliers: list[Node] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    advice: list[Finding] = field(default_factory=list)

    def of_kind(self, *kinds: str) -> list[Device]:
        return [device for device in self.devices.values() if device.kind in kinds]

    def device(self, node: Node | None, kind: str) -> Device | None:
        found = self.devices.get(node) if node else None
        return found if found and found.kind == kind else None

    def error(self, node: Node, name: str, text: str) -> None:
        """For what is certainly wrong. The text follows the name, and ends with what to write."""
        self.add(Finding("error", str(node), name, text))

    def warn(self, node: Node, name: str, text: str) -> None:
        """For what is legal, but unlikely."""
        self.add(Finding("warning", str(node), name, text))

    def advise(self, node: Node, name: str, text: str) -> None:
        """For a protection that the board does without. It fails no check, even a strict one."""
        self.advice.append(Finding("advice", str(node), name, text))

    def add(self, finding: Finding) -> None:
        if finding not in self.findings:
            self.findings.append(finding)
