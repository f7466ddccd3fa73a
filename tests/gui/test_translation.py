"""Links, projection, drafts and the cascade's editor, in the real window."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import treewright
from support.data import copy_of
from support.editor import LEFT, NONE
from support.samples import conllu, written
from treewright.drawing.facing import OURS, THEIRS

NOUNS, VERBS = (
    {"Hunde": "dogs", "Kinder": "children", "Vögel": "birds"},
    {"singen": "sing", "essen": "eat", "spielen": "play"},
)
GERMAN = [f"{noun} {verb}" for noun in NOUNS for verb in VERBS]
ENGLISH = [
    f"{noun}/2/nsubj/NOUN {verb}/0/root/VERB" for noun in NOUNS.values() for verb in VERBS.values()
]


def paired(editor, tmp_path, choose, text=None):
    panel = editor.open(written(tmp_path, "de.conllu", conllu(*GERMAN))).panel("translation")
    choose(
        written(tmp_path, "en.txt", text)
        if text
        else written(tmp_path, "en.conllu", conllu(*ENGLISH))
    )
    panel.choose_button.click()
    editor.settle()
    panel.links.setFocus()
    return panel


def click(sheet, box, modifier=NONE):
    QTest.mouseClick(sheet.viewport(), LEFT, modifier, sheet.to_screen(box).center().toPoint())


def test_links_are_corrected_undone_compared_and_exported(editor, tmp_path, choose):
    panel = paired(editor, tmp_path, choose)
    facing = panel.links.facing
    assert {tie[:2] + tie[3:] for tie in facing.ties} == {("1", "1", "D"), ("2", "2", "D")}
    editor.press("Return Ctrl+Z")
    assert editor.session.row == 0 and editor.session.stored.alignment is None
    editor.press("Return")
    editor.session.switch_annotator("Bo")
    editor.session.go(0)
    editor.settle()
    click(facing, facing.drawing.nodes[OURS + "1"])
    click(facing, facing.drawing.nodes[THEIRS + "2"], Qt.KeyboardModifier.ShiftModifier)
    editor.press("Left Space Space Return")
    editor.session.go(0)
    assert {tie[:3] for tie in editor.session.stored.alignment.ties} == {
        ("1", "2", False),
        ("1", "1", True),
        ("2", "2", True),
    }
    panel.links.compared.setCurrentIndex(1)
    panel.links.refresh()
    assert facing.others == {("1", "1"), ("2", "2")}
    names = (
        f"{tmp_path / 'de.conllu'}@{each.name}" for each in editor.session.project.annotators()
    )
    assert treewright.agree(*names)["link_f1"] == 0.8
    choose(tmp_path / "links.align")
    panel.links.menu.actions()[2].trigger()
    editor.settle()
    assert (tmp_path / "links.align").read_text() == "0-0 0?1 1-1" + "\n" * 9


def test_a_slipped_pairing_is_mended(editor, tmp_path, choose):
    panel = paired(editor, tmp_path, choose, "dogs sing\nAn aside.\ndogs eat\ndogs play\n")
    editor.session.go(1)
    panel.links.later.click()
    editor.session.go(2)
    assert panel.links.facing.views[1].forms == ["dogs", "play"]


def test_the_translations_tree_is_proposed(make_editor, tmp_path, choose):
    editor = make_editor(proposals=True)
    paired(editor, tmp_path, choose).projects.click()
    editor.qtbot.waitUntil(
        lambda: editor.outline() == "Hunde<nsubj<singen singen<root<", timeout=120_000
    )
    assert editor.session.stored.trees[0].nodes[0].parent is None


def test_a_draft_tells_its_examples_and_becomes_one(editor, tmp_path, choose):
    panel = paired(editor, tmp_path, choose)
    panel.tabs.setCurrentWidget(draft := panel.drafting)
    editor.settle()
    assert draft.text.text() == "Dogs sing"
    used = draft.options.entries[0].template.example.key
    draft.options.toggle(0)
    editor.settle()
    assert editor.session.row == 0 and used not in [
        o.template.example.key for o in draft.options.entries
    ]
    draft.text.setText("hounds sing")
    draft.accept_button.click()
    editor.answer("Use the draft instead")
    editor.session.go(1)
    editor.settle()
    assert ("hounds",) in [option.template.translation for option in draft.options.entries]


def test_the_cascade_is_edited_on_its_canvas(editor, tmp_path):
    path = copy_of("demo/german/garten.export", tmp_path)
    panel = editor.open(path).panel("cascade")
    canvas = panel.canvas
    assert panel.chunks.texts(0)[0] == "4.1.noun"
    panel.menu.actions()[0].trigger()
    editor.enter("", "9.1.verb")
    ends = [canvas.to_screen(canvas.drawing.nodes[state]).center().toPoint() for state in "01"]
    QTest.mousePress(canvas.viewport(), LEFT, Qt.KeyboardModifier.ShiftModifier, ends[0])
    QTest.mouseRelease(canvas.viewport(), LEFT, NONE, ends[1])
    editor.enter("", "V*FIN chunk()")
    assert canvas.faulty.condition == "V*FIN" and "chunk takes 1" in panel.message.text()
    QTest.mouseDClick(
        canvas.viewport(),
        LEFT,
        NONE,
        canvas.to_screen(canvas.labels[canvas.faulty]).center().toPoint(),
    )
    editor.enter("", "V*FIN chunk(VP)")
    QTest.mouseDClick(canvas.viewport(), LEFT, NONE, ends[0] + QPoint(0, 60))
    assert len(canvas.automaton.states) == 3
    panel.back_button.click()
    assert len(canvas.automaton.states) == 2
    assert "9.1.verb" in [
        chunk.maker for chunk in editor.open(path).panel("cascade").chunks.entries
    ]


def test_shifting_the_pairing_and_back_keeps_the_links(editor, tmp_path, choose):
    panel = paired(editor, tmp_path, choose)
    panel.links.accept_button.click()
    editor.session.go(0)
    accepted = panel.alignment()
    for away, back in (
        (panel.links.later, panel.links.earlier),
        (panel.links.unpaired, panel.links.later),
    ):
        away.click()
        assert "Put aside: 2 links" in editor.window.notice.text
        back.click()
        assert panel.alignment() == accepted and accepted.is_done


def test_a_draft_replaces_the_real_translation_only_when_asked_and_not_for_good(
    editor, tmp_path, choose
):
    panel = paired(editor, tmp_path, choose)
    panel.links.accept_button.click()
    editor.session.go(0)
    accepted = panel.alignment()
    panel.tabs.setCurrentWidget(draft := panel.drafting)
    editor.settle()
    draft.accept_button.click()
    assert "“dogs sing”" in editor.window.notice.text and panel.alignment() == accepted
    editor.answer("Use the draft instead")
    assert panel.alignment().translation == "Dogs sing"
    draft.real_button.click()
    assert (panel.alignment().translation, panel.alignment().ties) == ("", accepted.ties)
