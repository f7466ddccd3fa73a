"""Compiling a hot loop with numba, once per installation."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from treewright.arrays import Array

Function = TypeVar("Function", bound=Callable[..., Any])
# Sums may be reordered, but infinities and NaNs keep their meaning.
_FAST = {"reassoc", "contract", "arcp", "nsz"}


def compiled(function: Function) -> Function:
    options = {"nogil": True, "fastmath": _FAST, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # nowhere to write the cache
        return cast(Function, numba.njit(**options)(function))


def integers(values: Any) -> Array:
    """One type for all kernels, so that each is compiled once."""
    return np.ascontiguousarray(values, np.int64)
