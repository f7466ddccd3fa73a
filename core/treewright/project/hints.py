"""Help with one sentence, beyond the model's proposals. The blind sample gets none of it."""

from __future__ import annotations

from collections.abc import Sequence

from treewright.errors import TreewrightError
from treewright.progress import Progress
from treewright.project.indexing import stretches
from treewright.project.project import Project
from treewright.project.senses import Candidate, inventory_of, views_with
from treewright.project.session import Session
from treewright.project.team.plan import Plan
from treewright.proposals.senses.concordance import Concordance
from treewright.proposals.senses.glosses import expectations, stems
from treewright.queries.precedents import Precedent, precedents
from treewright.store.state import Place, State
from treewright.treebank.scheme import Role
from treewright.treebank.senses import Sense
from treewright.treebank.sentence import Node
from treewright.treebank.view import TreeView


class BlindSentence(TreewrightError):
    """Help was asked for a sentence that is annotated without any."""


def precedents_for(
    project: Project, state: State, place: Place, view: TreeView, node: str, progress: Progress
) -> tuple[str, list[Precedent[Place]]]:
    """What the node is compared by, and how such nodes were annotated elsewhere."""
    if Plan.of(project).is_blind(place.key):
        raise BlindSentence("The blind sample has no precedents.")
    return precedents(view, node, stretches(state, view.scheme.tree, progress), place)


def concordance_of(
    project: Project, state: State, tree: str, lemma: str, progress: Progress
) -> Concordance[Place]:
    """Every use of a lemma, each with a proposed sense."""
    plan = Plan.of(project)
    views = views_with(state, tree, lemma, progress)
    inventory = inventory_of(project, tree)
    return Concordance(lemma, views, inventory, lambda place: plan.is_blind(place.key))


def ranked_senses(
    session: Session, words: Sequence[Node], found: list[Candidate], is_flat: bool
) -> list[Candidate]:
    """The senses for these words of the sentence at hand, the likeliest first."""
    if session.is_blind or not (found and words):
        return found
    view = session.view
    name = view.scheme.roles.get(Role.SENSE, "")
    rated = dict(session.alternatives.get((words[0].id, name), ()))
    if len(words) > 1 or not rated.keys() & {sense.id for sense in found}:
        listed = [Sense(sense.id, sense.gloss, sense.examples) for sense in found]
        context = stems(" ".join(view.forms)) - stems(" ".join(map(view.form, words)))
        chances = expectations(listed, context, is_flat)
        rated = {sense.id: chance for sense, chance in zip(found, chances, strict=True)}
    ranked = [sense._replace(probability=rated.get(sense.id, 0)) for sense in found]
    return sorted(ranked, key=lambda sense: -(sense.probability or 0))


def links_of_other(session: Session, other: State) -> set[tuple[str, str]] | None:
    """How another annotator or a version links the sentence at hand to its translation."""
    if session.is_blind:
        return None
    alignment = other.sentence(session.place).alignment if other.entry(session.place) else None
    return {link[:2] for link in alignment.ties} if alignment else set()
