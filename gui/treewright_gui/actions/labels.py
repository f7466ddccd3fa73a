"""Typing values, comments and statuses."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from treewright.errors import RefusedEdit
from treewright.project.team.plan import close_returns
from treewright.treebank import edits, progress
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import Node, Status
from treewright_gui.actions import words
from treewright_gui.state.completion import options_for
from treewright_gui.tree.label_editor import Request

if TYPE_CHECKING:
    from treewright_gui.window import Window


def selected_node(window: Window) -> Node:
    if window.session.node is None:
        raise RefusedEdit("This sentence has no nodes in this tree.")
    return window.session.node


def edit_role(window: Window, role: Role) -> None:
    roles, node = window.session.scheme.roles, selected_node(window)
    if role is Role.TAG and window.session.view.is_phrase(node):
        role = Role.CATEGORY
    if role not in roles:
        raise RefusedEdit(f"This treebank has no {role}. File ▸ How it is read can name one.")
    edit_attribute(window, roles[role])


def edit_attribute(window: Window, name: str) -> None:
    """Open the editor on the selected node; with no name, on its word or caption."""
    session, node = window.session, selected_node(window)
    view, scheme = session.view, session.scheme
    if not name and node.token:
        words.respell(window)
        return
    name = name or next(
        (c for c in scheme.captions if not edits.why_not_set(view, node, c, "")), ""
    )
    if refusal := edits.why_not_set(view, node, name, ""):
        raise RefusedEdit(refusal)
    role, attribute = scheme.role_of(name), scheme.attribute(name)
    closed = bool(attribute and attribute.closed)
    request = Request(
        node.id,
        name,
        str(role or name),
        view.get(node, name),
        partial(set_value, window, session.selection, name),
        partial(options_for, session, node, name),
        free=role in (None, Role.LEMMA, Role.MORPHOLOGY) and not closed,
        closed=closed,
        onward=partial(_onward, window, name),
    )
    window.canvas.edit_label(request)


def set_value(window: Window, nodes: list[str], name: str, value: str) -> None:
    session = window.session
    role, sentence = session.scheme.role_of(name), session.view.sentence
    for node in nodes:
        if role is Role.RELATION:
            sentence = edits.set_relation(sentence, session.scheme, node, value)
        else:
            sentence = edits.set_value(sentence, session.scheme, node, name, value)
    whom = session.view.name(nodes[0]) if len(nodes) == 1 else f"{len(nodes)} nodes"
    session.edit(f"Set the {role or name} of {whom}", lambda *_: sentence)


def _onward(window: Window, name: str, step: int) -> None:
    """Tab goes on to the same attribute of the next node that can have it."""
    session = window.session
    nodes = session.view.tree.nodes[::step]
    later = nodes[[node.id for node in nodes].index(session.cursor) + 1 :]
    following = next(
        (node for node in later if not edits.why_not_set(session.view, node, name, "")), None
    )
    if following:
        session.select(following.id)
        edit_attribute(window, name)


def toggle_member(window: Window) -> None:
    session = window.session
    flag = session.scheme.relation_flags[0]
    set_value(
        window,
        session.selection,
        flag,
        "" if session.view.get(selected_node(window), flag) == "1" else "1",
    )


def confirm(window: Window) -> None:
    session = window.session
    sentence = session.view.sentence
    for node in session.selection:
        sentence = edits.confirm(sentence, session.scheme, node)
    session.edit(f"Accept {session.view.name(selected_node(window).id)}", lambda *_: sentence)


def comment(window: Window, *, on_node: bool) -> None:
    session = window.session
    node, place = selected_node(window).id if on_node else "", session.place
    whom = session.view.name(node) if node else "the sentence"

    def store(text: str) -> None:
        if session.place == place:
            session.edit(f"Comment on {whom}", lambda s, _: progress.set_note(s, node, text))

    if node and all(stored.id != node for stored in session.stored.tree(session.scheme.tree).nodes):
        confirm(window)  # a proposed phrase would not last

    window.notice.ask(f"Comment on {whom}:", session.stored.notes.get(node, ""), store)


def set_status(window: Window, status: Status) -> None:
    session = window.session
    if status is not Status.DONE:
        session.edit(f"Mark as {status}", lambda sentence, _: progress.set_status(sentence, status))
    elif lacking := accept(window):
        window.notice.warn(f"Not finished: {lacking}")


def accept(window: Window) -> str:
    """Take what is shown. Returns what keeps the sentence from being finished."""
    session = window.session
    if session.is_gold:
        if undecided := sum(dispute.decision is None for dispute in session.case.disputes):
            return f"differences still to decide: {undecided}."
        if any(dispute.is_stale for dispute in session.case.disputes):
            confirmed = session.case.confirming(session.project.annotator.name)
            session.edit("Let the decisions stand", lambda *_: confirmed)
    elif session.place in session.returned:
        close_returns(session.project, session.place)
        session.read_plan()
    sentence, lacking = progress.accept(session.view.sentence, session.scheme)
    is_untouched_gold = session.statuses[session.row] == Status.DONE and not lacking
    if (
        not is_untouched_gold
        or progress.has_unreviewed(session.view.sentence)
        or sentence.links != session.stored.links
    ):
        session.edit("Accept the sentence", lambda *_: sentence)
    return lacking
