"""A state's sentences as shards to search. A shard is made anew only if one of them changed."""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import NamedTuple, SupportsIndex

import msgspec

from treewright.folders import data_folder
from treewright.progress import Progress, no_progress
from treewright.project.bulk import scheme_in
from treewright.queries.shard import SENTENCES, VERSION, Shard, shard_of
from treewright.store.cache import Cache
from treewright.store.state import HashedEntry, Place, State
from treewright.treebank.scheme import Scheme
from treewright.treebank.view import TreeView

_IN_MEMORY, _ON_DISK = 300, 300_000_000  # shards, and bytes
_recent: dict[bytes, Shard] = {}


class Stretch(NamedTuple):
    """A shard, with the place of each of its sentences."""

    shard: Shard
    places: list[Place]

    def place(self, row: SupportsIndex) -> Place:
        return self.places[int(self.shard.sentence[row])]


def stretches(state: State, tree: str, progress: Progress = no_progress) -> Iterator[Stretch]:
    done = 0
    total = len(state)
    with closing(Cache(data_folder() / "cache" / "search.sqlite", _ON_DISK)) as cache:
        for scheme, rows in _runs(state, tree):
            progress(done, total)
            done += len(rows)
            hashes = [repr((VERSION, _outline(scheme))).encode(), *(row.digest for row in rows)]
            key = hashlib.sha256(b"".join(hashes)).digest()
            if (shard := _recent.get(key) or _decoded(cache.get(key))) is None:
                views: list[TreeView] = []
                for row in rows:
                    progress(done - len(rows) + len(views), total)
                    views.append(TreeView(state.database.sentence(row.revision), scheme))
                shard = shard_of(views)
                cache.put({key: zlib.compress(msgspec.msgpack.encode(shard), 1)})
            if key not in _recent and len(_recent) >= _IN_MEMORY:
                _recent.popitem()  # searches start from the front, so the front stays
            _recent[key] = shard
            yield Stretch(shard, [Place(row.document, row.key) for row in rows])


def _decoded(data: bytes | None) -> Shard | None:
    with suppress(zlib.error, msgspec.MsgspecError):
        return msgspec.msgpack.decode(zlib.decompress(data), type=Shard) if data else None
    return None


def _outline(scheme: Scheme) -> object:
    """What a shard depends on."""
    positions = [[p.name for p in a.positions] for a in scheme.attributes if a.positions]
    layers = scheme.unannotated, scheme.expected
    return scheme.tree, scheme.kind, scheme.roles, scheme.captions, positions, layers


def _runs(state: State, tree: str) -> Iterator[tuple[Scheme, list[HashedEntry]]]:
    """The rows of each shard. They end at fixed positions, so that a split disturbs only one."""
    run: list[HashedEntry] = []
    document = -1
    scheme = following = scheme_in(state, state.documents()[0], tree)
    for row in state.hashed_entries():
        if row.document != document:
            document = row.document
            following = scheme_in(state, document, tree)
        differs = following is not scheme and _outline(following) != _outline(scheme)
        if run and (differs or (row.position + 37 * document) % SENTENCES == 0):
            yield scheme, run
            run = []
        run.append(row)
        scheme = following
    if run:
        yield scheme, run
