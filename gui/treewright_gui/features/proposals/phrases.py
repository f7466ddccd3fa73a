"""Building a phrase tree with the model, one phrase at a time."""

from __future__ import annotations

from treewright.errors import TreewrightError
from treewright.proposals.doubts import phrase_confidences
from treewright.proposals.phrases.steps import awaits_review, next_phrase
from treewright.treebank import edits
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.editing.structure import group_selection
from treewright_gui.features.proposals import accepting


def toggle_steps(context: EditorContext) -> None:
    context.preferences.change(stepwise=not context.preferences.stepwise)
    context.proposals.lead_on()
    context.proposals.ask(anew=True)


def build(context: EditorContext) -> None:
    """Group the selection, and leave its category and edge labels to the model."""
    if not (context.proposals.status and context.proposals.status.learned):
        raise TreewrightError("There is no model yet. G groups, and asks for the category.")
    group_selection(context.session)


def accept(context: EditorContext) -> None:
    """Accept the selected phrase and go on to the next; on any other node, just go there."""
    session = context.session
    if (node := session.node) and awaits_review(session.view, node):
        if not accepting.has_been_seen(context, accepting.with_parts(session.view, [node.id])):
            return
        title = f"Accept {session.view.name(node.id)}"
        session.edit(
            title, lambda sentence, scheme: edits.confirm_phrase(sentence, scheme, node.id)
        )
        context.proposals.lead_on()
    else:
        select_next(context)


def select_next(context: EditorContext) -> None:
    session = context.session
    view = session.view
    phrase = next_phrase(session.view, session.alternatives)
    if phrase is None:
        context.say("No other phrase is proposed.")
        return
    session.select(phrase.id)
    sure = phrase_confidences(view, session.alternatives).get(phrase.id)
    chance = f" is {sure:.0%} sure" if sure else ""
    keys = (context.keymap.first(action) for action in ("phrase.accept", "tree.dissolve"))
    context.say("{}{}: {} accepts it, {} rejects it.".format(view.name(phrase.id), chance, *keys))
