"""A stand-in schema, read off the data, for a file whose own cannot be found."""

from __future__ import annotations

from collections.abc import Callable

from treewright.formats import limits
from treewright.formats.pml.declarations import ANY, Member, Schema, Type
from treewright.formats.xml import Element

_ORDERS = ("ord", "deepord", "order", "word_ref", "position")
_KNITTED = ("m.rf", "w.rf")
Follow = Callable[[Element], Element | None]


def infer_schema(root: Element, follow: Follow) -> Schema:
    """Make a stand-in schema from the data.

    `follow` gives the element that a reference points at.
    """
    body = [child for child in root.children if child.name not in ("head", "meta")]
    inference = _Inference(follow)
    if len(body) == 1 and (body[0].find("LM") or body[0].name == "trees"):
        tops = body[0].find_all("LM") or body
        trees = Type("list", "#TREES", content=inference.trees(tops))
        top = Type("structure", members={body[0].name: Member(body[0].name, trees)})
    else:
        node = inference.trees(body)
        top = Type("sequence", "#TREES", {e.name: Member(e.name, node) for e in body})
    return Schema(Member(root.name, top), {}, inferred=True)


class _Inference:
    """Infers types from the elements of a file."""

    def __init__(self, follow: Follow) -> None:
        self.follow = follow

    def trees(self, tops: list[Element]) -> Type:
        holder = _children_member(tops)
        if holder is None:
            return self._node(tops, "", None)
        below: dict[str, list[Element]] = {}
        waiting = list(tops)
        while waiting:
            for name, child in _children(waiting.pop(), holder):
                below.setdefault(name, []).append(child)
                waiting.append(child)
        sequence = "" not in below
        children = Type("sequence" if sequence else "list", "#CHILDNODES")
        top = self._node(tops, holder, children)
        for name, elements in below.items():
            node = self._node(elements, holder, children)
            shared = top.members.keys() & node.members.keys()
            if 2 * len(shared) > len(node.members) + 2:  # the top is a node like any other
                top = node = self._node(elements + tops, holder, children)
            if sequence:
                children.members[name] = Member(name, node)
            else:
                children.content = node
        return top

    def _node(self, elements: list[Element], holder: str, children: Type | None) -> Type:
        node = self._structure(elements, 0, skip=holder)
        node.role = "#NODE"
        for name in _ORDERS:
            if name in node.members:
                node.members[name].role = "#ORDER"
                break
        if children:
            node.members[holder] = Member(holder, children)
        return node

    def _structure(self, elements: list[Element], depth: int, skip: str = "") -> Type:
        members: dict[str, Member] = {}
        by_name: dict[str, list[Element]] = {}
        for element in elements:
            for name in element.attributes:
                role = "#ID" if name in ("id", "xml:id") else ""
                members.setdefault(name, Member(name, ANY, role, as_attribute=True))
            for child in element.children:
                by_name.setdefault(child.name, []).append(child)
        by_name.pop(skip, None)
        for name, found in by_name.items():
            members[name] = Member(name, self._value(found, name, depth + 1))
        return Type("structure", members=members)

    def _value(self, elements: list[Element], name: str, depth: int) -> Type:
        if depth > limits.MAX_VALUE_DEPTH // 2:
            return ANY
        for kind, marker in (("list", "LM"), ("alt", "AM")):
            if any(element.find(marker) for element in elements):
                members = [m for element in elements for m in element.find_all(marker) or [element]]
                return Type(kind, content=self._value(members, name, depth + 1))
        if name in _KNITTED:
            targets = (e if e.children else self.follow(e) for e in elements)
            return Type("knit", content=self._structure([t for t in targets if t], depth))
        if any(element.children or element.attributes for element in elements):
            return self._structure(elements, depth)
        return Type("cdata", format="PMLREF") if name.endswith(".rf") else ANY


def _children_member(tops: list[Element]) -> str | None:
    """The member that turns up again inside itself."""
    for top in tops:
        for member in top.children:
            inside = (e for e in member.walk() if e is not member)
            if member.name not in ("LM", "AM") and any(e.name == member.name for e in inside):
                return member.name
    return "children" if any(top.find("children") for top in tops) else None


def _children(node: Element, holder_name: str) -> list[tuple[str, Element]]:
    holder = node.find(holder_name)
    if holder is None:
        return []
    if marked := holder.find_all("LM"):
        return [("", child) for child in marked]
    if not holder.attributes and all(child.children for child in holder.children):
        return [(child.name, child) for child in holder.children]
    return [("", holder)]
