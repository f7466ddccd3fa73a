"""Converting phrase trees into another scheme, by example."""

from __future__ import annotations

import os
from typing import Unpack

import msgspec

from treewright.api.files import written
from treewright.api.inputs import Path, Reading, Result, described, read_options
from treewright.errors import FileError
from treewright.formats.document import Problem
from treewright.project.works import load_parts, load_work, scheme_named
from treewright.treebank.view import TreeView


def transform(
    source: Path,
    target: Path,
    *,
    before: Path,
    after: Path,
    sentences: int | None = None,
    to: str = "",
    tree: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """Learn how the trees of `before` became those of `after`, and do likewise to `source`."""
    from treewright.proposals.model import spread
    from treewright.proposals.transformations.transformer import Transformer, judged, paired

    options, problems = read_options(reading), list[Problem]()
    olds, news = (load_work(os.fspath(p), options, tree, problems).items for p in (before, after))
    by_words = {tuple(item.view.forms): item.view for item in olds}
    views = ((by_words.get(tuple(item.view.forms)), item.view) for item in news)
    pairs = spread(paired((old, new) for old, new in views if old), sentences)
    if not pairs:
        cause = f"has no phrase tree over the same words as one in {os.fspath(before)}"
        raise FileError(os.fspath(after), cause)
    transformer, changed = Transformer.learned(pairs), 0
    treebank, parts = load_parts(os.fspath(source), options)
    for number, (document, old) in enumerate(parts):
        scheme = scheme_named(document.schemes, tree, document.path)
        new = [transformer.rewritten(TreeView(sentence, scheme), None) for sentence in old]
        changed += sum(a != b for a, b in zip(old, new, strict=True))
        parts[number] = document, new
    result, verdict = written(treebank, parts, os.fspath(target), to), judged(pairs)
    return result | {
        "changed": changed,
        "pairs": len(pairs),
        "held_out": msgspec.to_builtins(verdict) | {"summary": str(verdict)},
        "problems": described([*problems, *treebank.problems]),
    }
