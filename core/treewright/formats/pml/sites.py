"""Finding the trees of a PML layer, and the element behind each node."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from treewright.errors import FileError
from treewright.formats import limits
from treewright.formats.pml.declarations import MARKERS, Type, items
from treewright.formats.pml.layers import LayerFile
from treewright.formats.pml.values import Slot, read_values
from treewright.formats.xml import Element


@dataclass(eq=False)
class Site:
    """A node in its file. `name` is its element's, where a sequence gives it one."""

    element: Element
    type: Type
    name: str
    layer: LayerFile
    id: str = ""
    parent: Site | None = None
    children: list[Site] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)

    @property
    def slot(self) -> Slot:
        return Slot(self.element, self.layer, self.type)

    def role_text(self, role: str) -> str:
        member = self.type.with_role(role)
        return (member.text_in(self.element) or "") if member else ""

    def holder(self) -> Element | None:
        """The element that holds the children."""
        if self.type.children is None:
            return None
        name = self.type.children[0]
        return self.element.find(name) if name else self.element


@dataclass(eq=False)
class TreeSite:
    """A tree in its file, with the site of each node."""

    name: str
    top: Site
    sites: list[Site]  # in the file's order, from the top
    container: Type | None = None  # the list or sequence of trees that it stands in

    @property
    def has_technical_root(self) -> bool:
        """A top node of a type that occurs nowhere below stands for the sentence itself."""
        return bool(self.top.type.children) and self.top.type not in types_below(self.top.type)

    @property
    def nodes(self) -> list[Site]:
        return self.sites[1:] if self.has_technical_root else self.sites


@dataclass(eq=False)
class SentenceSite:
    """A sentence in its file, with its trees and its own values."""

    id: str
    trees: list[TreeSite]
    values: dict[str, str]
    slot: Slot  # what holds the values


def types_below(top: Type) -> dict[Type, None]:
    found: dict[Type, None] = {}
    waiting = [top]
    while waiting:
        children = waiting.pop().children
        if not children:
            continue
        for _, child in children[1].node_types():
            if child not in found:
                found[child] = None
                waiting.append(child)
    return found


def find_sentences(layer: LayerFile) -> list[SentenceSite]:
    """Each top node is a sentence; a bundle of trees is one for each zone that it has."""
    found = _find_trees(layer.xml.root, layer.schema.root.type, layer.schema.root.role)
    if found is None:
        return []
    holder, container = found
    name = layer.schema.root.name.removesuffix("data") or "tree"
    sentences = []
    for top in nodes_in(holder, container, layer):
        zones: dict[Element, tuple[Type, list[TreeSite]]] = {}
        if top.type.children is None:
            seen: Counter[tuple[Element, str]] = Counter()
            for zone, zone_type, site, member in _bundled(
                top.element, top.type, top.element, top.type, layer
            ):
                # A list can hold several trees under one name, and each needs its own scheme.
                seen[zone, member] += 1
                own = member if seen[zone, member] == 1 else f"{member} {seen[zone, member]}"
                zones.setdefault(zone, (zone_type, []))[1].append(_tree(own, site))
        for zone, (zone_type, trees) in zones.items():
            label = [*zone.attributes.values()] if zone is not top.element else []
            sentence_id = "-".join(filter(None, [top.role_text("#ID"), *label]))
            sentences.append(
                SentenceSite(
                    sentence_id,
                    trees,
                    read_values(zone, zone_type, layer),
                    Slot(zone, layer, zone_type),
                )
            )
        if not zones:
            tree = _tree(name, top)
            tree.container = container
            values = top.values if tree.has_technical_root else {}
            sentence_id = top.role_text("#ID") if tree.has_technical_root else ""
            sentences.append(SentenceSite(sentence_id, [tree], values, top.slot))
    return sentences


def nodes_in(holder: Element, of: Type, layer: LayerFile, own: tuple[str, ...] = ()) -> list[Site]:
    if of.kind in MARKERS:
        return [Site(item, of.inner, "", layer) for item in items(holder, of, own)]
    types = dict(of.node_types())
    return [Site(c, types[c.name], c.name, layer) for c in holder.children if c.name in types]


def _find_trees(
    element: Element, of: Type, role: str, depth: int = 0
) -> tuple[Element, Type] | None:
    if "#TREES" in (role, of.role):
        return element, of
    if depth < limits.MAX_VALUE_DEPTH:
        inside = [(element.find(m.name), m.type, m.role) for m in of.members.values()]
        if of.kind == "container" and of.content:
            inside.append((element, of.content, ""))
        for child, child_type, child_role in inside:
            if child and (found := _find_trees(child, child_type, child_role, depth + 1)):
                return found
    return None


def _bundled(
    element: Element, of: Type, zone: Element, zone_type: Type, layer: LayerFile, depth: int = 0
) -> Iterator[tuple[Element, Type, Site, str]]:
    """The trees inside a node, each with the innermost repeated element around it."""
    if depth > limits.MAX_VALUE_DEPTH:
        return
    if of.kind in MARKERS:
        inside = [(item, of.inner, element.name) for item in items(element, of)]
    else:
        inside = [
            (c, of.members[c.name].type, c.name) for c in element.children if c.name in of.members
        ]
    for child, child_type, name in inside:
        if child_type.role == "#NODE":
            yield zone, zone_type, Site(child, child_type, "", layer), name
        elif of.kind == "structure":
            yield from _bundled(child, child_type, zone, zone_type, layer, depth + 1)
        else:
            yield from _bundled(child, child_type, child, child_type, layer, depth + 1)


def _tree(name: str, top: Site) -> TreeSite:
    sites = []
    waiting = [top]
    while waiting:
        site = waiting.pop()
        sites.append(site)
        site.values = read_values(site.element, site.type, site.layer)
        if (holder := site.holder()) and site.type.children:
            own = tuple(site.type.members) if holder is site.element else ()
            site.children = nodes_in(holder, site.type.children[1], site.layer, own)
            for child in site.children:
                child.parent = site
            waiting += site.children[::-1]
        if len(sites) > limits.MAX_NODES:
            cause = f"a tree has more than the limit of {limits.MAX_NODES:,} nodes"
            raise FileError(top.layer.source.locate(top.layer.name), cause, top.element.line)
    return TreeSite(name, top, sites)
