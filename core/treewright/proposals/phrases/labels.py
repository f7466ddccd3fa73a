"""Categories for phrases that have none yet, and edge labels."""

from __future__ import annotations

from msgspec import Struct, field

from treewright.compiled import Array, integers
from treewright.proposals.filling import Filling, settled
from treewright.proposals.learners.labeller import Labeller
from treewright.proposals.learners.templates import ABSENT, Templates, hashed
from treewright.proposals.protocol import Alternatives
from treewright.proposals.words import WORD_FACTS
from treewright.treebank.heads import node_label
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import Node, Sentence
from treewright.treebank.view import TreeView

_CATEGORIES = Templates(
    """
    | w.tag | w.fine | w.word | first.word | first.fine | last.fine | first-1.tag | last+1.tag
    children | kinds | opening | closing | opening closing | opening w.tag | count w.tag
    """,
    ["w", "first", "last", "children", "kinds", "opening", "closing", "count"],
    WORD_FACTS,
)
_EDGES = Templates(
    """
    | own | above | own above | own above side | own side w.full | own w.word | own above w.lemma
    w.cased above side | own h.lemma | own h.fine side | own above before | own above after
    own before after | own above grand | own first.word | first.word h.lemma | own first.full side
    own kinds side | own first.word above | own w.number h.number side | own side twins above
    """,
    ["w", "h", "first", "own", "above", "grand", "side", "before", "after", "kinds", "twins"],
    WORD_FACTS,
)
Headed = tuple[TreeView, Array, dict[str, int]]
"""A tree, the facts of its words, and each node's head word."""


def _untrained() -> Labeller:
    return Labeller.for_examples(0)


class PhraseLabeller(Struct):
    categories: Labeller = field(default_factory=_untrained)
    edges: Labeller = field(default_factory=_untrained)

    @classmethod
    def for_examples(cls, count: int) -> PhraseLabeller:
        return cls(Labeller.for_examples(count), Labeller.for_examples(count))

    def train(self, trees: list[Headed], passes: int, seed: int) -> None:
        category_codes, categories, edge_codes, edges = [], [], [], []
        for view, facts, numbers in trees:
            nodes = [node for node in view.tree.nodes if node.id in numbers]
            phrases = [node for node in nodes if node.token is None]
            family = _Family(view, facts, numbers)
            category_codes.append(family.category_codes(phrases))
            categories += [view.value(node, Role.CATEGORY) for node in phrases]
            edge_codes.append(family.edge_codes(nodes))
            edges += [view.relation(node) for node in nodes]
        self.categories.train(category_codes, categories, passes, seed)
        self.edges.train(edge_codes, edges, passes, seed)

    def propose(
        self,
        view: TreeView,
        facts: Array,
        numbers: dict[str, int],
        alternatives: Alternatives | None,
    ) -> Sentence:
        for role, labeller in ((Role.CATEGORY, self.categories), (Role.RELATION, self.edges)):
            name = view.scheme.roles.get(role)
            nodes = [
                n
                for n in (view.phrases if role is Role.CATEGORY else view.tree.nodes)
                if n.id in numbers
            ]
            known = settled(view, nodes, role, "" in labeller.labels)
            blanks = [node for node, value in zip(nodes, known, strict=True) if value is None]
            if not (name and blanks and labeller.labels):
                continue
            family, filling = _Family(view, facts, numbers), Filling(view, alternatives)
            codes = (
                family.category_codes(blanks)
                if role is Role.CATEGORY
                else family.edge_codes(blanks)
            )
            probabilities = labeller.probabilities(codes)
            filling.fill(name, blanks, labeller.likeliest(probabilities))
            for node, row in zip(blanks, probabilities, strict=True):
                filling.offer(node, name, labeller.labels, row)
            view = TreeView(filling.sentence(), view.scheme)
        return view.sentence


class _Family:
    """Each node's kin, as the templates name them."""

    def __init__(self, view: TreeView, facts: Array, numbers: dict[str, int]) -> None:
        self.view, self.facts, self.numbers = view, facts, numbers
        self.labels: dict[str | None, int] = {
            n.id: hashed(node_label(view, n)[:8]) for n in view.tree.nodes
        }
        self.ends = {node.id: (number, number) for number, node in enumerate(view.terminals, 1)}
        self.children: dict[str | None, list[str]] = {}
        for node in reversed(view.top_down):
            below = sorted(
                (c.id for c in view.children[node.id] if c.id in self.ends),
                key=self.ends.__getitem__,
            )
            if below:
                self.children[node.id] = below
                self.ends[node.id] = (self.ends[below[0]][0], max(self.ends[c][1] for c in below))

    def category_codes(self, phrases: list[Node]) -> Array:
        rows = []
        for phrase in phrases:
            labels = [self.labels[child] for child in self.children.get(phrase.id, ())] or [0]
            ends = self.ends.get(phrase.id, (ABSENT, ABSENT))
            rows.append(
                (
                    self.numbers[phrase.id],
                    *ends,
                    hashed(str(labels)),
                    sum(set(labels)),
                    labels[0],
                    labels[-1],
                    min(len(labels), 4),
                )
            )
        return _CATEGORIES.codes(self.facts, integers(rows).reshape(-1, 8))

    def edge_codes(self, nodes: list[Node]) -> Array:
        rows = []
        for node in nodes:
            siblings = self.children.get(node.parent, [node.id])
            labels = [0, *(self.labels[sibling] for sibling in siblings), 0]
            place = siblings.index(node.id) + 1 if node.id in siblings else 1
            word, head = self.numbers[node.id], self.numbers.get(node.parent or "", 0)
            parent = self.view.nodes.get(node.parent or "")
            own = self.labels[node.id]
            rows.append(
                (
                    word,
                    head,
                    self.ends.get(node.id, (ABSENT,))[0],
                    own,
                    self.labels.get(node.parent, 0),
                    self.labels.get(parent.parent, 0) if parent else 1,
                    (word > head) - (word < head),
                    labels[place - 1],
                    labels[place + 1],
                    sum(set(labels)),
                    (own in labels[:place]) + 2 * (own in labels[place + 1 :]),
                )
            )
        return _EDGES.codes(self.facts, integers(rows).reshape(-1, 11))
