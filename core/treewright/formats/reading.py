"""Opening a file, or a folder as one treebank."""

from __future__ import annotations

import dataclasses
import logging
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from msgspec.structs import replace

from treewright.collector import collector_paused
from treewright.errors import FileError
from treewright.formats import stand_off
from treewright.formats.atomic import finish_interrupted_save, journal_of_folder
from treewright.formats.detection import NotATreebank
from treewright.formats.document import Document, EditedDocument, Problem, ReadOptions, Severity
from treewright.formats.registry import detect, errors_of, format_class, format_named
from treewright.formats.source import Source
from treewright.treebank.faults import structural_faults
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView

SCHEMA_PATH = "TREEWRIGHT_SCHEMA_PATH"
_log = logging.getLogger(__name__)
# Editors' backups, and our own files. Reading an open project would drop SQLite's locks on it.
_OUR_OWN = re.compile(r"(~|\.treewright(-wal|-shm|-journal)?|\.treework|\.senses\.tsv)$")
_ABOUT_THE_DATA = re.compile(
    r"(readme|licen[cs]e|copy(ing|right)|changes|changelog|authors)\b|.*\.(md|rst)$", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Corpus:
    """The documents of one file or folder, as they were read.

    `edited` has for each document the sentences that now stand in its place, if they differ.
    """

    path: str
    documents: list[Document]
    skipped: list[Problem] = field(default_factory=list)
    edited: Sequence[Sequence[Sentence]] | None = None
    address: str = ""  # what results call it, if not its path

    @property
    def parts(self) -> list[EditedDocument]:
        """Each document with its present sentences."""
        edited = self.edited or [document.sentences for document in self.documents]
        return list(zip(self.documents, edited, strict=True))

    @property
    def sentences(self) -> list[Sentence]:
        return [sentence for _, sentences in self.parts for sentence in sentences]

    @property
    def scheme(self) -> Scheme:
        """The scheme of the first document's own tree."""
        return self.documents[0].schemes[0]

    @property
    def problems(self) -> list[Problem]:
        """What reading had to guess, miss or skip."""
        found = [problem for document in self.documents for problem in document.problems]
        return found + self.skipped

    def with_sentences(self, edited: Sequence[Sequence[Sentence]]) -> Corpus:
        return dataclasses.replace(self, edited=edited)


def read_document(
    path: str, options: ReadOptions, stored: dict[str, bytes] | None = None
) -> Document:
    """Read from the disk, or from `stored` copies of the files."""
    if stored is None:
        finish_interrupted_save(Path(path))
        folders = (*options.schema_path, *os.environ.get(SCHEMA_PATH, "").split(os.pathsep))
        options = replace(
            options, schema_path=tuple(dict.fromkeys(map(os.path.abspath, filter(None, folders))))
        )
    source = Source(path, options, stored)
    name = options.format or detect(source.text().content, path)
    source.options = replace(options, format=name)
    _log.debug("Reading %s as %s", path, name)
    with collector_paused(), errors_of(name, path):
        return stand_off.attached(format_named(name).read(source), source)


def read_corpus(path: str, options: ReadOptions) -> Corpus:
    if not os.path.isdir(path):
        return Corpus(path, [read_document(path, options)])
    finish_interrupted_save(journal_of_folder(Path(path)))
    skipped: list[Problem] = []
    formats = treebank_files(files_below(path), options, skipped)
    if options.format:
        files = [file for file, name in formats.items() if name == options.format]
    else:
        files = [file for file, name in formats.items() if format_class(name).holds_annotation]
    documents = read_documents(files or formats, options, skipped)
    if not documents:
        raise FileError(
            path,
            f"no treebank could be read here: {skipped[0]}"
            if skipped
            else "no treebank in this folder",
        )
    return Corpus(path, documents, skipped)


def read_documents(
    files: Iterable[str], options: ReadOptions, skipped: list[Problem]
) -> list[Document]:
    """Those of the files that have sentences. One that cannot be read is added to `skipped`."""
    documents = []
    for file in files:
        try:
            document = read_document(file, options)
        except FileError as error:
            skipped.append(Problem(error.file, error.line, error.cause, Severity.UNREADABLE))
            continue
        # Lexicons, alignments and package lists are PML too, but have no words and no lemmas.
        has_words = any(s.has_words or Role.LEMMA in s.roles for s in document.schemes)
        if document.sentences and has_words:
            documents.append(document)
    return documents


def treebank_files(
    files: Iterable[str], options: ReadOptions, skipped: list[Problem]
) -> dict[str, str]:
    """The files to open, with their formats: not schemas, and not layers that another includes."""
    formats: dict[str, str] = {}
    included: set[str] = set()
    for file in files:
        source = Source(file, options)
        try:
            text = source.text().content
            formats[file] = detect(text, file)
        except FileError as error:
            if not isinstance(error, NotATreebank) and "binary" not in error.cause:
                skipped.append(Problem(file, error.line, error.cause, Severity.UNREADABLE))
            continue
        companions = format_class(formats[file]).included_files(source)
        included.update(path.removesuffix(".gz") for path in companions)
    return {
        file: name
        for file, name in formats.items()
        if os.path.normpath(file).removesuffix(".gz") not in included
    }


def validate_document(document: Document) -> list[Problem]:
    file_format = format_named(document.format)
    problems = [*document.problems, *file_format.check(document)]
    for index, sentence in enumerate(document.sentences):
        for scheme in document.schemes:
            for node, message in structural_faults(TreeView(sentence, scheme)):
                problems.append(
                    Problem(document.path, file_format.line_of(document, index, node), message)
                )
    return sorted(set(problems))


def files_below(folder: str) -> Iterator[str]:
    """The files of a folder that may be treebanks, in their natural order."""

    def natural(name: str) -> list[str]:
        return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name)]

    for parent, folders, names in os.walk(folder):
        folders[:] = sorted((name for name in folders if not name.startswith(".")), key=natural)
        for name in sorted(names, key=natural):
            if not (name.startswith(".") or _ABOUT_THE_DATA.match(name) or _OUR_OWN.search(name)):
                yield os.path.join(parent, name)
