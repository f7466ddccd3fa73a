"""Editing trees, labels, words and sentences, by keys and by mouse."""

from __future__ import annotations

from functools import partial

from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import (
    DEEP,
    DEPENDENCIES,
    EMPTY,
    LINKS,
    PHRASES,
    WORDS,
    Action,
    EditorFeature,
    MenuGroup,
    Need,
    in_project,
)
from treewright_gui.features.editing import edges, labels, structure, words


def _role(role: Role, key: str) -> Action:
    when = in_project(
        lambda context: role in context.session.scheme.roles, f"This treebank has no {role}."
    )
    return Action(
        f"label.{role.name.lower()}",
        f"Set the {role}",
        partial(labels.edit_role, role=role),
        key,
        when=when,
    )


def _has_wordless_nodes(context: EditorContext) -> bool:
    return bool(context.session.scheme.nesting) or not context.session.scheme.has_words


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Edit",
            100,
            [
                Action(
                    "edit.undo",
                    "Undo",
                    lambda context: context.history.undo(),
                    "Ctrl+Z",
                    "undo",
                    in_project(
                        lambda context: context.history.titles[0], "There is nothing to undo here."
                    ),
                ),
                Action(
                    "edit.redo",
                    "Redo",
                    lambda context: context.history.redo(),
                    "Ctrl+Shift+Z Ctrl+Y",
                    "redo",
                    in_project(
                        lambda context: context.history.titles[1], "There is nothing to redo here."
                    ),
                ),
            ],
        ),
        MenuGroup(
            "Edit",
            200,
            [
                Action("tree.attach", "Attach to…", structure.attach, "A", "source-branch"),
                Action(
                    "tree.root",
                    "Attach to the root",
                    partial(structure.attach_to, parent=ROOT),
                    "Shift+A",
                ),
                Action(
                    "tree.detach", "Detach", partial(structure.attach_to, parent=None), "Backspace"
                ),
                Action("tree.group", "Group into a phrase", structure.group, "G", "group", PHRASES),
                Action(
                    "tree.dissolve",
                    "Dissolve, or reject a proposed phrase",
                    structure.dissolve,
                    "D Del",
                    "ungroup",
                    in_project(
                        lambda context: context.session.node and not context.session.node.token,
                        "Select a phrase, or another node without a word.",
                    ),
                ),
                Action("tree.clear", "Clear the tree", structure.clear_tree),
            ],
        ),
        MenuGroup(
            "Edit",
            300,
            [
                Action(
                    "link.add",
                    "Add a secondary edge or coreference link…",
                    edges.add_link,
                    "E",
                    when=LINKS,
                ),
                Action(
                    "link.remove",
                    "Remove a secondary edge or coreference link…",
                    edges.remove_link,
                    "Shift+E",
                    when=LINKS,
                ),
                Action(
                    "tree.add",
                    "Add a node without a word",
                    structure.add_node,
                    "Ins Shift+G",
                    when=(
                        *DEPENDENCIES,
                        Need(_has_wordless_nodes, "Every node of this tree is a word."),
                    ),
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
            ],
        ),
        MenuGroup(
            "Label",
            100,
            [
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
                        lambda context: context.session.scheme.relation_flags,
                        "This treebank does not mark members of a coordination.",
                    ),
                ),
            ],
        ),
        MenuGroup(
            "Label",
            200,
            [
                Action(
                    "note.node", "Comment on the node…", partial(labels.comment, on_node=True), "N"
                )
            ],
        ),
        MenuGroup(
            "Word",
            100,
            [
                Action("word.respell", "Respell", partial(labels.edit_attribute, name=""), "W F2"),
                Action("word.split", "Split the word…", words.split_word, "Shift+W", when=WORDS),
                Action(
                    "word.merge", "Merge with the next word", words.merge, "Shift+M", when=WORDS
                ),
                Action(
                    "word.multiword",
                    "Make or remove a multiword token…",
                    words.toggle_multiword,
                    "Shift+T",
                    when=in_project(
                        lambda context: context.session.scheme.has_multiwords,
                        "This treebank has no multiword tokens.",
                    ),
                ),
            ],
        ),
        MenuGroup(
            "Word",
            200,
            [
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
                Action(
                    "word.delete", "Delete the word", words.delete, "Shift+Del Shift+D", when=WORDS
                ),
            ],
        ),
        MenuGroup(
            "Sentence",
            200,
            [
                Action(
                    "note.sentence",
                    "Comment on the sentence…",
                    partial(labels.comment, on_node=False),
                    "Shift+N",
                ),
                Action(
                    "sentence.split",
                    "Split before this word",
                    words.split_sentence,
                    "Shift+S",
                    when=WORDS,
                ),
                Action(
                    "sentence.join", "Join with the next sentence", words.join_sentences, "Shift+J"
                ),
            ],
        ),
    ]
)
