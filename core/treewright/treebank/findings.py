"""A likely error, with its reason and its fix."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

from treewright.treebank import edits
from treewright.treebank.sentence import PARENT, Sentence
from treewright.treebank.view import TreeView


class Finding(NamedTuple):
    """A likely error, with its reason and perhaps a fix.

    `sentence` is a number in the list that was checked. `weight` is about a log of odds.

    `name` is the attribute in doubt, `PARENT`, or a broken rule. `better` is the value to take
    instead, or for a rule the sentence after its commands.
    """

    sentence: int
    node: str
    name: str
    reason: str
    weight: float
    better: str | Sentence | None = None

    def mark(self, view: TreeView) -> str:
        """A short digest that identifies the finding.

        It is the same on every machine, until the words or the value in doubt change.
        """
        node = view.nodes.get(self.node)
        now = ""
        if node:
            value = (
                view.spans.get(node.parent or "")
                if self.name == PARENT
                else view.get(node, self.name)
            )
            now = f"{view.start(node)} {view.form(node)} {value}"
        text = f"{' '.join(view.forms)}\n{now}\n{self.name}"
        return hashlib.blake2s(text.encode(errors="replace"), digest_size=6).hexdigest()

    def word(self, view: TreeView) -> str:
        return view.form(view.nodes[self.node]) if self.node in view.nodes else ""

    def fixed(self, view: TreeView) -> Sentence:
        sentence = view.sentence
        scheme = view.scheme
        if not isinstance(self.better, str):
            return self.better or sentence
        if self.name == PARENT:
            return edits.attach(sentence, scheme, self.node, self.better)
        return edits.set_whole_value(sentence, scheme, self.node, self.name, self.better)

    def fix_title(self, view: TreeView) -> str:
        if not isinstance(self.better, str):
            return "as the rule says" if self.better else ""
        return (
            f"attach to {view.name(self.better)}"
            if self.name == PARENT
            else self.better or "clear it"
        )


def ranked(findings: Iterable[Finding]) -> list[Finding]:
    """One entry for a node. Sources that doubt the same value add up."""
    groups: dict[tuple[int, str], list[Finding]] = {}
    for finding in findings:
        groups.setdefault(finding[:2], []).append(finding)
    merged = []
    for group in groups.values():
        first = max(group, key=lambda finding: finding.weight)
        same = [each for each in group if each.name == first.name or each.better is None]
        same.sort(key=lambda finding: -finding.weight)
        mended = next((each for each in (*same, *group) if each.better is not None), first)
        if mended not in same:
            same.append(mended)
        reason = "; ".join(dict.fromkeys(each.reason for each in same))
        weight = first.weight + sum(each.weight for each in same[1:]) / 2
        merged.append(mended._replace(reason=reason, weight=weight))
    return sorted(merged, key=lambda finding: -finding.weight)
