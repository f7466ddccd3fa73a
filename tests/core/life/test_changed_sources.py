"""Another program changes the files, and all work that still fits is carried over."""

import os
import sys
from pathlib import Path

import pytest

import treewright
from support.data import copy_of
from support.life import NOUNS, annotate, block, blocks, change, done, first_tags, git, texts
from support.samples import written
from treewright import TreewrightError

LINES = "".join(f"The {noun} sleep here.\n" for noun in NOUNS)
SCHEMA = """<pml_schema version="1.1" xmlns="http://ufal.mff.cuni.cz/pdt/pml/schema/">
<root name="annotation"><structure>
<member name="trees" role="#TREES"><list type="node" ordered="1"/></member></structure></root>
<type name="node"><structure role="#NODE">
<member name="ord" as_attribute="1" role="#ORDER"><cdata format="nonNegativeInteger"/></member>
<member name="form"><cdata format="any"/></member>
<member name="lemma"><cdata format="any"/></member><member name="tag"><cdata format="any"/></member>
<member name="governs" role="#CHILDNODES"><list type="node" ordered="0"/></member>
</structure></type></pml_schema>"""


def pml_word(place, form, inner=""):
    values = f"<form>{form}</form><lemma>{form}</lemma><tag>T</tag>"
    return f'<LM ord="{place}">{values}{inner}</LM>\n'


def pml_without_ids(folder):
    written(folder, "s.xml", SCHEMA)
    below = (
        f"<governs>\n{pml_word(1, NOUNS[n])}{pml_word(3, f'x{n}')}</governs>" for n in range(5)
    )
    trees = "".join(pml_word(2, f"v{n}", inner) for n, inner in enumerate(below))
    root = (
        '<annotation xmlns="http://ufal.mff.cuni.cz/pdt/pml/"><head><schema href="s.xml"/></head>'
    )
    return written(folder, "t.pml", f"{root}<trees>\n{trees}</trees></annotation>\n")


@pytest.mark.parametrize(
    "new",
    [
        LINES.replace("\n", "\r\n"),
        LINES.replace(".\n", ". "),
        LINES.replace("\n", "\n\n"),
        LINES.replace(" ", "  "),
        LINES + "\nThe birds sing now.\n",
        "A title.\n\n" + LINES,
    ],
    ids=["line ends", "one line", "blank lines", "blanks", "appended", "prepended"],
)
def test_raw_text_with_other_spacing_or_more_text_keeps_all(new, opened, tmp_path):
    project = opened(path := written(tmp_path, "t.txt", LINES))
    for number in range(16):
        annotate(project, number)
    path.write_bytes(new.encode())
    assert project.refresh() == []
    assert done(project) == 16
    assert len(project.treebank().sentences) == new.count(".")


def test_a_corrected_typo_keeps_the_words_annotation(opened, tmp_path):
    path = written(tmp_path, "t.txt", "The dogs sleep here. The cats slep there.\n")
    project = opened(path)
    annotate(project, 1)
    change(path, "slep", "sleep")
    assert project.refresh() == []
    word = project.treebank().sentences[1].words[2]
    assert (word.form, word.tag, word.parent.form) == ("sleep", "NOUN", "cats")


def test_what_no_longer_fits_is_listed_and_can_be_brought_back(opened, tmp_path):
    path = written(tmp_path, "t.txt", "The dogs sleep here. The cats sleep there.\n")
    project = opened(path)
    annotate(project, 1)
    change(path, " there", "")
    [conflict] = project.refresh()
    assert conflict["side"] == "ours" and "“there”" in conflict["reasons"][0]
    assert texts(project.treebank())[1] == "The cats sleep ."
    assert first_tags(project) == ["", "NOUN"]
    project.close()
    project = opened(path)
    assert project.set_aside() == [conflict]
    project.bring_back(conflict["id"])
    assert texts(project.treebank())[1] == "The cats sleep there ."
    assert (done(project), project.set_aside()) == (1, [])
    project.undo()
    assert texts(project.treebank())[1] == "The cats sleep ."


def test_a_conflict_keeps_our_value_and_takes_their_others(opened, tmp_path):
    project = opened(path := written(tmp_path, "t.conllu", blocks(3, is_done=True)))
    project.treebank().sentences[1].words[0].tag = "MINE"
    change(path, "cats\t_\tNOUN", "cats\tcat\tTHEIRS")
    [conflict] = project.refresh()
    word = project.treebank().sentences[1].words[0]
    assert (word.tag, word.lemma, conflict["side"]) == ("MINE", "cat", "theirs")
    project.bring_back(conflict["id"])
    assert first_tags(project) == ["NOUN", "THEIRS", "NOUN"]


def test_a_checkout_and_back_keeps_notes_and_status(opened, tmp_path):
    path = written(tmp_path, "repo/t.conllu", blocks(3, is_done=True))
    for command in ("init -b main", "add .", "commit -m 1", "branch old"):
        git(path.parent, *command.split())
    project = opened(path)
    sentence = project.treebank().sentences[0]
    sentence.words[0].lemma = "dog"
    sentence.note = "ask Second"
    sentence.status = "in doubt"
    project.save()
    git(path.parent, "commit", "-am", "2")
    for branch in ("old", "main"):
        git(path.parent, "checkout", branch)
        project.refresh()
    assert (sentence.words[0].lemma, sentence.note, sentence.status) == (
        "dog",
        "ask Second",
        "in doubt",
    )


def test_renumbered_ids_pair_nothing_wrongly(opened, tmp_path):
    def numbered(nouns):
        return "".join(block(number, noun) for number, noun in enumerate(nouns, 1))

    project = opened(path := written(tmp_path, "t.conllu", numbered(NOUNS[:5])))
    annotate(project, 3)
    nouns = ["dogs", "moles", *NOUNS[1:5]]
    path.write_text(numbered(nouns))
    assert project.refresh() == []
    project.save()
    saved = treewright.read(path).sentences
    assert [(s.id, s.words[0].form) for s in saved] == [(str(n), w) for n, w in enumerate(nouns, 1)]
    assert [s.words[0].form for s in saved if s.words[0].tag] == ["cows"]


@pytest.mark.parametrize("own_step", ["annotate", "split"])
def test_a_sentence_that_the_file_splits_has_its_words_once(own_step, opened, tmp_path):
    project = opened(path := written(tmp_path, "t.conllu", blocks(3)))
    sentence = project.treebank().sentences[1]
    if own_step == "annotate":
        annotate(project, 1)
    else:
        sentence.split_before(sentence.words[1])
    halves = (("s2", "cats"), ("s2-2", "sleep"))
    split = "".join(
        f"# sent_id = {i}\n# text = {w}\n1\t{w}" + "\t_" * 8 + "\n\n" for i, w in halves
    )
    change(path, block("s2", "cats"), split)
    conflicts = project.refresh()
    project.save()
    assert texts(treewright.read(path)) == ["dogs sleep", "cats", "sleep", "birds sleep"]
    assert len(conflicts) == (own_step == "annotate")


def test_conflict_markers_are_no_deletion(opened, tmp_path):
    project = opened(path := written(tmp_path, "t.conllu", blocks(3, is_done=True)))
    line = path.read_text().splitlines(keepends=True)[7]
    change(path, line, f"<<<<<<< HEAD\n{line}=======\n{line.replace('NOUN', 'X')}>>>>>>> main\n")
    with pytest.raises(TreewrightError, match=r"t\.conllu:8: .*conflict markers"):
        project.refresh()
    assert len(project.treebank().sentences) == 3
    assert project.status()["changed_on_disk"] == ["t.conllu"]


def test_a_saved_split_keeps_its_id_through_a_later_change(opened, tmp_path):
    project = opened(path := written(tmp_path, "t.conllu", blocks(3, is_done=True)))
    first = project.treebank().sentences[0]
    first.split_before(first.words[1])
    project.save()
    change(path, "birds", "Birds")
    project.refresh()
    project.treebank().sentences[1].words[0].lemma = "sleep"
    project.save()
    assert "# sent_id = s1-2\n# text = sleep\n1\tsleep\tsleep" in path.read_text()


@pytest.mark.parametrize("own_step", ["join", "retag"])
def test_pml_without_ids_is_saved_as_it_is_shown(own_step, opened, tmp_path):
    project = opened(path := pml_without_ids(tmp_path))
    bank = project.treebank()
    if own_step == "join":
        bank.sentences[0].join_with_next()
        bank.sentences[0].words[4].parent = bank.sentences[0].words[1]
        project.save()
        change(path, "<lemma>x4", "<lemma>y4")
    else:
        bank.sentences[2].words[0].tag = "OWN"
        change(path, "<trees>\n", "<trees>\n" + pml_word(1, "new"))
    assert project.refresh() == []
    bank.sentences[1].words[0].tag = "NEW"
    project.save()
    shown, saved = (
        [(n.form, n.lemma, n.tag) for n in b.nodes] for b in (bank, treewright.read(path))
    )
    assert shown == saved and texts(bank) == texts(treewright.read(path))
    assert len(bank.sentences) == (4 if own_step == "join" else 6)


def test_a_layered_sentence_that_only_we_keep_is_saved_whole(opened, tmp_path):
    project = opened(path := Path(copy_of("demo/czech/vesnice.a", tmp_path)))
    before = texts(project.treebank())
    project.treebank().sentences[0].words[0].lemma = "own"
    other = treewright.read(path)
    other.sentences[0].join_with_next()
    for word in other.sentences[0].words[: len(before[0].split())][::-1]:
        word.delete()
    other.save()
    assert project.refresh()
    project.save()
    assert texts(treewright.read(path)) == texts(project.treebank())
    assert treewright.read(path).sentences[0].words[0].lemma == "own"
    assert treewright.validate(path)["problems"] == []


def test_undo_leaves_a_change_of_source_alone(opened, tmp_path):
    project = opened(path := written(tmp_path, "t.conllu", blocks(3)))
    project.treebank().sentences[0].words[0].tag = "OWN"
    path.write_text(block("s0", "colleagues", is_done=True) + blocks(3))
    project.refresh()
    project.undo()
    project.save()
    assert path.read_text() == block("s0", "colleagues", is_done=True) + blocks(3)


def test_a_version_is_restored_onto_the_changed_source(opened, tmp_path):
    project = opened(path := written(tmp_path, "t.conllu", blocks(6)))
    project.save_version("before")
    annotate(project, 4)
    project.save()
    new = "".join(block(f"n{number}", f"new{number}") for number in range(3))
    path.write_text(new + path.read_text())
    project.refresh()
    project.restore("before")
    project.save()
    assert path.read_text() == new + blocks(6)


def test_appended_sentences_reach_every_annotator_and_the_gold(opened, tmp_path):
    project = opened(path := written(tmp_path, "t.conllu", blocks(3, is_done=True)))
    project.annotator = "first"
    project.annotator = "second"
    project.adjudicate()
    path.write_text(blocks(5, is_done=True))
    project.refresh()
    project.export(tmp_path / "gold.conllu", source="gold")
    assert len(treewright.read(tmp_path / "gold.conllu").sentences) == 5
    assert done(project, "first") == 5


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX groups")
def test_saving_keeps_hard_links_and_the_group(opened, tmp_path):
    path = written(tmp_path, "t.conllu", blocks(3))
    os.link(path, tmp_path / "link")
    groups = [12345] if os.getuid() == 0 else os.getgroups()
    os.chown(path, -1, group := groups[-1])
    project = opened(path)
    annotate(project, 0)
    project.save()
    assert "NOUN" in (tmp_path / "link").read_text() and path.stat().st_gid == group


def test_a_file_that_would_not_read_back_is_not_written(opened, tmp_path, monkeypatch):
    project = opened(path := written(tmp_path, "t.conllu", blocks(3)))
    annotate(project, 0)
    monkeypatch.setattr("treewright.formats.conll.render_sentence", lambda *parts: parts[2])
    with pytest.raises(TreewrightError, match="was not written, because sentence s1 would lose"):
        project.save()
    assert path.read_text() == blocks(3) and done(project) == 1


def test_undoing_a_choice_lists_it_again_and_keeps_the_order(opened, tmp_path):
    project = opened(path := written(tmp_path, "t.conllu", blocks(5)))
    sentences = project.treebank().sentences
    sentences[3].words[0].tag = "OWN"
    sentences[0].join_with_next()
    before = texts(project.treebank())
    change(path, block("s4", "cows"), "")
    [conflict] = project.refresh()
    project.bring_back(conflict["id"])
    assert "cows sleep" not in texts(project.treebank())
    project.undo()
    assert (texts(project.treebank()), project.set_aside()) == (before, [conflict])
    project.redo()
    assert project.set_aside() == []


def test_work_follows_half_a_sentence_that_is_moved(opened, tmp_path):
    path = written(tmp_path, "t.txt", "The dogs bark and the cats sleep\n\nThe owls hoot\n")
    project = opened(path)
    project.treebank().sentences[0].words[5].lemma = "cat"
    path.write_text("The dogs bark\n\nThe owls hoot\n\nand the cats sleep\n")
    assert project.refresh() == []
    assert project.treebank().sentences[2].words[2].lemma == "cat"


def test_a_split_and_a_different_one_in_the_file_are_one_conflict(opened, tmp_path):
    project = opened(path := written(tmp_path, "t.txt", "Dogs bark cats sleep owls hoot\n"))
    sentence = project.treebank().sentences[0]
    sentence.split_before(sentence.words[2])
    change(path, "sleep ", "sleep\n\n")
    [conflict] = project.refresh()
    assert texts(project.treebank()) == ["Dogs bark", "cats sleep owls hoot"]
    project.bring_back(conflict["id"])
    assert texts(project.treebank()) == ["Dogs bark cats sleep", "owls hoot"]


def test_a_sentence_that_only_the_lower_layer_has_is_reported(opened, tmp_path, caplog):
    project = opened(path := copy_of("pml/pdt20-sample/sample9.t.gz", tmp_path))
    lower = treewright.read(path.with_name("sample9.a.gz"))
    lower.sentences[1].split_before(lower.sentences[1].words[-2])
    lower.save()
    project.refresh()
    assert "has no tree for 1 of its sentences, so they are not shown" in caplog.text


def test_a_node_that_loses_its_words_does_not_stop_the_save(opened, tmp_path):
    project = opened(path := copy_of("pml/latvian/2_dalja_2.a", tmp_path))
    next(word for word in project.treebank().nodes if word.form == "Andra").delete()
    project.save()
    assert texts(treewright.read(path)) == texts(project.treebank())
