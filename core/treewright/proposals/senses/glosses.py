"""Senses rated without any labelled use: by the inventory's order, and by their glosses."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import exp, sqrt

from treewright.treebank.senses import Sense

_ORDER = 1.5
_OVERLAP = 0.8
_RELATED = 0.4


def stems(text: str) -> frozenset[str]:
    """The first five letters of a text's longer words.

    Short words say little of a topic, in any language.
    """
    return frozenset(
        word[:5] for word in re.findall(r"[^\W\d_]{4,}|[^\W\x00-\u2fff]", text.lower())
    )


@lru_cache(maxsize=5000)
def _signatures(senses: tuple[Sense, ...]) -> list[dict[str, float]]:
    """Each sense's words. One counts less the more senses share it."""
    words = [
        dict.fromkeys(stems(sense.related), _RELATED)
        | dict.fromkeys(stems(" ".join([sense.gloss, *sense.examples])), 1.0)
        for sense in senses
    ]
    shared = Counter(word for own in words for word in own)
    return [{w: weight / sqrt(shared[w]) for w, weight in own.items()} for own in words]


def expectations(senses: Sequence[Sense], context: Iterable[str], is_flat: bool) -> list[float]:
    """A probability for each sense. `context` has the sentence's stems, without the word's own."""
    ranks = Counter[str]()
    odds = []
    context = set(context)
    decay = 0.0 if is_flat else _ORDER
    for sense, signature in zip(senses, _signatures(tuple(senses)), strict=True):
        ranks[sense.word_class] += 1
        overlap = min(sum(signature[word] for word in context if word in signature), 4)
        odds.append(exp(_OVERLAP * overlap) / ranks[sense.word_class] ** decay)
    return [each / sum(odds) for each in odds]
