"""Writing this copy's work as exchange files."""

from __future__ import annotations

import os
import time
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import msgspec
from msgspec.structs import replace

from treewright.project.project import ImportAs, Project
from treewright.project.state import Place, State
from treewright.project.team import records
from treewright.project.team.plan import Plan, Responsibility, remarks
from treewright.project.team.progress import copy_id, seconds_here
from treewright.project.team.records import (
    FORMAT_VERSION,
    GOLD,
    About,
    Clock,
    DocumentWork,
    Files,
    Record,
    TreebankOrigin,
)
from treewright.project.working import WorkingState

_STRETCH = 200  # sentences to a file, so that a sync costs what changed and not what there is


class Known(NamedTuple):
    """A sentence as it was last exchanged."""

    clock: Clock
    time: float
    revision: int | None


def known_of(state: State) -> dict[Place, Known]:
    rows = state.database.rows(
        "SELECT document, key, clock, time, revision FROM exchanged WHERE state = ?", state.id
    )
    return {
        Place(document, key): Known(msgspec.json.decode(clock), *rest)
        for document, key, clock, *rest in rows
    }


def remember(state: State, place: Place, known: Known) -> None:
    clock = msgspec.json.encode(known.clock, order="sorted").decode()
    state.database.run(
        "INSERT OR REPLACE INTO exchanged VALUES (?, ?, ?, ?, ?, ?)",
        state.id,
        *place,
        clock,
        known.time,
        known.revision,
    )


def exchanged_states(project: Project) -> dict[str, WorkingState]:
    states = {annotator.id: project.working(annotator) for annotator in project.annotators()}
    return states | ({GOLD: project.gold()} if project.has_gold else {})


def _copies(project: Project) -> set[str]:
    """What this store has been called, before it was moved or restored too."""
    return set(project.database.setting("copies").split())


def count_own_changes(project: Project) -> None:
    """Advance this copy's clock on every sentence that was edited here since the last exchange."""
    copy = copy_id(project)
    with project.database.transaction():
        project.database.set_setting("copies", " ".join(sorted({copy, *_copies(project)})))
        for owner, state in exchanged_states(project).items():
            known = known_of(state)
            started = project.database.setting(f"exchanged {owner}", "0")
            places = state.changed_since(int(started), exchanges=False)
            if started == "0" and owner == project.database.setting("imported by"):
                places = [Place(document, key) for document, key, _ in state.listing()] + places
            for place in dict.fromkeys(places):
                entry = state.entry(place)
                old = known.get(place)
                revision = entry and entry.revision
                clock = old.clock if old else {}
                if old is None or old.revision != revision:
                    remember(
                        state,
                        place,
                        Known(
                            clock | {copy: clock.get(copy, 0) + 1}, round(time.time(), 3), revision
                        ),
                    )
            project.database.set_setting(f"exchanged {owner}", str(state.last_step() or -1))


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
    made = msgspec.json.decode(database.setting("made", "{}"), type=dict[str, tuple[str, str]])
    for owner, state in exchanged_states(project).items():
        stretches = _stretches(state, _copies(project))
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
    database.set_setting("made", msgspec.json.encode(made).decode())
    return files


def _stretches(state: State, copies: set[str]) -> dict[tuple[int, int], list[tuple[Record, int]]]:
    """By document and number: records that lack their sentence, each with its revision or 0."""
    rows = state.database.rows(
        "SELECT document, key, clock, time, ifnull(position, 0), ifnull(anchor, 0), "
        "ifnull(e.revision, 0) FROM exchanged LEFT JOIN entries e USING (state, document, key) "
        "WHERE state = ? ORDER BY 1, 5, 2", state.id,
    )  # fmt: skip
    stretches = defaultdict(list)
    for document, key, text, made, position, anchor, revision in rows:
        if not copies.isdisjoint(clock := msgspec.json.decode(text)):
            record = Record(key, clock, made, position, anchor, None)
            stretches[document, max(int(position), 0) // _STRETCH + 1].append((record, revision))
    return stretches


def made_here(project: Project) -> dict[str, str]:
    """The digests of this copy's own files, as it last wrote them."""
    made = msgspec.json.decode(project.database.setting("made", "{}"))
    return {name: digest for name, (_, digest) in made.items()}


def _about(project: Project, owner: str, openings: dict[str, str]) -> About:
    annotator = next(a for a in project.annotators() if a.id == owner)
    plan = Plan.of(project)
    state = project.working(annotator)
    names = project.documents()
    edited = any(state.schemes_revision(d) != project.imported.schemes_revision(d) for d in names)
    return About(
        FORMAT_VERSION,
        annotator.name,
        float(project.database.setting(f"renamed {owner}", "0")),
        round(seconds_here(project, annotator)),
        dict(project.annotators()),
        openings,
        [remark for remark in remarks(project) if remark.by == owner],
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
        for file, data in project.files(document, project.imported).items()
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
        ImportAs(project.database.setting("import_as")),
    )
    return {"project.json": records.as_text(origin)} | {
        f"source/{Path(path).relative_to(top).as_posix()}": data for path, data in found.items()
    }
