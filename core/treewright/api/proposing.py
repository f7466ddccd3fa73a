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

from treewright.api.encoders import fetch, notes
from treewright.api.files import write_output
from treewright.api.inputs import PathLike, Reading, Result, described, read_options
from treewright.errors import FileError, TreewrightError
from treewright.formats.atomic import write_files
from treewright.formats.document import Document, Losses, Problem
from treewright.formats.pieces import pieces, streaming_format
from treewright.formats.reading import read_corpus
from treewright.formats.registry import WITHOUT_TREES
from treewright.formats.tagged import bare_scheme
from treewright.formats.writing import EditedDocument, rewritten
from treewright.project.annotation_sets import scheme_named
from treewright.treebank.sentence import Layer, Sentence

if TYPE_CHECKING:
    from treewright.training.batch import Chunk

_CHUNK = 100  # sentences
_BYTES_A_WORD = 30  # in CoNLL, roughly


def propose(
    source: PathLike,
    target: PathLike,
    *,
    model: PathLike,
    redo: str | Iterable[str] = (),
    to: str = "",
    tree: str = "",
    inventory: PathLike = "",
    encoder: bool = False,
    **reading: Unpack[Reading],
) -> Result:
    """Fill what is blank, and replace the layers in `redo`: `tags`, `syntax`, `senses`.

    A model uses the encoder that it was trained with; `encoder` allows downloading that.
    """
    source = os.fspath(source)
    target = os.fspath(target)
    options = read_options(reading)
    job = _Job(os.fspath(model), _layers(redo), tree, os.fspath(inventory), encoder)
    if not (name := streaming_format(source, target, to, options)):
        treebank = read_corpus(source, options)
        words = sum(len(sentence.tokens) for sentence in treebank.sentences)
        return (
            write_output(treebank, list(job.parts(treebank.documents, words)), target, to)
            | job.notes()
        )
    problems: list[Problem] = []
    losses = Losses()
    counts = []

    def contents() -> Iterator[bytes]:
        documents = pieces(source, replace(options, format=name), problems)
        for piece, sentences in job.parts(documents, os.path.getsize(source) // _BYTES_A_WORD):
            result = rewritten(piece, sentences)
            losses.update(result.losses)
            counts.append(len(sentences))
            yield result.files[piece.name]

    write_files({pathlib.Path(target): contents()}, pathlib.Path(target))
    return {
        "sentences": sum(counts),
        "losses": dict(losses),
        "problems": described(problems),
    } | job.notes()


class _Job:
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

    def notes(self) -> Result:
        return {"notes": notes(self._model.resources.trouble)}

    def parts(self, documents: Iterable[Document], words: int) -> Iterator[EditedDocument]:
        """Each document with its filled sentences. Only those being worked on are held."""
        from treewright.training.batch import proposed_chunks

        waiting: deque[tuple[Document, int]] = deque()

        def chunks() -> Iterator[Chunk]:
            for document in map(self._prepared, documents):
                scheme = scheme_named(document.schemes, self._tree, document.path)
                starts = range(0, max(len(document.sentences), 1), _CHUNK)
                waiting.append((document, len(starts)))
                for start in starts:
                    yield scheme, self._redo, document.sentences[start : start + _CHUNK]

        results = proposed_chunks(self._model, (self._path, self._inventory), chunks(), words)
        with tqdm(disable=None, leave=False, unit=" sentences") as bar:
            for first in results:
                document, count = waiting.popleft()
                sentences: list[Sentence] = []
                for chunk in chain([first], islice(results, count - 1)):
                    sentences += chunk
                    bar.update(len(chunk))
                yield document, sentences

    def _prepared(self, document: Document) -> Document:
        model = self._model
        if document.format in WITHOUT_TREES:  # bare words take on the model's kind of tree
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
