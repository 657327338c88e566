"""The frozen program. It brings kernels that were compiled at build time, so that its first result needs no wait."""

import os
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

from llvmlite import binding


def aim_at_common_processors() -> None:
    """Before numba loads. An older processor is left to compile for itself."""
    triple = binding.get_process_triple()
    if triple.startswith("arm64-apple"):
        os.environ.update(NUMBA_CPU_NAME="apple-m1", NUMBA_CPU_FEATURES="+neon")
    elif triple.startswith("x86_64"):
        with suppress(RuntimeError):
            if all(map(binding.get_host_cpu_features().get, ("avx2", "fma", "bmi", "bmi2", "f16c", "lzcnt", "movbe"))):
                os.environ.update(NUMBA_CPU_NAME="x86-64-v3", NUMBA_CPU_FEATURES="+avx2")


def seed_the_cache(bundled: Path) -> None:
    """Unpack the kernels that the cache lacks, from the archive `bundled`."""
    from yure.compiled.cache import cache_folder

    with zipfile.ZipFile(bundled) as archive:
        # Deepest first: the marks that say a stage is compiled must come last.
        for name in sorted(archive.namelist(), key=lambda name: -name.count("/")):
            if not (cache_folder() / "kernels" / name).exists():
                with suppress(OSError):
                    archive.extract(name, cache_folder() / "kernels")


if __name__ == "__main__":
    aim_at_common_processors()
    if getattr(sys, "frozen", False):
        seed_the_cache(Path(__file__).parent / "kernels.zip")
    from yure_app.__main__ import main

    main()
