"""The context by which a label's uses are counted, for ranking completions."""

from __future__ import annotations

from treewright.treebank.scheme import Role
from treewright.treebank.senses import lemma_of
from treewright.treebank.sentence import Node
from treewright.treebank.view import TreeView


def label_context(view: TreeView, node: Node, role: Role | None) -> str:
    """What best predicts the label: a sense depends on the lemma, the rest on the tag."""
    if role is Role.SENSE:
        return lemma_of(view, node)
    if role in (Role.TAG, Role.CATEGORY, None):
        return ""
    return (view.value(node, Role.TAG) or view.value(node, Role.CATEGORY))[:5]
