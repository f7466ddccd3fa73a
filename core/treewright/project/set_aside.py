"""Work that could not be carried over, and the other side of conflicts: kept, and brought back."""

from __future__ import annotations

import time
from collections.abc import Iterable
from typing import NamedTuple

import msgspec

from treewright.carrying.documents import Leftover
from treewright.carrying.nodes import Address, match_nodes
from treewright.carrying.stretches import Stretch
from treewright.comparison.changes import describe_changes
from treewright.errors import RefusedEdit
from treewright.project.project import Project
from treewright.store.rebasing import with_change
from treewright.store.set_aside import count_set_aside, put_set_aside, set_aside_in, settle
from treewright.store.state import Place, State
from treewright.store.values import Responsibility, SetAside, short_digest
from treewright.store.working import Settlement, WorkingState
from treewright.treebank.origins import without_origins
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Node, Sentence
from treewright.treebank.view import TreeView


class Item(NamedTuple):
    """Something that is set aside in one document of an annotator's work or of the gold."""

    state: State
    document: int
    kept: SetAside

    @property
    def name(self) -> str:
        """The id of its first sentence, or its key."""
        first = [*self.kept.standing, *self.kept.kept][0]
        return first.id or first.key

    @property
    def text(self) -> str:
        """Our side's words."""
        ours, others = self.kept.kept, self.kept.standing
        if self.kept.is_theirs:
            ours, others = others, ours
        return " ".join(sentence.text for sentence in ours or others)

    def standing_now(self) -> list[Sentence]:
        """The sentences that are in its place now."""
        keys = dict.fromkeys(each.key for each in (*self.kept.standing, *self.kept.kept))
        entries = filter(None, (self.state.entry(Place(self.document, key)) for key in keys))
        return [self.state.database.sentence(entry.revision) for entry in sorted(entries)]

    def changes(self) -> list[str]:
        """What bringing it back would change."""
        sides = [list(map(without_origins, s)) for s in (self.kept.standing, self.kept.kept)]
        old, new = (" ‖ ".join(sentence.text for sentence in side) for side in sides)
        if not (old and new):
            return [f"added: {new}" if new else f"removed: {old}"]
        schemes = self.state.schemes(self.document)
        if old == new and len(sides[0]) == 1:
            return describe_changes(sides[0][0], sides[1][0], schemes)
        values = Stretch(sides[0], sides[1], sides[0], schemes).our_changes()
        return [f"text: {old} → {new}", *values] if old != new else values


def set_aside(state: State, document: int, leftovers: Iterable[Leftover], cause: str) -> list[Item]:
    items = []
    for kept, standing, is_conflict, reasons, after in leftovers:
        name = short_digest(msgspec.json.encode((kept, standing), order="deterministic"))[:10]
        item = SetAside(
            name, round(time.time(), 3), cause, reasons, kept, standing, after, is_conflict
        )
        put_set_aside(state, document, item)
        items.append(Item(state, document, item))
    return items


def open_items(project: Project) -> list[Item]:
    """What the current annotator has not brought back or dismissed yet."""
    present = project.documents()
    return [
        Item(state, document, kept)
        for state in own_states(project)
        for document, kept in set_aside_in(state)
        if document in present
    ]


def count_open(project: Project) -> int:
    return sum(map(count_set_aside, own_states(project)))


def bring_back(project: Project, items: Iterable[Item]) -> None:
    """Put each in the place of what stands there, as an edit. Undoing that lists it again."""
    with project.transaction():
        for own, document, kept in items:
            state = project.working_state(own.id)
            if not kept.kept and len(state.revisions(document)) <= len(kept.standing):
                raise RefusedEdit("A document keeps at least one sentence.")
            previous = {sentence.key: kept.after for sentence in kept.kept[:1]}
            revisions = with_change(
                state, document, kept.standing, kept.kept, previous, prefers_new=True
            )
            title = "Take the file's side" if kept.is_theirs else "Bring back what was set aside"
            state.replace_documents(
                title, {document: revisions}, settlements=[Settlement(document, kept.id, True)]
            )


def dismiss(items: Iterable[Item]) -> None:
    for state, document, kept in items:
        settle(state, document, kept.id, True)


def own_states(project: Project) -> list[WorkingState]:
    """The current annotator's work, and the gold if they own it."""
    stamp = project.settings.plan.stamps.get(Responsibility.GOLD)
    owns_gold = project.has_gold and (stamp is None or stamp.owner == project.annotator.id)
    return [project.working(), project.gold()] if owns_gold else [project.working()]


def own_items(project: Project, items: Iterable[Item]) -> list[Item]:
    """Those that the current annotator has to settle, each once."""
    own = {state.id for state in own_states(project)}
    return list({(i.state.id, i.kept.id): i for i in items if i.state.id in own}.values())


def differing_nodes(one: list[Sentence], other: list[Sentence], scheme: Scheme) -> list[set[str]]:
    """For each sentence of one side, the nodes that the other side lacks or has otherwise."""
    matches = match_nodes(one, other)
    others = [TreeView(sentence, scheme) for sentence in other]

    def values(view: TreeView, node: Node) -> object:
        token = view.token(node)
        return view.form(node), node.attributes, token and token.attributes

    def is_same(number: int, view: TreeView, node: Node) -> bool:
        match = matches.get(Address(number, node.id))
        if match is None or match.id not in others[match.sentence].nodes:
            return False
        twin = others[match.sentence].nodes[match.id]
        parent = matches.get(Address(number, node.parent or ""))
        has_same_parent = twin.parent == (parent.id if parent else node.parent)
        return has_same_parent and values(view, node) == values(others[match.sentence], twin)

    views = enumerate(TreeView(sentence, scheme) for sentence in one)
    return [
        {n.id for n in view.tree.nodes if not is_same(number, view, n)} for number, view in views
    ]
