import pytest

import treewright
from support.commands import run
from support.data import corpus
from support.samples import CZECH, ENGLISH, GERMAN, conllu, written

RIGHT = "The/2/det/DET dog/3/nsubj/NOUN barks/0/root/VERB ./3/punct/PUNCT"


def reasons(path, **options):
    return [
        (f["sentence"], f["word"], f["reason"], f["fix"])
        for f in treewright.check(path, **options)["findings"]
    ]


@pytest.mark.parametrize("path", [ENGLISH, GERMAN, CZECH])
def test_the_demos_keep_the_rules(path):
    assert run("check", path, "--only", "rules").exit_code == 0


@pytest.mark.parametrize(
    ("path", "old", "new", "reason"),
    [
        (ENGLISH, "\tpunct\t", "\tcc\t", "punctuation has the relation punct"),
        (GERMAN, "\tOA\t", "\tSB\t", "a clause has one subject"),
    ],
)
def test_built_in_rules(tmp_path, path, old, new, reason):
    broken = written(tmp_path, path.name, path.read_text("utf-8").replace(old, new, 1))
    assert [found[2] for found in reasons(broken, only="rules")] == [reason]


def test_own_rules_and_what_is_right(tmp_path):
    path = written(tmp_path, "a.conllu", conllu(RIGHT, RIGHT.replace("dog", "cat")))
    rule = 'rule "no pets" { pattern { X [form=cat] } }\n'
    result = run("check", path, "--rules", written(tmp_path, "r.grs", rule), "--only", "rules")
    assert result.exit_code == 1 and result.stdout.startswith(f"{path}:8: cat: no pets [")
    rules = written(tmp_path, "r.grs", f'{rule}right "{result.stdout.split("[")[1][:12]}"')
    assert reasons(path, rules=rules) == []
    with pytest.raises(treewright.FileError, match=r"r.grs:2: "):
        reasons(path, rules=written(tmp_path, "r.grs", rule + "rule {"))


@pytest.mark.parametrize(
    ("wrong", "fix"),
    [
        ("dog/3/obj/NOUN", "nsubj"),
        ("dog/3/nsubj/ADJ", "NOUN"),
        ("dog/4/nsubj/NOUN", "attach to “barks”"),
    ],
)
@pytest.mark.parametrize("source", ["variation", "model"])
def test_the_odd_one_out(tmp_path, wrong, fix, source):
    texts = [RIGHT] * 60 + [RIGHT.replace("dog/3/nsubj/NOUN", wrong)]
    (first, *_) = reasons(written(tmp_path, "a.conllu", conllu(*texts)), only=source)
    assert (first[:2], first[3]) == ((61, "dog"), fix)


def test_an_improbable_tag_sequence(tmp_path):
    texts = [RIGHT] * 300 + [RIGHT.replace("NOUN", "VERB")]
    (first, *_) = reasons(written(tmp_path, "a.conllu", conllu(*texts)), only="ngrams")
    assert first[:3] == (301, "dog", "the tags “DET VERB VERB” are improbable")


@pytest.mark.parametrize("name", ["conllu/en/*dev*", "tiger/pcc", "pml/pdt20-sample/sample0.a.gz"])
def test_built_in_rules_rarely_fault_published_treebanks(name):
    result = treewright.check(next(corpus("").glob(name)), only="rules")
    assert len(result["findings"]) < 0.04 * result["sentences"]
