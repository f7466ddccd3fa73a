"""What an export file says before its sentences: the format's version and the tag tables."""

from __future__ import annotations

import re

from treewright.formats.decoding import BAD_BYTE, nfc
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import SECONDARY

TREE = "phrases"
BLANK = "--"
TABLES = {"pos": "WORDTAG", "morph": "MORPHTAG", "cat": "NODETAG", "edge": "EDGETAG"}
_TABLE = re.compile(r"^[ \t]*#BOT\s+(\w+)[^\n]*\n(.*?)^[ \t]*#EOT", re.MULTILINE | re.DOTALL)


def version_of(text: str) -> int:
    """The version of an export file, 3 or 4.

    Format 4 has a lemma, so its parent number is the sixth field. The rows outvote #FORMAT.
    """
    start = max(text.find("#BOS"), 0)
    rows = [line.split() for line in text[start : start + 20_000].split("\n")]
    rows = [row for row in rows if len(row) >= 5 and row[0] != "#BOS" and row[0][:2] != "%%"]
    if not rows:
        declared = re.search(r"^\s*#FORMAT\s+3", text, re.MULTILINE)
        return 3 if declared else 4
    return 3 if 2 * sum(row[4].isdigit() for row in rows) > len(rows) else 4


def _header_of(text: str) -> str:
    first_sentence = re.search(r"^[ \t]*#BOS", text, re.MULTILINE)
    header = text[: first_sentence.start()] if first_sentence else text
    return nfc(BAD_BYTE.sub("?", header))


def written_tables(text: str) -> str:
    """The file's tables as they are written, for the header of another file."""
    tables = _TABLE.finditer(_header_of(text))
    return "".join(f"{table[0]} {table[1]}\n" for table in tables).replace("\r", "")


def read_tables(text: str) -> dict[str, dict[str, str]]:
    """Each table's tags with their descriptions."""
    tables = {}
    for name, body in _TABLE.findall(_header_of(text)):
        rows = [line.partition("%%")[0].split() for line in body.split("\n")]
        skip = 3 if name == "WORDTAG" else 2  # word tags have a column that says Y or N
        tables[name] = {
            row[1]: " ".join(row[skip:]) for row in rows if len(row) > 1 and row[1] != BLANK
        }
    return tables


def export_scheme(tables: dict[str, dict[str, str]]) -> Scheme:
    def attribute(name: str) -> Attribute:
        on_word = name not in ("cat", "edge", "comment")
        return Attribute(
            name, on_word, tables.get(TABLES.get(name, ""), {}), stand_off=name == "sense"
        )

    return Scheme(
        TREE,
        Kind.PHRASE,
        tuple(map(attribute, ("lemma", "pos", "morph", "sense", "cat", "edge", "comment"))),
        {
            Role.LEMMA: "lemma",
            Role.TAG: "pos",
            Role.MORPHOLOGY: "morph",
            Role.CATEGORY: "cat",
            Role.RELATION: "edge",
            Role.SENSE: "sense",
        },
        link_kinds=(SECONDARY,),
        head_relations=("HD", "hd"),
    )
