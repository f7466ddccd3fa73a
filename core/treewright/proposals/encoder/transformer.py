"""A frozen transformer, cut to the layers that know most about syntax."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
import transformers

from treewright.arrays import Array
from treewright.proposals.encoder.precision import convert_precision, fastest_precision
from treewright.proposals.encoder.source import NoEncoder

_KEPT, _AVERAGED = 2 / 3, 1 / 3  # of the layers
_BATCH = 640  # subwords; more would no longer fit the processor's cache
_LONGEST_WORD = 24
_FEWEST_PIECES = 4  # a tokenizer that is made without files has about this many
_LONGEST_WINDOW = 512
_SAMPLE = """The old boat , which had n't left harbour since 1998 , was sold to them .
Über den Fluss führt keine Brücke mehr ! Včera jsme šli domů pěšky ?
Это было давно , 今天 下雨 ( هذا كتاب ) ."""


class _Window(NamedTuple):
    """Some words of a sentence. Those from `kept` on replace what an earlier window gave."""

    sentence: int
    start: int
    kept: int
    pieces: list[list[int]]


class Transformer:
    """A pretrained encoder from a local folder, which turns words into vectors."""

    def __init__(self, folder: Path, precision: str = "") -> None:
        transformers.logging.set_verbosity_error()
        transformers.logging.disable_progress_bar()
        safe: dict[str, Any] = {"local_files_only": True, "trust_remote_code": False}
        try:
            config = transformers.AutoConfig.from_pretrained(folder, **safe)
            self._averaged = max(round(config.num_hidden_layers * _AVERAGED), 1)
            config.num_hidden_layers = max(round(config.num_hidden_layers * _KEPT), 1)
            self.tokenizer: Any = transformers.AutoTokenizer.from_pretrained(
                folder, add_prefix_space=True, split_special_tokens=True, **safe
            )
            if len(self.tokenizer) <= len(self.tokenizer.all_special_tokens) + _FEWEST_PIECES:
                raise ValueError("its tokenizer's files are missing, so all words would look alike")
            self.model: Any = transformers.AutoModel.from_pretrained(
                folder, config=config, use_safetensors=True, dtype=torch.float32, **safe
            ).eval()
            self.width = int(config.hidden_size)
            limit = min(getattr(config, "max_position_embeddings", 512) - 2, _LONGEST_WINDOW)
            self._frame = self.tokenizer("")["input_ids"]
            self._room = limit - len(self._frame)
            self._device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
            self.model.to(self._device)
            self.precision = precision or fastest_precision(self._device)
            convert_precision(self.model, self.precision, lambda: self.encode([_SAMPLE.split()]))
            self.encode([["."]])
        except Exception as error:  # transformers raises many kinds
            cause = " ".join(str(error).split())[:300]
            raise NoEncoder(f"{folder} cannot be loaded as an encoder: {cause}") from None

    def encode(self, sentences: Sequence[Sequence[str]]) -> list[Array]:
        """A row for each word: the mean of its subwords over the last layers."""
        results = [np.zeros((len(words), self.width), np.float16) for words in sentences]
        windows = [
            w for number, words in enumerate(sentences) for w in self._windows(number, words)
        ]
        vectors: dict[int, Array] = {}
        for batch in _batches([sum(map(len, window.pieces)) + 2 for window in windows]):
            vectors.update(
                zip(batch, self._run([windows[number] for number in batch]), strict=True)
            )
        for number, (sentence, start, kept, pieces) in enumerate(windows):
            results[sentence][kept : start + len(pieces)] = vectors[number][kept - start :]
        return results

    def _windows(self, number: int, words: Sequence[str]) -> Iterator[_Window]:
        """Cut a sentence into windows that fit the model.

        They overlap by half, and each word is taken from near the middle of one.
        """
        texts = [word[:200].encode(errors="replace").decode() for word in words]
        found = self.tokenizer(texts, add_special_tokens=False)["input_ids"] if texts else []
        longest = min(_LONGEST_WORD, self._room // 4)
        unknown = self.tokenizer.unk_token_id or 0
        pieces = [each[:longest] or [unknown] for each in found]
        ends = [0, *accumulate(map(len, pieces))]
        start = 0
        kept = 0
        while start < len(pieces):
            end = int(np.searchsorted(ends, ends[start] + self._room, "right")) - 1
            yield _Window(number, start, kept, pieces[start:end])
            if end == len(pieces):
                return
            start = (start + end + 1) // 2
            kept = (start + end) // 2

    @torch.inference_mode()
    def _run(self, windows: list[_Window]) -> list[Array]:
        before = self._frame[:1]
        after = self._frame[1:]
        rows = [[*before, *chain.from_iterable(window.pieces), *after] for window in windows]
        lengths = torch.tensor(list(map(len, rows)))
        padding = self.tokenizer.pad_token_id or 0
        ids = torch.tensor([row + [padding] * (int(lengths.max()) - len(row)) for row in rows])
        mask = torch.arange(ids.shape[1]) < lengths[:, None]
        layers = self.model(
            input_ids=ids.to(self._device),
            attention_mask=mask.to(self._device),
            output_hidden_states=True,
        ).hidden_states[-self._averaged :]
        means = torch.stack(layers).float().mean(0).cpu().numpy()
        found = []
        for window, mean in zip(windows, means, strict=True):
            sizes = np.array(list(map(len, window.pieces)))
            inside = mean[len(before) : len(before) + sizes.sum()]
            found.append(np.add.reduceat(inside, np.cumsum(sizes) - sizes) / sizes[:, None])
        return found


def _batches(lengths: list[int]) -> Iterator[list[int]]:
    """Group the numbers of windows into batches of like lengths, so that little is padding."""
    batch: list[int] = []
    for number in sorted(range(len(lengths)), key=lengths.__getitem__):
        if batch and (len(batch) + 1) * lengths[number] > _BATCH:
            yield batch
            batch = []
        batch.append(number)
    if batch:
        yield batch
