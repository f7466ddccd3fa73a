"""The best sequence of states in a first-order model, and each state's probability.

All scores are logarithms: `start[state]`, `steps[before, state]` and `emissions[place, state]`.
"""

from __future__ import annotations

import numpy as np

from treewright.arrays import Array


def viterbi(start: Array, steps: Array, emissions: Array) -> tuple[list[int], float]:
    """The best path and its score. Only states that can emit are looked at."""
    alive = [np.flatnonzero(row > -np.inf) for row in emissions]
    best = start[alive[0]] + emissions[0, alive[0]]
    back = []
    for place in range(1, len(emissions)):
        ways = best[:, None] + steps[np.ix_(alive[place - 1], alive[place])]
        back.append(ways.argmax(axis=0))
        best = ways.max(axis=0) + emissions[place, alive[place]]
    path = [int(best.argmax())]
    for pointers in reversed(back):
        path.append(int(pointers[path[-1]]))
    return [int(states[n]) for states, n in zip(alive, reversed(path), strict=True)], float(
        best.max()
    )


def posteriors(start: Array, steps: Array, emissions: Array) -> Array:
    """Each state's probability at each place, by the forward-backward algorithm."""
    moves = np.exp(steps)
    emitted = np.exp(emissions - emissions.max(axis=1, keepdims=True))
    forward = np.empty_like(emitted)
    backward = np.ones_like(emitted)
    for place in range(len(emitted)):
        forward[place] = emitted[place] * (forward[place - 1] @ moves if place else np.exp(start))
        forward[place] /= forward[place].sum()
    for place in range(len(emitted) - 2, -1, -1):
        backward[place] = moves @ (backward[place + 1] * emitted[place + 1])
        backward[place] /= backward[place].sum()
    both = forward * backward
    return np.asarray(both / both.sum(axis=1, keepdims=True))
