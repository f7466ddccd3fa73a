"""A sentence's links to its translation. They are kept in the sentence, so that they are undone,
versioned and exchanged with it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace


class AlignmentLink(NamedTuple):
    """A link from our node to the translation's. `method` proposed it, if anything did."""

    source: str
    target: str
    is_sure: bool = True
    method: str = ""


class Alignment(Struct, frozen=True, omit_defaults=True):
    """A sentence's links to its translation.

    `partner` pins the translation's sentence: its key, or nothing where there is none.
    """

    partner: str | None = None
    ties: tuple[AlignmentLink, ...] = ()
    refused: tuple[tuple[str, str], ...] = ()
    is_done: bool = False
    translation: str = ""  # one that was typed, in place of a partner
    is_off: bool = False  # not to be used as an example
    former: tuple[Alignment, ...] = ()  # the links to earlier partners, in case one comes back

    def paired_with(self, partner: str | None, translation: str = "") -> Alignment:
        """The alignment for another translation.

        The links to this one are put aside, and that one's return.
        """
        kept = list(self.former)
        if self.ties or self.refused or self.is_done or self.translation:
            kept.append(replace(self, former=()))
        wanted = [a for a in kept if (a.partner, a.translation) == (partner, translation)]
        new = wanted[-1] if wanted else Alignment(partner, translation=translation)
        return replace(new, is_off=self.is_off, former=tuple(a for a in kept if a not in wanted))

    def with_tie(self, tie: AlignmentLink) -> Alignment:
        ties = (*(old for old in self.ties if old[:2] != tie[:2]), tie)
        return replace(self, ties=ties, refused=tuple(r for r in self.refused if r != tie[:2]))

    def without_tie(self, ends: tuple[str, str]) -> Alignment:
        ties = tuple(old for old in self.ties if old[:2] != ends)
        return replace(self, ties=ties, refused=tuple(dict.fromkeys((*self.refused, ends))))

    def accepting(self, proposed: Iterable[AlignmentLink]) -> Alignment:
        return replace(self, ties=(*self.ties, *proposed), is_done=True)

    def with_ids(self, ids: Mapping[str, str]) -> Alignment:
        """The alignment after our nodes got these new ids."""
        return replace(
            self,
            ties=tuple(tie._replace(source=ids.get(tie.source, tie.source)) for tie in self.ties),
            refused=tuple((ids.get(source, source), target) for source, target in self.refused),
            former=tuple(each.with_ids(ids) for each in self.former),
        )

    def of_nodes(self, nodes: set[str]) -> Alignment:
        ties = tuple(tie for tie in self.ties if tie.source in nodes)
        return replace(self, ties=ties, former=tuple(a.of_nodes(nodes) for a in self.former))


def joined_alignments(first: Alignment | None, second: Alignment | None) -> Alignment | None:
    """The alignment of two sentences that become one, which has one partner."""
    if not (first and second):
        return first or second
    if first.partner != second.partner:
        return replace(first, former=(*first.former, replace(second, former=())))
    return replace(first, ties=(*first.ties, *second.ties))


def link_agreement(pairs: Iterable[tuple[Alignment, Alignment]]) -> dict[str, float | None]:
    """F1 over all links, and the error rate of the second against the first's sure and possible."""
    shared = total = hits = sizes = 0
    for one, other in pairs:
        possible, found = ({(each.partner, *tie[:2]) for tie in each.ties} for each in (one, other))
        sure = {(one.partner, *tie[:2]) for tie in one.ties if tie.is_sure}
        shared = shared + 2 * len(possible & found)
        total = total + len(possible) + len(found)
        hits = hits + len(found & sure) + len(found & possible)
        sizes = sizes + len(found) + len(sure)
    return {
        "link_f1": shared / total if total else None,
        "link_error_rate": 1 - hits / sizes if sizes else None,
    }
