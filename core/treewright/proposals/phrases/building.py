"""Building proposed phrases from head-ordered dependencies."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from treewright.compiled import Array
from treewright.proposals.filling import ranked
from treewright.proposals.phrases.reduction import JOINT, Reduced
from treewright.proposals.protocol import Alternatives, Choice
from treewright.treebank.draft import fresh_id
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ELEMENT, EXISTENCE, PARENT, ROOT, Node, Origin, Sentence
from treewright.treebank.view import TreeView


@lru_cache(maxsize=4)
def _taken_apart(labels: tuple[str, ...]) -> tuple[list[str], Array, Array]:
    """The categories, and for each label which category and which level it has."""
    pairs = [label.rsplit("\t", 1) for label in labels]
    categories = list(dict.fromkeys(category for category, _ in pairs))
    levels = np.array([int(level) for _, level in pairs])
    by_category = np.eye(len(categories))[[categories.index(category) for category, _ in pairs]]
    by_level = np.eye(max(levels.max(), 1) + 1)[levels]
    by_category[levels == 0] = by_level[:, 0] = 0  # level 0 is for words under the root
    return categories, by_category, by_level


class Builder:
    def __init__(self, view: TreeView, given: Reduced, alternatives: Alternatives | None) -> None:
        self.view, self.given, self.alternatives = view, given, alternatives
        self.nodes, self.tops, self.numbers = (
            dict(view.nodes),
            dict(given.tops),
            dict(given.numbers),
        )
        self._category = view.scheme.roles.get(Role.CATEGORY, "")
        self._open = (given.heads < 0).nonzero()[0].tolist()

    def add_unaries(self, labels: list[str], probabilities: Array) -> None:
        for word in self._open:
            row = probabilities[word - 1]
            if (chain := labels[row.argmax()]) and self.nodes[self.tops[word]].token:
                self._stack(word, [], chain, float(row.max()), [])

    def add_phrases(
        self, tree: Array, beliefs: Array, labels: list[str], probabilities: Array
    ) -> None:
        categories, by_category, by_level = _taken_apart(tuple(labels))
        of_category, of_level = probabilities @ by_category, probabilities @ by_level
        dependents: dict[int, list[int]] = {}
        for word in self._open:
            dependents.setdefault(int(tree[word]), []).append(word)
        order = list(dependents.get(0, ()))
        for word in order:
            order += dependents.get(word, ())
        for head in reversed(order):
            levels: dict[int, list[int]] = {}
            for word in dependents.get(head, ()):
                levels.setdefault(int(of_level[word - 1].argmax()), []).append(word)
            for level, words in sorted(levels.items()):
                rows = np.array(words) - 1
                votes = np.exp(np.log(of_category[rows] + 1e-4).mean(axis=0))
                votes /= votes.sum()
                sure = (beliefs[words, head] * of_level[rows, level]).prod() * votes.max()
                choices = ranked([chain.partition(JOINT)[0] for chain in categories], votes)
                self._stack(head, words, categories[votes.argmax()], float(sure), choices)
        for word in dependents.get(0, ()):
            self._hang(self.tops[word], ROOT)

    def sentence(self) -> Sentence:
        for node in self.view.children[None]:  # traces
            if self.nodes[node.id].parent is None:
                self._hang(node.id, ROOT)
        return self.view.sentence.with_tree(self.view.tree.with_nodes(self.nodes.values()))

    def _stack(
        self, head: int, words: list[int], chain: str, sure: float, choices: list[Choice]
    ) -> None:
        children = [self.tops[word] for word in (head, *words)]
        for category in chain.split(JOINT):
            attributes = {self._category: category} if category and self._category else {}
            origins = dict.fromkeys([EXISTENCE, *attributes], Origin.PROPOSED)
            phrase = Node(fresh_id(), None, None, attributes | self._element(children), origins)
            self.nodes[phrase.id], self.tops[head], self.numbers[phrase.id] = (
                phrase,
                phrase.id,
                head,
            )
            for child in children:
                self._hang(child, phrase.id)
            if self.alternatives is not None:
                self.alternatives[phrase.id, EXISTENCE] = [Choice(category, min(sure, 1.0))]
                self.alternatives[phrase.id, self._category] = choices or [Choice(category, sure)]
            children, choices = [phrase.id], []

    def _element(self, children: list[str]) -> dict[str, str]:
        inside = {self.nodes[child].attributes.get(ELEMENT, "") for child in children}
        types = (
            name
            for name, held in self.view.scheme.nesting.items()
            if name != ROOT and inside <= set(held)
        )
        element = next(types, "")
        return {ELEMENT: element} if element else {}

    def _hang(self, node_id: str, parent: str) -> None:
        node = self.nodes[node_id]
        origins = {**(node.origins or {}), PARENT: Origin.PROPOSED}
        self.nodes[node_id] = replace(node, parent=parent, origins=origins)
