"""Writing this copy's work as exchange files."""

from __future__ import annotations

import os
import time
from collections import defaultdict
from pathlib import Path
from urllib.parse import quote

from msgspec.structs import replace

from treewright.project.project import GOLD, Project
from treewright.project.state import Responsibility
from treewright.project.team import records
from treewright.project.team.plan import Plan
from treewright.project.team.progress import copy_id, seconds_here
from treewright.project.team.records import (
    FORMAT_VERSION,
    About,
    DocumentWork,
    Files,
    Record,
    TreebankOrigin,
)
from treewright.store.exchanged import (
    Exchanged,
    exchanged_in_order,
    last_exchanged,
    record_exchange,
)
from treewright.store.state import Place, State
from treewright.store.working import WorkingState

_STRETCH = 200  # sentences to a file, so that a sync costs what changed and not what there is


def exchanged_states(project: Project) -> dict[str, WorkingState]:
    states = {annotator.id: project.working(annotator) for annotator in project.annotators()}
    return states | ({GOLD: project.gold()} if project.has_gold else {})


def count_own_changes(project: Project) -> None:
    """Advance this copy's clock on every sentence that was edited here since the last exchange."""
    copy = copy_id(project)
    settings = project.settings
    with project.transaction():
        settings.copies = sorted({copy, *settings.copies})
        for owner, state in exchanged_states(project).items():
            known = last_exchanged(state)
            since = settings.exchanged_until[owner]
            places = state.changed_since(since, exchanges=False)
            if not since and owner == settings.imported_by:
                places = [Place(document, key) for document, key, _ in state.listing()] + places
            for place in dict.fromkeys(places):
                entry = state.entry(place)
                revision = entry.revision if entry else None
                old = known.get(place)
                if old is None or old.revision != revision:
                    clock = dict(old.clock) if old else {}
                    clock[copy] = clock.get(copy, 0) + 1
                    record_exchange(state, place, Exchanged(clock, round(time.time(), 3), revision))
            settings.exchanged_until[owner] = state.last_step() or -1


def own_files(project: Project, published: Files | None = None) -> Files:
    """The work of those who have edited in this copy, and the current annotator's.

    What stands in `published` already is not made again.
    """
    count_own_changes(project)
    database = project.database
    copy = copy_id(project)
    names = project.documents()
    files = {}
    openings = {name: records.opening_of(project, number) for number, name in names.items()}
    made = project.settings.files_made
    for owner, state in exchanged_states(project).items():
        stretches = _stretches(state, set(project.settings.copies))
        for (document, number), stretch in stretches.items():
            name = names[document]
            file = f"work/{owner}/{copy}/{quote(name, safe='')}.{number}.work.json"
            there = (published or {}).get(file, b"")
            state_of_it = ascii((openings[name], stretch))
            mark = records.digest(state_of_it.encode())
            if made.get(file) != (mark, records.digest(there)):
                filled = [
                    replace(record, sentence=database.sentence(revision) if revision else None)
                    for record, revision in stretch
                ]
                there = records.as_text(DocumentWork(FORMAT_VERSION, name, openings[name], filled))
                made[file] = mark, records.digest(there)
            files[file] = there
        if owner != GOLD and (stretches or owner == project.annotator.id):
            about = _about(project, owner, openings)
            files[f"work/{owner}/{copy}/about.json"] = records.as_text(about)
    project.settings.files_made = made
    return files


def _stretches(state: State, copies: set[str]) -> dict[tuple[int, int], list[tuple[Record, int]]]:
    """By document and number: records that lack their sentence, each with its revision or 0."""
    stretches = defaultdict(list)
    for place, exchanged, position, anchor in exchanged_in_order(state):
        if not copies.isdisjoint(exchanged.clock):
            record = Record(place.key, exchanged.clock, exchanged.time, position, anchor, None)
            number = max(int(position), 0) // _STRETCH + 1
            stretches[place.document, number].append((record, exchanged.revision or 0))
    return stretches


def made_here(project: Project) -> dict[str, str]:
    """The digests of this copy's own files, as it last wrote them."""
    return {name: digest for name, (_, digest) in project.settings.files_made.items()}


def _about(project: Project, owner: str, openings: dict[str, str]) -> About:
    annotator = next(a for a in project.annotators() if a.id == owner)
    plan = Plan.of(project)
    state = project.working(annotator)
    names = project.documents()
    edited = any(state.schemes_revision(d) != project.imported.schemes_revision(d) for d in names)
    return About(
        FORMAT_VERSION,
        annotator.name,
        project.settings.renamed_at[owner],
        round(seconds_here(project, annotator)),
        dict(project.annotators()),
        openings,
        [remark for remark in project.settings.remarks if remark.by == owner],
        plan,
        {name: state.schemes(d) for d, name in names.items()}
        if Responsibility.SCHEME in plan.stamps
        and (edited or plan.owner(Responsibility.SCHEME) == owner)
        else {},
    )


def source_files(project: Project) -> Files:
    """The treebank as it was imported, with every companion."""
    found = {
        os.path.normpath((project.folder / name).parent / file): data
        for document, name in project.documents().items()
        for file, data in project.document_table.files(document, project.imported).items()
    }
    top = os.path.commonpath([project.source.parent, *map(os.path.dirname, found)])
    options = project.options(min(project.documents()))
    folders = tuple(
        Path(f).relative_to(top).as_posix()
        for f in options.schema_path
        if Path(f).is_relative_to(top)
    )
    options = replace(
        options,
        schema_path=folders,
        format="" if project.source == project.folder else options.format,
    )
    origin = TreebankOrigin(
        FORMAT_VERSION,
        project.source.relative_to(top).as_posix(),
        options,
        project.settings.import_as,
    )
    return {"project.json": records.as_text(origin)} | {
        f"source/{Path(path).relative_to(top).as_posix()}": data for path, data in found.items()
    }
