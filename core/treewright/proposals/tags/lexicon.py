"""The word classes that training has shown for each word, and for words that start alike."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.proposals.learners.templates import hashed

# Templates hash these names into stored models. `kin` is the classes of words with the same prefix.
LEXICON_FACTS = ("usual", "classes", "kin")
_PREFIX = 4  # words that start with so many same letters may be forms of one


class Lexicon(Struct, dict=True):
    """How often each word, and each beginning after a tab, had each word class."""

    counts: dict[str, dict[str, int]] = {}

    @cached_property
    def _summaries(self) -> dict[str, tuple[int, int]]:
        return {}

    def add(self, forms: Sequence[str], classes: Sequence[str], times: int = 1) -> None:
        for keys, word_class in zip(_keys(forms), classes, strict=True):
            for key in keys:
                counts = self.counts.setdefault(key, {})
                counts[word_class] = counts.get(word_class, 0) + times
                self._summaries.pop(key, None)

    def facts(self, forms: Sequence[str]) -> Array:
        rows = array("q")
        ready = self._summaries.get
        for word in map(str.lower, forms):
            prefix = "\t" + word[:_PREFIX]
            rows.extend(ready(word) or self._summary(word))
            rows.append((ready(prefix) or self._summary(prefix))[1])
        return np.frombuffer(rows, np.int64).reshape(-1, len(LEXICON_FACTS))

    def _summary(self, key: str) -> tuple[int, int]:
        """The commonest class, and all that are not rare."""
        if key not in self.counts:
            return 0, 0
        if key not in self._summaries:
            counts = self.counts[key]
            most = max(counts.values())
            usual = min(name for name, count in counts.items() if count == most)
            common = sorted(name for name, count in counts.items() if 10 * count > most)
            self._summaries[key] = (hashed(usual), hashed(" ".join(common))) if most else (0, 0)
        return self._summaries[key]


def _keys(forms: Sequence[str]) -> Iterator[tuple[str, str]]:
    return ((word, "\t" + word[:_PREFIX]) for word in map(str.lower, forms))
