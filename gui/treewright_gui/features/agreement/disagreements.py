"""The list of disagreements."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from treewright.comparison.differences import Difference
from treewright_gui.widgets.basics import (
    DATA,
    Listing,
    button,
    column,
    label,
    row,
    shrinkable,
    tooltip,
)

_PAGE = 300


class Selection(NamedTuple):
    """The disagreements behind one figure."""

    title: str
    wanted: Callable[[Difference], bool]

    @classmethod
    def of_layers(cls, *layers: str) -> Selection:
        return cls(", ".join(layers), lambda difference: difference.layer in layers)


class Disagreements(QWidget):
    """The list of disagreements: all of them, or those behind one figure."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.listing = Listing("")
        self.caption = shrinkable(label(faint=True))
        self.shown: list[Difference] = []
        self._all: list[Difference] = []
        self._features: set[str] = set()
        self._legend = ""
        self._widen = button("Show all", lambda: self.show_only(None))
        for signal in (self.listing.itemClicked, self.listing.itemActivated):
            signal.connect(lambda item: self.chosen.emit(self.shown[item.data(0, DATA)]))
        bar = self.listing.verticalScrollBar()
        bar.valueChanged.connect(lambda value: self._add_page() if value == bar.maximum() else None)
        self.setLayout(
            column(self.listing, foot := row(self.caption, self._widen, margin=4), spacing=0)
        )
        foot.setStretch(0, 1)

    def main_ones(self) -> list[Difference]:
        """The disagreements other than in features, which repeat what the whole tags say."""
        return [difference for difference in self._all if difference.layer not in self._features]

    def show_all(self, report: dict[str, Any], found: list[Difference]) -> None:
        self._all = found
        self._features = set(report["features"])
        names = report["annotators"]
        self.listing.setColumnCount(len(names) + 2)
        self.listing.setHeaderLabels(
            ["Words", "Layer", *(chr(ord("A") + number % 26) for number in range(len(names)))]
        )
        for number, name in enumerate(names):
            self.listing.headerItem().setToolTip(number + 2, tooltip(name))
        self._legend = "   ".join(
            f"{chr(ord('A') + number % 26)}: {name}" for number, name in enumerate(names)
        )
        self.show_only(None)

    def show_only(self, selection: Selection | None) -> None:
        self.listing.clear()
        self.shown = list(filter(selection.wanted, self._all)) if selection else self.main_ones()
        self._add_page()
        self.listing.fit_columns(120)
        self.caption.setText(
            f"{len(self.shown):,}: {selection.title if selection else self._legend}"
        )
        self.caption.setToolTip(tooltip(self._legend))
        self._widen.setVisible(bool(selection))

    def _add_page(self) -> None:
        start = self.listing.topLevelItemCount()
        for number, difference in enumerate(self.shown[start : start + _PAGE], start):
            values = ["" if value is None else value or "–" for value in difference.values]
            item = QTreeWidgetItem(self.listing, [difference.words, difference.layer, *values])
            item.setData(0, DATA, number)
            item.setToolTip(0, tooltip(f"{difference.words}\nin {difference.sentence}"))
