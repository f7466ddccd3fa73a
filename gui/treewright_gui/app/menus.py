"""The menu bar and the toolbar, made from the features' declarations."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from treewright.project.session import Changed
from treewright_gui.app.features import ACTIONS, MENUS
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context.keymap import is_global
from treewright_gui.features.declaration import Action, Submenu
from treewright_gui.features.team.people import annotator_entries
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import DropDown, no_mnemonic, tooltip

_TOOLBAR = (
    "file.open file.save | edit.undo edit.redo | go.previous go.next sentence.accept | "
    "propose.on | "
    "view.tree view.arcs view.fit layer > search.find panel.words panel.problems "
    "version.save panel.history panel.agreement | annotator help.palette help.keys"
)
_WITH_TEXT = {
    "sentence.accept": "Accept",
    "panel.agreement": "Agreement",
    "propose.on": "Proposals",
}


class Menus:
    """The menu bar and the toolbar, with a Qt action for each declared one."""

    def __init__(self, context: EditorContext) -> None:
        self._context = context
        self.actions = {name: self._make(action) for name, action in ACTIONS.items()}
        self._reasons: dict[str, str] = {}  # why each action is greyed out
        self._resting = QTimer(context.widget, interval=120, singleShot=True)
        self._resting.timeout.connect(self.catch_up)
        mnemonics = ""
        for title, entries in MENUS.items():
            letter = next(letter for letter in title if letter.lower() not in mnemonics)
            mnemonics += letter.lower()
            menu = context.widget.menuBar().addMenu(title.replace(letter, f"&{letter}", 1))
            menu.aboutToShow.connect(self.catch_up)
            menu.setToolTipsVisible(True)
            for entry in entries:
                if isinstance(entry, Submenu):
                    menu.addMenu(self._filled_when_shown(entry))
                elif entry:
                    menu.addAction(self.actions[entry.id])
                else:
                    menu.addSeparator()
        self._build_toolbar()
        self.apply_keys()

    def _make(self, action: Action) -> QAction:
        made = QAction(self._context.widget)
        self._context.widget.addAction(made)
        # macOS would move entries to its own menu by guessing from their words.
        role = QAction.MenuRole
        made.setMenuRole(role.QuitRole if action.id == "file.quit" else role.NoRole)
        made.setCheckable(action.checked is not None)
        made.triggered.connect(lambda: self._context.run(action.id))
        return made

    def _build_toolbar(self) -> None:
        context = self._context
        bar = self.toolbar = context.widget.addToolBar("Toolbar")
        bar.setObjectName("toolbar")
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        self.layer = DropDown()
        self.annotator = QToolButton()
        self.layer.setToolTip("The layer that is shown")
        self.layer.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.layer.setSizeAdjustPolicy(DropDown.SizeAdjustPolicy.AdjustToContents)
        self.layer.activated.connect(self._show_layer)
        self.annotator.setToolTip("Who is annotating")
        self.annotator.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.annotator.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.annotator.setMenu(
            self._filled_when_shown(
                Submenu("Annotator", annotator_entries),
                "gold.adjudicate",
                "annotator.new",
                "annotator.rename",
            )
        )
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        widgets = {"layer": self.layer, "annotator": self.annotator, ">": spacer}
        self._slots: dict[str, QAction] = {}
        for name in _TOOLBAR.split():
            if name in widgets:
                self._slots[name] = bar.addWidget(widgets[name])
            elif name == "|":
                bar.addSeparator()
            else:
                bar.addAction(self.actions[name])
                if name in _WITH_TEXT and isinstance(
                    made := bar.widgetForAction(self.actions[name]), QToolButton
                ):
                    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _show_layer(self) -> None:
        canvas = self._context.canvas
        tree = self.layer.currentData()
        if canvas.pick and canvas.pick.roams:
            canvas.roam(0, tree)
        else:
            self._context.session.show_tree(tree)

    def apply_icons(self) -> None:
        for name, action in ACTIONS.items():
            if action.icon:
                self.actions[name].setIcon(theme.icon(action.icon))
                self.actions[name].setIconVisibleInMenu(action.checked is None)
        self.annotator.setIcon(theme.icon("account-outline"))

    def apply_keys(self) -> None:
        for name, made in self.actions.items():
            made.setShortcuts(
                [QKeySequence(key) for key in self._context.keymap.keys(name) if is_global(key)]
            )
            made.setIconText(_WITH_TEXT.get(name, ""))
            self._entitle(name, ACTIONS[name].title)

    def _entitle(self, name: str, title: str) -> None:
        key = self._context.keymap.first(name)
        made = self.actions[name]
        reason = self._reasons.get(name)
        made.setText(f"{no_mnemonic(title)}\t{key}" if key else no_mnemonic(title))
        heading = f"{title.rstrip('…')} ({key})" if key else title.rstrip("…")
        if reason:
            made.setToolTip(tooltip(f"{heading}\n{reason}"))
        else:  # in a menu it would only repeat the entry
            made.setToolTip(tooltip(heading) if name in _TOOLBAR.split() else "")

    def refresh(self, changed: Changed) -> None:
        """Enable and name the actions once the keys rest. Running one checks for itself."""
        self._resting.start()
        if Changed.PROJECT in changed or (
            Changed.PLACE in changed and len(self._context.session.schemes) > 1
        ):
            self.catch_up()

    def catch_up(self) -> None:
        context = self._context
        self._resting.stop()
        for name, action in ACTIONS.items():
            reason = action.why_not(context)
            if reason != self._reasons.get(name):
                self._reasons[name] = reason
                self.actions[name].setEnabled(not reason)
                self._entitle(name, action.title)
            if action.checked:
                self.actions[name].setChecked(not reason and bool(action.checked(context)))
        steps = context.history.titles if context.has_session else ("", "")
        for name, step in zip(("edit.undo", "edit.redo"), steps, strict=True):
            title = ACTIONS[name].title
            self._entitle(name, f"{title}: {step}" if step else title)
        self.annotator.setEnabled(context.is_editable)
        self.layer.setEnabled(context.is_editable)
        if context.has_session:
            session = context.session
            trees = [tree.name for tree in session.stored.trees]
            self._slots["layer"].setVisible(len(trees) > 1)
            if len(trees) > 1 and not self.layer.view().isVisible():
                self.layer.clear()
                for tree in trees:
                    self.layer.addItem(f"Layer {tree}", tree)
                self.layer.setCurrentIndex(self.layer.findData(session.scheme.tree))
            name = no_mnemonic(session.project.annotator.name)
            self.annotator.setText(f"Gold: {name}" if session.is_gold else name)

    def add_applicable(self, menu: QMenu, names: Iterable[str]) -> None:
        """Add those of these actions that apply now, as a group."""
        if self._resting.isActive():
            self.catch_up()
        menu.addSeparator()
        menu.addActions([self.actions[name] for name in names if self.actions[name].isEnabled()])

    def _filled_when_shown(self, submenu: Submenu, *then: str) -> QMenu:
        menu = QMenu(submenu.title, self._context.widget)

        def fill() -> None:
            menu.clear()
            for text, checked, run in submenu.entries(self._context):
                made = menu.addAction(no_mnemonic(text))
                made.setCheckable(checked is not None)
                made.setChecked(bool(checked))
                made.triggered.connect(lambda _=False, run=run: self._context.guarded(run))
            if menu.isEmpty():
                menu.addAction("Nothing here yet").setEnabled(False)
            menu.addSeparator()
            menu.addActions([self.actions[name] for name in then])

        menu.aboutToShow.connect(fill)
        return menu
