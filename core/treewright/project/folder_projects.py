"""Opening a folder some of whose files have projects already, so that their work comes along."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path

from treewright.carrying.documents import Carrier, lasting_keys
from treewright.formats.document import rekeyed
from treewright.formats.reading import Corpus, files_below
from treewright.project import documents
from treewright.project.database import (
    KnownProject,
    Summary,
    known_projects,
    lock_project,
    write_note,
)
from treewright.project.disk import ignore_files
from treewright.project.editions import source_sentences
from treewright.project.glosses import take_glosses
from treewright.project.marks import mark_differences
from treewright.project.project import Project
from treewright.project.set_aside import set_aside
from treewright.project.versions import free_version_name
from treewright.store.places import is_in_data_folder
from treewright.store.state import State, StateKind


def projects_inside(folder: Path) -> list[Summary]:
    """The projects of files and folders within this one, the last edited first."""
    return [
        each
        for each in known_projects()
        if each.documents and each.source.is_relative_to(folder) and each.source.exists()
    ]


def can_grow(project: Summary) -> bool:
    """Whether it may become the folder's. A team's or a project file's stays as it is."""
    return is_in_data_folder(project.store) and not project.has_team


def grow_to_folder(project: Project, corpus: Corpus) -> None:
    """Make a project of some of a folder's files the project of all of them."""
    folder = Path(corpus.path)
    table = project.document_table
    with project.transaction():
        names = table.names() | table.names(removed=True)
        paths = {number: project.folder / name for number, name in names.items()}
        project.settings.source = str(folder)
        project.settings.is_folder = True
        project.settings.skipped_files = corpus.skipped
        for number, path in paths.items():
            if project.name_of(path) != names[number]:
                documents.note_renamed(project, number, project.name_of(path))
        for document in corpus.documents:
            if Path(document.path) not in paths.values():
                documents.import_document(
                    project, documents.with_project_schemes(project, document)
                )
        ignore_the_rest(project, corpus)


def ignore_the_rest(project: Project, corpus: Corpus) -> None:
    """Note what a folder has beside its documents, so that only later files count as new."""
    project.settings.ignored_files = []
    unreadable = {problem.file for problem in corpus.skipped}
    own = {document.path for document in corpus.documents}
    ignore_files(project, [f for f in files_below(corpus.path) if f not in own | unreadable])


def absorb(project: Project, other: Summary) -> None:
    """Take the annotators' work, the gold and the versions of a project of some of our files."""
    lock = lock_project(other.source, other.store)
    with closing(lock), Project(other.store) as old, project.transaction():
        ours = {project.path_of(number): number for number in project.documents()}
        pairs = {n: ours[old.path_of(n)] for n in old.documents() if old.path_of(n) in ours}
        if len(pairs) < len(old.documents()):
            project.notices.append(f"{other.source.name} has a project of its own.")
            return
        for annotator in old.annotators():
            is_same = annotator == old.annotator and len(old.annotators()) == 1
            heir = project.annotator if is_same else project.annotator_named(annotator.name)
            _take(project, old, pairs, old.working(annotator), project.working(heir))
        if old.has_gold:
            _take(project, old, pairs, old.gold(), project.gold())
        for version in old.versions():
            name = free_version_name(project, f"{version.name} ({other.source.name})")
            _take(project, old, pairs, version, project.save_version(name, project.imported))
        take_glosses(project, old.settings.glosses)
    write_note(KnownProject(str(other.store), str(other.source), other.id, is_superseded=True))
    project.notices.append(f"The work on {other.source.name} is now part of this folder's project.")


def _take(project: Project, old: Project, pairs: dict[int, int], work: State, heir: State) -> None:
    for theirs, document in pairs.items():
        start = list(project.imported.sentences(document))
        before = source_sentences(old, theirs, old.edition_of(theirs, work))
        # The file may have had this work saved into it, so the two starts differ by that.
        keys = lasting_keys(start, before, (), old.settings.id)
        known = dict(zip((sentence.key for sentence in before), keys, strict=True))
        sentences = list(work.sentences(theirs))
        sentences = rekeyed(sentences, [known.get(each.key, each.key) for each in sentences])
        schemes = work.schemes(theirs)
        carried = Carrier(rekeyed(before, keys), start, schemes).carry(sentences)
        heir.fill_document(document, carried.sentences, schemes)
        if heir.kind is not StateKind.VERSION:
            mark_differences(project, heir, document, project.imported.revisions(document))
        set_aside(heir, document, carried.leftovers, f"{old.source.name} was changed")
