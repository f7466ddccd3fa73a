"""Which child heads a phrase: by edge label, by the scheme's rules, or by the data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from treewright.treebank.scheme import Role
from treewright.treebank.sentence import Node
from treewright.treebank.view import TreeView, is_punctuation

HeadPreferences = dict[str, float]
"""How typical a kind of child is of a category, by `category<TAB>child`."""


def node_label(view: TreeView, node: Node) -> str:
    return view.value(node, Role.CATEGORY if node.token is None else Role.TAG)


def learn_head_preferences(views: Iterable[TreeView]) -> HeadPreferences:
    """Score how likely each kind of child is to head each category.

    A head is the kind of child that a category nearly always has, and has once.
    """
    phrases: Counter[str] = Counter()
    present: Counter[str] = Counter()
    total: Counter[str] = Counter()
    for view in views:
        for phrase in view.phrases:
            phrases[node_label(view, phrase)] += 1
            keys = [_key(view, phrase, child) for child in view.children[phrase.id]]
            total.update(keys)
            present.update(set(keys))
    return {
        key: count / phrases[key.partition("\t")[0]] * count / total[key]
        for key, count in sorted(present.items())
    }


def head_children(view: TreeView, preferences: HeadPreferences) -> dict[str, Node]:
    """The head child of every phrase that has a word below it."""
    heads: dict[str, Node] = {}
    for phrase in reversed(view.top_down):
        if not view.is_phrase(phrase):
            continue
        children = view.ordered_children(phrase.id)
        overt = [c for c in children if c.id in heads or (c.token and not view.is_empty(c))]
        if overt:
            content = [c for c in overt if not (c.token and is_punctuation(view.form(c)))]
            heads[phrase.id] = _choose(view, phrase, content or overt, preferences)
    return heads


def head_words(view: TreeView, heads: dict[str, Node]) -> dict[str, str]:
    """For each word and each phrase with a head, the id of the word that heads it."""
    words = {node.id: node.id for node in view.terminals}
    for phrase, child in heads.items():  # filled bottom-up, so the child is known
        words[phrase] = words[child.id]
    return words


def _key(view: TreeView, phrase: Node, child: Node) -> str:
    kind = view.value(child, Role.RELATION) or node_label(view, child)
    return f"{node_label(view, phrase)}\t{kind}"


def _choose(view: TreeView, phrase: Node, children: list[Node], liking: HeadPreferences) -> Node:
    for relation in view.scheme.head_relations:
        for child in children:
            if view.value(child, Role.RELATION) == relation:
                return child
    for rule in view.scheme.head_rules.get(node_label(view, phrase), ()):
        candidates = children[::-1] if rule.from_right else children
        for label in rule.labels:
            for child in candidates:
                if node_label(view, child).startswith(label):
                    return child
    return max(
        children, key=lambda c: liking.get(_key(view, phrase, c), 0) + (0.2 if c.token else 0.0)
    )
