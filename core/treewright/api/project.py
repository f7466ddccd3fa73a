"""A project as scripts see it. The examples run in a copy of the demo treebanks."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Unpack

from treewright.api.inputs import PathLike, Reading, read_options
from treewright.api.outputs import described, reported_losses
from treewright.api.project_contents import Connection
from treewright.api.treebank import Treebank
from treewright.errors import TreewrightError
from treewright.project import gold, merging, opening, saving, versions
from treewright.project.addresses import scheme_named
from treewright.project.consent import give_consent
from treewright.project.database import lock_project, store_for
from treewright.project.sources import source_named
from treewright.project.state import ImportAs, Place, Responsibility, State
from treewright.project.team import exchange, plan
from treewright.project.team.progress import team_progress
from treewright.project.team.receiving import Received
from treewright.results import (
    AdjudicationResult,
    AnnotatorStatus,
    Conflict,
    ExchangeResult,
    ProjectStatus,
    SaveResult,
)
from treewright.treebank.sentence import Status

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
    if store_for(name).exists():
        return Project(Connection(opening.open_project(name, options, _MODES[import_as]), name))
    with closing(lock_project(name)):
        return Project(Connection(opening.open_project(name, options, _MODES[import_as]), name))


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
    return open_project(exchange.join_team(os.fspath(remote), Path(folder), name))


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
        project.working().restore(f"Restore “{version}”", project.state_named(version))
        self._connection.reload()

    def export(
        self,
        path: PathLike,
        *,
        source: str = "",
        finished_only: bool = False,
        to: str = "",
        encoding: str = "",
    ) -> SaveResult:
        """Write the annotator's work, or another `source`, to a file or into a folder.

        >>> with treewright.open_project("english/river.conllu") as project:
        ...     result = project.export("done.conllu", finished_only=True)
        >>> treewright.stats("done.conllu")["sentences"]
        24
        """
        target = os.fspath(path)
        losses = saving.export(
            self._connection.project,
            self._state(source),
            target,
            to=to,
            encoding=encoding,
            finished_only=finished_only,
        )
        return {"losses": reported_losses(target, losses), "version": None}

    def refresh(self) -> list[Conflict]:
        """Take in what other programs did to the files. Conflicts keep our side, and are listed."""
        project = self._connection.for_writing()
        merges = [merging.plan_merge(project, each) for each in saving.changed_on_disk(project)]
        merging.apply_merges(project, merges)
        self._connection.reload()
        names = project.documents()
        return [
            Conflict(document=names[merge.document], sentence=key, text=text, changes=changes)
            for merge in merges
            for key, text, changes in merge.described_conflicts()
        ]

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
            return _exchanged(exchange.sync(project, address))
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
        return _exchanged(received)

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
        counts = _by_status(project.gold())
        return {
            "sources": [source.title for source in used],
            "done": counts[Status.DONE],
            "disputed": counts[Status.IN_PROGRESS],
            "in_doubt": counts[Status.IN_DOUBT],
        }

    def status(self) -> ProjectStatus:
        """Everybody's progress, the versions, the owners, and how the files stand."""
        project = self._connection.project
        documents = project.documents()
        names = dict(project.annotators())
        stamps = project.settings.plan.stamps
        return {
            "source": self.path,
            "documents": list(documents.values()),
            "sentences": len(project.working()),
            "annotator": self.annotator,
            "annotators": [
                AnnotatorStatus(
                    name=each.annotator.name,
                    assigned=each.assigned,
                    done=each.done,
                    in_doubt=each.in_doubt,
                    returned=each.returned,
                    seconds=each.seconds,
                )
                for each in team_progress(project)
            ],
            "versions": self.versions,
            "gold": dict(_by_status(project.gold())) if project.has_gold else None,
            "owners": {str(what): names.get(stamp.owner, "") for what, stamp in stamps.items()},
            "remote": project.settings.remote or None,
            "unsaved": [documents[each] for each in saving.unsaved_documents(project)],
            "changed_on_disk": [documents[each] for each in saving.changed_on_disk(project)],
            "problems": described(project.problems()),
        }


def _by_status(state: State) -> Counter[str]:
    return Counter(status for *_, status in state.listing())


def _exchanged(received: Received) -> ExchangeResult:
    return {
        "sentences": dict(+received.sentences),
        "versions": received.kept,
        "unknown_documents": sorted(received.unknown),
        "summary": received.describe(),
    }
