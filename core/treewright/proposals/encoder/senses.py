"""The encoder tier's sense labeller: the instant one, with a regression on the word's vector."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np
from msgspec import Struct, field

from treewright.arrays import Array
from treewright.proposals.dependencies.encoder_scores import log_linear_mix
from treewright.proposals.encoder.heads import (
    FEWEST_SENTENCES,
    HeldOutScores,
    held_out,
    held_out_score,
)
from treewright.proposals.protocol import TrainingData
from treewright.proposals.senses.base import Rating, labelled_places
from treewright.proposals.senses.instant import InstantSenses
from treewright.treebank.scheme import Role
from treewright.treebank.senses import lemma_of
from treewright.treebank.view import TreeView

_MOST_USES = 600
_AT_ONCE = 2000
_LONG, _REACH = 60, 16  # of a long passage, only the words around its one instance are encoded
_RIDGE = 0.3
_MIXING_WEIGHTS = (0.4, 5.0)


class Uses(Struct, dict=True):
    """One lemma's vectors, as float16 bytes, with their senses."""

    vectors: list[bytes] = []
    senses: list[list[str]] = []

    def add(self, vector: Array, senses: list[str]) -> None:
        self.__dict__.pop("_fitted", None)
        self.vectors = [*self.vectors[1 - _MOST_USES :], vector.astype("<f2").tobytes()]
        self.senses = [*self.senses[1 - _MOST_USES :], senses]

    def margins(self, vector: Array, mean: Array, spread: Array, senses: list[str]) -> Array:
        """Score each sense for a vector: about 1 for one that fits, and 0 for the others.

        It is ridge regression on the cosines.
        """

        def unit(rows: Array) -> Array:
            rows = (rows.astype(np.float32) - mean) / spread
            return np.asarray(rows / (np.linalg.norm(rows, axis=-1, keepdims=True) + 1e-9))

        if "_fitted" not in self.__dict__:
            rows = unit(np.frombuffer(b"".join(self.vectors), "<f2").reshape(len(self.vectors), -1))
            names = sorted({sense for own in self.senses for sense in own})
            truth = np.array([[name in own for name in names] for own in self.senses], np.float32)
            duals = np.linalg.solve(rows @ rows.T + _RIDGE * np.eye(len(rows)), truth)
            self.__dict__["_fitted"] = names, (rows.T @ duals).astype(np.float32)
        names, weights = self.__dict__["_fitted"]
        found = dict(zip(names, (unit(vector) @ weights).tolist(), strict=True))
        return np.array([found.get(sense, 0) for sense in senses])


def _passage(view: TreeView, places: Sequence[int]) -> tuple[list[str], int]:
    """The words to encode, and the place of the first."""
    if len(view.forms) <= _LONG or len(places) > 1:
        return view.forms, 0
    start = max(places[0] - _REACH, 0)
    return view.forms[start : places[0] + _REACH + 1], start


class EncoderSenses(InstantSenses):
    title: ClassVar = "Encoder sense labeller"

    encoder: str = ""
    seen: dict[str, Uses] = {}
    mean: np.ndarray = field(default_factory=lambda: np.zeros(1, np.float32))
    spread: np.ndarray = field(default_factory=lambda: np.ones(1, np.float32))
    verdict: HeldOutScores | None = None

    def learn(self, lesson: TrainingData) -> None:
        views = [view for view in lesson.views if labelled_places(view)]
        if len(views) < FEWEST_SENTENCES or not self.resources.fingerprint:
            return super().learn(lesson)
        for start in range(0, len(views), _AT_ONCE):  # into the cache, in large batches
            passages = [
                _passage(v, list(labelled_places(v)))[0] for v in views[start : start + _AT_ONCE]
            ]
            if not (vectors := self.resources.encoded(passages)):
                return super().learn(lesson)
            if not start:
                sample = np.concatenate(vectors[:: len(vectors) // 300 + 1]).astype(np.float32)
                self.mean = sample.mean(axis=0)
                self.spread = sample.std(axis=0) + 0.02
        (rest, held) = held_out(views)
        self.encoder = self.resources.fingerprint
        super().learn(TrainingData(rest))
        both = held_out_score(self, held, _accuracy)
        self.encoder = ""
        self.verdict = HeldOutScores(len(held), held_out_score(self, held, _accuracy), both)
        if self.verdict.helps:
            self.encoder = self.resources.fingerprint
        else:
            self.seen = {}
        super().learn(TrainingData(held))

    def _vectors(self, view: TreeView, places: list[int]) -> dict[int, Array]:
        if not (self.encoder and places):
            return {}
        words, start = _passage(view, places)
        found = self.resources.encoded([words], self.encoder)
        return {place: found[0][place - start] for place in places} if found else {}

    def add(self, view: TreeView, places: list[int], senses: list[list[str]]) -> None:
        super().add(view, places, senses)
        for (place, vector), own in zip(self._vectors(view, places).items(), senses, strict=False):
            self.seen.setdefault(lemma_of(view, view.terminals[place]), Uses()).add(vector, own)

    def rate(self, view: TreeView, places: list[int]) -> Iterator[Rating]:
        lemmas = {place: lemma_of(view, view.terminals[place]) for place in places}
        vectors = self._vectors(view, [place for place in places if lemmas[place] in self.seen])
        for rating in super().rate(view, places):
            if rating.place in vectors:
                uses = self.seen[lemmas[rating.place]]
                margins = uses.margins(vectors[rating.place], self.mean, self.spread, rating.senses)
                both = log_linear_mix(
                    rating.probabilities[None], margins[None], None, _MIXING_WEIGHTS
                )
                rating = rating._replace(probabilities=both[0])
            yield rating

    @property
    def uses_encoder(self) -> bool:
        return bool(self.encoder)

    def explanation(self) -> list[str]:
        return self.verdict.lines("Senses") if self.verdict else []


def _accuracy(pairs: list[tuple[TreeView, TreeView]]) -> float:
    return float(
        np.mean(
            [
                ours.value(ours.terminals[place], Role.SENSE) in senses
                for gold, ours in pairs
                for place, senses in labelled_places(gold).items()
            ]
        )
    )
