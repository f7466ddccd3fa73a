"""What a feature may use: the session, background reads and writes, messages and panels."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol, TypeVar

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from treewright.progress import Progress
from treewright.project.database import Lock
from treewright.project.project import Project
from treewright.project.session import Session
from treewright_gui.context.keymap import Keymap
from treewright_gui.context.preferences import Preferences
from treewright_gui.context.proposals import ProposalController
from treewright_gui.widgets.notice import Notice
from treewright_gui.widgets.tasks import ResultT, Tasks

PanelT = TypeVar("PanelT", bound=QWidget)


class History(NamedTuple):
    """Undo and redo. `titles` say what they would do, and are empty where there is nothing."""

    titles: tuple[str, str]
    undo: Callable[[], object]
    redo: Callable[[], object]


class ActionInfo(NamedTuple):
    """An action as the palette and the key sheet list it."""

    id: str
    title: str
    menu: str
    has_keys: bool
    why_not: str


class Context(Protocol):
    """The window, as far as features may know it."""

    preferences: Preferences
    keymap: Keymap
    notice: Notice
    tasks: Tasks
    proposals: ProposalController
    opened_path: str  # what the user opened
    lock: Lock | None

    @property
    def widget(self) -> QMainWindow:
        """The parent for dialogs and menus."""

    # The open project

    @property
    def session(self) -> Session:
        """The open project's session. There must be one."""

    @property
    def has_session(self) -> bool: ...

    @property
    def is_editable(self) -> bool:
        """Whether a project is open, and no task is writing to it."""

    def set_session(
        self, session: Session | None, path: str = "", lock: Lock | None = None
    ) -> None:
        """Show this project in place of the open one, or the start page."""

    def leave(self, then: Callable[[], object]) -> None:
        """Call `then`, after asking to save if the file is behind."""

    def open_by_suffix(self, path: str) -> bool:
        """Give a file to the feature that opens its kind, and say whether there is one."""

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
        """Run slow work in the background, on a connection of its own. Writing is `exclusive`."""

    def restart_proposals(self) -> None:
        """Start the worker anew, after a change to what it learns from."""

    # Messages

    def say(self, message: str) -> None:
        """Show a passing message in the status bar."""

    def fail(self, error: Exception) -> None:
        """Show an error."""

    def guarded(self, work: Callable[[], object]) -> bool:
        """Do the work, and say whether it succeeded. A refusal or a bad file becomes a message."""

    # Actions

    def run(self, name: str) -> None:
        """Run an action by its id, or say why it does not apply."""

    def list_actions(self) -> list[ActionInfo]: ...

    def add_applicable(self, menu: QMenu, names: Iterable[str]) -> None:
        """Add to a menu those of these actions that apply now."""

    def refresh_actions(self) -> None:
        """Enable and name the actions anew, after something that the session does not announce."""

    @property
    def history(self) -> History:
        """The undo and redo of whatever has the focus."""

    def take_digit(self, digit: int, *, adding: bool) -> None:
        """Give a digit to the panel that shows numbers."""

    # Panels

    def show_panel(self, name: str) -> None:
        """Bring a panel to the front, with the focus."""

    def hide_panel(self, name: str) -> None: ...

    def toggle_panel(self, name: str) -> None: ...

    def is_panel_open(self, name: str) -> bool: ...

    def panel(self, name: str, kind: type[PanelT]) -> PanelT:
        """A panel, which is shown first if it is not in front."""
