"""Cross-validation of methods on the user's own sentences: learning curves and confusions."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from treewright.comparison.report_tables import percent
from treewright.training.client import WorkerClient
from treewright.training.messages import (
    CrossValidationEnded,
    CrossValidationRequest,
    CrossValidationScore,
    Failure,
    TrainingTarget,
)
from treewright.treebank.sentence import Layer
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets.basics import (
    DATA,
    DropDown,
    Listing,
    button,
    column,
    label,
    row,
)
from treewright_gui.widgets.heat_map import HeatMap
from treewright_gui.widgets.plot import Plot

_TICKED = 4
_CONFUSED = 10


class Comparing(QWidget):
    """The tab that compares methods by cross-validation."""

    _arrived = Signal(object, object)

    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self._methods: list[tuple[str, Layer, str]] = []
        self._trial: CrossValidationRequest | None = None
        self.client: WorkerClient | None = None
        self.outcomes: list[CrossValidationScore] = []
        self.layer = DropDown()
        self.listing = Listing("Method", "%")
        self.map = HeatMap()
        self.layer.addItems([str(layer) for layer in Layer])
        self.layer.setAccessibleName("Layer")
        self.plot = Plot("Tick methods and press Compare, for their scores by training sentences.")
        self.start = button("Compare", self._toggle)
        self._caption = label(faint=True, wrap=True)
        self.layer.activated.connect(self._list)
        self.listing.currentItemChanged.connect(self._show_confusions)
        self._arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)
        top = row(self.layer, None, self.start, margin=6)
        caption = row(self._caption, margin=4)
        self.setLayout(layout := column(top, self.listing, self.plot, caption, self.map, spacing=0))
        for place, stretch in ((1, 2), (2, 4), (4, 3)):
            layout.setStretch(place, stretch)

    def offer(self, methods: list[tuple[str, Layer, str]]) -> None:
        if methods != self._methods:
            self._methods = methods
            self._list()

    def _items(self) -> list[QTreeWidgetItem]:
        rows = map(self.listing.topLevelItem, range(self.listing.topLevelItemCount()))
        return [item for item in rows if item]

    def _list(self) -> None:
        self._stop()
        self.outcomes = []
        self.listing.clear()
        own = (method for method in self._methods if method[1] == self.layer.currentText())
        for number, (name, _, title) in enumerate(own):
            item = QTreeWidgetItem(self.listing, [title])
            item.setData(0, DATA, name)
            item.setCheckState(
                0, Qt.CheckState.Checked if number < _TICKED else Qt.CheckState.Unchecked
            )
        self.listing.fit_columns(340)
        self._show()

    def _stop(self) -> None:
        if self.client:
            self.client.close()
        self.client = self._trial = None
        self.start.setText("Compare")

    def _toggle(self) -> None:
        ticked = [
            i.data(0, DATA) for i in self._items() if i.checkState(0) == Qt.CheckState.Checked
        ]
        if self.client or not ticked:
            self._stop()
            return
        session = self._context.session
        target = TrainingTarget(str(session.project.path), session.working.id, session.tree)
        trial = self._trial = CrossValidationRequest(target, ticked)

        def deliver(message: object) -> None:
            with suppress(RuntimeError):  # the panel is gone
                self._arrived.emit(trial, message)

        client = self.client = WorkerClient(trial, deliver)
        self.destroyed.connect(lambda: client.close())
        self.start.setText("Stop")
        self.outcomes = []
        self._show()

    def _take(self, trial: CrossValidationRequest, message: object) -> None:
        if trial is not self._trial:
            return
        if isinstance(message, CrossValidationScore):
            self.outcomes.append(message)
            self._show()
        elif isinstance(message, Failure | CrossValidationEnded):
            self._stop()
            if isinstance(message, Failure):
                self._context.notice.warn(message.message)

    def _show(self) -> None:
        sizes = sorted({outcome.size for outcome in self.outcomes})
        scores = {(outcome.method, outcome.size): outcome.score for outcome in self.outcomes}
        series = {}
        for item in self._items():
            curve = [scores.get((item.data(0, DATA), size)) for size in sizes]
            item.setText(1, percent(curve[-1]) if curve and curve[-1] is not None else "")
            if item.text(1):
                series[item.text(0)] = curve
                self.listing.setCurrentItem(self.listing.currentItem() or item)
        self.plot.show_series([str(size) for size in sizes], series)
        self._show_confusions()

    def _show_confusions(self) -> None:
        item = self.listing.currentItem()
        outcome = next((o for o in self.outcomes if item and o.method == item.data(0, DATA)), None)
        wrong = {(a, b): n for a, b, n in outcome.confusions if a != b} if outcome else {}
        involved = Counter[str]()
        for pair, count in wrong.items():
            involved.update(dict.fromkeys(pair, count))
        labels = [value for value, _ in involved.most_common(_CONFUSED)]
        names = [value or "(none)" for value in labels]
        most = max(wrong.values(), default=1)
        cells = {
            (labels.index(a), labels.index(b)): (f"{n:,}", 0.3 + 0.7 * n / most)
            for (a, b), n in wrong.items()
            if a in labels and b in labels
        }
        self.map.fill(names, names, cells)
        self._caption.setText("Its mistakes: annotated down, proposed across" if cells else "")
