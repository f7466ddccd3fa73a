"""Everyone's decisions side by side: one column for each word or phrase, one row per work."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby

import numpy as np
from msgspec import Struct

from treewright.comparison.alignment import aligned_words
from treewright.comparison.coefficients import Codes
from treewright.comparison.matching import (
    AnnotatedSentence,
    AnnotationSet,
    Pairing,
    Passage,
    passages,
)
from treewright.treebank.progress import is_finished
from treewright.treebank.scheme import LAYER_ROLES, TAG_ROLES, Kind, Role, split_tag
from treewright.treebank.senses import joined, senses_in
from treewright.treebank.sentence import PARENT, ROOT, Layer, Node, Origin, Status, origin_of
from treewright.treebank.view import TreeView, is_punctuation

MISSING = -1
HEAD = "head"
_VIRTUAL_ROOTS = ("ROOT", "TOP", "VROOT")
_LAYER_OF: dict[str, Layer] = {HEAD: Layer.SYNTAX} | {
    r: layer for layer, roles in LAYER_ROLES.items() for r in roles
}


class ComparisonOptions(Struct, frozen=True):
    """What counts in a comparison.

    `punctuation` left open means: it counts among the words, but not in brackets.
    """

    punctuation: bool | None = None
    subtypes: bool = True
    unfinished: bool = False
    match: Pairing = Pairing.ANY

    def describe(self) -> str:
        punctuation = {
            None: "punctuation counts, except in brackets",
            True: "punctuation counts",
            False: "without punctuation",
        }
        subtypes = "whole labels" if self.subtypes else "labels without subtypes"
        layers = "unfinished layers too" if self.unfinished else "finished layers only"
        return f"{punctuation[self.punctuation]}; {subtypes}; {layers}"


@dataclass
class Ratings:
    """One layer: `codes[work, n]` is the number of a label in the column `columns[n]`."""

    labels: list[str]
    codes: Codes
    columns: Codes
    accepted: Codes  # like `codes`: whether the value is a proposal that was merely accepted


Cell = tuple[AnnotatedSentence, Node]


class RatingMatrix:
    """The labels that several works give to the same words and phrases, aligned in columns.

    `excused` numbers the works whose unfinished layers count anyway, such as a parser's.
    """

    def __init__(
        self,
        works: Sequence[AnnotationSet],
        settings: ComparisonOptions,
        excused: Sequence[int] = (),
    ) -> None:
        self.works = works
        self.settings = settings
        self._excused = excused
        self.passages: list[Passage] = []
        self.shared: list[Passage] = []  # with those whose trees are not finished
        self.left_out: Counter[str] = Counter()
        self.cells: list[dict[int, Cell]] = [{} for _ in works]
        self.spans: dict[int, int] = {}  # of the columns that are phrases, as bits over words
        self.gapped: set[int] = set()  # those that skip a word which counts
        self._passage_of: list[int] = []
        self._heads: list[dict[int, str]] = [{} for _ in works]
        finished = []
        for passage in passages(works, settings.match):
            count = max(map(len, passage))
            if any(
                Status.EXCLUDED in i.view.sentence.status.values()
                for items in passage
                for i in items
            ):
                self.left_out["marked as excluded"] += count
            elif sum(map(bool, passage)) < 2:
                self.left_out[
                    f"only in {works[next(n for n, items in enumerate(passage) if items)].name}"
                ] += count
            else:
                self.shared.append(passage)
                done = [
                    [self._counts(n, items, layer) for layer in Layer]
                    for n, items in enumerate(passage)
                ]
                if np.sum(done, axis=0).max() < 2:
                    self.left_out["not finished on two sides"] += count
                    continue
                finished.append(done)
                self._add(passage)
        self.passage_of: Codes = np.array(self._passage_of, int)
        flags = np.array(finished, bool).reshape(-1, len(works), len(Layer))
        self.finished = {layer: flags[:, :, n].T for n, layer in enumerate(Layer)}
        self.is_word: Codes = np.ones(len(self.passage_of), bool)
        self.is_word[list(self.spans)] = False

    @cached_property
    def present(self) -> Codes:
        present = np.zeros((len(self.works), len(self.passage_of)), bool)
        for row, cells in zip(present, self.cells, strict=True):
            row[list(cells)] = True
        return present

    @cached_property
    def layers(self) -> dict[str, Ratings]:
        """The ratings of each role and of `HEAD`, where at least two works have them.

        A word that a work lacks is `MISSING` there.
        """
        found = {name: self._ratings(name) for name in (*Role, HEAD) if name in _LAYER_OF}
        return {str(name): ratings for name, ratings in found.items() if ratings}

    @cached_property
    def features(self) -> dict[str, Ratings]:
        """Each morphological category, over the words where somebody gave it."""
        found: dict[str, Ratings] = {}
        scheme = next((work.items[0].view.scheme for work in self.works if work.items), None)
        for role in reversed(TAG_ROLES):
            ratings = self.layers.get(role)
            if ratings is None or scheme is None or found:
                continue
            parts = [split_tag(label, scheme.attribute_for(role)) for label in ratings.labels]
            for name in sorted({name for part in parts for name, value in part.items() if value}):
                labels = sorted({"", *(part.get(name, "") for part in parts)})
                codes = np.array([*(labels.index(p.get(name, "")) for p in parts), MISSING])[
                    ratings.codes
                ]
                given = (codes > 0).any(axis=0)
                found[name] = Ratings(
                    labels, codes[:, given], ratings.columns[given], ratings.accepted[:, given]
                )
        return found

    def rated(self, name: str, one: int, other: int) -> Codes:
        """For each passage, whether both works have finished the layer of this role."""
        return np.asarray(self.finished[_LAYER_OF[name]][[one, other]].all(axis=0))

    def label(self, view: TreeView, node: Node, role: Role) -> str:
        if role is Role.SENSE:  # the order of several does not matter
            return joined(senses_in(value := view.value(node, role))) or value
        if role is not Role.RELATION:
            return view.value(node, role)
        return view.relation(node) if self.settings.subtypes else _main_type(view.relation(node))

    def _counts(self, work: int, items: list[AnnotatedSentence], layer: Layer) -> bool:
        anyway = self.settings.unfinished or work in self._excused
        return bool(items) and (anyway or all(is_finished(item.view, layer) for item in items))

    def _add(self, passage: Passage) -> None:
        columns: dict[Hashable, int] = {}
        start = len(self._passage_of)
        for work, words in enumerate(aligned_words(passage)):
            column_of = {
                (item, node.id): start + columns.setdefault(key, len(columns))
                for key, (item, node) in words.items()
            }
            bits = {}
            for item, node in words.values():
                column = column_of[item, node.id]
                view = item.view
                is_phrasal = view.scheme.kind is Kind.PHRASE
                mark = (is_phrasal or self.settings.punctuation is False) and is_punctuation(
                    view.form(node)
                )
                if not mark or self.settings.punctuation is not False:
                    self.cells[work][column] = (item, node)
                if not is_phrasal:
                    head = column_of.get((item, node.parent or ""))
                    above = "root" if node.parent == ROOT else ""
                    self._heads[work][column] = above if head is None else f"{head - column:+}"
                elif not mark or self.settings.punctuation:
                    bits[item, node.id] = 1 << (column - start)
            seen = Counter[int]()
            counted = sum(bits.values())
            for item in passage[work]:
                for phrase, span in _brackets(item, bits):
                    seen[span] += 1
                    column = start + columns.setdefault(("phrase", span, seen[span]), len(columns))
                    self.cells[work][column], self.spans[column] = (item, phrase), span
                    if counted & ~span & (1 << span.bit_length()) - (span & -span):
                        self.gapped.add(column)
        self._passage_of += [len(self.passages)] * len(columns)
        self.passages.append(passage)

    @cached_property
    def _touched(self) -> list[list[int]]:
        """Each work's columns with any value that was not imported."""
        return [
            [
                column
                for column, (item, node) in cells.items()
                if node.origins or ((token := item.view.tokens.get(node.token)) and token.origins)
            ]
            for cells in self.cells
        ]

    def _labels(self, cells: dict[int, Cell], role: Role) -> dict[int, str]:
        if role is not Role.RELATION:
            is_phrasal = role is Role.CATEGORY
            columns = [c for c in cells if (c in self.spans) is is_phrasal]
        else:
            columns = list(cells)
        labels: dict[int, str] = {}
        for item, run in groupby(columns, lambda column: cells[column][0]):
            view = item.view
            own = list(run)
            if name := view.scheme.roles.get(role):
                nodes = [cells[column][1] for column in own]
                found = view.column(nodes, name)
                if role in (Role.RELATION, Role.SENSE) and any(found):
                    found = [self.label(view, node, role) for node in nodes]
                labels.update(zip(own, found, strict=True))
        return labels

    def _ratings(self, name: str) -> Ratings | None:
        numbers = {"": 0}
        codes = np.full(self.present.shape, MISSING)
        accepted = np.zeros(self.present.shape, bool)
        for work, cells in enumerate(self.cells):
            if name == HEAD:
                values = {c: self._heads[work][c] for c in cells if c in self._heads[work]}
            else:
                values = self._labels(cells, Role(name))
            if any(values.values()) or work in self._excused:
                codes[work, list(values)] = [
                    numbers.setdefault(v, len(numbers)) for v in values.values()
                ]
                touched = [column for column in self._touched[work] if column in values]
                accepted[work, touched] = [_is_accepted(*cells[c], name) for c in touched]
        codes[~self.finished[_LAYER_OF[name]][:, self.passage_of]] = MISSING
        kept = np.asarray((codes >= (1 if name is Role.SENSE else 0)).any(axis=0))
        if not ((codes >= 0).sum(axis=0) > 1).any() or not (codes > 0).any():
            return None
        return Ratings(list(numbers), codes[:, kept], kept.nonzero()[0], accepted[:, kept])


@cache
def _main_type(relation: str) -> str:
    return re.split(r"(?<=.)[:+]", relation)[0]


def _is_accepted(item: AnnotatedSentence, node: Node, name: str) -> bool:
    view = item.view
    origin = (
        origin_of(node, PARENT)
        if name == HEAD
        else view.origin(node, view.scheme.roles[Role(name)])
    )
    return origin is Origin.ACCEPTED


def _brackets(
    item: AnnotatedSentence, bits: dict[tuple[AnnotatedSentence, str], int]
) -> list[tuple[Node, int]]:
    """The phrases, lowest first, each with its words as bits. The virtual root is left out."""
    view = item.view
    if not view.phrases:
        return []
    spans = {node.id: bits.get((item, node.id), 0) for node in view.tree.nodes}
    found = []
    for node in reversed(view.top_down):
        if node.parent in spans:
            spans[node.parent] |= spans[node.id]
        is_virtual = node.parent == ROOT and view.value(node, Role.CATEGORY) in _VIRTUAL_ROOTS
        if node.token is None and spans[node.id] and not is_virtual:
            found.append((node, spans[node.id]))
    return found
