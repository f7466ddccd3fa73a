"""The commonest-tag baseline, and the hidden Markov tagger."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.inference.viterbi import posteriors, viterbi
from treewright.proposals.protocol import Alternatives, TrainingData
from treewright.proposals.tags.base import BaseTagger
from treewright.treebank.view import TreeView

_ANY, _CAPITAL = "\tany", "\tcapital"  # no form holds a tab
_START = -1
_LIDSTONE = 0.05
_ENDINGS = 3


def _add(table: dict[int, int], label: int, count: int = 1) -> None:
    table[label] = table.get(label, 0) + count


class CommonestTag(BaseTagger):
    """Gives each word the tag that it had most often.

    An unknown word gets the commonest tag of all, or of capitalised words inside a sentence.
    """

    title: ClassVar = "Commonest tag"

    lexicon: dict[str, dict[int, int]] = {}

    def learn_labels(self, lesson: TrainingData, labels: list[Array]) -> None:
        for view, numbers in zip(lesson.views, labels, strict=True):
            self.update_labels(view, numbers)

    def update_labels(self, view: TreeView, labels: Array) -> None:
        for place, (form, label) in enumerate(zip(view.forms, labels.tolist(), strict=True)):
            keys = [form, _ANY]
            if place and form[:1].isupper():
                keys.append(_CAPITAL)
            for key in keys:
                _add(self.lexicon.setdefault(key, {}), label)

    def counts(self, key: str) -> Array:
        row = np.zeros(len(self.labels))
        found = self.lexicon.get(key, {})
        row[list(found)] = list(found.values())
        return row

    def choose(
        self, view: TreeView, allowed: Array | None, alternatives: Alternatives | None
    ) -> tuple[Array, Array]:
        anything = self.counts(_ANY) + 1
        rows = []
        for place, form in enumerate(view.forms):
            is_name = place and form[:1].isupper() and form not in self.lexicon
            rows.append(
                self.counts(_CAPITAL if is_name else form) + 0.01 * anything / anything.sum()
            )
        counts = np.array(rows)
        if allowed is not None:
            counts = counts * allowed
        return counts.argmax(axis=1), counts / counts.sum(axis=1, keepdims=True)


class HiddenMarkov(CommonestTag):
    """A hidden Markov tagger over tag bigrams, with Lidstone smoothing.

    A tag emits an unknown word as often as it has a new one in training, and new words' endings and
    capitals share that mass out.
    """

    title: ClassVar = "Hidden Markov model"

    steps: dict[int, dict[int, int]] = {}

    def update_labels(self, view: TreeView, labels: Array) -> None:
        for form, label in zip(view.forms, labels.tolist(), strict=True):
            if form not in self.lexicon:
                for key in _clues(form):
                    _add(self.lexicon.setdefault(key, {}), label)
            for key in (form, _ANY):
                _add(self.lexicon.setdefault(key, {}), label)
        for before, label in pairwise([_START, *labels.tolist()]):
            _add(self.steps.setdefault(before, {}), label)
        self.__dict__.pop("_log_steps", None)

    @cached_property
    def _log_steps(self) -> Array:
        """The log probabilities of transitions between tags. The last row is the start's."""
        counts = np.full((len(self.labels) + 1, len(self.labels)), _LIDSTONE)
        for before, following in self.steps.items():
            counts[before, list(following)] += list(following.values())
        return np.asarray(np.log(counts / counts.sum(axis=1, keepdims=True)))

    def choose(
        self, view: TreeView, allowed: Array | None, alternatives: Alternatives | None
    ) -> tuple[Array, Array]:
        totals = self.counts(_ANY)
        new = self.counts("\tnew")
        unknown = (new + 0.01) / (totals + 1)
        rows = []
        for place, form in enumerate(view.forms):
            row = (1 - unknown) * self.counts(form) / totals
            if not (row if allowed is None else row * allowed[place]).any():
                belief = prior = (new + 0.01) / (new + 0.01).sum()
                for clue in _clues(form)[1:]:  # each longer clue refines the one before
                    seen = self.counts(clue)
                    belief = (seen + 3 * belief) / (seen.sum() + 3)
                row = unknown * belief / prior
            rows.append(row if allowed is None else row * allowed[place])
        with np.errstate(divide="ignore"):
            steps = self._log_steps
            emissions = np.log(rows)
        return integers(viterbi(steps[-1], steps[:-1], emissions)[0]), posteriors(
            steps[-1], steps[:-1], emissions
        )


def _clues(form: str) -> list[str]:
    """The lexicon's keys for an unknown word, from the most general to its longest ending."""
    if form[:1].isupper():
        kind = "A"
    elif form[:1].isdigit():
        kind = "0"
    else:
        kind = "a"
    return [
        "\tnew",
        f"\t{kind}",
        *(f"\t{kind} {size} {form[-size:]}" for size in range(1, _ENDINGS + 1)),
    ]
