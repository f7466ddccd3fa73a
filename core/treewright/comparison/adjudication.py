"""One sentence on its way to gold: what all agree on, what is disputed, and what was decided."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from msgspec.structs import replace

from treewright.comparison.assembly import assembled, compatible
from treewright.comparison.ballots import (
    NO_PHRASE,
    WORDS,
    Ballot,
    Question,
    attribute_of,
    ballot_of,
    is_bracket,
)
from treewright.comparison.matching import AnnotatedSentence
from treewright.errors import RefusedEdit
from treewright.treebank.boundaries import NEW_KEY
from treewright.treebank.draft import fresh_id
from treewright.treebank.gaps import what_is_lacking
from treewright.treebank.origins import without_origins
from treewright.treebank.progress import is_complete
from treewright.treebank.renaming import LINK
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import PARENT, ROOT, Decision, Layer, Sentence, Status
from treewright.treebank.view import TreeView

Inputs = Sequence[tuple[str, list[AnnotatedSentence]]]
"""Each annotator's name and their sentences for the passage."""


class Dispute(NamedTuple):
    """A question on which the annotators differ, or which was decided.

    `is_stale` means that their answers have changed since the decision.
    """

    question: Question
    answers: tuple[str | None, ...]
    decision: Decision | None
    is_stale: bool

    @property
    def is_open(self) -> bool:
        return self.decision is None or self.is_stale


class Adjudication:
    """One gold sentence beside the annotators' versions of it.

    `passage` has the gold's sentences around `item`, where people cut the text differently.
    """

    def __init__(
        self,
        item: AnnotatedSentence,
        inputs: Inputs,
        passage: list[AnnotatedSentence] | None = None,
    ) -> None:
        self.item = item
        self.inputs = inputs
        self.passage = passage or [item]
        self.sentence = item.view.sentence
        self.scheme = item.view.scheme
        self.gold = ballot_of("gold", [item], [item], item)
        self.ballots = [ballot_of(name, self.passage, items, item) for name, items in inputs]
        self.brackets = {
            unit: words for b in (*self.ballots, self.gold) for unit, words in b.brackets.items()
        }
        self.decisions = {
            _question(key): decision for key, decision in self.sentence.decisions.items()
        }

    def answers(self, question: Question) -> tuple[str | None, ...]:
        return tuple(ballot.answer(question, self.scheme) for ballot in self.ballots)

    def gold_answer(self, question: Question) -> str:
        is_phrase = is_bracket(question[0]) and question[1] == Role.CATEGORY
        return self.gold.answers.get(question, NO_PHRASE if is_phrase else "")

    @cached_property
    def _votes(self) -> dict[Question, tuple[str | None, ...]]:
        """Every annotator's answer to each question.

        They are in the order of the words: a head before its relation, and a phrase after its
        words.
        """
        places = {node: place for place, node in enumerate(self.item.view.nodes)}
        asked = dict.fromkeys(
            (*(q for ballot in self.ballots for q in ballot.answers), *self.decisions)
        )

        def place(question: Question) -> tuple[int, int, str, bool]:
            words = self.brackets.get(question[0], [question[0]])
            structural = question[1] in (PARENT, Role.CATEGORY)
            return (
                max(places.get(word, -1) for word in words),
                len(words) if is_bracket(question[0]) else 0,
                question[0],
                not structural,
            )

        known = (q for q in asked if q == WORDS or q[0] in places or q[0] in self.brackets)
        return {question: self.answers(question) for question in sorted(known, key=place)}

    @cached_property
    def disputes(self) -> list[Dispute]:
        found = []
        for question, answers in self._votes.items():
            decision = self.decisions.get(question)
            (unit, name) = question
            is_hidden = name.startswith("#") and name != PARENT
            needed = (unit if name != Role.CATEGORY else "", name.partition(LINK)[2])
            is_moot = any(is_bracket(other) and other not in self.gold.nodes for other in needed)
            if not (is_hidden or is_moot) and (decision or len(set(answers) - {None}) > 1):
                found.append(
                    Dispute(
                        question,
                        answers,
                        decision,
                        bool(decision and decision.answers != self._signed(answers)),
                    )
                )
        return found

    def merged(
        self,
        decided: Mapping[Question, str] | None = None,
        by: str = "",
        undone: Question | None = None,
    ) -> Sentence:
        """The gold with these further decisions, the earlier ones, and what all agree on."""
        decided = dict(decided or {})
        earlier = {
            q: self.gold_answer(q)
            for q in self.decisions
            if q != undone and q not in decided and q in self._votes
        }
        answers = {
            question: value
            for question, value in (earlier | decided).items()
            if value or question[1] != PARENT
        }
        if len(compatible(answers, self.brackets)) < len(answers):
            raise RefusedEdit(
                "That does not fit an earlier decision in this tree; take that one back first."
            )
        for question, votes in self._votes.items():
            given = list(dict.fromkeys(vote for vote in votes if vote is not None))
            if question not in earlier | decided and (
                len(given) == 1 or (given and question[1][0] == "#" and question[1] != PARENT)
            ):
                answers[question] = max(given, key=bool)
        for (unit, name), value in self.gold.answers.items():  # what is no annotation stays
            is_layered = (
                name == PARENT
                or LINK in name
                or self.scheme.layer_of(attribute_of(name, self.scheme))
            )
            if not (is_layered or self.ballots):
                answers.setdefault((unit, name), value)
        is_parsed = any(Layer.SYNTAX in ballot.layers for ballot in self.ballots) or bool(
            self.decisions
        )
        sentence = assembled(self.gold, answers, self.brackets, is_parsed)
        decisions = {q: self.decisions[q] for q in earlier} | {
            q: Decision(by, self._signed(self.answers(q))) for q in decided
        }
        return self._with(sentence, decisions)

    def taking(self, question: Question, number: int, by: str) -> Sentence:
        """Decide for the answer of the annotator with this number, counted from 0."""
        answer = self.answers(question)[number] if number < len(self.ballots) else None
        if answer is None:
            raise RefusedEdit(f"Annotator {number + 1} has no answer here.")
        if question != WORDS or answer == self.gold_answer(WORDS):
            return self.merged({question: answer}, by)
        items = self.ballots[number].items
        if len(items) > 1 or len(self.passage) > 1:
            raise RefusedEdit(
                "The sentences end in different places here. Split or join them, and merge again."
            )
        theirs = replace(
            without_origins(items[0].view.sentence),
            key=self.sentence.key,
            notes=self.sentence.notes,
        )
        return self._of(theirs).merged({WORDS: answer}, by)

    def majority(self) -> dict[Question, str]:
        """An answer to all that is open, which together with the rest makes a tree.

        Ties go to the annotator named first. A label is voted on by those who have its edge.
        """
        weights = [1 + 0.001 / (number + 1) ** 2 for number in range(len(self.ballots))]
        fixed = {q: self.gold_answer(q) for q in self.decisions if q in self._votes}
        heads = self._majority_heads(weights, fixed)
        ranked = []
        for question, votes in self._votes.items():
            if question in fixed or question == WORDS or len(set(votes) - {None}) < 2:
                continue
            unit, name = question
            tally: Counter[str] = Counter()
            for vote, weight, head in zip(
                votes, weights, self.answers((unit, PARENT)), strict=True
            ):
                on_edge = name != Role.RELATION or head == heads.get(unit, head)
                if vote is not None:
                    tally[vote] += weight if on_edge else weight / 100  # type: ignore[assignment]
            against = tally.pop(NO_PHRASE, 0) if is_bracket(unit) and name == Role.CATEGORY else 0
            if name == PARENT:
                winner = heads[unit]
            elif tally.total() > against:
                winner = tally.most_common(1)[0][0]
            else:
                winner = NO_PHRASE
            ranked.append((-tally.total(), question, winner))
        chosen = {question: winner for _, question, winner in sorted(ranked)}
        fitting = compatible(fixed | chosen, self.brackets)
        return {q: fitting.get(q, NO_PHRASE) for q in chosen if q in fitting or is_bracket(q[0])}

    def _majority_heads(self, weights: list[float], fixed: dict[Question, str]) -> dict[str, str]:
        """Each word's head in the spanning tree with the most votes; none if no head is split."""
        if all(
            name != PARENT or len(set(votes) - {None}) < 2
            for (_, name), votes in self._votes.items()
        ):
            return {}
        import numpy as np

        from treewright.inference.trees import best_tree

        units = [ROOT, *(node.id for node in self.item.view.terminals)]
        numbers = {unit: n for n, unit in enumerate(units)}
        scores = np.zeros((len(units), len(units)))
        for unit in units[1:]:
            votes = self.answers((unit, PARENT))
            for head, weight in (
                *zip(votes, weights, strict=True),
                (fixed.get((unit, PARENT)), 1000),
            ):
                if head in numbers:
                    scores[numbers[unit], numbers[head]] += weight * (
                        10 if len(set(votes) - {None}) == 1 else 1
                    )
        roots = [
            sum(head == ROOT for (_, name), head in b.answers.items() if name == PARENT)
            for b in self.ballots
        ]
        tree = best_tree(scores, self.scheme.single_root or max(roots) == 1)
        return {unit: units[head] for unit, head in zip(units[1:], tree[1:].tolist(), strict=True)}

    def by_majority(self, by: str) -> Sentence:
        """The gold with every open dispute decided by majority."""
        words = (
            {WORDS: self.gold_answer(WORDS)}
            if any(d.question == WORDS and not d.decision for d in self.disputes)
            else {}
        )
        return self.merged(words | self.majority(), by)

    def confirming(self, by: str) -> Sentence:
        """Let the decisions stand that were made on other answers."""
        return self.merged(
            {d.question: self.gold_answer(d.question) for d in self.disputes if d.is_stale}, by
        )

    def after_edit(self, edited: Sentence, by: str) -> Sentence:
        """The edited gold, with whatever the edit changed recorded as a decision."""
        if edited.decisions != self.sentence.decisions:
            return edited
        new = self._of(edited)
        asked = dict.fromkeys((*self.gold.answers, *new.gold.answers))
        changed = {
            q: Decision(by, self._signed(new.answers(q)))
            for q in asked
            if self.gold_answer(q) != new.gold_answer(q)
        }
        return new._with(edited, self.decisions | changed) if changed else edited

    def nodes_in(self, ballot: Ballot, question: Question) -> list[str]:
        """The nodes of someone's tree that a question is about: a phrase, or else its words."""
        units = [question[0]] if question[0] in ballot.nodes else self.brackets.get(question[0], ())
        return [
            ballot.nodes[unit][1].id
            for unit in self.gold.nodes | ballot.nodes
            if unit in units and unit in ballot.nodes
        ]

    def subject(self, question: Question) -> str:
        """The words that a question is about."""
        words = self.brackets.get(question[0], [question[0]])
        view = self.item.view
        return " ".join(view.form(node) for node in view.tree.nodes if node.id in words)

    def topic(self, question: Question) -> str:
        """What a question asks for, in words such as “head”."""
        kind, is_link, target = question[1].partition(LINK)
        if is_link:
            return f"{kind} edge to {self.subject((target, '')) or 'the root'}"
        if kind == PARENT:
            return "head"
        return "phrase" if kind == Role.CATEGORY else kind

    def shown(self, question: Question, answer: str | None) -> str:
        view = self.item.view
        if question[1] == PARENT and answer:
            return (
                "root"
                if answer == ROOT
                else f"{view.form(view.nodes[answer])} ({list(view.nodes).index(answer) + 1})"
            )
        if answer is None:
            return ""
        return answer or "–"

    def _signed(self, answers: tuple[str | None, ...]) -> dict[str, str]:
        """The answers that were given, by annotator's name."""
        return {
            b.name: answer
            for b, answer in zip(self.ballots, answers, strict=True)
            if answer is not None
        }

    def _of(self, sentence: Sentence) -> Adjudication:
        item = AnnotatedSentence(self.item.document, TreeView(sentence, self.scheme))
        return Adjudication(
            item, self.inputs, [item if other is self.item else other for other in self.passage]
        )

    def _with(self, sentence: Sentence, decisions: dict[Question, Decision]) -> Sentence:
        """The sentence with these decisions, and the status that follows from them."""
        sentence = replace(
            sentence, decisions={"\t".join(q): decision for q, decision in decisions.items()}
        )
        if Status.EXCLUDED in sentence.status.values():
            return sentence
        case = self._of(sentence) if decisions or self.disputes else None
        disputes = case.disputes if case else []
        view = TreeView(sentence, self.scheme)
        layers = {layer for ballot in self.ballots for layer in ballot.layers}
        status = {
            layer: Status.DONE
            for layer in Layer
            if layer in layers or (decisions and is_complete(view, layer))
        }
        if any(dispute.is_open for dispute in disputes):
            status = dict.fromkeys(
                Layer, Status.IN_DOUBT if any(d.is_stale for d in disputes) else Status.IN_PROGRESS
            )
        elif Layer.SYNTAX in status and decisions and what_is_lacking(view):
            status[Layer.SYNTAX] = Status.IN_PROGRESS
        return replace(sentence, status=status)


def cut_of(items: list[AnnotatedSentence]) -> tuple[tuple[str, ...], ...]:
    """How the text is cut into sentences and nodes."""
    return tuple(
        tuple(i.view.form(n) for n in i.view.tree.nodes if not i.view.is_phrase(n)) for i in items
    )


def merged_passage(gold: list[AnnotatedSentence], inputs: Inputs) -> list[Adjudication]:
    """An adjudication for each gold sentence of a passage.

    Until something is decided, the gold takes the commonest cut into sentences and words.
    """
    cuts = [cut_of(items) for _, items in inputs]
    is_untouched = not any(item.view.sentence.decisions for item in gold)
    if cuts and is_untouched and cuts.count(cut_of(gold)) < (most := max(map(cuts.count, cuts))):
        source = next(
            items for cut, (_, items) in zip(cuts, inputs, strict=True) if cuts.count(cut) == most
        )
        keys = [item.view.sentence.key for item in gold] + [fresh_id(NEW_KEY) for _ in source]
        sentences = (
            replace(without_origins(i.view.sentence), key=key)
            for i, key in zip(source, keys, strict=False)
        )
        gold = [
            AnnotatedSentence(gold[0].document, TreeView(sentence, gold[0].view.scheme))
            for sentence in sentences
        ]
    return [Adjudication(item, inputs, gold) for item in gold]


def _question(key: str) -> Question:
    unit, _, name = key.partition("\t")
    return unit, name
