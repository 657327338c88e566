"""A copy of the project to spoil."""

import os
import shutil
from pathlib import Path

ROOT = Path(__file__).parents[2]
TESTS = ["tests/core", "tests/quantities"]


def copy_to(folder):
    """The packages lie side by side there. Real records are left out, so what fails needs none."""
    for part in ("core/yure", "app/yure_app", "tests"):
        target = folder / Path(part).name
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(ROOT / part, target, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", folder)
    single = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    return os.environ | single | {"PYTHONPATH": str(folder), "YURE_RECORDS": str(folder / "none")}
