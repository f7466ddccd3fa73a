"""Accepting what is proposed, as far as it has been on the screen."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from treewright.treebank import edits, progress
from treewright.treebank.accepting import unreviewed_attributes
from treewright.treebank.gaps import untagged_word
from treewright.treebank.sentence import Layer, Status
from treewright.treebank.view import TreeView
from treewright_gui.canvas import walking
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.navigation import moving
from treewright_gui.features.view import viewing
from treewright_gui.widgets.notice import Answers


def has_been_seen(context: EditorContext, nodes: Collection[str] | None = None) -> bool:
    """Whether the proposals for these nodes, or for all, were on the screen. If not, show them."""
    if reason := context.canvas.show_unseen(nodes):
        context.say(f"{reason} Look them over, and accept again.")
    return not reason


def accept_nodes(context: EditorContext) -> None:
    session = context.session
    hidden = context.canvas.look.hidden
    title = f"Accept {session.view.name(context.session.selected_node().id)}"
    if not has_been_seen(context, with_parts(session.view, session.selection)):
        return
    sentence = session.view.sentence
    for node in session.selection:
        sentence = edits.confirm(sentence, session.scheme, node, hidden)
    session.edit(title, lambda *_: sentence)


def with_parts(view: TreeView, nodes: Collection[str]) -> set[str]:
    """These nodes, and all inside those that are phrases."""
    phrases = (node for node in nodes if view.is_phrase(view.nodes[node]))
    return {*nodes, *(part.id for phrase in phrases for part in view.subtree(phrase))}


def set_status(context: EditorContext, status: Status) -> None:
    if status is not Status.DONE:
        context.session.edit(f"Mark as {status}", lambda s, _: progress.set_status(s, status))
    elif _accept_sentence(context):
        _tell_what_is_open(context, context.session.row, _why_open(context))


def accept_and_go_on(context: EditorContext) -> None:
    session = context.session
    if not _accept_sentence(context):
        return
    accepted = session.row
    why_open = _why_open(context)
    if session.is_gold:
        moving.next_unfinished(context)
    elif (row := next(walking.rows_from_here(session, 1), None)) is not None:
        session.go(row)
    else:
        context.notice.tell("That was the last sentence.")
    _tell_what_is_open(context, accepted, why_open)


def _accept_sentence(context: EditorContext) -> bool:
    """Take what is shown, and say whether the tree is whole, so that the work can go on."""
    if not has_been_seen(context):
        return False
    if lacking := context.session.accept(context.canvas.look.hidden):
        context.notice.warn(f"Not finished: {lacking}")
    return not lacking


def _why_open(context: EditorContext) -> str:
    """Which layer of the sentence at hand is still open after accepting, and why."""
    session = context.session
    view = session.view
    scheme = session.scheme
    if session.status == Status.DONE:
        return ""
    if hidden := unreviewed_attributes(view):
        layers = " and ".join(dict.fromkeys(str(scheme.layer_of(name)) for name in hidden))
        roles = " and ".join(str(scheme.role_of(name) or name) for name in hidden)
        return f"in its {layers}: you have hidden the proposed {roles}."
    if (word := untagged_word(view)) and scheme.annotates(Layer.TAGS):
        return f"in its tags: {view.name(word.id)} has none."
    views = (TreeView(session.stored, other) for other in session.schemes)
    trees = [each.scheme.tree for each in views if each.nodes and progress.open_layers(each)]
    return f"in the tree “{trees[0]}”." if trees else ""


def _tell_what_is_open(context: EditorContext, row: int, why_open: str) -> None:
    if not why_open:
        return

    def show() -> None:
        viewing.show_all_proposals(context)
        context.session.go(row)

    answers: Answers = {"Show it": show, "Layers to annotate…": partial(context.run, "file.layers")}
    context.notice.tell(f"Sentence {row + 1:,} is still open {why_open}", answers, warning=True)
