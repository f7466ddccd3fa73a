"""Secondary edges and references, as arrows that find a free place for their label."""

from __future__ import annotations

from collections.abc import Iterable

from treewright.drawing.cards import Cards, MeasuredText
from treewright.drawing.geometry import Drawing, Label, Line, Mark, Point, Style
from treewright.treebank.enhanced import is_mirror
from treewright.treebank.sentence import ROOT, Link


def drawn_links(cards: Cards) -> list[Link]:
    """The links to draw.

    Those to other layers are left out, and so are enhanced edges that repeat the basic one.
    """
    view = cards.view
    return [
        link
        for link in view.sentence.links
        if link.source in cards
        and link.source != link.target
        and (link.sentence or link.target in cards or link.target == ROOT)
        and not is_mirror(link, view.nodes[link.source], view.scheme)
    ]


def link_text(cards: Cards, link: Link) -> MeasuredText:
    text = link.label or link.kind.removesuffix(".rf").rpartition("/")[2]
    mark = Mark.DOUBTFUL if link.stale else Mark.SETTLED
    return cards.text(f"{text} ↗" if link.sentence else text, Style.LINK, mark, link.source)


def add_arrows(cards: Cards, drawing: Drawing, links: Iterable[Link]) -> None:
    for link in links:
        source = drawing.nodes[link.source]
        text = link_text(cards, link)
        if link.sentence:
            start = (source.left, source.top + 12)
            label = _free(drawing, text, link, [(source.left - 20 - text.width / 2, start[1] - 8)])
            end = (label.box.right, label.box.y)
        else:
            target = drawing.nodes[link.target]
            rightwards = target.x >= source.x
            start = (source.right if rightwards else source.left, source.top + 10)
            end = (target.left if target.left > start[0] else target.right, target.top + 10)
        lift = 18 + min(abs(end[0] - start[0]) * 0.12, 60) if not link.sentence else 0
        reach = max(abs(end[0] - start[0]) / 3, 14) * (1 if end[0] >= start[0] else -1)
        points = (start, (start[0] + reach, start[1] - lift), (end[0] - reach, end[1] - lift), end)
        if not link.sentence:
            shares = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)
            label = _free(drawing, text, link, [_along(points, share) for share in shares])
        drawing.labels.append(label)
        drawing.lines.append(
            Line(points, link.source, text.mark, curved=True, arrow=True, is_link=True)
        )


def _along(points: tuple[Point, ...], t: float) -> Point:
    weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
    x, y = (
        sum(w * point[axis] for w, point in zip(weights, points, strict=True)) for axis in (0, 1)
    )
    return x, y


def _free(drawing: Drawing, text: MeasuredText, link: Link, centres: list[Point]) -> Label:
    """Place a label at the first of the `centres` that is free, or as little above as can be."""
    left = min(x for x, _ in centres) - text.width
    right = max(x for x, _ in centres) + text.width
    near = [
        label.box for label in drawing.labels if label.box.right > left and label.box.left < right
    ]
    rise = text.style.height / 2
    while True:
        for x, y in centres:
            label = text.at(x, y - rise, link)
            if not any(map(label.box.overlaps, near)):
                return label
        rise += 6
