"""The colours of a drawing. Text has a contrast of at least 4.5 to 1 on the paper."""

from __future__ import annotations

from typing import NamedTuple

from treewright.drawing.geometry import Label, Line, Mark, Style


class Colours(NamedTuple):
    """A palette for drawing trees."""

    paper: str
    ink: str
    faint: str
    branch: str
    relation: str
    relation_fill: str
    category: str
    category_fill: str
    sense: str
    link: str
    proposed: str
    doubtful: str
    faulty: str

    def of_label(self, label: Label) -> tuple[str, str, str]:
        """The colours of its text, its fill and its frame."""
        if label.mark is not Mark.SETTLED:
            colour = self.faint if label.mark is Mark.BLANK else getattr(self, label.mark)
            return colour, self.paper, colour
        if label.style is Style.RELATION:
            return self.relation, self.relation_fill, self.relation_fill
        if label.style is Style.CATEGORY:
            return self.category, self.category_fill, self.category
        colour = {Style.WORD: self.ink, Style.SENSE: self.sense, Style.LINK: self.link}.get(
            label.style, self.faint
        )
        return colour, self.paper, self.branch if label.style is Style.ROOT else colour

    def of_line(self, line: Line) -> str:
        if line.mark is Mark.SETTLED:
            return self.link if line.is_link else self.branch
        return str(getattr(self, line.mark))


LIGHT = Colours(
    paper="#ffffff", ink="#1b2430", faint="#5f6b7a", branch="#8390a0",
    relation="#17558f", relation_fill="#e6effa", category="#0b6152", category_fill="#e3f4ef",
    sense="#0b6b3a", link="#a23a72", proposed="#7048c8", doubtful="#a85a00", faulty="#c22a2a",
)  # fmt: skip
DARK = Colours(
    paper="#171b21", ink="#e8ecf2", faint="#98a4b4", branch="#717e90",
    relation="#9cc7f5", relation_fill="#223247", category="#7fdcc6", category_fill="#17332f",
    sense="#84d6a0", link="#f09ac8", proposed="#b9a0f8", doubtful="#f2b45c", faulty="#ff8a80",
)  # fmt: skip
DASHES = {Mark.PROPOSED: (4, 3), Mark.DOUBTFUL: (1.5, 3), Mark.BLANK: (1.5, 3), Mark.FAULTY: (8, 2)}
