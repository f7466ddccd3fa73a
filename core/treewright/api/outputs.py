"""Writing a function's output, and putting what went wrong into its result."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable

from treewright.formats.document import Losses, Problem
from treewright.formats.reading import Corpus
from treewright.formats.writing import write_corpus
from treewright.results import OutputResult, ProblemInfo

_log = logging.getLogger(__name__)


def described(problems: Iterable[Problem]) -> list[ProblemInfo]:
    return [
        ProblemInfo(file=file, line=line, message=message, severity=str(severity))
        for file, line, message, severity in dict.fromkeys(problems)
    ]


def write_output(
    corpus: Corpus, target: str | os.PathLike[str], to: str, tree: str = "", encoding: str = ""
) -> OutputResult:
    """Write a treebank to one file, or file by file into a folder."""
    losses = write_corpus(corpus, os.fspath(target), to=to, encoding=encoding, tree=tree)
    return {
        "sentences": len(corpus.sentences),
        "losses": dict(losses),
        "problems": described(corpus.problems),
    }


def reported_losses(path: str, losses: Losses) -> dict[str, int]:
    """Log what a file could not hold, for a script that does not look at the result."""
    for line in losses.lines():
        _log.warning("%s: %s", path, line)
    return dict(losses)
