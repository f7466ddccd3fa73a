import pytest

from support.data import read
from support.samples import CZECH, ENGLISH, GERMAN, conllu, written
from treewright.errors import RefusedEdit
from treewright.treebank import accepting, boundaries, edits, links, origins, progress, tokens
from treewright.treebank.faults import scheme_faults, structural_faults
from treewright.treebank.sentence import ENHANCED, ROOT, Link, Status
from treewright.treebank.view import TreeView


def first(path, number=0):
    document = read(path)
    return document.sentences[number], document.schemes[0]


def heads(sentence, scheme):
    view = TreeView(sentence, scheme)
    names = {ROOT: "root", None: "?"} | {node.id: view.form(node) for node in view.tree.nodes}
    return " ".join(f"{view.form(node)}<{names[node.parent]}" for node in view.terminals)


def test_a_cycle_is_refused_with_its_reason():
    sentence, scheme = first(ENGLISH)
    with pytest.raises(RefusedEdit, match="cycle: “The” is below “approved”"):
        edits.attach(sentence, scheme, "3", "1")


def test_a_cycle_from_a_file_is_flagged_and_can_be_repaired(tmp_path):
    sentence, scheme = first(written(tmp_path, "a.conllu", conllu("a/2/x b/1/x c/0/root")))
    assert "cycle" in structural_faults(TreeView(sentence, scheme))[0].message
    assert not structural_faults(TreeView(edits.attach(sentence, scheme, "2", "3"), scheme))


def test_the_schema_decides_the_values():
    sentence, scheme = first(CZECH)
    with pytest.raises(RefusedEdit, match="does not allow “Subject”"):
        edits.set_value(sentence, scheme, "a-s1w1", "afun", "Subject")


def test_grouping_with_a_gap_and_dissolving_it_again():
    sentence, scheme = first(GERMAN)
    grouped = edits.group(sentence, scheme, ["4", "6"], "XP", "new")
    assert TreeView(grouped, scheme).spans["new"] == 0b101000
    assert origins.without_origins(edits.dissolve(grouped, scheme, "new")) == sentence


def test_a_finished_tree_stays_finished_until_it_is_broken():
    sentence, scheme = first(ENGLISH)
    statuses = [
        progress.sentence_status(edits.attach(sentence, scheme, "1", head), [scheme])
        for head in ("3", None, ROOT)
    ]
    assert statuses == [Status.DONE, Status.IN_PROGRESS, Status.IN_PROGRESS]


def test_an_enhanced_mirror_follows_and_other_edges_are_flagged():
    sentence, scheme = first(ENGLISH)
    sentence = edits.set_relation(sentence, scheme, "5", "nmod")
    for link in (Link(ENHANCED, "5", "3", "nmod:of"), Link(ENHANCED, "5", "2", "nmod")):
        sentence = links.add_link(sentence, scheme, link)
    moved = edits.set_value(edits.attach(sentence, scheme, "5", "1"), scheme, "5", "deprel", "obl")
    assert {link for link in moved.links if link.source == "5"} == {
        Link(ENHANCED, "5", "1", "obl:of"),
        Link(ENHANCED, "5", "2", "nmod", stale=True),
    }
    assert "may be stale" in scheme_faults(TreeView(moved, scheme))[0].message
    assert not scheme_faults(TreeView(accepting.accept(moved, scheme)[0], scheme))


def test_splitting_and_merging_keep_the_text_and_the_tree():
    sentence, scheme = first(ENGLISH)
    split = tokens.split_word(sentence, scheme, "3", ["appro", "ved"])
    assert split.text == sentence.text
    assert (
        heads(split, scheme) == "The<bank bank<appro appro<root ved<? the<loan loan<appro .<appro"
    )
    merged = tokens.merge_with_next(split, scheme, "3")
    assert (merged.tokens, merged.trees) == (sentence.tokens, sentence.trees)
    assert heads(tokens.merge_with_next(sentence, scheme, "2"), scheme).startswith(
        "The<bankapproved bankapproved<root"
    )


def test_a_multiword_range_follows_its_words():
    sentence, scheme = first(ENGLISH)
    joined = tokens.make_multiword(sentence, scheme, ["4", "5"], "thloan")
    assert joined.text == "The bank approved thloan."
    longer = tokens.insert_word(joined, scheme, "4", "big", new_id="big")
    assert longer.text == joined.text
    assert [(m.first, m.last) for m in tokens.delete_word(longer, scheme, "4").multiwords] == [
        ("big", "5")
    ]
    single = tokens.delete_word(joined, scheme, "4")
    assert (single.multiwords, single.text) == ((), "The bank approved loan.")
    with pytest.raises(RefusedEdit, match="inside a multiword"):
        boundaries.split_sentence(joined, [scheme], "5", "new")


def test_splitting_and_joining_sentences():
    sentence, scheme = first(GERMAN)
    one, two = boundaries.split_sentence(sentence, [scheme], "4", "99")
    assert (heads(one, scheme), heads(two, scheme)) == (
        "Die<NP Gärtnerin<NP pflückt<?",
        "die<NP reifen<NP Äpfel<NP .<root",
    )
    joined = boundaries.join_sentences(sentence, first(GERMAN, 2)[0], [scheme])
    assert joined.text == "Die Gärtnerin pflückt die reifen Äpfel . Die Kinder spielen im Garten ."
    assert len(TreeView(joined, scheme).nodes) == 13 + 6
    assert not structural_faults(TreeView(joined, scheme))
