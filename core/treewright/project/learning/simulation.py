"""Replaying a treebank with a simulated annotator, through the editor's own session and model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from treewright.errors import FileError
from treewright.formats.reading import Treebank
from treewright.project.learning.messages import Subject
from treewright.project.learning.pupil import Pupil
from treewright.project.project import Project
from treewright.project.session import Session
from treewright.proposals.doubts import confidences, value_at, worth_learning
from treewright.proposals.model import spread, teaches
from treewright.treebank import edits, progress
from treewright.treebank.scheme import Kind, Role, word_scheme
from treewright.treebank.sentence import PARENT, Layer
from treewright.treebank.view import TreeView

_HELD_OUT = 10  # every tenth sentence
_POOL, _BATCH = 200, 10  # by doubt: so many sentences are rated, and the worst few taken


def mistakes(shown: TreeView, gold: TreeView) -> list[tuple[str, str]]:
    """Each value that the annotator must set. A relation waits until its head is right."""
    scheme, found = gold.scheme, []
    names = [
        name
        for layer in Layer
        for name in scheme.names_in(layer)
        if name not in scheme.relation_flags
    ]
    for node in gold.terminals:
        for name in (PARENT, *names):
            if value_at(shown, shown.nodes[node.id], name) != value_at(gold, node, name):
                found.append((node.id, name))
    return found


class Simulation:
    """Use it in a `with` block. The annotator starts from bare words and an empty model."""

    def __init__(self, treebank: Treebank) -> None:
        self._folder = TemporaryDirectory()
        self.gold: list[TreeView] = []
        project = Project(Path(self._folder.name, "simulation.treewright"))
        project.database.set_setting("source", treebank.path)
        for document in treebank.documents:
            scheme = word_scheme(document.schemes)
            views = [
                TreeView(s, scheme) for s in document.sentences if scheme.kind is Kind.DEPENDENCY
            ]
            views = [view for view in views if teaches(view, Layer.SYNTAX) and not view.cycles]
            bare = [progress.cleared(view.sentence, scheme, Layer) for view in views]
            project.add(replace(document, schemes=(scheme,), sentences=bare))
            self.gold += views
        if len(self.gold) < 2:
            project.close()
            self._folder.cleanup()
            raise FileError(treebank.path, "a simulation needs finished dependency trees")
        self.session = Session(project)
        self.pupil = Pupil(Subject(str(project.path), self.session.working.id, self.session.tree))
        self._held_out = range(_HELD_OUT - 1, len(self.gold), _HELD_OUT)

    def __enter__(self) -> Simulation:
        return self

    def __exit__(self, *_: object) -> None:
        self.session.close()
        self.pupil.project.close()
        self._folder.cleanup()

    def work(self, *, by_doubt: bool) -> Iterator[Counter[str]]:
        """Annotate one sentence after another, yielding the words and corrections of each."""
        waiting = [row for row in range(len(self.gold)) if row not in self._held_out]
        while waiting:
            rows = self._most_doubtful(waiting) if by_doubt else waiting[:_BATCH]
            waiting = [row for row in waiting if row not in rows]
            yield from map(self._annotate, rows)

    def held_out_mistakes(self) -> float | None:
        """Per 100 words of the sentences that are never annotated."""
        rows = spread(self._held_out, 300)
        wrong = sum(len(mistakes(self._proposed(row)[0], self.gold[row])) for row in rows)
        return 100 * wrong / sum(len(self.gold[row].terminals) for row in rows) if rows else None

    def _proposed(self, row: int) -> tuple[TreeView, float]:
        bare = self.session.view_at(row)
        sentence, alternatives = self.pupil.propose(bare.sentence, bare.scheme)
        return (view := TreeView(sentence, bare.scheme)), worth_learning(view, alternatives)

    def _most_doubtful(self, waiting: Sequence[int]) -> list[int]:
        return sorted(spread(waiting, _POOL), key=lambda row: -self._proposed(row)[1])[:_BATCH]

    def _propose(self) -> None:
        session = self.session
        session.show_proposal(session.ticket, self.pupil.propose(session.stored, session.scheme))

    def _annotate(self, row: int) -> Counter[str]:
        session, gold = self.session, self.gold[row]
        session.go(row)
        counts = Counter(words=len(gold.terminals), none=len(self._needed(gold)))
        self._propose()
        counts["fixed"] = len(self._needed(gold))
        while wrong := mistakes(session.view, gold):
            sure, relation = (
                confidences(session.view, session.alternatives),
                gold.scheme.roles.get(Role.RELATION),
            )
            ready = [
                (node, name)
                for node, name in wrong
                if name != relation or (node, PARENT) not in wrong
            ]
            self._mend(gold, *min(ready, key=lambda key: sure.get(key, 0)))
            counts["reproposing"] += 1
            self._propose()
        session.edit(
            "Accept the sentence", lambda sentence, scheme: progress.accept(sentence, scheme)[0]
        )
        self.pupil.catch_up()
        if self.pupil.needs_training:
            self.pupil.retrain()
        return counts

    def _needed(self, gold: TreeView) -> list[tuple[str, str]]:
        """The mistakes now, less the root's relation, which comes with attaching to the root."""
        wrong, root = mistakes(self.session.view, gold), gold.scheme.root_relation
        return [
            (n, name)
            for n, name in wrong
            if not (root and (n, PARENT) in wrong and value_at(gold, gold.nodes[n], name) == root)
        ]

    def _mend(self, gold: TreeView, node: str, name: str) -> None:
        right, scheme = gold.nodes[node], gold.scheme
        if name == PARENT:
            self.session.edit(
                "Attach", lambda sentence, _: edits.attach(sentence, scheme, node, right.parent)
            )
            return
        value = value_at(gold, right, name)
        sentence = edits.set_whole_value(self.session.view.sentence, scheme, node, name, value)
        if (
            value_at(TreeView(sentence, scheme), sentence.tree(scheme.tree).node(node), name)
            != value
        ):
            raise FileError(
                gold.sentence.id, f"the value “{gold.get(right, name)}” cannot be typed"
            )
        self.session.edit("Set a value", lambda *_: sentence)
