"""Working with the model in the real window: alternatives, doubt, methods and their comparison."""

import re

import pytest

from support.data import copy_of
from support.editor import rows
from support.samples import conllu, written
from treewright.project.state import TrainingConfig
from treewright.proposals.doubts import value_at
from treewright.treebank.origins import has_unreviewed
from treewright.treebank.sentence import Layer, Status
from treewright_gui.features.proposals.learning import configure_training


@pytest.fixture
def learner(make_editor, tmp_path):
    editor = make_editor(proposals=True)
    editor.open(copy_of("demo/english/river.conllu", tmp_path))
    editor.enter("Ctrl+G", "27")
    editor.await_proposal()
    return editor


def test_one_key_steps_through_the_alternatives_and_round(learner):
    learner.window.preferences.suggestions = 0
    learner.press("U")
    session, doubt = learner.session, learner.session.doubt
    seen = [value_at(session.view, session.node, doubt.name)]
    while len(seen) == len(set(seen)):
        learner.press("Q")
        learner.await_proposal()
        seen.append(value_at(session.view, session.node, doubt.name))
    assert len(seen) > 2 and seen[-1] == seen[0]
    assert seen[:-1] == [value for value, _ in doubt.choices if value in seen]
    assert session.statuses[26] == Status.IN_PROGRESS and not has_unreviewed(session.stored)


def test_the_sentence_of_unknown_words_is_listed_first(make_editor, qtbot, tmp_path):
    known = ["the/2/det/DET dog/3/nsubj/NOUN barks/0/root/VERB"] * 8
    path = written(tmp_path, "a.conllu", conllu(*known, "the dog barks", "Qi 7 ! zzz", "dog barks"))
    editor = make_editor(proposals=True).open(path)
    editor.enter("Ctrl+G", "9")
    editor.await_proposal()
    editor.press("Shift+U")
    qtbot.waitUntil(lambda: editor.session.order is not None)
    keys = [place.key for place in editor.session.order]
    assert keys[0] == "10" and sorted(keys) == ["10", "11", "9"]
    editor.press("Shift+U")
    assert editor.session.order is None


def test_another_parsers_output_is_proposed(make_editor, choose, qtbot, tmp_path):
    editor = make_editor(proposals=True).open(written(tmp_path, "a.conllu", conllu("Dogs bark")))
    choose(written(tmp_path, "parsed.conllu", conllu("Dogs/2/nsubj/NOUN bark/0/root/VERB")))
    editor.window.run("propose.parsed")
    qtbot.waitUntil(lambda: editor.outline() == "Dogs<nsubj<bark bark<root<", timeout=60_000)
    assert [node.parent for node in editor.session.stored.trees[0].nodes] == [None, None]


def test_a_method_is_chosen_and_its_rules_are_read(make_editor, qtbot, tmp_path):
    verb, noun = "we/2/a/PRON run/0/root/VERB", "the/2/a/DET run/0/root/NOUN"
    path = written(tmp_path, "a.conllu", conllu(*[verb] * 9, *[noun] * 3, "the run"))
    editor = make_editor(proposals=True).open(path)
    editor.press("Ctrl+End")
    training = editor.panel("models").training
    box = training.methods[Layer.TAGS]
    qtbot.waitUntil(lambda: box.count() > 0, timeout=60_000)
    box.setCurrentIndex(box.findData("brill"))
    box.activated.emit(box.currentIndex())
    qtbot.waitUntil(lambda: bool(training.rules.toPlainText()), timeout=60_000)
    assert training.rules.toPlainText() == "1. VERB → NOUN if the tag before is DET (gain 3)"
    assert training.counts[Layer.TAGS].text() == "from 12 sentences"
    qtbot.waitUntil(
        lambda: editor.view.get(editor.view.terminals[1], "upos") == "NOUN", timeout=60_000
    )


def test_methods_are_compared_and_acceptance_is_plotted(learner, qtbot):
    learner.press("Return")
    panel = learner.panel("models")
    panel.tabs.setCurrentWidget(panel.accepted)
    learner.settle()
    assert (panel.accepted.ticks, list(panel.accepted.series.values())) == (["1"], [[1.0]])
    comparing = panel.comparing
    panel.tabs.setCurrentWidget(comparing)
    qtbot.waitUntil(lambda: comparing.listing.topLevelItemCount() > 0)
    comparing.start.click()
    qtbot.waitUntil(lambda: comparing.client is None, timeout=120_000)
    scores = {title: float(score) for title, score in rows(comparing.listing) if score}
    assert len(scores) == 4 and 50 < scores["Commonest tag"] < scores["Hidden Markov model"] < 100
    assert all(curve[0] < curve[-1] for curve in comparing.plot.series.values())
    assert comparing.map.rowCount() > 1


def test_an_unknown_noun_shows_its_supertags(make_editor, tmp_path):
    text = conllu(
        *[f"the/2/det/DET {noun}/0/root/NOUN" for noun in ("dogs", "cats", "hen", "fox")] * 2,
        "the hats",
    )
    text = re.sub(r"(s\t_\tNOUN\t_\t)_", r"\1Number=Plur", text).replace(
        "NOUN\t_\t_", "NOUN\t_\tNumber=Sing"
    )
    editor = make_editor(proposals=True).open(written(tmp_path, "a.conllu", text))
    editor.window.preferences.suggestions = 1
    configure_training(editor.window, TrainingConfig(methods=("supertagger",)))
    editor.press("Ctrl+End")
    editor.await_proposal()
    editor.jump("hats")
    shown = [
        row.value for row in editor.panel("inspector").rows if row.title.startswith("supertag")
    ]
    assert shown == ["np-common:num-p"]
