"""The cache of compiled kernels on disk.

numba's own key misses a change in a function that a kernel calls from another file. Here the key covers every source
file that the kernel may use: all of `solver` for a kernel anywhere inside it, and otherwise the kernel's own folder.
"""

import functools
import hashlib
import inspect
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import platformdirs
from llvmlite import binding
from numba.core import caching


def cache_folder() -> Path:
    return Path(os.environ.get("YURE_CACHE") or platformdirs.user_cache_dir("yure", appauthor=False))


def _without_release(triple: str) -> str:
    """macOS's holds the system's release, on which compiled code does not depend."""
    return re.sub(r"(?<=darwin)[\d.]+|(?<=macosx)[\d.]+", "", triple)


def source_root(file: Path) -> Path:
    """The folder whose sources a kernel in `file` may use."""
    solvers = (folder for folder in file.parents if folder.name == "solver" and folder.parent.name == "yure")
    return next(solvers, file.parent)


@functools.cache
def source_digest(folder: Path) -> str:
    processor = numba.config.CPU_NAME or binding.get_host_cpu_name()
    system = _without_release(binding.get_process_triple())
    digest = hashlib.sha256(f"{numba.__version__} {sys.version_info[:2]} {system} {processor}".encode())
    for path in [*sorted(Path(__file__).parent.glob("*.py")), *sorted(folder.rglob("*.py"))]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class _SourceKeyedLocator(caching._CacheLocator):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._py_file = inspect.getfile(function)
        self._digest = source_digest(source_root(Path(function.__globals__["__file__"])))

    def get_cache_path(self) -> str:
        return str(cache_folder() / "kernels" / self._digest)

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, function: Callable[..., Any], _source: str) -> _SourceKeyedLocator:
        return cls(function)


class _SourceKeyedResults(caching.CompileResultCacheImpl):
    _locator_classes = (_SourceKeyedLocator,)


class SourceKeyedCache(caching.FunctionCache):
    """A cache that is damaged or cannot be written costs a compilation, never a result."""

    _impl_class = _SourceKeyedResults

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        _, (triple, *processor), hashes = super()._index_key(signature, codegen)
        return signature, (_without_release(triple), *processor), hashes

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                Path(self._cache_file._index_path).unlink()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)
