"""The columns of a CoNLL file, and the items inside MISC that have a meaning here."""

from __future__ import annotations

import re
from functools import lru_cache

from treewright.formats.document import Unreadable
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import ENHANCED

CONLL_U = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
CONLL_X = (*CONLL_U[:8], "PHEAD", "PDEPREL")
TREE = "dependencies"
_ESCAPES = {"\\": "\\\\", "|": "\\p", " ": "\\s", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
_UNESCAPES = {escaped: letter for letter, escaped in _ESCAPES.items()}


class Columns:
    """The columns of one CoNLL file."""

    def __init__(self, names: tuple[str, ...], sense: str = "Sense") -> None:
        self.names = names
        self.sense = sense
        self.standard = names == CONLL_U
        self.extra = [name for name in names if name not in CONLL_U]

    def scheme(self) -> Scheme:
        on_words = ["lemma", "upos", "xpos", "feats", "misc", *self.extra, self.sense]
        if "MISC" not in self.names:
            on_words.remove("misc")
        homeless = "" if "MISC" in self.names else self.sense
        return Scheme(
            TREE,
            Kind.DEPENDENCY,
            (
                *(Attribute(name, on_word=True, stand_off=name == homeless) for name in on_words),
                Attribute("deprel"),
            ),
            {
                Role.LEMMA: "lemma",
                Role.TAG: "upos",
                Role.FINE_TAG: "xpos",
                Role.MORPHOLOGY: "feats",
                Role.RELATION: "deprel",
                Role.SENSE: self.sense,
            },
            link_kinds=(ENHANCED,) if "DEPS" in self.names else (),
            empty_node={} if "DEPS" in self.names and "ID" in self.names else None,
            has_multiwords=self.names != CONLL_X and "ID" in self.names,
            keeps_spacing="MISC" in self.names,
        )

    def split(self, line: str) -> list[str]:
        """The fields of a line; blanks may stand for tabs where the count leaves no doubt."""
        wanted = len(self.names)
        line = line.strip()
        if len(fields := line.split("\t")) == wanted:
            return list(map(str.strip, fields))
        for fields in (re.split(r"\s*\t\s*| {2,}", line), line.split()):
            if len(fields) == wanted:
                return [field.strip() for field in fields]
        fields = [field.strip() for field in line.split("\t")] if "\t" in line else line.split()
        if self.names == CONLL_X and len(fields) == wanted - 2:
            return fields  # many parsers leave out the projective columns
        raise Unreadable(f"{len(fields)} columns where {wanted} are expected")


def escape(value: str) -> str:
    return "".join(_ESCAPES.get(letter, letter) for letter in value)


def unescape(value: str) -> str:
    return re.sub(r"\\.", lambda match: _UNESCAPES.get(match[0], match[0]), value)


@lru_cache(maxsize=4096)
def split_misc(misc: str, sense_name: str) -> tuple[str, str, str]:
    """The space after the token, its sense, and the other items."""
    space = " "
    sense = ""
    others = []
    for item in misc.split("|"):
        name, _, value = item.partition("=")
        if item == "SpaceAfter=No":
            space = ""
        elif name == "SpacesAfter" and value:
            space = unescape(value)
        elif name == sense_name and value and not sense:
            sense = unescape(value)
        else:
            others.append(item)
    return space, sense, "|".join(others)


def join_misc(space: str, sense: str, others: str, sense_name: str) -> str:
    items = others.split("|") if others else []
    added = [f"{sense_name}={escape(sense)}"] if sense else []
    if space != " ":
        added.append(f"SpacesAfter={escape(space)}" if space else "SpaceAfter=No")
    for item in added:
        later = (i for i, other in enumerate(items) if other.lower() > item.lower())
        items.insert(next(later, len(items)), item)
    return "|".join(items) or "_"


def in_order_of(misc: str, model: str) -> str:
    """Arrange the items of MISC as the file had them, so that a diff shows only the change."""
    rank = {item.partition("=")[0]: place for place, item in enumerate(model.split("|"))}
    items = misc.split("|")
    known = iter(
        sorted(
            (i for i in items if i.partition("=")[0] in rank),
            key=lambda item: rank[item.partition("=")[0]],
        )
    )
    return "|".join(next(known) if item.partition("=")[0] in rank else item for item in items)
