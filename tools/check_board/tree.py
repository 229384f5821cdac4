# SPDX-License-Identifier: GPL-2.0-only
"""A device tree as nodes, read in the way that the kernel reads it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import libfdt

# These hold names and offsets for overlays, and describe no hardware.
BOOKKEEPING = ("__symbols__", "__fixups__", "__local_fixups__", "__overrides__", "aliases")


class Malformed(Exception):
    """A list of references cannot be read. The text follows the property's name."""


class Specifier(NamedTuple):
    """One entry of a list such as <&gpio 4 GPIO_ACTIVE_LOW>."""

    provider: "Node"
    arguments: tuple[int, ...]

    def __str__(self) -> str:
        return f"<{' '.join([self.provider.reference, *map(str, self.arguments)])}>"


@dataclass(eq=False, repr=False)
class Node:
    name: str
    parent: "Node | None"
    by_handle: dict[int, "Node"]
    properties: dict[str, bytes] = field(default_factory=dict)
    children: dict[str, "Node"] = field(default_factory=dict)
    label: str = ""

    def __contains__(self, name: str) -> bool:
        return name in self.properties or name in self.children

    def __str__(self) -> str:
        return "/" + "/".join(node.name for node in reversed(self.lineage[:-1]))

    @property
    def reference(self) -> str:
        """How a source refers to this node."""
        return f"&{self.label}" if self.label else f"&{{{self}}}"

    @property
    def lineage(self) -> list["Node"]:
        """This node, its parent, and so on up to the root."""
        return [self, *(self.parent.lineage if self.parent else [])]

    @property
    def stem(self) -> str:
        return self.name.partition("@")[0]

    @property
    def compatibles(self) -> list[str]:
        return self.strings("compatible")

    @property
    def words(self) -> str:
        """All that the tree calls this node, in lowercase."""
        return " ".join([self.stem, self.label, *self.strings("label"), *self.compatibles]).lower()

    @property
    def status(self) -> str:
        return "".join(self.strings("status")[:1]) if "status" in self else "okay"

    @property
    def disabled_by(self) -> "Node | None":
        return next((node for node in self.lineage if node.status not in ("okay", "ok")), None)

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode(errors="replace").split("\0")[:-1]

    def cells(self, name: str) -> list[int]:
        data = self.properties.get(name, b"")
        return [int.from_bytes(data[at:at + 4], "big") for at in range(0, len(data) - 3, 4)]

    def cell(self, name: str, default: int = 0) -> int:
        return [*self.cells(name), default][0]

    def target(self, name: str) -> "Node | None":
        return self.by_handle.get(self.cell(name))

    def specifiers(self, name: str, count_name: str) -> list[Specifier]:
        """Each provider's property count_name says how many numbers follow a reference to it."""
        cells, found = self.cells(name), list[Specifier]()
        while cells:
            handle, provider = cells[0], self.by_handle.get(cells.pop(0))
            if not handle:
                continue
            if found and not (provider and count_name in provider):
                raise Malformed(f"has {handle} after {found[-1]}, where only another provider with "
                                f"{count_name} may stand; correct the count of numbers")
            if not provider:
                raise Malformed(f"starts with {handle}, which is no node; start it with the "
                                "provider's &label")
            if count_name not in provider:
                raise Malformed(f"names {provider.reference}, which has no {count_name}; name a "
                                "node that has, or add that property to it")
            count = provider.cell(count_name)
            if len(cells) < count:
                raise Malformed(f"is {Specifier(provider, tuple(cells))}, but {count_name} of that "
                                f"node is {count}; write {count} numbers after the reference")
            found.append(Specifier(provider, tuple(cells[:count])))
            del cells[:count]
        return found

    def walk(self) -> Iterator["Node"]:
        yield self
        for name, child in self.children.items():
            if name not in BOOKKEEPING:
                yield from child.walk()

    def find(self, path: str) -> "Node | None":
        """As in libfdt, a name may lack its unit address."""
        name, _, rest = path.strip("/").partition("/")
        if not name:
            return self
        child = self.children.get(name) or next(
            (child for child in self.children.values() if child.stem == name), None)
        return child.find(rest) if child else None


def parse(blob: bytes) -> Node:
    """Returns the root of a blob that dtc has written."""
    fdt = libfdt.Fdt(blob)
    by_handle: dict[int, Node] = {}
    stack: list[Node] = []
    offset, depth = 0, 0
    while offset >= 0 and depth >= 0:
        node = Node(fdt.get_name(offset), stack[depth - 1] if depth else None, by_handle)
        stack[depth:] = [node]
        if node.parent:
            node.parent.children[node.name] = node
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            found = fdt.get_property_by_offset(at)
            node.properties[found.name] = bytes(found)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        if handle := node.cell("phandle") or node.cell("linux,phandle"):
            by_handle[handle] = node
        offset, depth = fdt.next_node(offset, depth, libfdt.QUIET_NOTFOUND)

    root = stack[0]
    if symbols := root.children.get("__symbols__"):
        for label in symbols.properties:
            if labeled := root.find("".join(symbols.strings(label))):
                labeled.label = labeled.label or label
    return root
