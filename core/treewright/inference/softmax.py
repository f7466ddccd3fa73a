"""From scores to probabilities."""

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled


@compiled
def normalise(scores: Array) -> None:
    """Softmax, in place."""
    best = -np.inf
    total = 0.0
    for index in range(len(scores)):
        best = max(best, scores[index])
    for index in range(len(scores)):
        scores[index] = np.exp(scores[index] - best) if scores[index] > best - 25 else 0.0
        total += scores[index]
    for index in range(len(scores)):
        scores[index] /= total
