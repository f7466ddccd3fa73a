"""Which schemes a project may take on."""

from __future__ import annotations

from treewright.errors import TreewrightError
from treewright.project.project import Project
from treewright.project.session import Session
from treewright.treebank.annotated import used_roles
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import PARENT


def is_plain_text(project: Project) -> bool:
    """Whether the files have no trees, and so no scheme of their own."""
    return not any(project.format_of(document).holds_trees for document in project.documents())


def has_begun_trees(session: Session) -> bool:
    """Whether a tree has been begun on plain text."""
    state = session.working
    edited = (place for place in state.differing(session.project.imported) if state.entry(place))
    return any(PARENT in used_roles(session.scheme, [state.sentence(place)]) for place in edited)


def need_same_kind(session: Session, new: Scheme) -> None:
    """Refuse a scheme for the other kind of tree, once trees are begun."""
    if new.kind is not session.scheme.kind and has_begun_trees(session):
        raise TreewrightError(
            f"These labels are for {new.kind} trees, and you have begun the other kind."
        )
