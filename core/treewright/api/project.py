"""A project as scripts see it. The examples run in a copy of the demo treebanks."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Unpack

from treewright.api.inputs import PathLike, Reading, read_options
from treewright.api.outputs import reported_losses
from treewright.api.project_contents import Connection
from treewright.api.project_results import by_status, conflicts_of, exchange_result, status_of
from treewright.api.treebank import Treebank
from treewright.counting import some_of
from treewright.errors import TreewrightError
from treewright.project import (
    adding,
    creating,
    disk,
    documents,
    exporting,
    gold,
    opening,
    set_aside,
    source_changes,
    versions,
)
from treewright.project.addresses import scheme_named
from treewright.project.consent import give_consent
from treewright.project.database import lock_project
from treewright.project.set_aside import Item
from treewright.project.sources import source_named
from treewright.project.state import ImportAs, Place, Responsibility, State
from treewright.project.team import exchange, plan
from treewright.project.team.joining import join_team
from treewright.results import (
    AdjudicationResult,
    Conflict,
    ExchangeResult,
    ProjectStatus,
    SaveResult,
)
from treewright.treebank.sentence import Status

_log = logging.getLogger(__name__)
_MODES = {"finished": ImportAs.FINISHED, "mine": ImportAs.MINE, "review": ImportAs.PREANNOTATION}


def open_project(
    path: PathLike, *, import_as: str = "finished", **reading: Unpack[Reading]
) -> Project:
    """Open the project of a treebank or folder, or a `.treewright` file, as the editor does.

    The first time, the treebank is imported: as `finished` work, as `mine` so that other
    annotators start from its bare words, or as pre-annotation to `review`.

    >>> with treewright.open_project("english/river.conllu") as project:
    ...     project.annotator = "first"
    ...     project.treebank().sentences[0].words[1].lemma = "shore"
    >>> with treewright.open_project("english/river.conllu") as project:
    ...     project.annotators, project.treebank().sentences[0].words[1].lemma
    (['first'], 'shore')
    """
    if import_as not in _MODES:
        raise TreewrightError(f"import_as is one of {', '.join(_MODES)}, and not “{import_as}”")
    name = os.fspath(path)
    options = read_options(reading)
    found = opening.resolve(name)
    with ExitStack() as stack:
        if not found.store.exists():
            stack.enter_context(closing(lock_project(name, found.store)))
        project = opening.open_project(name, options, _MODES[import_as], resolved=found)
    for notice in project.notices:
        _log.warning("%s", notice)
    return Project(Connection(project, name))


def create_project(
    folder: PathLike,
    *texts: PathLike,
    labels: str = "ud",
    follow: PathLike = "",
    layers: Iterable[str] = creating.USUAL_LAYERS,
    **reading: Unpack[Reading],
) -> Project:
    """Make a project in a new folder, with these files as its first documents.

    Raw text gets the `labels` of `ud`, `pdt`, `tiger` or `penn`; or the scheme, the format and the
    proposals of a treebank to `follow`. `layers` are some of `tags`, `morphology`, `lemmas`,
    `trees` and `senses`.

    >>> import pathlib
    >>> _ = pathlib.Path("tale.txt").write_text("The river rose. We left.")
    >>> with treewright.create_project("tales", "tale.txt", follow="english/river.conllu") as new:
    ...     new.documents, len(new.treebank().sentences)
    (['tale.conllu'], 2)
    """
    wanted = creating.NewProject(
        Path(folder),
        labels,
        os.fspath(follow),
        tuple(layers),
        [os.fspath(text) for text in texts],
        options=read_options(reading),
    )
    return open_project(creating.create_project(wanted))


def join_project(remote: PathLike, folder: PathLike, name: str) -> Project:
    """Join a team as the annotator `name`, through its git remote or a file of its annotations.

    The team's treebank is unpacked into `folder`.

    >>> with treewright.open_project("english/river.conllu") as project:
    ...     project.annotator = "first"
    ...     project.export_annotations("first.treework")
    >>> with treewright.join_project("first.treework", "joined", "second") as project:
    ...     project.annotator, sorted(project.annotators)
    ('second', ['first', 'second'])
    """
    return open_project(join_team(os.fspath(remote), Path(folder), name))


class Project:
    """The annotators, versions, gold and team of a treebank, under the editor's rules.

    `open_project` and `join_project` make one. Close it, or use it in a `with` block. While the
    editor has the project open, a script can read it but not change it.
    """

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def __enter__(self) -> Project:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the project. Every edit is stored already."""
        self._connection.close()

    def __repr__(self) -> str:
        return f"<Project of {self._connection.path}>"

    @property
    def path(self) -> str:
        """The treebank's file or folder."""
        return str(self._connection.project.source)

    @property
    def documents(self) -> list[str]:
        """The documents' names: their paths from the treebank's folder."""
        return list(self._connection.project.documents().values())

    @property
    def notices(self) -> list[str]:
        """What opening found that its user should know, such as that the treebank has moved."""
        return list(self._connection.project.notices)

    @property
    def annotators(self) -> list[str]:
        """The annotators' names."""
        return [annotator.name for annotator in self._connection.project.annotators()]

    @property
    def annotator(self) -> str:
        """Who is annotating. A new name adds an annotator, or names the first one."""
        return self._connection.project.annotator.name

    @annotator.setter
    def annotator(self, name: str) -> None:
        project = self._connection.project
        if name != project.annotator.name or project.is_unclaimed:
            self._connection.for_writing().work_as(name)

    @property
    def versions(self) -> list[str]:
        """The names of the saved versions, the oldest first."""
        return [version.name for version in self._connection.project.versions()]

    def treebank(self, source: str = "", *, tree: str = "") -> Treebank:
        """The annotator's own work, to edit; or another's, a version or the `gold`, to read."""
        state = self._state(source)
        for document in state.documents():
            scheme_named(state.schemes(document), tree, self.path)  # to refuse an unknown one
        return Treebank(self._connection.contents(state, source or self.annotator), tree)

    def _state(self, source: str) -> State:
        project = self._connection.project
        return project.state_named(source) if source else project.working()

    def undo(self) -> str | None:
        """Take back the annotator's last step, and return its title if there was one."""
        step = self._connection.for_writing().working().undo()
        self._connection.reload()
        return step.title if step else None

    def redo(self) -> str | None:
        """Make the last undone step again, and return its title if there was one."""
        step = self._connection.for_writing().working().redo()
        self._connection.reload()
        return step.title if step else None

    def save(self, *, encoding: str = "", consent: bool = False) -> SaveResult:
        """Write the work to the treebank's files; or save a version, where they are shared.

        `consent` allows writing where a project file from elsewhere, or a PML head, points.
        """
        if consent:
            give_consent(self._connection.project, self.path)
        return self._connection.save(encoding, allow_outside=consent)

    def save_as(self, path: PathLike) -> None:
        """Go on in a `.treewright` file of one's own choice, which can move with the treebank."""
        opening.save_project_as(self._connection.for_writing(), Path(path))
        self._connection.close()
        self._connection = open_project(path)._connection

    def save_version(self, name: str = "", *, source: str = "") -> str:
        """Keep the annotator's work, or another `source`, as a version, and return its name.

        >>> with treewright.open_project("english/river.conllu") as project:
        ...     name = project.save_version("before")
        ...     project.treebank().sentences[0].words[0].relation = "amod"
        ...     project.treebank("before").sentences[0].words[0].relation
        'det'
        """
        project = self._connection.for_writing()
        name = name or versions.suggested_name(project)
        return project.save_version(name, self._state(source)).name

    def restore(self, version: str) -> None:
        """Make the annotator's work what it is in a version, as one step that can be undone."""
        project = self._connection.for_writing()
        versions.restore(
            project, project.working(), project.state_named(version), f"Restore “{version}”"
        )
        self._connection.reload()

    def export(
        self,
        path: PathLike,
        *,
        source: str = "",
        finished_only: bool = False,
        to: str = "",
        encoding: str = "",
        overwrite: bool = False,
    ) -> SaveResult:
        """Write the annotator's work, or another `source`, to a file or into a folder.

        Without `overwrite`, it replaces only earlier exports that nobody has changed.

        >>> with treewright.open_project("english/river.conllu") as project:
        ...     result = project.export("done.conllu", finished_only=True)
        >>> treewright.stats("done.conllu")["sentences"]
        24
        """
        target = os.fspath(path)
        if new := disk.new_files(self._connection.project):
            _log.warning("Not exported, since `refresh` has not added them: %s", some_of(new))
        losses = exporting.export(
            self._connection.project,
            self._state(source),
            target,
            to=to,
            encoding=encoding,
            finished_only=finished_only,
            overwrite=overwrite,
        )
        return {"losses": reported_losses(target, losses), "version": None}

    def add(self, *paths: PathLike) -> list[str]:
        """Add files, or all that folders hold, and return the new documents' names.

        Raw text is written as a new file in the treebank's format.
        """
        project = self._connection.for_writing()
        numbers = adding.add_files(project, [os.fspath(path) for path in paths])
        self._connection.reload()
        return [project.documents()[number] for number in numbers]

    def add_text(self, name: str, text: str) -> str:
        """Add a text as a document, and return the name that it got.

        >>> with treewright.open_project("english/river.conllu") as project:
        ...     project.add_text("more", "The river rose. We left.")
        'more.conllu'
        """
        project = self._connection.for_writing()
        number = adding.add_text(project, name, text)
        self._connection.reload()
        return project.documents()[number]

    def rename(self, document: str, name: str) -> str:
        """Rename a document and its file, and return the name that it got."""
        project = self._connection.for_writing()
        return documents.rename_document(project, documents.document_named(project, document), name)

    def remove(self, document: str) -> None:
        """Take a document out of the project. Its file stays, and its work can be restored."""
        project = self._connection.for_writing()
        documents.remove_document(project, documents.document_named(project, document))
        self._connection.reload()

    def restore_document(self, document: str) -> None:
        """Bring a removed document back, with everybody's work on it."""
        project = self._connection.for_writing()
        documents.restore_document(
            project, documents.document_named(project, document, removed=True)
        )
        self._connection.reload()

    def refresh(self) -> list[Conflict]:
        """Take in changed, new, renamed and missing files. Conflicts keep our side, and are listed.

        So is work that no longer fits the text. A changed file that cannot be taken in is an
        error, which is raised after the others were.
        """
        refreshed = source_changes.refresh(self._connection.for_writing())
        self._connection.reload()
        for problem in refreshed.problems:
            _log.warning("%s", problem)
        if refreshed.refused:
            raise refreshed.refused[0]
        return conflicts_of(self._connection.project, refreshed.set_aside)

    def set_aside(self) -> list[Conflict]:
        """What could not stand in this annotator's work, and was not settled yet."""
        return conflicts_of(self._connection.project, self._open_items())

    def bring_back(self, *ids: str) -> None:
        """Put what was set aside in the place of what stands, as a step that can be undone."""
        set_aside.bring_back(self._connection.for_writing(), self._open_items(ids))
        self._connection.reload()

    def dismiss(self, *ids: str) -> None:
        """Let what stands stand, and stop listing what was set aside."""
        with self._connection.for_writing().transaction():
            set_aside.dismiss(self._open_items(ids))

    def _open_items(self, ids: Iterable[str] | None = None) -> list[Item]:
        items = set_aside.open_items(self._connection.project)
        if ids is None:
            return items
        if unknown := set(ids) - {item.kept.id for item in items}:
            raise TreewrightError(f"Nothing is set aside as “{min(unknown)}”.")
        return [item for item in items if item.kept.id in ids]

    def assign(
        self,
        annotators: str | Iterable[str],
        *more: str,
        overlap: float = 0.0,
        raters: int = 2,
        whole_documents: bool = False,
        blind: float | None = None,
    ) -> None:
        """Deal all sentences out to these annotators, adding those who are new.

        A share `overlap` goes to `raters` people, for measuring inter-annotator agreement. A
        share `blind` is annotated without proposals.

        >>> with treewright.open_project("english/river.conllu") as project:
        ...     project.annotator = "first"
        ...     project.assign(["first", "second"], overlap=0.25)
        ...     [each["assigned"] for each in project.status()["annotators"]]
        [20, 20]
        """
        names = [annotators] if isinstance(annotators, str) else list(annotators)
        names += more
        project = self._connection.for_writing()
        with project.transaction():
            if names and project.is_unclaimed and self.annotator not in names:
                project.work_as(names[0])  # or a nameless annotator would own the assignments
            plan.assign_by_name(
                project,
                [Place(document, key) for document, key, _ in project.working().listing()],
                names,
                overlap,
                raters=raters,
                whole_documents=whole_documents,
                blind_share=blind,
            )

    def hand_over(self, what: str, to: str) -> None:
        """Make an annotator the owner of the `assignments`, the `scheme` or the `gold`."""
        project = self._connection.for_writing()
        people = {annotator.name: annotator for annotator in project.annotators()}
        if what not in tuple(Responsibility):
            raise TreewrightError(f"One can own the {', the '.join(Responsibility)}, not “{what}”.")
        if to not in people:
            raise TreewrightError(f"There is no annotator “{to}”, only {', '.join(people)}.")
        plan.hand_over(project, Responsibility(what), people[to])

    def sync(self, remote: PathLike = "") -> ExchangeResult:
        """Take in the team's work and publish ours, through a git remote; by default the last."""
        project = self._connection.for_writing()
        address = os.fspath(remote) or exchange.trusted_remote(project)
        if not address:
            raise TreewrightError("Give the address or path of the team's git repository.")
        try:
            return exchange_result(project, exchange.sync(project, address))
        finally:
            self._connection.reload()  # the others' work may have come in before a push failed

    def export_annotations(self, path: PathLike) -> None:
        """Write this copy's work to a `.treework` file, for a team without a git remote."""
        exchange.write_bundle(self._connection.for_writing(), Path(path))

    def import_annotations(self, *paths: PathLike) -> ExchangeResult:
        """Take in the work from colleagues' `.treework` files."""
        project = self._connection.for_writing()
        received = exchange.receive_bundles(project, [os.fspath(path) for path in paths])
        self._connection.reload()
        return exchange_result(project, received)

    def adjudicate(
        self, *sources: PathLike, majority: bool = False, tree: str = ""
    ) -> AdjudicationResult:
        """Merge what the annotators agree on into the gold, which this annotator then owns.

        `sources` are annotators, versions or files; by default those of last time, or all
        annotators. Differences stay open for the editor, unless the `majority` decides them.

        >>> with treewright.open_project("english/river.conllu") as project:
        ...     project.annotator = "first"
        ...     project.treebank().sentences[0].words[0].relation = "amod"
        ...     project.annotator = "second"
        ...     project.adjudicate()["disputed"]
        1
        """
        project = self._connection.for_writing()
        chosen = [source_named(project, os.fspath(source)) for source in sources]
        used = gold.sources_to_adjudicate(project, chosen)
        gold.adjudicate(project, used, tree)
        if majority:
            gold.take_majority(project, tree)
        self._connection.reload()
        counts = by_status(project.gold())
        return {
            "sources": [source.title for source in used],
            "done": counts[Status.DONE],
            "disputed": counts[Status.IN_PROGRESS],
            "in_doubt": counts[Status.IN_DOUBT],
        }

    def status(self) -> ProjectStatus:
        """Everybody's progress, the versions, the owners, and how the files stand."""
        return status_of(self._connection.project)
