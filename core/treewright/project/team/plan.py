"""What a team has settled: who owns what, who annotates what, and what is annotated blind."""

from __future__ import annotations

import hashlib
import time
import uuid
from collections.abc import Mapping, Sequence

from msgspec.structs import asdict, replace

from treewright.errors import TreewrightError
from treewright.project.project import Project
from treewright.project.state import Annotator
from treewright.store.state import Place
from treewright.store.values import Remark, Responsibility, Stamp, StoredPlan
from treewright.store.working import Step, StepKind, WorkingState
from treewright.treebank.scheme import Scheme


class Plan(StoredPlan, frozen=True):
    """The owners, the assignments and the blind sample of a project."""

    @classmethod
    def of(cls, project: Project) -> Plan:
        return cls(**asdict(project.settings.plan))

    def store(self, project: Project) -> None:
        project.settings.plan = self

    def annotator_ids(self) -> set[str]:
        """Everybody who owns something or is assigned a sentence."""
        ids = {stamp.owner for stamp in self.stamps.values()}
        for sentences in self.assigned.values():
            ids.update(*sentences.values())
        return ids

    def owner(self, responsibility: Responsibility) -> str:
        return self.stamps.get(responsibility, Stamp()).owner

    def stamped(self, responsibility: Responsibility, owner: str) -> Plan:
        stamp = Stamp(self.stamps.get(responsibility, Stamp()).count + 1, time.time(), owner)
        return replace(self, stamps=self.stamps | {responsibility: stamp})

    def is_blind(self, key: str) -> bool:
        """Whether a sentence is in the blind sample, which is the same on every machine."""
        return int.from_bytes(hashlib.sha256(key.encode()).digest()[:4]) < self.blind_share * 2**32

    def places_of(self, project: Project, annotator: str) -> set[Place]:
        return {
            Place(number, key)
            for number, name in project.documents().items()
            for key, people in self.assigned.get(name, {}).items()
            if annotator in people
        }


class NotTheOwner(TreewrightError):
    """An annotator tried to change a part of the project that another one owns."""

    def __init__(self, responsibility: Responsibility, owner: str) -> None:
        super().__init__(f"{owner} owns the {responsibility}. The Team panel can hand that over.")


def claimed(project: Project, responsibility: Responsibility) -> Plan:
    """The plan with a change by the current annotator, who must own the duty if anybody does."""
    plan = Plan.of(project)
    names = dict(project.annotators())
    if plan.owner(responsibility) in names and plan.owner(responsibility) != project.annotator.id:
        raise NotTheOwner(responsibility, names[plan.owner(responsibility)])
    return plan.stamped(responsibility, project.annotator.id)


def hand_over(project: Project, responsibility: Responsibility, owner: Annotator) -> None:
    Plan.of(project).stamped(responsibility, owner.id).store(project)


def assign(
    project: Project, places: Sequence[Place], people: Sequence[Annotator], overlap: float,
    *, raters: int = 2, whole_documents: bool = False, blind_share: float | None = None,
) -> None:  # fmt: skip
    """Deal the places out in runs. An evenly spread share `overlap` goes to `raters` people."""
    plan = claimed(project, Responsibility.ASSIGNMENTS)
    names = project.documents()
    if not people:
        raise TreewrightError("Choose at least one annotator.")
    if not (0 <= overlap <= 1 and 0 <= (blind_share or 0) <= 1):
        raise TreewrightError("The overlap and the blind sample are shares from 0 to 1.")
    lots: dict[object, list[Place]] = {}
    for place in places:
        lots.setdefault(place.document if whole_documents else place, []).append(place)
    assigned = {name: dict(keys) for name, keys in plan.assigned.items()}
    passed = shared = 0
    for number, lot in enumerate(lots.values()):
        first = (2 * passed + len(lot)) * len(people) // (2 * len(places))
        others = [*people[first + 1 :], *people[:first]]
        is_shared = int((number + 1) * overlap + 0.5) > int(number * overlap + 0.5)
        # The second annotator changes each time, so that every pair has sentences in common.
        further = min(raters - 1, len(others)) if is_shared else 0
        partners = [others[(shared + n) % len(others)] for n in range(further)]
        for document, key in lot:
            assigned.setdefault(names[document], {})[key] = [
                person.id for person in (people[first], *partners)
            ]
        passed = passed + len(lot)
        shared = shared + is_shared
    share = plan.blind_share if blind_share is None else blind_share
    replace(plan, assigned=assigned, blind_share=share).store(project)


def assign_by_name(
    project: Project,
    places: Sequence[Place],
    names: Sequence[str],
    overlap: float,
    *,
    raters: int = 2,
    whole_documents: bool = False,
    blind_share: float | None = None,
) -> None:
    """Like `assign`, adding those annotators who are new."""
    with project.transaction():
        people = list(dict.fromkeys(map(project.annotator_named, names)))
        assign(
            project,
            places,
            people,
            overlap,
            raters=raters,
            whole_documents=whole_documents,
            blind_share=blind_share,
        )


def change_schemes(
    project: Project,
    own: WorkingState,
    schemes: Mapping[int, tuple[Scheme, ...]],
    title: str = "Edit the scheme",
) -> Step:
    """Change the schemes for every annotator and the gold, as the owner of the scheme."""
    with project.transaction():
        claimed(project, Responsibility.SCHEME).store(project)
        for state in project.editable_states():
            if state.id != own.id:
                state.replace_documents("Take the team's scheme", {}, schemes, StepKind.EXCHANGE)
        return own.replace_documents(title, {}, schemes)


def add_remarks(project: Project, new: Sequence[Remark]) -> None:
    merged = {remark.id: remark for remark in (*project.settings.remarks, *new)}
    project.settings.remarks = list(merged.values())


def open_returns(project: Project, annotator: str) -> dict[Place, list[Remark]]:
    every = project.settings.remarks
    numbers = project.document_numbers()
    closed = {remark.answers for remark in every}
    found: dict[Place, list[Remark]] = {}
    for remark in every:
        if remark.to == annotator and not remark.answers and remark.id not in closed:
            found.setdefault(Place(numbers.get(remark.document, 0), remark.key), []).append(remark)
    return found


def return_sentence(project: Project, place: Place, to: Annotator, text: str) -> None:
    document = project.documents()[place.document]
    add_remarks(
        project, [Remark(uuid.uuid4().hex, project.annotator.id, to.id, document, place.key, text)]
    )


def close_returns(project: Project, place: Place) -> None:
    returned = open_returns(project, project.annotator.id).get(place, [])
    if returned:
        add_remarks(
            project,
            [
                replace(r, id=uuid.uuid4().hex, by=r.to, to=r.by, text="", answers=r.id)
                for r in returned
            ],
        )
