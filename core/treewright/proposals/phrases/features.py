"""The features of a node in a phrase tree: its words, children, sisters and ancestors."""

from __future__ import annotations

from collections.abc import Sequence

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.proposals.learners.templates import ABSENT, Templates, hashed
from treewright.proposals.words import WORD_FACTS
from treewright.treebank.heads import node_label
from treewright.treebank.view import TreeView

_PLACES = (
    *("w", "h", "first", "last", "own", "above", "grand", "side", "before", "after", "kinds"),
    *("twins", "children", "inside", "opening", "closing", "count"),
)
CATEGORIES = Templates(
    """
    | w.tag | w.fine | w.word | first.word | first.fine | last.fine | first-1.tag | last+1.tag
    children | inside | opening | closing | opening closing | opening w.tag | count w.tag
    children w.fine | inside w.fine | first.word inside | above w.fine | first-1.word w.tag
    """,
    _PLACES,
    WORD_FACTS,
)
EDGES = Templates(
    """
    | own | above | own above | own above side | own side w.full | own w.word | own above w.lemma
    w.cased above side | own h.lemma | own h.fine side | own above before | own above after
    own before after | own above grand | own first.word | first.word h.lemma | own first.full side
    own kinds side | own first.word above | own w.number h.number side | own side twins above
    own opening w.fine above | own first-1.word | own last+1.word | own first-1.tag last+1.tag
    own inside | own w.end3 above | own before h.fine side | own w.lemma h.lemma
    """,
    _PLACES,
    WORD_FACTS,
)


class PhraseFeatures:
    """Computes the features of the nodes of one phrase tree.

    `numbers` has each node's head word. Nodes without one, such as traces, are left out.

    With `branching`, so are phrases with one child; `chains` lists them above each node.
    """

    def __init__(
        self, view: TreeView, facts: Array, numbers: dict[str, int], *, branching: bool = False
    ) -> None:
        self._facts = facts
        self._numbers = numbers
        self._labels: dict[str | None, int] = {}
        self._ends = {node.id: (number, number) for number, node in enumerate(view.terminals, 1)}
        self._children: dict[str | None, list[str]] = {}
        self._parents: dict[str | None, str] = {}
        self.chains: dict[str, list[str]] = {}
        standing_for: dict[str, str] = {}
        for node in (node for node in reversed(view.top_down) if node.id in numbers):
            below = [standing_for[c.id] for c in view.children[node.id] if c.id in standing_for]
            if branching and len(below) == 1:
                standing_for[node.id] = below[0]
                self.chains[below[0]].append(node.id)
                continue
            standing_for[node.id] = node.id
            self.chains[node.id] = []
            self._labels[node.id] = hashed(node_label(view, node)[:8])
            if below:
                self._children[node.id] = sorted(below, key=self._ends.__getitem__)
                self._parents.update(dict.fromkeys(below, node.id))
                starts, ends = zip(*map(self._ends.__getitem__, below), strict=True)
                self._ends[node.id] = min(starts), max(ends)

    def codes(self, templates: Templates, nodes: Sequence[str]) -> Array:
        rows = integers(list(map(self._row, nodes))).reshape(-1, len(_PLACES))
        return templates.codes(self._facts, rows)

    def _row(self, node: str) -> tuple[int, ...]:
        labels = self._labels
        parent = self._parents.get(node)
        sisters = self._children.get(parent, [node])
        beside = [0, *map(labels.__getitem__, sisters), 0]
        place = sisters.index(node) + 1
        inside = [labels[child] for child in self._children.get(node, ())] or [0]
        word = self._numbers[node]
        head = self._numbers.get(parent or "", 0)
        own = labels[node]
        return (
            word, head, *self._ends.get(node, (ABSENT, ABSENT)), own, labels.get(parent, 0),
            labels.get(self._parents.get(parent), 0) if parent else 1,
            (word > head) - (word < head), beside[place - 1], beside[place + 1], sum(set(beside)),
            (own in beside[:place]) + 2 * (own in beside[place + 1 :]),
            sum(label * (2 * order + 1) for order, label in enumerate(inside)), sum(set(inside)),
            inside[0], inside[-1], min(len(inside), 4),
        )  # fmt: skip
