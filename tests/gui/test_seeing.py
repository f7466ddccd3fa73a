"""Only what was on the screen is accepted, and nothing else goes without a word."""

import pytest

from support.data import copy_of, read
from support.editor import rows
from support.samples import CZECH, ENGLISH, GERMAN, conllu, written
from treewright.drawing.cards import compact_lines
from treewright.proposals.protocol import Proposal
from treewright.training.messages import ProposalReply
from treewright.treebank import edits
from treewright.treebank.origins import has_unreviewed
from treewright.treebank.sentence import PARENT, ROOT, Origin
from treewright.treebank.view import TreeView
from treewright_gui.app.features import ACTIONS
from treewright_gui.canvas import sight
from treewright_gui.features.view import viewing


@pytest.fixture
def german(make_editor, tmp_path):
    """At the demo's first unfinished sentence, with its proposal."""
    editor = make_editor(proposals=True).open(copy_of("demo/german/garten.export", tmp_path))
    editor.press("Ctrl+U")
    editor.await_proposal()
    return editor


def drawn(editor, name):
    return [label.text for label in editor.window.canvas.drawing.labels if label.attribute == name]


def stored(editor, row, name):
    view = editor.session.view_at(row)
    return view.column(view.terminals, name)


def test_proposed_lemmas_are_drawn_before_they_are_accepted(german):
    lemmas = drawn(german, "lemma")
    assert len(lemmas) == len(german.view.terminals)
    german.press("Return")
    assert stored(german, 24, "lemma") == lemmas and german.session.statuses[24] == "done"


def test_morphology_is_drawn_whole_and_short():
    features = "Case=Nom|Gender=Masc|Number=Sing|Number[psor]=Plur|Poss=Yes|PronType=Prs"
    assert compact_lines(features) == ["Nom Masc Sing", "Number[psor]=Plur", "Poss Prs"]
    assert "".join(compact_lines("stát-1_^(státní_útvar)")) == "stát-1_^(státní_útvar)"


def test_a_hidden_proposal_is_not_accepted_and_the_sentence_says_so(german):
    viewing.toggle_proposed(german.window, "lemma")
    assert not drawn(german, "lemma")
    german.press("Shift+Return")
    german.await_proposal()
    german.press("Return")
    assert not any(stored(german, 24, "lemma")) and all(stored(german, 24, "pos"))
    assert "25 is still open in its tags" in german.window.notice.text
    german.press("PgUp")
    german.await_proposal()
    assert german.window.status.layers.text() == "Open: tags (hidden: lemma)"
    german.press("Return")
    german.answer("Show it")
    german.await_proposal()
    german.press("Return")
    assert all(stored(german, 24, "lemma")) and german.session.statuses[24] == "done"


def test_a_layer_that_is_not_annotated_is_not_proposed(german):
    proposed = german.outline()
    german.window.run("file.layers")
    dialog = german.dialog()
    for name in ("pos", "lemma"):
        dialog.annotated[name].click()
    dialog.ok.click()
    german.settle()
    german.activate()
    german.await_proposal()
    assert german.outline() == proposed and not drawn(german, "lemma")
    german.press("Return")
    assert not any(stored(german, 24, "pos")) and german.session.statuses[24] == "done"


def test_enter_waits_for_a_proposal_that_has_only_just_come(german, monkeypatch):
    monkeypatch.setattr(sight, "GLANCE", 3600)
    german.press("Return", hasty=True)
    assert german.session.statuses[24] == "new" and "just now" in german.window.status.said


def test_enter_first_shows_what_is_scrolled_away_or_collapsed(german):
    canvas = german.window.canvas
    canvas.zoom_by(4)
    german.press("PgDown")
    german.await_proposal()
    seen, presses = set(), 0
    while german.session.row == 25:
        labels = canvas.drawing.labels
        seen |= {(k.node, k.text) for k in labels if canvas.visible_box().encloses(k.box)}
        wanted = {(k.node, k.text) for k in labels if k.attribute}
        german.press("Return")
        presses += 1
        assert presses < 40
    assert presses > 2 and wanted <= seen
    german.press("Z")
    german.await_proposal()
    german.jump("S")
    german.press("F Return")
    assert german.session.row == 26 and not canvas.look.folded


def test_a_later_answer_changes_neither_the_tree_nor_an_open_list(german):
    window, session = german.window, german.session
    shown, first = german.view.sentence, german.view.terminals[0].id
    other = edits.set_value(shown, german.view.scheme, first, "pos", "XY")
    window.proposals._take(
        window.proposals._target, ProposalReply(session.request_id, Proposal(other, {}))
    )
    assert german.view.sentence == shown

    german.enter("L", "x")
    german.press("R")
    listed = list(rows(window.canvas.editor.completions))
    german.qtbot.waitUntil(lambda: window.proposals._held is not None, timeout=60_000)
    assert list(rows(window.canvas.editor.completions)) == listed
    german.press("Escape")
    german.await_proposal()


def test_a_message_waits_while_a_question_is_answered(editor, tmp_path):
    editor.open(copy_of("demo/english/river.conllu", tmp_path))
    editor.press("Shift+N")
    editor.type("half")
    editor.window.notice.tell("From the background.")
    editor.enter("", " done")
    assert editor.session.stored.notes == {"": "half done"}
    editor.qtbot.waitUntil(lambda: editor.window.notice.text == "From the background.")


@pytest.mark.parametrize(
    ("name", "key"), [("demo/german/garten.export", "G"), ("pml/pdt20-sample/sample0.t.gz", "Ins")]
)
def test_esc_leaves_no_half_made_node(editor, tmp_path, name, key):
    editor.open(copy_of(name, tmp_path))
    before, count = editor.session.stored, len(editor.window.canvas.drawing.nodes)
    editor.press(key)
    assert len(editor.window.canvas.drawing.nodes) == count + 1
    editor.press("Escape")
    assert editor.session.stored == before and editor.window.history.titles == ("", "")
    assert len(editor.window.canvas.drawing.nodes) == count


def test_tab_passes_over_a_blank(editor, tmp_path):
    editor.open(copy_of("pml/pdt20-sample/sample0.t.gz", tmp_path))
    editor.press("PgDown")
    before = stored(editor, 1, "gram/sempos")
    editor.press("T" + " Tab" * len(before))
    assert "" in before and stored(editor, 1, "gram/sempos") == before


def test_an_edit_says_what_else_it_removed(editor, tmp_path):
    editor.open(copy_of("demo/german/garten.export", tmp_path))
    editor.press("E")
    editor.hint(editor.node("S"))
    editor.enter("", "SB")
    linked = editor.session.stored
    editor.window.run("tree.clear")
    assert editor.window.notice.text == "Clear the tree: this also removed 1 secondary edge."
    editor.answer("Undo")
    assert editor.session.stored == linked


def test_a_reference_from_another_sentence_is_reported_when_it_goes(editor, tmp_path):
    session = editor.open(copy_of("pml/pdt20-sample/sample0.t.gz", tmp_path)).session
    links = (k for row in range(20) for k in session.view_at(row).sentence.links if k.sentence)
    link = next(links)
    session.go_to(session.place._replace(key=link.sentence), link.target)
    editor.press("D")
    assert f"{link.kind} link" in editor.window.notice.text


def test_adopting_a_parse_with_the_same_brackets_keeps_the_edge_labels(editor, tmp_path):
    panel = editor.open(copy_of("demo/german/garten.export", tmp_path)).panel("grammar")
    before = editor.outline()
    panel.rules.extract(-1)
    editor.settle()
    editor.settle()
    panel.parses.adopt_button.click()
    assert ":SB" in before and editor.outline() == before
    assert editor.session.statuses[0] == "done" and not editor.window.notice.text


def test_adopting_other_brackets_says_which_labels_go(editor, tmp_path):
    text = "(S (NP-SBJ (N dogs)) (VP (V see) (NP-OBJ (N cats)) (ADVP-TMP (A now))))"
    panel = editor.open(written(tmp_path, "a.mrg", text)).panel("grammar")
    panel.rules.editor.setPlainText("S -> NP VP ADVP\nVP -> V NP\nNP -> N\nADVP -> A")
    panel.rules.read()
    editor.settle()
    editor.settle()
    before = editor.outline()
    panel.rules.editor.setFocus()
    editor.type(" ")
    panel.parses.adopt_button.click()
    assert editor.outline() == "[S [NP:SBJ dogs] [VP see [NP:OBJ cats]] [ADVP now]]"
    assert "removed 1 edge label" in editor.window.notice.text
    assert editor.session.statuses[0] == "in progress"
    editor.press("Ctrl+Z")
    assert editor.outline() == before and "VP -> V NP" in panel.rules.editor.toPlainText()


@pytest.mark.parametrize("keys", ["C", "Shift+A"])
def test_working_on_a_proposed_phrase_first_shows_what_is_inside(german, keys):
    canvas = german.window.canvas
    canvas.zoom_by(4)
    german.press("PgDown")
    german.await_proposal()
    [top] = filter(german.view.is_phrase, german.view.children[ROOT])
    german.session.select(top.id)
    german.press(keys)
    assert "out of sight" in german.window.notice.text and not canvas.editor.request
    assert not german.session.view_at(25).phrases
    canvas.fit(everything=True)
    german.look()
    if keys == "C":
        german.enter("C", "CS")
    else:
        german.press(keys)
    assert len(german.session.view_at(25).phrases) > 1


def test_a_set_of_labels_is_chosen_by_keys(editor, tmp_path):
    editor.open(written(tmp_path, "a.txt", "Der Hund bellt."))
    editor.window.run("file.labels")
    editor.press("Tab Tab Return")
    editor.settle()
    assert "tiger" in editor.session.scheme.tagsets and editor.session.status == "new"
    editor.window.run("file.labels")
    assert editor.window.notice.buttons[0].text() == "TIGER"


def test_a_greyed_action_says_why(editor, tmp_path):
    editor.open(copy_of("demo/english/river.conllu", tmp_path))
    editor.window.menus.catch_up()
    greyed = {n: a for n, a in editor.window.menus.actions.items() if not a.isEnabled()}
    assert {"tree.group", "edit.undo", "gold.back", "label.category"} <= greyed.keys()
    editor.press("Ctrl+P")
    palette = editor.dialog()
    reasons = {row[0]: row[2] for row in rows(palette.listing)}
    for name, action in greyed.items():
        reason = ACTIONS[name].why_not(editor.window)
        assert reason.endswith(".") and reason in action.toolTip()
        assert reasons[ACTIONS[name].title] == reason
    palette.reject()
    editor.activate()
    editor.press("G")
    assert "for phrase trees" in editor.window.status.said


def test_enter_in_a_panel_never_accepts_the_sentence(german):
    panel = german.panel("models")
    for widget in (panel.training.encoder.name, panel.training.suggestions, panel.tabs.tabBar()):
        widget.setFocus()
        german.look()
        german.press("Return")
        assert german.session.row == 24 and has_unreviewed(german.view.sentence)


def test_two_panels_can_count_at_once(editor, tmp_path):
    search = editor.open(copy_of("demo/english/river.conllu", tmp_path)).panel("search")
    search.load("X [tag=NOUN]")
    team = editor.panel("team")
    team.listing.clear()
    search.results.count_by("X.lemma")
    editor.press("Ctrl+Down")
    editor.settle()
    assert search.results.counts.entries and rows(team.listing)


def test_a_sentence_is_learned_from_once_however_often_it_changes(german):
    search, status = german.panel("search"), german.window.status
    search.load("X [tag=NN]", "X.lemma = thing")
    search.commands.submitted.emit()
    german.settle()
    search.results.preview.apply_button.click()
    german.settle()
    german.window.canvas.setFocus()
    counts = set()
    german.window.proposals.status_changed.connect(lambda: counts.add(status.model.text()[:25]))
    for keys in ("Ctrl+End", "Ctrl+Z Ctrl+End"):
        german.press(keys)
        german.await_proposal()
    assert counts == {"Learned from 24 sentences"}


@pytest.mark.parametrize("labels_first", [True, False])
@pytest.mark.parametrize(
    ("labels", "teacher", "name"), [("TIGER", GERMAN, "a.export"), ("UD", ENGLISH, "a.conllu")]
)
def test_raw_text_does_what_a_treebank_of_its_labels_can(
    make_editor, choose, tmp_path, labels, teacher, name, labels_first
):
    text = written(tmp_path, "a.txt", read(teacher).sentences[1].text)
    editor = make_editor(proposals=True).open(text)
    if labels_first:
        editor.answer(labels)
    choose(teacher)
    editor.window.run("propose.teacher")
    if not labels_first:
        editor.await_proposal()
        editor.answer(labels)
    editor.await_proposal()
    assert editor.view.terminals[0].origins[PARENT] is Origin.PROPOSED
    editor.press("E")
    editor.hint(editor.node("S") if labels == "TIGER" else editor.view.terminals[-2].id)
    editor.enter("", "MO" if labels == "TIGER" else "obl")
    editor.await_proposal()
    editor.press("Return")
    assert editor.session.statuses == ["done"]
    choose(tmp_path / name)
    editor.press("Ctrl+E")
    editor.settle()
    exported = read(tmp_path / name)
    assert {"MO", "obl"} & {link.label for link in exported.sentences[0].links}
    assert editor.outline(TreeView(exported.sentences[0], exported.schemes[0])) == editor.outline()


@pytest.mark.parametrize(
    ("labels", "treebank"),
    [("UD", ENGLISH), ("PDT", CZECH), ("TIGER", GERMAN), ("Penn", "a.mrg")],
)
def test_raw_text_has_the_actions_of_a_treebank_of_its_labels(editor, tmp_path, labels, treebank):
    def available():
        return {name for name, action in ACTIONS.items() if not action.why_not(editor.window)}

    if labels == "Penn":
        treebank = written(tmp_path, "a.mrg", "(S (NN Rain))")
    of_treebank = editor.open(treebank) and available()
    editor.open(written(tmp_path, "a.txt", "Rain falls.")).answer(labels)
    assert of_treebank - available() == set()


def test_tagged_words_are_offered_trees(editor, tmp_path):
    editor.open(written(tmp_path, "a.conllu", conllu("A/_/_/DET B/_/_/NOUN")))
    assert editor.session.statuses == ["done"]
    editor.answer("Annotate trees too")
    assert (
        editor.session.statuses == ["new"] and editor.window.status.layers.text() == "Open: syntax"
    )
