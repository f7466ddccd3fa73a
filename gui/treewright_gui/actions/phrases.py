"""Building a phrase tree with the model, one phrase at a time."""

from __future__ import annotations

from typing import TYPE_CHECKING

from treewright.errors import TreewrightError
from treewright.proposals.doubts import phrase_confidences
from treewright.proposals.phrases.steps import awaits_review, next_phrase
from treewright.treebank import edits
from treewright_gui.actions import accepting
from treewright_gui.actions.structure import group_selection

if TYPE_CHECKING:
    from treewright_gui.window import Window


def toggle_steps(window: Window) -> None:
    window.preferences.change(stepwise=not window.preferences.stepwise)
    window.proposals.lead_on()
    window.proposals.ask(anew=True)


def build(window: Window) -> None:
    """Group the selection, and leave its category and edge labels to the model."""
    if not (window.proposals.status and window.proposals.status.learned):
        raise TreewrightError("There is no model yet. G groups, and asks for the category.")
    group_selection(window.session)


def accept(window: Window) -> None:
    """Accept the selected phrase and go on to the next; on any other node, just go there."""
    session = window.session
    if (node := session.node) and awaits_review(session.view, node):
        if not accepting.has_been_seen(window, accepting.with_parts(session.view, [node.id])):
            return
        title = f"Accept {session.view.name(node.id)}"
        session.edit(
            title, lambda sentence, scheme: edits.confirm_phrase(sentence, scheme, node.id)
        )
        window.proposals.lead_on()
    else:
        select_next(window)


def select_next(window: Window) -> None:
    session = window.session
    view = session.view
    phrase = next_phrase(session.view, session.alternatives)
    if phrase is None:
        window.say("No other phrase is proposed.")
        return
    session.select(phrase.id)
    sure = phrase_confidences(view, session.alternatives).get(phrase.id)
    chance = f" is {sure:.0%} sure" if sure else ""
    keys = (window.keymap.first(action) for action in ("phrase.accept", "tree.dissolve"))
    window.say("{}{}: {} accepts it, {} rejects it.".format(view.name(phrase.id), chance, *keys))
