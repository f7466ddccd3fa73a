"""What the tabs of the translation panel share."""

from __future__ import annotations

from typing import Protocol

from treewright.project.parallel.bitext import Bitext
from treewright.project.session import Session
from treewright.treebank.alignment import Alignment
from treewright_gui.canvas.context import EditorContext


class SentencePairing(Protocol):
    """The sentence at hand beside its translation."""

    context: EditorContext
    session: Session
    bitext: Bitext | None

    def alignment(self) -> Alignment: ...

    def change(self, title: str, alignment: Alignment) -> None:
        """Store another alignment, as one step."""

    def pair_with(self, title: str, partner: str | None, translation: str = "") -> None:
        """Take another translation."""
