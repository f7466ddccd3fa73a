"""Adjudicating."""

from __future__ import annotations

from typing import TYPE_CHECKING

import msgspec

from treewright.errors import RefusedEdit, TreewrightError
from treewright.project.project import Progress, Project
from treewright.project.session import Changed, Session
from treewright.project.team.plan import Responsibility, claimed
from treewright.treebank.removals import Removes
from treewright.treebank.sentence import Status

if TYPE_CHECKING:
    from treewright.comparison.adjudication import Dispute
    from treewright_gui.state.sources import AnnotationSource
    from treewright_gui.window import Window

_OPEN = (Status.IN_PROGRESS, Status.IN_DOUBT)


def adjudicate(window: Window, chosen: list[AnnotationSource] | None = None) -> None:
    """Merge the chosen works into the gold; by default those of last time, or all annotators'."""
    from treewright.project.gold import merge_into_gold
    from treewright_gui.state.sources import AnnotationSource, own_sources

    session = window.session
    tree = window.session.tree
    project = session.project
    annotators = [source for source in own_sources(project) if source.kind.startswith("annotator")]
    earlier = msgspec.json.decode(
        project.database.setting("gold sources", "[]"), type=list[AnnotationSource]
    )
    sources = [source for source in chosen or earlier or annotators if source.kind != "gold"]
    if len(sources) < 2:
        raise TreewrightError(
            "Adjudication needs two annotators, or two works ticked in the Agreement panel."
        )
    plan = claimed(project, Responsibility.GOLD)

    def work(own: Project, progress: Progress) -> None:
        works = [source.load(own, tree) for source in sources]
        with own.database.transaction():
            merge_into_gold(own, works, tree, progress)
            plan.store(own)
            own.database.set_setting(
                "gold sources", msgspec.json.encode(sources * (sources != annotators)).decode()
            )

    def merged(_: None) -> None:
        session.switch_to_gold()
        window.docks["agreement"].hide()
        window.show_panel("adjudication")
        window.canvas.setFocus()
        counts = [session.statuses.count(status) for status in _OPEN]
        if any(counts):
            next_difference(window)
        window.say(
            f"Sentences with differences: {counts[0]:,}. With decisions to look at again: "
            f"{counts[1]:,}."
        )

    window.with_project("Merging", work, merged, exclusive=True)


def current_dispute(session: Session) -> Dispute | None:
    """The one last gone to, if it is at the selected node; else the first open one there."""
    case = session.case
    here = [
        d
        for d in case.disputes
        if session.cursor in (case.nodes_in(case.gold, d.question) or [session.cursor])
    ]
    return min(
        here,
        key=lambda dispute: (dispute.question != session.question, not dispute.is_open),
        default=None,
    )


def go_to(session: Session, dispute: Dispute) -> None:
    nodes = session.case.nodes_in(session.case.gold, dispute.question)
    session.question = dispute.question
    session.select(nodes[0] if nodes else session.cursor, nodes * (len(nodes) > 1))


def next_difference(window: Window, *, may_leave: bool = True) -> None:
    session = window.session
    disputes = session.case.disputes
    questions = [dispute.question for dispute in disputes]
    start = questions.index(session.question) + 1 if session.question in questions else 0
    later, earlier = (
        [d for d in part if d.is_open] for part in (disputes[start:], disputes[:start])
    )
    rows = (*range(session.row + 1, len(session.places)), *range(session.row)) if may_leave else ()
    row = None if later else next((row for row in rows if session.statuses[row] in _OPEN), None)
    if row is not None:
        session.question = None
        session.go(row)
        next_difference(window, may_leave=False)
    elif later or earlier:
        go_to(session, (later or earlier)[0])
    elif may_leave:
        window.notice.tell("Every difference is decided.")
    else:
        session.announce(Changed.SELECTION)


def _selected(session: Session) -> Dispute:
    dispute = current_dispute(session)
    if dispute is None:
        raise RefusedEdit("The annotators do not differ at this node.")
    return dispute


def take(window: Window, number: int) -> None:
    session = window.session
    case = session.case
    question = _selected(session).question
    decided = case.taking(question, number, session.project.annotator.name)
    session.edit(
        f"Take {case.ballots[number].name}'s {case.topic(question)}",
        lambda *_: decided,
        removes=Removes.ANYTHING,
    )
    session.question = question
    next_difference(window, may_leave=False)


def take_majority(window: Window) -> None:
    decided = window.session.case.by_majority(window.session.project.annotator.name)
    window.session.edit("Take the majority's choices", lambda *_: decided, removes=Removes.ANYTHING)


def take_back(window: Window) -> None:
    session = window.session
    dispute = _selected(session)
    if dispute.decision is None:
        raise RefusedEdit("This difference is not decided yet.")
    undone = session.case.merged(undone=dispute.question)
    session.edit("Take a decision back", lambda *_: undone, removes=Removes.ANYTHING)
    go_to(session, dispute)
