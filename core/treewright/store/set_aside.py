"""The versions of sentences that could not stand, kept for a person to look at."""

from __future__ import annotations

import time

import msgspec
from msgspec.structs import replace

from treewright.store.state import State
from treewright.store.values import SetAside


def put_set_aside(state: State, document: int, item: SetAside) -> None:
    content = state.database.put(msgspec.json.encode(item, order="deterministic"))
    insert = "INSERT OR REPLACE INTO set_aside VALUES (?, ?, ?, ?, ?)"
    state.database.run(insert, state.id, document, item.id, item.is_settled, content)


def settle(state: State, document: int, name: str, is_settled: bool) -> None:
    query = "SELECT content FROM set_aside WHERE state = ? AND document = ? AND id = ?"
    content = state.database.one(query, state.id, document, name)
    item = msgspec.json.decode(state.database.get(content), type=SetAside)
    when = max(round(time.time(), 3), item.settled_at + 0.001)
    put_set_aside(state, document, replace(item, is_settled=is_settled, settled_at=when))


def set_aside_in(state: State, *, settled_too: bool = False) -> list[tuple[int, SetAside]]:
    """The state's items with their documents, in the order in which they were stored."""
    query = (
        "SELECT document, content FROM set_aside WHERE state = ? AND (? OR NOT is_settled) "
        "ORDER BY rowid"
    )
    return [
        (document, msgspec.json.decode(state.database.get(content), type=SetAside))
        for document, content in state.database.rows(query, state.id, settled_too)
    ]


def count_set_aside(state: State) -> int:
    """How many of the state's items are still open, in the documents that it has."""
    query = (
        "SELECT count(*) FROM set_aside JOIN schemes USING (state, document) "
        "WHERE state = ? AND NOT is_settled"
    )
    return int(state.database.one(query, state.id))
