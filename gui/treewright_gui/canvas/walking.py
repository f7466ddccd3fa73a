"""Where the arrow keys lead, in a tree and in the list of sentences."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from treewright.project.session import Session
from treewright.treebank.scheme import Kind
from treewright.treebank.view import TreeView


def beside(view: TreeView, node_id: str, step: int, visible: Collection[str]) -> str:
    """The next word. From a phrase, the largest phrase that begins right after it."""
    if view.scheme.kind is Kind.DEPENDENCY:
        order = [node for node in view.nodes if node in visible]
        place = order.index(node_id) + step if node_id in order else 0
        return order[place] if 0 <= place < len(order) else node_id
    span = view.spans[node_id]
    above = view.ancestors(node_id)
    words = [node.id for node in view.tree.nodes if node.token][::step]
    first = next((place for place, word in enumerate(words) if view.spans[word] & span), 0)
    target = next((word for word in words[first:] if not view.spans[word] & span), None)
    if target is None:
        return node_id
    chain = [
        node for node in (target, *view.ancestors(target)) if node in visible and node not in above
    ]
    if not chain:
        return node_id
    return chain[0] if view.nodes[node_id].token else chain[-1]


def below(view: TreeView, node_id: str, visible: Collection[str]) -> str:
    return next(
        (child.id for child in view.ordered_children(node_id) if child.id in visible), node_id
    )


def whole_phrases(view: TreeView, nodes: Sequence[str]) -> list[str]:
    """These nodes, with each phrase in place of its words where they and more are among them."""
    if view.scheme.kind is not Kind.PHRASE:
        return list(nodes)
    covered = 0
    for node in nodes:
        covered |= view.spans[node]
    inside = {*nodes} | {
        phrase.id
        for phrase in view.phrases
        if view.spans[phrase.id] not in (0, covered) and not view.spans[phrase.id] & ~covered
    }
    tops = (node for node in view.tree.nodes if node.id in inside)
    tops = (node for node in tops if inside.isdisjoint(view.ancestors(node.id)))
    return [node.id for node in sorted(tops, key=view.start)]


def rows_from_here(session: Session, step: int) -> Iterator[int]:
    """The following or preceding sentences, as the list's filter and order have them."""
    if session.order is None:
        return iter(range(session.row + step, len(session.places) if step > 0 else -1, step))
    order = session.order[::step]
    if session.place in order:
        return (session.row_of(place) or 0 for place in order[order.index(session.place) + 1 :])
    rows = (session.row_of(place) or 0 for place in order)
    return (row for row in rows if (row - session.row) * step > 0)
