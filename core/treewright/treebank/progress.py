"""How far a sentence has come: the status of its layers, and the review of proposals."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any

from msgspec.structs import replace

from treewright.treebank.draft import Draft
from treewright.treebank.scheme import TAG_ROLES, Kind, Role, Scheme
from treewright.treebank.sentence import (
    ELEMENT,
    EXISTENCE,
    PARENT,
    ROOT,
    Layer,
    Node,
    Origin,
    Sentence,
    Status,
    Token,
    origin_of,
)
from treewright.treebank.view import TreeView, is_punctuation


def is_complete(view: TreeView, layer: Layer) -> bool:
    """Whether the layer has a value wherever it needs one. Senses need only a start."""
    nodes = view.terminals
    if not nodes:
        return False
    if layer is Layer.SYNTAX:
        return all(node.parent is not None for node in (*nodes, *view.phrases))
    if layer is Layer.SENSES:
        return any(view.value(node, Role.SENSE) for node in nodes)
    names = [view.scheme.roles[role] for role in TAG_ROLES if role in view.scheme.roles]
    words = [node for node in nodes if node.token] or nodes
    return any(all(view.get(node, name) for node in words) for name in names)


def layer_status(view: TreeView, layer: Layer) -> Status:
    """The recorded status. A layer that nobody has touched is done if it came complete."""
    status = view.sentence.status.get(layer)
    if status in (None, Status.DONE) and not is_complete(view, layer):
        if status is None:
            return Status.NEW
        return Status.DONE if layer is Layer.SENSES else Status.IN_PROGRESS
    return status or Status.DONE


def is_finished(view: TreeView, layer: Layer) -> bool:
    return layer_status(view, layer) is Status.DONE


def sentence_status(sentence: Sentence, scheme: Scheme) -> Status:
    for status in (Status.EXCLUDED, Status.IN_DOUBT, Status.IN_PROGRESS):
        if status in sentence.status.values():
            return status
    status = layer_status(TreeView(sentence, scheme), Layer.SYNTAX)
    reviewed = Status.DONE in sentence.status.values()
    return Status.IN_PROGRESS if status is Status.NEW and reviewed else status


def mark_touched(
    before: Sentence, after: Sentence, scheme: Scheme, layer: Layer | None
) -> Sentence:
    """An edit starts work on its layer. Correcting a finished layer leaves it finished."""
    if layer is None or before.status.get(layer) not in (None, Status.NEW, Status.DONE):
        return after
    old, new = TreeView(without_proposals(before), scheme), TreeView(after, scheme)
    if (
        is_finished(old, layer)
        and is_finished(new, layer)
        and not (layer is Layer.SYNTAX and what_is_lacking(new) and not what_is_lacking(old))
    ):
        return after
    return replace(after, status={**after.status, layer: Status.IN_PROGRESS})


def set_status(sentence: Sentence, status: Status) -> Sentence:
    return replace(sentence, status=dict.fromkeys(Layer, status))


def set_note(sentence: Sentence, node: str, text: str) -> Sentence:
    """A remark on a node, or with an empty `node` on the sentence. It stays in the project."""
    notes = {**sentence.notes, node: text.strip()}
    return replace(sentence, notes={node: note for node, note in notes.items() if note})


def accept(sentence: Sentence, scheme: Scheme) -> tuple[Sentence, str]:
    """Take every proposal and finish each layer that is whole; also say what is still lacking."""
    sentence = _confirmed(_map_origins(sentence, lambda o: o if o.reviewed else Origin.ACCEPTED))
    if scheme.kind is Kind.PHRASE:
        draft = Draft(sentence, scheme)
        loose = draft.view.children[None]
        view = draft.view
        words = [
            n for n in loose if n.token and not (view.is_empty(n) or is_punctuation(view.form(n)))
        ]
        # Top phrases and punctuation go under the root. A word left over was more likely forgotten.
        if view.phrases or len(words) <= 1:
            for node in (node for node in loose if node not in words or not view.phrases):
                draft.attach(node.id, ROOT, Origin.ACCEPTED)
        sentence = draft.freeze()
    view = TreeView(sentence, scheme)
    lacking = what_is_lacking(view)
    status = {layer: Status.DONE for layer in Layer if is_complete(view, layer)}
    if lacking:
        status[Layer.SYNTAX] = Status.IN_PROGRESS
    status[Layer.SENSES] = Status.DONE
    return replace(sentence, status=status, rejected=sentence.rejected * bool(lacking)), lacking


def what_is_lacking(view: TreeView) -> str:
    """Why the tree cannot count as finished; empty if it can."""
    nodes = (*view.terminals, *view.phrases)
    if loose := [node for node in nodes if node.parent is None]:
        others = f" and {len(loose) - 1} more are" if len(loose) > 1 else " is"
        return f"{view.name(loose[0].id)}{others} not attached yet."
    if view.cycles:
        return f"{view.name(view.cycles[0][0])} is in a cycle."
    if view.scheme.single_root and len(view.children[ROOT]) > 1:
        return "This treebank allows one node under the root, and there are several."
    for attribute in view.scheme.attributes:
        if not attribute.required or attribute.name == view.scheme.roles.get(Role.FORM):
            continue
        for node in nodes:
            applies = node.attributes.get(ELEMENT, "") in attribute.required
            if attribute.on_word and node.token is None:
                continue
            if applies and not view.get(node, attribute.name):
                return f"{view.name(node.id)} has no {attribute.name}, which the schema requires."
    return misplaced_children(view)


def misplaced_children(view: TreeView) -> str:
    for parent in (ROOT, *view.nodes) if view.scheme.patterns else ():
        element = ROOT if parent == ROOT else view.nodes[parent].attributes.get(ELEMENT, "")
        children = "".join(f"{c.attributes.get(ELEMENT)}," for c in view.ordered_children(parent))
        if children and not re.fullmatch(view.scheme.patterns.get(element, ".*"), children):
            return f"The schema does not allow these kinds of children under {view.name(parent)}."
    return ""


def has_unreviewed(sentence: Sentence) -> bool:
    return any(
        not origin.reviewed
        for holder in _holders(sentence)
        if holder.origins
        for origin in holder.origins.values()
    )


def without_proposals(sentence: Sentence) -> Sentence:
    """The sentence as people left it: what is trained on, scored and written."""
    if not any(h.origins and Origin.PROPOSED in h.origins.values() for h in _holders(sentence)):
        return sentence
    nodes = [node for tree in sentence.trees for node in tree.nodes]
    gone = {node.id for node in nodes if origin_of(node, EXISTENCE) is Origin.PROPOSED}

    def strip(holder: Any) -> Any:
        if isinstance(holder, Node) and holder.parent in gone:
            holder = replace(holder, origins={**(holder.origins or {}), PARENT: Origin.PROPOSED})
        if not holder.origins:
            return holder
        proposed = {name for name, origin in holder.origins.items() if origin is Origin.PROPOSED}
        return replace(
            holder,
            attributes={k: v for k, v in holder.attributes.items() if k not in proposed},
            origins={k: v for k, v in holder.origins.items() if k not in proposed} or None,
            **({"parent": None} if PARENT in proposed else {}),
        )

    return replace(
        sentence,
        tokens=tuple(map(strip, sentence.tokens)),
        trees=tuple(
            tree.with_nodes(strip(node) for node in tree.nodes if node.id not in gone)
            for tree in sentence.trees
        ),
        links=tuple(k for k in sentence.links if k.source not in gone and k.target not in gone),
    )


def without_origins(sentence: Sentence) -> Sentence:
    """The annotation alone, as a file holds it: no origins, status, notes or alignment."""
    sentence = _confirmed(_map_origins(sentence, lambda _: Origin.IMPORTED))
    is_plain = not (
        sentence.status
        or sentence.notes
        or sentence.decisions
        or sentence.rejected
        or sentence.alignment
    )
    return (
        sentence
        if is_plain
        else replace(sentence, status={}, notes={}, decisions={}, rejected=(), alignment=None)
    )


def as_preannotation(sentence: Sentence, scheme: Scheme) -> Sentence:
    """Mark all annotation as waiting for review."""
    names = {name for layer in Layer for name in scheme.names_in(layer)}

    def mark(holder: Any) -> Any:
        found = [name for name in holder.attributes if name in names]
        if getattr(holder, "parent", None) is not None:
            found.append(PARENT)
        return replace(holder, origins=dict.fromkeys(found, Origin.PREANNOTATED) or None)

    tree = sentence.tree(scheme.tree)
    marked = sentence.with_tree(tree.with_nodes(map(mark, tree.nodes))) if tree.nodes else sentence
    return set_status(replace(marked, tokens=tuple(map(mark, sentence.tokens))), Status.NEW)


def cleared(sentence: Sentence, scheme: Scheme, layers: Iterable[Layer]) -> Sentence:
    """The sentence without the annotation of these layers."""
    layers = set(layers)
    draft = Draft(sentence, scheme)
    view = draft.view
    for name in (name for layer in layers for name in scheme.names_in(layer)):
        for node in view.terminals:
            if view.get(node, name):
                draft.set(node.id, name, "", None)
    if Layer.SYNTAX in layers:
        draft.remove(node.id for node in view.phrases)
        for node_id in draft.nodes:
            draft.attach(node_id, None, None)
        draft.links = [link for link in draft.links if link.kind not in scheme.link_kinds]
    status = {layer: s for layer, s in sentence.status.items() if layer not in layers}
    rejected = () if Layer.SYNTAX in layers else sentence.rejected
    return replace(draft.freeze(), status=status, rejected=rejected)


def _confirmed(sentence: Sentence) -> Sentence:
    if not any(link.stale for link in sentence.links):
        return sentence
    return replace(sentence, links=tuple(replace(link, stale=False) for link in sentence.links))


def _holders(sentence: Sentence) -> list[Token | Node]:
    return [*sentence.tokens, *(node for tree in sentence.trees for node in tree.nodes)]


def _map_origins(sentence: Sentence, change: Callable[[Origin], Origin]) -> Sentence:
    if not any(holder.origins for holder in _holders(sentence)):
        return sentence

    def remap(holder: Any) -> Any:
        pairs = ((name, change(origin)) for name, origin in (holder.origins or {}).items())
        return replace(holder, origins={n: o for n, o in pairs if o is not Origin.IMPORTED} or None)

    return replace(
        sentence,
        tokens=tuple(map(remap, sentence.tokens)),
        trees=tuple(tree.with_nodes(map(remap, tree.nodes)) for tree in sentence.trees),
    )
