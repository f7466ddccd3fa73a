"""Counting, checking and converting treebank files."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from typing import Any, Unpack, cast

from treewright import results
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_input,
    as_inputs,
    read_files,
    read_options,
)
from treewright.api.outputs import described, write_output
from treewright.errors import FileError
from treewright.formats.document import EditedDocument, Problem, Severity
from treewright.formats.reading import validate_document
from treewright.formats.writing import as_saved
from treewright.project.addresses import load_corpus
from treewright.treebank.progress import is_finished
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView


def stats(*files: TreebankLike, **reading: Unpack[Reading]) -> results.StatsResult:
    """Count `sentences`, `tokens` (words), `phrases` and more, in all and for each file."""
    corpora = [read_files(given, read_options(reading)) for given in as_inputs(files)]
    # A layer that is named beside the file that includes it must not count twice.
    parts = _without_included([part for corpus in corpora for part in corpus.parts])
    by_file: list[results.FileCounts] = [
        {"file": part[0].path, "format": part[0].format, **_counts(part[1], part[0].schemes[0])}
        for part in parts
    ]
    totals = {
        name: sum(cast(Any, each)[name] for each in by_file)
        for name in results.Counts.__annotations__
    }
    return {
        **cast(results.Counts, totals),
        "files": by_file,
        "problems": described(problem for corpus in corpora for problem in corpus.problems),
    }


def validate(*files: TreebankLike, **reading: Unpack[Reading]) -> results.ValidationResult:
    """List the `problems` of the files; `valid` is false if any is more than a note."""
    problems: list[Problem] = []
    for given in as_inputs(files):
        try:
            treebank = read_files(given, read_options(reading))
            documents = [as_saved(*part) for part in treebank.parts]
        except FileError as error:
            problems.append(Problem(error.file, error.line or 1, error.cause, Severity.UNREADABLE))
            continue
        problems += [p for document in documents for p in validate_document(document)]
        problems += treebank.skipped
    return {
        "valid": all(p.severity is Severity.NOTE for p in problems),
        "problems": described(problems),
    }


def convert(
    source: TreebankLike,
    target: PathLike,
    *,
    to: str = "",
    tree: str = "",
    output_encoding: str = "",
    **reading: Unpack[Reading],
) -> results.OutputResult:
    """Write a file, folder or version in any format; `losses` says what that could not hold."""
    corpus = load_corpus(as_input(source), read_options(reading))
    return write_output(corpus, target, to, tree, output_encoding)


def _without_included(parts: list[EditedDocument]) -> list[EditedDocument]:
    included = {
        os.path.realpath(os.path.join(os.path.dirname(document.path), name))
        for document, sentences in parts
        for name in document.files
        if name != document.name and any(sentence.tokens for sentence in sentences)
    }
    return [part for part in parts if os.path.realpath(part[0].path) not in included] or parts


def _counts(sentences: Sequence[Sentence], scheme: Scheme) -> results.Counts:
    counts = Counter(dict.fromkeys(results.Counts.__annotations__, 0))
    for sentence in sentences:
        view = TreeView(sentence, scheme)
        words = len(sentence.words)
        counts.update(
            sentences=1,
            tokens=words,
            empty_nodes=len(sentence.tokens) - words,
            multiword_tokens=len(sentence.multiwords),
            nodes=len(view.nodes),
            phrases=len(view.phrases),
            links=len(sentence.links),
            finished_trees=int(is_finished(view, Layer.SYNTAX)),
        )
    return cast(results.Counts, dict(counts))
