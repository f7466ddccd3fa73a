import pytest

import treewright
from support.chunks import cascade, tree
from support.samples import GERMAN, written
from treewright.cascades.automata import CascadeError, automata_text, read_automata
from treewright.cascades.engine import Cascade
from treewright.cascades.grammars import built_in
from treewright.cascades.tokens import spelled


@pytest.mark.parametrize(
    ("automata", "result"),
    [
        (["1.1.a, 1, A 0 1 chunk(X), B 1 2, A 2 1"], "[X a] b c"),  # cut after the last final state
        (["1.1.a, 1 2, * 0 1 chunk(X), A 0 2 chunk(Y)"], "[Y a] [X b] [X c]"),
        (["1.1.a, 1 2, *@1 0 1 chunk(X), A 0 2 chunk(Y)"], "[X a] [X b] [X c]"),
        (["1.1.a, 2, A 0 1 chunk(X), A 0 2 chunk(Y), C 1 2"], "a b c"),  # no backtracking
        (["2.1.b, 2, X 0 1 chunk(Y), B 1 2", "1.1.a, 1, A 0 1 chunk(X)"], "[Y [X a] b] c"),
        (["1.1.a, 2, scan(A,back) 0 1, !C 1 2 delete();word(d,D,d)"], "a d c"),
        (["1.1.a, 3, A 0 1 chunk(X), * 1 1, !next(*) 1 2, back(C) 2 3"], "[X a b] c"),
        (
            [
                "1.1.a, 2, A 0 1 chunk(X), call(b) 1 2",
                "1.1.b, 2, subAutomaton() 0 1, B 1 3, return() 3 4, * 4 2",
            ],
            "[X a b] c",
        ),
        (
            ["1.1.a, 1, A 0 1 chunk(X), B 1 1", "2.1.b, 3, down(X) 0 1, A 1 2 delete(), up() 2 3"],
            "[X b] c",
        ),
        (
            ["1.1.a, 1, A 0 1 chunk(X), B 1 1", "2.1.b, 2, modifyIn(X) 0 1, B|C 1 2 chunk(Y)"],
            "[X a [Y b]] c",
        ),
    ],
)
def test_the_engine(automata, result):
    assert spelled(cascade(*automata).run(tree("a/A b/B c/C").children)) == result


@pytest.mark.parametrize(
    ("arc", "cause"),
    [
        ("- 0 1", "without reading"),
        ("- 0 0", "keeps coming back"),
        ("call(a) 0 1", "circle"),
        ("call(b) 0 1", "No automaton"),
        ("scam(A) 0 1", "no condition"),
        ("A 0 1 chunk()", "takes 1"),
        ("A 0 1 chunkEnd()", "No chunk is open"),
        ("A@0 0 1", "priority"),
    ],
)
def test_an_error_names_its_arc(arc, cause):
    with pytest.raises(CascadeError, match=cause) as caught:
        cascade(f"1.1.a, 1, Z 0 1, {arc}").run(tree("a/A").children)
    assert (caught.value.arc.condition, caught.value.line) == (arc.split()[0], 5)


@pytest.mark.parametrize("name", ["german", "english", "generation"])
def test_the_text_format_loses_nothing(name):
    text = automata_text(built_in(name))
    assert automata_text(read_automata(text)) == text and "#! begin definition" in text


@pytest.mark.parametrize(
    ("name", "words", "result"),
    [
        (
            "german",
            "am/APPRART Donnerstag/NN kommt/VVFIN er/PPER im/APPRART Zug/NN an/PTKVZ",
            "[PP.T an dem Donnerstag] ankommt [NP er] [PP in [NP dem Zug]]",
        ),
        (
            "german",
            "ich/PPER weiß/VVFIN ,/$, dass/KOUS Herr/NN Kunz/NE um/APPR 3/CARD Uhr/NN geht/VVFIN",
            "[NP ich] weiß , [S dass [NP Herr Kunz] [PP.T um 3 Uhr] geht]",
        ),
        (
            "german",
            "das/PDS passt/VVFIN wir/PPER kommen/VVFIN",
            "[S [NP das] passt] [S [NP wir] kommen]",
        ),
        ("german", "er/PPER kommt/VVFIN und/KON geht/VVFIN", "[NP er] kommt und geht"),
        (
            "english",
            "I/PRP need/NN the/DT old/JJ room/NN on/IN Monday/NNP if/RB it/PRP rains/VBZ",
            "[NP I] need [NP the old room] [PP.T on Monday] [S if [NP it] rains]",
        ),
    ],
)
def test_the_grammars(name, words, result):
    assert spelled(Cascade(built_in(name)).run(tree(words).children)) == result


@pytest.mark.parametrize(
    ("words", "tag"),
    [("er/PPER will/VMFIN gehen/VVFIN ./$.", "VVINF"), ("wir/PPER gehen/VVINF ./$.", "VVFIN")],
)
def test_tag_repairs(words, tag):
    assert Cascade(built_in("german")).run(tree(words).children)[-2].tag == tag


def test_it_proposes_where_no_tree_exists(tmp_path):
    tagged = written(tmp_path, "a.tt", "Der\tART\nHund\tNN\nbellt\tVVFIN\nim\tAPPRART\nHof\tNN\n")
    treewright.train(GERMAN, model=tmp_path / "m", method="cascade")
    treewright.propose(tagged, tmp_path / "a.mrg", model=tmp_path / "m")
    text = " ".join((tmp_path / "a.mrg").read_text().split())
    assert "(NP (ART Der) (NN Hund))" in text and "(PP (APPRART im) (NN Hof))" in text
