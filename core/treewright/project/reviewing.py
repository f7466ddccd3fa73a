"""The review queue: all the ways to find errors, run over some sentences and ranked together."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from treewright.progress import Progress, no_progress
from treewright.project.bulk import views_of
from treewright.project.project import Project
from treewright.queries.request import Rules
from treewright.queries.syntax import read_rules
from treewright.store.state import Place, State
from treewright.treebank.findings import Finding, ranked
from treewright.treebank.view import TreeView

SOURCES = ("rules", "variation", "ngrams", "model")
_LONGEST = 20_000


class ReviewEntry(NamedTuple):
    """A finding in a project, with the revision that it was made on."""

    place: Place
    revision: int
    finding: Finding
    mark: str
    word: str
    fix: str


def queues(
    views: Sequence[TreeView], rules: Rules, sources: Collection[str], progress: Progress
) -> Iterator[list[Finding]]:
    """Yield the review queue as it grows, first without the slow source."""
    from treewright.queries.checks import ngram_outliers, variation
    from treewright.queries.checks.rules import broken_rules

    def queue() -> list[Finding]:
        return ranked(
            f for f in found if not rules.right or f.mark(views[f.sentence]) not in rules.right
        )

    found: list[Finding] = []
    if "rules" in sources:
        found += broken_rules(views, rules)
    if "variation" in sources:
        found += variation.variations(views)
    if "ngrams" in sources:
        found += ngram_outliers.surprising_ngrams(views)
    yield queue()
    if "model" in sources:
        from treewright.proposals.contradictions import contradictions

        found += contradictions(views, progress)
        yield queue()


def reviewed(
    project: Project, state: State, tree: str, sources: Collection[str], progress: Progress
) -> Iterator[list[ReviewEntry]]:
    """Like `queues`, for a project's work."""
    with project.database.snapshot():
        trees = dict(views_of(state, tree, no_progress))
        rules = rules_of(project)
        entries = {document: state.entries(document) for document in state.documents()}
    places = list(trees)
    views = list(trees.values())

    def entry(finding: Finding) -> ReviewEntry:
        place = places[finding.sentence]
        view = views[finding.sentence]
        revision = entries[place.document][place.key].revision
        return ReviewEntry(
            place,
            revision,
            finding,
            finding.mark(view),
            finding.word(view),
            finding.fix_title(view),
        )

    for queue in queues(views, rules, sources, progress):
        yield list(map(entry, queue[:_LONGEST]))


def rules_text(project: Project) -> str:
    """The project's own rules and what was said to be right, as `treewright check` reads them."""
    marks = project.settings.said_to_be_right
    return "\n".join([project.settings.rules, *(f'right "{mark}"' for mark in marks), ""])


def rules_of(project: Project) -> Rules:
    return read_rules(rules_text(project))


def set_right(project: Project, mark: str, is_right: bool) -> None:
    marks = [other for other in project.settings.said_to_be_right if other != mark]
    if is_right:
        marks.append(mark)
    project.settings.said_to_be_right = marks
