"""Carrying a translation's tags, dependencies and senses across the links."""

from __future__ import annotations

from collections.abc import Mapping

from msgspec.structs import replace

from treewright.treebank.clearing import cleared
from treewright.treebank.draft import Draft
from treewright.treebank.reshaping import as_dependencies
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import ROOT, Layer
from treewright.treebank.view import TreeView, is_punctuation

LinkCertainties = Mapping[tuple[str, str], float]
"""The certainty of each link from our word to theirs."""


def projected(
    view: TreeView, other: TreeView, links: LinkCertainties, *, is_whole: bool = True
) -> TreeView:
    """Our bare words with the annotation of `other`, carried across the links.

    Unless `is_whole`, what has no link stays blank.
    """
    bare = replace(cleared(view.sentence, view.scheme, Layer), status={})
    draft = Draft(bare, view.scheme)
    roles = view.scheme.roles
    ours, theirs = ({node.id for node in tree.terminals} for tree in (view, other))
    best = [
        ends
        for ends in sorted(links, key=lambda e: -links[e])
        if ends[0] in ours and ends[1] in theirs
    ]
    arcs = _arcs_of(other)
    depths = {node: len(list(_above(arcs, node))) for node in arcs}
    # A word that stands for several, as a compound does, takes after the highest of them.
    models = dict(sorted(best, key=lambda ends: -depths[ends[1]]))
    images = {their: one for one, their in reversed(best)}
    for one, their in models.items():
        for role in (role for role in (Role.TAG, Role.SENSE) if role in roles):
            value = other.value(other.nodes[their], role)
            if value and (role is Role.TAG or images[their] == one):
                draft.set(one, roles[role], value, None)
    if view.scheme.kind is Kind.DEPENDENCY and any(head for head, _ in arcs.values()):
        for one, (head, relation) in _tree(view, arcs, models, images, is_whole).items():
            draft.attach(one, head, None)
            if relation and Role.RELATION in roles:
                draft.set(one, roles[Role.RELATION], relation, None)
    return TreeView(draft.freeze(), view.scheme)


HeadsAndRelations = dict[str, tuple[str | None, str]]


def _arcs_of(view: TreeView) -> HeadsAndRelations:
    if view.scheme.kind is Kind.PHRASE and not view.cycles:
        return as_dependencies(view, {})
    return {node.id: (node.parent, view.relation(node)) for node in view.terminals}


def _above(arcs: HeadsAndRelations, node: str) -> dict[str, None]:
    """A node's ancestors, nearest first. It ends on a cycle too."""
    found: dict[str, None] = {}
    while (head := arcs.get(node, (None,))[0]) and head in arcs and head not in found:
        found[node := head] = None
    return found


def _tree(
    view: TreeView,
    theirs: HeadsAndRelations,
    models: dict[str, str],
    images: dict[str, str],
    is_whole: bool,
) -> HeadsAndRelations:
    """Project their dependencies onto our words.

    `models` maps our words to theirs, and `images` theirs to ours. Each word hangs from the image
    of its model's nearest ancestor that has one.
    """
    words = [node.id for node in view.terminals]
    tree = HeadsAndRelations()
    order = sorted(
        models, key=lambda one: (len(_above(theirs, models[one])), images[models[one]] != one)
    )
    top = next(iter(order), words[0] if is_whole and words else "")
    if top and (is_whole or theirs[models[top]][0] == ROOT):
        tree[top] = ROOT, view.scheme.root_relation or (theirs[models[top]][1] if models else "")
    for one in order[1:]:
        model = models[one]
        above = [images[each] for each in _above(theirs, model) if each in images]
        is_sure = images[model] == one and above[:1] == [images.get(theirs[model][0] or "")]
        # Only words that have their place already, so that no cycle can form.
        heads = [
            h for h in (images[model], *above) if h != one and order.index(h) < order.index(one)
        ]
        relation = theirs[model][1] if theirs[model][0] != ROOT and images[model] == one else ""
        if is_sure or is_whole:
            tree[one] = (heads or [top])[0], relation
    if not is_whole:
        return tree
    for place, one in enumerate(words):
        if one not in tree:
            near = (w for w in words[place + 1 :] + words[:place][::-1] if w in models)
            # Unlinked words are mostly function words, which lean on the next word that has
            # dependents.
            head = next(near, top)
            is_leaf = head != top and all(arc[0] != head for arc in tree.values())
            is_last = place == len(words) - 1 and is_punctuation(view.forms[place])
            leans_on = tree[head][0] if is_leaf and tree[head][0] in words[place + 1 :] else head
            tree[one] = top if is_last else leans_on, ""
    return tree
