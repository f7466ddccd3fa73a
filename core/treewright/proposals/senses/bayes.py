"""Naive Bayes over the words around an occurrence, with Ng's smoothing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.proposals.senses.base import Rating, SenseProposer
from treewright.treebank.senses import lemma_of
from treewright.treebank.view import TreeView, is_punctuation

_WINDOW = 10
_NEAR = 2  # these neighbours count again, with their position


class SenseCounts(Struct):
    """How often one lemma had each sense, and each feature with each sense."""

    uses: dict[str, int] = {}
    features: dict[str, dict[str, int]] = {}  # feature → sense → count

    def add(self, sense: str, features: Sequence[str]) -> None:
        self.uses[sense] = self.uses.get(sense, 0) + 1
        for feature in features:
            counts = self.features.setdefault(feature, {})
            counts[sense] = counts.get(sense, 0) + 1

    def log_scores(self, features: Sequence[str]) -> Array:
        """For each sense in `uses`: log P(sense) + the sum of log P(feature | sense)."""
        uses = np.array(list(self.uses.values()), float)
        seen = [self.features.get(feature, {}) for feature in features]
        counts = np.array([[row.get(sense, 0) for sense in self.uses] for row in seen]).reshape(
            -1, len(uses)
        )
        likelihoods = np.where(counts > 0, counts / uses, uses / uses.sum() ** 2)
        return np.asarray(np.log(uses / uses.sum()) + np.log(likelihoods).sum(axis=0))


def context_features(forms: Sequence[str], place: int) -> list[str]:
    features = []
    for other in range(max(0, place - _WINDOW), min(len(forms), place + _WINDOW + 1)):
        if other != place and not is_punctuation(word := forms[other].lower()):
            features.append(word)
            if abs(other - place) <= _NEAR:
                features.append(f"{other - place} {word}")
    return features


class NaiveBayes(SenseProposer):
    title: ClassVar = "Naive Bayes"

    lemmas: dict[str, SenseCounts] = {}

    def add(self, view: TreeView, places: list[int], senses: list[list[str]]) -> None:
        for place, own in zip(places, senses, strict=True):
            counts = self.lemmas.setdefault(lemma_of(view, view.terminals[place]), SenseCounts())
            for sense in own:
                counts.add(sense, self.features(view.forms, place))

    def features(self, forms: Sequence[str], place: int) -> list[str]:
        return context_features(forms, place)

    def rate(self, view: TreeView, places: list[int]) -> Iterator[Rating]:
        for place in places:
            if counts := self.lemmas.get(lemma_of(view, view.terminals[place])):
                # Ng's smoothing would let a word never seen with any sense vote for the commonest.
                features = [f for f in self.features(view.forms, place) if f in counts.features]
                odds = np.exp((scores := counts.log_scores(features)) - scores.max())
                yield Rating(place, list(counts.uses), odds / odds.sum())


class CommonestSense(NaiveBayes):
    title: ClassVar = "Commonest sense"

    def features(self, forms: Sequence[str], place: int) -> list[str]:
        return []
