"""The files that teams exchange. Each copy of a project writes only its own, and adds facts.

project.json                                 what those who join need to know first
editions/EDITION.json, sources/DIGEST        the states of each document's source, and their files
versions/VERSION.json                        a named version
annotators/OWNER/COPY/about.json             name, working time, documents, remarks, plan, glosses
annotators/OWNER/COPY/DOCUMENT.json          which parts the work on a document has
annotators/OWNER/COPY/DOCUMENT.N.work.json   the edited sentences of its Nth stretch
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import TypeVar

import msgspec
from msgspec import Raw, Struct
from msgspec.structs import replace

from treewright.errors import FileError
from treewright.formats.limits import MAX_NODES
from treewright.project.team.plan import Plan
from treewright.store.exchanged import Marks
from treewright.store.values import DocumentRecord, Gloss, ImportAs, Remark, SetAside
from treewright.treebank.faults import inconsistency
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence

FORMAT_VERSION = 2
ORIGIN = "project.json"
ABOUT = "about"
NAME = re.compile(r"[0-9a-zA-Z_-]{1,64}")
"""What an id must look like, since files are named by ids."""

OF_A_COPY = re.compile(rf"annotators/({NAME.pattern})/({NAME.pattern})/({NAME.pattern})\.json")
Files = Mapping[str, bytes]
Content = TypeVar("Content")
_encode = msgspec.json.Encoder(order="deterministic").encode


class _Versioned(Struct):
    version: int = 1


class Record(Struct, frozen=True, omit_defaults=True):
    """A sentence that is not as the source has it. Without a `digest`, it is gone.

    One that the source lacks follows the key `after`.
    """

    key: str
    marks: Marks = {}
    after: str = ""
    digest: str = ""
    sentence: Raw = Raw(b"null")  # decoded only if it is new to the reader


class WorkIndex(Struct, frozen=True, omit_defaults=True):
    """One annotator's work on one document. `parts` has a digest for each stretch's number."""

    version: int
    edition: str
    parts: dict[int, str]
    seen: list[str]
    set_aside: list[SetAside] = []


class About(Struct, frozen=True, omit_defaults=True):
    """What one copy tells about an annotator and the team.

    `team` has everyone's name by id. `schemes` and the plan's details come from their owners. They
    and the remarks go by the copy's own `names` of documents, which it lists by their ids.
    """

    version: int
    name: str
    renamed: float
    seconds: float
    team: dict[str, str] = {}
    remarks: list[Remark] = []
    plan: Plan = Plan()
    schemes: dict[str, tuple[Scheme, ...]] = {}
    project: str = ""
    documents: list[DocumentRecord] = []
    names: dict[str, str] = {}
    glosses: dict[str, dict[str, Gloss]] = {}
    openings: dict[str, str] = {}  # by name; all that format version 1 says of documents


class VersionPart(Struct, frozen=True):
    edition: str
    schemes: tuple[Scheme, ...] | None  # if they are not the edition's
    records: list[Record]


class SharedVersion(Struct, frozen=True):
    """A named version, with its part of each document by the document's id."""

    version: int
    name: str
    annotator: str
    created: float
    documents: dict[str, VersionPart]


class TreebankOrigin(Struct, frozen=True):
    """Where the treebank goes within the folder of one who joins, and what it counts as."""

    version: int
    path: str
    mode: ImportAs
    is_folder: bool = False


def as_text(content: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(content), indent=1) + b"\n"


def records_as_text(records: Iterable[Record]) -> bytes:
    return bytes(_lines(records, b"")) + b"\n"


def spread(sentence: Sentence) -> Raw:
    """JSON with one word or node on each line, so that people can read it and its diffs."""
    trees = [replace(tree, nodes=_lines(tree.nodes)) for tree in sentence.trees]
    parts = {"tokens": _lines(sentence.tokens), "links": _lines(sentence.links)}
    return Raw(_encode(replace(sentence, trees=trees, **parts)))


def _lines(items: Iterable[object], indent: bytes = b"  ") -> Raw:
    lines = b",".join(b"\n" + indent + _encode(item) for item in items)
    return Raw(b"[%b\n%b]" % (lines, indent[1:]) if lines else b"[]")


def damaged(where: str, what: str, cause: object) -> FileError:
    return FileError(where, f"{what} is missing or damaged ({cause}); nothing was imported")


def from_text(files: Files, name: str, kind: type[Content], where: str) -> Content:
    try:
        data = files[name]
        if data[:1] == b"{" and msgspec.json.decode(data, type=_Versioned).version > FORMAT_VERSION:
            raise FileError(where, f"{name} needs a newer Treewright; nothing was imported")
        return msgspec.json.decode(data, type=kind)
    except (msgspec.MsgspecError, LookupError, ValueError, RecursionError) as error:
        raise damaged(where, name, error) from None


def sentence_from(text: Raw, key: str, where: str) -> Sentence:
    try:
        return checked(msgspec.json.decode(text, type=Sentence), key, where)
    except (msgspec.MsgspecError, ValueError, RecursionError) as error:
        raise damaged(where, f"sentence {key}", error) from None


def checked(sentence: Sentence, key: str, where: str) -> Sentence:
    """Refuse a sentence from elsewhere that no editor could have made."""
    cause = inconsistency(sentence) if sentence.key == key else "it has another key"
    if any(len(tree.nodes) > MAX_NODES for tree in sentence.trees):
        cause = f"it has more than {MAX_NODES:,} nodes"
    if cause:
        raise FileError(where, f"sentence {key} is damaged: {cause}; nothing was imported")
    return sentence


def is_harmless(name: str) -> bool:
    """Whether a path from elsewhere stays within its folder, and out of git's."""
    parts = PurePosixPath(name).parts
    if name.startswith("/") or any(letter in name for letter in "\\:\0"):
        return False
    return all(part.lower().rstrip(". ") not in ("", ".git", "git~1") for part in parts)


def inside(folder: Path, name: str, where: str) -> Path:
    if not is_harmless(name):
        raise FileError(where, f"names a file outside the treebank's folder: {name}")
    return folder.joinpath(*PurePosixPath(name).parts)
