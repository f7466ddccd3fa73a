"""The operations that turn one tree into another over the same words."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from treewright.proposals.phrases.skeleton import Skeleton
from treewright.proposals.transformations.operations import Transformation, path_between


class TreeComparison(NamedTuple):
    """What happens to each node of a source tree to make it the target.

    `makers` has for each target node a source node, and how many inserts above it lie.
    """

    transformations: dict[int, Transformation]
    makers: dict[int, tuple[int, int]]


def compared(source: Skeleton, target: Skeleton, *, sparing: bool = True) -> TreeComparison:
    """Find the operations that turn `source` into `target`, greedily from the words upwards.

    `sparing` first pairs phrases over the same words, and leaves out a move that deletions bring
    about anyway. Fewer operations are easier to learn.
    """
    partners = {node: node for node in range(source.root + 1)}
    if sparing:
        partners |= _same_words(source, target)
    makers = {theirs: (ours, 0) for ours, theirs in partners.items()}
    goals = {}
    for node in (node for node in source.postorder[:-1] if node in partners):
        mother = source.parents[node]
        goal = target.parents[partners[node]]
        if mother not in partners and goal not in makers:
            partners[mother] = goal
            makers[goal] = (mother, 0)
        elif partners.get(mother) != goal:
            goals[node] = goal
    found = {}
    for node in source.postorder:
        inserts: list[str] = []
        move = None
        if node in goals:
            goal = goals[node]
            while goal not in makers:
                inserts.append(target.labels[goal])
                makers[goal] = (node, len(inserts))
                goal = target.parents[goal]
            anchor, extra = makers[goal]
            heir = next(above for above in source.ancestors(node) if above in partners)
            if not sparing or (anchor, extra) != (heir, 0):
                move = path_between(source, node, anchor, target.labels[goal], extra)
        new = target.labels[partners[node]] if node in partners else None
        found[node] = Transformation(source.labels[node], new, tuple(inserts), move)
    return TreeComparison(found, makers)


def _same_words(source: Skeleton, target: Skeleton) -> dict[int, int]:
    """Pair the phrases that cover the same words.

    In a chain of phrases with one child, equal categories pair first.
    """
    chains = defaultdict(list)
    pairs = {}
    for node in (node for node in target.postorder if node > target.root):
        chains[target.spans[node]].append(node)
    for is_choosy in (True, False):
        for node in (node for node in source.postorder if node > source.root):
            chain = chains[source.spans[node]]
            fitting = [n for n in chain if not is_choosy or target.labels[n] == source.labels[node]]
            if fitting and node not in pairs:
                pairs[node] = fitting[0]
                chain.remove(fitting[0])
    return pairs
