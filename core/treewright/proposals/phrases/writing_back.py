"""Giving a sentence a skeleton's tree, and keeping all that a skeleton does not hold."""

from __future__ import annotations

from treewright.proposals.phrases.skeleton import Skeleton
from treewright.treebank.draft import Draft, fresh_id
from treewright.treebank.reshaping import has_gap
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ELEMENT, EXISTENCE, ROOT, Node, Origin, Sentence
from treewright.treebank.view import TreeView, is_punctuation


def written_back(view: TreeView, tree: Skeleton, origin: Origin | None) -> Sentence:
    """The sentence with the skeleton's tree in place of its own.

    Phrases that stay keep their ids, further attributes and links. Traces stay too.
    """
    draft = Draft(view.sentence, view.scheme)
    roles = view.scheme.roles
    ids = [node or fresh_id() for node in tree.ids]
    element = next((name for name in view.scheme.nesting if name not in (ROOT, "")), "")
    for number in tree.postorder[:-1]:
        if ids[number] not in draft.nodes:
            origins = {EXISTENCE: origin} if origin else None
            attributes = {ELEMENT: element} if element else {}
            draft.nodes[ids[number]] = Node(ids[number], None, None, attributes, origins)
        node = draft.nodes[ids[number]]
        own = Role.TAG if number < tree.root else Role.CATEGORY
        if node.parent != ids[tree.parents[number]]:
            draft.attach(node.id, ids[tree.parents[number]], origin)
        for role, value in ((own, tree.labels[number]), (Role.RELATION, tree.edges[number])):
            if role in roles and view.value(node, role) != value:
                # Nobody chose a blank, so it stays open to a proposal.
                draft.set(node.id, roles[role], value, origin if value else None)
    alive = {ids[number] for number in tree.postorder}
    overt = sum(view.spans[word.id] for word in view.terminals)
    gone = {node.id for node in view.phrases if view.spans[node.id] & overt} - alive
    traces = [
        node
        for node in view.tree.nodes
        if not view.spans[node.id] & overt and (node.parent in gone or node.parent in alive)
    ]
    draft.remove(gone)
    if not traces:
        return draft.freeze()
    for is_cautious in (False, True):
        for node in traces:
            home = next((above for above in view.ancestors(node.id) if above in alive), ROOT)
            if view.scheme.continuous:
                before = (overt & (1 << view.start(node)) - 1).bit_count()
                homes = [ids[number] for number in _homes_between(tree, before)]
                if is_cautious or home not in homes:
                    home = homes[0]
            if draft.nodes[node.id].parent != home:
                draft.attach(node.id, home, origin)
        if not any(map(has_gap, TreeView(draft.freeze(), view.scheme).spans.values())):
            break
    return draft.freeze()


def with_what_fits(tree: Skeleton, old: Skeleton) -> Skeleton:
    """A new tree with the ids of the old phrases over the same words, and their edge labels.

    A label fits while its node hangs from the same phrase, or from one of the same category.
    Punctuation does not tell phrases apart.
    """
    content = sum(1 << place for place, word in enumerate(old.words) if not is_punctuation(word))
    unmatched: dict[int, list[int]] = {}
    for phrase in (node for node in old.postorder if node > old.root):
        unmatched.setdefault(old.spans[phrase] & content, []).append(phrase)
    twins = {node: node for node in range(tree.root + 1)}
    for must_agree in (True, False):
        for phrase in (node for node in tree.postorder if node > tree.root and node not in twins):
            others = unmatched.get(tree.spans[phrase] & content, [])
            fitting = [o for o in others if not must_agree or old.labels[o] == tree.labels[phrase]]
            if fitting:
                twins[phrase] = fitting[0]
                others.remove(fitting[0])
    kept = tree.copy()
    for node, twin in twins.items():
        kept.ids[node] = old.ids[twin]
        above, old_above = tree.parents[node], old.parents[twin]
        is_alike = twins.get(above) == old_above or tree.labels[above] == old.labels[old_above]
        if is_alike and not tree.edges[node]:
            kept.edges[node] = old.edges[twin]
    return kept


def _homes_between(tree: Skeleton, before: int) -> list[int]:
    """The nodes that can hold a trace after so many words, the one around it first."""
    left, right = (
        tree.ancestors(word) if 0 <= word < tree.root else [tree.root]
        for word in (before - 1, before)
    )
    return [next(node for node in left if node in right), *(set(left) ^ set(right))]
