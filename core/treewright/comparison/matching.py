"""Finding the sentences that different people annotated in common."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import accumulate, combinations

import numpy as np
from rapidfuzz.distance import Indel, Levenshtein

from treewright.treebank.sentence import surface_tokens
from treewright.treebank.view import TreeView

_SIMILAR = 0.7
_LONGEST_RUN = 400_000  # characters; aligning takes time with the square


class Match(StrEnum):
    ANY = "auto"
    ID = "id"
    TEXT = "text"
    POSITION = "position"


@dataclass(eq=False)
class Item:
    """One person's annotation of one sentence."""

    document: str
    view: TreeView

    @cached_property
    def letters(self) -> str:
        sentence = self.view.sentence
        written = surface_tokens(sentence.tokens, sentence.multiwords)
        return "".join("".join(token.form for token in written).split())


@dataclass
class Work:
    """Everything that one annotator, version, file or model offers for comparison."""

    name: str
    items: list[Item]


Passage = list[list[Item]]
"""A stretch of text: for each work its sentences there. Mostly one; none if it lacks it."""


def passages(works: Sequence[Work], match: Match = Match.ANY) -> list[Passage]:
    """Every sentence in exactly one passage, in the order of the first work that has it."""
    leaders: dict[Item, Item] = {}

    def leader(item: Item) -> Item:
        while item in leaders:
            item = leaders[item]
        return item

    for one, other in combinations(works, 2):
        for ours, theirs in _paired_documents(one, other):
            for first, *others in _matched(ours, theirs, match):
                for item in others:
                    if leader(item) is not leader(first):
                        leaders[leader(item)] = leader(first)
    found: dict[Item, Passage] = {}
    for number, work in enumerate(works):
        for item in work.items:
            found.setdefault(leader(item), [[] for _ in works])[number].append(item)
    return list(found.values())


def mapped_offsets(source: str, target: str, offsets: Sequence[int]) -> list[int]:
    """Where these places between the characters of `source` fall in `target`."""
    if source == target:
        return list(offsets)
    mapping = np.zeros(len(source) + 1, int)
    for block in Levenshtein.opcodes(source, target):
        steps = np.arange(block.src_end - block.src_start) + block.dest_start
        mapping[block.src_start : block.src_end] = np.minimum(steps, block.dest_end)
    mapping[0], mapping[-1] = 0, len(target)
    return list(mapping[list(offsets)].tolist())


def _paired_documents(one: Work, other: Work) -> list[tuple[list[Item], list[Item]]]:
    """Files pair up by their names, less what all names of one side have, such as a person's."""
    for name_of in (lambda _: str, _shared_part):
        ours, theirs = (_by_name(work, name_of(work)) for work in (one, other))
        if shared := [name for name in ours if name in theirs]:
            return [(ours[name], theirs[name]) for name in shared]
    return [(one.items, other.items)]


def _by_name(work: Work, name_of: Callable[[str], str]) -> dict[str, list[Item]]:
    documents: dict[str, list[Item]] = {}
    names = {name: name_of(name) for name in {item.document for item in work.items}}
    for item in work.items:
        documents.setdefault(names[item.document], []).append(item)
    return documents


def _shared_part(work: Work) -> Callable[[str], str]:
    pieces = {item.document: re.split(r"[\W_]+", item.document) for item in work.items}
    everywhere = set.intersection(*map(set, pieces.values())) if pieces else set()
    return lambda name: " ".join(piece for piece in pieces[name] if piece not in everywhere)


def _matched(ours: list[Item], theirs: list[Item], match: Match) -> Iterator[list[Item]]:
    if match is Match.POSITION:
        yield from map(list, zip(ours, theirs, strict=False))
        return
    partners: dict[Item, Item] = {}

    def pair(key: Callable[[Item], object], similar: float = 0) -> None:
        free = _numbered([item for item in theirs if item not in partners], key)
        for name, item in _numbered([item for item in ours if item not in partners], key).items():
            other = free.get(name)
            if other and (not similar or _similarity([item], [other]) >= similar):
                partners[item], partners[other] = other, item

    if match is Match.ID:
        pair(lambda item: item.view.sentence.id)
    else:
        if match is Match.ANY:
            pair(lambda item: item.view.sentence.id and (item.view.sentence.id, item.letters))
        pair(lambda item: item.letters)
        our_runs = _runs(ours, partners, lambda item: item)
        for anchor, run in _runs(theirs, partners, partners.__getitem__).items():
            for group in _recut(our_runs.get(anchor, []), run):
                partners.update(dict.fromkeys(group, group[0]))
                yield group
        if match is Match.ANY:
            pair(lambda item: item.view.sentence.id, _SIMILAR)
    yield from ([item, partners[item]] for item in ours if item in partners)


def _numbered(items: list[Item], key: Callable[[Item], object]) -> dict[object, Item]:
    """A repeated sentence meets the repetition with the same number."""
    seen: Counter[object] = Counter()
    numbered: dict[object, Item] = {}
    for item in items:
        if name := key(item):
            seen[name] += 1
            numbered[name, seen[name]] = item
    return numbered


def _runs(
    items: list[Item], partners: dict[Item, Item], anchor_of: Callable[[Item], Item]
) -> dict[Item | None, list[Item]]:
    """The sentences without a partner, by the matched one that they follow."""
    runs: dict[Item | None, list[Item]] = {}
    anchor = None
    for item in items:
        if item in partners:
            anchor = anchor_of(item)
        else:
            runs.setdefault(anchor, []).append(item)
    return runs


def _similarity(ours: list[Item], theirs: list[Item]) -> float:
    return Indel.normalized_similarity(
        *("".join(i.letters for i in side) for side in (ours, theirs))
    )


def _recut(ours: list[Item], theirs: list[Item]) -> Iterator[list[Item]]:
    """Groups of sentences that begin and end together on both sides."""
    our_text, their_text = ("".join(item.letters for item in side) for side in (ours, theirs))
    if not ours or (our_text != their_text and len(our_text + their_text) > _LONGEST_RUN):
        return
    our_ends = {end: n for n, end in enumerate(accumulate(len(i.letters) for i in ours), 1)}
    their_ends = mapped_offsets(
        their_text, our_text, list(accumulate(len(i.letters) for i in theirs))
    )
    our_start = their_start = 0
    for their_end, offset in enumerate(their_ends, 1):
        if our_ends.get(offset, 0) > our_start:
            sides = ours[our_start : our_ends[offset]], theirs[their_start:their_end]
            if _similarity(*sides) >= _SIMILAR:
                yield sides[0] + sides[1]
            our_start, their_start = our_ends[offset], their_end
