from random import Random

import pytest

import treewright
from support.commands import run
from support.data import find, read
from support.editing import content, edited
from support.samples import conllu, written
from treewright.comparison.adjudication import Adjudication
from treewright.comparison.matching import AnnotatedSentence
from treewright.errors import RefusedEdit
from treewright.treebank import edits
from treewright.treebank.faults import structural_faults
from treewright.treebank.progress import is_complete, sentence_status, set_status
from treewright.treebank.sentence import PARENT, Layer, Status
from treewright.treebank.view import TreeView

NAMES = [
    "demo/german/garten.export",
    "demo/czech/vesnice.a",
    "demo/english/river.conllu",
    "penn/ptb-sample/wsj_0003.mrg",
]


def case_of(gold, versions, scheme):
    inputs = [
        (f"a{n}", [AnnotatedSentence("", TreeView(version, scheme))])
        for n, version in enumerate(versions)
    ]
    return Adjudication(AnnotatedSentence("", TreeView(gold, scheme)), inputs)


def versions_of(name, seed, count):
    document, random = read(find(name)), Random(seed)
    sentence = document.sentences[seed % 20]
    versions = [
        set_status(edited(random, [sentence], document.schemes, 6)[0], Status.DONE)
        for _ in range(count)
    ]
    return sentence, versions, document.schemes[0]


@pytest.fixture
def three(tmp_path):
    texts = ("a/2/x b/0/root c/2/y", "a/3/x b/0/root c/2/y", "a/2/z b/0/root c/1/y")
    documents = [
        read(written(tmp_path, f"{n}.conllu", conllu(text))) for n, text in enumerate(texts)
    ]
    return [document.sentences[0] for document in documents], documents[0].schemes[0]


def arcs(sentence):
    return [(node.parent, node.attributes.get("deprel")) for node in sentence.trees[0].nodes]


@pytest.mark.parametrize("name", NAMES)
def test_a_majority_is_always_a_whole_tree(name):
    for seed in range(25):
        sentence, versions, scheme = versions_of(name, seed, 2 + seed % 4)
        view = TreeView(case_of(sentence, versions, scheme).by_majority("me"), scheme)
        assert not structural_faults(view) and is_complete(view, Layer.SYNTAX), seed
        assert not scheme.single_root or len(view.children["0"]) == 1


@pytest.mark.parametrize("name", NAMES)
def test_always_taking_one_annotator_gives_their_tree(name):
    for seed in range(12):
        sentence, versions, scheme = versions_of(name, seed, 3)
        case = case_of(case_of(sentence, versions, scheme).merged(), versions, scheme)
        while disputes := [dispute for dispute in case.disputes if dispute.is_open]:
            case = case_of(case.taking(disputes[0].question, 1, "me"), versions, scheme)
        assert content(case.sentence, [scheme]) == content(versions[1], [scheme]), seed


def test_what_all_agree_on_is_filled_in(three):
    versions, scheme = three
    gold = case_of(versions[0], versions, scheme).merged()
    assert arcs(gold) == [(None, None), ("0", "root"), (None, "y")]
    assert sentence_status(gold, [scheme]) is Status.IN_PROGRESS
    assert arcs(case_of(gold, versions, scheme).by_majority("me")) == [
        ("2", "x"),
        ("0", "root"),
        ("2", "y"),
    ]


def test_decisions_are_signed_kept_flagged_and_taken_back(three):
    versions, scheme = three
    gold = case_of(versions[0], versions, scheme).taking(("1", PARENT), 1, "me")
    with pytest.raises(RefusedEdit, match="earlier decision"):
        case_of(gold, versions, scheme).taking(("3", PARENT), 2, "me")
    gold = case_of(gold, versions, scheme).after_edit(
        edits.set_value(gold, scheme, "1", "deprel", "own"), "you"
    )
    assert [decision.by for decision in gold.decisions.values()] == ["me", "you"]

    later = [versions[0], edits.attach(versions[1], scheme, "1", "2"), versions[2]]
    again = case_of(gold, later, scheme)
    assert arcs(again.merged())[0] == ("3", "own")
    assert [dispute.question for dispute in again.disputes if dispute.is_stale] == [("1", PARENT)]
    assert sentence_status(again.merged(), [scheme]) is Status.IN_DOUBT
    assert arcs(again.merged(undone=("1", PARENT)))[0] == ("2", "own")


def test_merge_and_diff_on_the_command_line(tmp_path):
    texts = (
        ["New/2/x York/3/y sleeps/0/root"],
        ["NewYork/2/y sleeps/0/root"],
        ["NewYork/2/z sleeps/0/root"],
        ["NewYork/2/z sleeps/0/root"],
    )
    paths = [written(tmp_path, f"{n}.conllu", conllu(*text)) for n, text in enumerate(texts)]
    differing = run("diff", *paths[1:3])
    assert (differing.exit_code, differing.stdout) == (1, "1: relation of “NewYork”: y | z\n")
    assert run("diff", *paths[2:]).exit_code == 0
    assert run("merge", *paths, "-o", tmp_path / "gold.conllu").exit_code == 0
    assert (tmp_path / "gold.conllu").read_text() == paths[2].read_text()
    treewright.merge(*paths[1:3], output=tmp_path / "agreed.conllu", majority=False)
    assert (tmp_path / "agreed.conllu").read_text() == conllu("NewYork/2 sleeps/0/root")
    assert "one of the files to merge" in run("merge", *paths, "-o", paths[0]).stderr


def test_other_sentence_boundaries_are_outvoted(tmp_path):
    whole, split = conllu("a/2/x b/0/root c/2/x"), conllu("a/2/x b/0/root", "c/0/root")
    paths = [written(tmp_path, f"{n}.conllu", text) for n, text in enumerate((whole, split, split))]
    treewright.merge(*paths, output=tmp_path / "gold.conllu")
    assert (tmp_path / "gold.conllu").read_text() == split
