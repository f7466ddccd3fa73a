"""Dependencies as arcs over the text, with the other edges below it."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import NamedTuple

from treewright.drawing.cards import Cards, MeasuredText
from treewright.drawing.geometry import Drawing, Line, Mark, Style
from treewright.drawing.links import drawn_links, link_text
from treewright.treebank.sentence import ROOT, Link

_GAP = 12
_STOREY = 25
_ASIDE = 7


class _Arc(NamedTuple):
    head: int
    dependent: int
    label: MeasuredText | None
    mark: Mark
    link: Link | None = None

    @property
    def gaps(self) -> slice:
        return slice(min(self.head, self.dependent), max(self.head, self.dependent))


def lay_out_arcs(cards: Cards) -> tuple[Drawing, set[Link]]:
    """Draw dependencies as arcs over a row of words. Also return the links that were drawn."""
    nodes = cards.visible
    drawing = Drawing()
    places = {node.id: place for place, node in enumerate(nodes)}
    above = [
        _Arc(places[n.parent], places[n.id], cards[n.id].relation, cards.edge_mark(n))
        for n in nodes
        if n.parent in places and n.parent != n.id
    ]
    below = [
        _Arc(places[k.target], places[k.source], link_text(cards, k), Mark.SETTLED, k)
        for k in drawn_links(cards)
        if k.target in places and not k.sentence
    ]
    arched = {arc.dependent for arc in above}
    widths = [
        cards[n.id].width if places[n.id] in arched else cards[n.id].full_width for n in nodes
    ]
    steps = [(one + other) / 2 + _GAP for one, other in pairwise(widths)]
    for arc in sorted(above + below, key=lambda arc: abs(arc.head - arc.dependent)):
        lacking = (arc.label.width if arc.label else 0) + 2 * _ASIDE + 12 - sum(steps[arc.gaps])
        if lacking > 0:
            steps[arc.gaps] = [step + lacking / len(steps[arc.gaps]) for step in steps[arc.gaps]]
    xs = list(accumulate(steps, initial=0.0))
    boxes = [cards[node.id].place(drawing, x, 0) for node, x in zip(nodes, xs, strict=False)]
    floor = max((box.bottom for box in boxes), default=0)
    ceiling = 0.0
    for arcs, direction, base in ((above, -1, 0), (below, 1, floor)):
        storeys = [0] * len(nodes)
        for arc in sorted(arcs, key=lambda arc: abs(arc.head - arc.dependent)):
            storey = max(storeys[arc.gaps]) + 1
            storeys[arc.gaps] = [storey] * len(storeys[arc.gaps])
            y = base + direction * storey * _STOREY
            ceiling = min(ceiling, y)
            start = xs[arc.head] + (_ASIDE if arc.head < arc.dependent else -_ASIDE)
            end = xs[arc.dependent]
            feet = [
                boxes[place].bottom + 1 if arc.link else -1 for place in (arc.head, arc.dependent)
            ]
            points = ((start, feet[0]), (start, y), (end, y), (end, feet[1]))
            drawing.lines.append(
                Line(points, nodes[arc.dependent].id, arc.mark, arrow=True, is_link=bool(arc.link))
            )
            if arc.label:
                drawing.labels.append(
                    arc.label.at((start + end) / 2, y - arc.label.style.height / 2, arc.link)
                )
    top = ceiling - _STOREY - Style.RELATION.height / 2
    under_root = [xs[places[node.id]] for node in cards.view.children[ROOT]]
    root = cards.place_root(
        drawing, under_root[0] if under_root else xs[-1] / 2, top - 2 * Style.ROOT.height
    )
    for node, x in zip(nodes, xs, strict=False):
        if places[node.id] not in arched and (label := cards[node.id].relation):
            drawing.labels.append(label.at(x, top))
        if node.parent == ROOT:
            way = ((x, root.bottom),) if x == root.x else ((root.right, root.y), (x, root.y))
            drawing.lines.append(Line((*way, (x, -1)), node.id, cards.edge_mark(node), arrow=True))
    return drawing, {arc.link for arc in below if arc.link}
