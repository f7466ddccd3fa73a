"""A script that relabels every object of the English training file, beside the same in udapi.

Each run is a fresh process, timed from its start to its end, so that importing, reading and
saving all count. The runs take turns, and each side's best of seven is shown.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from corpora import DATA, heading, line, timed

OURS = """
import sys, treewright
bank = treewright.read(sys.argv[1])
for node in bank.nodes:
    if node.relation == "obj":
        node.relation = "iobj"
bank.save(sys.argv[2])
"""
UDAPI = """
import sys, udapi
document = udapi.Document(sys.argv[1])
for node in document.nodes:
    if node.deprel == "obj":
        node.deprel = "iobj"
document.store_conllu(sys.argv[2])
"""


def seconds(script, source, target):
    command = [sys.executable, "-c", script, source, target]
    return timed(lambda: subprocess.run(command, check=True))[1]


def relations(path):
    rows = (line.split("\t") for line in path.read_text("utf-8").splitlines())
    return [row[7] for row in rows if len(row) == 10]


if __name__ == "__main__":
    source = DATA / "conllu/en/train.conllu"
    with tempfile.TemporaryDirectory() as folder:
        outputs = Path(folder, "ours.conllu"), Path(folder, "udapi.conllu")
        runs = [
            (seconds(OURS, source, outputs[0]), seconds(UDAPI, source, outputs[1]))
            for _ in range(7)
        ]
        assert relations(outputs[0]) == relations(outputs[1]) != relations(source)
    ours, theirs = map(min, zip(*runs, strict=True))
    heading("Treewright", "udapi", "Times as fast")
    line(f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.2f}")
