"""Where a sentence's values came from: telling proposals from annotation."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any

from msgspec.structs import replace

from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import (
    EXISTENCE,
    PARENT,
    Layer,
    Node,
    Origin,
    Sentence,
    Status,
    Token,
    origin_of,
)


def has_unreviewed(sentence: Sentence) -> bool:
    return any(
        not origin.reviewed
        for holder in _holders(sentence)
        if holder.origins
        for origin in holder.origins.values()
    )


def has_own_work(sentence: Sentence) -> bool:
    """Whether a person entered, accepted, marked or remarked anything in it."""
    if sentence.notes or sentence.decisions or sentence.alignment:
        return True
    if set(sentence.status.values()) - {Status.NEW}:
        return True
    found = {origin for origins in _all_origins(sentence) for origin in origins.values()}
    return not found.isdisjoint((Origin.ENTERED, Origin.ACCEPTED))


def has_proposals(sentence: Sentence) -> bool:
    return any(Origin.PROPOSED in origins.values() for origins in _all_origins(sentence))


def _all_origins(sentence: Sentence) -> list[dict[str, Origin]]:
    found = [token.origins for token in sentence.tokens if token.origins]
    for tree in sentence.trees:
        found += [node.origins for node in tree.nodes if node.origins]
    return found


def without_proposals(sentence: Sentence) -> Sentence:
    """The sentence as people left it: what is trained on, scored and written."""
    if not has_proposals(sentence):
        return sentence
    nodes = [node for tree in sentence.trees for node in tree.nodes]
    gone = {node.id for node in nodes if origin_of(node, EXISTENCE) is Origin.PROPOSED}

    def strip(holder: Any) -> Any:
        if isinstance(holder, Node) and holder.parent in gone:
            holder = replace(holder, origins={**(holder.origins or {}), PARENT: Origin.PROPOSED})
        if not holder.origins:
            return holder
        proposed = {name for name, origin in holder.origins.items() if origin is Origin.PROPOSED}
        return replace(
            holder,
            attributes={k: v for k, v in holder.attributes.items() if k not in proposed},
            origins={k: v for k, v in holder.origins.items() if k not in proposed} or None,
            **({"parent": None} if PARENT in proposed else {}),
        )

    return replace(
        sentence,
        tokens=tuple(map(strip, sentence.tokens)),
        trees=tuple(
            tree.with_nodes(strip(node) for node in tree.nodes if node.id not in gone)
            for tree in sentence.trees
        ),
        links=tuple(k for k in sentence.links if k.source not in gone and k.target not in gone),
    )


def withdraw_proposals(sentence: Sentence, names: Collection[str]) -> Sentence:
    """Take away what is proposed for these attributes, and leave the other proposals."""

    def strip(holder: Any) -> Any:
        gone = [name for name in names if origin_of(holder, name) is Origin.PROPOSED]
        if not gone:
            return holder
        return replace(
            holder,
            attributes={k: v for k, v in holder.attributes.items() if k not in gone},
            origins={k: v for k, v in holder.origins.items() if k not in gone} or None,
        )

    return _map_holders(sentence, strip) if names else sentence


def without_origins(sentence: Sentence) -> Sentence:
    """The annotation alone, as a file holds it: no origins, status, notes or alignment."""
    sentence = confirm_links(sentence)
    if _all_origins(sentence):
        tokens = [replace(t, origins=None) if t.origins else t for t in sentence.tokens]
        trees = [
            tree.with_nodes([replace(n, origins=None) if n.origins else n for n in tree.nodes])
            for tree in sentence.trees
        ]
        sentence = replace(sentence, tokens=tuple(tokens), trees=tuple(trees))
    is_plain = not (
        sentence.status
        or sentence.notes
        or sentence.decisions
        or sentence.rejected
        or sentence.alignment
    )
    return (
        sentence
        if is_plain
        else replace(sentence, status={}, notes={}, decisions={}, rejected=(), alignment=None)
    )


def as_preannotation(sentence: Sentence, scheme: Scheme) -> Sentence:
    """Mark all annotation as waiting for review."""
    names = {name for layer in Layer for name in scheme.names_in(layer)}

    def mark(holder: Any) -> Any:
        found = [name for name in holder.attributes if name in names]
        if getattr(holder, "parent", None) is not None:
            found.append(PARENT)
        return replace(holder, origins=dict.fromkeys(found, Origin.PREANNOTATED) or None)

    tree = sentence.tree(scheme.tree)
    marked = sentence.with_tree(tree.with_nodes(map(mark, tree.nodes))) if tree.nodes else sentence
    tokens = tuple(map(mark, sentence.tokens))
    return replace(marked, tokens=tokens, status=dict.fromkeys(Layer, Status.NEW))


def confirm_links(sentence: Sentence) -> Sentence:
    """Let the links stand that were marked as possibly stale."""
    if not [link for link in sentence.links if link.stale]:
        return sentence
    return replace(sentence, links=tuple(replace(link, stale=False) for link in sentence.links))


def _holders(sentence: Sentence) -> list[Token | Node]:
    return [*sentence.tokens, *(node for tree in sentence.trees for node in tree.nodes)]


def _map_holders(sentence: Sentence, change: Callable[[Any], Any]) -> Sentence:
    return replace(
        sentence,
        tokens=tuple(map(change, sentence.tokens)),
        trees=tuple(tree.with_nodes(map(change, tree.nodes)) for tree in sentence.trees),
    )


def settled_nodes(before: Sentence, after: Sentence, tree: str) -> set[str]:
    """The nodes whose proposed place or existence an edit has accepted along the way."""
    old = {node.id: node for node in before.tree(tree).nodes}
    return {
        node.id
        for node in after.tree(tree).nodes
        if node.origins and node.id in old and node is not old[node.id]
        for name in (EXISTENCE, PARENT)
        if origin_of(node, name) is Origin.ACCEPTED
        and origin_of(old[node.id], name) is Origin.PROPOSED
    }
