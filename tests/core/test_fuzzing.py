"""A few rounds for each input; benchmarks/fuzz.py runs many."""

import pytest

from support.fuzzing import INPUTS, trials

_ONCE_FAILED = {
    "conllu": [847],
    "export": [17],
    "pml schema": [130],
    "wordnet data.noun": [182, 2011],
    "dependency model": [122],
    "work from a colleague": [30, 146],
}


@pytest.mark.parametrize("name", INPUTS)
def test_damaged_input_is_used_or_clearly_refused(name, tmp_path):
    trial = trials(name, tmp_path)
    for seed in (*range(4), *_ONCE_FAILED.get(name, ())):
        trial(seed)
