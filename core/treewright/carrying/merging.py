"""Merging three versions of one stretch, word by word and value by value."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby
from typing import Any, TypeVar

from msgspec.structs import replace

from treewright.carrying.rows import MergedRow
from treewright.carrying.values import (
    CUT,
    FORM,
    HEAD,
    MULTIWORD,
    NOTE,
    SPACE,
    Slot,
    Values,
    is_annotation,
)
from treewright.errors import RefusedEdit
from treewright.treebank.boundaries import split_sentence
from treewright.treebank.scheme import Kind, Scheme
from treewright.treebank.sentence import (
    PARENT,
    ROOT,
    Link,
    Multiword,
    Node,
    Origin,
    Sentence,
    Token,
    Tree,
)
from treewright.treebank.view import TreeView

HolderT = TypeVar("HolderT", bound=Token | Node)
CUT_DIFFERENTLY = "the two sides cut or word this stretch differently"


class Merge:
    """The merged words, trees and links of a stretch, as `sentences` that lack all else.

    Where both sides changed one thing, the `preferred` side wins and `conflicts` names it.
    """

    def __init__(
        self,
        base: Values,
        ours: Values,
        theirs: Values,
        preferred: Values,
        schemes: Sequence[Scheme],
        gaps: Sequence[int] = (),
    ) -> None:
        self.base = base
        self.ours = ours
        self.theirs = theirs
        self.preferred = preferred
        self.other = theirs if preferred is ours else ours
        self.conflicts: list[str] = []
        self._schemes = {scheme.tree: scheme for scheme in schemes}
        self._values: dict[str, dict[Slot, Any]] = {}
        merged = MergedRow(base.row, preferred.row, self.other.row)
        for gap in gaps:
            merged.cut_before({token.id for token in theirs.sentences[gap].tokens})
        if merged.has_conflict:
            self.conflicts.append(CUT_DIFFERENTLY)
        row = merged.row
        self.undoes_join = merged.undoes_join_of(ours.row)
        self._tokens = [self._token(token) for token in row if token != CUT]
        self.sentences = self._cut(self._whole(), row)

    def _values_of(self, holder: str) -> dict[Slot, Any]:
        if holder not in self._values:
            self._values[holder] = self._merged_values(holder)
        return self._values[holder]

    def _merged_values(self, holder: str) -> dict[Slot, Any]:
        if holder not in self.ours.home or holder not in self.theirs.home:
            return dict(self._having(holder).of[holder])
        for same, changed in ((self.ours, self.theirs), (self.theirs, self.ours)):
            if same.of[holder] == self.base.of.get(holder):
                return dict(changed.of[holder])
        values = {}
        for slot in dict.fromkeys((*self.theirs.of[holder], *self.ours.of[holder])):
            base, ours, theirs = (s.get(holder, slot) for s in (self.base, self.ours, self.theirs))
            value = theirs if ours == base else ours
            if base != ours != theirs != base:
                was_loose = slot == HEAD and (base, ours) == (ROOT, None)
                if was_loose or not is_annotation(slot):
                    value = theirs
                else:
                    value = self.preferred.get(holder, slot)
                    self.conflicts.append(self.ours.describe(holder, slot))
            if value is not None:
                values[slot] = value
        return values

    def _having(self, holder: str) -> Values:
        """A side that has this token or node; theirs if it can be."""
        return self.theirs if holder in self.theirs.home else self.ours

    def _token(self, token_id: str) -> Token:
        values = self._values_of(token_id)
        token = self._having(token_id).tokens[token_id]
        token = replace(token, form=values[FORM], space=values[SPACE])
        return self._filled(token, "token", self.ours.tokens.get(token_id), values)

    def _filled(
        self, holder: HolderT, kind: str, ours: Token | Node | None, values: dict[Slot, Any]
    ) -> HolderT:
        """The token or node with these values. One that we had keeps the origin that it had."""
        attributes = {slot.name: value for slot, value in values.items() if slot.kind == kind}
        attributes.pop(PARENT, None)
        origins: dict[str, Origin] = {}
        for side, source in ((self._having(holder.id), holder), (self.ours, ours)):
            for name, origin in (source.origins or {}).items() if source else ():
                if side.get(holder.id, Slot(kind, name)) == values.get(Slot(kind, name)):
                    origins[name] = origin
        return replace(holder, attributes=attributes, origins=origins or None)

    def _whole(self) -> Sentence:
        """The stretch as one sentence."""
        names = dict.fromkeys(
            tree.name
            for side in (self.theirs, self.ours)
            for s in side.sentences
            for tree in s.trees
        )
        trees = [self._tree(name) for name in names]
        present = [token.id for token in self._tokens]
        present += [node.id for tree in trees for node in tree.nodes]
        values = {holder: self._values_of(holder) for holder in present}
        places = {token.id: place for place, token in enumerate(self._tokens)}
        multiwords: list[Multiword] = []
        for multiword in (own[MULTIWORD] for own in values.values() if MULTIWORD in own):
            covered = places[multiwords[-1].last] if multiwords else -1
            if covered < places[multiword.first] < places.get(multiword.last, -1):
                multiwords.append(multiword)
        notes = {holder: own[NOTE] for holder, own in values.items() if NOTE in own}
        return Sentence(
            "whole", "", "", tuple(self._tokens), tuple(trees),
            tuple(multiwords), self._links(values), notes=notes,
        )  # fmt: skip

    def _links(self, values: dict[str, dict[Slot, Any]]) -> tuple[Link, ...]:
        links = {}
        for side in (self.theirs, self.ours):
            for link in (link for sentence in side.sentences for link in sentence.links):
                slot = Slot("link", replace(link, label="", stale=False))
                has_target = link.sentence or link.target == ROOT or link.target in values
                if has_target and values.get(link.source, {}).get(slot) == link.label:
                    links[slot] = link
        return tuple(links.values())

    def _tree(self, name: str) -> Tree:
        """The merged tree; or the preferred side's shape, if the two do not make a tree."""
        scheme = self._schemes.get(name) or Scheme(name, Kind.DEPENDENCY)
        order = self._order(name)
        nodes = self._nodes(order, scheme, None)
        is_mixed = self._changes_shape(self.ours, order) and self._changes_shape(self.theirs, order)
        if is_mixed and not self._is_sound(nodes, order, scheme):
            self.conflicts.append("the shape of the tree")
            nodes = self._nodes(order, scheme, self.preferred)
        return Tree(name, tuple(nodes))

    def _order(self, tree: str) -> list[str]:
        """The nodes of both sides, in the order of the side that changed it."""
        base, ours, theirs = (
            [node for node in side.nodes if side.tree_of[node] == tree]
            for side in (self.base, self.ours, self.theirs)
        )
        shared = set(base).intersection(ours)
        is_reordered = [n for n in base if n in shared] != [n for n in ours if n in shared]
        order, others = (ours, theirs) if is_reordered else (theirs, ours)
        known = set(order)
        place = 0
        for node in others:
            if node in known:
                place = order.index(node) + 1
            else:
                order.insert(place, node)
                place += 1
        return order

    def _stays(self, node: str) -> bool:
        """Whether no side has removed this node."""
        return node not in self.base.nodes or (
            node in self.ours.nodes and node in self.theirs.nodes
        )

    def _nodes(self, order: list[str], scheme: Scheme, shape: Values | None) -> list[Node]:
        """The nodes that stay. With a `shape`, that side gives the parents and wordless nodes."""
        places = {token.id: place for place, token in enumerate(self._tokens)}
        nodes = {}
        for node_id in order:
            node = self._having(node_id).nodes[node_id]
            if node.token is not None:
                stays = node.token in places
            else:
                stays = node_id in shape.nodes if shape else self._stays(node_id)
            if stays:
                nodes[node_id] = node
        for node_id, node in nodes.items():
            values = dict(self._values_of(node_id))
            if shape and node_id in shape.nodes:
                values[HEAD] = shape.nodes[node_id].parent
            parent = values.get(HEAD)
            if parent != ROOT and parent not in nodes:
                parent = values[HEAD] = None
            ours = self.ours.nodes.get(node_id)
            nodes[node_id] = self._filled(replace(node, parent=parent), "node", ours, values)
        while scheme.kind is Kind.PHRASE and (empty := _childless(nodes)):
            nodes = {node_id: node for node_id, node in nodes.items() if node_id not in empty}
        words = iter(
            sorted((n for n in nodes.values() if n.token), key=lambda n: places[n.token or ""])
        )
        return [next(words) if node.token else node for node in nodes.values()]

    def _changes_shape(self, side: Values, order: list[str]) -> bool:
        """Whether a side changed a parent, or anything of a node that the other removed."""
        for node in order:
            old = self.base.nodes.get(node)
            new = side.nodes.get(node)
            if (old or new) and not (old and new):
                if (old or new).token is None or side.get(node, HEAD):  # type: ignore[union-attr]
                    return True
            elif old and new and (old.parent != new.parent or self._is_contested(side, node)):
                return True
        return False

    def _is_contested(self, side: Values, node: str) -> bool:
        """Whether this side changed a wordless node that the other side removed."""
        is_removed = side.nodes[node].token is None and not self._stays(node)
        return is_removed and side.of[node] != self.base.of[node]

    def _is_sound(self, nodes: list[Node], order: list[str], scheme: Scheme) -> bool:
        """Whether mixing the two shapes has made nothing that neither side has."""
        sides = self.ours, self.theirs
        if any(n in side.nodes and self._is_contested(side, n) for side in sides for n in order):
            return False
        for node in nodes:
            wanted = self._values_of(node.id).get(HEAD)
            if wanted and node.parent is None and self._having(wanted).nodes[wanted].token is None:
                return False
        merged = Sentence("", "", "", tuple(self._tokens), (Tree(scheme.tree, tuple(nodes)),))
        view = TreeView(merged, scheme)
        views = [[TreeView(each, scheme) for each in side.sentences] for side in sides]
        if view.cycles and not any(each.cycles for side in views for each in side):
            return False
        roots = max(sum(len(each.children[ROOT]) for each in side) for side in views)
        if scheme.single_root and len(view.children[ROOT]) > roots:
            return False
        shared = self.ours.tokens.keys() & self.theirs.tokens.keys()
        known = {pair for side in views for each in side for pair in _phrases(each, shared)}
        return known.issuperset(_phrases(view, shared))

    def _cut(self, whole: Sentence, row: list[str]) -> list[Sentence]:
        starts = [next(run) for is_cut, run in groupby(row, lambda t: t == CUT) if not is_cut][1:]
        schemes = [
            replace(
                self._schemes.get(t.name, Scheme(t.name, Kind.DEPENDENCY)), fixed_boundaries=False
            )
            for t in whole.trees
        ]
        places = {token.id: place for place, token in enumerate(whole.tokens)}
        multiwords = [
            multiword
            for multiword in whole.multiwords
            if not any(
                places[multiword.first] < places[s] <= places[multiword.last] for s in starts
            )
        ]
        sentences = [replace(whole, multiwords=tuple(multiwords))]
        for start in starts:
            # A cut that would leave only empty nodes on one side is not made.
            with suppress(RefusedEdit):
                sentences[-1:] = split_sentence(sentences[-1], schemes, start, "")
        return sentences


def _childless(nodes: dict[str, Node]) -> set[str]:
    parents = {node.parent for node in nodes.values()}
    return {node.id for node in nodes.values() if node.token is None and node.id not in parents}


def _phrases(view: TreeView, tokens: set[str]) -> list[tuple[str, frozenset[str | None]]]:
    """Each phrase with those of these tokens that are below it."""
    return [
        (phrase.id, frozenset(n.token for n in view.subtree(phrase.id) if n.token in tokens))
        for phrase in view.phrases
    ]
