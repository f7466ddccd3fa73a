"""Correcting what reading had to guess: the encoding, where schemas are, and the roles."""

from __future__ import annotations

import os

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QFormLayout, QLineEdit

from treewright.formats.document import ReadOptions
from treewright.treebank.scheme import Role
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.files import rereading
from treewright_gui.widgets.basics import DropDown, button, label, row
from treewright_gui.widgets.form import Form

_ENCODINGS = ("", "utf-8", "utf-16", "iso-8859-1", "iso-8859-2", "cp1250", "cp1251", "cp1252")


class ImportSettingsDialog(Form):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget, "Import settings", "Read again")
        self._context = context
        session = context.session
        self._old = options = session.project.options(session.place.document)
        self._format = kind = session.project.format_of(session.place.document)
        self.encoding = DropDown()
        self.folders = QLineEdit(os.pathsep.join(options.schema_path))
        self.encoding.setEditable(True)
        self.encoding.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.encoding.addItems(_ENCODINGS)
        self.encoding.setCurrentText(options.encoding)
        self.encoding.setPlaceholderText("detect it")
        self.roles: dict[Role, DropDown] = {}
        self.sense = QLineEdit(session.scheme.roles.get(Role.SENSE, ""))
        form = QFormLayout()
        form.addRow("Format", label(kind.title))
        form.addRow("Encoding (blank: detect)", self.encoding)
        if kind.has_schemas:
            form.addRow("Folders with schemas", row(self.folders, button("Add…", self._add_folder)))
        if kind.has_named_senses:
            form.addRow("Name of senses in MISC", self.sense)
        scheme = session.scheme
        names = list(dict.fromkeys([*scheme.roles.values(), *(a.name for a in scheme.attributes)]))
        roles = list(Role) if kind.has_free_roles else []
        for role in roles:
            box = self.roles[role] = DropDown()
            box.addItems(["", *names])
            box.setCurrentText(scheme.roles.get(role, ""))
            form.addRow(f"The {role} is", box)
        self.arrange(
            form,
            label(
                "The files are read again, and everybody's work is carried over.",
                faint=True,
            ),
        )
        self.accepted.connect(self._apply)

    def _add_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "A folder with PML schemas"):
            self.folders.setText(os.pathsep.join(filter(None, [self.folders.text(), folder])))

    def _apply(self) -> None:
        context = self._context
        session = self._context.session
        chosen = {role: box.currentText() for role, box in self.roles.items()}
        if self._format.has_named_senses:
            chosen[Role.SENSE] = "".join(filter(str.isalnum, self.sense.text())) or "Sense"
        roles = {
            role: name
            for role, name in chosen.items()
            if name != session.scheme.roles.get(role, "")
        }
        folders = tuple(filter(None, self.folders.text().split(os.pathsep)))
        encoding = self.encoding.currentText().strip()
        if folders != self._old.schema_path:
            context.preferences.change(schema_path=list(folders))

        def changed(old: ReadOptions) -> ReadOptions:
            return replace(old, encoding=encoding, schema_path=folders, roles=old.roles | roles)

        alike = [
            d for d in session.documents if session.project.options(d).format == self._old.format
        ]
        rereading.reread(context, alike, changed)
