"""Scripts and commands on projects, under the same rules as the editor."""

import json
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

import treewright
from support.commands import run
from support.samples import conllu, written
from treewright.project.database import lock_project
from treewright.project.opening import open_project
from treewright.project.session import Session
from treewright.proposals.protocol import Proposal
from treewright.treebank import edits

RIVER, GARTEN = "english/river.conllu", "german/garten.export"


def first_word(project, source=""):
    return project.treebank(source).sentences[0].words[0]


def relabel_as(project, name, relation):
    project.annotator = name
    first_word(project).relation = relation


@pytest.fixture
def remote():
    subprocess.run(["git", "init", "--quiet", "--bare", "team.git"], check=True)
    return "team.git"


def test_a_script_from_opening_to_the_gold(remote):
    with treewright.open_project(GARTEN) as project:
        project.annotator = "first"
        bank = project.treebank()
        assert bank.sentences[0].accept()
        assert project.refresh() == []
        project.sync(remote)
        first_word(project).lemma = "eins"
        project.sync()
    with treewright.join_project(remote, "other", "second") as other:
        assert first_word(other, "first").lemma == "eins" != first_word(other).lemma
        assert other.adjudicate()["disputed"] == 1
        other.sync()
    with treewright.open_project(GARTEN) as project:
        assert project.sync()["sentences"]["gold"] > 0
        assert project.treebank("gold").sentences[0].status == "in progress"
        with pytest.raises(treewright.TreewrightError, match="second owns the gold"):
            project.adjudicate()
        project.hand_over("gold", "first")
        assert project.adjudicate(majority=True)["disputed"] == 0


def test_each_edit_is_a_stored_step_that_the_editor_can_undo():
    with treewright.open_project(RIVER) as project:
        sentence = project.treebank().sentences[0]
        sentence.words[0].relation = "amod"
        sentence.note = "Sure?"
        second = sentence.split_before(sentence.words[3])
        assert (len(project.treebank()), second.words[0].form) == (33, "the")
    with open_project(RIVER) as stored:
        titles = [step.title for step in iter(stored.working().undo, None)]
        assert not stored.working().differing(stored.imported)
    assert titles == ["Split the sentence", "Comment on the sentence", "Set the deprel of “The”"]


def test_handles_follow_undo_and_restoring():
    with treewright.open_project(RIVER) as project:
        word = first_word(project)
        project.save_version("start")
        word.relation = "amod"
        assert project.undo() and word.relation == "det"
        assert project.redo() and word.relation == "amod"
        project.restore("start")
        assert word.relation == "det"
        unread = project.treebank().sentences[5]
    with pytest.raises(treewright.TreewrightError, match="closed"):
        unread.words  # noqa: B018


def test_one_annotator_saves_to_the_file_and_several_never_do():
    before = Path(RIVER).read_bytes()
    with treewright.open_project(RIVER) as project:
        relabel_as(project, "first", "amod")
        assert project.save()["version"] is None
        saved = Path(RIVER).read_bytes()
        relabel_as(project, "second", "nmod")
        assert project.annotators == ["first", "second"]
        assert [project.treebank().save()["version"]] == project.versions
        for target in (RIVER, "english"):
            with pytest.raises(treewright.FileError, match="own source"):
                project.export(target)
    assert before != saved == Path(RIVER).read_bytes()


def test_only_ones_own_work_can_be_edited():
    with treewright.open_project(RIVER) as project:
        relabel_as(project, "first", "amod")
        earlier = first_word(project)
        project.save_version("kept")
        relabel_as(project, "second", "nmod")
        project.adjudicate()
        for word in (earlier, *(first_word(project, name) for name in ("first", "kept", "gold"))):
            with pytest.raises(treewright.RefusedEdit, match="only be read"):
                word.lemma = "theirs"
        assert first_word(project, "first").lemma == "the"


def test_a_project_that_the_editor_holds_is_read_but_not_changed():
    treewright.open_project(RIVER).close()
    with closing(lock_project(RIVER)), treewright.open_project(RIVER) as project:
        assert project.status()["sentences"] == 32
        with pytest.raises(treewright.FileError, match="another window"):
            first_word(project).lemma = "x"


def test_a_script_builds_on_what_another_wrote_since_it_read():
    with treewright.open_project(RIVER) as late:
        word = first_word(late)
        assert word.lemma == "the"
        with treewright.open_project(RIVER) as early:
            first_word(early).lemma = "early"
        word.relation = "amod"
        assert (word.lemma, word.relation) == ("early", "amod")


def test_refreshing_keeps_our_side_of_a_conflict(tmp_path):
    path = written(tmp_path, "a.conllu", conllu("a/0/root b/1/x", "c/0/root d/1/x"))
    with treewright.open_project(path) as project:
        ours, untouched = (sentence.words[1] for sentence in project.treebank())
        ours.relation = "ours"
        path.write_text(path.read_text().replace("\tx\t", "\ttheirs\t"))
        assert project.status()["changed_on_disk"] == ["a.conllu"]
        [conflict] = project.refresh()
        assert (ours.relation, untouched.relation) == ("ours", "theirs")
        assert conflict["text"] == "a b" and "theirs" in conflict["changes"][0]


def test_a_blind_sentence_takes_no_proposal_from_any_client():
    with treewright.open_project(RIVER) as project:
        project.assign(["first", "second"], blind=1)
    with open_project(RIVER) as stored:
        session = Session(stored)
        other = edits.set_value(session.stored, session.scheme, "1", "lemma", "hint")
        session.show_proposal(session.request_id, Proposal(other, {}))
        assert session.view.sentence == session.stored


def test_a_teams_job_by_commands(remote):
    def project(*arguments):
        result = run("project", *arguments, "--json")
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    assigned = project("assign", RIVER, "first", "second", "--overlap", 0.5)["assigned"]
    assert assigned == {"first": 24, "second": 24}
    project("sync", RIVER, remote)
    theirs = project("join", remote, "other", "second")["source"]
    with treewright.open_project(theirs) as other:
        first_word(other).relation = "amod"
    assert project("version", theirs, "done")["version"] == "done"
    project("sync", theirs)
    assert project("sync", RIVER)["sentences"] == {"second": 1}
    assert project("adjudicate", RIVER)["disputed"] == 1
    project("export", RIVER, "gold.conllu", "--source", "gold", "--finished-only")
    status = project("status", RIVER)
    assert treewright.stats("gold.conllu")["sentences"] == status["gold"]["done"] == 23
    assert status["owners"] == {"assignments": "first", "gold": "first"}
    assert project("refresh", RIVER) == {"documents": [], "removed": [], "conflicts": []}
    assert "* first: " in run("project", "status", RIVER).stdout
    refused = run("project", "assign", theirs, "second")
    assert refused.exit_code == 1 and "first owns the assignments" in refused.stderr
    assert run("project", "assign", RIVER, "a", "--overlap", 20).exit_code == 2
