"""Rewriting the lines of a column format so that only changed fields differ."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

Row = list[str]
_BLANK_LINES = re.compile(r"\n(?:[ \t\r\xa0\x0c]*\n)+")


def paragraphs(text: str, start: int = 0) -> Iterator[tuple[int, int]]:
    """The stretches between blank lines, each without its last line end."""
    lead = re.compile(r"(?:[^\S\n]*\n)*").match(text, start)
    start = lead.end() if lead else start
    last = len(text.rstrip().removesuffix("\x1a").rstrip())
    if (line_end := text.find("\n", last)) >= 0:
        last = line_end
    elif text[last:].isspace():
        last = len(text)
    for gap in _BLANK_LINES.finditer(text, start, last):
        yield start, gap.start()
        start = gap.end()
    if start < last:
        yield start, last


def patch_fields(
    line: str, fields: Sequence[str], old: Row, new: Row, separator: str = "\t"
) -> str:
    """Put the fields of `new` that differ from `old` into a line that splits into `fields`."""
    if old == new:
        return line
    if len(fields) == len(old) == len(new) and separator.join(fields) == line:
        changed = zip(fields, old, new, strict=True)
        return separator.join([field if a == b else b for field, a, b in changed])
    pieces = []
    position = 0
    for index, field in enumerate(fields[: len(new)]):
        start = line.find(field, position)
        same = index < len(old) and old[index] == new[index]
        pieces += [line[position:start], field if same else new[index]]
        position = start + len(field)
    for field in fields[len(new) :]:
        position = line.find(field, position) + len(field)
    pieces += [separator + field for field in new[len(fields) :]]
    return "".join(pieces) + line[position:]


def patch_rows(
    lines: Sequence[tuple[str | None, str]],
    old: Mapping[str, Row],
    new: Mapping[str, Row],
    patch: Callable[[str, Row, Row], str],
    separator: str = "\t",
) -> list[str]:
    """The lines for `new`. `lines` are the file's, each with the id of its row or `None`.

    A line that is no row, such as a comment, stays in front of the row that followed it.
    """
    raw = {}
    before = {}
    waiting = []
    for row_id, line in lines:
        if row_id is None:
            waiting.append(line)
        elif row_id in new and row_id in old:
            raw[row_id], before[row_id], waiting = line, waiting, []
    result = []
    for row_id, row in new.items():
        result += before.get(row_id, [])
        result.append(
            patch(raw[row_id], old[row_id], row) if row_id in raw else separator.join(row)
        )
    return result + waiting
