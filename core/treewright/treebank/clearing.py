"""Taking a layer's annotation out of a sentence."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from msgspec.structs import replace

from treewright.treebank.draft import Draft
from treewright.treebank.links import WITHIN_A_SENTENCE
from treewright.treebank.origins import without_proposals
from treewright.treebank.progress import reopen
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import (
    ENHANCED,
    ROOT,
    Layer,
    Link,
    Origin,
    Sentence,
)
from treewright.treebank.view import TreeView


def cleared(sentence: Sentence, scheme: Scheme, layers: Iterable[Layer]) -> Sentence:
    """The sentence as it was before these layers were annotated, for a model or a second person.

    References stay while any layer does, and those to another tree always: they name the words.
    """
    layers = set(layers)
    draft = _without_values(sentence, scheme, layers)
    view = draft.view

    def is_kept(link: Link) -> bool:
        if link.kind not in scheme.link_kinds:
            return True
        if link.kind in WITHIN_A_SENTENCE:
            return Layer.SYNTAX not in layers
        leaves_the_tree = not link.sentence and link.target not in (ROOT, *view.nodes)
        return leaves_the_tree or layers != set(Layer)

    draft.links = list(filter(is_kept, draft.links))
    status = {layer: s for layer, s in sentence.status.items() if layer not in layers}
    rejected = () if Layer.SYNTAX in layers else sentence.rejected
    return replace(draft.freeze(), status=status, rejected=rejected)


def clear_tree(sentence: Sentence, scheme: Scheme) -> Sentence:
    """Take away heads, phrases and their labels, to begin anew. A link stays if its ends do."""
    draft = _without_values(sentence, scheme, [Layer.SYNTAX])
    draft.links = [replace(k, stale=True) if k.kind == ENHANCED else k for k in draft.links]
    bare = replace(draft.freeze(), rejected=())
    stored = without_proposals(sentence)
    if without_proposals(bare) == stored:
        return bare
    return reopen(TreeView(stored, scheme), bare, [Layer.SYNTAX])


def _without_values(sentence: Sentence, scheme: Scheme, layers: Collection[Layer]) -> Draft:
    draft = Draft(sentence, scheme)
    view = draft.view
    for name in (name for layer in layers for name in scheme.names_in(layer)):
        for node in view.terminals:
            if view.get(node, name) or view.origin(node, name) is not Origin.IMPORTED:
                draft.set(node.id, name, "", None)
    if Layer.SYNTAX in layers:
        draft.remove(node.id for node in view.phrases)
        for node_id in draft.nodes:
            draft.attach(node_id, None, None)
    return draft
