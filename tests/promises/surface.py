"""The result keys and the documented members, as lines. Run it to print them."""

import inspect
import re
from pathlib import Path
from typing import get_args, get_type_hints, is_typeddict

import click

import treewright
from treewright import extension
from treewright.cli import commands

DOCS = Path(__file__).parents[2] / "docs"
_ROW = re.compile(r"^\| `(\w+)` \| (.*) \|$", re.MULTILINE)
_MEMBER = re.compile(r"`(\w+)(?:\(.*?\))?`")


def declared_keys(name, kind):
    """The paths of a result type's keys. A list or a mapping by name adds nothing to a path."""
    if is_typeddict(kind):
        for key, inner in get_type_hints(kind).items():
            yield f"{name}.{key}"
            yield from declared_keys(f"{name}.{key}", inner)
    for inner in get_args(kind):
        yield from declared_keys(name, inner)


def result_type(function):
    return get_type_hints(inspect.unwrap(function))["return"]


def documented_members():
    """Each class in the manual's tables of members, with the names in its row."""
    for page, home in (("python.md", treewright), ("extending.md", extension)):
        for name, row in _ROW.findall((DOCS / page).read_text("utf-8")):
            if name in home.__all__ and inspect.isclass(kind := getattr(home, name)):
                yield f"{home.__name__}.{name}", kind, _MEMBER.findall(row)


def has_member(kind, member):
    annotated = (name for base in kind.__mro__ for name in getattr(base, "__annotations__", ()))
    assigned = re.findall(r"self\.(\w+)(?::.*?)? = ", inspect.getsource(kind))
    return hasattr(kind, member) or member in (*annotated, *assigned)


def member_lines(name, kind, member):
    yield f"{name}.{member}"
    value = inspect.getattr_static(kind, member, None)
    if getattr(value, "fset", None) or type(value).__name__ == "_RoleValue":
        yield f"{name}.{member} can be set"
    if inspect.isfunction(value):
        for place, parameter in enumerate(inspect.signature(value).parameters.values()):
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            position = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{place}:"
            if place:
                yield f"{name}.{member} {position}{parameter.name}{default}"


def lines():
    for name in treewright.__all__:
        if name.islower():
            yield from declared_keys(f"{name}()", result_type(getattr(treewright, name)))
    for name in ("save", "export", "refresh", "sync", "adjudicate", "status"):
        yield from declared_keys(
            f"Project.{name}()", result_type(getattr(treewright.Project, name))
        )
    for name, kind, members in documented_members():
        for member in members:
            if has_member(kind, member):
                yield from member_lines(name, kind, member)
    for name, command in commands.get_command(None, "project").commands.items():
        arguments = [each for each in command.params if isinstance(each, click.Argument)]
        yield from (f"project {name} {n}:{each.name}" for n, each in enumerate(arguments, 1))
        options = [each for each in command.params if each not in arguments]
        yield from (f"project {name} {flag}" for each in options for flag in each.opts)


if __name__ == "__main__":
    print(*dict.fromkeys(lines()), sep="\n")
