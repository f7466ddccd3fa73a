"""Linking the words and chunks of a pair, by five methods one after another."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from treewright.arrays import Array
from treewright.cascades.tokens import Constituent
from treewright.parallel.words import group_of, known, may_link_whole
from treewright.treebank.view import is_punctuation

METHODS = {
    "D": "the learned dictionary",
    "CP": "chunks whose tags correspond",
    "WP": "the only word of its kind",
    "SL": "the only chunk of its kind",
    "R": "what is left over",
    "P": "phrases whose words are linked",
}
LIKELY = 0.4
_MOST_LEFT = 3  # words on a side; a larger remainder says nothing
_TRUST = {"CP": 0.5, "WP": 0.45, "SL": 0.3, "R": 0.15}


class WordLink(NamedTuple):
    """A link between two words, each numbered within its sentence."""

    source: int
    target: int
    method: str
    certainty: float


class Linking:
    """The word links of one sentence pair, found when it is made.

    `given` links stand, and `refused` ones are not made. `partners` are the paired chunks.
    """

    def __init__(
        self, source: Constituent, target: Constituent, probabilities: Array,
        given: Iterable[WordLink] = (), refused: Iterable[tuple[int, int]] = (),
        *, is_done: bool = False,
    ) -> None:  # fmt: skip
        self.words = source.words(), target.words()
        self.links: list[WordLink] = []
        self.partners: dict[Constituent, Constituent] = {}
        self._probabilities = probabilities
        self._refused = set(refused)
        self._numbers = {word: n for words in self.words for n, word in enumerate(words)}
        self._masks = {word: 1 << number for word, number in self._numbers.items()}
        self._linked = [0] * len(self.words[0]), [0] * len(self.words[1])
        chunks = list(source.chunks()), list(target.chunks())
        for chunk in (*chunks[0], *chunks[1]):
            self._masks[chunk] = sum(self._masks[child] for child in chunk.children or ())
        for link in given:
            self._add(link)
        likely = [] if is_done else np.argwhere(probabilities > LIKELY).tolist()
        for one, other in [
            (a, b) for a, b in likely if not (self._linked[0][a] or self._linked[1][b])
        ]:
            self._add(WordLink(one, other, "D", float(probabilities[one, other])))
        for chunk in chunks[0]:
            if partner := target if chunk is source else self._partner(chunk, chunks[1]):
                self.partners[chunk] = partner
                if not is_done:
                    self._within(chunk, partner)

    def _add(self, link: WordLink) -> None:
        if link[:2] not in self._refused:
            self.links.append(link)
            self._linked[0][link.source] |= 1 << link.target
            self._linked[1][link.target] |= 1 << link.source

    def _join(
        self, ones: Sequence[Constituent], others: Sequence[Constituent], method: str
    ) -> None:
        for one in map(self._numbers.__getitem__, ones):
            for other in map(self._numbers.__getitem__, others):
                self._add(
                    WordLink(
                        one, other, method, _TRUST[method] + float(self._probabilities[one, other])
                    )
                )

    def _reach(self, token: Constituent, side: int) -> int:
        """The other side's words that its words are linked to."""
        reach = 0
        for word in token.words():
            reach |= self._linked[side][self._numbers[word]]
        return reach

    def _partner(self, chunk: Constituent, others: list[Constituent]) -> Constituent | None:
        """The target chunk that corresponds to a source chunk, if any.

        It is the deepest one of the same name, with a link to the chunk and none that leaves the
        two.
        """
        reach = self._reach(chunk, 0)
        if not reach:
            return None
        for other in others:
            is_cover = other.tag == chunk.tag and not reach & ~self._masks[other]
            if is_cover and not self._reach(other, 1) & ~self._masks[chunk]:
                return other
        return None

    def _within(self, source: Constituent, target: Constituent) -> None:
        """Link what is still free inside two paired chunks, by the methods CP, WP, SL and R."""

        def free(are_chunks: bool) -> list[list[Constituent]]:
            return [
                [
                    t
                    for t in node.children or ()
                    if (t.children is not None) == are_chunks and not self._reach(t, side)
                ]
                for side, node in enumerate((source, target))
            ]

        ones, others = free(True)
        for one in ones:
            groups = [group_of(word.tag) for word in one.words()]
            if not all(groups):
                continue
            for other in others:
                if other.tag == one.tag and groups == [
                    group_of(word.tag) for word in other.words()
                ]:
                    for pair in zip(one.words(), other.words(), strict=True):
                        self._join(pair[:1], pair[1:], "CP")
                    self.partners[one] = other
                    others = others[others.index(other) + 1 :]
                    break
        ones, others = free(False)
        for group in sorted({group_of(word.tag) for word in ones} - {""}):
            own, theirs = (
                [word for word in side if group_of(word.tag) == group] for side in (ones, others)
            )
            if len(own) == len(theirs) == 1:
                self._join(own, theirs, "WP")
        ones, others = free(True)
        for tag in sorted({chunk.tag for chunk in ones}):
            own, theirs = ([chunk for chunk in side if chunk.tag == tag] for side in (ones, others))
            if len(own) == len(theirs) == 1:
                words = own[0].words(), theirs[0].words()
                if all(may_link_whole(word.tag) for word in (*words[0], *words[1])):
                    self._join(*words, "SL")
                    self.partners[own[0]] = theirs[0]
        ones, others = (
            [
                w
                for w in node.words()
                if not (
                    self._reach(w, side)
                    or is_punctuation(w.form)
                    or (side == 0 and w.form.lower() in known()["fillers"])
                )
            ]
            for side, node in enumerate((source, target))
        )
        if len(ones) <= _MOST_LEFT and len(others) <= _MOST_LEFT:
            self._join(ones, others, "R")
