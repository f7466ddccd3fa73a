"""Programs rely on every line of results-and-members.txt. Lines may be added, none taken away."""

import json
from pathlib import Path
from types import UnionType
from typing import get_args, get_origin, get_type_hints, is_typeddict

import treewright
from promises.calls import results_in
from promises.surface import documented_members, has_member, lines, result_type

PINNED = Path(__file__).with_name("results-and-members.txt")


def test_the_result_keys_and_documented_members_are_the_pinned_ones():
    present = set(lines())
    pinned = set(PINNED.read_text("utf-8").splitlines())
    assert sorted(pinned - present) == [], "this would break other people's programs"
    assert sorted(present - pinned) == [], f"if these are meant to stay, add them to {PINNED.name}"


def test_every_documented_member_exists():
    documented = list(documented_members())
    assert len(documented) > 12
    missing = [
        (name, m) for name, kind, members in documented for m in members if not has_member(kind, m)
    ]
    assert missing == []


def check_keys(value, kind, path):
    if get_origin(kind) is UnionType and value is not None:
        kind = get_args(kind)[0]
    if is_typeddict(kind):
        types = get_type_hints(kind)
        assert kind.__required_keys__ <= value.keys() <= types.keys(), path
        for key, inner in value.items():
            check_keys(inner, types[key], f"{path}.{key}")
    elif get_origin(kind) in (list, dict):
        for inner in value.values() if isinstance(value, dict) else value:
            check_keys(inner, get_args(kind)[-1], path)


def test_real_results_have_just_the_declared_keys(tmp_path):
    called = set()
    for name, result in results_in(tmp_path):
        check_keys(json.loads(json.dumps(result)), result_type(getattr(treewright, name)), name)
        called.add(name)
    handles = {"read", "open_project", "create_project", "join_project"}
    assert called == {name for name in treewright.__all__ if name.islower()} - handles
    with treewright.open_project(tmp_path / "new.conllu") as project:
        for name in ("status", "save"):
            method = getattr(project, name)
            check_keys(method(), result_type(method), name)
