import pytest

from support.data import read
from support.samples import written
from treewright.proposals.protocol import Choice
from treewright.proposals.supertags.composing import VALUES, supertags
from treewright.proposals.supertags.features import pattern_features, template_features
from treewright.proposals.supertags.proposer import Supertagger
from treewright.proposals.words import tags_of
from treewright.treebank.view import TreeView

EVEN = {name: [Choice(v, 1 / len(values)) for v in values] for name, values in VALUES.items()}


def test_all_supertags_and_their_merging():
    assert (len(supertags(EVEN, 0, merged=False)), len(supertags(EVEN, 0))) == (317, 15)


def test_the_threshold_chooses_values():
    case = {"kas": list(map(Choice, ("nom", "akk", "dat", "gen"), (0.5, 0.25, 0.2, 0.05)))}
    assert [tag for tag, _ in supertags(case, 0.5)] == [
        "stag-np-common:stag-kas-nom",
        "stag-np-common:stag-kas-akk",
    ]
    assert [tag for tag, _ in supertags(case, 0.1)] == ["stag-np-common"]


def test_templates():
    features = dict(template_features(["die", "Systemstörung", "."], ["ART", "NN", "$."], 1))
    assert (features["E03"], features["E05"], features["Tm1Em13"]) == ("ung", "örung", "ART die")


@pytest.mark.parametrize(
    ("words", "has_determiner"),
    [
        ("Die/ART Systemstörung/NN", True),
        ("Die/ART den/ART ganzen/ADJA Tag/NN währende/ADJA ,/$, große/ADJA Störung/NN", True),
        ("Die/ART Schüssel/NN ,/$, in/APPR der/PRELS Zucker/NN", False),
    ],
)
def test_the_determiner_pattern(words, has_determiner):
    forms, tags = zip(*(word.split("/") for word in words.split()), strict=True)
    assert bool(pattern_features("det", forms, tags, len(forms) - 1)) == has_determiner


def test_a_supertag_is_read_off_a_tree(tmp_path):
    rows = """#BOS 1|Ein ART -- NK 500|Käfer NN Nom.Sg.Masc NK 500|verursachte VVFIN -- HD 502
    |die ART -- NK 501|Systemstörung NN Acc.Sg.Fem NK 501|#500 NP -- SB 502|#501 NP -- OA 502
    |#502 S -- -- 0|#EOS 1"""
    document = read(written(tmp_path, "a.export", "\n".join(map(str.strip, rows.split("|")))))
    view = TreeView(document.sentences[0], document.schemes[0])
    properties = Supertagger().properties(view, 4, tags_of(view)[4])
    assert supertags({name: [Choice(value, 1)] for name, value in properties.items()}, 1) == [
        ("stag-np-common:stag-det-yes:stag-scmp-none:stag-kas-akk:stag-num-s:stag-gen-f", 1)
    ]
