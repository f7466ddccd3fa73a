"""Attaching, grouping and dissolving."""

from __future__ import annotations

from typing import TYPE_CHECKING

from treewright.treebank import edits, progress
from treewright.treebank.draft import fresh_id
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import EXISTENCE, Layer, Origin, origin_of
from treewright.treebank.view import TreeView
from treewright_gui.actions import labels
from treewright_gui.tree.picking import Pick

if TYPE_CHECKING:
    from treewright.project.session import Session
    from treewright_gui.window import Window


def attach(window: Window) -> None:
    session = window.session
    nodes = session.selection

    def refusal(view: TreeView, parent: str) -> str:
        return next(filter(None, (edits.why_not_attach(view, node, parent) for node in nodes)), "")

    prompt = (
        f"Attach {session.view.name(labels.selected_node(window).id)}: "
        "type the letters at its head, or click it"
    )
    window.canvas.start_pick(Pick(prompt, refusal, lambda _, parent: attach_to(window, parent)))


def attach_to(window: Window, parent: str | None) -> None:
    session = window.session
    view, sentence = session.view, session.view.sentence
    for node in session.selection:
        sentence = edits.attach(sentence, session.scheme, node, parent)
    name = view.name(labels.selected_node(window).id)
    session.edit(
        f"Attach {name} to {view.name(parent)}" if parent else f"Detach {name}", lambda *_: sentence
    )


def group_selection(session: Session) -> None:
    nodes, phrase = session.selection, fresh_id()
    session.edit(
        "Group into a phrase",
        lambda s, scheme: edits.group(s, scheme, nodes, phrase=phrase),
        phrase,
    )


def group(window: Window) -> None:
    group_selection(window.session)
    if Role.CATEGORY in window.session.scheme.roles:
        labels.edit_role(window, Role.CATEGORY)


def dissolve(window: Window) -> None:
    node = labels.selected_node(window)
    is_proposed = origin_of(node, EXISTENCE) is Origin.PROPOSED
    title = f"{'Reject' if is_proposed else 'Dissolve'} {window.session.view.name(node.id)}"
    window.session.edit(title, lambda sentence, scheme: edits.dissolve(sentence, scheme, node.id))
    if is_proposed:
        window.proposing.lead_on()


def add_node(window: Window) -> None:
    parent, new = labels.selected_node(window).id, fresh_id()
    window.session.edit("Add a node", lambda s, scheme: edits.add_node(s, scheme, parent, new), new)
    labels.edit_attribute(window, "")


def shift(window: Window, step: int) -> None:
    node = labels.selected_node(window).id
    step *= -1 if window.canvas.drawing.right_to_left else 1
    window.session.edit(
        f"Move {window.session.view.name(node)}",
        lambda s, scheme: edits.shift_node(s, scheme, node, step),
    )


def clear_tree(window: Window) -> None:
    window.session.edit(
        "Clear the tree", lambda s, scheme: progress.cleared(s, scheme, [Layer.SYNTAX])
    )
