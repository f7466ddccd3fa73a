"""The exchange files of format version 1, which older releases may still be writing.

project.json, source/…                    the treebank, for those who join
work/ANNOTATOR/COPY/about.json            name, working time, remarks, what they own
work/ANNOTATOR/COPY/DOCUMENT.N.work.json  changed sentences, each with a count of changes per copy
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from treewright.carrying.documents import Leftover
from treewright.errors import FileError
from treewright.formats.atomic import write_files
from treewright.formats.document import ReadOptions
from treewright.formats.source import read_bytes
from treewright.project import editions
from treewright.project.project import Project
from treewright.project.set_aside import set_aside
from treewright.project.team import records
from treewright.project.team.merging import TWO_MACHINES, IncomingWork, Merged, merge_work
from treewright.project.team.records import About, Files, Record
from treewright.project.team.shared_documents import openings_of
from treewright.store.exchanged import (
    ClockedSentence,
    clocked_history,
    clocked_sentences,
    history_of,
    store_clocked,
    store_history,
)
from treewright.store.values import ImportAs
from treewright.store.working import WorkingState
from treewright.treebank.sentence import Sentence

OF_A_COPY = re.compile(r"work/([\w-]+)/([\w-]+)/([^/]+)\.json")
_MOST_CHANGES = 100_000  # of one sentence
NOTICE = "newer"
"""In place of a copy: the folder of the file that tells older releases what they miss."""


class ClockedRecord(Struct, frozen=True):
    """`sentence` is `None` where it was joined to another."""

    key: str
    clock: dict[str, int]
    time: float
    position: float
    sentence: Sentence | None


class DocumentWork(Struct, frozen=True):
    version: int
    document: str
    opening: str
    records: list[ClockedRecord]


class PackedTreebank(Struct, frozen=True):
    """How to open what is under `source/`."""

    path: str
    options: ReadOptions
    mode: ImportAs


def notices(published: Files) -> dict[str, bytes]:
    """Work on a document that nobody has, whose name an older release shows at each sync."""
    owners = {match[1] for name in published if (match := OF_A_COPY.fullmatch(name))}
    notice = records.as_text(DocumentWork(1, "all that a newer Treewright has written", "", []))
    names = (f"work/{owner}/{NOTICE}/notice.work.json" for owner in sorted(owners))
    return {name: notice for name in names if name not in published}


def unpack_treebank(files: Files, folder: Path, where: str) -> tuple[Path, ReadOptions]:
    """Write the team's treebank into a folder, and return what to open, and how."""
    packed = records.from_text(files, records.ORIGIN, PackedTreebank, where)
    sources = {
        records.inside(folder, name.removeprefix("source/"), where): files[name]
        for name in files
        if name.startswith("source/") and name[-1] != "/"
    }
    for path, data in sources.items():
        if path.exists() and read_bytes(str(path)) != data:
            raise FileError(str(path), "exists already with other content; choose an empty folder")
    treebank = records.inside(folder, packed.path, where)
    write_files({path: data for path, data in sources.items() if not path.exists()}, treebank)
    schemas = (str(records.inside(folder, each, where)) for each in packed.options.schema_path)
    return treebank, replace(packed.options, schema_path=tuple(schemas))


class DocumentFinder:
    """Finds the document that a file of format version 1 means by a name and an opening."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._numbers = project.document_numbers()

    @cached_property
    def _by_opening(self) -> dict[str, dict[str, int]]:
        found: dict[str, dict[str, int]] = {}
        for name, number in self._numbers.items():
            first = editions.present_edition(self._project, number).name
            for opening in openings_of(self._project, self._project.edition_of(number)):
                found.setdefault(opening, {}).update({first: number, name: number})
        return found

    def find(self, name: str, opening: str, *, trusts_name: bool) -> int:
        """The document's number, or 0."""
        alike = self._by_opening.get(opening, {})
        if len(set(alike.values())) == 1:
            return next(iter(alike.values()))
        return alike.get(name) or (self._numbers.get(name, 0) if trusts_name else 0)

    def numbers(self, about: About, *, trusts_names: bool) -> dict[str, int]:
        """Our documents, by the other copy's names for them."""
        found = {
            n: self.find(n, each, trusts_name=trusts_names) for n, each in about.openings.items()
        }
        return {name: number for name, number in found.items() if number}


def merge_clocked(
    project: Project,
    state: WorkingState,
    document: int,
    incoming: Iterable[ClockedRecord],
    where: str,
) -> Merged:
    """Add the records to all that came in this format so far, and merge that like other work."""
    database = project.database
    store_history(state, document, history_of(state, document))  # before the counts change
    known = clocked_sentences(state, document)
    losers = []
    for record in sorted(incoming, key=lambda record: sum(record.clock.values())):
        if sum(record.clock.values()) > _MOST_CHANGES or min(record.clock.values(), default=0) < 0:
            raise records.damaged(where, f"sentence {record.key}", "its counts are impossible")
        ours = known.get(record.key, ClockedSentence({}, 0, None, None))
        if _has_seen(ours.clock, record.clock):
            continue
        revision = None
        if record.sentence:
            revision = database.put_sentence(records.checked(record.sentence, record.key, where))
        winner = ClockedSentence(record.clock, record.time, record.position, revision)
        if not _has_seen(record.clock, ours.clock):
            loser, winner = sorted((ours, winner), key=lambda s: (s.time, sorted(s.clock.items())))
            if loser.revision and loser.revision != winner.revision:
                standing = [database.sentence(winner.revision)] if winner.revision else []
                kept = [database.sentence(loser.revision)]
                losers.append(Leftover(kept, standing, False, ["the earlier change"]))
        copies = ours.clock | record.clock
        clock = {copy: max(ours.clock.get(copy, 0), record.clock.get(copy, 0)) for copy in copies}
        known[record.key] = winner._replace(clock=clock)
    store_clocked(state, document, known)
    merged = merge_work(project, state, document, _as_work(project, state, document, where))
    return merged._replace(
        set_aside=merged.set_aside + set_aside(state, document, losers, TWO_MACHINES)
    )


def _has_seen(clock: dict[str, int], other: dict[str, int]) -> bool:
    return all(clock.get(copy, 0) >= count for copy, count in other.items())


def _as_work(project: Project, state: WorkingState, document: int, where: str) -> IncomingWork:
    known = clocked_sentences(state, document)
    history = clocked_history(state, document)
    roots = sorted(project.editions.roots(project.edition_of(document)))
    imports = [project.editions[root] for root in roots if project.editions.is_readable(root)]
    imports = imports or [editions.present_edition(project, document)]
    edition = max(imports, key=lambda each: len(known.keys() & each.keys))
    found = []
    previous: tuple[float, str] = (-1, "")
    for position, key in sorted((each.position or 0, key) for key, each in known.items()):
        revision = known[key].revision
        if revision is None:
            found.append(Record(key, history.marks[key]))
            continue
        place = min(math.ceil(position), len(edition.keys)) - 1
        after = previous[1] if previous[0] >= place or place < 0 else edition.keys[place]
        text = msgspec.Raw(project.database.get(revision))
        found.append(Record(key, history.marks[key], after, "unknown", text))
        previous = position, key
    return IncomingWork(edition.id, found, history.seen, where, is_whole=False)
