"""Converting phrase trees into another scheme, by example."""

from __future__ import annotations

import os
from typing import Unpack

import msgspec

from treewright.api.files import write_output
from treewright.api.inputs import PathLike, Reading, Result, described, read_options
from treewright.errors import FileError
from treewright.formats.document import Problem
from treewright.project.annotation_sets import load_annotations, load_parts, scheme_named
from treewright.treebank.view import TreeView


def transform(
    source: PathLike,
    target: PathLike,
    *,
    before: PathLike,
    after: PathLike,
    sentences: int | None = None,
    to: str = "",
    tree: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """Learn how the trees of `before` became those of `after`, and do likewise to `source`."""
    from treewright.proposals.model import sample_evenly
    from treewright.proposals.transformations.transformer import TreeTransformer, judged, paired

    options = read_options(reading)
    problems = list[Problem]()
    olds, news = (
        load_annotations(os.fspath(p), options, tree, problems).items for p in (before, after)
    )
    by_words = {tuple(item.view.forms): item.view for item in olds}
    views = ((by_words.get(tuple(item.view.forms)), item.view) for item in news)
    pairs = sample_evenly(paired((old, new) for old, new in views if old), sentences)
    if not pairs:
        cause = f"has no phrase tree over the same words as one in {os.fspath(before)}"
        raise FileError(os.fspath(after), cause)
    transformer = TreeTransformer.learned(pairs)
    changed = 0
    treebank, parts = load_parts(os.fspath(source), options)
    for number, (document, old) in enumerate(parts):
        scheme = scheme_named(document.schemes, tree, document.path)
        new = [transformer.rewritten(TreeView(sentence, scheme), None) for sentence in old]
        changed += sum(a != b for a, b in zip(old, new, strict=True))
        parts[number] = document, new
    result = write_output(treebank, parts, os.fspath(target), to)
    verdict = judged(pairs)
    return result | {
        "changed": changed,
        "pairs": len(pairs),
        "held_out": msgspec.to_builtins(verdict) | {"summary": str(verdict)},
        "problems": described([*problems, *treebank.problems]),
    }
