"""Sense-tagged corpora, key files, and the table beside a file that has no room."""

import zipfile

import pytest

import treewright
from support.data import corpus, read
from support.samples import ALL_FORMATS, sample, written
from treewright.project.opening import open_project
from treewright.project.saving import save
from treewright.project.session import Session
from treewright.treebank.scheme import Role, word_scheme
from treewright.treebank.senses import with_sense
from treewright.treebank.view import TreeView

SAMPLE = """<corpus lang="english"><lexelt item="bank.n">
<instance id="bank.1"><context>A muddy <head>bank</head> & reeds.</context></instance>
<instance id="bank.2"><context>The <head>banks</head> lend.</context></instance>
</lexelt></corpus>"""


def senses(path):
    document = read(path)
    views = (TreeView(s, word_scheme(document.schemes)) for s in document.sentences)
    return [(v.form(n), s) for v in views for n in v.terminals if (s := v.value(n, Role.SENSE))]


def label(path, row, word, value):
    session = Session(open_project(path))
    session.go(row)
    node = session.view.terminals[word]
    session.edit("Label", lambda sentence, scheme: with_sense(sentence, scheme, [node.id], value))
    save(session.project)
    session.close()
    return session.view.form(node)


@pytest.mark.parametrize("name", [name for name in ALL_FORMATS if name != "text"])
def test_a_saved_sense_is_read_again(tmp_path, name):
    path = sample(name, tmp_path)
    before, old = path.read_bytes(), senses(path)
    form = label(path, 1, 0, "a%1:2;b (c)")
    assert set(senses(path)) - set(old) == {(form, "a%1:2;b (c)")}
    assert (path.read_bytes() == before) == path.with_name(f"{path.name}.senses.tsv").exists()


def test_a_sense_follows_its_sentence_and_a_stray_is_kept(tmp_path):
    first, second = "(S (N dogs) (V bark))\n", "(S (N cats) (V purr))\n"
    path = written(tmp_path, "a.mrg", first + second)
    label(path, 0, 1, "bark.1")
    assert senses(written(tmp_path, "a.mrg", second + first)) == [("bark", "bark.1")]
    copy = written(tmp_path, "b.mrg", second)
    table = written(tmp_path, "b.mrg.senses.tsv", (tmp_path / "a.mrg.senses.tsv").read_bytes())
    assert [(p.line, "no word" in p.message) for p in read(copy).problems] == [(2, True)]
    label(copy, 0, 0, "cat.1")
    assert "bark.1" in table.read_text() and "cat.1" in table.read_text()


def test_a_lexical_sample_is_saved_to_its_key(tmp_path):
    path = written(tmp_path, "test.xml", SAMPLE)
    key = written(tmp_path, "test.key", "bank  bank.1 edge/0.5 slope !! unsure\n")
    assert senses(path) == [("bank", "edge;slope")]
    label(path, 1, 1, "firm")
    assert key.read_text() == "bank  bank.1 edge/0.5 slope !! unsure\nbank bank.2 firm\n"
    assert path.read_text() == SAMPLE


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("senseval2-lexical-sample/test.xml", "test.key"),
        ("unified-all-words/semeval2007/semeval2007.data.xml", "semeval2007.gold.key.txt"),
    ],
)
def test_a_written_key_equals_the_published_one(tmp_path, name, key):
    def entries(path):
        start = key == "test.key"  # it spells one item otherwise than its corpus does
        return {frozenset(line.split()[start:]) for line in path.read_text().splitlines()}

    source = corpus(f"senses/{name}")
    treewright.convert(source, tmp_path / "out.key")
    assert entries(tmp_path / "out.key") == entries(source.with_name(key))


def test_semcor(tmp_path):
    archive = zipfile.ZipFile(corpus("senses/semcor3.0/semcor3.0.zip"))
    data = archive.read(next(name for name in archive.namelist() if "br-a01" in name))
    found = senses(written(tmp_path, "br-a01", data))
    assert len(found) == data.count(b"lexsn=") and found[1] == ("said", "say%2:32:00::")
