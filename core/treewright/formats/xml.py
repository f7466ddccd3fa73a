"""An XML tree that can be edited and written again with every other byte as it was.

XML libraries normalise quotes, entities, blanks and empty tags, which would fill a
treebank's diffs with noise. Here expat reports offsets, and an element is copied from
the source unless it, or something inside it, was changed.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from xml.parsers import expat

from treewright.formats import limits
from treewright.formats.decoding import nfc

_START_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*+>""")
_ATTRIBUTE = re.compile(r"""(\s+)([^\s=]+)(\s*=\s*)("[^"]*"|'[^']*')""")
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LONGEST_ENTITY = 1000


class XmlError(Exception):
    def __init__(self, cause: str, line: int) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line


def escape(text: str, quote: str = "") -> str:
    text = _ILLEGAL.sub(" ", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if quote:
        text = text.replace(quote, "&quot;" if quote == '"' else "&apos;")
        return text.replace("\n", "&#10;").replace("\t", "&#9;")
    return text


def xml_name(text: str) -> str:
    """The nearest legal name without a colon."""
    name = re.sub(r"[^A-Za-z0-9_.\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u0131-]", "_", text)
    return name if re.match(r"[^\W\d]|$", name) else f"s{name}"


class Element:
    """An XML element that can be edited, and otherwise keeps its bytes.

    `name` has no prefix. Until `_unfold` is called the element is a slice of its source.
    """

    __slots__ = (
        "_end", "_parts", "_source", "_start", "_tags",
        "attributes", "children", "line", "name", "parent", "text",
    )  # fmt: skip

    def __init__(self, name: str, attributes: dict[str, str], parent: Element | None) -> None:
        self.name = name
        self.attributes = attributes
        self.parent = parent
        self.children: list[Element] = []
        self.text = ""
        self.line = 0
        self._source = b""
        self._start = self._end = 0  # where the start tag and the end tag begin
        self._parts: list[Element | str] | None = None
        self._tags = ("", "")

    def find(self, name: str) -> Element | None:
        for child in self.children:
            if child.name == name:
                return child
        return None

    def find_all(self, name: str) -> list[Element]:
        return [child for child in self.children if child.name == name]

    def walk(self) -> Iterator[Element]:
        waiting = [self]
        while waiting:
            element = waiting.pop()
            yield element
            waiting += element.children[::-1]

    @property
    def value(self) -> str:
        return nfc(self.text.strip())

    def make(self, name: str, attributes: dict[str, str] | None = None) -> Element:
        """A new, empty element with this one's namespace prefix; not yet placed."""
        self._unfold()
        prefix = re.match(r"<([^\s/>:]+:)?", self._tags[0])
        tag = (prefix[1] or "" if prefix else "") + name
        element = Element(name, {}, None)
        element._parts = []
        element._tags = (f"<{tag}/>", "")
        for key, value in (attributes or {}).items():
            element.set(key, value)
        return element

    def set(self, name: str, value: str | None) -> None:
        """Set an attribute, or remove it with `None`."""
        self._unfold()
        start = self._tags[0]
        matches = list(_ATTRIBUTE.finditer(start))
        if match := next((m for m in matches if m[2] == name), None):
            quote = match[4][0]
            new = "".join([*match.groups()[:3], quote, escape(value or "", quote), quote])
            start = start[: match.start()] + ("" if value is None else new) + start[match.end() :]
        elif value is not None:
            end = matches[-1].end() if matches else len(start.rstrip("/> \t\r\n"))
            start = f"""{start[:end]} {name}="{escape(value, '"')}"{start[end:]}"""
        self._tags = (start, self._tags[1])
        self.attributes = {k: v for k, v in self.attributes.items() if k != name}
        if value is not None:
            self.attributes[name] = value

    def set_text(self, value: str) -> None:
        parts = self._open()
        parts[:] = [escape(value)]
        self.children = []
        self.text = value

    def rename(self, name: str) -> None:
        self._unfold()
        start, end = (
            re.sub(rf"^(</?(?:[^\s/>:]+:)?){re.escape(self.name)}", rf"\g<1>{name}", tag)
            for tag in self._tags
        )
        self._tags = (start, end)
        self.name = name

    def insert(self, index: int, child: Element, step: str) -> None:
        """Place a child before the one now at `index`, on a line of its own if others are."""
        parts = self._open()
        if self.children:
            lead = self.children[min(index, len(self.children) - 1)]._lead()
        else:
            lead = self._lead() + step if self._lead().startswith("\n") else ""
        child._indent(lead, step)
        if index < len(self.children):
            place = parts.index(self.children[index])
            parts[place:place] = [child, lead]
        elif self.children:
            place = parts.index(self.children[-1]) + 1
            parts[place:place] = [lead, child]
        else:
            kept = "".join(part for part in parts if isinstance(part, str)).rstrip()
            parts[:] = [kept, lead, child, self._lead() if lead else ""]
        self.children.insert(index, child)
        child.parent = self

    def append(self, child: Element, step: str) -> None:
        self.insert(len(self.children), child, step)

    def detach(self) -> None:
        """Take the element out, with the line that it stood on."""
        if self.parent is None:
            return
        self._unfold()
        lead = self._lead()
        parts = self.parent._unfold()
        place = parts.index(self)
        start = _text_start(parts, place)
        before = "".join(map(str, parts[start:place]))
        parts[start : place + 1] = [before[: len(before) - len(lead)].removesuffix("\r")]
        self.parent.children.remove(self)
        self.parent = None

    def push_down(self, name: str, keep: tuple[str, ...], step: str) -> Element:
        """Move the content, and all attributes but `keep`, into a new only child."""
        parts = self._open()
        inner = self.make(name, {k: v for k, v in self.attributes.items() if k not in keep})
        for key in inner.attributes:
            self.set(key, None)
        inner._open()[:] = parts
        inner.children = self.children
        inner.text = self.text
        for child in inner.children:
            child.parent = inner
        parts.clear()
        self.children = []
        self.text = ""
        self.append(inner, step)
        return inner

    def replace_with(self, other: Element, step: str) -> None:
        parent = self.parent
        assert parent is not None
        other.detach()
        parent.insert(parent.children.index(self), other, step)
        self.detach()

    def serialise(self) -> str:
        pieces: list[str] = []
        waiting: list[Element | str] = [self]
        while waiting:
            part = waiting.pop()
            if isinstance(part, str):
                pieces.append(part)
            elif part._parts is None:
                pieces.append(part._source[part._start : part._extent()[2]].decode())
            else:
                pieces.append(part._tags[0])
                waiting += [part._tags[1], *reversed(part._parts)]
        return "".join(pieces)

    @property
    def changed(self) -> bool:
        return self._parts is not None

    def _extent(self) -> tuple[int, int, int]:
        """Where the content starts and ends, and where the element ends."""
        tag = _START_TAG.match(self._source, self._start)
        assert tag
        if tag[0].endswith(b"/>"):
            return tag.end(), tag.end(), tag.end()
        return tag.end(), self._end, self._source.index(b">", self._end) + 1

    def _unfold(self) -> list[Element | str]:
        element: Element | None = self
        while element is not None and element._parts is None:
            source = element._source
            position, content_end, end = element._extent()
            element._tags = (
                source[element._start : position].decode(),
                source[content_end:end].decode(),
            )
            parts: list[Element | str] = []
            for child in element.children:
                parts += [source[position : child._start].decode(), child]
                position = child._extent()[2]
            element._parts = [*parts, source[position:content_end].decode()]
            element = element.parent
        assert self._parts is not None
        return self._parts

    def _open(self) -> list[Element | str]:
        """Turn `<a/>` into `<a></a>`."""
        parts = self._unfold()
        start, end = self._tags
        if not end:
            self._tags = start[:-2].rstrip() + ">", "</" + re.split(r"[\s/>]", start[1:])[0] + ">"
        return parts

    def _lead(self) -> str:
        """The line break and indentation in front of the element."""
        if self.parent is None:
            return "\n"
        parts = self.parent._unfold()
        place = parts.index(self)
        before = "".join(map(str, parts[_text_start(parts, place) : place]))
        match = re.search(r"\n?[ \t]*\Z", before[max(before.rfind("\n"), 0) :])
        return match[0] if match else ""

    def _indent(self, lead: str, step: str) -> None:
        """Indent everything inside for an element that will stand after `lead`."""
        waiting = [(self, lead)]
        while waiting:
            element, lead = waiting.pop()
            if not element.children or element.text.strip():
                continue
            parts = element._unfold()
            inner = lead + step if lead.startswith("\n") else lead
            last = parts.index(element.children[-1])
            for place, part in enumerate(parts):
                if isinstance(part, str):
                    parts[place] = re.sub(r"\n[ \t]*\Z", lead if place > last else inner, part)
            waiting += [(child, inner) for child in element.children]


def _text_start(parts: list[Element | str], place: int) -> int:
    while place and isinstance(parts[place - 1], str):
        place -= 1
    return place


class XmlFile:
    """A parsed XML file, which can be written again with all unedited bytes as they were."""

    def __init__(self, text: str) -> None:
        """Parse the text, or raise `XmlError`. Nothing outside the text is ever loaded."""
        body = text.lstrip()  # expat refuses blank lines before the declaration; people do not
        self._lead = text[: len(text) - len(body)]
        self._source = body.encode("utf-8", "surrogateescape")
        self.root = _parse(self._source, self._lead.count("\n"))

    @cached_property
    def step(self) -> str:
        """One level of the file's indentation."""
        match = re.search(rb"\n([ \t]+)<", self._source[self.root._start : self.root._start + 4000])
        return match[1].decode() if match else ""

    def serialise(self) -> str:
        before = self._source[: self.root._start].decode()
        after = self._source[self.root._extent()[2] :].decode()
        return self._lead + before + self.root.serialise() + after


def _parse(source: bytes, skipped: int) -> Element:
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    top = Element("", {}, None)
    stack = [top]

    def refuse(cause: str) -> None:
        raise XmlError(cause, parser.CurrentLineNumber + skipped)

    def start(name: str, attributes: dict[str, str]) -> None:
        parent = stack[-1]
        element = Element(name.rpartition(":")[2] if ":" in name else name, attributes, parent)
        element._source = source
        element._start = parser.CurrentByteIndex
        element.line = parser.CurrentLineNumber + skipped
        parent.children.append(element)
        stack.append(element)
        if len(stack) > limits.MAX_DEPTH:
            refuse(f"elements are nested deeper than the limit of {limits.MAX_DEPTH:,}")

    def end(_: str) -> None:
        stack.pop()._end = parser.CurrentByteIndex

    def characters(data: str) -> None:
        element = stack[-1]
        if not (element.children and data.isspace()):
            element.text += data

    def entity(name: str, _: object, value: str | None, *__: object) -> None:
        if value is None:
            refuse(f"the external entity “{name}” is not loaded: only the file itself is read")
        elif "&" in value or "<" in value or len(value) > _LONGEST_ENTITY:
            refuse(f"the entity “{name}” is refused: entities may stand for short plain text only")

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = entity
    parser.SkippedEntityHandler = lambda name, _: refuse(
        f"the entity “{name}” is not declared here"
    )
    try:
        parser.Parse(source, True)
    except expat.ExpatError as error:
        cause = f"not well-formed XML: {expat.ErrorString(error.code)}"
        raise XmlError(cause, error.lineno + skipped) from None
    root = top.children[0]
    root.parent = None
    return root
