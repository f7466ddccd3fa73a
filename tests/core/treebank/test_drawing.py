import shutil
import subprocess
from random import Random
from xml.etree import ElementTree

import numpy as np
import pytest
from msgspec.structs import astuple

import treewright
from support.data import find, read, treebank
from support.editing import edited
from support.samples import ENGLISH, GERMAN, conllu, written
from treewright.drawing.geometry import DrawingOptions, Shape, Style
from treewright.drawing.layout import lay_out
from treewright.treebank.view import TreeView
from treewright_gui.canvas.painter import measure

CORPORA = [
    "demo/german/garten.export",
    "demo/czech/vesnice.a",
    "pml/pdt20-sample",
    "pml/cltt",
    "pml/latvian",
    "pml/treex-pmltq/data",
    "export/alpino-cdb",
    "export/tiger-sample",
    "tiger/pcc",
    "penn/ptb-sample",
    "penn/keyaki-abc",
    "conllu/samples",
    "conllu/en/dev.conllu",
    "agreement/syn-agreement/cdt",
]
ODD = conllu("<b>/2/a_b &/0/root %/2/c# [x,y=z]/2/{ \\~^/2/]")


def overlapping(drawing):
    left, top, width, height = np.array([astuple(label.box) for label in drawing.labels]).T
    across = left[:, None] < left + width - 1e-6
    down = top[:, None] < top + height - 1e-6
    pairs = np.argwhere(np.triu(across & across.T & down & down.T, 1))
    return [(drawing.labels[a].text, drawing.labels[b].text) for a, b in pairs]


@pytest.mark.parametrize("name", CORPORA)
def test_no_label_overlaps_another(name, qapp):
    for document in treebank.__wrapped__(find(name)).documents:
        for scheme in document.schemes:
            for sentence in document.sentences[:2000]:
                view = TreeView(sentence, scheme)
                for shape in Shape if scheme.kind == "dependency" else [Shape.TREE]:
                    drawing = lay_out(view, DrawingOptions(shape), measure)
                    assert overlapping(drawing) == [], (document.name, sentence.key)
                    assert drawing.nodes.keys() >= view.nodes.keys()


@pytest.mark.parametrize("path", [GERMAN, ENGLISH])
def test_nor_in_unfinished_folded_and_mirrored_trees(path):
    document = read(path)
    scheme = document.schemes[0]
    for seed in range(100):
        random = Random(seed)
        view = TreeView(
            edited(random, document.sentences[1:2], document.schemes, 15, words=True)[0], scheme
        )
        shown = tuple(attribute.name for attribute in scheme.attributes if random.random() < 0.4)
        drawing = lay_out(
            view,
            DrawingOptions(
                random.choice(list(Shape)),
                shown,
                seed % 2 == 0,
                frozenset(random.sample(list(view.nodes), seed % 2)),
            ),
        )
        assert overlapping(drawing) == [], seed
        assert all(0 <= box.left < box.right <= drawing.width for box in drawing.nodes.values())


def test_right_to_left_is_detected_and_can_be_overridden(tmp_path):
    document = read(written(tmp_path, "a.conllu", conllu("BBC/2/x قالت/0/root الحكومة/2/x")))
    view = TreeView(document.sentences[0], document.schemes[0])
    for override, first_is_right in ((None, True), (False, False)):
        nodes = lay_out(view, DrawingOptions(right_to_left=override)).nodes
        assert (nodes["1"].x > nodes["3"].x) is first_is_right


def test_combining_marks_take_no_room(qapp):
    assert measure("e\u0301\u200b", Style.WORD) == pytest.approx(measure("e", Style.WORD), abs=0.5)


def test_words_stay_text_in_svg(tmp_path):
    treewright.draw(written(tmp_path, "a.conllu", ODD), tmp_path / "a.svg")
    texts = {element.text for element in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert {"<b>", "&", "%", "a_b"} <= texts


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_painted_pictures(suffix, start, tmp_path):
    assert treewright.draw(GERMAN, tmp_path / f"a.{suffix}", sentence=2)["text"].startswith(
        "Den alten"
    )
    data = (tmp_path / f"a.{suffix}").read_bytes()
    assert data.startswith(start) and len(data) > 3000


def test_latex_escapes_words(tmp_path):
    treewright.draw(written(tmp_path, "a.conllu", ODD), tmp_path / "a.tex")
    text = (tmp_path / "a.tex").read_text()
    assert r"{\textless{}b\textgreater{}} \& {\char38{}} \& {\%}" in text
    assert r"\depedge{2}{1}{a\_b}" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_compiles(tmp_path):
    odd = written(tmp_path, "a.conllu", ODD)
    treewright.draw(odd, tmp_path / "a.tex")
    treewright.draw(odd, tmp_path / "b.tex", arcs=False)
    treewright.draw(GERMAN, tmp_path / "c.tex", sentence=2)
    body = r"\begin{document}\input{a}\input{b}\input{c}\end{document}"
    written(
        tmp_path, "all.tex", r"\documentclass{article}\usepackage{tikz-dependency,forest}" + body
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stdout[-800:]
