"""Outcomes counted under ever longer contexts, and mixed by Witten and Bell's rule."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from msgspec import Struct

_KEPT = 8
_CAUTION = 3  # how much more than its number of outcomes a context leaves to the shorter one


def _keys(context: Sequence[str]) -> list[str]:
    return list(accumulate(context, "{}\t{}".format))


class BackOff(Struct, dict=True):
    """A distribution of outcomes given a context, which backs off to shorter contexts.

    A context lists its facts, the most telling first. Outcomes are numbers.
    """

    counts: dict[str, dict[int, int]] = {}

    @cached_property
    def _mixed(self) -> dict[str, dict[int, float]]:
        return {}

    def add(self, context: Sequence[str], outcome: int) -> None:
        self._mixed.clear()
        for key in _keys(context):
            counts = self.counts.setdefault(key, {})
            counts[outcome] = counts.get(outcome, 0) + 1

    def seen(self, context: Sequence[str]) -> dict[int, int]:
        return self.counts.get(_keys(context)[-1], {})

    def likeliest(self, context: Sequence[str]) -> dict[int, float]:
        """The likeliest few outcomes, best first; none if even the context's first fact is new."""
        chances: dict[int, float] = {}
        for key in (key for key in _keys(context) if key in self.counts):
            if key not in self._mixed:
                counts = self.counts[key]
                spare = _CAUTION * len(counts) if chances else 0
                total = sum(counts.values()) + spare
                mixed = {
                    outcome: (counts.get(outcome, 0) + spare * chances.get(outcome, 0)) / total
                    for outcome in chances | counts
                }
                best = sorted(mixed, key=mixed.__getitem__, reverse=True)[:_KEPT]
                self._mixed[key] = {outcome: mixed[outcome] for outcome in best}
            chances = self._mixed[key]
        return chances
