import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QTextDocumentFragment
from PySide6.QtWidgets import QLabel

from support.data import copy_of
from support.editor import rows
from support.samples import conllu, written
from treewright_gui.widgets import theme


@pytest.fixture
def english(editor, tmp_path):
    return editor.open(copy_of("demo/english/river.conllu", tmp_path))


def edit_row(editor, title, text):
    panel = editor.panel("inspector")
    editor.click_item(panel.items[[row.title for row in panel.rows].index(title)], 1)
    editor.type(text)
    editor.press("Return")
    return panel


def test_the_inspector_spells_out_and_edits_positions(editor, tmp_path):
    editor.open(copy_of("demo/czech/vesnice.a", tmp_path))
    panel = edit_row(editor, "Case", "4")
    assert editor.session.stored.words[0].attributes["m/tag"] == "NNFS4-----A----"
    assert sum(bool(row.part) for row in panel.rows) == 15
    described = {row.title: (row.description, row.depth) for row in panel.rows}
    assert (described["Case"], described["token"]) == (("accusative", 1), ("", 2))


def test_the_inspector_edits_features(english):
    edit_row(english, "Case", "Acc")
    assert (
        english.session.stored.words[0].attributes["feats"] == "Case=Acc|Definite=Def|PronType=Art"
    )


def test_the_word_table_keeps_in_step(english):
    panel = english.panel("words")
    english.press("Down Right Right Right Right Right Return")
    english.type("5")
    english.press("Return")
    assert english.session.cursor == "2"
    assert "bank<nsubj<loan" in english.outline()
    english.click(english.node("loan"))
    english.enter("L", "lend")
    assert panel.listing.currentIndex().row() == 4
    assert list(rows(panel.listing))[4][:3] == ("5", "loan", "lend")


def test_the_sentence_list_filters_and_counts(english):
    panel = english.window.docks["sentences"].panel
    assert panel.summary.text() == "24 of 32 done"
    english.press("Shift+Q PgDown Shift+X")
    assert (english.session.statuses[:2], panel.summary.text()) == (
        ["in doubt", "excluded"],
        "22 of 31 done",
    )
    english.press("Ctrl+L")
    english.type("cave")
    english.qtbot.waitUntil(lambda: panel.rows.rowCount() == 3)
    english.press("Return Return PgDown")
    assert english.session.stored.text == "The bats sleep in the cave."
    assert english.window.running_text.neighbours[1].startswith("The new plant")
    english.enter("N", "Which bats?")
    panel.search.clear()
    panel.kind.setCurrentText("With comments")
    english.qtbot.waitUntil(lambda: panel.rows.rowCount() == 1)


def test_problems_show_live_and_do_not_block_saving(english):
    panel = english.panel("problems")
    english.click(english.node("loan"))
    english.enter("R", "nonsense")
    assert list(rows(panel.listing)) == [
        ("Sentence 1", "the relation “nonsense” is not in the scheme")
    ]
    assert [fault.node for fault in english.window.canvas.faults] == ["5"]
    english.press("Ctrl+S")
    english.settle()
    assert "\tnonsense\t" in english.session.project.source.read_text("utf-8")
    english.press("Ctrl+End")
    panel.check_button.click()
    english.settle()
    english.click_item(panel.listing.topLevelItem(0))
    assert (english.session.row, english.session.cursor) == (0, "5")

    english.window.run("file.scheme")
    dialog = english.dialog()
    dialog.role.setCurrentText("relation")
    dialog.role.activated.emit(0)
    dialog.add()
    english.type("nonsense")
    english.press("Return")
    english.settle()
    dialog.accept()
    english.settle()
    assert english.window.canvas.faults == []
    assert english.window.history.titles[0] == "Edit the scheme"


def test_history_compares_and_restores(english):
    english.enter("Ctrl+Shift+S", "before")
    english.settle()
    english.enter("T", "X")
    english.enter("PgDown R", "obj")
    panel = english.panel("history")
    assert list(rows(panel.changes)) == [
        ("1", "The: tag DET → X"),
        ("2", "We: relation nsubj → obj"),
    ]
    panel.restore_one.click()
    english.settle()
    assert list(rows(panel.changes)) == [("1", "The: tag DET → X")]
    panel.restore_all.click()
    english.settle()
    assert (rows(panel.changes), english.window.history.titles[0]) == ({}, "Restore “before”")


def test_the_palette_runs_an_action(english):
    english.press("Ctrl+P")
    english.dialog()
    english.type("as arcs")
    english.press("Return")
    assert english.window.canvas.look.shape == "arcs"


def test_a_key_can_be_rebound(english, make_editor):
    english.type("?")
    sheet = english.dialog()
    sheet.wait_for_key(sheet.items["tree.detach"])
    english.press("V")
    assert "no longer runs" in sheet.message.text()
    sheet.accept()
    english.activate()
    english.press("V")
    assert english.outline().startswith("The<det<?")
    assert make_editor().window.keymap.keys("view.switch") == []


def test_the_theme_changes(english):
    english.window.run("theme.dark")
    assert english.window.canvas.grab().toImage().pixelColor(2, 2).name() == theme.DARK.tree.paper
    english.window.run("theme.light")
    assert english.window.canvas.grab().toImage().pixelColor(2, 2).name() == theme.LIGHT.tree.paper


def test_pictures_are_copied_and_exported(english, choose, tmp_path):
    english.press("Ctrl+Shift+C")
    assert QGuiApplication.clipboard().image().width() > 300
    english.window.run("copy.tex")
    assert r"\begin{forest}" in QGuiApplication.clipboard().text()
    QGuiApplication.clipboard().clear()
    choose(tmp_path / "tree.svg")
    english.press("Ctrl+Shift+E")
    assert ">approved<" in (tmp_path / "tree.svg").read_text("utf-8")


def test_markup_in_words_stays_text(editor, tmp_path):
    editor.open(written(tmp_path, "a.conllu", conllu("<b>&x/0/root"))).enter("T", "<i>")
    window = editor.window
    window.menus.catch_up()
    assert all(
        label.textFormat() is Qt.TextFormat.PlainText
        for label in window.findChildren(QLabel)
        if "<" in label.text()
    )
    assert "“<b>&&x”" in window.menus.actions["edit.undo"].text()
    tips = [
        window.menus.actions["edit.undo"].toolTip(),
        window.docks["sentences"].panel.rows.index(0, 0).data(Qt.ItemDataRole.ToolTipRole),
    ]
    assert all("<b>&x" in QTextDocumentFragment.fromHtml(tip).toPlainText() for tip in tips)


def test_on_macos_no_action_has_a_key_that_the_system_keeps(editor, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", "darwin")
        actions = list(map(editor.window.keymap.action_for, ("Ctrl+H", "Ctrl+M", "Meta+H")))
    assert actions == [None, None, "panel.history"]
