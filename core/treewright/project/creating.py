"""Setting up a new project: its folder, its scheme, its layers and its first texts."""

from __future__ import annotations

import dataclasses
import os
import posixpath
import shutil
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from treewright.errors import FileError, TreewrightError
from treewright.formats.atomic import write_files
from treewright.formats.document import Document, ReadOptions, with_used_layers
from treewright.formats.label_sets import export_format, scheme_for_text
from treewright.formats.new_documents import files_like, model_for_words
from treewright.formats.reading import read_corpus, read_document
from treewright.formats.registry import format_class
from treewright.formats.source import stem_of
from treewright.formats.writing import write_to
from treewright.progress import Progress, no_progress
from treewright.project import adding, documents
from treewright.project.consent import give_consent
from treewright.project.database import SUFFIX
from treewright.project.project import Project
from treewright.store.values import TrainingConfig
from treewright.treebank.annotated import annotating
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import PARENT
from treewright.treebank.tagsets import adopt, tagsets

LAYERS = {
    "tags": (Role.TAG, Role.FINE_TAG),
    "morphology": (Role.MORPHOLOGY,),
    "lemmas": (Role.LEMMA,),
    "trees": (Role.RELATION,),
    "senses": (Role.SENSE,),
}
USUAL_LAYERS = ("tags", "morphology", "lemmas", "trees")


@dataclass(frozen=True)
class NewProject:
    """What a new project is to be. It has a built-in set of `labels`, or `follows` a treebank."""

    folder: Path
    labels: str = "ud"
    follows: str = ""
    layers: Collection[str] = USUAL_LAYERS
    files: Sequence[str] = ()
    text: str = ""
    options: ReadOptions = ReadOptions()  # noqa: RUF009


def create_project(wanted: NewProject, progress: Progress = no_progress) -> Path:
    """Make the folder with its documents and its project file, and return that file."""
    folder = Path(os.path.realpath(wanted.folder))
    _check(wanted, folder)
    texts = [d for f in wanted.files for d in adding.read_new(os.path.realpath(f), wanted.options)]
    if wanted.text.strip():
        texts.append(adding.typed_text(folder, "text", wanted.text))
    if not texts:
        raise TreewrightError("A project begins with at least one text.")
    model = _model_of(wanted.follows, wanted.options) if wanted.follows else None
    texts.sort(key=lambda document: format_class(document.format).holds_annotation)
    store = folder / f"{folder.name}{SUFFIX}"
    was_there = folder.exists()
    try:
        with Project(store, may_be_new=True) as project, project.transaction():
            project.settings.source = "."
            project.settings.is_folder = True
            project.settings.ignored_files = []
            give_consent(project, str(project.source))
            if model:
                followed = os.path.realpath(wanted.follows)
                project.settings.training = TrainingConfig(extra_treebanks=(followed,))
            first = _first_document(folder, texts[0], model, wanted.labels)
            schemes = tuple(_annotating(scheme, wanted.layers) for scheme in first.schemes)
            documents.import_document(project, dataclasses.replace(first, schemes=schemes), 1)
            for done, document in enumerate(texts[1:], 1):
                progress(done, len(texts))
                adding.adopt_document(project, document, is_on_disk=False)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)  # it was empty
        if was_there:
            folder.mkdir(exist_ok=True)
        raise
    return store


def _check(wanted: NewProject, folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise FileError(str(folder), "exists already; a new project needs a folder of its own")
    if not wanted.follows and wanted.labels not in tagsets():
        raise TreewrightError(
            f"The sets of labels are {', '.join(tagsets())}, not “{wanted.labels}”."
        )
    if not wanted.layers or not LAYERS.keys() >= set(wanted.layers):
        raise TreewrightError(f"A project annotates some of these: {', '.join(LAYERS)}.")


def _model_of(treebank: str, options: ReadOptions) -> Document:
    """The followed treebank's smallest document, with the labels that the treebank uses."""
    found = with_used_layers(read_corpus(treebank, options).documents)
    kind = format_class(found[0].format)
    if not (kind.holds_annotation and kind.is_writable and found[0].sentences):
        raise FileError(treebank, "is no treebank that new text could be written like")
    alike = (each for each in found if each.format == kind.name)
    return model_for_words(min(alike, key=lambda document: len(document.sentences)))


def _first_document(folder: Path, text: Document, model: Document | None, labels: str) -> Document:
    """Write the document that all later texts are written like."""
    if format_class(text.format).holds_annotation:
        write_to([(text, text.sentences)], str(folder / text.name), to=text.format)
        return read_document(str(folder / text.name), text.options)
    stem = stem_of(Path(text.name))
    if model:
        path = folder / (stem + model.name[len(stem_of(Path(model.name))) :])
        return documents.with_schemes_of(_written_like(model, text, path), model.schemes)
    scheme = scheme_for_text(labels, text.schemes[0])
    kind = format_class(export_format(scheme))
    path = folder / (stem + kind.suffixes[0])
    write_to(
        [(dataclasses.replace(text, schemes=(scheme,)), text.sentences)], str(path), to=kind.name
    )
    read = read_document(str(path), ReadOptions(format=kind.name))
    return dataclasses.replace(read, schemes=(adopt(read.schemes[0], labels),))


def _written_like(model: Document, text: Document, path: Path) -> Document:
    """Write a text like a treebank from elsewhere, with copies of the schemas that it needs."""
    beside = {posixpath.basename(name): data for name, data in model.files.items()}
    options = replace(model.options, schema_path=())
    model = read_document(str(path.with_name(model.name)), options, beside)
    files = {file.name: data for file, data in files_like(model, text, path, ()).items()}
    read = read_document(str(path), replace(options, encoding=""), beside | files)
    write_files({path.with_name(name): data for name, data in read.files.items()}, path)
    return read


def _annotating(scheme: Scheme, layers: Collection[str]) -> Scheme:
    roles = [role for layer in layers for role in LAYERS[layer] if role in scheme.roles]
    fine = scheme.attribute_for(Role.FINE_TAG)
    if fine and not fine.values and Role.FINE_TAG in roles:  # there is nothing to choose from
        roles.remove(Role.FINE_TAG)
    names = [scheme.roles[role] for role in roles]
    expected: list[Role] = [role for role in roles if role in (Role.TAG, Role.SENSE)]
    if "trees" in layers:
        names.append(PARENT)
        if scheme.kind is Kind.DEPENDENCY and Role.RELATION in roles:
            expected.append(Role.RELATION)
    return annotating(scheme, names, [scheme.roles[role] for role in expected or roles[:1]])
