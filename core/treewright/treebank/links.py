"""Edits to the edges outside the tree: secondary and enhanced edges, and references."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.errors import RefusedEdit
from treewright.treebank.draft import Draft
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import ENHANCED, ROOT, SECONDARY, Link, Node, Sentence
from treewright.treebank.view import TreeView

WITHIN_A_SENTENCE = (SECONDARY, ENHANCED)


def link_noun(kind: str) -> str:
    """What one link of this kind is called: `secondary edge`, or `coref_gram.rf link`."""
    return f"{kind} edge" if kind in WITHIN_A_SENTENCE else f"{kind} link"


def why_not_link(view: TreeView, link: Link) -> str:
    """Why the link cannot be made; empty if it can."""
    if link.kind not in view.scheme.link_kinds:
        return f"This treebank has no {link.kind} edges."
    declared = view.scheme.attribute(view.scheme.link_labels.get(link.kind, ""))
    if (
        link.label
        and link.kind in view.scheme.link_labels
        and not (declared and declared.allows(link.label))
    ):
        return f"The schema does not allow “{link.label}” on this edge."
    if link.sentence:
        return (
            f"A {link.kind} edge stays within its sentence."
            if link.kind in WITHIN_A_SENTENCE
            else ""
        )
    if link.source == link.target:
        return "An edge cannot lead from a node to itself."
    nodes = {node.id: node for tree in view.sentence.trees for node in tree.nodes}
    if link.source not in view.nodes or (
        link.target not in nodes and (link.target, link.kind) != (ROOT, ENHANCED)
    ):
        return f"A {link.kind} edge joins two nodes."
    if link.kind == SECONDARY and view.scheme.kind is Kind.PHRASE and nodes[link.target].token:
        return "A secondary edge leads to a phrase."
    return ""


def add_link(sentence: Sentence, scheme: Scheme, link: Link) -> Sentence:
    """Add the link. It replaces one between the same nodes, or any where only one may be."""
    if refusal := why_not_link(TreeView(sentence, scheme), link):
        raise RefusedEdit(refusal)

    def is_replaced(old: Link) -> bool:
        same_target = (old.target, old.sentence) == (link.target, link.sentence)
        return (old.kind, old.source) == (link.kind, link.source) and (
            same_target or link.kind in scheme.single_links
        )

    kept = [old for old in sentence.links if not is_replaced(old)]
    place = next((n for n, old in enumerate(sentence.links) if is_replaced(old)), len(kept))
    return replace(sentence, links=(*kept[:place], link, *kept[place:]))


def remove_link(sentence: Sentence, link: Link) -> Sentence:
    return replace(sentence, links=tuple(old for old in sentence.links if old != link))


def is_mirror(link: Link, node: Node, scheme: Scheme) -> bool:
    """Whether this enhanced edge repeats the node's basic one, perhaps with its case marker."""
    relation = node.attributes.get(scheme.roles.get(Role.RELATION, ""), "")
    same_ends = (link.kind, link.source, link.target) == (ENHANCED, node.id, node.parent)
    return same_ends and f"{link.label}:".startswith(f"{relation or 'dep'}:")


def follow_basic_edge(draft: Draft, old: Node) -> None:
    """After a basic edge changed, its mirror follows, and the node's other edges are in doubt."""
    scheme = draft.view.scheme
    new = draft.nodes[old.id]
    name = scheme.roles.get(Role.RELATION, "")
    before, after = (node.attributes.get(name) or "dep" for node in (old, new))
    if (old.parent, before) == (new.parent, after) or all(k.kind != ENHANCED for k in draft.links):
        return
    own = [link for link in draft.links if (link.kind, link.source) == (ENHANCED, old.id)]
    mirror = next((link for link in own if is_mirror(link, old, scheme)), None)
    links = [
        replace(link, stale=True) if link in own else link
        for link in draft.links
        if link is not mirror
    ]
    if new.parent is not None and (mirror or not own):
        marker = mirror.label[len(before) :] if mirror and new.parent != ROOT else ""
        followed = Link(ENHANCED, old.id, new.parent, after + marker)
        links = [link for link in links if replace(link, stale=False) != followed] + [followed]
    draft.links = links
