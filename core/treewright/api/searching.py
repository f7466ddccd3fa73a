"""Searching and rewriting files."""

from __future__ import annotations

import os
import pathlib
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Unpack

from treewright import results
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_input,
    as_inputs,
    is_among,
    read_options,
)
from treewright.api.outputs import described, write_output
from treewright.errors import FileError, TreewrightError
from treewright.formats.atomic import write_files
from treewright.formats.document import Problem, ReadOptions
from treewright.formats.reading import Corpus
from treewright.progress import no_progress
from treewright.project.addresses import Input, load_corpus, opened, scheme_named
from treewright.project.searching import by_sentence, hits_in, try_rewriting
from treewright.queries.hits import Hits, as_table, count_keys
from treewright.queries.matching import Matcher
from treewright.queries.request import Query
from treewright.queries.shard import shards_of
from treewright.queries.syntax import read_commands, read_query
from treewright.treebank.view import TreeView


def _hits(views: Sequence[TreeView], matcher: Matcher, document: str) -> Iterator[Hits[int]]:
    about = {"document": document}
    for shard, numbers in shards_of(views):
        yield from (Hits(shard, numbers, rows, about) for rows in matcher.matches(shard, **about))


def _everywhere(
    inputs: list[Input], request: Query, options: ReadOptions, tree: str, problems: list[Problem]
) -> Iterator[Hits[int]]:
    matcher = Matcher(request)
    for given in inputs:
        with opened(given, options) as found:
            if isinstance(found, Corpus):
                problems += found.problems
                for document, sentences in found.parts:
                    scheme = scheme_named(document.schemes, tree, document.path)
                    views = [TreeView(sentence, scheme) for sentence in sentences]
                    yield from _hits(views, matcher, document.path)
                continue
            numbers = {row[:2]: number for number, row in enumerate(found[1].listing())}
            for shard, places, rows, about in hits_in(*found, tree, request, no_progress):
                yield Hits(shard, [numbers.get(place, -1) for place in places], rows, about)


def search(
    query: str,
    *files: TreebankLike,
    count_by: str = "",
    limit: int = 100,
    export: PathLike = "",
    tree: str = "",
    **reading: Unpack[Reading],
) -> results.SearchResult:
    """Count the `matches`, and list the first `limit` of them as `hits`."""
    request = read_query(query)
    problems = list[Problem]()
    inputs = as_inputs(files)
    if export and is_among(export, inputs):
        raise FileError(os.fspath(export), "is searched; give the table another name")
    keys = count_keys(count_by, request)
    counts = Counter[tuple[str, ...]]()
    total = 0
    listed: list[results.SearchHit] = []
    kept = []
    for hits in _everywhere(inputs, request, read_options(reading), tree, problems):
        total += len(hits.rows)
        if export:
            kept.append(hits)
        counts.update(zip(*(hits.values(key, request) for key in keys), strict=True))
        for number in range(min(len(hits.rows), limit - len(listed))):
            before, hit, after = hits.passage(number)
            listed.append(
                results.SearchHit(
                    file=hits.about["document"],
                    sentence=hits.place(number) + 1,
                    nodes=dict(zip(request.nodes, hits.nodes(number), strict=False)),
                    before=before,
                    hit=hit,
                    after=after,
                )
            )
    if export:
        table = as_table(kept, request, os.fspath(export))
        write_files({pathlib.Path(export): table}, pathlib.Path(export))
    return {
        "matches": total,
        "hits": listed,
        "counts": [{"values": list(values), "count": n} for values, n in counts.most_common()],
        "problems": described(problems),
    }


def rewrite(
    query: str,
    source: TreebankLike,
    target: PathLike,
    *,
    commands: str = "",
    to: str = "",
    tree: str = "",
    **reading: Unpack[Reading],
) -> results.RewriteResult:
    """Apply the `commands`, or the query's, to its matches. What would break is `skipped`."""
    request = read_query(query)
    request.commands += read_commands(commands, request)
    if not request.commands:
        raise TreewrightError("there is nothing to do; give commands such as: X.upos = NOUN")
    corpus = load_corpus(as_input(source), read_options(reading))
    changed = 0
    skipped: list[results.SkippedSentence] = []
    edited = []
    for document, old in corpus.parts:
        scheme = scheme_named(document.schemes, tree, document.path)
        new = list(old)
        views = [TreeView(sentence, scheme) for sentence in old]
        for number, matches in by_sentence(_hits(views, Matcher(request), document.path)).items():
            new[number], refusal = try_rewriting(views[number], request, matches)
            changed += new[number] != old[number]
            if refusal:
                skipped.append({"file": document.path, "sentence": number + 1, "cause": refusal})
        edited.append(new)
    result = write_output(corpus.with_sentences(edited), target, to)
    return {**result, "changed": changed, "skipped": skipped}
