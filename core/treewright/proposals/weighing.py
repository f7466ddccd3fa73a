"""Weighing projected annotation against what the model believes."""

from __future__ import annotations

from collections.abc import Mapping

from treewright.proposals.doubts import value_at
from treewright.proposals.protocol import Alternatives
from treewright.treebank.draft import Draft
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import PARENT
from treewright.treebank.view import TreeView

_ODDS, _UNLISTED = 20, 0.01  # what a sure link is worth, and a value that the model does not list


def filter_projection(
    projection: TreeView, certainty: Mapping[str, float], alternatives: Alternatives
) -> TreeView:
    """The projection without the values that the model finds too unlikely.

    The surer a word's link is, the less likely its values may be.
    """
    draft = Draft(projection.sentence, projection.scheme)
    roles = projection.scheme.roles
    for node in projection.terminals:
        for name in filter(None, (roles.get(Role.TAG), roles.get(Role.SENSE), PARENT)):
            sure = min(certainty.get(node.id, 0), 1)
            if name == PARENT:
                sure *= min(certainty.get(node.parent or "", 1), 1)
            choices = alternatives.get((node.id, name))
            value = value_at(projection, node, name)
            if not choices:
                continue
            support = (dict(choices).get(value, 0) + _UNLISTED) * _ODDS ** (sure**2)
            if support < choices[0].probability:
                if name == PARENT:
                    draft.attach(node.id, None, None)
                else:
                    draft.set(node.id, name, "", None)
    return TreeView(draft.freeze(), projection.scheme)
