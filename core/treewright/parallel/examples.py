"""Aligned pairs as examples, each of their links as a template, and an index of those by word."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import log
from typing import Any, NamedTuple

import numpy as np

from treewright.arrays import Array
from treewright.cascades.tokens import Constituent
from treewright.parallel.fluency import Fluency
from treewright.parallel.linking import Linking
from treewright.parallel.matching import Route, routes
from treewright.treebank.view import is_punctuation


@dataclass(eq=False)
class TranslationExample:
    """A sentence and its translation, with the chunks that correspond.

    `key` is the caller's name for the pair.
    """

    key: Any
    trees: tuple[Constituent, Constituent]
    words: tuple[list[Constituent], list[Constituent]]
    partners: dict[Constituent, Constituent]

    @cached_property
    def routes(self) -> dict[Constituent, Route]:
        return routes(self.trees[0]) | routes(self.trees[1])


class Template(NamedTuple):
    """One link of an example: its words' numbers, and their forms in lower case."""

    example: TranslationExample
    source: tuple[int, ...]
    target: tuple[int, ...]
    forms: tuple[str, ...]
    translation: tuple[str, ...]


def templates_of(
    key: object, trees: tuple[Constituent, Constituent], linking: Linking
) -> Iterator[Template]:
    """A template for each group of linked words in a pair.

    A source word without a link goes untranslated. A target word joins its neighbour's link.
    """
    example = TranslationExample(key, trees, linking.words, linking.partners)
    (source, target) = linking.words
    groups = [({number}, set[int]()) for number in range(len(source))]
    homes: dict[int, int] = {}
    for one, other, *_ in linking.links:
        old = groups[one]
        new = groups[homes.setdefault(other, one)]
        new[0].update(old[0])
        new[1].update(old[1], [other])
        for number in old[0]:
            groups[number] = new
    for number, word in enumerate(target):
        near = (
            n
            for n in (number + 1, number + 2, number - 1)
            if n in homes and not is_punctuation(target[n].form)
        )
        if (
            number not in homes
            and not is_punctuation(word.form)
            and (neighbour := next(near, None)) is not None
        ):
            groups[homes[neighbour]][1].add(number)
    for ones, others in {id(group): group for group in groups}.values():
        numbers = tuple(sorted(ones)), tuple(sorted(others))
        forms, translation = (
            tuple(side[n].form.lower() for n in own)
            for side, own in zip(linking.words, numbers, strict=True)
        )
        yield Template(example, *numbers, forms, translation)


class _Uses(NamedTuple):
    """A word's templates, with columns that rank them roughly."""

    templates: list[Template]
    examples: Array
    frequency: Array
    before: Array
    after: Array


class Examples:
    """The example base: all templates, indexed by their source words."""

    def __init__(self) -> None:
        self.numbers: dict[TranslationExample, int] = {}
        self._templates: dict[str, list[Template]] = {}
        self._uses: dict[str, _Uses] = {}
        self.fluency = Fluency()
        self._by_key: dict[object, TranslationExample] = {}

    def drop(self, key: object) -> None:
        if example := self._by_key.pop(key, None):
            for form in {word.form.lower() for word in example.words[0]}:
                self._templates[form] = [
                    t for t in self._templates[form] if t.example is not example
                ]
                self._uses.pop(form, None)

    def add(self, key: object, trees: tuple[Constituent, Constituent], linking: Linking) -> None:
        """Index a pair's templates, unless only one of its sides has several clauses."""
        self.fluency.add([word.form for word in linking.words[1]])
        if len({sum(chunk.tag == "S" for chunk in tree.chunks()) > 1 for tree in trees}) > 1:
            return
        for template in templates_of(key, trees, linking):
            self.numbers.setdefault(template.example, len(self.numbers))
            self._by_key[key] = template.example
            for form in set(template.forms):
                self._templates.setdefault(form, []).append(template)
                self._uses.pop(form, None)

    def count(self, form: str) -> int:
        return len(self._templates.get(form, ()))

    def prepare(self) -> None:
        """Index the common words ahead, since they would hold up the first sentences."""
        for form in (form for form in self._templates if self.count(form) > 200):
            self.uses(form)

    def uses(self, form: str) -> _Uses:
        if form not in self._uses:
            templates = self._templates.get(form, [])
            counts = Counter(template[3:] for template in templates)
            # A link of several words is as frequent as among the uses of its rarest word.
            shares = {
                key: log(count / (min(map(self.count, key[0])) + 1))
                for key, count in counts.items()
            }

            def beside(template: Template, place: int) -> int:
                words = template.example.words[0]
                return hash(words[place].form.lower() if 0 <= place < len(words) else "")

            self._uses[form] = _Uses(
                templates,
                np.array([self.numbers[template.example] for template in templates], int),
                np.array([shares[template[3:]] for template in templates]),
                np.array([beside(t, t.source[0] - 1) for t in templates], np.int64),
                np.array([beside(t, t.source[-1] + 1) for t in templates], np.int64),
            )
        return self._uses[form]

    def likeness(self, forms: Sequence[str]) -> Array:
        """How much each example shares with these words. Rare words count more."""
        shared = np.zeros(len(self.numbers))
        for form in (form for form in set(forms) if self.count(form)):
            shared[self.uses(form).examples] += log(1 + len(shared) / self.count(form))
        return shared
