"""Taking in what another copy tells about an annotator, the plan, the scheme and the glosses."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.project.glosses import take_glosses
from treewright.project.project import Project
from treewright.project.team.plan import Plan, add_remarks
from treewright.project.team.progress import copy_id
from treewright.project.team.records import About
from treewright.store.annotators import Annotator
from treewright.store.values import Responsibility, Stamp
from treewright.store.working import StepKind


def take_about(
    project: Project, owner: str, copy: str, about: About, numbers: dict[str, int]
) -> None:
    """`numbers` has our documents by the names that the other copy has for them."""
    mentioned = _mentioned(about)
    _meet(project, Annotator(owner, about.name))
    for person in (Annotator(*pair) for pair in about.team.items() if pair[0] in mentioned):
        _meet(project, person)
    if about.renamed > project.settings.renamed_at[owner]:
        project.annotator_table.rename(owner, about.name)
        project.settings.renamed_at[owner] = about.renamed
    if copy != copy_id(project):
        seconds = project.settings.seconds_elsewhere
        own = seconds.setdefault(owner, {})
        own[copy] = max(about.seconds, own.get(copy, 0))
        project.settings.seconds_elsewhere = seconds
    names = {name: project.document_table.name(number) for name, number in numbers.items()}
    known = {remark.id for remark in project.settings.remarks}
    new = (remark for remark in about.remarks if remark.id not in known)
    add_remarks(project, [replace(r, document=names.get(r.document, r.document)) for r in new])
    take_glosses(project, about.glosses)
    plan = Plan.of(project)
    newer = {
        responsibility: stamp
        for responsibility, stamp in about.plan.stamps.items()
        if stamp > plan.stamps.get(responsibility, Stamp())
    }
    if Responsibility.ASSIGNMENTS in newer:
        assigned = {names.get(name, name): keys for name, keys in about.plan.assigned.items()}
        plan = replace(plan, assigned=assigned, blind_share=about.plan.blind_share)
    if Responsibility.SCHEME in newer:
        present = project.documents()
        schemes = {
            numbers[n]: own for n, own in about.schemes.items() if own and numbers.get(n) in present
        }
        for state in project.editable_states():
            state.replace_documents("Take the team's scheme", {}, schemes, StepKind.EXCHANGE)
    replace(plan, stamps=plan.stamps | newer).store(project)


def _mentioned(about: About) -> set[str]:
    return about.plan.annotator_ids() | {remark.to for remark in about.remarks}


def _meet(project: Project, person: Annotator) -> None:
    """Add an annotator. A namesake who has done nothing here is taken to be the same person."""
    known = project.annotators()
    if any(annotator.id == person.id for annotator in known):
        return
    namesake = next((annotator for annotator in known if annotator.name == person.name), None)
    if namesake and not _has_a_past(project, namesake):
        project.annotator_table.change_id(namesake.id, person.id)
    else:
        project.add_annotator(
            f"{person.name} ({person.id[:4]})" if namesake else person.name, person.id
        )


def _has_a_past(project: Project, annotator: Annotator) -> bool:
    settings = project.settings
    known = {
        *Plan.of(project).annotator_ids(),
        *settings.seconds_elsewhere,
        *settings.introduced,
        settings.imported_by,
    }
    return annotator.id in known or project.working(annotator).was_edited_here
