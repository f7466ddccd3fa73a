"""What changed between two revisions of one sentence, in words."""

from __future__ import annotations

from collections.abc import Sequence

from treewright.treebank.progress import sentence_status
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import ROOT, Node, Sentence
from treewright.treebank.view import TreeView


def describe_changes(
    old: Sentence | None, new: Sentence | None, schemes: Sequence[Scheme]
) -> list[str]:
    if old is None or new is None:
        return [f"added: {new.text}" if new else f"removed: {old and old.text}"]
    changes = []
    if old.text != new.text:
        changes.append(f"text: {old.text} → {new.text}")
    else:
        for scheme in schemes:
            changes += _tree_changes(TreeView(old, scheme), TreeView(new, scheme))
    statuses = [sentence_status(sentence, schemes) for sentence in (old, new)]
    if statuses[0] != statuses[1]:
        changes.append(" → ".join(statuses))
    if set(old.links) != set(new.links):
        changes.append("secondary edges or links")
    if old.notes != new.notes:
        changes.append("comments")
    if old.alignment != new.alignment:
        changes.append("links to the translation")
    return changes or ["reviewed, with no change"]


def changed_nodes(old: TreeView, new: TreeView) -> list[str]:
    """The nodes of the new tree that were added, moved or given another value."""
    before = _by_place(old)
    return [
        node.id
        for key, node in _by_place(new).items()
        if key not in before or _values(old, before[key]) != _values(new, node)
    ]


def _tree_changes(old: TreeView, new: TreeView) -> list[str]:
    before = _by_place(old)
    after = _by_place(new)
    changes = [f"phrase {_name(old, before[key].id)} removed" for key in before if key not in after]
    for key, node in after.items():
        if key not in before:
            changes.append(f"{_name(new, node.id)} added")
            continue
        values = [_values(old, before[key]), _values(new, node)]
        for name in dict.fromkeys((*values[0], *values[1])):
            if values[0].get(name) != values[1].get(name):
                changes.append(
                    f"{new.form(node)}: {name} {values[0].get(name) or '–'} → "
                    f"{values[1].get(name) or '–'}"
                )
    return changes


def _by_place(view: TreeView) -> dict[object, Node]:
    """The nodes, under keys that hold from one revision to the next.

    A phrase is known by its words, since files renumber phrases.
    """
    return {
        (
            view.spans[node.id],
            sum(view.spans[a] == view.spans[node.id] for a in view.ancestors(node.id)),
        )
        if view.is_phrase(node)
        else place: node
        for place, node in enumerate(view.tree.nodes)
    }


def _name(view: TreeView, node_id: str) -> str:
    inside = {node.id for node in view.subtree(node_id)} - {node_id}
    words = " ".join(view.form(node) for node in view.terminals if node.id in inside)
    return f"[{view.form(view.nodes[node_id])} {words}]".replace(" ]", "]")


def _values(view: TreeView, node: Node) -> dict[str, str]:
    token = view.token(node)
    values = {**(token.attributes if token else {}), **node.attributes}
    parent = view.nodes.get(node.parent or "")
    if node.parent == ROOT:
        head = "root"
    elif parent:
        head = view.form(parent)
    else:
        head = ""
    if parent and parent.token and sum(view.form(other) == head for other in view.terminals) > 1:
        head += f" ({view.tree.nodes.index(parent) + 1})"
    return {"head": head} | {
        str(view.scheme.role_of(name) or name): v for name, v in values.items() if name[0] != "#"
    }
