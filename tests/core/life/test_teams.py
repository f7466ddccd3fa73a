"""Teams whose sources change, whose documents come and go, and who work on several machines."""

import shutil
import time
from pathlib import Path

import pytest

import treewright
from support.life import NOUNS, annotate, block, blocks, change, done, first_tags, git, texts
from support.samples import written
from treewright.project import backups
from treewright.project.glosses import own_glosses, set_gloss
from treewright.project.opening import open_project


def test_a_change_of_source_blanks_nobodys_work(team):
    lead = team.start(blocks(16))
    second = team.join("second", "Second")
    team.sync(second, lead)
    for number in range(16):
        annotate(second, number)
    team.sync(second)
    change(Path(lead.path), "# sent_id = s6\n", block("new", "moles") + "# sent_id = s6\n")
    lead.refresh()
    assert team.sync(lead, second)["changed"] == ["t.conllu"]
    assert done(second) == done(lead, "Second") == 16
    assert texts(second.treebank()) == texts(lead.treebank()) == texts(treewright.read(second.path))


def test_both_pull_the_same_correction(team):
    lead = team.start(blocks())
    second = team.join("second", "Second")
    annotate(lead, 1)
    for project in (lead, second):
        change(Path(project.path), "cats", "Cats")
        project.refresh()
    assert team.sync(lead, second)["conflicts"] == []
    assert done(second, "Lead") == 1 and texts(second.treebank("Lead"))[1] == "Cats sleep"


def test_two_change_the_source_apart(team):
    lead = team.start(blocks(4))
    second = team.join("second", "Second")
    annotate(second, 2)
    Path(lead.path).write_text(block("s0", "moles") + blocks(4))
    change(Path(second.path), "birds", "Birds")
    for project in (lead, second):
        project.refresh()
    team.sync(lead, second, lead)
    expected = [f"{noun} sleep" for noun in ("moles", "dogs", "cats", "Birds", "cows")]
    assert texts(lead.treebank()) == texts(second.treebank()) == expected
    assert first_tags(lead, "Second") == ["", "", "", "NOUN", ""]


def test_who_joins_after_a_correction_gets_no_doubles(team, tmp_path):
    trees = "".join(f"(S (NP (NNS {noun})) (VP (VBP sleep)))\n" for noun in NOUNS[:10])
    lead = team.start(trees, "t.mrg")
    change(Path(lead.path), "owls", "Owls")
    lead.refresh()
    lead.export_annotations(tmp_path / "a.treework")
    second = team.join("second", "Second", tmp_path / "a.treework")
    assert texts(second.treebank("Lead")) == texts(lead.treebank())


def test_two_who_imported_different_checkouts_keep_their_own_trees(team, tmp_path):
    lead = team.start(blocks(4, is_done=True))
    own = block("1", "moles", is_done=True) + "".join(
        block(number, noun, is_done=True) for number, noun in enumerate(NOUNS[:4], 2)
    )
    second = team.open(
        "second", written(tmp_path, "second/t.conllu", own.replace("cats\t_\tNOUN", "cats\t_\tX"))
    )
    second.annotator = "Second"
    team.sync(second, lead)
    for project in (lead, second):
        assert first_tags(project, "Second") == ["NOUN", "NOUN", "X", "NOUN", "NOUN"]
        assert first_tags(project, "Lead") == ["", "NOUN", "NOUN", "NOUN", "NOUN"]


def test_the_later_edit_stands_whoever_syncs_last(team):
    desk = team.start(blocks())
    laptop = team.join("laptop", "Lead")
    annotate(laptop, 0, "EARLIER")
    time.sleep(0.01)
    annotate(desk, 0, "LATER")
    [conflict] = team.sync(desk, laptop, desk)["conflicts"]
    assert first_tags(desk)[0] == first_tags(laptop)[0] == "LATER"
    desk.bring_back(conflict["id"])
    team.sync(desk, laptop)
    assert first_tags(laptop)[0] == "EARLIER" and laptop.set_aside() == []


def test_a_split_here_and_an_edit_there_double_no_word(team):
    desk = team.start(blocks())
    laptop = team.join("laptop", "Lead")
    sentence = laptop.treebank().sentences[6]
    sentence.split_before(sentence.words[1])
    team.sync(laptop)
    annotate(desk, 6)
    assert len(team.sync(desk, laptop)["conflicts"]) == 1
    assert texts(desk.treebank()) == texts(laptop.treebank()) == [f"{n} sleep" for n in NOUNS[:10]]


def test_undo_after_a_sync_takes_back_ones_own_edit(team):
    desk = team.start(blocks())
    laptop = team.join("laptop", "Lead")
    for number in range(9):
        annotate(laptop, number)
    desk.treebank().sentences[9].words[0].tag = "OWN"
    team.sync(laptop, desk)
    desk.undo()
    team.sync(desk, laptop)
    assert first_tags(laptop) == ["NOUN"] * 9 + [""]


def test_a_data_folder_that_is_put_back_loses_no_new_edit(team, tmp_path):
    lead = team.start(blocks())
    source, data = lead.path, tmp_path / "data-lead"
    for tag in ("V1", "V2", "V3"):
        annotate(lead, 0, tag)
        team.sync(lead)
        lead.close()
        if tag == "V1":
            shutil.copytree(data, tmp_path / "copy")
        if tag == "V3":
            shutil.rmtree(data)
            (tmp_path / "copy").rename(data)
        lead = team.open("lead", source)
    annotate(lead, 0, "NEWEST")
    team.sync(lead)
    assert first_tags(lead)[0] == first_tags(team.join("second", "Second"), "Lead")[0] == "NEWEST"


def test_a_restored_backup_is_not_undone_by_a_sync(team):
    lead = team.start(blocks())
    source = lead.path
    second = team.join("second", "Second")
    for tag in ("GOOD", "BAD"):
        for number in range(10):
            annotate(lead, number, tag)
        team.sync(lead, second)
        lead.close()
        lead = team.open("lead", source)
    backups.restore(source, backups.backups_of(source)[0])
    lead.close()
    lead = team.open("lead", source)
    team.sync(lead, second)
    assert set(first_tags(lead)) == set(first_tags(second, "Lead")) == {"GOOD"}


@pytest.mark.parametrize("order", [1, -1])
def test_a_stale_file_hides_no_newer_one(order, team, tmp_path):
    lead = team.start(blocks())
    second = team.join("second", "Second")
    files = [tmp_path / "second.treework", tmp_path / "second (1).treework"]
    for file, numbers in zip(files, (range(1), range(1, 10)), strict=True):
        for number in numbers:
            annotate(second, number)
        second.export_annotations(file)
    lead.import_annotations(*files[::order])
    assert done(lead, "Second") == 10


def test_a_long_file_name(team):
    name = "Корпус устных рассказов о сновидениях часть первая.conllu"
    lead = team.start(blocks(3), name)
    annotate(lead, 0)
    team.sync(lead)
    second = team.join("second", "Second")
    assert (second.documents, done(second, "Lead")) == ([name], 1)


def test_documents_come_are_renamed_and_go_for_the_whole_team(team, tmp_path):
    lead = team.start(blocks(3, is_done=True))
    second = team.join("second", "Second")
    team.sync(second, lead)
    lead.adjudicate()
    lead.add_text("more", "Newts swim fast.")
    assert team.sync(lead, second)["added"] == ["more.conllu"]
    annotate(second, 3)
    lead.rename("more.conllu", "newts")
    assert team.sync(lead, second)["renamed"] == {"more.conllu": "newts.conllu"}
    assert sorted(file.name for file in (tmp_path / "second").iterdir()) == [
        "newts.conllu",
        "t.conllu",
    ]
    assert len(second.treebank("gold").sentences) == 4
    lead.remove("newts.conllu")
    assert team.sync(lead, second)["removed"] == ["newts.conllu"]
    second.restore_document("newts.conllu")
    team.sync(second, lead)
    assert done(lead, "Second") == 4


def test_two_add_different_documents_of_one_name(team):
    lead = team.start(blocks(3))
    second = team.join("second", "Second")
    lead.add_text("more", "Newts swim.")
    second.add_text("more", "Larks sing.")
    team.sync(lead, second, lead)
    assert lead.documents == second.documents and len(lead.documents) == 3
    assert texts(lead.treebank()) == texts(second.treebank())


def test_named_versions_and_glosses_travel(team):
    lead = team.start(blocks(3))
    second = team.join("second", "Second")
    annotate(lead, 0)
    lead.save_version("Friday")
    lead.save_version()
    annotate(lead, 1)
    Path(lead.path).write_text(block("s0", "moles") + blocks(3))
    lead.refresh()
    for machine, project in (("lead", lead), ("second", second)):
        team.go_to(machine)
        with open_project(project.path) as inner:
            set_gloss(inner, "sleep", "sleep.1", f"as {machine} sees it")
    assert team.sync(lead, second)["versions"] == second.versions == ["Friday"]
    assert first_tags(second, "Friday") == ["NOUN", "", ""]
    with open_project(second.path) as inner:
        assert own_glosses(inner) == {"sleep": {"sleep.1": "as lead sees it / as second sees it"}}


def test_in_a_work_tree_the_files_wait_for_the_pull(team, tmp_path):
    lead = team.start(blocks(3))
    second = team.join("second", "Second")
    git(tmp_path / "second", "init")
    Path(lead.path).write_text(blocks(4))
    lead.refresh()
    team.sync(lead, second)
    assert Path(second.path).read_text() == blocks(3) and len(second.treebank().sentences) == 4
    Path(second.path).write_text(blocks(4))
    assert second.refresh() == [] and len(second.treebank().sentences) == 4
    assert team.sync(second, lead)["changed"] == []
