"""The menus that change annotation; the table of all actions takes them in."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT, Status
from treewright_gui.actions import (
    accepting,
    edges,
    labels,
    structure,
    undoing,
    viewing,
    words,
)
from treewright_gui.actions.action import (
    DEEP,
    DEPENDENCIES,
    EMPTY,
    LINKS,
    PHRASES,
    WORDS,
    Action,
    Need,
    in_project,
)

if TYPE_CHECKING:
    from treewright_gui.window import Window


def _role(role: Role, key: str) -> Action:
    when = in_project(
        lambda window: role in window.session.scheme.roles, f"This treebank has no {role}."
    )
    return Action(
        f"label.{role.name.lower()}",
        f"Set the {role}",
        partial(labels.edit_role, role=role),
        key,
        when=when,
    )


def _has_wordless_nodes(window: Window) -> bool:
    return bool(window.session.scheme.nesting) or not window.session.scheme.has_words


def _status(status: Status, keys: str) -> Action:
    return Action(
        f"status.{status.name.lower()}",
        f"Mark as {status}",
        partial(accepting.set_status, status=status),
        keys,
        checked=lambda w: w.session.status == status,
    )


ANNOTATING: dict[str, list[Action | str | None]] = {
    "Edit": [
        Action(
            "edit.undo",
            "Undo",
            lambda w: undoing.history(w).undo(),
            "Ctrl+Z",
            "undo",
            in_project(lambda w: w.steps[0], "There is nothing to undo here."),
        ),
        Action(
            "edit.redo",
            "Redo",
            lambda w: undoing.history(w).redo(),
            "Ctrl+Shift+Z Ctrl+Y",
            "redo",
            in_project(lambda w: w.steps[1], "There is nothing to redo here."),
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
            "Dissolve, or reject a proposed phrase",
            structure.dissolve,
            "D Del",
            "ungroup",
            in_project(
                lambda w: w.session.node and not w.session.node.token,
                "Select a phrase, or another node without a word.",
            ),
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
            when=(*DEPENDENCIES, Need(_has_wordless_nodes, "Every node of this tree is a word.")),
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
            when=in_project(
                lambda w: w.session.scheme.relation_flags,
                "This treebank does not mark members of a coordination.",
            ),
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
            when=in_project(
                lambda w: w.session.scheme.has_multiwords, "This treebank has no multiword tokens."
            ),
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
        Action(
            "sentence.accept", "Accept and go on", accepting.accept_and_go_on, "Return", "check"
        ),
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
}
