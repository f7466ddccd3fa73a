"""One edition of two, where copies changed a source apart or imported it apart."""

from __future__ import annotations

import dataclasses
from collections import defaultdict

from msgspec.structs import replace

from treewright.carrying.documents import Carrier, Leftover
from treewright.carrying.schemes import carried_schemes
from treewright.carrying.sentences import pair_by_text
from treewright.carrying.stretches import derived_id
from treewright.project import editions
from treewright.project.project import Project, bare
from treewright.store.values import Edition
from treewright.treebank.boundaries import NEW_KEY, unused_id
from treewright.treebank.sentence import Sentence


def merged_edition(
    project: Project, document: int, theirs: Edition, *, gives_way: bool
) -> tuple[Edition, list[Leftover]]:
    """The edition that comes of the present one and theirs, with the changes that lost.

    Every copy arrives at the same. Only where the two have no past in common, it matters whether
    ours `gives_way`.
    """
    ours = editions.present_edition(project, document)
    history = project.editions.history

    def rank(name: str) -> tuple[int, str]:
        return len(history(name)), name

    common = [
        each for each in history(ours.id) & history(theirs.id) if project.editions.is_readable(each)
    ]
    if common:
        loser, winner = sorted((ours, theirs), key=lambda edition: rank(edition.id))
    elif not (ours.by or theirs.by) and ours.time != theirs.time:  # both are of format version 1
        loser, winner = sorted((ours, theirs), key=lambda edition: edition.time)
    else:
        loser, winner = (ours, theirs) if gives_way else (theirs, ours)
    read = editions.read_edition(project, winner, str(project.folder / winner.name))
    start = editions.start_of(project, winner, read)
    other = editions.start_of(project, loser)
    schemes = winner.schemes
    leftovers = []
    if common:
        base = project.editions[max(common, key=rank)]
        schemes = carried_schemes(base.schemes, loser.schemes, winner.schemes)
        carrier = Carrier(editions.start_of(project, base), start, schemes, base_was_read_back=True)
        carried = carrier.carry(other, prefers_ours=False)
        start = carried.sentences or start
        leftovers = [each._replace(is_conflict=True) for each in carried.leftovers]
    elif loser.by or winner.by or loser.time == winner.time:
        start = _with_the_rest(start, bare(other, loser.schemes))
    edition = editions.new_edition(
        project,
        dataclasses.replace(read, schemes=schemes),
        start,
        [ours.id, theirs.id],
        is_preannotation=winner.is_preannotation,
    )
    return edition, leftovers


def _with_the_rest(start: list[Sentence], other: list[Sentence]) -> list[Sentence]:
    """The sentences, and in their places those that only the other import has."""
    places = {old: pairing.new[-1] for pairing in pair_by_text(other, start) for old in pairing.old}
    ids = {sentence.id for sentence in start}
    following = defaultdict(list)
    place = -1
    for number, sentence in enumerate(other):
        place = places.get(number, place)
        if number not in places:
            name = unused_id(sentence.id, ids) if sentence.id in ids else sentence.id
            ids.add(name)
            key = derived_id(sentence.key, sentence.text, prefix=NEW_KEY)
            following[place].append(replace(sentence, key=key, id=name, links=()))
    merged = following[-1]
    for number, sentence in enumerate(start):
        merged += [sentence, *following[number]]
    return merged
