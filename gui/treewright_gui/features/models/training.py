"""The method of each layer, and what it has learned from."""

from __future__ import annotations

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from treewright.counting import counted
from treewright.project.session import Changed
from treewright.project.state import TrainingConfig
from treewright.training.messages import ModelDescription, ModelStatus
from treewright.treebank.sentence import Layer
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.models.encoder import EncoderSwitch
from treewright_gui.features.proposals.learning import configure_training
from treewright_gui.widgets.basics import DropDown, column, grey_out, label, row

_SUGGESTIONS = {"Few": 0.3, "Some": 0.05, "More": 0.01, "All": 0.0}


class TrainingTab(QWidget):
    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self._chosen: tuple[str, ...] = ()
        self.sources = label(wrap=True)
        self.methods = {layer: DropDown() for layer in Layer}
        self.counts = {layer: label(faint=True) for layer in Layer}
        self.suggestions = DropDown()
        self.rules = QPlainTextEdit(readOnly=True)
        self.rules.setAccessibleName("Learned rules")
        self.rules.setPlaceholderText("Brill's rules and learned corrections are listed here.")
        self.encoder = EncoderSwitch(context)
        layout = column(self.sources, self.encoder, margin=8)
        for layer, box in self.methods.items():
            box.setAccessibleName(f"Method for {layer}")
            box.activated.connect(self._choose)
            layout.addLayout(row(label(layer.capitalize(), bold=True), None, self.counts[layer]))
            layout.addWidget(box)
        for title, share in _SUGGESTIONS.items():
            self.suggestions.addItem(
                f"{title}: at least {share:.0%} as likely as the best" if share else title, share
            )
        self.suggestions.setAccessibleName("Suggestions")
        self.suggestions.setCurrentIndex(self.suggestions.findData(context.preferences.suggestions))
        self.suggestions.activated.connect(self._suggest)
        for widget in (label("Suggestions", bold=True), self.suggestions, self.rules):
            layout.addWidget(widget)
        self.setLayout(layout)

    def show_standing(self, status: ModelStatus | None) -> None:
        config = self._context.session.project.settings.training
        extra_treebanks = ", ".join(
            ["this treebank", *(Path(path).name for path in config.extra_treebanks)]
        )
        lines = [
            f"Started from {Path(config.model).name}; learns each finished sentence."
            if config.model
            else f"Learns from the finished sentences of {extra_treebanks}."
        ]
        if config.parsed:
            lines.append(f"Proposes what {Path(config.parsed).name} has, where it fits.")
        if self._context.proposals.client is None:
            lines = ["Proposals are off. The Proposals menu turns them on."]
        elif status is None or status.training:
            lines.append("Training…")
        self.sources.setText("\n".join(lines))
        for layer, count in self.counts.items():
            learned = status.learned.get(layer) if status else None
            if learned is None:
                count.setText("nothing learned")
            elif learned:
                count.setText(f"from {counted(learned, 'sentence')}")
            else:
                count.setText("")
            grey_out(self.methods[layer], self._why_fixed(layer, status, config))

    def _why_fixed(self, layer: Layer, status: ModelStatus | None, config: TrainingConfig) -> str:
        if config.model:
            return "The saved model brings its own methods."
        if status is None:
            return "Proposals are off, or are only starting."
        if not self._context.session.scheme.annotates(layer):
            return (
                f"This project does not annotate {layer}. File ▸ Layers to annotate changes that."
            )
        return ""

    def show_description(self, description: ModelDescription) -> None:
        for layer, box in self.methods.items():
            if not box.view().isVisible():
                box.clear()
                for name, _, title in (m for m in description.methods if m[1] is layer):
                    box.addItem(title, name)
                box.setCurrentIndex(box.findData(description.chosen.get(layer)))
        self._chosen = tuple(
            description.chosen[layer] for layer in Layer if layer in description.chosen
        )
        rules = "\n\n".join(f"{n}. {rule}" for n, rule in enumerate(description.explanation, 1))
        if rules != self.rules.toPlainText():
            self.rules.setPlainText(rules)

    def _names(self) -> tuple[str, ...]:
        return tuple(filter(None, (box.currentData() for box in self.methods.values())))

    def _choose(self) -> None:
        names = self._names()
        if names != self._chosen:  # choosing the same again is no reason to train anew
            self._chosen = names
            configure_training(
                self._context,
                replace(self._context.session.project.settings.training, methods=names),
            )

    def _suggest(self) -> None:
        self._context.preferences.change(suggestions=self.suggestions.currentData())
        self._context.session.announce(Changed.SELECTION)
