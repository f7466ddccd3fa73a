"""Taking in exchange files. Doing it twice changes nothing."""

from __future__ import annotations

import re
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field

import msgspec
from msgspec.structs import replace

from treewright.errors import FileError
from treewright.project.project import Annotator, Project
from treewright.project.state import Place, StateKind
from treewright.project.team import records
from treewright.project.team.plan import Plan, Responsibility, Stamp, add_remarks
from treewright.project.team.progress import copy_id, seconds_elsewhere
from treewright.project.team.records import GOLD, About, Clock, DocumentWork, Files, Record
from treewright.project.team.sending import (
    Known,
    count_own_changes,
    exchanged_states,
    known_of,
    made_here,
    remember,
)
from treewright.project.working import Change, SchemeChange, Step, WorkingState

_NAME = re.compile(r"work/([\w-]+)/([\w-]+)/([^/]+\.json)")


@dataclass
class Received:
    """`kept` names the versions that hold what lost out, where two machines changed a sentence."""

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
    """All or nothing. `where` names the files in messages."""
    named = [match for name in sorted(files) if (match := _NAME.fullmatch(name))]
    abouts = [
        (m[1], m[2], records.from_text(files, m[0], About, where))
        for m in named
        if m[3] == "about.json"
    ]
    taken = msgspec.json.decode(project.database.setting("taken", "{}"), type=dict[str, str])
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
    with project.database.transaction():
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
        project.database.set_setting("taken", msgspec.json.encode(taken).decode())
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
    if about.renamed > float(database.setting(f"renamed {owner}", "0")):
        database.run("UPDATE OR IGNORE annotators SET name = ? WHERE id = ?", about.name, owner)
        database.set_setting(f"renamed {owner}", str(about.renamed))
    if copy != copy_id(project):
        seconds = seconds_elsewhere(project)
        own = seconds.setdefault(owner, {})
        own[copy] = max(about.seconds, own.get(copy, 0))
        database.set_setting("seconds", msgspec.json.encode(seconds).decode())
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
        numbers = {name: number for number, name in project.documents().items()}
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
    assigned = (
        person
        for keys in about.plan.assigned.values()
        for people in keys.values()
        for person in people
    )
    return {
        *assigned,
        *(stamp.owner for stamp in about.plan.stamps.values()),
        *(r.to for r in about.remarks),
    }


def _meet(project: Project, person: Annotator) -> None:
    """A namesake who has done nothing here is taken to be this person, on another machine."""
    known = project.annotators()
    if any(annotator.id == person.id for annotator in known):
        return
    namesake = next((annotator for annotator in known if annotator.name == person.name), None)
    if namesake and not _has_a_past(project, namesake):
        project.change_id(namesake, person.id)
    else:
        project.add_annotator(
            f"{person.name} ({person.id[:4]})" if namesake else person.name, person.id
        )


def _has_a_past(project: Project, annotator: Annotator) -> bool:
    database = project.database
    is_known = annotator.id in database.setting("plan") + database.setting(
        "seconds"
    ) + database.setting("introduced") + database.setting("imported by")
    return is_known or bool(project.working(annotator).changed_since(0))


def _has_seen(clock: Clock, other: Clock) -> bool:
    return all(clock.get(copy, 0) >= count for copy, count in other.items())


def _take_records(
    project: Project,
    state: WorkingState,
    name: str,
    incoming: list[tuple[Place, Record]],
    received: Received,
) -> None:
    known = known_of(state)
    losers = []
    before = {place: state.entry(place) for place, _ in incoming}
    after = dict(before)
    for place, record in sorted(incoming, key=lambda pair: sum(pair[1].clock.values())):
        ours = known.get(place, Known({}, 0, None))
        if _has_seen(ours.clock, record.clock):
            continue
        entry = None
        if record.sentence:
            entry = state.entry_for(place.document, record.sentence, record.position, record.anchor)
        theirs = Known(record.clock, record.time, entry.revision if entry else None)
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
        remember(state, place, known[place])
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
        version = state.copy(StateKind.VERSION, state.annotator, title)
        for place, entry in (pair for pair in losers if pair[1]):
            project.database.run(
                "INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)",
                version,
                *place,
                *entry or (),
            )
        received.kept.append(title)
