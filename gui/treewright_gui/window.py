"""The main window: it holds the parts together and passes changes on to them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QByteArray, QEvent, QObject, QPoint, QSize, Qt, QTimer, QUrl, Slot
from PySide6.QtGui import (
    QCloseEvent,
    QDesktopServices,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeyEvent,
)
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QMainWindow,
    QPlainTextEdit,
    QStackedWidget,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

from treewright.errors import DamagedProject, TreewrightError
from treewright.project.bulk import scheme_in
from treewright.project.database import Lock
from treewright.project.project import Progress, Project
from treewright.project.session import Changed, Session
from treewright.training.client import WorkerClient
from treewright.training.messages import Failure, IndexRequest, TrainingTarget
from treewright.treebank.sentence import Status
from treewright_gui.actions import files, moving, opening, phrases, schemes, team, undoing, viewing
from treewright_gui.actions.keymap import Keymap, is_global, key_name
from treewright_gui.actions.table import ACTIONS
from treewright_gui.panels.docks import Dock, arrange_as_at_first, make_docks
from treewright_gui.shell import theme
from treewright_gui.shell.application import explained
from treewright_gui.shell.digits import Digits
from treewright_gui.shell.keeping import ProjectMonitor
from treewright_gui.shell.menus import Menus
from treewright_gui.shell.notice import Notice
from treewright_gui.shell.preferences import Preferences
from treewright_gui.shell.proposing import ProposalController
from treewright_gui.shell.start_page import StartPage
from treewright_gui.shell.status import StatusLine
from treewright_gui.shell.tasks import Tasks
from treewright_gui.shell.widgets import column
from treewright_gui.tree.canvas import Canvas
from treewright_gui.tree.context import RunningText
from treewright_gui.tree.label_editor import LabelEditor
from treewright_gui.tree.pointer import Pointer

Result = TypeVar("Result")
_FRAME = QSize(16, 48)
# In a panel these seem to belong to the panel, so there they only lead back to the tree.
_ONLY_IN_THE_TREE = ("Return", "Del", "Backspace")
_ONE_PRESS_EACH = ("sentence.accept", "propose.confirm", "phrase.accept")
_WORTH_INDEXING = 3000  # sentences


class Window(QMainWindow):
    def __init__(self, *, is_opening: bool = False) -> None:
        self.preferences: Preferences = Preferences.load()
        theme.apply(self.preferences.theme)
        self._theme = theme.current()
        super().__init__()
        self._offers_start = not is_opening
        self._session: Session | None = None
        self._tree = ""
        self._indexer: WorkerClient | None = None
        self._taught: object = None
        self._released = 0, 0  # the last key that went up, and when
        self._offered: set[str] = set()  # attributes that the user was offered to annotate
        self._focus_before_task: QWidget | None = None
        self.keymap = Keymap(self.preferences)
        self.canvas = Canvas(self.guarded)
        self.notice: Notice = Notice(self.canvas)
        self.tasks: Tasks = Tasks(self.fail)
        self.monitor: ProjectMonitor = ProjectMonitor(self)
        self.digits: Digits = Digits(self)
        self.context = RunningText(
            lambda step: moving.turn(self, step) if self.is_editable else None
        )
        self.pointer = Pointer(self)
        self.proposals: ProposalController = ProposalController(
            self, self.preferences, self._is_choosing
        )
        self.start_page: StartPage | None = None
        self._desk = QWidget()
        self._pages = QStackedWidget()
        centre = QWidget()
        self._desk.setLayout(column(self.context, self.canvas, spacing=0))
        self._pages.addWidget(self._desk)
        centre.setLayout(layout := column(self._pages, self.notice, spacing=0))
        layout.setStretch(0, 1)
        self.setCentralWidget(centre)
        self.resize(QSize(1280, 760).boundedTo(self.screen().availableSize() - _FRAME))
        self.restoreGeometry(QByteArray(self.preferences.geometry))
        self.docks: dict[str, Dock] = {}
        self.docks.update(make_docks(self))
        self.menus = Menus(self)
        self.status = StatusLine(self)
        self.menus.apply_icons()
        self._dock_layout = QByteArray(self.preferences.docks)
        self.tasks.changed.connect(self._on_tasks)
        self.context.menu_wanted.connect(self._open_tree_menu)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._on_focus)
        self.canvas.mode_changed.connect(self.status.refresh)
        self.canvas.look_changed.connect(self._on_look)
        self.proposals.status_changed.connect(self.status.refresh)
        self.proposals.led_on.connect(lambda: phrases.select_next(self))
        self.proposals.failed.connect(self._on_proposing_failure)
        self.proposals.warned.connect(lambda message: schemes.tell_training_warning(self, message))
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._on_system_theme)
        self.setAcceptDrops(True)
        self.set_session(None)
        self._offers_start = True

    @property
    def session(self) -> Session:
        assert self._session, "this action needs an open project"
        return self._session

    @property
    def steps(self) -> tuple[str, str]:
        """What undo and redo would do."""
        return undoing.history(self).titles if self._session else ("", "")

    @property
    def has_session(self) -> bool:
        return self._session is not None

    @property
    def is_editable(self) -> bool:
        return self._session is not None and not self.tasks.is_blocking

    def set_session(
        self, session: Session | None, path: str = "", lock: Lock | None = None
    ) -> None:
        self._end_session()
        self.monitor.watch(path, lock)
        self._session = self.canvas.session = self.context.session = session
        self.notice.dismiss()
        if self.start_page:
            self._pages.removeWidget(self.start_page)  # or the window widens to hold it too
            self.start_page.deleteLater()
        self.start_page = StartPage(self) if session is None and self._offers_start else None
        self._pages.setCurrentIndex(
            self._pages.addWidget(self.start_page) if self.start_page else 0
        )
        self.setWindowTitle(
            f"{session.project.source.name} – Treewright" if session else "Treewright"
        )
        if session is None:
            for part in (*self.docks.values(), self.menus.toolbar):
                part.hide()
        else:
            session.listeners.append(self._on_change)
            session.removal_listeners.append(self._tell_removals)
            for bar in self.findChildren(
                QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly
            ):
                bar.hide()  # restoring would leave the old ones lying about
            if not self.restoreState(self._dock_layout):
                arrange_as_at_first(self)
            self.menus.toolbar.show()
            self.canvas.fit(everything=False)
        self._on_change(Changed.ALL)
        (self.start_page or self.canvas).setFocus()
        if session and len(session.places) > _WORTH_INDEXING:  # so that the first search is quick
            target = TrainingTarget(str(session.project.path), session.working.id, session.tree)
            self._indexer = WorkerClient(IndexRequest(target), lambda _: None)

    def _end_session(self) -> None:
        self.tasks.drop()
        self.proposals.serve(None)
        self._taught = None
        self._offered = set()
        if self._indexer:
            self._indexer.close()
        if session := self._session:
            self._session, self._tree, self._dock_layout = None, "", self.saveState()
            self.canvas.session = self.canvas.view = self.context.session = None
            for dock in self.docks.values():
                dock.discard_panel()
            self.guarded(session.close)

    def _on_change(self, changed: Changed) -> None:
        session = self._session
        if changed & (Changed.PLACE | Changed.SENTENCE):
            self.notice.dismiss()
        if session and Changed.PROJECT in changed and self._training_target() != self._taught:
            self.restart_proposals()
        self.proposals.refresh(changed)
        if session and Changed.PLACE in changed:
            team.show_return(self)
        if session and session.tree != self._tree:
            self._tree = session.tree
            self.canvas.view = None
            viewing.restore_look(self)
        self.canvas.refresh(changed)
        self.context.refresh(changed)
        self.menus.refresh(changed)
        for dock in self.docks.values():
            dock.refresh(changed)
        self.status.refresh()
        self.pointer.group_button.hide()
        if Changed.PROJECT in changed:
            self.digits.refresh()
        if session and Changed.SENTENCE in changed:
            schemes.offer_entered_layer(self, self._offered)

    def _tell_removals(self, title: str, removed: list[str]) -> None:
        self.notice.tell(
            f"{title}: this also removed {', '.join(removed)}.",
            {"Undo": self.session.undo},
            warning=True,
        )

    @Slot()
    def _on_focus(self) -> None:
        if self._session:
            self.digits.refresh()
            self.menus.refresh(Changed.SELECTION)  # undo has another meaning now

    def _on_look(self) -> None:
        self.context.right_to_left = self.canvas.look.right_to_left
        self.context.refresh(Changed.PLACE)
        self.status.refresh()

    def _open_tree_menu(self, point: QPoint) -> None:
        if self.is_editable:
            self.canvas.cancel()
            self.pointer.open_menu(None, point)

    def _is_choosing(self) -> bool:
        """Whether the annotator is in the middle of something that a new proposal would upset."""
        return (
            self.canvas.is_engaged
            or self.notice.is_asking
            or isinstance(self.focusWidget(), LabelEditor)
            or QApplication.activePopupWidget() is not None
        )

    def _on_tasks(self) -> None:
        QTimer.singleShot(0, self, self._offer_start)
        self.menus.refresh(Changed.SELECTION)
        is_blocking = self.tasks.is_blocking
        before = self._focus_before_task
        if is_blocking and before is None:
            self.canvas.cancel()
            self._focus_before_task = self.focusWidget()
        for part in (self.start_page, *(dock.widget() for dock in self.docks.values())):
            if part:
                part.setEnabled(not is_blocking)
        if before and not is_blocking:  # disabling a panel took its focus away
            self._focus_before_task = None
            if isValid(before) and before.isVisible() and not self.notice.is_asking:
                before.setFocus()

    def _offer_start(self) -> None:
        if not (self._session or self.start_page or self.tasks.running):
            message = self.notice.text
            self.set_session(None)
            self.notice.setVisible(bool(message))

    def run(self, name: str) -> None:
        action = ACTIONS[name]
        pick = self.canvas.pick
        if reason := action.why_not(self):
            self.say(reason)
        else:
            is_roaming = pick and pick.roams and name in ("go.next", "go.previous")
            if not (name.startswith(("view.", "edit.")) or is_roaming):
                self.canvas.cancel()
            self.guarded(lambda: action.run(self))
        if action.checked or name.startswith(("view.", "edit.")):
            self.menus.refresh(Changed.SELECTION)

    def guarded(self, work: Callable[[], object]) -> bool:
        """Whether it succeeded. A refusal or a bad file becomes a message."""
        try:
            work()
        except TreewrightError as error:
            self.fail(error)
            return False
        return True

    def fail(self, error: Exception) -> None:
        if isinstance(error, DamagedProject) and error.file == str(self.monitor.store):
            opening.offer_backups(self, error, self.monitor.path)
        else:
            self.notice.warn(explained(error))

    def say(self, message: str) -> None:
        self.status.say(message)

    def with_project(
        self,
        title: str,
        work: Callable[[Project, Progress], Result],
        done: Callable[[Result], object],
        *,
        owner: QObject | None = None,
        exclusive: bool = False,
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        """Run slow work on the project in the background, on a connection of its own."""
        path = self.session.project.path

        def opened(progress: Progress) -> Result:
            with Project(path) as project:
                return work(project, progress)

        self.tasks.run(title, opened, done, owner=owner, exclusive=exclusive, failed=failed)

    def _training_target(self) -> object:
        """What the model depends on: whose work, which tree, and which kind of tree that is."""
        if session := self._session:
            scheme = scheme_in(session.working, session.working.documents()[0], session.tree)
            return session.working.id, session.tree, scheme.kind, scheme.roles
        return None

    def restart_proposals(self) -> None:
        self._taught = self._training_target()
        is_wanted = self.preferences.proposals and self._session and not self._session.is_gold
        self.proposals.serve(self._session if is_wanted else None)

    def _on_proposing_failure(self, failure: Failure) -> None:
        self.notice.tell(
            failure.message,
            {"Start it again": self.restart_proposals} if failure.fatal else None,
            warning=True,
        )

    def show_panel(self, name: str) -> None:
        self.docks[name].bring_up()
        self.menus.refresh(Changed.SELECTION)

    def toggle_panel(self, name: str) -> None:
        if self.docks[name].is_in_front:
            self.docks[name].put_away()
        else:
            self.show_panel(name)

    def set_theme(self, choice: str) -> None:
        self.preferences.change(theme=choice)
        self._on_system_theme()

    def _on_system_theme(self) -> None:
        theme.apply(self.preferences.theme)

    def open_guidelines(self) -> None:
        address = QUrl(self.session.scheme.guidelines)
        if address.scheme() not in (
            "http",
            "https",
        ):  # a project from elsewhere must not start programs
            raise TreewrightError(f"The guidelines are at {self.session.scheme.guidelines}")
        QDesktopServices.openUrl(address)

    @property
    def _file_is_behind(self) -> bool:
        return self.is_editable and self.session.is_unsaved and self.session.saves_to_files

    def leave(self, then: Callable[[], object]) -> None:
        """Nothing is lost either way, but people expect to be told that the file is behind."""
        if self._file_is_behind:
            name = self.session.project.source.name
            message = f"Your edits are kept in the project, but are not in {name} yet."
            self.notice.warn(
                message, {"Save and close": lambda: files.save(self, then=then), "Just close": then}
            )
        else:
            then()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.monitor.look_at_files()
        if event.type() == QEvent.Type.PaletteChange and self._theme is not theme.current():
            self._theme = theme.current()
            self.menus.apply_icons()
            self.canvas.viewport().update()
            for dock in self.docks.values():
                dock.apply_icons()
                dock.discard_panel()  # its rows hold the old colours
            for dock in self.docks.values():
                dock.refresh(Changed.ALL)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A key that the widget with the focus had no use for."""
        key = key_name(event)
        focus = self.focusWidget()
        name = self.keymap.action_for(key)
        is_typing = isinstance(focus, QLineEdit | QPlainTextEdit | QAbstractSpinBox)
        if is_typing and key != "Esc" and not is_global(key):
            return
        if self._is_held(event) and name in _ONE_PRESS_EACH and self._is_unfinished:
            return
        if key == "Return" and isinstance(focus, QAbstractButton):
            focus.click()
        elif key in _ONLY_IN_THE_TREE and self._session and focus not in (None, self.canvas):
            self.canvas.setFocus()
        elif name:
            self.run(name)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._released = event.key(), event.timestamp()

    def _is_held(self, event: QKeyEvent) -> bool:
        """X11 repeats a key as a release and a press at one time, which Qt can miss when busy."""
        is_at_once = bool(event.timestamp()) and self._released == (event.key(), event.timestamp())
        return event.isAutoRepeat() or is_at_once

    @property
    def _is_unfinished(self) -> bool:
        """A key that is held down runs on through finished sentences only."""
        return bool(self._session and self._session.statuses[self._session.row] != Status.DONE)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self.tasks.is_blocking and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        opening.open_path(
            self, next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        if event.spontaneous() and self._file_is_behind:
            event.ignore()
            self.leave(self.close)
            return
        self._end_session()
        self.monitor.watch()
        self.preferences.change(
            geometry=bytes(self.saveGeometry().data()), docks=bytes(self._dock_layout.data())
        )
