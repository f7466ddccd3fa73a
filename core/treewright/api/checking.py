"""Finding likely errors in files, and comparing n-gram models on them."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, Unpack

from tqdm import tqdm

from treewright import results
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_inputs,
    read_options,
)
from treewright.api.outputs import described
from treewright.errors import FileError, TreewrightError
from treewright.formats.decoding import decode
from treewright.formats.document import Problem
from treewright.formats.source import read_bytes
from treewright.inference.ngrams import NgramCorpus, perplexities
from treewright.project.addresses import load_corpus, scheme_named
from treewright.project.annotation_sets import load_annotations
from treewright.project.reviewing import SOURCES, queues
from treewright.queries.checks.ngram_outliers import TAGS, WORDS, sequences
from treewright.queries.request import QueryError, Rules
from treewright.queries.syntax import read_rules
from treewright.treebank.origins import without_proposals
from treewright.treebank.view import TreeView


def check(
    *files: TreebankLike,
    rules: PathLike = "",
    only: str | Iterable[str] = SOURCES,
    tree: str = "",
    **reading: Unpack[Reading],
) -> results.CheckResult:
    """Find likely errors, and list them as `findings`, the likeliest first."""
    sources = only.split(",") if isinstance(only, str) else list(only)
    own = Rules()
    if unknown := set(sources).difference(SOURCES):
        raise TreewrightError(f"unknown source “{min(unknown)}”; choose from {', '.join(SOURCES)}")
    if path := os.fspath(rules):
        try:
            own = read_rules(decode(read_bytes(path), path).content)
        except QueryError as error:
            raise FileError(path, error.cause, error.line) from None
    views = []
    homes = []
    problems = []
    for given in as_inputs(files):
        corpus = load_corpus(given, read_options(reading))
        problems += corpus.problems
        for document, sentences in corpus.parts:
            scheme = scheme_named(document.schemes, tree, document.path)
            lines = {
                s.key: span.line
                for s, span in zip(document.sentences, document.spans, strict=False)
            }
            views += [TreeView(without_proposals(sentence), scheme) for sentence in sentences]
            homes += [
                (document.path, lines.get(sentence.key, 1), number)
                for number, sentence in enumerate(sentences, 1)
            ]
    with tqdm(total=len(views), disable=None, leave=False, unit=" sentences") as bar:

        def progress(done: int, _: int) -> None:
            bar.update(done - bar.n)

        *_, queue = queues(views, own, sources, progress)
    findings = []
    for finding in queue:
        view = views[finding.sentence]
        file, line, number = homes[finding.sentence]
        findings.append(
            results.LikelyError(
                file=file,
                line=line,
                sentence=number,
                node=finding.node,
                word=finding.word(view),
                reason=finding.reason,
                fix=finding.fix_title(view),
                weight=finding.weight,
                mark=finding.mark(view),
            )
        )
    return {"sentences": len(views), "findings": findings, "problems": described(problems)}


def lm(
    *files: TreebankLike, order: int = 3, tree: str = "", **reading: Unpack[Reading]
) -> results.LanguageModelResult:
    """Compare smoothings by their perplexity on every tenth sentence, for `words` and `tags`."""
    if not 1 <= order <= 5:
        raise TreewrightError("the order of the n-grams is from 1 to 5")
    problems: list[Problem] = []
    options = read_options(reading)
    sets = (load_annotations(given, options, tree, problems) for given in as_inputs(files))
    views = [item.view for annotations in sets for item in annotations.items]

    def scored(texts: list[Any]) -> results.Perplexities:
        corpus = NgramCorpus(texts or [["-"]], order)
        scores = perplexities(corpus)
        best = min(scores, key=scores.__getitem__)
        return {"vocabulary": corpus.size, "perplexity": scores, "best": best}

    words, tags = (list(sequences(views, unit).values()) for unit in (WORDS, TAGS))
    return {
        "words": scored(words),
        "tags": scored(tags) if len(tags) >= 10 else None,
        "order": order,
        "problems": described(problems),
    }
