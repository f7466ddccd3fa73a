"""A drawing as SVG, with its words as real text."""

from __future__ import annotations

import re
from html import escape

from treewright.drawing.colours import DASHES, LIGHT
from treewright.drawing.geometry import Drawing, Label, Line, Mark, Point, arrowhead, rounded

_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def as_svg(drawing: Drawing) -> str:
    size = f'width="{drawing.width:.0f}" height="{drawing.height:.0f}"'
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {drawing.width:.0f} '
        f'{drawing.height:.0f}"',
        '  font-family="Noto Sans, Segoe UI, Helvetica, Arial, sans-serif" text-anchor="middle">',
        f'<rect {size} fill="{LIGHT.paper}"/>',
        *map(_line, drawing.lines),
        *map(_label, drawing.labels),
    ]
    return "\n".join([*lines, "</svg>", ""])


def _points(*points: Point) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _dashes(mark: Mark) -> str:
    return f' stroke-dasharray="{DASHES[mark][0]} {DASHES[mark][1]}"' if mark in DASHES else ""


def _line(line: Line) -> str:
    first, *others = line.points
    corners = "".join(
        f"L{_points(start)}Q{_points(*rest)}" for start, *rest in rounded(line.points)
    )
    way = f"C{_points(*others)}" if line.curved else f"{corners}L{_points(others[-1])}"
    colour = LIGHT.of_line(line)
    path = (
        f'<path d="M{_points(first)}{way}" fill="none" stroke="{colour}" '
        f'stroke-width="1.3"{_dashes(line.mark)}/>'
    )
    return path + (
        f'<polygon points="{_points(*arrowhead(line))}" fill="{colour}"/>' if line.arrow else ""
    )


def _label(label: Label) -> str:
    box = label.box
    style = label.style
    ink, fill, frame = LIGHT.of_label(label)
    place = f'x="{box.left:.1f}" y="{box.top:.1f}" width="{box.width:.1f}" height="{box.height}"'
    outline = (
        f'<rect {place} rx="5" fill="{fill}" stroke="{frame}"{_dashes(label.mark)}/>'
        if style.framed
        else ""
    )
    font = f'font-size="{style.size}"'
    if style.bold:
        font += ' font-weight="600"'
    if label.mark in (Mark.PROPOSED, Mark.DOUBTFUL):
        font += ' font-style="italic"'
    text = escape(_NOT_XML.sub("\ufffd", label.text))
    return (
        f'{outline}<text x="{box.x:.1f}" y="{box.y + 0.35 * style.size:.1f}" {font} fill="{ink}">'
        f"{text}</text>"
    )
