"""Writing raw text as one more file of a treebank, in that treebank's format and scheme."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Sequence
from pathlib import Path

from msgspec.structs import replace

from treewright.errors import FileError
from treewright.formats.conversion import convert_sentences
from treewright.formats.decoding import DecodedText
from treewright.formats.document import Document, Losses
from treewright.formats.reading import read_document
from treewright.formats.reading_back import plain_words
from treewright.formats.registry import errors_of, format_named
from treewright.formats.source import Source, stem_of
from treewright.formats.xml import xml_name
from treewright.treebank.scheme import word_scheme
from treewright.treebank.sentence import Sentence

_NUMBERED = re.compile(r"([A-Za-z]?)(\d+)")


def model_for_words(model: Document) -> Document:
    """The document that a new text is written like: of a deep tree, the layer with the words."""
    name = format_named(model.format).file_with_words(model)
    if name == model.name or os.path.dirname(name):
        return model
    return read_document(Source.of(model).locate(name), model.options, model.files)


def files_like(
    model: Document, text: Document, path: Path, taken: Collection[str]
) -> dict[Path, bytes]:
    """The files of a document at `path` with the words of `text`, and none of the `taken` ids."""
    file_format = format_named(model.format)
    target = word_scheme(model.schemes)
    sentences = convert_sentences(
        text.sentences, text.schemes[0], target, Losses(), type(file_format)
    )
    ids = _new_ids(model.sentences, len(sentences), xml_name(stem_of(path)), taken)
    sentences = [replace(s, key=name, id=name) for s, name in zip(sentences, ids, strict=True)]
    with errors_of(model.format, str(path)):
        texts = file_format.create_like(model, path, sentences)
    files = {}
    for name, content in texts.items():
        form = DecodedText("", gzipped=name.lower().endswith(".gz"))
        files[name] = form.encode(content, name, xml=file_format.is_xml)
    options = replace(model.options, encoding="")
    back = read_document(str(path), options, model.files | files).sentences
    if list(map(plain_words, back)) != list(map(plain_words, sentences)):
        raise FileError(text.path, f"would have other words in a file like {model.name}")
    return {path.with_name(name): data for name, data in files.items()}


def _new_ids(
    others: Sequence[Sentence], count: int, stem: str, taken: Collection[str]
) -> list[str]:
    """Ids that go on with the treebank's numbers, or else are made from the file's name."""
    numbered = _NUMBERED.fullmatch(others[0].id)
    prefix = numbered[1] if numbered else f"{stem}-s"
    numbers = (name.removeprefix(prefix) for name in taken if name.startswith(prefix))
    last = max((int(number) for number in numbers if number.isdecimal()), default=0)
    return [f"{prefix}{last + step}" for step in range(1, count + 1)]
