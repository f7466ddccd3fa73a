"""The examples in the public docstrings run, each in a copy of the demo."""

import doctest
from importlib import import_module

import pytest

import treewright

MODULES = [
    import_module(f"treewright.api.{name}")
    for name in ("reading", "treebank", "handles", "project")
]
EXAMPLES = [
    test
    for module in MODULES
    for test in doctest.DocTestFinder().find(module, globs={"treewright": treewright})
    if test.examples
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_prints_what_it_says(example):
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


@pytest.mark.parametrize("name", ["Treebank", "Sentence", "Node", "Project"])
def test_every_public_member_is_described(name):
    members = vars(getattr(treewright, name))
    assert not [key for key, value in members.items() if key[0] != "_" and not value.__doc__]
    assert any(f".{name}" in example.name for example in EXAMPLES)
