"""Every setting of a project, with its type and the key that it is stored under."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

import msgspec

from treewright.formats.document import Problem
from treewright.store.database import Database
from treewright.store.state import Place
from treewright.store.values import Gloss, ImportAs, Remark, StoredPlan, TrainingConfig

Value = TypeVar("Value")


class _Codec(NamedTuple, Generic[Value]):
    """Between a value and its stored text. A setting that was never stored reads as ""."""

    read: Callable[[str], Value]
    write: Callable[[Value], str]


def _json(kind: type[Value], empty: str) -> _Codec[Value]:
    return _Codec(
        lambda text: msgspec.json.decode(text or empty, type=kind),
        lambda value: msgspec.json.encode(value).decode(),
    )


def _read_names(text: str) -> list[str] | None:
    return list(filter(None, text.split("\n"))) if text else None


def _write_names(names: list[str] | None) -> str:
    # The line breaks around it tell an empty list from none.
    return "" if names is None else "\n".join(["", *names, ""])


_TEXT: _Codec[str] = _Codec(str, str)
_FLAG: _Codec[bool] = _Codec(bool, lambda is_on: "yes" if is_on else "")
_INTEGER: _Codec[int] = _Codec(lambda text: int(text or 0), str)
_TIME: _Codec[float] = _Codec(lambda text: float(text or 0), str)
_WORDS: _Codec[list[str]] = _Codec(str.split, " ".join)
_NAMES: _Codec[list[str] | None] = _Codec(_read_names, _write_names)
_MODE: _Codec[ImportAs] = _Codec(lambda text: ImportAs(text or ImportAs.FINISHED), str)
_PLACE: _Codec[Place | None] = _Codec(
    lambda text: msgspec.json.decode(text, type=Place) if text else None,
    lambda place: msgspec.json.encode(place).decode(),
)
_DIRECTION: _Codec[bool | None] = _Codec(
    {"rtl": True, "ltr": False}.get, {True: "rtl", False: "ltr", None: ""}.__getitem__
)


class _Setting(Generic[Value]):
    """One value, which is read and set like an attribute."""

    def __init__(self, key: str, codec: _Codec[Value]) -> None:
        self._key = key
        self._codec = codec

    def __get__(self, settings: Settings, _: type[Any]) -> Value:
        return self._codec.read(settings._get(self._key))

    def __set__(self, settings: Settings, value: Value) -> None:
        settings._set(self._key, self._codec.write(value))


class _ValueForEach(Generic[Value]):
    """A value for each document, annotator or tree, which is read and set like an item."""

    def __init__(self, settings: Settings, key: str, codec: _Codec[Value]) -> None:
        self._settings = settings
        self._key = key
        self._codec = codec

    def __getitem__(self, whose: str | int) -> Value:
        return self._codec.read(self._settings._get(self._key.format(whose)))

    def __setitem__(self, whose: str | int, value: Value) -> None:
        self._settings._set(self._key.format(whose), self._codec.write(value))


class _SettingForEach(Generic[Value]):
    """Declares a setting that has a value for each document, annotator or tree."""

    def __init__(self, key: str, codec: _Codec[Value]) -> None:
        self._key = key
        self._codec = codec

    def __get__(self, settings: Settings, _: type[Any]) -> _ValueForEach[Value]:
        return _ValueForEach(settings, self._key, self._codec)


class Settings:
    """The settings table: `settings.remote = address`, `settings.last_place[annotator.id]`."""

    __slots__ = ("_database",)  # so that a misspelt setting is an error

    # The project and its source
    id = _Setting("id", _TEXT)  # of this copy
    project_id = _Setting("project id", _TEXT)  # which the whole team has
    source = _Setting("source", _TEXT)  # absolute, or from the folder of the project file
    is_folder = _Setting("is_folder", _FLAG)
    skipped_files = _Setting("skipped", _json(list[Problem], "[]"))
    ignored_files = _Setting("ignored files", _NAMES)  # in the folder, but not to be added
    exports = _Setting("exports", _json(dict[str, str], "{}"))  # their digests, by path
    import_as = _Setting("import_as", _MODE)
    imported_by = _Setting("imported by", _TEXT)  # whose work the import is, if one annotator's
    saved_encoding = _SettingForEach("encoding of {}", _TEXT)  # by document, where it was changed
    edition_on_disk = _SettingForEach("edition on disk of {}", _TEXT)  # by document
    made_from = _SettingForEach("source of {}", _TEXT)  # by document: the added file's digest
    being_written = _SettingForEach("writing {}", _WORDS)  # by document: hashes, during a save

    # Annotators, by their ids
    annotator = _Setting("annotator", _TEXT)
    adjudicator = _Setting("adjudicator", _TEXT)  # who has the gold open
    last_place = _SettingForEach("place of {}", _PLACE)
    renamed_at = _SettingForEach("renamed {}", _TIME)

    # Annotators' work and versions, by the number of their state
    renumbered_at = _SettingForEach("renumbered {}", _INTEGER)  # a step of the log
    version_id = _SettingForEach("id of version {}", _TEXT)
    version_editions = _SettingForEach("editions of version {}", _json(dict[int, str], "{}"))

    # The team
    plan = _Setting("plan", _json(StoredPlan, "{}"))
    remarks = _Setting("remarks", _json(list[Remark], "[]"))
    gold_sources = _Setting("gold sources", _json(list[tuple[str, str, int, str]], "[]"))
    remote = _Setting("remote", _TEXT)
    copies = _Setting("copies", _WORDS)  # the ids that this copy of the project has had
    batches = _Setting("batches", _WORDS)  # of edits that were made in this copy
    taken_back = _Setting("taken back", _WORDS)  # those that restoring a backup has undone
    introduced = _Setting("introduced", _WORDS)  # the annotators whose ids others have seen
    exchanged_until = _SettingForEach("exchanged {}", _INTEGER)  # by annotator: a step of the log
    files_taken = _Setting("taken", _json(dict[str, str], "{}"))
    seconds_elsewhere = _Setting("seconds", _json(dict[str, dict[str, float]], "{}"))

    # Proposals
    training = _Setting("schooling", _json(TrainingConfig, "{}"))
    grammar = _Setting("grammar", _TEXT)
    cascade = _Setting("cascade", _TEXT)
    glosses = _Setting(
        "own glosses", _json(dict[str, dict[str, Gloss]], "{}")
    )  # by lemma and sense

    # Searching and checking
    saved_queries = _Setting("saved queries", _json(dict[str, tuple[str, str]], "{}"))
    rules = _Setting("rules", _TEXT)
    said_to_be_right = _Setting("said to be right", _WORDS)

    # The translation. Paths start from the treebank's folder.
    translation = _Setting("translation", _TEXT)
    dictionary = _Setting("dictionary", _TEXT)
    translation_weights = _Setting("weights", _TEXT)
    projects_translation = _Setting("projects from the translation", _FLAG)
    tree_aligner_file = _Setting("imported TreeAligner file", _INTEGER)  # its stored content

    # Display
    right_to_left = _Setting("direction", _DIRECTION)
    shown_attributes = _SettingForEach("shown in {}", _NAMES)  # by tree
    hidden_attributes = _SettingForEach("hidden in {}", _NAMES)

    def __init__(self, database: Database) -> None:
        self._database = database

    def _get(self, key: str) -> str:
        return str(self._database.one("SELECT value FROM settings WHERE name = ?", key) or "")

    def _set(self, key: str, text: str) -> None:
        self._database.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", key, text)
