from itertools import product

import networkx
import numpy as np
import pytest

from treewright.inference.trees import FORBIDDEN, best_tree, marginals


def total(scores, heads):
    return sum(scores[dependent, head] for dependent, head in enumerate(heads) if dependent)


def is_tree(heads):
    return networkx.is_arborescence(
        networkx.DiGraph([(head, d) for d, head in enumerate(heads) if d])
    )


def networkx_best(scores, only_root=None):
    graph = networkx.DiGraph()
    for dependent, head in product(range(1, len(scores)), range(len(scores))):
        if (
            head != dependent
            and scores[dependent, head] > FORBIDDEN
            and (head or only_root in (None, dependent))
        ):
            graph.add_edge(head, dependent, weight=scores[dependent, head] + 100)
    try:
        found = networkx.maximum_spanning_arborescence(graph)
    except networkx.NetworkXException:
        return -np.inf
    return (
        found.size("weight") - 100 * (len(scores) - 1)
        if 0 in found and found.number_of_nodes() == len(scores)
        else -np.inf
    )


@pytest.mark.parametrize("constrained", [False, True])
@pytest.mark.parametrize("single_root", [False, True])
def test_the_decoder_equals_networkx(single_root, constrained):
    for seed in range(40):
        random = np.random.default_rng(seed)
        size = random.integers(2, 11)
        scores = random.normal(0, 3, (size, size))
        if constrained:  # fix some arcs of another tree
            other = best_tree(random.normal(0, 3, (size, size)), True)
            for dependent in np.flatnonzero(random.random(size) < 0.4):
                scores[dependent, np.arange(size) != other[dependent]] = FORBIDDEN
        heads = best_tree(scores, single_root)
        expected = max(
            networkx_best(scores, root) for root in (range(1, size) if single_root else [None])
        )
        assert is_tree(heads)
        assert total(scores, heads) == pytest.approx(expected), seed


@pytest.mark.parametrize("single_root", [False, True])
def test_marginals_equal_a_sum_over_all_trees(single_root):
    scores = np.random.default_rng(0).normal(0, 2, (5, 5))
    expected = np.zeros((5, 5))
    for heads in ((0, *rest) for rest in product(range(5), repeat=4)):
        if is_tree(heads) and 0 in heads[1:] and (heads[1:].count(0) == 1 or not single_root):
            expected[range(1, 5), heads[1:]] += np.exp(total(scores, heads))
    assert marginals(scores, single_root) == pytest.approx(expected / expected[1].sum(), abs=1e-6)


def test_scores_that_are_no_numbers_still_give_a_tree():
    random = np.random.default_rng(0)
    for turn in range(200):
        heads = best_tree(random.choice([np.nan, np.inf, -np.inf, 0, 1], (7, 7)), turn % 2 == 0)
        ancestors = np.arange(7)
        for _ in range(7):
            ancestors = heads[ancestors]
        assert not ancestors.any()
