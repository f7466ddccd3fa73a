"""What the text of an arc means. A mistake raises `ValueError`."""

from __future__ import annotations

import re
from collections.abc import Callable
from fnmatch import translate
from functools import lru_cache
from typing import NamedTuple

from treewright.cascades.automata import Arc
from treewright.cascades.tokens import Constituent

TokenTest = Callable[[Constituent], bool]
TOKEN = "token"
NOTHING = "-"
_WITH_TEST = ("scan", "next", "last", "back", "down", "modifyIn", "new")
_NAMED = (*_WITH_TEST, "up", "call", "subAutomaton", "return")
_PRIORITIES = {"*": 100, NOTHING: 110, "up()": 110}
_ACTIONS = {
    "chunk": 1,
    "chunkEnd": 0,
    "delete": 0,
    "word": 3,
    "changePos": 1,
    "verb": 1,
    "insert": 0,
}


class ArcStep(NamedTuple):
    """An arc with its condition and actions parsed.

    `argument` is the automaton to call, or `back` for a scan.
    """

    priority: int
    kind: str
    test: TokenTest
    is_negated: bool
    argument: str
    actions: list[list[str]]
    arc: Arc


def step_of(arc: Arc) -> ArcStep:
    text = arc.condition
    priority = 0
    if given := re.fullmatch(r"(.+)@([0-9]{1,9})", text):
        text = given[1]
        priority = int(given[2])
        if not 1 <= priority <= 1000:
            raise ValueError("A priority is from 1 to 1000.")
    kind = NOTHING if text == NOTHING else TOKEN
    inside = text
    is_negated = False
    argument = ""
    if call := re.fullmatch(r"(!?)([a-z]\w*)\((.*)\)", text):
        is_negated = bool(call[1])
        kind = call[2]
        inside = call[3]
        if kind not in _NAMED:
            raise ValueError(f"There is no condition {kind}(), only {', '.join(_NAMED)}.")
        if is_negated and kind not in ("scan", "next", "last"):
            raise ValueError("Of the conditions with brackets, scan, next and last can be negated.")
        if kind == "call":
            argument = inside
        elif kind == "scan" and inside.endswith(",back"):
            inside = inside.removesuffix(",back")
            argument = "back"
    elif re.match(r"!?[a-z]\w*\(", text):
        raise ValueError(f"The bracket of {text} is not closed.")
    test = _test(inside if inside and kind in (TOKEN, *_WITH_TEST) else "*")
    actions = [_action(each) for each in arc.actions.split(";") if each]
    if kind != TOKEN and any(name in ("delete", "changePos", "verb") for name, *_ in actions):
        raise ValueError("delete, changePos and verb need an arc that reads a token.")
    return ArcStep(
        priority or _PRIORITIES.get(text, 50), kind, test, is_negated, argument, actions, arc
    )


@lru_cache(maxsize=2000)
def _test(text: str) -> TokenTest:
    """Compile a test of a token.

    It is `TAG`, `"form"` or `<lemma>`, with `*` for any letters, joined by `!`, `&` and `|`.
    """
    alternatives = [list(map(_atom, each.split("&"))) for each in text.split("|")]

    @lru_cache(maxsize=50_000)
    def fits(*values: str) -> bool:
        return any(
            all(
                bool(pattern.match(values[part])) != is_negated
                for part, pattern, is_negated in atoms
            )
            for atoms in alternatives
        )

    if any(part for atoms in alternatives for part, *_ in atoms):
        return lambda token: fits(token.tag, token.form, token.lemma)
    return lambda token: fits(token.tag)


def _atom(text: str) -> tuple[int, re.Pattern[str], bool]:
    """Parse one test into the part that it reads (tag 0, form 1, lemma 2), pattern and negation."""
    is_negated = text.startswith("!") and len(text) > 1
    if is_negated:
        text = text[1:]
    part = {'"': 1, "<": 2}.get(text[:1], 0)
    if not text or (part and (len(text) < 3 or text[-1] != ' ">'[part])):
        raise ValueError(f'“{text}” is no test. Write TAG, "form" or <lemma>.')
    pattern = translate((text[1:-1] if part else text).replace("?", "[?]"))
    try:
        return part, re.compile(pattern, re.I if part else re.NOFLAG), is_negated
    except re.error as error:
        raise ValueError(f"“{text}” is no test: {error.msg}.") from None


def _action(text: str) -> list[str]:
    call = re.fullmatch(r"(\w+)\((.*)\)", text)
    if not call or call[1] not in _ACTIONS:
        raise ValueError(f"“{text}” is no action. There are: {', '.join(_ACTIONS)}.")
    count = _ACTIONS[call[1]]
    arguments: list[str]
    if not call[2]:
        arguments = []
    elif count > 1:
        arguments = call[2].split(",")
    else:
        arguments = [call[2]]
    if len(arguments) != count or (call[1] == "verb" and call[2] not in ("fin", "prefix")):
        raise ValueError(
            f"{call[1]} takes {'fin or prefix' if call[1] == 'verb' else f'{count} arguments'}."
        )
    return [call[1], *arguments]
