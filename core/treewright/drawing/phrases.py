"""Phrase trees in the NEGRA manner: words on a baseline, and a bar for each phrase."""

from __future__ import annotations

from treewright.drawing.cards import Cards
from treewright.drawing.geometry import Drawing, Line, Style
from treewright.treebank.reshaping import has_gap
from treewright.treebank.sentence import ROOT, Node

_GAP = 10
_RISE = 8
_STUB = 12


def lay_out_phrases(cards: Cards) -> Drawing:
    view = cards.view
    drawing = Drawing()
    children = {
        n.id: [c for c in view.ordered_children(n.id) if c.id in cards] for n in cards.visible
    }
    for cycle in view.cycles:  # drawn as if the edge above its first node were not there
        parent = view.nodes[cycle[0]].parent or ""
        children[parent] = [child for child in children[parent] if child.id != cycle[0]]
    in_cycles = (node for cycle in view.cycles for node in view.subtree(cycle[0]))
    upwards = [node for node in (*view.top_down, *in_cycles) if node.id in cards][::-1]
    leaves = sorted((node for node in cards.visible if not children[node.id]), key=view.start)
    xs: dict[str, float] = {}
    edge = 0.0
    for leaf in leaves:
        width = cards[leaf.id].full_width
        xs[leaf.id] = edge + width / 2
        edge = edge + width + _GAP
    levels = dict.fromkeys(xs, 0)
    taken: dict[int, list[tuple[float, float]]] = {}
    for phrase in (node for node in upwards if children[node.id]):
        below = sorted(xs[child.id] for child in children[phrase.id])
        # Over a gap the middle belongs to other branches, so the phrase stands on a child.
        x = xs[phrase.id] = (
            below[len(below) // 2] if has_gap(view.spans[phrase.id]) else (below[0] + below[-1]) / 2
        )
        half = cards[phrase.id].full_width / 2
        left = min(below[0], x - half) - _GAP / 2
        right = max(below[-1], x + half) + _GAP / 2
        level = 1 + max(levels[child.id] for child in children[phrase.id])
        while any(left < end and start < right for start, end in taken.get(level, ())):
            level += 1
        levels[phrase.id] = level
        taken.setdefault(level, []).append((left, right))
    tallest = max(
        (cards[n.id].height for n in upwards if children[n.id]), default=Style.CATEGORY.height
    )
    labelled = {levels[node.id] for node in upwards if cards[node.id].relation}
    ys = [0.0]
    for level in range(max(levels.values(), default=0) + 1):
        label_room = Style.RELATION.height + 2 if level in labelled else 0
        ys.append(ys[-1] - tallest - 2 * _RISE - label_room)
    for node in cards.visible:
        card = cards[node.id]
        box = card.place(drawing, xs[node.id], ys[levels[node.id]])
        if card.relation:
            drawing.labels.append(
                card.relation.at(box.x, box.top - _RISE - Style.RELATION.height + 2)
            )
    tops = view.children[ROOT]
    main = max(tops, key=lambda node: levels[node.id], default=None)
    cards.place_root(drawing, xs[main.id] if main else edge / 2, ys[-1] + 4)
    for node in cards.visible:
        if node.parent in drawing.nodes:
            drawing.lines.append(_branch(cards, drawing, node, node is main))
    return drawing


def _branch(cards: Cards, drawing: Drawing, node: Node, is_main: bool) -> Line:
    box = drawing.nodes[node.id]
    above = drawing.nodes[node.parent or ROOT]
    mark = cards.edge_mark(node)
    if node.parent == ROOT and not is_main:  # a line up to the root would cross the whole tree
        y = box.top - _STUB - (Style.RELATION.height if cards[node.id].relation else 0)
        return Line(
            ((box.x - 5, y), (box.x + 5, y), (box.x, y), (box.x, y), (box.x, box.top)),
            node.id,
            mark,
        )
    if above.left + 4 <= box.x <= above.right - 4:
        return Line(((box.x, above.bottom), (box.x, box.top)), node.id, mark)
    y = above.top + Style.CATEGORY.height / 2
    return Line(((above.x, y), (box.x, y), (box.x, box.top)), node.id, mark)
