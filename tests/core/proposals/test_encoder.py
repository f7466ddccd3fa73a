"""The encoder tier, on a small real encoder."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

import treewright
from support.data import corpus, read, small_encoder
from support.samples import ENGLISH, GERMAN, conllu, written
from treewright.project.models import load_model, resources_for
from treewright.proposals.encoder import source
from treewright.proposals.model import Model
from treewright.store.cache import Cache
from treewright.treebank import edits
from treewright.treebank.clearing import cleared
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.senses import with_sense
from treewright.treebank.sentence import PARENT, Layer
from treewright.treebank.view import TreeView


def test_nothing_of_it_is_imported_without_it(tmp_path):
    program = (
        "import sys, treewright, treewright_gui.app.window, treewright_gui.features.models.panel\n"
        "import treewright.training.server, treewright.proposals.encoder.proposers\n"
        "treewright.train(sys.argv[1], model=sys.argv[2])\n"
        "sys.exit(bool({'torch', 'transformers', 'huggingface_hub'} & sys.modules.keys()))"
    )
    subprocess.run([sys.executable, "-c", program, ENGLISH, tmp_path / "m"], check=True)


def test_vectors_equal_plain_transformers_and_survive_odd_words():
    folder = source.local_folder(small_encoder())
    import torch
    import transformers

    from treewright.proposals.encoder.transformer import Transformer

    words, exact = ["An", "unbelievable", "[SEP]", "story"], Transformer(folder, "float32")
    batch = exact.tokenizer(words, is_split_into_words=True, return_tensors="pt")
    with torch.no_grad():
        layers = transformers.AutoModel.from_pretrained(folder)(
            **batch, output_hidden_states=True
        ).hidden_states
    pieces = (layers[3][0] + layers[4][0]).numpy() / 2
    expected = np.array([pieces[[w == n for w in batch.word_ids()]].mean(axis=0) for n in range(4)])
    long, ours, odd = exact.encode([["dog", "barks"] * 700, words, ["\u200b", "", "x" * 9999]])
    assert ours == pytest.approx(expected, abs=0.01)
    assert np.corrcoef(Transformer(folder).encode([words])[0].ravel(), ours.ravel())[0, 1] > 0.98
    assert (len(long), len(odd)) == (1400, 3) and long.any(axis=1).all() and odd.any(axis=1).all()
    assert (np.corrcoef(long[::2], long[:2])[:-2, -2:].argmax(axis=1) == 0).all()


def test_it_beats_the_instant_tier_and_keeps_corrections(tmp_path):
    train, test = corpus("conllu/en/train.conllu"), tmp_path / "test.conllu"
    blocks = corpus("conllu/en/dev.conllu").read_text("utf-8").split("\n\n")[:-1:15]
    test.write_text("\n\n".join(blocks) + "\n\n", "utf-8")
    result = treewright.train(
        train, model=tmp_path / "encoder", sentences=40, encoder=small_encoder()
    )
    treewright.train(train, model=tmp_path / "instant", sentences=40)
    assert result["layers"]["syntax"]["method"] == "encoder-dependencies"
    encoder, instant = (
        treewright.evaluate(test, tmp_path / name)["las"] for name in ("encoder", "instant")
    )
    assert encoder > instant + 0.04
    document, model = read(test), load_model(str(tmp_path / "encoder"))
    scheme = document.schemes[0]
    bare = edits.attach(cleared(document.sentences[0], scheme, Layer), scheme, "2", "1")
    sentence, alternatives = model.propose(
        edits.set_value(bare, scheme, "1", "upos", "VERB"), scheme
    )
    view = TreeView(sentence, scheme)
    assert (view.nodes["2"].parent, view.get(view.nodes["1"], "xpos")[0], view.cycles) == (
        "1",
        "V",
        [],
    )
    assert sum(p for _, p in alternatives["3", PARENT]) == pytest.approx(1, abs=0.02)


def test_phrases_and_the_fallback_without_the_encoder(tmp_path):
    folder = shutil.copytree(source.local_folder(small_encoder()), tmp_path / "encoder")
    notes = treewright.train(GERMAN, model=tmp_path / "m", encoder=folder)["notes"]
    assert notes[1].startswith("Bracket F1 on 3 held-out sentences")
    options = {"model": tmp_path / "m", "redo": "syntax"}
    assert treewright.propose(GERMAN, tmp_path / "a.export", **options)["notes"] == []
    assert treewright.evaluate(GERMAN, tmp_path / "a.export")["bracket_f1"] > 0.9
    shutil.rmtree(folder)
    assert (
        "instant tier" in treewright.propose(GERMAN, tmp_path / "a.export", **options)["notes"][0]
    )
    assert treewright.evaluate(GERMAN, tmp_path / "a.export")["bracket_f1"] > 0.9


def test_senses_follow_words_that_training_never_saw(tmp_path):
    uses = {
        "edge": "river stream lake canal creek pond muddy grassy",
        "firm": "money loan cash credit savings mortgage finance deposit",
    }
    texts = [f"the {word} bank" for words in uses.values() for word in words.split()]
    document = read(
        written(tmp_path, "a.conllu", conllu(*texts, "the lagoon bank", "the investment bank"))
    )
    scheme, senses = document.schemes[0], ["edge"] * 8 + ["firm"] * 8
    model = Model(
        Kind.DEPENDENCY,
        {Layer.SENSES: "encoder-senses"},
        resources=resources_for("none", small_encoder()),
    )
    model.learn(
        [
            TreeView(with_sense(s, scheme, ["3"], v), scheme)
            for s, v in zip(document.sentences, senses, strict=False)
        ]
    )
    views = (TreeView(model.propose(s, scheme).sentence, scheme) for s in document.sentences[-2:])
    assert [view.value(view.nodes["3"], Role.SENSE) for view in views] == ["edge", "firm"]


@pytest.mark.parametrize("trouble", ["no model", "no cache", "no safetensors"])
def test_trouble_falls_back_to_the_instant_tier(tmp_path, trouble):
    name = small_encoder()
    if trouble == "no cache":
        written(
            tmp_path, os.environ["TREEWRIGHT_DATA"] + "/cache", "a file, where a folder should be"
        )
    elif trouble == "no model":
        name = str(tmp_path / "not" / "there")
    else:
        ignored = shutil.ignore_patterns("*.safetensors")
        name = shutil.copytree(source.local_folder(name), tmp_path / "pickled", ignore=ignored)
        written(name, "pytorch_model.bin", "never loaded")
    (note,) = treewright.train(ENGLISH, model=tmp_path / "m", encoder=name)["notes"]
    assert note.endswith("The instant tier was used.")
    assert treewright.evaluate(ENGLISH, tmp_path / "m")["las"] > 0.9


def test_the_cache_is_bounded_and_outlives_damage(tmp_path):
    cache = Cache(path := tmp_path / "cache", 1000)
    for number in range(30):
        cache.put({bytes([number]): bytes(100)})
    assert [n for n in range(30) if cache.get(bytes([n]))][-9:] == list(range(21, 30))
    assert cache.get(bytes([19])) is None
    cache.close()
    path.write_bytes(b"damaged" * 999)
    assert Cache(path, 1000).trouble and not Cache(path, 1000).trouble
