"""Named versions as exchange files."""

from __future__ import annotations

from collections.abc import Mapping

import msgspec

from treewright.project.editions import source_sentences
from treewright.project.project import Project
from treewright.project.team import records
from treewright.project.team.differences import differences, keys_with
from treewright.project.team.records import (
    FORMAT_VERSION,
    Files,
    Record,
    SharedVersion,
    VersionPart,
)
from treewright.project.versions import free_version_name, has_own_name
from treewright.store.state import State, StateKind, new_state, put_sentences


def named_versions(project: Project) -> list[State]:
    return [version for version in project.versions() if has_own_name(version)]


def version_file(project: Project, version: State) -> bytes:
    parts = {}
    for document in version.documents():
        edition = project.edition_of(document, version)
        source = project.imported.revisions(document)
        if edition != project.edition_of(document):
            source = put_sentences(project.database, source_sentences(project, document, edition))
        own = version.revisions(document)
        digests = version.digests(document)
        changed = {key for key, revision in own.items() if source.get(key) != revision}
        found = [
            Record(
                key, {}, after, digests[key], records.spread(project.database.sentence(own[key]))
            )
            if key in own
            else Record(key)
            for key, _, after in differences(list(source), list(own), changed)
        ]
        schemes = version.schemes(document)
        is_usual = schemes == project.editions[edition].schemes
        name = project.document_table.record(document).id
        parts[name] = VersionPart(edition, None if is_usual else schemes, found)
    shared = SharedVersion(
        FORMAT_VERSION, version.name, version.annotator or "", version.created, parts
    )
    return msgspec.json.encode(shared) + b"\n"


def take_versions(
    project: Project, files: Files, numbers: Mapping[str, int], where: str
) -> list[str]:
    """Add the versions that are new here, and return their names. `numbers` are documents'."""
    known = {project.settings.version_id[version.id] for version in project.versions()}
    names = []
    for file in sorted(name for name in files if name.startswith("versions/")):
        version_id = file.removeprefix("versions/").removesuffix(".json")
        if version_id in known or not records.NAME.fullmatch(version_id):
            continue
        shared = records.from_text(files, file, SharedVersion, where)
        present = project.documents()
        parts = {
            numbers[name]: part
            for name, part in shared.documents.items()
            if numbers.get(name) in present and project.editions.is_readable(part.edition)
        }
        if parts:
            names.append(_add_version(project, version_id, shared, parts, f"{where}: {file}"))
    return names


def _add_version(
    project: Project,
    version_id: str,
    shared: SharedVersion,
    parts: dict[int, VersionPart],
    where: str,
) -> str:
    name = free_version_name(project, shared.name)
    number = new_state(project.database, StateKind.VERSION, shared.annotator, name, shared.created)
    version = project.state(number)
    for document, part in parts.items():
        sentences = {each.key: each for each in source_sentences(project, document, part.edition)}
        keys = keys_with(list(sentences), part.records)
        for record in (record for record in part.records if record.digest):
            sentences[record.key] = records.sentence_from(record.sentence, record.key, where)
        schemes = part.schemes or project.editions[part.edition].schemes
        version.fill_document(document, [sentences[key] for key in keys], schemes)
    project.settings.version_id[number] = version_id
    project.settings.version_editions[number] = {n: part.edition for n, part in parts.items()}
    return name
