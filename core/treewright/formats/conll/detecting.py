"""Telling CoNLL-U from CoNLL-X, where no comment says which it is."""

from __future__ import annotations

import re
from enum import Enum, auto

from treewright.treebank.tagsets import tagsets

_LINES = 3000
_COMMENT = re.compile(r"#\s*(sent_id|text)\s*=|#\s*new(doc|par)\b")


class Dialect(Enum):
    """Which CoNLL a file is: CoNLL-U, or the CoNLL-X of the shared tasks."""

    UNIVERSAL = auto()
    SHARED_TASK = auto()  # CoNLL-X


def has_universal_comments(text: str) -> bool:
    if re.match(r"\s*#\s*global\.columns\s*=", text):
        return True
    return any(_COMMENT.match(line.strip()) for line in text.split("\n", _LINES)[:_LINES])


def dialect_of(text: str, named: Dialect | None) -> Dialect | None:
    """Judge by the columns, and then by the dialect that the suffix names. `None` if not CoNLL."""
    lines = [line.strip() for line in text.split("\n", _LINES)[:_LINES]]
    body = [line for line in lines if line and line[0] != "#"]
    rows = [row for line in body if (row := _word_row(line))]
    if 2 * len(rows) <= len(body):
        return None
    if any(not row[0].isdigit() or ":" in row[8] or "=" in row[9] for row in rows):
        return Dialect.UNIVERSAL
    if any(row[8].isdigit() or len(row) == 10 for row in rows):  # 8 columns and the padding
        return Dialect.SHARED_TASK
    if named:
        return named
    universal_tags = {"_", *tagsets()["ud"]["tag"]["values"]}
    is_universal = 2 * sum(row[3] in universal_tags for row in rows) > len(rows)
    return Dialect.UNIVERSAL if is_universal else Dialect.SHARED_TASK


def _word_row(line: str) -> list[str]:
    """The fields of a word's line with two blank ones added; none for another kind of line."""
    fields = line.split("\t") if line.count("\t") >= 7 else line.split()
    fields = [field.strip() for field in fields]
    if len(fields) < 8:
        return []
    is_word = re.fullmatch(r"[\d.-]+", fields[0]) and re.fullmatch(r"\d+|_", fields[6])
    return [*fields, "_", "_"] if is_word else []
