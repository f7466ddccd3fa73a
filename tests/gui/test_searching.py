"""Search, rewriting, the review queue and precedents, in the real window."""

from support.samples import conllu, written

RIGHT = "The/2/det/DET dog/3/nsubj/NOUN barks/0/root/VERB"
WRONG = RIGHT.replace("nsubj", "obj")


def searched(editor, query):
    editor.press("Ctrl+F")
    editor.settle()
    panel = editor.window.docks["search"].panel
    panel.query.setPlainText(query)
    editor.press("Return")
    editor.settle()
    return panel


def relations(editor):
    views = map(editor.session.view_at, range(len(editor.session.places)))
    return [view.relation(view.terminals[1]) for view in views]


def test_hits_are_stepped_through_edited_counted_and_exported(editor, tmp_path, choose):
    editor.open(written(tmp_path, "a.conllu", conllu(RIGHT, WRONG, WRONG)))
    panel = searched(editor, "N [upos=NOUN]; V -[obj]-> N")
    assert panel.results.hits.texts(0) == ("2", "The", "dog barks", "")
    editor.press("F3 F3")
    assert (editor.session.row, editor.window.canvas.found[1]) == (2, ["2", "3"])
    editor.enter("R", "iobj")
    assert searched(editor, "V -[obj]-> N").summary.text() == "Matches: 1"
    searched(editor, "dog").count_by.setFocus()
    editor.enter("", "W1.relation")
    editor.settle()
    assert sorted(panel.results.counts.entries) == [((r,), 1) for r in ("iobj", "nsubj", "obj")]
    panel.results.counts.entered.emit((("iobj",), 1))
    assert [panel.results.hits.texts(0)[0], len(panel.results.hits.entries)] == ["3", 1]
    choose(tmp_path / "hits.csv")
    panel.export_button.click()
    editor.settle()
    assert len((tmp_path / "hits.csv").read_text("utf-8").splitlines()) == 4


def test_mistakes_completion_examples_and_saved_queries(editor, tmp_path):
    path = written(tmp_path, "a.conllu", conllu(RIGHT, WRONG))
    panel = searched(editor.open(path), "X [upos=]")
    assert panel.query.textCursor().position() == 8 and "cannot stand" in panel.summary.text()
    editor.type("V")
    assert panel.query.options.stringList() == ["VERB"]
    editor.qtbot.keyClick(panel.query, "\t")
    assert panel.query.toPlainText() == "X [upos=VERB]"
    editor.activate()
    editor.session.select("2")
    editor.window.run("search.like")
    editor.settle()
    assert panel.summary.text() == "Matches: 1" and "nsubj" in panel.query.toPlainText()
    panel.list_saved()
    panel.saved.actions()[-1].trigger()
    editor.enter("", "subjects")
    panel = searched(editor.open(path), "the")
    panel.list_saved()
    panel.saved.actions()[0].trigger()
    assert "nsubj" in panel.query.toPlainText()


def test_a_runaway_query_is_cancelled(editor, tmp_path):
    editor.open(written(tmp_path, "a.conllu", conllu("word " * 60)))
    panel = searched(editor, "word")
    panel.query.setPlainText("pattern { " + "; ".join(f"{n} []" for n in "ABCDEFGHIJ") + " }")
    editor.press("Return")
    editor.qtbot.waitUntil(lambda: panel.results.total > 200_000)
    editor.press("Esc")
    editor.settle()
    assert len(panel.results.hits.entries) == 100_000


def test_a_rewrite_is_previewed_ticked_and_undone_at_once(editor, tmp_path):
    editor.open(written(tmp_path, "a.conllu", conllu(WRONG, WRONG, WRONG)))
    panel = searched(editor, "V -[obj]-> N")
    panel.commands.setPlainText("N.relation = nsubj")
    panel.commands.setFocus()
    editor.press("Return")
    editor.settle()
    editor.press("Down Space")
    panel.results.preview.apply_button.click()
    editor.settle()
    assert relations(editor) == ["nsubj", "obj", "nsubj"]
    editor.window.run("edit.undo")
    assert relations(editor) == ["obj"] * 3


def test_the_queue_fixes_with_one_key_and_remembers_what_is_right(editor, tmp_path):
    def queue():
        panel = editor.open(path).panel("review")
        panel.rules.editor.setPlainText("rule cats { pattern { X [form=cat] } }")
        panel.start_button.click()
        editor.qtbot.waitUntil(lambda: not panel.clients, timeout=120_000)
        return [entry.word for entry in panel.rows.entries]

    path = written(tmp_path, "a.conllu", conllu(RIGHT, RIGHT, WRONG, RIGHT.replace("dog", "cat")))
    assert queue() == ["cat", "dog"]
    editor.window.docks["review"].panel.rows.go(0)
    editor.press("Del Return")
    assert relations(editor) == ["nsubj"] * 4
    assert queue() == []


def test_a_precedent_is_adopted(editor, tmp_path):
    editor.open(
        written(tmp_path, "a.conllu", conllu("A dog barks/0/root/VERB", RIGHT, RIGHT, WRONG))
    )
    editor.press("Right Shift+P")
    editor.settle()
    rows = editor.window.docks["precedents"].panel.rows
    assert [(rows.texts(n)[1], *rows.texts(n)[3:]) for n in range(3)] == [
        ("3", "", "NOUN"), ("2", "barks (3)", "nsubj  under VERB on the right"),
        ("1", "barks (3)", "obj  under VERB on the right"),
    ]  # fmt: skip
    editor.press("2")
    assert "dog<nsubj<barks" in editor.outline()
