"""Skjærholt's chance-corrected agreement on trees: alpha over squared tree edit distance."""

from __future__ import annotations

from itertools import accumulate, combinations
from typing import NamedTuple

import numpy as np

from treewright.comparison.coefficients import Codes
from treewright.comparison.matching import AnnotatedSentence
from treewright.comparison.rating_matrix import RatingMatrix
from treewright.comparison.tree_distance import PostorderTree, distances
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import ROOT, Layer, Node
from treewright.treebank.view import TreeView, is_punctuation

VARIANTS = ("tree_alpha", "tree_alpha_diff", "tree_alpha_norm")
_EXACT_WORK = 4e8  # pairs of nodes; beyond that the expected disagreement is sampled
_SAMPLE_WORK = 1e8
_SAMPLE_PAIRS = (2_000, 200_000)


class TreeAlpha(NamedTuple):
    """The variants of tree alpha. Their `tallies` are by passage, as for other tree scores."""

    tallies: dict[str, Codes]
    sampled_pairs: int  # 0 where the expected disagreement is exact


def shape_of(
    table: RatingMatrix, items: list[AnnotatedSentence], with_words: bool = False
) -> PostorderTree:
    """A passage's trees as one labelled tree, for edit distance.

    Dependency nodes are labelled with their relation, phrases with their category, and the words
    under them with their tag; whole labels include the edge label. What a cycle cuts off from the
    root is not in the tree.
    """
    nodes: list[tuple[str, int]] = []
    for view in (item.view for item in items):
        is_phrasal = view.scheme.kind is Kind.PHRASE
        tops = sorted(
            view.children[ROOT] + view.children[None],
            key=view.start if is_phrasal else view.tree.nodes.index,
        )
        waiting: list[tuple[Node, int]] = [(node, -1) for node in reversed(tops)]
        while waiting:
            node, start = waiting.pop()
            if start < 0:
                waiting += [
                    (node, len(nodes)),
                    *((c, -1) for c in reversed(view.ordered_children(node.id))),
                ]
                continue
            if not _counts(table, view, node):
                continue
            if not is_phrasal:
                role = Role.RELATION
            elif node.token:
                role = Role.TAG
            else:
                role = Role.CATEGORY
            if with_words and role is Role.TAG:
                nodes.append((view.form(node), 1))
            label = table.label(view, node, role)
            if is_phrasal and table.settings.subtypes and view.relation(node):
                label += f"-{view.relation(node)}"
            if label or not (with_words and role is Role.TAG):
                nodes.append((label, len(nodes) - start + 1))
    return (*nodes, ("", len(nodes) + 1))


def shapes_by_passage(table: RatingMatrix) -> list[list[tuple[PostorderTree, int]]]:
    """Each tree with its size as Skjærholt counts it: its words, and a dependency tree's root."""
    finished = table.finished[Layer.SYNTAX].T
    rated = [
        [items for items, done in zip(p, flags, strict=True) if done]
        for p, flags in zip(table.passages, finished, strict=True)
    ]
    views = (
        item.view for passage in rated for items in passage for item in items if item.view.phrases
    )
    # Where words stand without tags, as in derivation trees, the leaves are labels themselves.
    with_words = any(not view.value(node, Role.TAG) for view in views for node in view.terminals)

    def sized(items: list[AnnotatedSentence]) -> tuple[PostorderTree, int]:
        words = sum(
            _counts(table, item.view, node) for item in items for node in item.view.terminals
        )
        return shape_of(table, items, with_words), max(
            words + (items[0].view.scheme.kind is Kind.DEPENDENCY), 1
        )

    return [list(map(sized, passage)) if len(passage) > 1 else [] for passage in rated]


def _counts(table: RatingMatrix, view: TreeView, node: Node) -> bool:
    is_mark = table.settings.punctuation is False and node.token and is_punctuation(view.form(node))
    return not (is_mark or view.is_empty(node))


def _jaccard(passages: list[list[tuple[PostorderTree, int]]]) -> Codes:
    """Shared labelled nodes over all, by sentence length; leaves count, as in his script."""

    def brackets(shape: PostorderTree) -> set[tuple[int, int, str]]:
        leaves = [0, *accumulate(size == 1 for _, size in shape)]
        return {
            (leaves[end - size], leaves[end], label)
            for end, (label, size) in enumerate(shape[:-1], 1)
        }

    tally = np.zeros((2, len(passages)))
    for number, trees in enumerate(passages):
        if len({size for _, size in trees}) == 1:
            pairs = combinations((brackets(shape) for shape, _ in trees), 2)
            tally[:, number] = trees[0][1] * np.array(
                [np.mean([len(a & b) / max(len(a | b), 1) for a, b in pairs]), 1]
            )
    return tally


def tree_alpha(table: RatingMatrix, seed: int = 0) -> TreeAlpha:
    """Compute the variants of alpha. `seed` matters only where chance disagreement is sampled."""
    passages = shapes_by_passage(table)
    numbers: dict[tuple[PostorderTree, int], int] = {}
    units = [[numbers.setdefault(tree, len(numbers)) for tree in trees] for trees in passages]
    trees = [shape for shape, _ in numbers]
    every = np.array([tree for unit in units for tree in unit], int)
    if len(trees) < 2:
        return TreeAlpha({}, 0)
    sizes = np.array([size for _, size in numbers])
    uses = np.bincount(every)
    nodes = np.array(list(map(len, trees)))

    def squares(pairs: Codes) -> Codes:
        plain = np.zeros(len(pairs))
        (ours, theirs) = sizes[pairs].T
        differing = pairs[:, 0] != pairs[:, 1]
        plain[differing] = distances(trees, pairs[differing])
        return np.array([plain, plain - abs(ours - theirs), plain / (ours + theirs)]) ** 2

    within = np.array(
        [(n, *pair) for n, unit in enumerate(units) for pair in combinations(unit, 2)]
    )
    counts = np.array(list(map(len, units)))
    sampled = 0
    if nodes.sum() ** 2 / 2 <= _EXACT_WORK:
        pairs = np.transpose(np.triu_indices(len(trees), 1))
        expected = squares(pairs) @ uses[pairs].prod(axis=1) * 2 / (len(every) * (len(every) - 1))
    else:
        sampled = int(np.clip(_SAMPLE_WORK / nodes[every].mean() ** 2, *_SAMPLE_PAIRS))
        # Each tree is drawn equally often, which leaves less to chance than free draws.
        random = np.random.default_rng(seed)
        first = np.arange(sampled) * len(every) // sampled
        second = (first + random.integers(1, len(every), sampled)) % len(every)
        expected = squares(every[np.transpose([first, second])]).mean(axis=1)
    observed = squares(within[:, 1:]) * 2 / (counts[within[:, 0]] - 1)
    tallies = {
        name: np.array([counts - np.bincount(within[:, 0], seen, len(units)) / chance, counts])
        for name, seen, chance in zip(VARIANTS, observed, expected, strict=True)
        if chance
    }
    return TreeAlpha(
        tallies | ({"bracket_jaccard": _jaccard(passages)} if table.spans else {}), sampled
    )
