"""Taking in exchange files. Doing it twice changes nothing."""

from __future__ import annotations

import re
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from msgspec.structs import replace

from treewright.errors import FileError
from treewright.project.project import GOLD, Project
from treewright.project.state import Annotator, Responsibility
from treewright.project.team import records
from treewright.project.team.plan import Plan, add_remarks
from treewright.project.team.progress import copy_id
from treewright.project.team.records import About, DocumentWork, Files, Record
from treewright.project.team.sending import (
    count_own_changes,
    exchanged_states,
    made_here,
)
from treewright.store.exchanged import Clock, Exchanged, last_exchanged, record_exchange
from treewright.store.state import Place, StateKind
from treewright.store.values import Stamp
from treewright.store.working import Change, SchemeChange, Step, WorkingState

_NAME = re.compile(r"work/([\w-]+)/([\w-]+)/([^/]+\.json)")


@dataclass
class Received:
    """What an exchange brought. `kept` names the versions that hold changes which lost out."""

    sentences: Counter[str] = field(default_factory=Counter)
    kept: list[str] = field(default_factory=list)
    unknown: set[str] = field(default_factory=set)

    def describe(self) -> str:
        parts = [f"{count:,} from {name}" for name, count in self.sentences.items() if count]
        lines = [f"Sentences taken in: {', '.join(parts)}." if parts else "No new sentences."]
        lines += [
            f"Two machines changed the same sentence; the earlier change is in the version “{v}”."
            for v in self.kept
        ]
        if self.unknown:
            lines.append(
                "Work on documents that are not in this project was passed over: "
                f"{', '.join(sorted(self.unknown))}."
            )
        return " ".join(lines)


def receive(project: Project, files: Files, where: str) -> Received:
    """Take in all of these files or none. `where` names them in messages."""
    named = [match for name in sorted(files) if (match := _NAME.fullmatch(name))]
    abouts = [
        (m[1], m[2], records.from_text(files, m[0], About, where))
        for m in named
        if m[3] == "about.json"
    ]
    taken = project.settings.files_taken
    seen = {*taken.items(), *made_here(project).items()}
    works = [
        (m[1], m[0], records.from_text(files, m[0], DocumentWork, where))
        for m in named
        if m[3] != "about.json" and (m[0], records.digest(files[m[0]])) not in seen
    ]
    for _, file, work in works:
        records.check_sentences(work, f"{where}: {file}")
    names = project.documents()
    received = Received()
    by_opening: dict[str, dict[str, int]] = defaultdict(dict)
    for own, name in names.items():
        by_opening[records.opening_of(project, own)][name] = own

    def document_for(name: str, opening: str) -> int | None:
        alike = by_opening[opening]
        return next(iter(alike.values())) if len(alike) == 1 else alike.get(name)

    known = {
        name: number
        for *_, about in abouts
        for name, o in about.openings.items()
        if (number := document_for(name, o))
    }
    if abouts and not known:
        raise FileError(where, "holds work on another treebank; nothing was imported")
    with project.transaction():
        count_own_changes(project)
        for owner, copy, about in abouts:
            _take_about(
                project, owner, copy, about, {name: names[number] for name, number in known.items()}
            )
        if any(owner == GOLD for owner, *_ in works):
            project.gold()
        states = exchanged_states(project)
        people = dict(project.annotators())
        for owner, state in states.items():
            incoming = []
            for _, file, work in (each for each in works if each[0] == owner):
                if document := document_for(work.document, work.opening):
                    taken[file] = records.digest(files[file])
                    incoming += [(Place(document, record.key), record) for record in work.records]
                else:
                    received.unknown.add(work.document)
            _take_records(project, state, people.get(owner, GOLD), incoming, received)
        project.settings.files_taken = taken
    return received


def _take_about(
    project: Project, owner: str, copy: str, about: About, names: dict[str, str]
) -> None:
    database = project.database
    for person in (
        Annotator(owner, about.name),
        *(Annotator(*pair) for pair in about.team.items() if pair[0] in _mentioned(about)),
    ):
        _meet(project, person)
    if about.renamed > project.settings.renamed_at[owner]:
        project.annotator_table.rename(owner, about.name)
        project.settings.renamed_at[owner] = about.renamed
    if copy != copy_id(project):
        seconds = project.settings.seconds_elsewhere
        own = seconds.setdefault(owner, {})
        own[copy] = max(about.seconds, own.get(copy, 0))
        project.settings.seconds_elsewhere = seconds
    add_remarks(
        project, [replace(r, document=names.get(r.document, r.document)) for r in about.remarks]
    )
    plan = Plan.of(project)
    newer = {
        responsibility: stamp
        for responsibility, stamp in about.plan.stamps.items()
        if stamp > plan.stamps.get(responsibility, Stamp())
    }
    if Responsibility.ASSIGNMENTS in newer:
        assigned = {names.get(name, name): keys for name, keys in about.plan.assigned.items()}
        plan = replace(plan, assigned=assigned, blind_share=about.plan.blind_share)
    if Responsibility.SCHEME in newer:
        numbers = project.document_numbers()
        schemes = {
            numbers[names[name]]: database.put_schemes(s)
            for name, s in about.schemes.items()
            if name in names
        }
        for state in exchanged_states(project).values():
            changes = [
                SchemeChange(d, state.schemes_revision(d), new) for d, new in schemes.items()
            ]
            state.record(
                Step("Take the team's scheme", [], [c for c in changes if c.before != c.after]),
                "exchange",
            )
    replace(plan, stamps=plan.stamps | newer).store(project)


def _mentioned(about: About) -> set[str]:
    return about.plan.annotator_ids() | {remark.to for remark in about.remarks}


def _meet(project: Project, person: Annotator) -> None:
    """Add an annotator. A namesake who has done nothing here is taken to be the same person."""
    known = project.annotators()
    if any(annotator.id == person.id for annotator in known):
        return
    namesake = next((annotator for annotator in known if annotator.name == person.name), None)
    if namesake and not _has_a_past(project, namesake):
        project.annotator_table.change_id(namesake.id, person.id)
    else:
        project.add_annotator(
            f"{person.name} ({person.id[:4]})" if namesake else person.name, person.id
        )


def _has_a_past(project: Project, annotator: Annotator) -> bool:
    settings = project.settings
    known = {
        *Plan.of(project).annotator_ids(),
        *settings.seconds_elsewhere,
        *settings.introduced,
        settings.imported_by,
    }
    return annotator.id in known or bool(project.working(annotator).changed_since(0))


def _has_seen(clock: Clock, other: Clock) -> bool:
    return all(clock.get(copy, 0) >= count for copy, count in other.items())


def _take_records(
    project: Project,
    state: WorkingState,
    name: str,
    incoming: list[tuple[Place, Record]],
    received: Received,
) -> None:
    known = last_exchanged(state)
    losers = []
    before = {place: state.entry(place) for place, _ in incoming}
    after = dict(before)
    for place, record in sorted(incoming, key=lambda pair: sum(pair[1].clock.values())):
        ours = known.get(place, Exchanged({}, 0, None))
        if _has_seen(ours.clock, record.clock):
            continue
        entry = None
        if record.sentence:
            entry = state.entry_for(place.document, record.sentence, record.position, record.anchor)
        theirs = Exchanged(record.clock, record.time, entry.revision if entry else None)
        we_win = False
        if not _has_seen(record.clock, ours.clock):  # changed on two machines: the later one stands
            we_win = (ours.time, sorted(ours.clock.items())) > (
                record.time,
                sorted(record.clock.items()),
            )
            if ours.revision != theirs.revision:
                losers.append((place, entry if we_win else after[place]))
        clock = {
            copy: max(ours.clock.get(copy, 0), record.clock.get(copy, 0))
            for copy in ours.clock | record.clock
        }
        known[place] = (ours if we_win else theirs)._replace(clock=clock)
        after[place] = after[place] if we_win else entry
        record_exchange(state, place, known[place])
    changes = [
        Change(*place, before[place], after[place])
        for place in before
        if before[place] != after[place]
    ]
    state.record(Step("Take in work from elsewhere", changes, []), "exchange")
    received.sentences[name] += len(changes)
    if losers:
        title = (
            f"{name}, other machine, {time.strftime('%Y-%m-%d %H:%M:%S')} "
            f"({len(project.versions()) + 1})"
        )
        version = project.state(state.copy(StateKind.VERSION, state.annotator, title))
        for place, entry in losers:
            if entry:
                version.put_entries(place.document, {place.key: entry})
        received.kept.append(title)
