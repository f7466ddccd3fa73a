"""A stretch of sentences as separate values, so that three versions of it can be merged."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from msgspec.structs import replace

from treewright.treebank.renaming import ids_of
from treewright.treebank.sentence import (
    PARENT,
    ROOT,
    Node,
    Origin,
    Sentence,
    Token,
    origin_of,
)

CUT = ""
"""Stands between two sentences in a row of token ids."""


class Slot(NamedTuple):
    """Where a token or node keeps a value: of which `kind`, and under which `name`."""

    kind: str
    name: Any = ""


FORM = Slot("form")
SPACE = Slot("space")
NOTE = Slot("comment")
MULTIWORD = Slot("multiword token")
HEAD = Slot("node", PARENT)


class Values:
    """One version of a stretch. Its ids are unique, and mean the same in the other versions.

    An attribute's slot is of the kind `token` or `node`. A link's is named by the link itself,
    without its label.
    """

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.sentences = sentences
        self.row: list[str] = []
        self.tokens: dict[str, Token] = {}
        self.nodes: dict[str, Node] = {}
        self.tree_of: dict[str, str] = {}
        self.home: dict[str, Sentence] = {}
        self.of: dict[str, dict[Slot, Any]] = defaultdict(dict)
        for sentence in sentences:
            if self.row:
                self.row.append(CUT)
            self._add(sentence)

    def _add(self, sentence: Sentence) -> None:
        self.home.update(dict.fromkeys(ids_of(sentence), sentence))
        for token in sentence.tokens:
            self.row.append(token.id)
            self.tokens[token.id] = token
            own = self.of[token.id]
            own.update((Slot("token", name), value) for name, value in token.attributes.items())
            own[FORM] = token.form
            own[SPACE] = token.space
        for tree in sentence.trees:
            for node in tree.nodes:
                self.nodes[node.id] = node
                self.tree_of[node.id] = tree.name
                own = self.of[node.id]
                own.update((Slot("node", name), value) for name, value in node.attributes.items())
                if node.parent is not None:
                    own[HEAD] = node.parent
        for link in sentence.links:
            self.of[link.source][Slot("link", replace(link, label="", stale=False))] = link.label
        for multiword in sentence.multiwords:
            self.of[multiword.first][MULTIWORD] = multiword
        for node_id, note in sentence.notes.items():
            if node_id in self.home:
                self.of[node_id][NOTE] = note

    def origin(self, holder: str, slot: Slot) -> Origin:
        if slot.kind == "token":
            return origin_of(self.tokens[holder], slot.name)
        if slot.kind == "node":
            return origin_of(self.nodes[holder], slot.name)
        return Origin.IMPORTED

    def get(self, holder: str, slot: Slot) -> Any:
        return self.of[holder].get(slot) if holder in self.of else None

    def changes_from(self, base: Values) -> Iterator[tuple[str, Slot]]:
        """The annotation in which this differs from `base`, on the tokens and nodes that it has."""
        for holder, own in self.of.items():
            if own == base.of.get(holder):
                continue
            for slot in dict.fromkeys((*own, *base.of.get(holder, ()))):
                value = own.get(slot)
                old = base.get(holder, slot)
                # Most files cannot say that a node is not attached yet.
                is_still_loose = slot == HEAD and (value, old) == (None, ROOT)
                if value != old and is_annotation(slot) and not is_still_loose:
                    yield holder, slot

    def entered(self) -> Iterator[tuple[str, Slot]]:
        """The values that a person entered or accepted here."""
        for holder, own in self.of.items():
            for slot in own:
                if self.origin(holder, slot) in (Origin.ENTERED, Origin.ACCEPTED):
                    yield holder, slot

    def describe(self, holder: str, slot: Slot) -> str:
        """One value in words, such as `lemma “cat” of “cats”`."""
        value = self.get(holder, slot)
        if slot == FORM:
            return f"the word “{value}”"
        if slot.kind == "link":
            what = f"the {slot.name.kind} link"
        elif slot == HEAD:
            what = "the parent"
        elif slot == MULTIWORD:
            what = "the multiword token"
        elif value is None:
            what = f"the blank {slot.name or slot.kind}"
        else:
            what = f"{slot.name or slot.kind} “{value}”"
        return f"{what} of {self.name(holder)}"

    def name(self, holder: str) -> str:
        node = self.nodes.get(holder)
        if token := self.tokens.get(node.token or "" if node else holder):
            return f"“{token.form}”"
        return "a node without a word"


def is_annotation(slot: Slot) -> bool:
    """Whether people see it, unlike spacing and what a format keeps for itself."""
    is_hidden = slot.kind in ("token", "node") and slot.name.startswith("#")
    return slot == HEAD or not (is_hidden or slot == SPACE)
