"""Measures and rewrites a page of the manual: python tests/write_page.py performance (or validation)."""

import importlib
import os
import sys
from pathlib import Path

MODULES = {"performance": "benchmarks.page", "validation": "validation.page"}

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in MODULES:
        sys.exit(__doc__)
    # Before NumPy loads, so that no library quietly takes a second core.
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"))
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    page = importlib.import_module(MODULES[sys.argv[1]]).page()
    (Path(__file__).parents[1] / "docs" / f"{sys.argv[1]}.md").write_text(page, encoding="utf-8")
    print(page)
