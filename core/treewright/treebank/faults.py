"""What is wrong with a tree, whatever its format."""

from __future__ import annotations

from typing import NamedTuple

from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT, Sentence
from treewright.treebank.view import TreeView


class Fault(NamedTuple):
    """Something that is wrong with a tree, and the node where it is."""

    node: str
    message: str


def structural_faults(view: TreeView) -> list[Fault]:
    """What makes a tree unsound. No edit adds one of these; files do."""
    faults = [
        Fault(cycle[-1], "cycle through " + ", ".join(map(view.name, reversed(cycle))))
        for cycle in view.cycles
    ]
    for node in view.tree.nodes:
        if node.parent not in (None, ROOT) and node.parent not in view.nodes:
            faults.append(Fault(node.id, f"the parent of {view.name(node.id)} does not exist"))
        if view.is_phrase(node) and not view.children[node.id]:
            faults.append(Fault(node.id, f"the phrase {view.name(node.id)} has no children"))
    everywhere = {ROOT, *(node.id for tree in view.sentence.trees for node in tree.nodes)}
    for link in view.sentence.links:
        if link.source in view.nodes and not link.sentence and link.target not in everywhere:
            name = view.name(link.source)
            faults.append(Fault(link.source, f"a {link.kind} edge of {name} leads nowhere"))
    return faults


def scheme_faults(view: TreeView) -> list[Fault]:
    """Where a sound tree departs from its scheme."""
    scheme = view.scheme
    faults = []
    if scheme.single_root:
        for node in view.children[ROOT][1:]:
            faults.append(Fault(node.id, f"{view.name(node.id)} is a second node under the root"))
    if scheme.root_relation:
        for node in view.terminals:
            relation = view.value(node, Role.RELATION)
            if (
                node.parent
                and relation
                and (relation == scheme.root_relation) != (node.parent == ROOT)
            ):
                rule = (
                    f"“{scheme.root_relation}” belongs on the node under the root, and only there"
                )
                faults.append(Fault(node.id, f"{view.name(node.id)}: {rule}"))
    for link in view.sentence.links:
        if link.stale and link.source in view.nodes:
            edge = f"the {link.kind} edge “{link.label}” of {view.name(link.source)}"
            faults.append(Fault(link.source, f"{edge} may be stale: its basic edge has changed"))
    for role, name in scheme.roles.items():
        attribute = scheme.attribute(name)
        if attribute is None or not attribute.values or attribute.advisory:
            continue
        for node in view.tree.nodes:
            value = view.get(node, name)
            if (
                value
                and value not in attribute.values
                and value.partition(":")[0] not in attribute.values
            ):
                faults.append(Fault(node.id, f"the {role} “{value}” is not in the scheme"))
    return faults


def inconsistency(sentence: Sentence) -> str:
    """What no reader and no edit ever makes, so that all code may rely on it. Empty if nothing."""
    tokens = {token.id for token in sentence.tokens}
    if len(tokens) < len(sentence.tokens):
        return "two words have one id"
    if any(not {m.first, m.last} <= tokens for m in sentence.multiwords):
        return "a multiword token names a word that is not there"
    for tree in sentence.trees:
        if len({ROOT, *(node.id for node in tree.nodes)}) <= len(tree.nodes):
            return "two nodes have one id"
        own = [node.token for node in tree.nodes if node.token is not None]
        if own and (len(own) != len(tokens) or set(own) != tokens):
            return "its words and nodes do not pair up"
    return "" if sentence.trees else "it has no tree"


def all_faults(view: TreeView) -> list[Fault]:
    """What is wrong with a tree, in its structure and by its scheme."""
    return structural_faults(view) + scheme_faults(view)
