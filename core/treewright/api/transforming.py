"""Converting phrase trees into another scheme, by example."""

from __future__ import annotations

from typing import Unpack

import msgspec

from treewright import results
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_input,
    read_options,
)
from treewright.api.outputs import described, write_output
from treewright.errors import FileError
from treewright.formats.document import Problem
from treewright.project.addresses import address_of, load_corpus, scheme_named
from treewright.project.annotation_sets import load_annotations
from treewright.treebank.view import TreeView


def transform(
    source: TreebankLike,
    target: PathLike,
    *,
    before: TreebankLike,
    after: TreebankLike,
    sentences: int | None = None,
    to: str = "",
    tree: str = "",
    **reading: Unpack[Reading],
) -> results.TransformResult:
    """Learn how the trees of `before` became those of `after`, and do likewise to `source`."""
    from treewright.proposals.model import sample_evenly
    from treewright.proposals.transformations.transformer import (
        TreeTransformer,
        cross_validate,
        paired,
    )

    options = read_options(reading)
    problems = list[Problem]()
    examples = as_input(before), as_input(after)
    olds, news = (load_annotations(p, options, tree, problems).items for p in examples)
    by_words = {tuple(item.view.forms): item.view for item in olds}
    views = ((by_words.get(tuple(item.view.forms)), item.view) for item in news)
    pairs = sample_evenly(paired((old, new) for old, new in views if old), sentences)
    if not pairs:
        cause = f"has no phrase tree over the same words as one in {address_of(examples[0])}"
        raise FileError(address_of(examples[1]), cause)
    transformer = TreeTransformer.learned(pairs)
    changed = 0
    corpus = load_corpus(as_input(source), options)
    edited = []
    for document, old in corpus.parts:
        scheme = scheme_named(document.schemes, tree, document.path)
        new = [transformer.rewritten(TreeView(sentence, scheme), None) for sentence in old]
        changed += sum(a != b for a, b in zip(old, new, strict=True))
        edited.append(new)
    result = write_output(corpus.with_sentences(edited), target, to)
    score = cross_validate(pairs)
    return {
        **result,
        "changed": changed,
        "pairs": len(pairs),
        "held_out": msgspec.to_builtins(score) | {"summary": str(score)},
        "problems": described([*problems, *corpus.problems]),
    }
