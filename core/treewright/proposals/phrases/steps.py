"""Going through proposed phrases one at a time, from the words upwards."""

from __future__ import annotations

from treewright.proposals.doubts import phrase_confidences
from treewright.proposals.protocol import Alternatives, Proposal
from treewright.treebank.draft import Draft
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import EXISTENCE, PARENT, Node, Origin, origin_of
from treewright.treebank.view import TreeView


def _is_proposed(node: Node) -> bool:
    return origin_of(node, EXISTENCE) is Origin.PROPOSED


def awaits_review(view: TreeView, node: Node) -> bool:
    """Whether this is a phrase that is proposed, or whose category or edge labels are."""
    roles = view.scheme.roles
    values = [(child, roles.get(Role.RELATION, "")) for child in view.children[node.id]]
    values += [(node, EXISTENCE), (node, roles.get(Role.CATEGORY, ""))]
    return view.is_phrase(node) and any(origin_of(*value) is Origin.PROPOSED for value in values)


def next_phrase(view: TreeView, alternatives: Alternatives) -> Node | None:
    """The phrase to review next.

    It is one that a person built and the model labelled, or else the likeliest over settled nodes.
    """
    sure = phrase_confidences(view, alternatives)
    ready = (
        phrase
        for phrase in view.phrases
        if awaits_review(view, phrase) and not any(map(_is_proposed, view.children[phrase.id]))
    )
    return max(
        ready, key=lambda node: sure.get(node.id, 0.0 if _is_proposed(node) else 2.0), default=None
    )


def one_step(proposal: Proposal, scheme: Scheme) -> Proposal:
    """The proposal without any phrase but the next. After the last, it is whole."""
    draft = Draft(proposal.sentence, scheme)
    kept = next_phrase(draft.view, proposal.alternatives)
    relation = scheme.roles.get(Role.RELATION)
    if kept is None:
        return proposal
    for node in draft.view.tree.nodes:
        if origin_of(node, PARENT) is Origin.PROPOSED and node.parent != kept.id:
            draft.attach(node.id, None, None)
            if relation and origin_of(node, relation) is Origin.PROPOSED:
                draft.set(node.id, relation, "", None)
    draft.remove(node.id for node in draft.view.phrases if _is_proposed(node) and node is not kept)
    return Proposal(draft.freeze(), proposal.alternatives)
