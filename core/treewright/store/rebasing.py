"""Making an old change to sentences that have changed in other ways since."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from treewright.carrying.documents import Carrier
from treewright.carrying.sentences import TELLING, letters_of
from treewright.store.state import SOURCE, Revisions, State, put_sentences
from treewright.treebank.sentence import Sentence

_NEAR = 4  # sentences to either side, which a changed one may have been split into


def with_change(
    state: State,
    document: int,
    old: Sequence[Sentence],
    new: Sequence[Sentence],
    previous: Mapping[str, str],
    *,
    prefers_new: bool,
) -> Revisions:
    """The document with the change from `old` to `new` made to what stands there now.

    `previous` has the keys that sentences which are no longer there came after.
    """
    revisions = state.revisions(document)
    keys = list(revisions)
    wanted = {sentence.key for sentence in (*old, *new)}
    found = [place for place, key in enumerate(keys) if key in wanted]
    if not revisions.keys() >= {sentence.key for sentence in old}:
        found += _places_with(state, document, [each for each in old if each.key not in revisions])
    near = {key for place in found for key in keys[max(place - _NEAR, 0) : place + _NEAR + 1]}
    region = [state.database.sentence(revisions[key]) for key in keys if key in near]
    carrier = Carrier(old, region, state.schemes(document), is_whole=False)
    carried = carrier.carry(new, prefers_ours=prefers_new).sentences
    changed = {key: revision for key, revision in revisions.items() if key not in near}
    changed |= put_sentences(state.database, carried)
    order = [key for key in keys if key in changed]
    for before, sentence in zip([None, *carried], carried, strict=False):
        if sentence.key in revisions:
            continue
        candidates = previous.get(sentence.key), before and before.key
        after = next((key for key in candidates if key == "" or key in order), "")
        order.insert(order.index(after) + 1 if after else 0, sentence.key)
    source = State(state.database, SOURCE).revisions(document)
    return {key: changed[key] for key in _in_order_of(source, order)} or revisions


def _places_with(state: State, document: int, sentences: Sequence[Sentence]) -> list[int]:
    """Where the document has the text of these sentences inside another, as after a join."""
    wanted = [letters for letters in map(letters_of, sentences[:_NEAR]) if len(letters) >= TELLING]
    texts = enumerate(map(letters_of, state.sentences(document) if wanted else ()))
    return [place for place, text in texts if any(letters in text for letters in wanted)][:_NEAR]


def _in_order_of(source: Revisions, keys: list[str]) -> list[str]:
    """The keys in the source's order. One that it lacks stays behind the one before it."""
    places = {key: place for place, key in enumerate(source)}
    place = -1
    ranks = {}
    for key in keys:
        place = ranks[key] = places.get(key, place)
    return sorted(keys, key=ranks.__getitem__)
