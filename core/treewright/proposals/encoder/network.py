"""The small networks that are trained on the frozen vectors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional
from torch.nn.utils.rnn import pad_sequence

from treewright.arrays import Array

TAG_SLOTS = 2048
IGNORED = -100
_WIDTH = 256
_LSTM_WIDTH = 128
_ROLE = 160
_DROPOUT = 0.33
_TAGGER_DROPOUT = 0.25
_LEARNING_RATE, _DECAY, _BATCH = 2e-3, 0.05, 160  # the batch in words
_OF_TAGS, _OF_SKIP, _OF_PAIRS = 3, 0.3, 0.25  # scales that even out how fast the parts learn
_FARTHEST = 12


class EncodedSentence(NamedTuple):
    """One sentence to train on: its words' vectors, their labels and maybe their heads.

    `tags` has readings of the words' tags, as slots; the true one is first.
    """

    vectors: Array
    labels: Array
    heads: Array | None = None
    tags: Sequence[Array] = ()


def _padded(arrays: Sequence[Any], blank: int = 0) -> Tensor:
    return pad_sequence([torch.tensor(array) for array in arrays], True, blank)


class Network(nn.Module):
    """A network over word vectors, which it standardises."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.mean = nn.Buffer(torch.zeros(width))
        self.spread = nn.Buffer(torch.ones(width))

    def standardise(self, examples: Sequence[EncodedSentence]) -> None:
        sample = torch.tensor(
            np.concatenate([e.vectors for e in examples[:: len(examples) // 1000 + 1]])
        ).float()
        self.mean.copy_(sample.mean(0))
        self.spread.copy_(sample.std(0, correction=0) + 0.02)

    def inputs(self, vectors: Sequence[Array]) -> Tensor:
        return (_padded(vectors).float() - self.mean) / self.spread

    def apply_dropout(self, values: Tensor, share: float) -> Tensor:
        """Apply dropout, with one mask for a whole sentence, which is far quicker to draw."""
        if not self.training:
            return values
        return values * functional.dropout(torch.ones_like(values[:, :1]), share)

    def loss(self, batch: Sequence[EncodedSentence]) -> Tensor:
        raise NotImplementedError

    def arrays(self) -> dict[str, Array]:
        return {name: tensor.numpy().copy() for name, tensor in self.state_dict().items()}

    def restore(self, arrays: dict[str, Array]) -> None:
        self.load_state_dict({name: torch.tensor(array) for name, array in arrays.items()})
        self.eval()


class TagNetwork(Network):
    """A tagger over each word's vector and its neighbours'.

    A label scores the sum of its parts, as `parts[label, part]` has them.
    """

    def __init__(self, width: int, parts: Array) -> None:
        super().__init__(width)
        self.parts = torch.tensor(parts).float()
        self.own = nn.Linear(width, _WIDTH)
        self.beside = nn.Conv1d(_WIDTH, 64, 3, padding=1)
        self.out = nn.Linear(_WIDTH + 64, parts.shape[1])

    def scores(self, vectors: Sequence[Array]) -> Tensor:
        is_word = _padded([np.ones((len(each), 1), np.float32) for each in vectors])
        own = (
            self.apply_dropout(
                self.own(self.apply_dropout(self.inputs(vectors), _TAGGER_DROPOUT)).relu(),
                _TAGGER_DROPOUT,
            )
            * is_word
        )
        beside = self.beside(own.transpose(1, 2)).transpose(1, 2).relu()
        scores: Tensor = self.out(torch.cat([own, beside], -1)) @ self.parts.T
        return scores

    def loss(self, batch: Sequence[EncodedSentence]) -> Tensor:
        scores = self.scores([e.vectors for e in batch])
        truth = _padded([e.labels for e in batch], IGNORED)
        return functional.cross_entropy(scores.flatten(0, 1), truth.flatten(), label_smoothing=0.02)

    @torch.inference_mode()
    def read(self, vectors: Array) -> Array:
        """Each word's log probabilities."""
        return self.scores([vectors])[0].log_softmax(-1).double().numpy()


class ArcNetwork(Network):
    """A BiLSTM beside a skip connection, with scorers of arcs and of their labels."""

    def __init__(self, width: int, labels: int) -> None:
        super().__init__(width)
        inner = _WIDTH + 2 * _LSTM_WIDTH
        arc = _ROLE
        self.narrow = nn.Linear(width, _WIDTH)
        self.tags = nn.Embedding(TAG_SLOTS, _WIDTH)
        self.lstm = nn.LSTM(_WIDTH, _LSTM_WIDTH, batch_first=True, bidirectional=True)
        self.root = nn.Parameter(torch.zeros(1, 1, _WIDTH))
        self.roles = nn.Linear(inner, 4 * arc)
        self.pairing = nn.Linear(arc, arc)
        self.distances = nn.Linear(arc, 2 * _FARTHEST + 2)
        self.sides = nn.Embedding(2 * _FARTHEST + 2, arc)
        self.labeller = nn.Linear(3 * arc, max(labels, 1))
        for layer in (self.tags, self.pairing, self.sides):
            nn.init.zeros_(layer.weight)

    def states(self, vectors: Sequence[Array], tags: Sequence[Array]) -> Any:
        """Four vectors for the root and each word: as dependent and head, for arcs and labels."""
        words = self.narrow(self.apply_dropout(self.inputs(vectors), _DROPOUT))
        words = words + self.apply_dropout(self.tags(_padded(tags)).sum(2), _DROPOUT) * _OF_TAGS
        words = words * _padded([np.ones((len(each), 1), np.float32) for each in vectors])
        words = torch.cat([self.root.expand(len(words), -1, -1), words], 1)
        both = self.apply_dropout(
            torch.cat([self.lstm(self.apply_dropout(words, _DROPOUT))[0], words * _OF_SKIP], -1),
            _DROPOUT,
        )
        return self.apply_dropout(functional.leaky_relu(self.roles(both), 0.1), _DROPOUT).chunk(
            4, -1
        )

    def arcs(self, states: Any) -> Tensor:
        places = torch.arange(states[0].shape[1])
        buckets = _buckets(places[:, None], places[None, :]).expand(len(states[0]), -1, -1)
        scores: Tensor = self.pairing(states[0]) @ states[1].transpose(1, 2) * _OF_PAIRS
        scores += self.distances(states[0]).gather(2, buckets) - 1e4 * torch.eye(len(places))
        return scores

    def labels(self, states: Any, rows: Tensor, dependents: Tensor, heads: Tensor) -> Any:
        own = states[2][rows, dependents]
        above = states[3][rows, heads]
        own = own + self.sides(_buckets(dependents, heads))
        return self.labeller(torch.cat([own, above, own * above], -1))

    def loss(self, batch: Sequence[EncodedSentence]) -> Tensor:
        tags = [e.tags[int(torch.randint(len(e.tags), ()))] for e in batch]
        states = self.states([e.vectors for e in batch], tags)
        heads = _padded([e.heads for e in batch], IGNORED)
        scores = self.arcs(states).masked_fill((heads == IGNORED)[:, None], -1e4)
        rows, words = (heads[:, 1:] != IGNORED).nonzero(as_tuple=True)
        truth = heads[rows, words + 1]
        labels = torch.tensor(np.concatenate([e.labels for e in batch]))
        return functional.cross_entropy(scores[rows, words + 1], truth) + functional.cross_entropy(
            self.labels(states, rows, words + 1, truth), labels
        )

    @torch.inference_mode()
    def read(self, vectors: Array, tags: Array) -> tuple[Array, Callable[[Array, Array], Array]]:
        """Log probabilities of `[dependent, head]`, and a function for those of arcs' labels."""
        states = self.states([vectors], [tags])

        @torch.inference_mode()
        def labels(dependents: Array, heads: Array) -> Any:
            ends = torch.tensor(dependents), torch.tensor(heads)
            return self.labels(states, 0 * ends[0], *ends).log_softmax(-1).double().numpy()

        return self.arcs(states)[0].log_softmax(-1).double().numpy(), labels


def _buckets(dependents: Tensor, heads: Tensor) -> Tensor:
    distances = (heads - dependents).clamp(-_FARTHEST, _FARTHEST) + _FARTHEST
    return torch.where(heads == 0, 2 * _FARTHEST + 1, distances)


class Trainer:
    """Trains a network through one cycle of the learning rate.

    The cycle may be run in stretches, on different examples.
    """

    def __init__(self, network: Any, steps: int, seed: int) -> None:
        self._network = network
        self._steps = steps
        self._done = 0
        self._chance = np.random.default_rng(seed)
        self._optimiser = torch.optim.AdamW(
            network.parameters(), betas=(0.9, 0.95), weight_decay=_DECAY, fused=True
        )

    def run(self, examples: Sequence[EncodedSentence], until: float) -> None:
        """Train on these examples until this share of all the steps is done."""
        network = self._network.train()
        lengths = np.array([len(example.vectors) for example in examples])
        while self._done < until * self._steps:
            # Sentences of like length go together, and differently each time.
            order = np.argsort(lengths * self._chance.uniform(0.85, 1.15, len(lengths)))
            batches = np.split(
                order, np.flatnonzero(np.diff(np.cumsum(lengths[order]) // _BATCH)) + 1
            )
            for number in self._chance.permutation(len(batches))[: self._steps - self._done]:
                self._done += 1
                share = self._done / (self._steps + 1)
                self._optimiser.param_groups[0]["lr"] = _LEARNING_RATE * min(
                    share / 0.1, (1 - share) / 0.9
                )
                network.loss([examples[each] for each in batches[number]]).backward()
                nn.utils.clip_grad_norm_(network.parameters(), 2)
                self._optimiser.step()
                self._optimiser.zero_grad()
        network.eval()
