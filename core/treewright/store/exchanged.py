"""Which edits made each annotator's work what it is, so that copies can tell old from new."""

from __future__ import annotations

from typing import NamedTuple

import msgspec
from msgspec import Struct

from treewright.store.settings import Settings
from treewright.store.state import State
from treewright.store.values import short_digest

Marks = dict[str, float]
"""The batches of edits that last changed a sentence, each with the time of its edit there."""


class WorkHistory(Struct):
    """For one document: the marks of its sentences by key, and all batches that went into it."""

    marks: dict[str, Marks] = {}
    seen: set[str] = set()
    is_own: bool = False  # this copy has edited it, and so publishes it


def history_of(state: State, document: int) -> WorkHistory:
    query = "SELECT work FROM exchanged WHERE state = ? AND document = ?"
    if text := state.database.one(query, state.id, document):
        return msgspec.json.decode(text, type=WorkHistory)
    return clocked_history(state, document)


def store_history(state: State, document: int, history: WorkHistory) -> None:
    insert = "INSERT OR REPLACE INTO exchanged VALUES (?, ?, ?)"
    state.database.run(insert, state.id, document, msgspec.json.encode(history).decode())


class ClockedSentence(NamedTuple):
    """A sentence as format version 1 exchanged it, with a count of changes for each copy."""

    clock: dict[str, int]
    time: float
    position: float | None
    revision: int | None


def clocked_sentences(state: State, document: int) -> dict[str, ClockedSentence]:
    query = (
        "SELECT key, clock, time, position, revision FROM clocks WHERE state = ? AND document = ?"
    )
    return {
        key: ClockedSentence(msgspec.json.decode(clock), *rest)
        for key, clock, *rest in state.database.rows(query, state.id, document)
    }


def store_clocked(state: State, document: int, sentences: dict[str, ClockedSentence]) -> None:
    state.database.run("DELETE FROM clocks WHERE state = ? AND document = ?", state.id, document)
    rows = [
        (state.id, document, key, msgspec.json.encode(clock).decode(), time, revision, position)
        for key, (clock, time, position, revision) in sentences.items()
    ]
    state.database.run_many("INSERT INTO clocks VALUES (?, ?, ?, ?, ?, ?, ?)", rows)


def clocked_history(state: State, document: int) -> WorkHistory:
    """The counts of format version 1 as marks: each counted change is a batch of its own."""
    history = WorkHistory()
    sentences = clocked_sentences(state, document)
    own = set(Settings(state.database).copies) if sentences else set()
    for key, sentence in sentences.items():
        history.marks[key] = {}
        for copy, count in sentence.clock.items():
            batches = [short_digest(f"{copy} {n} {key}".encode())[:12] for n in range(count + 1)]
            history.marks[key][batches[-1]] = sentence.time
            history.seen.update(batches)
            history.is_own |= copy in own
    return history
