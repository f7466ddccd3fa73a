"""What an action is, and why one may not apply."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from treewright.treebank.scheme import Kind

if TYPE_CHECKING:
    from treewright_gui.window import Window

Condition = Callable[["Window"], object]


class Need(NamedTuple):
    """What must hold for an action, and what the user is told where it does not."""

    holds: Condition
    otherwise: str


Needs = tuple[Need, ...]

ALWAYS = (Need(lambda w: not w.tasks.is_blocking, "Wait until the running task ends."),)
OPEN = (*ALWAYS, Need(lambda w: w.has_session, "Open a treebank first."))


def in_project(test: Condition, otherwise: str) -> Needs:
    return (*OPEN, Need(test, otherwise))


PHRASES = in_project(
    lambda w: w.session.scheme.kind is Kind.PHRASE,
    "This is for phrase trees, and these are dependency trees.",
)
DEPENDENCIES = in_project(
    lambda w: w.session.scheme.kind is Kind.DEPENDENCY,
    "This is for dependency trees, and these are phrase trees.",
)
WORDS = in_project(
    lambda w: w.session.scheme.has_words, "Words are edited on the layer that has them."
)
DEEP = in_project(
    lambda w: not w.session.scheme.has_words, "The order of this tree is that of its words."
)
LINKS = in_project(
    lambda w: w.session.scheme.link_kinds, "This treebank has no edges outside the tree."
)
GOLD = in_project(lambda w: w.session.is_gold, "This is for the gold. Gold ▸ Adjudicate opens it.")
EMPTY = in_project(
    lambda w: w.session.scheme.empty_node is not None, "This treebank has no empty nodes."
)


@dataclass(frozen=True)
class Action:
    """`keys` are separated by blanks. Plain keys are letters, which every layout has."""

    id: str
    title: str
    run: Callable[[Window], object]
    keys: str = ""
    icon: str = ""
    when: Needs = OPEN
    checked: Condition | None = None

    def why_not(self, window: Window) -> str:
        """Why the action is greyed out; empty if it is not."""
        return next((need.otherwise for need in self.when if not need.holds(window)), "")
