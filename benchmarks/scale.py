"""Every whole-project job at 100,000 and at 1,000,000 tokens, each in a process of its own.

With `kills`, it kills a process at work 300 times instead.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

import treewright
from corpora import english_times, heading, line, peak_memory, timed
from treewright.progress import no_progress
from treewright.project import saving
from treewright.project.opening import open_project
from treewright.project.searching import hits_in
from treewright.project.session import Session
from treewright.project.state import Place
from treewright.project.team import exchange
from treewright.queries.syntax import read_query
from treewright.store import backups
from treewright.treebank.edits import set_value


def relabel(project, label, step=10**9):
    working = project.working()
    scheme, edits = working.schemes(1)[0], {}
    for place in (Place(*row[:2]) for row in working.listing()[::step]):
        sentence = working.sentence(place)
        edits[place] = [set_value(sentence, scheme, sentence.tokens[0].id, "deprel", label)]
    working.commit("Relabel", edits)


def search(project):
    query = read_query("V [upos=VERB]; V -[nsubj]-> S; V -[obj]-> O; S << O")
    list(hits_in(project, project.working(), "", query, no_progress))


def second_annotator(project):
    project.rename_annotator("one")
    project.switch_to("two")
    relabel(project, "dep", 3)


def sync(project):
    exchange.sync(project, f"{project.source}.git")


# What is done beforehand, and what is measured. Importing and opening come before all of it.
JOBS = {
    "Import": (None, None),
    "Open": (None, Session),
    "Save": (lambda project: relabel(project, "dep"), saving.save),
    "Version": (None, lambda project: project.save_version("first")),
    "Backup": (None, lambda project: backups.back_up(project.database)),
    "Search, first": (None, search),
    "Search, again": (None, search),
    "Sync, first": (second_annotator, sync),
    "Sync, again": (lambda project: relabel(project, "obj"), sync),
    "Agreement": (None, lambda p: treewright.agree(f"{p.path}@one", f"{p.path}@two")),
}


def run(path, name, part):
    project, seconds = timed(lambda: open_project(path))
    with project:
        if work := JOBS[name][part]:
            seconds += timed(lambda: work(project))[1]
    print(seconds, peak_memory())


def measured(path, name):
    for part in (0, 1) if JOBS[name][0] else (1,):
        output = subprocess.check_output([sys.executable, __file__, "run", path, name, str(part)])
    return tuple(map(float, output.split()))


def scale(folder):
    paths = english_times(1, folder, 0.5), english_times(5, folder)
    for path in paths:
        subprocess.run(["git", "init", "--quiet", "--bare", f"{path}.git"], check=True)
    heading("Job", "100,000 tokens", "1,000,000 tokens", "Times as long")
    for name in JOBS:
        small, large = (measured(path, name) for path in paths)
        cells = (f"{seconds:.2f} s, {memory:,.0f} MB" for seconds, memory in (small, large))
        line(name, *cells, large[0] / small[0])


def kills(folder):
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    from support import killing

    victim, random = killing.Victim(folder), Random(0)
    for job in killing.JOBS * 50:
        victim.kill(job, random)
    print("Nothing was lost in 50 kills each during:", ", ".join(killing.JOBS))


if __name__ == "__main__":
    if sys.argv[1:2] == ["run"]:
        run(sys.argv[2], sys.argv[3], int(sys.argv[4]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            os.environ["TREEWRIGHT_DATA"] = scratch
            kills(Path(scratch)) if "kills" in sys.argv else scale(Path(scratch))
