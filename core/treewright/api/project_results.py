"""What a project's methods return to scripts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from treewright.api.outputs import described
from treewright.project import disk, saving, set_aside
from treewright.project.project import Project
from treewright.project.set_aside import Item
from treewright.project.state import State
from treewright.project.team.progress import team_progress
from treewright.project.team.receiving import Received
from treewright.results import AnnotatorStatus, Conflict, ExchangeResult, ProjectStatus


def status_of(project: Project) -> ProjectStatus:
    documents = project.documents()
    on_disk = disk.look_at_disk(project)
    names = dict(project.annotators())
    stamps = project.settings.plan.stamps
    return {
        "source": str(project.source),
        "documents": list(documents.values()),
        "sentences": len(project.working()),
        "annotator": project.annotator.name,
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
        "versions": [version.name for version in project.versions()],
        "gold": dict(by_status(project.gold())) if project.has_gold else None,
        "owners": {str(what): names.get(stamp.owner, "") for what, stamp in stamps.items()},
        "remote": project.settings.remote or None,
        "unsaved": [documents[each] for each in saving.unsaved_documents(project)],
        "changed_on_disk": [documents[each] for each in on_disk.changed],
        "missing_on_disk": [documents[each] for each in on_disk.missing],
        "new_files": [project.name_of(path) for path in on_disk.new],
        "removed_documents": list(project.removed_documents().values()),
        "set_aside": set_aside.count_open(project),
        "problems": described(project.problems()),
    }


def by_status(state: State) -> Counter[str]:
    return Counter(status for *_, status in state.listing())


def conflicts_of(project: Project, items: Iterable[Item]) -> list[Conflict]:
    names = project.documents()
    return [
        Conflict(
            id=item.kept.id,
            document=names[item.document],
            sentence=item.name,
            text=item.text,
            side="theirs" if item.kept.is_theirs else "ours",
            cause=item.kept.cause,
            reasons=item.kept.reasons,
            changes=item.changes(),
        )
        for item in items
        if item.document in names
    ]


def exchange_result(project: Project, received: Received) -> ExchangeResult:
    return {
        "sentences": dict(+received.sentences),
        "added": received.added,
        "changed": received.changed,
        "renamed": received.renamed,
        "removed": received.removed,
        "versions": received.versions,
        "conflicts": conflicts_of(project, received.set_aside),
        "unknown_documents": sorted(received.unknown),
        "summary": received.describe(),
    }
