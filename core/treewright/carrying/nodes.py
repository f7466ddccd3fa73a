"""Which words and nodes of two stretches are the same, whatever their ids."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Indel

from treewright.carrying.sentences import common_subsequence
from treewright.treebank.sentence import Node, Sentence

_RESPELLED = 0.6  # the share of characters that a word has in common with its correction


class Address(NamedTuple):
    """A token or node of a stretch: the number of its sentence there, and its id."""

    sentence: int
    id: str


Matches = dict[Address, Address]


def match_nodes(
    old: Sequence[Sentence], new: Sequence[Sentence], *, is_same_text: bool = False
) -> Matches:
    """For the tokens and nodes of `old`, those of `new` that continue them.

    With `is_same_text` the two are one file read in two ways, so words may look quite unalike.
    """
    matches = _match_tokens(old, new, is_same_text)
    new_nodes = dict(_nodes_of_tokens(new))
    for (tree, token), node in _nodes_of_tokens(old):
        if token in matches and (tree, matches[token]) in new_nodes:
            matches[node] = new_nodes[tree, matches[token]]
    return matches | _match_wordless(old, new, matches)


def _match_tokens(old: Sequence[Sentence], new: Sequence[Sentence], is_same_text: bool) -> Matches:
    (olds, old_forms), (news, new_forms) = _tokens(old), _tokens(new)
    if is_same_text and len(olds) == len(news):
        return dict(zip(olds, news, strict=True))
    same = list(common_subsequence(old_forms, new_forms))
    matches = {olds[one]: news[other] for one, other in same}
    for start, end in pairwise([(-1, -1), *same, (len(olds), len(news))]):
        before = old_forms[start[0] + 1 : end[0]]
        after = new_forms[start[1] + 1 : end[1]]
        for one, other in _respellings(before, after):
            matches[olds[start[0] + 1 + one]] = news[start[1] + 1 + other]
    return matches


def _tokens(sentences: Sequence[Sentence]) -> tuple[list[Address], list[str]]:
    addresses = [Address(n, token.id) for n, each in enumerate(sentences) for token in each.tokens]
    return addresses, [token.form for each in sentences for token in each.tokens]


def _respellings(before: list[str], after: list[str]) -> Iterator[tuple[int, int]]:
    """The words of a changed run that were only respelled. A word that is cut anew is another."""
    if "".join(before) == "".join(after):
        return
    passed = 0
    for place, form in enumerate(before):
        likeness = [_likeness(form, other) for other in after[passed:]]
        if likeness and max(likeness) >= _RESPELLED:
            passed += likeness.index(max(likeness)) + 1
            yield place, passed - 1


def _likeness(form: str, other: str) -> float:
    if not any(map(str.isalnum, form + other)):  # such as a straight and a curly quotation mark
        return _RESPELLED
    return Indel.normalized_similarity(form.casefold(), other.casefold())


def _nodes_of_tokens(
    sentences: Sequence[Sentence],
) -> Iterator[tuple[tuple[str, Address], Address]]:
    for number, sentence in enumerate(sentences):
        for tree in sentence.trees:
            for node in tree.nodes:
                if node.token is not None:
                    yield (tree.name, Address(number, node.token)), Address(number, node.id)


class _Wordless(NamedTuple):
    """A phrase or deep node, with the shared words that are below it or that it refers to."""

    address: Address
    tree: str
    words: frozenset[Address]
    values: frozenset[tuple[str, str]]


_LIKENESSES: tuple[Callable[[_Wordless], Hashable], ...] = (
    lambda node: (node.words, node.values, node.address.id),
    lambda node: (node.words, node.values),
    lambda node: node.words or node.address.id,
)


def _match_wordless(old: Sequence[Sentence], new: Sequence[Sentence], words: Matches) -> Matches:
    olds = _wordless(old, words)
    news = _wordless(new, {address: address for address in words.values()})
    matches: Matches = {}

    def match(likeness: Callable[[_Wordless], Hashable], *, needs_word: bool = False) -> None:
        taken = set(matches.values())
        waiting = defaultdict(list)
        for node in news:
            if node.address not in taken:
                waiting[node.tree, likeness(node)].append(node)
        for node in olds:
            found = waiting[node.tree, likeness(node)]
            if node.address in matches or not found:
                continue
            if not needs_word or node.words & found[0].words:
                matches[node.address] = found.pop(0).address

    for likeness in _LIKENESSES:
        match(likeness)
    match(lambda node: (node.address.id, node.values), needs_word=True)
    return matches


def _wordless(sentences: Sequence[Sentence], shared: Matches) -> list[_Wordless]:
    """The nodes without a token, the lowest first. `shared` gives their words one name."""
    found = []
    for number, sentence in enumerate(sentences):
        referred = defaultdict(set)
        for link in sentence.links:
            if not link.sentence and (word := shared.get(Address(number, link.target))):
                referred[link.source].add(word)
        for tree in sentence.trees:
            nodes = {node.id: node for node in tree.nodes}
            wordless = [node for node in tree.nodes if node.token is None]
            if not wordless:
                continue
            for node in tree.nodes:
                if word := shared.get(Address(number, node.id)):
                    for above in _ancestors(node, nodes):
                        referred[above].add(word)
            wordless.sort(key=lambda node: -len(_ancestors(node, nodes)))
            for node in wordless:
                values = frozenset(node.attributes.items())
                words = frozenset(referred[node.id])
                found.append(_Wordless(Address(number, node.id), tree.name, words, values))
    return found


def _ancestors(node: Node, nodes: dict[str, Node]) -> set[str]:
    found = set()
    while node.parent in nodes and node.parent not in found:
        found.add(node.parent)
        node = nodes[node.parent]
    return found
