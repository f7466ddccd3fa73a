"""Adjudicating."""

from __future__ import annotations

from typing import TYPE_CHECKING

from treewright.errors import RefusedEdit
from treewright.project.session import Changed, Session
from treewright.treebank.removals import Removes
from treewright.treebank.sentence import Status
from treewright_gui.canvas.context import EditorContext

if TYPE_CHECKING:
    from treewright.comparison.adjudication import Dispute
    from treewright.project.sources import AnnotationSource

_OPEN = (Status.IN_PROGRESS, Status.IN_DOUBT)


def adjudicate(context: EditorContext, chosen: list[AnnotationSource] | None = None) -> None:
    """Merge the chosen sources into the gold, and go to its first difference."""
    from treewright.project import gold

    session = context.session
    tree = session.tree

    def merged(_: object) -> None:
        session.switch_to_gold()
        context.hide_panel("agreement")
        context.show_panel("adjudication")
        context.canvas.setFocus()
        counts = [session.statuses.count(status) for status in _OPEN]
        if any(counts):
            next_difference(context)
        context.say(
            f"Sentences with differences: {counts[0]:,}. With decisions to look at again: "
            f"{counts[1]:,}."
        )

    context.with_project(
        "Merging",
        lambda own, progress: gold.adjudicate(own, chosen or (), tree, progress),
        merged,
        exclusive=True,
    )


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
    session.select(nodes[0] if nodes else session.cursor, nodes if len(nodes) > 1 else [])


def next_difference(context: EditorContext, *, may_leave: bool = True) -> None:
    session = context.session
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
        next_difference(context, may_leave=False)
    elif later or earlier:
        go_to(session, (later or earlier)[0])
    elif may_leave:
        context.notice.tell("Every difference is decided.")
    else:
        session.announce(Changed.SELECTION)


def _selected(session: Session) -> Dispute:
    dispute = current_dispute(session)
    if dispute is None:
        raise RefusedEdit("The annotators do not differ at this node.")
    return dispute


def take(context: EditorContext, number: int) -> None:
    session = context.session
    case = session.case
    question = _selected(session).question
    decided = case.taking(question, number, session.project.annotator.name)
    session.edit(
        f"Take {case.ballots[number].name}'s {case.topic(question)}",
        lambda *_: decided,
        removes=Removes.ANYTHING,
    )
    session.question = question
    next_difference(context, may_leave=False)


def take_majority(context: EditorContext) -> None:
    decided = context.session.case.by_majority(context.session.project.annotator.name)
    context.session.edit(
        "Take the majority's choices", lambda *_: decided, removes=Removes.ANYTHING
    )


def take_back(context: EditorContext) -> None:
    session = context.session
    dispute = _selected(session)
    if dispute.decision is None:
        raise RefusedEdit("This difference is not decided yet.")
    undone = session.case.merged(undone=dispute.question)
    session.edit("Take a decision back", lambda *_: undone, removes=Removes.ANYTHING)
    go_to(session, dispute)
