"""The project's documents, with their progress, and those that were removed."""

from __future__ import annotations

import posixpath
from functools import partial

from PySide6.QtWidgets import QTreeWidgetItem

from treewright.project import documents
from treewright.project.session import Changed
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.documents.adding import change_documents
from treewright_gui.features.files.rereading import show_documents_anew
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import Listing, button, column, grey_out, row, tooltip


class DocumentsPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.listing = Listing("Document", "Done")
        self.rename = button("Rename…", self._ask_for_name)
        self.remove = button("Remove", self._remove)
        self.restore = button("Bring back", lambda: self._bring_back(self._chosen))
        self._names: dict[int, str] = {}
        self.listing.setAccessibleName("Documents")
        self.listing.currentItemChanged.connect(self._enable)
        for signal in (self.listing.itemClicked, self.listing.itemActivated):
            signal.connect(self._go)
        adding = row(
            button("Add…", partial(context.run, "file.add"), primary=True),
            button("Paste text…", partial(context.run, "file.paste")),
            None,
            margin=6,
        )
        changing = row(self.rename, self.remove, self.restore, None, margin=6)
        self.setLayout(column(adding, self.listing, changing, spacing=0))
        self.setFocusProxy(self.listing)

    @property
    def _chosen(self) -> int:
        return list(self._names)[max(self.listing.currentIndex().row(), 0)]

    def refresh(self, changed: Changed) -> None:
        session = self.session
        if changed & (Changed.PROJECT | Changed.LIST):
            self._names = session.documents | session.project.removed_documents()
            self.listing.clear()
            for document, name in self._names.items():
                item = QTreeWidgetItem(self.listing, [name, self._progress(document)])
                item.setToolTip(0, tooltip(name))
            self.listing.fit_columns(230)
        if changed & (Changed.PLACE | Changed.SENTENCE | Changed.LIST):
            current = self.listing.topLevelItem(list(self._names).index(session.place.document))
            assert current
            current.setText(1, self._progress(session.place.document))
            self.listing.setCurrentItem(current)

    def _progress(self, document: int) -> str:
        if document not in self.session.documents:
            return "removed"
        done, wanted = self.session.progress_in(document)
        return f"{done:,} of {wanted:,}"

    def _enable(self) -> None:
        is_removed = self._chosen not in self.session.documents
        self.restore.setVisible(is_removed)
        self.remove.setVisible(not is_removed)
        grey_out(self.rename, "Bring it back first." if is_removed else "")
        is_last = len(self.session.documents) == 1
        grey_out(self.remove, "A project keeps at least one document." if is_last else "")

    def _go(self) -> None:
        session = self.session
        if self._chosen in session.documents and self._chosen != session.place.document:
            chosen = self._chosen
            session.go_to(next(place for place in session.places if place.document == chosen))

    def _ask_for_name(self) -> None:
        document = self._chosen
        context = self.context

        def renamed(name: str) -> None:
            context.session.reload()
            context.say(f"The document and its file are now called {name}.")

        def rename(name: str) -> None:
            change_documents(
                context,
                "Renaming",
                lambda own, _: documents.rename_document(own, document, name),
                renamed,
            )

        old = posixpath.basename(self._names[document])
        context.notice.ask("The new name of this document and its file:", old, rename, "Rename")

    def _remove(self) -> None:
        document = self._chosen
        message = (
            f"Removed {self._names[document]} for everybody. Its file and all work on it are kept."
        )

        def removed(_: object) -> None:
            show_documents_anew(self.context)
            self.context.notice.tell(
                message, {"Bring it back": partial(self._bring_back, document)}
            )

        self.context.with_project(
            "Removing",
            lambda own, _: documents.remove_document(own, document),
            removed,
            exclusive=True,
        )

    def _bring_back(self, document: int) -> None:
        self.context.with_project(
            "Bringing back",
            lambda own, _: documents.restore_document(own, document),
            lambda _: show_documents_anew(self.context, document),
            exclusive=True,
        )
