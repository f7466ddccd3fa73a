"""A report as text, HTML, CSV, JSON or LaTeX. Users' words stay words in each."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING, Any

from treewright.comparison.report_tables import Sheet, sheets, summary
from treewright.escaping import for_latex, for_spreadsheet

if TYPE_CHECKING:
    from treewright.comparison.differences import Difference

KINDS = ("html", "csv", "json", "tex")
_MOST_LISTED = 5000
_CONFUSED = 15
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; margin: 2em auto; max-width: 62em; padding: 0 1em; }
:root { color-scheme: light dark; }
table { border-collapse: collapse; margin-bottom: 1.5em; font-variant-numeric: tabular-nums; }
th, td { padding: .2em .7em; text-align: left; border-bottom: 1px solid #8884; }
.figure { text-align: right; }
"""


def exported(report: dict[str, Any], found: Sequence[Difference], kind: str) -> bytes:
    if kind == "json":
        return json.dumps(report, indent=2).encode()
    if kind == "csv":
        return _as_csv(report, found).encode("utf-8-sig", "replace")  # the mark tells Excel
    return (_as_html(report, found) if kind == "html" else _as_latex(report)).encode(
        errors="replace"
    )


def as_text(report: dict[str, Any]) -> str:
    lines = summary(report)
    for sheet in sheets(report, with_labels=False):
        lines += ["", *aligned(sheet)]
    return "\n".join(lines)


def aligned(sheet: Sheet) -> list[str]:
    rows = [sheet.headings, *sheet.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.rjust if is_figure else str.ljust for is_figure in _figure_columns(sheet)]
    return [
        "  ".join(pad(c, w) for pad, c, w in zip(pads, row, widths, strict=True)).rstrip()
        for row in rows
    ]


def _figure_columns(sheet: Sheet) -> list[bool]:
    columns = zip(*sheet.rows, strict=True)
    return [
        all(re.fullmatch(r"[-\d.,]+|undefined|", cell) for cell in column) for column in columns
    ]


def _listed(report: dict[str, Any], found: Sequence[Difference]) -> Sheet:
    rows = [[d.sentence, d.words, d.layer, *(value or "" for value in d.values)] for d in found]
    return Sheet("Disagreements", ["Sentence", "Words", "Layer", *report["annotators"]], rows)


def _matrices(report: dict[str, Any]) -> list[Sheet]:
    made = []
    for name, figures in report["layers"].items():
        labels = [score["label"] for score in figures["labels"] if score["f1"] != 1][:_CONFUSED]
        counts = {(row, column): count for row, column, count in figures["confusions"]}
        rows = [[row, *(str(counts.get((row, column), "")) for column in labels)] for row in labels]
        if rows and name != "lemma":
            made.append(Sheet(f"Confusions: {name}", ["", *labels], rows))
    return made


def _as_html(report: dict[str, Any], found: Sequence[Difference]) -> str:
    title = escape(f"Agreement: {', '.join(report['annotators'])}")
    parts = [
        f'<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title>',
        f"<style>{_STYLE}</style><h1>{title}</h1>",
    ]
    parts += [f"<p>{escape(line)}</p>" for line in summary(report)]
    for sheet in (*sheets(report), *_matrices(report), _listed(report, found[:_MOST_LISTED])):
        kinds = [' class="figure"' if is_figure else "" for is_figure in _figure_columns(sheet)]
        parts.append(f"<h2>{escape(sheet.title)}</h2><table>")
        for tag, row in (("th", sheet.headings), *(("td", row) for row in sheet.rows)):
            cells = (
                f"<{tag}{kind}><bdi>{escape(cell)}</bdi></{tag}>"
                for kind, cell in zip(kinds, row, strict=False)
            )
            parts.append(f"<tr>{''.join(cells)}</tr>")
        parts.append("</table>")
    if len(found) > _MOST_LISTED:
        parts.append(
            f"<p>The first {_MOST_LISTED:,} of {len(found):,}. The CSV report has all.</p>"
        )
    return "\n".join([*parts, "</html>", ""])


def _as_csv(report: dict[str, Any], found: Sequence[Difference]) -> str:
    rows = [[line] for line in summary(report)]
    for sheet in (*sheets(report), _listed(report, found)):
        rows += [[], [sheet.title], sheet.headings, *sheet.rows]
    stream = io.StringIO()
    csv.writer(stream).writerows([for_spreadsheet(cell) for cell in row] for row in rows)
    return stream.getvalue()


def _as_latex(report: dict[str, Any]) -> str:
    lines = [r"% \usepackage{booktabs}", *map(for_latex, summary(report))]
    for sheet in sheets(report):
        head, *body = (
            " & ".join(f"{{{for_latex(c)}}}" for c in row) + r" \\"
            for row in (sheet.headings, *sheet.rows)
        )
        columns = "".join("r" if is_figure else "l" for is_figure in _figure_columns(sheet))
        lines += [
            "",
            rf"\begin{{tabular}}{{{columns}}}",
            r"\toprule",
            head,
            r"\midrule",
            *body,
            r"\bottomrule",
            r"\end{tabular}",
        ]
    return "\n".join([*lines, ""])
