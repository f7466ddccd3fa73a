"""Moving through the tree and the sentences."""

from __future__ import annotations

from typing import TYPE_CHECKING

from treewright.errors import TreewrightError
from treewright.treebank.sentence import ROOT, Status
from treewright_gui.state import walking
from treewright_gui.tree.picking import Pick

if TYPE_CHECKING:
    from treewright_gui.window import Window

_UNFINISHED = (Status.NEW, Status.IN_PROGRESS)


def sideways(window: Window, step: int, *, extend: bool = False) -> None:
    session = window.session
    drawing = window.canvas.drawing
    node = window.session.selected_node().id
    target = walking.beside(
        session.view, node, -step if drawing.right_to_left else step, drawing.nodes
    )
    marked = session.marked
    if extend and target in marked:
        marked = [other for other in marked if other != node]
    elif extend:
        marked = list(dict.fromkeys([*marked, node, target]))
    session.select(target, marked)


def up(window: Window) -> None:
    window.session.select(window.session.selected_node().parent or "", window.session.marked)


def down(window: Window) -> None:
    session = window.session
    session.select(
        walking.below(session.view, window.session.selected_node().id, window.canvas.drawing.nodes),
        session.marked,
    )


def to_end(window: Window, end: int) -> None:
    for node in window.session.view.terminals[::end][:1]:
        window.session.select(node.id, window.session.marked)


def jump(window: Window) -> None:
    session = window.session
    pick = Pick(
        "Go to a node: type its letters",
        lambda _, node: "root" if node == ROOT else "",
        lambda _, node: session.select(node, session.marked),
    )
    window.canvas.start_pick(pick)


def mark(window: Window) -> None:
    session = window.session
    others = [node for node in session.marked if node != session.cursor]
    session.select(
        session.cursor, others if session.cursor in session.marked else [*others, session.cursor]
    )


def unmark(window: Window) -> None:
    window.notice.dismiss()
    window.canvas.setFocus()
    window.session.select(window.session.cursor)


def turn(window: Window, step: int) -> None:
    if window.canvas.pick and window.canvas.pick.roams:
        window.canvas.roam(step)
    else:
        window.session.go(next(walking.rows_from_here(window.session, step), -1))


def to_edge(window: Window, step: int) -> None:
    window.session.go([window.session.row, *walking.rows_from_here(window.session, step)][-1])


def next_unfinished(window: Window) -> None:
    session = window.session
    rows = (*walking.rows_from_here(session, 1), *list(walking.rows_from_here(session, -1))[::-1])
    wanted = (Status.IN_PROGRESS, Status.IN_DOUBT) if session.is_gold else _UNFINISHED
    row = next((row for row in rows if session.statuses[row] in wanted), None)
    if row is None:
        window.notice.tell("No other sentence is left to annotate.")
    else:
        session.go(row)


def go_to(window: Window) -> None:
    session = window.session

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

    window.notice.ask("Go to the sentence with this number or id:", "", go, "Go")
