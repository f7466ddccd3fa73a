"""One open project: the sentence at hand, the selection, and edits to them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from enum import Flag, auto
from itertools import count, repeat
from typing import TYPE_CHECKING, NamedTuple

from treewright.errors import RefusedEdit
from treewright.project.editions import ids_in_use
from treewright.project.project import Project
from treewright.project.saving import SaveTarget, save_target
from treewright.project.set_aside import count_open
from treewright.project.team.plan import Plan, close_returns, open_returns
from treewright.proposals.protocol import Alternatives, Choice, Proposal
from treewright.store.state import Place
from treewright.store.working import Step
from treewright.treebank import boundaries
from treewright.treebank.accepting import accept_if_needed
from treewright.treebank.origins import settled_nodes, without_proposals
from treewright.treebank.removals import Removes, removed
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Node, Sentence, Status
from treewright.treebank.view import TreeView

if TYPE_CHECKING:
    from treewright.comparison.adjudication import Adjudication

Edit = Callable[[Sentence, Scheme], Sentence]


class Changed(Flag):
    """What a session tells its listeners."""

    SELECTION = auto()
    PROPOSAL = auto()
    SENTENCE = auto()  # it was edited
    PLACE = auto()  # another sentence or tree is at hand
    LIST = auto()  # which sentences there are, or which are shown
    PROJECT = auto()  # annotators, versions, schemes, or what the files hold
    DRAWING = PROPOSAL | SENTENCE | PLACE
    ALL = SELECTION | DRAWING | LIST | PROJECT


class Doubt(NamedTuple):
    """A proposed value under review. It keeps the choices, which go once the value is settled."""

    request_id: int
    node: str
    name: str
    choices: list[Choice]


class Session:
    """An annotator's place in an open project, and the edits made there.

    `stored` is the sentence at hand as the store has it. `view` has the proposals too.
    """

    def __init__(self, project: Project) -> None:
        self.project = project
        self.listeners: list[Callable[[Changed], None]] = []
        self.removal_listeners: list[Callable[[str, list[str]], None]] = []
        # Is asked before an edit accepts proposed nodes, and may raise `NotSeenYet`.
        self.need_seen: Callable[[set[str]], None] | None = None
        self.tree = self.cursor = ""
        self.marked: list[str] = []
        self.request_id = 0
        self.doubt: Doubt | None = None
        self.question: tuple[str, str] | None = None  # the difference at hand in the gold
        self._case: tuple[int, Adjudication] | None = None
        self.alternatives: Alternatives = {}
        self._start()

    def _start(self, row: int = 0) -> None:
        """Read the project. `row` is where to be if the last sentence at hand is gone."""
        project = self.project
        self.set_aside = count_open(project)
        self.documents = project.documents()
        self.is_gold = project.has_gold and project.settings.adjudicator == project.annotator.id
        self.working = project.gold() if self.is_gold else project.working()
        self.read_plan()
        self.is_unsaved = False  # until `look_for_changes` has compared
        self.saves_to_files = save_target(project) is SaveTarget.FILES
        self.order: list[Place] | None = None  # the sentences that the list's filter leaves
        self._list()
        row = min(row, len(self.places) - 1)
        self._load(self._rows.get(self.project.last_place() or self.places[0], row))

    def read_plan(self) -> None:
        self.plan = Plan.of(self.project)
        self.returned = (
            {} if self.is_gold else open_returns(self.project, self.project.annotator.id)
        )

    @property
    def is_blind(self) -> bool:
        return self.plan.is_blind(self.place.key)

    @property
    def case(self) -> Adjudication:
        """The annotators' versions of this sentence, beside the gold or the annotator's own."""
        from treewright.project.gold import case_at, others_at

        if self._case is None or self._case[0] != self.request_id:
            find = case_at if self.is_gold else others_at
            self._case = (
                self.request_id,
                find(self.project, self.place, TreeView(self.stored, self.scheme)),
            )
        return self._case[1]

    def _list(self) -> None:
        listing = self.working.listing()
        documents, keys, statuses = zip(*listing, strict=True)
        # Without a Python call per sentence, since there may be a hundred thousand.
        self.places: list[Place] = list(
            map(tuple.__new__, repeat(Place), zip(documents, keys, strict=True))
        )
        self.statuses: list[str] = list(statuses)
        self._rows = dict(zip(self.places, count(), strict=False))
        self.progress = Counter(zip(documents, statuses, strict=True))
        if self.order is not None:
            self.order = [place for place in self.order if place in self._rows]

    def announce(self, changed: Changed) -> None:
        for listener in self.listeners:
            listener(changed)

    @property
    def place(self) -> Place:
        return self.places[self.row]

    @property
    def scheme(self) -> Scheme:
        return self.view.scheme

    @property
    def node(self) -> Node | None:
        return self.view.nodes.get(self.cursor)

    def selected_node(self) -> Node:
        """Like `node`, for an edit that needs one."""
        if self.node is None:
            raise RefusedEdit("This sentence has no nodes in this tree.")
        return self.node

    @property
    def status(self) -> Status:
        return Status(self.statuses[self.row])

    @property
    def selection(self) -> list[str]:
        return self.marked or ([self.cursor] if self.cursor else [])

    def progress_in(self, document: int) -> tuple[int, int]:
        """How many of a document's sentences are done, and how many are to be."""
        wanted = (status for status in Status if status is not Status.EXCLUDED)
        return self.progress[document, Status.DONE], sum(self.progress[document, s] for s in wanted)

    def following(self, count: int) -> list[Place]:
        """The next sentences, in the list's order."""
        if self.order and self.place in self.order:
            return self.order[self.order.index(self.place) + 1 :][:count]
        return self.places[self.row + 1 : self.row + 1 + count]

    def row_of(self, place: Place) -> int | None:
        return self._rows.get(place)

    def view_at(self, row: int, tree: str = "") -> TreeView:
        """Any sentence as it is stored."""
        place = self.places[row]
        schemes = self.working.schemes(place.document)
        sentence = self.working.sentence(place)
        present = [scheme for scheme in schemes if sentence.tree(scheme.tree).nodes] or schemes
        return TreeView(
            sentence, next((s for s in present if s.tree == (tree or self.tree)), present[0])
        )

    def _load(self, row: int, node: str = "") -> None:
        self.row, self.view = row, self.view_at(row)
        self.schemes = self.working.schemes(self.place.document)
        self.stored = self.view.sentence
        self.alternatives = {}
        self.marked = []
        self.tree = self.tree or self.scheme.tree
        self.request_id += 1
        self.cursor = node if node in self.view.nodes else next(iter(self.view.nodes), "")

    def go(self, row: int, node: str = "") -> None:
        if row == self.row:
            self.select(node)
        elif 0 <= row < len(self.places):
            self._load(row, node)
            self.announce(Changed.PLACE | Changed.SELECTION)

    def go_to(self, place: Place, node: str = "") -> None:
        if place in self._rows:
            self.go(self._rows[place], node)

    def show_tree(self, name: str) -> None:
        self.tree = name
        self._load(self.row)
        self.announce(Changed.PLACE | Changed.SELECTION | Changed.PROJECT)

    def set_order(self, order: list[Place] | None) -> None:
        self.order = order and [place for place in order if place in self._rows]
        self.announce(Changed.LIST)

    def select(self, node: str, marked: Sequence[str] = ()) -> None:
        if node in self.view.nodes:
            self.cursor = node
            self.marked = list(marked)
            self.announce(Changed.SELECTION)

    def edit(
        self, title: str, change: Edit, select: str = "", *, removes: Removes = Removes.NOTHING
    ) -> None:
        """Apply an edit to what is shown. It is in the store before anybody is told.

        What it takes away beyond `removes` is told to the `removal_listeners`.
        """
        shown = change(self.view.sentence, self.scheme)
        if self.need_seen and (
            settled := settled_nodes(self.view.sentence, shown, self.scheme.tree)
        ):
            self.need_seen(settled)
        if self.is_gold:
            shown = self.case.after_edit(shown, self.project.annotator.name)
        stored = without_proposals(shown)
        step = self.working.commit(title, {self.place: [stored]})
        self._note(step)
        self.stored = stored
        self.marked = []
        self.request_id += 1
        self._show(shown, select)
        self.announce(Changed.SENTENCE | Changed.SELECTION)
        self._tell_removals(step, removes)

    def accept(self, hidden: Collection[str] = ()) -> str:
        """Accept what is shown, and say what the sentence still lacks, if anything."""
        if self.is_gold:
            disputes = self.case.disputes
            if undecided := sum(dispute.decision is None for dispute in disputes):
                return f"differences still to decide: {undecided}."
            if any(dispute.is_stale for dispute in disputes):
                confirmed = self.case.confirming(self.project.annotator.name)
                self.edit("Let the decisions stand", lambda *_: confirmed)
        elif self.place in self.returned:
            close_returns(self.project, self.place)
            self.read_plan()
        shown = self.view.sentence
        accepted, lacking = accept_if_needed(shown, self.scheme, self.status, hidden)
        if accepted is not shown:
            self.edit("Accept the sentence", lambda *_: accepted)
        return lacking

    def split_sentence(self, token: str) -> None:
        """Begin a new sentence at this word."""
        taken = ids_in_use(self.project, self.working, self.place.document)
        new_id = boundaries.unused_id(self.stored.id, taken)
        halves = boundaries.split_sentence(self.stored, self.schemes, token, new_id)
        self.replace_sentences("Split the sentence", {self.place: halves})

    def join_with_next(self) -> None:
        following = self.working.following(self.place)
        if following is None:
            raise RefusedEdit(boundaries.NO_NEXT_SENTENCE)
        second = self.working.sentence(following)
        joined = boundaries.join_sentences(self.stored, second, self.schemes)
        self.replace_sentences("Join two sentences", {self.place: [joined], following: []})

    def replace_sentences(
        self,
        title: str,
        edits: Mapping[Place, Sequence[Sentence]],
        *,
        removes: Removes = Removes.NOTHING,
    ) -> None:
        step = self.working.commit(title, edits)
        self.follow(step)
        self._tell_removals(step, removes)

    def _tell_removals(self, step: Step, named: Removes) -> None:
        if not self.removal_listeners:
            return
        sentence = self.project.database.sentence
        before = [sentence(change.before.revision) for change in step.changes if change.before]
        after = [sentence(change.after.revision) for change in step.changes if change.after]
        if lost := removed(before, after, self.scheme, named):
            for listener in self.removal_listeners:
                listener(step.title, lost)

    def show_proposal(self, request_id: int, proposal: Proposal) -> None:
        """Lay a proposal over the sentence, unless that has changed since or is annotated blind."""
        if request_id != self.request_id:
            return
        if self.is_blind:
            proposal = Proposal(self.stored, {})
        if proposal.sentence != self.view.sentence or proposal.alternatives:
            self.alternatives = proposal.alternatives
            self._show(proposal.sentence)
            self.announce(Changed.PROPOSAL | Changed.SELECTION)

    def _show(self, sentence: Sentence, select: str = "") -> None:
        old = self.view
        self.view = TreeView(sentence, self.scheme)

        def heir(node: str) -> str:
            """The node that takes this one's place: a proposed phrase has a new id each time."""
            if node in self.view.nodes or node not in old.nodes:
                return node
            span = old.spans[node]
            spans = self.view.spans
            inside = (
                other for other in spans if spans[other] & span & -span and not spans[other] & ~span
            )
            return max(
                inside,
                key=lambda other: (spans[other], other not in old.nodes),
                default=next(iter(spans), ""),
            )

        self.cursor = select or heir(self.cursor)
        self.marked = list(dict.fromkeys(map(heir, self.marked)))

    def undo(self) -> None:
        self.follow(self.working.undo())

    def redo(self) -> None:
        self.follow(self.working.redo())

    def follow(self, step: Step | None) -> None:
        """Show what a step in the store did, at its first sentence."""
        if step is None:
            return
        place = self.place
        row = self.row
        changed = self._note(step) | Changed.DRAWING | Changed.SELECTION
        touched = [Place(c.document, c.key) for c in step.changes if c.after and c.alters_sentence]
        if place not in touched and touched:
            place = touched[0]
        self._load(self._rows.get(place, min(row, len(self.places) - 1)), self.cursor)
        if step.settlements:
            self.set_aside = count_open(self.project)
        if step.schemes or step.settlements:
            changed |= Changed.PROJECT
        self.announce(changed)

    def _note(self, step: Step) -> Changed:
        self.is_unsaved = self.is_unsaved or any(c.alters_sentence for c in step.changes)
        if step.moves_sentences:
            self._list()
            return Changed.LIST
        for document, key, _, after in step.changes:
            row = self._rows[Place(document, key)]
            self.progress[document, self.statuses[row]] -= 1
            self.statuses[row] = str(after and after.status)
            self.progress[document, self.statuses[row]] += 1
        return Changed.LIST if len(step.changes) > 1 else Changed.SENTENCE

    def switch_annotator(self, name: str) -> None:
        place = self.place
        self.project.remember_place(place)
        self.project.switch_to(name)
        self.project.settings.adjudicator = ""
        self.reload(self.project.last_place() or place)

    def switch_to_gold(self) -> None:
        self.project.settings.adjudicator = self.project.annotator.id
        self.reload()

    def reload(self, place: Place | None = None) -> None:
        """Read everything anew, after the store was changed from outside this session."""
        self.project.remember_place(place or self.place)
        self._start(self.row)
        self.announce(Changed.ALL)

    def close(self) -> None:
        self.listeners.clear()
        try:
            self.project.remember_place(self.place)
        finally:
            self.project.close()
