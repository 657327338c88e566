"""A frame's time step, and the order of its equations."""

from functools import partial
from unittest import mock

import numpy as np

import yure
from benchmarks.timing import seconds, shown
from support.frames import regular_frame, shuffled
from support.made import example
from support.records import el_centro, takatori
from yure import assembly

_ROUNDS = 3


def shuffled_nodes():
    """A whole pushover, with the nodes as the grid gives them and in a random order."""
    in_order = assembly.described
    for size in ((4, 4, 20), (12, 12, 3)):
        push, times = partial(yure.pushover, regular_frame(*size), "ai", until_drift=1 / 100), []
        for _ in range(_ROUNDS):
            with mock.patch.object(assembly, "described", lambda model: shuffled(in_order(model), 0)):
                mixed = seconds(push)
            times.append((seconds(push), mixed))
        usual, mixed = np.min(times, axis=0)
        yield "{} × {} bays and {} storeys".format(*size), shown(usual), shown(mixed), f"{mixed / usual:.2f}"


def step_errors():
    model = example("frame-15")
    scaled = {f"El Centro at {100 * pgv:g} cm/s": el_centro().scaled_to(pgv=pgv) for pgv in (0.25, 0.5, 0.75)}
    for name, motion in ({"Takatori": takatori()} | scaled).items():
        fine, *others = (
            yure.time_history(model, yure.trimmed(motion, 0, 8), step=step) for step in (0.0005, None, 0.0025)
        )
        for result in others:
            errors = [
                np.abs(getattr(result, key).peaks[:, :2] / getattr(fine, key).peaks[:, :2] - 1).max(axis=0)
                for key in ("storey_drift", "storey_shear", "acceleration")
            ]
            yield name, f"{result.step:.2g}", *(" / ".join(f"{100 * each:.1f}" for each in error) for error in errors)
