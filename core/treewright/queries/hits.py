"""Hits as people see them: in their context, counted, or as a table."""

from __future__ import annotations

import csv
import io
from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from treewright.arrays import Array
from treewright.errors import TreewrightError
from treewright.escaping import for_spreadsheet
from treewright.queries.request import Query
from treewright.queries.shard import ID, Shard

PlaceT = TypeVar("PlaceT", bound=Hashable)
"""Whatever the caller uses to name a sentence."""


class Hits(NamedTuple, Generic[PlaceT]):
    """A block of matches. `about` has their `document` and `annotator`."""

    shard: Shard
    places: Sequence[PlaceT]
    rows: Array
    about: dict[str, str]

    def place(self, number: int) -> PlaceT:
        return self.places[int(self.shard.sentence[self.rows[number, 0]])]

    def nodes(self, number: int) -> list[str]:
        return self.shard.column(ID).at(self.rows[number])

    def passage(self, number: int) -> tuple[str, str, str]:
        return self.shard.passage(self.rows[number].tolist())

    def values(self, key: str, request: Query) -> list[str]:
        """Each match's value for a key such as `X.lemma`, `e.label` or the sentence's `status`."""
        (node, _, name) = key.partition(".")
        shard = self.shard
        if name == "label" and node in request.edges:
            node = request.edges[node].dependent
            name = "relation"
        if node in request.nodes and name:
            return shard.column(name).at(self.rows[:, request.nodes.index(node)])
        if key in self.about or key not in shard.meta:
            return [self.about.get(key, "")] * len(self.rows)
        return shard.meta[key].at(shard.sentence[self.rows[:, 0]])


def count_keys(text: str, request: Query) -> list[str]:
    keys = text.replace(",", " ").split()
    for node, dot, _ in (key.partition(".") for key in keys):
        if dot and node not in (*request.nodes, *request.edges, "status"):
            raise TreewrightError(f"The query has no node {node}, only {', '.join(request.nodes)}.")
    return keys


def as_table(blocks: Iterable[Hits[PlaceT]], request: Query, path: str) -> bytes:
    """The hits as CSV, or with tabs if the path ends in `.tsv`."""
    keys = ["document", "annotator", "sent_id"]
    more = [f"{node}.{name}" for node in request.nodes for name in ("id", "form", "lemma", "tag")]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter="\t" if path.lower().endswith(".tsv") else ",")
    writer.writerow([*keys, "before", "hit", "after", *more])
    for hits in blocks:
        columns = zip(*(hits.values(key, request) for key in keys + more), strict=True)
        for number, cells in enumerate(columns):
            row = (*cells[: len(keys)], *hits.passage(number), *cells[len(keys) :])
            writer.writerow(map(for_spreadsheet, row))
    return stream.getvalue().encode("utf-8-sig", "replace")  # the mark tells Excel
