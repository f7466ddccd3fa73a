"""What a label could be, likeliest first, and which of that fits what was typed."""

from __future__ import annotations

from typing import NamedTuple

from rapidfuzz.distance import OSA, LCSseq

from treewright.project.session import Session
from treewright.treebank.label_context import label_context
from treewright.treebank.scheme import Attribute, Role, split_tag
from treewright.treebank.sentence import ELEMENT, Node


class Completion(NamedTuple):
    """A value that is offered for a label, with the model's probability if there is one."""

    value: str
    description: str = ""
    probability: float | None = None


def describe(attribute: Attribute | None, value: str) -> str:
    if attribute is None:
        return ""
    if attribute.positions and len(value) == len(attribute.positions):
        parts = split_tag(value, attribute)
        words = (p.values.get(parts.get(p.name, ""), "") for p in attribute.positions)
        return ", ".join(dict.fromkeys(filter(None, words)))
    return attribute.values.get(value) or attribute.values.get(
        value.partition(":")[0].partition("+")[0], ""
    )


def options_for(session: Session, node: Node, name: str) -> list[Completion]:
    """The model's ranking, then what is used in this context, then the rest of the scheme."""
    view = session.view
    attribute = session.scheme.attribute(name)
    role = session.scheme.role_of(name)
    ranked = {value: p for value, p in session.alternatives.get((node.id, name), ()) if value}
    context = label_context(view, node, role)
    used = session.project.used_labels(name, context, anywhere=role is not Role.SENSE)
    values = dict.fromkeys([*ranked, *used, *(attribute.values if attribute else ())])
    element = node.attributes.get(ELEMENT, "")
    return [
        Completion(value, describe(attribute, value), ranked.get(value))
        for value in values
        if attribute is None or value in ranked or attribute.allows(value, element)
    ]


def matching(options: list[Completion], typed: str) -> list[tuple[Completion, bool]]:
    """The options that fit, best first; each with whether it fits closely enough to preselect."""
    wanted = typed.casefold()

    def fit(option: Completion) -> int | None:
        value = option.value.casefold()
        tests = (
            option.value == typed,
            value == wanted,
            value.startswith(wanted),
            value[:1] == wanted[:1] and LCSseq.similarity(wanted, value) == len(wanted),
            f" {wanted}" in f" {option.description.casefold()}",
            wanted in value,
            len(wanted) > 2 and OSA.distance(wanted, value[: len(wanted) + 1]) <= 1,
        )
        return tests.index(True) if any(tests) else None

    fits = [(rank, option) for option in options if (rank := fit(option)) is not None]
    fits.sort(key=lambda pair: pair[0])
    return [(option, rank <= 3 or (rank == 4 and len(wanted) > 3)) for rank, option in fits]
