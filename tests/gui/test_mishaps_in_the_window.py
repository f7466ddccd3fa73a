import sys

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from support.editor import rows
from support.projects import labels, relabel, three_sentences
from treewright.logs import log_file
from treewright.project.database import store_for
from treewright.project.opening import open_project, save_project_as
from treewright.store.backups import backups_of
from treewright_gui.app.application import report_exceptions


@pytest.fixture
def path(tmp_path):
    return three_sentences(tmp_path)


def set_relation(editor, label):
    editor.jump("A")
    editor.enter("R", label)


def back_up(editor):
    timer = editor.window.monitor.timer
    assert timer.isActive()
    with editor.qtbot.waitSignal(timer.timeout):
        timer.start(0)
    editor.settle()


def confirm(editor):
    editor.dialog().ok.click()
    editor.qtbot.waitUntil(lambda: editor.window.is_editable)
    editor.settle()
    editor.activate()


def test_a_project_is_open_in_one_window_at_a_time(make_editor, path):
    first, second = make_editor().open(path), make_editor().open(path)
    assert "a.conllu: is open in another window" in second.window.notice.text
    assert not second.window.has_session and first.open(path).window.has_session
    first.window.close()
    assert second.open(path).window.has_session


def test_going_back_to_a_backup(editor, path):
    set_relation(editor.open(path), "obj")
    back_up(editor)
    set_relation(editor, "nsubj")
    editor.window.run("file.restore")
    assert [step for _, step in rows(editor.dialog().listing)] == [editor.window.history.titles[0]]
    confirm(editor)
    assert labels(editor.session.working)[0] == "obj"
    assert len(backups_of(store_for(path))) == 2


@pytest.mark.parametrize(("has_backup", "label"), [(True, "obj"), (False, "x")])
def test_a_damaged_project_offers_a_way_on(editor, path, has_backup, label):
    set_relation(editor.open(path), "obj")
    if has_backup:
        back_up(editor)
    editor.window.set_session(None)
    store_for(path).write_bytes(store_for(path).read_bytes()[:9000])
    assert "the project is damaged" in editor.open(path).window.notice.text
    editor.answer("Restore a backup…")
    confirm(editor)
    assert labels(editor.session.working)[0] == label


def test_a_full_disk_refuses_the_edit_and_work_goes_on(editor, path):
    database = editor.open(path).session.project.database
    database.run("PRAGMA max_page_count = 1")
    editor.jump("A")
    for number in range(60):
        shown = editor.outline()
        editor.enter("L", f"lemma{number}")
        if "the disk" in editor.window.notice.text:
            break
    assert "the disk is full" in editor.window.notice.text
    assert (
        editor.outline() == shown
        and editor.view.nodes["1"].attributes.get("lemma") != f"lemma{number}"
    )
    database.run("PRAGMA max_page_count = 100000")
    editor.press("Escape")
    set_relation(editor, "obj")
    assert labels(editor.session.working)[0] == "obj"


def test_coming_back_to_the_window_takes_in_a_changed_file(editor, path, qtbot):
    editor.open(path)
    qtbot.addWidget(other := QWidget())
    other.show()
    editor.activate(other)
    path.write_text(path.read_text().replace("\tx\t", "\tpulled\t", 1))
    editor.activate()
    qtbot.waitUntil(lambda: "Another program changed" in editor.window.notice.text)
    editor.answer("Take it in")
    assert labels(editor.session.working)[0] == "pulled"


def test_a_project_from_elsewhere_asks_before_it_writes(editor, path, tmp_path):
    with open_project(path) as project:
        relabel(project, "1", "obj")
        save_project_as(project, tmp_path / "work.treewright")
    editor.open((tmp_path / "work.treewright").rename(tmp_path / "received.treewright"))
    editor.press("Ctrl+S")
    editor.settle()
    assert str(path) in editor.window.notice.text and "obj" not in path.read_text()
    editor.answer("Write it")
    assert "obj" in path.read_text()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_logged_and_shown_and_work_goes_on(editor, path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_exceptions()
    editor.open(path)
    QTimer.singleShot(0, lambda: 1 / 0)
    editor.settle()
    log = log_file()
    assert str(log) in editor.window.notice.text and "1 / 0" in log.read_text("utf-8")
    log.write_text("")
    set_relation(editor, "obj")
    assert labels(editor.session.working)[0] == "obj"
