"""Choosing a template for each word of the input, the word with the fewest examples first."""

from __future__ import annotations

from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from treewright.cascades.tokens import Constituent
from treewright.parallel.examples import Examples, Template
from treewright.parallel.matching import MatchTerm, TreeMatcher
from treewright.parallel.weights import TranslationWeights

_SCORED, _TRIED, _KEPT = 10, 300, 5  # examples for each word
_REACH = 8  # how far apart the words of one link may stand


class Option(NamedTuple):
    """A template for these words of the input. `extra` is its score beside the trees' `terms`."""

    template: Template
    words: tuple[int, ...]
    score: float
    terms: list[tuple[MatchTerm, float]]
    extra: float


class Transfer:
    """The choice of templates for one input sentence.

    `chosen` has, for the word that led to each link, its options from the best.
    """

    def __init__(
        self, tree: Constituent, examples: Examples, weights: TranslationWeights,
        barred: Container[object] = (), done: Container[Constituent] = (),
    ) -> None:  # fmt: skip
        self.words = tree.words()
        self.matcher = TreeMatcher(tree, weights)
        self.chosen: dict[int, list[Option]] = {}
        self._examples = examples
        self._weights = weights
        self._barred = barred
        self._forms = [word.form.lower() for word in self.words]
        self._likeness = examples.likeness(self._forms)
        self._used = np.zeros(len(self._likeness), bool)
        self.waiting = {number for number, word in enumerate(self.words) if word not in done}
        for number in sorted(self.waiting, key=lambda n: (examples.count(self._forms[n]), n)):
            if number not in self.waiting:
                continue
            options = sorted(self._options(number), key=lambda o: -o.score)
            if options:
                self.chosen[number] = options
                self.waiting -= set(options[0].words)
                self._used[examples.numbers[options[0].template.example]] = True

        self._weigh_neighbours()

    def _weigh_neighbours(self) -> None:
        """Rerank the options for the same words by how fluent they are beside their neighbours."""
        order = sorted(self.chosen)
        fluency = self._examples.fluency
        for place, number in enumerate(order):
            before, after = (
                [form for n in part for form in self.chosen[n][0].template.translation]
                for part in (order[:place], order[place + 1 :])
            )
            options = self.chosen[number]
            rated = []
            for option in (option for option in options if option.words == options[0].words):
                row = [*["", *before][-1:], *option.template.translation, *after[:1]]
                gain = self._weights.extras["fluency"] * fluency.of(row)
                rated.append(option._replace(score=option.score + gain, extra=option.extra + gain))
            others = [option for option in options if option.words != options[0].words]
            self.chosen[number] = sorted(rated, key=lambda option: -option.score) + others

    def _options(self, number: int) -> Iterator[Option]:
        """The scored templates for one word.

        Only the likeliest examples are matched in full, and some that this sentence uses already.
        """
        uses = self._examples.uses(self._forms[number])
        forms = ["", *self._forms, ""]
        extras = self._weights.extras
        alike = (uses.before == hash(forms[number])) * 1 + (uses.after == hash(forms[number + 2]))
        rough = 3 * uses.frequency + 2 * alike + 0.15 * self._likeness[uses.examples]
        order = np.argsort(-rough, kind="stable")
        found = 0
        again = order[self._used[uses.examples[order]]][:_KEPT].tolist()
        for index in dict.fromkeys([*again, *order[:_TRIED].tolist()]):
            template = uses.templates[index]
            if template.example.key in self._barred or not (words := self._fit(template, number)):
                continue
            place = template.source[words.index(number)]
            route = template.example.routes[template.example.words[0][place]]
            tokens = [self.words[n] for n in dict.fromkeys([number, *words])]
            terms = self.matcher.terms(tokens, route)
            neighbours = int(uses.before[index] == hash(forms[words[0]])) + int(
                uses.after[index] == hash(forms[words[-1] + 2])
            )
            extra = float(
                extras["frequency"] * uses.frequency[index]
                + extras["neighbour"] * (neighbours + len(words) - 1)
            )
            yield Option(template, words, sum(score for _, score in terms) + extra, terms, extra)
            if (found := found + 1) == _SCORED + len(again):
                return

    def _fit(self, template: Template, number: int) -> tuple[int, ...]:
        """The untranslated words that are the template's, in its order; or none."""
        own = template.forms.index(self._forms[number])
        words = [number]
        for step, forms in ((-1, template.forms[:own][::-1]), (1, template.forms[own + 1 :])):
            at = number
            for form in forms:
                near = range(at + step, at + step * _REACH, step)
                if (
                    at := next(
                        (n for n in near if n in self.waiting and self._forms[n] == form), -1
                    )
                ) < 0:
                    return ()
                words.append(at)
        return tuple(sorted(words))
