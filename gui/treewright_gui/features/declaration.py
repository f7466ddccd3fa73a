"""What a feature declares: its actions, their places in the menus, and its panels."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from PySide6.QtCore import Qt

from treewright.treebank.scheme import Kind
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel

Condition = Callable[[EditorContext], object]


class Need(NamedTuple):
    """What must hold for an action, and what the user is told where it does not."""

    holds: Condition
    otherwise: str


Needs = tuple[Need, ...]

ALWAYS = (Need(lambda context: not context.tasks.is_blocking, "Wait until the running task ends."),)
OPEN = (*ALWAYS, Need(lambda context: context.has_session, "Open a treebank first."))


def in_project(test: Condition, otherwise: str) -> Needs:
    return (*OPEN, Need(test, otherwise))


PHRASES = in_project(
    lambda context: context.session.scheme.kind is Kind.PHRASE,
    "This is for phrase trees, and these are dependency trees.",
)
DEPENDENCIES = in_project(
    lambda context: context.session.scheme.kind is Kind.DEPENDENCY,
    "This is for dependency trees, and these are phrase trees.",
)
WORDS = in_project(
    lambda context: context.session.scheme.has_words, "Words are edited on the layer that has them."
)
DEEP = in_project(
    lambda context: not context.session.scheme.has_words,
    "The order of this tree is that of its words.",
)
LINKS = in_project(
    lambda context: context.session.scheme.link_kinds,
    "This treebank has no edges outside the tree.",
)
GOLD = in_project(
    lambda context: context.session.is_gold, "This is for the gold. Gold ▸ Adjudicate opens it."
)
EMPTY = in_project(
    lambda context: context.session.scheme.empty_node is not None,
    "This treebank has no empty nodes.",
)


@dataclass(frozen=True)
class Action:
    """Something that a user can ask for, by menu, key or palette.

    `keys` are separated by blanks. Plain keys are letters, which every layout has.
    """

    id: str
    title: str
    run: Callable[[EditorContext], object]
    keys: str = ""
    icon: str = ""
    when: Needs = OPEN
    checked: Condition | None = None

    def why_not(self, context: EditorContext) -> str:
        """Why the action is greyed out; empty if it is not."""
        return next((need.otherwise for need in self.when if not need.holds(context)), "")


class MenuEntry(NamedTuple):
    """A line of a submenu. It has a tick box unless `is_checked` is `None`."""

    title: str
    is_checked: bool | None
    run: Callable[[], object]


class Submenu(NamedTuple):
    """A menu that is filled when it opens."""

    title: str
    entries: Callable[[EditorContext], list[MenuEntry]]


class MenuGroup(NamedTuple):
    """Entries of one menu. Groups go by `position`, with a line between different hundreds."""

    menu: str
    position: int
    entries: Sequence[Action | Submenu]


class Side(Enum):
    """The side of the window at which a panel is docked."""

    LEFT = Qt.DockWidgetArea.LeftDockWidgetArea
    RIGHT = Qt.DockWidgetArea.RightDockWidgetArea
    BOTTOM = Qt.DockWidgetArea.BottomDockWidgetArea


class PanelSpec(NamedTuple):
    """A docked panel. `make` imports its module, so that the editor starts without it."""

    name: str  # the stored layout knows it by this
    title: str
    side: Side
    size: int  # its width, or at the bottom its height
    make: Callable[[EditorContext], BasePanel]
    is_open_at_first: bool = False


def panel_action(name: str, title: str, keys: str, icon: str = "", when: Needs = OPEN) -> Action:
    """The action that shows or hides a panel."""
    return Action(
        f"panel.{name}",
        title,
        lambda context: context.toggle_panel(name),
        keys,
        icon,
        when,
        checked=lambda context: context.is_panel_open(name),
    )


@dataclass(frozen=True)
class EditorFeature:
    """All that one feature adds to the window."""

    menus: Sequence[MenuGroup] = ()
    panels: Sequence[PanelSpec] = ()
    opens: Mapping[str, Callable[[EditorContext, str], object]] = field(default_factory=dict)
    """How it opens files that are no treebanks, by their suffix."""
    set_up: Callable[[EditorContext], object] | None = None
    """Is called once for each window."""
    on_open: Callable[[EditorContext], object] | None = None
    """Is called for each session, before it is shown; it may add to the session's listeners."""
