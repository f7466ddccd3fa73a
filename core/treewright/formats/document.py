"""A treebank file as it was read, and what writing one produces."""

from __future__ import annotations

import dataclasses
import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from treewright.formats.decoding import DecodedText
from treewright.treebank.annotated import as_used, used_roles
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import Sentence


class ReadOptions(Struct, frozen=True, omit_defaults=True):
    format: str = ""
    encoding: str = ""
    schema_path: tuple[str, ...] = ()
    roles: dict[Role, str] = {}  # corrections to the guessed roles of attributes


class Severity(StrEnum):
    NOTE = "note"  # such as a guess
    MISSING = "missing"  # a schema or layer; the rest is open
    FAULT = "fault"  # readable, but against the format's rules
    UNREADABLE = "unreadable"  # skipped, and kept as it stands


class Problem(NamedTuple):
    file: str
    line: int
    message: str
    severity: Severity = Severity.FAULT

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.message}"


class Span(NamedTuple):
    """Where a sentence stands in the decoded text of its file."""

    start: int
    end: int
    line: int


class Unreadable(Exception):
    """Raised for a sentence that cannot be parsed. `offset` counts lines from its first."""

    def __init__(self, cause: str, offset: int = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.offset = offset


DecodedFiles = dict[tuple[bytes, str], DecodedText]
"""By a file's bytes and the encoding asked for, so that writing need not decode them again."""


@dataclass(frozen=True)
class Document:
    """One treebank file with its companions.

    `files` has the bytes of all of them by name, relative to the folder of `path`.
    `spans` runs parallel to `sentences`.
    """

    path: str
    name: str
    format: str
    options: ReadOptions
    files: dict[str, bytes]
    schemes: tuple[Scheme, ...]
    sentences: list[Sentence]
    spans: list[Span]
    problems: list[Problem] = field(default_factory=list)
    decoded: DecodedFiles = field(default_factory=dict, compare=False, repr=False)


EditedDocument = tuple[Document, Sequence[Sentence]]
"""A document as it was read, and the sentences that now stand in its place."""


class Losses(Counter[str]):
    """What a file could not hold, with how often."""

    def add(self, what: str) -> None:
        self[what] += 1

    def lines(self) -> list[str]:
        return [f"{what} ({count:,}×)" for what, count in sorted(self.items())]


UNDECIDED_AT_ROOT = "nodes that are not attached yet are written under the root"


def no_place(name: str) -> str:
    return f"“{name}” has no place in this file"


def with_keys(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Key each sentence by its id, or by its words, so that keys survive changes elsewhere."""
    seen: Counter[str] = Counter()
    keyed = []
    for sentence in sentences:
        key = (
            sentence.id or "~" + hashlib.blake2s(sentence.text.encode(), digest_size=6).hexdigest()
        )
        seen[key] += 1
        keyed.append(replace(sentence, key=key if seen[key] == 1 else f"{key}~{seen[key]}"))
    return keyed


def unique_ids(sentences: Sequence[Sentence], legal: Sequence[str], prefix: str) -> list[str]:
    """The `legal` spellings of the sentences' ids if they tell them apart; else numbers."""
    if all(legal) and len(set(legal)) == len(legal):
        return list(legal)
    return [f"{prefix}{number}" for number in range(1, len(sentences) + 1)]


def rekeyed(sentences: list[Sentence], keys: list[str]) -> list[Sentence]:
    """The sentences under these keys, with the links between them following."""
    new = {sentence.key: key for sentence, key in zip(sentences, keys, strict=True)}
    if all(old == key for old, key in new.items()):
        return sentences
    return [
        replace(
            s,
            key=new[s.key],
            links=tuple(replace(k, sentence=new.get(k.sentence, "")) for k in s.links),
        )
        for s in sentences
    ]


def with_used_layers(documents: Sequence[Document]) -> list[Document]:
    """The documents with schemes that annotate just the layers which any of them has."""
    used: dict[str, set[str]] = defaultdict(set)
    for document in documents:
        for scheme in document.schemes:
            used[scheme.tree] |= used_roles(scheme, document.sentences)
    return [
        dataclasses.replace(
            d, schemes=tuple(as_used(scheme, used[scheme.tree]) for scheme in d.schemes)
        )
        for d in documents
    ]
