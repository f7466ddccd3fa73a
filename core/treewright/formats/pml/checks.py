"""Where a PML layer breaks its schema."""

from __future__ import annotations

import re
from collections.abc import Iterator

from treewright.formats.checking import LineMessage
from treewright.formats.pml.declarations import ATOMS, MARKERS, PATTERNS, Type, items
from treewright.formats.pml.layers import LayerFile
from treewright.formats.pml.roles import content_regex
from treewright.formats.xml import Element


def check_layer(layer: LayerFile) -> Iterator[LineMessage]:
    if layer.schema.inferred:
        return
    root = layer.xml.root
    declared = layer.schema.root
    if root.name != declared.name:
        yield root.line, f"the root must be <{declared.name}>, not <{root.name}>"
    checker = _Checker(layer)
    while checker.waiting:
        yield from checker.check(*checker.waiting.pop())


class _Checker:
    """Checks the elements of one layer against their declared types."""

    def __init__(self, layer: LayerFile) -> None:
        self.layer = layer
        self.ids: set[str] = set()
        self.waiting: list[tuple[Element, Type, tuple[str, ...]]] = [
            (layer.xml.root, layer.schema.root.type, ())
        ]

    def check(self, element: Element, of: Type, own: tuple[str, ...]) -> Iterator[LineMessage]:
        """Yield the ways in which an element breaks its type.

        `own` names attributes that a container around this type has accounted for.
        """
        if of.kind == "knit" and (element.children or element.attributes):
            self.waiting.append((element, of.inner, own))
        elif of.kind == "knit" or of.kind in ATOMS:
            if element.children:
                yield element.line, f"<{element.name}> must hold text, not elements"
            elif element.value or of.kind != "constant":
                yield from self._atom(element.value, of, element.name, element.line)
        elif of.kind in MARKERS:
            found = items(element, of, own)
            if len(found) < len(element.children) and element not in found:
                yield element.line, f"<{element.name}> mixes {MARKERS[of.kind]} with other elements"
            self.waiting += [
                (item, of.inner, own if item is element else ()) for item in reversed(found)
            ]
        else:
            yield from self._composite(element, of, own)

    def _composite(self, element: Element, of: Type, own: tuple[str, ...]) -> Iterator[LineMessage]:
        line = element.line
        children = [c for c in element.children if c.name != "head" or element.parent]
        for member in of.members.values():
            text = member.text_in(element)
            if member.required and (
                text is None or (not text and member.type.kind in ("cdata", "choice"))
            ):
                yield line, f"<{element.name}> lacks the required “{member.name}”"
            elif member.as_attribute and text is not None:
                yield from self._atom(text, member.type, member.name, line)
            if member.has_role("#ID") and text and member.type.format != "PMLREF":
                if text in self.ids:
                    yield line, f"the id “{text}” stands twice"
                self.ids.add(text)
        if of.kind == "container" and of.content:
            self.waiting.append((element, of.content, (*own, *of.members)))
            return
        for name in element.attributes:
            declared = name in own or (name in of.members and of.members[name].as_attribute)
            if not declared and not name.startswith(("xmlns", "xsi:")):
                yield line, f"<{element.name}> has no attribute “{name}” in the schema"
        names = [child.name for child in children]
        for child in children:
            if child.name not in of.members or of.members[child.name].as_attribute:
                yield child.line, f"<{child.name}> is not allowed in <{element.name}>"
            elif of.kind == "structure" and element.find(child.name) is not child:
                yield child.line, f"<{child.name}> stands twice in <{element.name}>"
        known = [child for child in reversed(children) if child.name in of.members]
        self.waiting += [(child, of.members[child.name].type, ()) for child in known]
        if (
            of.pattern
            and not of.mixed
            and not re.fullmatch(content_regex(of.pattern), "".join(f"{n}," for n in names))
        ):
            yield line, f"the elements in <{element.name}> must follow “{of.pattern}”"
        if element.value and not of.mixed:
            yield line, f"<{element.name}> must not hold text"

    def _atom(self, text: str, of: Type, name: str, line: int) -> Iterator[LineMessage]:
        form = "PMLREF" if of.kind == "knit" else of.format
        if of.values and text not in of.values:
            yield line, f"“{text}” is not a value that the schema allows for {name}"
        elif form in PATTERNS and not re.fullmatch(PATTERNS[form], text):
            yield line, f"“{text}” in {name} is not of the format {form}"
        elif form == "PMLREF" and name != "id":
            reffile = text.rpartition("#")[0]
            checkable = not reffile or reffile in self.layer.opened_companions()
            if reffile and reffile not in self.layer.reffiles:
                yield line, f"{name} names the file “{reffile}”, which the head does not list"
            elif checkable and self.layer.resolve(text) is None:
                yield line, f"{name} points at “{text}”, which is not there"
