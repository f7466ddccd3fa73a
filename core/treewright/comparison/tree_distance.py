"""Ordered tree edit distance with unit costs (Zhang and Shasha), for many pairs at once."""

from __future__ import annotations

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled, integers

PostorderTree = tuple[tuple[str, int], ...]
"""A tree in postorder: each node's label, and the size of its subtree."""


def distances(trees: Sequence[PostorderTree], pairs: Array, threads: int | None = None) -> Array:
    """The distance for each row of `pairs`, which holds two numbers of `trees`."""
    numbers: dict[str, int] = {}
    both_ways = [*trees, *map(_mirrored, trees)]
    nodes = integers(
        [(numbers.setdefault(label, len(numbers)), size) for t in both_ways for label, size in t]
    ).reshape(-1, 2)
    starts = integers(np.cumsum([0, *map(len, both_ways)]))
    labels, sizes = (np.ascontiguousarray(column, np.int32) for column in nodes.T)
    roots, root_starts, costs = _keyroots(sizes, starts)
    # Mirroring both trees keeps their distance, and often makes it far cheaper to find.
    pairs = integers(pairs).reshape(-1, 2)
    count = len(trees)
    pairs = pairs + count * (costs[pairs + count].prod(axis=1) < costs[pairs].prod(axis=1))[:, None]
    with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
        parts = np.array_split(pairs, len(pairs) // 5000 + 1)
        return np.concatenate(
            list(
                pool.map(lambda p: _distances(labels, sizes, starts, roots, root_starts, p), parts)
            )
        )


def _mirrored(tree: PostorderTree) -> PostorderTree:
    """The tree's mirror image. Postorder from the right is preorder from the left, backwards."""
    preorder = sorted(range(len(tree)), key=lambda node: (node - tree[node][1], -node))
    return tuple(tree[node] for node in reversed(preorder))


@compiled
def _keyroots(sizes: Array, starts: Array) -> tuple[Array, Array, Array]:
    """Each tree's inner nodes that begin a leftmost path, and the work that they mean."""
    roots = np.empty(len(sizes), np.int64)
    root_starts = np.zeros(len(starts), np.int64)
    costs = np.zeros(len(starts) - 1, np.float64)
    highest = np.empty(len(sizes), np.int64)
    count = 0
    for node in range(len(sizes)):
        highest[node - sizes[node] + 1] = node
    for tree in range(len(costs)):
        for node in range(starts[tree], starts[tree + 1]):
            if sizes[node] > 1 and highest[node - sizes[node] + 1] == node:
                roots[count] = node - starts[tree]
                costs[tree] += sizes[node]
                count += 1
        root_starts[tree + 1] = count
    return roots, root_starts, costs


@compiled
def _distances(
    labels: Array, sizes: Array, starts: Array, roots: Array, root_starts: Array, pairs: Array
) -> Array:
    result = np.empty(len(pairs), np.int64)
    widest = 0
    for tree in pairs.ravel():
        widest = max(widest, starts[tree + 1] - starts[tree] + 1)
    subtrees = np.empty((widest, widest), np.int32)
    forests = np.empty((widest, widest), np.int32)
    for index in range(widest):
        forests[0, index] = forests[index, 0] = index
    for number in range(len(pairs)):
        a = pairs[number, 0]
        b = pairs[number, 1]
        ours = labels[starts[a] : starts[a + 1]]
        our_sizes = sizes[starts[a] : starts[a + 1]]
        theirs = labels[starts[b] : starts[b + 1]]
        their_sizes = sizes[starts[b] : starts[b + 1]]
        _against_leaves(ours, our_sizes, theirs, their_sizes, subtrees)
        for x in roots[root_starts[a] : root_starts[a + 1]]:
            for y in roots[root_starts[b] : root_starts[b + 1]]:
                x0 = x - our_sizes[x] + 1
                y0 = y - their_sizes[y] + 1
                for i in range(1, our_sizes[x] + 1):
                    node = np.uint32(x0 + i - 1)
                    before = np.uint32(i - our_sizes[node])
                    last = np.int32(i)
                    for j in range(1, their_sizes[y] + 1):
                        other = np.uint32(y0 + j - 1)
                        column = np.uint32(j)
                        other_before = np.uint32(j - their_sizes[other])
                        last = np.int32(min(last, forests[np.uint32(i - 1), column]) + 1)
                        if before == 0 and other_before == 0:
                            kept = forests[np.uint32(i - 1), np.uint32(j - 1)] + (
                                ours[node] != theirs[other]
                            )
                            last = subtrees[node, other] = np.int32(min(last, kept))
                        else:
                            last = np.int32(
                                min(last, forests[before, other_before] + subtrees[node, other])
                            )
                        forests[np.uint32(i), column] = last
        result[number] = subtrees[len(ours) - 1, len(theirs) - 1]
    return result


@compiled
def _against_leaves(
    ours: Array, our_sizes: Array, theirs: Array, their_sizes: Array, subtrees: Array
) -> None:
    """Fill in the distances between each leaf and each subtree of the other tree.

    A leaf becomes a subtree by insertions, and one relabelling unless its label is in there.
    """
    for node in range(len(ours)):
        if our_sizes[node] == 1:
            seen = -1
            for other in range(len(theirs)):
                seen = other if theirs[other] == ours[node] else seen
                subtrees[node, other] = their_sizes[other] - (seen > other - their_sizes[other])
    for other in range(len(theirs)):
        if their_sizes[other] == 1:
            seen = -1
            for node in range(len(ours)):
                seen = node if theirs[other] == ours[node] else seen
                subtrees[node, other] = our_sizes[node] - (seen > node - our_sizes[node])
