"""Attaching, grouping and dissolving."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from treewright.treebank import clearing, edits
from treewright.treebank.draft import fresh_id
from treewright.treebank.removals import Removes
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import EXISTENCE, Origin, Sentence, origin_of
from treewright.treebank.view import TreeView
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.picking import Pick
from treewright_gui.features.editing import labels

if TYPE_CHECKING:
    from treewright.project.session import Session


def attach(context: EditorContext) -> None:
    nodes = context.session.selection
    pick = Pick(
        f"Attach {selection_name(context)}: type the letters at its head, or click it",
        lambda view, parent: why_not_attach(view, nodes, parent),
        lambda _, parent: attach_to(context, parent),
    )
    context.canvas.start_pick(pick)


def attach_to(context: EditorContext, parent: str | None) -> None:
    session = context.session
    view = session.view
    sentence = session.view.sentence
    for node in session.selection:
        sentence = edits.attach(sentence, session.scheme, node, parent)
    name = selection_name(context)
    if parent:
        session.edit(f"Attach {name} to {view.name(parent)}", lambda *_: sentence)
    else:
        session.edit(f"Detach {name}", lambda *_: sentence, removes=Removes.VALUES)


def selection_name(context: EditorContext) -> str:
    """How a message speaks of the selected nodes."""
    session = context.session
    if len(session.selection) > 1:
        return f"{len(session.selection)} nodes"
    context.session.selected_node()
    return session.view.name(session.selection[0])


def why_not_attach(view: TreeView, nodes: Sequence[str], parent: str) -> str:
    return next(filter(None, (edits.why_not_attach(view, node, parent) for node in nodes)), "")


def group_selection(session: Session) -> None:
    nodes = session.selection
    phrase = fresh_id()
    session.edit(
        "Group into a phrase",
        lambda s, scheme: edits.group(s, scheme, nodes, phrase=phrase),
        phrase,
    )


def group(context: EditorContext) -> None:
    session = context.session
    phrase = fresh_id()
    nodes = session.selection
    name = session.scheme.roles.get(Role.CATEGORY)
    if not name:
        group_selection(session)
        return

    def grouped(category: str) -> Sentence:
        return edits.group(session.view.sentence, session.scheme, nodes, category, phrase)

    _ask_for_new_node(context, "Group into a phrase", phrase, name, grouped)


def _ask_for_new_node(
    context: EditorContext, title: str, node: str, name: str, made: Callable[[str], Sentence]
) -> None:
    """Show the node as it would be, and store it only with its label, so that Esc leaves none."""
    session = context.session
    draft = TreeView(made(""), session.scheme)

    def commit(value: str) -> None:
        session.edit(title, lambda *_: made(value), node)

    request = labels.request_for(session, draft, draft.nodes[node], name, commit)
    request.draft = draft
    context.canvas.edit_label(request)


def dissolve(context: EditorContext) -> None:
    node = context.session.selected_node()
    is_proposed = origin_of(node, EXISTENCE) is Origin.PROPOSED
    title = f"{'Reject' if is_proposed else 'Dissolve'} {context.session.view.name(node.id)}"
    context.session.edit(title, partial(edits.dissolve, phrase=node.id), removes=Removes.VALUES)
    if is_proposed:
        context.proposals.lead_on()


def add_node(context: EditorContext) -> None:
    session = context.session
    parent = context.session.selected_node().id
    new = fresh_id()
    added = TreeView(
        edits.add_node(session.view.sentence, session.scheme, parent, new), session.scheme
    )
    name = edits.caption_of(added, added.nodes[new])

    def captioned(value: str) -> Sentence:
        if not value:
            return added.sentence
        return edits.set_value(added.sentence, session.scheme, new, name, value)

    if name:
        _ask_for_new_node(context, "Add a node", new, name, captioned)
    else:
        session.edit("Add a node", lambda *_: added.sentence, new)


def shift(context: EditorContext, step: int) -> None:
    node = context.session.selected_node().id
    step *= -1 if context.canvas.drawing.right_to_left else 1
    context.session.edit(
        f"Move {context.session.view.name(node)}",
        lambda s, scheme: edits.shift_node(s, scheme, node, step),
    )


def clear_tree(context: EditorContext) -> None:
    context.session.edit("Clear the tree", clearing.clear_tree, removes=Removes.VALUES)
