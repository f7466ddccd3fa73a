"""Aligning a text with its translation, and drafting translations from such pairs."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Iterable
from typing import Unpack

from tqdm import tqdm

from treewright import results
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_input,
    is_among,
    read_options,
)
from treewright.api.outputs import described
from treewright.cascades.grammars import Chunker
from treewright.errors import FileError
from treewright.formats.alignments.pharaoh import numbered, pharaoh_text
from treewright.formats.atomic import write_files
from treewright.formats.decoding import decode
from treewright.formats.document import Problem
from treewright.formats.source import read_bytes
from treewright.parallel.aligning import Aligner, analysed
from treewright.parallel.pairing import paired
from treewright.parallel.translating import is_english, learned_translator, read_dictionary
from treewright.parallel.weights import TranslationWeights
from treewright.project.addresses import Input, address_of
from treewright.project.models import load_model
from treewright.project.parallel.texts import read_side
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView


def _pairs(
    ours: list[TreeView], theirs: list[TreeView], source: Input, target: Input
) -> list[tuple[TreeView, TreeView | None]]:
    ids, other_ids = ([view.sentence.id for view in side] for side in (ours, theirs))
    partners = paired(ids, {}, other_ids, other_ids)
    if len(ours) != len(theirs) and all(
        n is None or not ids[i] or ids[i] != other_ids[n] for i, n in enumerate(partners)
    ):
        cause = f"has {len(theirs):,} sentences, but {address_of(source)} has {len(ours):,}"
        raise FileError(address_of(target), cause, min(len(ours), len(theirs)) + 1)
    return [
        (view, None if n is None else theirs[n]) for view, n in zip(ours, partners, strict=True)
    ]


def _write(path: PathLike, text: str, inputs: Iterable[Input]) -> None:
    if is_among(path, inputs):
        raise FileError(os.fspath(path), "is one of the inputs; give the output another name")
    write_files({pathlib.Path(path): text.encode(errors="replace")}, pathlib.Path(path))


def align(
    source: TreebankLike,
    target: TreebankLike,
    output: PathLike,
    *,
    possible: bool = False,
    **reading: Unpack[Reading],
) -> results.AlignmentResult:
    """Learn word links from the pairs, and write them. Plain text is cut at its blanks."""
    options = read_options(reading)
    problems = list[Problem]()
    chunker = Chunker()
    sides = as_input(source), as_input(target)
    ours, theirs = (
        [i.view for i in read_side(p, options, problems, is_tokenised=True)] for p in sides
    )
    pairs = _pairs(ours, theirs, *sides)
    trees = [
        (analysed(view, chunker), analysed(other, chunker)) if other else None
        for view, other in pairs
    ]
    aligner = Aligner([pair for pair in trees if pair])
    lines = []
    for views, pair in zip(
        pairs, tqdm(trees, disable=None, leave=False, unit=" pairs"), strict=True
    ):
        ties = (t for t in (aligner.proposed(pair) if pair else ()) if t.is_sure or possible)
        lines.append(numbered(ties, *views))
    _write(output, pharaoh_text(lines), sides)
    return {"pairs": len(lines), "links": sum(map(len, lines)), "problems": described(problems)}


def translate(
    text: TreebankLike,
    output: PathLike,
    *,
    source: TreebankLike,
    target: TreebankLike,
    source_model: PathLike = "",
    target_model: PathLike = "",
    dictionary: PathLike = "",
    weights: PathLike = "",
    **reading: Unpack[Reading],
) -> results.TranslationResult:
    """Draft a line for each sentence, from the examples in `source` and `target`.

    The models tag what has no tags.
    """
    options = read_options(reading)
    problems = list[Problem]()

    text_input, source_input, target_input = map(as_input, (text, source, target))

    def views(given: Input, model: PathLike) -> list[TreeView]:
        found = [item.view for item in read_side(given, options, problems)]
        if not model:
            return found
        tagger = load_model(os.fspath(model))
        return [
            TreeView(
                tagger.propose(v.sentence, v.scheme, [Layer.TAGS], ranked=False).sentence, v.scheme
            )
            for v in tqdm(found, disable=None, leave=False, unit=" sentences")
        ]

    def content(path: PathLike) -> tuple[str, str]:
        name = os.fspath(path)
        return decode(read_bytes(name), name).content if name else "", name

    table = TranslationWeights(*content(weights))
    entries = read_dictionary(*content(dictionary))
    chunker = Chunker()
    inputs = views(text_input, source_model)
    theirs = views(target_input, target_model)
    pairs = _pairs(views(source_input, source_model), theirs, source_input, target_input)
    trees = [(analysed(view, chunker), analysed(other, chunker)) for view, other in pairs if other]
    translator = learned_translator(
        trees, table, entries, is_english(view.forms for view in theirs)
    )
    drafts = [
        translator.draft(analysed(view, chunker)).text
        for view in tqdm(inputs, disable=None, leave=False)
    ]
    _write(
        output, "".join(f"{draft}\n" for draft in drafts), (text_input, source_input, target_input)
    )
    return {
        "sentences": len(drafts),
        "examples": len(translator.examples.numbers),
        "problems": described(problems),
    }
