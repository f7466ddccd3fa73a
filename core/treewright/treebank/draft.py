"""A scratch copy of one tree, for making several changes and freezing them once."""

from __future__ import annotations

import secrets
from collections.abc import Iterable
from typing import TypeVar

from msgspec.structs import replace

from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import (
    PARENT,
    EmptyNode,
    Node,
    Origin,
    Sentence,
    Word,
)
from treewright.treebank.view import TreeView

Holder = TypeVar("Holder", Word, EmptyNode, Node)


def fresh_id(prefix: str = "n") -> str:
    """An id that no other annotator will make, and that is a legal XML name."""
    return f"{prefix}{secrets.token_hex(6)}"


def with_origin(holder: Holder, name: str, origin: Origin | None) -> Holder:
    return replace(holder, origins=_origins_with(holder, name, origin))


def with_value(holder: Holder, name: str, value: str, origin: Origin | None) -> Holder:
    attributes = dict(holder.attributes)
    if value:
        attributes[name] = value
    else:
        attributes.pop(name, None)
    return replace(holder, attributes=attributes, origins=_origins_with(holder, name, origin))


def _origins_with(holder: Holder, name: str, origin: Origin | None) -> dict[str, Origin] | None:
    origins = dict(holder.origins or ())
    origins.pop(name, None)
    if origin and origin is not Origin.IMPORTED:
        origins[name] = origin
    return origins or None


class Draft:
    def __init__(self, sentence: Sentence, scheme: Scheme) -> None:
        self.view = TreeView(sentence, scheme)
        self.nodes = dict(self.view.nodes)
        self.tokens = dict(self.view.tokens)
        self.links = list(sentence.links)

    def set(self, node_id: str, name: str, value: str, origin: Origin | None) -> None:
        node = self.nodes[node_id]
        if isinstance(self.view.holder(node, name), Node):
            self.nodes[node_id] = with_value(node, name, value, origin)
        else:
            token = self.tokens[node.token]
            self.tokens[node.token] = with_value(token, name, value, origin)  # type: ignore[type-var]

    def attach(self, node_id: str, parent: str | None, origin: Origin | None) -> None:
        node = replace(self.nodes[node_id], parent=parent)
        self.nodes[node_id] = with_origin(node, PARENT, origin if parent else None)

    def remove(self, node_ids: Iterable[str]) -> None:
        """Remove nodes and their links. Children that are left become undecided."""
        gone = set(node_ids)
        for node_id in gone:
            del self.nodes[node_id]
        for node in list(self.nodes.values()):
            if node.parent in gone:
                self.attach(node.id, None, None)
        self.links = [
            link
            for link in self.links
            if link.source not in gone and (link.sentence or link.target not in gone)
        ]

    def prune(self, phrase_id: str | None) -> None:
        """Remove a phrase that lost its last child, and any that this empties in turn."""
        while (node := self.nodes.get(phrase_id or "")) and self.view.is_phrase(node):
            if any(other.parent == node.id for other in self.nodes.values()):
                return
            self.remove([node.id])
            phrase_id = node.parent

    def freeze(self) -> Sentence:
        sentence = self.view.sentence
        if self.nodes or self.view.nodes:
            sentence = sentence.with_tree(self.view.tree.with_nodes(self.nodes.values()))
        return replace(sentence, tokens=tuple(self.tokens.values()), links=tuple(self.links))
