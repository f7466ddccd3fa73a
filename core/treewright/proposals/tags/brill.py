"""Brill's tagger: the commonest tag, and then a learned list of rules that mend it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.proposals.protocol import Alternatives, TrainingData
from treewright.proposals.tags.classical import CommonestTag
from treewright.treebank.view import TreeView

_PAD = 3
_NONE = -1
_MOST_RULES = 300
_MOST_WORDS = 30_000
# In the order that breaks ties. Each has its offsets, and whether one of them suffices.
_OF_TAGS = {
    "the tag before is": ((-1,), True),
    "the tag after is": ((1,), True),
    "the tag two before is": ((-2,), True),
    "the tag two after is": ((2,), True),
    "one of the two tags before is": ((-1, -2), True),
    "one of the two tags after is": ((1, 2), True),
    "one of the three tags before is": ((-1, -2, -3), True),
    "one of the three tags after is": ((1, 2, 3), True),
    "the tags around are": ((-1, 1), False),
    "the two tags before are": ((-2, -1), False),
    "the two tags after are": ((1, 2), False),
}
_OF_WORDS = (
    "the word is", "the word before is",
    "the unknown word ends in the letter", "the unknown word ends in the two letters",
    "the unknown word ends in the three letters",
    "the unknown word holds", "the unknown word follows", "the unknown word precedes",
)  # fmt: skip


class BrillRule(NamedTuple):
    """Change the tag `old` to `new` where a condition holds.

    A condition on tags has label numbers in `tags`; one on words has its `text`.
    """

    old: int
    new: int
    condition: str
    tags: tuple[int, ...]
    text: str
    gain: int


def _word_clues(forms: Sequence[str], place: int, is_known: bool) -> tuple[str, ...]:
    form = forms[place]
    before = forms[place - 1] if place else ""
    after = "".join(forms[place + 1 : place + 2])
    cases = tuple(
        "capitalised" if word[:1].isupper() else "not capitalised" for word in (form, before)
    )
    if is_known:
        return (*cases, *[""] * 6)
    if any(map(str.isdigit, form)):
        held = "a digit"
    elif "-" in form:
        held = "a hyphen"
    else:
        held = ""
    return (*cases, form[-1:], form[-2:], form[-3:], held, before, after)


class BrillCorpus:
    """Sentences in one row, with room between them, for trying rules on all at once."""

    def __init__(self, sentences: Sequence[tuple[Sequence[str], Sequence[bool], Array]]) -> None:
        self.texts: dict[str, int] = {"": _NONE}
        self.tags = integers(
            [
                *(t for *_, tags in sentences for t in (*[_NONE] * _PAD, *tags.tolist())),
                *[_NONE] * _PAD,
            ]
        )
        self.places = np.flatnonzero(self.tags != _NONE)
        clues = (
            _word_clues(forms, n, known[n])
            for forms, known, _ in sentences
            for n in range(len(forms))
        )
        self._clues = integers(
            [[self.texts.setdefault(clue, len(self.texts)) for clue in row] for row in clues]
        )

    def keys(self, condition: str, size: int, chosen: Array) -> list[Array]:
        """For the chosen words, the values of which a rule may demand one; negative for none."""
        if condition not in _OF_TAGS:
            return [self._clues[chosen, _OF_WORDS.index(condition)]]
        offsets, is_any = _OF_TAGS[condition]
        found = [self.tags[self.places[chosen] + offset] for offset in offsets]
        if not is_any:
            return [np.where((found[0] < 0) | (found[1] < 0), _NONE, found[0] * size + found[1])]
        return [
            np.where(np.any([tags == other for other in found[:n]], axis=0), _NONE, tags)
            for n, tags in enumerate(found)
        ]

    def apply(self, rule: BrillRule, size: int, allowed: Array | None = None) -> None:
        chosen = np.flatnonzero(self.tags[self.places] == rule.old)
        if len(chosen):
            wanted = (
                self.texts.get(rule.text, -2)
                if rule.text
                else sum(t * size**n for n, t in enumerate(rule.tags[::-1]))
            )
            chosen = chosen[
                np.any([keys == wanted for keys in self.keys(rule.condition, size, chosen)], axis=0)
            ]
            if allowed is not None:
                chosen = chosen[allowed[chosen, rule.new]]
            self.tags[self.places[chosen]] = rule.new


def learn_rules(text: BrillCorpus, truth: Array, size: int, least_gain: int) -> list[BrillRule]:
    """Learn rules greedily, each time the one with the greatest net gain. They change `text`."""
    rules: list[BrillRule] = []
    spread = max(size**2, len(text.texts) + 1)
    words = {number: clue for clue, number in text.texts.items()}
    while len(rules) < _MOST_RULES:
        tags = text.tags[text.places]
        best = BrillRule(0, 0, "", (), "", least_gain - 1)
        wrong = np.flatnonzero(tags != truth)
        right = np.flatnonzero(tags == truth)
        for condition in (*_OF_TAGS, *_OF_WORDS):
            mends = [
                ((tags[wrong] * spread + k) * size + truth[wrong])[k >= 0]
                for k in text.keys(condition, size, wrong)
            ]
            found, gains = np.unique(np.concatenate(mends), return_counts=True)
            found = found[gains > best.gain]
            gains = gains[gains > best.gain]
            if not len(found):
                continue
            at_risk = right[np.isin(tags[right], found // size // spread)]
            spoils = np.sort(
                np.concatenate(
                    [
                        (tags[at_risk] * spread + k)[k >= 0]
                        for k in text.keys(condition, size, at_risk)
                    ]
                )
            )
            gains -= np.searchsorted(spoils, found // size, "right") - np.searchsorted(
                spoils, found // size
            )
            if gains.max() > best.gain:
                rest, new = divmod(int(found[gains.argmax()]), size)
                old, key = divmod(rest, spread)
                demanded: tuple[int, ...]
                if condition in _OF_WORDS:
                    demanded = ()
                elif _OF_TAGS[condition][1]:
                    demanded = (key,)
                else:
                    demanded = divmod(key, size)
                best = BrillRule(
                    old, new, condition, demanded, "" if demanded else words[key], int(gains.max())
                )
        if not best.condition:
            break
        text.apply(best, size)
        rules.append(best)
    return rules


class Brill(CommonestTag):
    """A transformation-based tagger.

    Rules are learned on each third of the text as the other two thirds' lexicon tags it.
    """

    title: ClassVar = "Brill tagger"

    rules: list[BrillRule] = []

    def learn_labels(self, lesson: TrainingData, labels: list[Array]) -> None:
        pairs = list(zip(lesson.views, labels, strict=True))
        sentences = []
        truth = []
        if len(pairs) < 3:  # too few to hold a third out
            super().learn_labels(lesson, labels)
            return
        for part in range(3):
            others = CommonestTag(labels=self.labels)
            for view, numbers in (pair for n, pair in enumerate(pairs) if n % 3 != part):
                others.update_labels(view, numbers)
            for view, numbers in pairs[part::3][:: sum(map(len, labels)) // _MOST_WORDS + 1]:
                forms = view.forms
                sentences.append(
                    (
                        forms,
                        [f in others.lexicon for f in forms],
                        others.choose(view, None, None)[0],
                    )
                )
                truth.append(numbers)
        super().learn_labels(lesson, labels)
        if sentences:
            self.rules = learn_rules(
                BrillCorpus(sentences), np.concatenate(truth), len(self.labels), 2
            )

    def choose(
        self, view: TreeView, allowed: Array | None, alternatives: Alternatives | None
    ) -> tuple[Array, Array]:
        first, probabilities = super().choose(view, allowed, alternatives)
        forms = view.forms
        text = BrillCorpus([(forms, [form in self.lexicon for form in forms], first)])
        for rule in self.rules:
            text.apply(rule, len(self.labels), allowed)
        best = text.tags[text.places]
        words = np.arange(len(forms))
        # Rules give no probabilities, so the mended tag trades places with the commonest.
        probabilities[words, best], probabilities[words, first] = (
            probabilities[words, first],
            probabilities[words, best],
        )
        return best, probabilities

    def explanation(self) -> list[str]:
        names = [" ".join(filter(None, label)) for label in self.labels]
        return [
            f"{names[r.old]} → {names[r.new]} if {r.condition} "
            f"{r.text or ' and '.join(names[t] for t in r.tags)} (gain {r.gain})"
            for r in self.rules
        ]
