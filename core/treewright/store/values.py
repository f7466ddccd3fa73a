"""The structured values that settings hold. Their field names are stored, and never change."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct, field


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
