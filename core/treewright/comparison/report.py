"""The figures of a comparison."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from msgspec import to_builtins

from treewright.comparison import coefficients
from treewright.comparison.coefficients import Codes, ratio
from treewright.comparison.layers import (
    LayerAgreement,
    LemmaAgreement,
    agreement_by_lemma,
    layer_agreement,
)
from treewright.comparison.rating_matrix import HEAD, RatingMatrix
from treewright.comparison.trees import Tallies, tree_tallies, word_tallies
from treewright.treebank.alignment import link_agreement
from treewright.treebank.scheme import Role
from treewright.treebank.senses import lemma_of

Report = dict[str, Any]
"""As `treewright agree --json` prints it. Scores are fractions, and `None` where undefined."""

RESAMPLES = 500
_ALWAYS = ("uas", "las", "bracket_f1", "tree_alpha")
_MAIN_SCORES = ("las", "uas", "bracket_f1")
_RESAMPLING_WORK = 2e7  # items; larger layers get fewer resamples, but at least 100


def score(tally: Codes, weights: Codes | None = None) -> float | None:
    """The ratio of a tally's parts to its wholes, with each passage counted `weights` times."""
    return ratio(*(tally.sum(axis=1) if weights is None else tally @ weights))


def report(table: RatingMatrix, *, thorough: bool = True, seed: int = 0) -> Report:
    """Compute all agreement figures.

    Each sentence counts with the mean of its pairs. `thorough` adds tree alpha and intervals.
    """
    pairs = list(combinations(range(len(table.works)), 2))
    by_pair = [
        {"word_f1": word_tallies(table, *pair)} | tree_tallies(table, *pair) for pair in pairs
    ]
    pooled: Tallies = {}
    for name in dict.fromkeys(name for tallies in by_pair for name in tallies):
        found = np.array([tallies[name] for tallies in by_pair if name in tallies], float)
        pooled[name] = found.sum(axis=0) / np.maximum((found[:, 1] > 0).sum(axis=0), 1)
    sampled = 0
    if thorough:
        from treewright.comparison.tree_alpha import tree_alpha  # loads numba

        alphas, sampled = tree_alpha(table, seed)
        pooled |= alphas
    layers = {name: _layer(table, name, pairs) for name in table.layers if name != HEAD}
    intervals = _add_intervals(table, pooled, layers, seed) if thorough else {}
    return {
        **dict.fromkeys(_ALWAYS),
        **{name: score(tally) for name, tally in pooled.items()},
        **_link_figures(table, pairs),
        "tree_alpha_sampled_pairs": sampled,
        "intervals": intervals,
        "annotators": [work.name for work in table.works],
        "setting": table.settings.describe(),
        "sentences": sum(len(next(filter(None, passage))) for passage in table.passages),
        "words": int(((table.present & table.is_word).sum(axis=0) > 1).sum()),
        "left_out": dict(table.left_out),
        "layers": to_builtins(layers),
        "senses_by_lemma": to_builtins(_senses_by_lemma(table)),
        "features": to_builtins({name: layer_agreement(r) for name, r in table.features.items()}),
        "pairs": [
            _pair(table, pair, tallies) for pair, tallies in zip(pairs, by_pair, strict=True)
        ],
    }


def main_score(figures: Report) -> str:
    """The one figure that says most."""
    return next((name for name in _MAIN_SCORES if figures.get(name) is not None), "word_f1")


def _layer(table: RatingMatrix, name: str, pairs: list[tuple[int, int]]) -> LayerAgreement:
    agreement = layer_agreement(table.layers[name], of_sets=name == Role.SENSE)
    if name not in (Role.CATEGORY, Role.RELATION):
        tallies = [word_tallies(table, *pair, name) * table.rated(name, *pair) for pair in pairs]
        agreement.f1 = score(np.sum(tallies, axis=0))
    return agreement


def _link_figures(table: RatingMatrix, pairs: list[tuple[int, int]]) -> dict[str, float | None]:
    """Agreement on links to the translation, over the sentences where both have finished them."""
    rows = (
        [own[0].view.sentence.alignment if len(own) == 1 else None for own in p]
        for p in table.shared
    )
    both = [
        (a, b)
        for row in rows
        for x, y in pairs
        if (a := row[x]) and (b := row[y]) and a.is_done and b.is_done
    ]
    return link_agreement(both) if both else {}


def _senses_by_lemma(table: RatingMatrix) -> list[LemmaAgreement]:
    if not (ratings := table.layers.get(Role.SENSE)):
        return []
    holders = (next(c[n] for c in table.cells if n in c) for n in ratings.columns.tolist())
    return agreement_by_lemma(ratings, [lemma_of(item.view, node) for item, node in holders])


def _pair(table: RatingMatrix, pair: tuple[int, int], tallies: Tallies) -> Report:
    observed = {
        name: coefficients.observed_agreement(r.codes[list(pair)])
        for name, r in table.layers.items()
        if name != HEAD
    }
    shared = sum(bool(passage[pair[0]] and passage[pair[1]]) for passage in table.passages)
    return {
        "between": list(pair),
        "sentences": shared,
        **{n: score(t) for n, t in tallies.items()},
        **observed,
    }


def _add_intervals(
    table: RatingMatrix, pooled: Tallies, layers: dict[str, LayerAgreement], seed: int
) -> dict[str, tuple[float, float]]:
    """95% intervals from resampling sentences; tree alpha's chance level is held fixed."""
    count = len(table.passages)
    if count < 2:
        return {}
    draws = (
        np.random.default_rng(seed)
        .multinomial(count, np.full(count, 1 / count), RESAMPLES)
        .astype(np.float32)  # small whole numbers
    )

    for name, agreement in layers.items():
        ratings = table.layers[name]
        figures: dict[str, Callable[[Codes, Codes], float | None]] = {
            "observed": coefficients.observed_agreement,
            "kappa": coefficients.cohens_kappa,
            "alpha": coefficients.krippendorffs_alpha,
        }
        # Equal items of one sentence are resampled as one, by their number.
        rows, weights = np.unique(
            np.vstack([table.passage_of[ratings.columns], ratings.codes]),
            axis=1,
            return_counts=True,
        )
        patterns, pattern_of = np.unique(rows[1:], axis=1, return_inverse=True)
        times = int(np.clip(_RESAMPLING_WORK / max(patterns.size * 10, 1), 100, RESAMPLES))
        totals = np.array(
            [np.bincount(pattern_of.ravel(), draw[rows[0]] * weights) for draw in draws[:times]]
        )
        agreement.intervals = _bounds(
            {n: [figure(patterns, t) for t in totals] for n, figure in figures.items()}
        )
    return _bounds(
        {name: list(map(partial(score, tally), draws)) for name, tally in pooled.items()}
    )


def _bounds(samples: dict[str, list[float | None]]) -> dict[str, tuple[float, float]]:
    defined = {
        name: [value for value in values if value is not None] for name, values in samples.items()
    }
    bounds = {
        name: np.percentile(values, [2.5, 97.5]) for name, values in defined.items() if values
    }
    return {name: (float(low), float(high)) for name, (low, high) in bounds.items()}
