"""Which proposed values the model is unsure of."""

from __future__ import annotations

from treewright.treebank.scheme import Role
from treewright.treebank.sentence import EXISTENCE, PARENT, Origin, origin_of
from treewright_gui.state.session import Session

DOUBTFUL_BELOW = 0.7


def confidences(session: Session) -> dict[tuple[str, str], float]:
    """The probability of each proposed value that is shown, by node and attribute."""
    view, found = session.view, {}
    for (node_id, name), choices in session.alternatives.items():
        node = view.nodes.get(node_id)
        if node is None or not choices:
            continue
        if name in (PARENT, EXISTENCE):
            origin, value = (
                origin_of(node, name),
                node.parent if name == PARENT else choices[0].value,
            )
        else:
            is_relation = view.scheme.role_of(name) is Role.RELATION
            origin, value = (
                view.origin(node, name),
                view.relation(node) if is_relation else view.get(node, name),
            )
        if origin is Origin.PROPOSED:
            found[node_id, name] = next((p for choice, p in choices if choice == value), 0.0)
    return found


def doubtful(session: Session) -> frozenset[tuple[str, str]]:
    return frozenset(key for key, p in confidences(session).items() if p < DOUBTFUL_BELOW)
