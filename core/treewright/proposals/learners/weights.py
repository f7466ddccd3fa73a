"""A table of hashed weights, trained with AdaGrad."""

from __future__ import annotations

from typing import Any

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.compiled import compiled

SPARE = 1 << 13
"""Room past the last slot: a feature's weights for all labels lie side by side."""
NEGLIGIBLE = 0.002


class Weights(Struct):
    """Hashed feature weights, with AdaGrad's sums of squared gradients.

    `known` has a bit for each slot that training met. Most features of new text are not known, and
    the bits fit a processor's cache, so asking them first saves most of the time.
    """

    values: np.ndarray
    squares: np.ndarray
    known: np.ndarray

    def __post_init__(self) -> None:
        # The kernels do not check bounds, so a model file must be checked here.
        size = self.values.size - SPARE
        for array in (self.values, self.squares):
            if (
                size < 8
                or size & (size - 1)
                or array.shape != (size + SPARE,)
                or array.dtype != np.float32
            ):
                raise ValueError("a table of weights has the wrong shape")
        if self.known.shape != (size // 8,) or self.known.dtype != np.uint8:
            raise ValueError("a table of weights has the wrong shape")

    @property
    def arrays(self) -> tuple[Array, Array, Array]:
        return self.values, self.squares, self.known

    @classmethod
    def with_room_for(cls, count: int, initial_squares: float) -> Weights:
        """An untrained table for about `count` features.

        AdaGrad's sums start at `initial_squares`: the greater that is, the less a feature learns
        from its first examples.
        """
        size = (1 << min(max(count.bit_length(), 20 if count > 50_000 else 18), 23)) + SPARE
        known = np.zeros((size - SPARE) // 8, np.uint8)
        return cls(np.zeros(size, np.float32), np.full(size, initial_squares, np.float32), known)


@compiled
def mask_of(values: Array) -> int:
    return len(values) - SPARE - 1


@compiled
def is_known(known: Array, slot: Any) -> Any:
    """1 if training met this slot, and else 0.

    It is a number to count with: a branch here would be mispredicted half the time.
    """
    return np.int64(known[np.uint64(slot) >> np.uint64(3)] >> (np.int64(slot) & 7)) & 1


@compiled
def make_known(known: Array, slot: Any) -> None:
    known[np.uint64(slot) >> np.uint64(3)] |= 1 << (np.int64(slot) & 7)


@compiled
def step(values: Array, squares: Array, index: Any, gradient: float, rate: float) -> None:
    """Update one weight by AdaGrad."""
    squares[index] += gradient * gradient
    values[index] += rate * gradient / np.sqrt(squares[index])


@compiled
def is_dropped(draw: int, share: float) -> bool:
    """Whether dropout leaves a feature out, repeatably for the same `draw`.

    Leaving features out at random keeps the rarer ones learning.
    """
    draw *= 0x2545F4914F6CDD1D
    return (((draw ^ (draw >> 32)) * 0x2545F4914F6CDD1D) >> 40) & 1023 < share * 1024


def shuffled(count: int, passes: int, seed: int) -> Array:
    generator = np.random.default_rng(seed)
    return np.concatenate([generator.permutation(count) for _ in range(passes)]).astype(np.int64)
