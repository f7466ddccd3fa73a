"""Level 2 of Universal Dependencies: what holds for every language's CoNLL-U."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import regex

from treewright.formats.checking import LineMessage
from treewright.treebank.tagsets import tagsets

_FEATURE = re.compile(
    r"([A-Z][A-Za-z0-9]*(?:\[[a-z0-9]+\])?)=([A-Z0-9][A-Za-z0-9]*(?:,[A-Z0-9][A-Za-z0-9]*)*)"
)
_RELATION = re.compile(r"[a-z]+(:[a-z]+)?")
_CASE_WORD = r"[\p{Ll}\p{Lm}\p{Lo}\p{M}]+"
_ENHANCED = regex.compile(rf"[a-z]+(:[a-z]+)?(:{_CASE_WORD}(_{_CASE_WORD})*)?(:[a-z]+)?")
_EDGE = re.compile(r"(\d{1,9})(?:\.(\d{1,9}))?:(.+)")
_PARALLEL_ID = re.compile(
    r"#\s*parallel_id\s*=\s*([a-z]+/[-0-9a-z]+(?:/(?=.)(?:alt[1-9]\d*)?(?:part[1-9]\d*)?)?)"
)


class WordLine(NamedTuple):
    """A line of a CoNLL file: its number, and its fields by column name."""

    number: int
    fields: dict[str, str]


class UniversalChecks:
    """Checks one file's sentences in turn, since ids must be unique across them."""

    def __init__(self) -> None:
        self._ids: set[str] = set()
        self._parallel_ids: set[str] = set()

    def check(self, comments: list[tuple[int, str]], rows: list[WordLine]) -> Iterator[LineMessage]:
        yield from self._metadata(comments, rows)
        for row in rows:
            yield from ((row.number, fault) for fault in _check_row(row.fields))
        roots = [row for row in rows if row.fields["HEAD"] == "0"]
        if len(roots) > 1:
            yield roots[1].number, "a second word has the head 0"
        yield from _check_enhanced([row for row in rows if "-" not in row.fields["ID"]])

    def _metadata(
        self, comments: list[tuple[int, str]], rows: list[WordLine]
    ) -> Iterator[LineMessage]:
        def single(name: str, *, needed: bool = True) -> Iterator[LineMessage]:
            found[name] = [c for c in comments if re.match(rf"#\s*{name}(\s|=|$)", c[1])]
            if name == "text":
                found[name] = [c for c in found[name] if re.match(r"#\s*text\s*=", c[1])]
            if needed and not found[name]:
                yield rows[0].number, f"the sentence has no “# {name} = …” line"
            yield from ((line, f"a second {name}") for line, _ in found[name][1:])

        found: dict[str, list[tuple[int, str]]] = {}
        yield from single("sent_id")
        yield from single("text")
        yield from single("parallel_id", needed=False)
        if found["sent_id"]:
            line, comment = found["sent_id"][0]
            match = re.fullmatch(r"#\s*sent_id\s*=\s*(\S+)", comment)
            if not match:
                yield line, "sent_id must be “# sent_id = …” with no blanks in the id"
            elif match[1] in self._ids:
                yield line, f"the sent_id “{match[1]}” is used twice"
            else:
                self._ids.add(match[1])
        if found["parallel_id"]:
            line, comment = found["parallel_id"][0]
            if not (match := _PARALLEL_ID.fullmatch(comment)):
                yield line, "parallel_id must look like “corpus/sentence”"
            elif match[1] in self._parallel_ids:
                yield line, f"the parallel_id “{match[1]}” is used twice"
            else:
                self._parallel_ids.add(match[1])
        if found["text"]:
            line, comment = found["text"][0]
            yield from _check_text(line, comment.partition("=")[2].lstrip(), rows)


def _check_text(line: int, text: str, rows: list[WordLine]) -> Iterator[LineMessage]:
    if text != text.rstrip():
        yield line, "the text must not end in a blank"
    covered = 0
    for number, fields in rows:
        first, _, last = fields["ID"].partition("-")
        glued = "SpaceAfter=No" in fields["MISC"].split("|")
        if "." in first or int(first) <= covered:
            if glued:
                yield number, "SpaceAfter=No belongs on surface tokens only"
            continue
        covered = int(last or 0)
        if not text.startswith(fields["FORM"]):
            yield number, f"the text goes on with “{text[:20]}”, not with “{fields['FORM']}”"
            return
        text = text[len(fields["FORM"]) :]
        if not glued:
            if text and not text[0].isspace():
                yield number, "SpaceAfter=No is missing: the text has no blank here"
            text = text.lstrip()
    if text.strip():
        yield line, f"the text has more than the words: “{text[:20]}”"


def _check_row(fields: dict[str, str]) -> Iterator[str]:
    if "-" in fields["ID"]:
        for name in ("LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS"):
            if fields[name] != "_" and (name, fields[name]) != ("FEATS", "Typo=Yes"):
                yield f"a multiword token must have “_” as {name}"
        return
    is_empty = "." in fields["ID"]
    universal = tagsets()["ud"]
    if fields["UPOS"] not in universal["tag"]["values"] and not (
        is_empty and fields["UPOS"] == "_"
    ):
        yield f"“{fields['UPOS']}” is not a universal part of speech"
    if fields["FEATS"] != "_":
        yield from _check_features(fields["FEATS"].split("|"))
    relation = fields["DEPREL"]
    if is_empty:
        if (fields["HEAD"], relation) != ("_", "_"):
            yield "an empty node must have “_” as HEAD and DEPREL"
    elif not re.fullmatch(r"0|[1-9]\d*", fields["HEAD"]):
        yield f"the head “{fields['HEAD']}” is not a word number"
    elif not _RELATION.fullmatch(relation):
        yield f"the relation “{relation}” must be lower-case letters, with at most one subtype"
    elif relation.partition(":")[0] not in universal["relation"]["values"]:
        yield f"“{relation}” is not a universal relation"


def _check_features(features: list[str]) -> Iterator[str]:
    if [feature.lower() for feature in features] != sorted(map(str.lower, features)):
        yield "the features must be in alphabetical order"
    names = set()
    for feature in features:
        if not (match := _FEATURE.fullmatch(feature)):
            yield f"“{feature}” is not of the form Feature=Value"
            continue
        values = match[2].lower().split(",")
        if values != sorted(set(values)):
            yield f"the values of {match[1]} must be in alphabetical order, each once"
        if match[1] in names:
            yield f"the feature {match[1]} stands twice"
        names.add(match[1])


def _check_enhanced(rows: list[WordLine]) -> Iterator[LineMessage]:
    below: dict[str, list[str]] = {}
    for number, fields in rows:
        if fields["DEPS"] == "_":
            continue
        matches = [_EDGE.fullmatch(edge) for edge in fields["DEPS"].split("|")]
        edges = [(int(m[1]), int(m[2] or 0), m[3]) for m in matches if m]
        if len(edges) < len(matches):
            yield number, "DEPS must be head:relation pairs, joined by “|”"
        elif edges != sorted(set(edges)):
            yield number, "DEPS must be sorted by head and relation, each pair once"
        for word, empty, relation in edges:
            head = f"{word}.{empty}" if empty else str(word)
            below.setdefault(head, []).append(fields["ID"])
            if head == fields["ID"]:
                yield number, "an enhanced edge leads from the word to itself"
            if not _ENHANCED.fullmatch(relation):
                yield number, f"“{relation}” is not of the form of an enhanced relation"
    if below or any("." in row.fields["ID"] for row in rows):
        reached = {"0"}
        waiting = ["0"]
        while waiting:
            new = set(below.get(waiting.pop(), ())) - reached
            reached |= new
            waiting += new
        if unreached := [row for row in rows if row.fields["ID"] not in reached]:
            yield unreached[0].number, "no enhanced edges lead from the root to this node"
