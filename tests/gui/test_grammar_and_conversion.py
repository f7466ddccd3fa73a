"""The grammar bench, and converting a treebank by example, in the real window."""

from support.data import copy_of
from support.samples import written
from treewright.treebank.sentence import Status

SENTENCE = "(S (NP (D the) (N {})) (VP (V sleeps)))\n"


def test_a_grammar_is_written_and_one_of_its_parses_adopted(editor, tmp_path):
    path = written(tmp_path, "a.mrg", "(X (V see) (N dogs) (P with) (N hats))\n(X (Q oh))\n")
    panel = editor.open(path).panel("grammar")
    rules, parses = panel.rules, panel.parses
    rules.editor.setPlainText("VP -> V NP | VP PP [0.1]\nNP -> N | NP PP\nPP P NP")
    rules.read()
    editor.settle()
    assert list(rules.editor.mistakes) == [3] and rules.message.text().startswith("Line 3")
    rules.editor.setPlainText(rules.editor.toPlainText().replace("PP P", "PP -> P"))
    rules.read()
    editor.settle()
    assert [parses.rows.texts(n)[0] for n in range(2)] == ["0.113", "0.0225"]
    for algorithm in range(5):
        parses.algorithm.setCurrentIndex(algorithm)
        editor.settle()
        assert len(parses.rows.entries) == 2 and parses.trace.entries
    parses.algorithm.setCurrentIndex(0)
    editor.settle()
    parses.rows.setFocus()
    editor.press("Down Return")
    assert editor.outline() == "[VP [VP see [NP dogs]] [PP with [NP hats]]]"
    panel.coverage.uncovered.click()
    editor.settle()
    assert panel.coverage.rows.texts(0) == ("2", "No rule has “oh” or its tag Q.", "oh")
    assert "PP -> P" in editor.open(path).panel("grammar").rules.editor.toPlainText()


def test_a_grammar_is_extracted_and_rare_rules_lead_to_their_sentences(editor, tmp_path):
    text = SENTENCE.format("dog") * 3 + "(S (NP (N dog) (D the)) (VP (V sleeps)))"
    panel = editor.open(written(tmp_path, "a.mrg", text)).panel("grammar")
    panel.rules.extract(-1)
    editor.settle()
    assert "NP -> D N [0.75]" in panel.rules.editor.toPlainText() and panel.parses.rows.entries
    panel.coverage.rare.click()
    editor.settle()
    panel.coverage.rows.go(0)
    assert (panel.coverage.rows.texts(0)[1], editor.session.row) == ("NP → N D (1×)", 3)


def test_the_rest_is_converted_like_the_first_in_one_step(editor, tmp_path):
    editor.open(written(tmp_path, "a.mrg", "".join(map(SENTENCE.format, "abcd"))))
    editor.jump("VP")
    editor.press("D")
    panel = editor.panel("conversion")
    panel.learn_button.click()
    editor.settle()
    rows = panel.preview.rows
    assert len(rows.entries) == 3 and "phrase [VP sleeps] removed" in rows.texts(0)[1]
    editor.press("Down Space")
    panel.preview.apply_button.click()
    editor.settle()

    def converted():
        return ["VP" not in editor.outline(editor.session.view_at(row)) for row in range(4)]

    assert converted() == [True, True, False, True]
    assert set(editor.session.statuses) == {Status.DONE}
    editor.window.run("edit.undo")
    assert converted() == [True, False, False, False]


def test_a_conversion_needs_examples(editor, tmp_path):
    editor.open(copy_of("demo/german/garten.export", tmp_path))
    editor.panel("conversion").learn_button.click()
    editor.settle()
    assert "Correct some sentences" in editor.window.notice.text


def test_an_outside_parsers_recurring_mistake_is_corrected(make_editor, choose, qtbot, tmp_path):
    text = "".join(map(SENTENCE.format, "abcdefgh"))
    parsed = written(tmp_path, "parsed.mrg", (text + SENTENCE.format("z")).replace("VP", "XP"))
    editor = make_editor(proposals=True)
    editor.open(written(tmp_path, "a.mrg", text + "( (D the) (N z) (V sleeps))"))
    editor.press("Ctrl+End")
    editor.window.run("tree.clear")
    choose(parsed)
    editor.window.run("propose.parsed")
    training = editor.panel("models").training
    qtbot.waitUntil(lambda: "XP: relabel as VP" in training.rules.toPlainText(), timeout=90_000)
    editor.await_proposal()
    assert editor.outline() == "[S [NP the z] [VP sleeps]]"
