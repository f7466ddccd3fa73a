"""One annotator's sentences, paired with those of the translation."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from msgspec.structs import replace

from treewright.cascades.grammars import Chunker
from treewright.comparison.matching import AnnotatedSentence
from treewright.errors import TreewrightError
from treewright.formats.alignments.lines import sentences_in_lines
from treewright.formats.decoding import decode
from treewright.formats.document import ReadOptions
from treewright.formats.source import read_bytes
from treewright.formats.tagged import bare_scheme
from treewright.parallel.aligning import Aligner, SentencePair, analysed, suspicion
from treewright.parallel.examples import Examples
from treewright.parallel.pairing import paired
from treewright.parallel.projection import LinkCertainties
from treewright.parallel.translating import Translator, is_english, read_dictionary
from treewright.parallel.weights import TranslationWeights
from treewright.progress import Progress
from treewright.project.annotation_sets import annotations_of_state
from treewright.project.bulk import views_of
from treewright.project.database import store_for
from treewright.project.parallel.texts import read_side
from treewright.project.project import Project
from treewright.project.team.plan import Plan
from treewright.store.state import Place, State
from treewright.treebank.alignment import Alignment, AlignmentLink
from treewright.treebank.view import TreeView


class Bitext:
    """The sentence pairs, and the aligner that learned from them."""

    def __init__(self, project: Project, state: State, tree: str, progress: Progress) -> None:
        self.path = project.absolute_path(project.settings.translation)
        self.state = state.id
        if not self.path:
            raise TreewrightError("Choose the translation first.")
        self._plan = Plan.of(project)
        store = store_for(self.path)
        self.chunker = Chunker(project.settings.cascade)
        theirs = read_side(self.path, ReadOptions())
        if store.exists() and any(item.document for item in theirs):  # with the edits made there
            theirs = _as_edited(store, self.path) or theirs
        is_folder = len({item.document for item in theirs}) > 1
        self.theirs = [item.view for item in theirs]
        self.keys = [
            f"{item.document}/{item.view.sentence.key}" if is_folder else item.view.sentence.key
            for item in theirs
        ]
        self.views = dict(
            views_of(state, tree, progress, [Place(*row[:2]) for row in state.listing()])
        )
        self._their_chunker = Chunker()
        self._pairs = dict[Place, SentencePair | None]()
        self._pair_up()
        pairs = dict(self.pairs(progress))
        self.aligner = Aligner(list(pairs.values()), progress)
        for place, pair in pairs.items():
            if alignment := self.views[place].sentence.alignment:
                self.aligner.teach(place, pair, alignment)

    def _pair_up(self) -> None:
        sentences = [view.sentence for view in self.views.values()]
        pinned = {
            number: partner
            for number, each in enumerate(sentences)
            if each.alignment and (partner := each.alignment.partner) is not None
        }
        found = paired(
            [s.id for s in sentences], pinned, self.keys, [v.sentence.id for v in self.theirs]
        )
        self.partners = dict(zip(self.views, found, strict=True))
        self._pairs = {}

    def note(self, place: Place, view: TreeView) -> None:
        """Take in a sentence that may have been edited."""
        old = self.views[place].sentence
        self.views[place] = view
        if view.sentence != old:
            before, now = (s.alignment and s.alignment.partner for s in (old, view.sentence))
            if before != now and (now is None or now != self.key_for(place)):
                self._pair_up()
            self._pairs.pop(place, None)
            if pair := self.pair(place):
                self.aligner.teach(place, pair, view.sentence.alignment)

    def key_for(self, place: Place) -> str:
        return "" if (number := self.partners[place]) is None else self.keys[number]

    def alignment(self, place: Place) -> Alignment:
        """A sentence's alignment, pinned to its partner as an edit stores it."""
        return replace(
            self.views[place].sentence.alignment or Alignment(), partner=self.key_for(place)
        )

    def other(self, place: Place) -> TreeView | None:
        if typed := self.alignment(place).translation:
            return TreeView(sentences_in_lines([typed])[0], bare_scheme())
        number = self.partners[place]
        return self.theirs[number] if number is not None and self.theirs[number].terminals else None

    def pair(self, place: Place) -> SentencePair | None:
        if place not in self._pairs:
            other = self.other(place)
            self._pairs[place] = (
                None
                if other is None
                else (
                    analysed(self.views[place], self.chunker),
                    analysed(other, self._their_chunker),
                )
            )
        return self._pairs[place]

    def pairs(self, progress: Progress) -> Iterator[tuple[Place, SentencePair]]:
        for done, place in enumerate(self.views):
            progress(done, len(self.views))
            if pair := self.pair(place):
                yield place, pair

    def proposed(self, place: Place) -> dict[AlignmentLink, float]:
        """The aligner's links for a sentence, with their certainty; none in the blind sample."""
        pair = self.pair(place)
        if pair is None or self._plan.is_blind(place.key):
            return {}
        return self.aligner.proposed(pair, self.alignment(place))

    def links(self, place: Place) -> LinkCertainties:
        """The annotated and the proposed links, for projection."""
        ties = self.proposed(place) | {
            t: 2.0 if t.is_sure else 0.3 for t in self.alignment(place).ties
        }
        return {tie[:2]: certainty for tie, certainty in ties.items()}

    def suspects(self, progress: Progress) -> list[Place]:
        """The pairs that are not done, the most doubtful first."""
        doubts = {
            place: suspicion(
                pair, self.proposed(place) | dict.fromkeys(self.alignment(place).ties, 1)
            )
            for place, pair in self.pairs(progress)
            if not self.alignment(place).is_done
        }
        return sorted(doubts, key=lambda place: -doubts[place])

    def add_example(self, examples: Examples, place: Place) -> None:
        examples.drop(place)
        if pair := self.pair(place):
            examples.add(place, pair, self.aligner.linking(pair, self.alignment(place)))

    def translator(self, project: Project, progress: Progress) -> Translator:
        examples = Examples()
        path = project.absolute_path(project.settings.dictionary)
        dictionary = read_dictionary(decode(read_bytes(path), path).content, path) if path else {}
        for place, _ in self.pairs(progress):
            self.add_example(examples, place)
        examples.prepare()
        weights = TranslationWeights(project.settings.translation_weights)
        return Translator(
            examples, weights, dictionary, is_english(view.forms for view in self.theirs)
        )

    def switched_off(self) -> set[Place]:
        return {
            p for p, view in self.views.items() if (own := view.sentence.alignment) and own.is_off
        }


def _as_edited(store: Path, path: str) -> list[AnnotatedSentence]:
    """The sentences of a file or folder in its project, which may have other documents too."""
    with Project(store, only_reads=True) as project:
        items = annotations_of_state(project, project.working(), "").items
        real = Path(os.path.realpath(path))
        return [item for item in items if (project.folder / item.document).is_relative_to(real)]
