"""The whole job in the real window: open, see proposals, correct, save versions, compare."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from support.data import copy_of, read
from support.editor import LEFT, rows
from support.samples import ENGLISH, conllu, written
from treewright.drawing.geometry import Mark
from treewright.treebank.origins import has_unreviewed
from treewright.treebank.scheme import Role
from treewright.treebank.view import TreeView


def marks(editor):
    return {label.mark for label in editor.window.canvas.drawing.labels if label.attribute}


def save_version(editor, name):
    editor.enter("Ctrl+Shift+S", name)
    editor.settle()


def in_file(editor, path, number):
    document = read(path)
    return editor.outline(TreeView(document.sentences[number], document.schemes[0]))


def test_dependency_trees(make_editor, choose, tmp_path):
    path, editor = copy_of("demo/czech/vesnice.a", tmp_path), make_editor(proposals=True)
    window = editor.window
    choose(path)
    editor.press("Ctrl+O")
    editor.settle()
    editor.enter("Ctrl+G", "26")
    editor.await_proposal()
    proposed = "Babička<Sb<peče peče<Pred< v<AuxP<peče kuchyni<Adv<v koláč<Obj<peče .<AuxK<"
    assert editor.outline() == proposed
    assert Mark.PROPOSED in marks(editor) and not has_unreviewed(editor.session.stored)

    editor.drag(editor.node("v"), editor.node("koláč"))
    editor.await_proposal()
    assert "<koláč kuchyni" in editor.outline()
    assert editor.session.statuses[25] == "in progress"
    editor.drag(editor.node("koláč"), editor.node("v"))
    assert "cycle" in window.notice.text
    editor.press("Ctrl+Z")
    editor.await_proposal()
    assert editor.outline() == proposed
    editor.enter("L", "koláček")
    editor.enter("S", "pastry")
    editor.await_proposal()
    editor.press("Return")
    assert (editor.session.row, editor.session.statuses[25]) == (26, "done")
    save_version(editor, "first")
    editor.press("Ctrl+S")
    editor.settle()
    assert in_file(editor, path, 25) == proposed
    assert "<lemma>koláček</lemma>" in path.with_suffix(".m").read_text("utf-8")
    assert "pastry" in path.with_name(f"{path.name}.senses.tsv").read_text("utf-8")
    assert "???" in path.read_text("utf-8").partition('id="a-s27"')[2][:300]  # unreviewed

    editor.enter("Ctrl+Shift+N", "second annotator")
    assert window.menus.annotator.text() == "second annotator"
    editor.enter("Ctrl+G", "3")
    editor.press("Right Right A")
    editor.hint(editor.node("Kočka"))
    editor.press("Right")
    editor.enter("R", "atr")
    save_version(editor, "second")
    editor.press("Ctrl+End Ctrl+K")
    editor.settle()
    panel = window.docks["agreement"].panel
    words = panel.report["words"]
    assert (panel.report["uas"], panel.report["las"]) == ((words - 1) / words, (words - 2) / words)
    editor.click_item(next(item for row, item in rows(panel.figures).items() if row[0] == "UAS"))
    assert list(rows(panel.disagreements.listing)) == [("na", "head", "spí (2)", "Kočka (1)")]
    editor.click_item(panel.disagreements.listing.topLevelItem(0))
    assert (editor.session.row, editor.view.form(editor.session.node)) == (2, "na")


def test_phrase_trees(make_editor):
    editor = make_editor(proposals=True)
    window = editor.window
    QTest.mouseClick(window.start_page.demos["german"], LEFT)
    editor.settle()
    editor.await_proposal()
    proposed = (
        "[S [VP:OC [NP:OA Den:NK Kuchen:NK] [PP:MO am:AC Morgen:NK] gebacken:HD] hat:HD [NP:SB "
        "der:NK Bäcker:NK]] ."
    )
    assert editor.outline() == proposed
    assert Mark.PROPOSED in marks(editor)
    editor.press("Return")
    editor.press("PgUp")
    assert marks(editor) == {Mark.SETTLED}
    save_version(editor, "accepted")

    editor.click(editor.node("PP"))
    editor.press("D")
    editor.click(editor.node("am"))
    editor.click(editor.node("Morgen"), modifier=Qt.KeyboardModifier.ControlModifier)
    editor.enter("G", "AVP")
    editor.enter("R", "MO")
    editor.drag(editor.node("AVP"), editor.node("S"))
    editor.press("Ctrl+Return")
    editor.drag(editor.node("S"), editor.node("VP"))
    assert "cycle" in window.notice.text
    editor.double_click(editor.node("Kuchen"), "pos")
    editor.type("NE")
    editor.press("Return Ctrl+Z Ctrl+Shift+Z Ctrl+S")
    editor.settle()
    corrected = (
        "[S [VP:OC [NP:OA Den:NK Kuchen:NK] gebacken:HD] hat:HD [NP:SB der:NK Bäcker:NK] [AVP:MO "
        "am:AC Morgen:NK]] ."
    )
    assert in_file(editor, editor.session.project.source, 24) == editor.outline() == corrected
    save_version(editor, "corrected")

    editor.press("Ctrl+Home")
    panel = editor.panel("agreement")
    assert panel.report["annotators"] == ["accepted", "corrected"]
    assert 0.9 < panel.report["bracket_f1"] < 1
    assert panel.report["layers"]["tag"]["kappa"] < 1
    panel.tabs.setCurrentWidget(panel.disagreements)
    listed = rows(panel.disagreements.listing)
    assert ("am Morgen", "category", "PP", "AVP") in listed
    editor.click_item(listed["Kuchen", "tag", "NN", "NE"])
    assert (editor.session.row, editor.view.form(editor.session.node)) == (24, "Kuchen")


def test_learning_from_another_file_and_from_each_sentence(make_editor, choose, tmp_path):
    editor = make_editor(proposals=True).open(
        written(tmp_path, "new.conllu", conllu("The zorp flew .", "A zorp sat ."))
    )
    choose(ENGLISH)
    editor.window.run("propose.teacher")
    editor.await_proposal()
    editor.press("Right")
    editor.enter("S", "zorp.bird")
    editor.answer("Annotate senses in every sentence")
    editor.await_proposal()
    editor.press("Return")
    editor.qtbot.waitUntil(
        lambda: editor.view.value(editor.view.terminals[1], Role.SENSE) == "zorp.bird",
        timeout=60_000,
    )
    assert editor.outline() == "A<det<zorp zorp<nsubj<sat sat<root< .<punct<sat"


def test_a_dead_worker_is_reported_and_can_be_started_again(make_editor, tmp_path):
    editor = make_editor(proposals=True).open(copy_of("demo/english/river.conllu", tmp_path))
    editor.window.proposals.client.process.kill()
    editor.qtbot.waitUntil(lambda: "has stopped" in editor.window.notice.text)
    editor.answer("Start it again")
    editor.press("Ctrl+End")
    editor.await_proposal()
    assert not editor.view.children[None]


def test_two_files_are_compared_and_a_click_opens_the_sentence(editor, choose, tmp_path):
    one = written(tmp_path, "one.conllu", conllu("a/0/root", "b/2/x c/0/root"))
    other = written(tmp_path, "other.conllu", conllu("a/0/root", "b/2/y c/0/root"))
    panel = editor.open(written(tmp_path, "third.conllu", conllu("z/0/root"))).panel("agreement")
    choose(one, other)
    panel.chooser.add_files()
    editor.settle()
    panel.tabs.setCurrentWidget(panel.disagreements)
    editor.click_item(rows(panel.disagreements.listing)["b", "relation", "x", "y"])
    editor.settle()
    assert (editor.session.project.source, editor.session.row) == (one, 1)
    assert editor.window.docks["agreement"].panel.report["annotators"] == [
        "one.conllu",
        "other.conllu",
    ]
