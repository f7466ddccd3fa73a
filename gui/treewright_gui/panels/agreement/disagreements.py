"""The list of disagreements."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from treewright.comparison.differences import Difference
from treewright_gui.shell.widgets import (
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


class Disagreements(QWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.listing, self.caption = Listing(""), shrinkable(label(faint=True))
        self.shown: list[Difference] = []
        self._all: list[Difference] = []
        self._widen = button("Show all", lambda: self.show_only("", lambda _: True))
        for signal in (self.listing.itemClicked, self.listing.itemActivated):
            signal.connect(lambda item: self.chosen.emit(self.shown[item.data(0, DATA)]))
        bar = self.listing.verticalScrollBar()
        bar.valueChanged.connect(lambda value: self._add_page() if value == bar.maximum() else None)
        self.setLayout(
            column(self.listing, foot := row(self.caption, self._widen, margin=4), spacing=0)
        )
        foot.setStretch(0, 1)

    def show_all(self, names: list[str], found: list[Difference]) -> None:
        self._all = found
        self.listing.setColumnCount(len(names) + 2)
        self.listing.setHeaderLabels(
            ["Words", "Layer", *(chr(ord("A") + number % 26) for number in range(len(names)))]
        )
        for number, name in enumerate(names):
            self.listing.headerItem().setToolTip(number + 2, tooltip(name))
        self._legend = "   ".join(
            f"{chr(ord('A') + number % 26)}: {name}" for number, name in enumerate(names)
        )
        self.show_only("", lambda _: True)

    def narrow(self, layers: list[str]) -> None:
        self.show_only(", ".join(layers), lambda difference: difference.layer in layers)

    def show_only(self, what: str, wanted: Callable[[Difference], bool]) -> None:
        self.listing.clear()
        self.shown = list(filter(wanted, self._all))
        self._add_page()
        self.listing.fit_columns(120)
        self.caption.setText(f"{len(self.shown):,} in {what}" if what else self._legend)
        self.caption.setToolTip(tooltip(self._legend))
        self._widen.setVisible(bool(what))

    def _add_page(self) -> None:
        start = self.listing.topLevelItemCount()
        for number, difference in enumerate(self.shown[start : start + _PAGE], start):
            values = ["" if value is None else value or "–" for value in difference.values]
            item = QTreeWidgetItem(self.listing, [difference.words, difference.layer, *values])
            item.setData(0, DATA, number)
            item.setToolTip(0, tooltip(f"{difference.words}\nin {difference.sentence}"))
