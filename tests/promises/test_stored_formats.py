"""What was stored in each format version opens whole. scripts/format_fixtures.py made the files."""

import shutil
from pathlib import Path

import pytest

import treewright
from support.data import read
from treewright.project import database
from treewright.project.disk import changed_on_disk
from treewright.project.glosses import own_glosses
from treewright.project.opening import open_project
from treewright.project.saving import part_of
from treewright.project.searching import saved_queries
from treewright.project.state import Place
from treewright.project.team import records
from treewright.project.team.exchange import read_bundle
from treewright.project.team.joining import join
from treewright.project.team.plan import Plan, open_returns
from treewright.proposals import model_file
from treewright.treebank.progress import sentence_status
from treewright.treebank.scheme import Role
from treewright.treebank.view import TreeView

HERE = Path(__file__).parent
VERSIONS = sorted(HERE.glob("format-*"))
DOCUMENTS = ["czech/vesnice.a", "english/river.conllu", "german/garten.export"]


@pytest.fixture(params=VERSIONS, ids=lambda folder: folder.name)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "stored")


def english(state, number):
    return TreeView(state.sentence(Place(2, f"river-{number}")), state.schemes(2)[0])


def first_word(state, number):
    view = english(state, number)
    return view.relation(view.terminals[0]), view.origin(view.terminals[0], "deprel")


def assert_the_teams_work(project):
    first, second, gold = map(project.state_named, ("first", "second", "gold"))
    assert list(project.documents().values()) == DOCUMENTS
    assert [place.key for place in sorted(first.differing(second))] == [
        f"river-{number}" for number in (1, 2, 3, 4)
    ]
    assert first_word(first, 1) == ("amod", "entered")
    assert first_word(second, 1) == ("det", "imported")
    doubted = english(first, 2)
    assert doubted.sentence.notes == {"2": "Jistě?"}
    assert sentence_status(doubted.sentence, doubted.scheme) == "in doubt"
    [link] = english(first, 3).sentence.links
    assert (link.kind, link.source, link.target, link.label) == ("enhanced", "1", "3", "dep")
    alignment = english(first, 4).sentence.alignment
    assert [(tie.source, tie.target, tie.is_sure) for tie in alignment.ties] == [("1", "2", False)]
    assert alignment.translation == "Ein Satz ."
    [decision] = english(gold, 1).sentence.decisions.values()
    assert (decision.by, decision.answers) == ("first", {"first": "amod", "second": "det"})
    assert first_word(gold, 1)[0] == "amod"
    plan, ids = Plan.of(project), {person.name: person.id for person in project.annotators()}
    assert [len(plan.places_of(project, each)) for each in ids.values()] == [6, 6]
    [[remark]] = open_returns(project, ids["second"]).values()
    assert (remark.key, remark.text, remark.by) == ("river-6", "Look again.", ids["first"])


def test_the_newest_format_has_its_fixtures():
    newest = max(each.FORMAT_VERSION for each in (database, records, model_file))
    assert {folder.name for folder in VERSIONS} == {f"format-{n + 1}" for n in range(newest)}


def test_a_project(stored):
    with open_project(stored / "team.treewright") as project:
        assert_the_teams_work(project)
        assert not changed_on_disk(project)
        for number, name in project.documents().items():
            fresh = read(stored / "treebank" / name)
            document, sentences = part_of(project, project.state_named("second"), number)
            assert (document.files, sentences) == (fresh.files, fresh.sentences)
        assert [p.key for p in project.state_named("early").differing(project.imported)] == [
            "river-1"
        ]
        assert saved_queries(project) == {"objects": ("V -[obj]-> O", "")}
        assert own_glosses(project) == {"river": {"river.1": "flowing water"}}
        working = project.working()
        assert working.redo().title == "Undone" and first_word(working, 5)[0] == "dep"
        undone = [step.title for step in iter(working.undo, None)]
        assert undone == ["Undone", "Align", "Link", "Comment", "Relabel"]
        assert not working.differing(project.imported)


def test_a_file_of_work(stored, tmp_path):
    files = read_bundle(str(stored / "first.treework"))
    with open_project(join(files, tmp_path / "joined", "second", "first.treework")) as project:
        assert_the_teams_work(project)


@pytest.mark.parametrize(
    "sample", [each / "grown" for each in VERSIONS[1:]], ids=lambda p: p.parent.name
)
def test_a_project_that_has_grown(sample, tmp_path):
    folder = shutil.copytree(sample, tmp_path / "grown")
    with (
        treewright.open_project(folder / "grown.treewright") as own,
        treewright.join_project(folder / "grown.treework", tmp_path / "joined", "first") as joined,
    ):
        own.restore_document("removed.conllu")
        for project in (own, joined):
            assert project.treebank().sentences[-1].words[0].tag == "DET"
            assert project.treebank("before the change").sentences[0].words[0].relation == "amod"
            [conflict] = project.set_aside()
            project.bring_back(conflict["id"])
            assert project.treebank().sentences[0].words[0].relation == "nmod"
            assert project.status()["changed_on_disk"] == []


def annotation(path):
    document = read(path)
    views = [TreeView(sentence, document.schemes[0]) for sentence in document.sentences]
    return [
        (node.parent, *(view.value(node, role) for role in Role))
        for view in views
        for node in view.tree.nodes
    ]


@pytest.mark.parametrize(
    "name", ["instant-dependencies", "instant-phrases", "brill", "supertagger", "pcfg", "cascade"]
)
def test_a_model_proposes_what_it_did(stored, name, tmp_path):
    model = stored / "models" / f"{name}.model"
    [then] = set(model.parent.glob(f"{name}.*")) - {model}
    text = model.with_name("river.txt" if then.suffix == ".conllu" else "garten.txt")
    treewright.propose(text, now := tmp_path / then.name, model=model)
    assert annotation(now) == annotation(then)


def test_an_encoders_model_keeps_its_layers_and_encoder(stored):
    model = model_file.model_from((stored / "models" / "encoder.model").read_bytes(), "")
    assert model.encoder == "sentence-transformers/all-MiniLM-L6-v2"
    assert [type(proposer).__name__ for proposer in model.proposers.values()] == [
        "EncoderTagger",
        "EncoderParser",
        "EncoderSenses",
    ]
