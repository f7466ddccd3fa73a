"""The hidden Markov model: its time is the nodes in postorder, its states what happens to them."""

from __future__ import annotations

from functools import cached_property
from math import log

import numpy as np
from msgspec import Struct, field

from treewright.inference.viterbi import viterbi
from treewright.proposals.phrases.skeleton import Skeleton
from treewright.proposals.transformations.backing_off import BackOff
from treewright.proposals.transformations.operations import Transformation, Transformations

_START = -1
_UNSEEN_CONTEXT = 1e-5
_UNSEEN_STEP = 1e-6
_TRANSITION_WEIGHT = 0.7  # of the previous state, which partly repeats the context


class TransformationHmm(Struct, dict=True):
    """A hidden Markov model that predicts each node's transformation from its context.

    Without `backs_off`, a context is four labels, and must have been seen as it is.
    """

    backs_off: bool = True
    states: list[Transformation] = []
    totals: list[int] = []
    steps: dict[int, dict[int, int]] = {}
    contexts: BackOff = field(default_factory=BackOff)

    @cached_property
    def _numbers(self) -> dict[Transformation, int]:
        return {state: number for number, state in enumerate(self.states)}

    def add(self, tree: Skeleton, transformations: Transformations) -> None:
        before = _START
        for node in tree.postorder:
            state = self._numbers.setdefault(transformations[node], len(self.states))
            if state == len(self.states):
                self.states.append(transformations[node])
                self.totals.append(0)
            self.totals[state] += 1
            self.contexts.add(self._context(tree, node), state)
            following = self.steps.setdefault(before, {})
            following[state] = following.get(state, 0) + 1
            before = state

    def predicted(self, tree: Skeleton) -> dict[int, Transformation]:
        total = sum(self.totals)
        unchanged = len(self.states)
        rows = [self._emissions(tree, node) for node in tree.postorder]
        rows = [row or {unchanged: log(_UNSEEN_CONTEXT)} for row in rows]
        # Viterbi gets only the states that this tree can be in.
        states = list(dict.fromkeys(state for row in rows for state in row))
        places = {state: place for place, state in enumerate(states)}
        emissions = np.full((len(rows), len(states)), -np.inf)
        steps = np.zeros((len(states) + 1, len(states)))
        for time, row in enumerate(rows):
            columns = [places[state] for state in row]
            emissions[time, columns] = list(row.values())
            previous = list(rows[time - 1]) if time else [_START]
            for before in previous:
                steps[places.get(before, -1), columns] = self._steps(before, list(row), total)
        path = (states[place] for place in viterbi(steps[-1], steps, emissions)[0])
        return {
            node: Transformation(tree.labels[node], tree.labels[node])
            if state == unchanged
            else self.states[state]
            for node, state in zip(tree.postorder, path, strict=True)
        }

    def _emissions(self, tree: Skeleton, node: int) -> dict[int, float]:
        context = self._context(tree, node)
        if not self.backs_off:
            return {s: log(n / self.totals[s]) for s, n in self.contexts.seen(context).items()}
        chances = self.contexts.likeliest(context)
        floor = max(chances.values(), default=0) / 50
        return {state: log(chance) for state, chance in chances.items() if chance > floor}

    def _steps(self, before: int, states: list[int], total: int) -> list[float]:
        """The log scores of going from the state `before` to each of these.

        With back-off, emissions are P(state | context), so a state's own rate is divided out.
        """
        counts = self.steps.get(before, {})
        seen = sum(counts.values())
        spare = len(counts)
        if not self.backs_off:
            return [log(counts[s] / seen if s in counts else _UNSEEN_STEP) for s in states]
        lifts = (counts[s] * total / self.totals[s] if s in counts else 0 for s in states)
        return [_TRANSITION_WEIGHT * log((lift + spare + 1) / (seen + spare + 1)) for lift in lifts]

    def _context(self, tree: Skeleton, node: int) -> tuple[str, ...]:
        labels = tree.labels
        edges = tree.edges
        mother, grandmother = [*(labels[above] for above in tree.ancestors(node)), "", ""][:2]
        sisters = tree.children[tree.parents[node]] if node != tree.root else [node]
        beside = ["", *(labels[sister] for sister in sisters), ""]
        place = sisters.index(node) + 1
        left = beside[place - 1]
        right = beside[place + 1]
        own = labels[node]  # marked, so that a tag, a category and the root never look alike
        if node > tree.root:
            own += "\n"
        elif node == tree.root:
            own += "\n\n"
        if not self.backs_off:
            return own, mother, grandmother, left
        inside = tree.children[node]
        first, last = (labels[inside[0]], labels[inside[-1]]) if inside else ("", "")
        shape = tree.words[node].lower() if node < tree.root else f"{first} {len(inside) > 1}"
        position = f"{place == 1} {place == len(sisters)}"
        return own, position, mother, left, edges[node], shape, right, grandmother, last
