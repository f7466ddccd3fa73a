"""Dependencies as a tree: words keep their order from side to side, and hang by depth."""

from __future__ import annotations

from treewright.drawing.cards import Cards
from treewright.drawing.geometry import Drawing, Line, Style
from treewright.treebank.sentence import ROOT

_GAP = 14
_DROP = 27
_OVERLAP = 0.55  # words at different depths may come this close, as a share of their widths


def lay_out_tree(cards: Cards) -> Drawing:
    view = cards.view
    drawing = Drawing()
    depths: dict[str | None, int] = {}
    for node in (*view.top_down, *(n for cycle in view.cycles for n in view.subtree(cycle[0]))):
        depths[node.id] = depths.get(node.parent, -1) + 1
    heights: dict[int, float] = {}
    for node in cards.visible:
        heights[depths[node.id]] = max(heights.get(depths[node.id], 0), cards[node.id].height)
    tops = [Style.ROOT.height + _DROP * 0.7]
    for depth in range(len(heights)):
        tops.append(tops[-1] + Style.RELATION.height + heights[depth] + _DROP)
    x = previous = 0.0
    taken: dict[int, float] = {}
    entries = {}
    for node in cards.visible:
        card = cards[node.id]
        depth = depths[node.id]
        half = card.full_width / 2
        x = max(x + (previous + half) * _OVERLAP, taken.get(depth, 0) + _GAP + half)
        previous = half
        taken[depth] = x + half
        box = card.place(drawing, x, tops[depth] + Style.RELATION.height + 1)
        entries[node.id] = tops[depth] if card.relation else box.top
        if card.relation:
            drawing.labels.append(card.relation.at(x, tops[depth]))
    under_root = [drawing.nodes[node.id].x for node in view.children[ROOT]]
    cards.place_root(drawing, under_root[0] if under_root else x / 2, 0)
    for node in cards.visible:
        if node.parent in drawing.nodes:
            above = drawing.nodes[node.parent]
            end = (drawing.nodes[node.id].x, entries[node.id])
            bend = min(abs(end[1] - above.bottom), _DROP) * 0.7
            points = (
                (above.x, above.bottom),
                (above.x, above.bottom + bend),
                (end[0], end[1] - bend),
                end,
            )
            drawing.lines.append(Line(points, node.id, cards.edge_mark(node), curved=True))
    return drawing
