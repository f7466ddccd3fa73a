"""The source's worked examples, and translating from files."""

import numpy as np
import pytest

import treewright
from support.chunks import tree
from support.commands import run
from support.samples import written
from treewright.parallel.examples import Examples
from treewright.parallel.linking import Linking, WordLink
from treewright.parallel.matching import TreeMatcher, routes
from treewright.parallel.times import in_english, term_of
from treewright.parallel.translating import Translator
from treewright.parallel.weights import TranslationWeights

THURSDAY = "[PP.T am/APPRART Donnerstag/NN]"


def linking(source, target, links, **options):
    pair = tree(source), tree(target)
    given = [WordLink(*map(int, link.split("-")), "D", 1) for link in links.split()]
    return pair, Linking(*pair, np.zeros([len(side.words()) for side in pair]), given, **options)


def test_the_five_methods():
    _, found = linking(
        "[NP ich/PPER] sehe/VVFIN dann/ADV [NP den/ART Hund/NN] [PP in/APPR [NP Bonns/NE "
        "Park/NN]] gern/XY",
        "[NP I/PRP] see/VBP [NP the/DT dog/NN] [PP in/IN [NP a/DT big/JJ park/NN]] gladly/FW",
        "0-0 5-4",
    )
    methods = {found.words[0][link.source].form: link.method for link in found.links}
    assert methods == {
        "ich": "D",
        "in": "D",
        "den": "CP",
        "Hund": "CP",
        "sehe": "WP",
        "Bonns": "SL",
        "Park": "SL",
        "gern": "R",
    }


def test_weights_are_averaged_over_a_link_of_two_words():
    ours, theirs = (
        tree("[NP das/PDS] heisst/VVFIN [NP wir/PPER]"),
        tree("[NP das/PDS] heisst/VVFIN"),
    )
    words = [ours.words()[1], ours.words()[0]]
    terms = TreeMatcher(ours, TranslationWeights()).terms(words, routes(theirs)[theirs.words()[1]])
    assert {str(term.token): score for term, score in terms} == {
        "das": 1,
        "heisst": 2,
        "[NP wir]": -1.5,
    }


@pytest.mark.parametrize(
    ("word", "other", "kind", "path", "weight"),
    [
        ("VVFIN", "NP", "missingS", "=", 3),
        ("VAFIN", "PP", "missingP", "=", 1.5),
        ("APPR", "VVFIN", "full", "-PP", 1),
        ("APPR", "NN", "full", "-PP", 0.2),
        ("NN", "ADV", "missingS", "=", 0.3),
        ("NN", "NN", "full", "S", 0.2),
        ("NN", "NN", "missingP", "=", 0),
    ],
)
def test_the_first_fitting_row_weighs(word, other, kind, path, weight):
    assert TranslationWeights().of(*tree(f"a/{word} b/{other}").children, kind, path) == weight


def test_matching():
    ours = tree(
        f"wahrscheinlich/ADJD hast/VAFIN/haben [NP du/PPER] {THURSDAY} [NP keine/PIAT Zeit/NN]"
    )
    theirs = tree(
        "ja/PTKANT [PP.T heute/ADV] habe/VAFIN/haben [NP ich/PPER] [NP keine/PIAT Zeit/NN]"
    )
    matcher = TreeMatcher(ours, TranslationWeights())
    assert {str(a): str(b) for a, b in matcher.match(ours, theirs).pairs.items()} == {
        "[NP keine Zeit]": "[NP keine Zeit]", "hast": "habe", "[NP du]": "[NP ich]",
        "[PP.T am Donnerstag]": "[PP.T heute]",
    }  # fmt: skip
    assert matcher.match(ours.children[-1], theirs.children[-1]).value == 2


def test_generation():
    examples, day = Examples(), ("[PP.T heute/ADV]", "[PP.T today/NN]")
    for number, each in enumerate(
        [
            (
                f"{day[0]} habe/VAFIN [NP ich/PPER] [NP keine/PIAT Zeit/NN]",
                f"[NP I/PRP] am/VBP not/RB free/JJ {day[1]}",
                "0-4 2-0 1-1 1-2 1-3 3-2 4-3",
            ),
            (
                f"leider/ADV bin/VAFIN [NP ich/PPER] {day[0]} belegt/ADJD",
                f"sorry/UH [NP I/PRP] am/VBP occupied/JJ {day[1]}",
                "0-0 1-2 2-1 3-4 4-3",
            ),
            (
                "[NP das/PDS] ist/VAFIN wirklich/ADV schlecht/ADJD",
                "[NP that/DT] is/VBZ really/RB bad/JJ",
                "0-0 1-1 2-2 3-3",
            ),
        ]
    ):
        examples.add(number, *linking(*each, is_done=True))
    sentence = (
        f"{THURSDAY} habe/VAFIN [NP ich/PPER] leider/ADV wirklich/ADV [NP keine/PIAT Zeit/NN]"
    )
    draft = Translator(examples, TranslationWeights(), {}, True).draft(tree(sentence))
    assert draft.text == "sorry I am really not free on Thursday"
    how = {part.target: part.how for part in draft.parts}
    assert "neighbours" in how["sorry"] and "automaton" in how["really"]


@pytest.mark.parametrize(
    ("words", "english"),
    [
        ("am/A 3./ADJA März/NN", "on March 3rd"),
        ("morgen/ADV Abend/NN", "tomorrow evening"),
        ("am/A Morgen/NN", "in the morning"),
        ("gegen/A drei/CARD Uhr/NN", "around three o'clock"),
    ],
)
def test_time_expressions(words, english):
    assert " ".join(in_english(term_of(tree(f"[PP.T {words}]").children[0]))) == english


def test_translating_files(tmp_path):
    nouns, verbs = (
        {"Hund": "dog", "Mann": "man", "Vogel": "bird"},
        {"singt": "sings", "schläft": "sleeps", "isst": "eats"},
    )
    pairs = [(f"Der {n} {v}.", f"The {nouns[n]} {verbs[v]}.") for n in nouns for v in verbs][1:]
    source, target = (
        written(tmp_path, f"a.{name}", "\n".join(side))
        for name, side in zip(("de", "en"), zip(*pairs, strict=True), strict=True)
    )
    text = written(tmp_path, "in.txt", "Der Hund singt.\n\nDer Igel isst Brot.\n")
    options = (
        "--source",
        source,
        "--target",
        target,
        "--dictionary",
        written(tmp_path, "d", "Igel -- hedgehog"),
    )
    assert run("translate", text, tmp_path / "out", *options).exit_code == 0
    assert (tmp_path / "out").read_text() == "The dog sings.\n\nThe hedgehog eats Brot.\n"
    with pytest.raises(treewright.FileError, match=r"w:2: “x” is no weight"):
        treewright.translate(
            text,
            tmp_path / "out",
            source=source,
            target=target,
            weights=written(tmp_path, "w", "\na b any any x"),
        )
