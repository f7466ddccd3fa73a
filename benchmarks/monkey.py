"""A long run of the tests' monkey, which clicks and types at random in the real window.

Usage: monkey.py [STEPS [FIRST_SEED]]. It needs Xvfb, openbox and xdotool.
A run passes if nothing is logged, and undoing everything restores the files' bytes.
"""

import os
import sys
import tempfile
import traceback
from pathlib import Path

from corpora import heading, line

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.data import copy_of
from support.desktop import User, desktop
from support.monkey import run

TREEBANKS = (
    "demo/german/garten.export",
    "demo/czech/vesnice.a",
    "demo/english/river.conllu",
    "pml/pdt20-sample/sample9.t.gz",
    "export/tiger-sample/*.export",
    "conllu/samples/english-enhanced-empty-nodes.conllu",
    "penn/ptb-sample/wsj_0003.mrg",
    "pml/latvian/2_dalja_2.a",
)


def main(steps=1500, first_seed=1):
    heading("Treebank", "Seed", "Steps undone", "Panels clicked in", "Result")
    failures = 0
    with desktop() as display:
        for seed, name in enumerate(TREEBANKS, first_seed):
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                os.environ["TREEWRIGHT_DATA"] = f"{folder}/data"
                path = copy_of(name, Path(folder))
                user = User(display, folder, path)
                try:
                    tally = run(user, path, seed, steps)
                    line(name, seed, tally["undone"], len(tally["panels"]), "passed")
                except AssertionError:
                    failures += 1
                    traceback.print_exc()
                    line(name, seed, "", "", "failed")
                finally:
                    user.end()
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
