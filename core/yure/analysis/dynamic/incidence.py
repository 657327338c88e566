"""The direction in which a motion acts on a model, and the part of it that a model with one axis feels."""

import functools
import math
from collections.abc import Iterator
from typing import Literal

from yure.base.messages import InputError, Message, message
from yure.motion.motion import Motion, rotation
from yure.solver.system.structure import Structure

type Component = Literal["x", "y", "stronger"]
"""The motion's component that is laid along the model's X axis. The stronger one has the larger PGV."""


def turn(motion: Motion, component: Component, incidence: float) -> float:
    """The total angle by which the motion is turned anticlockwise, in rad.

    It is `incidence`, less a quarter turn if the motion's Y component is to act along the model's X axis.
    """
    if component == "y" and motion.components == 1:
        raise InputError("incidence.one-component", "“{name}” has only one component", name=motion.name).at(
            field="component"
        )
    second = component == "y" or (component == "stronger" and motion.component_pgvs.argmax() == 1)
    return incidence - math.pi / 2 if second else incidence


def along(motion: Motion, angle: float, axis: int) -> Motion:
    """The motion's component along the model's `axis` (0 for X, 1 for Y), after the motion is turned by `angle`."""
    return motion.model_copy(update={"acceleration": rotation(angle).round(15)[[axis]] @ motion.xy})


def acting_motion(structure: Structure, motion: Motion, angle: float) -> Motion:
    """The part of the motion that acts on the structure: all of it, or for a model with one axis the part along it."""
    return motion if structure.only_axis is None else along(motion, angle, structure.only_axis)


@functools.lru_cache(maxsize=1)
def _pgvs(motion: Motion, angle: float, axis: int) -> tuple[float, float, float]:
    """The PGVs of the whole motion, of its part along `axis`, and of its part across `axis`, in m/s."""
    return motion.pgv, along(motion, angle, axis).pgv, along(motion, angle, 1 - axis).pgv


@functools.lru_cache(maxsize=1)
def _pgas(motion: Motion, angle: float, axis: int) -> tuple[float, float, float]:
    """The PGAs of the whole motion, of its part along `axis`, and of its part across `axis`, in m/s²."""
    return motion.pga, along(motion, angle, axis).pga, along(motion, angle, 1 - axis).pga


def one_axis_notices(structure: Structure, motion: Motion, angle: float) -> Iterator[Message]:
    """Notices for a model with one axis, when part of the turned motion acts across that axis."""
    axis = structure.only_axis
    if axis is None or (motion.components == 1 and (angle, axis) == (0, 0)):
        return
    whole_pga, along_pga, across_pga = _pgas(motion, angle, axis)
    if across_pga <= 1e-6 * whole_pga:
        return
    if structure.axes == 1:
        yield message("history.one-axis", "This model moves along X only, so it feels only the motion along X.")
    else:
        yield message(
            "history.out-of-plane",
            "The frame has no beams or walls along {axis}, yet is shaken that way too, where its columns stand as "
            "free cantilevers. Resultants include that sway.",
            axis="YX"[axis],
        )
    whole_pgv, along_pgv, across_pgv = _pgvs(motion, angle, axis)
    shares = {"axis": "XY"[axis], "pgv": along_pgv / max(whole_pgv, 1e-300), "pga": along_pga / whole_pga}
    if along_pgv < 0.995 * across_pgv:
        yield message(
            "history.stronger-ignored",
            "The stronger component does not act along {axis}. What does has {pgv:.0%} of the motion's PGV and "
            "{pga:.0%} of its PGA.",
            **shares,
        )
    elif along_pga < 0.9 * across_pga:
        yield message(
            "history.stronger-ignored",
            "What acts along {axis} has the larger PGV, but only {pga:.0%} of the PGA of the other component, which is "
            "stronger in that.",
            **shares,
        )
