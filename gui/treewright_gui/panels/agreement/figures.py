"""The figures of a report."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTreeWidgetItem

from treewright.comparison.differences import PHRASE, TOKEN
from treewright.comparison.table import HEAD
from treewright.comparison.text import SCORE_TITLES, band, decimal, percent, shown_scores
from treewright.treebank.scheme import Role
from treewright_gui.shell.widgets import DATA, Listing

_BEHIND: dict[str, list[str]] = {
    "word_f1": [TOKEN],
    "uas": [HEAD],
    "las": [HEAD, Role.RELATION],
    "label_accuracy": [Role.RELATION],
    "exact_match": [HEAD, Role.RELATION],
    "unlabelled_bracket_f1": [PHRASE],
    "function_bracket_f1": [PHRASE, Role.CATEGORY, Role.RELATION],
}


class Figures(Listing):
    """`chosen` gives the layers whose disagreements explain a clicked figure."""

    chosen = Signal(list)

    def __init__(self) -> None:
        super().__init__("", "Agree %", "Kappa", "")
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_report(self, report: dict[str, Any]) -> None:
        self.clear()
        for name, value in shown_scores(report).items():
            self._add(
                [SCORE_TITLES[name], percent(value)], _BEHIND.get(name, [PHRASE, Role.CATEGORY])
            )
        for name, layer in report["layers"].items():
            self._add(
                [
                    name.capitalize(),
                    percent(layer["observed"]),
                    decimal(layer["kappa"]),
                    band(layer["kappa"]),
                ],
                [name],
            )
        self.fit_columns(200)

    def _add(self, texts: list[str], layers: list[str]) -> None:
        item = QTreeWidgetItem(self, texts)
        item.setData(0, DATA, list(map(str, layers)))
        for column in (1, 2):
            item.setTextAlignment(
                column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            )

    def _choose(self, item: QTreeWidgetItem) -> None:
        if item.data(0, DATA):
            self.chosen.emit(item.data(0, DATA))
