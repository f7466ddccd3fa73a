"""Accuracy, calibration and speed of the instant tier, beside UDPipe 1 and spaCy.

The protocol: train on N sentences spread evenly, and propose from the test file's bare words.
The peers take hours, so their cached results are shown; `--peers` makes the missing ones.
Rows can be named: `python proposals.py en:500 cs:500`.
"""

import gc
import resource
import sys
import time

import numpy as np

import peers
from corpora import heading, line, percentile, timed, views
from treewright.proposals.doubts import confidences, value_at
from treewright.proposals.model import Model, sample_evenly
from treewright.proposals.words import _form_facts
from treewright.treebank import edits
from treewright.treebank.clearing import cleared
from treewright.treebank.sentence import PARENT, Layer
from treewright.treebank.view import TreeView

ROWS = ["en:100", "en:500", "cs:500", "de:500", "en:2000", "en:12544"]
LAYERS = {"upos": "tag", "xpos": "fine tag", "feats": "morphology", "lemma": "lemma"}


def calibration_error(pairs):
    """Over ten bins of equal width."""
    sure, right = np.array(pairs, float).T
    return abs(np.bincount(np.minimum(sure * 10, 9).astype(int), sure - right)).sum() / len(sure)


def scores(model, test):
    right, beliefs = [], {PARENT: [], "upos": []}
    for gold in test:
        proposal = model.propose(cleared(gold.sentence, gold.scheme, Layer), gold.scheme)
        view = TreeView(proposal.sentence, gold.scheme)
        sure = confidences(view, proposal.alternatives)
        for ours, theirs in zip(view.terminals, gold.terminals, strict=True):
            same = {
                n: value_at(view, ours, n) == value_at(gold, theirs, n) for n in (PARENT, *LAYERS)
            }
            labels = view.relation(ours).split(":")[0], gold.relation(theirs).split(":")[0]
            right.append([same[PARENT] and labels[0] == labels[1], *map(same.get, LAYERS)])
            for name, pairs in beliefs.items():
                pairs.append((sure[ours.id, name], same[name]))
    return np.mean(right, axis=0), [calibration_error(pairs) for pairs in beliefs.values()]


def latencies(model, test):
    """Proposing after one corrected head, and learning a sentence, at 35 to 45 words."""
    proposing, learning = [], []
    for gold in (view for view in test if 35 <= len(view.terminals) <= 45):
        node, scheme = gold.terminals[20], gold.scheme
        corrected = edits.attach(
            cleared(gold.sentence, scheme, Layer), scheme, node.id, node.parent
        )
        proposing.append(timed(lambda s=corrected, g=gold: model.propose(s, g.scheme))[1])
        learning.append(timed(lambda g=gold: model.update(g))[1])
    return [f"{1000 * percentile(times):.0f} ms" for times in (proposing, learning)]


def parsing_times(model, bare, scheme, row):
    """Ours and UDPipe's by turns, the best of five each. No word is remembered between turns."""
    ours, theirs = [], []
    gc.freeze()  # the collector need not scan the corpora
    for _ in range(5):
        _form_facts.cache_clear()
        start = time.process_time()
        for sentence in bare:
            model.propose(sentence, scheme, ranked=False)
        ours.append(time.process_time() - start)
        if row:
            text = "\n\n".join(peers.blocks(row[0], "test")) + "\n\n"
            theirs.append(peers.udpipe_parse(peers.CACHE / f"udpipe-{row[0]}-{row[1]}", text)[1])
    return min(ours), min(theirs, default=0)


def measure(language, count):
    train, test = (views(f"conllu/{language}/{part}.conllu") for part in ("train", "test"))
    train = sample_evenly(train, count)
    scheme, run = test[0].scheme, "--peers" in sys.argv
    udpipe, spacy = (peers.result(peer, language, count, run=run) for peer in ("udpipe", "spacy"))
    bare = [cleared(view.sentence, scheme, Layer) for view in test]
    model = Model.untrained(scheme.kind)
    model.learn(train[:20])  # loads the kernels
    model.propose(bare[0], scheme)
    training = timed(lambda: model.learn(train), time.process_time)[1]
    accuracies, errors = scores(model, test)
    name, words = f"{language} {len(train):,}", sum(len(view.terminals) for view in test)
    cells = [
        f"{100 * ours:.1f}" + (f" ({100 * udpipe[key]:.1f})" if udpipe else "")
        for ours, key in zip(accuracies, ("las", *LAYERS.values()), strict=True)
    ]
    line(name, *cells, 100 * spacy["las"] if spacy else "", *(f"{e:.3f}" for e in errors))
    parsing, theirs = parsing_times(model, bare, scheme, udpipe and (language, count))
    speeds = [f"{training:.1f} s", f"{words / parsing:,.0f}"]
    if udpipe:
        speeds[0] += f" ({udpipe['training'] / training:.0f}×)"
        speeds[1] += f" ({theirs / parsing:.1f}×)"
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    return name, *speeds, *latencies(model, test), f"{memory:,} MB"


if __name__ == "__main__":
    rows = [row.split(":") for row in [a for a in sys.argv[1:] if ":" in a] or ROWS]
    heading(
        "Sentences",
        "LAS",
        "UPOS",
        "XPOS",
        "Morphology",
        "Lemma",
        "spaCy's LAS",
        "ECE, heads",
        "ECE, tags",
    )
    speeds = [measure(language, int(count)) for language, count in rows]
    heading(
        "Sentences", "Training", "Words a second", "Proposing again", "Learning one", "Peak memory"
    )
    for row in speeds:
        line(*row)
