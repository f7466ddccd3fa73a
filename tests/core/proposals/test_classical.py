import re
from collections import defaultdict
from itertools import product

import numpy as np
import pytest

from support.data import corpus, read
from support.samples import CZECH, ENGLISH, conllu, written
from treewright.compiled import integers
from treewright.inference.trees import best_tree
from treewright.inference.viterbi import posteriors, viterbi
from treewright.proposals.dependencies.classical import MEASURES, candidate_arcs, share_to_zero
from treewright.proposals.model import Model
from treewright.proposals.model_file import model_bytes, model_from
from treewright.proposals.registry import methods_for
from treewright.proposals.tags.brill import BrillCorpus, learn_rules
from treewright.proposals.words import TagReader, position_names
from treewright.treebank import edits
from treewright.treebank.clearing import cleared
from treewright.treebank.faults import structural_faults
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

# The figures of Dipper's lecture example: each word's emissions, and the transitions.
EMISSIONS = """ARTDEF .01721854 PDS .04761882|ADJA .0070922|NN .00053763
|VAFIN .12587404 VVFIN .09745763|ADV .03106796 KON .00873362|PTKNEG .99999851
|ADV .01941748 KON .03056769|ADV .00970874
|APPR .04093567 PTKA .66665556 PTKVZ .05128205 PTKZU .99999844|VVINF .00591716|S .92705139"""
STEPS = """START ARTDEF .19575472,START PDS .01179245,START ADJA .05424528,ARTDEF ADJA .31788079,
ADJA NN .82891247,NN VAFIN .0195122,NN VVFIN .10182927,VAFIN ADV .16083916,VVFIN ADV .09976247,
VAFIN KON .00699301,VVFIN KON .03800475,ADV PTKNEG .01635992,PTKNEG ADV .32835821,
ADV ADV .15132924,KON ADV .14159292,ADV APPR .18200409,ADV PTKA .00408998,ADV PTKVZ .00817996,
ADV PTKZU .01431493,PTKVZ VVINF .02631579,PTKZU VVINF .984375,VVINF S .36734694"""


def test_viterbi_finds_the_lectures_path():
    tags = sorted(set(re.findall("[A-Z]+", STEPS)))
    steps, emissions = np.full((len(tags),) * 2, -np.inf), np.full((11, len(tags)), -np.inf)
    for before, tag, p in map(str.split, STEPS.split(",")):
        steps[tags.index(before), tags.index(tag)] = np.log(float(p))
    for row, word in zip(emissions, EMISSIONS.split("|"), strict=True):
        for tag, p in re.findall(r"([A-Z]+) (\S+)", word):
            row[tags.index(tag)] = np.log(float(p))
    path, score = viterbi(steps[tags.index("START")], steps, emissions)
    assert (
        " ".join(tags[n] for n in path) == "ARTDEF ADJA NN VVFIN ADV PTKNEG ADV ADV PTKZU VVINF S"
    )
    assert np.exp(score) == pytest.approx(4.53277e-25, rel=1e-4, abs=0)


def test_posteriors_equal_a_sum_over_all_paths():
    random = np.random.default_rng(0)
    start, steps, emissions = (random.normal(size=size) for size in (3, (3, 3), (4, 3)))
    sums = np.zeros((4, 3))
    for path in map(np.array, product(range(3), repeat=4)):
        score = start[path[0]] + steps[path[:-1], path[1:]].sum() + emissions[range(4), path].sum()
        sums[range(4), path] += np.exp(score)
    assert posteriors(start, steps, emissions) == pytest.approx(sums / sums[0].sum())


def test_brill_learns_the_lectures_rule():
    sources = corpus("conllu").parents[1].glob("*/004_*.txt")
    lines = (line for path in sources for line in path.read_text("utf-8").split("\n"))
    example = next((line for line in lines if "ARTDEF → PRELS die/" in line), None)
    if example is None:
        pytest.skip("the lecture's text is not beside the data")
    words = re.findall(r"(\S+)/([A-Z]+)(?: → ([A-Z]+))?", example)
    numbers = defaultdict(lambda: len(numbers))
    first = integers([numbers[tag] for _, tag, _ in words])
    truth = integers([numbers[mended or tag] for _, tag, mended in words])
    assert (len(words), (first != truth).sum()) == (68, 4)
    text = BrillCorpus([([form for form, *_ in words], [True] * 68, first)])
    best, second = learn_rules(text, truth, len(numbers), 1)
    assert best == (
        numbers["ARTDEF"],
        numbers["PRELS"],
        "the tag before is",
        (numbers["C"],),
        "",
        3,
    )
    assert (second.old, second.new, second.gain) == (numbers["VVFIN"], numbers["VVPP"], 1)
    assert (text.tags[text.places] == truth).all()


def test_the_decoder_breaks_a_cycle_where_it_costs_least():
    scores = np.array([[0, 0, 0, 0], [5, 0, 10, 0], [1, 11, 0, 0], [1, 4, 8, 0]], float)
    assert best_tree(scores, False)[1:].tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("joint", 1 / 8), ("conditional", 1 / 2), ("reverse-conditional", 1 / 4), ("jaccard", 1 / 5),
     ("pointwise-mutual-information", 1), ("sokal-michener", 1 / 2), ("first-kulczynski", 1 / 4)],
)  # fmt: skip
def test_association_measures(name, expected):
    table = (1, 1, 3, 11, 16) if name.startswith("point") else (1, 1, 3, 3, 8)
    assert MEASURES[name](*table) == pytest.approx(expected)


def views_of(path):
    document = read(path)
    return [TreeView(sentence, document.schemes[0]) for sentence in document.sentences]


@pytest.mark.parametrize(("method", "tag"), [("commonest-tag", "VERB"), ("hmm", "NOUN")])
def test_only_the_markov_model_reads_the_context(method, tag, tmp_path):
    verb, noun = "we/2/a/PRON run/0/root/VERB", "the/2/a/DET run/0/root/NOUN"
    views = views_of(written(tmp_path, "run.conllu", conllu(*[verb] * 5, *[noun] * 3)))
    model, scheme = Model(Kind.DEPENDENCY, {Layer.TAGS: method}), views[0].scheme
    model.learn(views)
    proposed = TreeView(
        model.propose(cleared(views[-1].sentence, scheme, Layer), scheme)[0], scheme
    )
    assert proposed.value(proposed.terminals[1], Role.TAG) == tag


@pytest.mark.parametrize("method", [name for name, *_ in methods_for(Kind.DEPENDENCY)])
def test_every_method_learns_saves_and_keeps_corrections(method):
    views, model = views_of(ENGLISH), Model.untrained(Kind.DEPENDENCY, (method,))
    model.learn(views[:15])
    model = model_from(model_bytes(model), "model")
    model.update(views[15])
    gold, scheme = views[0], views[0].scheme
    bare = cleared(gold.sentence, scheme, Layer)
    view = TreeView(model.propose(bare, scheme).sentence, scheme)
    pairs = list(zip(view.terminals, gold.terminals, strict=True))
    assert (
        sum(view.value(a, Role.TAG) == gold.value(b, Role.TAG) for a, b in pairs) > len(pairs) / 2
    )
    corrected = edits.set_value(edits.attach(bare, scheme, "3", "1"), scheme, "1", "upos", "X")
    view = TreeView(model.propose(corrected, scheme).sentence, scheme)
    assert (view.nodes["3"].parent, view.value(view.nodes["1"], Role.TAG)) == ("1", "X")
    assert all(node.parent for node in view.terminals) and not list(structural_faults(view))


def test_the_source_parsers_counts():
    is_arc, is_true = candidate_arcs(integers([0, 2, 3, 0, 3, 6, 4, 0]))
    assert (is_arc.sum(), is_true.sum()) == (49, 7)
    shares = share_to_zero(0, 1.22), share_to_zero(5.1, 5.97)
    assert shares == pytest.approx((0.5495, 0.1248), abs=1e-4)


def test_a_positional_tag_is_taken_apart():
    categories = TagReader(position_names(read(CZECH).schemes[0])).categories("AAFS1----2A----")
    assert "".join(categories.values()) == "AAFS12A"
    assert [categories[name] for name in ("Gender", "Number", "Case")] == ["F", "S", "1"]


@pytest.mark.parametrize("heads", [[2, 3, 0, 3, 6, 4, 0], [3, 0, 2, 0]])
def test_the_decoder_finds_projective_and_crossing_trees(heads):
    assert best_tree(np.eye(len(heads) + 1)[[0, *heads]], False)[1:].tolist() == heads
