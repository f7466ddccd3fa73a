"""Reading a grammar off a treebank."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from treewright.proposals.grammars.grammar import Grammar, Rule, escaped
from treewright.proposals.phrases.skeleton import Skeleton
from treewright.treebank.heads import node_label
from treewright.treebank.reshaping import without_crossings
from treewright.treebank.sentence import ROOT
from treewright.treebank.view import TreeView, is_punctuation

TOP = "@TOP"
Production = tuple[str, tuple[str, ...]]


class Splitting(NamedTuple):
    """How a treebank's categories are split: by parent, by function, and by Markovisation.

    `sisters` is how many earlier children a binarised rule remembers; -1 keeps rules whole.
    """

    parents: bool = False
    functions: bool = False
    sisters: int = -1


def loose_tags(views: Sequence[TreeView]) -> list[str]:
    """The tags of punctuation that mostly hangs from the root, outside all phrases."""
    balance: Counter[str] = Counter()
    for view in views:
        for node, form in zip(view.terminals, view.forms, strict=True):
            is_loose = node.parent == ROOT and is_punctuation(form)
            balance[node_label(view, node)] += 1 if is_loose else -1
    return sorted(tag for tag, count in balance.items() if tag and count > 0)


def continuous_skeleton(view: TreeView) -> Skeleton:
    """The tree without crossing branches: what stands apart from its phrase's head is raised."""
    return Skeleton.of(TreeView(without_crossings(view.sentence, view.scheme)[0], view.scheme))


def productions(tree: Skeleton, how: Splitting, skipped: Sequence[str]) -> Iterator[Production]:
    symbols: dict[int, str] = {}
    for node in tree.postorder:
        mother = tree.parents[node]
        own = escaped(tree.labels[node])
        if how.functions and tree.edges[node]:
            own += f"~{escaped(tree.edges[node])}"
        if node < tree.root:
            if tree.labels[node] not in skipped:
                symbols[node] = own if tree.labels[node] else f'"{tree.words[node]}"'
        elif right := [symbols[child] for child in tree.children[node] if child in symbols]:
            if how.parents:
                above = "TOP" if mother == tree.root else escaped(tree.labels[mother])
                own += f"^{above}"
            left = symbols[node] = TOP if node == tree.root else own
            if how.sisters < 0:
                yield left, tuple(right)
                continue
            stem = left.removeprefix("@")
            for done in range(1, len(right) - 1):
                remembered = right[max(0, done - how.sisters) : done]
                rest = "@" + "@".join([stem, *(escaped(s.partition("^")[0]) for s in remembered)])
                yield left, (right[done - 1], rest + "@")
                left = rest + "@"
            yield left, tuple(right[-2:])


def counted(counts: Counter[Production], skipped: Sequence[str]) -> Grammar:
    """A PCFG from counts, by relative frequency. Each symbol's commonest rules come first."""
    groups: dict[str, list[tuple[tuple[str, ...], int]]] = defaultdict(list)
    for (left, right), count in counts.most_common():
        groups[left].append((right, count))
    rules = []
    for left in sorted(groups, key=lambda left: (left != TOP, left[0] == "@", left)):
        total = sum(count for _, count in groups[left])
        rules += [Rule(left, right, count / total) for right, count in groups[left]]
    return Grammar(rules, list(skipped))


def extracted(views: Sequence[TreeView], how: Splitting) -> Grammar:
    skipped = loose_tags(views)
    trees = map(continuous_skeleton, views)
    return counted(Counter(p for tree in trees for p in productions(tree, how, skipped)), skipped)


def rare_rules(views: Sequence[TreeView], most: int = 2) -> list[tuple[Rule, list[int]]]:
    """The whole rules that occur at most so often, each with its sentences' numbers.

    Those of the commonest categories come first, since they are the likeliest mistakes.
    """
    skipped = loose_tags(views)
    found = defaultdict(list)
    for number, view in enumerate(views):
        for production in productions(Skeleton.of(view), Splitting(), skipped):
            found[production].append(number)
    grammar = counted(Counter({rule: len(places) for rule, places in found.items()}), skipped)
    rules = sorted(grammar.rules, key=lambda rule: (rule.probability, len(rule.right)))
    return [(rule, found[rule[:2]]) for rule in rules if len(found[rule[:2]]) <= most]
