"""Applying a request's commands to its matches in one sentence."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from treewright.errors import RefusedEdit
from treewright.queries.request import Query, RewriteCommand
from treewright.treebank import edits
from treewright.treebank.faults import structural_faults
from treewright.treebank.reshaping import has_gap
from treewright.treebank.scheme import TAG_ROLES, Role, split_tag
from treewright.treebank.sentence import ROOT, Node, Sentence
from treewright.treebank.view import TreeView


def rewritten(view: TreeView, request: Query, matches: Iterable[Sequence[str]]) -> Sentence:
    """The sentence after the query's commands are applied to these matches.

    It is all matches or none: `RefusedEdit` is raised where the tree would break.
    """
    now = view
    for match in matches:
        bound = dict(zip(request.nodes, match, strict=False))
        for command in request.commands:
            nodes = [bound[name] for name in command.nodes]
            if command.verb != "dissolve" or nodes[0] in now.nodes:  # matches may share it
                now = TreeView(_applied(now, view, command, nodes), view.scheme)
    flaws = _flaws(now)
    if new := flaws.keys() - _flaws(view).keys():
        raise RefusedEdit(flaws[next(iter(new))])
    return now.sentence


def _flaws(view: TreeView) -> dict[str, str]:
    flaws = {fault.node: fault.message for fault in structural_faults(view)}
    if view.scheme.single_root and len(view.children[ROOT]) > 1:
        flaws["roots"] = "The tree would have several nodes under the root."
    if view.scheme.continuous and any(map(has_gap, view.spans.values())):
        flaws["gaps"] = "This format cannot hold crossing branches."
    if any(node.parent is None for node in (*view.terminals, *view.phrases)):
        flaws["loose"] = "A node would be left without a parent."
    return flaws


def _applied(view: TreeView, old: TreeView, command: RewriteCommand, nodes: list[str]) -> Sentence:
    sentence = view.sentence
    scheme = view.scheme
    value = command.value
    if command.verb == "attach":
        sentence = edits.attach(sentence, scheme, nodes[1], nodes[0])
        return edits.set_relation(sentence, scheme, nodes[1], value) if value else sentence
    if ROOT in nodes or any(node not in view.nodes for node in nodes):
        raise RefusedEdit("A matched node is the root, or an earlier change removed it.")
    if command.verb == "detach":
        return edits.attach(sentence, scheme, nodes[0], None)
    if command.verb == "group":
        return edits.group(sentence, scheme, nodes, value)
    if command.verb == "dissolve":
        return edits.dissolve(sentence, scheme, nodes[0])
    if len(nodes) > 1:  # as it was, so that two values can be swapped
        value = _value(old, old.nodes[nodes[1]], value)
    name, value = _whole(view, view.nodes[nodes[0]], command.name, value)
    is_same = view.get(view.nodes[nodes[0]], name) == value
    return sentence if is_same else edits.set_value(sentence, scheme, nodes[0], name, value)


def _attribute(view: TreeView, name: str) -> str:
    roles = {role.replace(" ", "_"): player for role, player in view.scheme.roles.items()}
    return name if view.scheme.attribute(name) else roles.get(name, "")


def _lists(view: TreeView) -> list[str]:
    names = [*(view.scheme.roles.get(role, "") for role in TAG_ROLES), "misc"]
    return [name for name in names if view.scheme.attribute(name)]


def _value(view: TreeView, node: Node, name: str) -> str:
    if name == "form" or _attribute(view, name):
        return view.form(node) if name == "form" else view.get(node, _attribute(view, name))
    parts = (split_tag(view.get(node, n), view.scheme.attribute(n)) for n in _lists(view))
    return next((each[name] for each in parts if name in each), "")


def _whole(view: TreeView, node: Node, name: str, value: str) -> tuple[str, str]:
    """The attribute to set and its value, also for one category of the morphology."""
    if attribute := _attribute(view, name):
        return attribute, value
    holders: list[str] = []
    for holder in _lists(view):
        old = view.get(node, holder)
        declared = view.scheme.attribute(holder)
        places = (
            [position.name.replace(" ", "_") for position in declared.positions] if declared else []
        )
        if name in places and len(old) == len(places) and len(value) <= 1:
            return holder, old[: places.index(name)] + (value or "-") + old[
                places.index(name) + 1 :
            ]
        is_morphology = holder == view.scheme.roles.get(Role.MORPHOLOGY)
        if f"|{name}=" in f"|{old}":
            holders.insert(0, holder)
        elif is_morphology and ("=" in old or not old) and name[:1].isupper():
            holders.append(holder)
    if not holders:
        raise RefusedEdit(f"{view.name(node.id)} has no attribute “{name}” that can be set.")
    parts = [p for p in view.get(node, holders[0]).split("|") if p and p.partition("=")[0] != name]
    if value:
        parts.append(f"{name}={value}")
    return holders[0], "|".join(parts if holders[0] == "misc" else sorted(parts, key=str.lower))
