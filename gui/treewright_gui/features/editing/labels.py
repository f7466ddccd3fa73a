"""Typing values and comments."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from treewright.errors import RefusedEdit
from treewright.project.session import Session
from treewright.treebank import edits, progress
from treewright.treebank.removals import Removes
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import EXISTENCE, Node, Origin, Sentence, origin_of
from treewright.treebank.view import TreeView
from treewright_gui.canvas.completion import options_for
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.label_editor import LabelRequest
from treewright_gui.features.editing import words


def edit_role(context: EditorContext, role: Role) -> None:
    roles = context.session.scheme.roles
    node = context.session.selected_node()
    if role is Role.TAG and context.session.view.is_phrase(node):
        role = Role.CATEGORY
    if role not in roles:
        raise RefusedEdit(f"This treebank has no {role}. File ▸ Import settings can name one.")
    edit_attribute(context, roles[role])


def edit_attribute(context: EditorContext, name: str) -> None:
    """Open the editor on the selected node; with no name, on its word or caption."""
    session = context.session
    node = context.session.selected_node()
    view = session.view
    if not name and node.token:
        words.respell(context)
        return
    name = name or edits.caption_of(view, node)
    if not name:
        raise RefusedEdit("This node has no word or caption. The inspector has its values.")
    if refusal := edits.why_not_set(view, node, name, ""):
        raise RefusedEdit(refusal)
    if view.is_phrase(node) and origin_of(node, EXISTENCE) is Origin.PROPOSED:
        # Labelling it accepts all inside it; better to say so before the label is typed.
        context.canvas.need_seen([part.id for part in view.subtree(node.id)])
    request = request_for(
        session, view, node, name, partial(set_value, context, session.selection, name)
    )
    request.onward = partial(_onward, context, name)
    context.canvas.edit_label(request)


def request_for(
    session: Session, view: TreeView, node: Node, name: str, commit: Callable[[str], object]
) -> LabelRequest:
    """What the label editor needs to ask for one value."""
    role = view.scheme.role_of(name)
    attribute = view.scheme.attribute(name)
    closed = bool(attribute and attribute.closed)
    return LabelRequest(
        node.id,
        name,
        str(role or name),
        view.get(node, name),
        commit,
        partial(options_for, session, node, name),
        free=role in (None, Role.LEMMA, Role.MORPHOLOGY) and not closed,
        closed=closed,
    )


def set_value(context: EditorContext, nodes: list[str], name: str, value: str) -> None:
    session = context.session
    role = session.scheme.role_of(name)
    sentence = session.view.sentence
    for node in nodes:
        sentence = edits.set_label(TreeView(sentence, session.scheme), node, name, value)
    whom = session.view.name(nodes[0]) if len(nodes) == 1 else f"{len(nodes)} nodes"
    session.edit(f"Set the {role or name} of {whom}", lambda *_: sentence, removes=Removes.VALUES)


def _onward(context: EditorContext, name: str, step: int) -> None:
    """Tab goes on to the same attribute of the next node that can have it."""
    session = context.session
    nodes = session.view.tree.nodes[::step]
    later = nodes[[node.id for node in nodes].index(session.cursor) + 1 :]
    following = next(
        (node for node in later if not edits.why_not_set(session.view, node, name, "")), None
    )
    if following:
        session.select(following.id)
        edit_attribute(context, name)


def toggle_member(context: EditorContext) -> None:
    session = context.session
    flag = session.scheme.relation_flags[0]
    set_value(
        context,
        session.selection,
        flag,
        "" if session.view.get(context.session.selected_node(), flag) == "1" else "1",
    )


def comment(context: EditorContext, *, on_node: bool) -> None:
    session = context.session
    node = context.session.selected_node().id if on_node else ""
    place = session.place
    whom = session.view.name(node) if node else "the sentence"

    def store(text: str) -> None:
        if session.place == place:
            session.edit(f"Comment on {whom}", partial(noted, text), removes=Removes.COMMENTS)

    def noted(text: str, sentence: Sentence, scheme: Scheme) -> Sentence:
        if node and node not in TreeView(session.stored, scheme).nodes:
            sentence = edits.confirm(sentence, scheme, node)  # a proposed phrase would not last
        return progress.set_note(sentence, node, text)

    context.notice.ask(f"Comment on {whom}:", session.stored.notes.get(node, ""), store)
