"""Working through what the model is unsure of."""

from __future__ import annotations

from treewright.errors import TreewrightError
from treewright.project.session import Doubt, Session
from treewright.proposals.doubts import confidences, suggested, value_at
from treewright.treebank import edits
from treewright.treebank.removals import Removes
from treewright.treebank.sentence import EXISTENCE, PARENT, Status
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.editing import structure
from treewright_gui.features.gold import adjudicating

_MOST_RATED = 2000


def _title(session: Session, name: str) -> str:
    return {PARENT: "head", EXISTENCE: "phrase"}.get(name) or session.scheme.role_of(name) or name


def _at_hand(session: Session) -> Doubt | None:
    doubt = session.doubt
    return (
        doubt
        if doubt and (doubt.request_id, doubt.node) == (session.request_id, session.cursor)
        else None
    )


def _doubt(session: Session, node: str, name: str) -> Doubt:
    """What is shown comes first: it fits the rest best, but alone it may not be the likeliest."""
    shown = value_at(session.view, session.view.nodes[node], name)
    choices = sorted(session.alternatives[node, name], key=lambda choice: choice.value != shown)
    return Doubt(session.request_id, node, name, choices)


def _shown_confidences(context: EditorContext) -> dict[tuple[str, str], float]:
    sure = confidences(context.session.view, context.session.alternatives)
    return {key: p for key, p in sure.items() if key[1] not in context.canvas.look.hidden}


def to_doubt(context: EditorContext) -> None:
    """Each press leads on to the next most doubtful node; in the gold, to the next difference."""
    session = context.session
    if session.is_gold:
        adjudicating.next_difference(context)
        return
    sure = _shown_confidences(context)
    nodes = list(dict.fromkeys(node for node, _ in sorted(sure, key=sure.__getitem__)))
    if not nodes:
        raise TreewrightError("Nothing is proposed in this sentence.")
    is_again = _at_hand(session) and session.cursor in nodes
    node = nodes[(nodes.index(session.cursor) + 1) % len(nodes) if is_again else 0]
    name = min((key for key in sure if key[0] == node), key=sure.__getitem__)[1]
    session.select(node)
    session.doubt = _doubt(session, node, name)
    context.say(
        f"The {_title(session, name)} of {session.view.name(node)} is {sure[node, name]:.0%} sure."
    )


def next_alternative(context: EditorContext) -> None:
    """Give the node's most uncertain value its next likeliest alternative, round and round."""
    session = context.session
    node = context.session.selected_node()
    view = session.view
    doubt = _at_hand(session)
    if doubt is None or doubt.name == EXISTENCE:
        sure = _shown_confidences(context)
        own = [key for key in sure if key[0] == node.id and key[1] != EXISTENCE]
        if not own:
            raise TreewrightError(f"No value of {view.name(node.id)} is proposed.")
        doubt = _doubt(session, *min(own, key=sure.__getitem__))
    name = doubt.name
    now = value_at(view, node, doubt.name)
    choices = {
        value: p
        for value, p in suggested(doubt.choices, context.preferences.suggestions)
        if value == now or name != PARENT or not edits.why_not_attach(view, node.id, value)
    }
    values = list(dict.fromkeys([*choices, now]))
    if len(values) < 2:
        raise TreewrightError(
            f"No other {_title(session, name)} is likely. The models panel can suggest more."
        )
    value = values[(values.index(now) + 1) % len(values)]
    session.select(node.id)
    if name == PARENT:
        structure.attach_to(context, value)
    else:
        session.edit(
            f"Set the {_title(session, name)} of {view.name(node.id)}",
            lambda sentence, scheme: edits.set_whole_value(sentence, scheme, node.id, name, value),
            removes=Removes.VALUES,
        )
    session.doubt = doubt._replace(request_id=session.request_id)
    shown = view.name(value) if name == PARENT else value or "none"
    context.say(
        f"{_title(session, name).capitalize()} {values.index(value) + 1} of {len(values)}: "
        f"{shown}, {choices[value]:.0%}"
    )


def sort_by_uncertainty(context: EditorContext) -> None:
    """List the unfinished sentences, first those that would teach most; or all, as they stand."""
    from treewright.proposals.model import sample_evenly

    session = context.session
    proposing = context.proposals
    if session.order is not None and session.order is proposing.ranking:
        session.set_order(None)
        return
    if not (proposing.status and proposing.status.learned):
        raise TreewrightError("There is no model yet. Finish a sentence, with proposals on.")
    listed = session.places if session.order is None else session.order
    closed = (Status.DONE, Status.EXCLUDED)
    waiting = [p for p in listed if session.statuses[session.row_of(p) or 0] not in closed]
    if not waiting:
        raise TreewrightError("No sentence is left to annotate.")
    proposing.rate(rated := list(sample_evenly(waiting, _MOST_RATED)))
    context.say(f"Rating {len(rated):,} sentences…")
