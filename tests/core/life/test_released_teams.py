"""A team whose remote and projects are of format version 1 goes on working."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

from support.life import git
from treewright.project import backups

RELEASED = Path(__file__).parents[2] / "promises" / "format-1"
FIRST = 32  # the place of the English document's first sentence


@pytest.fixture
def old_clone(team, tmp_path):
    """What the released version's sync left on the remote, in a clone of its own."""
    clone = tmp_path / "old"
    with zipfile.ZipFile(RELEASED / "first.treework") as bundle:
        bundle.extractall(clone)
    git(clone, "init", "-b", "treewright")
    push(clone, team)
    return clone


def push(clone, team):
    git(clone, "add", "--all")
    git(clone, "commit", "-m", "Work")
    git(clone, "push", team.remote, "treewright")


@pytest.fixture
def first(team, old_clone, tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "first", ignore=shutil.ignore_patterns("models"))
    return team.open("first", folder / "team.treewright")


def word(project, number, source=""):
    return project.treebank(source).sentences[FIRST + number].words[0]


def test_migrated_and_new_members_exchange_work(team, first, tmp_path):
    assert (
        "before upgrading"
        in backups.backups_of(str(tmp_path / "first/team.treewright"))[0].path.name
    )
    second = team.join("second", "second")
    assert word(second, 0, "first").relation == "amod"
    word(first, 0).relation = "nmod"
    word(second, 1).lemma = "own"
    assert team.sync(first)["sentences"] == {}
    result = team.sync(second)
    assert (result["sentences"], result["conflicts"], result["changed"]) == ({"first": 1}, [], [])
    team.sync(first)
    third = team.join("third", "third")
    for project in (first, second, third):
        assert word(project, 0, "first").relation == "nmod"
        assert word(project, 1, "second").lemma == "own"
        assert word(project, 0, "gold").relation == "amod"
        assert project.documents == first.documents


def test_work_from_a_machine_that_is_not_upgraded_still_comes_in(team, first, old_clone):
    word(first, 7).lemma = "new"
    team.sync(first)
    git(old_clone, "pull", team.remote, "treewright")
    assert "newer Treewright" in next(old_clone.glob("work/*/newer/*")).read_text()
    [file] = (f for f in old_clone.glob("work/*/*/*river*") if "gold" not in f.parts)
    work = json.loads(file.read_text("utf-8"))
    record = work["records"][0]
    record["clock"]["laptop"] = 1
    record["sentence"][3][0][3]["lemma"] = "old"
    file.write_text(json.dumps(work))
    push(old_clone, team)
    assert team.sync(first)["conflicts"] == []
    assert (word(first, 0).lemma, word(first, 7).lemma) == ("old", "new")
