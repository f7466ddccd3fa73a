"""Pharaoh's format: a line for each pair, with `i-j` for a sure link
and `i?j` for a possible one.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from treewright.errors import FileError
from treewright.treebank.alignment import AlignmentLink
from treewright.treebank.view import TreeView

NumberedLink = tuple[int, int, bool]
"""Two words, counted from 0, and whether the link is sure."""


def read_pharaoh(text: str, file: str) -> list[list[NumberedLink]]:
    lines = []
    for number, line in enumerate(text.removesuffix("\x1a").splitlines(), 1):
        matches = {
            item: re.fullmatch(r"([0-9]{1,6})([-?pP])([0-9]{1,6})", item) for item in line.split()
        }
        if malformed := [item for item, match in matches.items() if not match]:
            raise FileError(
                file,
                f"“{malformed[0][:30]}” is no link such as 3-4, or 3?4 for a possible one",
                number,
            )
        lines.append([(int(m[1]), int(m[3]), m[2] == "-") for m in matches.values() if m])
    return lines


def pharaoh_text(pairs: Iterable[Iterable[NumberedLink]]) -> str:
    return "".join(
        " ".join(f"{i}{'-' if is_sure else '?'}{j}" for i, j, is_sure in sorted(links)) + "\n"
        for links in pairs
    )


def numbered(
    ties: Iterable[AlignmentLink], view: TreeView, other: TreeView | None
) -> list[NumberedLink]:
    """The links between words, by the words' positions. Links of phrases are left out."""
    ours, theirs = (
        {n.id: i for i, n in enumerate(v.terminals)} if v else {} for v in (view, other)
    )
    return [(ours[a], theirs[b], is_sure) for a, b, is_sure, _ in ties if a in ours and b in theirs]
