"""Every action, once: for the menus, the toolbar, the palette, the key sheet and the manual."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from treewright.drawing.geometry import Shape
from treewright.project.project import ImportAs
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT, Status
from treewright_gui.actions import (
    doubts,
    edges,
    files,
    gold,
    labels,
    learning,
    moving,
    people,
    structure,
    team,
    viewing,
    words,
)
from treewright_gui.actions.action import (
    DEEP,
    DEPENDENCIES,
    EMPTY,
    GOLD,
    LINKS,
    PHRASES,
    WORDS,
    Action,
    always,
    in_project,
)
from treewright_gui.shell.theme import CHOICES

if TYPE_CHECKING:
    from treewright_gui.window import Window


def _dialog(module: str, name: str) -> Callable[[Window], object]:
    return lambda window: getattr(import_module(f"treewright_gui.dialogs.{module}"), name)(
        window
    ).open()


def _role(role: Role, key: str) -> Action:
    when = in_project(lambda window: role in window.session.scheme.roles)
    return Action(
        f"label.{role.name.lower()}",
        f"Set the {role}",
        partial(labels.edit_role, role=role),
        key,
        when=when,
    )


def _status(status: Status, keys: str) -> Action:
    return Action(
        f"status.{status.name.lower()}",
        f"Mark as {status}",
        partial(labels.set_status, status=status),
        keys,
        checked=lambda w: w.session.statuses[w.session.row] == status,
    )


def _panel(name: str, title: str, keys: str, icon: str = "") -> Action:
    return Action(
        f"panel.{name}",
        title,
        lambda w: w.toggle_panel(name),
        keys,
        icon,
        checked=lambda w: not w.docks[name].isHidden(),
    )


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
        when=always,
        checked=lambda w: w.preferences.theme == name,
    )


# By menu. `None` is a separator, and a text names a menu that is filled when it opens.
MENUS: dict[str, list[Action | str | None]] = {
    "File": [
        Action(
            "file.open", "Open…", files.choose_and_open, "Ctrl+O", "folder-open-outline", always
        ),
        Action("file.folder", "Open a folder…", files.choose_folder, "Ctrl+Shift+O", when=always),
        Action(
            "file.mine",
            "Open as my own work…",
            partial(files.choose_and_open, mode=ImportAs.MINE),
            when=always,
        ),
        Action(
            "file.review",
            "Open as pre-annotation…",
            partial(files.choose_and_open, mode=ImportAs.PREANNOTATION),
            when=always,
        ),
        "Recent",
        None,
        Action("file.save", "Save", files.save, "Ctrl+S", "content-save-outline"),
        Action("file.export", "Export…", files.export, "Ctrl+E"),
        Action(
            "file.export_folder", "Export into a folder…", partial(files.export, into_folder=True)
        ),
        Action("file.project", "Keep the project in a file…", files.save_project),
        Action(
            "file.picture", "Export the tree as a picture…", viewing.export_picture, "Ctrl+Shift+E"
        ),
        None,
        Action("file.reading", "How it is read…", _dialog("reading", "ReadingDialog")),
        Action("file.scheme", "Edit the scheme…", _dialog("scheme", "SchemeDialog")),
        None,
        Action("file.close", "Close", lambda w: w.leave(lambda: w.set_session(None)), "Ctrl+W"),
        Action("file.quit", "Quit", lambda w: w.leave(w.close), "Ctrl+Q", when=always),
    ],
    "Edit": [
        Action(
            "edit.undo",
            "Undo",
            lambda w: w.session.undo(),
            "Ctrl+Z",
            "undo",
            in_project(lambda w: w.steps[0]),
        ),
        Action(
            "edit.redo",
            "Redo",
            lambda w: w.session.redo(),
            "Ctrl+Shift+Z Ctrl+Y",
            "redo",
            in_project(lambda w: w.steps[1]),
        ),
        None,
        Action("tree.attach", "Attach to…", structure.attach, "A", "source-branch"),
        Action(
            "tree.root", "Attach to the root", partial(structure.attach_to, parent=ROOT), "Shift+A"
        ),
        Action("tree.detach", "Detach", partial(structure.attach_to, parent=None), "Backspace"),
        Action("tree.group", "Group into a phrase", structure.group, "G", "group", PHRASES),
        Action(
            "tree.dissolve",
            "Dissolve",
            structure.dissolve,
            "D Del",
            "ungroup",
            in_project(lambda w: w.session.node and not w.session.node.token),
        ),
        Action("tree.clear", "Clear the tree", structure.clear_tree),
        None,
        Action("link.add", "Add a further edge or reference…", edges.add_link, "E", when=LINKS),
        Action(
            "link.remove",
            "Remove a further edge or reference…",
            edges.remove_link,
            "Shift+E",
            when=LINKS,
        ),
        Action(
            "tree.add",
            "Add a node without a word",
            structure.add_node,
            "Ins Shift+G",
            when=in_project(lambda w: DEPENDENCIES(w) and (DEEP(w) or w.session.scheme.nesting)),
        ),
        Action(
            "tree.left",
            "Move the node left",
            partial(structure.shift, step=-1),
            "Alt+Left",
            when=DEEP,
        ),
        Action(
            "tree.right",
            "Move the node right",
            partial(structure.shift, step=1),
            "Alt+Right",
            when=DEEP,
        ),
        None,
        Action(
            "copy.png",
            "Copy the tree as PNG",
            partial(viewing.copy_picture, kind="png"),
            "Ctrl+Shift+C",
        ),
        Action("copy.svg", "Copy the tree as SVG", partial(viewing.copy_picture, kind="svg")),
        Action("copy.pdf", "Copy the tree as PDF", partial(viewing.copy_picture, kind="pdf")),
        Action("copy.tex", "Copy the tree as LaTeX", partial(viewing.copy_picture, kind="tex")),
    ],
    "Label": [
        _role(Role.RELATION, "R"),
        _role(Role.CATEGORY, "C"),
        _role(Role.TAG, "T"),
        _role(Role.FINE_TAG, "X"),
        _role(Role.MORPHOLOGY, "M"),
        _role(Role.LEMMA, "L"),
        _role(Role.SENSE, "S"),
        Action(
            "label.member",
            "Member of a coordination, or not",
            labels.toggle_member,
            "K",
            when=in_project(lambda w: w.session.scheme.relation_flags),
        ),
        None,
        Action("note.node", "Comment on the node…", partial(labels.comment, on_node=True), "N"),
    ],
    "Word": [
        Action("word.respell", "Respell", partial(labels.edit_attribute, name=""), "W F2"),
        Action("word.split", "Split the word…", words.split_word, "Shift+W", when=WORDS),
        Action("word.merge", "Merge with the next word", words.merge, "Shift+M", when=WORDS),
        Action(
            "word.multiword",
            "Make or remove a multiword token…",
            words.toggle_multiword,
            "Shift+T",
            when=in_project(lambda w: w.session.scheme.has_multiwords),
        ),
        None,
        Action("word.after", "Insert a word after…", words.insert, "I", when=WORDS),
        Action(
            "word.before",
            "Insert a word before…",
            partial(words.insert, before=True),
            "Shift+I",
            when=WORDS,
        ),
        Action(
            "empty.after",
            "Insert an empty node or trace after…",
            partial(words.insert, empty=True),
            "O",
            when=EMPTY,
        ),
        Action(
            "empty.before",
            "Insert an empty node or trace before…",
            partial(words.insert, empty=True, before=True),
            "Shift+O",
            when=EMPTY,
        ),
        Action("word.delete", "Delete the word", words.delete, "Shift+Del Shift+D", when=WORDS),
    ],
    "Sentence": [
        Action("sentence.accept", "Accept and go on", moving.accept_and_go_on, "Return", "check"),
        *map(_status, Status, ("", "", "Ctrl+Return", "Shift+Q", "Shift+X")),
        None,
        Action(
            "note.sentence",
            "Comment on the sentence…",
            partial(labels.comment, on_node=False),
            "Shift+N",
        ),
        Action(
            "sentence.split", "Split before this word", words.split_sentence, "Shift+S", when=WORDS
        ),
        Action("sentence.join", "Join with the next sentence", words.join_sentences, "Shift+J"),
    ],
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
    "Proposals": [
        Action(
            "propose.on",
            "Show proposals",
            learning.toggle_proposals,
            "Ctrl+Shift+A",
            "auto-fix",
            checked=lambda w: w.preferences.proposals,
        ),
        Action("propose.confirm", "Accept this node", labels.confirm, "Shift+Return"),
        Action("propose.next", "Next alternative", doubts.next_alternative, "Q"),
        Action(
            "propose.order",
            "Order the sentences by doubt",
            doubts.order_by_doubt,
            "Shift+U",
            checked=lambda w: w.session.order and w.session.order is w.proposing.ranking,
        ),
        _panel("models", "Models", "Ctrl+M"),
        None,
        Action(
            "propose.teacher", "Also learn from another treebank…", learning.learn_from_treebank
        ),
        Action("propose.model", "Start from a saved model…", learning.start_from_model),
        Action("propose.parsed", "Take another parser's output…", learning.take_parser_output),
        Action("propose.own", "Learn from this treebank alone", learning.learn_from_own_work),
        Action("propose.retrain", "Retrain now", lambda w: w.proposing.retrain()),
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
        Action("team.join", "Join a team's git remote…", team.join, when=always),
    ],
    "Gold": [
        Action("gold.adjudicate", "Adjudicate, or merge again", gold.adjudicate, "Ctrl+J"),
        _panel("adjudication", "Annotators' versions", "F9"),
        None,
        *(
            Action(
                f"gold.take{n}",
                f"Take annotator {n}'s choice",
                partial(gold.take, number=n - 1),
                str(n),
                when=GOLD,
            )
            for n in range(1, 7)
        ),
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
            when=in_project(lambda w: len(w.session.stored.trees) > 1),
        ),
        "Shown attributes",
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
            always,
        ),
        Action(
            "help.keys", "Keys…", _dialog("keys", "KeySheet"), "? F1", "keyboard-outline", always
        ),
        Action(
            "help.guidelines",
            "Annotation guidelines",
            lambda w: w.open_guidelines(),
            when=in_project(lambda w: w.session.scheme.guidelines),
        ),
    ],
}
ACTIONS = {a.id: a for entries in MENUS.values() for a in entries if isinstance(a, Action)}
MENU_OF = {a.id: menu for menu, entries in MENUS.items() for a in entries if isinstance(a, Action)}
