import csv
import io
import subprocess
from random import Random

import apted
import apted.helpers
import krippendorff
import numpy as np
import pytest
from lxml import html
from nltk.metrics import masi_distance
from nltk.metrics.agreement import AnnotationTask

import treewright
from support.commands import run
from support.data import copy_of, corpus
from support.samples import ENGLISH, conllu, written
from treewright.comparison import coefficients, tree_alpha
from treewright.comparison.tree_distance import distances


def random_codes(seed, missing):
    random = np.random.default_rng(seed)
    codes = random.integers(0, 5, (random.integers(2, 6), 80))
    codes[:, :30] = codes[0, :30]
    return np.where(random.random(codes.shape) < missing, -1, codes)


def test_alpha_equals_krippendorffs_package():
    for seed in range(20):
        codes = random_codes(seed, 0.3)
        expected = krippendorff.alpha(
            np.where(codes < 0, np.nan, codes), level_of_measurement="nominal"
        )
        assert coefficients.krippendorffs_alpha(codes) == pytest.approx(expected)


def test_fleiss_and_sets_equal_nltk():
    sets = [frozenset(senses) for senses in ("a", "b", "ab", "bc", "abc")]
    for seed in range(5):
        codes = random_codes(seed, 0)
        data = [(coder, item, sets[code]) for (coder, item), code in np.ndenumerate(codes)]
        assert coefficients.fleiss_kappa(codes) == pytest.approx(AnnotationTask(data).pi())
        ours = coefficients.krippendorffs_alpha(codes, None, coefficients.masi_distances(sets))
        assert ours == pytest.approx(AnnotationTask(data, masi_distance).alpha(), abs=0.002)


def random_tree(random, size):
    """As a shape, and in apted's notation."""
    label, shape, text = random.choice("abc"), (), ""
    while len(shape) < size - 1:
        child = random_tree(random, random.randint(1, size - 1 - len(shape)))
        shape, text = shape + child[0], text + child[1]
    return (*shape, (label, size)), f"{{{label}{text}}}"


def test_tree_distance_equals_apted():
    random = Random(0)
    shapes, texts = zip(
        *(random_tree(random, random.randint(1, 14)) for _ in range(300)), strict=True
    )
    pairs = np.arange(300).reshape(-1, 2)
    expected = [
        apted.APTED(*(apted.helpers.Tree.from_text(texts[n]) for n in pair)).compute_edit_distance()
        for pair in pairs
    ]
    assert distances(shapes, pairs).tolist() == expected


@pytest.mark.parametrize(
    ("files", "published"),
    [
        ("ndt/*-danish.conll", [98.4, 93.0, 98.8]),
        ("ndt/*-swedish.conll", [98.9, 95.0, 99.1]),
        ("ndt/*-norwegian.conll", [97.9, 91.2, 98.7]),
        ("cdt/da-*.conll", [95.7, 84.7, 96.2]),
        ("cdt/en-*.conll", [92.4, 70.7, 95.0]),
        ("cdt/es/*", [86.6, 48.8, 85.8]),
        ("cdt/it/*", [84.5, 55.7, 89.2]),
        ("ssd/*", [99.1, 98.6, 99.3]),
    ],
)
def test_skjaerholts_published_alphas(files, published):
    scores = treewright.agree(
        *sorted(corpus("agreement/syn-agreement").glob(files)), match="position"
    )
    assert [100 * scores[name] for name in tree_alpha.VARIANTS] == pytest.approx(
        published, abs=0.06
    )
    assert scores["tree_alpha_sampled_pairs"] == 0
    low, high = scores["intervals"]["tree_alpha"]
    assert low < scores["tree_alpha"] < high


def test_a_sampled_alpha_is_close_seeded_and_marked(monkeypatch):
    files = sorted(corpus("agreement/syn-agreement").glob("cdt/da-*.conll"))
    monkeypatch.setattr(tree_alpha, "_EXACT_WORK", 0)
    monkeypatch.setattr(tree_alpha, "_SAMPLE_PAIRS", (20_000, 20_000))
    first, second = (treewright.agree(*files)["tree_alpha"] for _ in range(2))
    assert first == second == pytest.approx(0.957, abs=0.002)
    assert "sampled, from 20,000 seeded pairs" in run("agree", *files).stdout


def test_labels_features_and_confusions(tmp_path):
    changed = (
        ENGLISH.read_text("utf-8")
        .replace("\tobl\t", "\tobj\t", 2)
        .replace("Number=Plur", "Number=Sing", 1)
    )
    scores = treewright.agree(ENGLISH, written(tmp_path, "b.conllu", changed))
    worst = {score["label"]: score for score in scores["layers"]["relation"]["labels"][:2]}
    assert (worst["obl"]["precision"], worst["obl"]["recall"]) == (1, 1 - 2 / worst["obl"]["count"])
    assert ("obl", "obj", 2) in scores["layers"]["relation"]["confusions"]
    assert [name for name, feature in scores["features"].items() if feature["observed"] < 1] == [
        "Number"
    ]


def test_folders_pair_up_by_the_shared_part_of_their_names(tmp_path):
    for name, head in (
        ("a/1-ann.conllu", 2),
        ("a/2-ann.conllu", 3),
        ("b/2-bo.conllu", 3),
        ("b/3-bo.conllu", 2),
    ):
        written(tmp_path, name, conllu(f"x/{head}/a y/3/a z/0/root"))
    scores = treewright.agree(tmp_path / "a", tmp_path / "b")
    assert (scores["sentences"], scores["uas"], sum(scores["left_out"].values())) == (1, 1, 2)


def test_a_git_revision_with_its_layers(tmp_path):
    path = copy_of("demo/czech/vesnice.a", tmp_path)
    for command in ("init -q", "add .", "-c user.name=a -c user.email=a@invalid commit -qm first"):
        subprocess.run(["git", *command.split()], cwd=path.parents[1], check=True)
    layer = path.with_suffix(".m")
    layer.write_text(layer.read_text("utf-8").replace("<lemma>polévka", "<lemma>polívka"), "utf-8")
    for address in (path, path.parent):
        found = treewright.diff(f"{address}@git:HEAD", address)["differences"]
        assert [(d["layer"], d["values"]) for d in found] == [("lemma", ["polévka", "polívka"])]
    assert "git revision “none”" in run("agree", path, f"{path}@git:none").stderr


def test_a_model_as_an_annotator(tmp_path):
    treewright.train(ENGLISH, model=tmp_path / "model", sentences=4)
    assert 0.3 < treewright.agree(ENGLISH, tmp_path / "model")["las"] < 1


def test_users_text_stays_text_in_reports(tmp_path):
    one = written(tmp_path, "<one>.conllu", conllu("=1+1/2/<i>a&_ b/0/root"))
    other = written(tmp_path, "other.conllu", conllu("=1+1/2/@x b/0/root"))
    for kind in ("html", "csv", "json", "tex"):
        treewright.agree(one, other, report=tmp_path / f"report.{kind}")
    page = html.parse(tmp_path / "report.html")
    assert (
        not page.xpath("//i | //one | //script | //*[@src or @href]")
        and "<i>a&_" in page.getroot().text_content()
    )
    cells = [
        cell
        for row in csv.reader(io.StringIO((tmp_path / "report.csv").read_text("utf-8-sig")))
        for cell in row
    ]
    assert {"'=1+1", "'@x"} <= set(cells) and not any(cell.startswith(("=", "@")) for cell in cells)
    assert r"\textless{}i\textgreater{}a\char38{}\_" in (tmp_path / "report.tex").read_text()
