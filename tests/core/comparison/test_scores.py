import numpy as np
import pytest
from sklearn.metrics import cohen_kappa_score

import treewright
from support.data import corpus
from support.samples import conllu, written
from treewright.comparison import coefficients
from treewright.comparison.report_tables import band

SLIDE_WORDS = ["an", "einem", "Samstag", "oder", "Sonntag", "vielleicht"]


def rated(matrix):
    pairs = [
        (a, b) for a, row in enumerate(matrix) for b, count in enumerate(row) for _ in range(count)
    ]
    return np.array(pairs).T


@pytest.mark.parametrize(
    ("matrix", "observed", "kappa", "pi", "word"),
    [
        ([[41, 3], [9, 47]], 0.88, 0.76, 0.7591, "substantial"),
        ([[20, 10], [60, 10]], 0.30, -0.129, -0.4141, "poor"),
    ],
)
def test_the_slides_kappas(matrix, observed, kappa, pi, word):
    codes = rated(matrix)
    found = [
        coefficients.observed_agreement(codes),
        coefficients.cohens_kappa(codes),
        coefficients.scotts_pi(codes),
    ]
    assert found == pytest.approx([observed, kappa, pi], abs=1e-4)
    assert band(found[1]) == word


def test_kappa_equals_scikit_learn():
    for seed in range(20):
        random = np.random.default_rng(seed)
        codes = random.integers(0, random.integers(2, 7), (2, 60))
        codes[1, :25] = codes[0, :25]
        assert coefficients.cohens_kappa(codes) == pytest.approx(cohen_kappa_score(*codes))


def test_the_slides_dependency_scores(tmp_path):
    gold, system = (
        written(
            tmp_path,
            name,
            conllu(" ".join(map("/".join, zip(SLIDE_WORDS, arcs.split(), strict=True)))),
        )
        for name, arcs in (
            ("gold", "0/ROOT 3/DET 4/CONJ 1/OBJ 4/CONJ 1/MOD"),
            ("system", "4/CONJ 3/DET 1/OBJ 0/ROOT 4/CONJ 1/TEMP"),
        )
    )
    scores = treewright.evaluate(gold, system)
    assert [scores[name] for name in ("uas", "las", "label_accuracy")] == pytest.approx(
        [3 / 6, 2 / 6, 2 / 6]
    )


def test_the_slides_parseval_and_leaf_ancestor(tmp_path):
    words = [f"(T {word})" for word in SLIDE_WORDS]
    gold = written(
        tmp_path,
        "gold.mrg",
        "(PX (PX {} (NX {} (NX (NX {}) {} (NX {})))) (ADVX {}))".format(*words),
    )
    system = written(
        tmp_path, "system.mrg", "(PX (PX {} (NX {} {})) (NX {} (NX {})) (ADVX {}))".format(*words)
    )
    scores = treewright.evaluate(gold, system)
    names = (
        "bracket_precision",
        "bracket_recall",
        "bracket_f1",
        "crossing_brackets",
        "leaf_ancestor",
    )
    assert [scores[name] for name in names] == pytest.approx(
        [0.5, 3 / 7, 6 / 13, 2 / 6, 0.825], abs=1e-4
    )
    assert scores["uas"] is None


@pytest.mark.parametrize(
    ("files", "uas", "las"),
    [
        ("ndt/*-danish.conll", 96.3, 94.0),
        ("ndt/*-swedish.conll", 96.1, 94.4),
        ("ndt/*-norwegian.conll", 96.8, 95.3),
        ("cdt/da-*.conll", None, 90.4),
        ("cdt/en-*.conll", None, 88.4),
    ],
)
def test_published_attachment_agreement(files, uas, las):
    scores = treewright.agree(*corpus("agreement/syn-agreement").glob(files))
    assert round(100 * scores["las"], 1) == las
    assert uas is None or 100 * scores["uas"] == pytest.approx(uas, abs=0.06)


def test_the_official_scorers_case():
    folder = corpus("conllu/scorer-case")
    scores = treewright.evaluate(folder / "cs_pud-gold.conllu", next(folder.glob("*udpipe*")))
    found = [scores["word_f1"], scores["layers"]["tag"]["f1"], scores["uas"], scores["las"]]
    assert [round(100 * value, 2) for value in found] == [99.65, 96.01, 92.27, 89.10]


def test_sentences_are_matched_in_any_order_and_the_rest_is_counted(tmp_path):
    one = written(tmp_path, "one", conllu("a/2/x b/0/root", "c/2/x d/0/root", "only/0/root", "e f"))
    other = written(tmp_path, "other", conllu("e/2/x f/0/root", "c/0/root d/1/x", "a/2/x b/0/root"))
    scores = treewright.agree(one, other)
    assert (scores["sentences"], scores["uas"]) == (2, 0.5)
    assert scores["left_out"] == {f"only in {one}": 1, "not finished on two sides": 1}


def test_other_words_and_boundaries_are_aligned_by_characters(tmp_path):
    one = written(tmp_path, "one", conllu("New/2/x York/3/y sleeps/0/root", "We/2/y work/0/root"))
    other = written(tmp_path, "other", conllu("NewYork/2/y sleeps/0/root We/4/y work/2/z"))
    scores = treewright.agree(one, other)
    assert (scores["words"], scores["word_f1"], scores["uas"]) == pytest.approx((3, 6 / 9, 4 / 9))


def test_options_for_punctuation_and_subtypes(tmp_path):
    one = written(tmp_path, "one", conllu("a/2/x:one b/0/root ./2/p"))
    other = written(tmp_path, "other", conllu("a/2/x:two b/0/root ./1/p"))
    assert treewright.agree(one, other)["las"] == pytest.approx(1 / 3)
    loose = treewright.agree(one, other, punctuation=False, subtypes=False)
    assert loose["las"] == 1
    assert "without punctuation; labels without subtypes" in loose["setting"]


def test_undefined_figures_say_so(tmp_path):
    one, other = (written(tmp_path, name, conllu(f"{name}/0/root")) for name in ("one", "xyz"))
    assert (
        treewright.agree(one, other)["uas"],
        treewright.agree(one, one)["layers"]["relation"]["kappa"],
    ) == (None, None)


def test_a_system_that_leaves_blanks_is_wrong_there(tmp_path):
    gold, system = (
        written(tmp_path, "gold", conllu("a/2/x b/0/root")),
        written(tmp_path, "system", conllu("a b/0/root")),
    )
    assert treewright.evaluate(gold, system)["uas"] == 0.5


def test_punctuation_makes_no_gap(tmp_path):
    plain = written(tmp_path, "a.mrg", "(S (NP (N a) (, ,) (N b)) (V c))")
    assert treewright.evaluate(plain, plain)["discontinuous_f1"] is None
    crossing = written(tmp_path, "a.discbracket", "(S (NP (N 0=a) (N 2=b)) (V 1=c))")
    assert treewright.evaluate(crossing, crossing)["discontinuous_f1"] == 1
