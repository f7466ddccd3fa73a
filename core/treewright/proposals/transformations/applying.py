"""Carrying out operations, whatever they are, so that the result is a tree over the same words."""

from __future__ import annotations

from treewright.proposals.phrases.skeleton import Skeleton, spans_of
from treewright.proposals.transformations.operations import TO_ROOT, Transformations, end_of
from treewright.treebank.reshaping import has_gap


def applied(
    source: Skeleton, transformations: Transformations, continuous: bool
) -> tuple[Skeleton, dict[int, tuple[int, int]]]:
    """The new tree, and what made each of its nodes. With `continuous`, no move adds a gap."""
    tree = source.copy()
    deleted = {n for n, step in transformations.items() if step.new is None and n > tree.root}
    chains = {}
    for node in (node for node in source.postorder if node not in deleted):
        step = transformations[node]
        chains[node] = [node]
        if step.new is not None:
            tree.labels[node] = step.new
        if node != tree.root:
            mother = next(above for above in source.ancestors(node) if above not in deleted)
            tree.parents[node] = mother
            for label in step.inserts:
                chains[node].append(tree.add(label, mother))
                tree.parents[chains[node][-2]] = chains[node][-1]
    moves = {}
    for node, chain in chains.items():
        path = transformations[node].move
        if path and node != tree.root:
            end = end_of(source, node, path)
            if end in chains and 0 <= path.extra < len(chains[end]):
                goal = chains[end][path.extra]
                if goal >= tree.root and (path == TO_ROOT or tree.labels[goal] == path.label):
                    moves[chain[-1]] = goal
    tree.parents = _moved(tree.parents, moves, tree.root, continuous)
    return tree, {made: (n, k) for n, chain in chains.items() for k, made in enumerate(chain)}


def _moved(parents: list[int], moves: dict[int, int], words: int, continuous: bool) -> list[int]:
    """The parents after the moves that keep the tree sound.

    Moves that only work together are made together. Failing that, blocked ones wait.
    """

    def gaps(tree: list[int]) -> int:
        return sum(map(has_gap, spans_of(tree, words))) if continuous else 0

    def after(some: dict[int, int]) -> list[int] | None:
        tree = [some.get(node, parent) for node, parent in enumerate(parents)]
        is_sound = all(_reaches_root(tree, node) for node in some) and gaps(tree) <= allowed
        return tree if is_sound else None

    allowed = gaps(parents)
    if together := after(moves):
        return together
    while True:
        waiting = {}
        for node, goal in moves.items():
            if tree := after({node: goal}):
                parents = tree
            else:
                waiting[node] = goal
        if len(waiting) == len(moves):
            return parents
        moves = waiting


def _reaches_root(parents: list[int], node: int) -> bool:
    steps = 0
    while node >= 0 and steps <= len(parents):
        node = parents[node]
        steps = steps + 1
    return node < 0
