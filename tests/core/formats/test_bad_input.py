"""Damaged and hostile files get a message with file, line and cause, and nothing is lost."""

import gzip
import shutil
from random import Random

import pytest

import treewright
from support.data import read
from support.samples import ALL_FORMATS, CZECH, conllu, sample, written
from treewright.errors import FileError, OutsideFolder, TreewrightError
from treewright.formats import atomic, limits
from treewright.formats.document import Severity
from treewright.formats.writing import rewritten, save_in_place
from treewright.treebank.edits import set_value
from treewright.treebank.tokens import respell

BROKEN = {
    "a.conllu": (conllu("A/0/root") + "1\tB\tshort\n\n" + conllu("C/0/root"), 5, "1\tB\tshort"),
    "a.export": (
        "#BOS 1\nA\t--\tX\t--\t--\t0\n#EOS 1\n#BOS 2\nB\t--\tX\t--\t--\tnone\n#EOS 2\n"
        "#BOS 3\nC\t--\tX\t--\t--\t0\n#EOS 3\n",
        5,
        "B\t--\tX\t--\t--\tnone",
    ),
    "a.mrg": ("(S (X A))\n(S (X B)\n(S (X C))\n", 2, "(S (X B)\n"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_an_unreadable_sentence_is_reported_and_kept(name, tmp_path):
    text, line, kept = BROKEN[name]
    document = read(written(tmp_path, name, text))
    assert [sentence.text for sentence in document.sentences] == ["A", "C"]
    assert [(p.line, p.severity) for p in document.problems] == [(line, Severity.UNREADABLE)]
    changed = [
        respell(s, document.schemes[0], s.trees[0].nodes[0].id, "Z") for s in document.sentences
    ]
    result = rewritten(document, changed).files[name].decode()
    assert kept in result
    assert result.count("Z") >= 2


@pytest.mark.parametrize("name", ALL_FORMATS)
def test_random_damage_never_gives_a_traceback(name, tmp_path):
    path = sample(name, tmp_path)
    whole, opened = path.read_bytes(), 0
    for seed in range(60):
        random, data = Random(seed), bytearray(whole)
        place = random.randrange(len(data))
        data[place : place + random.choice([0, 1, 5, 200, len(data)])] = random.choice(
            [b"", b"\t", b"\n", b"9", b"(", b")", b"\xff", b"-1"]
        )
        path.write_bytes(data)
        try:
            document = read(path)
        except FileError as error:
            assert error.file.startswith(str(path.parent))
            continue
        opened += 1
        assert rewritten(document, document.sentences).files[path.name] == data
        treewright.validate(path)
        for target in ("out.conllu", "out.export", "out.mrg")[seed % 3 :][:1]:
            treewright.convert(path, tmp_path / target)
    assert opened


def test_trees_listed_under_one_name_are_told_apart(tmp_path):
    path = sample("pml", tmp_path)
    schema = next(path.parent.glob("adata_schema.xml"))
    # Without this role, a root's children are a list of separate trees.
    schema.write_bytes(schema.read_bytes().replace(b' role="#CHILDNODES"', b"", 1))
    first, second = read(path).sentences[0].trees
    assert (first.name, second.name) == ("children", "children 2")
    assert [node.id for node in second.nodes] == ["a-s1w5"]


def test_external_entities_are_not_loaded(tmp_path):
    secret = written(tmp_path, "secret.txt", "SECRET")
    path = sample("pml phrases", tmp_path)
    doctype = f'<!DOCTYPE annotation [<!ENTITY x SYSTEM "{secret.as_uri()}">]>\n<annotation '
    path.write_text(
        path.read_text("utf-8")
        .replace("<annotation ", doctype)
        .replace("<form>Die<", "<form>&x;<"),
        "utf-8",
    )
    with pytest.raises(FileError, match=r"sample\.pml:\d+: .*entit") as raised:
        read(path)
    assert "SECRET" not in str(raised.value)


def test_limits_are_refused_clearly(tmp_path):
    with pytest.raises(FileError, match="limit"):
        read(written(tmp_path, "bomb.conllu.gz", gzip.compress(b"\n" * 40_000_000)))
    with pytest.raises(FileError, match=r"deep\.mrg:1: .*limit of 5,000"):
        read(written(tmp_path, "deep.mrg", "(S " * 6000 + "a" + ")" * 6000))
    with pytest.raises(FileError, match="limit of 10,000 nodes"):
        read(written(tmp_path, "long.conllu", conllu("a " * (limits.MAX_NODES + 1))))


def test_export_refuses_a_sentence_that_it_cannot_number(tmp_path):
    source = written(tmp_path, "long.conllu", conllu("a/0/root " + "b/1/dep " * 500))
    with pytest.raises(TreewrightError, match=r"501 words.*only 500"):
        treewright.convert(source, tmp_path / "out.export")
    assert not (tmp_path / "out.export").exists()


@pytest.fixture
def czech(tmp_path):
    return shutil.copytree(CZECH.parent, tmp_path / "bank" / "data") / CZECH.name


def with_two_layers_changed(document):
    scheme, first = document.schemes[0], document.sentences[0]
    first = set_value(
        set_value(first, scheme, "a-s1w1", "m/lemma", "bába"), scheme, "a-s1w1", "afun", "Obj"
    )
    return rewritten(document, [first, *document.sentences[1:]]).files


def test_a_layer_outside_the_folder_needs_consent(czech):
    outside = shutil.copytree(czech.parent, czech.parents[1] / "elsewhere") / "vesnice.m"
    czech.write_text(
        czech.read_text("utf-8").replace('href="vesnice.m"', 'href="../elsewhere/vesnice.m"'),
        "utf-8",
    )
    document = read(czech)
    with pytest.raises(OutsideFolder):
        save_in_place(document, with_two_layers_changed(document))
    assert read(czech).files == document.files
    save_in_place(document, with_two_layers_changed(document), allow_outside=True)
    assert "bába" in outside.read_text("utf-8")


def test_a_save_of_several_layers_is_all_or_nothing(czech, monkeypatch):
    document = read(czech)
    files, replace = with_two_layers_changed(document), atomic.os.replace

    def replace_once(*paths):
        replace(*paths)
        raise KeyboardInterrupt

    with monkeypatch.context() as patched, pytest.raises(KeyboardInterrupt):
        patched.setattr(atomic.os, "replace", replace_once)
        save_in_place(document, files)
    assert read(czech).files == files
    assert not list(czech.parent.glob(".*"))


def test_a_missing_schema_or_layer_is_named_and_the_rest_opens(czech):
    (czech.parent / "vesnice.w").unlink()
    shutil.move(czech.parent / "adata_schema.xml", czech.parents[2] / "adata_schema.xml")
    document = read(czech)
    missing = " ".join(p.message for p in document.problems if p.severity is Severity.MISSING)
    assert "adata_schema.xml" in missing and "vesnice.w" in missing and str(czech.parent) in missing
    assert document.sentences[0].words[0].form == "Babička"


def test_schemas_are_found_in_resources_and_on_the_path(czech, tmp_path):
    for folder, options in (
        (czech.parents[1] / "resources", {}),
        (tmp_path / "own", {"schema_path": (str(tmp_path / "own"),)}),
    ):
        folder.mkdir()
        for schema in list(czech.parents[1].rglob("*_schema.xml")):
            shutil.move(schema, folder)
        assert read(czech, **options).problems == []
    assert read(czech).problems
