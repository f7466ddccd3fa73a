"""The places where works disagree, so that every figure can lead to its sentences."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from treewright.comparison.coefficients import Codes
from treewright.comparison.rating_matrix import HEAD, RatingMatrix
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT, Layer

PHRASE = "phrase"
TOKEN = "token"
ABSENT = "—"


class Spot(NamedTuple):
    """Where a node is: its document, its sentence's key and its id."""

    document: str
    key: str
    node: str


class Difference(NamedTuple):
    """One disagreement about a word or phrase.

    `values` and `spots` have an entry for each work; `None` where it has no say.
    """

    layer: str
    sentence: str
    words: str
    values: tuple[str | None, ...]
    spots: tuple[Spot | None, ...]
    column: int
    is_accepted: bool = False  # all merely accepted a proposal


def differences(table: RatingMatrix, *, with_features: bool = False) -> list[Difference]:
    """All disagreements, in the order of the text."""
    found = []
    for layer, ratings in (table.layers | (table.features if with_features else {})).items():
        codes = ratings.codes
        highest = codes.max(axis=0)
        for index in ((codes >= 0) & (codes != highest)).any(axis=0).nonzero()[0].tolist():
            column = int(ratings.columns[index])
            values: list[str | None] = []
            for work, code in enumerate(codes[:, index].tolist()):
                if code < 0:
                    values.append(None)
                elif layer == HEAD:
                    values.append(_head(table, work, column))
                else:
                    values.append(ratings.labels[code])
            is_accepted = bool((ratings.accepted[:, index] | (codes[:, index] < 0)).all())
            found.append(
                _difference(table, layer, column, values)._replace(is_accepted=is_accepted)
            )
    taking_part = (
        np.array([list(map(bool, passage)) for passage in table.passages], bool)
        .reshape(-1, len(table.works))
        .T
    )
    for layer, counting, wanted in (
        (PHRASE, table.finished[Layer.SYNTAX], ~table.is_word),
        (TOKEN, taking_part, table.is_word),
    ):
        found += _one_sided(table, layer, counting[:, table.passage_of], wanted)
    return sorted(found, key=lambda difference: difference.column)


def _one_sided(table: RatingMatrix, layer: str, counting: Codes, wanted: Codes) -> list[Difference]:
    """Words and phrases that somebody has and somebody else lacks."""
    found = []
    having = (counting & table.present).any(axis=0)
    lacking = (counting & ~table.present).any(axis=0)
    for column in (wanted & having & lacking).nonzero()[0].tolist():
        values: list[str | None] = []
        for counts, cells in zip(counting[:, column], table.cells, strict=True):
            if not counts:
                values.append(None)
            elif column in cells:
                item, node = cells[column]
                values.append(item.view.form(node))
            else:
                values.append(ABSENT)
        found.append(_difference(table, layer, column, values))
    return found


def _head(table: RatingMatrix, work: int, column: int) -> str:
    item, node = table.cells[work][column]
    view = item.view
    if node.parent not in view.nodes:
        return "root" if node.parent == ROOT else ""
    head = view.nodes[node.parent]
    number = view.terminals.index(head) + 1 if head in view.terminals else 0
    return f"{view.form(head)} ({number})"


def _difference(
    table: RatingMatrix, layer: str, column: int, values: list[str | None]
) -> Difference:
    cells = [cells.get(column) for cells in table.cells]
    item, node = next(filter(None, cells))
    view = item.view
    below = {n.id for n in view.subtree(node.id)} if view.is_phrase(node) else {node.id}
    words = " ".join(view.form(word) for word in view.terminals if word.id in below)
    spots: list[Spot | None] = []
    for cell, items in zip(cells, table.passages[table.passage_of[column]], strict=True):
        if cell:
            spots.append(Spot(cell[0].document, cell[0].view.sentence.key, cell[1].id))
        elif items:
            spots.append(Spot(items[0].document, items[0].view.sentence.key, ""))
        else:
            spots.append(None)
    name = view.sentence.id or view.sentence.text[:40]
    return Difference(
        layer, name, words or view.value(node, Role.CATEGORY), tuple(values), tuple(spots), column
    )
