"""Analyses of the model that OpenSeesPy holds."""

import math
import time

from peers.program import ops


def _solve_with(system):
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")


def prepare_history(motion, scale, directions, damping, period, system="BandGeneral"):
    for direction, values in enumerate(motion.acceleration[:directions], 1):
        ops.timeSeries("Path", direction, "-dt", motion.dt, "-values", *values, "-factor", scale)
        ops.pattern("UniformExcitation", direction, direction, "-accel", direction)
    ops.rayleigh(0.0, 0.0, damping * period / math.pi, 0.0)
    _solve_with(system)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def prepare_push(loads, node, increment):
    """`loads` are forces along X by node."""
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for loaded, force in loads.items():
        ops.load(loaded, force, 0.0, 0.0, 0.0, 0.0, 0.0)
    # Rigid floors make the band wide; this is the quickest solver that converges.
    _solve_with("UmfPack")
    ops.integrator("DisplacementControl", node, 1, increment)
    ops.analysis("Static")


def timed_analysis(*arguments):
    """Seconds spent in one `analyze` call, with no recorder and no Python loop."""
    start = time.perf_counter()
    status = ops.analyze(*arguments)
    seconds = time.perf_counter() - start
    assert status == 0, "OpenSees did not converge"
    return seconds
