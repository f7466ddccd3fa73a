"""The instant tagger, with the supertagger's classifiers for unknown nouns."""

from __future__ import annotations

from collections import Counter
from typing import ClassVar

import numpy as np

from treewright.arrays import Array
from treewright.proposals.filling import ranked
from treewright.proposals.protocol import Alternatives, Tags, TrainingData
from treewright.proposals.supertags.composing import PREFIX, VALUES
from treewright.proposals.supertags.features import own_features, template_features, word_class
from treewright.proposals.supertags.labels import morphology_of, tree_properties
from treewright.proposals.supertags.maxent import Features, MaximumEntropy
from treewright.proposals.tags.tagger import Tagger
from treewright.treebank.view import TreeView

_RARE, _ENOUGH = 3, 5000  # with so many rare nouns, the frequent ones only mislead
_WEIGHT = 0.5  # of the supertagger's probabilities, beside the tagger's


def plain_tags(tags: list[Tags]) -> list[str]:
    """The fine tag where it names a word class and no more, as STTS does."""
    return [fine if 0 < len(fine) < 9 else tag or fine for tag, fine, _ in tags]


def is_noun(tags: Tags) -> bool:
    return word_class(tags[0] or tags[1]) == "noun"


class Supertagger(Tagger):
    """A tagger that reweighs unknown nouns' tags with a classifier for each of their properties."""

    title: ClassVar = "Instant tagger with supertags for unknown nouns"

    known: dict[str, int] = {}
    classifiers: dict[str, MaximumEntropy] = {}

    def learn_labels(self, lesson: TrainingData, labels: list[Array]) -> None:
        super().learn_labels(lesson, labels)
        self.known = dict(Counter(form for view in lesson.views for form in view.forms))
        nouns = [
            (view, n, tags)
            for view, own in zip(lesson.views, labels, strict=True)
            for n, tags in enumerate(self.tags(own))
            if is_noun(tags)
        ]
        rare = [
            noun for noun in nouns if self.known[noun[0].form(noun[0].terminals[noun[1]])] <= _RARE
        ]
        examples: dict[str, list[tuple[Features, str]]] = {name: [] for name in VALUES}
        if len(rare) >= _ENOUGH:
            nouns = rare
        for view, place, tags in nouns:
            around = view.forms, plain_tags(lesson.guessed_tags[view]), place
            shared = template_features(*around)
            for name, value in self.properties(view, place, tags).items():
                examples[name].append((shared + own_features(name, *around), value))
        self.classifiers = {
            name: MaximumEntropy.trained(
                [features for features, _ in found], [value for _, value in found]
            )
            for name, found in examples.items()
            if found
        }

    def properties(self, view: TreeView, place: int, tags: Tags) -> dict[str, str]:
        """A noun's true properties, as far as its annotation tells."""
        return morphology_of(tags, self.reader) | tree_properties(view, view.terminals[place])

    def beliefs(self, forms: list[str], tags: list[Tags], place: int) -> dict[str, Array]:
        """The probabilities of each property's values, for the noun at this place."""
        around = forms, plain_tags(tags), place
        shared = template_features(*around)
        return {
            name: c.probabilities(shared + own_features(name, *around))
            for name, c in self.classifiers.items()
        }

    def update_labels(self, view: TreeView, labels: Array) -> None:
        super().update_labels(view, labels)
        self.known.update({form: self.known.get(form, 0) + 1 for form in view.forms})

    def choose(
        self, view: TreeView, allowed: Array | None, alternatives: Alternatives | None
    ) -> tuple[Array, Array]:
        best, probabilities = super().choose(view, allowed, {})
        assert probabilities is not None
        forms = view.forms
        tags = self.tags(best)
        for place in (
            n for n, form in enumerate(forms) if form not in self.known and is_noun(tags[n])
        ):
            row = probabilities[place]
            beliefs = self.beliefs(forms, tags, place)
            chances = {
                name: dict(zip(self.classifiers[name].classes, b.tolist(), strict=True))
                for name, b in beliefs.items()
            }
            nouns = [
                number
                for number in np.flatnonzero(row > 1e-4).tolist()
                if is_noun(self.labels[number])
            ]
            mass = row[nouns].sum()
            for number in nouns:
                said = morphology_of(self.labels[number], self.reader)
                for name in chances.keys() & ("kas", "num", "gen"):
                    row[number] *= (
                        chances[name].get(said.get(name, ""), 1 / len(chances[name])) + 1e-3
                    ) ** _WEIGHT
            row[nouns] *= mass / row[nouns].sum()
            if alternatives is not None:
                for name, belief in beliefs.items():
                    key = view.terminals[place].id, PREFIX + name
                    alternatives[key] = ranked(self.classifiers[name].classes, belief)
        return probabilities.argmax(axis=1), probabilities
