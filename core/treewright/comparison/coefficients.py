"""Agreement on labels, corrected for chance. A figure that is undefined is `None`.

`codes[annotator, item]` is a label's number, or negative where the annotator gave none.
`weights` says how often each item counts, which is how the bootstrap resamples.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[Any]


def ratio(part: float, whole: float) -> float | None:
    return float(part / whole) if whole else None


def mean(values: Sequence[float | None], weights: Sequence[float] | None = None) -> float | None:
    pairs = [
        (v, w) for v, w in zip(values, weights or [1] * len(values), strict=True) if v is not None
    ]
    return ratio(sum(v * w for v, w in pairs), sum(w for _, w in pairs))


def _corrected(observed: float | None, expected: float) -> float | None:
    return (
        None if observed is None or expected > 1 - 1e-12 else (observed - expected) / (1 - expected)
    )


def _weights(codes: Codes, weights: Codes | None) -> Codes:
    return np.ones(codes.shape[1]) if weights is None else weights


def _shares(labels: Codes, weights: Codes, size: int) -> Codes:
    return np.asarray(np.bincount(labels, weights, size) / max(weights.sum(), 1e-12))


def observed_agreement(codes: Codes, weights: Codes | None = None) -> float | None:
    """The share of equal labels among all pairs of labels for the same item."""
    weights = _weights(codes, weights)
    pairs = [((a >= 0) & (b >= 0), a == b) for a, b in combinations(codes, 2)]
    return ratio(
        sum(weights[both & same].sum() for both, same in pairs),
        sum(weights[both].sum() for both, _ in pairs),
    )


def cohens_kappa(
    codes: Codes, weights: Codes | None = None, *, pooled: bool = False
) -> float | None:
    """Cohen's kappa, or with `pooled` Scott's pi. For more than two, the mean over pairs."""
    weights = _weights(codes, weights)
    kappas = []
    for a, b in combinations(codes, 2):
        both = (a >= 0) & (b >= 0)
        a = a[both]
        b = b[both]
        counted = weights[both]
        ours, theirs = (_shares(side, counted, codes.max(initial=0) + 1) for side in (a, b))
        if pooled:
            ours = theirs = (ours + theirs) / 2
        kappas.append(_corrected(ratio(counted[a == b].sum(), counted.sum()), float(ours @ theirs)))
    return mean(kappas)


def scotts_pi(codes: Codes) -> float | None:
    return cohens_kappa(codes, pooled=True)


def fleiss_kappa(codes: Codes) -> float | None:
    """Fleiss' kappa, over the items that everybody labelled."""
    codes = codes[:, (codes >= 0).all(axis=0)]
    shares = _shares(codes.ravel(), np.ones(codes.size), 1)
    return _corrected(observed_agreement(codes), float(shares @ shares))


def krippendorffs_alpha(
    codes: Codes, weights: Codes | None = None, distances: Codes | None = None
) -> float | None:
    """Krippendorff's alpha.

    It is nominal, unless `distances` between the labels are given. Items may lack labels.
    """
    given = codes >= 0
    counts = given.sum(axis=0)
    weights = _weights(codes, weights) * (counts > 1)
    size = len(distances) if distances is not None else 1
    uses = np.bincount(codes[given], np.broadcast_to(weights, codes.shape)[given], size)
    total = uses.sum()
    observed = 0.0
    for a, b in combinations(codes, 2):
        apart = (a != b) if distances is None else distances[a, b]
        observed += 2 * float(
            (apart * (a >= 0) * (b >= 0) * weights / np.maximum(counts - 1, 1)).sum()
        )
    expected = total**2 - uses @ uses if distances is None else uses @ distances @ uses
    return float(1 - (total - 1) * observed / expected) if expected > 1e-9 else None


def masi_distances(sets: Sequence[frozenset[str]]) -> Codes:
    """Passonneau's distance between sets of labels: Jaccard's, stricter where they conflict."""
    members = {member: n for n, member in enumerate({m for labels in sets for m in labels})}
    holds = np.zeros((len(sets), len(members)), np.float32)
    for row, labels in zip(holds, sets, strict=True):
        row[[members[member] for member in labels]] = 1
    shared = (holds @ holds.T).astype(float)
    sizes = holds.sum(axis=1)
    joint = sizes[:, None] + sizes - shared
    nested = shared == np.minimum(sizes[:, None], sizes)
    return np.where(
        shared == joint, 0, 1 - shared / np.maximum(joint, 1) * np.where(nested, 2 / 3, 1 / 3)
    )
