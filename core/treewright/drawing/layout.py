"""From a tree to a finished drawing."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.drawing.arcs import lay_out_arcs
from treewright.drawing.cards import Cards, Memory
from treewright.drawing.dependencies import lay_out_tree
from treewright.drawing.geometry import Box, Drawing, DrawingOptions, Measure, Shape
from treewright.drawing.links import add_arrows, drawn_links
from treewright.drawing.phrases import lay_out_phrases
from treewright.drawing.scripts import estimated_width, is_right_to_left
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Link
from treewright.treebank.view import TreeView

MARGIN = 20


def lay_out(
    view: TreeView,
    look: DrawingOptions,
    measure: Measure = estimated_width,
    memory: Memory | None = None,
) -> Drawing:
    """Place every label and line of a tree, so that no two labels overlap."""
    cards = Cards(view, look, measure, {} if memory is None else memory)
    drawn: set[Link] = set()
    if view.scheme.kind is Kind.PHRASE:
        drawing = lay_out_phrases(cards)
    elif look.shape is Shape.ARCS:
        drawing, drawn = lay_out_arcs(cards)
    else:
        drawing = lay_out_tree(cards)
    add_arrows(cards, drawing, (link for link in drawn_links(cards) if link not in drawn))
    mirrored = (
        is_right_to_left(view.sentence.text) if look.right_to_left is None else look.right_to_left
    )
    return _framed(drawing, mirrored)


def _framed(drawing: Drawing, mirrored: bool) -> Drawing:
    """Move everything inside the margin, and turn it round for right-to-left text."""
    boxes = [label.box for label in drawing.labels]
    left = min(box.left for box in boxes) - MARGIN
    top = (
        min(
            [box.top for box in boxes]
            + [y for line in drawing.lines if line.is_link for _, y in line.points]
        )
        - MARGIN
    )
    width = max(box.left + box.width for box in boxes) - left + MARGIN
    height = max(box.top + box.height for box in boxes) - top + MARGIN
    shift, sign = (width + left, -1) if mirrored else (-left, 1)

    def moved(box: Box) -> Box:
        x = shift + sign * box.left
        if mirrored:
            x -= box.width
        return Box(x, box.top - top, box.width, box.height)

    return Drawing(
        [replace(label, box=moved(label.box)) for label in drawing.labels],
        [
            replace(line, points=tuple([(shift + sign * x, y - top) for x, y in line.points]))
            for line in drawing.lines
        ],
        {node: moved(box) for node, box in drawing.nodes.items()},
        width,
        height,
        mirrored,
    )
