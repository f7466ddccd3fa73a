"""Keeps an enhanced UD graph in step with the basic tree, whose edges it mirrors."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import ENHANCED, ROOT, Link, Node, Origin, Sentence, origin_of

# In enhanced UD these take the lemma of their adposition or conjunction, as in `obl:for`.
_CASE_MARKED = {"nmod", "obl", "acl", "advcl"}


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
