"""Reading queries, rewriting commands and rule files."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace
from functools import cache
from math import prod
from typing import Any

import regex
from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from treewright.queries.request import (
    ANY,
    AttributeComparison,
    Clause,
    Distance,
    Edge,
    FeatureClause,
    Query,
    QueryError,
    Relation,
    RewriteCommand,
    Rules,
    ValueTest,
    nodes_of,
)
from treewright.queries.shard import FORM
from treewright.resources import resource

_ITEMS = re.compile(r"(?:\s|%[^\n]*+)*+(pattern|without|with|global|commands)\s*\{")
_CLAUSES = re.compile(r"[\w*]\s*(-\[|->|~\[|~>|<<)|^\s*\w+\s*\[\s*[\w/!.]+\s*(=|<>)")
_LONGEST = 200_000
_MOST_NODES = 40
_MOST_REPEATS = 20_000
_MIRRORED = {">": "<", ">>": "<<"}
_WORDS = {
    "NAME": "a node's name",
    "FIELD": "an attribute such as X.lemma",
    "WORD": "a name or value",
    "STRING": "a quoted value",
    "REGEX": "",
    "NUMBER": "a number",
    "RELATION": "< or <<",
    "SIGN": "= or <>",
    "_END": ";",
    "$END": "the end",
}


@cache
def _parser() -> Lark:
    grammar = resource("query.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", start=["request", "clauses", "commands", "rules"])


def read_query(text: str) -> Query:
    """Parse a query: a whole request, the inside of a pattern, or else plain words."""
    reader = _Reader(text)
    if _ITEMS.match(text):
        return reader.request(reader.parsed("request"))
    if _CLAUSES.search(text):
        return reader.request(Tree("request", [Tree("pattern", [reader.parsed("clauses")])]))
    return reader.words()


def read_commands(text: str, request: Query) -> list[RewriteCommand]:
    reader = _Reader(text)
    if _ITEMS.match(text):
        parts = reader.parsed("request").find_data("commands")
        return [command for part in parts for command in reader.commands(part, request)]
    return reader.commands(reader.parsed("commands"), request)


def read_rules(text: str) -> Rules:
    reader = _Reader(text.removeprefix("\ufeff"))
    rules = Rules()
    for item in reader.parsed("rules").children:
        name = _unquoted(item.children[0])
        if item.data == "right":
            rules.right.add(name)
        elif name in rules.requests:
            raise reader.mistake("There is a rule of this name already.", item.children[0])
        else:
            rules.requests[name] = reader.request(item.children[1])
    return rules


def quoted(value: str) -> str:
    """A value as a query writes it, in quotes where it needs them."""
    is_plain = re.fullmatch(r"\w[\w:-]*", value)
    return value if is_plain else '"' + re.sub(r'(["\\])', r"\\\1", value) + '"'


def _unquoted(token: Token) -> str:
    text = re.sub(r"\\(.)", r"\1", token[1:-1]) if token.type == "STRING" else str(token)
    return unicodedata.normalize("NFC", text)


class _Reader:
    """Turns the parse of a query's text into clauses and commands, and places its mistakes."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._edges: dict[str, Edge] = {}
        self._used: list[tuple[str, Token]] = []  # nodes that another clause must declare
        if len(text) > _LONGEST:
            raise QueryError(f"This is longer than {_LONGEST:,} characters.", text, 0)

    def mistake(self, cause: str, token: Token) -> QueryError:
        return QueryError(cause, self._text, token.start_pos or 0)

    def parsed(self, start: str) -> Any:
        try:
            return _parser().parse(self._text, start)
        except UnexpectedInput as error:
            is_token = isinstance(error, UnexpectedToken)
            is_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
            offset = len(self._text.rstrip()) if is_end else error.pos_in_stream or 0
            names = getattr(error, "accepts" if is_token else "allowed", None) or ()
            words = {
                _WORDS[n] if n in _WORDS else _parser().get_terminal(n).pattern.value
                for n in names
                if not n.startswith("__IGNORE")
            }
            wanted = "  ".join(sorted(words - {""}, key=lambda word: (len(word), word))[:8])
            found = (
                "The text ends too early."
                if is_end
                else f"“{self._text[offset]}” cannot stand here."
            )
            raise QueryError(f"{found} Expected:  {wanted}", self._text, offset) from None

    def words(self) -> Query:
        """A query for the text's words, next to each other.

        A word without capitals matches any case, and one with signs is a regular expression.
        """
        request = Query()
        terms = list(re.finditer(r"\S+", self._text))
        if not 0 < len(terms) <= _MOST_NODES:
            raise QueryError(f"Type 1 to {_MOST_NODES} words, or a pattern.", self._text, 0)
        for number, term in enumerate(terms, 1):
            word = unicodedata.normalize("NFC", term[0])
            token = Token("REGEX", word, term.start())
            flags = regex.I if word == word.lower() else 0
            patterns = [regex.compile(regex.escape(word), flags)]
            if re.fullmatch(r'/.+/i?|re".+"', word):
                patterns = [self._pattern(token)]
            elif len(set(word)) > 1 and re.search(r"[.*+?|\[({\\]", word):
                try:
                    patterns.append(self._compiled(word, flags, token))
                except QueryError:
                    if any(map(str.isalpha, word)):  # a smiley is no mistake
                        raise
            test = ValueTest(FORM, patterns=tuple(patterns))
            request.pattern.append(FeatureClause(f"W{number}", ((test,),)))
            if number > 1:
                request.pattern.append(Relation("<", (f"W{number - 1}", f"W{number}")))
        return request

    def request(self, tree: Any) -> Query:
        request = Query()
        self._edges = request.edges
        patterns = [item for item in tree.children if item.data == "pattern"]
        request.pattern = self._clauses([c for p in patterns for c in p.children[0].children], [])
        for item in tree.children:
            if item.data == "global_":
                request.of_sentence += map(self._test, item.children)
            elif item.data == "commands":
                request.commands += self.commands(item, request)
            elif item.data != "pattern":
                self._edges = dict(request.edges)
                clauses = self._clauses(item.children[0].children, request.nodes)
                request.filters.append((clauses, item.data == "with_"))
        return request

    def _clauses(self, trees: list[Any], known: list[str]) -> list[Clause]:
        self._used = []
        for tree in (tree for tree in trees if tree.data == "edge" and tree.children[0]):
            if ANY in tree.children:
                raise self.mistake("An edge with * cannot have a name.", tree.children[0])
            self._edges[str(tree.children[0])] = self._edge(*tree.children)
        clauses: list[Clause] = [getattr(self, f"_{t.data}")(*t.children) for t in trees]
        declaring = (c for c, t in zip(clauses, trees, strict=True) if t.data != "constraint")
        declared = {*known, *(node for clause in declaring for node in nodes_of(clause))}
        for node, token in self._used:
            if node not in declared:
                raise self.mistake(
                    f"No node is called {node}. A value with a dot needs quotes.", token
                )
        if len(declared) > _MOST_NODES:
            raise QueryError(f"A query has at most {_MOST_NODES} nodes.", self._text, 0)
        return clauses

    def _node(self, name: Token, *alternatives: Any) -> Clause:
        return FeatureClause(
            str(name), tuple(tuple(map(self._test, a.children)) for a in alternatives)
        )

    def _edge(self, _: Token | None, governor: Token, arrow: Any, dependent: Token) -> Edge:
        if governor == dependent:
            raise self.mistake("An edge needs two different ends.", dependent)
        tests: tuple[ValueTest, ...] = ()
        for label in arrow.children:
            if label.data == "label_parts":
                tests = tuple(map(self._test, label.children))
            else:
                tests = (self._values("label", label.data == "label_not_in", label.children[0]),)
        return Edge(str(governor), str(dependent), tests, arrow.data == "link")

    def _relation(self, left: Token, sign: Token, right: Token) -> Clause:
        if sign in _MIRRORED:
            left, right = right, left
        one, other = (self._edges[n][:2] if n in self._edges else (str(n),) for n in (left, right))
        plain = _MIRRORED.get(sign, str(sign))
        if len(one + other) == 2 and plain in ("->>", "<", "<<"):
            return Relation(plain, one + other)
        if len(other) == 2 and (plain == "<<" or (len(one) == 2 and plain in ("><", "<>"))):
            return Relation("inside" if plain == "<<" else plain, one + other)
        raise self.mistake(f"{sign} does not go between these. >< and <> take named edges.", sign)

    def _field(self, token: Token) -> tuple[str, str]:
        node, _, name = token.partition(".")
        if edge := self._edges.get(node):
            if name != "label" or edge.is_link:
                raise self.mistake("Only the label of a tree's edge can be asked for.", token)
            return edge.dependent, "relation"
        self._used.append((node, token))
        return node, name

    def _constraint(self, left: Token, sign: Token, right: Any) -> Clause:
        node, name = self._field(left)
        if isinstance(right, Token):
            other, its = self._field(right)
            return AttributeComparison(str(sign), (node, other), (name, its))
        return FeatureClause(node, ((self._values(name, self._is_negated(sign), right),),))

    def _distance(
        self, kind: Token, one: Token, other: Token, sign: Token, number: Token
    ) -> Clause:
        if kind not in ("length", "delta"):
            raise self.mistake("The distances are length(X, Y) and delta(X, Y).", kind)
        return Distance(str(sign), (str(one), str(other)), kind == "delta", int(number))

    def _test(self, tree: Any) -> ValueTest:
        if tree.data == "test":
            tree = tree.children[0]
        name = str(tree.children[0])
        if tree.data == "valued":
            return self._values(name, self._is_negated(tree.children[1]), tree.children[2])
        return ValueTest(name, is_absent=tree.data == "absent")

    def _is_negated(self, sign: Token) -> bool:
        if sign not in ("=", "<>"):
            raise self.mistake("A value is tested with = or <>.", sign)
        return str(sign) == "<>"

    def _values(self, name: str, is_negated: bool, tree: Any) -> ValueTest:
        test = ValueTest(name, is_negated=is_negated)
        if any(token.type == "ANY" for token in tree.children):
            return test
        values = frozenset(_unquoted(token) for token in tree.children if token.type != "REGEX")
        patterns = tuple(self._pattern(token) for token in tree.children if token.type == "REGEX")
        return replace(test, values=values, patterns=patterns)

    def _pattern(self, token: Token) -> regex.Pattern[str]:
        if token.startswith("re"):
            return self._compiled(token[3:-1], 0, token)
        flags = regex.I if token.endswith("i") else 0
        return self._compiled(token[1 : token.rindex("/")], flags, token)

    def _compiled(self, source: str, flags: int, token: Token) -> regex.Pattern[str]:
        # The engine unrolls counted repeats, so nested ones would fill the memory.
        counts = (max(int(count[:9]), 1) for count in re.findall(r"\{\s*([0-9]+)", source))
        if prod(counts) > _MOST_REPEATS:
            raise self.mistake("This regular expression repeats too often.", token)
        try:
            return regex.compile(unicodedata.normalize("NFC", source), flags)
        except (regex.error, RecursionError, ValueError, OverflowError, KeyError) as error:
            cause = getattr(error, "msg", "it is too involved")
            raise self.mistake(f"This is no regular expression: {cause}.", token) from None

    def commands(self, tree: Any, request: Query) -> list[RewriteCommand]:
        self._edges = request.edges
        self._used = []
        found = []

        def nodes(*tokens: Token) -> tuple[str, ...]:
            self._used += [(str(token), token) for token in tokens]
            return tuple(map(str, tokens))

        for each in tree.children:
            verb = str(each.data)
            (first, *rest) = each.children
            if verb in ("set", "clear"):
                node, name = self._field(first)
                if rest and rest[0].type == "FIELD":
                    source, its = self._field(rest[0])
                    found.append(RewriteCommand("set", (node, source), name, its))
                else:
                    found.append(
                        RewriteCommand("set", (node,), name, _unquoted(rest[0]) if rest else "")
                    )
            elif verb == "attach":
                label = _unquoted(rest[0]) if len(rest) > 1 else ""
                found.append(RewriteCommand(verb, nodes(first, rest[-1]), value=label))
            elif verb == "group":
                found.append(
                    RewriteCommand(verb, nodes(first, *rest[:-1]), value=_unquoted(rest[-1]))
                )
            elif verb == "detach" and first not in self._edges:
                raise self.mistake(f"No edge is called {first}.", first)
            else:
                found.append(
                    RewriteCommand(
                        verb,
                        nodes(first) if verb == "dissolve" else (self._edges[first].dependent,),
                    )
                )
        for node, token in self._used:
            if node not in request.nodes:
                known = ", ".join(request.nodes)
                raise self.mistake(f"The query has no node {node}, only {known}.", token)
        return found
