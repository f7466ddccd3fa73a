"""Chunks, alignment, projection and translation. Parts can be named: `python parallel.py chunks`.

With `dev`, translation is scored on the last 500 training pairs.
"""

import sys
import time
from collections import Counter
from itertools import islice

import numpy as np
import sacrebleu
from nltk.translate import AlignedSent, IBMModel2

from corpora import DATA, heading, line, percentile, timed, treebank, views
from treewright.cascades.grammars import Chunker
from treewright.formats.alignments.pharaoh import read_pharaoh
from treewright.formats.document import ReadOptions
from treewright.parallel.aligning import Aligner, analysed
from treewright.parallel.projection import projected
from treewright.parallel.statistics import WordAligner
from treewright.parallel.translating import learned_translator
from treewright.parallel.weights import TranslationWeights
from treewright.project.parallel.texts import read_side
from treewright.proposals.model import Model, sample_evenly
from treewright.training.simulation import Simulation
from treewright.treebank.clearing import cleared
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView, is_punctuation


def side(name, **options):
    return [i.view for i in read_side(str(DATA / "parallel" / name), ReadOptions(), **options)]


def kernels(view):
    """A treebank's phrases up to their noun, which is as far as a chunk goes.

    In TIGER that is the last noun kernel of a phrase of several words. In the Penn Treebank it is
    a noun phrase without another inside, and a preposition with the first such.
    """
    places = {node.id: number for number, node in enumerate(view.terminals)}

    def words(node):
        return sorted(places[each.id] for each in view.subtree(node.id) if each.id in places)

    def is_base(node):
        return (
            view.form(node) == "NP"
            and words(node)
            and all(view.form(n) != "NP" or not words(n) for n in view.subtree(node.id)[1:])
        )

    for node in (node for node in view.phrases if view.form(node) in ("NP", "PP") and words(node)):
        if "tiger" in view.scheme.tagsets:
            ends = [
                words(c)[-1] for c in view.children[node.id] if view.relation(c) in ("NK", "AC")
            ]
        else:
            inside = view.subtree(node.id) if view.form(node) == "PP" else [node]
            ends = sorted(words(each)[-1] for each in inside if is_base(each))[:1]
        if ends and (max(ends) > words(node)[0] or "tiger" not in view.scheme.tagsets):
            yield view.form(node), words(node)[0], max(ends)


def chunks():
    heading("Treebank", "Chunk", "Precision", "Recall")
    for title, name in (("PCC", "tiger/pcc"), ("Penn sample", "penn/ptb-sample")):
        chunker, counts = Chunker(), Counter()
        for view in views(name):
            places, found = {node.id: number for number, node in enumerate(view.terminals)}, set()
            all_ = list(chunker.chunked(view).chunks())[:-1]
            flat = {child for c in all_ if c.tag == "PP" and title == "PCC" for child in c.children}
            for chunk in (chunk for chunk in all_ if chunk not in flat):
                own = [places[word.id] for word in chunk.words()]
                if own[0] < own[-1] or title != "PCC":
                    found.add((chunk.tag[:2], own[0], own[-1]))
            gold = set(kernels(view))
            for kind, spans in (("found", found), ("gold", gold), ("right", found & gold)):
                counts.update((span[0], kind) for span in spans)
        for label in ("NP", "PP"):
            line(
                title,
                label,
                *(100 * counts[label, "right"] / counts[label, k] for k in ("found", "gold")),
            )


def alignment():
    names = "gold-alignment/test.{}", "pud/{}.conllu", "tatoeba/tatoeba.{}"
    sides = [
        [
            view
            for name in names
            for view in side(name.format(language), is_tokenised="gold" in name)
        ]
        for language in ("de", "en")
    ]
    lines = read_pharaoh((DATA / "parallel/gold-alignment/de-en.wa").read_text(), "")
    gold = {(n, i, j) for n, links in enumerate(lines) for i, j, _ in links}
    chunker, pairs = Chunker(), list(zip(*sides, strict=True))
    trees = [(analysed(a, chunker), analysed(b, chunker)) for a, b in pairs]
    aligner = Aligner(trees)
    ours = {
        (n, *link[:2])
        for n in range(100)
        for link in aligner.linking(trees[n]).links
        if link.method != "R"
    }

    def for_nltk(pairs):
        return [
            AlignedSent(*([form.lower() for form in view.forms] for view in pair)) for pair in pairs
        ]

    IBMModel2(corpus := for_nltk(pairs), 5)
    theirs = {(n, i, j) for n in range(100) for i, j in corpus[n].alignment if j is not None}
    many = list(zip(side("multi30k/train.de"), side("multi30k/train.en"), strict=True))
    runs = (
        lambda: WordAligner([(a.forms, b.forms) for a, b in many]),
        lambda: IBMModel2(for_nltk(many), 5),
    )
    heading("Aligner", "Error rate", "Training on 20,000 pairs")
    for name, links, run in zip(
        ("Treewright", "NLTK's IBM Model 2"), (ours, theirs), runs, strict=True
    ):
        error = 100 - 200 * len(links & gold) / (len(links) + len(gold))
        line(name, error, f"{timed(run, time.process_time)[1]:.1f} s")


def projection():
    gold, english, chunker = views("parallel/pud/de.conllu"), side("pud/en.conllu"), Chunker()
    bare = [TreeView(cleared(view.sentence, view.scheme, Layer), view.scheme) for view in gold]
    trees = [
        (analysed(a, chunker), analysed(b, chunker)) for a, b in zip(bare, english, strict=True)
    ]
    aligner, right = Aligner(trees), []
    links = [{tie[:2]: sure for tie, sure in aligner.proposed(pair).items()} for pair in trees]
    for view, truth, other, own in zip(bare, gold, english, links, strict=True):
        found = projected(view, other, own)
        for a, b in zip(found.terminals, truth.terminals, strict=True):
            right.append(
                (a.parent == b.parent, found.value(a, Role.TAG) == truth.value(b, Role.TAG))
            )
    heading("UAS", "Tags", "Corrections in 100 sentences, with projection", "Without")
    corrections = []
    for translations in (dict(enumerate(zip(english, links, strict=True))), {}):
        with Simulation(treebank("parallel/pud/de.conllu")) as simulation:
            simulation.translations = translations
            corrections.append(
                sum(c["reproposing"] for c in islice(simulation.work(by_doubt=False), 100))
            )
    line(*map(float, 100 * np.mean(right, axis=0)), *(f"{count:,}" for count in corrections))


def tagged(language, *parts):
    model = Model(Kind.DEPENDENCY, {Layer.TAGS: "instant-tags"})
    model.learn(sample_evenly(views(f"conllu/{language}/train.conllu"), 6000))
    for part in parts:
        found = side(f"multi30k/{part}.{language}")
        yield [
            TreeView(model.propose(v.sentence, v.scheme, ranked=False).sentence, v.scheme)
            for v in found
        ]


def translation():
    (german, inputs), (english,) = tagged("de", "train", "val"), tagged("en", "train")
    references = [view.sentence.text for view in side("multi30k/val.en")]
    if "dev" in sys.argv:
        german, inputs = german[:-500], german[-500:]
        english, references = english[:-500], [view.sentence.text for view in english[-500:]]
    chunker = Chunker()

    def prepared():
        trees = [
            (analysed(a, chunker), analysed(b, chunker))
            for a, b in zip(german, english, strict=True)
        ]
        return learned_translator(trees, TranslationWeights(), {}, True)

    translator, seconds = timed(prepared)
    drafts, times = zip(
        *(timed(lambda v=v: translator.draft(analysed(v, chunker)).text) for v in inputs),
        strict=True,
    )
    examples = translator.examples

    def word_for_word(view):
        def best(form):
            counts = Counter(
                t.translation for t in examples.uses(form.lower()).templates if len(t.forms) == 1
            )
            return " ".join(counts.most_common(1)[0][0]) if counts else form

        forms = [word.form for word in analysed(view, chunker).words()]
        text = "".join(" " * (not is_punctuation(word)) + word for word in map(best, forms)).strip()
        return text[:1].upper() + text[1:]

    keys = [example.key for example in examples.numbers]
    lengths = np.array([len(german[key].forms) for key in keys])

    def nearest(view):
        likeness = examples.likeness([form.lower() for form in view.forms]) / (
            lengths + len(view.forms)
        )
        return english[keys[likeness.argmax()]].sentence.text

    heading("Method", "chrF", "BLEU")
    for name, texts in (
        ("Templates", drafts),
        ("Word for word", map(word_for_word, inputs)),
        ("Nearest example", map(nearest, inputs)),
    ):
        texts = list(texts)
        line(
            name,
            *(
                score(texts, [references]).score
                for score in (sacrebleu.corpus_chrf, sacrebleu.corpus_bleu)
            ),
        )
    print(
        f"\nA sentence, 95th percentile: {1000 * percentile(times):.0f} ms. Preparing "
        f"{len(keys):,} examples: {seconds:.0f} s"
    )


if __name__ == "__main__":
    for part in (chunks, alignment, projection, translation):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
