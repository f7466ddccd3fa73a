"""The instant tagger: tag, fine tag and morphology as one label, so only legal ones combine."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

import numpy as np
from msgspec import field

from treewright.arrays import Array
from treewright.proposals.learners.classifier import Classifier
from treewright.proposals.learners.templates import Templates
from treewright.proposals.protocol import Alternatives, Tags, TrainingData
from treewright.proposals.tags.base import BaseTagger
from treewright.proposals.tags.lexicon import LEXICON_FACTS, Lexicon
from treewright.proposals.words import (
    FORM_FACTS,
    TAG_FACTS,
    form_facts,
)
from treewright.treebank.view import TreeView

_OF_FORMS = """
    | w.word | w.form | w.shape | w.length | w.stem | w.tail | w.shape w-1.punctuation
    w.end1 | w.end2 | w.end3 | w.end4 | w.end5 | w.start1 | w.start2 | w.start3 | w.start4
    w.end2 w.shape | w.end3 w.start2 | w.end1 w.length
    w-1.word | w+1.word | w-2.word | w+2.word | w-1.end2 | w+1.end2 | w-1.end3 | w+1.end3
    w-1.word w.word | w.word w+1.word | w-1.end2 w.end2 | w.end2 w+1.end2 | w-1.word w.end2
    w-1.shape w.shape | w.shape w+1.shape | w-1.shape w.shape w+1.shape
    w.usual | w.classes | w.classes w.shape | w.classes w.end1 | w.usual w.end2 | w.usual w.end3
    w.kin | w.kin w.usual w.end1 | w-1.classes | w+1.classes | w.classes w+1.usual
    w-1.usual w.classes | w-1.word w.classes | w-1.shape w.shape w.usual
"""
_OF_TAGS = """
    w-1.tag | w+1.tag | w-1.full | w+1.full | w-2.cased | w+2.cased | w-1.fine | w+1.fine
    w-2.tag w-1.tag | w-1.tag w+1.tag | w+1.tag w+2.tag
    w-2.fine w-1.fine | w-3.tag w-2.tag w-1.tag
    w-1.tag w.word | w.word w+1.tag | w.word w+1.fine | w-1.full w.end1 | w.end1 w+1.full
    w-1.cased w.end2 | w.end2 w+1.cased | w.word w+1.tag w+2.tag | w-1.tag w.shape w+1.tag
"""
_FIRST_STAGE = """
    | w.word | w.shape | w.stem | w.shape w-1.punctuation | w.end1 | w.end2 | w.end3 | w.end4
    w.start2 | w.start3 | w.end2 w.shape | w-1.word | w+1.word | w-1.end2 | w+1.end2
    w-1.end2 w.end2 | w.end2 w+1.end2 | w-1.shape w.shape w+1.shape | w.kin | w.usual w.end2
    w.classes | w.classes w.shape | w-1.classes | w+1.classes | w.classes w+1.usual
    w-1.usual w.classes
"""
_FIRST = Templates(_FIRST_STAGE, ["w"], FORM_FACTS + LEXICON_FACTS)
_SECOND = Templates(_OF_FORMS + _OF_TAGS.strip(), ["w"], FORM_FACTS + LEXICON_FACTS + TAG_FACTS)
_FOLDS = 2
_FOLD_PASSES = 3
_RUNS = 16
_FEW_WORDS = 700
_ALL_FACTS = len(FORM_FACTS + LEXICON_FACTS + TAG_FACTS)
_INVERSE_TEMPERATURE = 0.64  # calibrates the probabilities
_OWN_WEIGHTS = 20  # so many of the commonest labels are more than the sum of their parts


def _untrained() -> Classifier:
    return Classifier.for_examples(0)


class Tagger(BaseTagger):
    """A log-linear tagger in two stages.

    The first looks at the words, and the second also at the first's tags of the neighbours.
    """

    title: ClassVar = "Instant tagger"

    lexicon: Lexicon = field(default_factory=Lexicon)
    first: Classifier = field(default_factory=_untrained)
    second: Classifier = field(default_factory=_untrained)

    def learn_labels(self, lesson: TrainingData, labels: list[Array]) -> None:
        views = lesson.views
        truth = np.concatenate(labels)
        self.first, self.second = (Classifier.for_examples(len(truth)) for _ in range(2))
        self._add_new_labels()
        # Runs of sentences are held out together, so that their names and topics are unseen too.
        runs = np.arange(len(views)) * min(len(views), _RUNS) // len(views)
        facts = self._learn_lexicon(views, labels, runs)
        codes = np.concatenate([_FIRST.of_words(sentence) for sentence in facts])
        if len(truth) < 4000:
            passes = 18
        elif len(truth) < 50_000:
            passes = 9
        else:
            passes = 6
        lengths = list(map(len, labels))
        folds = np.repeat(runs % _FOLDS, lengths)
        guesses = truth.copy()
        if len(views) >= _FOLDS:
            for fold in range(_FOLDS):
                is_held_out = folds == fold
                fold_model = Classifier.for_examples(len(truth), self.first.labels)
                fold_model.train(
                    codes[~is_held_out], truth[~is_held_out], _FOLD_PASSES, lesson.seed
                )
                guesses[is_held_out] = fold_model.best(codes[is_held_out])
        self._trust_lexicon(self.first, _FIRST, views, truth)
        self.first.train(codes, truth, passes // 2, lesson.seed)
        for view, guessed in zip(views, np.split(guesses, np.cumsum(lengths)[:-1]), strict=True):
            lesson.guessed_tags[view] = self.tags(guessed)
        pairs = zip(facts, views, strict=True)
        codes = np.concatenate([self._second_codes(f, lesson.guessed_tags[v]) for f, v in pairs])
        self._trust_lexicon(self.second, _SECOND, views, truth)
        self.second.train(codes, truth, passes, lesson.seed)

    def update_labels(self, view: TreeView, labels: Array) -> None:
        self._add_new_labels()
        facts = self._facts(view.forms)
        self.lexicon.add(view.forms, self._classes(labels))
        codes = _FIRST.of_words(facts)
        guessed = self.tags(self.first.best(codes))
        self.first.train(codes, labels, 6)
        self.second.train(self._second_codes(facts, guessed), labels, 8)

    def choose(
        self, view: TreeView, allowed: Array | None, alternatives: Alternatives | None
    ) -> tuple[Array, Array | None]:
        facts = self._facts(view.forms)
        first = self.first.best(_FIRST.of_words(facts), allowed)
        codes = self._second_codes(facts, self.tags(first))
        if alternatives is None:
            return self.second.best(codes, allowed), None
        probabilities = self.second.probabilities(codes, allowed, _INVERSE_TEMPERATURE)
        return probabilities.argmax(axis=1), probabilities

    def _trust_lexicon(
        self, stage: Classifier, templates: Templates, views: Sequence[TreeView], truth: Array
    ) -> None:
        """With little data, pretrain a stage to follow the lexicon.

        A few sentences repeat too few words to teach that a word tends to keep its class.
        """
        if len(truth) < _FEW_WORDS:
            # All facts but the lexicon's classes are noise, so only those can be learned from.
            known = np.concatenate([self.lexicon.facts(view.forms) for view in views])
            noise = np.random.default_rng(0).integers(1 << 30, size=(len(known), _ALL_FACTS))
            noise[:, len(FORM_FACTS) : len(FORM_FACTS) + 2] = known[:, :2]
            width = _ALL_FACTS - len(TAG_FACTS) if templates is _FIRST else _ALL_FACTS
            stage.train(templates.of_words(np.ascontiguousarray(noise[:, :width])), truth, 2)

    def _facts(self, forms: list[str]) -> Array:
        return np.concatenate([form_facts(forms), self.lexicon.facts(forms)], axis=1)

    def _classes(self, labels: Array) -> list[str]:
        return list(map(self.reader.coarse, self.tags(labels)))

    def _learn_lexicon(
        self, views: Sequence[TreeView], labels: list[Array], runs: Array
    ) -> list[Array]:
        """Build the lexicon, and return each sentence's facts as the other runs give them."""
        words = [(v.forms, self._classes(own)) for v, own in zip(views, labels, strict=True)]
        self.lexicon = Lexicon()
        facts = []
        for sentence in words:
            self.lexicon.add(*sentence)
        for run in np.unique(runs):
            held_out = [words[number] for number in np.flatnonzero(runs == run)]
            for sentence in held_out:
                self.lexicon.add(*sentence, -1)
            facts += [self._facts(forms) for forms, _ in held_out]
            for sentence in held_out:
                self.lexicon.add(*sentence)
        return facts

    def _add_new_labels(self) -> None:
        for number in range(len(self.first.labels), len(self.labels)):
            label = self.labels[number]
            parts = self.reader.parts(label)
            if number < _OWN_WEIGHTS:
                parts.append(" ".join(label))
            for stage in (self.first, self.second):
                stage.add(parts)

    def _second_codes(self, facts: Array, tags: list[Tags]) -> Array:
        return _SECOND.of_words(np.concatenate([facts, self.reader.facts(tags)], axis=1))
