"""The files that teams exchange. Each copy of a project writes only its own.

project.json, source/…                  the treebank, for those who join
work/ANNOTATOR/COPY/about.json          name, working time, remarks, what they own
work/ANNOTATOR/COPY/DOCUMENT.json       the sentences that differ from the source
"""

from __future__ import annotations

import hashlib
import json
from typing import Any, TypeVar

import msgspec
from msgspec import Struct

from treewright.errors import FileError
from treewright.formats.document import ReadOptions
from treewright.project.project import ImportAs, Project
from treewright.project.team.plan import Plan, Remark
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence

FORMAT_VERSION = 1
GOLD = "gold"
Files = dict[str, bytes]
Clock = dict[str, int]
"""How many changes to a sentence each copy has made."""
Content = TypeVar("Content")


class Record(Struct, frozen=True):
    """`sentence` is `None` where it was joined to another."""

    key: str
    clock: Clock
    time: float
    position: float
    anchor: int
    sentence: Sentence | None


class DocumentWork(Struct, frozen=True):
    version: int
    document: str
    opening: str
    records: list[Record]


class About(Struct, frozen=True, omit_defaults=True):
    """`team` has everyone's name by id. `schemes` and the plan's details come from their owners."""

    version: int
    name: str
    renamed: float
    seconds: float
    team: dict[str, str] = {}
    openings: dict[str, str] = {}
    remarks: list[Remark] = []
    plan: Plan = Plan()
    schemes: dict[str, tuple[Scheme, ...]] = {}


class Origin(Struct, frozen=True):
    """How to open what is under `source/`."""

    version: int
    path: str
    options: ReadOptions
    mode: ImportAs


def opening_of(project: Project, document: int) -> str:
    """Tells a document from another of the same name, and finds it under another name."""
    query = (
        "SELECT revision FROM entries WHERE state = ? AND document = ? ORDER BY position LIMIT 5"
    )
    rows = project.database.rows(query, project.imported.id, document)
    text = "".join(
        "".join(project.database.sentence(revision).text.split()) for (revision,) in rows
    )
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def as_text(content: Struct) -> bytes:
    """JSON with one word or node on each line, so that people can read it and its diffs."""

    def lines(value: Any, indent: str) -> str:
        parts = (
            value.values()
            if isinstance(value, dict)
            else value
            if isinstance(value, list | tuple)
            else ()
        )
        short = json.dumps(value, ensure_ascii=False)
        is_deep = any(
            isinstance(p, list | tuple) and p and isinstance(p[0], list | tuple) for p in parts
        )
        if not parts or (
            not is_deep
            and (
                len(short) < 100 or (isinstance(value, list | tuple) and isinstance(value[0], str))
            )
        ):
            return short
        inner = indent + " "
        if isinstance(value, dict):
            body = (
                f"{inner}{json.dumps(k, ensure_ascii=False)}: {lines(v, inner)}"
                for k, v in value.items()
            )
            return "{\n" + ",\n".join(body) + f"\n{indent}}}"
        return "[\n" + ",\n".join(inner + lines(part, inner) for part in value) + f"\n{indent}]"

    return (
        lines(
            msgspec.to_builtins(
                content,
                str_keys=True,
                order="deterministic" if isinstance(content, DocumentWork) else None,
            ),
            "",
        )
        + "\n"
    ).encode()


def from_text(files: Files, name: str, kind: type[Content], where: str) -> Content:
    try:
        if msgspec.json.decode(files[name])["version"] > FORMAT_VERSION:
            raise FileError(where, f"{name} needs a newer Treewright; nothing was imported")
        return msgspec.json.decode(files[name], type=kind)
    except (msgspec.MsgspecError, LookupError, TypeError, ValueError) as error:
        raise FileError(
            where, f"{name} is missing or damaged ({error}); nothing was imported"
        ) from None
