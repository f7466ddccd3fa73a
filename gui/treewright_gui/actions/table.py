"""Every action, once: for the menus, the toolbar, the palette, the key sheet and the manual."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from treewright.drawing.geometry import Shape
from treewright.project.schemes import is_plain_text
from treewright.project.state import ImportAs
from treewright_gui.actions import (
    accepting,
    doubts,
    files,
    gold,
    learning,
    moving,
    opening,
    people,
    phrases,
    schemes,
    searching,
    senses,
    team,
    viewing,
)
from treewright_gui.actions.action import (
    ALWAYS,
    DEPENDENCIES,
    GOLD,
    OPEN,
    PHRASES,
    Action,
    Needs,
    in_project,
)
from treewright_gui.actions.annotating import ANNOTATING
from treewright_gui.shell.theme import CHOICES

if TYPE_CHECKING:
    from treewright_gui.window import Window


def _dialog(module: str, name: str) -> Callable[[Window], object]:
    return lambda window: getattr(import_module(f"treewright_gui.dialogs.{module}"), name)(
        window
    ).open()


def _panel(name: str, title: str, keys: str, icon: str = "", when: Needs = OPEN) -> Action:
    return Action(
        f"panel.{name}",
        title,
        lambda w: w.toggle_panel(name),
        keys,
        icon,
        when,
        checked=lambda w: not w.docks[name].isHidden(),
    )


def _take_digit(window: Window, digit: int, adding: bool = False) -> None:
    window.digits.take(digit, adding=adding)


def _shape(shape: Shape, title: str, icon: str) -> Action:
    run = partial(viewing.set_shape, shape=shape)
    return Action(
        f"view.{shape}", title, run, "", icon, DEPENDENCIES, lambda w: w.canvas.look.shape is shape
    )


def _direction(name: str, title: str, value: bool | None) -> Action:
    run = partial(viewing.set_direction, right_to_left=value)
    return Action(
        f"direction.{name}", title, run, checked=lambda w: w.canvas.look.right_to_left is value
    )


def _theme(name: str) -> Action:
    title = "Theme of the system" if name == "system" else f"{name.capitalize()} theme"
    return Action(
        f"theme.{name}",
        title,
        lambda w: w.set_theme(name),
        when=ALWAYS,
        checked=lambda w: w.preferences.theme == name,
    )


# By menu. `None` is a separator, and a text names a menu that is filled when it opens.
MENUS: dict[str, list[Action | str | None]] = {
    "File": [
        Action(
            "file.open", "Open…", opening.choose_and_open, "Ctrl+O", "folder-open-outline", ALWAYS
        ),
        Action("file.folder", "Open a folder…", opening.choose_folder, "Ctrl+Shift+O", when=ALWAYS),
        Action(
            "file.mine",
            "Open as my own work…",
            partial(opening.choose_and_open, mode=ImportAs.MINE),
            when=ALWAYS,
        ),
        Action(
            "file.review",
            "Open as pre-annotation…",
            partial(opening.choose_and_open, mode=ImportAs.PREANNOTATION),
            when=ALWAYS,
        ),
        "Recent",
        None,
        Action("file.save", "Save", files.save, "Ctrl+S", "content-save-outline"),
        Action("file.export", "Export…", files.export, "Ctrl+E"),
        Action(
            "file.export_folder", "Export into a folder…", partial(files.export, into_folder=True)
        ),
        Action("file.project", "Keep the project in a file…", files.save_project),
        Action("file.restore", "Restore a backup…", _dialog("backups", "BackupsDialog")),
        Action(
            "file.picture", "Export the tree as a picture…", viewing.export_picture, "Ctrl+Shift+E"
        ),
        None,
        Action("file.reading", "How it is read…", _dialog("reading", "ReadingDialog")),
        Action("file.layers", "Layers to annotate…", _dialog("layers", "LayersDialog")),
        Action(
            "file.labels",
            "Choose a set of labels…",
            schemes.offer_label_sets,
            when=in_project(
                lambda w: is_plain_text(w.session.project),
                "This is for raw and tagged text. A treebank brings its own labels.",
            ),
        ),
        Action("file.scheme", "Edit the scheme…", _dialog("scheme", "SchemeDialog")),
        None,
        Action("file.close", "Close", lambda w: w.leave(lambda: w.set_session(None)), "Ctrl+W"),
        Action("file.quit", "Quit", lambda w: w.leave(w.close), "Ctrl+Q", when=ALWAYS),
    ],
    **ANNOTATING,
    "Go": [
        Action(
            "go.previous",
            "Previous sentence",
            partial(moving.turn, step=-1),
            "PgUp Ctrl+Up",
            "chevron-up",
        ),
        Action(
            "go.next",
            "Next sentence",
            partial(moving.turn, step=1),
            "PgDown Ctrl+Down",
            "chevron-down",
        ),
        Action("go.unfinished", "Next unfinished sentence", moving.next_unfinished, "Ctrl+U"),
        Action("go.doubt", "Next difference, or most doubtful value", doubts.to_doubt, "U"),
        Action("go.first", "First sentence", partial(moving.to_edge, step=-1), "Ctrl+Home"),
        Action("go.last", "Last sentence", partial(moving.to_edge, step=1), "Ctrl+End"),
        Action("go.sentence", "Go to a sentence…", moving.go_to, "Ctrl+G"),
        Action("go.filter", "Filter the sentences", lambda w: w.show_panel("sentences"), "Ctrl+L"),
        None,
        Action("node.left", "Node to the left", partial(moving.sideways, step=-1), "Left"),
        Action("node.right", "Node to the right", partial(moving.sideways, step=1), "Right"),
        Action("node.up", "Parent", moving.up, "Up"),
        Action("node.down", "First child", moving.down, "Down"),
        Action("node.first", "First word", partial(moving.to_end, end=1), "Home"),
        Action("node.last", "Last word", partial(moving.to_end, end=-1), "End"),
        Action("node.jump", "Jump to a node…", moving.jump, "J"),
        None,
        Action(
            "select.left",
            "Select leftwards",
            partial(moving.sideways, step=-1, extend=True),
            "Shift+Left",
        ),
        Action(
            "select.right",
            "Select rightwards",
            partial(moving.sideways, step=1, extend=True),
            "Shift+Right",
        ),
        Action("select.mark", "Add to the selection, or take out", moving.mark, "Space"),
        Action("select.none", "Select one node only", moving.unmark, "Esc"),
    ],
    "Search": [
        Action("search.find", "Search and rewrite", searching.find, "Ctrl+F", "text-search"),
        Action(
            "search.like", "Find what is like the selection", searching.find_like, "Ctrl+Shift+F"
        ),
        Action("search.next", "Next hit", partial(searching.step, by=1), "F3"),
        Action("search.previous", "Previous hit", partial(searching.step, by=-1), "Shift+F3"),
        None,
        _panel("precedents", "Precedents", "Shift+P"),
        _panel("review", "Review likely errors", "F4"),
    ],
    "Proposals": [
        Action(
            "propose.on",
            "Show proposals",
            learning.toggle_proposals,
            "Ctrl+Shift+A",
            "auto-fix",
            checked=lambda w: w.preferences.proposals,
        ),
        Action("propose.confirm", "Accept this node", accepting.accept_nodes, "Shift+Return"),
        Action("propose.next", "Next alternative", doubts.next_alternative, "Q"),
        Action(
            "propose.order",
            "Order the sentences by doubt",
            doubts.order_by_doubt,
            "Shift+U",
            checked=lambda w: w.session.order and w.session.order is w.proposals.ranking,
        ),
        None,
        Action(
            "phrase.accept",
            "Accept the phrase, and go to the next",
            phrases.accept,
            "Y",
            when=PHRASES,
        ),
        Action("phrase.build", "Group, with proposed labels", phrases.build, "B", when=PHRASES),
        Action(
            "phrase.steps",
            "Propose one phrase at a time",
            phrases.toggle_steps,
            "P",
            when=PHRASES,
            checked=lambda w: w.preferences.stepwise,
        ),
        None,
        _panel("models", "Models", "Ctrl+M"),
        _panel("grammar", "Grammar bench", "Ctrl+B", when=PHRASES),
        _panel("cascade", "Cascade of automata", ""),
        _panel("translation", "Translation: links, projection and drafts", "Ctrl+D"),
        _panel("conversion", "Convert into a new scheme", "", when=PHRASES),
        None,
        Action(
            "propose.teacher", "Also learn from another treebank…", learning.learn_from_treebank
        ),
        Action("propose.model", "Start from a saved model…", learning.start_from_model),
        Action("propose.parsed", "Take another parser's output…", learning.take_parser_output),
        Action("propose.own", "Learn from this treebank alone", learning.learn_from_own_work),
        Action("propose.retrain", "Retrain now", lambda w: w.proposals.retrain()),
    ],
    "Senses": [
        _panel("senses", "Senses of the word", "H"),
        Action("senses.concordance", "Word by word", senses.word_by_word, "Shift+H"),
    ],
    "Team": [
        Action(
            "version.save",
            "Save a version…",
            people.ask_for_version,
            "Ctrl+Shift+S",
            "tag-plus-outline",
        ),
        _panel("history", "History", "Ctrl+H", "history"),
        _panel("agreement", "Agreement", "Ctrl+K", "scale-balance"),
        None,
        "Annotator",
        Action("annotator.new", "New annotator…", people.new_annotator, "Ctrl+Shift+N"),
        Action("annotator.rename", "Change my name…", people.rename_annotator),
        None,
        _panel("team", "Progress and assignments", "Ctrl+T"),
        Action("team.return", "Return the sentence with a comment…", team.ask_return, "Shift+R"),
        Action("team.sync", "Sync", team.sync, "Ctrl+R", "sync"),
        Action("team.remote", "Sync through another git remote…", team.ask_remote),
        Action("team.send", "Write my work to a file to send…", team.send),
        Action("team.receive", "Take in work from a file…", team.receive),
        Action("team.join", "Join a team's git remote…", team.join, when=ALWAYS),
    ],
    "Gold": [
        Action("gold.adjudicate", "Adjudicate, or merge again", gold.adjudicate, "Ctrl+J"),
        _panel("adjudication", "Annotators' versions", "F9"),
        None,
        Action(
            "gold.majority", "Take the majority's choices", gold.take_majority, "Shift+V", when=GOLD
        ),
        Action("gold.back", "Take the decision back", gold.take_back, "Shift+Backspace", when=GOLD),
    ],
    "View": [
        _shape(Shape.TREE, "As a tree", "file-tree-outline"),
        _shape(Shape.ARCS, "As arcs", "looks"),
        Action(
            "view.switch",
            "Switch between tree and arcs",
            viewing.set_shape,
            "V",
            when=DEPENDENCIES,
        ),
        Action(
            "view.layer",
            "Next layer",
            viewing.next_layer,
            "Shift+L",
            when=in_project(
                lambda w: len(w.session.stored.trees) > 1, "This sentence has only one tree."
            ),
        ),
        "Shown attributes",
        "Shown proposals",
        None,
        Action("view.larger", "Zoom in", partial(viewing.zoom, factor=1.2), "+ Ctrl++"),
        Action("view.smaller", "Zoom out", partial(viewing.zoom, factor=1 / 1.2), "- Ctrl+-"),
        Action(
            "view.fit", "Whole tree, or readable size", viewing.fit, "Z", "fit-to-screen-outline"
        ),
        Action("view.fold", "Collapse or expand the subtree", viewing.fold, "F"),
        Action("view.unfold", "Expand all", viewing.unfold_all, "Shift+F"),
        None,
        _panel("sentences", "Sentences", "F5"),
        _panel("inspector", "Inspector", "F6"),
        _panel("words", "Word table", "F7", "table"),
        _panel("problems", "Problems", "F8", "alert-circle-outline"),
        None,
        _direction("auto", "Direction of the text", None),
        _direction("ltr", "Left to right", False),
        _direction("rtl", "Right to left", True),
        None,
        *map(_theme, CHOICES),
    ],
    "Help": [
        Action(
            "help.palette",
            "Command palette…",
            _dialog("palette", "Palette"),
            "Ctrl+P Ctrl+Shift+P",
            "magnify",
            ALWAYS,
        ),
        Action(
            "help.keys", "Keys…", _dialog("keys", "KeySheet"), "? F1", "keyboard-outline", ALWAYS
        ),
        Action(
            "help.guidelines",
            "Annotation guidelines",
            lambda w: w.open_guidelines(),
            when=in_project(
                lambda w: w.session.scheme.guidelines,
                "No guidelines are named. File ▸ Edit the scheme takes their address.",
            ),
        ),
    ],
}
# Too many and too alike for a menu.
DIGITS = [
    *(
        Action(
            f"take.{n}",
            f"Take sense, precedent or annotator {n}",
            partial(_take_digit, digit=n),
            str(n),
        )
        for n in range(1, 10)
    ),
    Action("take.0", "No sense fits", partial(_take_digit, digit=0), "0"),
    *(
        Action(
            f"add.{n}",
            f"Add sense {n}, or take it out",
            partial(_take_digit, digit=n, adding=True),
            f"Alt+{n}",
        )
        for n in range(1, 10)
    ),
]
GROUPS: dict[str, Sequence[Action | str | None]] = {**MENUS, "Digits": DIGITS}
ACTIONS = {a.id: a for entries in GROUPS.values() for a in entries if isinstance(a, Action)}
MENU_OF = {a.id: menu for menu, entries in GROUPS.items() for a in entries if isinstance(a, Action)}
