"""The sentence as a table of words, in step with the drawing."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QModelIndex, QRectF
from PySide6.QtWidgets import QTreeWidgetItem

from treewright.errors import RefusedEdit
from treewright.project.session import Changed
from treewright.treebank import tokens
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import PARENT, ROOT, Node, origin_of
from treewright_gui.canvas.completion import Completion, options_for
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.label_editor import LabelEditor, LabelRequest
from treewright_gui.features.editing import labels, structure
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import Listing, column
from treewright_gui.widgets.pens import colour_of

_COLUMNS = (Role.LEMMA, Role.TAG, Role.FINE_TAG, Role.MORPHOLOGY, PARENT, Role.RELATION, Role.SENSE)
TableCell = tuple[str, bool]  # its text, and whether that is reviewed


class WordTablePanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.listing = Listing("#")
        self.listing.setAccessibleName("Words")
        self.listing.setSelectionBehavior(Listing.SelectionBehavior.SelectItems)
        self.listing.setAlternatingRowColors(True)
        self.listing.setItemsExpandable(False)
        self.listing.selectionModel().currentChanged.connect(self._select)
        self.listing.activated.connect(self.edit)
        self.editor = LabelEditor(self.listing, context.guarded)
        self.cells: list[list[TableCell]] = []
        self._names: list[str] = []
        self._numbers: dict[str | None, str] = {}
        self._is_refreshing = False
        self.setLayout(column(self.listing))
        self.setFocusProxy(self.listing)

    def refresh(self, changed: Changed) -> None:
        self._is_refreshing, view = True, self.session.view
        if changed & (Changed.PLACE | Changed.SENTENCE):
            self.editor.stop()
        if changed & Changed.DRAWING:
            self._fill(anew=Changed.PLACE in changed)
        if self.session.cursor in view.nodes:
            place = list(view.nodes).index(self.session.cursor)
            self.listing.setCurrentIndex(
                self.listing.model().index(place, max(self.listing.currentColumn(), 1))
            )
        self._is_refreshing = False

    def _fill(self, *, anew: bool) -> None:
        view = self.session.view
        listing = self.listing
        colours = theme.current().tree
        roles = [role for role in _COLUMNS if role == PARENT or role in view.scheme.roles]
        self._names = [
            PARENT if role == PARENT else view.scheme.roles[Role(role)] for role in roles
        ]
        self._numbers = {node: str(number) for number, node in enumerate(view.nodes, 1)}
        self._numbers[ROOT] = "0"
        old = self.cells
        self.cells = [self._row(node) for node in view.tree.nodes]
        if anew or len(old) != len(self.cells):
            above = "Parent" if view.scheme.kind is Kind.PHRASE else "Head"
            listing.clear()
            listing.setColumnCount(len(roles) + 2)
            listing.setHeaderLabels(
                ["#", "Word", *(above if role == PARENT else role.capitalize() for role in roles)]
            )
            listing.addTopLevelItems(
                [QTreeWidgetItem([text for text, _ in cells]) for cells in self.cells]
            )
            old = [[(text, True) for text, _ in cells] for cells in self.cells]
        for place, (before, cells) in enumerate(zip(old, self.cells, strict=True)):
            item = listing.topLevelItem(place)
            for number, (text, reviewed) in enumerate(cells if before != cells else ()):
                assert item
                font = self.font()
                font.setItalic(not reviewed)
                item.setText(number, text)
                item.setFont(number, font)
                item.setForeground(number, colour_of(colours.ink if reviewed else colours.proposed))
        for number in range(len(roles) + 1):
            texts = ["Relation" if number else "00", *(cells[number][0] for cells in self.cells)]
            widest = self.fontMetrics().horizontalAdvance(max(texts, key=len))
            listing.setColumnWidth(number, min(widest + 24, 300))

    def _row(self, node: Node) -> list[TableCell]:
        view = self.session.view
        values = [
            (self._numbers.get(node.parent, ""), origin_of(node, PARENT).reviewed)
            if name == PARENT
            else (view.get(node, name), view.origin(node, name).reviewed)
            for name in self._names
        ]
        return [(self._numbers[node.id], True), (view.form(node), True), *values]

    def _select(self, index: QModelIndex) -> None:
        if index.isValid() and not self._is_refreshing:
            self.session.select(list(self.session.view.nodes)[index.row()])

    def edit(self, index: QModelIndex) -> None:
        session = self.session
        node = self.session.view.tree.nodes[index.row()]
        text = self.cells[index.row()][index.column()][0]
        name = [
            "",
            "" if node.token else session.scheme.roles.get(Role.CATEGORY, ""),
            *self._names,
        ][index.column()]
        if name == PARENT:
            heads = [
                Completion(number, session.view.name(other or ROOT))
                for other, number in self._numbers.items()
            ]
            request = LabelRequest(
                node.id, name, "number", text, self._attach, lambda: heads, closed=True
            )
        elif name:
            is_free = session.scheme.role_of(name) in (Role.LEMMA, Role.MORPHOLOGY)
            store = partial(labels.set_value, self.context, [node.id], name)
            request = LabelRequest(
                node.id, name, name, text, store, partial(options_for, session, node, name), is_free
            )
        elif index.column():
            request = LabelRequest(
                node.id,
                "",
                "word",
                text,
                lambda form: session.edit(
                    f"Respell “{text}”", lambda s, scheme: tokens.respell(s, scheme, node.id, form)
                ),
                free=True,
            )
        else:
            return
        self.editor.start(request, QRectF(self.listing.visualRect(index)))

    def _attach(self, number: str) -> None:
        parent = next((node for node, own in self._numbers.items() if own == number.strip()), None)
        if number.strip() and parent is None:
            raise RefusedEdit(f"The sentence has no node {number}.")
        structure.attach_to(self.context, parent)
