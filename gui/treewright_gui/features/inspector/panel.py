"""All values of the selected node, each editable, and the sentence's comments."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtWidgets import QTreeWidgetItem

from treewright.project.session import Changed
from treewright.proposals.supertags.composing import properties_of, supertags
from treewright.treebank.sentence import ROOT, Node, Origin
from treewright_gui.canvas.completion import Completion, options_for
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.label_editor import LabelEditor, LabelRequest
from treewright_gui.features.editing import edges, labels
from treewright_gui.features.inspector.properties import (
    Property,
    part_values,
    properties,
    with_part,
)
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import Listing, column, label, shrinkable, tooltip
from treewright_gui.widgets.pens import colour_of

_SUPERTAGS = 8


class InspectorPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.title = shrinkable(label(size=1.35, bold=True))
        self.subtitle = shrinkable(label(faint=True))
        self.notes = shrinkable(label(faint=True, wrap=True))
        self.notes.setMaximumHeight(6 * self.fontMetrics().height())
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.notes.setMargin(8)
        self.rows: list[Property] = []
        self.items: list[QTreeWidgetItem] = []
        self.listing = Listing()
        self.listing.setAccessibleName("Values of the selected node")
        self.listing.setColumnCount(2)
        self.listing.setColumnWidth(0, 124)
        self.listing.setRootIsDecorated(True)
        self.listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.listing.setIndentation(12)
        self.listing.setExpandsOnDoubleClick(False)
        self.listing.itemClicked.connect(lambda item, column: self.edit(item) if column else None)
        self.listing.itemActivated.connect(self.edit)
        self.editor = LabelEditor(self.listing, context.guarded)
        self.setLayout(
            column(
                column(self.title, self.subtitle, margin=8, spacing=0),
                self.listing,
                self.notes,
                spacing=0,
            )
        )
        self.setFocusProxy(self.listing)
        self.setMinimumWidth(270)

    def refresh(self, changed: Changed) -> None:
        session = self.session
        node = self.session.node
        if changed & (Changed.PLACE | Changed.SENTENCE) or (
            self.editor.request and self.editor.request.node != session.cursor
        ):
            self.editor.stop()
        self.title.setText(session.view.form(node) if node else "")
        self.subtitle.setText(self._whereabouts(node) if node else "")
        links = [link for link in session.view.sentence.links if link.source == session.cursor]
        rows = list(properties(session.view, node)) if node else []
        kinds = {link.kind for link in links}
        rows = [row for row in rows if row.attribute not in kinds]
        place = next(
            (n for n, r in enumerate(rows) if not session.scheme.role_of(r.attribute)), len(rows)
        )
        rows[place:place] = [Property(link.kind, edges.link_title(session, link)) for link in links]
        if found := properties_of(session.alternatives, session.cursor):
            best = supertags(found, self.context.preferences.suggestions)[:_SUPERTAGS]
            rows += [
                Property(f"supertag, {p:.0%}", tag.replace("stag-", ""), origin=Origin.PROPOSED)
                for tag, p in best
            ]
        self._show(rows)
        notes = session.stored.notes
        lines = [f"✎ {notes[key]}" for key in (session.cursor, "") if key in notes]
        comments = [
            c.lstrip("# ") for c in session.stored.comments if not c.endswith(session.stored.text)
        ]
        self.notes.setText(
            "\n".join(lines + (comments or [f"Sentence {session.stored.id or session.row + 1}"]))
        )

    def _whereabouts(self, node: Node) -> str:
        view = self.session.view
        if node.parent != ROOT and node.parent not in view.nodes:
            return "not attached yet"
        return f"under {view.name(node.parent or ROOT)}"

    def _show(self, rows: list[Property]) -> None:
        """Show these rows.

        Only the rows that differ are touched, since this runs on every key.
        """
        old = self.rows
        self.rows = rows
        if [(r.title, r.depth) for r in old] != [(r.title, r.depth) for r in rows]:
            current = (
                self.items.index(item) if (item := self.listing.currentItem()) in self.items else -1
            )
            self.listing.clear()
            self.items = []
            old = []
            parents = [self.listing.invisibleRootItem()]
            for row in rows:
                parents[row.depth + 1 :] = [QTreeWidgetItem(parents[row.depth], [row.title])]
                parents[-1].setForeground(0, colour_of(theme.current().tree.faint))
                self.items.append(parents[-1])
            self.listing.expandAll()
            for item in self.items[current : current + 1]:
                self.listing.setCurrentItem(item)
        colours = theme.current().tree
        for number, (row, item) in enumerate(zip(rows, self.items, strict=True)):
            if not old or old[number] != row:
                item.setText(1, f"{row.value}  {row.description}".strip())
                item.setToolTip(
                    1,
                    tooltip(
                        f"{item.text(1)}\n{row.origin}"
                        if row.value and not row.part
                        else item.text(1)
                    ),
                )
            if not old or old[number].origin.reviewed != row.origin.reviewed:
                font = self.font()
                font.setItalic(not row.origin.reviewed)
                item.setFont(1, font)
                item.setForeground(
                    1, colour_of(colours.ink if row.origin.reviewed else colours.proposed)
                )

    def edit(self, item: QTreeWidgetItem) -> None:
        session = self.session
        row = self.rows[self.items.index(item)]
        attribute = session.scheme.attribute(row.attribute)
        node = session.node
        if attribute is None or node is None:
            return
        store = partial(labels.set_value, self.context, [node.id], row.attribute)
        if row.part:
            options = [Completion(*pair) for pair in part_values(attribute, row.part).items()]
            whole = session.view.get(node, row.attribute)
            request = LabelRequest(
                node.id,
                row.attribute,
                row.title,
                row.value,
                lambda new: store(with_part(attribute, whole, row.part, new)),
                lambda: options,
            )
        else:
            choices = partial(options_for, session, node, row.attribute)
            request = LabelRequest(
                node.id,
                row.attribute,
                row.title,
                row.value,
                store,
                choices,
                not attribute.values,
                attribute.closed,
            )
        cell = self.listing.visualRect(self.listing.indexFromItem(item, 1))
        self.editor.start(
            request, QRectF(cell.left(), cell.top(), min(cell.width(), 120), cell.height())
        )
