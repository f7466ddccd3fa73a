"""The files that teams exchange. Each copy of a project writes only its own.

project.json, source/…                    the treebank, for those who join
work/ANNOTATOR/COPY/about.json            name, working time, remarks, what they own
work/ANNOTATOR/COPY/DOCUMENT.N.work.json  changed sentences of the Nth stretch of a document
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from typing import TypeVar

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from treewright.errors import FileError
from treewright.formats.document import ReadOptions
from treewright.formats.limits import MAX_NODES
from treewright.project.project import Project
from treewright.project.state import ImportAs
from treewright.project.team.plan import Plan
from treewright.store.exchanged import Clock
from treewright.store.values import Remark
from treewright.treebank.faults import inconsistency
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence

FORMAT_VERSION = 1
Files = dict[str, bytes]
Content = TypeVar("Content")
_encode = msgspec.json.Encoder(order="deterministic").encode


class _Versioned(Struct):
    """Just the version of an exchange file."""

    version: int


class Record(Struct, frozen=True):
    """One sentence in an exchange file. `sentence` is `None` where it was joined to another."""

    key: str
    clock: Clock
    time: float
    position: float
    anchor: int
    sentence: Sentence | None


class DocumentWork(Struct, frozen=True):
    """One annotator's records for one document, as an exchange file has them."""

    version: int
    document: str
    opening: str
    records: list[Record]


class About(Struct, frozen=True, omit_defaults=True):
    """What one copy tells about an annotator and the team.

    `team` has everyone's name by id. `schemes` and the plan's details come from their owners.
    """

    version: int
    name: str
    renamed: float
    seconds: float
    team: dict[str, str] = {}
    openings: dict[str, str] = {}
    remarks: list[Remark] = []
    plan: Plan = Plan()
    schemes: dict[str, tuple[Scheme, ...]] = {}


class TreebankOrigin(Struct, frozen=True):
    """How to open what is under `source/`."""

    version: int
    path: str
    options: ReadOptions
    mode: ImportAs


def opening_of(project: Project, document: int) -> str:
    """A digest of a document's first sentences, by which it is known under any name."""
    entries = project.imported.entries(document, limit=5).values()
    texts = (project.database.sentence(entry.revision).text for entry in entries)
    letters = "".join("".join(text.split()) for text in texts)
    return digest(letters.encode(errors="replace"))[:16]


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


def as_text(content: Struct) -> bytes:
    """JSON with one word or node on each line, so that people can read it and its diffs."""
    if not isinstance(content, DocumentWork):
        return msgspec.json.format(msgspec.json.encode(content), indent=1) + b"\n"

    def spread(record: Record) -> Record:
        if not (sentence := record.sentence):
            return record
        trees = [replace(tree, nodes=_lines(tree.nodes)) for tree in sentence.trees]
        parts = {"tokens": _lines(sentence.tokens), "links": _lines(sentence.links)}
        return replace(record, sentence=replace(sentence, trees=trees, **parts))

    return _encode(replace(content, records=_lines(map(spread, content.records), b""))) + b"\n"


def _lines(items: Iterable[object], indent: bytes = b"  ") -> msgspec.Raw:
    lines = b",".join(b"\n" + indent + _encode(item) for item in items)
    return msgspec.Raw(b"[%b\n%b]" % (lines, indent[1:]) if lines else b"[]")


def from_text(files: Files, name: str, kind: type[Content], where: str) -> Content:
    try:
        if msgspec.json.decode(files[name], type=_Versioned).version > FORMAT_VERSION:
            raise FileError(where, f"{name} needs a newer Treewright; nothing was imported")
        return msgspec.json.decode(files[name], type=kind)
    except (msgspec.MsgspecError, LookupError, ValueError, RecursionError) as error:
        raise FileError(
            where, f"{name} is missing or damaged ({error}); nothing was imported"
        ) from None


def check_sentences(work: DocumentWork, where: str) -> None:
    for record in work.records:
        if not (sentence := record.sentence):
            continue
        cause = inconsistency(sentence) if sentence.key == record.key else "it has another key"
        if any(len(tree.nodes) > MAX_NODES for tree in sentence.trees):
            cause = f"it has more than {MAX_NODES:,} nodes"
        if cause:
            raise FileError(
                where, f"sentence {record.key} is damaged: {cause}; nothing was imported"
            )
