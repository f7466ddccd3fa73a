"""Agreement over a project's successive versions."""

from __future__ import annotations

from typing import NamedTuple

from treewright.comparison.matching import AnnotatedSentence, AnnotationSet
from treewright.comparison.rating_matrix import ComparisonOptions, RatingMatrix
from treewright.comparison.report import main_score, report
from treewright.progress import Progress
from treewright.project.annotation_sets import annotations_of_state
from treewright.project.project import Project
from treewright.store.state import State

_MOST = 20


class AgreementPoint(NamedTuple):
    """The agreement at one version, with the states that were compared."""

    title: str
    score: str
    value: float | None
    states: list[int]


def agreement_over_versions(
    project: Project, settings: ComparisonOptions, tree: str, progress: Progress
) -> list[AgreementPoint]:
    """At each version, everybody's latest; if one person saved all, it and the one before."""
    versions = project.versions()
    is_team = len({version.annotator for version in versions}) > 1
    latest: dict[object, State] = {}
    moments = []
    for number, version in enumerate(versions):
        latest[version.annotator if is_team else number % 2] = version
        moments.append((version.name, sorted(latest.values(), key=lambda state: state.id)))
    if len(project.annotators()) > 1:
        moments.append(("now", list(project.working_states())))
    moments = [(title, states) for title, states in moments if len(states) > 1][-_MOST:]
    points: list[AgreementPoint] = []
    loaded: dict[int, list[AnnotatedSentence]] = {}
    for title, states in moments:
        progress(len(points), len(moments))
        loaded = {
            s.id: loaded.get(s.id) or annotations_of_state(project, s, "", tree).items
            for s in states
        }
        figures = report(
            RatingMatrix([AnnotationSet("", items) for items in loaded.values()], settings),
            thorough=False,
        )
        name = main_score(figures)
        points.append(AgreementPoint(title, name, figures.get(name), list(loaded)))
    return points
