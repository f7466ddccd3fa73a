"""Where the arrow keys lead, in a tree and in the list of sentences."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from treewright.project.session import Session
from treewright.treebank.scheme import Kind
from treewright.treebank.view import TreeView


def beside(view: TreeView, node_id: str, step: int, visible: Collection[str]) -> str:
    """The next word. From a phrase, the largest phrase that begins right after it."""
    if view.scheme.kind is Kind.DEPENDENCY:
        order = [node for node in view.nodes if node in visible]
        place = order.index(node_id) + step if node_id in order else 0
        return order[place] if 0 <= place < len(order) else node_id
    span, above = view.spans[node_id], view.ancestors(node_id)
    words = [node.id for node in view.tree.nodes if node.token][::step]
    first = next((place for place, word in enumerate(words) if view.spans[word] & span), 0)
    target = next((word for word in words[first:] if not view.spans[word] & span), None)
    if target is None:
        return node_id
    chain = [
        node for node in (target, *view.ancestors(target)) if node in visible and node not in above
    ]
    return (chain[0] if view.nodes[node_id].token else chain[-1]) if chain else node_id


def below(view: TreeView, node_id: str, visible: Collection[str]) -> str:
    return next(
        (child.id for child in view.ordered_children(node_id) if child.id in visible), node_id
    )


def rows_from_here(session: Session, step: int) -> Iterator[int]:
    """The following or preceding sentences, as the list's filter and order have them."""
    if session.order is None:
        return iter(range(session.row + step, len(session.places) if step > 0 else -1, step))
    order = session.order[::step]
    if session.place in order:
        return (session.row_of(place) or 0 for place in order[order.index(session.place) + 1 :])
    rows = (session.row_of(place) or 0 for place in order)
    return (row for row in rows if (row - session.row) * step > 0)
