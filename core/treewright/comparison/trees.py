"""How alike two works' trees are. The first work of a pair is taken as the gold."""

from __future__ import annotations

from collections import Counter
from itertools import groupby
from typing import Any

import numpy as np
from rapidfuzz.distance import Indel

from treewright.comparison.coefficients import Codes
from treewright.comparison.rating_matrix import HEAD, MISSING, RatingMatrix
from treewright.treebank.scheme import Role

Tallies = dict[str, Codes]
"""For each score, a part and a whole per passage; the score is the ratio of their sums."""
_Bracket = tuple[int, str, str, bool]  # words, category, edge label, and whether it has a gap


def tree_tallies(table: RatingMatrix, one: int, other: int) -> Tallies:
    both = table.rated(HEAD, one, other)
    tallies = _dependency_tallies(table, one, other) if HEAD in table.layers else {}
    if table.spans:
        tallies |= _phrase_tallies(table, one, other, both)
    return {name: tally * both for name, tally in tallies.items()}


def word_tallies(table: RatingMatrix, one: int, other: int, layer: str | None = None) -> Codes:
    """The F1 of the UD scorer: a word that the other side lacks counts as wrong."""
    if layer is None:
        present: Any = table.present[[one, other]] & table.is_word
        shared = np.array(
            [bool(passage[one] and passage[other]) for passage in table.passages], bool
        )
        return np.asarray(_tally(table, 2 * present.all(axis=0), present.sum(axis=0)) * shared)
    ours, theirs = _codes(table, layer)[[one, other]]
    return _tally(table, 2 * ((ours == theirs) & (ours >= 0)), 1 * (ours >= 0) + (theirs >= 0))


def _codes(table: RatingMatrix, layer: str) -> Codes:
    codes = np.full(table.present.shape, MISSING)
    if ratings := table.layers.get(layer):
        codes[:, ratings.columns] = ratings.codes
    return codes


def _tally(table: RatingMatrix, part: Codes, whole: Codes) -> Codes:
    return np.array(
        [np.bincount(table.passage_of, side, len(table.passages)) for side in (part, whole)]
    )


def _dependency_tallies(table: RatingMatrix, one: int, other: int) -> Tallies:
    heads, relations = (_codes(table, layer)[[one, other]] for layer in (HEAD, Role.RELATION))
    if not (heads >= 0).any(axis=1).all():
        return {}
    words = (heads >= 0).sum(axis=0)
    head = (heads[0] == heads[1]) & (heads[0] > 0)
    relation = (relations[0] == relations[1]) & (words == 2)
    tallies = {"uas": _tally(table, 2 * head, words)}
    if (relations > 0).any():
        tallies["las"] = _tally(table, 2 * (head & relation), words)
        tallies["label_accuracy"] = _tally(table, 2 * relation, words)
    right, all_words = tallies.get("las", tallies["uas"])
    return tallies | {
        "exact_match": np.array([(right == all_words) & (all_words > 0), all_words > 0])
    }


def _phrase_tallies(table: RatingMatrix, one: int, other: int, both: Codes) -> Tallies:
    brackets: list[list[list[_Bracket]]] = [[[], []] for _ in table.passages]
    for column, span in table.spans.items():
        for side, work in enumerate((one, other)):
            if cell := table.cells[work].get(column):
                view = cell[0].view
                node = cell[1]
                labels = view.value(node, Role.CATEGORY), table.label(view, node, Role.RELATION)
                brackets[table.passage_of[column]][side].append(
                    (span, *labels, column in table.gapped)
                )
    paths = [_paths(table, work) for work in (one, other)]
    words = groupby(sorted(paths[0].keys() & paths[1].keys()), table.passage_of.__getitem__)
    likeness = {
        n: [Indel.normalized_similarity(paths[0][c], paths[1][c]) for c in columns]
        for n, columns in words
    }
    rows = [_passage_scores(a, b, likeness.get(n, [])) for n, (a, b) in enumerate(brackets)]
    return {name: np.array([row[name] for row in rows]).T for name in rows[0]} if both.any() else {}


def _passage_scores(
    gold: list[_Bracket], system: list[_Bracket], likeness: list[float]
) -> dict[str, tuple[float, float]]:
    def shared(width: int, only_gaps: bool = False) -> tuple[int, int]:
        ours, theirs = (
            Counter(b[:width] for b in side if b[3] or not only_gaps) for side in (gold, system)
        )
        return 2 * (ours & theirs).total(), ours.total() + theirs.total()

    right, total = shared(2)
    crossing = sum(any(span & g not in (0, span, g) for g, *_ in gold) for span, *_ in system)
    return {
        "bracket_f1": (right, total),
        "bracket_precision": (right / 2, len(system)),
        "bracket_recall": (right / 2, len(gold)),
        "unlabelled_bracket_f1": shared(1),
        "function_bracket_f1": shared(3),
        "discontinuous_f1": shared(2, only_gaps=True),
        "crossing_brackets": (crossing, len(system)),
        "bracket_exact_match": (right == total, 1),
        "leaf_ancestor": (sum(likeness), len(likeness)),
    }


def _paths(table: RatingMatrix, work: int) -> dict[int, list[str]]:
    """Sampson's lineage of each word: its phrases upwards, with `[` and `]` at the edges."""
    cells = table.cells[work]
    spans = {(cells[c][0], cells[c][1].id): span for c, span in table.spans.items() if c in cells}
    paths = {}
    for column, (item, node) in cells.items():
        above = [
            (spans[item, a], item.view.nodes[a])
            for a in item.view.ancestors(node.id)
            if (item, a) in spans
        ]
        bit = 1 << (column - int(np.searchsorted(table.passage_of, table.passage_of[column])))
        if column in table.spans or not (above and above[0][0] & bit):
            continue
        opens = max((n for n, (span, _) in enumerate(above) if span & -span == bit), default=-1)
        closes = max((n for n, (span, _) in enumerate(above) if span < 2 * bit), default=-1)
        path: list[str] = []
        for n, (_, phrase) in enumerate(above):
            if n == opens:
                path.append("[")
            path.append(item.view.value(phrase, Role.CATEGORY))
            if n == closes:
                path.append("]")
        paths[column] = path
    return paths
