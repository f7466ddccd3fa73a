"""What each gold sentence was merged from."""

from __future__ import annotations

from typing import NamedTuple

import msgspec

from treewright.store.database import Database
from treewright.store.state import Place


class GoldInputs(NamedTuple):
    """The keys of a passage, and for each annotator's name its stored scheme and revisions."""

    passage: list[str]
    inputs: list[tuple[str, int, list[int]]]


def store_gold_inputs(database: Database, document: int, inputs: GoldInputs) -> None:
    text = msgspec.json.encode(inputs).decode()
    rows = [(document, key, text) for key in inputs.passage]
    database.run_many("INSERT OR REPLACE INTO gold_inputs VALUES (?, ?, ?)", rows)


def gold_inputs_at(database: Database, place: Place) -> GoldInputs:
    text = database.one("SELECT inputs FROM gold_inputs WHERE document = ? AND key = ?", *place)
    if not text:
        return GoldInputs([place.key], [])
    return msgspec.json.decode(text, type=GoldInputs)
