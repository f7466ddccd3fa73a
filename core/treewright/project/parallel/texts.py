"""Reading one side of a parallel corpus: a treebank, or a text with a sentence on each line."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from treewright.comparison.matching import AnnotatedSentence
from treewright.formats.alignments.lines import sentences_in_lines
from treewright.formats.decoding import decode
from treewright.formats.document import Problem, ReadOptions
from treewright.formats.registry import NotATreebank, by_suffix, detect
from treewright.formats.source import read_bytes
from treewright.formats.tagged import bare_scheme
from treewright.project.annotation_sets import load_annotations
from treewright.project.database import is_project_file
from treewright.treebank.view import TreeView


def read_side(
    path: str,
    options: ReadOptions,
    problems: list[Problem] | None = None,
    *,
    is_tokenised: bool = False,
) -> list[AnnotatedSentence]:
    if os.path.isfile(path) and not is_project_file(Path(path)):
        text = decode(read_bytes(path), path, options.encoding).content
        kind = options.format
        with suppress(NotATreebank):
            kind = kind or detect(text, path)
        # Short lines can pass for words with their tags.
        if kind == "text" or (
            kind == "tagged"
            and "\t" not in text
            and not (options.format or by_suffix(path) == kind)
        ):
            lines = text.removesuffix("\n").split("\n") if text else []
            scheme = bare_scheme(fine_tags=True)
            sentences = sentences_in_lines(lines, is_tokenised=is_tokenised)
            return [AnnotatedSentence("", TreeView(sentence, scheme)) for sentence in sentences]
    return load_annotations(path, options, "", problems).items
