"""Putting supertags together from the likely values of each property, and merging them."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from math import prod

from treewright.proposals.doubts import suggested
from treewright.proposals.protocol import Alternatives, Choice

PREFIX = "#stag-"
"""Alternatives under this name and a property's are that property's probabilities."""
MAIN = "np"
VALUES = {
    MAIN: ("common", "measure", "temporal", "proper", "title"),
    "det": ("yes", "no"),
    "scmp": ("none", "main", "inf", "int", "cmp"),
    "kas": ("nom", "gen", "dat", "akk"),
    "num": ("s", "p"),
    "gen": ("m", "f", "n"),
}
_OPTIONAL = ("kas", "num", "gen")
_TAKES = {
    "common": ("det", "scmp", *_OPTIONAL),
    "measure": ("det", *_OPTIONAL),
    "temporal": _OPTIONAL,
    "proper": ("kas",),
    "title": (),
}


def properties_of(alternatives: Alternatives, node: str) -> dict[str, list[Choice]]:
    return {
        name: alternatives[node, PREFIX + name]
        for name in VALUES
        if (node, PREFIX + name) in alternatives
    }


def supertags(
    properties: Mapping[str, list[Choice]], threshold: float, *, merged: bool = True
) -> list[Choice]:
    """Every combination of the values with p ≥ threshold · p_max, likeliest first.

    An optional property is left out where all its values are chosen, since those merge.
    """
    chosen = {name: suggested(choices, threshold) for name, choices in properties.items()}
    found = []
    for main, chance in chosen.get(MAIN, [Choice("common", 1)]):
        names = [n for n in _TAKES[main] if n in chosen]
        names = [
            n
            for n in names
            if not (merged and n in _OPTIONAL and set(VALUES[n]) <= dict(chosen[n]).keys())
        ]
        for values in product(*(chosen[name] for name in names)):
            parts = [f"stag-{name}-{value}" for name, (value, _) in zip(names, values, strict=True)]
            found.append(
                Choice(":".join([f"stag-np-{main}", *parts]), chance * prod(p for _, p in values))
            )
    return sorted(found, key=lambda choice: -choice.probability)
