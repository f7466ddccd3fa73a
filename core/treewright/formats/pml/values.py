"""A node's nested values as flat paths, read from and written to the layers that own them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from treewright.errors import FileError
from treewright.formats import limits
from treewright.formats.decoding import nfc
from treewright.formats.pml.declarations import ATOMS, CONTENT, MARKERS, Member, Type, items
from treewright.formats.pml.layers import LayerFile
from treewright.formats.xml import Element

UNRESOLVED = "#unresolved"  # marks a node whose knitted content is missing


def join(path: str, name: str) -> str:
    return f"{path}/{name}" if path else name


def read_values(element: Element, of: Type, layer: LayerFile) -> dict[str, str]:
    values: dict[str, str] = {}
    _read(element, of, layer, "", values, 0)
    return values


def _read(
    element: Element, of: Type, layer: LayerFile, path: str, out: dict[str, str], depth: int
) -> None:
    kind = of.kind
    if kind in ATOMS:
        if value := element.value:
            out[path or CONTENT] = value
        return
    if depth > limits.MAX_VALUE_DEPTH:
        cause = f"a value is nested deeper than the limit of {limits.MAX_VALUE_DEPTH}"
        raise FileError(layer.source.locate(layer.name), cause, element.line)
    if kind == "knit":
        if target := knitted(element, layer):
            _read(target[0], of.inner, target[1], path, out, depth + 1)
        elif element.value and "/" not in path:
            out[UNRESOLVED] = path
    elif kind in MARKERS:
        for index, item in enumerate(items(element, of)):
            _read(item, of.inner, layer, _indexed(path, index, item, of.inner), out, depth + 1)
    else:
        for name, text in element.attributes.items():
            member = of.members.get(name)
            if member and text and member.as_attribute and not member.is_structural:
                out[join(path, name)] = nfc(text)
        counts: dict[str, int] = {}
        if kind != "container":
            for child in element.children:
                member = of.members.get(child.name) or of.members.get(child.name + ".rf")
                if member and not member.is_structural:
                    inner = join(path, member.step)
                    if kind == "sequence":
                        counts[child.name] = counts.get(child.name, -1) + 1
                        inner = _indexed(inner, counts[child.name], child, member.type)
                    _read(child, member.type, layer, inner, out, depth + 1)
        if kind == "container" and of.content and of.content.role != "#CHILDNODES":
            _read(element, of.content, layer, path, out, depth + 1)


def _indexed(path: str, index: int, item: Element, of: Type) -> str:
    """The path of one of several repeated members, such as `quot[2]`.

    The first member goes without an index, unless its own members need one.
    """
    needed = index or (of.kind in MARKERS and len(items(item, of)) > 1)
    return f"{path}[{index + 1}]" if needed else path


def knitted(element: Element, layer: LayerFile) -> tuple[Element, LayerFile] | None:
    """What a knit reference stands for. A file saved knitted has it in place."""
    if element.children or element.attributes:
        return element, layer
    return layer.resolve(element.value)


class Declared(NamedTuple):
    """An atomic value that the schema declares for a node, under its flat path."""

    path: str
    type: Type
    required: bool
    repeated: str  # the path of the innermost list around it, or itself if it is one


def declared_values(
    of: Type,
    path: str = "",
    required: bool = True,
    repeated: str = "",
    above: tuple[Type, ...] = (),
) -> Iterator[Declared]:
    """Every atomic value that a node of this type may have."""
    if of.kind in ATOMS:
        yield Declared(path or CONTENT, of, required, repeated)
        return
    if of in above or len(above) > limits.MAX_VALUE_DEPTH // 4:
        return
    above = (*above, of)
    for member in of.members.values():
        if not member.is_structural:
            inner = join(path, member.step)
            # A node's own knitted word is optional, but a word that is there must be whole.
            is_word = member.type.kind == "knit" and not path
            needed = required and (member.required or is_word)
            yield from declared_values(
                member.type, inner, needed, inner if of.kind == "sequence" else repeated, above
            )
    if of.content and of.content.role != "#CHILDNODES":
        yield from declared_values(
            of.content, path, required, path if of.kind in MARKERS else repeated, above
        )


class Slot(NamedTuple):
    """Where a value stands: an element's text, or its XML attribute."""

    element: Element
    layer: LayerFile
    type: Type
    attribute: str = ""


MakeTarget = Callable[[Element, LayerFile, str], tuple[Element, LayerFile] | None]
"""Creates what an empty knit reference at this path should point at."""


def locate(node: Slot, path: str, make: MakeTarget | None = None) -> Slot | None:
    """The slot of a path. With `make`, whatever is missing on the way is created."""
    element, layer, of, _ = node
    steps = [step for step in path.split("/") if step != CONTENT]
    indices = _indices(steps.pop(0)) if steps and steps[0].startswith("[") else []
    walked = ""
    while of.kind not in ATOMS:
        member = _member(of, steps[0].partition("[")[0]) if steps and not indices else None
        found: Element | None = element
        if of.kind == "knit":
            target = knitted(element, layer)
            if target is None and make and not element.value:
                target = make(element, layer, walked)
            if target is None:
                return None
            (found, layer) = target
            of = of.inner
        elif of.kind in MARKERS:
            found = _item(element, of, indices.pop(0) if indices else 1, layer, create=bool(make))
            of = of.inner
        elif member and member.as_attribute:
            return Slot(element, layer, member.type, member.name)
        elif member:
            indices = _indices(steps.pop(0))
            walked = join(walked, member.step)
            number = indices.pop(0) if of.kind == "sequence" and indices else 1
            found = _child(element, of, member, number, layer, create=bool(make))
            of = member.type
        elif of.kind == "container" and of.content:
            of = of.content
        else:
            return None if steps else Slot(element, layer, of)
        if found is None:
            return None
        element = found
    return None if steps else Slot(element, layer, of)


def store(slot: Slot, value: str) -> None:
    if slot.attribute:
        slot.element.set(slot.attribute, value)
    else:
        slot.element.set_text(value)


def erase(slot: Slot, node: Element) -> None:
    """Remove a value, and the elements that held nothing else."""
    element = slot.element
    if slot.attribute:
        element.set(slot.attribute, None)
    else:
        element.set_text("")
    while element is not node and (parent := element.parent):
        if element.children or element.attributes or element.value:
            break
        element.detach()
        element = parent
    if element is not node and len(element.children) == 1 and element.children[0].name == "AM":
        only = element.children[0]  # an alternative of one is written without AM
        only.rename(element.name)
        element.replace_with(only, slot.layer.xml.step)


def add_member(element: Element, of: Type, name: str, layer: LayerFile) -> Element:
    """A new child, placed by the schema's order among those that are there."""
    order = [member.name for member in of.parts]
    later = set(order[order.index(name) + 1 :])
    places = (i for i, child in enumerate(element.children) if child.name in later)
    child = element.make(name)
    element.insert(next(places, len(element.children)), child, layer.xml.step)
    return child


def _indices(step: str) -> list[int]:
    return [int(number) for number in re.findall(r"\[(\d+)\]", step)]


def _member(of: Type, step: str) -> Member | None:
    return next((member for member in of.members.values() if member.step == step), None)


def _child(
    element: Element, of: Type, member: Member, number: int, layer: LayerFile, *, create: bool
) -> Element | None:
    found = element.find_all(member.name) or element.find_all(member.step)
    if number <= len(found):
        return found[number - 1]
    return add_member(element, of, member.name, layer) if create else None


def _item(
    element: Element, of: Type, number: int, layer: LayerFile, *, create: bool
) -> Element | None:
    found = items(element, of)
    if number <= len(found):
        return found[number - 1]
    if not (create and found):
        return element if create else None
    if found[0] is element:
        element.push_down(MARKERS[of.kind], (), layer.xml.step)
    item = element.make(MARKERS[of.kind])
    element.append(item, layer.xml.step)
    return item
