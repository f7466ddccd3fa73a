"""Words and chunks, as the automata see them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from msgspec import Struct

from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT, Node
from treewright.treebank.view import TreeView

TOP = "TOP"
_DEEPEST = 60


class Constituent(Struct, eq=False):
    """A word or a chunk.

    A chunk has `children`, its name as `tag`, and the automaton that built it as `maker`.

    `id` is the node that it stands for, if any.
    """

    tag: str
    form: str = ""
    lemma: str = ""
    id: str = ""
    children: list[Constituent] | None = None
    maker: str = ""

    def words(self) -> list[Constituent]:
        if self.children is None:
            return [self]
        return [word for child in self.children for word in child.words()]

    def chunks(self) -> Iterator[Constituent]:
        """The chunks in it, bottom-up and with itself last."""
        if self.children is not None:
            for child in self.children:
                yield from child.chunks()
            yield self

    def __str__(self) -> str:
        return self.form if self.children is None else f"[{self.tag} {spelled(self.children)}]"


def spelled(tokens: Iterable[Constituent]) -> str:
    return " ".join(map(str, tokens))


def words_of(view: TreeView, role: Role = Role.TAG) -> list[Constituent]:
    return [
        Constituent(
            view.value(node, role), form, view.value(node, Role.LEMMA) or form.lower(), node.id
        )
        for node, form in zip(view.terminals, view.forms, strict=True)
    ]


def phrases_of(view: TreeView) -> Constituent:
    """The annotated tree. What lies too deep for recursion becomes flat."""
    words = {word.id: word for word in words_of(view)}

    def tokens(nodes: Iterable[Node], depth: int) -> list[Constituent]:
        found = []
        for node in sorted(nodes, key=view.start):
            if node.id in words:
                found.append(words[node.id])
            elif depth > _DEEPEST:
                found += [words[n.id] for n in view.subtree(node.id) if n.id in words]
            elif children := tokens(view.children[node.id], depth + 1):
                found.append(Constituent(view.form(node), id=node.id, children=children))
        return found

    return Constituent(TOP, children=tokens(view.children[ROOT] + view.children[None], 0))
