"""Loading annotations to compare or to learn from: of files, folders, versions and models."""

from __future__ import annotations

import os
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from weakref import WeakValueDictionary

from treewright.comparison.matching import AnnotatedSentence, AnnotationSet
from treewright.errors import FileError
from treewright.formats.document import Problem, ReadOptions
from treewright.formats.reading import Corpus
from treewright.formats.writing import name_in
from treewright.project.addresses import Input, address_of, opened, scheme_named
from treewright.project.project import Project
from treewright.store.state import State
from treewright.treebank.clearing import cleared
from treewright.treebank.origins import without_origins, without_proposals
from treewright.treebank.scheme import word_scheme
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

# Annotators and versions have most of their sentences in common.
_views: WeakValueDictionary[object, TreeView] = WeakValueDictionary()


def annotations_of_state(
    project: Project, state: State, name: str, tree: str = ""
) -> AnnotationSet:
    items = []
    names = project.documents()
    for document in state.documents():
        schemes = state.schemes(document)
        scheme = next((s for s in schemes if s.tree == tree), word_scheme(schemes))
        tree_of = project.settings.id, state.schemes_revision(document), scheme.tree
        for entry in state.entries(document).values():
            if not (view := _views.get(key := (project.path, tree_of, entry.revision))):
                sentence = without_proposals(project.database.sentence(entry.revision))
                view = _views[key] = TreeView(sentence, scheme)
            items.append(AnnotatedSentence(names[document], view))
    return AnnotationSet(name, items)


def load_annotations(
    given: Input,
    options: ReadOptions,
    tree: str = "",
    problems: list[Problem] | None = None,
    *,
    strict: bool = True,
) -> AnnotationSet:
    """The sentences behind an address. Unless `strict`, a file may lack the named tree.

    An address is a file, folder or project; `PATH@NAME` for a version, an annotator or the
    gold; or `PATH@git:REVISION`.
    """
    with opened(given, options) as found:
        if not isinstance(found, Corpus):
            return annotations_of_state(*found, address_of(given), tree)
    if problems is not None:
        problems += found.problems
    items = []
    for document, sentences in found.parts:
        known = strict or any(scheme.tree == tree for scheme in document.schemes)
        scheme = scheme_named(document.schemes, tree if known else "", document.path)
        name = name_in(found, document).replace(os.sep, "/")
        items += [AnnotatedSentence(name, TreeView(each, scheme)) for each in sentences]
    return AnnotationSet(address_of(given), items)


def is_model(address: str) -> bool:
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(address) as archive:
        return "treewright-model.json" in archive.namelist()
    return False


def annotations_of_model(path: str, words: AnnotationSet, name: str = "") -> AnnotationSet:
    """What a saved model makes of another work's bare words."""
    from treewright.project.models import load_model

    model = load_model(path)
    items = []
    for item in words.items:
        scheme = item.view.scheme
        proposal = model.propose(cleared(item.view.sentence, scheme, Layer), scheme, ranked=False)
        items.append(
            AnnotatedSentence(item.document, TreeView(without_origins(proposal.sentence), scheme))
        )
    return AnnotationSet(name or path, items)


def load_all_annotations(
    inputs: Sequence[Input], options: ReadOptions, tree: str, problems: list[Problem]
) -> list[AnnotationSet]:
    """Like `load_annotations`, and an address may also be a model."""
    loaded = {
        given: load_annotations(given, options, tree, problems)
        for given in dict.fromkeys(inputs)
        if not (isinstance(given, str) and is_model(given))
    }
    if not loaded:
        raise FileError(address_of(inputs[0]), "is a model; compare it with a treebank")
    first = next(iter(loaded.values()))
    found = []
    for given in inputs:
        if given in loaded:
            # Each gets items of its own, even where an address is given twice.
            items = [AnnotatedSentence(item.document, item.view) for item in loaded[given].items]
            found.append(AnnotationSet(address_of(given), items))
        else:
            found.append(annotations_of_model(address_of(given), first))
    return found
