"""The main window: it holds the parts together and passes changes on to them."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from PySide6.QtCore import QByteArray, QEvent, QObject, QPoint, QSize, Qt, QTimer, Slot
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeyEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QMainWindow,
    QMenu,
    QPlainTextEdit,
    QStackedWidget,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

from treewright.errors import DamagedProject, TreewrightError
from treewright.progress import Progress
from treewright.project.bulk import scheme_in
from treewright.project.database import Lock
from treewright.project.project import Project
from treewright.project.session import Changed, Session
from treewright.training.client import WorkerClient
from treewright.training.messages import Failure, IndexRequest, TrainingTarget
from treewright_gui.app import undoing
from treewright_gui.app.digits import Digits
from treewright_gui.app.docks import Dock, arrange_as_at_first, make_docks
from treewright_gui.app.features import ACTIONS, FEATURES, MENU_OF
from treewright_gui.app.keyboard import Keyboard
from treewright_gui.app.menus import Menus
from treewright_gui.app.monitor import ProjectMonitor
from treewright_gui.app.start_page import StartPage
from treewright_gui.app.status import StatusLine
from treewright_gui.canvas.label_editor import LabelEditor
from treewright_gui.canvas.running_text import RunningText
from treewright_gui.canvas.tree_view import Canvas
from treewright_gui.context import ActionInfo, History, PanelT
from treewright_gui.context.errors import explained
from treewright_gui.context.keymap import Keymap
from treewright_gui.context.preferences import Preferences
from treewright_gui.context.proposals import ProposalController
from treewright_gui.features.documents import adding
from treewright_gui.features.editing.pointer import Pointer
from treewright_gui.features.files import opening, saving
from treewright_gui.features.navigation import moving
from treewright_gui.features.view import viewing
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import column
from treewright_gui.widgets.notice import Notice
from treewright_gui.widgets.tasks import ResultT, Tasks

_FRAME = QSize(16, 48)
_WORTH_INDEXING = 3000  # sentences


class Window(QMainWindow):
    """The main window. It is the `EditorContext` that features are given."""

    def __init__(self, *, is_opening: bool = False) -> None:
        self.preferences: Preferences = Preferences.load()
        theme.apply(self.preferences.theme)
        self._theme = theme.current()
        super().__init__()
        self._offers_start = not is_opening
        self._session: Session | None = None
        self._tree = ""
        self._documents: list[int] = []
        self._indexer: WorkerClient | None = None
        self._taught: object = None
        self._keyboard = Keyboard(self)
        self.opened_path = ""
        self.lock: Lock | None = None
        self._focus_before_task: QWidget | None = None
        defaults = {name: action.keys for name, action in ACTIONS.items()}
        self.keymap: Keymap = Keymap(defaults, self.preferences)
        self.canvas: Canvas = Canvas(self.guarded)
        self.notice: Notice = Notice(self.canvas)
        self.tasks: Tasks = Tasks(self.fail)
        self.monitor: ProjectMonitor = ProjectMonitor(self)
        self.running_text = RunningText(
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
        self._desk.setLayout(column(self.running_text, self.canvas, spacing=0))
        self._pages.addWidget(self._desk)
        centre.setLayout(layout := column(self._pages, self.notice, spacing=0))
        layout.setStretch(0, 1)
        self.setCentralWidget(centre)
        self.resize(QSize(1280, 760).boundedTo(self.screen().availableSize() - _FRAME))
        self.restoreGeometry(QByteArray(self.preferences.geometry))
        self.docks: dict[str, Dock] = make_docks(self)
        self.digits: Digits = Digits(self, self.docks.values())
        for dock in self.docks.values():
            dock.came_or_went.connect(self.digits.refresh)
        self.menus: Menus = Menus(self)
        self.status: StatusLine = StatusLine(self)
        self.menus.apply_icons()
        self._dock_layout = QByteArray(self.preferences.docks)
        self.tasks.changed.connect(self._on_tasks)
        self.running_text.menu_wanted.connect(self._open_tree_menu)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._on_focus)
        self.canvas.mode_changed.connect(self.status.refresh)
        self.canvas.look_changed.connect(self._on_look)
        self.proposals.status_changed.connect(self.status.refresh)
        self.proposals.failed.connect(self._on_proposing_failure)
        self.keymap.changed.connect(self.menus.apply_keys)
        self.keymap.changed.connect(self.status.refresh)
        for feature in FEATURES:
            if feature.set_up:
                feature.set_up(self)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._on_system_theme)
        self.setAcceptDrops(True)
        self.set_session(None)
        self._offers_start = True

    @property
    def session(self) -> Session:
        assert self._session, "this action needs an open project"
        return self._session

    @property
    def widget(self) -> QMainWindow:
        return self

    @property
    def history(self) -> History:
        return undoing.focused_history(self, self.docks.values())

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
        self._session = self.canvas.session = self.running_text.session = session
        self._hold(path, lock)
        self.notice.dismiss()
        if self.start_page:
            self._pages.removeWidget(self.start_page)  # or the window widens to hold it too
            self.start_page.deleteLater()
        self.start_page = StartPage(self) if session is None and self._offers_start else None
        self._pages.setCurrentIndex(
            self._pages.addWidget(self.start_page) if self.start_page else 0
        )
        if session is None:
            for part in (*self.docks.values(), self.menus.toolbar):
                part.hide()
        else:
            self._documents = list(session.documents)
            session.listeners.append(self._on_change)
            session.removal_listeners.append(self._tell_removals)
            session.need_seen = self.canvas.need_seen
            for feature in FEATURES:
                if feature.on_open:
                    feature.on_open(self)
            for bar in self.findChildren(
                QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly
            ):
                bar.hide()  # restoring would leave the old ones lying about
            if not self.restoreState(self._dock_layout):
                arrange_as_at_first(self, self.docks)
            self.menus.toolbar.show()
            self.canvas.fit(everything=False)
        if session:
            session.announce(Changed.ALL)
        else:
            self._on_change(Changed.ALL)
        (self.start_page or self.canvas).setFocus()
        if session and len(session.places) > _WORTH_INDEXING:  # so that the first search is quick
            target = TrainingTarget(str(session.project.path), session.working.id, session.tree)
            self._indexer = WorkerClient(IndexRequest(target), lambda _: None)

    def _hold(self, path: str, lock: Lock | None) -> None:
        if self.lock and self.lock is not lock:
            self.lock.close()
        self.opened_path = path
        self.lock = lock
        self.monitor.watch()

    def _end_session(self) -> None:
        self.tasks.drop()
        self.proposals.serve(None)
        self._taught = None
        if self._indexer:
            self._indexer.close()
        if session := self._session:
            self._session, self._tree, self._dock_layout = None, "", self.saveState()
            self.canvas.session = self.canvas.view = self.running_text.session = None
            for dock in self.docks.values():
                dock.discard_panel()
            self.guarded(session.close)

    def _on_change(self, changed: Changed) -> None:
        session = self._session
        if changed & (Changed.PLACE | Changed.SENTENCE):
            self.notice.dismiss()
        if Changed.PLACE in changed:
            self.say("")  # it was about the sentence before
        if session and Changed.LIST in changed and list(session.documents) != self._documents:
            self._documents = list(session.documents)
            for dock in self.docks.values():
                dock.discard_panel()  # what it lists or has learned is of other sentences
        if session and Changed.PROJECT in changed and self._training_target() != self._taught:
            self.restart_proposals()
        self.proposals.refresh(changed)
        if session and session.tree != self._tree:
            self._tree = session.tree
            self.canvas.view = None
            viewing.restore_look(self)
        self.canvas.refresh(changed)
        self.running_text.refresh(changed)
        self.menus.refresh(changed)
        for dock in self.docks.values():
            dock.refresh(changed)
        self.status.refresh()
        self.pointer.group_button.hide()
        if Changed.PROJECT in changed:
            self.digits.refresh()
            name = f"{session.project.source.name} – " if session else ""
            self.setWindowTitle(f"{name}Treewright")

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
        self.running_text.right_to_left = self.canvas.look.right_to_left
        self.running_text.refresh(Changed.PLACE)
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
            before = self._session and self._session.working.last_step()
            self.guarded(lambda: action.run(self))
            if self._session and before != self._session.working.last_step():
                self._leave_text_field()
        if action.checked or name.startswith(("view.", "edit.")):
            self.menus.refresh(Changed.SELECTION)

    def _leave_text_field(self) -> None:
        """Take the focus from a panel's text after an edit, so that undo takes the edit back."""
        focus = self.focusWidget()
        is_text = isinstance(focus, QLineEdit | QPlainTextEdit)
        if is_text and not isinstance(focus, LabelEditor) and not self.notice.is_asking:
            self.canvas.setFocus()

    def guarded(self, work: Callable[[], object]) -> bool:
        try:
            work()
        except TreewrightError as error:
            self.fail(error)
            return False
        return True

    def fail(self, error: Exception) -> None:
        if isinstance(error, DamagedProject) and self.lock and error.file == str(self.lock.store):
            opening.offer_backups(self, error, self.opened_path)
        else:
            self.notice.warn(explained(error))

    def say(self, message: str) -> None:
        self.status.say(message)

    def with_project(
        self,
        title: str,
        work: Callable[[Project, Progress], ResultT],
        done: Callable[[ResultT], object],
        *,
        owner: QObject | None = None,
        exclusive: bool = False,
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        path = self.session.project.path

        def opened(progress: Progress) -> ResultT:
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

    def hide_panel(self, name: str) -> None:
        self.docks[name].hide()

    def is_panel_open(self, name: str) -> bool:
        return not self.docks[name].isHidden()

    def panel(self, name: str, kind: type[PanelT]) -> PanelT:
        if not self.docks[name].is_in_front:
            self.show_panel(name)
        panel = self.docks[name].panel
        assert isinstance(panel, kind)
        return panel

    def list_actions(self) -> list[ActionInfo]:
        return [
            ActionInfo(name, action.title, MENU_OF[name], bool(action.keys), action.why_not(self))
            for name, action in ACTIONS.items()
        ]

    def add_applicable(self, menu: QMenu, names: Iterable[str]) -> None:
        self.menus.add_applicable(menu, names)

    def refresh_actions(self) -> None:
        self.menus.refresh(Changed.SELECTION)
        self.status.refresh()

    def take_digit(self, digit: int, *, adding: bool) -> None:
        self.digits.take(digit, adding=adding)

    def open_by_suffix(self, path: str) -> bool:
        for feature in FEATURES:
            for suffix, open_file in feature.opens.items():
                if path.lower().endswith(suffix):
                    open_file(self, path)
                    return True
        return False

    def _on_system_theme(self) -> None:
        theme.apply(self.preferences.theme)

    @property
    def _file_is_behind(self) -> bool:
        return self.is_editable and self.session.is_unsaved and self.session.saves_to_files

    def leave(self, then: Callable[[], object]) -> None:
        # Nothing is lost either way, but people expect to be told that the file is behind.
        if self._file_is_behind:
            name = self.session.project.source.name
            message = f"Your edits are kept in the project, but are not in {name} yet."
            self.notice.warn(
                message,
                {"Save and close": lambda: saving.save(self, then=then), "Just close": then},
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
        self._keyboard.press(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._keyboard.release(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self.tasks.is_blocking and adding.can_take(self, event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        adding.take_dropped(self, event.mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        if event.spontaneous() and self._file_is_behind:
            event.ignore()
            self.leave(self.close)
            return
        self._end_session()
        self._hold("", None)
        self.preferences.change(
            geometry=bytes(self.saveGeometry().data()), docks=bytes(self._dock_layout.data())
        )
