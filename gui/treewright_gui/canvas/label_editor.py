"""Typing a label in its place, with the likeliest completions under it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QIcon, QKeyEvent
from PySide6.QtWidgets import QAbstractScrollArea, QLineEdit, QTreeWidgetItem

from treewright.errors import NotSeenYet
from treewright.treebank.view import TreeView
from treewright_gui.canvas.completion import Completion, matching
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import DATA, Listing
from treewright_gui.widgets.pens import colour_of

_ROWS = 7  # so many are in sight, and have a digit
_PAGE = 60
_CZECH_DIGITS = dict(
    zip("+ěščřžýáí", "123456789", strict=True)
)  # that layout's digit row, unshifted


@dataclass
class LabelRequest:
    """What the label editor is to ask for, and what to do with the answer.

    `free` text, such as a lemma, is taken as typed. `onward` gets +1 or -1 after Tab.

    A `draft` is the tree with a node that comes into being only with this label.
    """

    node: str
    attribute: str
    title: str
    text: str
    commit: Callable[[str], object]
    options: Callable[[], list[Completion]] = field(default=list)
    free: bool = False
    closed: bool = False
    onward: Callable[[int], object] | None = None
    draft: TreeView | None = None


class LabelEditor(QLineEdit):
    """The field in which a label is typed, with a list of completions.

    Its options are fetched once, so that no row changes its digit while the list is open.
    """

    started = Signal(object)
    finished = Signal(object)

    def __init__(
        self, area: QAbstractScrollArea, guarded: Callable[[Callable[[], object]], bool]
    ) -> None:
        super().__init__(area.viewport())
        self._area = area
        self.request: LabelRequest | None = None
        self._guarded = guarded
        self._anchor = QRectF()
        self._options: list[Completion] = []
        self._found: list[Completion] = []
        self._is_fresh = True
        self._is_moved = False  # by the arrow keys
        self._clear = self.addAction(QIcon(), QLineEdit.ActionPosition.TrailingPosition)
        self._clear.setText("No value")
        self._clear.triggered.connect(lambda: self._commit(""))
        self.completions = Listing()
        self.completions.setParent(area.viewport())
        self.completions.setObjectName("completions")
        self.completions.setColumnCount(4)
        # A click on the list must leave the focus here, and must not reach what lies under it.
        self.completions.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.completions.setFocusProxy(self)
        for part in (self, self.completions):
            part.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.completions.verticalScrollBar().valueChanged.connect(self._on_scroll)
        self.completions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.completions.header().setMinimumSectionSize(4)
        self.completions.itemClicked.connect(lambda item: self._commit(item.data(0, DATA)))
        self.textEdited.connect(self._typed)
        self.hide()
        self.completions.hide()

    def start(self, request: LabelRequest, anchor: QRectF) -> None:
        self.stop()
        self.request = request
        self._anchor = anchor
        self._is_fresh = True
        self._is_moved = False
        self._clear.setIcon(theme.icon("backspace-outline", theme.current().tree.faint))
        self._clear.setVisible(bool(request.text and request.attribute))
        self.setPlaceholderText(request.title)
        self.setAccessibleName(request.title)
        self.setText(request.text)
        self.selectAll()
        self.show()
        self.setFocus()
        self._options = request.options()
        self._list()
        self.started.emit(request)

    def stop(self) -> None:
        request = self.request
        self.request = None
        if request:
            if self.window().focusWidget() is self:
                self._area.setFocus()
            self.hide()
            self.completions.hide()
            self.finished.emit(request)

    def place(self, anchor: QRectF) -> None:
        self._anchor, room = anchor, self._area.viewport().rect()
        width = max(110, self.fontMetrics().horizontalAdvance(self.text()) + 50)
        height = self.sizeHint().height()
        left = max(0, min(int(anchor.center().x() - width / 2), room.width() - width))
        top = max(0, min(int(anchor.top()) - 3, room.height() - height))
        self.setGeometry(left, top, width, height)
        listing = self.completions
        count = min(listing.topLevelItemCount(), _ROWS)
        texts = sum(map(listing.columnWidth, range(3))) + listing.sizeHintForColumn(3)
        wide = min(texts + 24, 420, room.width())
        high = count * listing.sizeHintForRow(0) + 4
        # The anchor may reach down over the word, which the list then leaves in sight.
        below = max(top + height, int(anchor.bottom())) + 4
        fits_below = below + high <= room.height() or top < high
        listing.setGeometry(
            max(0, min(left, room.width() - wide)),
            below if fits_below else top - high - 2,
            wide,
            high,
        )
        listing.setVisible(bool(count))

    def _typed(self) -> None:
        self._is_fresh = False
        self._list()

    def _list(self) -> None:
        assert self.request
        typed = "" if self._is_fresh else self.text().strip()
        found = matching(self._options, typed)
        if (
            typed
            and not (self.request.closed or self.request.free)
            and all(o.value != typed for o, _ in found)
        ):
            found.insert(
                min(sum(close for _, close in found), _ROWS - 1),
                (Completion(typed, "a new label"), True),
            )
        listing = self.completions
        self._found = []
        listing.clear()
        self._found = [option for option, _ in found]
        self._add_page()
        listing.scrollToTop()
        listing.header().setStretchLastSection(False)
        listing.fit_columns(230)
        listing.resizeColumnToContents(3)
        wants_first = typed or (self._is_fresh and not self.text())
        if found and wants_first and not self.request.free and (found[0][1] or self.request.closed):
            listing.setCurrentIndex(listing.model().index(0, 0))
        self.place(self._anchor)

    def _add_page(self) -> None:
        listing = self.completions
        faint = colour_of(theme.current().tree.faint)
        start = listing.topLevelItemCount()
        for number, option in enumerate(self._found[start : start + _PAGE], start + 1):
            chance = "" if option.probability is None else f"{option.probability:.0%}"
            digit = str(number) if self._digit_picks(str(number)) else ""
            item = QTreeWidgetItem(listing, [digit, option.value, chance, option.description])
            item.setData(0, DATA, option.value)
            for column in (0, 2, 3):
                item.setForeground(column, faint)

    def _on_scroll(self, value: int) -> None:
        if value and value == self.completions.verticalScrollBar().maximum():
            self._add_page()

    def _digit_picks(self, digit: str) -> bool:
        """Whether this digit picks an option instead of being typed.

        It does only as the first key, and not where labels themselves begin with digits.
        """
        is_offered = (
            self.request and self._is_fresh and not self.request.free and int(digit) <= _ROWS
        )
        return bool(is_offered) and not any(option.value[:1].isdigit() for option in self._options)

    def _commit(self, value: str, step: int = 0) -> None:
        request = self.request
        if request is None:
            return
        self.stop()
        must_look_first = False

        def commit() -> None:
            nonlocal must_look_first
            try:
                request.commit(value)
            except NotSeenYet:
                must_look_first = True
                raise

        is_stored = self._guarded(commit)
        if must_look_first:  # opening again would scroll back from what is to be seen
            return
        if not is_stored:
            self.start(request, self._anchor)
            self.setText(value)
            self._typed()
        elif step and request.onward:
            request.onward(step)

    def _pass_over(self, request: LabelRequest, step: int) -> None:
        """Go on to another label without storing this one.

        Tab leaves a blank as it is, unless something was typed or chosen.
        """
        if request.onward:
            self.stop()
            request.onward(step)

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
        ):
            self.keyPressEvent(event)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        listing = self.completions
        count = listing.topLevelItemCount()
        current = listing.currentIndex().row()
        digit = _CZECH_DIGITS.get(event.text(), event.text())
        if digit != event.text() and any(o.value.startswith(event.text()) for o in self._options):
            digit = ""
        steps = {
            Qt.Key.Key_Return: 0,
            Qt.Key.Key_Enter: 0,
            Qt.Key.Key_Tab: 1,
            Qt.Key.Key_Backtab: -1,
        }
        if key == Qt.Key.Key_Escape or self.request is None:
            self.stop()
        elif steps.get(Qt.Key(key)) and self._is_fresh and not (self.text() or self._is_moved):
            self._pass_over(self.request, steps[Qt.Key(key)])
        elif key in steps:
            as_typed = current < 0 or (
                not steps[Qt.Key(key)] and event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            )
            self._commit(
                self.text() if as_typed else listing.model().index(current, 0).data(DATA),
                steps[Qt.Key(key)],
            )
        elif key in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            self._is_moved = True
            target = current + 1 if key == Qt.Key.Key_Down else max(current, 0) - 1
            listing.setCurrentIndex(listing.model().index(target % max(count, 1), 0))
        elif digit in list("123456789"[:count]) and self._digit_picks(digit):
            self._commit(listing.model().index(int(digit) - 1, 0).data(DATA))
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (
            Qt.FocusReason.ActiveWindowFocusReason,
            Qt.FocusReason.PopupFocusReason,
        ):
            self.stop()
