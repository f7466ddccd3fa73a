"""The structured values that settings hold. Their field names are stored, and never change."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from enum import StrEnum
from itertools import islice

from msgspec import Raw, Struct, field, json

from treewright.formats.document import ReadOptions
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence


class ImportAs(StrEnum):
    """What the annotation in a newly opened treebank counts as."""

    FINISHED = "finished work"
    MINE = "one annotator's work"  # others start from the bare words
    PREANNOTATION = "pre-annotation"


class TrainingConfig(Struct, frozen=True):
    """A project's choices: other treebanks or a saved model to start from, and the methods."""

    extra_treebanks: tuple[str, ...] = field(default=(), name="teachers")
    model: str = ""
    methods: tuple[str, ...] = ()
    parsed: str = ""  # another parser's output, to take as the proposals
    inventory: str = ""  # of senses
    encoder: str = ""  # its name or folder; none for the instant tier


class Responsibility(StrEnum):
    """A part of the project that one annotator owns."""

    ASSIGNMENTS = "assignments"
    SCHEME = "scheme"
    GOLD = "gold"


class Stamp(Struct, frozen=True, order=True):
    """Orders the changes to something that has one owner, whatever the clocks say."""

    count: int = 0
    time: float = 0
    owner: str = ""


class StoredPlan(Struct, frozen=True):
    """What a team has settled. `assigned` has annotators' ids by document name and sentence key."""

    stamps: dict[Responsibility, Stamp] = {}
    assigned: dict[str, dict[str, list[str]]] = {}
    blind_share: float = 0


class Remark(Struct, frozen=True):
    """A sentence returned `to` an annotator. Their reply names it in `answers`, and closes it."""

    id: str
    by: str
    to: str
    document: str
    key: str
    text: str
    answers: str = ""


class Edition(Struct, frozen=True, omit_defaults=True):
    """One state of a document's source. It never changes, and is the same in every copy.

    `files` has their digests by name, and `file_keys` the keys of their sentences. `keys` are the
    sentences that annotators start from. These are the file's, apart from those in `sentences`:
    work that somebody had saved into the file is nobody else's start.
    """

    id: str
    parents: tuple[str, ...]
    name: str  # of the main file, when it was read
    options: ReadOptions
    files: dict[str, str]
    file_keys: list[str]
    keys: list[str]
    schemes: tuple[Scheme, ...]
    opening: str  # a digest of the first sentences
    time: float = 0
    by: str = ""  # the name of the annotator who took it in
    is_preannotation: bool = False
    departs: bool = False  # annotators do not start from just what the file has
    sentences: dict[str, Raw] = {}
    ids: list[str] = []  # the sentences' ids that are not keys


def first_edition_id(files: Iterable[str], keys: list[str], *, is_preannotation: bool) -> str:
    """An id that is the same wherever the files with these digests are imported."""
    return short_digest(json.encode((sorted(files), keys, is_preannotation)))


def opening_of(texts: Iterable[str]) -> str:
    """A digest of a document's first sentences, by which copies that never met can know it."""
    letters = "".join("".join(text.split()) for text in islice(texts, 5))
    return short_digest(letters.encode(errors="replace"))[:16]


def short_digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


class DocumentRecord(Struct, frozen=True, omit_defaults=True):
    """What a team knows of a document. Of two names or removals, the later one holds."""

    id: str
    number: int  # its place among the documents
    name: str
    edition: str
    aliases: tuple[str, ...] = ()  # its ids in copies that imported it by themselves
    named_at: float = 0
    is_removed: bool = False
    removed_at: float = 0  # or brought back


class SetAside(Struct, frozen=True, omit_defaults=True):
    """A version of a stretch that could not stand: `kept`, with what was `standing` instead."""

    id: str
    time: float
    cause: str
    reasons: list[str]
    kept: list[Sentence]
    standing: list[Sentence]
    after: str = ""  # the key of the sentence before it
    is_theirs: bool = False  # the file's side of a conflict, and not the annotator's work
    is_settled: bool = False  # brought back, or dismissed
    settled_at: float = 0  # or listed again


class Gloss(Struct, frozen=True, array_like=True):
    """The texts that people wrote for one sense, by id. Editing them makes them `former`."""

    texts: dict[str, str]
    former: list[str] = []
