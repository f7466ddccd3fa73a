"""Editing with keys alone."""

from random import Random

import pytest
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication

from support.data import copy_of, read
from support.editor import rows
from support.samples import conllu, written
from treewright.formats.reading import validate_document
from treewright.treebank.faults import structural_faults
from treewright.treebank.view import TreeView
from treewright_gui.app.features import ACTIONS, MENU_OF
from treewright_gui.canvas.hints import hints_for


@pytest.fixture
def english(editor, tmp_path):
    return editor.open(copy_of("demo/english/river.conllu", tmp_path))


def test_a_dependency_tree_from_bare_words(english):
    english.enter("Ctrl+G", "26")
    for head, relation in (
        ("bank", "det"),
        ("approved", "nsubj"),
        ("root", ""),
        ("loan", "det"),
        ("loan", "amod"),
        ("approved", "obj"),
        ("approved", "pu"),
    ):
        english.press("A")
        english.hint(english.node(head))
        if relation:
            english.enter("R", relation)
        english.press("Right")
    english.press("Home T")
    for tag in ("det", "noun", "v", "det", "adj", "noun", "pun"):
        english.type(tag)
        english.press("Tab")
    assert (
        english.outline() == "The<det<bank bank<nsubj<approved approved<root< "
        "a<det<loan small<amod<loan loan<obj<approved .<punct<approved"
    )
    assert [word.attributes["upos"] for word in english.session.stored.words] == [
        "DET",
        "NOUN",
        "VERB",
        "DET",
        "ADJ",
        "NOUN",
        "PUNCT",
    ]
    english.press("Return")
    assert english.session.statuses[25] == "done"


def test_a_crossing_phrase_tree_from_bare_words(editor, tmp_path):
    path = copy_of("demo/german/garten.export", tmp_path)
    editor.open(path).enter("Ctrl+G", "25")
    editor.enter("Shift+Right G", "NP")
    editor.enter("R", "OA")
    editor.jump("der")
    editor.enter("Shift+Right G", "NP")
    editor.enter("Right Shift+Right G", "PP")
    editor.press("Space Right Space")
    editor.jump("NP")
    editor.enter("Space G", "VP")
    editor.enter("Space Home Right Right Space Right Up Space G", "S")
    editor.press("E Esc")
    editor.jump("NP", 1)
    editor.press("E")
    editor.hint(editor.node("VP"))
    editor.type("SB")
    editor.press("Return Return Ctrl+S")
    editor.settle()
    document = read(path)
    assert (
        editor.outline(TreeView(document.sentences[24], document.schemes[0]))
        == "[S [VP [NP:OA Den Kuchen] [PP am Morgen] gebacken] hat [NP der Bäcker]] ."
    )
    assert [link.label for link in document.sentences[24].links] == ["SB"]
    assert not validate_document(document)


def test_any_head_and_a_common_label_take_three_keys(english):
    hints = hints_for(["0", *map(str, range(1, 510))])
    assert len(hints) == 510 and max(map(len, hints)) == 2
    assert not any(hint[0] in hints for hint in hints if len(hint) == 2)
    english.enter("Ctrl+G", "26")
    english.press("T 1")
    english.enter("R", "n")
    assert (english.session.stored.words[0].attributes["upos"], english.outline().split()[0]) == (
        "NOUN",
        "The<nsubj<?",
    )


def test_completion_is_fuzzy_and_explains(english):
    english.press("R")
    english.type("nsbj")
    first = next(iter(rows(english.window.canvas.editor.completions)))
    assert (first[1], first[3]) == ("nsubj", "nominal subject")
    english.press("Esc")
    assert not english.window.history.titles[0]


def test_an_unfinished_sentence_is_not_accepted(english):
    english.press("Backspace Return")
    assert (english.session.row, english.window.notice.text) == (
        0,
        "Not finished: “The” is not attached yet.",
    )


def test_words_and_sentences(english):
    english.enter("Right W", "bänk")
    english.enter("Right Shift+W Left Left", " ")
    english.enter("End Shift+I", "now")
    english.enter("Home Shift+Right Shift+T", "Thebänk")
    assert english.session.stored.text == "Thebänk approved the loannow ."
    english.press("Right Shift+M End Left Shift+D")
    english.enter("O", "gone")
    english.press("Ctrl+Z")
    english.jump("the")
    english.press("Shift+S Ctrl+S")
    english.settle()
    texts = [(s.id, s.text) for s in read(english.session.project.source).sentences[:3]]
    assert texts[:2] == [("river-1", "Thebänk approved"), ("river-1-2", "the loan .")]
    assert english.window.history.titles[0] == "Split the sentence"
    english.press("Shift+J")
    assert (len(english.session.places), english.session.stored.text) == (
        32,
        "Thebänk approved the loan .",
    )


def test_an_input_method_types_a_word(english):
    english.press("W")
    event = QInputMethodEvent()
    event.setCommitString("银行")
    QApplication.sendEvent(QApplication.focusWidget(), event)
    english.press("Return")
    assert english.session.stored.words[0].form == "银行"


def test_coordination_membership_is_one_key(editor, tmp_path):
    editor.open(copy_of("demo/czech/vesnice.a", tmp_path)).press("K")
    assert editor.outline().startswith("Babička<Sb+is_member<")


def test_a_tectogrammatical_layer(editor, tmp_path):
    path = copy_of("pml/pdt20-sample/sample9.t.gz", tmp_path)
    editor.open(path).enter("Ctrl+G", "3")
    source = editor.session.cursor
    editor.press("Alt+Right")
    editor.enter("E", "coref_text")
    editor.press("PgUp")
    target = editor.window.canvas.view.tree.nodes[0].id
    editor.click(target)
    editor.enter("Ins", "#Gen")
    editor.enter("R", "ACT")
    editor.press("Ctrl+S")
    editor.settle()
    before, sentence = read(path).sentences[1:3]
    assert [node.id for node in sentence.trees[0].nodes].index(source) == 2
    assert sentence.trees[0].nodes[1].attributes == {"t_lemma": "#Gen", "functor": "ACT"}
    assert (source, target, before.key) in [
        (link.source, link.target, link.sentence) for link in sentence.links
    ]
    editor.press("Shift+L")
    assert editor.session.scheme.has_words


def test_right_to_left_arrows_go_where_they_point(editor, tmp_path):
    editor.open(written(tmp_path, "a.conllu", conllu("قالت/0/root الحكومة/1/x"))).press("Left")
    assert editor.session.cursor == "2"
    editor.window.run("direction.ltr")
    editor.press("Left")
    assert editor.session.cursor == "1"


def test_a_long_sentence_stays_workable(editor, tmp_path):
    editor.open(
        written(
            tmp_path,
            "a.conllu",
            conllu("start/0/root " + " ".join(f"word{n}/{n // 9 * 9 + 1}/x" for n in range(200))),
        )
    )
    canvas = editor.window.canvas

    def is_in_view(node):
        editor.settle()
        return (
            canvas.viewport().rect().contains(canvas.to_screen(canvas.drawing.nodes[node]).toRect())
        )

    editor.press("End + +")
    assert is_in_view("201") and not is_in_view("1")
    editor.press("Z")
    assert is_in_view("201") and is_in_view("1")
    editor.press("Home F")
    assert set(canvas.drawing.nodes) == {"0", "1"}
    editor.press("End")
    assert "201" in canvas.drawing.nodes


EDITS = [
    name
    for name in ACTIONS
    if MENU_OF[name] in ("Edit", "Label", "Word", "Sentence", "Go")
    and not name.startswith(("copy", "go.filter", "go.last"))
]


@pytest.mark.parametrize(
    "name",
    [
        "demo/german/garten.export",
        "demo/czech/vesnice.a",
        "demo/english/river.conllu",
        "pml/pdt20-sample/sample9.t.gz",
        "penn/ptb-sample/wsj_0003.mrg",
        "tiger/pcc/**/*.xml",
        "pml/latvian/zeens.a",
    ],
)
def test_random_actions_break_nothing_and_undo_restores_the_bytes(name, editor, tmp_path):
    path = copy_of(name, tmp_path)
    original, random, window = read(path).files, Random(name), editor.open(path).window
    editor.panel("words")
    for _ in range(250):
        window.canvas.setFocus()
        window.run(
            random.choice(
                [
                    *EDITS,
                    *["tree.attach", "node.jump", "tree.group"] * 3,
                    "view.switch",
                    "view.fold",
                    "view.layer",
                ]
            )
        )
        for _ in range(3):
            if window.canvas.pick and window.canvas.pick.hints:
                editor.type(random.choice(list(window.canvas.pick.hints)))
            elif window.canvas.editor.request or (
                not window.notice.field.isHidden() and window.notice.isVisible()
            ):
                editor.type(random.choice(["1", "a", "x y", "<b>", "("]))
                editor.press("Return")
        editor.press("Esc")
        for scheme in editor.session.schemes:
            assert not structural_faults(TreeView(editor.session.stored, scheme))
    editor.press("Ctrl+S")
    editor.settle()
    assert read(path).files != original
    assert len(read(path).sentences) == len(editor.session.places)
    while window.history.titles[0]:
        window.run("edit.undo")
    editor.press("Ctrl+S")
    editor.settle()
    assert read(path).files == original
