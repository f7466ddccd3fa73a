import csv
from collections import defaultdict

import pytest
from nltk.metrics import masi_distance
from nltk.metrics.agreement import AnnotationTask

import treewright
from support.data import corpus
from support.samples import written


def test_agreement_on_several_senses_equals_nltk(tmp_path):
    chosen = defaultdict(set)
    for path in corpus("agreement/wsbest").glob("*/judgments.tsv"):
        for row in csv.DictReader(path.read_text("utf-8").splitlines(), delimiter="\t"):
            use, sense = row["instanceID"].split("-", 1)
            chosen[row["annotator"], (path.parent.name, use)] |= (
                {sense} if row["label"] == "1" else set()
            )
    ratings = [
        (who, use, frozenset(senses or ["none"])) for (who, use), senses in sorted(chosen.items())
    ]
    texts = defaultdict(str)
    for who, (lemma, use), senses in ratings:
        texts[who] += f"# sent_id = {use}\n1\t{use}\t{lemma}" + "\t_" * 6
        texts[who] += f"\tSense={';'.join(senses)}\n\n"
    found = treewright.agree(*(written(tmp_path, f"{who}.conllu", t) for who, t in texts.items()))
    assert (len(texts), len(found["senses_by_lemma"])) == (8, 26)
    expected = AnnotationTask(ratings, masi_distance).alpha()
    assert found["layers"]["sense"]["set_alpha"] == pytest.approx(expected)
    for each in found["senses_by_lemma"]:
        own = [rating for rating in ratings if rating[1][0] == each["lemma"]]
        assert each["alpha"] == pytest.approx(AnnotationTask(own, masi_distance).alpha())
