"""Adding proposed phrases to a tree, above and beside what is settled."""

from __future__ import annotations

from collections.abc import Sequence

from msgspec.structs import replace

from treewright.proposals.protocol import Alternatives, Choice
from treewright.treebank.draft import fresh_id
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ELEMENT, EXISTENCE, PARENT, ROOT, Node, Origin, Sentence
from treewright.treebank.view import TreeView


class PhraseBuilder:
    """Collects proposed phrases, bottom up, over the words and phrases that are still loose."""

    def __init__(self, view: TreeView, alternatives: Alternatives | None) -> None:
        self._view = view
        self._alternatives = alternatives
        self.nodes = dict(view.nodes)
        self._category = view.scheme.roles.get(Role.CATEGORY, "")

    def add_phrase(self, children: Sequence[str], category: str, probability: float = 1.0) -> str:
        """Propose a phrase over these nodes, in the place of the first, and return its id."""
        attributes = {self._category: category} if category and self._category else {}
        origins = dict.fromkeys([EXISTENCE, *attributes], Origin.PROPOSED)
        phrase = Node(fresh_id(), None, None, attributes | self._element(children), origins)
        self.nodes[phrase.id] = phrase
        if parent := self.nodes[children[0]].parent:
            self.hang(phrase.id, parent)
        for child in children:
            self.hang(child, phrase.id)
        if self._alternatives is not None:
            self._alternatives[phrase.id, EXISTENCE] = [Choice(category, min(probability, 1.0))]
        return phrase.id

    def hang(self, node_id: str, parent: str) -> None:
        node = self.nodes[node_id]
        origins = {**(node.origins or {}), PARENT: Origin.PROPOSED}
        self.nodes[node_id] = replace(node, parent=parent, origins=origins)

    def view(self) -> TreeView:
        tree = self._view.tree.with_nodes(self.nodes.values())
        return TreeView(self._view.sentence.with_tree(tree), self._view.scheme)

    def finished(self) -> Sentence:
        """The sentence with the phrases. What is loose goes under the root, or fills a gap."""
        loose = [node.id for node in self.nodes.values() if node.parent is None]
        for node in loose:
            self.hang(node, ROOT)
        if self._view.scheme.continuous and len(loose) > 1:
            spans = self.view().spans
            for node in loose:
                span = spans[node]
                around = [n for n, s in spans.items() if s & ((span & -span) - 1) and s > span]
                lowest = min(around, key=lambda n: spans[n].bit_count(), default=None)
                if lowest and lowest not in self._view.nodes:
                    self.hang(node, lowest)
        return self.view().sentence

    def _element(self, children: Sequence[str]) -> dict[str, str]:
        nesting = self._view.scheme.nesting
        inside = {self.nodes[child].attributes.get(ELEMENT, "") for child in children}
        types = (name for name, held in nesting.items() if name != ROOT and inside <= set(held))
        return {ELEMENT: element} if (element := next(types, "")) else {}
