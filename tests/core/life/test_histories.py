"""Random histories of a team's project. benchmarks/histories.py runs many more."""

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.stateful import run_state_machine_as_test

from support.histories import KINDS, History


@pytest.mark.parametrize("kind", KINDS)
def test_no_work_vanishes_and_all_copies_agree(kind):
    quick = settings(
        max_examples=8,
        stateful_step_count=25,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(type("History", (History,), {"kinds": (kind,)}), settings=quick)
