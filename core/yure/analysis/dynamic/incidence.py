"""How a motion meets a model: which component acts along X, and what a model with one axis feels of it."""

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
    """The whole angle by which the motion is turned. A quarter turn clockwise lays its Y along X."""
    if component == "y" and motion.components == 1:
        raise InputError("incidence.one-component", "“{name}” has only one component", name=motion.name).at(
            field="component"
        )
    second = component == "y" or (component == "stronger" and motion.component_pgvs.argmax() == 1)
    return incidence - math.pi / 2 if second else incidence


def along(motion: Motion, angle: float, axis: int) -> Motion:
    return motion.model_copy(update={"acceleration": rotation(angle).round(15)[[axis]] @ motion.xy})


def felt(structure: Structure, motion: Motion, angle: float) -> Motion:
    """All of it, unless the model has one axis."""
    return motion if structure.only_axis is None else along(motion, angle, structure.only_axis)


@functools.lru_cache(maxsize=1)
def _pgvs(motion: Motion, angle: float, axis: int) -> tuple[float, float, float]:
    return motion.pgv, along(motion, angle, axis).pgv, along(motion, angle, 1 - axis).pgv


def one_axis_notices(structure: Structure, motion: Motion, angle: float) -> Iterator[Message]:
    axis = structure.only_axis
    if axis is None or (motion.components == 1 and (angle, axis) == (0, 0)):
        return
    if (across := along(motion, angle, 1 - axis)).pga <= 1e-6 * motion.pga:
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
    inside, (whole, inside_pgv, across_pgv) = along(motion, angle, axis), _pgvs(motion, angle, axis)
    shares = {"axis": "XY"[axis], "pgv": inside_pgv / max(whole, 1e-300), "pga": inside.pga / motion.pga}
    if inside_pgv < 0.995 * across_pgv:
        yield message(
            "history.stronger-ignored",
            "The stronger component does not act along {axis}. What does has {pgv:.0%} of the motion's PGV and "
            "{pga:.0%} of its PGA.",
            **shares,
        )
    elif inside.pga < 0.9 * across.pga:
        yield message(
            "history.stronger-ignored",
            "What acts along {axis} has the larger PGV, but only {pga:.0%} of the PGA of the other component, which is "
            "stronger in that.",
            **shares,
        )
