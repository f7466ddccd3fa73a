"""The words' vectors: encoded once, and then kept on disk."""

from __future__ import annotations

import hashlib
import threading
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

import numpy as np

from treewright.arrays import Array
from treewright.proposals.encoder.source import NoEncoder, local_folder

if TYPE_CHECKING:
    from treewright.proposals.encoder.transformer import Transformer

_RECIPE = b"1"  # of the vectors; changing how they are made must change it
_AT_ONCE = 500
_RECENT = 64


class VectorCache(Protocol):
    """Where vectors are kept between runs. `trouble` says why it cannot be used."""

    trouble: str

    def get(self, key: bytes) -> bytes | None: ...

    def put(self, entries: Mapping[bytes, bytes]) -> None: ...


class Vectors:
    """An encoder with its cache. Whatever keeps it from working raises `NoEncoder`."""

    def __init__(self, name: str, open_cache: Callable[[], VectorCache]) -> None:
        folder = local_folder(name)
        if folder is None:
            raise NoEncoder(f"The encoder “{name}” is not downloaded, and is no folder.")
        self._folder = folder
        self._cache = open_cache()
        self._transformer: Transformer | None = None
        self._recent: dict[bytes, Array] = {}
        self._lock = threading.Lock()
        self.fingerprint = _fingerprint(folder)

    def load(self, threads: int = 0) -> Transformer:
        """Load the network. That takes seconds, and is needed only for words not yet cached."""
        try:
            import torch

            from treewright.proposals.encoder.transformer import Transformer
        except (ImportError, OSError) as error:
            raise NoEncoder(f"PyTorch or transformers cannot be loaded: {error}") from None
        if threads:
            torch.set_num_threads(threads)
        self._transformer = self._transformer or Transformer(self._folder)
        return self._transformer

    def of(self, sentences: Sequence[Sequence[str]]) -> list[Array]:
        """For each sentence, a row for each word."""
        texts = ("\0".join([self.fingerprint, *words]) for words in sentences)
        keys = [hashlib.sha256(text.encode(errors="replace")).digest() for text in texts]
        if len(keys) == 1 and (known := self._recent.get(keys[0])) is not None:
            return [known]  # without waiting for whoever encodes ahead
        with self._lock:
            found: dict[bytes, Array] = {}
            missing = {}
            for key, words in zip(keys, sentences, strict=True):
                if key in self._recent:
                    found[key] = self._recent[key]
                elif data := self._cache.get(key):
                    found[key] = np.frombuffer(data, "<f2").reshape(len(words), -1)
                else:
                    missing[key] = words
            order = sorted(missing, key=lambda key: len(missing[key]))
            for part in (
                order[start : start + _AT_ONCE] for start in range(0, len(order), _AT_ONCE)
            ):
                found |= zip(part, self.load().encode([missing[key] for key in part]), strict=True)
                self._cache.put({key: found[key].astype("<f2").tobytes() for key in part})
            if self._cache.trouble:
                raise NoEncoder(f"The encoder's cache cannot be used: {self._cache.trouble}")
            self._recent = dict(list((self._recent | found).items())[-_RECENT:])
        return [found[key] for key in keys]


def _fingerprint(folder: Path) -> str:
    """The same for the same weights on any machine, without reading all of them."""
    digest = hashlib.sha256(_RECIPE)
    for path in sorted(folder.glob("*.safetensors")):
        try:
            with path.open("rb") as stream:
                for part in range(16):
                    stream.seek(path.stat().st_size * part // 16)
                    digest.update(stream.read(4096))
        except OSError as error:
            raise NoEncoder(f"{path} cannot be read: {error.strerror}") from None
    return digest.hexdigest()[:16]
