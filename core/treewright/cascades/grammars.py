"""The built-in cascades, and choosing one by a sentence's tags."""

from __future__ import annotations

from functools import cache

from treewright.cascades.automata import Automaton, read_automata
from treewright.cascades.engine import Cascade
from treewright.cascades.tokens import TOP, Constituent, words_of
from treewright.resources import resource
from treewright.treebank.scheme import Role
from treewright.treebank.tagsets import tagsets
from treewright.treebank.view import TreeView

BUILT_IN = {"german": "tiger", "english": "penn"}
"""With the tagset that each reads."""
LONGEST = 300  # words; a longer sentence stays flat


@cache
def built_in_text(name: str) -> str:
    return resource(f"cascades/{name}.automata").read_text("utf-8")


def built_in(name: str) -> list[Automaton]:
    return read_automata(built_in_text(name))


def fitting(view: TreeView) -> tuple[str, Role]:
    """The built-in cascade for most of the sentence's tags, if any, and where those tags are."""

    def share(choice: tuple[str, Role]) -> float:
        known = tagsets()[BUILT_IN[choice[0]]]["tag"]["values"]
        tags = view.column(view.terminals, view.scheme.roles.get(choice[1], ""))
        return sum(tag in known for tag in tags) / max(len(tags), 1)

    best = max(((name, role) for name in BUILT_IN for role in (Role.TAG, Role.FINE_TAG)), key=share)
    return best if share(best) > 0.6 else ("", Role.TAG)


class Chunker:
    """Chunks sentences with the user's own cascade, or else the built-in one that fits."""

    def __init__(self, own: str = "") -> None:
        self._own = Cascade(read_automata(own)) if own else None
        self._cascades: dict[str, Cascade] = {}

    def chunked(self, view: TreeView) -> Constituent:
        name, role = fitting(view)
        if name and name not in self._cascades:
            self._cascades[name] = Cascade(built_in(name))
        cascade = self._own or self._cascades.get(name)
        words = words_of(view, role)
        return Constituent(
            TOP, children=cascade.run(words) if cascade and len(words) <= LONGEST else words
        )
