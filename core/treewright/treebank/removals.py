"""What an edit took away, so that a person can be told."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import Flag, auto

from treewright.counting import counted
from treewright.treebank.enhanced import is_mirror
from treewright.treebank.links import link_noun
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import ENHANCED, Sentence
from treewright.treebank.view import TreeView


class Removes(Flag):
    """What an edit removes by its very name, and so need not report."""

    NOTHING = 0
    VALUES = auto()  # heads, phrases, labels and tags
    LINKS = auto()
    COMMENTS = auto()
    ANYTHING = VALUES | LINKS | COMMENTS


def removed(
    before: Sequence[Sentence], after: Sequence[Sentence], scheme: Scheme, named: Removes
) -> list[str]:
    """What the sentences have less of than before, such as `2 secondary edges`."""
    lost = Counter[str]()
    if Removes.VALUES not in named:
        lost += _count_values(before, scheme) - _count_values(after, scheme)
    if Removes.LINKS not in named:
        lost += _count_links(before) - _count_links(after)
        if link_noun(ENHANCED) in lost:  # a copy of the basic edge comes and goes with that
            copies = _count_mirrors(before, scheme) - _count_mirrors(after, scheme)
            lost -= Counter({link_noun(ENHANCED): max(copies, 0)})
        lost += Counter({"enhanced case marker": _lost_markers(before, after, scheme)})
    if Removes.COMMENTS not in named:
        lost += _count_comments(before, scheme) - _count_comments(after, scheme)
    return [counted(count, noun) for noun, count in lost.items()]


def _count_values(sentences: Iterable[Sentence], scheme: Scheme) -> Counter[str]:
    counts = Counter[str]()
    for sentence in sentences:
        view = TreeView(sentence, scheme)
        nodes = view.tree.nodes
        if scheme.kind is Kind.PHRASE:
            counts["phrase"] += len(view.phrases)
        else:
            counts["head"] += sum(node.parent is not None for node in nodes)
        for role, name in scheme.roles.items():
            if role in (Role.FORM, Role.CATEGORY):
                continue
            values = view.column(nodes, name)
            count = len(values) - values.count("")
            if role is Role.RELATION and scheme.root_relation:  # it follows from the head
                count -= values.count(scheme.root_relation)
            counts[_noun(role, scheme)] += count
    return counts


def _noun(role: Role, scheme: Scheme) -> str:
    if role is Role.RELATION and scheme.kind is Kind.PHRASE:
        return "edge label"
    return "morphological tag" if role is Role.MORPHOLOGY else str(role)


def _count_links(sentences: Sequence[Sentence]) -> Counter[str]:
    counts = Counter(link_noun(link.kind) for sentence in sentences for link in sentence.links)
    counts["translation link"] = sum(len(s.alignment.ties) for s in sentences if s.alignment)
    return counts


def _count_mirrors(sentences: Iterable[Sentence], scheme: Scheme) -> int:
    views = (TreeView(sentence, scheme) for sentence in sentences)
    return sum(
        is_mirror(link, view.nodes[link.source], scheme)
        for view in views
        for link in view.sentence.links
        if link.source in view.nodes
    )


def _lost_markers(before: Sequence[Sentence], after: Sequence[Sentence], scheme: Scheme) -> int:
    """How many mirrors such as `obl:for` lost what follows the relation, as that changed."""
    old, new = (_mirror_markers(sentences, scheme) for sentences in (before, after))
    return sum(bool(marker) and new.get(node) == "" for node, marker in old.items())


def _mirror_markers(sentences: Iterable[Sentence], scheme: Scheme) -> dict[tuple[str, str], str]:
    markers = {}
    for sentence in (sentence for sentence in sentences if sentence.links):
        view = TreeView(sentence, scheme)
        for link in sentence.links:
            node = view.nodes.get(link.source)
            if node and is_mirror(link, node, scheme):
                relation = view.value(node, Role.RELATION) or "dep"
                markers[sentence.key, node.id] = link.label.removeprefix(relation)
    return markers


def _count_comments(sentences: Iterable[Sentence], scheme: Scheme) -> Counter[str]:
    """Those on nodes of this tree, which go when their node does."""
    count = 0
    for sentence in (sentence for sentence in sentences if sentence.notes):
        count += sum(node.id in sentence.notes for node in sentence.tree(scheme.tree).nodes)
    return Counter(comment=count)
