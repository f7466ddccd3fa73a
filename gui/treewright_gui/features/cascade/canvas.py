"""An automaton's states and arcs, to be moved, joined and relabelled."""

from __future__ import annotations

import math
from functools import partial
from itertools import count

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPolygonF,
)

from treewright.cascades.automata import Arc, Automaton
from treewright.drawing.geometry import Box, Drawing, Line, Mark, Style, arrowhead
from treewright_gui.canvas.drawing_view import DrawingView
from treewright_gui.canvas.painter import font_of, measure, rectangle
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import add_entry, is_letter_key, popup_menu
from treewright_gui.widgets.pens import colour_of, pen_of

_RADIUS = 15
_COLUMN = 190
_ROW = 120
_LINE = 14
_LONGEST = 34


class AutomatonCanvas(DrawingView):
    """A drawing of an automaton in which its states and arcs are edited.

    `changed` follows each edit of the automaton, and `opened` asks for an arc's text.
    """

    changed = Signal()
    opened = Signal(object)
    joined = Signal(str, str)  # two states that an arc is wanted between

    def __init__(self) -> None:
        super().__init__()
        self.automaton = Automaton("")
        self.chosen: str | Arc | None = None
        self.faulty: Arc | None = None
        self.labels: dict[Arc, Box] = {}
        self._curves: list[tuple[list[Arc], Line]] = []
        self._drag: tuple[str, bool, QPointF | None] | None = (
            None  # from where, to join, and to where
        )
        self.readable = 0.7
        self.setAccessibleName("States and arcs")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_automaton(self, automaton: Automaton) -> None:
        is_new = automaton is not self.automaton
        self.automaton = automaton
        self.chosen = None if is_new else self.chosen
        self._curves = []
        self.labels = {}
        self._drag = None if is_new else self._drag
        places = _places(automaton)
        groups = dict[tuple[str, str], list[Arc]]()
        for arc in automaton.arcs:
            groups.setdefault((arc.start, arc.end), []).append(arc)
        for (start, end), arcs in groups.items():
            curve, middle, is_above = _curve(places[start], places[end])
            self._curves.append((arcs, curve))
            first_line = -len(arcs) if is_above else 0
            for number, arc in enumerate(arcs):
                width = measure(_text(arc), Style.DETAIL) + 6
                top = middle.y() + (first_line + number) * _LINE
                self.labels[arc] = Box(middle.x() - width / 2, top, width, _LINE)
        nodes = {
            s: Box(p.x() - _RADIUS, p.y() - _RADIUS, 2 * _RADIUS, 2 * _RADIUS)
            for s, p in places.items()
        }
        boxes = [*nodes.values(), *self.labels.values(), Box(0, 0, 400, 150)]
        size = max(box.right for box in boxes) + 60, max(box.bottom for box in boxes) + 30
        self.set_drawing(Drawing([], [], nodes, *size), from_start=is_new)

    def _at(self, point: QPointF) -> str | Arc | None:
        x, y = self.to_drawing(point)
        state = next((name for name, box in self.drawing.nodes.items() if box.contains(x, y)), None)
        return state or next((arc for arc, box in self.labels.items() if box.contains(x, y)), None)

    def _place(self, state: str, point: QPointF) -> None:
        """Put a state at this point. The others stay where they were laid out."""
        self.automaton.states |= {
            s: (round(box.x), round(box.y)) for s, box in self.drawing.nodes.items()
        }
        x, y = self.to_drawing(point)
        self.automaton.states[state] = max(round(x), 40), max(round(y), 20)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.chosen = self._at(event.position())
        joins = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        self._drag = None
        if isinstance(self.chosen, str) and event.button() is Qt.MouseButton.LeftButton:
            self._drag = self.chosen, joins, None
        self.viewport().update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag:
            self._drag = *self._drag[:2], event.position()
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag, target = self._drag, None, self._at(event.position())
        if drag and drag[1] and isinstance(target, str):
            self.joined.emit(drag[0], target)
        elif drag and drag[2] and not drag[1]:
            self._place(drag[0], event.position())
            self.changed.emit()
        self.viewport().update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        found = self._at(event.position())
        if event.button() is not Qt.MouseButton.LeftButton:
            self.mousePressEvent(event)
        elif isinstance(found, Arc):
            self.opened.emit(found)
        elif found:
            self._toggle_final(found)
        else:
            self._add_state(event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = popup_menu(self)
        chosen = self.chosen
        if isinstance(chosen, Arc):
            add_entry(menu, "Edit the arc…", partial(self.opened.emit, chosen))
        elif chosen:
            arcs = menu.addMenu("Draw an arc to")
            for state in self.drawing.nodes:
                add_entry(arcs, state, partial(self.joined.emit, chosen, state))
            add_entry(menu, "Start here", partial(self._start_at, chosen))
            add_entry(menu, "Final, or not", partial(self._toggle_final, chosen))
        else:
            add_entry(menu, "Add a state", partial(self._add_state, QPointF(event.pos())))
        if chosen:
            refusal = "An automaton needs its start." if chosen == self.automaton.start else ""
            add_entry(menu, "Delete", partial(self._delete, chosen), refusal)
        menu.popup(event.globalPos())

    def _add_state(self, point: QPointF) -> None:
        self._place(next(str(n) for n in count() if str(n) not in self.automaton.states), point)
        self.changed.emit()

    def _toggle_final(self, state: str) -> None:
        self.automaton.finals = sorted(set(self.automaton.finals) ^ {state})
        self.changed.emit()

    def _start_at(self, state: str) -> None:
        self.automaton.start = state
        self.changed.emit()

    def _delete(self, part: str | Arc) -> None:
        automaton = self.automaton
        automaton.arcs = [arc for arc in automaton.arcs if part not in (arc, arc.start, arc.end)]
        automaton.finals = [state for state in automaton.finals if state != part]
        automaton.states = {state: at for state, at in automaton.states.items() if state != part}
        self.chosen = None
        self.changed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = self.chosen
        key = event.key()
        drag = self._drag
        self._drag = None
        self.viewport().update()
        if key == Qt.Key.Key_Escape:
            event.setAccepted(bool(drag))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if isinstance(chosen, Arc):
                self.opened.emit(chosen)
        elif key == Qt.Key.Key_S and isinstance(chosen, str):
            self._start_at(chosen)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            if chosen and chosen != self.automaton.start:
                self._delete(chosen)
        elif not is_letter_key(event):
            event.ignore()

    def paint_over(self, painter: QPainter) -> None:
        look = theme.current()
        automaton = self.automaton
        painter.setFont(font_of(Style.DETAIL))
        for arcs, curve in self._curves:
            if self.faulty in arcs:
                colour = look.tree.faulty
            elif self.chosen in arcs:
                colour = look.accent
            else:
                colour = look.tree.faint
            path = QPainterPath(QPointF(*curve.points[0]))
            path.cubicTo(*(QPointF(*point) for point in curve.points[1:]))
            painter.strokePath(path, pen_of(colour, 2.2 if self.faulty in arcs else 1.2))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour_of(colour))
            painter.drawPolygon(QPolygonF([QPointF(*point) for point in arrowhead(curve)]))
        for arc, box in self.labels.items():
            if arc is self.faulty:
                fill = look.warning_fill
            elif arc is self.chosen:
                fill = look.selection
            else:
                fill = look.tree.paper
            painter.fillRect(rectangle(box), colour_of(fill))
            painter.setPen(colour_of(look.tree.faulty if arc is self.faulty else look.tree.ink))
            painter.drawText(rectangle(box), Qt.AlignmentFlag.AlignCenter, _text(arc))
        for state, box in self.drawing.nodes.items():
            painter.setPen(pen_of(look.accent if state == self.chosen else look.tree.ink, 1.3))
            painter.setBrush(colour_of(look.selection if state == self.chosen else look.window))
            painter.drawEllipse(rectangle(box, 0))
            if state in automaton.finals:
                painter.drawEllipse(rectangle(box, -3))
            painter.drawText(rectangle(box, 9), Qt.AlignmentFlag.AlignCenter, state)
            if state == automaton.start:
                painter.drawText(
                    QRectF(box.left - 16, box.top, 14, box.height),
                    Qt.AlignmentFlag.AlignCenter,
                    "▶",
                )
        if self._drag and self._drag[2]:
            box = self.drawing.nodes[self._drag[0]]
            (x, y) = self.to_drawing(self._drag[2])
            painter.setPen(pen_of(look.accent, 1.4, Mark.PROPOSED))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if self._drag[1]:
                painter.drawLine(QLineF(box.x, box.y, x, y))
            else:
                painter.drawEllipse(QPointF(x, y), _RADIUS, _RADIUS)


def _text(arc: Arc) -> str:
    text = arc.condition if len(arc.condition) <= _LONGEST else arc.condition[: _LONGEST - 1] + "…"
    return f"{text} / {arc.actions}" if arc.actions else text


def _places(automaton: Automaton) -> dict[str, QPointF]:
    """The position of each state: as chosen, or else in columns by distance from the start."""
    import networkx

    graph: networkx.DiGraph[str] = networkx.DiGraph()
    graph.add_node(automaton.start)
    graph.add_edges_from((arc.start, arc.end) for arc in automaton.arcs)
    depths = networkx.single_source_shortest_path_length(graph, automaton.start)  # nearest first
    column_width = 2 * _COLUMN if len(depths) < 4 else _COLUMN
    rows = dict[int, int]()
    places = {}
    widest = max(
        (
            sum(a.start == b.start and a.end == b.end for b in automaton.arcs)
            for a in automaton.arcs
        ),
        default=0,
    )
    for state in dict.fromkeys([*filter(None, depths), *automaton.states]):
        depth = depths.get(state, 0)
        rows[depth] = rows.get(depth, -1) + 1
        laid_out = (
            70 + depth * column_width,
            60 + widest * _LINE + (rows[depth] + depth % 2 / 2) * _ROW,
        )
        places[state] = QPointF(*(automaton.states.get(state) or laid_out))
    return places


def _curve(start: QPointF, end: QPointF) -> tuple[Line, QPointF, bool]:
    """An arc's curve, the point where its labels go, and whether they go above that.

    Arcs bend left, so that the two ways between two states differ.
    """
    along = end - start
    if (length := math.hypot(along.x(), along.y())) < 1:
        points = [start + QPointF(x, y) for x, y in ((-8, -13), (-24, -44), (24, -44), (8, -13))]
        middle = start + QPointF(0, -38)
        is_above = True
    else:
        unit = along / length
        bend = QPointF(unit.y(), -unit.x()) * (8 + length / 9)
        ends = start + unit * _RADIUS, end - unit * _RADIUS
        points = [ends[0], start + along / 3 + bend, end - along / 3 + bend, ends[1]]
        middle = start + along / 2 + bend * 0.8
        is_above = bend.y() <= 0
    return Line(tuple((p.x(), p.y()) for p in points), "", curved=True), middle, is_above
