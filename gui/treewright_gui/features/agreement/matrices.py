"""The heat map of annotators, and the worst labels with their confusions."""

from __future__ import annotations

from itertools import permutations
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QTreeWidgetItem,
    QWidget,
)

from treewright.comparison.differences import Difference
from treewright.comparison.report import main_score
from treewright.comparison.report_tables import SCORE_TITLES, all_layers, percent
from treewright_gui.features.agreement.disagreements import Selection
from treewright_gui.features.agreement.figures import layers_behind
from treewright_gui.widgets.basics import (
    DATA,
    DropDown,
    Listing,
    column,
    label,
    row,
)
from treewright_gui.widgets.heat_map import HeatMap

_LISTED = 200
_CONFUSED = 14


class AnnotatorPairs(QWidget):
    """A heat map of the agreement between each two annotators."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.score = DropDown()
        self.map = HeatMap()
        self._report: dict[str, Any] = {}
        self.score.activated.connect(self._fill)
        for signal in (self.map.cellClicked, self.map.cellActivated):
            signal.connect(self._choose)
        self.setLayout(
            column(
                row(self.score, label("in %, for each two", faint=True), None, margin=6),
                self.map,
                spacing=0,
            )
        )

    def show_report(self, report: dict[str, Any]) -> None:
        self._report = report
        names = dict.fromkeys(
            n for pair in report["pairs"] for n, v in pair.items() if isinstance(v, float)
        )
        self.score.clear()
        for name in names:
            self.score.addItem(SCORE_TITLES.get(name, name.capitalize()), name)
        self.score.setCurrentIndex(max(self.score.findData(main_score(report)), 0))
        self._fill()

    def _fill(self) -> None:
        names = [
            f"{chr(ord('A') + n % 26)}  {name}" for n, name in enumerate(self._report["annotators"])
        ]
        values = {
            tuple(pair["between"]): pair.get(self.score.currentData())
            for pair in self._report["pairs"]
        }
        lowest = min([0.9, *(value for value in values.values() if value is not None)]) - 0.02
        cells = {
            (one, other): ("–", 0.0)
            if value is None
            else (percent(value), (value - lowest) / (1 - lowest))
            for pair, value in values.items()
            for one, other in permutations(pair)
        }
        self.map.fill(names, [name[0] for name in names], cells)

    def _choose(self, one: int, other: int) -> None:
        layers = layers_behind(self.score.currentData() or "")

        def wanted(difference: Difference) -> bool:
            pair = {difference.values[one], difference.values[other]}
            return difference.layer in layers and len(pair) == 2 and None not in pair

        if one != other:
            names = self._report["annotators"]
            self.chosen.emit(Selection(f"{names[one]} and {names[other]}", wanted))


class Labels(QWidget):
    """The labels with the worst agreement, and a heat map of their confusions."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.layer = DropDown()
        self.worst = Listing("Label", "Uses", "Precision", "Recall", "F1")
        self.map = HeatMap()
        self._report: dict[str, Any] = {}
        self._confused: list[str] = []
        self.layer.activated.connect(self._fill)
        for clicked in (self.worst.itemClicked, self.worst.itemActivated):
            clicked.connect(self._choose_label)
        for signal in (self.map.cellClicked, self.map.cellActivated):
            signal.connect(self._choose_cell)
        self._caption = label(faint=True)
        top = row(self.layer, label("most disagreements first", faint=True), None, margin=6)
        self.setLayout(
            layout := column(top, self.worst, row(self._caption, margin=4), self.map, spacing=0)
        )
        layout.setStretch(1, 2)
        layout.setStretch(3, 3)

    def show_report(self, report: dict[str, Any]) -> None:
        self._report, before = report, self.layer.currentText()
        self.layer.clear()
        self.layer.addItems(list(all_layers(report)))
        self.layer.setCurrentText(before or "relation")
        self._caption.setText(
            "Confusions: A down, B across"
            if len(report["annotators"]) == 2
            else "Confusions, over all pairs"
        )
        self._fill()

    def _fill(self) -> None:
        layer = all_layers(self._report).get(
            self.layer.currentText(), {"labels": [], "confusions": []}
        )
        self.worst.clear()
        for score in layer["labels"][:_LISTED]:
            figures = (
                percent(score[name]).replace("undefined", "–")
                for name in ("precision", "recall", "f1")
            )
            QTreeWidgetItem(
                self.worst, [score["label"] or "(none)", f"{score['count']:,}", *figures]
            ).setData(0, DATA, score["label"])
        self.worst.fit_columns(150)
        labels = self._confused = [score["label"] for score in layer["labels"] if score["f1"] != 1][
            :_CONFUSED
        ]
        counts = {
            (labels.index(a), labels.index(b)): n
            for a, b, n in layer["confusions"]
            if a in labels and b in labels
        }
        most = max((count for (a, b), count in counts.items() if a != b), default=1)
        names = [name or "(none)" for name in labels]
        self.map.fill(
            names,
            names,
            {
                cell: (f"{n:,}", 0.0 if cell[0] == cell[1] else 0.3 + 0.7 * n / most)
                for cell, n in counts.items()
            },
        )

    def _choose_label(self, item: QTreeWidgetItem) -> None:
        layer = self.layer.currentText()
        value = item.data(0, DATA)
        self.chosen.emit(
            Selection(f"{layer} {item.text(0)}", lambda d: d.layer == layer and value in d.values)
        )

    def _choose_cell(self, down: int, across: int) -> None:
        layer = self.layer.currentText()
        pair = (self._confused[down], self._confused[across])

        def wanted(difference: Difference) -> bool:
            values = difference.values
            return difference.layer == layer and (
                values == pair if len(values) == 2 and down != across else set(pair) <= set(values)
            )

        self.chosen.emit(Selection(f"{layer} {' and '.join(dict.fromkeys(pair))}", wanted))
