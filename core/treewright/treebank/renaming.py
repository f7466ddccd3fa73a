"""Giving the tokens and nodes of a sentence other ids, with all that refers to them."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from itertools import combinations

from msgspec.structs import replace

from treewright.treebank.sentence import PARENT, Decision, Link, Sentence

LINK = "→"
"""In the name of a question about a link, what stands between its kind and its target."""


def ids_of(sentence: Sentence) -> list[str]:
    """The ids of its tokens and nodes."""
    nodes = [node.id for tree in sentence.trees for node in tree.nodes]
    return list(dict.fromkeys([*(token.id for token in sentence.tokens), *nodes]))


def bracket_name(words: Iterable[str]) -> str:
    """What the gold's decisions call a phrase over the words with these ids."""
    return "[" + hashlib.blake2s(" ".join(sorted(words)).encode(), digest_size=6).hexdigest()


def with_ids(sentence: Sentence, ids: Mapping[str, str]) -> Sentence:
    """The sentence under new ids. Those that `ids` lacks stay, as do links' far ends."""
    if all(old == new for old, new in ids.items()):
        return sentence

    def new(name: str) -> str:
        return ids.get(name, name)

    def renamed_link(link: Link) -> Link:
        target = link.target if link.sentence else new(link.target)
        return replace(link, source=new(link.source), target=target)

    trees = [
        tree.with_nodes(
            replace(
                node,
                id=new(node.id),
                parent=node.parent and new(node.parent),
                token=node.token and new(node.token),
            )
            for node in tree.nodes
        )
        for tree in sentence.trees
    ]
    multiwords = [replace(m, first=new(m.first), last=new(m.last)) for m in sentence.multiwords]
    return replace(
        sentence,
        tokens=tuple(replace(token, id=new(token.id)) for token in sentence.tokens),
        trees=tuple(trees),
        multiwords=tuple(multiwords),
        links=tuple(map(renamed_link, sentence.links)),
        notes={new(node): note for node, note in sentence.notes.items()},
        decisions=_renamed_decisions(sentence, ids),
        rejected=tuple(tuple(map(new, words)) for words in sentence.rejected),
        alignment=sentence.alignment and sentence.alignment.with_ids(ids),
    )


def _renamed_decisions(sentence: Sentence, ids: Mapping[str, str]) -> dict[str, Decision]:
    if not sentence.decisions:
        return {}
    brackets = {
        bracket_name(words): bracket_name(ids.get(word, word) for word in words)
        for words in _possible_phrases(sentence)
    }

    def new(unit: str) -> str:
        bracket, _, height = unit.partition(" ")
        return f"{brackets[bracket]} {height}" if bracket in brackets else ids.get(unit, unit)

    decisions = {}
    for question, decision in sentence.decisions.items():
        unit, _, name = question.partition("\t")
        kind, arrow, target = name.partition(LINK)
        if name == PARENT:
            answers = {who: new(head) for who, head in decision.answers.items()}
            decision = replace(decision, answers=answers)
        decisions[f"{new(unit)}\t{kind}{arrow}{new(target)}"] = decision
    return decisions


def _possible_phrases(sentence: Sentence) -> list[list[str]]:
    """The words of each phrase, and each run of words, since a decision may reject a phrase."""
    found: list[list[str]] = []
    if not any("[" in question for question in sentence.decisions):
        return found
    for tree in sentence.trees:
        parents = {node.id: node.parent for node in tree.nodes}
        words = [node.id for node in tree.nodes if node.token]
        below: dict[str, list[str]] = {}
        for word in words:
            above = parents[word]
            while above in parents and word not in below.setdefault(above, []):
                below[above].append(word)
                above = parents[above]
        found += below.values()
        found += [words[start:end] for start, end in combinations(range(len(words) + 1), 2)]
    return found
