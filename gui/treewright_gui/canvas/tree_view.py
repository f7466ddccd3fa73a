"""The tree of the sentence at hand, with its selection, marks and hints."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QResizeEvent

from treewright.drawing.cards import Memory
from treewright.drawing.geometry import Box, Drawing, DrawingOptions, Mark, Style
from treewright.drawing.layout import lay_out
from treewright.errors import NotSeenYet, RefusedEdit
from treewright.project.session import Changed, Session
from treewright.project.state import Place
from treewright.proposals.doubts import DOUBTFUL_BELOW, doubtful, phrase_confidences
from treewright.treebank.faults import Fault, all_faults
from treewright.treebank.sentence import PARENT, Node
from treewright.treebank.view import TreeView
from treewright_gui.canvas.drawing_view import DrawingView
from treewright_gui.canvas.label_editor import LabelEditor, LabelRequest
from treewright_gui.canvas.painter import measure, paint_badge, paint_line, rectangle
from treewright_gui.canvas.picking import Pick
from treewright_gui.canvas.sight import Sight
from treewright_gui.widgets import theme
from treewright_gui.widgets.pens import colour_of, pen_of

_PANS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Drag(NamedTuple):
    """Where the pointer is, the node under it, and whether that will do as a parent."""

    point: QPointF
    target: str
    is_legal: bool


class Canvas(DrawingView):
    """The view in which the tree of the sentence at hand is shown and edited."""

    mode_changed = Signal()
    look_changed = Signal()

    def __init__(self, guarded: Callable[[Callable[[], object]], bool]) -> None:
        super().__init__()
        self.session: Session | None = None
        self.view: TreeView | None = None  # the session's, except while a pick roams
        self.look = DrawingOptions()
        self.pick: Pick | None = None
        self.drag: Drag | None = None
        self.band: QRectF | None = None  # on the drawing
        self.is_pressed = False  # from a button's press to its release, unless that is cancelled
        self.sight = Sight()
        self.faults: list[Fault] = []
        self.flashed: set[str] = set()
        self.disputed: set[str] = set()
        self.found: tuple[Place | None, list[str]] = None, []  # the nodes of a hit
        self.guarded = guarded
        self.follows_selection = True
        self.editor = LabelEditor(self, guarded)
        self.editor.started.connect(self._on_editor_started)
        self.editor.finished.connect(self._on_editor_finished)
        self.moved.connect(self._place_editor)
        self._doubtful: frozenset[tuple[str, str]] = frozenset()
        self.confidences: dict[str, float] = {}  # of the proposed phrases
        self._cards: Memory = {}
        self._flash_timer = QTimer(self, interval=900, singleShot=True)
        self._flash_timer.timeout.connect(self._end_flash)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Tree")

    @property
    def is_engaged(self) -> bool:
        """Whether the annotator is in the middle of an edit."""
        return bool(self.pick or self.is_pressed or self.editor.request)

    def cancel(self) -> None:
        """Give up a drag, a pick or a label that is being typed. Nothing of it is stored."""
        self.drag = None
        self.band = None
        self.is_pressed = False
        self.editor.stop()
        if self.pick:
            self.end_pick()
        self.viewport().update()

    def need_seen(self, nodes: Collection[str]) -> None:
        """Refuse an edit that accepts these nodes, and show them, if they were out of sight."""
        if reason := self.show_unseen(nodes, needs_glance=False):
            raise NotSeenYet(f"{reason} This would accept them: look them over, and try again.")

    def show_unseen(
        self, nodes: Collection[str] | None = None, *, needs_glance: bool = True
    ) -> str:
        """Bring proposals into sight that have not been there, and say so; empty if all were."""
        view = self.view
        if view is None:
            return ""
        if any(self._is_unreviewed(view, node) for node in self._folded_away(view, nodes)):
            self.set_look(replace(self.look, folded=frozenset()))
            return "Some proposals were collapsed."
        visible = self.visible_box()
        unseen = self.sight.unseen(nodes)
        outside = [value for value in unseen if not visible.encloses(value.box)]
        fresh = (unseen or self.sight.too_fresh(nodes)) if needs_glance else outside
        if not fresh:
            return ""
        self._flash({value.node for value in outside or fresh})
        if not outside:
            return "Some proposals came only just now."
        self._scroll_to([value.box for value in outside])
        return "More proposals were out of sight."

    def _is_unreviewed(self, view: TreeView, node: Node) -> bool:
        holders = (node, view.token(node) or node)
        origins = {name: o for holder in holders for name, o in (holder.origins or {}).items()}
        left_out = (*self.look.hidden, *view.scheme.unannotated)
        return any(not o.reviewed and name not in left_out for name, o in origins.items())

    def _folded_away(self, view: TreeView, nodes: Collection[str] | None) -> list[Node]:
        hidden = (node for node in view.tree.nodes if node.id not in self.drawing.nodes)
        return [node for node in hidden if nodes is None or node.id in nodes]

    def _scroll_to(self, boxes: list[Box]) -> None:
        """Scroll to the first of these boxes in reading order, and as many others as fit."""
        room = self.visible_box()
        boxes.sort(key=lambda box: -box.right if self.drawing.right_to_left else box.left)
        area = rectangle(boxes[0])
        for box in boxes:
            wider = area.united(rectangle(box))
            if wider.width() <= room.width and wider.height() <= room.height:
                area = wider
        self.centre_on(Box(area.left(), area.top(), area.width(), area.height()))

    def _flash(self, nodes: set[str]) -> None:
        self.flashed = nodes
        self._flash_timer.start()
        self.viewport().update()

    def refresh(self, changed: Changed) -> None:
        session = self.session
        if session is None:
            self.view = None
            self.pick = None
            self.found = (None, [])
            self.editor.stop()
            self.set_drawing(Drawing(), from_start=True)
            return
        if changed & (Changed.PLACE | Changed.SENTENCE):
            self.pick = None
            self.flashed = set()
            self.cancel()
        if Changed.PLACE in changed:
            self.sight.forget()
            self.look = replace(self.look, folded=frozenset())
            self._cards = {}
        elif Changed.PROPOSAL in changed and self.view:
            self._flash(_reproposed(self.view, session.view))
        hiding = self.look.folded.intersection(session.view.ancestors(session.cursor))
        self.look = replace(self.look, folded=self.look.folded - hiding)
        if changed & Changed.DRAWING or hiding:
            self.faults = all_faults(session.view)
            self._doubtful = doubtful(session.view, session.alternatives)
            self.confidences = (
                phrase_confidences(session.view, session.alternatives)
                if session.view.phrases
                else {}
            )
            disputes = [d for d in session.case.disputes if d.is_open] if session.is_gold else []
            self.disputed = {
                node
                for d in disputes
                for node in session.case.nodes_in(session.case.gold, d.question)
            }
            self._draw(session.view, from_start=Changed.PLACE in changed)
        self.reveal_selection()
        self.viewport().update()

    def mark_found(self, place: Place | None, nodes: list[str]) -> None:
        self.found = place, nodes
        self.viewport().update()

    def set_look(self, look: DrawingOptions) -> None:
        self.look = look
        if self.view:
            self._draw(self.view, from_start=False)
            self.reveal_selection()
        self.look_changed.emit()

    def reveal_selection(self) -> None:
        if (
            self.follows_selection
            and self.session
            and (box := self.drawing.nodes.get(self.session.cursor))
        ):
            self.reveal(box)

    def edit_label(self, request: LabelRequest) -> None:
        self.editor.start(request, QRectF())

    def _on_editor_started(self, request: LabelRequest) -> None:
        if request.draft:
            self._draw(request.draft, from_start=False)
        self.reveal(self._box_for(request))
        self._place_editor()
        self.mode_changed.emit()

    def _on_editor_finished(self, request: LabelRequest) -> None:
        if request.draft and self.session:
            self._draw(self.session.view, from_start=False)
        self.mode_changed.emit()

    def start_pick(self, pick: Pick) -> None:
        assert self.session
        pick.row = self.session.row
        pick.aim(self.session, self.session.view, self.drawing.nodes)
        if not pick.hints and not pick.roams:
            raise RefusedEdit("No node will do for that.")
        self.pick = pick
        self.setFocus()
        self.viewport().update()
        self.mode_changed.emit()

    def end_pick(self, target: str | None = None) -> None:
        pick = self.pick
        view = self.view
        session = self.session
        self.pick = None
        if session and view is not session.view:
            self._draw(session.view, from_start=True)
            self.reveal_selection()
        self.viewport().update()
        self.mode_changed.emit()
        if pick and view and target is not None:
            self.guarded(lambda: pick.chosen(view, target))

    def roam(self, step: int, tree: str = "") -> None:
        """While picking a reference: show a neighbouring sentence, or with 0 another layer."""
        pick = self.pick
        session = self.session
        view = self.view
        if not (pick and pick.roams and session and view):
            return
        row = pick.row + step
        if (
            0 <= row < len(session.places)
            and session.places[row].document == session.place.document
        ):
            trees = [tree.name for tree in view.sentence.trees]
            following = trees[(trees.index(view.scheme.tree) + 1) % len(trees)]
            tree = tree or (view.scheme.tree if step else following)
            is_home = (row, tree) == (session.row, session.scheme.tree)
            pick.row = row
            view = session.view if is_home else session.view_at(row, tree)
            self._draw(view, from_start=True)
            pick.aim(session, view, self.drawing.nodes)
            self.mode_changed.emit()

    def _draw(self, view: TreeView, *, from_start: bool) -> None:
        self.view = view
        self.set_drawing(
            lay_out(view, replace(self.look, doubtful=self._doubtful), measure, self._cards),
            from_start=from_start,
        )
        if self.session and view is self.session.view:
            self.sight.follow(view, self.drawing)

    def _box_for(self, request: LabelRequest) -> Box:
        own = (
            label for label in self.drawing.labels if label.node == request.node and not label.link
        )
        box = next((label.box for label in own if label.attribute == request.attribute), None)
        card = self.drawing.nodes.get(request.node, Box(0, 0, 0, 0))
        box = box or Box(card.left, card.bottom + 4, card.width, 20)
        return Box(box.left, box.top, box.width, max(box.bottom, card.bottom) - box.top)

    def _place_editor(self) -> None:
        if self.editor.request:
            self.editor.place(self.to_screen(self._box_for(self.editor.request)))

    def _end_flash(self) -> None:
        if self.flashed:
            self.flashed = set()
            self.viewport().update()

    def paint_under(self, painter: QPainter) -> None:
        session = self.session
        look = theme.current()
        nodes = self.drawing.nodes
        if session is None or self.view is not session.view:
            return
        for line in self.drawing.lines:
            if line.node == session.cursor and not line.is_link:
                paint_line(
                    painter,
                    line,
                    look.accent if line.mark is Mark.SETTLED else look.tree.of_line(line),
                    2.4,
                )
        if self.found[0] == session.place:
            for node in nodes.keys() & self.found[1]:
                painter.setPen(pen_of(look.tree.doubtful, 1))
                painter.setBrush(colour_of(look.flash))
                painter.drawRoundedRect(rectangle(nodes[node], 6), 9, 9)
        for group, fill in ((self.flashed, look.flash), (session.selection, look.selection)):
            for node in nodes.keys() & group:
                painter.setPen(
                    pen_of(look.accent, 1, Mark.PROPOSED)
                    if node in session.marked
                    else Qt.PenStyle.NoPen
                )
                painter.setBrush(colour_of(fill))
                painter.drawRoundedRect(rectangle(nodes[node], 3), 7, 7)
        if session.cursor in nodes:
            painter.setPen(pen_of(look.accent, 1.8))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(rectangle(nodes[session.cursor], 3), 7, 7)

    def paint_over(self, painter: QPainter) -> None:
        look = theme.current()
        nodes = self.drawing.nodes
        colours = look.tree
        if self.session and self.view is self.session.view:
            self.sight.note(self.visible_box())
            for label in self.drawing.labels:
                doubts_head = (
                    label.style is Style.RELATION and (label.node, PARENT) in self._doubtful
                )
                if label.style is Style.CATEGORY and label.node in self.confidences:
                    sure = self.confidences[label.node]
                    colour = colours.doubtful if sure < DOUBTFUL_BELOW else colours.proposed
                    text = f"{min(sure, 0.99):.0%}"
                    box = label.box
                    paint_badge(painter, box.right + 11, box.top - 1, text, colours.paper, colour)
                elif label.style.framed and (label.mark is Mark.DOUBTFUL or doubts_head):
                    paint_badge(
                        painter,
                        label.box.right + 3,
                        label.box.top + 1,
                        "?",
                        colours.paper,
                        colours.doubtful,
                    )
            for marked, sign, colour in (
                ({fault.node for fault in self.faults}, "!", colours.faulty),
                (self.disputed, "≠", colours.doubtful),
            ):
                for box in (nodes[node] for node in nodes.keys() & marked):
                    paint_badge(painter, box.right + 3, box.top + 2, sign, colours.paper, colour)
            for node in nodes.keys() & self.session.stored.notes:
                paint_badge(
                    painter,
                    nodes[node].left - 3,
                    nodes[node].top + 2,
                    "…",
                    colours.paper,
                    colours.faint,
                )
        if self.drag and self.session and self.session.cursor in nodes:
            point, target, is_legal = self.drag
            source = nodes[self.session.cursor]
            colour = look.accent if is_legal or not target else colours.faulty
            painter.setPen(pen_of(colour, 2, Mark.SETTLED if is_legal else Mark.PROPOSED))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawLine(QPointF(source.x, source.top), QPointF(*self.to_drawing(point)))
            if target in nodes:
                painter.drawRoundedRect(rectangle(nodes[target], 4), 7, 7)
        if self.band:
            painter.setPen(pen_of(look.accent, 1, Mark.PROPOSED))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(self.band)
        if self.pick:
            self._paint_hints(painter, self.pick)

    def _paint_hints(self, painter: QPainter, pick: Pick) -> None:
        painter.resetTransform()  # they stay legible at any zoom
        room = QRectF(self.viewport().rect())
        for hint, node in pick.hints.items():
            place = self.to_screen(self.drawing.nodes[node])
            if hint.startswith(pick.typed) and place.intersects(room):
                text = hint[len(pick.typed) :].upper()
                paint_badge(
                    painter,
                    place.left() - 1,
                    place.top() + 4,
                    text,
                    "#1b2430",
                    "#ffd166",
                    Style.CATEGORY,
                )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.reveal_selection()

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.KeyPress
            and isinstance(event, QKeyEvent)
            and event.key() == Qt.Key.Key_Tab
            and self.pick
        ):
            self.roam(0)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == Qt.Key.Key_Escape and self.is_engaged:
            self.cancel()
        elif self.pick is None:
            event.ignore()  # the window looks it up among the actions
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.roam(-1 if key == Qt.Key.Key_PageUp else 1)
        elif key in _PANS:
            self.pan(QPointF(*_PANS[Qt.Key(key)]) * 240)
        elif key == Qt.Key.Key_Backspace:
            self.pick.typed = ""
        elif event.text() and (target := self.pick.type(event.text().lower())):
            self.end_pick(target)
        self.viewport().update()


def _reproposed(old: TreeView, new: TreeView) -> set[str]:
    """The nodes whose proposal differs from the one before. A first proposal changes none."""
    if all(node.parent is None for node in old.terminals):
        return set()

    def looks(view: TreeView) -> dict[str, object]:
        def name(node_id: str | None) -> object:
            node = view.nodes.get(node_id or "")
            return (
                (view.spans[node.id], view.form(node)) if node and view.is_phrase(node) else node_id
            )

        return {
            node.id: (
                name(node.id),
                name(node.parent),
                view.relation(node),
                token and sorted(token.attributes.items()),
            )
            for node in view.tree.nodes
            for token in [view.token(node)]
        }

    before = list(looks(old).values())
    return {node for node, look in looks(new).items() if look not in before}
