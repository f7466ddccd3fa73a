"""Agreement over successive versions."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from treewright.comparison.report_tables import SCORE_TITLES, percent
from treewright.project.agreement_history import AgreementPoint
from treewright_gui.widgets.basics import Listing, column
from treewright_gui.widgets.plot import Plot


class AgreementHistory(QWidget):
    """A plot of agreement over successive versions.

    `chosen` gives the states that a point compares.
    """

    chosen = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.points: list[AgreementPoint] = []
        self.plot = Plot("Save versions as the work goes on, and their agreement is plotted here.")
        self.listing = Listing("", "At the version", "%")
        self.plot.clicked.connect(self._choose)
        for signal in (self.listing.clicked, self.listing.activated):
            signal.connect(lambda index: self._choose(index.row()))
        self.setLayout(layout := column(self.plot, self.listing, spacing=0))
        layout.setStretch(0, 2)
        layout.setStretch(1, 1)

    def show_points(self, points: list[AgreementPoint]) -> None:
        self.points = points
        series = {
            SCORE_TITLES.get(score, score): [
                point.value if point.score == score else None for point in points
            ]
            for score in dict.fromkeys(point.score for point in points if point.value is not None)
        }
        self.plot.show_series([str(number + 1) for number in range(len(points))], series)
        self.listing.clear()
        for number, point in enumerate(points, 1):
            QTreeWidgetItem(self.listing, [str(number), point.title, percent(point.value)])
        self.listing.fit_columns(280)

    def _choose(self, number: int) -> None:
        self.chosen.emit(self.points[number].states)
