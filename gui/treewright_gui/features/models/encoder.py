"""The switch for the encoder tier, with its download."""

from __future__ import annotations

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from treewright.proposals.encoder import source
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.proposals.learning import configure_training
from treewright_gui.widgets.basics import column, label, row

_WHAT = "A pretrained transformer makes far better proposals from few sentences, but learns slower."


class EncoderSwitch(QWidget):
    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self.switch = QCheckBox("Use an encoder")
        self.name = QLineEdit(self._chosen() or source.DEFAULT)
        self.note = label(_WHAT, faint=True, wrap=True)
        self.name.setAccessibleName("The encoder's Hugging Face name or folder")
        self.name.setToolTip(self.name.accessibleName())
        self.switch.clicked.connect(self._on_switch)
        self.setLayout(column(row(self.switch, self.name), self.note))
        self._show()

    def _chosen(self) -> str:
        return self._context.session.project.settings.training.encoder

    def _show(self, note: str = _WHAT) -> None:
        self.switch.setChecked(bool(self._chosen()))
        self.name.setReadOnly(bool(self._chosen()))
        self.note.setText(note)

    def _choose(self, name: str) -> None:
        configure_training(
            self._context, replace(self._context.session.project.settings.training, encoder=name)
        )
        self._show()

    def _on_switch(self, is_on: bool) -> None:
        name = self.name.text().strip() or source.DEFAULT
        context = self._context
        if not is_on:
            self._choose("")
            return
        self._show()

        def failed(error: Exception) -> None:
            self._show(str(error))
            context.notice.warn(f"{error} The instant tier goes on.")

        def fetch(files: dict[str, int]) -> None:
            context.tasks.run(
                f"Downloading {name}",
                lambda progress: source.download(name, files, progress),
                lambda _: self._choose(name),
                failed=failed,
                owner=self,
            )

        def ask(files: dict[str, int]) -> None:
            if not files:
                self._choose(name)
                return
            question = f"{source.download_question(name, files)} After that it works offline."
            context.notice.tell(
                question, {"Download": lambda: fetch(files), "Not now": lambda: None}
            )

        context.tasks.run(
            "Looking for the encoder",
            lambda _: {} if source.local_folder(name) else source.missing_files(name),
            ask,
            failed=failed,
            owner=self,
        )
