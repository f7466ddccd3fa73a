"""The parts of a drawing. Lengths are pixels at 100%, and y grows downwards."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, StrEnum

from msgspec import Struct

from treewright.treebank.sentence import Link


class Style(Enum):
    """A label's font size, height, side padding, and whether it is bold and has a frame."""

    WORD = (16, 25, 4, False, False)
    EMPTY = (15, 25, 4, False, False)
    DETAIL = (11, 16, 3, False, False)
    SENSE = (11, 17, 3, False, False)
    RELATION = (11, 18, 6, False, True)
    CATEGORY = (13, 22, 8, True, True)
    LINK = (11, 17, 5, False, True)
    ROOT = (10, 16, 7, False, True)

    __hash__ = object.__hash__  # much faster than an enum's own, and styles key every cache

    def __init__(self, size: int, height: int, padding: int, bold: bool, framed: bool) -> None:
        self.size = size
        self.height = height
        self.padding = padding
        self.bold = bold
        self.framed = framed


class Mark(StrEnum):
    """How settled a value is. Each has its own shape as well as its colour."""

    SETTLED = "settled"
    PROPOSED = "proposed"
    DOUBTFUL = "doubtful"
    BLANK = "blank"
    FAULTY = "faulty"


class Shape(StrEnum):
    """Whether dependencies are drawn as a tree or as arcs over the text."""

    TREE = "tree"
    ARCS = "arcs"


Measure = Callable[[str, Style], float]
Point = tuple[float, float]


class Box(Struct, frozen=True, gc=False):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def x(self) -> float:
        return self.left + self.width / 2

    @property
    def y(self) -> float:
        return self.top + self.height / 2

    def overlaps(self, other: Box) -> bool:
        return (
            -self.width < self.left - other.left < other.width
            and -self.height < self.top - other.top < other.height
        )

    def encloses(self, other: Box) -> bool:
        """Whether the other is inside, but for its padding; or, if it is larger, fills this."""
        across = min(self.right, other.right) - max(self.left, other.left)
        down = min(self.bottom, other.bottom) - max(self.top, other.top)
        return (
            across >= min(self.width, other.width) - 4
            and down >= min(self.height, other.height) - 4
        )

    def contains(self, x: float, y: float, slack: float = 0) -> bool:
        return (
            self.left - slack <= x <= self.right + slack
            and self.top - slack <= y <= self.bottom + slack
        )


class Label(Struct, frozen=True, gc=False):
    """A text in its place.

    `attribute` is what a click on it edits; empty for a word's form.
    """

    box: Box
    text: str
    style: Style
    mark: Mark
    node: str
    attribute: str = ""
    link: Link | None = None


class Line(Struct, frozen=True, gc=False):
    """A cubic curve through four points, or else straight pieces with rounded corners."""

    points: tuple[Point, ...]
    node: str  # the lower end
    mark: Mark = Mark.SETTLED
    curved: bool = False
    arrow: bool = False
    is_link: bool = False


@dataclass
class Drawing:
    """A laid-out tree: its labels, its lines and each node's box."""

    labels: list[Label] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    nodes: dict[str, Box] = field(default_factory=dict)  # with `ROOT`
    width: float = 0
    height: float = 0
    right_to_left: bool = False


@dataclass(frozen=True)
class DrawingOptions:
    """The options for drawing a tree.

    `shown` names the attributes under each word; `None` is the tag and the sense.

    Others appear while a value of theirs awaits review, unless they are `hidden`.
    """

    shape: Shape = Shape.TREE
    shown: tuple[str, ...] | None = None
    right_to_left: bool | None = None
    folded: frozenset[str] = frozenset()
    doubtful: frozenset[tuple[str, str]] = frozenset()  # by node and attribute
    placeholders: bool = True
    hidden: frozenset[str] = frozenset()


def rounded(points: tuple[Point, ...], radius: float = 7) -> list[tuple[Point, Point, Point]]:
    """For each corner of straight pieces: where its curve starts, the corner, and its end."""

    def towards(start: Point, end: Point) -> Point:
        length = abs(end[0] - start[0]) + abs(end[1] - start[1])
        share = min(radius / length, 0.5) if length else 0
        return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share

    triples = zip(points, points[1:], points[2:], strict=False)
    return [
        (towards(corner, before), corner, towards(corner, after))
        for before, corner, after in triples
    ]


def arrowhead(line: Line) -> tuple[Point, Point, Point]:
    (x0, y0), (x, y) = line.points[-2:]
    length = ((x - x0) ** 2 + (y - y0) ** 2) ** 0.5 or 1
    dx = (x - x0) / length
    dy = (y - y0) / length
    return (
        (x, y),
        (x - 7 * dx - 3.5 * dy, y - 7 * dy + 3.5 * dx),
        (x - 7 * dx + 3.5 * dy, y - 7 * dy - 3.5 * dx),
    )
