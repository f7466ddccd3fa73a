import pytest

import treewright
from support.data import corpus, read, wordnet
from support.samples import conllu, written
from treewright.treebank.scheme import Role
from treewright.treebank.senses import expression_of, renamed, with_sense
from treewright.treebank.view import TreeView

USES = {
    "they fish from the muddy river bank": "edge",
    "reeds grow along the river bank": "edge",
    "she pays money into the savings bank": "firm",
    "loans and money come from the bank": "firm",
}


def labelled(folder, name, uses):
    blocks = conllu(*uses).split("\n\n")
    ends = (f"Sense={sense}" if sense else "_" for sense in uses.values())
    return written(
        folder, name, "".join(f"{b[:-1]}{e}\n\n" for b, e in zip(blocks, ends, strict=False))
    )


def proposed(folder, texts, **options):
    treewright.train(labelled(folder, "train.conllu", USES), model=folder / "m", **options)
    source = labelled(folder, "in.conllu", dict.fromkeys(texts, ""))
    options.pop("method", None)
    treewright.propose(source, folder / "out.conllu", model=folder / "m", **options)
    return [s.tokens[-1].attributes.get("Sense") for s in read(folder / "out.conllu").sentences]


@pytest.mark.parametrize("method", ["instant-senses", "naive-bayes"])
def test_the_context_decides(tmp_path, method):
    texts = ["a steep river bank", "money left the bank", "a dog"]
    assert proposed(tmp_path, texts, method=method) == ["edge", "firm", None]


def test_an_unseen_lemma_goes_by_its_glosses_and_then_by_their_order(tmp_path):
    table = "bank,edge,\nbank,firm,\nbass,music,a deep voice or guitar\nbass,fish,caught in lakes\n"
    instance = "<instance id='{}'><context>{} <head>bass</head></context></instance>"
    uses = instance.format(1, "in lakes they caught") + instance.format(2, "the")
    source = written(tmp_path, "a.xml", f"<corpus><lexelt item='bass'>{uses}</lexelt></corpus>")
    options = {"model": tmp_path / "m", "inventory": written(tmp_path, "senses.csv", table)}
    treewright.train(labelled(tmp_path, "train.conllu", USES), **options)
    treewright.propose(source, tmp_path / "out.key", **options)
    assert (tmp_path / "out.key").read_text() == "bass 1 fish\nbass 2 music\n"


def test_expressions_and_merging(tmp_path):
    document = read(written(tmp_path, "a.conllu", conllu("look it up")))
    scheme = document.schemes[0]

    def values(sentence):
        view = TreeView(sentence, scheme)
        return [view.value(node, Role.SENSE) for node in view.terminals]

    view = TreeView(with_sense(document.sentences[0], scheme, ["1", "3"], "a;b"), scheme)
    assert [node.id for node in expression_of(view, view.nodes["3"])] == ["1", "3"]
    assert values(renamed(view, "look", "a", "b")) == ["b", "", "+look_up"]
    assert values(renamed(view, "see", "a", "b")) == ["a;b", "", "+look_up"]
    assert values(with_sense(view.sentence, scheme, ["1"], "c")) == ["c", "", ""]


def test_the_lexical_sample(tmp_path):
    wordnet()
    folder = corpus("senses/senseval2-lexical-sample")
    treewright.train(folder / "train.grouped.xml", model=tmp_path / "m")
    treewright.propose(
        folder / "test.xml", tmp_path / "out.key", model=tmp_path / "m", redo="senses"
    )
    key, ours = (
        {fields[1]: fields[2:] for fields in map(str.split, path.read_text().splitlines())}
        for path in (folder / "test.key", tmp_path / "out.key")
    )
    assert sum(ours[instance][0] in key[instance] for instance in ours) / len(key) >= 0.645
