"""What can happen to a node, in terms that carry over from one tree to another."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import NamedTuple

from treewright.proposals.phrases.skeleton import Skeleton


class MovePath(NamedTuple):
    """The way to a new mother in the unedited tree.

    The first step down counts sisters from the branch that the way came up. Later steps count
    children from the side that faces that branch. `extra` climbs the nodes inserted there.
    """

    up: int
    down: tuple[int, ...] = ()
    label: str = ""
    extra: int = 0


TO_ROOT = MovePath(-1)


class Transformation(NamedTuple):
    """What happens to one node: relabelling or deletion, insertions above it, and a move.

    `new` is `None` to delete the node. `inserts` are lowest first, and the last one moves.
    """

    old: str
    new: str | None
    inserts: tuple[str, ...] = ()
    move: MovePath | None = None

    def __str__(self) -> str:
        steps = [f"insert {label}" for label in self.inserts]
        if self.new != self.old:
            steps.insert(0, "delete" if self.new is None else f"relabel as {self.new}")
        if self.move:
            steps.append(f"move to {'the root' if self.move == TO_ROOT else self.move.label}")
        return f"{self.old}: {', '.join(steps) or 'ok'}"


Transformations = Mapping[int, Transformation]


def path_between(tree: Skeleton, node: int, goal: int, label: str, extra: int) -> MovePath:
    if goal == tree.root:
        return TO_ROOT
    upwards = [node, *tree.ancestors(node)]
    downwards = [goal, *tree.ancestors(goal)]
    up = next(steps for steps, above in enumerate(upwards) if above in downwards)
    down: list[int] = []
    for child in reversed(downwards[: downwards.index(upwards[up])]):
        sisters = tree.children[tree.parents[child]]
        step = sisters.index(child)
        if not down and up:
            step -= sisters.index(upwards[up - 1])
        elif down and down[0] < 0:
            step -= len(sisters)
        down.append(step)
    return MovePath(up, tuple(down), label, extra)


def end_of(tree: Skeleton, node: int, path: MovePath) -> int | None:
    """Where the path leads before any `extra` steps, if this tree has such a place."""
    upwards = [node, *tree.ancestors(node)]
    if not -1 <= path.up < len(upwards):
        return None
    node = upwards[path.up]
    for number, step in enumerate(path.down):
        children = tree.children[node]
        if number == 0 and path.up > 0:
            step += children.index(upwards[path.up - 1])
        lowest = -len(children) if number else 0
        if not lowest <= step < len(children):
            return None
        node = children[step]
    return node


def grades(predicted: Transformations, gold: Transformations) -> Counter[str]:
    """Count operations as `good`, `indifferent` (nothing gained, nothing spoilt) or `bad …`."""
    return Counter(grade for node in gold for grade in _graded(predicted[node], gold[node]))


def _graded(ours: Transformation, gold: Transformation) -> Iterator[str]:
    if ours.new == gold.new:
        yield "good"
    elif ours.new is None:
        yield "bad deletion"
    else:
        is_needless = ours.new != ours.old and gold.new in (None, gold.old)
        yield "bad relabelling" if is_needless else "indifferent"
    for label, wanted in zip_longest(ours.inserts, gold.inserts):
        if label == wanted:
            yield "good"
        elif label is None:
            yield "indifferent"
        else:
            yield "bad insertion"
    if ours.move and ours.move != gold.move:
        yield "bad destination" if gold.move else "bad move"
    elif gold.move:
        yield "good" if ours.move else "indifferent"
