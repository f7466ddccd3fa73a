"""Other people's readers accept what we write."""

import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
from lxml import etree
from nltk import Tree
from treetools import treeinput, trees

import treewright
from support.data import corpus, find, read
from support.editing import HOSTILE, edited
from support.samples import CZECH, ENGLISH, GERMAN, sample, written
from treewright.formats.writing import write_to
from treewright.treebank import boundaries, edits, tokens
from treewright.treebank.view import TreeView


def ud_errors(path, level):
    command = [
        Path(sys.executable).parent / "udvalidate",
        "--lang",
        "en",
        "--level",
        str(level),
        path,
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert "PASSED" in done.stderr + done.stdout or done.returncode, done.stderr
    return done.stderr if done.returncode else ""


def write_edited(source, target, seed, **options):
    document = read(source)
    sentences = edited(Random(seed), document.sentences, document.schemes, 25, **options)
    write_to([(document, sentences)], str(target))
    return sentences


def test_udtools_accepts_edits_to_words_and_trees(tmp_path):
    document = read(ENGLISH)
    scheme, (one, two, three, *rest) = document.schemes[0], document.sentences[:24]
    one = tokens.split_word(one, scheme, "2", ["ba", "nk"], multiword=True)
    new = one.tokens[2].id
    one = edits.attach(one, scheme, new, "2")
    for name, value in (("deprel", "dep"), ("upos", "X"), ("lemma", "a\tb")):
        one = edits.set_value(one, scheme, new, name, value)
    two = tokens.delete_word(tokens.merge_with_next(two, scheme, "4"), scheme, "7")
    joined = boundaries.join_sentences(two, three, document.schemes)
    loose = TreeView(joined, scheme).children[None][0].id
    joined = edits.set_value(
        edits.attach(joined, scheme, loose, "2"), scheme, loose, "deprel", "parataxis"
    )
    write_to([(document, [one, joined, *rest])], str(tmp_path / "out.conllu"))
    assert ud_errors(tmp_path / "out.conllu", 2) == ""
    assert ud_errors(written(tmp_path, "bad.conllu", "1\ta\n\n"), 1)


def test_udtools_accepts_enhanced_edges_that_followed_an_edit(tmp_path):
    document = read(corpus("conllu/samples/english-enhanced-empty-nodes.conllu"))
    scheme, sentences = document.schemes[0], []
    for sentence in document.sentences:
        view = TreeView(sentence, scheme)
        leaf = next(node for node in view.terminals if not view.children[node.id])
        sentences.append(edits.attach(sentence, scheme, leaf.id, view.children["0"][0].id))
    write_to([(document, sentences)], str(tmp_path / "out.conllu"))
    assert ud_errors(tmp_path / "out.conllu", 2) == ""


@pytest.mark.parametrize(
    "source",
    [GERMAN, CZECH, "penn/ptb-sample/wsj_0003.mrg", "tiger/pcc/**/*.xml", "pml/latvian/zeens.a"],
)
def test_udtools_accepts_conversions(source, tmp_path):
    treewright.convert(find(source) if isinstance(source, str) else source, tmp_path / "out.conllu")
    assert ud_errors(tmp_path / "out.conllu", 1) == ""


@pytest.mark.parametrize(
    "source", [GERMAN, ENGLISH, CZECH, "penn/ptb-sample/wsj_0003.mrg", "tiger/pcc/**/*.xml"]
)
def test_treetools_reads_our_export(source, tmp_path):
    out = tmp_path / "out.export"
    write_edited(
        find(source) if isinstance(source, str) else source, out, 1, words=True, values=HOSTILE
    )
    ours = read(out)
    theirs = list(treeinput.export(str(out), "utf-8"))
    assert len(theirs) == len(ours.sentences)
    for tree, sentence in zip(theirs, ours.sentences, strict=True):
        view = TreeView(sentence, ours.schemes[0])
        phrases = [
            node for node in trees.preorder(tree) if trees.has_children(node) and node is not tree
        ]
        spans = [
            sum(1 << word.data["num"] - 1 for word in trees.terminals(phrase)) for phrase in phrases
        ]
        assert sorted(spans) == sorted(view.spans[phrase.id] for phrase in view.phrases)


@pytest.mark.parametrize("source", ["penn", "export", "conllu", "penn/ptb-sample/wsj_0003.mrg"])
def test_nltk_reads_our_brackets(source, tmp_path):
    out = tmp_path / "out.mrg"
    write_edited(
        find(source) if "/" in source else sample(source, tmp_path),
        out,
        2,
        words=True,
        values=HOSTILE,
    )
    forest = Tree.fromstring(f"(ALL {out.read_text('utf-8')})")
    assert [len(tree.leaves()) for tree in forest] == [len(s.tokens) for s in read(out).sentences]


@pytest.mark.parametrize(
    "source", [GERMAN, ENGLISH, "tiger/squoia/LAI_SQUOIA_DE.xml", "export/tiger-sample/*.export"]
)
def test_the_tiger_schema_finds_nothing_new(source, tmp_path):
    schema = etree.XMLSchema(etree.parse(corpus("tiger/xsd/TigerXML.xsd")))
    source = find(source) if isinstance(source, str) else source

    def violations(path):
        schema.validate(etree.parse(path))
        return {error.message for error in schema.error_log}

    write_edited(source, tmp_path / "out.xml", 3, words=True)
    assert violations(tmp_path / "out.xml") <= (
        violations(source) if source.suffix == ".xml" else set()
    )
