"""The manual's tutorials, step by step in the real window.

Each yields an editor and a picture's name wherever the tutorial shows one. The tests run them
through, and scripts/screenshots.py takes the pictures.
"""

import difflib

import treewright
from support.data import copy_of, read
from support.editor import rows
from support.samples import ENGLISH, written
from treewright.treebank.scheme import Role
from treewright.treebank.view import TreeView


def _views(path):
    document = read(path)
    return [TreeView(sentence, document.schemes[0]) for sentence in document.sentences]


def _through_dialog(editor, choose, path, keys="", action=""):
    choose(path)
    editor.press(keys) if keys else editor.window.run(action)
    editor.settle()


def _await_any_proposal(editor):
    if "done" in editor.session.statuses:
        editor.await_proposal()


def _correct(editor, truth):
    """Mends each wrong tag, head and relation with keys; returns how many there were."""
    corrections = 0
    for role, key in ((Role.TAG, "T"), (None, "A"), (Role.RELATION, "R")):
        for right in truth.terminals:
            _await_any_proposal(editor)
            node = editor.view.nodes[right.id]
            wanted = truth.value(right, role) if role else right.parent
            if wanted != (editor.view.value(node, role) if role else node.parent):
                editor.press("J")
                editor.hint(node.id)
                editor.enter(key, wanted) if role else (editor.press(key), editor.hint(wanted))
                corrections += 1
    _await_any_proposal(editor)
    # A correction can make the model change its mind about a word before it.
    return corrections + _correct(editor, truth) if corrections else 0


def from_raw_text(make_editor, choose, folder):
    truths = _views(ENGLISH)
    text = written(folder, "story.txt", " ".join(view.sentence.text for view in truths))
    editor, corrections = make_editor(proposals=True), []
    _through_dialog(editor, choose, text, "Ctrl+O")
    yield editor, "raw-text"
    editor.answer("UD")
    for number, truth in enumerate(truths[:30]):
        _await_any_proposal(editor)
        if number == 6:
            yield editor, "first-proposals"
        if truth.terminals[0].parent:  # the demo's last sentences are bare
            corrections.append(_correct(editor, truth))
        editor.press("Return")
    assert editor.session.statuses.count("done") == 30
    assert sum(corrections[-5:]) < sum(corrections[:5]) / 2
    _through_dialog(editor, choose, exported := folder / "story.conllu", "Ctrl+E")
    results = _views(exported)
    assert list(map(editor.outline, results[:24])) == list(map(editor.outline, truths[:24]))
    assert all(view.relation(node) for view in results[:30] for node in view.terminals)
    assert not any(view.relation(node) for view in results[30:] for node in view.terminals)


def _finish_assigned(editor, change=None):
    for _ in range(8):
        editor.await_proposal()
        if change and editor.session.row == 25:
            change()
            editor.await_proposal()
        editor.press("Return")
    assert set(editor.session.statuses) == {"done"}


def two_annotators(make_editor, choose, folder):
    source, first = copy_of("demo/czech/vesnice.a", folder), make_editor(proposals=True)
    original = read(source).files
    _through_dialog(first, choose, source, "Ctrl+O")
    first.window.run("annotator.rename")
    first.enter("", "first")
    first.panel("sentences").kind.setCurrentText("Unfinished")
    first.panel("team").assign_button.click()
    dialog = first.dialog()
    dialog.newcomers.setText("second")
    dialog.overlap.setValue(100)
    dialog.ok.click()
    first.settle()
    first.activate()
    yield first, "assigning"
    _through_dialog(first, choose, folder / "first.treework", action="team.send")

    second = make_editor(proposals=True)
    _through_dialog(second, choose, folder / "first.treework", "Ctrl+O")
    choose(folder / "second")
    second.enter("", "second")
    second.settle()

    def relabel():
        second.jump("kuchyni")
        second.enter("R", "Obj")

    _finish_assigned(second, relabel)
    _through_dialog(second, choose, folder / "second.treework", action="team.send")
    second.window.close()

    first.activate()
    first.window.canvas.setFocus()
    _finish_assigned(first)
    _through_dialog(first, choose, folder / "second.treework", action="team.receive")
    assert "8 from second" in first.window.notice.text
    first.press("Ctrl+K")
    first.settle()
    report = first.window.docks["agreement"].panel.report
    assert report["annotators"] == ["first", "second"] and 0.9 < report["las"] < 1
    yield first, "agreement"

    first.press("Ctrl+K Ctrl+T Ctrl+J")
    first.settle()
    assert first.session.row == 25
    yield first, "adjudication"
    while "in progress" in first.session.statuses:
        for _ in rows(first.window.docks["adjudication"].panel.listing):
            first.press("1")
        first.press("Return")
    _through_dialog(first, choose, gold := folder / "gold" / "gold.a", "Ctrl+E")
    assert treewright.validate(gold)["valid"] and read(source).files == original
    assert treewright.evaluate(gold, f"{source}@first")["las"] == 1
    assert treewright.evaluate(gold, f"{source}@second")["las"] < 1


def mending_a_treebank(make_editor, choose, folder):
    path, editor = copy_of("demo/german/garten.export", folder), make_editor()
    before = path.read_text("utf-8").replace("APPRART\t--\tAC", "APPRART\t--\tNK", 1)
    path.write_text(before, "utf-8", newline="\n")
    _through_dialog(editor, choose, path, "Ctrl+O")
    editor.press("F4")
    review = editor.window.docks["review"].panel
    review.start_button.click()
    editor.qtbot.waitUntil(lambda: not review.clients, timeout=120_000)
    review.rows.go([entry.word for entry in review.rows.entries[:3]].index("im"))
    yield editor, "review"
    editor.press("Return F4 Ctrl+F")
    editor.settle()
    search = editor.window.docks["search"].panel
    editor.enter("", "X [lemma=der, tag=PRELS]")
    editor.settle()
    editor.activate()  # without a display, the list of completions keeps the focus
    search.commands.setFocus()
    editor.enter("", "X.lemma = d")
    editor.settle()
    editor.activate()
    yield editor, "rewriting"
    search.results.preview.apply_button.click()
    editor.settle()
    editor.press("Ctrl+S")
    editor.settle()
    lines = difflib.ndiff(before.splitlines(), path.read_text("utf-8").splitlines())
    changed = [" ".join(line.split()) for line in lines if line[0] in "+-"]
    assert changed[:2] == ["- im in APPRART -- NK 501", "+ im in APPRART -- AC 501"]
    assert sorted(changed[2:]) == [
        "+ das d PRELS -- SB 501",
        "+ der d PRELS -- SB 500",
        "- das der PRELS -- SB 501",
        "- der der PRELS -- SB 500",
    ]


GERMAN_TEXT = "Der Nachbar kauft den alten Korb. Die Kinder singen im Garten."


def adding_a_text(make_editor, choose, folder):
    path, editor = copy_of("demo/german/garten.export", folder), make_editor(proposals=True)
    before = path.read_bytes()
    _through_dialog(editor, choose, path, "Ctrl+O")
    _through_dialog(editor, choose, written(folder, "markt.txt", GERMAN_TEXT), action="file.add")
    editor.await_proposal()
    yield editor, "added-text"
    for _ in range(2):
        editor.await_proposal()
        editor.press("Return")
    editor.press("Ctrl+S")
    editor.settle()
    views = _views(path.with_name("markt.export"))
    assert [view.sentence.id for view in views] == ["33", "34"] and path.read_bytes() == before
    assert [views[0].value(word, Role.TAG) for word in views[0].terminals[:2]] == ["ART", "NN"]
    assert all(view.phrases for view in views)
    assert treewright.validate(path.with_name("markt.export"))["valid"]


WALKTHROUGHS = (from_raw_text, adding_a_text, two_annotators, mending_a_treebank)
