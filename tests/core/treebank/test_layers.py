"""Which layers are annotated, which are still open, and what accepting and clearing do to them."""

import pytest
from msgspec.structs import replace

from support.data import find, read
from support.samples import ENGLISH, GERMAN, conllu, written
from treewright.project.opening import open_project
from treewright.project.team.plan import change_schemes
from treewright.proposals.model import Model, is_trainable
from treewright.treebank import boundaries, edits, links, tokens
from treewright.treebank.accepting import accept
from treewright.treebank.alignment import Alignment, AlignmentLink
from treewright.treebank.annotated import annotated_names, annotating
from treewright.treebank.clearing import clear_tree, cleared
from treewright.treebank.origins import as_preannotation, without_proposals
from treewright.treebank.progress import open_layers, sentence_status
from treewright.treebank.removals import Removes, removed
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import PARENT, SECONDARY, Layer, Link, Origin
from treewright.treebank.view import TreeView


def views_of(path):
    document = read(path)
    return [TreeView(sentence, document.schemes[0]) for sentence in document.sentences]


def trained(views):
    model = Model.untrained(views[0].scheme.kind)
    model.learn(views)
    return model


def statuses(state):
    return [status for _, _, status in state.listing()]


@pytest.mark.parametrize(
    ("sentence", "annotated", "status"),
    [
        ("A/2/x/DET B/0/root/NOUN", ["upos", PARENT, "deprel"], "done"),
        ("A/2 B/0", [PARENT], "done"),
        ("A/_/_/DET B/_/_/NOUN", ["upos"], "done"),
        ("A B", ["upos", "xpos", "feats", "lemma", PARENT, "deprel"], "new"),
    ],
)
def test_a_project_annotates_what_its_treebank_has(sentence, annotated, status, tmp_path):
    with open_project(written(tmp_path, "a.conllu", conllu(sentence))) as project:
        assert annotated_names(project.working().schemes(1)[0]) == annotated
        assert statuses(project.working()) == [status]


def test_a_bare_document_annotates_what_its_neighbours_have(tmp_path):
    written(tmp_path / "bank", "a.conllu", conllu("A/2/x B/0/root"))
    written(tmp_path / "bank", "b.conllu", conllu("C D"))
    with open_project(tmp_path / "bank") as project:
        assert annotated_names(project.working().schemes(2)[0]) == [PARENT, "deprel"]


def test_a_tree_without_any_tag_or_label_is_unfinished_where_others_have_them(tmp_path):
    text = conllu("A/2/x/DET B/0/root/NOUN", "A/2/x B/0/root", "A/2/_/DET B/0/_/NOUN")
    with open_project(written(tmp_path, "a.conllu", text)) as project:
        scheme, sentences = project.working().schemes(1)[0], project.working().sentences(1)
        found = [open_layers(TreeView(sentence, scheme)) for sentence in sentences]
        assert found == [[], [Layer.TAGS], [Layer.SYNTAX]]


def test_statuses_follow_the_layers_for_everybody_and_through_undo(tmp_path):
    with open_project(written(tmp_path, "a.conllu", conllu("A/2/x B/0/root"))) as project:
        working, other = project.working(), project.add_annotator("second")
        scheme = working.schemes(1)[0]
        with_senses = annotating(scheme, [*annotated_names(scheme), "Sense"], ["Sense"])
        change_schemes(project, working, {1: (with_senses,)})
        late = project.add_annotator("third")
        for state in (working, project.working(other), project.working(late)):
            assert statuses(state) == ["new"]
        assert working.differing(project.imported) == []
        working.undo()
        assert statuses(working) == ["done"]


def test_a_hidden_value_stays_a_proposal_and_keeps_its_layer_open():
    views = views_of(GERMAN)
    scheme = views[0].scheme
    shown = trained(views).propose(views[-1].sentence, scheme).sentence
    accepted, lacking = accept(shown, scheme, hidden=["lemma"])
    stored = TreeView(without_proposals(accepted), scheme)
    assert not lacking and not any(stored.column(stored.terminals, "lemma"))
    assert all(stored.column(stored.terminals, "pos"))
    assert open_layers(stored) == [Layer.TAGS]
    assert sentence_status(stored.sentence, [scheme]) == "in progress"
    assert sentence_status(accept(shown, scheme)[0], [scheme]) == "done"


def test_hidden_preannotation_is_not_accepted_either():
    view = views_of(ENGLISH)[0]
    accepted = accept(as_preannotation(view.sentence, view.scheme), view.scheme, ["lemma"])[0]
    assert accepted.tokens[0].origins["lemma"] is Origin.PREANNOTATED
    assert open_layers(TreeView(accepted, view.scheme)) == [Layer.TAGS]


def test_the_tagger_learns_where_there_is_rightly_no_tag():
    training = [v for n in range(3) for v in views_of(find(f"pml/pdt20-sample/sample{n}.t.gz"))]
    assert sum(is_trainable(view, Layer.TAGS) for view in training) >= len(training) - 1
    model, blanks, found = trained(training), 0, 0
    for gold in views_of(find("pml/pdt20-sample/sample4.t.gz")):
        bare = cleared(gold.sentence, gold.scheme, [Layer.TAGS])
        lemmas = (
            replace(n, attributes=n.attributes | {"t_lemma": gold.form(gold.nodes[n.id])})
            for n in bare.tree("t").nodes
        )
        bare = bare.with_tree(bare.tree("t").with_nodes(lemmas))
        shown = TreeView(model.propose(bare, gold.scheme, [Layer.TAGS]).sentence, gold.scheme)
        for node in (node for node in gold.terminals if not gold.value(node, Role.TAG)):
            blanks += 1
            own = shown.nodes[node.id]
            found += not shown.value(own, Role.TAG)
            assert shown.origin(own, "gram/sempos") is Origin.PROPOSED
    assert blanks > 50 and found / blanks > 0.7


BREAKING = {
    "clear the tree": lambda v: clear_tree(v.sentence, v.scheme),
    "detach": lambda v: edits.attach(v.sentence, v.scheme, v.terminals[0].id, None),
    "clear a label": lambda v: edits.set_relation(v.sentence, v.scheme, v.terminals[0].id, ""),
    "clear a tag": lambda v: edits.set_value(
        v.sentence, v.scheme, v.terminals[0].id, v.scheme.roles[Role.TAG], ""
    ),
    "insert a word": lambda v: tokens.insert_word(v.sentence, v.scheme, v.terminals[0].id, "x"),
    "split a word": lambda v: tokens.split_word(v.sentence, v.scheme, v.terminals[0].id, "xy"),
}


@pytest.mark.parametrize("edit", BREAKING)
@pytest.mark.parametrize(
    "name", ["demo/german/garten.export", "demo/english/*.conllu", "pml/pdt20-sample/sample0.t.gz"]
)
def test_a_sentence_that_is_no_longer_whole_is_no_longer_done(name, edit):
    document = read(find(name))
    scheme = next(scheme for scheme in document.schemes if scheme.has_words)
    for sentence in (document.sentences[1], accept(document.sentences[1], scheme)[0]):
        assert sentence_status(sentence, document.schemes) == "done"
        broken = BREAKING[edit](TreeView(sentence, scheme))
        assert sentence_status(broken, document.schemes) == "in progress"


def test_a_phrase_without_a_category_cannot_be_accepted():
    view = views_of(GERMAN)[0]
    grouped = edits.group(view.sentence, view.scheme, [view.terminals[0].id])
    assert sentence_status(grouped, [view.scheme]) == "in progress"
    assert "has no category" in accept(grouped, view.scheme)[1]


def test_a_new_word_keeps_the_tags_open_until_it_has_one():
    view = views_of(ENGLISH)[0]
    scheme, first = view.scheme, view.terminals[0].id
    longer = tokens.insert_word(view.sentence, scheme, first, "very", new_id="new")
    longer = accept(edits.attach(longer, scheme, "new", first), scheme)[0]
    assert open_layers(TreeView(longer, scheme)) == [Layer.TAGS]
    tagged = edits.set_value(longer, scheme, "new", "upos", "ADV")
    assert sentence_status(accept(tagged, scheme)[0], [scheme]) == "done"


def test_joining_an_untagged_sentence_opens_the_tags():
    views = views_of(ENGLISH)
    scheme = views[0].scheme
    done = accept(views[0].sentence, scheme)[0]
    joined = boundaries.join_sentences(done, cleared(views[1].sentence, scheme, Layer), [scheme])
    assert Layer.TAGS in open_layers(TreeView(joined, scheme))


def test_clearing_a_deep_tree_keeps_its_references_and_its_blanks():
    views = views_of(find("pml/pdt20-sample/sample0.t.gz"))
    view = max(views, key=lambda view: len({link.kind for link in view.sentence.links}))
    bare = TreeView(clear_tree(view.sentence, view.scheme), view.scheme)
    assert bare.sentence.links == view.sentence.links and len(bare.children[None]) == len(
        bare.nodes
    )
    assert open_layers(bare) == [Layer.SYNTAX]
    assert cleared(view.sentence, view.scheme, [Layer.SYNTAX]).links == view.sentence.links


def test_what_an_edit_removes_is_counted():
    view = views_of(GERMAN)[0]
    scheme, phrase = view.scheme, view.phrases[0]
    linked = links.add_link(
        view.sentence, scheme, Link(SECONDARY, view.terminals[-2].id, phrase.id)
    )
    dissolved = edits.dissolve(linked, scheme, phrase.id)
    assert removed([linked], [dissolved], scheme, Removes.VALUES) == ["1 secondary edge"]
    assert "1 phrase" in removed([linked], [dissolved], scheme, Removes.NOTHING)
    assert removed([view.sentence], [linked], scheme, Removes.NOTHING) == []


def test_links_return_with_their_partner():
    linked = Alignment("a", (AlignmentLink("1", "2"),), is_done=True)
    away = linked.paired_with("b").with_tie(AlignmentLink("2", "1")).paired_with("b", "typed")
    assert away.ties == () and not away.is_done
    assert away.paired_with("b").ties == (AlignmentLink("2", "1"),)
    assert replace(away.paired_with("a"), former=()) == linked
