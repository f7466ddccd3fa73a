"""How far everybody has come, and how long they have worked."""

from __future__ import annotations

import hashlib
import os
import uuid
from itertools import pairwise
from typing import NamedTuple

import msgspec

from treewright.formats.atomic import write_files
from treewright.project.folders import data_folder
from treewright.project.project import Annotator, Project
from treewright.project.team.plan import Plan, open_returns
from treewright.treebank.sentence import Status

_BREAK = 300  # seconds without an edit


class AnnotatorProgress(NamedTuple):
    annotator: Annotator
    assigned: int
    done: int
    in_doubt: int
    returned: int
    seconds: float


def copy_id(project: Project) -> str:
    """Names this copy of the project. A store carried to another machine or path is another."""
    path = data_folder() / "machine"
    if not path.exists():
        write_files({path: uuid.uuid4().hex.encode()}, path)
    return hashlib.sha256(
        path.read_bytes() + os.fsencode(project.path) + project.database.setting("id").encode()
    ).hexdigest()[:12]


def seconds_here(project: Project, annotator: Annotator) -> float:
    """The time between edits, without breaks."""
    query = "SELECT time FROM log WHERE state = ? AND kind != 'exchange' ORDER BY id"
    times = [time for (time,) in project.database.rows(query, project.working(annotator).id)]
    return float(
        sum(after - before for before, after in pairwise(times) if 0 < after - before < _BREAK)
    )


def seconds_elsewhere(project: Project) -> dict[str, dict[str, float]]:
    """By annotator and copy."""
    return msgspec.json.decode(
        project.database.setting("seconds", "{}"), type=dict[str, dict[str, float]]
    )


def team_progress(project: Project) -> list[AnnotatorProgress]:
    plan = Plan.of(project)
    elsewhere = seconds_elsewhere(project)
    found = []
    for annotator in project.annotators():
        own = plan.places_of(project, annotator.id)
        listing = project.working(annotator).listing()
        statuses = [
            status for *place, status in listing if tuple(place) in own or not plan.assigned
        ]
        seconds = seconds_here(project, annotator) + sum(elsewhere.get(annotator.id, {}).values())
        wanted = len(statuses) - statuses.count(Status.EXCLUDED)
        returned = len(open_returns(project, annotator.id))
        found.append(
            AnnotatorProgress(
                annotator,
                wanted,
                statuses.count(Status.DONE),
                statuses.count(Status.IN_DOUBT),
                returned,
                seconds,
            )
        )
    return found
