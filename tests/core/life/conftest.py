from contextlib import ExitStack, closing

import pytest

import treewright
from support.life import Team


@pytest.fixture
def opened():
    """Opens projects, and closes them when the test ends."""
    with ExitStack() as stack:
        yield lambda path, **options: stack.enter_context(treewright.open_project(path, **options))


@pytest.fixture
def team(tmp_path):
    with closing(Team(tmp_path)) as made:
        yield made
