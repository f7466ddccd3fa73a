"""How taking in a changed source grows with the number of sentences.

The annotator has edited every sentence of the English training data, and then the file changes.
"""

import os
import random
import re
import tempfile
import time
from pathlib import Path

from corpora import english_times, heading, line
from treewright.project.opening import open_project
from treewright.project.source_changes import refresh
from treewright.project.state import Place
from treewright.treebank.edits import set_value

SIZES = (1_000, 10_000)


def renumbered(blocks):
    return [re.sub(r"sent_id = .*", f"sent_id = {n}", block) for n, block in enumerate(blocks)]


def with_lemmas(blocks):
    return [re.sub(r"(?m)^(1\t[^\t]*\t)[^\t]*", r"\1theirs", block) for block in blocks]


CHANGES = {
    "A sentence is inserted, and all are renumbered": lambda b: renumbered([b[-1], *b]),
    "Every sentence gets another lemma": with_lemmas,
    "Every sentence has a respelled word": lambda blocks: [
        re.sub(r"(?m)^(1\t[^\t]*)", r"\1x", block) for block in blocks
    ],
    "The sentences are shuffled": lambda blocks: random.Random(0).sample(blocks, len(blocks)),
}


def seconds(blocks, change, path):
    path.write_text("\n\n".join([*blocks, ""]), "utf-8")
    with open_project(path) as project:
        working = project.working()
        scheme = working.schemes(1)[0]
        edits = {
            Place(1, each.key): [set_value(each, scheme, "1", "xpos", "OWN")]
            for each in working.sentences(1)
        }
        working.commit("Edit all", edits)
        path.write_text("\n\n".join([*change(blocks), ""]), "utf-8")
        start = time.process_time()
        set_aside = refresh(project).set_aside
        taken = time.process_time() - start
        kept = sum(s.words[0].attributes.get("xpos") == "OWN" for s in working.sentences(1))
    assert kept + len(set_aside) >= len(blocks) > 100 * len(set_aside), (kept, len(set_aside))
    return taken


def main(folder):
    text = Path(english_times(5, folder)).read_text("utf-8")
    blocks = text.strip().split("\n\n")
    heading("Change", *(f"{size:,} sentences" for size in SIZES), "Ratio")
    for number, (title, change) in enumerate(CHANGES.items()):
        times = [seconds(blocks[:n], change, folder / f"{number}-{n}.conllu") for n in SIZES]
        line(title, *(f"{each:.1f} s" for each in times), times[1] / times[0])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["TREEWRIGHT_DATA"] = f"{scratch}/data"
        main(Path(scratch))
