"""Dividing three versions of a document into the stretches that are merged one by one."""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable, Sequence
from typing import NamedTuple

from treewright.carrying.sentences import Pairing, letters_of, pair_by_key
from treewright.treebank.sentence import Sentence

Sentences = Sequence[Sentence]
Pairer = Callable[[Sentences, Sentences], list[Pairing]]
_MOST_MOVED = 1000  # new sentences, among which the halves of old ones are looked for


class Numbers(NamedTuple):
    """The sentences of one stretch in the three versions."""

    base: list[int]
    ours: list[int]
    theirs: list[int]


def divide(
    base: Sentences, ours: Sentences, theirs: Sentences, pairings: list[Pairing], pair: Pairer
) -> list[Numbers]:
    """The stretches in their order. One that they lack stays behind our sentence before it.

    `pairings` are those of the base with theirs, which `pair` made.
    """
    stretches = _around_the_base(len(base), pair_by_key(base, ours), pairings)
    _add_common_news(stretches, ours, theirs, pair)
    _add_moved_halves(stretches, base, theirs)
    our_new = _others(len(ours), [stretch.ours for stretch in stretches])
    their_new = _others(len(theirs), [stretch.theirs for stretch in stretches])
    stretches += [Numbers([], [number], []) for number in our_new]
    stretches += [Numbers([], [], [number]) for number in their_new]
    placed = [(stretch.theirs[0], -1, stretch) for stretch in stretches if stretch.theirs]
    last = -1
    for stretch in sorted((s for s in stretches if s.ours), key=lambda s: s.ours[0]):
        if stretch.theirs:
            last = stretch.theirs[0]
        else:
            placed.append((last, stretch.ours[0], stretch))
    return [stretch for *_, stretch in sorted(placed)]


def _around_the_base(size: int, ours: list[Pairing], theirs: list[Pairing]) -> list[Numbers]:
    """The shortest stretches of the base at whose ends all three versions cut the text."""
    inside = {number for pairing in (*ours, *theirs) for number in pairing.old[1:]}
    our_parts, their_parts = ({each.old.start: each.new for each in s} for s in (ours, theirs))
    stretches: list[Numbers] = []
    for number in range(size):
        if number not in inside:
            stretches.append(Numbers([], [], []))
        stretches[-1].base.append(number)
        stretches[-1].ours.extend(our_parts.get(number, ()))
        stretches[-1].theirs.extend(their_parts.get(number, ()))
    return stretches


def _add_common_news(
    stretches: list[Numbers], ours: Sentences, theirs: Sentences, pair: Pairer
) -> None:
    """Text that both sides have, and the base lacks or has elsewhere, must come only once."""
    our_homes = {number: stretch for stretch in stretches for number in stretch.ours}
    their_homes = {number: stretch for stretch in stretches for number in stretch.theirs}
    if len(our_homes) == len(ours) and len(their_homes) == len(theirs):
        return
    for one, other in pair(ours, theirs):
        homes = [*map(our_homes.get, one), *map(their_homes.get, other)]
        if all(homes):
            continue
        home = next(filter(None, homes), None)
        if home is None:
            stretches.append(home := Numbers([], [], []))
        for own, numbers, taken in (
            (home.ours, one, our_homes),
            (home.theirs, other, their_homes),
        ):
            for number in (number for number in numbers if number not in taken):
                insort(own, number)


def _add_moved_halves(stretches: list[Numbers], base: Sentences, theirs: Sentences) -> None:
    """A sentence of theirs that is the rest of one that they cut short belongs with that."""
    their_new = _others(len(theirs), [stretch.theirs for stretch in stretches])
    new = {number: letters_of(theirs[number]) for number in their_new[:_MOST_MOVED]}
    for stretch in stretches if new else ():
        old = "".join(letters_of(base[number]) for number in stretch.base)
        left = "".join(letters_of(theirs[number]) for number in stretch.theirs)
        for number, letters in list(new.items()) if 0 < len(left) < len(old) else ():
            if letters + left == old:
                stretch.theirs.insert(0, number)
            elif left + letters == old:
                stretch.theirs.append(number)
            else:
                continue
            del new[number]
            break


def _others(size: int, used: list[list[int]]) -> list[int]:
    return sorted(set(range(size)).difference(*used))
