"""Which values of a sentence are open to a proposal, and putting proposals there."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from msgspec.structs import replace

from treewright.arrays import Array
from treewright.proposals.protocol import Alternatives, Choice
from treewright.treebank.edits import why_not_set
from treewright.treebank.gaps import has_imported, is_added
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import PARENT, Node, Origin, Sentence, origin_of
from treewright.treebank.view import TreeView

_SHOWN = 8
_UNLIKELY = 0.001


def settled(view: TreeView, nodes: Sequence[Node], role: Role, optional: bool) -> list[str | None]:
    """Each node's value, or `None` where it is open.

    A blank is settled when a person cleared it, or when the role is `optional` and the file
    gave it to other words of the sentence, as morphology for all but the punctuation.
    """
    name = view.scheme.roles.get(role)
    if name is None:
        return [None] * len(nodes)
    values = view.column(nodes, name)
    if all(values):
        return list(values)
    holders = (*view.sentence.tokens, *view.tree.nodes)
    if not any(values) and not [h for h in holders if h.origins and name in h.origins]:
        return [None] * len(nodes)
    pairs = list(zip(nodes, values, strict=True))
    came_blank = optional and has_imported(view, name)

    def is_open(node: Node) -> bool:
        is_rehung = role is Role.RELATION and origin_of(node, PARENT) is not Origin.IMPORTED
        is_new = is_added(node) or is_rehung
        return view.origin(node, name) is Origin.IMPORTED and (is_new or not came_blank)

    return [value or (None if is_open(node) else "") for node, value in pairs]


def ranked(values: Sequence[str], probabilities: Array) -> list[Choice]:
    """The likeliest values; equal ones are added up."""
    totals: dict[str, float] = {}
    for index in (probabilities > _UNLIKELY / 10).nonzero()[0].tolist():
        totals[values[index]] = totals.get(values[index], 0) + float(probabilities[index])
    best = sorted(totals.items(), key=lambda item: -item[1])[:_SHOWN]
    return [Choice(value, min(p, 1.0)) for value, p in best if p >= _UNLIKELY]


class ProposalBuilder:
    """Collects proposed values, and builds each changed word and node once."""

    def __init__(self, view: TreeView, alternatives: Alternatives | None) -> None:
        self.view = view
        self.alternatives = alternatives
        self._of_words: dict[str | None, dict[str, str]] = defaultdict(dict)
        self._of_nodes: dict[str, dict[str, str]] = defaultdict(dict)

    def fill(self, name: str, nodes: Sequence[Node], values: Sequence[str]) -> None:
        """Propose each value that the scheme allows on its node."""
        attribute = self.view.scheme.attribute(name)
        if attribute is None:
            return
        restricted = (
            attribute.closed or attribute.elements or attribute.closed_on or attribute.pattern
        )
        on_word = attribute.on_word
        found: Any = self._of_words if on_word else self._of_nodes
        for node, value in zip(nodes, values, strict=True):
            is_free = node.token and not restricted
            if value and (is_free or not why_not_set(self.view, node, name, value)):
                found[node.token if on_word else node.id][name] = value

    def leave_blank(self, name: str, nodes: Sequence[Node]) -> None:
        """Propose that these nodes rightly have no value."""
        attribute = self.view.scheme.attribute(name)
        for node in nodes:
            if attribute is None or why_not_set(self.view, node, name, ""):
                continue
            if attribute.on_word:
                self._of_words[node.token][name] = ""
            else:
                self._of_nodes[node.id][name] = ""

    def fill_relations(self, nodes: Sequence[Node], relations: Sequence[str]) -> None:
        """Like `fill`, for whole relations such as `Sb+is_member`."""
        scheme = self.view.scheme
        for flag in reversed(scheme.relation_flags):
            flagged = [
                node
                for node, relation in zip(nodes, relations, strict=True)
                if relation.endswith(f"+{flag}")
                and flag not in {**node.attributes, **(node.origins or {})}
            ]
            self.fill(flag, flagged, ["1"] * len(flagged))
            relations = [relation.removesuffix(f"+{flag}") for relation in relations]
        self.fill(scheme.roles.get(Role.RELATION, ""), nodes, relations)

    def attach(self, node: Node, parent: str) -> None:
        self._of_nodes[node.id][PARENT] = parent

    def offer(self, node: Node, name: str, values: Sequence[str], probabilities: Array) -> None:
        if self.alternatives is not None:
            self.alternatives[node.id, name] = ranked(values, probabilities)

    def offer_all(
        self, nodes: Sequence[Node], name: str, values: Sequence[str], probabilities: Array
    ) -> None:
        """Like `offer`, with a row for each node, for values that are all different."""
        if self.alternatives is None:
            return
        best = (-probabilities).argsort(axis=1)[:, :_SHOWN]
        chances = np.minimum(np.take_along_axis(probabilities, best, 1), 1)
        for node, numbers, row in zip(nodes, best.tolist(), chances.tolist(), strict=True):
            self.alternatives[node.id, name] = [
                Choice(values[n], p) for n, p in zip(numbers, row, strict=True) if p >= _UNLIKELY
            ]

    def sentence(self) -> Sentence:
        sentence = self.view.sentence
        tree = self.view.tree
        if self._of_nodes:
            nodes = (_filled(node, self._of_nodes.get(node.id)) for node in tree.nodes)
            sentence = sentence.with_tree(tree.with_nodes(nodes))
        if self._of_words:
            tokens = tuple(_filled(t, self._of_words.get(t.id)) for t in sentence.tokens)
            sentence = replace(sentence, tokens=tokens)
        return sentence


def _filled(holder: Any, values: dict[str, str] | None) -> Any:
    if not values:
        return holder
    origins = dict.fromkeys(values, Origin.PROPOSED)
    if holder.origins:
        origins = holder.origins | origins
    if "" in values.values():
        values = {name: value for name, value in values.items() if value}
    attributes = holder.attributes | values
    if parent := attributes.pop(PARENT, None):
        return replace(holder, parent=parent, attributes=attributes, origins=origins)
    return replace(holder, attributes=attributes, origins=origins)
