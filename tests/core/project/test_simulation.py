import treewright
from support.samples import ENGLISH, GERMAN, conllu, written


def test_a_repeated_sentence_is_corrected_once(tmp_path):
    path = written(tmp_path, "a.conllu", conllu(*["Dogs/2/nsubj/NOUN bark/0/root/VERB"] * 5))
    run = treewright.simulate(path, order="corpus")["orders"]["corpus"]
    # Two tags, two heads and one relation, in each sentence or in the first alone.
    assert (run["words"], run["none"], run["fixed"]) == (10, 250, 50)
    assert run["reproposing"] <= 50


def test_proposing_again_saves_corrections():
    for run in treewright.simulate(ENGLISH, words=150)["orders"].values():
        assert run["reproposing"] < run["fixed"] < run["none"] / 2


def test_phrase_trees_are_simulated():
    run = treewright.simulate(GERMAN, words=150, order="corpus")["orders"]["corpus"]
    assert run["reproposing"] < run["fixed"] < run["none"]
