"""Setting up a new project."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFileDialog, QFormLayout, QLineEdit, QPlainTextEdit
from shiboken6 import isValid

from treewright.counting import some_of
from treewright.errors import FileError
from treewright.formats.document import ReadOptions
from treewright.project.creating import LAYERS, USUAL_LAYERS, NewProject, create_project
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context.errors import explained
from treewright_gui.features.files.opening import open_path
from treewright_gui.widgets.basics import DropDown, button, grey_out, label, row, shrinkable
from treewright_gui.widgets.form import Form

_FOLLOW = ""
_SCHEMES = {
    "ud": "Universal Dependencies (CoNLL-U)",
    "pdt": "Prague dependencies (PML)",
    "tiger": "TIGER constituency (NEGRA export)",
    "penn": "Penn constituency (brackets)",
    _FOLLOW: "Follow a treebank: its labels, its format, and proposals learned from it",
}


class NewProjectDialog(Form):
    """It stays open until the project is made, so that nothing typed is lost to an error."""

    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget, "New project", "Create")
        self._context = context
        self.files: list[str] = []
        self.name = QLineEdit()
        self.place = QLineEdit(str(Path.home()))
        self.scheme = DropDown()
        self.treebank = QLineEdit(placeholderText="A treebank file or folder")
        self.layers = {layer: QCheckBox(layer.capitalize()) for layer in LAYERS}
        self.chosen = shrinkable(label("No files yet", faint=True))
        self.text = QPlainTextEdit(placeholderText="Or paste a text here", tabChangesFocus=True)
        self.message = label(wrap=True, faint=True)
        for name, title in _SCHEMES.items():
            self.scheme.addItem(title, name)
        for layer, box in self.layers.items():
            box.setChecked(layer in USUAL_LAYERS)
            box.toggled.connect(self._check)
        for field in (self.name, self.place, self.treebank):
            field.textChanged.connect(self._check)
        self.text.textChanged.connect(self._check)
        self.scheme.currentIndexChanged.connect(self._check)
        self._following = row(
            self.treebank,
            button("File…", self._choose_file),
            button("Folder…", self._choose_folder),
        )
        self._form = form = QFormLayout()
        form.addRow("Name", self.name)
        form.addRow("Place", row(self.place, button("Choose…", self._choose_place)))
        form.addRow("Scheme", self.scheme)
        form.addRow("Treebank", self._following)
        form.addRow("Layers", row(*self.layers.values(), None, spacing=14))
        texts = row(button("Add files…", self._choose_texts), self.chosen)
        texts.setStretch(1, 1)
        form.addRow("First texts", texts)
        form.addRow("", self.text)
        self.place.setAccessibleName("Place")
        self.treebank.setAccessibleName("Treebank")
        self.text.setAccessibleName("Text")
        self.arrange(form, self.message)
        self.resize(680, 430)
        self._check()

    @property
    def _folder(self) -> Path:
        return Path(os.path.expanduser(self.place.text().strip()), self.name.text().strip())

    @property
    def _follows(self) -> bool:
        return bool(self.scheme.currentData() == _FOLLOW)

    def _lacking(self) -> str:
        name = self.name.text().strip()
        if not name:
            return "Give the project a name."
        if name.startswith(".") or set(name) & set('/\\:*?"<>|'):
            return "The name must be fit for a folder."
        if not self._folder.is_absolute():
            return "Choose a place for the project's folder."
        if self._follows and not self.treebank.text().strip():
            return "Choose the treebank to follow."
        if not any(box.isChecked() for box in self.layers.values()):
            return "Tick at least one layer."
        if not (self.files or self.text.toPlainText().strip()):
            return "Add files, or paste a text."
        return ""

    def _check(self) -> None:
        self._form.setRowVisible(self._following, self._follows)
        lacking = self._lacking()
        grey_out(self.ok, lacking)
        self.message.setText(lacking or f"The project and its documents will be in {self._folder}.")

    def _choose_place(self) -> None:
        if path := QFileDialog.getExistingDirectory(
            self, "Where to make its folder", self.place.text()
        ):
            self.place.setText(path)

    def _choose_file(self) -> None:
        start = self._context.preferences.start_folder
        if path := QFileDialog.getOpenFileName(self, "A treebank to follow", start)[0]:
            self.treebank.setText(path)

    def _choose_folder(self) -> None:
        start = self._context.preferences.start_folder
        if path := QFileDialog.getExistingDirectory(self, "A treebank to follow", start):
            self.treebank.setText(path)

    def _choose_texts(self) -> None:
        paths, _ = QFileDialog.getOpenFileNames(
            self, "First texts", self._context.preferences.start_folder
        )
        self._set_files([*self.files, *paths])

    def _set_files(self, paths: list[str]) -> None:
        self.files = list(dict.fromkeys(paths))
        self.chosen.setText(some_of([Path(path).name for path in self.files]) or "No files yet")
        self._check()

    def accept(self) -> None:
        context = self._context
        wanted = NewProject(
            self._folder,
            self.scheme.currentData(),
            os.path.expanduser(self.treebank.text().strip()) if self._follows else "",
            [layer for layer, box in self.layers.items() if box.isChecked()],
            self.files,
            self.text.toPlainText(),
            ReadOptions(schema_path=tuple(context.preferences.schema_path)),
        )

        def made(store: Path) -> None:
            if isValid(self):
                self.done(Form.DialogCode.Accepted)
            open_path(context, str(store))

        def failed(error: Exception) -> None:
            if not isValid(self):
                context.fail(error)
                return
            unreadable = error.file if isinstance(error, FileError) else ""
            self._set_files([path for path in self.files if os.path.realpath(path) != unreadable])
            self.message.setText(explained(error))

        grey_out(self.ok, "The project is being made.")
        context.tasks.run(
            "Making the project",
            partial(create_project, wanted),
            made,
            exclusive=True,
            failed=failed,
        )
