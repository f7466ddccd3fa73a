"""Random histories of a team's project. benchmarks/histories.py runs many more."""

from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.stateful import run_state_machine_as_test

from support.histories import KINDS, History


@pytest.mark.parametrize("kind", KINDS)
def test_no_work_vanishes_and_all_copies_agree(kind):
    quick = settings(
        max_examples=14,
        stateful_step_count=30,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(type("History", (History,), {"kinds": (kind,)}), settings=quick)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("keeps_losers", [True, False])
def test_the_model_notices_an_edit_that_loses_and_is_not_kept(kind, keeps_losers, monkeypatch):
    if not keeps_losers:
        monkeypatch.setattr("treewright.project.team.merging.set_aside", lambda *_: [])
    history = History()
    with nullcontext() if keeps_losers else pytest.raises(AssertionError, match="has lost"):
        try:
            history.begin(SimpleNamespace(draw=lambda _: kind), "A", is_folder=False)
            history.enter(where=0, sentence=1, word=0)
            history.change_outside(where=0, how="insert", one=0, other=1)
            history.enter(where=1, sentence=1, word=1)
            history.sync_two(where=0)
            history.no_work_vanishes()
        finally:
            history.teardown()
