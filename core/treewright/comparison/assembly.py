"""Making a sentence from answers. Those that would break the tree give way to earlier ones."""

from __future__ import annotations

from collections.abc import Mapping

from msgspec.structs import replace

from treewright.comparison.ballots import NO_PHRASE, Ballot, Question, attribute_of, is_bracket
from treewright.treebank.draft import fresh_id
from treewright.treebank.renaming import LINK
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import PARENT, ROOT, Link, Node, Sentence

Brackets = Mapping[str, frozenset[str]]


def crosses(one: frozenset[str], other: frozenset[str]) -> bool:
    return not (one.isdisjoint(other) or one <= other or other <= one)


def compatible(answers: Mapping[Question, str], brackets: Brackets) -> dict[Question, str]:
    """The answers, without heads that close a cycle and brackets that overlap another."""
    kept: dict[Question, str] = {}
    standing: list[frozenset[str]] = []
    for (unit, name), value in answers.items():
        if name == PARENT:
            above: str | None = value
            while above not in (None, unit):
                above = kept.get((above, PARENT))
            if above == unit:
                continue
        elif is_bracket(unit) and name == Role.CATEGORY and value != NO_PHRASE:
            if any(crosses(brackets[unit], other) for other in standing):
                continue
            standing.append(brackets[unit])
        kept[unit, name] = value
    return kept


def assembled(
    gold: Ballot, answers: Mapping[Question, str], brackets: Brackets, is_parsed: bool
) -> Sentence:
    """The gold's words with these answers. Phrases that it had keep their ids."""
    view = gold.items[0].view
    scheme = view.scheme
    sentence = view.sentence
    answers = compatible(answers, brackets)
    phrases = [
        u
        for (u, name), value in answers.items()
        if is_bracket(u) and name == Role.CATEGORY and value != NO_PHRASE
    ]
    phrases.sort(key=lambda unit: (len(brackets[unit]), int(unit.rpartition(" ")[2])))
    ids = {node.id: node.id for node in view.tree.nodes if not view.is_phrase(node)}
    ids |= {unit: gold.nodes[unit][1].id if unit in gold.nodes else fresh_id() for unit in phrases}
    values: dict[str, dict[str, str]] = {unit: {} for unit in ids}
    links = [
        k
        for k in sentence.links
        if k.source not in view.nodes or k.sentence or k.target not in (ROOT, *view.nodes)
    ]
    for (unit, name), value in answers.items():
        kind, is_link, target = name.partition(LINK)
        if value and unit in ids and is_link and (target in ids or target == ROOT):
            label = "" if value == LINK else value
            links.append(Link(kind, ids[unit], ids.get(target, ROOT), label))
        elif value and unit in ids and not is_link and name != PARENT:
            values[unit][attribute_of(name, scheme)] = value
    tokens = {token.id: token for token in sentence.tokens}
    nodes = []
    for unit, node_id in ids.items():
        old = view.nodes.get(node_id) or Node(node_id)
        shared = {
            name: value for name, value in values[unit].items() if view.holder(old, name) is not old
        }
        if old.token:
            tokens[old.token] = replace(tokens[old.token], attributes=shared, origins=None)
        parent = answers.get((unit, PARENT)) or None
        if scheme.kind is Kind.PHRASE:
            words = brackets.get(unit, {unit})
            higher = phrases[phrases.index(unit) + 1 :] if unit in brackets else phrases
            parent = next(
                (ids[p] for p in higher if words <= brackets[p]), ROOT if is_parsed else None
            )
        nodes.append(
            Node(
                node_id,
                parent,
                old.token,
                {n: v for n, v in values[unit].items() if n not in shared},
            )
        )
    order = {node_id: place for place, node_id in enumerate(view.nodes)}
    nodes.sort(key=lambda node: order.get(node.id, len(order)))
    alive = {
        node.id for tree in sentence.trees if tree is not view.tree for node in tree.nodes
    } | set(ids.values())
    links = [link for link in links if link.source in alive]
    if set(links) == set(sentence.links):  # keep their order
        links = list(sentence.links)
    return replace(
        sentence.with_tree(view.tree.with_nodes(nodes)),
        tokens=tuple(tokens.values()),
        links=tuple(links),
    )
