import random
from collections import Counter
from math import exp

import nltk
import pytest

from support.data import treebank
from support.samples import GERMAN, written
from treewright.proposals.grammars.backtracking import shift_reduce, top_down
from treewright.proposals.grammars.bench import GrammarBench
from treewright.proposals.grammars.binary import BinaryGrammar
from treewright.proposals.grammars.cyk import Chart
from treewright.proposals.grammars.earley import earley
from treewright.proposals.grammars.extracting import Splitting, extracted, rare_rules
from treewright.proposals.grammars.notation import grammar_text, read_grammar
from treewright.proposals.model import Model
from treewright.proposals.model_file import model_bytes, model_from
from treewright.proposals.phrases.skeleton import Skeleton, bracket_f1
from treewright.treebank import edits
from treewright.treebank.clearing import cleared
from treewright.treebank.gaps import what_is_lacking
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

CHILDREN = "die Kinder und der Hund schlafen vor dem Baum"
WORDS = """
    Conj -> "und"
    D -> "der" | "die" | "dem"
    N -> "Hund" | "Kinder" | "Baum"
    P -> "vor"
    V -> "schlafen"
"""
NORMAL_FORM = """
    S -> NP VP | N VP | N V | NE VP | NE V | PRON VP | PRON V | S Conj+S
    Conj+S -> Conj S
    VP -> V NP | V PP | V NP+NP | VP PP | VP Conj+VP | V Conj+VP
    Conj+VP -> Conj VP | Conj V
    NP+NP -> NP NP
    NP -> D N | NP Conj+NP | N Conj+NP | NE Conj+NP | PRON Conj+NP
    N -> AP N | A N | N PP
    Conj+NP -> Conj NP | Conj N | Conj NE | Conj PRON
    PP -> P NP | P N | P NE | P PRON | PP Conj+PP
    Conj+PP -> Conj PP
    AP -> Adv AP | Adv A | AP Conj+AP | A Conj+AP
    Conj+AP -> Conj AP | Conj A
"""
RECURSIVE = """
    S -> NP VP | S Conj S
    VP -> V | V NP | V NP NP | VP PP | VP Conj VP
    NP -> D Nbar | Nbar | NE | PRON | NP Conj NP
    Nbar -> AP Nbar | Nbar PP | N
    PP -> P NP | PP Conj PP
    AP -> AdvP AP | A | AP Conj AP
    AdvP -> Adv
"""


def prepared(text, sentence):
    grammar, mistakes = read_grammar(text)
    assert not mistakes
    return grammar, [grammar.matching(word, "") for word in sentence.split()]


def chart_of(text, sentence):
    grammar, leaves = prepared(text, sentence)
    return Chart(BinaryGrammar(grammar), leaves)


def views(path):
    return [TreeView(sentence, treebank(path).scheme) for sentence in treebank(path).sentences]


def test_the_worked_cyk():
    chart = chart_of(NORMAL_FORM + WORDS, CHILDREN)
    spans = [(i, j) for i in range(9) for j in range(i + 2, 10)]
    assert {f"{symbol} {i + 1}{j}" for i, j in spans for symbol in chart.cell(i, j)} == {
        "NP 12", "NP 15", "NP 25", "NP 45", "NP 89", "PP 79", "VP 69", "Conj+NP 35", "Conj+S 39",
        "S 19", "S 29", "S 49", "S 56", "S 59",
    }  # fmt: skip
    assert [str(parse.derivation) for parse in chart.parses(9)] == [
        "(S (NP (NP (D die) (N Kinder)) (Conj+NP (Conj und) (NP (D der) (N Hund)))) "
        "(VP (V schlafen) (PP (P vor) (NP (D dem) (N Baum)))))"
    ]


def test_the_worked_shift_reduce():
    text = """
        S -> NP VP
        VP -> V | V NP | V NP NP | VP PP
        NP -> D N | D AP N
        V -> "sieht"
        D -> "das" | "den"
        N -> "Mädchen" | "Jungen" | "Kinder"
    """
    parsing = shift_reduce(*prepared(text, "das Mädchen sieht den Jungen"), 9, 1000)
    steps, path = [row[0] for row in parsing.trace], []
    for step in steps[: steps.index("accept")]:
        path = path[:-1] if step == "back up" else [*path, step.replace("reduce ", "").split()[0]]
    assert " ".join(path) == "shift D shift N NP shift V shift D shift N NP VP S"
    assert len(parsing.parses) == 1 and "reduce VP → V" in steps
    failed = shift_reduce(*prepared(text, "das Mädchen sieht Kinder"), 9, 1000)
    assert not failed.parses and not failed.stopped


def test_the_worked_earley():
    parsing = earley(*prepared(RECURSIVE + WORDS, CHILDREN), 9, 10_000)
    sizes = Counter(span.split("–")[1] for span, _, _ in parsing.trace)
    assert list(sizes.values()) == [21, 12, 16, 20, 12, 18, 31, 20, 12, 17]
    assert len(parsing.parses) == 1


def test_the_worked_pcfg():
    text = """
        S -> NP VP [.7] | NP V [.2]
        VP -> V NP [.3] | VP PP [.1]
        NP -> D N [.6] | NP PP [.2]
        PP -> P NP [.8]
        D -> "der" [.2] | "den" [.1] | "dem" [.1]
        N -> "Junge" [.2] | "Hund" [.1] | "Keks" [.1]
        V -> "sieht" [.1]
        P -> "mit" [.2]
    """
    chart = chart_of(text, "der Junge sieht den Hund mit dem Keks")
    cells = [("NP", 0, 2), ("S", 0, 3), ("PP", 5, 8), ("S", 0, 5), ("NP", 3, 8), ("VP", 2, 8)]
    found = [exp(chart.cell(i, j)[symbol]) for symbol, i, j in cells]
    found += [exp(parse.log_probability) for parse in chart.parses(9)]
    assert [*found, exp(chart.log_probability)] == pytest.approx(
        [
            0.024,
            4.8e-4,
            9.6e-4,
            3.024e-6,
            1.152e-6,
            3.456e-8,
            5.80608e-10,
            2.90304e-10,
            8.70912e-10,
        ],
        abs=0,
        rel=1e-9,
    )


def test_all_parsers_find_nltks_trees_with_unary_and_empty_rules():
    chance, parsed = random.Random(3), 0
    for _ in range(120):
        lines = []
        for number, left in enumerate("SAB"):
            # A longer rule has a word, and a unary one goes downwards, so no derivation loops.
            rights = {"ε" if number else "A B", '"a"', "SABB"[number + 1] if number < 2 else '"b"'}
            for _ in range(2):
                right = [
                    *chance.choices("SAB", k=chance.randint(1, 2)),
                    chance.choice(['"a"', '"b"']),
                ]
                rights.add(" ".join(chance.sample(right, len(right))))
            lines.append(f"{left} -> {' | '.join(sorted(rights))}")
        text, words = "\n".join(lines), chance.choices("ab", k=chance.randint(1, 3))
        grammar, leaves = prepared(text, " ".join(words))
        chart = Chart(BinaryGrammar(grammar), leaves)
        if len(best := chart.parses(300)) == 300:
            continue
        oracle = nltk.ChartParser(nltk.CFG.fromstring(text.replace("ε", "")))
        known = all(f'"{word}"' in text for word in words)
        wanted = sorted(tree.pformat(10_000) for tree in oracle.parse(words)) if known else []
        assert sorted(str(p.derivation) for p in best) == wanted
        assert sorted(str(p.derivation) for p in earley(grammar, leaves, 10**5, 10**7)[0]) == wanted
        for parser in (shift_reduce, top_down):
            found = [str(p.derivation) for p in parser(grammar, leaves, 20, 1500).parses]
            assert set(found) <= set(wanted) and len(set(found)) == len(found)
            parsed += bool(found)
        scores = [parse.log_probability for parse in best]
        assert scores == pytest.approx(sorted(scores, reverse=True))
        assert not best or exp(chart.log_probability) == pytest.approx(sum(map(exp, scores)))
    assert parsed > 100


def test_a_cycle_of_unary_rules_ends_and_is_summed():
    text = 'S -> A [0.5] | "a" [0.25]\nA -> S'
    chart = chart_of(text, "a")
    assert exp(chart.log_probability) == pytest.approx(0.5) and len(chart.parses(9)) == 1
    for parser in (earley, shift_reduce, top_down):
        assert [str(p.derivation) for p in parser(*prepared(text, "a"), 9, 999).parses] == ["(S a)"]


def test_top_down_copes_with_left_recursion_and_stops_at_its_limit():
    text = 'S -> S S | "a"'
    assert len(top_down(*prepared(text, "a a a a"), 99, 10_000).parses) == 5
    stopped = top_down(*prepared(text, "a " * 30 + "b"), 99, 500)
    assert stopped.stopped and len(stopped.trace) == 500


def test_mistakes_are_told_by_line():
    text = 'S -> A\nA B\n# fine\nA -> "x\nA -> B [2]\nB -> C [0.7] | D [0.7]\nC -> \nS -> A'
    assert [(line, words.split()[1]) for line, words in read_grammar(text)[1]] == [
        (2, "rule"), (4, "quotation"), (5, "is"), (6, "probabilities"), (7, "right"), (8, "→"),
    ]  # fmt: skip


@pytest.mark.parametrize("how", [Splitting(), Splitting(True, True, 0), Splitting(True, False, 2)])
def test_an_extracted_grammar_covers_its_treebank_and_survives_as_text(how, tmp_path):
    odd = written(tmp_path, "a.mrg", '(S (A|B (# #) (" x) (x^y z)) (@ y) (-> z) ([ a))')
    for trees in (views(odd), [view for view in views(GERMAN) if view.phrases]):
        grammar, mistakes = read_grammar(grammar_text(extracted(trees, how)))
        assert not mistakes
        assert [r[:2] for r in grammar.rules] == [r[:2] for r in extracted(trees, how).rules]
        bench = GrammarBench(grammar)
        assert not any(map(bench.why_not_covered, trees))
        best = (bench.adopted(v, bench.parse(v, "CYK", 1, 0).parses[0]) for v in trees)
        adopted = (Skeleton.of(TreeView(sentence, trees[0].scheme)) for sentence in best)
        assert bracket_f1(zip(adopted, map(Skeleton.of, trees), strict=True)) > 0.8


def test_relative_frequencies_and_rare_rules(tmp_path):
    trees = views(written(tmp_path, "a.mrg", "(S (A a))\n" * 3 + "(S (B b) (A a))\n" * 2))
    assert [rule[1:] for rule in extracted(trees, Splitting()).expansions["S"]] == [
        (("A",), 0.6), (("B", "A"), 0.4),
    ]  # fmt: skip
    assert [(str(rule), places) for rule, places in rare_rules(trees)] == [("S → B A", [3, 4])]


def test_the_pcfg_proposes_around_what_is_built_and_rejected():
    trees = [view for view in views(GERMAN) if view.phrases]
    model, scheme = Model.untrained(Kind.PHRASE, ("pcfg",)), trees[0].scheme
    model.learn(trees)
    model = model_from(model_bytes(model), "model")
    for gold in trees:
        bare = cleared(gold.sentence, scheme, [Layer.SYNTAX])
        view = TreeView(model.propose(bare, scheme).sentence, scheme)
        assert view.phrases and not what_is_lacking(view)
        rejecting = edits.dissolve(view.sentence, scheme, view.phrases[0].id)
        again = TreeView(model.propose(rejecting, scheme).sentence, scheme)
        assert view.spans[view.phrases[0].id] not in [again.spans[p.id] for p in again.phrases]
        built = edits.group(bare, scheme, [word.id for word in gold.terminals[1:3]], "NP", "own")
        again = TreeView(model.propose(built, scheme).sentence, scheme)
        assert again.spans["own"] == 0b110 and not what_is_lacking(again)
