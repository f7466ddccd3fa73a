"""Changing the words, and where sentences end."""

from __future__ import annotations

from collections.abc import Callable

from treewright.errors import RefusedEdit
from treewright.project.session import Session
from treewright.treebank import tokens
from treewright.treebank.draft import fresh_id
from treewright.treebank.removals import Removes
from treewright.treebank.sentence import Token
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.label_editor import LabelRequest


def _word(session: Session) -> Token:
    token = session.node and session.view.token(session.node)
    if not token:
        raise RefusedEdit(
            "Select a word first."
            if session.scheme.has_words
            else "Words are edited on the layer that has them."
        )
    return token


def _type(context: EditorContext, title: str, text: str, commit: Callable[[str], object]) -> None:
    _word(context.session)
    context.canvas.edit_label(
        LabelRequest(context.session.cursor, "", title, text, commit, free=True)
    )


def respell(context: EditorContext) -> None:
    session = context.session
    node = context.session.cursor
    old = _word(context.session).form
    _type(
        context,
        "word",
        old,
        lambda form: session.edit(
            f"Respell “{old}”", lambda s, scheme: tokens.respell(s, scheme, node, form)
        ),
    )


def split_word(context: EditorContext, *, multiword: bool = False) -> None:
    session = context.session
    node = context.session.cursor
    old = _word(context.session).form

    def commit(text: str) -> None:
        session.edit(
            f"Split “{old}”",
            lambda s, scheme: tokens.split_word(s, scheme, node, text.split(), multiword=multiword),
        )

    _type(context, "parts, with spaces between", old, commit)
    context.canvas.editor.deselect()


def merge(context: EditorContext) -> None:
    session = context.session
    node = context.session.cursor
    session.edit(
        f"Merge “{_word(session).form}” with the next word",
        lambda s, scheme: tokens.merge_with_next(s, scheme, node),
    )


def insert(context: EditorContext, *, before: bool = False, empty: bool = False) -> None:
    session = context.session
    node = context.session.cursor
    new = fresh_id("w")
    put = tokens.insert_empty_node if empty else tokens.insert_word

    def commit(form: str) -> None:
        session.edit(
            f"Insert “{form}”",
            lambda s, scheme: put(s, scheme, node, form, before=before, new_id=new),
            new,
        )

    _type(context, "empty node" if empty else "new word", "", commit)


def delete(context: EditorContext) -> None:
    session = context.session
    node = context.session.cursor
    session.edit(
        f"Delete “{_word(session).form}”",
        lambda s, scheme: tokens.delete_word(s, scheme, node),
        removes=Removes.VALUES,
    )


def toggle_multiword(context: EditorContext) -> None:
    """On several words it joins them in one written token; on one it splits or releases it."""
    session = context.session
    nodes = context.session.selection
    word = _word(context.session)
    order = [token.id for token in session.stored.tokens]
    if len(nodes) > 1:
        written = "".join(
            session.view.form(node) for node in session.view.terminals if node.id in nodes
        )
        _type(
            context,
            "token as written",
            written,
            lambda form: session.edit(
                f"Make the multiword token “{form}”",
                lambda s, scheme: tokens.make_multiword(s, scheme, nodes, form),
            ),
        )
    elif any(
        order.index(m.first) <= order.index(word.id) <= order.index(m.last)
        for m in session.stored.multiwords
    ):
        session.edit(
            "Remove the multiword token",
            lambda s, scheme: tokens.remove_multiword(s, scheme, nodes[0]),
        )
    else:
        split_word(context, multiword=True)


def split_sentence(context: EditorContext) -> None:
    context.session.split_sentence(_word(context.session).id)


def join_sentences(context: EditorContext) -> None:
    context.session.join_with_next()
