"""A grammar as text: `NP -> D N [0.6] | "it"`."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

from treewright.proposals.grammars.grammar import Grammar, Rule, escaped, label_and_edge

_TOKEN = re.compile(r'".+?"(?=[\s|]|$)|#.*|\||\[[^\]]*\]?|[^\s|\[]+')
_ARROWS = ("->", "→")
_SKIP = "%skip"
_LONGEST_RULE = 200


class Mistake(NamedTuple):
    line: int
    message: str


def read_grammar(text: str) -> tuple[Grammar, list[Mistake]]:
    """Parse a grammar's text, and list its mistakes.

    Rules without a probability share what their symbol's other rules leave.
    """
    grammar = Grammar()
    mistakes = []
    written: dict[str, dict[tuple[str, ...], float | None]] = defaultdict(dict)
    lines: dict[str, int] = {}
    for number, line in enumerate(text.removeprefix("\ufeff").split("\n"), 1):
        tokens = [token for token in _TOKEN.findall(line) if token[0] != "#"]
        try:
            if tokens[:1] == [_SKIP]:
                grammar.skipped += [label_and_edge(token)[0] for token in tokens[1:]]
            elif tokens:
                for right, probability in _alternatives(tokens):
                    if right in written[tokens[0]]:
                        raise ValueError(f"{Rule(tokens[0], right)} is there already.")
                    written[tokens[0]][right], lines[tokens[0]] = probability, number
        except ValueError as error:
            mistakes.append(Mistake(number, str(error)))
    for left, rights in written.items():
        rest = 1 - sum(filter(None, rights.values()))
        blanks = list(rights.values()).count(None)
        if rest < -0.005:  # people round
            message = f"The probabilities of {left} add up to {1 - rest:.3g}, which is more than 1."
            mistakes.append(Mistake(lines[left], message))
        elif blanks and rest < 1e-9:
            message = f"No probability is left for the rules of {left} that have none."
            mistakes.append(Mistake(lines[left], message))
        else:
            grammar.rules += [Rule(left, right, p or rest / blanks) for right, p in rights.items()]
    if not grammar.rules and not mistakes:
        mistakes.append(Mistake(1, "There is no rule yet. Write one such as: S -> NP VP"))
    return grammar, sorted(mistakes)


def _alternatives(tokens: list[str]) -> list[tuple[tuple[str, ...], float | None]]:
    if len(tokens) < 2 or tokens[1] not in _ARROWS or tokens[0] in _ARROWS:
        raise ValueError("A rule starts with one symbol and an arrow, with blanks: S -> NP VP")
    if tokens[0][0] in '"[|':
        raise ValueError(f"{tokens[0]} cannot stand left of the arrow.")
    sides: list[list[str]] = [[]]
    for token in tokens[2:]:
        if token == "|":
            sides.append([])
        else:
            sides[-1].append(token)
    return list(map(_alternative, sides))


def _alternative(symbols: list[str]) -> tuple[tuple[str, ...], float | None]:
    probability = _probability(symbols.pop()) if symbols and symbols[-1][0] == "[" else None
    if not symbols:
        raise ValueError("A right side is missing. Write ε for an empty one.")
    if len(symbols) > _LONGEST_RULE:
        raise ValueError(f"A rule has at most {_LONGEST_RULE} symbols.")
    for symbol in symbols:
        if symbol in _ARROWS:
            raise ValueError("A line has one arrow.")
        if symbol[0] == "[":
            raise ValueError(f"The probability {symbol} belongs at the end of its rule.")
        if symbol[0] == '"' and (len(symbol) < 3 or symbol[-1] != '"'):
            raise ValueError(f"The quotation marks at {symbol} do not enclose a word.")
    return tuple(symbol for symbol in symbols if symbol != "ε"), probability


def _probability(token: str) -> float:
    try:
        value = float(token[1:-1].replace(",", ".")) if token[-1] == "]" else 0
    except ValueError:
        value = 0
    if not 0 < value <= 1:
        raise ValueError(f"{token} is not a probability such as [0.25], above 0 and at most 1.")
    return value


def grammar_text(grammar: Grammar) -> str:
    blocks = [" ".join([_SKIP, *map(escaped, grammar.skipped)])] if grammar.skipped else []
    for _, rules in groupby(grammar.rules, lambda rule: rule.left):
        blocks += [f"{r.left} -> {' '.join(r.right) or 'ε'} [{r.probability:.4g}]" for r in rules]
    return "\n".join(blocks) + "\n"
