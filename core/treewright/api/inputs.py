"""The arguments that the public functions share."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TypedDict

from treewright.api.treebank import Treebank
from treewright.formats.document import ReadOptions
from treewright.formats.reading import Corpus, read_corpus
from treewright.project.addresses import Input

PathLike = str | os.PathLike[str]
TreebankLike = PathLike | Treebank
"""A treebank by its path or address, or one that a script has read."""


class Reading(TypedDict, total=False):
    """How to read the input, where detection and guessing will not do."""

    format: str
    encoding: str
    schema_path: Sequence[PathLike]


def read_options(reading: Reading) -> ReadOptions:
    if unknown := reading.keys() - Reading.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    folders = reading.get("schema_path") or ()
    if isinstance(folders, str | os.PathLike):
        folders = [folders]
    schema_path = tuple(os.fspath(folder) for folder in folders)
    return ReadOptions(reading.get("format") or "", reading.get("encoding") or "", schema_path)


def as_input(given: TreebankLike) -> Input:
    return given._corpus() if isinstance(given, Treebank) else os.fspath(given)


def as_inputs(given: Iterable[TreebankLike | Iterable[TreebankLike]]) -> list[Input]:
    """The treebanks of a call, which may be given one by one or in lists."""
    lists = ([each] if isinstance(each, str | os.PathLike | Treebank) else each for each in given)
    return [as_input(treebank) for treebanks in lists for treebank in treebanks]


def read_files(given: Input, options: ReadOptions) -> Corpus:
    """A file or folder, for the functions that take no version or project."""
    return given if isinstance(given, Corpus) else read_corpus(given, options)


def is_among(output: PathLike, inputs: Iterable[Input]) -> bool:
    """Whether writing there would replace one of the inputs."""
    paths = (each.path if isinstance(each, Corpus) else each for each in inputs)
    return os.path.exists(output) and any(
        os.path.exists(path) and os.path.samefile(path, output) for path in paths
    )
