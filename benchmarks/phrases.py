"""Phrase proposals beside our own PCFG. Every tenth sentence is test, and tags are given."""

import time

from corpora import DATA, heading, line, percentile, timed, views
from proposals import calibration_error
from treewright.comparison.matching import AnnotatedSentence, AnnotationSet, Pairing
from treewright.comparison.rating_matrix import ComparisonOptions, RatingMatrix
from treewright.comparison.report import report
from treewright.proposals.doubts import phrase_confidences
from treewright.proposals.grammars.binary import BinaryGrammar
from treewright.proposals.grammars.cyk import Chart
from treewright.proposals.grammars.extracting import Splitting, extracted
from treewright.proposals.model import Model, sample_evenly
from treewright.proposals.phrases.skeleton import Skeleton
from treewright.treebank import edits
from treewright.treebank.clearing import cleared
from treewright.treebank.origins import without_origins, without_proposals
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

CORPORA = {
    "Alpino": ("export/alpino-cdb/alpino-cdb.export.gz", (500, None)),
    "PCC": ("tiger/pcc", (500, None)),
    "SQUOIA": ("tiger/squoia/*_DE.xml", (500, None)),
    "GUM": ("penn/gum/gum-train.ptb", (None,)),
}


def split(pattern):
    trees = [view for path in sorted(DATA.glob(pattern)) for view in views(path)]
    return [view for n, view in enumerate(trees, 1) if n % 10], trees[9::10]


def bare(view):
    return cleared(view.sentence, view.scheme, [Layer.SYNTAX])


def scores(model, test):
    proposed, beliefs = [], []
    for gold in test:
        sentence, alternatives = model.propose(bare(gold), gold.scheme)
        view, truth = TreeView(sentence, gold.scheme), Skeleton.of(gold).brackets()
        tree = Skeleton.of(view)
        words = sum(1 << n for n, word in enumerate(tree.words) if any(map(str.isalnum, word)))
        for phrase, chance in phrase_confidences(view, alternatives).items():
            node = tree.ids.index(phrase)
            beliefs.append((chance, (tree.labels[node], tree.spans[node] & words) in truth))
        proposed.append(TreeView(without_origins(sentence), gold.scheme))
    works = [
        AnnotationSet(str(n), [AnnotatedSentence("", v) for v in trees])
        for n, trees in enumerate((test, proposed))
    ]
    found = report(
        RatingMatrix(works, ComparisonOptions(match=Pairing.POSITION), excused=[1]), thorough=False
    )
    names = ("bracket_f1", "discontinuous_f1", "function_bracket_f1")
    return *("" if found[n] is None else 100 * found[n] for n in names), calibration_error(beliefs)


def proposing_again(model, test):
    """After accepting one phrase, at 35 to 45 words."""
    times = []
    for gold in (view for view in test if 35 <= len(view.terminals) <= 45):
        view = TreeView(model.propose(bare(gold), gold.scheme).sentence, gold.scheme)
        for phrase in view.phrases[:3]:
            kept = without_proposals(edits.confirm_phrase(view.sentence, view.scheme, phrase.id))
            times.append(timed(lambda s=kept, g=gold: model.propose(s, g.scheme))[1])
    return f"{1000 * percentile(times):.0f} ms" if times else ""


def cyk_times():
    train, test = split(CORPORA["GUM"][0])
    sentences = [Skeleton.of(view) for view in test if 38 <= len(view.terminals) <= 42]
    heading("GUM grammar", "Rules", "10 best trees of 38 to 42 words, slowest")
    for how in (Splitting(), Splitting(True, False, 1), Splitting(True, True, 2)):
        grammar = extracted(train, how)
        binary = BinaryGrammar(grammar)
        leaves = [grammar.leaves(tree) for tree in sentences]
        times = [
            timed(lambda s=s, b=binary: Chart(b, s).parses(10))[1] for s in leaves[:1] + leaves
        ]
        line(how, f"{len(grammar.rules):,}", f"{max(times[1:]):.2f} s")


def measure(name, method, train, test):
    model = Model(Kind.PHRASE, {Layer.SYNTAX: method})
    model.learn(train[:20])  # loads the kernels
    seconds = timed(lambda: model.learn(train), time.process_time)[1]
    *f1, error = scores(model, test)
    row = f"{name} {len(train):,}", method
    line(*row, *f1, f"{error:.3f}", f"{seconds:.0f} s", proposing_again(model, test))
    if method == "pcfg":
        model.proposers[Layer.SYNTAX].corrector.transformer = None
        line(row[0], "pcfg, uncorrected", *scores(model, test)[:3], "", "", "")


if __name__ == "__main__":
    heading(
        "Sentences", "Method", "F1", "With gaps", "With edge labels", "ECE", "Training", "Again"
    )
    for name, (pattern, sizes) in CORPORA.items():
        train, test = split(pattern)
        for size in sizes:
            measure(name, "instant-phrases", sample_evenly(train, size), test)
        measure(name, "pcfg", train, test)
    cyk_times()
