"""Replaying a treebank with a simulated annotator, through the editor's own session and model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from treewright.errors import FileError
from treewright.formats.reading import Corpus
from treewright.parallel.projection import LinkCertainties
from treewright.project.documents import import_document
from treewright.project.project import Project
from treewright.project.session import Session
from treewright.proposals.doubts import confidences, uncertainty
from treewright.proposals.model import is_trainable, sample_evenly
from treewright.training.annotator_model import AnnotatorModel
from treewright.training.corrections import mistakes
from treewright.training.messages import TrainingTarget
from treewright.treebank.accepting import accept
from treewright.treebank.clearing import cleared
from treewright.treebank.scheme import word_scheme
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

_HELD_OUT = 10  # every tenth sentence
_POOL, _BATCH = 200, 10  # by doubt: so many sentences are rated, and the worst few taken


class Simulation:
    """Replays a treebank with a simulated annotator.

    Use it in a `with` block. The annotator starts from bare words and an empty model.
    """

    def __init__(self, treebank: Corpus) -> None:
        self._folder = TemporaryDirectory()
        self._source = treebank.path
        self.gold: list[TreeView] = []
        project = Project(Path(self._folder.name, "simulation.treewright"), may_be_new=True)
        project.settings.source = treebank.path
        for document, sentences in treebank.parts:
            scheme = word_scheme(document.schemes)
            views = [TreeView(sentence, scheme) for sentence in sentences]
            views = [view for view in views if is_trainable(view, Layer.SYNTAX) and not view.cycles]
            bare = [cleared(view.sentence, scheme, Layer) for view in views]
            import_document(project, replace(document, schemes=(scheme,), sentences=bare))
            self.gold += views
        if len(self.gold) < 2:
            project.close()
            self._folder.cleanup()
            raise FileError(treebank.path, "a simulation needs finished trees")
        self.session = Session(project)
        self.translations: dict[
            int, tuple[TreeView, LinkCertainties]
        ] = {}  # to project from, by row
        self.learner = AnnotatorModel(
            TrainingTarget(str(project.path), self.session.working.id, self.session.tree)
        )
        self._held_out = range(_HELD_OUT - 1, len(self.gold), _HELD_OUT)

    def __enter__(self) -> Simulation:
        return self

    def __exit__(self, *_: object) -> None:
        self.session.close()
        self.learner.project.close()
        self._folder.cleanup()

    def work(self, *, by_doubt: bool) -> Iterator[Counter[str]]:
        """Annotate one sentence after another, yielding the words and corrections of each."""
        waiting = [row for row in range(len(self.gold)) if row not in self._held_out]
        while waiting:
            rows = self._most_doubtful(waiting) if by_doubt else waiting[:_BATCH]
            waiting = [row for row in waiting if row not in rows]
            yield from map(self._annotate, rows)

    def held_out_mistakes(self) -> float | None:
        """The model's mistakes per 100 words of the sentences that are never annotated."""
        rows = sample_evenly(self._held_out, 300)
        wrong = sum(len(mistakes(self._proposed(row)[0], self.gold[row])) for row in rows)
        return 100 * wrong / sum(len(self.gold[row].terminals) for row in rows) if rows else None

    def _proposed(self, row: int) -> tuple[TreeView, float]:
        bare = self.session.view_at(row)
        sentence, alternatives = self.learner.propose(bare.sentence, bare.scheme)
        return (view := TreeView(sentence, bare.scheme)), uncertainty(view, alternatives)

    def _most_doubtful(self, waiting: Sequence[int]) -> list[int]:
        return sorted(sample_evenly(waiting, _POOL), key=lambda row: -self._proposed(row)[1])[
            :_BATCH
        ]

    def _propose(self) -> None:
        session = self.session
        session.show_proposal(
            session.request_id,
            self.learner.propose(
                session.stored, session.scheme, self.translations.get(session.row)
            ),
        )

    def _annotate(self, row: int) -> Counter[str]:
        session = self.session
        gold = self.gold[row]
        session.go(row)
        counts = Counter(words=len(gold.terminals), none=len(mistakes(session.view, gold)))
        self._propose()
        counts["fixed"] = len(mistakes(session.view, gold))
        while wrong := mistakes(session.view, gold):
            sure = confidences(session.view, session.alternatives)
            before = session.stored
            ready = sorted(wrong, key=lambda m: (not m.mend, sure.get((m.node, m.name), 0)))
            if mend := ready[0].mend:
                session.edit("Correct", mend)
            if session.stored == before:
                raise FileError(
                    self._source, f"“{gold.sentence.text}” cannot be annotated as it stands"
                )
            counts["reproposing"] += 1
            self._propose()
        session.edit("Accept the sentence", lambda sentence, scheme: accept(sentence, scheme)[0])
        self.learner.catch_up()
        if self.learner.needs_training:
            self.learner.retrain()
        return counts
