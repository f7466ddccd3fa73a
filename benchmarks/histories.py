"""The tests' random histories of a team's project, at length: `histories.py [COUNT [SEED]]`.

It needs git and no corpora. A failure prints the shortest history that shows it.
"""

import logging
import sys
from collections import Counter
from pathlib import Path

from hypothesis import HealthCheck, seed, settings
from hypothesis.stateful import run_state_machine_as_test

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.histories import History


def main(count="2000", start="0"):
    logging.disable(logging.WARNING)
    kinds = Counter()

    @seed(int(start))
    class Counted(History):
        def all_agree(self):
            super().all_agree()
            kinds[self.kind] += 1

    wanted = settings(
        max_examples=int(count),
        stateful_step_count=30,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Counted, settings=wanted)
    print(f"No work vanished in {kinds.total():,} histories: {dict(kinds)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
