from functools import cache
from random import Random

import numpy as np
import pytest

import treewright
from support.data import corpus, find, read, treebank
from support.editing import content, edited
from support.samples import CZECH, ENGLISH, GERMAN, conllu, written
from treewright.errors import FileError
from treewright.proposals.model import Model, sample_evenly
from treewright.proposals.model_file import model_bytes, model_from
from treewright.proposals.senses.bayes import SenseCounts
from treewright.training import batch
from treewright.treebank import edits
from treewright.treebank.accepting import accept
from treewright.treebank.clearing import cleared
from treewright.treebank.faults import structural_faults
from treewright.treebank.origins import without_proposals
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import PARENT, Layer
from treewright.treebank.view import TreeView


@cache
def trained(path):
    document = read(path)
    scheme = document.schemes[0]
    model = Model.untrained(scheme.kind)
    model.learn([TreeView(sentence, scheme) for sentence in document.sentences])
    return model, document.sentences, scheme


def values(sentence, scheme, role):
    view = TreeView(sentence, scheme)
    return [view.value(node, role) for node in view.terminals]


def test_an_unseen_english_sentence():
    model, sentences, scheme = trained(ENGLISH)
    proposal = model.propose(sentences[26], scheme)
    assert proposal.sentence.text == "He watered the green plant in the garden."
    assert [node.parent for node in proposal.sentence.trees[0].nodes] == list("205528822")
    assert values(proposal.sentence, scheme, Role.TAG)[:5] == ["PRON", "VERB", "DET", "ADJ", "NOUN"]
    assert values(proposal.sentence, scheme, Role.LEMMA)[1] == "water"
    assert values(proposal.sentence, scheme, Role.SENSE)[4] == "plant.flora"
    assert proposal.alternatives["1", PARENT][0].value == "2"


def test_an_unseen_german_sentence_gets_its_crossing_branch():
    model, sentences, scheme = trained(GERMAN)
    view = TreeView(model.propose(sentences[24], scheme).sentence, scheme)
    phrases = {(view.form(node), view.relation(node), view.spans[node.id]) for node in view.phrases}
    assert {("VP", "OC", 0b11100011), ("NP", "OA", 0b11), ("NP", "SB", 0b11000)} <= phrases


@pytest.mark.parametrize(
    "name",
    [
        "demo/german/garten.export",
        "demo/czech/vesnice.a",
        "demo/english/river.conllu",
        "pml/latvian/zeens.a",
        "pml/pdt20-sample/sample9.t.gz",
        "penn/ptb-sample/wsj_0003.mrg",
    ],
)
def test_a_proposal_never_changes_what_people_settled(name):
    model, sentences, scheme = trained(find(name))
    for seed in range(30):
        random = Random(seed)
        bare = cleared(random.choice(sentences), scheme, Layer)
        shown = model.propose(bare, scheme).sentence if seed % 2 else bare
        stored = without_proposals(edited(random, [shown], [scheme], random.randrange(6))[0])
        proposed = model.propose(stored, scheme).sentence
        assert without_proposals(proposed) == stored, seed
        assert not structural_faults(TreeView(proposed, scheme)), seed
        assert scheme.nesting or not TreeView(proposed, scheme).children[None], seed


def test_a_correction_reaches_the_rest_of_the_tree():
    model, sentences, scheme = trained(ENGLISH)
    shown = model.propose(sentences[26], scheme).sentence
    again = model.propose(edits.attach(shown, scheme, "5", "0"), scheme).sentence
    assert [node.id for node in again.trees[0].nodes if node.parent == "0"] == ["5"]


def test_a_cleared_value_stays_clear():
    model, sentences, scheme = trained(ENGLISH)
    shown = model.propose(sentences[26], scheme).sentence
    again = model.propose(edits.set_value(shown, scheme, "5", "Sense", ""), scheme).sentence
    assert values(again, scheme, Role.SENSE)[4] == ""


def test_only_reviewed_work_teaches():
    model, sentences, scheme = trained(CZECH)
    shown, fresh = model.propose(sentences[24], scheme).sentence, Model.untrained(scheme.kind)
    fresh.update(TreeView(without_proposals(shown), scheme))
    assert Layer.SYNTAX not in fresh.learned
    fresh.update(TreeView(accept(shown, scheme)[0], scheme))
    assert content(fresh.propose(sentences[24], scheme).sentence, [scheme]) == content(
        shown, [scheme]
    )


def test_the_slides_naive_bayes_example():
    counts = SenseCounts()
    for sense, features in [
        ("snack", "a at"),
        ("snack", "a the"),
        ("snack", "a"),
        ("snack", ""),
        ("rod", "a the"),
        ("rod", ""),
    ]:
        counts.add(sense, features.split())
    scores = np.exp(
        counts.log_scores(["a", "seat", "at", "the", "which", "serves", "up", "surprisingly"])
    )
    assert scores == pytest.approx([1 / 1_889_568, 1 / 408_146_688])


def test_the_same_seed_gives_the_same_file_and_it_loads():
    model, sentences, scheme = trained(ENGLISH)
    data = model_bytes(model)
    assert data == model_bytes(trained.__wrapped__(ENGLISH)[0])
    assert (
        model_from(data, "m").propose(sentences[25], scheme).sentence
        == model.propose(sentences[25], scheme).sentence
    )
    for damaged in (data[:-300], data[:5000] + b"x" * 50 + data[5050:], b"text"):
        with pytest.raises(FileError, match="m: not a Treewright model"):
            model_from(damaged, "m")


def test_sentences_are_spread_evenly():
    assert sample_evenly(range(10), 4) == [0, 2, 5, 7]


def test_pdt_attachment(tmp_path):
    folder = corpus("pml/pdt20-sample")
    treewright.train(
        *(folder / f"sample{number}.a.gz" for number in range(8)), model=tmp_path / "model"
    )
    for name in ("sample8.a.gz", "sample9.a.gz"):
        treewright.convert(folder / name, tmp_path / "gold" / name)
        treewright.propose(
            folder / name, tmp_path / "system" / name, model=tmp_path / "model", redo="syntax"
        )
    scores = treewright.evaluate(tmp_path / "gold", tmp_path / "system")
    assert scores["words"] == len(
        [w for s in treebank(tmp_path / "gold").sentences for w in s.words]
    )
    assert 0.74 <= scores["uas"] < 1


def test_blanks_are_filled_and_given_values_kept(tmp_path):
    treewright.train(ENGLISH, model=tmp_path / "model")
    source = written(tmp_path, "in.conllu", conllu("The/3/odd/X bank closed/0"))
    treewright.propose(source, tmp_path / "out.conllu", model=tmp_path / "model")
    rows = [line.split("\t") for line in (tmp_path / "out.conllu").read_text().splitlines()[2:5]]
    assert [(row[3], row[6], row[7]) for row in rows] == [
        ("X", "3", "odd"),
        ("NOUN", "3", "nsubj"),
        ("VERB", "0", "root"),
    ]


@pytest.mark.parametrize(
    ("teacher", "out", "text", "expected"),
    [
        (ENGLISH, "out.conllu", "The bank closed.", "\tNOUN\tNN\t"),
        (GERMAN, "out.export", "Die Katze schläft.", "\tNP\t"),
    ],
)
def test_raw_text_takes_on_the_models_kind_of_tree(teacher, out, text, expected, tmp_path):
    treewright.train(teacher, model=tmp_path / "model")
    treewright.propose(written(tmp_path, "in.txt", text), tmp_path / out, model=tmp_path / "model")
    assert expected in (tmp_path / out).read_text("utf-8")


@pytest.mark.parametrize("path", [ENGLISH, CZECH])
def test_several_processes_propose_what_one_does(path, tmp_path, monkeypatch):
    treewright.train(path, model=tmp_path / "model")
    treewright.propose(path, tmp_path / "one" / path.name, model=tmp_path / "model", redo="syntax")
    monkeypatch.setattr(batch, "WORTH_A_PROCESS", 1)
    monkeypatch.setattr(batch, "proposed", None)  # only the other processes can do it now
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    monkeypatch.setattr("treewright.api.proposing._CHUNK", 5)
    treewright.propose(path, tmp_path / "two" / path.name, model=tmp_path / "model", redo="syntax")
    assert (tmp_path / "two" / path.name).read_bytes() == (
        tmp_path / "one" / path.name
    ).read_bytes()


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_file_proposed_in_pieces_equals_one_proposed_whole(newline, tmp_path, monkeypatch):
    treewright.train(ENGLISH, model=tmp_path / "model")
    blocks = ENGLISH.read_text("utf-8").split("\n\n")
    blocks[9:9] = ["1\tbroken\t" + "x" * 900] * 2
    source = written(tmp_path, "in.conllu", "\n\n".join(blocks).replace("\n", newline))
    whole = treewright.propose(source, tmp_path / "a.conllu", model=tmp_path / "model", redo="tags")
    monkeypatch.setattr("treewright.formats.pieces.PIECE", 700)
    monkeypatch.setattr("treewright.api.proposing.read_files", None)
    assert treewright.propose(source, source, model=tmp_path / "model", redo="tags") == whole
    assert len(whole["problems"]) == 2
    assert source.read_bytes() == (tmp_path / "a.conllu").read_bytes()


def test_a_whole_relation_takes_its_flag_away():
    _, sentences, scheme = trained(CZECH)
    node = TreeView(sentences[0], scheme).terminals[0].id
    sentence = sentences[0]
    for relation in ("Sb+is_member", "Obj"):
        sentence = edits.set_whole_value(sentence, scheme, node, "afun", relation)
        view = TreeView(sentence, scheme)
        assert view.relation(view.nodes[node]) == relation
