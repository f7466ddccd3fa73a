"""The dashboard, adjudication and teams, in the real window."""

import subprocess

import pytest
from PySide6.QtTest import QTest

from support.data import copy_of, read
from support.editor import LEFT, NONE, rows
from treewright.project.demo import prepare_demo
from treewright.treebank.origins import has_unreviewed
from treewright.treebank.view import TreeView


def click_cell(table, down, across):
    QTest.mouseClick(
        table.viewport(), LEFT, NONE, table.visualItemRect(table.item(down, across)).center()
    )


@pytest.fixture
def english(editor):
    return editor.open(prepare_demo("english"))


def test_every_figure_leads_to_its_sentences(english, choose, tmp_path):
    panel = english.panel("agreement")
    assert 0 < panel.report["tree_alpha"] < 1
    panel.tabs.setCurrentWidget(panel.pairs)
    click_cell(panel.pairs.map, 0, 1)
    assert [difference.layer for difference in panel.disagreements.shown] == [
        "relation",
        "head",
    ] * 3
    panel.tabs.setCurrentWidget(panel.labels)
    names = [panel.labels.map.horizontalHeaderItem(number).text() for number in range(2)]
    click_cell(panel.labels.map, names.index("nmod"), names.index("obl"))
    assert [difference.words for difference in panel.disagreements.shown] == ["village", "town"]
    panel.tabs.setCurrentWidget(panel.labels)
    english.click_item(panel.labels.worst.topLevelItem(0))
    assert len(panel.disagreements.shown) == 3

    english.enter("Ctrl+Shift+S", "third")
    english.settle()
    panel.tabs.setCurrentWidget(panel.course)
    english.settle()
    assert [point.title for point in panel.course.points] == [
        "model-labelled, second pass",
        "third",
    ]
    english.click_item(panel.course.listing.topLevelItem(0))
    english.settle()
    assert panel.report["annotators"] == [
        "model-labelled, first pass",
        "model-labelled, second pass",
    ]
    choose(tmp_path / "report.html")
    panel.export()
    english.settle()
    assert "kitchen" in (tmp_path / "report.html").read_text("utf-8")


def test_adjudicating_dependencies_with_keys(english, choose, tmp_path):
    panel = english.panel("agreement")
    next(
        b
        for b in panel.findChildren(type(english.window.tasks.cancel_button))
        if b.text() == "Adjudicate"
    ).click()
    english.settle()
    versions = english.window.docks["adjudication"].panel
    assert english.session.is_gold and "kitchen<<?" in english.outline()
    assert [row[:5] for row in rows(versions.listing)] == [
        ("kitchen", "head", "watered (2)", "plant (4)", "watered (2)"),
        ("kitchen", "relation", "obl", "nmod", "obl"),
    ]
    assert [version.differing for version in versions.versions] == [{"7"}, {"7"}]
    english.press("Return")
    assert "still to decide: 2" in english.window.notice.text
    english.press("2 2")
    assert "kitchen<nmod<plant" in english.outline()
    english.press("Shift+Backspace")
    assert "kitchen<<plant" in english.outline()
    english.enter("R", "appos")
    assert list(rows(versions.listing))[1][-1].startswith("✓ appos, by ")
    english.press("U 1 U")
    while "in progress" in english.session.statuses:
        english.press("Shift+V Return")
    english.press("Ctrl+J")
    english.settle()
    choose(tmp_path / "gold.conllu")
    english.press("Ctrl+E")
    english.settle()
    document = read(tmp_path / "gold.conllu")
    assert "kitchen<appos<plant" in english.outline(
        TreeView(document.sentences[2], document.schemes[0])
    )
    assert document.sentences[3:] == read(english.session.project.source).sentences[3:]


def test_adjudicating_phrases_after_new_work(editor, tmp_path):
    editor.open(copy_of("demo/german/garten.export", tmp_path)).enter("Ctrl+Shift+N", "second")
    editor.jump("NP")
    editor.press("D")
    assert editor.window.docks["adjudication"].isHidden()
    editor.press("Ctrl+J")
    editor.settle()
    assert editor.session.marked == ["1", "2"]
    editor.press("1")
    assert editor.outline().startswith("[S [NP:SB Die:NK Gärtnerin:NK] pflückt")
    assert editor.session.statuses[0] == "done"
    editor.session.switch_annotator("second")
    editor.enter("Home Shift+Right G", "PN")
    editor.press("Ctrl+J")
    editor.settle()
    assert editor.session.statuses[0] == "in doubt" and editor.outline().startswith("[S [NP")
    assert "have changed" in next(iter(rows(editor.window.docks["adjudication"].panel.listing)))[-1]


def test_assigning_syncing_joining_and_returning(make_editor, choose, tmp_path):
    remote = tmp_path / "remote.git"
    subprocess.run(["git", "init", "--quiet", "--bare", remote], check=True)
    lead = make_editor().open(copy_of("demo/english/river.conllu", tmp_path))
    lead.panel("team").assign_button.click()
    dialog = lead.dialog()
    dialog.newcomers.setText("second")
    dialog.overlap.setValue(25)
    dialog.blind.setValue(100)
    dialog.accept()
    lead.settle()
    lead.activate()
    lead.window.canvas.setFocus()
    lead.enter("Ctrl+End Shift+R", "Look again")
    lead.enter("Ctrl+R", str(remote))
    lead.settle()
    returned = lead.session.row

    second = make_editor(proposals=True)
    second.window.run("team.join")
    choose(tmp_path / "second")
    for answer in (str(remote), "second"):
        second.type(answer)
        second.press("Return")
    second.settle()
    assert len(second.session.order) == 20
    second.session.go(30)
    second.await_proposal()
    assert not has_unreviewed(second.view.sentence) and "blind" in second.window.status.model.text()
    second.session.go(returned)
    assert "Look again" in second.window.notice.text
    second.session.go(20)
    second.press("Shift+Q")
    choose(tmp_path / "second.treework")
    second.window.run("team.send")
    second.settle()
    lead.window.run("team.receive")
    lead.settle()
    assert "1 from second" in lead.window.notice.text
    assert [row[2:4] for row in rows(lead.window.docks["team"].panel.listing)] == [
        ("0", "0"),
        ("1", "1"),
    ]


def test_agreement_on_accepted_proposals_is_shown_apart(make_editor, tmp_path):
    editor = make_editor(proposals=True).open(copy_of("demo/english/river.conllu", tmp_path))
    for name in ("one", "two"):
        editor.enter("Ctrl+Shift+N", name)
        editor.enter("Ctrl+G", "26")
        editor.await_proposal()
        editor.press("Return")
    panel = editor.panel("agreement")
    relation = panel.report["layers"]["relation"]
    assert (relation["accepted"], relation["items"]) == (7, 197)
