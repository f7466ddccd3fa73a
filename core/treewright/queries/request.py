"""What a query asks for, and what a rewrite does."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import regex

from treewright.errors import TreewrightError

_PATIENCE = 1.0  # seconds for one expression on one value


class QueryError(TreewrightError):
    """A mistake in a query's text.

    `offset` counts the characters of `text` before the mistake.
    """

    def __init__(self, cause: str, text: str, offset: int) -> None:
        super().__init__(cause, text, offset)
        self.cause = cause
        self.text = text
        self.offset = min(offset, len(text))
        self.line = text.count("\n", 0, self.offset) + 1
        self.column = self.offset - text.rfind("\n", 0, self.offset)

    def __str__(self) -> str:
        shown = self.text.split("\n")[self.line - 1].replace("\t", " ")
        pointer = " " * (self.column - 1) + "^"
        return f"line {self.line}, column {self.column}: {self.cause}\n{shown}\n{pointer}"


@dataclass(frozen=True)
class ValueTest:
    """A test of one attribute's value.

    With no values, any will do. With `is_absent`, only the blank.
    """

    name: str
    values: frozenset[str] = frozenset()
    patterns: tuple[regex.Pattern[str], ...] = ()
    is_negated: bool = False
    is_absent: bool = False

    def fits(self, value: str) -> bool:
        if not value or self.is_absent:
            return self.is_absent and not value
        if not (self.values or self.patterns):
            return not self.is_negated
        try:
            found = value in self.values or any(
                each.fullmatch(value, timeout=_PATIENCE, concurrent=True) for each in self.patterns
            )
        except TimeoutError:
            cause = f"A regular expression takes too long on “{value[:40]}”. Simplify its repeats."
            raise TreewrightError(cause) from None
        return found != self.is_negated


class FeatureClause(NamedTuple):
    """A clause that holds if its node passes all the tests of one alternative."""

    node: str
    alternatives: tuple[tuple[ValueTest, ...], ...]


class Edge(NamedTuple):
    """A clause that asks for an edge, or a link, from a governor to a dependent.

    An end that is `ANY` is not bound. The tests are for `label`, or its parts `1`, `2`, …
    """

    governor: str
    dependent: str
    tests: tuple[ValueTest, ...]
    is_link: bool


class Relation(NamedTuple):
    """A clause on dominance or order.

    `->>`, `<` and `<<` go between two nodes, and the other signs between the ends of edges.
    """

    sign: str
    nodes: tuple[str, ...]


class AttributeComparison(NamedTuple):
    """A clause that compares an attribute of one node with an attribute of another."""

    sign: str
    nodes: tuple[str, str]
    names: tuple[str, str]


class Distance(NamedTuple):
    """A clause that compares the distance between two nodes with a number."""

    sign: str
    nodes: tuple[str, str]
    is_signed: bool
    number: int


Clause = FeatureClause | Edge | Relation | AttributeComparison | Distance
ANY = "*"


def nodes_of(clause: Clause) -> tuple[str, ...]:
    if isinstance(clause, FeatureClause):
        return (clause.node,)
    ends = (clause.governor, clause.dependent) if isinstance(clause, Edge) else clause.nodes
    return tuple(node for node in ends if node != ANY)


class RewriteCommand(NamedTuple):
    """One command of a rewrite.

    For `set`, a second node means that `value` names the attribute to copy from it.
    """

    verb: str
    nodes: tuple[str, ...]
    name: str = ""
    value: str = ""


@dataclass
class Query:
    """A parsed query: its pattern, filters, tests of the sentence, and rewriting commands.

    A filter is a list of clauses, and whether they must hold or must not.
    """

    pattern: list[Clause] = field(default_factory=list)
    filters: list[tuple[list[Clause], bool]] = field(default_factory=list)
    of_sentence: list[ValueTest] = field(default_factory=list)
    commands: list[RewriteCommand] = field(default_factory=list)
    edges: dict[str, Edge] = field(default_factory=dict)

    @property
    def nodes(self) -> list[str]:
        return list(dict.fromkeys(node for clause in self.pattern for node in nodes_of(clause)))


@dataclass
class Rules:
    """Each rule's request by its message, and the findings that people have said are right."""

    requests: dict[str, Query] = field(default_factory=dict)
    right: set[str] = field(default_factory=set)
