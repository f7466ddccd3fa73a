"""A list of sentences as its differences from the source, and back."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from treewright.project.team.records import Record


class Difference(NamedTuple):
    """A key to write a record for, with its `place` in the source or that of the one before."""

    key: str
    place: int
    after: str = ""


def differences(
    source: Sequence[str], keys: Sequence[str], changed: Collection[str]
) -> Iterator[Difference]:
    """The keys that are changed, new, or gone."""
    places = {key: place for place, key in enumerate(source)}
    place = 0
    previous = ""
    for key in keys:
        if key not in places:
            yield Difference(key, place, previous)
        else:
            place = places.pop(key)
            if key in changed:
                yield Difference(key, place)
        previous = key
    for key, place in places.items():
        yield Difference(key, place)
    for key in sorted(set(changed).difference(source, keys)):
        yield Difference(key, 0)


def keys_with(source: Sequence[str], records: Iterable[Record]) -> list[str]:
    """The source's keys after these differences."""
    in_source = set(source)
    gone = set()
    following = defaultdict(list)
    for record in records:
        if not record.digest:
            gone.add(record.key)
        elif record.key not in in_source:
            following[record.after].append(record.key)
    keys = []
    waiting = ["", *source][::-1]
    while waiting or following:
        key = waiting.pop() if waiting else ""
        if key and key not in gone:
            keys.append(key)
        # What follows a key that nobody has goes to the end.
        before = key if waiting or key in following else next(iter(following), "")
        waiting += following.pop(before, [])[::-1]
    return list(dict.fromkeys(keys))
