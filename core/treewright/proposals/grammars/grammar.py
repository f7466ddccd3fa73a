"""Rules, what their symbols mean, and the trees that they derive."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from msgspec import Struct

from treewright.proposals.phrases.skeleton import Skeleton

_RESERVED = re.compile(r'[\s%^~@|"\[#]|^->$|^→$|^ε$')


class Rule(NamedTuple):
    """A context-free rule. A symbol in double quotes is a word."""

    left: str
    right: tuple[str, ...]
    probability: float = 1.0

    def __str__(self) -> str:
        return f"{self.left} → {' '.join(self.right) or 'ε'}"


class Derivation(NamedTuple):
    """A parse tree. A leaf has no children, and the number of the word that it matches."""

    symbol: str
    children: tuple[Derivation, ...] = ()
    word: int = -1

    def __str__(self) -> str:
        if self.word >= 0:
            return self.symbol.strip('"') or self.symbol
        inside = " ".join(filter(None, map(str, self.children)))
        return inside if is_hidden(self.symbol) else f"({self.symbol} {inside})"


class Parse(NamedTuple):
    derivation: Derivation
    log_probability: float


class Parsing(NamedTuple):
    """What a parser found for one sentence.

    `trace` has the chart or the steps, under `headings`.
    """

    parses: list[Parse]
    headings: tuple[str, ...] = ()
    trace: Sequence[tuple[str, ...]] = ()
    log_probability: float | None = None  # of the sentence
    stopped: bool = False  # at the limit of steps


def is_hidden(symbol: str) -> bool:
    return symbol.startswith("@")


def escaped(label: str) -> str:
    """A category or a tag as part of a symbol."""
    return _RESERVED.sub(lambda m: "".join(f"%{byte:02X}" for byte in m[0].encode()), label) or "%"


@lru_cache(maxsize=50_000)
def label_and_edge(symbol: str) -> tuple[str, str]:
    """A symbol's category and edge label: `NP~SBJ^S` is an NP with the label SBJ, under an S."""
    label, _, edge = symbol.partition("^")[0].partition("~")
    if label == "%":  # how `escaped` writes an empty label
        label = ""
    return unquote(label), unquote(edge)


class Grammar(Struct, dict=True):
    """A probabilistic context-free grammar.

    The first rule's left side is the start. Words with `skipped` tags are not parsed.
    """

    rules: list[Rule] = []
    skipped: list[str] = []

    @property
    def start(self) -> str:
        return self.rules[0].left

    @cached_property
    def expansions(self) -> dict[str, list[Rule]]:
        found = defaultdict(list)
        for rule in self.rules:
            found[rule.left].append(rule)
        return dict(found)

    @cached_property
    def symbols(self) -> list[str]:
        return list(dict.fromkeys(s for rule in self.rules for s in (rule.left, *rule.right)))

    @cached_property
    def by_label(self) -> dict[str, list[str]]:
        """The symbols that stand for each tag or category."""
        found = defaultdict(list)
        for symbol in (s for s in self.symbols if not is_hidden(s) and s[0] != '"'):
            found[label_and_edge(symbol)[0]].append(symbol)
        return dict(found)

    @cached_property
    def _with_words(self) -> set[str]:
        return {r.left for r in self.rules if len(r.right) == 1 and r.right[0][0] == '"'}

    def matching(self, form: str, tag: str) -> list[str]:
        """The symbols that a word can be read as.

        A tag counts unless the grammar lists that symbol's words.
        """
        tagged = (s for s in self.by_label.get(tag, ()) if tag and s not in self._with_words)
        spelled = (s for s in self.by_label.get(form, ()) if s not in self.expansions)
        return list(dict.fromkeys([f'"{form}"', *tagged, *spelled]))

    def parsed_words(self, tree: Skeleton) -> list[int]:
        return [word for word in range(tree.root) if tree.labels[word] not in self.skipped]

    def leaves(self, tree: Skeleton) -> list[list[str]]:
        """The symbols that match each word that is parsed."""
        return [self.matching(tree.words[w], tree.labels[w]) for w in self.parsed_words(tree)]


def as_skeleton(derivation: Derivation, words: Skeleton, places: Sequence[int]) -> Skeleton:
    """A derivation as a phrase tree over `words`.

    `places` has each leaf's word. A rule for a single word gives its tag, if that fits.
    """
    tree = words.flat()
    stack = [(derivation, tree.root)]
    while stack:
        (symbol, children, word), parent = stack.pop()
        label, edge = ("", "") if symbol[0] == '"' else label_and_edge(symbol)
        is_lexical = len(children) == 1 and children[0].symbol[0] == '"' and not is_hidden(symbol)
        if is_lexical and tree.labels[places[children[0].word]] in ("", label):
            word = children[0].word
            tree.labels[places[word]] = label
        if word >= 0:
            tree.parents[places[word]], tree.edges[places[word]] = parent, edge
        else:
            node = parent if is_hidden(symbol) else tree.add(label, parent, edge)
            stack += [(child, node) for child in children]
    return tree
