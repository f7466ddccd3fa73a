"""What was set aside, as trees beside those that stand."""

from __future__ import annotations

import time
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSplitter, QWidget

from treewright.counting import some_of
from treewright.project import set_aside
from treewright.project.session import Changed
from treewright.project.set_aside import Item
from treewright.project.state import Place
from treewright.treebank.scheme import Scheme, word_scheme
from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.thumbnail import Thumbnail
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import (
    advise_when_empty,
    button,
    column,
    grey_out,
    label,
    row,
    shrinkable,
)
from treewright_gui.widgets.rows import Rows

_EMPTY = (
    "Nothing is set aside. Conflicts, and work that a changed text has no place for, are kept here."
)
_MOST_TREES = 3  # of one side


class _Side(QWidget):
    """The trees of one side of a conflict, under a heading."""

    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self.heading = shrinkable(label(bold=True))
        self.heading.setMargin(4)
        self.trees = [Thumbnail() for _ in range(_MOST_TREES)]
        self.setLayout(column(self.heading, row(*self.trees, spacing=1), spacing=0))

    def show_trees(
        self, title: str, own: list[Sentence], others: list[Sentence], scheme: Scheme
    ) -> None:
        more = f" (and {len(own) - _MOST_TREES} more sentences)" if len(own) > _MOST_TREES else ""
        self.heading.setText(f"{title}{more}" if own or not title else f"{title}: no such sentence")
        differing = set_aside.differing_nodes(own, others, scheme)
        for number, tree in enumerate(self.trees):
            is_used = number < len(own)
            tree.differing = differing[number] if is_used else ()
            tree.show_tree(
                TreeView(own[number], scheme) if is_used else None, self._context.canvas.look
            )
            tree.setVisible(is_used or not number)
            boxes = [box for node, box in tree.drawing.nodes.items() if node in tree.differing]
            if boxes:
                QTimer.singleShot(0, tree, partial(tree.reveal, boxes[0]))  # once it has its size


class SetAsidePanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.rows: Rows[Item] = Rows(
            ("Sentence", "What"), lambda item: (item.text, "; ".join(item.kept.reasons))
        )
        self.why = shrinkable(label(faint=True, wrap=True))
        self.standing = _Side(context)
        self.kept = _Side(context)
        self.bring_back = button("Bring it back", lambda: self._settle(brings_back=True))
        self.dismiss = button("Keep what stands", lambda: self._settle(brings_back=False))
        self.dismiss_all = button("Keep all", self._ask_to_dismiss_all)
        self._items: list[Item] = []
        self.rows.setAccessibleName("What is set aside")
        for signal in (self.rows.chosen, self.rows.clicked):
            signal.connect(lambda _: self._go())
        self.rows.chosen.connect(lambda _: self._show())
        advise_when_empty(self.rows, _EMPTY)
        listing = QWidget()
        buttons = row(self.dismiss, self.bring_back, None, self.dismiss_all, margin=6)
        listing.setLayout(column(self.rows, row(self.why, margin=6), buttons, spacing=0))
        splitter = QSplitter()
        for part in (listing, self.standing, self.kept):
            splitter.addWidget(part)
        splitter.setSizes([400, 420, 420])
        self.setLayout(column(splitter))
        self.setFocusProxy(self.rows)

    def refresh(self, changed: Changed) -> None:
        if Changed.PROJECT in changed:
            self.context.with_project(
                "Listing what is set aside",
                lambda project, _: set_aside.open_items(project),
                self._list,
                owner=self,
            )
        if changed & (Changed.SENTENCE | Changed.LIST):
            self._show()

    def _list(self, items: list[Item]) -> None:
        project = self.session.project
        row_before = max(self.rows.currentIndex().row(), 0)
        has_settled_one = len(items) < len(self._items)
        self._items = [item._replace(state=project.state(item.state.id)) for item in items]
        self.rows.show_entries(self._items)
        self.rows.fit_columns(200)
        self.rows.stay_at(min(row_before, len(items) - 1))
        if has_settled_one:
            self._go()
        self._show()

    def _go(self) -> None:
        if (item := self.rows.current) and item.document in self.session.documents:
            for sentence in item.standing_now()[:1]:
                self.session.go_to(Place(item.document, sentence.key))

    def _show(self) -> None:
        item = self.rows.current
        if item and item.document not in self.session.documents:
            item = None
        for made in (self.bring_back, self.dismiss, self.dismiss_all):
            grey_out(made, "" if item else "Nothing is set aside.")
        if item is None:
            self.why.clear()
            for side in (self.standing, self.kept):
                side.show_trees("", [], [], self.session.scheme)
            return
        kept = item.kept
        schemes = item.state.schemes(item.document)
        scheme = next((s for s in schemes if s.tree == self.session.tree), word_scheme(schemes))
        standing = item.standing_now()
        whose = "In the gold" if item.state.annotator is None else "Yours"
        self.standing.show_trees(f"{whose}, as it stands", standing, kept.kept, scheme)
        self.kept.show_trees(
            "In the file" if kept.is_theirs else "Set aside", kept.kept, standing, scheme
        )
        self.bring_back.setText("Take the file's" if kept.is_theirs else "Bring it back")
        when = time.strftime("%Y-%m-%d %H:%M", time.localtime(kept.time))
        self.why.setText(f"On {when}, {kept.cause}. This concerns {some_of(kept.reasons)}.")

    def _settle(self, *, brings_back: bool) -> None:
        item = self.rows.current
        if item is None:
            return
        if brings_back:
            self.context.guarded(lambda: set_aside.bring_back(self.session.project, [item]))
            self.session.reload()
            self.session.is_unsaved = True
            self.context.refresh_actions()
        else:
            self._dismiss([item])

    def _ask_to_dismiss_all(self) -> None:
        items = self._items
        self.context.notice.warn(
            f"Let all stand as it is, and stop listing these {len(items):,}?",
            {"No": lambda: None, "Keep all": lambda: self._dismiss(items)},
        )

    def _dismiss(self, items: list[Item]) -> None:
        project = self.session.project
        with project.transaction():
            set_aside.dismiss(items)
        self.session.set_aside = set_aside.count_open(project)
        self.session.announce(Changed.PROJECT)
