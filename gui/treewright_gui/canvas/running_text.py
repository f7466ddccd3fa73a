"""The sentence as running text, between its neighbours."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextCharFormat,
    QTextLayout,
    QTextOption,
)
from PySide6.QtWidgets import QWidget

from treewright.drawing.scripts import is_right_to_left
from treewright.project.session import Changed, Session
from treewright.treebank.sentence import Multiword, Sentence, surface_tokens
from treewright.treebank.view import TreeView
from treewright_gui.widgets import theme
from treewright_gui.widgets.pens import colour_of

_MARGIN = 18
_LINES = 2


class RunningText(QWidget):
    """The sentence as running text, between its neighbours.

    A long sentence shows the lines around the selection. A neighbour calls `turn`.
    """

    menu_wanted = Signal(QPoint)

    def __init__(self, turn: Callable[[int], object]) -> None:
        super().__init__()
        self.session: Session | None = None
        self.right_to_left: bool | None = None
        self.neighbours = ["", ""]
        self._turn = turn
        self._ranges: dict[str | None, tuple[int, int]] = {}
        self._text = ""
        self._shown: object = None
        self._large = self.font()
        self._large.setPixelSize(16)
        self._layout = QTextLayout()
        self._small_height = self.fontMetrics().height() + 5
        self._line_height = 25
        self.setFixedHeight(2 * self._small_height + _LINES * self._line_height + 12)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def refresh(self, changed: Changed) -> None:
        session = self.session
        if session and changed & (Changed.PLACE | Changed.LIST):
            for side, row in enumerate((session.row - 1, session.row + 1)):
                is_near = (
                    0 <= row < len(session.places)
                    and session.places[row].document == session.place.document
                )
                self.neighbours[side] = (
                    session.working.sentence(session.places[row]).text if is_near else ""
                )
        if session and changed & (Changed.PLACE | Changed.SENTENCE):
            text, self._ranges = _spelled(session.stored)
            if text != self._text or Changed.PLACE in changed:
                self._text = text
                self._wrap()
        shown = session and (self._text, self._selected(), tuple(self.neighbours))
        if shown != self._shown or Changed.PLACE in changed:
            self._shown = shown
            self.update()

    def _is_mirrored(self) -> bool:
        return is_right_to_left(self._text) if self.right_to_left is None else self.right_to_left

    def _option(self) -> QTextOption:
        option = QTextOption(Qt.AlignmentFlag.AlignLeading)
        option.setTextDirection(
            Qt.LayoutDirection.RightToLeft
            if self._is_mirrored()
            else Qt.LayoutDirection.LeftToRight
        )
        return option

    def _wrap(self) -> None:
        layout = self._layout = QTextLayout(self._text, self._large)
        option = self._option()
        if self._is_mirrored():
            option.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute)
        layout.setTextOption(option)
        layout.setCacheEnabled(True)
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(self.width() - 2 * _MARGIN)
            line.setPosition(QPointF(0, line.lineNumber() * self._line_height + 18 - line.ascent()))
        layout.endLayout()

    def _selected(self) -> list[tuple[int, int]]:
        assert self.session
        view = self.session.view
        tokens = (token for node in self.session.selection for token in _tokens_of(view, node))
        return sorted({self._ranges[token] for token in tokens if token in self._ranges})

    def _corner(self) -> QPointF:
        count = self._layout.lineCount()
        selected = self._selected()
        line = self._layout.lineForTextPosition(selected[0][0]).lineNumber() if selected else 0
        first = max(0, min(line, count - _LINES)) if count >= _LINES else -0.5
        return QPointF(_MARGIN, self._small_height + 6 - first * self._line_height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._wrap()

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.current()
        width = self.width() - 2 * _MARGIN
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour_of(look.tree.paper))
            painter.fillRect(0, self.height() - 1, self.width(), 1, colour_of(look.border))
            if self.session is None:
                return
            painter.setPen(colour_of(look.tree.faint))
            sides = (
                (6, Qt.TextElideMode.ElideLeft),
                (self.height() - self._small_height - 2, Qt.TextElideMode.ElideRight),
            )
            for text, (top, cut) in zip(self.neighbours, sides, strict=True):
                shown = self.fontMetrics().elidedText(
                    text[-400:] if top == 6 else text[:400], cut, width
                )
                painter.drawText(
                    QRectF(_MARGIN, top, width, self._small_height), shown, self._option()
                )
            style = QTextCharFormat()
            style.setBackground(colour_of(look.selection))
            style.setFontUnderline(True)
            marks = []
            for start, end in self._selected():
                marks.append(QTextLayout.FormatRange())
                marks[-1].start = start
                marks[-1].length = end - start
                marks[-1].format = style
            clip = QRectF(0, self._small_height + 6, self.width(), _LINES * self._line_height)
            painter.setPen(colour_of(look.tree.ink))
            painter.setClipRect(clip)
            self._layout.draw(painter, self._corner(), marks, clip)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(event.globalPos())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        y = event.position().y()
        if self.session is None:
            return
        if not self._small_height + 6 <= y <= self.height() - self._small_height - 4:
            if event.button() is Qt.MouseButton.LeftButton:
                self._turn(-1 if y < self.height() / 2 else 1)
            return
        inside = event.position() - self._corner()
        line = self._layout.lineAt(
            max(0, min(int(inside.y() // self._line_height), self._layout.lineCount() - 1))
        )
        offset = line.xToCursor(inside.x())
        for node in self.session.view.terminals:
            ranges = (
                self._ranges.get(token, (-1, -1))
                for token in _tokens_of(self.session.view, node.id)
            )
            if any(start <= offset <= end for start, end in ranges):
                self.session.select(node.id)
                return


def _tokens_of(view: TreeView, node_id: str) -> list[str | None]:
    """A phrase's words; for a node of a deep layer, the words that it refers to."""
    node = view.nodes[node_id]
    if view.is_phrase(node):
        return [below.token for below in view.subtree(node_id)]
    return (
        [node.token]
        if node.token
        else [k.target for k in view.sentence.links if k.source == node_id]
    )


def _spelled(sentence: Sentence) -> tuple[str, dict[str | None, tuple[int, int]]]:
    """The text, and where each word is in it, counted in Qt's UTF-16 units."""
    ids = [word.id for word in sentence.words]
    pieces = []
    offset = 0
    ranges: dict[str | None, tuple[int, int]] = {}
    for token in surface_tokens(sentence.tokens, sentence.multiwords):
        end = offset + len(token.form.encode("utf-16-le", "surrogatepass")) // 2
        inside = (
            ids[ids.index(token.first) : ids.index(token.last) + 1]
            if isinstance(token, Multiword)
            else [token.id]
        )
        ranges.update(dict.fromkeys(inside, (offset, end)))
        pieces.append(token.form + " " if token.space else token.form)
        offset = end + bool(token.space)
    return "".join(pieces) or sentence.text, ranges
