"""The model of one annotator's work: trained, kept on disk, and brought up to date."""

from __future__ import annotations

import hashlib
import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from operator import itemgetter

from treewright.errors import FileError
from treewright.folders import data_folder
from treewright.formats.atomic import finish_interrupted_save, write_files
from treewright.formats.document import ReadOptions
from treewright.formats.source import read_bytes
from treewright.parallel.projection import LinkCertainties, projected
from treewright.project.annotation_sets import load_annotations
from treewright.project.bulk import scheme_in
from treewright.project.models import add_encoder
from treewright.project.project import Project
from treewright.project.senses import inventory_of
from treewright.project.state import Place
from treewright.proposals.doubts import uncertainty
from treewright.proposals.model import Model, is_trainable, sample_evenly
from treewright.proposals.model_file import model_bytes, model_from
from treewright.proposals.protocol import Proposal, Resources
from treewright.proposals.registry import in_tier
from treewright.proposals.transformations.transformer import Corrector, paired
from treewright.proposals.weighing import filter_projection
from treewright.training.messages import TrainingTarget
from treewright.treebank.origins import withdraw_proposals, without_proposals
from treewright.treebank.progress import open_layers
from treewright.treebank.scheme import Kind, Scheme
from treewright.treebank.sentence import Layer, Sentence, Status
from treewright.treebank.view import TreeView

_log = logging.getLogger(__name__)
MOST_SENTENCES = 15_000
"""A larger treebank is sampled evenly, to bound the time and memory of training."""
_FIRST_SENTENCES = 300
_MOST_ENCODED = 6000
_MOST_UPDATES = 200
_NOTHING = Sentence("", "", "", (), ())  # what a sentence that was joined to another has become
_MOST_CORRECTED = 1600  # more pairs of trees hardly teach more corrections


def _words(view: TreeView) -> tuple[str, ...]:
    return tuple(map(view.form, view.terminals))


def _priority(is_touched: bool, status: str) -> int:
    if is_touched:
        return 0
    return 1 if status == Status.DONE else 2


class AnnotatorModel:
    """The model of one annotator's work. `mark` is how far in the project's log it has learned."""

    def __init__(self, target: TrainingTarget) -> None:
        self.project = Project(target.project)
        self._tree = target.tree
        self.state = self.project.working_state(target.state)
        self.config = self.project.settings.training
        scheme = self._scheme(self.state.documents()[0])
        self.model = Model.untrained(scheme.kind, self.config.methods)
        self.resources = self.model.resources = Resources(
            lambda: inventory_of(self.project, self._tree), self.project.settings.cascade
        )
        self.encoder = self.config.encoder if target.may_encode else ""
        self._methods = in_tier(self.model.methods, bool(self.encoder))
        self.mark = self.updates = 0
        self.is_trained = False
        self.warning = ""  # why the last training could not use all that it was given
        self._parsed: dict[tuple[str, ...], TreeView] = {}
        self._corrector: Corrector | None = None
        extra_treebanks = [
            (path, os.path.exists(path) and os.path.getmtime(path))
            for path in self.config.extra_treebanks
        ]
        owner = repr((target[:3], self.state.annotator, self.project.settings.id)).encode()
        self._file = data_folder() / "models" / f"{hashlib.sha256(owner).hexdigest()[:20]}.model"
        self._setup = repr(
            (self.config.methods, self.config.inventory, extra_treebanks, scheme.kind, scheme.roles)
        )
        # With other documents, or another source, the old model serves until a new one is trained.
        editions = [self.project.edition_of(document) for document in self.state.documents()]
        self._whole_setup = (
            f"{self._setup}{self.encoder} {hashlib.sha256(repr(editions).encode()).hexdigest()}"
        )

    @property
    def needs_training(self) -> bool:
        """Whether to train from scratch. Updates do until there are a tenth more sentences."""
        enough = max(3, max(self.model.learned.values(), default=0) // 10)
        return not self.config.model and (not self.is_trained or self.updates >= enough)

    @property
    def encodes(self) -> bool:
        return bool(self.resources.encoder) and any(
            p.uses_encoder for p in self.model.proposers.values()
        )

    def load(self) -> None:
        """Take the saved model, or the one kept from the last training if it still applies."""
        if self.config.parsed:
            views = (
                item.view for item in load_annotations(self.config.parsed, ReadOptions()).items
            )
            self._parsed = {_words(view): view for view in views}
            if self.model.kind is Kind.PHRASE:
                finished = (
                    v for v in self.finished(_MOST_CORRECTED) if is_trainable(v, Layer.SYNTAX)
                )
                pairs = ((self._parsed[w], v) for v in finished if (w := _words(v)) in self._parsed)
                self._corrector = Corrector.learned(paired(pairs))
        if self.config.model:
            self.model = model_from(
                read_bytes(self.config.model), self.config.model, self.resources
            )
            self.encoder = self.encoder and self.model.encoder
            return
        finish_interrupted_save(self._file)
        with suppress(OSError, ValueError, FileError):  # it is only a cache
            mark, setup = self._file.with_suffix(".txt").read_text("utf-8").split("\n", 1)
            if setup.startswith(self._setup) and int(mark) <= self.state.last_step():
                self.model = model_from(self._file.read_bytes(), str(self._file), self.resources)
                self.mark, self.is_trained = int(mark), setup == self._whole_setup

    def propose(
        self,
        sentence: Sentence,
        scheme: Scheme,
        translation: tuple[TreeView, LinkCertainties] | None = None,
    ) -> Proposal:
        """Fill the open layers, as far as the project annotates them."""
        view = TreeView(sentence, scheme)
        layers = open_layers(view)
        if Layer.SYNTAX in layers and not scheme.annotates(Layer.TAGS):
            layers.append(Layer.TAGS)  # the parser goes by them, though nobody is to see them
        sentence, alternatives = self._propose(view, layers, translation)
        return Proposal(
            withdraw_proposals(sentence, scheme.unannotated),
            {
                key: ranked
                for key, ranked in alternatives.items()
                if key[1] not in scheme.unannotated
            },
        )

    def _propose(
        self,
        view: TreeView,
        layers: list[Layer],
        translation: tuple[TreeView, LinkCertainties] | None,
    ) -> Proposal:
        sentence = view.sentence
        scheme = view.scheme
        parsed = self._parsed.get(_words(view))
        if parsed and self._corrector:
            parsed = TreeView(self._corrector.corrected(parsed, None), parsed.scheme)
        if translation and not parsed:
            # What the links leave open is the model's, once there is one.
            parsed = projected(
                view, *translation, is_whole=Layer.SYNTAX not in self.model.proposers
            )
            certainty = {
                ours: sure for (ours, _), sure in sorted(translation[1].items(), key=itemgetter(1))
            }
            own = self.model.propose(sentence, scheme, layers).alternatives
            proposal = self.model.propose(
                sentence, scheme, layers, parsed=filter_projection(parsed, certainty, own)
            )
            return proposal._replace(alternatives=own | proposal.alternatives)
        return self.model.propose(sentence, scheme, layers, parsed=parsed)

    def explanation(self) -> list[str]:
        parts = (self._corrector, *self.model.proposers.values())
        return [line for part in parts if part for line in part.explanation()]

    def uncertainty_at(self, place: Place) -> float:
        """How much the model would learn from this sentence."""
        if self.state.entry(place) is None:
            return 0
        scheme = self._scheme(place.document)
        sentence, alternatives = self.propose(self.state.sentence(place), scheme)
        return uncertainty(TreeView(sentence, scheme), alternatives)

    def finished(self, limit: int) -> list[TreeView]:
        return self._training_views(
            sorted(self._candidates(limit), key=lambda p: (p.document, self.state.entry(p) or ()))
        )

    def retrain(self, limit: int = MOST_SENTENCES, others: Sequence[TreeView] = ()) -> None:
        self.mark = self.state.last_step()
        self.updates = 0
        self.is_trained = True
        self.model.learn([*self.finished(limit), *sample_evenly(others, limit)])

    def catch_up(self) -> bool:
        """Learn from the sentences finished or corrected since `mark`; says if there were any."""
        mark = self.state.last_step()
        changes = self.state.net_changes(self.mark)
        is_any = False
        for change in changes[-_MOST_UPDATES:]:
            scheme = self._scheme(change.document)
            earlier, now = (
                TreeView(self.state.database.sentence(entry.revision), scheme) if entry else None
                for entry in (change.before, change.after)
            )
            if any(is_trainable(view, layer) for view in (earlier, now) if view for layer in Layer):
                self.model.update(now or TreeView(_NOTHING, scheme), earlier)
                self.updates += 1
                is_any = True
        self.mark = mark
        self.updates += max(0, len(changes) - _MOST_UPDATES)
        return is_any

    def train(self) -> Iterator[None]:
        """Train from scratch, yielding whenever a model is on the disk: a quick one comes first."""
        others = [
            item.view
            for path in self.config.extra_treebanks
            for item in load_annotations(path, ReadOptions()).items
        ]
        kinds = {view.scheme.kind for view in others if is_trainable(view, Layer.SYNTAX)}
        if kinds and self.model.kind not in kinds:
            self.warning = (
                f"The treebank to learn from has {kinds.pop()} trees, and this one has "
                f"{self.model.kind} trees, so it teaches only tags and senses."
            )
        if not self._has_model() and len(self.state) + len(others) > 3 * _FIRST_SENTENCES:
            self._keep(_FIRST_SENTENCES, others, False, " (a first sample)")
            yield
        if not (self.encoder and self._has_model()):
            self._keep(MOST_SENTENCES, others, False, "")
            yield
        if self.encoder:
            add_encoder(self.resources, self.encoder)
            self._keep(_MOST_ENCODED, others, True, self.encoder)
            yield

    def _has_model(self) -> bool:
        """Whether one is kept that can answer meanwhile."""
        with suppress(OSError, ValueError):
            setup = self._file.with_suffix(".txt").read_text("utf-8").partition("\n")[2]
            return setup.startswith(self._setup)
        return False

    def _keep(self, limit: int, others: list[TreeView], has_encoder: bool, stage: str) -> None:
        self.model.methods = in_tier(self._methods, has_encoder)
        self.retrain(limit, others)
        trouble = self.resources.trouble
        _log.debug("Trained on %s", self.model.learned)
        note = f"{self.mark}\n{self._setup}{'' if trouble else stage}".encode()
        write_files(
            {self._file: model_bytes(self.model), self._file.with_suffix(".txt"): note}, self._file
        )

    def words_at(self, places: Sequence[Place]) -> list[list[str]]:
        present = (place for place in places if self.state.entry(place))
        return [TreeView(self.state.sentence(p), self._scheme(p.document)).forms for p in present]

    def _candidates(self, limit: int) -> list[Place]:
        """The sentences to train on: those worked on first, then finished trees, then the rest."""
        touched = set(self.state.differing(self.project.imported))
        groups: list[list[Place]] = [[], [], []]
        for document, key, status in self.state.listing():
            place = Place(document, key)
            if status != Status.EXCLUDED:
                groups[_priority(place in touched, status)].append(place)
        chosen: list[Place] = []
        for group in groups:
            chosen += sample_evenly(group, limit - len(chosen))
        return chosen

    def _scheme(self, document: int) -> Scheme:
        return scheme_in(self.state, document, self._tree)

    def _training_views(self, places: list[Place]) -> list[TreeView]:
        views = []
        for place in places:
            with suppress(KeyError):  # joined to another meanwhile
                views.append(
                    TreeView(
                        without_proposals(self.state.sentence(place)), self._scheme(place.document)
                    )
                )
        return [view for view in views if any(is_trainable(view, layer) for layer in Layer)]
