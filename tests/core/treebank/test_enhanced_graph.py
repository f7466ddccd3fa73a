"""The enhanced graph stays whole and true through edits to the basic tree."""

import pytest

from support.data import read
from support.samples import conllu, written
from treewright.api.graphs import as_picture
from treewright.extension import ProposalBuilder
from treewright.treebank import edits, links, tokens
from treewright.treebank.accepting import accept
from treewright.treebank.removals import Removes, removed
from treewright.treebank.sentence import ENHANCED, Link
from treewright.treebank.view import TreeView

TEXT = """\
1	Wait	_	VERB	_	_	0	root	0:root	_
2	for	_	ADP	_	_	3	case	3:case	_
3	rain	_	NOUN	_	_	1	obl	1:obl:for	_
4	today	_	NOUN	_	_	1	advmod	1:advmod	_

"""


@pytest.fixture
def given(tmp_path):
    document = read(written(tmp_path, "a.conllu", TEXT))
    return document.sentences[0], document.schemes[0]


def deps(sentence, node):
    return [f"{link.target}:{link.label}" for link in sentence.links if link.source == node]


@pytest.mark.parametrize(
    ("relation", "label", "lost"),
    [
        ("nmod", "1:nmod:for", []),
        ("compound", "1:compound", ["1 enhanced case marker"]),
        ("conj", "1:conj", ["1 enhanced case marker"]),
    ],
)
def test_a_case_marker_follows_only_into_a_relation_that_takes_one(given, relation, label, lost):
    sentence, scheme = given
    edited = edits.set_relation(sentence, scheme, "3", relation)
    assert deps(edited, "3") == [label]
    assert removed([sentence], [edited], scheme, Removes.VALUES) == lost


@pytest.mark.parametrize("head", ["1", "4"])
def test_the_mirror_outlives_detaching(given, head):
    sentence, scheme = given
    loose = edits.attach(sentence, scheme, "3", None)
    assert deps(loose, "3") == ["1:obl:for"]
    assert deps(edits.attach(loose, scheme, "3", head), "3") == [f"{head}:obl:for"]


def test_a_head_that_was_only_accepted_is_mirrored_too(given):
    sentence, scheme = given
    longer = tokens.insert_word(sentence, scheme, "4", "now", new_id="new")
    attached = edits.set_relation(edits.attach(longer, scheme, "new", "1"), scheme, "new", "advmod")
    [mirror] = (link for link in attached.links if link.source == "new")
    assert deps(accept(links.remove_link(attached, mirror), scheme)[0], "new") == ["1:advmod"]


def test_the_first_enhanced_edge_begins_a_whole_graph(tmp_path):
    document = read(written(tmp_path, "a.conllu", conllu("Dogs/2/nsubj try/0/root it/2/xcomp")))
    link = Link(ENHANCED, "1", "3", "nsubj")
    linked = links.add_link(document.sentences[0], document.schemes[0], link)
    assert [deps(linked, node) for node in "123"] == [
        ["2:nsubj", "3:nsubj"],
        ["0:root"],
        ["2:xcomp"],
    ]


def test_a_mirror_is_not_drawn_under_a_proposed_relation_and_follows_it_when_accepted(given):
    sentence, scheme = given
    blank = edits.set_relation(sentence, scheme, "4", "")
    assert deps(blank, "4") == ["1:dep"]
    view = TreeView(blank, scheme)
    proposal = ProposalBuilder(view, None)
    proposal.fill_relations([view.nodes["4"]], ["obl"])
    shown = proposal.sentence()
    assert "dep" not in as_picture(TreeView(shown, scheme)).replace(">", "<").split("<")
    assert deps(accept(shown, scheme)[0], "4") == ["1:obl"]
    for typed in ("obl", "nmod"):
        assert deps(edits.set_relation(shown, scheme, "4", typed), "4") == [f"1:{typed}"]
    assert deps(accept(shown, scheme, hidden=["deprel"])[0], "4") == ["1:dep"]
    assert deps(edits.attach(shown, scheme, "4", "3"), "4") == ["3:dep"]
    assert deps(edits.confirm(shown, scheme, "4"), "4") == ["1:obl"]
