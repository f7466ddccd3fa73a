"""The features of a word's use: collocations, tags, syntactic neighbours and the words around."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled, integers
from treewright.proposals.learners.templates import ABSENT, Templates, hashed
from treewright.proposals.senses.glosses import stems
from treewright.treebank.reshaping import as_dependencies
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.senses import Inventory, class_of
from treewright.treebank.view import TreeView

_FACTS = ("form", "word", "stem", "tag", "kind", "topic", "shape", "relation", "size")
_STEM, _KIND, _TOPIC, _RELATION, _SIZE = map(
    _FACTS.index, ("stem", "kind", "topic", "relation", "size")
)
_GROUPS = {
    "w.form | w.word | w.tag | w.shape | w.word w-1.kind": 1.0,
    "w-1.word | w+1.word | w-1.stem | w+1.stem | w-1.word w.word | w.word w+1.word": 1.0,
    """w-2.word | w+2.word | w-2.word w-1.word | w-1.word w+1.word | w+1.word w+2.word
    w-1.word w-2.kind | w+1.word w+2.kind""": 0.7,
    """w-1.tag | w+1.tag | w-2.tag | w+2.tag | w-1.tag w+1.tag | w+1.tag w+2.tag | w-1.topic
    w+1.topic | w-1.shape | w+1.shape""": 0.55,
    """left.stem | right.stem | verb.stem | left.topic | right.topic | verb.topic""": 0.7,
    "head.stem | head.stem w.relation | w.relation | head.topic w.relation": 0.6,
}
_PLACES = ("w", "left", "right", "verb", "head")
_TEMPLATES = Templates(" | ".join(_GROUPS), _PLACES, _FACTS)
_WEIGHTS = np.array(
    [weight for text, weight in _GROUPS.items() for _ in text.replace("\n", "|").split("|")]
)
_NOUN = hashed("n")
_VERB = hashed("v")
_BAG = 5.0
_NEAR = 0.9
_DEPENDENT = 0.6
_WINDOW = 80


class Use(NamedTuple):
    """One occurrence of a word, as the sense classifier sees it.

    A feature is 24 bits of its hash, then 8 of its weight in hundredths.
    """

    features: bytes
    word_class: str
    stems: frozenset[str]


@lru_cache(maxsize=200_000)
def _word_facts(form: str, tag: str, inventory: Inventory) -> tuple[int, ...]:
    """A word's row of `_FACTS`.

    A short word stands for its own tag where there is none, as it mostly is a function word.
    """
    word = form.lower()
    guess, topic = inventory.topic(word) if len(word) > 3 or class_of(tag) == "n" else ("", "")
    kind = class_of(tag) or guess
    if word[:1].isdigit():
        shape = "0"
    elif form[:1].isupper():
        shape = "A"
    elif word[:1].isalpha():
        shape = "a"
    else:
        shape = ""
    if kind.strip("x") and len(word) > 2:
        rough = kind
    elif len(word) < 5:
        rough = word
    else:
        rough = word[-2:]
    if word >= "\u3000":  # in East Asian scripts, a short word carries content too
        size = 6
    elif word.isalpha():
        size = len(word)
    else:
        size = 0
    texts = form, word, word[:5], rough, kind or rough, topic or shape, shape
    return *map(hashed, texts), 0, size


def uses_in(view: TreeView, places: list[int], inventory: Inventory) -> list[Use]:
    if not places:
        return []
    words = view.terminals
    roles = view.scheme.roles
    tags = view.column(words, roles.get(Role.TAG, ""))
    facts = integers([_word_facts(*pair, inventory) for pair in zip(view.forms, tags, strict=True)])
    heads = np.full(len(words), ABSENT)
    if any(word.parent for word in words) and not view.cycles:
        numbers = {word.id: number for number, word in enumerate(words)}
        arcs = (
            as_dependencies(view, {}).values()
            if view.scheme.kind is Kind.PHRASE
            else [(word.parent, view.relation(word)) for word in words]
        )
        heads[:] = [numbers.get(head or "", ABSENT) for head, _ in arcs]
        facts[:, _RELATION] = [hashed(relation) for _, relation in arcs]
    rows = _neighbours(facts, heads, integers(places))
    codes = _TEMPLATES.codes(facts, rows)
    around = stems(" ".join(view.forms))
    return [
        Use(
            _packed(facts, heads, row, own, _WEIGHTS).tobytes(),
            class_of(tags[place]),
            around - stems(view.forms[place]),
        )
        for place, row, own in zip(places, rows, codes, strict=True)
    ]


@compiled
def _neighbours(facts: Array, heads: Array, places: Array) -> Array:
    """The word, the nouns nearest on its left and right, the verb before it, and its head."""
    rows = np.full((len(places), 5), ABSENT)
    for row, place in enumerate(places):
        rows[row, 0], rows[row, 4] = place, heads[place]
        for distance in range(4, 0, -1):
            if place >= distance and facts[place - distance, _KIND] in (_NOUN, _VERB):
                rows[row, 1 if facts[place - distance, _KIND] == _NOUN else 3] = place - distance
            if place + distance < len(facts) and facts[place + distance, _KIND] == _NOUN:
                rows[row, 2] = place + distance
    return rows


@compiled
def _packed(facts: Array, heads: Array, row: Array, codes: Array, weights: Array) -> Array:
    """The weighted features of one occurrence, in the form of `Use.features`."""
    place = row[0]
    found = [(codes[n], weights[n]) for n in range(len(codes))]
    if heads[place] == ABSENT and facts[place, _RELATION] == 0:
        found = found[:-4]
    others = range(max(0, place - _WINDOW), min(len(facts), place + _WINDOW + 1))
    loads = np.zeros(len(facts))
    for other in others:
        if other != place and facts[other, _SIZE] > 3:
            loads[other] = min(facts[other, _SIZE] - 2, 4) / (abs(other - place) + 6) ** 0.5
    loads *= _BAG / max(np.sqrt((loads * loads).sum()), 1e-9) * min(1, len(others) / 30) ** 0.5
    for other in others:
        stem = facts[other, _STEM]
        if loads[other]:
            found.append((3 * stem, loads[other]))
        if 0 < abs(other - place) <= 3:
            found.append((5 * stem + (other < place), _NEAR))
        if heads[other] == place:
            relation = facts[other, _RELATION]
            for code in (stem * relation, 7 * relation, facts[other, _TOPIC] * relation):
                found.append((code, _DEPENDENT))
    packed = np.empty(len(found), np.uint32)
    for number, (code, weight) in enumerate(found):
        mixed = ((code ^ (code >> 29)) * 0x2545F4914F6CDD1D) >> 31
        packed[number] = (mixed & 0xFFFFFF) << 8 | min(int(100 * weight), 255)
    return packed
