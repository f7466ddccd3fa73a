"""Accepting proposals, and choosing what they are learned from."""

from __future__ import annotations

from functools import partial

from treewright.treebank.sentence import Status
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import PHRASES, Action, EditorFeature, MenuGroup
from treewright_gui.features.proposals import accepting, doubts, learning, phrases


def _status(status: Status, keys: str) -> Action:
    return Action(
        f"status.{status.name.lower()}",
        f"Mark as {status}",
        partial(accepting.set_status, status=status),
        keys,
        checked=lambda context: context.session.status == status,
    )


def _set_up(context: EditorContext) -> None:
    context.proposals.led_on.connect(partial(phrases.select_next, context))


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Go",
            110,
            [Action("go.doubt", "Next difference, or most uncertain value", doubts.to_doubt, "U")],
        ),
        MenuGroup(
            "Proposals",
            100,
            [
                Action(
                    "propose.on",
                    "Show proposals",
                    learning.toggle_proposals,
                    "Ctrl+Shift+A",
                    "auto-fix",
                    checked=lambda context: context.preferences.proposals,
                ),
                Action(
                    "propose.confirm", "Accept this node", accepting.accept_nodes, "Shift+Return"
                ),
                Action("propose.next", "Next alternative", doubts.next_alternative, "Q"),
                Action(
                    "propose.order",
                    "Sort the sentences by uncertainty",
                    doubts.sort_by_uncertainty,
                    "Shift+U",
                    checked=lambda context: (
                        context.session.order and context.session.order is context.proposals.ranking
                    ),
                ),
            ],
        ),
        MenuGroup(
            "Proposals",
            200,
            [
                Action(
                    "phrase.accept",
                    "Accept the phrase, and go to the next",
                    phrases.accept,
                    "Y",
                    when=PHRASES,
                ),
                Action(
                    "phrase.build", "Group, with proposed labels", phrases.build, "B", when=PHRASES
                ),
                Action(
                    "phrase.steps",
                    "Propose one phrase at a time",
                    phrases.toggle_steps,
                    "P",
                    when=PHRASES,
                    checked=lambda context: context.preferences.stepwise,
                ),
            ],
        ),
        MenuGroup(
            "Proposals",
            400,
            [
                Action(
                    "propose.teacher",
                    "Also learn from another treebank…",
                    learning.learn_from_treebank,
                ),
                Action("propose.model", "Start from a saved model…", learning.start_from_model),
                Action(
                    "propose.parsed", "Take another parser's output…", learning.take_parser_output
                ),
                Action(
                    "propose.own", "Learn from this treebank alone", learning.learn_from_own_work
                ),
                Action(
                    "propose.retrain", "Retrain now", lambda context: context.proposals.retrain()
                ),
            ],
        ),
        MenuGroup(
            "Sentence",
            100,
            [
                Action(
                    "sentence.accept",
                    "Accept and go on",
                    accepting.accept_and_go_on,
                    "Return",
                    "check",
                ),
                *map(_status, Status, ("", "", "Ctrl+Return", "Shift+Q", "Shift+X")),
            ],
        ),
    ],
    set_up=_set_up,
)
