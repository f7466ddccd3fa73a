"""Accepting a sentence: what was shown becomes annotation, and what is whole is finished."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from msgspec.structs import replace

from treewright.treebank.draft import Draft
from treewright.treebank.enhanced import has_enhanced_graph, label_mirrors, mirror_basic_edges
from treewright.treebank.gaps import untagged_word, what_is_lacking
from treewright.treebank.origins import confirm_links, without_proposals
from treewright.treebank.progress import has_tags
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import (
    PARENT,
    ROOT,
    Layer,
    Origin,
    Sentence,
    Status,
    origin_of,
)
from treewright.treebank.view import TreeView, is_punctuation


def accept(
    sentence: Sentence, scheme: Scheme, hidden: Collection[str] = ()
) -> tuple[Sentence, str]:
    """Take this tree's proposals and finish each whole layer; also say what the tree lacks.

    Values of the `hidden` attributes stay proposals, and keep their layer open.
    """
    left_out = {*hidden, *scheme.unannotated}
    if scheme.roles.get(Role.RELATION) not in left_out:
        sentence = label_mirrors(sentence, scheme)
    sentence = _take_proposals(sentence, scheme, left_out)
    has_trees = scheme.annotates(Layer.SYNTAX)
    if has_trees and scheme.kind is Kind.PHRASE:
        sentence = _attach_tops(sentence, scheme)
    elif has_trees and has_enhanced_graph(sentence.links):
        nodes = sentence.tree(scheme.tree).nodes
        attached_here = (node for node in nodes if origin_of(node, PARENT) is not Origin.IMPORTED)
        sentence = mirror_basic_edges(sentence, scheme, attached_here)
    shown = TreeView(sentence, scheme)
    stored = TreeView(without_proposals(sentence), scheme)
    lacking = what_is_lacking(shown) if has_trees else ""
    unfinished = {scheme.layer_of(name) for name in unreviewed_attributes(shown)}
    if lacking:
        unfinished.add(Layer.SYNTAX)
    if untagged_word(shown):
        unfinished.add(Layer.TAGS)
    status = {}
    for layer in Layer:
        if not scheme.annotates(layer):
            if sentence.status.get(layer) is Status.DONE:
                status[layer] = Status.DONE
        elif layer in unfinished:
            status[layer] = Status.IN_PROGRESS
        elif layer is not Layer.TAGS or has_tags(stored):
            status[layer] = Status.DONE
    return replace(sentence, status=status, rejected=sentence.rejected if lacking else ()), lacking


def accept_if_needed(
    sentence: Sentence, scheme: Scheme, status: Status, hidden: Collection[str] = ()
) -> tuple[Sentence, str]:
    """Like `accept`, but a sentence that is done and has nothing to take comes back untouched."""
    accepted, lacking = accept(sentence, scheme, hidden)
    before, after = ((each.tokens, each.trees, each.links) for each in (sentence, accepted))
    if status is Status.DONE and before == after and not lacking:
        return sentence, ""
    return accepted, lacking


def unreviewed_attributes(view: TreeView) -> list[str]:
    """The annotated attributes that have a proposed or pre-annotated value in this tree."""
    holders = (*view.tree.nodes, *(view.sentence.tokens if view.scheme.has_words else ()))
    found = {
        name
        for holder in holders
        if holder.origins
        for name, origin in holder.origins.items()
        if not origin.reviewed
    }
    return [name for layer in Layer for name in view.scheme.annotated_in(layer) if name in found]


def _take_proposals(sentence: Sentence, scheme: Scheme, left_out: Collection[str]) -> Sentence:
    def take(holder: Any) -> Any:
        if not holder.origins:
            return holder
        origins = {
            name: origin if origin.reviewed or name in left_out else Origin.ACCEPTED
            for name, origin in holder.origins.items()
        }
        return replace(holder, origins=origins)

    tree = sentence.tree(scheme.tree)
    if tree.nodes:
        sentence = sentence.with_tree(tree.with_nodes(map(take, tree.nodes)))
    if scheme.has_words:
        sentence = replace(sentence, tokens=tuple(map(take, sentence.tokens)))
    return confirm_links(sentence)


def _attach_tops(sentence: Sentence, scheme: Scheme) -> Sentence:
    """Top phrases and punctuation go under the root. A word left over was more likely forgotten."""
    draft = Draft(sentence, scheme)
    view = draft.view
    loose = view.children[None]
    words = [n for n in loose if n.token and not (view.is_empty(n) or is_punctuation(view.form(n)))]
    if view.phrases:
        loose = [node for node in loose if node not in words]
    elif len(words) > 1:
        return sentence
    for node in loose:
        draft.attach(node.id, ROOT, Origin.ACCEPTED)
    return draft.freeze()
