"""Which proposed values have been on the screen, so that no others are accepted."""

from __future__ import annotations

import time
from collections.abc import Collection, Hashable
from typing import NamedTuple

from treewright.drawing.geometry import Box, Drawing, Mark
from treewright.treebank.sentence import PARENT
from treewright.treebank.view import TreeView

GLANCE = 0.2
"""Seconds. Nobody reacts faster, so a key that comes sooner was meant for what stood before."""

_UNREVIEWED = (Mark.PROPOSED, Mark.DOUBTFUL)


class DrawnValue(NamedTuple):
    """A proposed value and its box in the drawing.

    `key` stays the same when the same value is proposed again.
    """

    key: Hashable
    node: str
    box: Box


class Sight:
    """Keeps track of which proposed values have been on the screen, and since when."""

    def __init__(self) -> None:
        self._values: list[DrawnValue] = []
        self._seen_at: dict[Hashable, float] = {}

    def forget(self) -> None:
        """Forget all values, as another sentence is shown."""
        self._values = []
        self._seen_at = {}

    def follow(self, view: TreeView, drawing: Drawing) -> None:
        """Take the unreviewed values of a new drawing."""

        def name(node_id: str | None) -> Hashable:
            node = view.nodes.get(node_id or "")
            # A proposed phrase has a new id each time.
            return view.spans[node.id] if node and view.is_phrase(node) else node_id

        self._values = [
            DrawnValue((name(label.node), label.attribute, label.text), label.node, label.box)
            for label in drawing.labels
            if label.mark in _UNREVIEWED and not label.link
        ]
        for line in drawing.lines:
            if line.mark in _UNREVIEWED and not line.is_link and line.node in view.nodes:
                key = name(line.node), PARENT, name(view.nodes[line.node].parent)
                self._values.append(DrawnValue(key, line.node, drawing.nodes[line.node]))

    def note(self, visible: Box) -> None:
        """This part of the drawing has just been painted."""
        now = time.monotonic()
        for key, _, box in self._values:
            if key not in self._seen_at and visible.encloses(box):
                self._seen_at[key] = now

    def unseen(self, nodes: Collection[str] | None = None) -> list[DrawnValue]:
        """The values of these nodes, or of all, that were never painted whole."""
        return [value for value in self._of(nodes) if value.key not in self._seen_at]

    def too_fresh(self, nodes: Collection[str] | None = None) -> list[DrawnValue]:
        """Those that appeared less than a glance ago."""
        recently = time.monotonic() - GLANCE
        return [value for value in self._of(nodes) if self._seen_at.get(value.key, 0) > recently]

    def _of(self, nodes: Collection[str] | None) -> list[DrawnValue]:
        return [value for value in self._values if nodes is None or value.node in nodes]
