"""What a drawing must know of writing systems."""

from __future__ import annotations

import unicodedata

from treewright.drawing.geometry import Style


def is_right_to_left(text: str) -> bool:
    """Whether most letters run from right to left. The first may belong to a foreign name."""
    if text.isascii():
        return False
    kinds = list(map(unicodedata.bidirectional, text))
    return kinds.count("R") + kinds.count("AL") > kinds.count("L")


def estimated_width(text: str, style: Style) -> float:
    """Generous widths for where there is no font to ask."""
    return style.size * (1.08 if style.bold else 1) * sum(map(_ems, text))


def _ems(letter: str) -> float:
    if unicodedata.category(letter) in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(letter) in "WF" or letter in "mwMW@%—":
        return 1
    if letter in "iljtfr.,:;!'|() -":
        return 0.36
    return 0.72 if letter.isupper() else 0.62
