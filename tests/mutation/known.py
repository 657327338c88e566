"""Planted errors, each of which must fail a test. Those outside the solver once passed every test."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from mutation.scratch import copy_to


class Error(NamedTuple):
    name: str
    source: str
    """The file in `yure`."""
    right: str
    """The text to replace. It must stand once in that file."""
    wrong: str
    tests: str
    """The file of tests that must notice. Running only that file keeps the whole list to a few minutes."""


# fmt: off
ERRORS = [
    Error("P-Δ from one floor's weight only", "assembly/p_delta.py",
          "-GRAVITY * above.sum()", "-GRAVITY * above[0]", "core/solver/test_builder.py"),
    Error("P-Δ without twist", "assembly/p_delta.py",
          "-GRAVITY * inertia", "0 * inertia", "core/models/test_plans.py"),
    Error("a wall's strength doubled", "model/standards/concrete.py",
          "* thickness * 7 / 8 * effective_depth", "* thickness * 7 / 4 * effective_depth",
          "core/walls/test_wall_closed_forms.py"),
    Error("a wall that yields above its foot", "model/walls/strips.py",
          "((0.0, 1 / 6), (1 / 2", "((0.2, 1 / 6), (1 / 2", "core/walls/test_wall_closed_forms.py"),
    Error("an opening's stiffness factor", "model/standards/concrete.py",
          "1 - 1.25 * ratio", "1 - ratio", "core/walls/test_wall_closed_forms.py"),
    Error("a wall's load left out of P-Δ", "assembly/members/structure.py",
          "-load / height", "0 * load / height", "core/walls/test_walls_in_member_models.py"),
    Error("a wall's rigid rotation dropped", "assembly/walls.py",
          "(height / length, edges[0].mean)", "(0.0, edges[0].mean)", "core/walls/test_wall_closed_forms.py"),
    Error("Sugano's axial term removed", "model/standards/concrete.py",
          " + 0.33 * axial_ratio", "", "core/models/test_formulas.py"),
    Error("the high-axial term of My tripled", "model/standards/concrete.py",
          "0.12 * concrete * depth", "0.36 * concrete * depth", "core/models/test_formulas.py"),
    Error("IDA drift halved", "analysis/dynamic/tasks.py",
          "1:]) / self.heights", "1:]) / self.heights / 2", "quantities/test_study_ida.py"),
    Error("fragility capacity × 1.5", "analysis/ida/result.py",
          "np.append(0, self.intensities), np", "1.5 * np.append(0, self.intensities), np",
          "quantities/test_study_ida.py"),
    Error("fractiles 30/50/70", "analysis/ida/result.py",
          "1e300), FRACTILES", "1e300), (30, 50, 70)", "quantities/test_study_ida.py"),
    Error("Rayleigh periods ignored", "solver/system/damping.py",
          "if damping.periods:", "if False:", "core/solver/test_damping.py"),
    Error("the twist of the floor below left out of a drift", "solver/system/levels.py",
          "drifts[floor, 0] += levels.levers[floor, 0] * twist", "pass", "core/solver/test_invariance.py"),
    Error("a rigid floor's twist with the wrong sign along X", "solver/system/builder.py",
          "- along_x * (point[1] - y)", "+ along_x * (point[1] - y)", "core/models/test_plans.py"),
    Error("a member's shear deformation dropped", "solver/elements/contract.py",
          "1 / (self.shear_stiffness * self.length)", "0.0", "core/solver/test_builder.py"),
    Error("Newmark's acceleration without its last value", "solver/integrators/newmark.py",
          "(velocity - before) - committed.acceleration[equation]", "(velocity - before)",
          "core/solver/test_history.py"),
    Error("Takeda's unloading stiffness never degrades", "solver/materials/hysteresis/trilinear.py",
          "** -p[EXPONENT]", "** 0.0", "core/solver/test_hysteresis.py"),
    Error("an oil damper's relief force that of one damper", "solver/materials/maxwell.py",
          "damper.count * (damper.relief_force or math.inf)", "damper.relief_force or math.inf",
          "core/solver/test_devices.py"),
    Error("a resultant drift without its Y part", "solver/recorders/storeys.py",
          "drift += peaks.drifts[floor, 1] ** 2", "pass", "core/analyses/test_studies.py"),
    Error("a steel column's Mp without its axial force", "model/standards/steel.py",
          "1.18) * (1 - axial_ratio)", "1.18) * (1 - 0 * axial_ratio)", "core/members/test_member_closed_forms.py"),
    Error("a member model's P-Δ reversed", "assembly/members/structure.py",
          "float(forces[first]) / length", "-float(forces[first]) / length",
          "core/members/test_member_closed_forms.py"),
    Error("a tube's torque without Bredt's 2", "model/members/strengths.py",
          "2 * inside * section.wall", "inside * section.wall", "core/members/test_member_guards.py"),
    Error("a brace's buckling curve", "model/components/braces.py",
          "4 / self.euler_ratio + 0.6", "2 / self.euler_ratio + 0.6", "core/members/test_member_verdicts.py"),
    Error("a bearing's N·δ not halved", "analysis/members/envelopes.py",
          "np.hypot(*sways.T) / 2", "np.hypot(*sways.T)", "core/members/test_member_guards.py"),
    Error("a path in plan taken at its first guess", "analysis/cyclic/actuators.py",
          "forces + self._stiffnesses * miss", "forces + 0 * miss",
          "quantities/loading/test_paths_in_plan.py"),
    Error("a drift angle over the first storey's height", "analysis/cyclic/loop.py",
          "float(heights.sum())", "float(heights[0])",
          "quantities/loading/test_paths_in_plan.py"),
    Error("a sequence's motions turned clockwise", "analysis/sequence/joining.py",
          "rotation(self.turn)", "rotation(-self.turn)",
          "quantities/loading/test_sequence.py"),
    Error("a motion's ductility kept from the one before", "analysis/sequence/part_peaks.py",
          "[sections.peak_curvatures]", "[]",
          "quantities/loading/test_sequence.py"),
    Error("added drift from the undamaged position", "analysis/sequence/stepping.py",
          "floors[:, each] - origin[each]", "floors[:, each]",
          "quantities/loading/test_sequence.py"),
    Error("a place in plan twisted the wrong way", "analysis/measured/places.py",
          "(-y, x)[axis]", "(y, x)[axis]",
          "quantities/loading/test_measured.py"),
    Error("computed over measured", "analysis/measured/comparison.py",
          "self.measured_peak.value / computed", "computed / self.measured_peak.value",
          "quantities/loading/test_measured.py"),
]
# fmt: on


def failing_test(error):
    """The name of the first test that fails once the error is planted, or None."""
    with tempfile.TemporaryDirectory() as scratch:
        environment = copy_to(folder := Path(scratch))
        source = folder / "yure" / error.source
        source.write_text(source.read_text(encoding="utf-8").replace(error.right, error.wrong), encoding="utf-8")
        # A changed solver is compiled anew, and its kernels must not fill the user's cache.
        if error.source.startswith("solver/"):
            environment["YURE_CACHE"] = str(folder / "cache")
        command = [sys.executable, "-m", "pytest", "-x", "-q", "--tb=no", "-m", "", f"tests/{error.tests}"]
        printed = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True).stdout
    failed = re.search(r"^FAILED (\S+)", printed, re.MULTILINE)
    return failed and failed[1]


def main(words):
    """Plants the errors whose names hold any of `words`, or all of them. Returns how many went unnoticed."""
    missed = 0
    for error in ERRORS:
        if not words or any(word in error.name for word in words):
            failed = failing_test(error)
            missed += not failed
            print(f"{error.name}: {failed or 'NOT NOTICED'}", flush=True)
    return missed
