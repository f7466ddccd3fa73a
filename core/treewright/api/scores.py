"""Scoring a system against gold, and annotators against each other."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Sequence
from typing import Unpack, cast

from treewright import results
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_inputs,
    is_among,
    read_options,
)
from treewright.api.outputs import described, write_output
from treewright.collector import collector_paused
from treewright.comparison.adjudication import merged_passage
from treewright.comparison.differences import differences
from treewright.comparison.exports import KINDS, exported
from treewright.comparison.matching import AnnotationSet, Pairing, passages
from treewright.comparison.rating_matrix import ComparisonOptions, RatingMatrix
from treewright.comparison.report import Report
from treewright.comparison.report import report as figures_of
from treewright.errors import FileError, TreewrightError
from treewright.formats.atomic import write_files
from treewright.formats.document import Problem
from treewright.project.addresses import Input, load_corpus
from treewright.project.annotation_sets import load_all_annotations
from treewright.project.gold import finished_inputs
from treewright.treebank.sentence import Sentence


@collector_paused()
def evaluate(
    gold: TreebankLike,
    system: TreebankLike,
    *,
    punctuation: bool | None = None,
    subtypes: bool = False,
    match: str = "auto",
    report: PathLike | None = None,
    tree: str = "",
    **reading: Unpack[Reading],
) -> results.AgreementResult:
    """Score `system`: `uas` and `las`, or `bracket_f1`, and each layer. Blanks count as wrong."""
    works, problems = _loaded(as_inputs([gold, system]), tree, reading)
    table = RatingMatrix(
        works, ComparisonOptions(punctuation, subtypes, False, _match(match)), excused=[1]
    )
    return _reported(table, figures_of(table, thorough=False), report, problems)


@collector_paused()
def agree(
    *annotators: TreebankLike,
    punctuation: bool | None = None,
    subtypes: bool = True,
    unfinished: bool = False,
    match: str = "auto",
    seed: int = 0,
    report: PathLike | None = None,
    tree: str = "",
    **reading: Unpack[Reading],
) -> results.AgreementResult:
    """Measure agreement between files, folders, models, `PATH@VERSION` or `PATH@git:REVISION`.

    `report` names a file to write it to as well: HTML, CSV, JSON or LaTeX, by its suffix.
    """
    works, problems = _loaded(as_inputs(annotators), tree, reading)
    table = RatingMatrix(works, ComparisonOptions(punctuation, subtypes, unfinished, _match(match)))
    return _reported(table, figures_of(table, seed=seed), report, problems)


def diff(
    *annotators: TreebankLike, match: str = "auto", tree: str = "", **reading: Unpack[Reading]
) -> results.DiffResult:
    """List the `differences` between annotators, finished or not."""
    works, problems = _loaded(as_inputs(annotators), tree, reading)
    table = RatingMatrix(
        works, ComparisonOptions(True, True, True, _match(match)), excused=range(len(works))
    )
    found: list[results.DifferenceInfo] = [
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
    *annotators: TreebankLike,
    output: PathLike,
    majority: bool = True,
    to: str = "",
    match: str = "auto",
    tree: str = "",
    **reading: Unpack[Reading],
) -> results.MergeResult:
    """Write the first one's sentences with what all agree on, and the `majority` elsewhere."""
    inputs = as_inputs(annotators)
    works, problems = _loaded(inputs, tree, reading)
    if is_among(output, inputs):
        raise FileError(os.fspath(output), "is one of the files to merge; write to another file")
    merged: dict[int, list[Sentence]] = {}
    places = {item: place for place, item in enumerate(works[0].items)}
    disputes = foreign = 0
    for passage in passages(works, _match(match)):
        foreign += 0 if passage[0] else max(map(len, passage))
        if passage[0] and (finished := finished_inputs(works, passage)):
            cases = merged_passage(passage[0], finished)
            disputes += sum(len(case.disputes) for case in cases)
            merged |= {places[item]: [] for item in passage[0]}
            merged[places[passage[0][0]]] = [
                c.by_majority("majority") if majority else c.merged() for c in cases
            ]
    corpus = load_corpus(inputs[0], read_options(reading))
    numbers = iter(range(len(places)))
    edited = [
        [new for old in sentences for new in merged.get(next(numbers), [old])]
        for _, sentences in corpus.parts
    ]
    result = write_output(corpus.with_sentences(edited), output, to)
    if foreign:
        result["losses"]["sentences that the first work lacks are left out"] = foreign
    return {**result, "disputes": disputes, "problems": described(problems)}


def _match(name: str) -> Pairing:
    if name not in tuple(Pairing):
        raise TreewrightError(f"sentences are matched by {', '.join(Pairing)}, not by “{name}”")
    return Pairing(name)


def _loaded(
    inputs: Sequence[Input], tree: str, reading: Reading
) -> tuple[list[AnnotationSet], list[Problem]]:
    if len(inputs) < 2:
        raise TreewrightError("this needs the work of at least two annotators")
    problems: list[Problem] = []
    return load_all_annotations(inputs, read_options(reading), tree, problems), problems


def _reported(
    table: RatingMatrix, figures: Report, target: PathLike | None, problems: list[Problem]
) -> results.AgreementResult:
    if target is not None:
        path = pathlib.Path(target)
        if (kind := path.suffix[1:].lower()) not in KINDS:
            raise FileError(str(path), f"a report's name must end in one of .{', .'.join(KINDS)}")
        write_files({path: exported(figures, differences(table), kind)}, path)
    return cast(results.AgreementResult, figures | {"problems": described(problems)})
