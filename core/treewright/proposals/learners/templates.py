"""Feature templates: short texts such as `h.tag d.word d-1.tag`, turned into hash codes."""

from __future__ import annotations

import re
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled, integers

_TERM = re.compile(r"(\w+)([+-]\d)?(?:\.(\w+))?")
_OUTSIDE = 7
ABSENT = -100
"""The place of a word that is not there, such as the first child of a leaf."""


def hashed(text: str) -> int:
    """A text's hash code, which unlike `hash` is the same in every run."""
    return zlib.crc32(text.encode("utf-8", "surrogatepass")) + 1


@compiled
def slot(code: Any, mask: int) -> Any:
    """Where a feature's code falls in a table of weights."""
    return (((code ^ (code >> 29)) * 0x2545F4914F6CDD1D) >> 31) & mask


class Templates:
    """A compiled set of feature templates.

    A term is `place.fact`, optionally with an offset, or the name of a plain number.

    `places` names the columns that `codes` is given: word positions and plain numbers.
    """

    def __init__(
        self, text: str | Sequence[str], places: Sequence[str], facts: Sequence[str]
    ) -> None:
        templates = re.split(r"\s*[|\n]\s*", text.strip()) if isinstance(text, str) else text
        terms = []
        for number, template in enumerate(templates):
            for order, term in enumerate(template.split()):
                place, offset, fact = _TERM.fullmatch(term).groups()  # type: ignore[union-attr]
                factor = hashed(f"{template}/{order}") << 30 | hashed(f"{order}/{term}") | 1
                column = facts.index(fact) if fact else -1
                terms.append((number, places.index(place), int(offset or 0), column, factor))
        self._terms = integers(terms).reshape(-1, 5)
        self._seeds = integers([hashed(f"{n} {template}") for n, template in enumerate(templates)])

    def codes(self, facts: Array, places: Array) -> Array:
        """One row of codes for each row of `places`."""
        return _codes(facts, places, self._terms, self._seeds)

    def of_words(self, facts: Array) -> Array:
        return self.codes(facts, np.arange(len(facts), dtype=np.int64).reshape(-1, 1))


@compiled
def _codes(facts: Array, places: Array, terms: Array, seeds: Array) -> Array:
    codes = np.empty((len(places), len(seeds)), np.int64)
    for row in range(len(places)):
        for number in range(len(seeds)):
            codes[row, number] = seeds[number]
        for term in range(len(terms)):
            value = places[row, terms[term, 1]] + terms[term, 2]
            if terms[term, 3] >= 0:
                value = facts[value, terms[term, 3]] if 0 <= value < len(facts) else _OUTSIDE
            codes[row, terms[term, 0]] += value * terms[term, 4]
    return codes
