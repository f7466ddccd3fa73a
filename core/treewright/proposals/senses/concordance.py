"""All occurrences of one lemma, ranked by what their own labels teach."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from treewright.proposals.senses.contexts import Use, uses_in
from treewright.proposals.senses.lexeme import Lexeme, Occurrences
from treewright.treebank.scheme import Role
from treewright.treebank.senses import INSTANCE, PART, Inventory, lemma_of, senses_in
from treewright.treebank.view import TreeView

Address = TypeVar("Address")
_REACH = 9


@dataclass(eq=False)
class ConcordanceLine(Generic[Address]):
    place: Address
    node: str
    before: list[str]
    form: str
    after: list[str]
    use: Use
    sense: str
    proposal: str = ""
    certainty: float = 0.0


ORDERS: dict[str, Callable[[ConcordanceLine[Any]], Any]] = {
    "proposal": lambda line: (bool(line.sense), line.sense or line.proposal, -line.certainty),
    "doubt": lambda line: (bool(line.sense), line.certainty),
    "left context": lambda line: [word.lower() for word in reversed(line.before)],
    "right context": lambda line: [word.lower() for word in line.after],
    "place": lambda line: 0,
}


class Concordance(Generic[Address]):
    """The uses of one lemma. Those whose sentence `is_blind` get no proposal."""

    def __init__(
        self,
        lemma: str,
        views: Iterable[tuple[Address, TreeView]],
        inventory: Inventory,
        is_blind: Callable[[Address], bool] = lambda _: False,
    ) -> None:
        self.lemma = lemma
        self.lines = list[ConcordanceLine[Address]]()
        for place, view in views:
            self.lines += _lines(lemma, place, view, inventory)
        classes: dict[str, list[ConcordanceLine[Address]]] = {}
        for line in self.lines:
            classes.setdefault(line.use.word_class, []).append(line)
        self._groups = [
            (lines, Occurrences(lemma, [line.use for line in lines], inventory))
            for lines in classes.values()
        ]
        self._blind = {line for line in self.lines if is_blind(line.place)}
        self._lock = threading.Lock()

    def rerank(self) -> None:
        with self._lock:
            lexeme = Lexeme()
            for line in self.lines:
                if line.sense and (senses := senses_in(line.sense)):
                    lexeme.add(line.use, senses)
            for lines, occurrences in self._groups:
                senses, rows = occurrences.rated(lexeme)
                if not senses:
                    for line in lines:
                        line.proposal = ""
                        line.certainty = 0.0
                    continue
                best = zip(rows.argmax(axis=1).tolist(), rows.max(axis=1).tolist(), strict=True)
                for line, (number, certainty) in zip(lines, best, strict=True):
                    if line not in self._blind:
                        line.proposal = senses[number]
                        line.certainty = certainty

    def ordered(self, order: str) -> list[ConcordanceLine[Address]]:
        return sorted(self.lines, key=ORDERS[order])


def _lines(
    lemma: str, place: Address, view: TreeView, inventory: Inventory
) -> list[ConcordanceLine[Address]]:
    words = view.terminals
    forms = view.forms
    marks = view.column(words, INSTANCE)
    senses = view.column(words, view.scheme.roles[Role.SENSE])
    numbers = [
        number
        for number, word in enumerate(words)
        if (marks[number] or senses[number] or not any(marks))  # a file may name the words to label
        and lemma_of(view, word) == lemma
        and not senses[number].startswith(PART)
    ]
    return [
        ConcordanceLine(
            place,
            words[n].id,
            forms[max(n - _REACH, 0) : n],
            forms[n],
            forms[n + 1 : n + 1 + _REACH],
            use,
            senses[n],
        )
        for n, use in zip(numbers, uses_in(view, numbers, inventory), strict=True)
    ]
