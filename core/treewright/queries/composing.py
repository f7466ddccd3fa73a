"""Help with writing a query: from an example, and by completion."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from treewright.queries.shard import Shard
from treewright.queries.syntax import quoted
from treewright.treebank.scheme import Role
from treewright.treebank.view import TreeView

_KEYWORDS = ("pattern {", "without {", "with {", "global {")
_OF_SENTENCES = ("annotator", "document", "is_projective", "is_not_projective", "is_cyclic")
_MOST = 30


def query_for(view: TreeView, selection: Sequence[str]) -> str:
    """A query for nodes with the selection's tags, joined as these are.

    One word alone is found by its lemma.
    """
    nodes = [node for node in view.tree.nodes if node.id in selection]
    names = {node.id: f"N{number}" for number, node in enumerate(nodes, 1)}
    clauses = []
    roles = view.scheme.roles
    for node in nodes:
        if view.is_phrase(node):
            wanted = [Role.CATEGORY]
        elif len(nodes) == 1:
            wanted = [Role.LEMMA, Role.TAG]
        else:
            wanted = [Role.TAG]
        tests = [f"{roles[r]}={quoted(view.value(node, r))}" for r in wanted if view.value(node, r)]
        if node.token and not (tests and (len(nodes) > 1 or view.value(node, Role.LEMMA))):
            tests.insert(0, f"form={quoted(view.form(node))}")
        clauses.append(f"{names[node.id]} [{', '.join(tests)}]")
    tops: dict[str | None, list[str]] = {}
    for node in nodes:
        label = view.value(node, Role.RELATION)
        arrow = f"-[{quoted(label)}]->" if label else "->"
        above = next((names[a] for a in view.ancestors(node.id) if a in names), "")
        if above:
            clauses.append(f"{above} {arrow if node.parent in names else '->>'} {names[node.id]}")
        else:
            tops.setdefault(node.parent, []).append(f"{arrow} {names[node.id]}")
    for number, (parent, edges) in enumerate(tops.items(), 1):
        if parent and (len(edges) > 1 or len(nodes) == 1):
            clauses += [f"{f'P{number}' if len(edges) > 1 else '*'} {edge}" for edge in edges]
    for one, other in pairwise(node for node in nodes if node.token):
        words = view.terminals
        is_next = one in words and words[words.index(one) + 1 :][:1] == [other]
        clauses.append(f"{names[one.id]} {'<' if is_next else '<<'} {names[other.id]}")
    return f"pattern {{ {'; '.join(clauses)} }}"


def completions(before: str, shards: Sequence[Shard]) -> tuple[str, list[str]]:
    """The end of the text that is being typed, and what it may become."""
    typed = re.search(r"[\w:/-]*$", before[-80:])[0]  # type: ignore[index]
    head = before[: len(before) - len(typed)]
    is_global = bool(re.search(r"global\s*\{[^}]*$", head))
    name = re.search(r"([\w/.]+)\s*(?:=|<>)\s*(?:[^\s,;\]|]+\s*\|\s*)*$", head[-300:])
    if re.search(r"-\[\^?(?:[^\]=]*\|)?$", head[-300:]):
        options = _values(shards, Role.RELATION, False)
    elif name:
        is_inside = is_global or head.rfind("[") > head.rfind("]")
        options = _values(shards, name[1] if is_inside else name[1].partition(".")[2], is_global)
    elif is_global:
        options = [*dict.fromkeys(n for s in shards for n in s.meta if n[0] != "#"), *_OF_SENTENCES]
    elif re.search(r"\[(?:[^\]]*,)?\s*!?$|^\w+\.$|[\s;{=]\w+\.$", head[-300:]):
        options = list(dict.fromkeys(name for shard in shards for name in shard.names()))
    elif head.rstrip().endswith("}") and typed:
        options = list(_KEYWORDS)
    else:
        options = []
    fitting = [o for o in options if o.lstrip('"').lower().startswith(typed.lower())]
    return typed, [] if typed in fitting else fitting[:_MOST]


def _values(shards: Sequence[Shard], name: str, is_global: bool) -> list[str]:
    counts = Counter[str]()
    for shard in shards:
        if column := shard.meta.get(name) if is_global else shard.column(name):
            counts.update(
                dict(zip(column.values, np.bincount(column.codes).tolist(), strict=False))
            )
    return [quoted(value) for value, _ in counts.most_common(5000) if value]
