"""The rules of CoNLL-U (levels 1 and 2 of Universal Dependencies) and of CoNLL-X."""

from __future__ import annotations

import re
from collections.abc import Iterator

from treewright.formats.checking import LineMessage
from treewright.formats.conll.columns import CONLL_X, Columns
from treewright.formats.conll.universal import UniversalChecks, WordLine
from treewright.formats.decoding import DecodedText, nfc
from treewright.formats.document import Problem

_ID = re.compile(r"([1-9]\d{0,8})(?:-([1-9]\d{0,8}))?|(0|[1-9]\d{0,8})\.([1-9]\d{0,8})")
_MAY_HAVE_BLANKS = ("FORM", "LEMMA", "MISC")


def check_conll(text: DecodedText, file: str, columns: Columns) -> list[Problem]:
    findings = _check_file(text, columns, universal=columns.names != CONLL_X)
    return [Problem(file, line, message) for line, message in findings]


def _check_file(text: DecodedText, columns: Columns, *, universal: bool) -> Iterator[LineMessage]:
    content = text.content
    if universal:
        if text.encoding != "utf-8" or text.mark:
            yield 1, "CoNLL-U must be UTF-8 without a byte-order mark"
        if text.newline != "\n" or "\r" in content:
            yield (
                content.count("\n", 0, max(content.find("\r"), 0)) + 1,
                "lines must end in LF alone",
            )
    sentence_checks = UniversalChecks() if columns.standard else None
    comments: list[tuple[int, str]] = []
    rows: list[WordLine] = []
    sound = True
    lines = content.replace("\r\n", "\n").split("\n")
    if lines[-1] == "":
        lines.pop()
    if lines and lines[-1].strip():
        if universal:
            yield len(lines), "an empty line must follow the last sentence"
        lines.append("")
    for number, line in enumerate(lines, 1):
        if universal and nfc(line) != line:
            yield number, "the text is not in Unicode normal form C"
        if not line.strip():
            if line:
                yield number, "the line looks empty but holds blanks"
            if universal and not rows and sound:
                yield number, "an empty sentence: only one empty line may follow a sentence"
            numbering = list(_check_numbering(rows)) if sound and "ID" in columns.names else []
            yield from numbering
            if sentence_checks and rows and sound and not numbering:
                yield from sentence_checks.check(comments, rows)
            comments = []
            rows = []
            sound = True
        elif line.startswith("#"):
            if rows:
                yield number, "a comment must come before the words of its sentence"
            comments.append((number, line))
        else:
            fields = line.split("\t")
            faults = list(_check_fields(fields, columns, universal=universal))
            yield from ((number, fault) for fault in faults)
            sound = sound and not faults
            rows.append(WordLine(number, dict(zip(columns.names, fields, strict=False))))


def _check_fields(fields: list[str], columns: Columns, *, universal: bool) -> Iterator[str]:
    if len(fields) != len(columns.names):
        yield f"{len(fields)} tab-separated columns where {len(columns.names)} are expected"
        return
    for name, field in zip(columns.names, fields, strict=True):
        if not field:
            yield f"{name} is empty; write “_”"
        elif field != field.strip() or (universal and re.search(r"\s\s", field)):
            yield f"{name} has leading, trailing or repeated blanks"
        elif name not in (*_MAY_HAVE_BLANKS, *columns.extra) and re.search(r"\s", field):
            yield f"{name} must not hold blanks"
        elif name == "ID" and not _ID.fullmatch(field):
            yield f"“{field}” is not a word number, a range or an empty node's number"


def _check_numbering(rows: list[WordLine]) -> Iterator[LineMessage]:
    word = empty = covered = 0
    range_waits = False
    for row in rows:
        match = _ID.fullmatch(row.fields["ID"])
        assert match
        first, last, after, index = (int(group) if group else None for group in match.groups())
        if first and last:
            if last < first:
                yield row.number, f"the range {match[0]} runs backwards"
            elif first <= covered:
                yield row.number, f"the range {match[0]} overlaps another"
            elif first != word + 1:
                yield row.number, f"the range {match[0]} must stand just before its first word"
            covered = max(covered, last)
            range_waits = True
        elif first:
            if first != word + 1:
                yield row.number, f"word {first} stands where word {word + 1} is expected"
            word = first
            empty = 0
            range_waits = False
        else:
            empty += 1
            if (after, index) != (word, empty):
                yield row.number, f"empty node {match[0]} stands where {word}.{empty} is expected"
            elif range_waits:
                yield row.number, f"empty node {match[0]} must come before the range"
    if covered > word:
        yield rows[-1].number, f"a range reaches word {covered}, past the end of the sentence"
