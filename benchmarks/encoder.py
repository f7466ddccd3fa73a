"""The encoder tier: accuracy by the instant tier's protocol, and speed beside plain transformers.

Rows can be named, and `dev` scores the development files: `python encoder.py en:500 speed`.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import torch
import transformers

import phrases
import proposals
import senses
from corpora import DATA, heading, line, timed, views
from treewright.project.models import resources_for
from treewright.proposals.encoder.source import DEFAULT, local_folder
from treewright.proposals.encoder.transformer import Transformer
from treewright.proposals.model import Model, sample_evenly
from treewright.proposals.registry import chosen_methods, in_tier
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Layer

ROWS = [
    "en:100",
    "en:500",
    "en:2000",
    "cs:100",
    "cs:500",
    "de:500",
    "alpino",
    "senseval",
    "speed",
    "start",
]


def trained(train, methods):
    model = Model(
        train[0].scheme.kind, in_tier(methods, True), resources=resources_for(encoder=DEFAULT)
    )
    model.learn(train)
    assert not model.resources.trouble, model.resources.trouble
    return model


def dependencies(language, count):
    part = "dev" if "dev" in sys.argv else "test"
    train, test = (views(f"conllu/{language}/{name}.conllu") for name in ("train", part))
    model, seconds = timed(
        lambda: trained(sample_evenly(train, count), chosen_methods(Kind.DEPENDENCY))
    )
    model.resources.encoded([view.forms for view in test])
    accuracies, errors = proposals.scores(model, test)
    cells = *map(float, 100 * accuracies), *(f"{error:.3f}" for error in errors)
    line(f"{language} {count:,}", *cells, f"{seconds:.0f} s", proposals.latencies(model, test)[0])


def alpino():
    train, test = phrases.split(phrases.CORPORA["Alpino"][0])
    test = train[5::10] if "dev" in sys.argv else test
    model = trained(sample_evenly(train, 500), {Layer.SYNTAX: "instant-phrases"})
    model.resources.encoded([view.forms for view in test])
    both = phrases.scores(model, test)[0]
    model.resources.encoder = None
    alone = phrases.scores(model, test)[0]
    print(f"\nAlpino from 500 sentences: F1 {both:.1f}, and {alone:.1f} without it")


def senseval():
    train, test = (
        views(f"senses/senseval2-lexical-sample/{n}.xml") for n in ("train.grouped", "test")
    )
    model = trained(train, {Layer.SENSES: "instant-senses"})
    print(f"\nSenseval-2: {senses.accuracy(model, test):.1f}")


@torch.inference_mode()
def speed():
    sentences = [view.forms for view in sample_evenly(views("conllu/en/dev.conllu"), 300)]
    ours, words = Transformer(local_folder(DEFAULT)), sum(map(len, sentences))
    layers = ours.model.config.num_hidden_layers
    plain = transformers.AutoModel.from_pretrained(local_folder(DEFAULT), num_hidden_layers=layers)

    def plainly(size):
        for start in range(0, len(sentences), size):
            batch = ours.tokenizer(
                sentences[start : start + size],
                is_split_into_words=True,
                padding=True,
                return_tensors="pt",
            )
            plain(**batch, output_hidden_states=True)

    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    runs = [lambda: ours.encode(sentences), lambda: plainly(1), lambda: plainly(16)]
    best = [
        min(times)
        for times in zip(*([timed(run)[1] for run in runs] for _ in range(3)), strict=True)
    ]
    torch.set_num_threads(threads)
    heading(f"Words a second on one core, {ours.precision}", "Plain, one by one", "Plain, by 16")
    line(f"{words / best[0]:,.0f}", *(f"{words / t:,.0f} ({t / best[0]:.1f}×)" for t in best[1:]))


def start():
    """A new process with an empty cache, which trains as the editor's does."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "treewright", "train", DATA / "conllu/en/train.conllu"]
        command += ["--sentences", "500", "--encoder", "--model", Path(folder, "model")]
        began = time.perf_counter()
        subprocess.run(
            command, env=os.environ | {"TREEWRIGHT_DATA": folder}, check=True, capture_output=True
        )
    memory = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024
    print(f"\nTraining on 500 sentences: {time.perf_counter() - began:.0f} s, {memory:,} MB")


if __name__ == "__main__":
    heading(
        "Sentences",
        "LAS",
        "UPOS",
        "XPOS",
        "Morphology",
        "Lemma",
        "ECE, heads",
        "ECE, tags",
        "Training",
        "Again",
    )
    for row in [name for name in sys.argv[1:] if name != "dev"] or ROWS:
        language, _, count = row.partition(":")
        dependencies(language, int(count)) if count else globals()[row]()
