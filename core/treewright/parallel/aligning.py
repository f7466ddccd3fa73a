"""Proposing a pair's links, with a dictionary that is learned and then grows with corrections."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from treewright.cascades.grammars import Chunker
from treewright.cascades.tokens import Constituent, phrases_of
from treewright.parallel.linking import Linking, WordLink
from treewright.parallel.statistics import WordAligner
from treewright.treebank.alignment import Alignment, AlignmentLink
from treewright.treebank.view import TreeView

SentencePair = tuple[Constituent, Constituent]
_MOST_REFUSED = 0.3  # of its probability is left to a link that people removed


def analysed(view: TreeView, chunker: Chunker) -> Constituent:
    """A sentence as constituents: its own phrases, or else chunks."""
    return phrases_of(view) if view.phrases and not view.cycles else chunker.chunked(view)


def _forms(tree: Constituent) -> list[str]:
    return [word.form for word in tree.words()]


class Aligner:
    """Links the words and phrases of sentence pairs, by statistics and people's corrections."""

    def __init__(
        self, pairs: Sequence[SentencePair], progress: Callable[[int, int], None] = lambda *_: None
    ) -> None:
        self.statistics = WordAligner([(_forms(a), _forms(b)) for a, b in pairs], progress)
        self._taught: dict[object, Counter[tuple[str, str]]] = {}
        self._entries: dict[str, Counter[str]] = {}

    def teach(self, key: object, pair: SentencePair, alignment: Alignment | None) -> None:
        """Take a pair's reviewed and removed links into the dictionary, replacing its old ones."""
        one, other = ({word.id: word.form.lower() for word in tree.words()} for tree in pair)
        votes = Counter[tuple[str, str]]()
        if alignment:
            ties = ((tie.source, tie.target) for tie in alignment.ties if tie.is_sure)
            votes.update((one[a], other[b]) for a, b in ties if a in one and b in other)
            votes.subtract(
                (one[a], other[b]) for a, b in alignment.refused if a in one and b in other
            )
        for sign, each in ((-1, self._taught.get(key, Counter())), (1, votes)):
            for (source, target), count in each.items():
                self._entries.setdefault(source, Counter())[target] += sign * count
        self._taught[key] = votes

    def linking(self, pair: SentencePair, alignment: Alignment | None = None) -> Linking:
        """Link a pair's words and chunks, keeping to what `alignment` has settled."""
        source, target = ([form.lower() for form in _forms(tree)] for tree in pair)
        probabilities = self.statistics.link_probabilities(source, target)
        for row, word in enumerate(source):
            for translation, votes in list(self._entries.get(word, {}).items()):
                places = [n for n, other in enumerate(target) if other == translation]
                if places and votes < 0:
                    probabilities[row, places] *= _MOST_REFUSED
                elif places and votes and probabilities[row].max() < 0.95:
                    # Word order decides between several.
                    best = min((abs(n / len(target) - row / len(source)), n) for n in places)[1]
                    if probabilities[:, best].max() < 0.95:
                        probabilities[row] *= _MOST_REFUSED
                        probabilities[row, best] = 0.9
        alignment = alignment or Alignment()
        numbers = [dict[str, list[int]](), {}]
        for side, tree in zip(numbers, pair, strict=True):
            for number, token in enumerate(tree.words()):
                side.setdefault(token.id, []).append(number)

        def between(one: str, other: str) -> list[tuple[int, int]]:
            return [(a, b) for a in numbers[0].get(one, ()) for b in numbers[1].get(other, ())]

        given = [
            WordLink(*ends, tie.method, 1)
            for tie in alignment.ties
            if tie.is_sure or alignment.is_done  # a possible link leaves room for a sure one
            for ends in between(tie.source, tie.target)
        ]
        refused = [ends for each in alignment.refused for ends in between(*each)]
        return Linking(*pair, probabilities, given, refused, is_done=alignment.is_done)

    def proposed(
        self, pair: SentencePair, alignment: Alignment | None = None
    ) -> dict[AlignmentLink, float]:
        """The links that are not annotated, between the trees' nodes, with their certainty."""
        if alignment and alignment.is_done:
            return {}
        linking = self.linking(pair, alignment)
        settled = {*alignment.refused, *(tie[:2] for tie in alignment.ties)} if alignment else set()
        found: dict[tuple[str, str], tuple[str, float]] = {}
        for one, other, method, certainty in linking.links:
            found.setdefault(
                (linking.words[0][one].id, linking.words[1][other].id), (method, certainty)
            )
        found |= {(one.id, other.id): ("P", 0.8) for one, other in linking.partners.items()}
        return {
            AlignmentLink(*ends, method != "R", method): certainty
            for ends, (method, certainty) in found.items()
            if all(ends) and ends not in settled
        }


def suspicion(pair: SentencePair, proposed: dict[AlignmentLink, float]) -> float:
    """How much of a pair's alignment is doubtful or missing, from 0 to 1."""
    best = [{word.id: 0.0 for word in tree.words()} for tree in pair]
    for tie, certainty in proposed.items():
        for side, node in zip(best, tie[:2], strict=True):
            if node in side:
                side[node] = max(side[node], min(certainty, 1))
    return 1 - sum(sum(side.values()) for side in best) / max(sum(map(len, best)), 1)
