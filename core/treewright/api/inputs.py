"""The arguments and results that the public functions share."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import Any, TypedDict

from treewright.formats.document import Problem, ReadOptions

PathLike = str | os.PathLike[str]
Result = dict[str, Any]


class Reading(TypedDict, total=False):
    """How to read the input, where detection and guessing will not do."""

    format: str
    encoding: str
    schema_path: Sequence[PathLike]


def read_options(reading: Reading) -> ReadOptions:
    for name in reading.keys() - Reading.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    folders = reading.get("schema_path") or ()
    folders = [folders] if isinstance(folders, str | os.PathLike) else folders
    return ReadOptions(
        reading.get("format") or "", reading.get("encoding") or "", tuple(paths_in(folders))
    )


def paths_in(given: Iterable[PathLike | Iterable[PathLike]]) -> list[str]:
    """Paths may be given one by one or in lists."""
    lists = ([item] if isinstance(item, str | os.PathLike) else item for item in given)
    return [os.fspath(path) for paths in lists for path in paths]


def described(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [
        {**problem._asdict(), "severity": str(problem.severity)}
        for problem in dict.fromkeys(problems)
    ]
