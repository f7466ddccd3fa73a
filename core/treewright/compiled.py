"""Compiling a hot loop with numba, once per installation."""

from collections.abc import Callable
from contextlib import suppress
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache

from treewright.arrays import Array

Function = TypeVar("Function", bound=Callable[..., Any])
# Sums may be reordered, but infinities and NaNs keep their meaning.
_FAST = {"reassoc", "contract", "arcp", "nsz"}


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A cache whose damaged files, as after a power cut, are made again."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling raises many kinds
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError, EOFError, UnpicklingError):  # it is only compiled again next time
            super().save_overload(signature, result)


def compiled(function: Function) -> Function:
    kernel: Any = numba.njit(nogil=True, fastmath=_FAST, error_model="numpy")(function)
    with suppress(RuntimeError):  # nowhere to write the cache
        kernel._cache = _ForgivingCache(function)
    return cast(Function, kernel)


def integers(values: Any) -> Array:
    """One type for all kernels, so that each is compiled once."""
    return np.ascontiguousarray(values, np.int64)
