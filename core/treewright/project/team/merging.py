"""Merging one annotator's work on a document from another copy with what this copy has of it."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import msgspec

from treewright.carrying.documents import Leftover
from treewright.carrying.sentences import common_subsequence
from treewright.project.carrying_over import SourceChange, change_since
from treewright.project.marks import mark_as_own, marks_of, with_heirs
from treewright.project.project import Project, bare
from treewright.project.set_aside import Item, set_aside
from treewright.project.team import records
from treewright.project.team.differences import keys_with
from treewright.project.team.records import Record
from treewright.store.exchanged import Marks, WorkHistory, history_of, store_history
from treewright.store.state import put_sentences
from treewright.store.working import StepKind, WorkingState
from treewright.treebank.sentence import Sentence

_NEAR = 8  # passages, over which a join may have taken words
TWO_MACHINES = "it was changed on two machines, and the later change stands"


class IncomingWork(NamedTuple):
    """Work as another copy has it. Only work that `is_whole` can settle a tie."""

    edition: str
    records: list[Record]
    seen: set[str]
    where: str
    is_whole: bool = True

    @property
    def history(self) -> WorkHistory:
        return WorkHistory({each.key: each.marks for each in self.records if each.marks}, self.seen)


@dataclass
class _Side:
    """One copy's sentences on the present edition, with the `digests` that are known."""

    keys: list[str]
    history: WorkHistory
    sentence: Callable[[str], Sentence]
    digests: dict[str, str] = field(default_factory=dict)


class _Passage(NamedTuple):
    """The keys that the two sides have for one stretch of the text."""

    ours: list[str]
    theirs: list[str]


class Merged(NamedTuple):
    changed: int
    set_aside: list[Item]


def merge_work(project: Project, state: WorkingState, document: int, work: IncomingWork) -> Merged:
    """Take what is new to us. Where both copies have news of one passage, the later edit stands."""
    history = history_of(state, document)
    items: list[Item] = []
    if work.edition == project.edition_of(document):
        theirs = _as_it_comes(project, state, document, work)
    elif news := {r.key for r in work.records if not history.seen.issuperset(r.marks)}:
        theirs, leftovers = _carried(
            change_since(project, document, work.edition), state, work, news
        )
        items += set_aside(
            state, document, leftovers, f"{project.document_table.name(document)} was changed"
        )
    else:
        history.seen |= work.seen
        store_history(state, document, history)
        return Merged(0, [])
    merge = _Merge(project, state, document, history, theirs)
    merge.run(settles_ties=work.is_whole and work.edition == project.edition_of(document))
    step = state.replace_documents(
        "Take in work from elsewhere", {document: merge.revisions}, kind=StepKind.EXCHANGE
    )
    store_history(
        state, document, WorkHistory(merge.marks, history.seen | work.seen, history.is_own)
    )
    mark_as_own(project, state, document, dict.fromkeys(merge.restored, time.time()))
    items += set_aside(state, document, merge.losers, TWO_MACHINES)
    return Merged(sum(change.alters_sentence for change in step.changes), items)


def _as_it_comes(project: Project, state: WorkingState, document: int, work: IncomingWork) -> _Side:
    source = project.imported.revisions(document)
    own = {record.key: record for record in work.records if record.digest}

    def sentence(key: str) -> Sentence:
        if key in own:
            return records.sentence_from(own[key].sentence, key, work.where)
        found = project.database.sentence(source[key])
        if project.starts_bare(state):
            return bare([found], project.imported.schemes(document))[0]
        return found

    digests = {key: record.digest for key, record in own.items()}
    return _Side(keys_with(list(source), work.records), work.history, sentence, digests)


def _carried(
    change: SourceChange, state: WorkingState, work: IncomingWork, news: set[str]
) -> tuple[_Side, list[Leftover]]:
    """Work on an earlier edition, and what of its `news` does not fit the present one."""
    start = change.bare_old_start if change.takes_only_words(state) else change.old_start
    sentences = {sentence.key: sentence for sentence in start}
    keys = keys_with(list(sentences), work.records)
    for record in (record for record in work.records if record.digest):
        sentences[record.key] = records.sentence_from(record.sentence, record.key, work.where)
    carried = change.carrier_for(state).carry([sentences[key] for key in keys])
    concerned = news.union(*(carried.heirs.get(key, ()) for key in news))
    leftovers = [
        each
        for each in carried.leftovers
        if any(sentence.key in concerned for sentence in (*each.kept, *each.standing))
    ]
    by_key = {sentence.key: sentence for sentence in carried.sentences}
    history = with_heirs(work.history, carried.heirs)
    return _Side(list(by_key), history, by_key.__getitem__), leftovers


class _Merge:
    """Decides passage by passage. `restored` are keys that a backup has taken back from theirs."""

    def __init__(
        self,
        project: Project,
        state: WorkingState,
        document: int,
        history: WorkHistory,
        theirs: _Side,
    ) -> None:
        self._database = project.database
        self._taken_back = set(project.settings.taken_back)
        self._before = state.revisions(document)
        self._ours = _Side(
            list(self._before),
            history,
            lambda key: self._database.sentence(self._before[key]),
            state.digests(document),
        )
        self._theirs = theirs
        self.revisions: dict[str, int] = {}
        self.marks = theirs.history.marks | history.marks
        self.losers: list[Leftover] = []
        self.restored: list[str] = []

    def run(self, *, settles_ties: bool) -> None:
        passages = self._passages()
        decided: dict[int, bool] = {}
        for number, (passage, group) in enumerate(
            zip(passages, _groups(len(passages), self._dependent(passages)), strict=True)
        ):
            if number not in decided:
                ours = [key for each in group for key in passages[each].ours]
                theirs = [key for each in group for key in passages[each].theirs]
                decided |= dict.fromkeys(
                    group, self._takes_theirs(_Passage(ours, theirs), settles_ties)
                )
            if decided[number]:
                self.revisions |= put_sentences(
                    self._database, map(self._theirs.sentence, passage.theirs)
                )
            else:
                self.revisions |= {key: self._before[key] for key in passage.ours}
            winner = self._theirs if decided[number] else self._ours
            for key in (*passage.ours, *passage.theirs):
                self.marks.pop(key, None)
                if key in winner.history.marks:
                    self.marks[key] = winner.history.marks[key]
        self.revisions = self.revisions or self._before

    def _passages(self) -> list[_Passage]:
        """The shortest stretches that both sides begin with the same key."""
        ours, theirs = self._ours.keys, self._theirs.keys
        cuts = [(0, 0), *common_subsequence(ours, theirs), (len(ours), len(theirs))]
        return [_Passage(ours[a:c], theirs[b:d]) for (a, b), (c, d) in pairwise(cuts)]

    def _dependent(self, passages: list[_Passage]) -> Iterator[tuple[int, int]]:
        """Pairs of passages where one side has in the first what the other has in the second."""
        homes = {key: number for number, passage in enumerate(passages) for key in passage.ours}
        surplus: dict[int, tuple[Counter[str], Counter[str]]] = {}
        for number, passage in enumerate(passages):
            yield from ((number, homes[key]) for key in passage.theirs if key in homes)
            if not self._differs(passage):
                continue
            ours, theirs = map(_forms, self._sentences(passage))
            own = surplus[number] = ours - theirs, theirs - ours
            for other in (each for each in range(number - _NEAR, number) if each in surplus):
                if own[0] & surplus[other][1] or own[1] & surplus[other][0]:
                    yield number, other

    def _marks(self, passage: _Passage) -> tuple[Marks, Marks]:
        keys = [*passage.ours, *passage.theirs]
        return marks_of(self._ours.history, keys), marks_of(self._theirs.history, keys)

    def _sentences(self, passage: _Passage) -> tuple[list[Sentence], list[Sentence]]:
        return list(map(self._ours.sentence, passage.ours)), list(
            map(self._theirs.sentence, passage.theirs)
        )

    def _differs(self, passage: _Passage) -> bool:
        if passage.ours != passage.theirs:
            return True
        if not any(self._marks(passage)):
            return False
        if all(self._ours.digests[key] == self._theirs.digests.get(key) for key in passage.ours):
            return False
        ours, theirs = self._sentences(passage)
        return ours != theirs

    def _takes_theirs(self, passage: _Passage, settles_ties: bool) -> bool:
        ours, theirs = self._marks(passage)
        our_news = ours.keys() - self._theirs.history.seen
        their_news = theirs.keys() - self._ours.history.seen
        if their_news and their_news <= self._taken_back:
            self.restored += [*passage.ours, *passage.theirs]
            return False
        if our_news and their_news:
            is_later = _age(theirs) > _age(ours)
            if self._differs(passage):
                loser, winner = self._sentences(passage)[:: 1 if is_later else -1]
                after = next(reversed(self.revisions), "")
                self.losers.append(Leftover(loser, winner, False, ["the earlier change"], after))
            return is_later
        if our_news or their_news:
            return bool(their_news)
        if not (settles_ties and self._differs(passage)):
            return False
        # The same edits, carried to this edition in different ways: all copies must choose alike.
        one, other = (
            msgspec.json.encode(side, order="deterministic") for side in self._sentences(passage)
        )
        return not self._ours.history.is_own or (_age(theirs), other) > (_age(ours), one)


def _groups(count: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """For each number below `count`, all that these pairs connect it with."""
    groups = [[number] for number in range(count)]
    for one, other in pairs:
        if groups[one] is not groups[other]:
            group = sorted(groups[one] + groups[other])
            for member in group:
                groups[member] = group
    return groups


def _age(marks: Marks) -> tuple[float, list[str]]:
    return max(marks.values(), default=0.0), sorted(marks)


def _forms(sentences: list[Sentence]) -> Counter[str]:
    return Counter(word.form for sentence in sentences for word in sentence.words)
