"""One stretch of text in three versions: as it was, as we have it, and as they have it."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from treewright.carrying.merging import CUT_DIFFERENTLY, Merge
from treewright.carrying.nodes import Address, Matches, match_nodes
from treewright.carrying.rows import three_way
from treewright.carrying.values import FORM, NOTE, Slot, Values
from treewright.treebank.alignment import joined_alignments
from treewright.treebank.renaming import ids_of, with_ids
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Layer, Sentence, Status, Tree, spell


class Merged(NamedTuple):
    """A merged stretch. `conflicts` is what both changed; `lost` is work of ours that it lacks."""

    sentences: list[Sentence]
    conflicts: list[str]
    lost: list[str]


def derived_id(*parts: str, prefix: str = "n") -> str:
    """A new id that every copy of a project arrives at, and that is a legal XML name."""
    text = "\n".join(parts).encode(errors="replace")
    return prefix + hashlib.blake2s(text, digest_size=6).hexdigest()


class Stretch:
    """Three versions of a stretch, with their words and nodes matched.

    What comes of it has their ids and keys, because their file is what gets patched. What only we
    have keeps our id, unless that is `taken` elsewhere in their document.
    """

    def __init__(
        self,
        base: Sequence[Sentence],
        ours: Sequence[Sentence],
        theirs: Sequence[Sentence],
        schemes: Sequence[Scheme],
        taken: Collection[str] = (),
        *,
        is_same_text: bool = False,
    ) -> None:
        self._schemes = schemes
        self._taken = taken
        self._ids: dict[str, str] = {}  # from the shared name back to their id, or else ours
        their_names = self._named(theirs, "t", {})
        continued = match_nodes(base, theirs, is_same_text=is_same_text)
        base_names = self._named(base, "b", _through(continued, their_names))
        known = _through(match_nodes(ours, base), base_names)
        old = set(base_names.values())
        for address, name in _through(match_nodes(ours, theirs), their_names).items():
            if name not in old:  # both sides added it
                known.setdefault(address, name)
        our_names = self._named(ours, "o", known)
        shared = set(their_names.values())
        self._ids |= {name: own.id for own, name in our_names.items() if name not in shared}
        self.base = Values(_under(base, base_names))
        self.ours = Values(_under(ours, our_names))
        self.theirs = Values(_under(theirs, their_names))

    def _named(
        self, sentences: Sequence[Sentence], side: str, known: dict[Address, str]
    ) -> dict[Address, str]:
        """A name for each token and node, which it shares with its matches in other versions."""
        names: dict[Address, str] = {}
        for number, sentence in enumerate(sentences):
            for own in ids_of(sentence):
                name = known.get(Address(number, own)) or f"\0{side}{len(names)}"
                names[Address(number, own)] = name
                self._ids.setdefault(name, own)
        return names

    def has_changed(self, side: Values) -> bool:
        """Whether a side differs from the base in anything that a file would show."""
        if side.row != self.base.row or side.nodes.keys() != self.base.nodes.keys():
            return True
        return any(slot != NOTE for _, slot in side.changes_from(self.base))

    def our_changes(self) -> list[str]:
        """In words, the values in which our side differs from the base."""
        changes = self.ours.changes_from(self.base)
        return sorted(self.ours.describe(holder, slot) for holder, slot in changes if slot != FORM)

    def merged(self, *, prefers_ours: bool, gaps: Sequence[int] = ()) -> Merged:
        """Their sentences with the numbers in `gaps` are elsewhere, and stay joined to none."""
        preferred = self.ours if prefers_ours else self.theirs
        sides = self.base, self.ours, self.theirs
        if any(len(side.sentences) > 1 and not side.tokens for side in sides):
            return self._chosen(preferred)
        merge = Merge(*sides, preferred, self._schemes, gaps)
        result = Values(self._completed(merge.sentences))
        changes = [*self.ours.changes_from(self.base), *self.ours.entered()]
        lost = _missing(self.ours, changes, result)
        if merge.undoes_join and not merge.conflicts:
            lost.insert(0, "the join of two sentences")
        conflicts = merge.conflicts
        if not conflicts:  # a change of theirs may be on a word or edge that we have removed
            conflicts = _missing(self.theirs, list(self.theirs.changes_from(self.base)), result)
            conflicts = conflicts if self.ours.row != self.base.row else []
        sentences = [self._reopened(each, has_losses=bool(lost)) for each in result.sentences]
        return Merged(self._with_own_ids(sentences), list(dict.fromkeys(conflicts)), lost)

    def _chosen(self, preferred: Values) -> Merged:
        """One side as a whole, for trees without words, which cannot be cut anew."""
        if not self.has_changed(self.ours):
            return Merged(self._with_own_ids(self.theirs.sentences), [], [])
        if not self.has_changed(self.theirs):
            return Merged(self.our_sentences(), [], [])
        return Merged(self._with_own_ids(preferred.sentences), [CUT_DIFFERENTLY], [])

    def our_sentences(self) -> list[Sentence]:
        """Our side as it is, under their ids."""
        sentences = []
        for sentence in self.ours.sentences:
            theirs = _beginning_alike(sentence, self.theirs, self.ours.sentences)
            if theirs:
                sentence = replace(sentence, key=theirs.key, id=theirs.id, comments=theirs.comments)
            sentences.append(sentence)
        return self._with_own_ids(sentences)

    def _completed(self, pieces: list[Sentence]) -> list[Sentence]:
        """The merged sentences with their keys, texts, statuses and all else that is no value."""
        sentences = [self._with_rest(piece, pieces) for piece in pieces]
        keys = {piece.key: each.key for piece, each in zip(pieces, sentences, strict=True)}
        for number, sentence in enumerate(sentences):
            links = (replace(k, sentence=keys.get(k.sentence, k.sentence)) for k in sentence.links)
            sentences[number] = replace(sentence, links=tuple(links))
        return sentences

    def _with_rest(self, piece: Sentence, pieces: list[Sentence]) -> Sentence:
        base, ours, theirs = (_sharing(piece, s) for s in (self.base, self.ours, self.theirs))
        named = _beginning_alike(piece, self.theirs, pieces)
        named = named or _beginning_alike(piece, self.ours, pieces)
        named = named or replace(piece, key=derived_id(ours[0].key if ours else "", *ids_of(piece)))
        ours = ours or theirs
        old, own, new = (side[0] if side else piece for side in (base, ours, theirs or base))

        def note_of(side: Values) -> str:
            """The remarks on those sentences whose first remaining word is in this one."""
            homes = (s for s in side.sentences if _first_piece(s, pieces) is piece)
            return " ".join(each.notes[""] for each in homes if "" in each.notes)

        note = three_way(*map(note_of, (self.base, self.ours, self.theirs)))
        ids = set(ids_of(piece))
        alignment = own.alignment
        for further in ours[1:]:
            alignment = joined_alignments(alignment, further.alignment)
        alignment = three_way(old.alignment, alignment, new.alignment)
        decisions = {question: made for s in ours for question, made in s.decisions.items()}
        rejected = tuple(words for s in ours for words in s.rejected if ids.issuperset(words))
        trees = [
            replace(tree, attributes=self._root_values(tree, old, own, named))
            for tree in piece.trees
            if tree.nodes or any(t.name == tree.name for t in named.trees)
        ]
        return replace(
            piece,
            key=named.key,
            id=named.id,
            text=_text_of(piece, [*theirs, *ours]),
            trees=tuple(trees),
            comments=named.comments,
            attributes=named.attributes,
            status=three_way(old.status, _joint_status(ours), new.status),
            notes=piece.notes | ({"": note} if note else {}),
            decisions=three_way(old.decisions, decisions, new.decisions),
            rejected=three_way(old.rejected, rejected, new.rejected),
            alignment=alignment and alignment.of_nodes(ids),
        )

    @staticmethod
    def _root_values(tree: Tree, old: Sentence, own: Sentence, named: Sentence) -> dict[str, str]:
        if own.key != named.key or old.key != named.key:
            return named.tree(tree.name).attributes
        return three_way(*(each.tree(tree.name).attributes for each in (old, own, named)))

    def _reopened(self, sentence: Sentence, *, has_losses: bool) -> Sentence:
        """A finished sentence is open again if it has lost something, or gained a bare word."""
        new = (token for token in sentence.tokens if token.id not in self.ours.tokens)
        if not (has_losses or any(not token.attributes for token in new)):
            return sentence
        annotated = {layer for scheme in self._schemes for layer in scheme.layers}
        done = [layer for layer in annotated if sentence.status.get(layer) is Status.DONE]
        return replace(sentence, status=sentence.status | dict.fromkeys(done, Status.IN_PROGRESS))

    def _with_own_ids(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """The sentences under ids that a file can have, in place of the shared names."""
        final: dict[str, str] = {}
        for sentence in sentences:
            used = set()
            for name in sorted(ids_of(sentence), key=lambda name: name not in self.theirs.home):
                own = self._ids[name]
                while own in used or (own in self._taken and name not in self.theirs.home):
                    own = derived_id(sentence.key, own)
                used.add(final.setdefault(name, own))
        homes = {name: sentence.key for sentence in sentences for name in ids_of(sentence)}
        renamed = []
        for sentence in sentences:
            links = []
            for link in sentence.links:
                if link.target in homes and homes[link.target] != sentence.key:
                    link = replace(link, target=final[link.target], sentence=homes[link.target])
                links.append(link)
            ids = {name: final.get(name, own) for name, own in self._ids.items()}
            renamed.append(with_ids(replace(sentence, links=tuple(links)), ids))
        return renamed


def _through(matches: Matches, names: dict[Address, str]) -> dict[Address, str]:
    return {address: names[match] for address, match in matches.items()}


def _under(sentences: Sequence[Sentence], names: dict[Address, str]) -> list[Sentence]:
    """The sentences under shared names. A link from one to another looks like any other."""
    numbers = {sentence.key: number for number, sentence in enumerate(sentences)}
    renamed = []
    for number, sentence in enumerate(sentences):
        sentence = with_ids(sentence, {i: names[Address(number, i)] for i in ids_of(sentence)})
        links = []
        for link in sentence.links:
            target = names.get(Address(numbers.get(link.sentence, -1), link.target))
            links.append(replace(link, target=target, sentence="") if target else link)
        renamed.append(replace(sentence, links=tuple(links)))
    return renamed


def _missing(side: Values, changes: Sequence[tuple[str, Slot]], result: Values) -> list[str]:
    """Those of a side's changes, other than blanks, that the result lacks."""
    return [
        side.describe(holder, slot)
        for holder, slot in dict.fromkeys(changes)
        if side.get(holder, slot) not in (None, result.get(holder, slot))
    ]


def _sharing(piece: Sentence, side: Values) -> list[Sentence]:
    """The side's sentences that have words of this one; an only sentence in any case."""
    if len(side.sentences) == 1:
        return list(side.sentences)
    homes = {id(side.home[t.id]): side.home[t.id] for t in piece.tokens if t.id in side.home}
    return list(homes.values())


def _first_piece(sentence: Sentence, pieces: Sequence[Sentence]) -> Sentence:
    """The piece in which a sentence begins."""
    ids = {token.id for token in sentence.tokens}
    return next((p for p in pieces if any(token.id in ids for token in p.tokens)), pieces[0])


def _beginning_alike(piece: Sentence, side: Values, pieces: Sequence[Sentence]) -> Sentence | None:
    """The side's sentence that begins in this piece, unless the end of another comes before it."""
    homes = (side.home[token.id] for token in piece.tokens if token.id in side.home)
    first = next(homes, None)
    own = side.sentences if first is None else [first]
    return next((each for each in own if _first_piece(each, pieces) is piece), None)


def _text_of(piece: Sentence, sources: Sequence[Sentence]) -> str:
    spelled = spell(piece.tokens, piece.multiwords)
    alike = (each.text for each in sources if spell(each.tokens, each.multiwords) == spelled)
    return next(alike, spelled)


def _joint_status(sentences: Sequence[Sentence]) -> dict[Layer, Status]:
    """Where joined sentences differ, a doubt or an exclusion stays, and else work goes on."""
    status: dict[Layer, Status] = {}
    for layer in Layer:
        found = {sentence.status.get(layer) for sentence in sentences}
        marks = [mark for mark in (Status.IN_DOUBT, Status.EXCLUDED) if mark in found]
        if len(found) > 1:
            status[layer] = marks[0] if marks else Status.IN_PROGRESS
        elif found and (only := found.pop()):
            status[layer] = only
    return status
