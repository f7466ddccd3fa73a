"""How sure the model is of what it proposes."""

from __future__ import annotations

from treewright.proposals.protocol import Alternatives, Choice
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import EXISTENCE, PARENT, Node, Origin, origin_of
from treewright.treebank.view import TreeView

DOUBTFUL_BELOW = 0.7


def value_at(view: TreeView, node: Node, name: str) -> str:
    """A node's value as alternatives spell it: a head's id, or a relation with its flags."""
    if name == PARENT:
        return node.parent or ""
    return (
        view.relation(node)
        if name == view.scheme.roles.get(Role.RELATION)
        else view.get(node, name)
    )


def confidences(view: TreeView, alternatives: Alternatives) -> dict[tuple[str, str], float]:
    """The probability of each proposed value, by node and attribute."""
    found = {}
    for (node_id, name), choices in alternatives.items():
        node = view.nodes.get(node_id)
        if node is None or not choices:
            continue
        if (
            origin_of(node, name) if name in (PARENT, EXISTENCE) else view.origin(node, name)
        ) is Origin.PROPOSED:
            value = choices[0].value if name == EXISTENCE else value_at(view, node, name)
            found[node_id, name] = next((p for choice, p in choices if choice == value), 0.0)
    return found


def phrase_confidences(view: TreeView, alternatives: Alternatives) -> dict[str, float]:
    """The probability that each proposed phrase has the right words and the right category."""
    sure = confidences(view, alternatives)
    category = view.scheme.roles.get(Role.CATEGORY, "")
    return {
        node: chance * sure.get((node, category), 1)
        for (node, name), chance in sure.items()
        if name == EXISTENCE
    }


def doubtful(view: TreeView, alternatives: Alternatives) -> frozenset[tuple[str, str]]:
    return frozenset(
        key for key, p in confidences(view, alternatives).items() if p < DOUBTFUL_BELOW
    )


def uncertainty(view: TreeView, alternatives: Alternatives) -> float:
    """The expected mistakes per word. A few words are added, or fragments would always lead."""
    return sum(1 - p for p in confidences(view, alternatives).values()) / (len(view.terminals) + 5)


def suggested(choices: list[Choice], threshold: float) -> list[Choice]:
    """The choices that are at least `threshold` times as likely as the best."""
    best = max((choice.probability for choice in choices), default=0)
    return [choice for choice in choices if choice.probability >= threshold * best]
