"""Senses: how they are written on words, and the inventories that they come from.

Several senses are `a;b`. In a multiword expression the first word has the sense, and each other
word has `+` and the expression's lemma, as in `+look_up`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from treewright.errors import RefusedEdit
from treewright.treebank.draft import Draft
from treewright.treebank.edits import clean, why_not_set
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import Node, Origin, Sentence
from treewright.treebank.view import TreeView

NONE_FITS = "none"
PART = "+"
INSTANCE = "instance"
"""The attribute by which a file names the words that are to get a sense."""
_CLASSES = {
    "r": r"ADV|RB|R$|D.{14}$|BW$",
    "a": r"ADJ|JJ|[AS]$|A.{14}$",
    "n": r"N(?!UM)|PROPN",
    "v": r"V(?![ZG]$|NW)|AUX|WW$|MD$",
}


class Sense(NamedTuple):
    """One sense of a word in an inventory.

    `related` has further words that go with it, and `topic` is a coarse kind of meaning.
    """

    id: str
    gloss: str = ""
    examples: tuple[str, ...] = ()
    word_class: str = ""
    related: str = ""
    topic: str = ""


class Inventory:
    """Senses by lemma, the commonest first. Those of the empty lemma serve every word."""

    def __init__(self, title: str = "", entries: dict[str, list[Sense]] | None = None) -> None:
        self.title = title
        self.entries = entries or {}

    @property
    def is_flat(self) -> bool:
        return "" in self.entries

    def listed(self, lemma: str) -> list[Sense]:
        return self.entries.get(lemma, [])

    def topic(self, word: str) -> tuple[str, str]:
        """The word class and topic that a word most likely has, where the inventory knows."""
        return "", ""

    def senses(self, lemma: str, word_class: str = "") -> list[Sense]:
        found = self.listed(lemma) + self.entries.get("", [])
        return [sense for sense in found if not word_class or sense.word_class in ("", word_class)]


@lru_cache(maxsize=4096)
def class_of(tag: str) -> str:
    """`n`, `v`, `a` or `r` in the usual tagsets, `x` for other tags, and nothing for none."""
    fitting = (name for name, pattern in _CLASSES.items() if re.match(pattern, tag.upper()))
    return next(fitting, "x") if tag else ""


def as_lemma(text: str) -> str:
    return "_".join(text.lower().split())


def lemma_of(view: TreeView, node: Node) -> str:
    return as_lemma(view.value(node, Role.LEMMA) or view.form(node))


def senses_in(value: str) -> list[str]:
    return [sense for sense in re.split(r"\s*[;|]\s*", value) if sense and sense[0] != PART]


def joined(senses: Iterable[str]) -> str:
    return ";".join(sorted(set(senses)))


def toggled(senses: Iterable[str], sense: str) -> str:
    """The senses with this one added, or without it if it is there."""
    return joined((set(senses) - {NONE_FITS}) ^ {sense})


def expression_of(view: TreeView, node: Node) -> list[Node]:
    """The words of the multiword expression that this word is in; or itself alone."""
    words = view.terminals
    values = view.column(view.terminals, view.scheme.roles[Role.SENSE])
    groups: list[list[Node]] = []
    for word, value in zip(words, values, strict=True):
        if value.startswith(PART):
            heads = (g for g in groups[::-1] if value[1:].startswith(f"{lemma_of(view, g[0])}_"))
            next(heads, groups[-1] if groups else []).append(word)
        elif value:
            groups.append([word])
    return next((group for group in groups if node in group), [node])


def expression_lemma(view: TreeView, words: Sequence[Node]) -> str:
    return "_".join(lemma_of(view, word) for word in words)


def with_sense(sentence: Sentence, scheme: Scheme, nodes: Sequence[str], value: str) -> Sentence:
    """Label a word, or several as one expression. The sentence's status stays as it is."""
    draft = Draft(sentence, scheme)
    name = scheme.roles.get(Role.SENSE, "")
    value = clean(value)
    view = draft.view
    words = [word for word in view.terminals if word.id in nodes]
    if not words or not name:
        raise RefusedEdit("Select a word to give it a sense.")
    values = {other.id: "" for word in words for other in expression_of(view, word)[1:]}
    for word in words[1:]:
        values[word.id] = PART + expression_lemma(view, words) if value else ""
    for node, new in (values | {words[0].id: value}).items():
        if refusal := why_not_set(view, view.nodes[node], name, new):
            raise RefusedEdit(refusal)
        draft.set(node, name, new, Origin.ENTERED)
    return draft.freeze()


def renamed(view: TreeView, lemma: str, old: str, new: str) -> Sentence:
    """Rename a sense on the words of this lemma, or of any if it is empty.

    An existing name merges the two senses.
    """
    sentence = view.sentence
    for node in view.terminals:
        senses = senses_in(view.value(node, Role.SENSE))
        if old in senses and lemma in ("", lemma_of(view, node)):
            value = joined(new if sense == old else sense for sense in senses)
            words = [word.id for word in expression_of(view, node)]
            sentence = with_sense(sentence, view.scheme, words, value)
    return sentence
