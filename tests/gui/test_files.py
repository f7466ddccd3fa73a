"""Starting, opening, saving and coming back."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from support.data import copy_of
from support.editor import LEFT, NONE
from support.samples import conllu, written
from treewright.treebank.scheme import Role
from treewright_gui.features.files import opening


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_editor_names_the_command_line():
    bare = {
        k: v
        for k, v in os.environ.items()
        if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    code = "import sys; from treewright_gui.launch import main; sys.exit(main())"
    done = subprocess.run(
        [sys.executable, "-c", code], env=bare, capture_output=True, text=True, check=False
    )
    assert (done.returncode, "treewright --help" in done.stderr) == (1, True)


def test_a_bad_file_gets_a_message(editor, tmp_path):
    editor.open(written(tmp_path, "bad.conllu", "# text = a\n1\ta\n\n"))
    assert editor.window.notice.text.endswith("bad.conllu:2: 2 columns where 10 are expected")
    assert not editor.window.has_session


def test_dropping_a_file_opens_it(editor, tmp_path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(written(tmp_path, "a.conllu", conllu("a/0/root")))])
    editor.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, NONE))
    editor.settle()
    assert editor.session.stored.text == "a"


def test_place_docks_and_undo_are_remembered(make_editor, tmp_path):
    first = make_editor().open(copy_of("demo/english/river.conllu", tmp_path))
    first.enter("PgDown T", "X")
    first.press("PgDown PgDown F7 Ctrl+Q")
    first.answer("Just close")
    second = make_editor()
    second.window.start_page.projects.cards[0].click()
    second.settle()
    assert (second.session.row, second.window.docks["words"].isVisible()) == (3, True)
    second.window.menus.catch_up()
    assert second.window.menus.actions["edit.undo"].text().startswith("Undo: Set the tag of “We”")
    second.press("Ctrl+Z")
    assert (second.session.row, second.session.stored.words[0].attributes["upos"]) == (1, "PRON")


def test_a_letter_outside_the_encoding_brings_an_offer_of_utf8(editor, tmp_path):
    path = written(tmp_path, "a.conllu", conllu("Größe für Bären").encode("latin-1"))
    assert "guess" in editor.open(path).window.notice.text
    editor.enter("W", "Dvořák")
    editor.press("Ctrl+S")
    editor.settle()
    assert "Größe".encode("latin-1") in path.read_bytes()
    editor.answer("Save as UTF-8")
    assert "Dvořák für Bären" in path.read_text("utf-8")


def test_a_wrong_guess_of_the_encoding_is_corrected(editor, tmp_path):
    editor.open(written(tmp_path, "a.conllu", conllu("aé").encode("mac-roman"))).answer(
        "Import settings…"
    )
    dialog = editor.dialog()
    dialog.encoding.setCurrentText("mac-roman")
    dialog.accept()
    editor.settle()
    assert editor.session.stored.text == "aé"


def test_a_guessed_role_is_corrected(editor, tmp_path):
    editor.open(copy_of("demo/czech/vesnice.a", tmp_path)).window.run("file.reading")
    dialog = editor.dialog()
    dialog.roles[Role.LEMMA].setCurrentText("m/w/token")
    dialog.accept()
    editor.settle()
    assert editor.view.value(editor.session.node, Role.LEMMA) == "Babička"


def test_a_file_changed_meanwhile_is_taken_in_and_conflicts_are_shown_as_trees(editor, tmp_path):
    path = written(tmp_path, "a.conllu", conllu("a/0/root", "b/0/root", "c/0/root"))
    editor.open(path).enter("T", "NOUN")
    editor.enter("PgDown T", "NOUN")
    editor.enter("PgDown L", "mine")
    path.write_text(conllu("a/0/root/X", "b/0/root/X", "c/0/root/X"))
    editor.press("Ctrl+S")
    editor.settle()
    editor.answer("Take it in")
    editor.settle()
    panel = editor.window.docks["set_aside"].panel
    assert editor.window.status.set_aside.text() == "2 set aside"
    assert "Your side stands in 2 conflicts" in editor.window.notice.text
    trees = [side.trees[0] for side in (panel.standing, panel.kept)]
    assert [tree.differing for tree in trees] == [{"1"}, {"1"}] and all(
        t.drawing.nodes for t in trees
    )
    for choice in (panel.bring_back, panel.dismiss):
        choice.click()
        editor.settle()
    assert editor.window.status.set_aside.isHidden()
    editor.window.run("file.save")
    editor.settle()
    assert [line.split("\t")[1:4] for line in path.read_text().splitlines() if "\t" in line] == [
        ["a", "_", "X"],
        ["b", "_", "NOUN"],
        ["c", "mine", "X"],
    ]


def test_with_several_annotators_save_makes_a_version_and_export_the_file(editor, choose, tmp_path):
    path = written(tmp_path, "a.conllu", conllu("a/0/root"))
    editor.open(path).enter("Ctrl+Shift+N", "other")
    editor.enter("L", "lemma")
    editor.press("Ctrl+S")
    editor.settle()
    assert (path.read_text(), len(editor.session.project.versions())) == (conllu("a/0/root"), 1)
    choose(tmp_path / "out.export")
    editor.press("Ctrl+E")
    editor.settle()
    assert "a\tlemma\t" in (tmp_path / "out.export").read_text()


def test_raw_text_can_become_phrase_trees(editor, choose, tmp_path):
    editor.open(written(tmp_path, "a.txt", "Der Hund bellt. Die Katze nicht.")).window.run(
        "file.scheme"
    )
    dialog = editor.dialog()
    dialog.kind.setCurrentText("phrase")
    dialog.kind.activated.emit(1)
    dialog.accept()
    editor.settle()
    editor.activate()
    editor.enter("Shift+Right G", "NP")
    choose(tmp_path / "out.export")
    editor.press("Ctrl+S")
    editor.answer("Export…")
    assert "#500\t--\tNP" in (tmp_path / "out.export").read_text()


def test_opening_can_be_cancelled(editor, tmp_path):
    path = written(tmp_path, "a.conllu", conllu(*["a/2/x b/0/root"] * 5000))
    opening.open_path(editor.window, str(path))
    editor.window.tasks.cancel_button.click()
    editor.settle()
    assert not editor.window.has_session
    assert len(editor.open(path).session.places) == 5000
