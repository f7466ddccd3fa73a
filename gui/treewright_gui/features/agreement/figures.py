"""The figures of a report."""

from __future__ import annotations

from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTreeWidgetItem

from treewright.comparison.differences import PHRASE, TOKEN, Difference
from treewright.comparison.rating_matrix import HEAD
from treewright.comparison.report_tables import (
    COEFFICIENT_TITLES,
    SCORE_TITLES,
    all_layers,
    band,
    decimal,
    interval,
    percent,
    shown_scores,
)
from treewright.treebank.scheme import Role
from treewright_gui.features.agreement.disagreements import Selection
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import DATA, Listing
from treewright_gui.widgets.pens import colour_of

_BEHIND: dict[str, tuple[str, ...]] = {
    "word_f1": (TOKEN,),
    "uas": (HEAD,),
    "las": (HEAD, Role.RELATION),
    "label_accuracy": (Role.RELATION,),
    "exact_match": (HEAD, Role.RELATION),
    "unlabelled_bracket_f1": (PHRASE,),
    **dict.fromkeys(
        ("function_bracket_f1", "tree_alpha", "tree_alpha_diff", "tree_alpha_norm"),
        (HEAD, PHRASE, Role.CATEGORY, Role.RELATION),
    ),
}


def layers_behind(name: str) -> tuple[str, ...]:
    return _BEHIND.get(name, (PHRASE, Role.CATEGORY) if name in SCORE_TITLES else (name,))


def _is_among(layer: str, is_accepted: bool, difference: Difference) -> bool:
    return (difference.layer, difference.is_accepted) == (layer, is_accepted)


class Figures(Listing):
    """The figures of an agreement report, by layer.

    `chosen` gives the disagreements that explain a clicked figure.
    """

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__("", "%", "Kappa", "")
        self._selections: list[Selection] = []
        self.setRootIsDecorated(True)
        self.setIndentation(14)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(lambda item: self.chosen.emit(self._selections[item.data(0, DATA)]))

    def show_report(self, report: dict[str, Any]) -> None:
        self.clear()
        self._selections = []
        top = self.invisibleRootItem()
        for name, value in shown_scores(report).items():
            self._add(
                top,
                [SCORE_TITLES[name], percent(value), "", interval(report, name)],
                Selection.of_layers(*layers_behind(name)),
            )
        for name, layer in all_layers(report).items():
            if name in report["features"] and top is self.invisibleRootItem():
                top = self._add(top, ["Features"], Selection.of_layers(*report["features"]))
            self._add_layer(top, name, layer)
        self.fit_columns(190)
        self.setColumnWidth(0, max(self.columnWidth(0), 180))

    def _add_layer(self, parent: QTreeWidgetItem, name: str, layer: dict[str, Any]) -> None:
        whole = Selection.of_layers(name)
        item = self._add(
            parent,
            [
                name[:1].upper() + name[1:],
                percent(layer["observed"]),
                decimal(layer["kappa"]),
                band(layer["kappa"]),
            ],
            whole,
        )
        self._add(
            item,
            [
                f"{layer['items']:,} items",
                percent(layer["observed"]),
                "",
                interval(layer, "observed"),
            ],
            whole,
        )
        for key, title in COEFFICIENT_TITLES.items():
            self._add(item, [title, "", decimal(layer[key]), interval(layer, key)], whole)
        if layer["set_alpha"] is not None:
            self._add(
                item, ["Alpha over sets", "", decimal(layer["set_alpha"]), "MASI distance"], whole
            )
        if layer["accepted"]:
            for is_accepted in (True, False):
                title = f"{layer['accepted']:,} accepted by all" if is_accepted else "The others"
                figures = (
                    [percent(layer["accepted_observed"])]
                    if is_accepted
                    else [
                        percent(layer["independent_observed"]),
                        decimal(layer["independent_kappa"]),
                    ]
                )
                wanted = partial(_is_among, name, is_accepted)
                self._add(item, [title, *figures], Selection(f"{name}, {title.lower()}", wanted))

    def _add(
        self, parent: QTreeWidgetItem, texts: list[str], selection: Selection
    ) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, texts)
        item.setData(0, DATA, len(self._selections))
        item.setForeground(3, colour_of(theme.current().tree.faint))
        self._selections.append(selection)
        for column in (1, 2):
            item.setTextAlignment(
                column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            )
        return item
