"""Building a phrase tree with the model, one phrase at a time."""

import pytest

from support.data import copy_of
from treewright.proposals.doubts import phrase_confidences
from treewright.treebank.origins import has_unreviewed, without_proposals


@pytest.fixture
def builder(make_editor, tmp_path):
    editor = make_editor(proposals=True)
    editor.open(copy_of("demo/german/garten.export", tmp_path))
    editor.press("Ctrl+End")
    editor.await_proposal()
    return editor


def spans(view):
    return {view.spans[phrase.id] for phrase in view.phrases}


def test_every_proposed_phrase_has_a_confidence(builder):
    sure = phrase_confidences(builder.view, builder.session.alternatives)
    assert sure.keys() == {phrase.id for phrase in builder.view.phrases} != set()
    assert all(0 < chance <= 1 for chance in sure.values())


def test_a_rejected_phrase_is_not_proposed_again_until_undone(builder):
    builder.press("Y")
    span = builder.view.spans[builder.session.cursor]
    builder.press("D")
    builder.await_proposal()
    assert span not in spans(builder.view) and builder.view.phrases
    builder.press("Ctrl+Z")
    builder.await_proposal()
    assert span in spans(builder.view)


def test_one_key_builds_the_tree_phrase_by_phrase(builder):
    builder.press("P")
    builder.qtbot.waitUntil(lambda: len(builder.view.phrases) == 1)
    for count in range(1, 20):
        builder.press("Y")
        builder.await_proposal()
        kept = without_proposals(builder.view.sentence).trees[0].nodes
        assert sum(node.token is None for node in kept) == count
        if len(builder.view.phrases) == count:
            break
        assert len(builder.view.phrases) == count + 1
    assert 1 < count < 19
    builder.press("Return")
    assert not has_unreviewed(builder.session.view_at(len(builder.session.places) - 1).sentence)


def test_selected_words_get_a_category_and_edge_labels(builder):
    view = builder.view
    first = next(n for n, word in enumerate(view.terminals) if view.get(word, "pos") == "ART")
    words = [word.id for word in view.terminals[first : first + 2]]
    builder.session.select(words[0], words)
    builder.press("B")
    builder.await_proposal()
    view = builder.view
    assert view.form(builder.session.node) == "NP"
    assert [(c.id, view.relation(c)) for c in view.children[builder.session.cursor]] == [
        (word, "NK") for word in words
    ]
