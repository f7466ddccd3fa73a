"""The instant sense labeller: a classifier for each lemma, backed by the inventory."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar

from msgspec import field

from treewright.proposals.senses.base import Rating, SenseProposer
from treewright.proposals.senses.contexts import Use, uses_in
from treewright.proposals.senses.lexeme import Lexeme, Occurrences
from treewright.treebank.senses import Inventory, lemma_of
from treewright.treebank.view import TreeView

_NO_INVENTORY = Inventory()
_ALL_WORDS = 0.2  # of the words have a sense, where annotators label more than chosen lemmas


class InstantSenses(SenseProposer):
    """Proposes senses with a classifier for each lemma.

    An inventory counts only while most labels come from it. `any_lemma` serves a flat one.
    """

    title: ClassVar = "Instant sense labeller"

    lexemes: dict[str, Lexeme] = {}
    any_lemma: Lexeme = field(default_factory=Lexeme)
    words: int = 0
    labelled: int = 0
    listed: int = 0

    def uses(self, view: TreeView, places: list[int]) -> list[Use]:
        return uses_in(view, places, self.resources.inventory)

    def add(self, view: TreeView, places: list[int], senses: list[list[str]]) -> None:
        inventory = self.resources.inventory
        self.words += len(view.terminals)
        for place, use, own in zip(places, self.uses(view, places), senses, strict=True):
            lemma = lemma_of(view, view.terminals[place])
            self.lexemes.setdefault(lemma, Lexeme()).add(use, own)
            if inventory.is_flat:
                self.any_lemma.add(use, own)
            self.labelled += 1
            self.listed += any(sense.id in own for sense in inventory.senses(lemma))

    def rate(self, view: TreeView, places: list[int]) -> Iterator[Rating]:
        inventory = self.resources.inventory if 2 * self.listed >= self.labelled else _NO_INVENTORY
        lemmas = {place: lemma_of(view, view.terminals[place]) for place in places}
        places = [p for p in places if lemmas[p] in self.lexemes or inventory.senses(lemmas[p])]
        for place, use in zip(places, self.uses(view, places), strict=True):
            lexeme = self.lexemes.get(lemmas[place], self.any_lemma)
            senses, rows = Occurrences(lemmas[place], [use], inventory).rated(lexeme)
            is_known = lexeme is not self.any_lemma and bool(lexeme.seen(use.word_class))
            is_wanted = self.labelled >= _ALL_WORDS * self.words and len(self.lexemes) > 20
            if senses:
                yield Rating(
                    place, senses, rows[0], is_known or (is_wanted and use.word_class != "x")
                )
