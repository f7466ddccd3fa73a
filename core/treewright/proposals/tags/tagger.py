"""The instant tagger: tag, fine tag and morphology as one label, so only legal ones combine."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import ClassVar

import numpy as np
from msgspec import field

from treewright.compiled import Array, integers
from treewright.proposals.filling import Filling, settled
from treewright.proposals.learners.classifier import Classifier
from treewright.proposals.learners.templates import Templates
from treewright.proposals.protocol import Alternatives, Lesson, Proposer, Tags
from treewright.proposals.tags.lemmas import Lemmatiser
from treewright.proposals.words import (
    FORM_FACTS,
    TAG_FACTS,
    TagReader,
    form_facts,
    position_names,
    tags_of,
)
from treewright.treebank.scheme import TAG_ROLES
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView

_OF_FORMS = """
    | w.word | w.form | w.shape | w.length | w.stem | w.tail | w.shape w-1.punctuation
    w.end1 | w.end2 | w.end3 | w.end4 | w.end5 | w.start1 | w.start2 | w.start3 | w.start4
    w.end2 w.shape | w.end3 w.start2 | w.end1 w.length
    w-1.word | w+1.word | w-2.word | w+2.word | w-1.end2 | w+1.end2 | w-1.end3 | w+1.end3
    w-1.word w.word | w.word w+1.word | w-1.end2 w.end2 | w.end2 w+1.end2 | w-1.word w.end2
    w-1.shape w.shape | w.shape w+1.shape | w-1.shape w.shape w+1.shape
"""
_OF_TAGS = """
    w-1.tag | w+1.tag | w-1.full | w+1.full | w-2.cased | w+2.cased | w-1.fine | w+1.fine
    w-2.tag w-1.tag | w-1.tag w+1.tag | w+1.tag w+2.tag
    w-2.fine w-1.fine | w-3.tag w-2.tag w-1.tag
    w-1.tag w.word | w.word w+1.tag | w.word w+1.fine | w-1.full w.end1 | w.end1 w+1.full
    w-1.cased w.end2 | w.end2 w+1.cased | w.word w+1.tag w+2.tag | w-1.tag w.shape w+1.tag
"""
_FIRST = Templates(_OF_FORMS, ["w"], FORM_FACTS)
_SECOND = Templates(_OF_FORMS + _OF_TAGS.strip(), ["w"], FORM_FACTS + TAG_FACTS)
_FOLDS = 4
_OWN_WEIGHTS = 60  # so many of the commonest labels are more than the sum of their parts


def _untrained() -> Classifier:
    return Classifier.for_examples(0)


class Tagger(Proposer):
    """A first stage looks at the words; a second also at the first's tags of the neighbours."""

    layer: ClassVar = Layer.TAGS
    title: ClassVar = "Instant tagger"

    positions: list[str] = []
    labels: list[Tags] = []
    first: Classifier = field(default_factory=_untrained)
    second: Classifier = field(default_factory=_untrained)
    lemmatiser: Lemmatiser = field(default_factory=Lemmatiser)

    @cached_property
    def _reader(self) -> TagReader:
        return TagReader(self.positions)

    @cached_property
    def _columns(self) -> list[Array]:
        return [np.array(column, object) for column in zip(*self.labels, strict=True)]

    @cached_property
    def _optional(self) -> list[bool]:
        return ["" in column for column in zip(*self.labels, strict=True)]

    def learn(self, lesson: Lesson) -> None:
        views = lesson.views
        self.positions = position_names(views[0].scheme)
        tags = [tags_of(view) for view in views]
        counts = Counter(label for sentence in tags for label in sentence)
        self.first, self.second = (Classifier.for_examples(counts.total()) for _ in range(2))
        numbers = self._numbers([label for label, _ in counts.most_common()])
        labels = integers([numbers[label] for sentence in tags for label in sentence])
        facts = [self._form_facts(view) for view in views]
        codes = np.concatenate([_FIRST.of_words(sentence) for sentence in facts])
        passes = 10 if len(labels) < 50_000 else 6
        lengths = list(map(len, tags))
        folds = np.repeat(
            np.arange(len(views)) * min(len(views), 5 * _FOLDS) // len(views) % _FOLDS, lengths
        )
        guesses = labels.copy()
        for fold in range(_FOLDS if len(views) >= _FOLDS else 0):
            unseeing = Classifier.for_examples(len(labels), self.first.labels)
            unseeing.train(codes[folds != fold], labels[folds != fold], passes // 2, lesson.seed)
            guesses[folds == fold] = unseeing.best(codes[folds == fold])
        self.first.train(codes, labels, passes * 2 // 3, lesson.seed)
        for view, guessed in zip(views, np.split(guesses, np.cumsum(lengths)[:-1]), strict=True):
            lesson.guessed_tags[view] = [self.labels[number] for number in guessed.tolist()]
        pairs = zip(facts, views, strict=True)
        codes = np.concatenate([self._second_codes(f, lesson.guessed_tags[v]) for f, v in pairs])
        self.second.train(codes, labels, passes, lesson.seed)
        self.lemmatiser.learn(views, self._reader, lesson.seed)

    def update(self, view: TreeView) -> None:
        tags, facts = tags_of(view), self._form_facts(view)
        numbers = self._numbers(tags)
        labels = integers([numbers[label] for label in tags])
        codes = _FIRST.of_words(facts)
        guessed = [self.labels[number] for number in self.first.best(codes).tolist()]
        self.first.train(codes, labels, 6)
        self.second.train(self._second_codes(facts, guessed), labels, 8)
        self.lemmatiser.update(view, self._reader)

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        nodes, filling = view.terminals, Filling(view, alternatives)
        known = [
            settled(view, nodes, *pair) for pair in zip(TAG_ROLES, self._optional, strict=True)
        ]
        allowed = self._allowed(known)
        facts = self._form_facts(view)
        first = self.first.probabilities(_FIRST.of_words(facts), allowed).argmax(axis=1)
        codes = self._second_codes(facts, [self.labels[number] for number in first.tolist()])
        probabilities = self.second.probabilities(codes, allowed)
        tags = [self.labels[number] for number in probabilities.argmax(axis=1).tolist()]
        for column, (role, values) in enumerate(zip(TAG_ROLES, known, strict=True)):
            name = view.scheme.roles.get(role)
            blanks = [index for index, value in enumerate(values) if value is None]
            if name and blanks:
                filling.fill(name, [nodes[i] for i in blanks], [tags[i][column] for i in blanks])
                for index in blanks if alternatives is not None else ():
                    filling.offer(nodes[index], name, self._columns[column], probabilities[index])  # type: ignore[arg-type]
        self.lemmatiser.propose(filling, tags, self._reader)
        return filling.sentence()

    def _allowed(self, known: list[list[str | None]]) -> Array | None:
        """The labels that agree with what is settled, as far as any does."""
        if all(values.count(None) == len(values) for values in known):
            return None
        allowed = np.ones((len(known[0]), len(self.labels)), np.bool_)
        for column, values in zip(self._columns, known, strict=True):
            for index, value in enumerate(values):
                if value is not None and (agreeing := allowed[index] & (column == value)).any():
                    allowed[index] = agreeing
        return allowed

    def _numbers(self, tags: list[Tags]) -> dict[Tags, int]:
        numbers = {label: number for number, label in enumerate(self.labels)}
        for label in tags:
            if label not in numbers:
                numbers[label] = len(self.labels)
                own = [" ".join(label)] if len(self.labels) < _OWN_WEIGHTS else []
                self.labels.append(label)
                for stage in (self.first, self.second):
                    stage.add(self._reader.parts(label) + own)
                self.__dict__.pop("_columns", None)
                self.__dict__.pop("_optional", None)
        return numbers

    @staticmethod
    def _form_facts(view: TreeView) -> Array:
        return form_facts([view.form(node) for node in view.terminals])

    def _second_codes(self, facts: Array, tags: list[Tags]) -> Array:
        return _SECOND.of_words(np.concatenate([facts, self._reader.facts(tags)], axis=1))
