import json
import random
from itertools import product

import numpy as np
import pytest

from support.commands import run
from support.data import corpus
from treewright.inference.ngrams import (
    METHODS,
    NgramCorpus,
    adjusted_counts,
    good_turing,
    held_out_mass,
    lidstone,
)


def rows(corpus, *grams):
    return np.array([[corpus.numbers.get(letter, 0) for letter in gram] for gram in grams])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("order", [1, 2, 3])
def test_every_distribution_sums_to_one(method, order):
    chance = random.Random(order)
    for sentences, letters in ((2, "ab"), (30, "aaabbcdefg"), (300, "ab")):
        texts = [chance.choices(letters, k=chance.randint(1, 8)) for _ in range(sentences)]
        corpus = NgramCorpus(texts, order)
        grams = np.array(list(product(range(corpus.size), repeat=order)))
        model = METHODS[method](corpus.grams, corpus.size)
        chances = model.probabilities(grams).reshape(-1, corpus.size)
        assert chances.min() > 0 and chances.sum(axis=1) == pytest.approx(1)
        assert not hasattr(model, "joint") or model.joint(grams).sum() == pytest.approx(1)


def test_padding():
    corpora = [NgramCorpus(["abbbb"], order, least=1) for order in (2, 3)]
    assert [(len(each.grams), each.size) for each in corpora] == [(6, 3), (7, 3)]


def test_laplace():
    unigrams = lidstone(np.array([[0], [1], [1], [1], [1]]), 3, 1)
    assert unigrams.joint(np.arange(3)[:, None]) == pytest.approx([2 / 8, 5 / 8, 1 / 8])
    two, three = NgramCorpus(["aaaba"], 2, least=1), NgramCorpus(["aaaaba"], 3, least=1)
    model = lidstone(two.grams, 3, 1)
    assert model.joint(rows(two, "aa")) == pytest.approx(3 / 15)
    found = model.probabilities(rows(two, "aa", "ab", "a#", "ba", "bb"))
    assert found == pytest.approx([3 / 7, 2 / 7, 2 / 7, 1 / 2, 1 / 4])
    model = lidstone(three.grams, 3, 1)
    assert model.joint(rows(three, "aaa", "aa#")) == pytest.approx([3 / 35, 1 / 35])
    assert model.probabilities(rows(three, "aaa", "aab", "aa#")) == pytest.approx(
        [3 / 6, 2 / 6, 1 / 6]
    )


def test_deleted_estimation():
    types, tokens = np.array([45 + 57, 5_662_979 + 8_046_406]), np.array([129 + 64, 7634 + 5695])
    assert held_out_mass(types, tokens, 9249) == pytest.approx([0.00020458, 1.0512e-7], rel=1e-4)


def test_good_turing():
    assert adjusted_counts(np.array([0] * 8 + [1342, 1106]))[8] == pytest.approx(7.417, abs=1e-3)
    assert adjusted_counts(np.array([5, 3, 2, 1])) == pytest.approx([0.6, 4 / 3, 1.5, 3])
    # The highest count keeps its r, so the ten tokens' mass is shared out over 13.
    model = good_turing(np.array([0, 1, 2, 3, 3, 4, 4, 5, 5, 5])[:, None], 11)
    assert model.joint(np.array([[10], [0]])) == pytest.approx([0.6 / 13, 4 / 3 / 13])


def test_back_off_beats_adding_one_on_real_text():
    found = json.loads(run("lm", next(corpus("conllu/en").glob("*dev*")), "--json").stdout)
    assert found["words"]["best"] in ("katz", "interpolation")
    assert found["words"]["perplexity"]["laplace"] > 3 * found["words"]["perplexity"]["katz"]
