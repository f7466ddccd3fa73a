"""Seeded: edit at random, write, read, and find the same sentences."""

import re
from random import Random

import pytest

from support.data import find, read, reread
from support.editing import HOSTILE, content, edited
from support.samples import TREE_FORMATS, sample
from treewright.formats.document import Severity
from treewright.formats.reading import validate_document
from treewright.formats.source import Source
from treewright.formats.sparse import sparse_part
from treewright.formats.writing import rewritten
from treewright.treebank.faults import inconsistency, structural_faults
from treewright.treebank.view import TreeView

REAL = [
    "pml/pdt20-sample/sample9.t.gz",
    "pml/alksnis/*/GMO.pml",
    "pml/latvian/zeens.a",
    "pml/treex-pmltq/data/1.treex.gz",
    "pml/tred-samples/tiger/demo.pml",
    "export/tiger-sample/*.export",
    "export/negra-sample/corpus-sample.export",
    "tiger/pcc/**/*.xml",
    "tiger/dkpro-salsa/tiger-sample.xml",
    "penn/ptb-sample/wsj_0003.mrg",
    "conllu/samples/english-enhanced-empty-nodes.conllu",
]
# What `content` does not compare anyway.
HARMLESS = re.compile("senses have no place|not attached yet|still blank")


def document_for(name, folder):
    return read(sample(name, folder) if name in TREE_FORMATS else find(name))


@pytest.mark.parametrize("name", [*TREE_FORMATS, *REAL])
def test_edits_come_back_or_are_reported(name, tmp_path):
    document = document_for(name, tmp_path)
    compared = 0
    for seed in range(40 if name in TREE_FORMATS else 12):
        random = Random(seed)
        sentences = edited(
            random, document.sentences, document.schemes, random.choice([1, 3, 8]), words=seed % 2
        )
        assert not [
            f
            for s in sentences[:8]
            for scheme in document.schemes
            for f in structural_faults(TreeView(s, scheme))
        ]
        assert not any(map(inconsistency, sentences))
        written = rewritten(document, sentences, verbatim=seed % 4 != 2, checks=True)
        again = reread(document, written.files).sentences
        assert [[t.form for t in s.tokens] for s in again] == [
            [t.form for t in s.tokens] for s in sentences
        ]
        if all(map(HARMLESS.search, written.losses)):
            ignored = ["sense", "Sense"] if any("senses" in loss for loss in written.losses) else []
            for ours, theirs in zip(sentences[:12], again, strict=False):
                assert content(ours, document.schemes, ignored) == content(
                    theirs, document.schemes, ignored
                ), seed
            compared += 1
    assert compared >= 3


@pytest.mark.parametrize("name", TREE_FORMATS)
def test_hostile_values_never_break_the_file(name, tmp_path):
    document = document_for(name, tmp_path)
    for seed in range(40):
        sentences = edited(
            Random(seed), document.sentences, document.schemes, 10, words=True, values=HOSTILE
        )
        again = reread(document, rewritten(document, sentences).files)
        assert not [p for p in again.problems if p.severity is Severity.UNREADABLE], seed
        assert [len(s.tokens) for s in again.sentences] == [len(s.tokens) for s in sentences], seed


@pytest.mark.parametrize("name", ["pml", "pml phrases", *REAL[:5]])
def test_pml_gains_no_schema_violation_unannounced(name, tmp_path):
    document = document_for(name, tmp_path)

    def violations(checked):
        return {p.message for p in validate_document(checked) if "val_frame" not in p.message}

    before = violations(document)
    checked = 0
    for seed in range(10):
        written = rewritten(
            document, edited(Random(seed), document.sentences, document.schemes, 6, words=seed % 2)
        )
        if not any(re.search("schema|not attached", loss) for loss in written.losses):
            assert violations(reread(document, written.files)) <= before, seed
            checked += written.files != document.files
    assert checked >= 2


@pytest.mark.parametrize("name", ["conllu", "export", "tiger", "penn", "discbrackets", *REAL[-3:]])
def test_reading_only_the_changed_sentences_writes_the_same(name, tmp_path):
    document, compared = document_for(name, tmp_path), 0
    old = {sentence.key: sentence for sentence in document.sentences}
    for seed in range(12):
        sentences = edited(Random(seed), document.sentences, document.schemes, 4, words=seed % 2)
        changed = {s.key: s for s in sentences if s != old.get(s.key)}
        keys = list(old), [sentence.key for sentence in sentences]
        if part := sparse_part(Source.of(document), document.schemes, *keys, changed):
            assert rewritten(*part) == rewritten(document, sentences)
            compared += 1
    assert compared >= 3
