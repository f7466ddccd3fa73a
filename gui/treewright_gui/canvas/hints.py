"""Hint letters: the shortest keys go to the likeliest targets."""

from __future__ import annotations

from collections.abc import Sequence

from treewright.treebank.sentence import ROOT

ROOT_HINT = "r"
# The home row first. Only letters, since other keys move about between keyboard layouts.
_LETTERS = "fjdkslaghevcmnuiwotbpqxyz"


def hints_for(targets: Sequence[str]) -> dict[str, str]:
    """Map hint letters to their targets.

    No hint begins another; two letters reach 625 targets.
    """
    nodes = [target for target in targets if target != ROOT]
    hints = list(_LETTERS)
    while len(hints) < len(nodes):
        shortest = min(map(len, hints))
        prefix = [hint for hint in hints if len(hint) == shortest][-1]
        hints.remove(prefix)
        hints += [prefix + letter for letter in _LETTERS]
    return ({ROOT_HINT: ROOT} if ROOT in targets else {}) | dict(zip(hints, nodes, strict=False))
