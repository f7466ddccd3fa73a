"""How far everybody has come, and how long they have worked."""

from __future__ import annotations

import hashlib
import os
import uuid
from itertools import pairwise
from typing import NamedTuple

from treewright.folders import data_folder
from treewright.formats.atomic import write_files
from treewright.project.project import Project
from treewright.project.state import Annotator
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
    """The id of this copy of the project. On another machine or path it is another copy."""
    path = data_folder() / "machine"
    if not path.exists():
        write_files({path: uuid.uuid4().hex.encode()}, path)
    return hashlib.sha256(
        path.read_bytes() + os.fsencode(project.path) + project.settings.id.encode()
    ).hexdigest()[:12]


def seconds_here(project: Project, annotator: Annotator) -> float:
    """The time between edits, without breaks."""
    times = project.working(annotator).edit_times()
    return float(
        sum(after - before for before, after in pairwise(times) if 0 < after - before < _BREAK)
    )


def team_progress(project: Project) -> list[AnnotatorProgress]:
    plan = Plan.of(project)
    elsewhere = project.settings.seconds_elsewhere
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
