"""Moving through the tree and the sentences."""

from __future__ import annotations

from treewright.errors import TreewrightError
from treewright.treebank.sentence import ROOT, Status
from treewright_gui.canvas import walking
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.picking import Pick

_UNFINISHED = (Status.NEW, Status.IN_PROGRESS)


def sideways(context: EditorContext, step: int, *, extend: bool = False) -> None:
    session = context.session
    drawing = context.canvas.drawing
    node = context.session.selected_node().id
    target = walking.beside(
        session.view, node, -step if drawing.right_to_left else step, drawing.nodes
    )
    marked = session.marked
    if extend and target in marked:
        marked = [other for other in marked if other != node]
    elif extend:
        marked = list(dict.fromkeys([*marked, node, target]))
    session.select(target, marked)


def up(context: EditorContext) -> None:
    context.session.select(context.session.selected_node().parent or "", context.session.marked)


def down(context: EditorContext) -> None:
    session = context.session
    session.select(
        walking.below(
            session.view, context.session.selected_node().id, context.canvas.drawing.nodes
        ),
        session.marked,
    )


def to_end(context: EditorContext, end: int) -> None:
    if words := context.session.view.terminals[::end]:
        context.session.select(words[0].id, context.session.marked)


def jump(context: EditorContext) -> None:
    session = context.session
    pick = Pick(
        "Go to a node: type its letters",
        lambda _, node: "root" if node == ROOT else "",
        lambda _, node: session.select(node, session.marked),
    )
    context.canvas.start_pick(pick)


def mark(context: EditorContext) -> None:
    session = context.session
    others = [node for node in session.marked if node != session.cursor]
    session.select(
        session.cursor, others if session.cursor in session.marked else [*others, session.cursor]
    )


def unmark(context: EditorContext) -> None:
    context.notice.dismiss()
    context.canvas.setFocus()
    context.session.select(context.session.cursor)


def turn(context: EditorContext, step: int) -> None:
    if context.canvas.pick and context.canvas.pick.roams:
        context.canvas.roam(step)
    else:
        context.session.go(next(walking.rows_from_here(context.session, step), -1))


def to_edge(context: EditorContext, step: int) -> None:
    context.session.go([context.session.row, *walking.rows_from_here(context.session, step)][-1])


def next_unfinished(context: EditorContext) -> None:
    session = context.session
    rows = (*walking.rows_from_here(session, 1), *list(walking.rows_from_here(session, -1))[::-1])
    wanted = (Status.IN_PROGRESS, Status.IN_DOUBT) if session.is_gold else _UNFINISHED
    row = next((row for row in rows if session.statuses[row] in wanted), None)
    if row is None:
        context.notice.tell("No other sentence is left to annotate.")
    else:
        session.go(row)


def go_to(context: EditorContext) -> None:
    session = context.session

    def go(text: str) -> None:
        text = text.strip()
        by_id = next((row for row, place in enumerate(session.places) if place.key == text), None)
        row = int(text) - 1 if text.isdecimal() and 0 < int(text) <= len(session.places) else by_id
        if row is None:
            raise TreewrightError(
                f"There is no sentence “{text}”. Give a number up to {len(session.places):,}, "
                "or an id:"
            )
        session.go(row)

    context.notice.ask("Go to the sentence with this number or id:", "", go, "Go")
