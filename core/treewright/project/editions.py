"""Editions of a document's source: making one, reading one, and what annotators start from."""

from __future__ import annotations

import dataclasses
import os
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import msgspec
from msgspec.structs import replace

from treewright.formats import stand_off
from treewright.formats.document import Document, rekeyed
from treewright.formats.reading import read_document
from treewright.formats.registry import format_class
from treewright.formats.source import stem_of
from treewright.project.project import Project
from treewright.store.state import State
from treewright.store.values import Edition, first_edition_id, opening_of, short_digest
from treewright.treebank.origins import as_preannotation
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence

Content = TypeVar("Content")
_encode = msgspec.json.Encoder(order="deterministic").encode


def new_edition(
    project: Project,
    document: Document,
    start: Sequence[Sentence] | None = None,
    parents: Sequence[str] = (),
    *,
    is_preannotation: bool = False,
) -> Edition:
    """Store a document that was read as an edition. `start` is by default its own sentences."""
    own = as_imported(document, is_preannotation=is_preannotation)
    start = own if start is None else start
    in_file = {sentence.key: sentence for sentence in own}
    others = {s.key: msgspec.Raw(_encode(s)) for s in start if in_file.get(s.key) != s}
    keys = [sentence.key for sentence in start]
    files = digests_of(project, document.files)
    name = first_edition_id(files.values(), keys, is_preannotation=is_preannotation)
    if parents:
        reading = replace(document.options, schema_path=())
        name = short_digest(_encode((name, sorted(parents), list(in_file), others, reading)))
    departs = bool(others) or keys != list(in_file)
    if not format_class(document.format).holds_annotation:  # another release may cut it otherwise
        others = {sentence.key: msgspec.Raw(_encode(sentence)) for sentence in start}
    edition = Edition(
        id=name,
        parents=tuple(sorted(parents)),
        name=document.name,
        options=document.options,
        files=files,
        file_keys=list(in_file),
        keys=keys,
        schemes=document.schemes,
        opening=opening_of(sentence.text for sentence in start),
        time=round(time.time(), 3),
        by=project.annotator.name,
        is_preannotation=is_preannotation,
        departs=departs,
        sentences=others,
        ids=[sentence.id for sentence in start if sentence.id not in ("", sentence.key)],
    )
    project.editions.add(edition, document.files)
    return project.editions[edition.id]


def digests_of(project: Project, files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: project.database.digest(data).hex() for name, data in files.items()}


def as_imported(document: Document, *, is_preannotation: bool) -> list[Sentence]:
    if not is_preannotation:
        return document.sentences
    return [as_preannotation(sentence, document.schemes[0]) for sentence in document.sentences]


def present_edition(project: Project, document: int, state: State | None = None) -> Edition:
    return project.editions[project.edition_of(document, state)]


def renamed_files(files: Mapping[str, Content], old: str, new: str) -> dict[str, Content]:
    """A document's files after its main one is renamed. Those that are found by its name follow."""
    names = {old: new, old + stand_off.SUFFIX: new + stand_off.SUFFIX}
    names[f"{stem_of(Path(old))}.key"] = f"{stem_of(Path(new))}.key"
    return {names.get(name, name): content for name, content in files.items()}


def files_of(project: Project, edition: Edition, path: str) -> dict[str, bytes]:
    """An edition's files, for the document that is now at this path."""
    return renamed_files(project.editions.files(edition), edition.name, os.path.basename(path))


def read_edition(project: Project, edition: Edition, path: str) -> Document:
    """What the edition's files hold, with the project's keys on the sentences."""
    read = read_document(path, edition.options, files_of(project, edition, path))
    return with_project_keys(read, edition.file_keys)


def with_project_keys(document: Document, keys: list[str]) -> Document:
    if len(keys) != len(document.sentences):  # raw text may be cut anew; then the file's keys serve
        return document
    return dataclasses.replace(document, sentences=rekeyed(document.sentences, keys))


def start_of(project: Project, edition: Edition, read: Document | None = None) -> list[Sentence]:
    """The sentences that annotators start from. `read` spares reading the edition's files."""
    sentences = {
        key: msgspec.json.decode(text, type=Sentence) for key, text in edition.sentences.items()
    }
    if not sentences.keys() >= set(edition.keys):
        read = read or read_edition(project, edition, str(project.folder / edition.name))
        own = as_imported(read, is_preannotation=edition.is_preannotation)
        sentences = {sentence.key: sentence for sentence in own} | sentences
    return [sentences[key] for key in edition.keys if key in sentences]


def source_sentences(project: Project, document: int, edition: str) -> list[Sentence]:
    """Like `start_of`, by the edition's id."""
    if edition == project.edition_of(document):
        return list(project.imported.sentences(document))
    return start_of(project, project.editions[edition])


def source_schemes(project: Project, document: int, edition: str) -> tuple[Scheme, ...]:
    if edition == project.edition_of(document):
        return project.imported.schemes(document)
    return project.editions[edition].schemes


def ids_in_use(project: Project, state: State, document: int) -> set[str]:
    """The ids that a new sentence of this document must not take, without reading them all."""
    edition = present_edition(project, document)
    own = state.revisions(document)
    added = (own[key] for key in own.keys() - set(edition.keys))
    keys = (key for _, key, _ in state.listing())
    return {*keys, *edition.ids, *(project.database.sentence(revision).id for revision in added)}
