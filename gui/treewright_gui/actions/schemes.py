"""Choosing a built-in scheme for raw text, which brings none of its own."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from treewright.formats.tagged import bare_scheme
from treewright.project.team.plan import change_schemes
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.tagsets import adopt, tagsets

if TYPE_CHECKING:
    from treewright_gui.window import Window

_OFFERED = {"ud": "UD", "pdt": "PDT", "tiger": "TIGER", "penn": "Penn"}


def offer_for_raw_text(window: Window) -> None:
    session = window.session
    is_raw = all(session.project.options(d).format == "text" for d in session.documents)
    if is_raw and not session.working.last_step():
        answers = {title: partial(_take, window, name) for name, title in _OFFERED.items()}
        window.notice.tell(
            "Which labels? UD and PDT have dependencies, TIGER and Penn phrases.",
            answers | {"My own…": partial(window.run, "file.scheme")},
        )


def _take(window: Window, tagset: str) -> None:
    session = window.session
    kind = Kind.PHRASE if Role.CATEGORY in tagsets()[tagset] else Kind.DEPENDENCY
    schemes = dict.fromkeys(session.documents, (adopt(bare_scheme(kind), tagset),))
    session.follow(change_schemes(session.project, session.working, schemes))
