"""Choosing the layers that the project annotates."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QCheckBox, QGridLayout

from treewright.treebank.annotated import choosable_names
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import PARENT, Layer
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.schemes import choosing
from treewright_gui.widgets.basics import grey_out, label
from treewright_gui.widgets.form import Form

_ABOUT = "Only what is ticked is proposed, and a sentence is done when that is finished."
_EXPECTED = (
    "“In every sentence” reopens the imported sentences that have no such value at all. "
    "Otherwise a blank in a finished sentence counts as a value."
)


class LayersDialog(Form):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget, "Layers to annotate", "Apply")
        self._context = context
        scheme = context.session.scheme
        self._relation = scheme.roles.get(Role.RELATION, "")
        self.annotated: dict[str, QCheckBox] = {}
        self.expected: dict[str, QCheckBox] = {}
        grid = QGridLayout()
        grid.setHorizontalSpacing(24)
        for layer in Layer:
            for number, name in enumerate(choosable_names(scheme, layer)):
                row = grid.rowCount()
                if not number:
                    grid.addWidget(label(layer.capitalize(), bold=True), row, 0)
                title = choosing.plural_of(scheme, name).capitalize()
                box = self.annotated[name] = QCheckBox(title)
                box.setChecked(name not in scheme.unannotated)
                box.toggled.connect(partial(self._on_tick, name))
                grid.addWidget(box, row, 1)
                if name != PARENT:
                    self.expected[name] = QCheckBox("in every sentence")
                    self.expected[name].setAccessibleName(f"{title} in every sentence")
                    self.expected[name].setChecked(name in scheme.expected)
                    grid.addWidget(self.expected[name], row, 2)
        self.arrange(label(_ABOUT, wrap=True), grid, label(_EXPECTED, faint=True, wrap=True))
        self.accepted.connect(lambda: context.guarded(self._apply))
        self.setMinimumWidth(460)
        self._enable()

    def _on_tick(self, name: str, is_on: bool) -> None:
        if name in self.expected:
            self.expected[name].setChecked(is_on)
        if name == PARENT and self._relation:
            self.annotated[self._relation].setChecked(is_on)
        self._enable()

    def _enable(self) -> None:
        for name, box in self.expected.items():
            grey_out(box, "" if self.annotated[name].isChecked() else "It is not annotated.")
        if self._relation:
            has_trees = self.annotated[PARENT].isChecked()
            grey_out(self.annotated[self._relation], "" if has_trees else "They need trees.")
        grey_out(self.ok, "" if _ticked(self.annotated) else "Tick at least one.")

    def _apply(self) -> None:
        choosing.annotate(self._context, _ticked(self.annotated), _ticked(self.expected))


def _ticked(boxes: dict[str, QCheckBox]) -> list[str]:
    return [name for name, box in boxes.items() if box.isChecked()]
