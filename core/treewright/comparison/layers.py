"""Agreement on the labels of one layer."""

from __future__ import annotations

from collections import Counter
from itertools import combinations

import numpy as np
from msgspec import Struct

from treewright.comparison import coefficients
from treewright.comparison.coefficients import ratio
from treewright.comparison.rating_matrix import MISSING, Ratings
from treewright.treebank.senses import senses_in

_MOST_CONFUSIONS = 2000


class LabelScore(Struct):
    """Precision, recall and F1 of one label.

    Of two works the first is the gold. Of more, each is in turn.
    """

    label: str
    count: int
    precision: float | None
    recall: float | None
    f1: float | None


class LayerAgreement(Struct):
    """The agreement coefficients of one layer.

    `accepted` counts the items where all merely accepted a proposal; the `independent` figures
    leave those out. `f1` also counts words that one side lacks, as the UD scorer does.
    """

    items: int
    observed: float | None
    kappa: float | None
    pi: float | None
    fleiss_kappa: float | None
    alpha: float | None
    accepted: int
    accepted_observed: float | None
    independent_observed: float | None
    independent_kappa: float | None
    labels: list[LabelScore]
    confusions: list[tuple[str, str, int]]
    f1: float | None = None
    set_alpha: float | None = None
    intervals: dict[str, tuple[float, float]] = {}


def layer_agreement(ratings: Ratings, *, of_sets: bool = False) -> LayerAgreement:
    shared = (ratings.codes >= 0).sum(axis=0) > 1
    codes = ratings.codes[:, shared]
    accepted = (ratings.accepted[:, shared] | (codes == MISSING)).all(axis=0)
    confusions = _confusions(ratings)
    agreement = LayerAgreement(
        int(shared.sum()),
        coefficients.observed_agreement(codes),
        coefficients.cohens_kappa(codes),
        coefficients.scotts_pi(codes),
        coefficients.fleiss_kappa(codes),
        coefficients.krippendorffs_alpha(codes),
        int(accepted.sum()),
        coefficients.observed_agreement(codes[:, accepted]),
        coefficients.observed_agreement(codes[:, ~accepted]),
        coefficients.cohens_kappa(codes[:, ~accepted]),
        _label_scores(confusions),
        [(*pair, count) for pair, count in confusions.most_common(_MOST_CONFUSIONS)],
    )
    sets = [frozenset(senses_in(label)) for label in ratings.labels] if of_sets else []
    if any(len(senses) > 1 for senses in sets):
        agreement.set_alpha = coefficients.krippendorffs_alpha(
            codes, None, coefficients.masi_distances(sets)
        )
    return agreement


def _confusions(ratings: Ratings) -> Counter[tuple[str, str]]:
    labels = ratings.labels
    found = Counter[tuple[str, str]]()
    for ours, theirs in combinations(ratings.codes, 2):
        both = (ours >= 0) & (theirs >= 0)
        cells, counts = np.unique(ours[both] * len(labels) + theirs[both], return_counts=True)
        for cell, count in zip(cells.tolist(), counts.tolist(), strict=True):
            row, column = (labels[number] for number in divmod(cell, len(labels)))
            found[row, column] += count
            if len(ratings.codes) > 2:
                found[column, row] += count
    return found


def _label_scores(confusions: Counter[tuple[str, str]]) -> list[LabelScore]:
    """Score each label. Those behind the most disagreements come first."""
    gold = Counter[str]()
    given = Counter[str]()
    for (row, column), count in confusions.items():
        gold[row] += count
        given[column] += count
    right = {label: confusions[label, label] for label in (*gold, *given)}
    return [
        LabelScore(
            label,
            gold[label],
            ratio(right[label], given[label]),
            ratio(right[label], gold[label]),
            ratio(2 * right[label], gold[label] + given[label]),
        )
        for label in sorted(
            right, key=lambda label: (2 * right[label] - gold[label] - given[label], label)
        )
    ]


class LemmaAgreement(Struct):
    lemma: str
    items: int
    observed: float | None
    alpha: float | None


def agreement_by_lemma(ratings: Ratings, lemmas: list[str]) -> list[LemmaAgreement]:
    """Agreement on senses for each lemma, the worst first.

    `lemmas` has each item's lemma. Alpha uses the MASI distance.
    """
    groups: dict[str, list[int]] = {}
    for item in np.flatnonzero((ratings.codes >= 0).sum(axis=0) > 1).tolist():
        groups.setdefault(lemmas[item], []).append(item)
    found = []
    for lemma, items in groups.items():
        codes = ratings.codes[:, items]
        used = np.unique(codes[codes >= 0])
        codes = np.where(codes >= 0, np.searchsorted(used, codes), MISSING)
        sets = [frozenset(senses_in(ratings.labels[number])) for number in used]
        alpha = coefficients.krippendorffs_alpha(codes, None, coefficients.masi_distances(sets))
        found.append(
            LemmaAgreement(lemma, len(items), coefficients.observed_agreement(codes), alpha)
        )
    return sorted(found, key=lambda each: (each.observed, -each.items, each.lemma))
