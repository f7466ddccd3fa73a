"""The figures of a comparison."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import msgspec
import numpy as np
from msgspec import Struct

from treewright.comparison import coefficients
from treewright.comparison.coefficients import ratio
from treewright.comparison.table import HEAD, Codes, Ratings, Table
from treewright.comparison.trees import Tallies, tree_tallies, word_tallies
from treewright.treebank.scheme import Role


class LayerAgreement(Struct):
    """`f1` also counts the words that only one side has, as the UD scorer does."""

    items: int
    observed: float | None
    kappa: float | None
    f1: float | None


class Report(Struct):
    """Scores are fractions, pooled over all pairs of works, and `None` where undefined."""

    annotators: list[str]
    setting: str
    sentences: int
    words: int
    left_out: dict[str, int]
    scores: dict[str, float | None]
    layers: dict[str, LayerAgreement]

    def as_dict(self) -> dict[str, Any]:
        """For JSON, with the tree scores at the top."""
        fields = msgspec.to_builtins(self)
        scores = fields.pop("scores")
        return {"uas": None, "las": None, "bracket_f1": None, **scores, **fields}


def score(tally: Codes) -> float | None:
    return ratio(*tally.sum(axis=1))


def report(table: Table) -> Report:
    pairs = list(combinations(range(len(table.works)), 2))
    pooled: Tallies = {}
    for pair in pairs:
        for name, tally in (
            {"word_f1": word_tallies(table, *pair)} | tree_tallies(table, *pair)
        ).items():
            pooled[name] = pooled.get(name, 0) + tally
    return Report(
        [work.name for work in table.works],
        table.settings.describe(),
        sum(len(next(filter(None, passage))) for passage in table.passages),
        int(((table.present & table.is_word).sum(axis=0) > 1).sum()),
        dict(table.left_out),
        {name: score(tally) for name, tally in pooled.items()},
        {
            name: _layer(table, name, ratings, pairs)
            for name, ratings in table.layers.items()
            if name != HEAD
        },
    )


def _layer(
    table: Table, name: str, ratings: Ratings, pairs: list[tuple[int, int]]
) -> LayerAgreement:
    codes = ratings.codes
    f1 = None
    if name not in (Role.CATEGORY, Role.RELATION):
        tallies = [word_tallies(table, *pair, name) for pair in pairs]
        f1 = score(
            np.sum(
                [
                    tally * table.rated(name, *pair)
                    for tally, pair in zip(tallies, pairs, strict=True)
                ],
                axis=0,
            )
        )
    return LayerAgreement(
        int(((codes >= 0).sum(axis=0) > 1).sum()),
        coefficients.observed_agreement(codes),
        coefficients.cohens_kappa(codes),
        f1,
    )
