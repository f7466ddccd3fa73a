"""Which sentences of two texts are the same, though moved, respelled or cut differently."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import msgspec
from rapidfuzz import fuzz, process
from rapidfuzz.distance import Indel

from treewright.treebank.sentence import Sentence

# Shares of characters in common. A sentence that has moved too must be more alike.
_ALIKE_IN_PLACE = 0.6
_ALIKE_ELSEWHERE = 0.9
_NEAR = 100  # unpaired sentences, to either side
TELLING = 20  # characters, which two sentences do not share by chance
_TELLING_IN_PLACE = 8
_MOST_PAIRS = 1_000_000  # of unpaired sentences, to look for one in the other
_LONGEST = 20_000  # characters in a stretch that is cut differently


class Pairing(NamedTuple):
    """The numbers of old and of new sentences that have the same stretch of text."""

    old: range
    new: range


def letters_of(sentence: Sentence) -> str:
    """The characters of a sentence's words, without blanks."""
    written = "".join([word.form for word in sentence.words]) or sentence.text
    return "".join(written.split())


def pair_by_text(old: Sequence[Sentence], new: Sequence[Sentence]) -> list[Pairing]:
    """Pair the sentences of a file before and after a change. Their ids may be renumbered."""
    pairer = _Pairer(old, new)
    pairer.pair_equal()
    keeps_ids = all(old[each.old[0]].id == new[each.new[0]].id for each in pairer.pairings)
    pairer.pair_alike(trusts_ids=keeps_ids and bool(pairer.pairings))
    if keeps_ids:
        pairer.pair_named(lambda sentence: sentence.id)
    pairer.pair_contained()
    return pairer.result()


def pair_by_key(old: Sequence[Sentence], new: Sequence[Sentence]) -> list[Pairing]:
    """Pair sentences that have a project's keys. Under other keys only the same text pairs."""
    pairer = _Pairer(old, new)
    pairer.pair_named(lambda sentence: sentence.key, only_equal=True)
    pairer.pair_named(lambda sentence: sentence.key)
    pairer.pair_equal()
    pairer.pair_alike(only_equal=True)
    pairer.pair_contained()
    return pairer.result()


def share_in_common(
    one: Sequence[Sentence], other: Sequence[Sentence], *, of_first: bool = False
) -> float:
    """The share of the shorter text's sentences, or of the first's, that both texts have."""
    texts = [Counter(map(letters_of, side)) for side in (one, other)]
    total = len(one) if of_first else min(len(one), len(other))
    return (texts[0] & texts[1]).total() / max(total, 1)


def common_subsequence(
    old: Sequence[Hashable], new: Sequence[Hashable]
) -> Iterator[tuple[int, int]]:
    """The places of a longest common subsequence in both sequences."""
    numbers: dict[Hashable, int] = {}
    one, other = ([numbers.setdefault(item, len(numbers)) for item in side] for side in (old, new))
    for block in Indel.editops(one, other).as_matching_blocks():
        for step in range(block.size):
            yield block.a + step, block.b + step


class _Pairer:
    """Pairs sentences in passes, each of which takes what the earlier ones left."""

    def __init__(self, old: Sequence[Sentence], new: Sequence[Sentence]) -> None:
        self.old = old
        self.new = new
        self.old_letters = [letters_of(sentence) for sentence in old]
        self.new_letters = [letters_of(sentence) for sentence in new]
        self.free_old = dict.fromkeys(range(len(old)))
        self.free_new = dict.fromkeys(range(len(new)))
        self.pairings: list[Pairing] = []

    def result(self) -> list[Pairing]:
        return sorted(self.pairings, key=lambda pairing: pairing.old.start)

    def _add(self, pairing: Pairing) -> None:
        self.pairings.append(pairing)
        for number in pairing.old:
            del self.free_old[number]
        for number in pairing.new:
            del self.free_new[number]

    def _is_free(self, pairing: Pairing) -> bool:
        return all(n in self.free_old for n in pairing.old) and all(
            n in self.free_new for n in pairing.new
        )

    def pair_named(self, name_of: Callable[[Sentence], str], *, only_equal: bool = False) -> None:
        """Pair sentences of the same name, with the neighbours that were split off or joined."""
        named = {name_of(self.new[number]): number for number in self.free_new}
        named.pop("", None)
        for old in list(self.free_old):
            new = named.get(name_of(self.old[old]), -1)
            if old not in self.free_old or new not in self.free_new:
                continue
            if self.old_letters[old] == self.new_letters[new]:
                self._add(_single(old, new))
            elif not only_equal:
                self._add(self._grown(_single(old, new)))

    def pair_equal(self) -> None:
        """Pair sentences with the same characters. One that is repeated goes by its neighbours."""
        counts = Counter(self.old_letters[number] for number in self.free_old)
        places = self._free_new_by_letters()
        for old in list(self.free_old):
            letters = self.old_letters[old]
            if counts[letters] == len(places[letters]) == 1:
                self._add(_single(old, places[letters][0]))
        for signature in (_with_id, _with_annotation, _nothing_more):
            self._pair_repeats(signature)
        places = self._free_new_by_letters()
        for old in list(self.free_old):
            if moved := places[self.old_letters[old]]:
                self._add(_single(old, moved.pop(0)))

    def _free_new_by_letters(self) -> dict[str, list[int]]:
        places = defaultdict(list)
        for number in self.free_new:
            places[self.new_letters[number]].append(number)
        return places

    def _pair_repeats(self, signature: Callable[[Sentence], Hashable]) -> None:
        if not (self.free_old and self.free_new):
            return
        anchors = _in_one_order([(each.old.start, each.new.start) for each in self.result()])
        for start, end in pairwise([(-1, -1), *anchors, (len(self.old), len(self.new))]):
            olds = [n for n in range(start[0] + 1, end[0]) if n in self.free_old]
            news = [n for n in range(start[1] + 1, end[1]) if n in self.free_new]
            if not (olds and news):
                continue
            one = [(self.old_letters[n], signature(self.old[n])) for n in olds]
            other = [(self.new_letters[n], signature(self.new[n])) for n in news]
            for old, new in common_subsequence(one, other):
                self._add(_single(olds[old], news[new]))

    def pair_alike(self, *, trusts_ids: bool = False, only_equal: bool = False) -> None:
        """Pair what was respelled or cut differently, the most alike first."""
        found = []
        for seed, is_in_place in self._seeds():
            pairing = self._grown(seed)
            likeness = Indel.normalized_similarity(*self._texts(pairing))
            ids = {self.old[n].id for n in pairing.old}, {self.new[n].id for n in pairing.new}
            shares_id = bool(ids[0] & ids[1])
            if only_equal or (trusts_ids and not shares_id):
                least = 1.0
            elif is_in_place or (trusts_ids and shares_id and "" not in ids[0]):
                least = _ALIKE_IN_PLACE
            else:
                least = _ALIKE_ELSEWHERE
            shorter, longer = sorted(self._texts(pairing), key=len)
            is_part = is_in_place and _is_part(shorter, longer)
            if likeness >= least or is_part:
                found.append((likeness, is_in_place, pairing))
        for *_, pairing in sorted(found, key=lambda each: each[:2], reverse=True):
            if self._is_free(pairing):
                self._add(pairing)

    def pair_contained(self) -> None:
        """Pair a sentence with one that has all of it, as when a heading has run into it."""
        free = list(self.free_new)
        joined = "\n".join(self.new_letters[number] for number in free)
        starts = list(accumulate((len(self.new_letters[n]) + 1 for n in free), initial=0))
        for old in list(self.free_old) if len(self.free_old) * len(free) <= _MOST_PAIRS else ():
            letters = self.old_letters[old]
            if old in self.free_old and len(letters) >= TELLING and joined.count(letters) == 1:
                new = free[bisect_right(starts, joined.index(letters)) - 1]
                if new in self.free_new:
                    self._add(self._grown(_single(old, new)))

    def _seeds(self) -> Iterator[tuple[Pairing, bool]]:
        """Likely partners for each unpaired old sentence, and whether they stand in its place."""
        free = list(self.free_new)
        if not free:
            return
        texts = [self.new_letters[number] for number in free]
        follows = {pairing.old.stop: pairing.new.stop for pairing in self.pairings}
        gap = expected = 0  # where the run of unpaired sentences begins, and where it has got to
        for old in self.free_old:
            if old in follows:
                gap = expected = follows[old]
            middle = bisect_left(free, expected)
            first = max(middle - _NEAR, 0)
            near = texts[first : middle + _NEAR]
            best = process.extractOne(self.old_letters[old], near, scorer=Indel.distance)
            likeliest = free[first + best[2]] if best else -1
            for new in dict.fromkeys((likeliest, expected)):
                if new in self.free_new:
                    is_in_place = bisect_left(free, new) - bisect_left(free, gap) == new - gap >= 0
                    yield _single(old, new), is_in_place
            expected = likeliest + 1 if likeliest >= gap else expected + 1

    def _texts(self, pairing: Pairing) -> tuple[str, str]:
        old, new = pairing
        return (
            "".join(self.old_letters[old.start : old.stop]),
            "".join(self.new_letters[new.start : new.stop]),
        )

    def _distance(self, pairing: Pairing) -> int:
        return Indel.distance(*self._texts(pairing))

    def _grown(self, pairing: Pairing) -> Pairing:
        """The pairing with those free neighbours that have what one of its sides lacks."""
        while len(self._texts(pairing)[0]) < _LONGEST and (distance := self._distance(pairing)):
            for larger, added in _enlargements(pairing):
                if not self._is_free(added):
                    continue
                apart = distance + self._distance(added)
                # Most of the added sentence, or of the difference so far, must find its place.
                needed = distance if added.old and added.new else self._distance(added)
                if apart - self._distance(larger) >= 1.5 * needed > 0:
                    pairing = larger
                    break
            else:
                break
        return pairing


def _is_part(shorter: str, longer: str) -> bool:
    if len(shorter) < _TELLING_IN_PLACE:
        return False
    return bool(fuzz.partial_ratio(shorter, longer, score_cutoff=100 * _ALIKE_ELSEWHERE))


def _single(old: int, new: int) -> Pairing:
    return Pairing(range(old, old + 1), range(new, new + 1))


def _enlargements(pairing: Pairing) -> Iterator[tuple[Pairing, Pairing]]:
    """Each way to take in the next or the previous sentence: the result, and what it adds."""
    old, new = pairing
    for more_old, more_new in ((1, 0), (0, 1), (1, 1)):
        yield (
            Pairing(range(old.start, old.stop + more_old), range(new.start, new.stop + more_new)),
            Pairing(range(old.stop, old.stop + more_old), range(new.stop, new.stop + more_new)),
        )
        yield (
            Pairing(range(old.start - more_old, old.stop), range(new.start - more_new, new.stop)),
            Pairing(range(old.start - more_old, old.start), range(new.start - more_new, new.start)),
        )


def _in_one_order(pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The most of these pairs, sorted by their first numbers, whose second numbers rise too."""
    ends: list[int] = []
    lengths = []
    for _, new in pairs:
        length = bisect_left(ends, new)
        ends[length : length + 1] = [new]
        lengths.append(length)
    chosen: list[tuple[int, int]] = []
    for pair, length in zip(reversed(pairs), reversed(lengths), strict=True):
        if length == len(ends) - len(chosen) - 1:
            chosen.append(pair)
    return chosen[::-1]


def _with_id(sentence: Sentence) -> Hashable:
    return sentence.id, _with_annotation(sentence)


def _with_annotation(sentence: Sentence) -> Hashable:
    holders = [*sentence.tokens, *(node for tree in sentence.trees for node in tree.nodes)]
    return msgspec.json.encode([holder.attributes for holder in holders], order="deterministic")


def _nothing_more(_: Sentence) -> Hashable:
    return None
