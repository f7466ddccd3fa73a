"""Sense labelling: accuracy, learning curves and speed. It needs WordNet installed."""

import resource
import shutil
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np

from corpora import DATA, heading, line, percentile, timed, views
from treewright.formats.inventories import load_inventory
from treewright.proposals.model import Model
from treewright.proposals.senses.concordance import Concordance
from treewright.treebank.clearing import cleared
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.senses import senses_in
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

METHODS = ("instant-senses", "naive-bayes", "commonest-sense")
ALL_WORDS = ("senseval2", "senseval3", "semeval2007", "semeval2013", "semeval2015")


def unpacked(archive, pattern):
    folder = Path(tempfile.mkdtemp())
    zipfile.ZipFile(DATA / archive).extractall(folder)
    found = {path.name: views(path) for path in sorted(folder.glob(pattern))}
    shutil.rmtree(folder)
    return found


def semcor():
    return unpacked("senses/semcor3.0/semcor3.0.zip", "*/*/tagfiles/*")


def four_words():
    return unpacked("senses/line-hard-serve-interest/senseval.zip", "*/*.pos")


def trained(method, train, inventory="wordnet"):
    model = Model(Kind.DEPENDENCY, {Layer.SENSES: method})
    model.resources.inventory = load_inventory(inventory)
    model.learn(train)
    return model


def accuracy(model, test):
    """An answer is right if it is one of the key's senses. No answer is wrong."""
    right = []
    for gold in test:
        bare = cleared(gold.sentence, gold.scheme, [Layer.SENSES])
        view = TreeView(model.propose(bare, gold.scheme, ranked=False).sentence, gold.scheme)
        for ours, theirs in zip(view.terminals, gold.terminals, strict=True):
            if key := senses_in(gold.value(theirs, Role.SENSE)):
                right.append(view.value(ours, Role.SENSE) in key)
    return 100 * np.mean(right)


def lexical_sample():
    train, test = (
        views(f"senses/senseval2-lexical-sample/{name}.xml") for name in ("train.grouped", "test")
    )
    heading("Test set", *METHODS, "instant-senses without WordNet")
    models = [*(trained(method, train) for method in METHODS), trained(METHODS[0], train, "none")]
    line("Senseval-2 lexical sample", *(accuracy(model, test) for model in models))


def all_words():
    def learn():
        return trained(METHODS[0], [view for file in semcor().values() for view in file])

    model, seconds = timed(learn, time.process_time)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    sets = [views(f"senses/unified-all-words/{name}/{name}.data.xml") for name in ALL_WORDS]
    heading("All five", *ALL_WORDS, "Reading and training", "Peak memory")
    scores = (accuracy(model, test) for test in ([v for s in sets for v in s], *sets))
    line(*scores, f"{seconds:.0f} s", f"{memory:,} MB")


def curves():
    """A fifth of each word's uses is test. The files are sorted by sense, so they are shuffled."""
    sizes, times = (10, 20, 50, 100, 300, 1000), []
    heading("Word", "Labels chosen", *(f"{size:,}" for size in sizes))
    for name, uses in four_words().items():
        uses = [uses[number] for number in np.random.default_rng(0).permutation(len(uses))]
        test, pool = uses[: len(uses) // 5], uses[len(uses) // 5 :]
        lemma, everything = name.removesuffix(".pos"), uses
        bare = [TreeView(cleared(v.sentence, v.scheme, [Layer.SENSES]), v.scheme) for v in uses]
        concordance = Concordance(lemma, enumerate(bare), load_inventory("none"))
        lines = concordance.lines
        waiting, doubtful = {each.place: each for each in lines[len(test) :]}, []
        while len(doubtful) < sizes[-1]:
            times.append(timed(concordance.rerank)[1])
            chosen = waiting.pop(min(waiting, key=lambda place: waiting[place].certainty))
            gold = everything[chosen.place]
            chosen.sense = gold.value(gold.nodes[chosen.node], Role.SENSE)
            doubtful.append(gold)
        runs = (
            ("by doubt", METHODS[0], doubtful),
            ("in corpus order", METHODS[0], pool),
            ("likewise, Naive Bayes", METHODS[1], pool),
        )
        for title, method, order in runs:
            scores = (accuracy(trained(method, order[:size], "none"), test) for size in sizes)
            line(lemma, title, *scores)
    print(f"\nRe-ranking after a label, 95th percentile: {1000 * percentile(times):.0f} ms")


if __name__ == "__main__":
    for part in (all_words, lexical_sample, curves):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
