import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from support.editor import Editor
from support.logs import logged_errors
from treewright.logs import log_file, start_logging


@pytest.fixture
def make_editor(qtbot):
    editors = []

    start_logging()

    def make(**options):
        editors.append(Editor(qtbot, **options))
        return editors[-1]

    yield make
    for editor in editors:
        editor.window.close()
        editor.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not logged_errors(log_file())


@pytest.fixture
def editor(make_editor):
    return make_editor()


@pytest.fixture
def choose(monkeypatch):
    """Answers the system's file dialogs with these paths."""

    def answer(*paths):
        first = str(paths[0])
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (first, ""))
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (first, ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (list(map(str, paths)), ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: first)

    return answer
