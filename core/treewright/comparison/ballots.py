"""A tree as a set of separate answers, so that people's trees can be compared and mixed.

A question is a unit and a name. A unit is one of the gold's nodes, by id, or a bracket
over some of them. A name is a role, another attribute, `PARENT`, or a further edge.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from treewright.comparison.alignment import aligned_words
from treewright.comparison.matching import AnnotatedSentence
from treewright.treebank.progress import is_finished
from treewright.treebank.renaming import LINK, bracket_name
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import PARENT, ROOT, Layer, Node
from treewright.treebank.view import TreeView

Question = tuple[str, str]
NO_PHRASE = "—"
WORDS: Question = ("", "words")


@dataclass
class Ballot:
    """One person's answers. `nodes` says which of their nodes each unit is."""

    name: str
    items: list[AnnotatedSentence]
    layers: set[Layer] = field(default_factory=set)
    answers: dict[Question, str] = field(default_factory=dict)
    nodes: dict[str, tuple[AnnotatedSentence, Node]] = field(default_factory=dict)
    brackets: dict[str, frozenset[str]] = field(default_factory=dict)

    def answer(self, question: Question, scheme: Scheme) -> str | None:
        """This person's answer to a question.

        It is `None` where they have no say: the layer is unfinished, or the word not theirs.
        """
        unit, name = question
        is_structural = name == PARENT or LINK in name or is_bracket(unit)
        layer = Layer.SYNTAX if is_structural else scheme.layer_of(attribute_of(name, scheme))
        if not self.layers or (layer and layer not in self.layers):
            return None
        if unit in self.nodes or question == WORDS:
            return self.answers.get(question, None if name == PARENT else "")
        return NO_PHRASE if is_bracket(unit) and name == Role.CATEGORY else None


def is_bracket(unit: str) -> bool:
    return unit.startswith("[")


def attribute_of(name: str, scheme: Scheme) -> str:
    return scheme.roles.get(name, name)  # type: ignore[call-overload,no-any-return]


def ballot_of(
    name: str,
    gold: list[AnnotatedSentence],
    items: list[AnnotatedSentence],
    wanted: AnnotatedSentence,
) -> Ballot:
    """The answers of `items` about the `wanted` one of the gold's sentences."""
    ballot = Ballot(
        name, items, {layer for layer in Layer if all(is_finished(i.view, layer) for i in items)}
    )
    ours, theirs = aligned_words([gold, items])
    units = {
        (item, node.id): ours[key][1].id
        for key, (item, node) in theirs.items()
        if key in ours and ours[key][0] is wanted
    }
    ballot.answers[WORDS] = " ‖ ".join(" ".join(map(i.view.form, i.view.terminals)) for i in items)
    for item in items:
        own = {node: unit for (holder, node), unit in units.items() if holder is item}
        _add_empty_nodes(own, item.view, wanted.view)
        _add_brackets(ballot, own, item.view)
        _add_answers(ballot, own, item)
    return ballot


def _add_empty_nodes(units: dict[str, str], view: TreeView, gold: TreeView) -> None:
    """Match traces with the gold's in `units`, by the word before them and their own form."""

    def places(of: TreeView, names: dict[str, str] | None) -> dict[tuple[str, ...], str]:
        found = {}
        place = ("",)
        for node in (node for node in of.tree.nodes if node.token):
            if of.is_empty(node):
                place += (of.form(node),)  # type: ignore[assignment]
                found[place] = node.id
            else:
                place = (node.id if names is None else names.get(node.id, "?"),)
        return found  # type: ignore[return-value]

    if len(view.sentence.words) < len(view.sentence.tokens):
        ours = places(gold, None)
        units.update(
            {node: ours[place] for place, node in places(view, units).items() if place in ours}
        )


def _add_brackets(ballot: Ballot, units: dict[str, str], view: TreeView) -> None:
    """Add a unit for each phrase, named by its words and its height in a unary chain."""
    if not view.phrases:
        return
    below: dict[str | None, set[str]] = {}
    seen: Counter[frozenset[str]] = Counter()
    for node in reversed(view.top_down):
        if node.token is None:
            words = frozenset(below.get(node.id, ()))
        elif node.id in units:
            words = frozenset([units[node.id]])
        else:
            words = frozenset()
        below.setdefault(node.parent, set()).update(words)
        if words and node.token is None:
            seen[words] += 1
            units[node.id] = f"{bracket_name(words)} {seen[words]}"
            ballot.brackets[units[node.id]] = words


def _add_answers(ballot: Ballot, units: dict[str, str], item: AnnotatedSentence) -> None:
    view = item.view
    answers = ballot.answers
    names = {attribute: str(role) for role, attribute in view.scheme.roles.items()}
    for node_id, unit in units.items():
        node = view.nodes[node_id]
        token = view.token(view.nodes[node_id])
        ballot.nodes[unit] = item, node
        values = {**(token.attributes if token else {}), **node.attributes}
        answers.update(((unit, names.get(name, name)), value) for name, value in values.items())
        if is_bracket(unit):
            answers.setdefault((unit, Role.CATEGORY.value), "")
        if view.scheme.kind is Kind.DEPENDENCY and (node.parent in units or node.parent == ROOT):
            answers[unit, PARENT] = units.get(node.parent, ROOT)
    for link in view.sentence.links:
        if (
            link.source in units
            and not link.sentence
            and (link.target in units or link.target == ROOT)
        ):
            answers[units[link.source], f"{link.kind}{LINK}{units.get(link.target, ROOT)}"] = (
                link.label or LINK
            )
