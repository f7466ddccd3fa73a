"""Senses in the real window: for one word, and word by word."""

from support.samples import conllu, written
from treewright.treebank.scheme import Role

TEXTS = ["muddy river bank", "money in bank", "steep river bank", "money from bank", "look it up"]
TABLE = "lemma,sense,gloss\nbank,edge,land by a river\nbank,firm,keeps money\nlook up,seek,find\n"


def senses(editor):
    views = map(editor.session.view_at, range(len(TEXTS)))
    return ["".join(view.value(node, Role.SENSE) for node in view.terminals) for view in views]


def opened(editor, tmp_path, choose=None):
    editor.open(written(tmp_path, "a.conllu", conllu(*TEXTS)))
    panel = editor.panel("senses")
    if choose:
        choose(written(tmp_path, "senses.csv", TABLE))
    number = panel.inventory.count() - 2 if choose else panel.inventory.findData("none")
    panel.inventory.setCurrentIndex(number)
    panel.inventory.activated.emit(number)
    editor.settle()
    editor.press("End")
    editor.settle()
    return panel


def test_digits_pick_one_several_or_none(editor, tmp_path, choose):
    panel = opened(editor, tmp_path, choose)
    editor.press("1")
    editor.settle()
    editor.press("Alt+2")
    editor.settle()
    assert "muddy river ‹bank›" in panel.choices.details.toPlainText()
    editor.press("PgDown End 0")  # typed before the senses have come
    editor.settle()
    editor.press("Ctrl+End Space End Space")
    editor.settle()
    editor.press("1")
    assert senses(editor) == ["edge;firm", "none", "", "", "seek+look_up"]


def test_senses_are_made_renamed_and_merged(editor, tmp_path):
    panel = opened(editor, tmp_path)
    for _ in range(2):
        panel.choices.new_button.click()
        editor.press("Return")
        editor.settle()
        editor.press("PgDown End")
        editor.settle()
    assert senses(editor)[:2] == ["bank.1", "bank.2"]
    panel.choices.rows.go(0)
    panel.choices.menu.actions()[1].trigger()
    editor.type("bank.2")
    editor.press("Return")
    editor.settle()
    assert senses(editor)[:2] == ["bank.2", "bank.2"]
    editor.press("Ctrl+Z")
    assert senses(editor)[:2] == ["bank.1", "bank.2"]


def test_word_by_word(editor, tmp_path, choose):
    opened(editor, tmp_path, choose)
    editor.press("Shift+H")
    editor.settle()
    panel = editor.window.docks["concordance"].panel
    panel.order.setCurrentIndex(panel.order.findData("place"))
    panel.order.activated.emit(0)
    for key in "12":
        editor.press(key)
        editor.settle()
    assert [line.proposal for line in panel.rows.entries[2:]] == ["edge", "firm"]
    panel.rows.viewport().repaint()  # only proposals that were on the screen are taken
    editor.press("Shift+Down Return")
    editor.settle()
    assert senses(editor)[:4] == ["edge", "firm", "edge", "firm"]
    editor.press("Ctrl+Z")
    editor.settle()
    assert [line.sense for line in panel.rows.entries] == ["edge", "firm", "", ""]
    editor.press("Ctrl+A")
    panel.choices.new_button.click()
    editor.enter("", "all")
    editor.settle()
    assert senses(editor)[:4] == ["all"] * 4


def test_a_label_is_learned_at_once(make_editor, tmp_path, choose):
    editor = make_editor(proposals=True)
    opened(editor, tmp_path, choose)
    editor.press("1")
    editor.answer("Annotate senses in every sentence")
    editor.press("PgDown PgDown")
    editor.qtbot.waitUntil(
        lambda: editor.view.value(editor.view.terminals[-1], Role.SENSE) == "edge", timeout=120_000
    )
    assert senses(editor)[2] == ""


def numbered(choices):
    return [choices.rows.texts(n)[0][0] for n in range(len(choices.rows.entries))] == ["1", "2"]


def test_only_one_list_has_the_digits(editor, tmp_path, choose):
    panel = opened(editor, tmp_path, choose)
    assert numbered(panel.choices)
    editor.press("Shift+H")
    editor.settle()
    editor.settle()
    concordance = editor.window.docks["concordance"].panel
    assert numbered(concordance.choices) and not numbered(panel.choices)
    editor.window.canvas.setFocus()
    assert numbered(panel.choices) and not numbered(concordance.choices)


def test_ranking_anew_leaves_the_selected_line_and_its_proposal(editor, tmp_path, choose):
    opened(editor, tmp_path, choose)
    editor.press("Shift+H")
    editor.settle()
    editor.settle()
    rows = editor.window.docks["concordance"].panel.rows
    for digit in "212":
        editor.press(digit)
        line, shown = rows.current, rows.texts(rows.currentIndex().row())
        editor.settle()
        assert rows.current is line and rows.texts(rows.currentIndex().row()) == shown
        assert editor.session.place == line.place


def test_another_inventory_gives_the_digits_its_senses(editor, tmp_path, choose):
    panel = opened(editor, tmp_path, choose)
    editor.press("Shift+H")
    editor.settle()
    choose(written(tmp_path, "other.csv", "lemma,sense,gloss\nbank,shore,by a river\n"))
    panel.inventory.setCurrentIndex(panel.inventory.count() - 2)
    panel.inventory.activated.emit(0)
    editor.settle()
    editor.settle()
    editor.press("1")
    assert set(senses(editor)) == {"shore", ""}


def test_a_digit_before_the_senses_are_listed_writes_nothing(editor, tmp_path, choose):
    opened(editor, tmp_path, choose)
    editor.press("PgDown")
    editor.session.select(editor.view.terminals[-1].id)
    editor.window.run("take.1")
    editor.settle()
    assert not any(senses(editor))
