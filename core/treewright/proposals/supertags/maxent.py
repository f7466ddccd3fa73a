"""A maximum-entropy classifier over the features with the most mutual information."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from treewright.arrays import Array

Features = Sequence[tuple[str, str]]
"""Each a template's name and its value."""
_PER_TEMPLATE = 100
_SMOOTHING = 1.0
_ROUNDS = 120
_LEARNING_RATE = 0.15


def mutual_information(with_feature: Array, totals: Array) -> Array:
    """The mutual information of each feature's presence and the class, from their counts."""
    joint = np.stack([with_feature, totals - with_feature]) / totals.sum()
    chance = joint.sum(axis=2, keepdims=True) * totals / totals.sum()
    return np.asarray(
        (joint * np.log2(np.where(joint > 0, joint, 1) / np.where(joint > 0, chance, 1))).sum(
            axis=(0, 2)
        )
    )


class MaximumEntropy(Struct):
    """A multinomial logistic regression over named features.

    `weights` has a weight for each class, by `template value`; the intercept's key is empty.
    """

    classes: list[str]
    weights: dict[str, list[float]]

    @classmethod
    def trained(cls, examples: Sequence[Features], labels: Sequence[str]) -> MaximumEntropy:
        classes, truth = np.unique(np.array(labels), return_inverse=True)
        numbers: dict[tuple[str, str], int] = {}
        rows, columns = np.array(
            [
                (row, numbers.setdefault(f, len(numbers)))
                for row, features in enumerate(examples)
                for f in (("", ""), *features)
            ]
        ).T
        counts = np.zeros((len(numbers), len(classes)))
        np.add.at(counts, (columns, truth[rows]), 1)
        features = list(numbers)
        kept = np.zeros(len(numbers), bool)
        taken: dict[str, int] = {}
        for number in np.argsort(
            -mutual_information(counts, np.bincount(truth)), kind="stable"
        ).tolist():
            template = features[number][0]
            taken[template] = taken.get(template, 0) + 1
            kept[number] = taken[template] <= _PER_TEMPLATE
        rows = rows[kept[columns]]
        columns = (np.cumsum(kept) - 1)[columns[kept[columns]]]
        weights = _fitted(rows, columns, truth, counts[kept])
        names = (
            " ".join(feature).strip()
            for feature, is_kept in zip(features, kept, strict=True)
            if is_kept
        )
        return cls(classes.tolist(), dict(zip(names, weights.round(4).tolist(), strict=True)))

    def probabilities(self, features: Features) -> Array:
        keys = ("", *(" ".join(feature).strip() for feature in features))
        scores = np.sum([self.weights[key] for key in keys if key in self.weights], axis=0)
        odds = np.exp(scores - scores.max())
        return np.asarray(odds / odds.sum())


def _fitted(rows: Array, columns: Array, truth: Array, observed: Array) -> Array:
    """Fit the weights by Adam, until expected counts meet the observed ones less an L2 penalty."""
    weights, mean, spread = (np.zeros(observed.T.shape) for _ in range(3))
    for turn in range(1, _ROUNDS + 1):
        scores = np.array([np.bincount(rows, own[columns], len(truth)) for own in weights])
        odds = np.exp(scores - scores.max(axis=0))
        expected = np.array(
            [np.bincount(columns, p[rows], len(observed)) for p in odds / odds.sum(axis=0)]
        )
        gradient = observed.T - expected - _SMOOTHING * weights
        mean = 0.8 * mean + 0.2 * gradient
        spread = 0.99 * spread + 0.01 * gradient**2
        weights += (
            _LEARNING_RATE
            * (1 - turn / (_ROUNDS + 1))
            * mean
            / (1 - 0.8**turn)
            / np.sqrt(spread / (1 - 0.99**turn) + 1e-9)
        )
    return np.asarray(weights.T)
