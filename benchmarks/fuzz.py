"""The tests' fuzzing at length: `python fuzz.py ROUNDS [INPUT…]`. It needs no corpora.

A round fails on any error that is not meant for the user, after 10 s, or at 4 GB.
"""

import os
import resource
import signal
import sys
import tempfile
import traceback
from collections import Counter
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.fuzzing import INPUTS, trials


class Hang(BaseException):
    pass


def hang(*_):
    raise Hang


def main(rounds="500", *names):
    signal.signal(signal.SIGALRM, hang)
    resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
    failures = Counter()
    for name in names or INPUTS:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["TREEWRIGHT_DATA"] = f"{folder}/data"
            trial, accepted = trials(name, Path(folder), lambda: signal.alarm(10)), 0
            for seed in range(int(rounds)):
                try:
                    accepted += trial(seed)
                except (Exception, Hang) as error:
                    frames = traceback.extract_tb(error.__traceback__)
                    own = [f for f in frames if "treewright" in f.filename] or frames
                    place = f"{Path(own[-1].filename).name}:{own[-1].lineno}"
                    if not failures[place]:
                        print(f"  seed {seed}, {place}: {error!r:.120}", flush=True)
                    failures[place] += 1
                finally:
                    signal.alarm(0)
        print(f"{name}: {accepted} of {rounds} accepted", flush=True)
    print(f"{failures.total()} failures")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
