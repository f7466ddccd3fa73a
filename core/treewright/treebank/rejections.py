"""Sets of words that an annotator has said are no phrase."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView


def with_rejection(sentence: Sentence, view: TreeView, phrase: str) -> Sentence:
    inside = {node.id for node in view.subtree(phrase)}
    words = tuple(node.id for node in view.terminals if node.id in inside)
    return replace(sentence, rejected=tuple(dict.fromkeys((*sentence.rejected, words))))


def rejected_words(view: TreeView) -> list[list[int]]:
    """Each rejected phrase as its words' places among the terminals, counted from 0."""
    places = {node.id: place for place, node in enumerate(view.terminals)}
    return [
        [places[word] for word in words]
        for words in view.sentence.rejected
        if words and all(word in places for word in words)
    ]
