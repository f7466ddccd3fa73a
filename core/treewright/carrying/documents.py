"""Carrying a document's annotation from the text that it was made on to a changed text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from treewright.carrying.dividing import divide
from treewright.carrying.nodes import match_nodes
from treewright.carrying.sentences import letters_of, pair_by_key, pair_by_text
from treewright.carrying.stretches import Stretch, derived_id
from treewright.treebank.boundaries import NEW_KEY, unused_id
from treewright.treebank.links import node_homes
from treewright.treebank.origins import has_own_work
from treewright.treebank.renaming import ids_of
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence


class Leftover(NamedTuple):
    """A version of a stretch that could not stand: `kept`, with what is `standing` instead.

    Of a conflict it is their side, and else our work as it was. `after` is the key of the
    sentence before it.
    """

    kept: list[Sentence]
    standing: list[Sentence]
    is_conflict: bool
    reasons: list[str]
    after: str = ""


@dataclass
class Carried:
    """The annotation on the changed text. `heirs` has for each of our keys those that follow it."""

    sentences: list[Sentence] = field(default_factory=list)
    leftovers: list[Leftover] = field(default_factory=list)
    heirs: dict[str, list[str]] = field(default_factory=dict)


def lasting_keys(
    old: Sequence[Sentence], new: Sequence[Sentence], others: Sequence[Sentence], salt: str
) -> list[str]:
    """For the sentences of a changed file, the keys of those that they continue, or new keys.

    `others` are sentences that the project has from elsewhere, and that the file may have gained.
    """
    keys: dict[int, str] = {}
    for pairing in pair_by_text(old, new):
        count = len(pairing.old) if len(pairing.old) == len(pairing.new) else 1
        keys.update((pairing.new[step], old[pairing.old[step]].key) for step in range(count))
    in_file = {sentence.key for sentence in old}
    waiting = defaultdict(list)
    for sentence in others:
        if sentence.key not in in_file:
            waiting[letters_of(sentence)].append(sentence.key)
    for number, sentence in enumerate(new):
        if number not in keys:
            known = waiting[letters_of(sentence)]
            fresh = derived_id(salt, str(number), sentence.text, prefix=NEW_KEY)
            keys[number] = known.pop(0) if known else fresh
    return [keys[number] for number in range(len(new))]


class Carrier:
    """Carries annotation that was made on `base` to `theirs`, which is that text after a change.

    This is a merge in three ways. It serves a changed file, a colleague's work on an older
    source, a restored version, and an undo after any of these.
    """

    def __init__(
        self,
        base: Sequence[Sentence],
        theirs: Sequence[Sentence],
        schemes: Sequence[Scheme],
        *,
        is_same_text: bool = False,
        base_was_read_back: bool = False,
        is_whole: bool = True,
        shares_keys: bool = True,
    ) -> None:
        """`is_same_text` says that `theirs` is the same file, read in another way.

        If the base `was_read_back` from a file that we saved, its ids need not be ours. Unless
        `theirs` `is_whole`, links to sentences that it lacks are left alone. Unless it
        `shares_keys` with the base, the two were imported apart, and are paired by their text.
        """
        self._is_whole = is_whole
        self._base_was_read_back = base_was_read_back
        self._base = base
        self._theirs = theirs
        self._schemes = schemes
        self._is_same_text = is_same_text
        self._pair = pair_by_key if shares_keys else pair_by_text
        self._pairings = self._pair(base, theirs)

    def heirs(self) -> dict[str, list[str]]:
        """For each key of the base, those of their sentences that continue it."""
        return {
            self._base[old].key: [self._theirs[new].key for new in pairing.new]
            for pairing in self._pairings
            for old in pairing.old
        }

    def carry(self, ours: Sequence[Sentence], *, prefers_ours: bool = True) -> Carried:
        """Keep all of `ours` that still fits. Where both changed one thing, one is preferred."""
        stretches = divide(self._base, ours, self._theirs, self._pairings, self._pair)
        base = self._pointing_at_theirs(self._base, [(s.base, s.theirs) for s in stretches])
        ours = self._pointing_at_theirs(ours, [(s.ours, s.theirs) for s in stretches])
        carried = Carried()
        placed: list[tuple[int, Sentence]] = []
        place = -1
        for numbers in stretches:
            own = [ours[number] for number in numbers.ours]
            theirs = [self._theirs[number] for number in numbers.theirs]
            gaps = [n for n, (a, b) in enumerate(pairwise(numbers.theirs), 1) if b != a + 1]
            merged, leftovers = self._merged(
                [base[number] for number in numbers.base],
                own,
                theirs,
                prefers_ours,
                gaps if self._is_whole else [],
            )
            after = placed[-1][1].key if placed else ""
            carried.leftovers += [each._replace(after=after) for each in leftovers]
            carried.heirs |= {each.key: [heir.key for heir in merged] for each in own}
            place = numbers.theirs[0] if theirs else place
            places = {theirs[gap].key: numbers.theirs[gap] for gap in gaps}
            own_place = place
            for sentence in merged:
                own_place = places.get(sentence.key, own_place)
                placed.append((own_place, sentence))
        placed.sort(key=lambda pair: pair[0])
        carried.sentences = self._with_unique_names([sentence for _, sentence in placed])
        known = None if self._is_whole else {each.key for each in (*ours, *self._theirs)}
        carried.sentences = _with_links_at_home(carried.sentences, known)
        return carried

    def _merged(
        self,
        base: list[Sentence],
        ours: list[Sentence],
        theirs: list[Sentence],
        prefers_ours: bool,
        gaps: list[int],
    ) -> tuple[list[Sentence], list[Leftover]]:
        """`gaps` are the numbers of those of their sentences that do not follow the one before."""
        if ours in (base, theirs):
            return theirs, []
        if base and not gaps and (not self._base_was_read_back or _is_named_alike(base, ours)):
            if base == theirs:
                return ours, []
            is_single = len(base) == len(ours) == len(theirs) == 1
            if is_single and base[0] == _named_as(base[0], theirs[0]):
                return [_named_as(theirs[0], ours[0])], []
        stretch = Stretch(
            base, ours, theirs, self._schemes, self._taken, is_same_text=self._is_same_text
        )
        if not (ours and theirs):
            return _one_sided(stretch, theirs, prefers_ours)
        merged = stretch.merged(prefers_ours=prefers_ours, gaps=gaps)
        leftovers = []
        if merged.conflicts:
            other = stretch.merged(prefers_ours=not prefers_ours, gaps=gaps).sentences
            other = theirs if other == merged.sentences else other
            leftovers.append(Leftover(other, merged.sentences, True, merged.conflicts))
        if merged.lost:
            leftovers.append(
                Leftover(stretch.our_sentences(), merged.sentences, False, merged.lost)
            )
        return merged.sentences, leftovers

    @cached_property
    def _taken(self) -> set[str]:
        """Their ids, if the file names each node once in the whole document."""
        ids = [name for sentence in self._theirs for name in ids_of(sentence)]
        return set(ids) if len(set(ids)) == len(ids) else set()

    def _pointing_at_theirs(
        self, sentences: Sequence[Sentence], stretches: list[tuple[list[int], list[int]]]
    ) -> Sequence[Sentence]:
        """The sentences, with links into other stretches leading to their nodes of that place."""
        wanted = {link.sentence for each in sentences for link in each.links if link.sentence}
        if not wanted:
            return sentences
        stretch_of = {sentences[n].key: own for own, _ in stretches for n in own}
        targets = {}
        for own, other in stretches:
            old = [sentences[number] for number in own]
            new = [self._theirs[number] for number in other]
            if old == new or wanted.isdisjoint(each.key for each in old):
                continue
            for one, match in match_nodes(old, new, is_same_text=self._is_same_text).items():
                targets[old[one.sentence].key, one.id] = new[match.sentence].key, match.id
        pointing = []
        for sentence in sentences:
            links = []
            for link in sentence.links:
                is_far = stretch_of.get(link.sentence) is not stretch_of.get(sentence.key)
                if is_far and (target := targets.get((link.sentence, link.target))):
                    link = replace(link, sentence=target[0], target=target[1])
                links.append(link)
            pointing.append(replace(sentence, links=tuple(links)))
        return pointing

    def _with_unique_names(self, sentences: list[Sentence]) -> list[Sentence]:
        """A sentence that only we have gets another id where the file has given ours away."""
        their_keys = {sentence.key for sentence in self._theirs}
        their_ids = {sentence.id for sentence in sentences if sentence.key in their_keys}
        ids = {sentence.id for sentence in sentences}
        keys = set()
        named = []
        for sentence in sentences:
            while sentence.key in keys:
                sentence = replace(sentence, key=derived_id(sentence.key, prefix=NEW_KEY))
            if sentence.key not in their_keys and sentence.id and sentence.id in their_ids:
                sentence = replace(sentence, id=unused_id(sentence.id, ids))
                ids.add(sentence.id)
            keys.add(sentence.key)
            named.append(sentence)
        return named


def _is_named_alike(one: list[Sentence], other: list[Sentence]) -> bool:
    """Whether the sentences have the same keys, ids and comments, and words of the same ids."""

    def names(sentence: Sentence) -> object:
        words = [(token.id, token.form) for token in sentence.tokens]
        return sentence.key, sentence.id, sentence.comments, words, ids_of(sentence)

    return list(map(names, one)) == list(map(names, other))


def _named_as(other: Sentence, sentence: Sentence) -> Sentence:
    """The sentence with all that renumbering changes taken from another."""
    return replace(sentence, key=other.key, id=other.id, comments=other.comments)


def _one_sided(
    stretch: Stretch, theirs: list[Sentence], prefers_ours: bool
) -> tuple[list[Sentence], list[Leftover]]:
    """What comes of a stretch that one side has added or removed."""
    ours = stretch.our_sentences()
    if not stretch.base.sentences:
        return ours or theirs, []
    if stretch.has_changed(stretch.ours if ours else stretch.theirs):
        reason = "the sentence, which was changed here and removed there"
        if not ours:
            reason = "the sentence, which was removed here and changed there"
        standing, kept = (ours, theirs) if prefers_ours else (theirs, ours)
        return standing, [Leftover(kept, standing, True, [reason])]
    if any(map(has_own_work, ours)):
        return [], [Leftover(ours, [], False, ["the whole sentence, which was removed"])]
    return [], []


def _with_links_at_home(sentences: list[Sentence], keys: set[str] | None) -> list[Sentence]:
    """Links between sentences name the one that has their target now, or go with the target.

    With `keys`, that holds only for links into those sentences.
    """
    if not any(link.sentence for sentence in sentences for link in sentence.links):
        return sentences
    homes = node_homes(sentences)
    mended = []
    for sentence in sentences:
        links = []
        for link in sentence.links:
            if not link.sentence or link.document or (keys and link.sentence not in keys):
                links.append(link)
            elif home := homes.get(link.target):
                links.append(replace(link, sentence="" if home == sentence.key else home))
        mended.append(replace(sentence, links=tuple(links)))
    return mended
