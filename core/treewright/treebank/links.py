"""Edits to the edges outside the tree: secondary and enhanced edges, and references."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from treewright.errors import RefusedEdit
from treewright.treebank.origins import without_proposals
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import (
    ENHANCED,
    ROOT,
    SECONDARY,
    Link,
    Node,
    Origin,
    Sentence,
    origin_of,
)
from treewright.treebank.view import TreeView

WITHIN_A_SENTENCE = (SECONDARY, ENHANCED)
# In enhanced UD these take the lemma of their adposition or conjunction, as in `obl:for`.
_CASE_MARKED = {"nmod", "obl", "acl", "advcl"}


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


def is_mirror(link: Link, node: Node, scheme: Scheme) -> bool:
    """Whether this enhanced edge repeats the node's basic one, perhaps with its case marker."""
    relation = node.attributes.get(scheme.roles.get(Role.RELATION, ""), "")
    same_ends = (link.kind, link.source, link.target) == (ENHANCED, node.id, node.parent)
    if not same_ends:
        return False
    return f"{link.label}:".startswith(f"{relation or 'dep'}:") or _awaits_label(link, node, scheme)


def _awaits_label(link: Link, node: Node, scheme: Scheme) -> bool:
    """Whether it was made to mirror an unlabelled edge, whose relation is now proposed."""
    if (link.kind, link.source, link.target, link.label) != (ENHANCED, node.id, node.parent, "dep"):
        return False
    return origin_of(node, scheme.roles.get(Role.RELATION, "")) is Origin.PROPOSED


def label_mirrors(sentence: Sentence, scheme: Scheme) -> Sentence:
    """Give the proposed relations, which are about to be accepted, to their mirrors."""
    nodes = {node.id: node for node in sentence.tree(scheme.tree).nodes}
    name = scheme.roles.get(Role.RELATION, "")
    links = []
    for link in sentence.links:
        node = nodes.get(link.source)
        if node and _awaits_label(link, node, scheme):
            link = replace(link, label=node.attributes.get(name) or "dep")
        links.append(link)
    return replace(sentence, links=tuple(links))


def follow_basic_edge(
    links: Sequence[Link], old: Node, new: Node, scheme: Scheme
) -> Sequence[Link]:
    """The links after a basic edge changed: its mirror follows, and its other edges are in doubt.

    While the node has no head, its mirror stays where it was, in doubt too.
    """
    name = scheme.roles.get(Role.RELATION, "")
    before = old.attributes.get(name) or "dep"
    after = new.attributes.get(name) or "dep"
    if old.origins and any(_awaits_label(link, old, scheme) for link in links):
        before = "dep"
        if origin_of(new, name) is Origin.PROPOSED:
            after = "dep"
    if (old.parent, before) == (new.parent, after) or not has_enhanced_graph(links):
        return links
    places = [n for n, link in enumerate(links) if link.source == old.id and link.kind == ENHANCED]
    if old.parent is None and len(places) == 1 and links[places[0]].stale:
        old = replace(old, parent=links[places[0]].target)  # where it hung until it was detached
    mirror = next((links[n] for n in places if is_mirror(links[n], old, scheme)), None)
    followed = None
    if new.parent is not None and (mirror or not places):
        marker = ""
        if mirror and new.parent != ROOT and _takes_marker_of(after, before):
            marker = mirror.label[len(before) :]
        followed = Link(ENHANCED, old.id, new.parent, after + marker)
    result = list(links)
    for place in reversed(places):
        link = links[place]
        if followed and (link is mirror or replace(link, stale=False) == followed):
            del result[place]
        else:
            result[place] = replace(link, stale=True)
    if followed:
        result.append(followed)
    return result


def _takes_marker_of(relation: str, former: str) -> bool:
    """Whether what followed the former relation in an enhanced label fits this one too."""
    both = {relation.partition(":")[0], former.partition(":")[0]}
    return len(both) == 1 or both <= _CASE_MARKED


def has_enhanced_graph(links: Iterable[Link]) -> bool:
    return any(link.kind == ENHANCED for link in links)


def mirror_basic_edges(sentence: Sentence, scheme: Scheme, nodes: Iterable[Node]) -> Sentence:
    """Repeat the basic edge of each of these nodes that has no enhanced one yet."""
    name = scheme.roles.get(Role.RELATION, "")
    covered = {link.source for link in sentence.links if link.kind == ENHANCED}
    mirrors = [
        Link(ENHANCED, node.id, node.parent, node.attributes.get(name) or "dep")
        for node in nodes
        if node.parent is not None and node.id not in covered
    ]
    return replace(sentence, links=(*sentence.links, *mirrors))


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
