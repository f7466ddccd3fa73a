"""Scoring a system against gold, and annotators against each other."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Sequence
from typing import Unpack

from treewright.api.files import write_output
from treewright.api.inputs import PathLike, Reading, Result, described, paths_in, read_options
from treewright.collector import collector_paused
from treewright.comparison.adjudication import merged_passage
from treewright.comparison.differences import differences
from treewright.comparison.exports import KINDS, exported
from treewright.comparison.matching import AnnotationSet, Pairing, passages
from treewright.comparison.rating_matrix import ComparisonOptions, RatingMatrix
from treewright.comparison.report import report as figures_of
from treewright.errors import FileError, TreewrightError
from treewright.formats.atomic import write_files
from treewright.formats.document import Problem
from treewright.project.annotation_sets import load_all_annotations, load_parts
from treewright.project.gold import finished_inputs
from treewright.treebank.sentence import Sentence


@collector_paused()
def evaluate(
    gold: PathLike,
    system: PathLike,
    *,
    punctuation: bool | None = None,
    subtypes: bool = False,
    match: str = "auto",
    report: PathLike | None = None,
    tree: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """Score `system`: `uas` and `las`, or `bracket_f1`, and each layer. Blanks count as wrong."""
    works, problems = _loaded([gold, system], tree, reading)
    table = RatingMatrix(
        works, ComparisonOptions(punctuation, subtypes, False, _match(match)), excused=[1]
    )
    return _reported(table, figures_of(table, thorough=False), report, problems)


@collector_paused()
def agree(
    *annotators: PathLike,
    punctuation: bool | None = None,
    subtypes: bool = True,
    unfinished: bool = False,
    match: str = "auto",
    seed: int = 0,
    report: PathLike | None = None,
    tree: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """Measure agreement between files, folders, models, `PATH@VERSION` or `PATH@git:REVISION`.

    `report` names a file to write it to as well: HTML, CSV, JSON or LaTeX, by its suffix.
    """
    works, problems = _loaded(annotators, tree, reading)
    table = RatingMatrix(works, ComparisonOptions(punctuation, subtypes, unfinished, _match(match)))
    return _reported(table, figures_of(table, seed=seed), report, problems)


def diff(
    *annotators: PathLike, match: str = "auto", tree: str = "", **reading: Unpack[Reading]
) -> Result:
    """List the `differences` between works, finished or not."""
    works, problems = _loaded(annotators, tree, reading)
    table = RatingMatrix(
        works, ComparisonOptions(True, True, True, _match(match)), excused=range(len(works))
    )
    found = [
        {
            "document": next(filter(None, d.spots)).document,
            "sentence": d.sentence,
            "words": d.words,
            "layer": d.layer,
            "values": list(d.values),
        }
        for d in differences(table)
    ]
    return {
        "annotators": [work.name for work in works],
        "differences": found,
        "left_out": dict(table.left_out),
        "problems": described(problems),
    }


def merge(
    *annotators: PathLike,
    output: PathLike,
    majority: bool = True,
    to: str = "",
    match: str = "auto",
    tree: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """Write the first work's sentences with what all agree on, and the `majority` elsewhere."""
    works, problems = _loaded(annotators, tree, reading)
    if any(
        os.path.exists(p) and os.path.exists(output) and os.path.samefile(p, output)
        for p in paths_in(annotators)
    ):
        raise FileError(os.fspath(output), "is one of the works to merge; write to another file")
    merged: dict[int, list[Sentence]] = {}
    places = {item: place for place, item in enumerate(works[0].items)}
    disputes = foreign = 0
    for passage in passages(works, _match(match)):
        foreign += 0 if passage[0] else max(map(len, passage))
        if passage[0] and (inputs := finished_inputs(works, passage)):
            cases = merged_passage(passage[0], inputs)
            disputes += sum(len(case.disputes) for case in cases)
            merged |= {places[item]: [] for item in passage[0]}
            merged[places[passage[0][0]]] = [
                c.by_majority("majority") if majority else c.merged() for c in cases
            ]
    treebank, parts = load_parts(works[0].name, read_options(reading))
    numbers = iter(range(len(places)))
    parts = [
        (document, [new for old in own for new in merged.get(next(numbers), [old])])
        for document, own in parts
    ]
    result = write_output(treebank, parts, os.fspath(output), to)
    if foreign:
        result["losses"]["sentences that the first work lacks are left out"] = foreign
    return result | {"disputes": disputes, "problems": described(problems)}


def _match(name: str) -> Pairing:
    if name not in tuple(Pairing):
        raise TreewrightError(f"sentences are matched by {', '.join(Pairing)}, not by “{name}”")
    return Pairing(name)


def _loaded(
    given: Sequence[PathLike], tree: str, reading: Reading
) -> tuple[list[AnnotationSet], list[Problem]]:
    addresses = paths_in(given)
    if len(addresses) < 2:
        raise TreewrightError("this needs the work of at least two annotators")
    problems: list[Problem] = []
    return load_all_annotations(addresses, read_options(reading), tree, problems), problems


def _reported(
    table: RatingMatrix, figures: Result, target: PathLike | None, problems: list[Problem]
) -> Result:
    if target is not None:
        path = pathlib.Path(target)
        if (kind := path.suffix[1:].lower()) not in KINDS:
            raise FileError(str(path), f"a report's name must end in one of .{', .'.join(KINDS)}")
        write_files({path: exported(figures, differences(table), kind)}, path)
    return figures | {"problems": described(problems)}
