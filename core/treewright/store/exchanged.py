"""Each sentence as it was last exchanged with the team."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import msgspec

from treewright.store.state import Place, State

Clock = dict[str, int]
"""A vector clock: how many changes to a sentence each copy of the project has made."""


class Exchanged(NamedTuple):
    """A sentence's clock, the time of its last change, and its revision unless it is gone."""

    clock: Clock
    time: float
    revision: int | None


def last_exchanged(state: State) -> dict[Place, Exchanged]:
    query = "SELECT document, key, clock, time, revision FROM exchanged WHERE state = ?"
    return {
        Place(document, key): Exchanged(msgspec.json.decode(clock), time, revision)
        for document, key, clock, time, revision in state.database.rows(query, state.id)
    }


def record_exchange(state: State, place: Place, exchanged: Exchanged) -> None:
    clock = msgspec.json.encode(exchanged.clock, order="sorted").decode()
    insert = "INSERT OR REPLACE INTO exchanged VALUES (?, ?, ?, ?, ?, ?)"
    state.database.run(insert, state.id, *place, clock, exchanged.time, exchanged.revision)


def exchanged_in_order(state: State) -> Iterator[tuple[Place, Exchanged, float, int]]:
    """The exchanged sentences with their present revision, position and anchor; 0 if gone."""
    query = (
        "SELECT document, key, clock, time, ifnull(position, 0), ifnull(anchor, 0), "
        "ifnull(e.revision, 0) FROM exchanged LEFT JOIN entries e USING (state, document, key) "
        "WHERE state = ? ORDER BY 1, 5, 2"
    )
    for row in state.database.rows(query, state.id):
        document, key, clock, time, position, anchor, revision = row
        exchanged = Exchanged(msgspec.json.decode(clock), time, revision)
        yield Place(document, key), exchanged, position, anchor
