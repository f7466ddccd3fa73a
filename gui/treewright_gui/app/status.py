"""The status bar: the keys that matter now, the model, and whether the file is up to date."""

from __future__ import annotations

from PySide6.QtCore import QTimer

from treewright.counting import counted
from treewright.treebank.accepting import unreviewed_attributes
from treewright.treebank.progress import open_layers
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Status
from treewright.treebank.view import TreeView
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets.basics import button, label, shrinkable, tooltip

_TIPS = {
    Kind.DEPENDENCY: {"tree.attach": "attach", "label.relation": "relation", "label.tag": "tag"},
    Kind.PHRASE: {
        "select.mark": "select",
        "tree.group": "group",
        "tree.dissolve": "dissolve",
        "tree.attach": "attach",
        "label.relation": "edge label",
    },
}
_GOLD_TIPS = {
    "go.doubt": "next difference",
    "take.1": "take the first",
    "take.2": "the second",
    "gold.majority": "the majority",
}


class StatusLine:
    """Fills the status bar with messages, key tips, and the state of the model and the file."""

    def __init__(self, context: EditorContext) -> None:
        self._context = context
        self.tips = shrinkable(label(faint=True))
        self.model = label(faint=True)
        self.saved = label(faint=True)
        self.layers = label(faint=True)
        self.set_aside = button("", lambda: context.show_panel("set_aside"))
        self.set_aside.setStyleSheet("padding: 0 8px")
        self.said = ""
        self._timer = QTimer(context.widget, interval=6000, singleShot=True)
        self._timer.timeout.connect(lambda: self.say(""))
        bar = context.widget.statusBar()
        bar.setSizeGripEnabled(False)
        bar.setContentsMargins(0, 0, 6, 0)
        bar.addWidget(self.tips, 1)
        for widget in (context.tasks, self.set_aside, self.layers, self.model, self.saved):
            bar.addPermanentWidget(widget)
        for made in (self.tips, self.layers, self.model, self.saved):
            made.setContentsMargins(8, 2, 8, 2)

    def say(self, message: str) -> None:
        if bool(message) != bool(self.said):
            self.tips.setProperty("faint", not message)
            self.tips.style().polish(self.tips)
        self.said = message
        if message:
            self._timer.start()
        self.refresh()

    def refresh(self) -> None:
        context = self._context
        waiting = context.session.set_aside if context.has_session else 0
        self.set_aside.setVisible(bool(waiting))
        self.set_aside.setText(f"{waiting:,} set aside")
        if not context.has_session:
            for made in (self.tips, self.layers, self.model, self.saved):
                made.clear()
            self.tips.setText(self.said)
            return
        self.layers.setText(self._open_layers())
        self.tips.setText(self._tips())
        self.model.setText(self._model())
        unsaved = context.session.is_unsaved or not context.session.saves_to_files
        self.saved.setText("● Stored in the project" if unsaved else "✓ Same as the file")
        self.saved.setToolTip(
            tooltip("Every edit is stored at once. Save writes the treebank's own file.")
        )

    def _open_layers(self) -> str:
        session = self._context.session
        status = session.status
        if status in (Status.DONE, Status.EXCLUDED):
            return status.capitalize()
        layers = ", ".join(open_layers(TreeView(session.stored, session.scheme)))
        if hidden := self._context.canvas.look.hidden:
            names = [name for name in unreviewed_attributes(session.view) if name in hidden]
            layers += f" (hidden: {', '.join(names)})" if names else ""
        return f"Open: {layers or 'another tree'}"

    def _tips(self) -> str:
        context = self._context
        if pick := context.canvas.pick:
            if pick.row != context.session.row:
                return f"In sentence {pick.row + 1:,} · {pick.prompt} · Esc cancels"
            return f"{pick.prompt} · Esc cancels"
        if request := context.canvas.editor.request:
            onward = " · Tab sets it and goes on" if request.onward else ""
            return f"Type the {request.title} · Enter sets it{onward} · Esc cancels"
        tips = (_GOLD_TIPS if context.session.is_gold else _TIPS[context.session.scheme.kind]) | {
            "sentence.accept": "accept",
            "help.keys": "all keys",
        }
        return self.said or "     ".join(
            f"{context.keymap.first(name)}  {word}" for name, word in tips.items()
        )

    def _model(self) -> str:
        proposing = self._context.proposals
        status = proposing.status
        if self._context.session.is_gold:
            return "Adjudicating the gold"
        if self._context.session.is_blind:
            return "In the blind sample: no proposals"
        if proposing.client is None:
            return "Proposals are off"
        if status is None or (status.training and not status.learned):
            return "Learning from the finished sentences…"
        if not any(status.learned.values()) and (status.learned or proposing.projection):
            return "Proposing without a learned model"
        if not status.learned:
            return "Proposals begin after the first finished sentence"
        parts = [f"Learned from {counted(max(status.learned.values()), 'sentence')}"]
        if status.encodes:
            parts.append("with the encoder")
        if status.training:
            parts.append("retraining…")
        return ", ".join(parts)
