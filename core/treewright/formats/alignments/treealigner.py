"""The Stockholm TreeAligner's XML. A file that was read is patched, and so keeps all the rest."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from datetime import date

from treewright.errors import FileError
from treewright.formats.decoding import decode
from treewright.formats.xml import Element, XmlError, XmlFile, escape

Ends = tuple[str, str]
"""The ids of a node in each treebank, ours first."""
_TYPES = ("fuzzy", "good")
_EMPTY = """<?xml version="1.0" encoding="UTF-8"?>
<treealign subversion="3" version="2">
<head>
<treebanks>
<treebank id="a" filename="{}"/>
<treebank id="b" filename="{}"/>
</treebanks>
<alignment-features>
<alignment-feature color="#33e533" name="good">Sure</alignment-feature>
<alignment-feature color="#e53333" name="fuzzy">Possible</alignment-feature>
</alignment-features>
</head>
<alignments>
</alignments>
</treealign>
"""


def empty_file(ours: str, theirs: str) -> bytes:
    return _EMPTY.format(escape(ours, '"'), escape(theirs, '"')).encode()


class TreeAlignment:
    """A file of the Stockholm TreeAligner.

    Our treebank is the one with this file name, or else the one with more of these nodes.
    """

    def __init__(self, data: bytes, path: str, name: str, nodes: Container[str] = ()) -> None:
        self._text = decode(data, path)
        self._path = path
        try:
            self._file = XmlFile(self._text.content)
        except XmlError as error:
            raise FileError(path, error.cause, error.line) from None
        banks = [each for each in self._file.root.walk() if each.name == "treebank"]
        if len(banks) != 2 or not (body := self._file.root.find("alignments")):
            raise FileError(path, "a TreeAligner file has two <treebank> and one <alignments>", 1)
        self._body = body
        self._sides = [bank.attributes.get("id", "") for bank in banks]
        named = [
            bank.attributes.get("filename", "").replace("\\", "/").rpartition("/")[2] == name
            for bank in banks
        ]
        found = [sum(ends[side] in nodes for ends in self.links()) for side in (0, 1)]
        if (named[1], found[1]) > (named[0], found[0]):
            self._sides.reverse()

    def _elements(self, name: str) -> Iterator[tuple[Element, list[Ends]]]:
        for element in self._body.find_all(name):
            nodes = [node.attributes for node in element.find_all("node")]
            ones, others = (
                [n.get("node_id", "") for n in nodes if n.get("treebank_id") == side]
                for side in self._sides
            )
            yield element, [(one, other) for one in ones for other in others]

    def links(self) -> dict[Ends, bool]:
        """The file's links, with whether each is sure."""
        return {
            ends: element.attributes.get("type") != _TYPES[0]
            for element, pairs in self._elements("align")
            for ends in pairs
        }

    def patched(self, links: Mapping[Ends, bool], known: Container[Ends], author: str) -> bytes:
        """The file's bytes with these links, and without `known` ones that are not among them."""
        stamp = {"last_change": date.today().isoformat(), "author": author}
        kept = set()
        for element, pairs in list(self._elements("align")):
            is_sure = element.attributes.get("type") != _TYPES[0]
            if all(
                links.get(ends, None if ends in known else is_sure) == is_sure for ends in pairs
            ):
                kept.update(pairs)
            elif len(pairs) == 1 and pairs[0] in links:
                for name, value in ({"type": _TYPES[not is_sure]} | stamp).items():
                    element.set(name, value)
                kept.update(pairs)
            else:
                links = {ends: is_sure for ends in pairs if ends not in known} | dict(links)
                element.detach()
        for ends in (ends for ends in links if ends not in kept):
            element = self._body.make("align", {"type": _TYPES[links[ends]]} | stamp)
            self._body.append(element, self._file.step)
            for side, node in zip(self._sides, ends, strict=True):
                element.append(
                    element.make("node", {"treebank_id": side, "node_id": node}), self._file.step
                )
        return self._text.encode(self._file.serialise(), self._path, xml=True)
