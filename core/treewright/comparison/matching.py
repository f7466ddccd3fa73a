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


class Pairing(StrEnum):
    """How to tell that two annotators' sentences are the same one."""

    ANY = "auto"
    ID = "id"
    TEXT = "text"
    POSITION = "position"


@dataclass(eq=False)
class AnnotatedSentence:
    """One person's annotation of one sentence."""

    document: str
    view: TreeView

    @cached_property
    def letters(self) -> str:
        sentence = self.view.sentence
        written = surface_tokens(sentence.tokens, sentence.multiwords)
        return "".join("".join(token.form for token in written).split())


@dataclass
class AnnotationSet:
    """Everything that one annotator, version, file or model offers for comparison."""

    name: str
    items: list[AnnotatedSentence]


Passage = list[list[AnnotatedSentence]]
"""A stretch of text: for each work its sentences there. Mostly one; none if it lacks it."""


def passages(works: Sequence[AnnotationSet], match: Pairing = Pairing.ANY) -> list[Passage]:
    """Match the works' sentences into passages.

    Every sentence is in exactly one passage. They come in the order of the first work that has
    them.
    """
    leaders: dict[AnnotatedSentence, AnnotatedSentence] = {}

    def leader(item: AnnotatedSentence) -> AnnotatedSentence:
        while item in leaders:
            item = leaders[item]
        return item

    for one, other in combinations(works, 2):
        for ours, theirs in _paired_documents(one, other):
            for first, *others in _matched(ours, theirs, match):
                for item in others:
                    if leader(item) is not leader(first):
                        leaders[leader(item)] = leader(first)
    found: dict[AnnotatedSentence, Passage] = {}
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


def _paired_documents(
    one: AnnotationSet, other: AnnotationSet
) -> list[tuple[list[AnnotatedSentence], list[AnnotatedSentence]]]:
    """The sentences of each document that both works have, or else all of their sentences.

    Files pair up by their names, less what all names of one side have, such as a person's.
    """
    for name_of in (lambda _: str, _shared_part):
        ours, theirs = (_by_name(work, name_of(work)) for work in (one, other))
        if shared := [name for name in ours if name in theirs]:
            return [(ours[name], theirs[name]) for name in shared]
    return [(one.items, other.items)]


def _by_name(
    work: AnnotationSet, name_of: Callable[[str], str]
) -> dict[str, list[AnnotatedSentence]]:
    documents: dict[str, list[AnnotatedSentence]] = {}
    names = {name: name_of(name) for name in {item.document for item in work.items}}
    for item in work.items:
        documents.setdefault(names[item.document], []).append(item)
    return documents


def _shared_part(work: AnnotationSet) -> Callable[[str], str]:
    pieces = {item.document: re.split(r"[\W_]+", item.document) for item in work.items}
    everywhere = set.intersection(*map(set, pieces.values())) if pieces else set()
    return lambda name: " ".join(piece for piece in pieces[name] if piece not in everywhere)


def _matched(
    ours: list[AnnotatedSentence], theirs: list[AnnotatedSentence], match: Pairing
) -> Iterator[list[AnnotatedSentence]]:
    """Groups of sentences from both sides that cover the same text."""
    if match is Pairing.POSITION:
        yield from map(list, zip(ours, theirs, strict=False))
        return
    partners: dict[AnnotatedSentence, AnnotatedSentence] = {}

    def pair(key: Callable[[AnnotatedSentence], object], similar: float = 0) -> None:
        free = _numbered([item for item in theirs if item not in partners], key)
        for name, item in _numbered([item for item in ours if item not in partners], key).items():
            other = free.get(name)
            if other and (not similar or _similarity([item], [other]) >= similar):
                partners[item], partners[other] = other, item

    if match is Pairing.ID:
        pair(lambda item: item.view.sentence.id)
    else:
        if match is Pairing.ANY:
            pair(lambda item: item.view.sentence.id and (item.view.sentence.id, item.letters))
        pair(lambda item: item.letters)
        our_runs = _runs(ours, partners, lambda item: item)
        for anchor, run in _runs(theirs, partners, partners.__getitem__).items():
            for group in _recut(our_runs.get(anchor, []), run):
                partners.update(dict.fromkeys(group, group[0]))
                yield group
        if match is Pairing.ANY:
            pair(lambda item: item.view.sentence.id, _SIMILAR)
    yield from ([item, partners[item]] for item in ours if item in partners)


def _numbered(
    items: list[AnnotatedSentence], key: Callable[[AnnotatedSentence], object]
) -> dict[object, AnnotatedSentence]:
    """The sentences by key and repetition, so that the nth repetition meets the other's nth."""
    seen: Counter[object] = Counter()
    numbered: dict[object, AnnotatedSentence] = {}
    for item in items:
        if name := key(item):
            seen[name] += 1
            numbered[name, seen[name]] = item
    return numbered


def _runs(
    items: list[AnnotatedSentence],
    partners: dict[AnnotatedSentence, AnnotatedSentence],
    anchor_of: Callable[[AnnotatedSentence], AnnotatedSentence],
) -> dict[AnnotatedSentence | None, list[AnnotatedSentence]]:
    """The sentences without a partner, by the matched one that they follow."""
    runs: dict[AnnotatedSentence | None, list[AnnotatedSentence]] = {}
    anchor = None
    for item in items:
        if item in partners:
            anchor = anchor_of(item)
        else:
            runs.setdefault(anchor, []).append(item)
    return runs


def _similarity(ours: list[AnnotatedSentence], theirs: list[AnnotatedSentence]) -> float:
    return Indel.normalized_similarity(
        *("".join(i.letters for i in side) for side in (ours, theirs))
    )


def _recut(
    ours: list[AnnotatedSentence], theirs: list[AnnotatedSentence]
) -> Iterator[list[AnnotatedSentence]]:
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
            our_start = our_ends[offset]
            their_start = their_end
