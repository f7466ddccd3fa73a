"""A phrase tree as plain lists, for methods that rebuild it many times."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from treewright.treebank.heads import node_label
from treewright.treebank.reshaping import has_gap
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT
from treewright.treebank.view import TreeView, is_punctuation


@dataclass
class Skeleton:
    """A phrase tree as lists of labels, edge labels and parents.

    Nodes are numbered: the words, the root, then the phrases. There are no traces.

    A phrase with no word below it counts as absent. A new phrase has an empty id.
    """

    words: list[str]
    labels: list[str]
    edges: list[str]
    parents: list[int]
    ids: list[str]

    @classmethod
    def of(cls, view: TreeView) -> Skeleton:
        """The skeleton of a tree, which must have no cycle. Loose nodes go under the root."""
        nodes = [*view.terminals, None, *view.phrases]
        ids = [node.id if node else ROOT for node in nodes]
        numbers: dict[str | None, int] = {node: number for number, node in enumerate(ids)}
        return cls(
            view.forms,
            [node_label(view, node) if node else "" for node in nodes],
            [view.value(node, Role.RELATION) if node else "" for node in nodes],
            [numbers.get(node.parent, numbers[ROOT]) if node else -1 for node in nodes],
            ids,
        )

    @property
    def root(self) -> int:
        return len(self.words)

    def copy(self) -> Skeleton:
        return Skeleton(self.words, self.labels[:], self.edges[:], self.parents[:], self.ids[:])

    def flat(self) -> Skeleton:
        """The words alone."""
        size = self.root + 1
        parents = [self.root] * self.root + [-1]
        return Skeleton(self.words, self.labels[:size], [""] * size, parents, self.ids[:size])

    def add(self, label: str, parent: int, edge: str = "") -> int:
        """Add a phrase, and return its number.

        Call it only before anything is asked of the tree, since the answers are kept.
        """
        self.labels.append(label)
        self.edges.append(edge)
        self.parents.append(parent)
        self.ids.append("")
        return len(self.labels) - 1

    @cached_property
    def spans(self) -> list[int]:
        return spans_of(self.parents, self.root)

    @cached_property
    def children(self) -> list[list[int]]:
        """Each node's children, in the order of their first words."""
        children: list[list[int]] = [[] for _ in self.parents]
        spans = self.spans
        for node in sorted(range(len(spans)), key=lambda node: spans[node] & -spans[node]):
            if spans[node] and node != self.root:
                children[self.parents[node]].append(node)
        return children

    @cached_property
    def postorder(self) -> list[int]:
        order = []
        stack = [self.root]
        while stack:
            order.append(stack.pop())
            stack += self.children[order[-1]]
        return order[::-1]

    def ancestors(self, node: int) -> list[int]:
        found = []
        while (node := self.parents[node]) >= 0:
            found.append(node)
        return found

    @property
    def is_continuous(self) -> bool:
        return not any(map(has_gap, self.spans))

    def brackets(self) -> Counter[tuple[str, int]]:
        """Each phrase's category and words, without punctuation."""
        kept = sum(1 << place for place, word in enumerate(self.words) if not is_punctuation(word))
        phrases = zip(self.labels[self.root + 1 :], self.spans[self.root + 1 :], strict=True)
        return Counter((label, span & kept) for label, span in phrases if span & kept)


def spans_of(parents: list[int], words: int) -> list[int]:
    """Each node's words as a bit set."""
    spans = [0] * len(parents)
    for word in range(words):
        node = word
        bit = 1 << word
        while node >= 0:
            spans[node] |= bit
            node = parents[node]
    return spans


def bracket_f1(pairs: Iterable[tuple[Skeleton, Skeleton]]) -> float | None:
    shared = total = 0
    for one, other in pairs:
        ours = one.brackets()
        theirs = other.brackets()
        shared += (ours & theirs).total()
        total += ours.total() + theirs.total()
    return 2 * shared / total if total else None
