"""Which sentence of the translation goes with each of ours."""

from __future__ import annotations

from collections.abc import Mapping, Sequence


def paired(
    ids: Sequence[str],
    pinned: Mapping[int, str],
    their_keys: Sequence[str],
    their_ids: Sequence[str],
) -> list[int | None]:
    """The number of each sentence's partner: by id where most ids are shared, else in order.

    `pinned` has the partner's key for some of our sentences, or nothing for one that has none. In
    order, the following sentences go on from there, which mends a slip.
    """
    by_key = {key: number for number, key in enumerate(their_keys)}
    by_id = {name: number for number, name in enumerate(their_ids) if name}
    uses_ids = 2 * len(by_id.keys() & set(ids)) > min(len(ids), len(their_ids))
    partners = list[int | None]()
    following = 0
    for number, name in enumerate(ids):
        if number in pinned:
            partner = by_key.get(pinned[number])
        elif uses_ids:
            partner = by_id.get(name)
        elif following < len(their_keys):
            partner = following
        else:
            partner = None
        if partner is not None:
            following = partner + 1
        partners.append(partner)
    return partners
