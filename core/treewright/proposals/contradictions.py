"""Values that a model which never saw their sentence confidently contradicts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import log

from treewright.proposals.doubts import phrase_confidences, value_at
from treewright.proposals.model import Model, is_trainable, sample_evenly
from treewright.proposals.protocol import Alternatives, Choice
from treewright.treebank.clearing import cleared
from treewright.treebank.draft import Draft
from treewright.treebank.edits import why_not_attach
from treewright.treebank.findings import Finding
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import PARENT, Layer, Sentence
from treewright.treebank.view import TreeView

_FOLDS = 4
_MOST_LEARNED = 4000
_FEWEST = 20
_SURE = 0.9
_FLOOR = 1e-5
# Mistaken confidence is commoner in some decisions than in others.
_TAGS = 0.6
_HEADS = 0.7
_PHRASES = 0.7


def contradictions(
    views: Sequence[TreeView], progress: Callable[[int, int], None]
) -> Iterator[Finding]:
    """Find likely errors by cross-validation. A small treebank yields none."""
    if len(views) < _FEWEST:
        return
    for fold in range(_FOLDS):
        progress(fold * len(views) // _FOLDS, len(views))
        model = Model.untrained(views[0].scheme.kind)
        others = sample_evenly(
            [v for n, v in enumerate(views) if n % _FOLDS != fold], _MOST_LEARNED
        )
        for layer in Layer:  # apart, so that the parser trusts the tags that it will be given
            (part := Model(model.kind, {layer: model.methods[layer]})).learn(others)
            model.proposers |= part.proposers
        for count, number in enumerate(range(fold, len(views), _FOLDS)):
            progress(fold * len(views) // _FOLDS + count, len(views))
            yield from _in_sentence(model, views[number], number)


def _belief(sure: float) -> str:
    return f"a model is {min(sure, 0.99):.0%} sure that"


def _chance(choices: list[Choice], value: str) -> float:
    """A value's probability. One that is not listed gets a part of what the listed ones leave."""
    rest = min((1 - sum(p for _, p in choices)) / 2, 0.001)
    return max(dict(choices).get(value, rest), _FLOOR)


def _without(view: TreeView, names: Sequence[str]) -> Sentence:
    draft = Draft(view.sentence, view.scheme)
    for node in view.tree.nodes:
        for name in (name for name in names if view.get(node, name)):
            draft.set(node.id, name, "", None)
    return draft.freeze()


def _in_sentence(model: Model, view: TreeView, number: int) -> Iterator[Finding]:
    """The values of one sentence that the model contradicts.

    Each kind of value is proposed with all the others given.
    """
    scheme = view.scheme
    labels = Alternatives()
    trials = [(layer, scheme.names_in(layer)) for layer in (Layer.TAGS, Layer.SENSES)]
    trials += [(Layer.SYNTAX, scheme.relation_names)]
    if view.phrases and Role.CATEGORY in scheme.roles:
        trials.append((Layer.SYNTAX, (scheme.roles[Role.CATEGORY],)))
    for layer, names in trials:
        if is_trainable(view, layer) and not view.cycles:
            labels |= model.propose(_without(view, names), scheme, [layer]).alternatives
    for (node, name), choices in labels.items():
        role = scheme.role_of(name)
        if node in view.nodes and choices and role not in (None, Role.LEMMA):
            now = value_at(view, view.nodes[node], name)
            (best, sure) = choices[0]
            if now and best != now and sure >= _SURE:
                weight = log(sure / _chance(choices, now))
                if scheme.layer_of(name) is not Layer.SYNTAX:
                    weight *= _TAGS
                reason = f"{_belief(sure)} the {role} is “{best}”, not “{now}”"
                yield Finding(number, node, name, reason, weight, best)
    if not is_trainable(view, Layer.SYNTAX) or view.cycles:
        return
    sentence, anew = model.propose(
        cleared(view.sentence, scheme, [Layer.SYNTAX]), scheme, [Layer.SYNTAX]
    )
    moves = moved_in_phrases if scheme.kind is Kind.PHRASE else _other_heads
    relation = scheme.roles.get(Role.RELATION, "")
    for node, parent, sure, weight in moves(view, TreeView(sentence, scheme), anew):
        if sure >= _SURE and not why_not_attach(view, node, parent):
            # It counts too if the annotated label suits the new place better than the old.
            label = view.relation(view.nodes[node])
            there = anew.get((node, relation))
            here = labels.get((node, relation))
            if there and here:
                weight += log(_chance(there, label) / _chance(here, label)) * _HEADS
            reason = f"{_belief(sure)} it hangs from {view.name(parent)}"
            yield Finding(number, node, PARENT, reason, max(weight, 1), parent)


Reattachment = tuple[str, str, float, float]
"""A node, its better parent, that parent's probability, and the weight."""


def _other_heads(view: TreeView, _: TreeView, anew: Alternatives) -> Iterator[Reattachment]:
    for node in view.terminals:
        if (choices := anew.get((node.id, PARENT))) and choices[0].value != node.parent:
            best, sure = choices[0]
            yield node.id, best, sure, _HEADS * log(sure / _chance(choices, node.parent or ""))


def moved_in_phrases(
    view: TreeView, proposed: TreeView, anew: Alternatives
) -> Iterator[Reattachment]:
    """Nodes whose move would make an annotated phrase equal to a proposed one."""
    sure = phrase_confidences(proposed, anew)
    spans = view.spans
    phrases = {spans[node.id]: node for node in view.phrases}
    nodes = {spans[node.id]: node for node in view.tree.nodes}
    for each in proposed.tree.nodes:
        if each.parent in sure and (node := nodes.get(span := proposed.spans[each.id])):
            whole = proposed.spans[each.parent]
            target = phrases.get(whole) or phrases.get(whole & ~span)
            if (
                target
                and node.parent in spans
                and spans[node.parent] != whole
                and node is not target
            ):
                chance = sure[each.parent]
                yield node.id, target.id, chance, _PHRASES * log(chance / max(1 - chance, 0.002))
