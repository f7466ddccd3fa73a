"""How cases like a given word or phrase were annotated before."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Generic

import numpy as np

from treewright.arrays import Array
from treewright.queries.hits import PlaceT
from treewright.queries.shard import FORM, ID, Column, Shard, shard_of
from treewright.treebank import edits
from treewright.treebank.scheme import LAYER_ROLES, Kind, Role
from treewright.treebank.sentence import ROOT, Layer, Sentence, Status
from treewright.treebank.view import TreeView

_LIKENESS = ("the same word", "the same lemma", "the same tag")
_EXAMPLES = 30


@dataclass
class Precedent(Generic[PlaceT]):
    """One way in which similar nodes were annotated, with its count and examples.

    `head` is the parent's tag or category, and on which `side` it stood: -1, 1 or 0.
    """

    values: dict[Role, str]
    head: str = ""
    side: int = 0
    count: int = 0
    close: int = 0  # of those, so many share a neighbouring word, or a phrase's first and last
    examples: list[tuple[PlaceT, str, tuple[str, str, str]]] = field(default_factory=list)

    def __str__(self) -> str:
        values = "  ".join(filter(None, self.values.values())) or "no label"
        side = ("", " on the right", " on the left")[self.side]
        return f"{values}  under {self.head}{side}" if self.head else values


def _hashes(column: Column) -> Array:
    return np.array(
        [zlib.crc32(value.lower().encode(errors="replace")) for value in column.values]
    )[column.codes]


def _traits(shard: Shard, is_phrase: bool) -> tuple[list[Array], Array, Array]:
    """What makes nodes alike, the closest likeness first; and two traits of their context."""
    labels = _hashes(shard.column(Role.CATEGORY).over(shard.column(Role.TAG)))
    forms = _hashes(shard.column(FORM))
    (start, end) = shard.bounds
    words = np.append(forms[shard.width > 0], 0)
    if not is_phrase:
        keys = [forms, _hashes(shard.column(Role.LEMMA)), labels * (shard.width >= 0)]
        return keys, words[np.minimum(start, len(words)) - 1], words[end]
    children = np.zeros(len(labels), np.int64)
    attached = shard.parent >= 0
    np.add.at(children, shard.parent[attached], labels[attached])
    return [children * ~shard.is_root], words[np.minimum(start, len(words) - 1)], words[end - 1]


def precedents(
    view: TreeView, node: str, others: Iterable[tuple[Shard, Sequence[PlaceT]]], own: PlaceT
) -> tuple[str, list[Precedent[PlaceT]]]:
    """What the cases have in common, and their analyses. Only finished layers count."""
    here = shard_of([view])
    is_phrase = view.is_phrase(view.nodes[node])
    row = 1 + list(view.nodes).index(node)
    keys, left, right = _traits(here, is_phrase)
    found: list[dict[object, Precedent[PlaceT]]] = [{} for _ in keys]
    for shard, places in others:
        their_keys, their_left, their_right = _traits(shard, is_phrase)
        is_other = np.array([place != own for place in places])[shard.sentence]
        is_close = (their_left == left[row]) | (their_right == right[row])
        for level, (key, theirs) in enumerate(zip(keys, their_keys, strict=True)):
            if key[row] and not any(found[:level]):
                rows = np.flatnonzero((theirs == key[row]) & is_other & (is_close | (level < 2)))
                _tally(found[level], shard, places, rows, is_close, is_phrase)
    level = next((level for level, each in enumerate(found) if each), 0)
    ranked = sorted(found[level].values(), key=lambda p: (bool(p.head), -p.close, -p.count))
    if level:  # another word's lemma and morphology say nothing of this one
        ranked = [precedent for precedent in ranked if precedent.head]
    return "the same kinds of children" if is_phrase else _LIKENESS[level], ranked


def _tally(
    found: dict[object, Precedent[PlaceT]], shard: Shard, places: Sequence[PlaceT], rows: Array,
    is_close: Array, is_phrase: bool,
) -> None:  # fmt: skip
    labels = shard.column(Role.CATEGORY).over(shard.column(Role.TAG))
    if is_phrase:
        groups = [(Layer.SYNTAX, [Role.CATEGORY, Role.RELATION])]
    else:
        groups = [(Layer.SYNTAX, [Role.RELATION]), (Layer.TAGS, list(LAYER_ROLES[Layer.TAGS]))]
    for layer, roles in groups:
        own = rows[shard.meta[f"status.{layer}"].where(Status.DONE.__eq__)[shard.sentence[rows]]]
        if layer is Layer.SYNTAX:
            own = own[shard.parent[own] >= 0]
        above = shard.parent[own]
        roles = [role for role in roles if role in shard.roles]
        sides = np.sign(above - own) * ~shard.is_root[above] * (shard.kind is Kind.DEPENDENCY)
        heads = np.where(shard.is_root[above], -1, labels.codes[above])
        context = [heads, sides] if layer is Layer.SYNTAX else [0 * own] * 2
        table = np.stack([*(shard.column(role).codes[own] for role in roles), *context], axis=1)
        kinds, which = np.unique(table, axis=0, return_inverse=True)
        for number, (*codes, head, side) in enumerate(kinds.tolist()):
            values = {r: shard.column(r).values[code] for r, code in zip(roles, codes, strict=True)}
            if layer is Layer.TAGS:
                name = ""
            elif head < 0:
                name = "the root"
            else:
                name = labels.values[head] or "a word"
            precedent = found.setdefault(
                (*values.items(), name, side), Precedent(values, name, side)
            )
            members = own[which.ravel() == number]
            precedent.count += len(members)
            precedent.close += int(is_close[members].sum())
            members = members[np.argsort(~is_close[members], kind="stable")]
            for row in members[: _EXAMPLES - len(precedent.examples)].tolist():
                place = places[shard.sentence[row]]
                node = shard.column(ID).at(slice(row, row + 1))
                precedent.examples.append((place, node[0], shard.passage([row])))


def new_head(view: TreeView, node_id: str, precedent: Precedent[PlaceT]) -> str | None:
    """Where a word moves to follow the precedent: the nearest head of its kind, if need be."""
    node = view.nodes[node_id]
    if not (precedent.head and view.scheme.kind is Kind.DEPENDENCY and node in view.terminals):
        return None
    side = view.terminals[:: precedent.side or 1]
    fitting = [
        word.id
        for word in side[side.index(node) + 1 :]
        if view.value(word, Role.TAG) == precedent.head
        and not edits.why_not_attach(view, node_id, word.id)
    ]
    if not precedent.side:
        fitting = [ROOT]
    return fitting[0] if fitting and node.parent not in fitting else None


def adopted(view: TreeView, node_id: str, precedent: Precedent[PlaceT]) -> Sentence:
    """The sentence with a node annotated as the precedent is."""
    sentence = view.sentence
    scheme = view.scheme
    node = view.nodes[node_id]
    if head := new_head(view, node_id, precedent):
        sentence = edits.attach(sentence, scheme, node_id, head)
    for role, value in precedent.values.items():
        if role in scheme.roles and (value or view.value(node, role)):
            sentence = edits.set_value(sentence, scheme, node_id, scheme.roles[role], value)
    return sentence
