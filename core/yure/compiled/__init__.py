"""How hot loops are compiled.

A `kernel` is called from Python, runs without the GIL, and is cached on disk. It may use `inlined`, `called` and
`vectorised` functions from the sources that `cache` keys it on, and no others. None may allocate: that lets
numba drop reference counting, which otherwise costs more than the arithmetic.
"""

from collections.abc import Callable
from typing import Any, cast

import numba

from yure.compiled.bundle import Bundle
from yure.compiled.cache import SourceKeyedCache
from yure.compiled.pipelines import DistinctArraysCompiler, ShortLoopCompiler

__all__ = ["Bundle", "called", "inlined", "kernel", "vectorised"]


_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
INLINED_OPTIONS = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True, "pipeline_class": ShortLoopCompiler}


def kernel[F: Callable[..., Any]](function: F) -> F:
    dispatcher = numba.njit(pipeline_class=ShortLoopCompiler, **_OPTIONS)(function)
    if not numba.config.DISABLE_JIT:
        dispatcher._cache = SourceKeyedCache(function)
    return cast(F, dispatcher)


def inlined[F: Callable[..., Any]](function: F) -> F:
    return cast(F, numba.njit(**INLINED_OPTIONS)(function))


def called[F: Callable[..., Any]](function: F) -> F:
    """For a function that is large or rarely reached: one copy compiles faster."""
    return cast(F, numba.njit(no_cpython_wrapper=True, pipeline_class=ShortLoopCompiler, **_OPTIONS)(function))


def vectorised[F: Callable[..., Any]](function: F) -> F:
    """For long loops. Sums may be reordered; no value may be NaN, and no array that is written may overlap another."""
    flags = {"reassoc", "contract", "nsz", "nnan", "arcp"}
    return cast(
        F,
        numba.njit(no_cpython_wrapper=True, fastmath=flags, pipeline_class=DistinctArraysCompiler, **_OPTIONS)(
            function
        ),
    )
