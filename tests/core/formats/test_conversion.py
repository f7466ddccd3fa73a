import pytest

import treewright
from support.data import corpus, read
from support.editing import content
from support.samples import ALL_FORMATS, CZECH, ENGLISH, GERMAN, conllu, sample, written
from treewright.formats.registry import formats
from treewright.treebank.scheme import Role
from treewright.treebank.view import TreeView


def arcs(path, number=0):
    document = read(path)
    view = TreeView(document.sentences[number], document.schemes[0])
    return [
        f"{view.form(n)}<{view.form(view.nodes[n.parent]) if n.parent != '0' else ''}"
        for n in view.terminals
    ]


@pytest.mark.parametrize("source", ALL_FORMATS)
def test_every_format_becomes_every_other(source, tmp_path):
    path = sample(source, tmp_path)
    words = [word.form for sentence in read(path).sentences for word in sentence.words]
    for name, kind in formats().items():
        if not kind.is_writable or name == "key":
            continue
        out = tmp_path / name / f"out{kind.suffixes[0]}"
        treewright.convert(path, out, to=name)
        again = read(out)
        assert again.format == name
        assert [word.form for sentence in again.sentences for word in sentence.words] == words


@pytest.mark.parametrize(("source", "via"), [(GERMAN, "tiger"), (GERMAN, "pml"), (ENGLISH, "pml")])
def test_there_and_back(source, via, tmp_path):
    treewright.convert(source, tmp_path / "via.x", to=via)
    assert treewright.validate(tmp_path / "via.x")["valid"]
    treewright.convert(tmp_path / "via.x", tmp_path / f"back{source.suffix}")
    before, after = read(source), read(tmp_path / f"back{source.suffix}")
    assert [content(s, after.schemes) for s in after.sentences] == [
        content(s, before.schemes) for s in before.sentences
    ]


def test_phrases_become_dependencies_by_their_heads(tmp_path):
    source = written(
        tmp_path, "a.mrg", "(S (NP-SBJ (DT The) (NN dog)) (VP (VBD saw) (NP (PRP us))) (. .))\n"
    )
    result = treewright.convert(source, tmp_path / "a.conllu")
    assert arcs(tmp_path / "a.conllu") == ["The<dog", "dog<saw", "saw<", "us<saw", ".<saw"]
    assert any("head rules" in loss for loss in result["losses"])


def test_a_conversion_says_what_it_drops(tmp_path):
    losses = " ".join(treewright.convert(GERMAN, tmp_path / "a.mrg")["losses"])
    assert "crossing branches" in losses and "secondary" in losses and "lemma" in losses


def test_a_pml_copy_takes_its_companions_along(tmp_path):
    treewright.convert(CZECH, tmp_path / "copy.a")
    assert read(tmp_path / "copy.a").sentences == read(CZECH).sentences
    assert len(list(tmp_path.iterdir())) == 6


def test_a_folder_is_one_treebank(tmp_path):
    for name in ("b10", "b2", "deeper/c"):
        written(tmp_path, f"bank/{name}.conllu", conllu(f"{name[-2:].strip('/')}/0/root"))
    written(tmp_path, "bank/README.md", "Not a treebank.")
    treewright.convert(tmp_path / "bank", tmp_path / "all.conllu")
    assert [sentence.text for sentence in read(tmp_path / "all.conllu").sentences] == [
        "b2",
        "10",
        "c",
    ]
    treewright.convert(tmp_path / "bank", tmp_path / "mirror", to="export")
    assert (tmp_path / "mirror/deeper/c.export").is_file()


def test_the_guessed_roles_can_be_corrected():
    guessed = read(CZECH).schemes[0].roles
    assert [guessed[role] for role in (Role.FORM, Role.TAG, Role.RELATION)] == [
        "m/form",
        "m/tag",
        "afun",
    ]
    assert read(CZECH, roles={Role.FORM: "m/lemma"}).sentences[0].words[1].form == "vařit"


def test_a_treex_bundle_has_several_trees_per_sentence():
    document = read(corpus("pml/treex-pmltq/data/1.treex.gz"))
    assert {"a_tree", "t_tree"} <= {tree.name for tree in document.sentences[0].trees}


def test_penn_traces_and_indices(tmp_path):
    text = (
        "( (S (NP-SBJ-1 (PRP I)) (VP (VBD tried) (S (NP (-NONE- *-1)) (VP (VB go))))) (ID a,1))\n"
    )
    document = read(written(tmp_path, "a.psd", text))
    sentence = document.sentences[0]
    assert (sentence.id, sentence.text) == ("a,1", "I tried go")
    assert {"cat": "NP", "function": "SBJ", "coindex": "1"} in [
        n.attributes for n in sentence.trees[0].nodes
    ]
