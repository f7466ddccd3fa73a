"""Programs rely on every line of public-surface.txt. Lines may be added, and none taken away."""

import inspect
import re
from enum import Enum
from pathlib import Path

import click
import pytest

import treewright
from treewright import extension
from treewright.api.inputs import Reading
from treewright.cli import COMMANDS, commands
from treewright.proposals.registry import methods
from treewright_gui import launch

PINNED = Path(__file__).with_name("public-surface.txt")
MEMBERS = {
    "Proposer": "kind learn update propose explanation",
    "Lesson": "views seed",
    "TreeView": "terminals form value relation",
    "Filling": "__init__ fill fill_relations attach offer sentence",
}


def parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values(), 1):
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        if parameter.kind is parameter.VAR_KEYWORD:
            yield from (f"{name} {key}" for key in Reading.__annotations__)
        elif parameter.kind is parameter.KEYWORD_ONLY:
            yield f"{name} {parameter.name}{default}"
        else:
            star = "*" * (parameter.kind is parameter.VAR_POSITIONAL)
            yield f"{name} {place}:{star}{parameter.name}{default}"


def python_names():
    for module in (treewright, extension):
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            yield name
            if inspect.isfunction(inspect.unwrap(value)):
                yield from parameters(name, value)
            elif isinstance(value, type) and issubclass(value, Enum):
                yield from (f"{name}.{member.name}={member.value!r}" for member in value)
            for member in MEMBERS.get(short, "").split():
                yield f"{name}.{member}"
                if member not in getattr(value, "__dataclass_fields__", ()) and callable(
                    method := getattr(value, member)
                ):
                    yield from parameters(f"{name}.{member}", method)


def command_line(editor_help):
    for name in COMMANDS:
        for place, parameter in enumerate(commands.get_command(None, name).params, 1):
            if isinstance(parameter, click.Argument):
                yield f"{name} {place}:{parameter.name}{'…' * (parameter.nargs < 0)}"
                continue
            value = "" if parameter.is_flag else " VALUE" + "…" * parameter.multiple
            for flag in (*parameter.opts, *parameter.secondary_opts):
                yield f"{name} {flag}{value}{' required' * parameter.required}"
                yield from (f"{name} {flag} {c}" for c in getattr(parameter.type, "choices", ()))
    yield from (f"train --method {method}" for method in methods())
    yield from (f"treewright-gui {flag}" for flag in re.findall(r"--\w+", editor_help))


def test_the_public_names_commands_and_flags_are_the_pinned_ones(capsys):
    with pytest.raises(SystemExit):
        launch.main(["--help"])
    present = {*python_names(), *command_line(capsys.readouterr().out)}
    pinned = set(PINNED.read_text("utf-8").splitlines())
    assert sorted(pinned - present) == [], "this would break other people's programs"
    assert sorted(present - pinned) == [], f"if these are meant to stay, add them to {PINNED.name}"


def test_a_file_error_has_its_parts(tmp_path):
    (path := tmp_path / "a.xml").write_text("<corpus>\n<body>\n</corpus>")
    with pytest.raises(treewright.FileError) as caught:
        treewright.stats(path, format="tiger")
    error = caught.value
    assert (error.file, error.line, str(error)) == (str(path), 3, f"{path}:3: {error.cause}")
