"""Editing the project's scheme: its labels, their descriptions and its guidelines."""

from __future__ import annotations

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QTreeWidgetItem

from treewright.errors import TreewrightError
from treewright.formats.label_sets import scheme_for_text
from treewright.formats.tagged import bare_scheme
from treewright.project.schemes import has_begun_trees, is_plain_text, need_same_kind
from treewright.treebank.annotated import with_layers_of
from treewright.treebank.edits import clean
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.tagsets import adopt, tagsets
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.schemes import choosing
from treewright_gui.widgets.basics import DropDown, Listing, button, grey_out, label, row
from treewright_gui.widgets.form import Form

_LISTED = (Role.TAG, Role.FINE_TAG, Role.RELATION, Role.CATEGORY, Role.SENSE)


class SchemeDialog(Form):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget, "Scheme", "Apply")
        self._context = context
        self._session = context.session
        self.scheme = context.session.scheme
        self._attribute: Attribute | None = None
        self.role = DropDown()
        self.kind = DropDown()
        self.built_in = DropDown()
        self.guidelines = QLineEdit()
        self.single_root = QCheckBox("Only one node hangs from the root")
        self.values = Listing("Label", "Description")
        self.remark = label(faint=True, wrap=True)
        self.values.setEditTriggers(
            Listing.EditTrigger.DoubleClicked | Listing.EditTrigger.EditKeyPressed
        )
        self.values.activated.connect(self.values.edit)
        self.values.setColumnWidth(0, 150)
        self.kind.addItems(list(Kind))
        self.kind.setCurrentText(self.scheme.kind)
        self.built_in.addItem("Take the labels of a built-in scheme…")
        for name, table in tagsets().items():
            self.built_in.addItem(table["title"], name)
        self._buttons = [
            button("Add", self.add),
            button("Remove", self._remove),
            button("Add the labels in use", self._add_used),
        ]
        form = QFormLayout()
        # Bare words can become either kind of tree, until the first one is begun.
        if is_plain_text(self._session.project):
            grey_out(self.kind, "Trees are begun." if has_begun_trees(self._session) else "")
            form.addRow("Kind of tree", self.kind)
        for title, widget in (
            ("", self.built_in),
            ("Guidelines (a web address)", self.guidelines),
            ("", self.single_root),
            ("Labels for the", self.role),
        ):
            form.addRow(title, widget)
        self.arrange(form, self.values, row(*self._buttons, None), self.remark)
        self.role.activated.connect(lambda: self._switch(self._collected()))
        self.kind.activated.connect(self._change_kind)
        self.built_in.activated.connect(self._adopt)
        self.accepted.connect(lambda: context.guarded(self._apply))
        self._switch(self.scheme)
        self.resize(620, 600)

    def _switch(self, scheme: Scheme) -> None:
        self.scheme, role = scheme, self.role.currentText()
        self.role.clear()
        self.role.addItems([listed for listed in _LISTED if listed in scheme.roles])
        self.role.setCurrentText(role)
        self.kind.setCurrentText(scheme.kind)
        self.guidelines.setText(scheme.guidelines)
        self.single_root.setChecked(scheme.single_root)
        attribute = self._attribute = scheme.attribute_for(
            Role(self.role.currentText() or Role.TAG)
        )
        self.values.clear()
        if attribute:
            for value, description in attribute.values.items():
                self._row(value, description)
        is_closed = not attribute or attribute.closed
        for made in self._buttons:
            grey_out(made, "The file's schema fixes these labels." if is_closed else "")
        open_remark = (
            "A label that is not listed shows as a problem. With an empty list, any label will do."
        )
        self.remark.setText(
            "The file's schema fixes these labels; you can describe them."
            if is_closed
            else open_remark
        )

    def _row(self, value: str, description: str = "") -> QTreeWidgetItem:
        item = QTreeWidgetItem(self.values, [value, description])
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
        return item

    def _listed(self) -> dict[str, str]:
        root = self.values.invisibleRootItem()
        items = [root.child(number) for number in range(root.childCount())]
        return {
            clean(item.text(0)): clean(item.text(1))
            for item in items
            if item and clean(item.text(0))
        }

    def add(self) -> None:
        self.values.setCurrentItem(item := self._row(""))
        self.values.editItem(item, 0)

    def _remove(self) -> None:
        self.values.takeTopLevelItem(self.values.currentIndex().row())

    def _add_used(self) -> None:
        listed = self._listed()
        for value in self._session.project.used_labels(
            self._attribute.name if self._attribute else "", ""
        ):
            if value not in listed:
                self._row(value)

    def _change_kind(self) -> None:
        if (kind := Kind(self.kind.currentText())) is not self.scheme.kind:
            self._switch(with_layers_of(bare_scheme(kind), [self.scheme]))

    def _adopt(self) -> None:
        name = self.built_in.currentData()
        if not name:
            return
        if not is_plain_text(self._session.project):
            self._switch(adopt(self._collected(), name))
            return
        try:
            need_same_kind(self._session, new := scheme_for_text(name, self.scheme))
            self._switch(new)
        except TreewrightError as error:
            self.remark.setText(str(error))

    def _collected(self) -> Scheme:
        scheme = replace(
            self.scheme,
            guidelines=clean(self.guidelines.text()),
            single_root=self.single_root.isChecked(),
        )
        if attribute := self._attribute:
            listed = self._listed()
            values = (
                {v: listed.get(v, text) for v, text in attribute.values.items()}
                if attribute.closed
                else listed
            )
            scheme = scheme.with_attribute(
                replace(
                    attribute,
                    values=values,
                    advisory=attribute.advisory and values.keys() == attribute.values.keys(),
                )
            )
        return scheme

    def _apply(self) -> None:
        """Apply the edited scheme to every document whose tree has the same roles."""
        roles = self._session.scheme.roles
        new = self._collected()
        choosing.change(self._context, "Edit the scheme", lambda s: new if s.roles == roles else s)
