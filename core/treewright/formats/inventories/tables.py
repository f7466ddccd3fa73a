"""A table of lemmas, senses and glosses, as a spreadsheet saves it."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections import Counter
from datetime import date, time

from treewright.errors import FileError
from treewright.formats.decoding import decode
from treewright.treebank.edits import clean
from treewright.treebank.senses import PART, Sense, as_lemma, class_of

NumberedRows = list[tuple[int, list[str]]]
_HEADINGS = {
    "lemma": r"lemmas?|lemmata|words?|head ?word|lexeme|entry",
    "sense": r"senses?( ?(id|key|name|label|no\.?|number))?|id|label|supersense|frame",
    "gloss": r"gloss(es)?|definition|meaning|description",
    "example": r"examples?",
    "class": r"pos|part ?of ?speech|(word ?)?class|upos|tag",
}
_MOST_CELLS = 5_000_000


def read_table(data: bytes, path: str) -> dict[str, list[Sense]]:
    """Read the senses of each lemma from a text table or a workbook.

    A blank lemma repeats the one above, as in merged cells. With no lemmas the set is flat.
    """
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError(path, "the old .xls format cannot be read; save it as .xlsx or CSV")
    rows = _of_workbook(data, path) if data.startswith(b"PK\x03\x04") else _of_text(data, path)
    columns, rows = _headed([(line, cells) for line, cells in rows if any(cells)])
    entries: dict[str, dict[str, Sense]] = {}
    lemma = ""
    for line, cells in rows:
        row = {name: cells[n] if n < len(cells) else "" for name, n in columns.items()}
        lemma = as_lemma(row.get("lemma", "")) or lemma
        name = row["sense"]
        if (not name and not row.get("gloss")) or _columns(cells) == columns:
            continue  # a remark, or the heading again
        if not name or re.search(r"[;|]", name) or name.startswith(PART):
            cause = f"“{name}” has ; or |, or starts with +" if name else "this gloss has no sense"
            raise FileError(path, f"{cause}; give the sense a plain name", line)
        examples = tuple(filter(None, [row.get("example", "")]))
        sense = Sense(name, row.get("gloss", ""), examples, class_of(row.get("class", "")))
        if entries.setdefault(lemma.strip("*"), {}).setdefault(name, sense).gloss != sense.gloss:
            raise FileError(path, f"the sense “{name}” is listed before with another gloss", line)
    return {lemma: list(senses.values()) for lemma, senses in entries.items()}


def _columns(cells: list[str]) -> dict[str, int]:
    found: dict[str, int] = {}
    for number, cell in enumerate(cells):
        for name, pattern in _HEADINGS.items():
            if re.fullmatch(pattern, cell.lower().replace("_", " ").strip(" :")):
                is_better = name not in found or cell.lower().startswith("sense")
                found[name] = number if is_better else found[name]
    return found


def _headed(rows: NumberedRows) -> tuple[dict[str, int], NumberedRows]:
    """The number of each named column, and the rows below the heading.

    Without a heading the columns are lemma, sense, gloss and example.
    """
    for number, (_, cells) in enumerate(rows[:20]):
        found = _columns(cells)
        if "sense" in found and (len(found) > 1 or all(len(row) == 1 for _, row in rows)):
            return found, rows[number + 1 :]
    used = sorted({number for _, cells in rows for number, cell in enumerate(cells) if cell})
    firsts = [cells[used[0]] for _, cells in rows if len(cells) > used[0]]
    is_flat = len(used) < 2 or (len(used) == 2 and len(set(firsts)) == len(firsts))
    return dict(zip(list(_HEADINGS)[is_flat:4], used or [0], strict=False)), rows


def _of_text(data: bytes, path: str) -> NumberedRows:
    text = decode(data, path).content.removesuffix("\x1a")

    def split(delimiter: str) -> NumberedRows:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, list(map(clean, cells))) for cells in reader]
        except csv.Error as error:
            raise FileError(path, f"not a table: {error}", reader.line_num) from None
        return [(n, cells) for n, cells in rows if not re.match("#|sep=", "".join(cells))]

    def fit(rows: NumberedRows) -> tuple[int, int]:
        widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
        headings = (len(_columns(cells)) for _, cells in rows[:20])
        return max(headings, default=0), max(widths.values(), default=0)

    return max(map(split, "\t;,|"), key=fit)


def _of_workbook(data: bytes, path: str) -> NumberedRows:
    """The rows of the first sheet that has a heading, or else of the first that has anything."""
    from openpyxl import load_workbook

    sheets: list[list[tuple[object, ...]]] = []
    room = _MOST_CELLS
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles that we do not read
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()
                sheets.append([])
                for cells in sheet.iter_rows(values_only=True):
                    if (room := room - len(cells) - 1) < 0:
                        raise ValueError(f"more than {_MOST_CELLS:,} cells")
                    sheets[-1].append(cells)
    except Exception as error:  # openpyxl lets every kind through
        raise FileError(path, f"not a readable .xlsx workbook: {error}") from None
    tables = [[(n, list(map(_cell, row))) for n, row in enumerate(s, 1)] for s in sheets]
    headed = (t for t in tables if any(len(_columns(cells)) > 1 for _, cells in t[:20]))
    table = next(headed, next((t for t in tables if any(any(cells) for _, cells in t)), []))
    column = _headed([row for row in table if any(row[1])])[0]["sense"]
    for line, row in enumerate(sheets[tables.index(table)] if table else (), 1):
        if column < len(row) and isinstance(row[column], date | time):
            cause = "the spreadsheet has made a date of this sense; format the column as text"
            raise FileError(path, cause, line)
    return table


def _cell(value: object) -> str:
    is_whole = isinstance(value, float) and value.is_integer()
    return "" if value is None else clean(f"{value:.0f}" if is_whole else str(value))
