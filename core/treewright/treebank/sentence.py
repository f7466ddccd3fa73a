"""A sentence and its trees, as immutable values.

Attribute dictionaries are shared between revisions, so they are never changed in place.
Nested and multiple values are flat paths: `gram/number`, `functor`, `functor[2]`.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from treewright.treebank.alignment import Alignment

ROOT = "0"
"""The parent of a node that hangs from the root. `None` means undecided."""

# Keys of `origins` for what is not an attribute.
PARENT = "#parent"
EXISTENCE = "#node"

# Attributes that formats share. Names starting with '#' are never shown for editing.
ELEMENT = "#name"


class Origin(StrEnum):
    """Where a value came from."""

    IMPORTED = "imported"
    PREANNOTATED = "preannotated"  # in the file, but opened as work to be reviewed
    PROPOSED = "proposed"
    ACCEPTED = "accepted"
    ENTERED = "entered"

    @property
    def reviewed(self) -> bool:
        return self not in (Origin.PROPOSED, Origin.PREANNOTATED)


class Layer(StrEnum):
    """A layer of annotation, which has a status of its own in each sentence."""

    TAGS = "tags"
    SYNTAX = "syntax"
    SENSES = "senses"


class Status(StrEnum):
    """How far the annotation of a sentence, or of one of its layers, has come."""

    NEW = "new"
    IN_PROGRESS = "in progress"
    DONE = "done"
    IN_DOUBT = "in doubt"
    EXCLUDED = "excluded"


class _Token(Struct, frozen=True, gc=False, array_like=True):
    """What words and empty nodes have in common."""

    id: str
    form: str
    attributes: dict[str, str] = {}
    space: str = " "  # what follows it in the text
    origins: dict[str, Origin] | None = None


class Word(_Token, frozen=True, tag="w"):
    """A syntactic word, with the values that all trees over it share."""


class EmptyNode(_Token, frozen=True, tag="e"):
    """A token that is not in the text: a trace, or an elided word."""


Token = Word | EmptyNode


class Multiword(Struct, frozen=True, gc=False, array_like=True):
    """One written token that stands for several words, such as German `zum`."""

    first: str
    last: str
    form: str
    attributes: dict[str, str] = {}
    space: str = " "


class Node(Struct, frozen=True, gc=False, array_like=True):
    """A node of a tree. It stands for a token, or for none, as a phrase does."""

    id: str
    parent: str | None = None
    token: str | None = None
    attributes: dict[str, str] = {}
    origins: dict[str, Origin] | None = None


class Link(Struct, frozen=True, gc=False, array_like=True):
    """An edge outside the tree, kept in the sentence of its source.

    For secondary and enhanced edges the source is the dependent. `sentence` and `document`
    are empty when the target is in the source's own.
    """

    kind: str
    source: str
    target: str
    label: str = ""
    sentence: str = ""
    document: str = ""
    stale: bool = False  # the basic edge that it may rest on has changed since


SECONDARY = "secondary"
ENHANCED = "enhanced"


class Tree(Struct, frozen=True, gc=False, array_like=True):
    """One tree over a sentence, with the nodes in the tree's own order.

    `attributes` belong to the technical root.
    """

    name: str
    nodes: tuple[Node, ...]
    attributes: dict[str, str] = {}

    def node(self, node_id: str) -> Node:
        for node in self.nodes:
            if node.id == node_id:
                return node
        raise KeyError(node_id)

    def with_nodes(self, nodes: Iterable[Node]) -> Tree:
        return replace(self, nodes=tuple(nodes))


class Decision(Struct, frozen=True, array_like=True):
    """Who settled a question in the gold, and what each annotator had answered at the time."""

    by: str
    answers: dict[str, str]


class Sentence(Struct, frozen=True, gc=False, array_like=True):
    """A sentence with its tokens, trees and links, as an immutable value.

    `id` is the file's name for the sentence, if any; `key` is unique in its document.
    """

    key: str
    id: str
    text: str
    tokens: tuple[Token, ...]
    trees: tuple[Tree, ...]
    multiwords: tuple[Multiword, ...] = ()
    links: tuple[Link, ...] = ()
    comments: tuple[str, ...] = ()
    attributes: dict[str, str] = {}
    status: dict[Layer, Status] = {}
    notes: dict[str, str] = {}  # the annotator's remarks by node id; "" is the sentence's
    decisions: dict[str, Decision] = {}
    rejected: tuple[tuple[str, ...], ...] = ()  # the words of phrases not to be proposed again
    alignment: Alignment | None = None

    @property
    def words(self) -> list[Word]:
        return [token for token in self.tokens if type(token) is Word]

    def tree(self, name: str) -> Tree:
        """The named tree; an empty one where this sentence lacks it."""
        for tree in self.trees:
            if tree.name == name:
                return tree
        return Tree(name, ())

    def with_tree(self, tree: Tree) -> Sentence:
        if all(old.name != tree.name for old in self.trees):
            return replace(self, trees=(*self.trees, tree))
        return replace(self, trees=tuple(tree if t.name == tree.name else t for t in self.trees))


def origin_of(holder: Token | Node, name: str) -> Origin:
    return holder.origins.get(name, Origin.IMPORTED) if holder.origins else Origin.IMPORTED


def surface_tokens(
    tokens: Iterable[Token], multiwords: Iterable[Multiword] = ()
) -> list[Word | Multiword]:
    """The tokens as they are written: multiword tokens in place of their words."""
    starts = {multiword.first: multiword for multiword in multiwords}
    surface: list[Word | Multiword] = []
    covered_until = None
    for token in tokens:
        if type(token) is not Word:
            continue
        if covered_until is None:
            multiword = starts.get(token.id)
            surface.append(multiword or token)
            covered_until = multiword.last if multiword else None
        if covered_until == token.id:
            covered_until = None
    return surface


def spell(tokens: Iterable[Token], multiwords: Iterable[Multiword] = ()) -> str:
    """The text that the tokens spell, on one line."""
    pieces = [t.form + " " if t.space else t.form for t in surface_tokens(tokens, multiwords)]
    return "".join(pieces).rstrip(" ")
