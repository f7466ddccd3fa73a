"""A script that relabels every object of the English training file, beside the same in udapi.

Each run is a fresh process with cached bytecode. Importing, reading and saving all count. The
runs take turns, and each side's best of nine is shown: of the script, and of its whole process.
"""

import os
import subprocess
import sys
import tempfile
from functools import partial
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


TIMED = "import time\nstart = time.perf_counter()\n{}\nprint(time.perf_counter() - start)"


def seconds(script, source, target):
    """Of the script alone, and of the process with its start and end."""
    command = [sys.executable, "-c", TIMED.format(script), source, target]
    cached = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(target.parent / "cache")}
    run = partial(subprocess.run, check=True, capture_output=True, env=os.environ | cached)
    done, whole = timed(lambda: run(command))
    return float(done.stdout), whole


def relations(path):
    rows = (line.split("\t") for line in path.read_text("utf-8").splitlines())
    return [row[7] for row in rows if len(row) == 10]


if __name__ == "__main__":
    source = DATA / "conllu/en/train.conllu"
    with tempfile.TemporaryDirectory() as folder:
        outputs = Path(folder, "ours.conllu"), Path(folder, "udapi.conllu")
        runs = [
            (seconds(OURS, source, outputs[0]), seconds(UDAPI, source, outputs[1]))
            for _ in range(9)
        ]
        assert relations(outputs[0]) == relations(outputs[1]) != relations(source)
    heading("Timed", "Treewright", "udapi", "Times as fast")
    for number, title in enumerate(("The script", "The process")):
        ours, theirs = (min(run[side][number] for run in runs) for side in (0, 1))
        line(title, f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.2f}")
