"""Choosing what to compare, and how."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFileDialog, QMenu, QTreeWidgetItem, QWidget

from treewright.comparison.matching import Pairing
from treewright.comparison.rating_matrix import ComparisonOptions
from treewright.project.addresses import GIT
from treewright.project.sources import AnnotationSource, file_source, own_sources
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import Listing, button, column, menu_button, row, tooltip
from treewright_gui.widgets.pens import colour_of

_CHECKED = Qt.CheckState.Checked
_UNCHECKED = Qt.CheckState.Unchecked


class Chooser(QWidget):
    """The list of sources to compare, with the options of the comparison."""

    changed = Signal()

    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self.items: dict[AnnotationSource, QTreeWidgetItem] = {}
        self._is_by_hand = False
        self.listing = Listing()
        self.listing.setColumnCount(2)
        self.listing.setAccessibleName("What to compare")
        self.listing.itemChanged.connect(self._ticked)
        additions = QMenu(self)
        menu = QMenu(self)
        adding = menu_button("Add", additions)
        options = menu_button("Options", menu)
        additions.addAction("Files or saved models…", self.add_files)
        additions.addAction("A git revision of this treebank…", self.ask_revision)
        additions.addAction("A folder…", self._add_folder)
        self.options = {
            name: menu.addAction(title, self.changed.emit)
            for name, title in (
                ("punctuation", "Leave out punctuation"),
                ("subtypes", "Ignore label subtypes"),
                ("unfinished", "Include unfinished layers"),
                ("blind", "Only the blind sample"),
                ("position", "Pair sentences by position"),
            )
        }
        for action in self.options.values():
            action.setCheckable(True)
        self.buttons = row(adding, options, None, button("Measure", self.changed.emit), margin=6)
        self.setLayout(column(self.listing, self.buttons, spacing=0))

    def chosen(self) -> list[AnnotationSource]:
        return [source for source, item in self.items.items() if item.checkState(0) is _CHECKED]

    def settings(self) -> ComparisonOptions:
        on = {name: action.isChecked() for name, action in self.options.items()}
        return ComparisonOptions(
            False if on["punctuation"] else None,
            not on["subtypes"],
            on["unfinished"],
            Pairing.POSITION if on["position"] else Pairing.ANY,
        )

    def refresh(self) -> None:
        """List the sources anew.

        Until the user chooses, the annotators are ticked, or else the last two versions.
        """
        own = own_sources(self._context.session.project)
        people, versions = (
            [s for s in own[:-1] if s.kind.startswith(k)] for k in ("annotator", "version")
        )
        usual = people if len(people) > 1 else [own[-1], *people, *versions][-2:]
        self._list(
            [*own, *(s for s in self.items if not s.state)],
            self.chosen() if self._is_by_hand else usual,
        )

    def add(self, sources: list[AnnotationSource], *, alone: bool = False) -> None:
        """Add sources to the list and tick them.

        One file is compared with the present work; several with each other.
        """
        present = [s for s in self.items if s.state == self._context.session.working.id]
        files = [source for source in self.chosen() if source.address]
        ticked = sources if alone or len(sources) > 1 else [*(files or present), *sources]
        self._list(list(dict.fromkeys([*self.items, *sources])), ticked)
        self._ticked()

    def add_files(self) -> None:
        paths, _ = QFileDialog.getOpenFileNames(
            self, "Compare with", self._context.preferences.start_folder
        )
        sources: list[AnnotationSource] = []
        for path in paths:
            sources.append(file_source(path, [*self.items, *sources]))
        if sources:
            self.add(sources)

    def ask_revision(self) -> None:
        source = self._context.session.project.source

        def add(revision: str) -> None:
            self.add(
                [
                    AnnotationSource(
                        revision.strip(),
                        "git revision",
                        address=f"{source}@{GIT}{revision.strip()}",
                    )
                ]
            )

        self._context.notice.ask("Compare with this commit, branch or tag:", "HEAD", add, "Compare")

    def choose(self, sources: list[AnnotationSource]) -> None:
        self._list(list(self.items), sources)
        self._ticked()

    def _add_folder(self) -> None:
        if path := QFileDialog.getExistingDirectory(
            self, "Compare with", self._context.preferences.start_folder
        ):
            self.add([file_source(path, list(self.items))])

    def _ticked(self) -> None:
        self._is_by_hand = True
        self.changed.emit()

    def _list(self, sources: list[AnnotationSource], ticked: list[AnnotationSource]) -> None:
        self.listing.clear()
        self.items = {source: QTreeWidgetItem([source.title, source.kind]) for source in sources}
        for source, item in self.items.items():
            item.setCheckState(0, _CHECKED if source in ticked else _UNCHECKED)
            item.setForeground(1, colour_of(theme.current().tree.faint))
            item.setToolTip(0, tooltip(source.address or source.title))
        self.listing.addTopLevelItems(list(self.items.values()))
        self.listing.fit_columns(290)
        self.listing.setFixedHeight(min(len(sources), 6) * self.listing.sizeHintForRow(0) + 4)
