"""What the phrase formats share."""

from __future__ import annotations

from collections.abc import Sequence

from msgspec.structs import replace

from treewright.treebank.sentence import Node, Token
from treewright.treebank.view import TreeView, is_punctuation


def undecided_if_bare(
    nodes: tuple[Node, ...], tokens: Sequence[Token], edge: str
) -> tuple[Node, ...]:
    """Leave the nodes unattached if they are only a row of words with no phrase.

    These formats have no other way to say "not attached yet".
    """
    if len(nodes) > len(tokens) or any(edge in node.attributes for node in nodes):
        return nodes
    if sum(not is_punctuation(token.form) for token in tokens) < 2:
        return nodes
    return tuple(replace(node, parent=None) for node in nodes)


def is_partly_attached(view: TreeView) -> bool:
    return 0 < len(view.children[None]) < len(view.nodes)


def bottom_up(view: TreeView) -> list[Node]:
    """The phrases, each after those below it, and otherwise in the tree's order."""
    ordered: dict[str, Node] = {}
    for phrase in view.phrases:
        if phrase.id not in ordered:
            for node in reversed(view.subtree(phrase.id)):
                if node.token is None:
                    ordered.setdefault(node.id, node)
    return list(ordered.values())
