"""The facts about a word that features are made of, as numbers."""

from __future__ import annotations

import re
from array import array
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from treewright.arrays import Array
from treewright.proposals.learners.templates import hashed
from treewright.proposals.protocol import Tags
from treewright.treebank.scheme import TAG_ROLES, Role, Scheme, split_tag
from treewright.treebank.sentence import Node
from treewright.treebank.view import TreeView, is_punctuation

FORM_FACTS = (
    *("word", "form", "shape", "length", "punctuation", "stem", "tail"),
    *("end1", "end2", "end3", "end4", "end5", "start1", "start2", "start3", "start4"),
)
AGREEING = ("case", "number", "gender", "person")
TAG_FACTS = ("tag", "fine", "full", "cased", *AGREEING)
WORD_FACTS = (*FORM_FACTS, *TAG_FACTS, "lemma")


@lru_cache(maxsize=1 << 17)
def _form_facts(form: str) -> bytes:
    plain = form if form.isalpha() else re.sub(r"\d", "0", form)
    word = plain.lower()
    if plain.isalpha() and plain[1:].islower() and len(plain) > 2:  # most words, quickly
        shape = "Aaa" if plain[0].isupper() else "aa"
    else:
        kinds = "".join(map(_letter_shape, plain))
        shape = re.sub(r"(.)\1+", r"\1\1", kinds)[:8]
    facts = [hashed(word), hashed(form), hashed(shape), min(len(form), 12), is_punctuation(form)]
    ends = word[-1:], word[-2:], word[-3:], word[-4:], word[-5:]
    facts += map(hashed, (word[:5], word[-4:-1], *ends, word[:1], word[:2], word[:3], word[:4]))
    return array("q", facts).tobytes()


def _letter_shape(letter: str) -> str:
    if letter.isupper():
        return "A"
    return "a" if letter.isalpha() else letter


def form_facts(forms: Sequence[str]) -> Array:
    return _table(list(map(_form_facts, forms)), len(FORM_FACTS))


def _table(rows: list[bytes], width: int) -> Array:
    return np.frombuffer(bytearray().join(rows), np.int64).reshape(-1, width)


def values_of(view: TreeView, nodes: Sequence[Node], role: Role) -> list[str]:
    name = view.scheme.roles.get(role)
    return view.column(nodes, name) if name else [""] * len(nodes)


def tags_of(view: TreeView) -> list[Tags]:
    return list(zip(*(values_of(view, view.terminals, role) for role in TAG_ROLES), strict=True))


def position_names(scheme: Scheme) -> list[str]:
    """The categories of the scheme's positional tag, if it has one."""
    attributes = (scheme.attribute_for(role) for role in TAG_ROLES)
    return next(([p.name for p in a.positions] for a in attributes if a and a.positions), [])


class TagReader:
    """Takes tags apart, so that a rare one profits from those that it resembles."""

    def __init__(self, positions: Sequence[str]) -> None:
        self._positions = positions
        self._facts: dict[Tags, bytes] = {}
        self._classes: dict[Tags, str] = {}

    def categories(self, value: str) -> dict[str, str]:
        if self._is_positional(value):
            return {n: c for n, c in zip(self._positions, value, strict=True) if c != "-"}
        return split_tag(value, None)

    def coarse(self, tags: Tags) -> str:
        return self._classes.get(tags) or self._classes.setdefault(tags, self._class_of(tags))

    def _class_of(self, tags: Tags) -> str:
        value = next(filter(None, tags), "")
        if self._is_positional(value):
            return value[0]
        return next(iter(self.categories(value)), value) if "=" not in value else value

    def parts(self, tags: Tags) -> list[str]:
        parts = {f"coarse {self.coarse(tags)}"}
        for role, value in zip(TAG_ROLES, tags, strict=True):
            categories = self.categories(value)
            parts.update(f"{role} {name}={letter}" for name, letter in categories.items())
            if not categories:
                parts.add(f"{role} {value}")
        return sorted(parts)

    def facts(self, tags: Sequence[Tags]) -> Array:
        known = self._facts
        return _table(
            [known.get(t) or known.setdefault(t, self._read(t)) for t in tags], len(TAG_FACTS)
        )

    def word_facts(self, view: TreeView, tags: Sequence[Tags] | None = None) -> Array:
        """One row for the root, and one for each of the tree's terminals."""
        forms = view.forms
        lemmas = values_of(view, view.terminals, Role.LEMMA)
        facts = np.zeros((len(forms) + 1, len(WORD_FACTS)), np.int64)
        facts[1:, : len(FORM_FACTS)] = form_facts(forms)
        facts[1:, len(FORM_FACTS) : -1] = self.facts(tags or tags_of(view))
        facts[1:, -1] = [
            hashed(lemma or form.lower()[:6]) for lemma, form in zip(lemmas, forms, strict=True)
        ]
        return facts

    def _is_positional(self, value: str) -> bool:
        return len(value) == len(self._positions) > 0 and "=" not in value[2:]

    def _read(self, tags: Tags) -> bytes:
        categories = {n.lower(): v for tag in tags for n, v in self.categories(tag).items()}
        coarse = self.coarse(tags)
        fine = next(
            (tag[:2] for tag in tags if self._is_positional(tag)), tags[1] or tags[2] or tags[0]
        )
        agreeing = [hashed(categories[name]) if name in categories else 0 for name in AGREEING]
        cased = f"{coarse} {categories.get('case') or categories.get('verbform', '')}"
        facts = map(hashed, (coarse, f"{coarse} {fine}", " ".join(tags), cased))
        return np.array([*facts, *agreeing], np.int64).tobytes()
