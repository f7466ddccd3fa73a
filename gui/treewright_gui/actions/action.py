"""What an action is, and when one applies."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from treewright.treebank.scheme import Kind

if TYPE_CHECKING:
    from treewright_gui.window import Window

Test = Callable[["Window"], object]


def always(window: Window) -> bool:
    return not window.tasks.is_blocking


def in_project(test: Test = bool) -> Test:
    return lambda window: window.is_editable and test(window)


OPEN = in_project()
PHRASES = in_project(lambda w: w.session.scheme.kind is Kind.PHRASE)
DEPENDENCIES = in_project(lambda w: w.session.scheme.kind is Kind.DEPENDENCY)
WORDS = in_project(lambda w: w.session.scheme.has_words)
DEEP = in_project(lambda w: not w.session.scheme.has_words)
LINKS = in_project(lambda w: w.session.scheme.link_kinds)
GOLD = in_project(lambda w: w.session.is_gold)
EMPTY = in_project(lambda w: w.session.scheme.empty_node is not None)


@dataclass(frozen=True)
class Action:
    """`keys` are separated by blanks. Plain keys are letters, which every layout has."""

    id: str
    title: str
    run: Callable[[Window], object]
    keys: str = ""
    icon: str = ""
    when: Test = OPEN
    checked: Test | None = None
