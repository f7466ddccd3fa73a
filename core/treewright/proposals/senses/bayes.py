"""Naive Bayes over the words around an occurrence, with Ng's smoothing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

import numpy as np
from msgspec import Struct

from treewright.compiled import Array
from treewright.proposals.filling import Filling, settled
from treewright.proposals.protocol import Alternatives, Lesson, Proposer
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import Layer, Node, Sentence
from treewright.treebank.view import TreeView, is_punctuation

_WINDOW = 10
_NEAR = 2  # these neighbours count again, with their position


class SenseCounts(Struct):
    """What is known of one lemma."""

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


def sense_key(view: TreeView, node: Node) -> str:
    return (view.value(node, Role.LEMMA) or view.form(node)).lower()


def context_features(forms: Sequence[str], place: int) -> list[str]:
    features = []
    for other in range(max(0, place - _WINDOW), min(len(forms), place + _WINDOW + 1)):
        if other != place and not is_punctuation(word := forms[other].lower()):
            features.append(word)
            if abs(other - place) <= _NEAR:
                features.append(f"{other - place} {word}")
    return features


class NaiveBayes(Proposer):
    layer: ClassVar = Layer.SENSES
    title: ClassVar = "Naive Bayes"

    lemmas: dict[str, SenseCounts] = {}

    def learn(self, lesson: Lesson) -> None:
        for view in lesson.views:
            self.update(view)

    def update(self, view: TreeView) -> None:
        forms = [view.form(node) for node in view.terminals]
        for place, node in enumerate(view.terminals):
            if sense := view.value(node, Role.SENSE):
                counts = self.lemmas.setdefault(sense_key(view, node), SenseCounts())
                counts.add(sense, context_features(forms, place))

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        filling, name = Filling(view, alternatives), view.scheme.roles.get(Role.SENSE)
        forms = [view.form(node) for node in view.terminals]
        known = settled(view, view.terminals, Role.SENSE, False)
        for place, node in enumerate(view.terminals):
            if name and known[place] is None and (counts := self.lemmas.get(sense_key(view, node))):
                # Ng's smoothing would let a word never seen with any sense vote for the commonest.
                features = [f for f in context_features(forms, place) if f in counts.features]
                scores = counts.log_scores(features)
                odds, senses = np.exp(scores - scores.max()), list(counts.uses)
                filling.fill(name, [node], [senses[odds.argmax()]])
                filling.offer(node, name, senses, odds / odds.sum())
        return filling.sentence()
