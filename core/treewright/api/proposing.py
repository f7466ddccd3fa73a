"""Filling a treebank's blanks with a model."""

from __future__ import annotations

import dataclasses
import os
import pathlib
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Unpack

from msgspec.structs import replace
from tqdm import tqdm

from treewright import results
from treewright.api.encoders import fetch, notes
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_input,
    read_files,
    read_options,
)
from treewright.api.outputs import described, write_output
from treewright.errors import FileError, TreewrightError
from treewright.formats.atomic import write_files
from treewright.formats.document import Document, EditedDocument, Losses, Problem, ReadOptions
from treewright.formats.pieces import pieces, streaming_format
from treewright.formats.registry import format_class
from treewright.formats.tagged import bare_scheme
from treewright.formats.writing import rewritten
from treewright.project.addresses import scheme_named
from treewright.treebank.sentence import Layer, Sentence

if TYPE_CHECKING:
    from treewright.training.batch import Chunk

_CHUNK = 100  # sentences
_BYTES_A_WORD = 30  # in CoNLL, roughly


def propose(
    source: TreebankLike,
    target: PathLike,
    *,
    model: PathLike,
    redo: str | Iterable[str] = (),
    to: str = "",
    tree: str = "",
    inventory: PathLike = "",
    encoder: bool = False,
    **reading: Unpack[Reading],
) -> results.ProposalResult:
    """Fill what is blank, and replace the layers in `redo`: `tags`, `syntax`, `senses`.

    A model uses the encoder that it was trained with; `encoder` allows downloading that.
    """
    given = as_input(source)
    output = os.fspath(target)
    options = read_options(reading)
    job = _Job(os.fspath(model), _layers(redo), tree, os.fspath(inventory), encoder)
    if isinstance(given, str) and (name := streaming_format(given, output, to, options)):
        result = _streamed(job, given, output, replace(options, format=name))
    else:
        corpus = read_files(given, options)
        words = sum(len(sentence.tokens) for sentence in corpus.sentences)
        parts = list(job.parts(corpus.parts, words))
        documents = [document for document, _ in parts]
        filled = [sentences for _, sentences in parts]
        result = write_output(
            dataclasses.replace(corpus, documents=documents, edited=filled), output, to
        )
    return {**result, "notes": job.notes()}


def _streamed(job: _Job, source: str, target: str, options: ReadOptions) -> results.OutputResult:
    """Fill and write a large file a piece at a time."""
    problems: list[Problem] = []
    losses = Losses()
    counts = []

    def contents() -> Iterator[bytes]:
        parts = ((piece, piece.sentences) for piece in pieces(source, options, problems))
        for piece, sentences in job.parts(parts, os.path.getsize(source) // _BYTES_A_WORD):
            result = rewritten(piece, sentences)
            losses.update(result.losses)
            counts.append(len(sentences))
            yield result.files[piece.name]

    write_files({pathlib.Path(target): contents()}, pathlib.Path(target))
    return {"sentences": sum(counts), "losses": dict(losses), "problems": described(problems)}


class _Job:
    """A loaded model, and what it is to redo."""

    def __init__(
        self, path: str, redo: list[Layer], tree: str, inventory: str, may_fetch: bool
    ) -> None:
        from treewright.project.models import load_model

        self._path = path
        self._redo = redo
        self._tree = tree
        self._model = load_model(path, inventory)
        self._inventory = inventory
        if may_fetch and self._model.encoder and not self._model.resources.encoder:
            trouble = fetch(self._model.encoder)
            self._model = load_model(path, inventory)
            self._model.resources.trouble = trouble or self._model.resources.trouble

    def notes(self) -> list[str]:
        return notes(self._model.resources.trouble)

    def parts(self, unfilled: Iterable[EditedDocument], words: int) -> Iterator[EditedDocument]:
        """Each document with its filled sentences. Only those being worked on are held."""
        from treewright.training.batch import proposed_chunks

        waiting: deque[tuple[Document, int]] = deque()

        def chunks() -> Iterator[Chunk]:
            for read, sentences in unfilled:
                document = self._prepared(read)
                scheme = scheme_named(document.schemes, self._tree, document.path)
                starts = range(0, max(len(sentences), 1), _CHUNK)
                waiting.append((document, len(starts)))
                for start in starts:
                    yield scheme, self._redo, list(sentences[start : start + _CHUNK])

        answers = proposed_chunks(self._model, (self._path, self._inventory), chunks(), words)
        with tqdm(disable=None, leave=False, unit=" sentences") as bar:
            for first in answers:
                document, count = waiting.popleft()
                sentences: list[Sentence] = []
                for chunk in chain([first], islice(answers, count - 1)):
                    sentences += chunk
                    bar.update(len(chunk))
                yield document, sentences

    def _prepared(self, document: Document) -> Document:
        model = self._model
        # Bare words take on the model's kind of tree.
        if not format_class(document.format).holds_trees:
            bare = replace(bare_scheme(model.kind, "ud" in model.tagsets), tagsets=model.tagsets)
            document = dataclasses.replace(document, schemes=(bare,))
        kind = scheme_named(document.schemes, self._tree, document.path).kind
        for layer in self._redo:
            proposer = model.proposers.get(layer)
            if proposer is None or proposer.kind not in (None, kind):
                what = f"{kind} trees" if layer is Layer.SYNTAX else layer
                raise FileError(self._path, f"has not learned {what}, so it cannot redo them")
        return document


def _layers(names: str | Iterable[str]) -> list[Layer]:
    names = [name.strip() for name in (names.split(",") if isinstance(names, str) else names)]
    for name in names:
        if name and name not in tuple(Layer):
            raise TreewrightError(f"unknown layer “{name}”; choose from {', '.join(Layer)}")
    return [Layer(name) for name in names if name]
