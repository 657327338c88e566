"""Errors that once passed every test."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from mutation.scratch import TESTS, copy_to

# The text to replace, which must stand once in the core, and the wrong text.
ERRORS = {
    "P-Δ from one floor's weight only": ("-GRAVITY * above.sum() / height", "-GRAVITY * above[0] / height"),
    "P-Δ without twist": ("-GRAVITY * inertia / height", "0 * inertia / height"),
    "a wall's strength doubled": (
        "cracking + area * wall.steel_ratio *",
        "2 * cracking + 2 * area * wall.steel_ratio *",
    ),
    "a wall's rigid rotation dropped": (".height / (2 * panel.length)", ".height * 0"),
    "Sugano's axial term removed": ("+ 0.33 * load", ""),
    "the high-axial term of My tripled": ("0.12 * concrete * depth", "0.36 * concrete * depth"),
    "IDA drift halved": ("np.sqrt(peaks.drifts) / prepared.heights", "np.sqrt(peaks.drifts) / prepared.heights / 2"),
    "fragility capacity × 1.5": ("np.append(0, self.intensities), np", "1.5 * np.append(0, self.intensities), np"),
    "fractiles 30/50/70": ("1e300), FRACTILES", "1e300), (30, 50, 70)"),
    "Rayleigh periods ignored": ("if damping.periods:", "if False:"),
    "the sign of a pushover's offset drift flipped": ("offsets[:, ::-1] * (1, -1)", "offsets[:, ::-1] * (-1, 1)"),
}


def main():
    missed = 0
    for name, (right, wrong) in ERRORS.items():
        with tempfile.TemporaryDirectory() as scratch:
            environment = copy_to(folder := Path(scratch))
            sources = {path: path.read_text(encoding="utf-8") for path in (folder / "yure").rglob("*.py")}
            assert sum(text.count(right) for text in sources.values()) == 1, f"{right!r} must stand once"
            for path, text in sources.items():
                path.write_text(text.replace(right, wrong), encoding="utf-8")
            command = [sys.executable, "-m", "pytest", "-x", "-q", "--tb=no", "-n", "auto", *TESTS]
            printed = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True).stdout
        failed = re.search(r"^FAILED (\S+)", printed, re.MULTILINE)
        missed += not failed
        print(f"{name}: {failed[1] if failed else 'NOT NOTICED'}", flush=True)
    return missed
