import random
import re

import numpy as np
import pytest

import treewright
from support.commands import run
from support.data import corpus, treebank
from support.samples import GERMAN, written
from treewright.inference.viterbi import viterbi
from treewright.proposals.phrases.skeleton import Skeleton
from treewright.proposals.transformations.applying import applied
from treewright.proposals.transformations.comparing import compared
from treewright.proposals.transformations.operations import (
    TO_ROOT,
    MovePath,
    Transformation,
    grades,
)
from treewright.proposals.transformations.transformer import Corrector, TreeTransformer, paired
from treewright.treebank.view import TreeView


def tree(text):
    """The outermost bracket is the root, and a word is its own tag."""
    words = re.findall(r"(?<= )[^\s()]+", text)
    made, stack, seen = Skeleton(words, [*words, ""], [], [], [""] * (len(words) + 1)).flat(), [], 0
    for token in re.findall(r"\([^\s()]+|\)|[^\s()]+", text):
        if token == ")":
            stack.pop()
        elif token[0] != "(":
            made.parents[seen], seen = stack[-1], seen + 1
        elif stack:
            stack.append(made.add(token[1:], stack[-1]))
        else:
            made.labels[made.root], stack = token[1:], [made.root]
    return made


def shape(tree, node=None):
    node = tree.root if node is None else node
    if node < tree.root:
        return node, tree.labels[node]
    return tree.labels[node], [shape(tree, child) for child in tree.children[node]]


def random_tree(chance, size, crossing):
    tags = chance.choices("xy", k=size)
    made, tops = Skeleton(tags, [*tags, ""], [], [], [""] * (size + 1)).flat(), list(range(size))
    for _ in range(chance.randrange(2 * size)):
        if crossing:
            chance.shuffle(tops)
        start = chance.randrange(len(tops))
        end, phrase = start + chance.randint(1, 3), made.add(chance.choice("ABC"), made.root)
        for child in tops[start:end]:
            made.parents[child] = phrase
        tops[start:end] = [phrase]
    return made


def test_the_worked_viterbi():
    emitted = np.log([[0.6, 0.1], [0.1, 0.7], [0.3, 0.2]])
    path, score = viterbi(np.array([0, -np.inf]), np.log([[0.7, 0.3], [0.5, 0.5]]), emitted)
    assert (path, np.exp(score)) == ([0, 1, 0], pytest.approx(0.0189))


def test_the_worked_comparison():
    source = tree("(S (.VBPRD KON PPER VAFIN (VPP ADJD VAPP)) $.)")
    target = tree("(S KON PPER VAFIN (VP ADJD VAPP) $.)")
    found = compared(source, target, sparing=False).transformations
    assert list(map(str, found.values())) == [
        *(f"{tag}: move to the root" for tag in ("KON", "PPER", "VAFIN")),
        "ADJD: ok", "VAPP: ok", "VPP: relabel as VP, move to the root", ".VBPRD: delete",
        "$.: ok", "S: ok",
    ]  # fmt: skip
    assert not any(step.move for step in compared(source, target).transformations.values())


def test_the_worked_chain_of_inserts():
    found = compared(tree("(B A)"), tree("(B (D (C A)))"), sparing=False).transformations
    assert found == {0: ("A", "A", ("C", "D"), TO_ROOT), 1: ("B", "B", (), None)}


@pytest.mark.parametrize("sparing", [True, False])
@pytest.mark.parametrize("crossing", [True, False])
def test_the_operations_turn_source_into_target(sparing, crossing):
    chance = random.Random(1)
    for _ in range(600):
        size = chance.randint(1, 9)
        source, target = (random_tree(chance, size, crossing) for _ in range(2))
        steps = compared(source, target, sparing=sparing).transformations
        assert shape(applied(source, steps, not crossing)[0]) == shape(target)


@pytest.mark.parametrize("crossing", [True, False])
def test_no_operations_damage_a_tree(crossing):
    chance, moved = random.Random(2), 0

    def any_step(label):
        down = tuple(chance.randint(-2, 2) for _ in range(chance.randrange(3)))
        path = MovePath(chance.randint(-1, 3), down, chance.choice("ABC"), chance.randrange(2))
        inserts = tuple(chance.choices("AB", k=chance.randrange(2)))
        return Transformation(label, chance.choice([label, label, "A", None]), inserts, path)

    for _ in range(1500):
        source = random_tree(chance, chance.randint(1, 9), crossing)
        steps = {node: any_step(source.labels[node]) for node in source.postorder}
        result = applied(source, steps, not crossing)[0]
        words = [node for node in result.postorder if node < result.root]
        assert sorted(words) == list(range(source.root))
        assert not any(result.children[word] for word in words)
        assert crossing or (result.is_continuous and words == sorted(words))
        still = {node: step._replace(move=None) for node, step in steps.items()}
        moved += shape(result) != shape(applied(source, still, not crossing)[0])
    assert moved > 100  # or the test would show nothing


def test_a_blocked_move_waits_for_the_one_that_frees_it():
    source = tree("(S a b (X c) d e)")
    steps = {node: Transformation(label, label) for node, label in enumerate(source.labels)}
    for word, step in ((0, 2), (1, 1), (4, -2)):
        steps[word] = steps[word]._replace(move=MovePath(1, (step,), "X"))
    assert shape(applied(source, steps, True)[0]) == shape(tree("(S (X a b c) d e)"))


def test_grades():
    ok, path = Transformation("A", "A"), MovePath(2)
    pairs = [
        (ok, ok), (ok, ok._replace(new="B")), (ok._replace(new="C"), ok._replace(new="B")),
        (ok._replace(new="B"), ok), (ok._replace(new=None), ok), (ok._replace(move=path), ok),
        (ok._replace(move=path), ok._replace(move=TO_ROOT)), (ok, ok._replace(inserts=("X",))),
    ]  # fmt: skip
    assert grades(*(dict(enumerate(side)) for side in zip(*pairs, strict=True))) == {
        "good": 4, "indifferent": 3, "bad relabelling": 1, "bad deletion": 1, "bad move": 1,
        "bad destination": 1,
    }  # fmt: skip


def test_backing_off_carries_a_change_into_a_new_context():
    pairs, new = [(tree("(S (X a b) c)"), tree("(S (Y a b) c)"))], "(S d (Z (X a b)))"
    assert shape(TreeTransformer.learned(pairs).transformed(tree(new))) == shape(
        tree(new.replace("X", "Y"))
    )
    plain = TreeTransformer.learned(pairs, backs_off=False)
    assert shape(plain.transformed(tree(new))) == shape(tree(new))
    assert shape(plain.transformed(pairs[0][0])) == shape(pairs[0][1])


def test_corrections_are_on_only_where_they_help():
    wrong, right = tree("(S (X a b) c)"), tree("(S a (X b c))")
    assert Corrector.learned([(wrong, right)] * 8).verdict.after == 1
    assert Corrector.learned([(wrong, right)] * 8).transformer
    assert Corrector.learned([(wrong, wrong)] * 7 + [(wrong, right)]).transformer is None


def test_crossing_branches_and_edge_labels_are_learned(tmp_path):
    treewright.convert(GERMAN, flat := tmp_path / "flat.mrg")
    before = written(tmp_path, "old.mrg", flat.read_text("utf-8").replace("-SB ", "-SUBJ "))
    treewright.convert(before, old := tmp_path / "old.export")
    assert not treewright.evaluate(GERMAN, old)["discontinuous_f1"]
    result = run("transform", old, tmp_path / "new.export", "--before", old, "--after", GERMAN)
    assert result.exit_code == 0 and "held-out" in result.stdout
    scores = treewright.evaluate(GERMAN, tmp_path / "new.export")
    assert scores["discontinuous_f1"] > 0.7 and scores["function_bracket_f1"] > 0.9


def test_traces_stay_in_place(tmp_path):
    old = written(tmp_path, "a.mrg", "(S (A a) (NP (-NONE- *)) (B b) (VP (C c) (-NONE- *T*)))")
    new = written(tmp_path, "b.mrg", "(S (X (A a) (B b)) (C c))")
    treewright.transform(old, tmp_path / "c.mrg", before=old, after=new)
    assert (tmp_path / "c.mrg").read_text().split() == (
        [
            "(S",
            "(X",
            "(A",
            "a)",
            "(NP",
            "(-NONE-",
            "*))",
            "(B",
            "b))",
            "(C",
            "c)",
            "(-NONE-",
            "*T*))",
        ]
    )


def test_examples_with_other_words_are_refused(tmp_path):
    other = written(tmp_path, "b.mrg", "(S (A a))")
    with pytest.raises(treewright.FileError, match="same words"):
        treewright.transform(GERMAN, tmp_path / "c.export", before=GERMAN, after=other)


def test_keyaki_becomes_abc(tmp_path):
    paths = [corpus(f"penn/keyaki-abc/{n}") for n in ("keyaki/keyaki-matching.psd", "abc")]
    views = [[TreeView(s, t.scheme) for s in t.sentences] for t in map(treebank, paths)]
    assert len(paired(zip(*views, strict=True))) == 223
    result = treewright.transform(paths[0], tmp_path / "a.psd", before=paths[0], after=paths[1])
    assert result["held_out"]["before"] < 0.2 and result["held_out"]["after"] > 0.45
    assert not result["losses"] and treewright.stats(tmp_path / "a.psd")["tokens"] == 2729
