"""Counting, checking and converting treebank files."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from typing import Unpack

from treewright.api.inputs import PathLike, Reading, Result, described, paths_in, read_options
from treewright.errors import FileError
from treewright.formats.document import Document, Losses, Problem, Severity
from treewright.formats.reading import Corpus, read_corpus, validate_document
from treewright.formats.registry import by_suffix, format_named
from treewright.formats.writing import EditedDocument, write_to
from treewright.project.annotation_sets import load_parts
from treewright.treebank.progress import is_finished
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView


def stats(*files: PathLike, **reading: Unpack[Reading]) -> Result:
    """Count `sentences`, `tokens` (words), `phrases` and more, in all and for each file."""
    treebanks = [read_corpus(path, read_options(reading)) for path in paths_in(files)]
    # A layer that is named beside the file that includes it must not count twice.
    documents = _without_included([document for t in treebanks for document in t.documents])
    counts = [_counts(document) for document in documents]
    return {
        **{name: sum(count[name] for count in counts) for name in _counts(None)},
        "files": [
            {"file": d.path, "format": d.format, **c}
            for d, c in zip(documents, counts, strict=True)
        ],
        "problems": described(problem for treebank in treebanks for problem in treebank.problems),
    }


def validate(*files: PathLike, **reading: Unpack[Reading]) -> Result:
    """List the `problems` of the files; `valid` is false if any is more than a note."""
    problems: list[Problem] = []
    for path in paths_in(files):
        try:
            treebank = read_corpus(path, read_options(reading))
        except FileError as error:
            problems.append(Problem(error.file, error.line or 1, error.cause, Severity.UNREADABLE))
            continue
        problems += [p for document in treebank.documents for p in validate_document(document)]
        problems += treebank.skipped
    return {
        "valid": all(p.severity is Severity.NOTE for p in problems),
        "problems": described(problems),
    }


def convert(
    source: PathLike,
    target: PathLike,
    *,
    to: str = "",
    tree: str = "",
    output_encoding: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """Write a file, folder or version in any format; `losses` says what that could not hold."""
    treebank, parts = load_parts(os.fspath(source), read_options(reading))
    return write_output(treebank, parts, os.fspath(target), to, tree, output_encoding)


def write_output(
    treebank: Corpus,
    parts: Sequence[EditedDocument],
    target: str,
    to: str,
    tree: str = "",
    encoding: str = "",
) -> Result:
    """Write to one file, or file by file into a folder."""
    is_folder = os.path.isdir(treebank.path)
    has_format = by_suffix(target) or (to and os.path.splitext(target)[1])
    losses = Losses()
    if os.path.isdir(target) or target.endswith(("/", os.sep)) or (is_folder and not has_format):
        names: set[str] = set()
        for part in parts:
            name = os.path.relpath(part[0].path, treebank.path) if is_folder else part[0].name
            if to and to != part[0].format:
                suffix = format_named(to).suffixes[0]
                short = os.path.splitext(name.removesuffix(".gz"))[0] + suffix
                name = name + suffix if short in names else short
            names.add(name)
            losses.update(
                write_to([part], os.path.join(target, name), to=to, encoding=encoding, tree=tree)
            )
    else:
        losses = write_to(parts, target, to=to, encoding=encoding, tree=tree)
    return {
        "sentences": sum(len(sentences) for _, sentences in parts),
        "losses": dict(losses),
        "problems": described(treebank.problems),
    }


def _without_included(documents: list[Document]) -> list[Document]:
    included = {
        os.path.realpath(os.path.join(os.path.dirname(document.path), name))
        for document in documents
        for name in document.files
        if name != document.name and any(sentence.tokens for sentence in document.sentences)
    }
    return [d for d in documents if os.path.realpath(d.path) not in included] or documents


def _counts(document: Document | None) -> dict[str, int]:
    counts = Counter(
        dict.fromkeys(
            (
                "sentences",
                "tokens",
                "empty_nodes",
                "multiword_tokens",
                "nodes",
                "phrases",
                "links",
                "finished_trees",
            ),
            0,
        )
    )
    for sentence in document.sentences if document else ():
        view = TreeView(sentence, document.schemes[0])  # type: ignore[union-attr]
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
    return dict(counts)
