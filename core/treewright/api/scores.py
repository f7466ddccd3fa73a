"""Scoring a system against gold, and annotators against each other."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Unpack

from treewright.api.inputs import Path, Reading, Result, described, paths_in, read_options
from treewright.errors import TreewrightError
from treewright.formats.document import Problem
from treewright.project.works import load_work


def evaluate(
    gold: Path,
    system: Path,
    *,
    punctuation: bool | None = None,
    subtypes: bool = False,
    match: str = "auto",
    tree: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """Score `system`: `uas` and `las`, or `bracket_f1`, and each layer. Blanks count as wrong."""
    return _compared(
        paths_in([gold, system]), punctuation, subtypes, False, match, tree, reading, [1]
    )


def agree(
    *annotators: Path,
    punctuation: bool | None = None,
    subtypes: bool = True,
    unfinished: bool = False,
    match: str = "auto",
    tree: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """Measure agreement. Each argument is a file, a folder, or a version as `PATH@NAME`."""
    return _compared(paths_in(annotators), punctuation, subtypes, unfinished, match, tree, reading)


def _compared(
    addresses: list[str], punctuation: bool | None, subtypes: bool, unfinished: bool,
    match: str, tree: str, reading: Reading, excused: Sequence[int] = (),
) -> Result:  # fmt: skip
    from treewright.comparison.matching import Match
    from treewright.comparison.report import report
    from treewright.comparison.table import Settings, Table

    if len(addresses) < 2:
        raise TreewrightError("agreement needs the work of at least two annotators")
    if match not in tuple(Match):
        raise TreewrightError(f"sentences are matched by {', '.join(Match)}, not by “{match}”")
    problems: list[Problem] = []
    works = [load_work(address, read_options(reading), tree, problems) for address in addresses]
    table = Table(works, Settings(punctuation, subtypes, unfinished, Match(match)), excused)
    return report(table).as_dict() | {"problems": described(problems)}
