import pytest

from support import monkey
from support.data import copy_of


@pytest.mark.parametrize(
    ("name", "seed"), [("demo/german/garten.export", 1), ("demo/czech/vesnice.a", 2)]
)
def test_nothing_is_logged_and_undo_restores_the_files(start, tmp_path, name, seed):
    path = copy_of(name, tmp_path)
    tally = monkey.run(start(path), path, seed, 300)
    assert tally["undone"] and len(tally["panels"]) > 6
