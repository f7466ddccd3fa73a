"""How usual a row of words is among the examples' translations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from math import log

_PAIRS = 0.8  # the bigram's share, beside the single word's
_ENOUGH = 2000  # words; among fewer, most good neighbours were never seen together


class Fluency:
    """A bigram model of the target language."""

    def __init__(self) -> None:
        self._words = Counter[str]()
        self._pairs = Counter[tuple[str, str]]()
        self._total = 1

    def add(self, forms: Sequence[str]) -> None:
        words = ["", *(form.lower() for form in forms)]
        self._words.update(words)
        self._pairs.update(pairwise(words))
        self._total += len(words)

    @property
    def can_judge_order(self) -> bool:
        return self._total >= _ENOUGH

    def of(self, forms: Sequence[str]) -> float:
        """The log of how much likelier each word is after the one before than alone."""
        words = self._words
        return sum(
            log(
                1
                - _PAIRS
                + _PAIRS
                * (self._pairs[one, other] * self._total + 1)
                / (words[one] * words[other] + 1)
            )
            for one, other in pairwise(form.lower() for form in forms)
        )
