"""Files, folders and saved versions as works to compare or to learn from."""

from __future__ import annotations

import os
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from weakref import WeakValueDictionary

from treewright.comparison.matching import AnnotatedSentence, AnnotationSet
from treewright.errors import FileError
from treewright.formats.document import Problem, ReadOptions
from treewright.formats.reading import Corpus, read_corpus
from treewright.formats.writing import EditedDocument
from treewright.project.folders import store_for
from treewright.project.git import checked_out
from treewright.project.project import Project
from treewright.project.saving import part_of
from treewright.project.state import State
from treewright.treebank.clearing import cleared
from treewright.treebank.origins import without_origins, without_proposals
from treewright.treebank.scheme import Scheme, word_scheme
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

GIT = "git:"
# Annotators and versions have most of their sentences in common.
_views: WeakValueDictionary[object, TreeView] = WeakValueDictionary()


def scheme_named(schemes: tuple[Scheme, ...], tree: str, file: str) -> Scheme:
    """The scheme of the named tree; without a name, of the one that has the words."""
    if not tree:
        return word_scheme(schemes)
    for scheme in schemes:
        if scheme.tree == tree:
            return scheme
    raise FileError(file, f"has no tree “{tree}”, only {', '.join(s.tree for s in schemes)}")


def annotations_of_state(
    project: Project, state: State, name: str, tree: str = ""
) -> AnnotationSet:
    items = []
    names = project.documents()
    for document in state.documents():
        schemes = state.schemes(document)
        scheme = next((s for s in schemes if s.tree == tree), word_scheme(schemes))
        tree_of = project.database.setting("id"), state.schemes_revision(document), scheme.tree
        for entry in state.entries(document).values():
            if not (view := _views.get(key := (project.path, tree_of, entry.revision))):
                sentence = without_proposals(project.database.sentence(entry.revision))
                view = _views[key] = TreeView(sentence, scheme)
            items.append(AnnotatedSentence(names[document], view))
    return AnnotationSet(name, items)


def load_annotations(
    address: str,
    options: ReadOptions,
    tree: str = "",
    problems: list[Problem] | None = None,
    *,
    strict: bool = True,
) -> AnnotationSet:
    """`address` is a file, folder or project; `PATH@NAME` for a version, an annotator or the
    gold; or `PATH@git:REVISION`. Unless `strict`, a file may lack the named tree.
    """
    with opened(address, options) as found:
        if not isinstance(found, Corpus):
            return annotations_of_state(*found, address, tree)
    if problems is not None:
        problems += found.problems
    items = []
    for document in found.documents:
        known = strict or any(scheme.tree == tree for scheme in document.schemes)
        scheme = scheme_named(document.schemes, tree if known else "", document.path)
        name = (
            document.name
            if document.path == found.path
            else os.path.relpath(document.path, found.path)
        )
        items += [
            AnnotatedSentence(name.replace(os.sep, "/"), TreeView(s, scheme))
            for s in document.sentences
        ]
    return AnnotationSet(address, items)


def load_parts(address: str, options: ReadOptions) -> tuple[Corpus, list[EditedDocument]]:
    """The files behind an address, and its sentences, for writing them out."""
    with opened(address, options) as found:
        if isinstance(found, Corpus):
            return found, [(document, document.sentences) for document in found.documents]
        parts = [part_of(*found, document) for document in found[1].documents()]
        return Corpus(str(found[0].source), [document for document, _ in parts]), parts


@contextmanager
def opened(address: str, options: ReadOptions) -> Iterator[Corpus | tuple[Project, State]]:
    path, name = _split(address)
    store = store_for(path)
    if name.startswith(GIT):
        with checked_out(path, name.removeprefix(GIT), options) as copy:
            yield read_corpus(copy, options)
    elif not name and str(store) != os.path.realpath(path):
        yield read_corpus(path, options)
    elif not store.exists():
        has_none = (
            f"has no saved versions; they are made in the editor. For git, write @{GIT}{name}"
        )
        raise FileError(path, has_none if name else "cannot be read: No such file or directory")
    else:
        with Project(store) as project:
            yield project, project.state_named(name) if name else project.working()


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
    addresses: Sequence[str], options: ReadOptions, tree: str, problems: list[Problem]
) -> list[AnnotationSet]:
    """Like `load_annotations`, and an address may also be a model."""
    works = {
        a: load_annotations(a, options, tree, problems)
        for a in dict.fromkeys(addresses)
        if not is_model(a)
    }
    if not works:
        raise FileError(addresses[0], "is a model; compare it with a treebank")
    first = next(iter(works.values()))
    # Each gets items of its own, even where an address is given twice.
    return [
        AnnotationSet(a, [AnnotatedSentence(i.document, i.view) for i in works[a].items])
        if a in works
        else annotations_of_model(a, first)
        for a in addresses
    ]


def _split(address: str) -> tuple[str, str]:
    """Both a path and a name may hold `@`, so the longest path that exists decides."""
    path = address
    while not os.path.exists(path) and "@" in path:
        path = path.rpartition("@")[0]
    if not os.path.exists(path):  # git may still have it
        path = address.partition(f"@{GIT}")[0]
    return path, address[len(path) + 1 :]
