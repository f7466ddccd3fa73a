"""Wimberský's (2007) arc scorers: pair probability, association measures and a linear SVM."""

from __future__ import annotations

from collections.abc import Callable
from types import SimpleNamespace
from typing import ClassVar

import numpy as np
from msgspec import Struct, field

from treewright.arrays import Array
from treewright.compiled import compiled, integers
from treewright.inference.trees import FORBIDDEN, best_tree
from treewright.proposals.dependencies.parser import TrainingTree
from treewright.proposals.dependencies.proposer import DependencyProposer
from treewright.proposals.learners.templates import hashed
from treewright.proposals.learners.weights import shuffled
from treewright.proposals.words import WORD_FACTS

_LEMMA, _CASED, _WORD = map(WORD_FACTS.index, ("lemma", "cased", "word"))
_PAIR_WEIGHT = 0.6
_NEGATIVES = 22  # every so many false arcs are kept, which balances the classes
_SLOTS = 1 << 16
_NUMBERS = 7
_LONGEST_LEARNED = 200

# From the table of a head and a dependent: a links of both, b of the head alone, c of the
# dependent alone, d of neither, and n in all.
MEASURES: dict[str, Callable[[Array, Array, Array, Array, int], Array]] = {
    "joint": lambda a, b, c, d, n: a / n,
    "conditional": lambda a, b, c, d, n: a / (a + b),
    "reverse-conditional": lambda a, b, c, d, n: a / (a + c),
    "pointwise-mutual-information": lambda a, b, c, d, n: np.log2(a * n / ((a + b) * (a + c))),
    "normalized-expectation": lambda a, b, c, d, n: 2 * a / (2 * a + b + c),
    "mutual-expectation": lambda a, b, c, d, n: 2 * a / (2 * a + b + c) * a / n,
    "salience": lambda a, b, c, d, n: np.log2(a * a / ((a + b) * (a + c))) * np.log2(a),
    "russel-rao": lambda a, b, c, d, n: a / n,
    "sokal-michener": lambda a, b, c, d, n: (a + d) / n,
    "third-sokal-sneath": lambda a, b, c, d, n: (b + c) / (a + d),
    "jaccard": lambda a, b, c, d, n: a / (a + b + c),
    "first-kulczynski": lambda a, b, c, d, n: a / np.maximum(b + c, 1),
}


def _looked_up(counts: dict[int, int], keys: Array) -> Array:
    return np.array([counts.get(key, 0) for key in keys.ravel().tolist()], float).reshape(
        keys.shape
    )


def _pairs(facts: Array) -> Array:
    return np.asarray(facts[:, _LEMMA, None] << 30 ^ facts[None, :, _LEMMA] * 3)


class PairCounts(Struct):
    """How often lemmas are linked as head and dependent, and how often they meet in a sentence.

    Meetings are counted only for pairs that are linked somewhere.
    """

    links: dict[int, int] = {}
    meetings: dict[int, int] = {}
    as_head: dict[int, int] = {}
    as_dependent: dict[int, int] = {}

    def add(self, examples: list[TrainingTree]) -> None:
        for (facts, *_), heads in examples:
            linked = _pairs(facts)[np.arange(1, len(heads)), heads[1:]]
            for counts, keys in (
                (self.links, linked),
                (self.as_head, facts[heads[1:], _LEMMA]),
                (self.as_dependent, facts[1:, _LEMMA]),
            ):
                for key in keys.tolist():
                    counts[key] = counts.get(key, 0) + 1
        for (facts, *_), _ in examples:
            for key in filter(self.links.__contains__, _pairs(facts)[1:].ravel().tolist()):
                self.meetings[key] = self.meetings.get(key, 0) + 1

    def probabilities(self, facts: Array) -> Array:
        pairs = _pairs(facts)
        return np.asarray(
            _looked_up(self.links, pairs) / np.maximum(_looked_up(self.meetings, pairs), 1)
        )

    def association(self, facts: Array, measure: str) -> Array:
        a = _looked_up(self.links, _pairs(facts))
        total = sum(self.as_head.values())
        b = _looked_up(self.as_head, facts[:, _LEMMA])[None, :] - a
        c = _looked_up(self.as_dependent, facts[:, _LEMMA])[:, None] - a
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.nan_to_num(
                MEASURES[measure](a, b, c, total - a - b - c, total), nan=0, posinf=0, neginf=0
            )


def candidate_arcs(heads: Array) -> tuple[Array, Array]:
    """Which cells of the table of dependents and heads are arcs, and which are true ones."""
    dependent, head = np.indices((len(heads), len(heads)))
    is_arc = (dependent > 0) & (dependent != head)
    return is_arc, is_arc & (head == heads[:, None])


def share_to_zero(in_training: float, in_new_text: float) -> float:
    """From the ratios of zero to other pair probabilities: how many to zero, to level them."""
    return 1 - (1 + in_training) / (1 + in_new_text)


def _zero_ratios(counts: PairCounts, examples: list[TrainingTree]) -> list[float]:
    """The ratio of zero to other pair probabilities, for false arcs and for true ones."""
    tally = np.zeros((2, 2))
    for (facts, *_), heads in examples:
        is_arc, is_true = candidate_arcs(heads)
        is_zero = counts.probabilities(facts) == 0
        tally += np.bincount(2 * is_true[is_arc] + is_zero[is_arc], minlength=4).reshape(2, 2)
    return [zeros / max(others, 1) for others, zeros in tally.tolist()]


def arc_vectors(facts: Array, of_pairs: Array | float) -> tuple[Array, Array]:
    """For each dependent and head: a slot for their two parts of speech with case, and numbers."""
    size = len(facts)
    dependent, head = np.indices((size, size))
    commas = np.cumsum(facts[:, _WORD] == hashed(","))
    is_end = (head == 0) & (dependent == size - 1)
    distance = np.where(head == 0, np.where(is_end, 0, dependent), abs(dependent - head))
    between = np.where(
        is_end,
        0,
        commas[np.maximum(np.maximum(head, dependent) - 1, 0)]
        - commas[np.minimum(head, dependent)],
    )
    numbers = [
        np.log1p(distance),
        dependent / size,
        head / size,
        head > dependent,
        np.clip(between, 0, 3) / 2,
        distance == 1,
        np.broadcast_to(of_pairs, head.shape),
    ]
    return (facts[dependent, _CASED] * 31 + facts[head, _CASED] * 8191) % _SLOTS, np.stack(
        numbers, axis=-1
    ).astype(float)


@compiled
def _train_svm(weights: Array, slots: Array, numbers: Array, signs: Array, order: Array) -> None:
    """Dual coordinate descent on the hinge loss (Hsieh and others, 2008), with C = 1."""
    duals = np.zeros(len(signs), np.float64)
    for row in order:
        margin = weights[_NUMBERS + slots[row]]
        norm = 1.0
        for column in range(_NUMBERS):
            margin += weights[column] * numbers[row, column]
            norm += numbers[row, column] ** 2
        change = min(max(duals[row] + (1 - signs[row] * margin) / norm, 0.0), 1.0) - duals[row]
        duals[row] += change
        weights[_NUMBERS + slots[row]] += change * signs[row]
        for column in range(_NUMBERS):
            weights[column] += change * signs[row] * numbers[row, column]


class ClassicalParser(Struct):
    """A maximum spanning tree parser over one of the classical arc scorers.

    `scorer` is `pairs`, `svm`, `combined`, `feature` or the name of a measure.
    """

    scorer: str
    single_root: bool = False
    counts: PairCounts = field(default_factory=PairCounts)
    weights: list[float] = []

    def learn(self, examples: list[TrainingTree], seed: int) -> None:
        examples = [example for example in examples if len(example.heads) <= _LONGEST_LEARNED]
        if self.scorer != "svm":
            self.counts.add(examples)
        if self.scorer not in ("svm", "combined", "feature") or not examples:
            return
        rows = []
        passed = 0
        random = np.random.default_rng(seed)
        shares = self._shares_to_zero(examples) if self.scorer == "feature" else [0.0, 0.0]
        for (facts, *_), heads in examples:
            is_arc, is_true = candidate_arcs(heads)
            is_turn = (passed + np.cumsum(is_arc).reshape(is_arc.shape)) % _NEGATIVES == 0
            kept = is_true | (is_arc & is_turn)
            stays = random.random(kept.shape) >= np.where(is_true, shares[1], shares[0])
            vectors = arc_vectors(facts, self._pair_feature(facts) * stays)
            rows.append((*(part[kept] for part in vectors), np.where(is_true[kept], 1.0, -1.0)))
            passed += int(is_arc.sum())
        slots, numbers, signs = map(np.concatenate, zip(*rows, strict=True))
        weights = np.zeros(_NUMBERS + _SLOTS)
        _train_svm(weights, integers(slots), numbers, signs, shuffled(len(signs), 40, seed))
        self.weights = weights.round(5).tolist()

    def _pair_feature(self, facts: Array) -> Array | float:
        return self.counts.probabilities(facts) if self.scorer == "feature" else 0.0

    def _shares_to_zero(self, examples: list[TrainingTree]) -> list[float]:
        """The shares of false and of true arcs whose pair probability is zeroed in training.

        Every true arc of training has been counted, which new text will not match.
        """
        most = PairCounts()
        most.add([example for number, example in enumerate(examples) if number % 10])
        ratios = _zero_ratios(self.counts, examples), _zero_ratios(most, examples[::10])
        return list(map(share_to_zero, *ratios))

    def update(self, example: TrainingTree) -> None:
        """Count one more tree. The SVM waits for the next training."""
        self.counts.add([example])

    def parse(self, facts: Array, allowed: Array | None, single_root: bool) -> tuple[Array, Array]:
        if self.scorer in MEASURES:
            scores = self.counts.association(facts, self.scorer)
        else:
            scores = {"pairs": 1, "svm": 0, "feature": 0}.get(
                self.scorer, _PAIR_WEIGHT
            ) * self.counts.probabilities(facts)
        if len(self.weights) == _NUMBERS + _SLOTS:
            slots, numbers = arc_vectors(facts, self._pair_feature(facts))
            of_slots = np.array([self.weights[_NUMBERS + slot] for slot in slots.ravel().tolist()])
            scores = scores + numbers @ self.weights[:_NUMBERS] + of_slots.reshape(slots.shape)
        places = np.arange(len(facts))
        scores = scores - 1e-9 * abs(places[:, None] - places)  # among equals, the nearest
        if allowed is not None:
            scores[~allowed] = FORBIDDEN
        return best_tree(scores, single_root), scores


def _proposer(scorer: str, name: str) -> type[DependencyProposer]:
    class Classical(DependencyProposer):
        title: ClassVar = name
        parser: ClassicalParser = field(default_factory=lambda: ClassicalParser(scorer))  # type: ignore[assignment]

    return Classical


PROPOSERS = SimpleNamespace(
    pair_probability=_proposer("pairs", "Pair probability"),
    svm=_proposer("svm", "Linear SVM"),
    svm_and_pairs=_proposer("combined", "Linear SVM with pair probability"),
    svm_over_pairs=_proposer("feature", "Linear SVM with pair probability as a feature"),
    **{m.replace("-", "_"): _proposer(m, f"Association: {m.replace('-', ' ')}") for m in MEASURES},
)
