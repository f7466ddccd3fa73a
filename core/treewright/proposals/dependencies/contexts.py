"""What surrounds an arc in a tree: siblings, grandparent, children and the edges of subtrees."""

from __future__ import annotations

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled
from treewright.proposals.dependencies.arcs import agreement, distance_band
from treewright.proposals.learners.templates import ABSENT, Templates
from treewright.proposals.words import WORD_FACTS

PLACES = (
    *("d", "h", "grand", "inner", "outer", "first", "last", "hfirst", "hlast", "left", "right"),
    *("marker", "hmarker", "second", "side", "distance", "agreement", "twins", "crossings"),
    *("below", "gap", "hside", "kids", "hkids", "kidset", "hkidset", "rank", "belief"),
)
_TAG, _CASED, _PUNCTUATION = map(WORD_FACTS.index, ("tag", "cased", "punctuation"))
_WIDTH = len(PLACES)

REVISING = Templates(
    """
    belief | belief d.tag | rank d.tag h.tag side | crossings | crossings d.tag | below d.tag h.tag
    d.tag h.tag side | d.fine h.fine distance | d.word h.tag side | d.lemma h.lemma
    gap side d.tag h.tag | gap side | gap crossings d.tag
    d.tag h.tag grand.tag side hside
    d.fine h.fine grand.tag side hside | d.word h.tag grand.tag hside
    d.tag h.tag grand.lemma side | d.lemma h.tag grand.lemma | d.cased h.lemma grand.tag
    d.tag h.tag inner.tag side | d.cased h.cased inner.cased side
    d.tag inner.word side | d.word inner.tag side
    d.word inner.word h.tag | d.tag h.tag outer.tag side | d.tag h.tag outer.word side
    d.tag h.tag inner.tag outer.tag side | d.cased h.tag twins side | d.word h.tag twins
    marker.word d.tag h.tag side | marker.word h.lemma
    marker.word h.fine gap side | marker.word d.lemma h.tag
    marker.word hmarker.word d.tag h.tag
    hmarker.word d.tag h.tag side | marker.tag d.fine h.fine side
    marker.tag d.tag h.tag agreement | marker.word h.end3 | marker.word inner.tag h.tag side
    first.word d.tag h.tag side | first.tag second.tag d.tag h.tag side | last.word d.tag h.tag side
    last.tag d.tag h.tag side | last.lemma d.lemma h.tag
    hfirst.tag d.tag h.tag side | hfirst.word d.word side
    hlast.word d.word side | hlast.tag d.tag h.tag side | first.tag hfirst.tag d.tag h.tag side
    left-1.tag d.tag h.tag side | right+1.tag d.tag h.tag side | left-1.word left.tag h.tag side
    left.word d.tag h.tag distance
    left-1.tag right+1.tag d.tag side gap | right+1.word d.tag h.tag side
    kidset d.tag h.tag side | hkidset d.tag h.tag side | kids hkids d.tag h.tag | kidset d.fine side
    """,
    PLACES,
    WORD_FACTS,
)
LABELLING = Templates(
    """
    | d.word | d.lemma | d.tag | d.fine | d.full | d.end3
    d.shape d.tag | h.lemma | h.fine | h.full
    d.tag h.tag side | d.fine h.fine side
    d.cased h.cased side | d.tag h.tag distance | d.word h.tag side
    d.tag h.lemma side | d.lemma h.lemma | d.cased h.lemma
    d.tag h.tag agreement side | d.cased h.full
    d-1.tag d.tag | d.tag d+1.tag | d-1.word | d+1.word | h-1.tag d.tag side | h+1.tag d.tag side
    marker.word | marker.word d.tag h.tag | marker.word h.lemma
    marker.tag d.fine h.tag | hmarker.word d.tag
    first.word d.tag | first.tag second.tag d.tag | last.word d.tag
    last.tag d.tag | left.word | left-1.word d.tag
    kidset d.tag | kidset h.tag side | hkidset d.tag side
    hkidset d.word | kids d.tag | hkids h.tag
    grand.tag h.tag d.tag hside | grand.lemma d.cased
    h.word grand.tag d.cased | hfirst.word d.tag side
    inner.tag d.tag side | inner.word d.tag side | outer.tag d.tag side | outer.word d.tag side
    twins d.cased side | inner.fine h.fine d.tag side | right+1.word d.tag
    """,
    PLACES,
    WORD_FACTS,
)


@compiled
def arc_contexts(facts: Array, tree: Array, dependents: Array, heads: Array) -> Array:
    """A row of `PLACES` for each arc, as if it were moved into `tree`; the last two stay 0."""
    size = len(tree)
    left = np.empty(size, np.int64)
    right = np.empty(size, np.int64)
    for word in range(size):
        left[word] = right[word] = word
    for word in range(1, size):
        above = tree[word]
        for _ in range(size):  # bounded, since a file's tree may have a cycle
            if above == 0:
                break
            left[above], right[above] = min(left[above], word), max(right[above], word)
            above = tree[above]
    rows = np.zeros((len(heads), _WIDTH), np.int64)
    for number in range(len(heads)):
        d = dependents[number]
        h = heads[number]
        row = rows[number]
        for column in range(2, 14):
            row[column] = ABSENT
        row[0], row[1], row[9], row[10] = d, h, left[d], right[d]
        low = min(d, h)
        high = max(d, h)
        reach = h  # how far the head's nearer dependents extend towards this one
        for word in range(1, size):
            above = tree[word]
            if word == d:
                continue
            if h and above and above != d and word != h and above != h:
                row[18] += (low < word < high) != (low < above < high)
            if above == d and word != h:
                _note_child(facts, row, word, left[word] == right[word], 5, 11, 22)
            elif above == h:
                _note_child(facts, row, word, left[word] == right[word], 7, 12, 23)
                if facts[word, _CASED] == facts[d, _CASED]:
                    if (word < h) != (d < h):  # a twin on the head's other side
                        row[17] |= 1
                    elif low < word < high:
                        row[17] |= 2
                    else:
                        row[17] |= 4
                if low < word < high:
                    if d > h or row[3] == ABSENT:
                        row[3] = word
                        reach = right[word] if d > h else left[word]
                elif (h < d < word and row[4] == ABSENT) or word < d < h:
                    row[4] = word
        above = h
        for _ in range(size):
            if above == 0 or above == d:
                break
            above = tree[above]
        if h:
            row[2] = tree[h]
            row[21] = _side(tree[h], h)
        row[14] = _side(h, d)
        row[15] = distance_band(h, d)
        row[16] = agreement(facts, h, d)
        row[18] = min(row[18], 3)
        row[19] = above == d
        row[20] = max(-1, min(3, left[d] - reach - 1 if d > h else reach - right[d] - 1))
    return rows


@compiled
def _side(head: int, dependent: int) -> int:
    """Where the head is: 0 for the root, 1 to the right of its dependent, 2 to the left."""
    if head == 0:
        return 0
    return 1 if head > dependent else 2


@compiled
def _note_child(
    facts: Array, row: Array, word: int, is_leaf: bool, ends: int, marker: int, count: int
) -> None:
    """Record a child in an arc's row: as first or last child, in the counts, and as marker.

    The marker is the first leaf that is no punctuation: often a preposition or conjunction.
    """
    if row[ends] == ABSENT:
        row[ends] = word
    elif ends == 5 and row[13] == ABSENT:
        row[13] = word
    row[ends + 1] = word
    row[count] = min(row[count] + 1, 4)
    if not facts[word, _PUNCTUATION]:
        row[count + 2] |= 1 << (facts[word, _TAG] % 61)
        if is_leaf and row[marker] == ABSENT:
            row[marker] = word
