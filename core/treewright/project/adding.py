"""Adding treebank files and raw text to a project."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Iterable
from pathlib import Path

from msgspec.structs import replace

from treewright.errors import FileError, TreewrightError
from treewright.formats.atomic import write_files
from treewright.formats.document import Document, Problem, ReadOptions
from treewright.formats.new_documents import files_like, model_for_words
from treewright.formats.reading import files_below, read_document, read_documents, treebank_files
from treewright.formats.registry import by_suffix, format_class
from treewright.formats.source import stem_of
from treewright.formats.text import RawText
from treewright.formats.writing import write_to
from treewright.progress import Progress, no_progress
from treewright.project import documents, editions
from treewright.project.consent import need_consent
from treewright.project.disk import ignore_files, is_inside, reading_options
from treewright.project.project import Project
from treewright.treebank.edits import clean


def add_files(
    project: Project, paths: Iterable[str], progress: Progress = no_progress
) -> list[int]:
    """Add files, or all that folders hold, and return the documents' numbers.

    Nothing is added if one cannot be read or is there already.
    """
    options = reading_options(project)
    read = [each for path in paths for each in read_new(os.path.realpath(path), options)]
    for document in read:
        _need_new(project, document)
    numbers = []
    with project.transaction():
        for done, document in enumerate(read):
            progress(done, len(read))
            numbers.append(adopt_document(project, document))
    return numbers


def add_text(project: Project, name: str, text: str) -> int:
    """Add text that was typed or pasted, as a document of this name."""
    read = typed_text(project.folder, name, text)
    with project.transaction():
        return adopt_document(project, read, is_on_disk=False)


def typed_text(folder: Path, name: str, text: str) -> Document:
    """Text as the document of a file that is not written yet."""
    stem = "".join(letter for letter in clean(name) if letter not in '/\\:*?"<>|').strip(". ")
    if not stem:
        raise TreewrightError("A document needs a name.")
    file = f"{stem_of(Path(stem)) if by_suffix(stem) else stem}.txt"
    data = {file: text.encode(errors="replace")}
    read = read_document(str(folder / file), ReadOptions(format=RawText.name), data)
    if not read.sentences:
        raise TreewrightError("There is no text to add.")
    return read


def read_new(path: str, options: ReadOptions) -> list[Document]:
    """The document of a file, or the treebank files and texts of a folder."""
    skipped: list[Problem] = []
    if os.path.isdir(path):
        found = treebank_files(files_below(path), options, skipped)
        files = [
            f for f, n in found.items() if format_class(n).holds_annotation or by_suffix(f) == n
        ]
    else:
        files = [path]
    read = read_documents(files, options, skipped)
    if skipped:
        raise FileError(skipped[0].file, skipped[0].message, skipped[0].line)
    if not read:
        raise FileError(path, "holds no sentences", 1)
    return read


def _need_new(project: Project, document: Document) -> None:
    digest = project.database.digest(document.files[document.name]).hex()
    for number, name in project.documents().items():
        own = project.document_table.file_digests(number).get(posixpath.basename(name))
        is_copy = digest in (own, project.settings.made_from[number])
        if is_copy or project.path_of(number) == document.path:
            raise FileError(document.path, f"is in the project already, as {name}")


def adopt_document(project: Project, document: Document, *, is_on_disk: bool = True) -> int:
    """Make a document of what was read, with a file in the project's folder.

    Raw text takes the format of the treebank. Other files keep theirs.
    """
    is_at_home = is_on_disk and is_inside(project, document.path)
    name = project.name_of(document.path) if is_at_home else document.name
    model = None if format_class(document.format).holds_annotation else _model(project)
    given = document
    if is_at_home:
        ignore_files(project, [document.path], is_ignored=model is not None)
        removed = {each: n for n, each in project.removed_documents().items()}
        if model is None and name in removed and project.document_table.file_digests(removed[name]):
            documents.restore_document(project, removed[name])
            return removed[name]
    if model:
        document = written_like(project, model, document, name)
    elif not is_at_home:
        need_consent(project)
        path = str(project.folder / documents.free_name(project, name))
        write_to([(document, document.sentences)], path, to=document.format)
        document = read_document(path, document.options)
    number = documents.import_document(project, documents.with_project_schemes(project, document))
    project.settings.made_from[number] = project.database.digest(given.files[given.name]).hex()
    return number


def _model(project: Project) -> Document | None:
    """The document whose format raw text takes: the smallest in the treebank's first format."""
    annotated = [n for n in project.documents() if project.format_of(n).holds_annotation]
    annotated = [number for number in annotated if project.format_of(number).is_writable]
    if not annotated:
        return None
    first = project.imported.schemes(annotated[0])[0]
    alike = [
        number
        for number in annotated
        if project.format_of(number) is project.format_of(annotated[0])
        and project.imported.schemes(number)[0].tree == first.tree
    ]
    number = min(alike[:50], key=lambda number: len(project.imported.revisions(number)))
    edition = editions.present_edition(project, number)
    return editions.read_edition(project, edition, project.path_of(number))


def written_like(project: Project, model: Document, text: Document, name: str) -> Document:
    """Write a raw text as a file like `model`, under a name made from this one, and read that."""
    need_consent(project)
    model = model_for_words(model)
    suffix = model.name[len(stem_of(Path(model.name))) :]
    wanted = posixpath.join(posixpath.dirname(name), stem_of(Path(name)) + suffix)
    states = (project.imported, project.working())
    taken = [key for state in states for _, key, _ in state.listing()]
    taken += [i for n in project.documents() for i in editions.present_edition(project, n).ids]
    while True:
        path = project.folder / documents.free_name(project, wanted)
        files = files_like(model, text, path, taken)
        if not any(map(os.path.lexists, files)):
            break
        wanted = (
            f"{project.name_of(path).removesuffix(suffix)}-2{suffix}"  # a layer's name is taken
        )
    write_files(files, path)
    return read_document(str(path), replace(model.options, encoding=""))
