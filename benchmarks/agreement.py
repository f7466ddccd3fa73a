"""Tree alpha beside edist, and agreement on 10,000 doubly annotated sentences."""

import random
import subprocess
import sys
import tempfile
from itertools import combinations
from pathlib import Path

import numpy as np
from edist import ted

from corpora import DATA, heading, line, timed
from treewright.comparison.rating_matrix import ComparisonOptions, RatingMatrix
from treewright.comparison.tree_alpha import shapes_by_passage, tree_alpha
from treewright.comparison.tree_distance import distances
from treewright.formats.document import ReadOptions
from treewright.project.annotation_sets import load_all_annotations


def for_edist(shape):
    """Labels and child lists, in preorder."""
    order = sorted(range(len(shape)), key=lambda node: (node - shape[node][1], -node))
    place, children = {node: number for number, node in enumerate(order)}, []
    for node in order:
        own, child = [], node - 1
        while child > node - shape[node][1]:
            own.insert(0, place[child])
            child -= shape[child][1]
        children.append(own)
    return [shape[node][0] for node in order], children


def beside_edist():
    files = sorted(map(str, (DATA / "agreement/syn-agreement/cdt").glob("en-*.conll")))
    table = RatingMatrix(load_all_annotations(files, ReadOptions(), "", []), ComparisonOptions())
    shapes = [shape for passage in shapes_by_passage(table) for shape, _ in passage]
    pairs = np.array(list(combinations(range(len(shapes)), 2)))
    ours = distances(shapes, pairs)  # also compiles
    trees = list(map(for_edist, shapes))
    theirs, their_time = timed(
        lambda: [ted.standard_ted(*trees[a], *trees[b]) for a, b in pairs.tolist()]
    )
    assert ours.tolist() == theirs
    heading(f"CDT English, {len(shapes)} trees", "Seconds", "Times as fast as edist")
    line("edist, all distances", f"{their_time:.2f}", "")
    for title, work in (
        ("The same on one core", lambda: distances(shapes, pairs, 1)),
        ("Exact tree alpha, all cores", lambda: tree_alpha(table)),
    ):
        seconds = timed(work)[1]
        line(title, f"{seconds:.2f}", their_time / seconds)


def ten_thousand():
    """The second annotator is the first with a tenth of the relations changed at random."""
    blocks = (DATA / "conllu/en/train.conllu").read_text("utf-8").split("\n\n")[:10_000]
    rows = [row.split("\t") for row in ("\n\n".join(blocks) + "\n\n").split("\n")]
    draw = random.Random(0)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("a.conllu", "b.conllu")]
        paths[0].write_text("\n".join(map("\t".join, rows)), "utf-8")
        for row in (
            row for row in rows if len(row) == 10 and row[0].isdigit() and draw.random() < 0.1
        ):
            row[7] = draw.choice(["obl", "obj", "nmod", "advmod"])
        paths[1].write_text("\n".join(map("\t".join, rows)), "utf-8")
        command = [sys.executable, "-m", "treewright", "agree", *paths]
        done, seconds = timed(
            lambda: subprocess.run(command, capture_output=True, text=True, check=True)
        )
    print(f"\n`treewright agree` took {seconds:.1f} s:", *done.stdout.splitlines()[:2], sep="\n")


if __name__ == "__main__":
    beside_edist()
    ten_thousand()
