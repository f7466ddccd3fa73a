"""What a simulated annotator must mend to turn what is shown into the gold, and how."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from treewright.proposals.doubts import value_at
from treewright.treebank import edits
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import EXISTENCE, PARENT, Layer, Node, Sentence
from treewright.treebank.view import TreeView


class Correction(NamedTuple):
    """One correction. `mend` is `None` while it must wait for another, or comes free with it."""

    node: str
    name: str
    mend: Callable[[Sentence, Scheme], Sentence] | None


def mistakes(shown: TreeView, gold: TreeView) -> list[Correction]:
    layers = [Layer.TAGS, Layer.SENSES]
    found = [
        _setting(shown.nodes[node.id], name, value_at(gold, node, name))
        for node in gold.terminals
        for name in (name for layer in layers for name in gold.scheme.names_in(layer))
        if shown.get(shown.nodes[node.id], name) != gold.get(node, name)
    ]
    return found + (_of_phrases if gold.scheme.kind is Kind.PHRASE else _of_heads)(shown, gold)


def _setting(node: Node, name: str, value: str, is_ready: bool = True) -> Correction:
    mend = partial(edits.set_whole_value, node=node.id, name=name, value=value)
    return Correction(node.id, name, mend if is_ready else None)


def _of_heads(shown: TreeView, gold: TreeView) -> list[Correction]:
    """The corrections that a dependency tree needs.

    A relation waits until its head is right. The root's comes with attaching to the root.
    """
    found = []
    relation = gold.scheme.roles.get(Role.RELATION)
    for right in gold.terminals:
        node = shown.nodes[right.id]
        label = gold.relation(right)
        if is_misplaced := node.parent != right.parent:
            mend = partial(edits.attach, node=node.id, parent=right.parent)
            found.append(Correction(node.id, PARENT, mend))
        is_free = is_misplaced and label and label == gold.scheme.root_relation
        if relation and shown.relation(node) != label and not is_free:
            found.append(_setting(node, relation, label, not is_misplaced))
    return found


def _by_words(view: TreeView) -> dict[tuple[int, int], Node]:
    """The nodes, bottom-up, keyed by their words and by how many nodes below have just those."""
    words = sum(view.spans[node.id] for node in view.terminals)
    found: dict[tuple[int, int], Node] = {}
    for node in reversed(view.top_down):
        span = view.spans[node.id] & words
        height = 0
        while (span, height) in found:
            height += 1
        if span:
            found[span, height] = node
    return found


def _of_phrases(shown: TreeView, gold: TreeView) -> list[Correction]:
    """The corrections that a phrase tree needs.

    Working on a phrase accepts all inside it, so that must be right first.
    """
    ours = _by_words(shown)
    theirs = _by_words(gold)
    twins = {node.id: ours[key] for key, node in theirs.items() if key in ours}
    wrong = {node.id: span for (span, _), node in ours.items() if (span, _) not in theirs}
    missing = [span for (span, height) in theirs if (span, height) not in ours]
    is_sound: dict[str | None, bool] = {}
    found = []
    for node in theirs.values():
        children = [child for child in gold.children[node.id] if child.id in is_sound]
        is_ready = all(is_sound[child.id] for child in children)
        twin = twins.get(node.id)
        is_sound[node.id] = is_ready and bool(
            twin and all(twins[child.id].parent == twin.id for child in children)
        )
        if twin is None:
            members = [twins[child.id].id for child in children] if is_ready else []
            found.append(
                Correction("", EXISTENCE, partial(edits.group, nodes=members) if members else None)
            )
    for phrase, span in wrong.items():  # building a phrase across it does away with it too
        is_ready = all(span & other in (0, span, other) for other in missing)
        found.append(
            Correction(
                phrase, EXISTENCE, partial(edits.dissolve, phrase=phrase) if is_ready else None
            )
        )
    for node in theirs.values():
        twin = twins.get(node.id)
        labelled = {
            Role.CATEGORY: is_sound[node.id],
            Role.RELATION: is_sound.get(node.parent, is_sound[node.id] and not (wrong or missing)),
        }
        for role, is_ready in labelled.items():
            name = gold.scheme.roles.get(role)
            value = gold.value(node, role)
            if name and value != (shown.value(twin, role) if twin else ""):
                found.append(_setting(twin or node, name, value, is_ready))
    return found
