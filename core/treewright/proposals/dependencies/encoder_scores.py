"""Combining the encoder's scores with the instant tier's."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from treewright.arrays import Array
from treewright.inference.trees import FORBIDDEN, marginals

# The instant tier's weight and the encoder's. They also calibrate.
_ARC_WEIGHTS = (0.33, 0.52)
_LABEL_WEIGHTS = (0.35, 0.7)


class EncoderScores(NamedTuple):
    """What the encoder makes of one sentence's arcs and labels, as log probabilities.

    `arcs` is indexed by `[dependent, head]`. `labels` takes dependents and their heads.
    """

    arcs: Array
    labels: Callable[[Array, Array], Array]

    def combine_arcs(
        self, scores: Array, allowed: Array | None, single_root: bool, words: int
    ) -> Array:
        """Combine the instant parser's calibrated arc scores with these.

        The result is calibrated too, for a model that has learned from so many `words`.
        """
        own = np.log(marginals(scores, single_root) + 1e-3)
        both = _ARC_WEIGHTS[0] * own + _ARC_WEIGHTS[1] * np.maximum(self.arcs, -40)
        both *= min(0.16 * np.log(words + 200) - 0.5, 1.1)
        return both if allowed is None else np.where(allowed, both, FORBIDDEN)

    def combine_labels(
        self, own: Array, dependents: Array, heads: Array, allowed: Array | None = None
    ) -> Array:
        """Combine the instant labeller's probabilities for these arcs with the encoder's."""
        return log_linear_mix(own, self.labels(dependents, heads), allowed, _LABEL_WEIGHTS)


def log_linear_mix(
    own: Array, second: Array, allowed: Array | None, weights: tuple[float, float]
) -> Array:
    """Mix our `own` probabilities with `second` log scores log-linearly, row by row."""
    scores = weights[0] * np.log(own + 1e-4) + weights[1] * second
    if allowed is not None:
        scores = scores - 1e4 * ~allowed
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))
