"""Edits to the edges outside the tree: secondary and enhanced edges, and references."""

from __future__ import annotations

from collections.abc import Iterable

from msgspec.structs import replace

from treewright.errors import RefusedEdit
from treewright.treebank.enhanced import has_enhanced_graph, mirror_basic_edges
from treewright.treebank.origins import without_proposals
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import (
    ENHANCED,
    ROOT,
    SECONDARY,
    Link,
    Sentence,
)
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
    """Add the link. It replaces one between the same nodes, or any where only one may be.

    A sentence's first enhanced edge begins a whole graph, with a mirror of every basic edge.
    """
    if refusal := why_not_link(TreeView(sentence, scheme), link):
        raise RefusedEdit(refusal)
    if link.kind == ENHANCED and not has_enhanced_graph(sentence.links):
        settled = without_proposals(sentence).tree(scheme.tree).nodes
        labelled = (node for node in settled if scheme.roles.get(Role.RELATION) in node.attributes)
        sentence = mirror_basic_edges(sentence, scheme, labelled)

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


def node_homes(sentences: Iterable[Sentence]) -> dict[str, str]:
    """For each node, the key of its sentence."""
    return {
        node.id: sentence.key
        for sentence in sentences
        for tree in sentence.trees
        for node in tree.nodes
    }


def redirect_links(sentence: Sentence, key: str, homes: dict[str, str]) -> Sentence:
    """Let links into the sentence `key` follow their targets to `homes`, or go with them."""
    links = []
    for link in sentence.links:
        if link.sentence != key or link.document:
            links.append(link)
        elif home := homes.get(link.target):
            links.append(replace(link, sentence="" if home == sentence.key else home))
    return replace(sentence, links=tuple(links))


def links_between_sentences(schemes: Iterable[Scheme]) -> bool:
    """Whether these trees can have links that lead into another sentence."""
    return any(kind not in WITHIN_A_SENTENCE for scheme in schemes for kind in scheme.link_kinds)
