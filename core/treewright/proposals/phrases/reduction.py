"""A phrase tree as head-ordered dependencies.

Each word that does not head its phrase depends on the word that does. It carries the
phrase's category and its level: 1 for the lowest phrase over that head word, and so on.
Phrases with one child are left out.
"""

from __future__ import annotations

from typing import NamedTuple

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.treebank.heads import HeadPreferences, head_children, head_words
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT
from treewright.treebank.view import TreeView


class HeadOrderedTree(NamedTuple):
    """A phrase tree as dependencies between its words.

    All is by word number, counted from 1. A head is -1 where the word's top is undecided.
    """

    heads: Array
    levels: list[int]
    categories: list[str]
    tops: dict[int, str]  # the highest node that each word heads
    heights: list[int]  # how many levels it heads
    numbers: dict[str, int]  # every node's head word


def reduced(view: TreeView, preferences: HeadPreferences) -> HeadOrderedTree:
    heads = head_children(view, preferences)
    words = head_words(view, heads)
    position = {node.id: number for number, node in enumerate(view.terminals, 1)}
    numbers = {node: position[word] for node, word in words.items()}
    size = len(position) + 1
    result = HeadOrderedTree(
        integers([0] + [-1] * (size - 1)),
        [0] * size,
        [""] * size,
        {},
        [0] * size,
        numbers,
    )
    for number, node in enumerate(view.terminals, 1):
        while heads.get(node.parent or "") is node:
            below = node
            node = view.nodes[node.parent or ""]
            category = view.value(node, Role.CATEGORY)
            if others := [
                numbers[c.id] for c in view.children[node.id] if c is not below and c.id in numbers
            ]:
                result.heights[number] += 1
                for other in others:
                    result.heads[other] = number
                    result.levels[other] = result.heights[number]
                    result.categories[other] = category
        result.tops[number] = node.id
        if node.parent == ROOT:
            result.heads[number] = 0
    return result
