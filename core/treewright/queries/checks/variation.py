"""The same words in the same context, annotated differently."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from math import log

from treewright.treebank.findings import Finding
from treewright.treebank.progress import is_finished
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import PARENT, Layer
from treewright.treebank.view import TreeView

_REACH = 2
Observation = tuple[str, Hashable, str, str]
"""An attribute, a context, the node, and its value."""


def variations(views: Sequence[TreeView]) -> Iterator[Finding]:
    """The rarer analyses of a context, or all of them where none leads."""
    # Contexts are hashed, and made twice, since keeping them all would take gigabytes.
    counts = Counter(
        (hash(observation[:2]), observation[3])
        for view in views
        for observation in _observations(view)
    )
    analyses: dict[int, Counter[str]] = {}
    varied = {key for key, count in Counter(key for key, _ in counts).items() if count > 1}
    for (key, value), count in counts.items():
        if key in varied:
            analyses.setdefault(key, Counter())[value] = count
    for number, view in enumerate(views):
        for name, context, node, value in _observations(view):
            if not (seen := analyses.get(hash((name, context)))):
                continue
            usual, count = next(pair for pair in seen.most_common() if pair[0] != value)
            if count < seen[value] or (name == PARENT and not usual):
                continue
            shown = f"“{usual}”" if usual else "blank"
            if name == PARENT:
                words = view.terminals
                usual = words[words.index(view.nodes[node]) + int(usual)].id
                shown = view.name(usual)
            what = "head" if name == PARENT else view.scheme.role_of(name)
            reason = (
                f"in the same context the {what} is {shown} {count}×, and as here {seen[value]}×"
            )
            yield Finding(number, node, name, reason, 1.5 + log(count / seen[value]), usual)


def _observations(view: TreeView) -> Iterator[Observation]:
    roles = view.scheme.roles
    nodes = view.terminals
    words = [""] * _REACH + [form.lower() for form in view.forms] + [""] * _REACH
    near = list(zip(words[_REACH - 1 :], words[_REACH:], words[_REACH + 1 :], strict=False))
    if is_finished(view, Layer.TAGS):
        for role in (Role.TAG, Role.LEMMA):
            if name := roles.get(role):
                values = view.column(nodes, name)
                yield from ((name, near[n], node.id, values[n]) for n, node in enumerate(nodes))
    if not is_finished(view, Layer.SYNTAX):
        return
    relation = roles.get(Role.RELATION, "")
    if view.scheme.kind is Kind.DEPENDENCY:
        places: dict[str | None, int] = {node.id: n for n, node in enumerate(nodes)}
        for n, node in enumerate(nodes):
            head = places.get(node.parent)
            offset = str(head - n) if head is not None and abs(head - n) <= _REACH else ""
            yield PARENT, tuple(words[n : n + 2 * _REACH + 1]), node.id, offset
            if head is not None:
                context = near[n], near[head][1], head > n
                yield relation, context, node.id, view.relation(node)
        return
    forms = ["", *(token.form.lower() for token in view.sentence.tokens), ""]

    def around(node: str) -> Hashable:
        """The node's words with their gaps, and one word on either side."""
        span = view.spans[node]
        start = view.start(view.nodes[node])
        return tuple(forms[start : span.bit_length() + 2]), span >> start

    for node in view.tree.nodes:
        children = view.children[node.id]
        if children and Role.CATEGORY in roles:
            context = around(node.id), len(children), len(children) == 1 and view.form(children[0])  # type: ignore[assignment]
            yield roles[Role.CATEGORY], context, node.id, view.form(node)
        if relation and node.parent in view.nodes:
            above = view.form(view.nodes[node.parent])
            yield relation, (around(node.id), view.form(node), above), node.id, view.relation(node)
