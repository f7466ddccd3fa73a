"""Reading one side of a parallel corpus: a treebank, or a text with a sentence on each line."""

from __future__ import annotations

import os
from pathlib import Path

from treewright.comparison.matching import AnnotatedSentence
from treewright.formats.alignments.lines import sentences_in_lines
from treewright.formats.decoding import decode
from treewright.formats.detection import NotATreebank
from treewright.formats.document import Problem, ReadOptions
from treewright.formats.registry import by_suffix, detect, format_class
from treewright.formats.source import read_bytes
from treewright.formats.tagged import bare_scheme
from treewright.project.addresses import Input
from treewright.project.annotation_sets import load_annotations
from treewright.store.database import is_project_file
from treewright.treebank.view import TreeView


def read_side(
    given: Input,
    options: ReadOptions,
    problems: list[Problem] | None = None,
    *,
    is_tokenised: bool = False,
) -> list[AnnotatedSentence]:
    """The sentences of a treebank, or of a text's lines."""
    if isinstance(given, str) and os.path.isfile(given) and not is_project_file(Path(given)):
        text = decode(read_bytes(given), given, options.encoding).content
        if _has_sentence_per_line(text, given, options):
            lines = text.removesuffix("\n").split("\n") if text else []
            scheme = bare_scheme(fine_tags=True)
            sentences = sentences_in_lines(lines, is_tokenised=is_tokenised)
            return [AnnotatedSentence("", TreeView(sentence, scheme)) for sentence in sentences]
    return load_annotations(given, options, "", problems).items


def _has_sentence_per_line(text: str, path: str, options: ReadOptions) -> bool:
    try:
        kind = format_class(options.format or detect(text, path))
    except NotATreebank:
        return False
    if not kind.holds_annotation:
        return True
    # Short lines can pass for words with their tags.
    is_guess = not options.format and by_suffix(path) != kind.name
    return not kind.holds_trees and is_guess and "\t" not in text
