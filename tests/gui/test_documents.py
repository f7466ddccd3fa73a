"""New projects, documents that come and go, and projects whose files have moved."""

import shutil

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtWidgets import QLabel

import treewright
from support.data import DEMO
from support.editor import LEFT, NONE
from support.samples import conllu, written
from treewright.treebank.sentence import Layer


def names(editor):
    return list(editor.session.documents.values())


def drop(editor, data):
    editor.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, NONE))


def with_work(make_editor, path):
    editor = make_editor().open(path)
    editor.enter("L", "mine")
    editor.window.close()


def cards(editor):
    editor.settle()
    found = editor.window.start_page.projects.cards
    return {" | ".join(part.text() for part in card.findChildren(QLabel)): card for card in found}


def test_a_new_project_that_follows_a_treebank_has_proposals_at_once(make_editor, tmp_path):
    editor = make_editor(proposals=True)
    editor.press("Ctrl+N")
    dialog = editor.dialog()
    assert not dialog.ok.isEnabled()
    dialog.name.setText("tales")
    dialog.place.setText(str(tmp_path))
    dialog.scheme.setCurrentIndex(dialog.scheme.count() - 1)
    dialog.treebank.setText(str(tmp_path / "absent.conllu"))
    dialog.layers["lemmas"].setChecked(False)
    dialog.text.setPlainText("The miller reads a letter. The boat left.")
    dialog.ok.click()
    editor.settle()
    assert "absent.conllu" in dialog.message.text() and dialog.isVisible()
    dialog.treebank.setText(str(DEMO / "english" / "river.conllu"))
    dialog.ok.click()
    editor.settle()
    editor.await_proposal()
    assert names(editor) == ["text.conllu"] and (tmp_path / "tales/tales.treewright").exists()
    assert editor.session.scheme.layers == [Layer.TAGS, Layer.SYNTAX]
    assert editor.view.terminals[0].parent == "2"
    assert "lemma" not in editor.view.sentence.words[0].attributes


def test_documents_are_pasted_dropped_renamed_removed_and_brought_back(editor, tmp_path):
    editor.open(written(tmp_path, "tb/a.conllu", conllu("a/0/root")))
    QGuiApplication.clipboard().setText("Newts swim fast. Larks sing.")
    editor.press("Ctrl+Shift+V")
    editor.dialog().ok.click()
    editor.settle()
    assert editor.session.stored.text == "Newts swim fast."
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(written(tmp_path, "more.txt", "Owls hoot."))])
    drop(editor, data)
    editor.answer("Add to this project")
    editor.settle()
    assert editor.panel("sentences").document.count() == 4
    panel = editor.panel("documents")
    editor.activate()
    panel.rename.click()
    editor.enter("", "owls")
    editor.settle()
    assert names(editor) == ["a.conllu", "Newts-swim-fast.conllu", "owls.conllu"]
    panel.remove.click()
    editor.settle()
    panel = editor.panel("documents")
    assert panel.listing.topLevelItem(2).text(1) == "removed" and len(editor.session.places) == 3
    editor.answer("Bring it back")
    editor.settle()
    assert editor.session.stored.text == "Owls hoot."


def test_a_file_that_is_put_into_the_open_folder_is_offered(editor, tmp_path):
    editor.open(written(tmp_path, "tb/a.conllu", conllu("a/0/root")).parent)
    for name, answer in (("notes.txt", "Leave out"), ("more.txt", "Add to the project")):
        written(tmp_path, f"tb/{name}", f"These are {name[:-4]}.")
        editor.wait(
            lambda name=name: editor.window.notice.text == f"New in the folder: {name}.", 20
        )
        editor.answer(answer)
        editor.settle()
    assert names(editor) == ["a.conllu", "more.conllu"]


def test_the_start_page_has_the_progress_and_locates_a_project(make_editor, choose, tmp_path):
    path = written(tmp_path, "old/a.conllu", conllu("a/0/root", "b"))
    with_work(make_editor, path)
    assert list(cards(make_editor())) == [f"a.conllu | 1 of 2 done | {path.parent}"]
    moved = path.parent.rename(tmp_path / "new") / "a.conllu"
    editor = make_editor()
    [(text, card)] = cards(editor).items()
    assert "Locate" in text
    for chosen in (written(tmp_path, "other/a.conllu", conllu("x")), moved):
        card.click()
        choose(chosen)
        editor.answer("Locate it…")
        editor.settle()
        assert editor.window.has_session == (chosen == moved)
    assert editor.session.stored.words[0].attributes["lemma"] == "mine"


def test_opening_a_copy_asks_what_is_meant(make_editor, tmp_path):
    path = written(tmp_path, "a.conllu", conllu("a/0/root"))
    with_work(make_editor, path)
    for name, answer, lemma in (("b", "Start anew", None), ("c", "Move its project here", "mine")):
        editor = make_editor().open(shutil.copy(path, tmp_path / f"{name}.conllu"))
        assert str(path) in editor.window.notice.text
        editor.answer(answer)
        editor.settle()
        assert names(editor) == [f"{name}.conllu"]
        assert editor.session.stored.words[0].attributes.get("lemma") == lemma
        editor.window.close()


def test_export_into_a_folder_asks_before_it_overwrites(editor, choose, tmp_path):
    editor.open(written(tmp_path, "tb/a.conllu", conllu("a/0/root")).parent)
    there = written(tmp_path, "out/a.conllu", "a colleague's work")
    choose(there.parent)
    editor.window.run("file.export_folder")
    editor.settle()
    assert there.read_text() == "a colleague's work"
    editor.answer("Overwrite")
    editor.settle()
    assert there.read_text() == conllu("a/0/root")


def test_proposals_go_on_after_an_edited_document_is_removed(make_editor, tmp_path):
    shutil.copytree(DEMO / "english", tmp_path / "tb")
    path = written(tmp_path, "tb/a.conllu", conllu("a/0/root"))
    editor = make_editor(proposals=True).open(path.parent)
    editor.await_proposal()
    editor.enter("L", "mine")
    editor.panel("documents").remove.click()
    editor.settle()
    editor.press("Ctrl+U")
    editor.await_proposal()
    assert editor.view.terminals[0].parent and "failed" not in editor.window.notice.text


def test_a_project_file_that_moves_while_it_is_open(make_editor, choose, tmp_path):
    text = written(tmp_path, "a.txt", "Owls hoot.")
    treewright.create_project(tmp_path / "old", text).close()
    editor = make_editor().open(tmp_path / "old/old.treewright")
    moved = (tmp_path / "old").rename(tmp_path / "new")
    editor.enter("L", "mine")
    editor.press("Ctrl+S")
    editor.settle()
    assert "was moved or renamed" in editor.window.notice.text and not (tmp_path / "old").exists()
    editor.window.close()
    editor = make_editor()
    [card] = cards(editor).values()
    card.click()
    choose(moved / "old.treewright")
    editor.answer("Locate it…")
    editor.settle()
    assert editor.session.stored.words[0].attributes["lemma"] == "mine"
