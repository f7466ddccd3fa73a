"""Finding likely errors in files, and comparing n-gram models on them."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Unpack

from tqdm import tqdm

from treewright.api.inputs import PathLike, Reading, Result, described, paths_in, read_options
from treewright.errors import FileError, TreewrightError
from treewright.formats.decoding import decode
from treewright.formats.document import Problem
from treewright.formats.source import read_bytes
from treewright.inference.ngrams import NgramCorpus, perplexities
from treewright.project.annotation_sets import load_annotations, load_parts, scheme_named
from treewright.project.reviewing import SOURCES, queues
from treewright.queries.checks.ngram_outliers import TAGS, WORDS, sequences
from treewright.queries.request import QueryError, Rules
from treewright.queries.syntax import read_rules
from treewright.treebank.origins import without_proposals
from treewright.treebank.view import TreeView


def check(
    *files: PathLike,
    rules: PathLike = "",
    only: str | Iterable[str] = SOURCES,
    tree: str = "",
    **reading: Unpack[Reading],
) -> Result:
    """The likely errors as `findings`, the likeliest first."""
    sources = only.split(",") if isinstance(only, str) else list(only)
    own = Rules()
    for name in set(sources).difference(SOURCES):
        raise TreewrightError(f"unknown source “{name}”; choose from {', '.join(SOURCES)}")
    if path := os.fspath(rules):
        try:
            own = read_rules(decode(read_bytes(path), path).content)
        except QueryError as error:
            raise FileError(path, error.cause, error.line) from None
    views = []
    homes = []
    problems = []
    for path in paths_in(files):
        treebank, parts = load_parts(path, read_options(reading))
        problems += treebank.problems
        for document, sentences in parts:
            scheme = scheme_named(document.schemes, tree, document.path)
            lines = {
                s.key: span.line
                for s, span in zip(document.sentences, document.spans, strict=False)
            }
            views += [TreeView(without_proposals(sentence), scheme) for sentence in sentences]
            homes += [
                {"file": document.path, "line": lines.get(sentence.key, 1), "sentence": number}
                for number, sentence in enumerate(sentences, 1)
            ]
    with tqdm(total=len(views), disable=None, leave=False, unit=" sentences") as bar:

        def progress(done: int, _: int) -> None:
            bar.update(done - bar.n)

        *_, queue = queues(views, own, sources, progress)
    findings = [
        homes[each.sentence]
        | {
            "node": each.node,
            "word": each.word(view),
            "reason": each.reason,
            "fix": each.fix_title(view),
            "weight": each.weight,
            "mark": each.mark(view),
        }
        for each in queue
        for view in [views[each.sentence]]
    ]
    return {"sentences": len(views), "findings": findings, "problems": described(problems)}


def lm(*files: PathLike, order: int = 3, tree: str = "", **reading: Unpack[Reading]) -> Result:
    """Each smoothing's perplexity on every tenth sentence, for `words` and for `tags`."""
    if not 1 <= order <= 5:
        raise TreewrightError("the order of the n-grams is from 1 to 5")
    problems: list[Problem] = []
    works = (
        load_annotations(path, read_options(reading), tree, problems) for path in paths_in(files)
    )
    views = [item.view for work in works for item in work.items]
    result = Result()
    for unit in (WORDS, TAGS):
        texts = list(sequences(views, unit).values())
        result[unit] = None
        if unit == WORDS or len(texts) >= 10:
            scores = perplexities(corpus := NgramCorpus(texts or [["-"]], order))
            best = min(scores, key=scores.__getitem__)
            result[unit] = {"vocabulary": corpus.size, "perplexity": scores, "best": best}
    return result | {"order": order, "problems": described(problems)}
