"""Writing this copy's work, documents and versions as exchange files."""

from __future__ import annotations

import os
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec.structs import replace

from treewright.errors import FileError
from treewright.project.editions import present_edition
from treewright.project.marks import mark_own_edits, states_by_owner
from treewright.project.project import GOLD, Project
from treewright.project.team import records
from treewright.project.team.differences import differences
from treewright.project.team.plan import Plan
from treewright.project.team.progress import copy_id, seconds_here
from treewright.project.team.records import (
    FORMAT_VERSION,
    About,
    Files,
    Record,
    TreebankOrigin,
    WorkIndex,
)
from treewright.project.team.shared_versions import named_versions, version_file
from treewright.store.exchanged import WorkHistory, history_of
from treewright.store.set_aside import set_aside_in
from treewright.store.state import State
from treewright.store.values import Responsibility, SetAside, short_digest

_STRETCH = 200  # sentences to a file, so that a sync costs what changed and not what there is


def own_files(project: Project, published: Files | None = None) -> dict[str, bytes]:
    """What this copy has to tell that `published` lacks; without that, all for a file to send."""
    with project.transaction():
        mark_own_edits(project)
        settings = project.settings
        # The annotator's id is now known to others, and must not change.
        settings.introduced = sorted({*settings.introduced, project.annotator.id})
        files = _work_files(project, published or {})
        files |= _facts(project, published or {}, has_past_sources=published is not None)
    return {name: data for name, data in files.items() if (published or {}).get(name) != data}


def index_signature(project: Project, document: int, index: bytes) -> str:
    """Stays the same while taking an index in again would change nothing."""
    return f"{short_digest(index)} {project.edition_of(document)}"


def _work_files(project: Project, published: Files) -> dict[str, bytes]:
    """The work of those who have edited in this copy, and what the current annotator knows."""
    copy = copy_id(project)
    taken = project.settings.files_taken
    files: dict[str, bytes] = {}
    for owner, state in states_by_owner(project).items():
        folder = f"annotators/{owner}/{copy}"
        set_aside = defaultdict(list)
        for document, item in set_aside_in(state, settled_too=True):
            set_aside[document].append(item)
        has_work = False
        for document in state.documents():
            history = history_of(state, document)
            if history.is_own:
                has_work = True
                stem = f"{folder}/{project.document_table.record(document).id}"
                files |= _work_on(
                    project, state, document, history, set_aside[document], stem, published
                )
                taken[f"{stem}.json"] = index_signature(project, document, files[f"{stem}.json"])
        if owner != GOLD and (has_work or owner == project.annotator.id):
            files[f"{folder}/{records.ABOUT}.json"] = records.as_text(_about(project, owner))
    project.settings.files_taken = taken
    return files


def _work_on(
    project: Project,
    state: State,
    document: int,
    history: WorkHistory,
    set_aside: list[SetAside],
    stem: str,
    published: Files,
) -> dict[str, bytes]:
    """The index of a document's work, and those of its parts that have changed."""
    digests = state.digests(document)
    revisions = state.revisions(document)
    source = list(project.imported.revisions(document))
    parts = defaultdict(list)
    for key, place, after in differences(source, list(digests), history.marks):
        record = Record(key, history.marks.get(key, {}), after, digests.get(key, ""))
        parts[place // _STRETCH + 1].append(record)
    signatures = {n: short_digest(msgspec.json.encode(part)) for n, part in sorted(parts.items())}
    old: dict[int, str] = {}
    with suppress(FileError):
        old = records.from_text(published, f"{stem}.json", WorkIndex, "").parts
    set_aside = sorted(set_aside, key=lambda item: item.id)
    index = WorkIndex(
        FORMAT_VERSION, project.edition_of(document), signatures, sorted(history.seen), set_aside
    )
    files = {f"{stem}.json": records.as_text(index)}

    def filled(record: Record) -> Record:
        if not record.digest:
            return record
        return replace(
            record, sentence=records.spread(project.database.sentence(revisions[record.key]))
        )

    for number, part in parts.items():
        if old.get(number) != signatures[number]:
            files[f"{stem}.{number}.work.json"] = records.records_as_text(map(filled, part))
    return files


def _about(project: Project, owner: str) -> About:
    annotator = next(each for each in project.annotators() if each.id == owner)
    plan = Plan.of(project)
    state = project.working(annotator)
    names = project.documents()
    schemes = {}
    edited = any(state.schemes_revision(d) != project.imported.schemes_revision(d) for d in names)
    if Responsibility.SCHEME in plan.stamps and (
        edited or plan.owner(Responsibility.SCHEME) == owner
    ):
        schemes = {name: state.schemes(document) for document, name in names.items()}
    documents = project.document_table.records()
    return About(
        FORMAT_VERSION,
        annotator.name,
        project.settings.renamed_at[owner],
        round(seconds_here(project, annotator)),
        team=dict(project.annotators()),
        remarks=[remark for remark in project.settings.remarks if remark.by == owner],
        plan=plan,
        schemes=schemes,
        project=project.settings.project_id,
        documents=list(documents.values()),
        names={record.id: project.document_table.name(n) for n, record in documents.items()},
        glosses=project.settings.glosses,
    )


def _facts(project: Project, published: Files, *, has_past_sources: bool) -> dict[str, bytes]:
    """The files that never change once somebody has published them."""
    files = {}
    if records.ORIGIN not in published:
        files[records.ORIGIN] = records.as_text(_origin(project))
    present = {record.edition for record in project.document_table.records().values()}
    needed = set(present)
    for version in named_versions(project):
        needed.update(project.settings.version_editions[version.id].values())
        name = f"versions/{project.settings.version_id[version.id]}.json"
        if name not in published:
            files[name] = version_file(project, version)
    for name in sorted({each for last in present for each in project.editions.history(last)}):
        if f"editions/{name}.json" in published:
            continue
        edition = project.editions[name]
        files[f"editions/{name}.json"] = msgspec.json.encode(edition) + b"\n"
        if (has_past_sources or name in needed) and project.editions.has_files(edition):
            for file, data in project.editions.files(edition).items():
                if (source := f"sources/{edition.files[file]}") not in published:
                    files[source] = data
    return files


def _origin(project: Project) -> TreebankOrigin:
    """The treebank's place below the folder that holds its schemas and layers too."""
    folders = [
        os.path.dirname(os.path.normpath((project.folder / name).parent / file))
        for document, name in project.documents().items()
        for file in present_edition(project, document).files
        if not os.path.isabs(file)
    ]
    top = os.path.commonpath([project.source.parent, *folders])
    path = Path(os.path.relpath(project.source, top)).as_posix()
    return TreebankOrigin(
        FORMAT_VERSION, path, project.settings.import_as, project.settings.is_folder
    )
