"""The lateral load patterns of a push, and the form fields that choose them.

A fixed pattern keeps its shape throughout. A mode-adaptive pushover (MAP, Hirata and Sugawara) updates the pattern
after each step. MAP 1 uses mass times the previous step's displacements, and MAP 2 mass times the first mode of the
secant stiffness.
"""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from yure.analysis.fields import p_delta_field
from yure.analysis.kind import Settings
from yure.analysis.modal.modes import principal_angle
from yure.analysis.static.control import DisplacementControl
from yure.analysis.static.secant_mode import SecantMode
from yure.assembly.grid_frame import HELD_ACROSS
from yure.assembly.members.structure import steel_share
from yure.base.messages import InputError
from yure.base.values import Floats, Number, Positive
from yure.model.standards.building_law import ai_shears, design_period
from yure.show import form, units
from yure.show.language import tr
from yure.solver.system.modes import main_eigenpairs
from yure.solver.system.structure import Structure

type Pattern = Literal["ai", "uniform", "triangular", "mode", "own", "map1", "map2"]


class Loading(Settings):
    """The loading settings that a pushover and the capacity spectrum method share."""

    direction: Number | None = 0.0
    """The direction of the push in rad, anticlockwise from X. None follows the first mode, twist included."""
    own_loads: tuple[Number, ...] | None = None
    """The relative lateral forces of the "own" pattern, from the lowest floor up."""
    design_period: Positive | None = None
    """The period T of the Ai distribution, in s. None takes the Building Standard Law's design period."""
    p_delta: bool = False


def direction_of(structure: Structure, loading: Loading) -> float:
    """The direction of the push in rad, anticlockwise from X. If none is given, it is the elastic first mode's."""
    if loading.direction is None:
        return 0.0 - principal_angle(structure, main_eigenpairs(structure))
    if structure.axes == 1 and abs(np.sin(loading.direction)) > 1e-9:
        raise InputError("push.direction", "this model moves along X only").at(field="direction")
    is_across = structure.plane is not None and abs(np.sin(loading.direction - structure.plane * np.pi / 2)) > 1e-6
    if is_across and any(each.name == HELD_ACROSS for each in structure.elements.elements):
        raise across_a_wall(structure.plane or 0).at(field="direction")
    return loading.direction


def across_a_wall(plane: int) -> InputError:
    """The refusal to move a plane wall in the direction in which it is held."""
    return InputError("push.wall-across", "this wall can be pushed along {axis} only", axis="XY"[plane])


def fixed_forces(structure: Structure, pattern: Pattern, loading: Loading) -> Floats:
    """The relative lateral force on each floor, from the lowest up, for a pattern that needs no mode shape."""
    masses, heights = structure.levels.masses[:, 0], structure.levels.heights_or_one
    match pattern:
        case "ai":
            period = loading.design_period or design_period(heights.sum(), steel_share(structure))
            return -np.diff(ai_shears(masses, period), append=0.0)
        case "triangular":
            return np.asarray(masses * np.cumsum(heights))
        case "own":
            if len(loading.own_loads or ()) != len(masses) or sum(loading.own_loads or ()) <= 0:
                raise InputError(
                    "push.loads",
                    "needs {count} forces with a positive sum, from the lowest floor up",
                    count=len(masses),
                ).at(field="own_loads")
            return np.array(loading.own_loads)
        case _:
            return np.asarray(masses)


def start_pattern(control: DisplacementControl, pattern: Pattern, loading: Loading) -> Callable[[], object]:
    """Set the load pattern of the first step. Returns the function that updates the pattern before each later step."""
    if pattern not in ("mode", "map1", "map2"):
        loads = np.zeros(len(control.influence))
        loads[control.structure.levels.equations[:, : len(control.along)]] = np.outer(
            fixed_forces(control.structure, pattern, loading), control.along
        )
        control.set_pattern(loads)
        return lambda: None
    mode = SecantMode(control, free=loading.direction is None)
    control.set_pattern(mode.loads(mode.update()))
    if pattern == "map1":
        # Each floor's force is its mass times its displacement in the previous step (Hirata and Sugawara, eq. 1).
        return lambda: control.set_pattern(mode.loads(_without_noise(control)))
    return (lambda: control.set_pattern(mode.loads(mode.update()))) if pattern == "map2" else lambda: None


def _without_noise(control: DisplacementControl) -> Floats:
    """The current displacements, with those that are only rounding error set to zero.

    In a symmetric building, MAP 1 would feed that error back into the loads until it grew into a false sway or twist.
    """
    energy = control.system.mass * control.displacement**2
    return np.where(energy < 1e-18 * energy.sum(), 0.0, control.displacement)


def pattern_names() -> dict[str, str]:
    return {
        "ai": "Ai",
        "uniform": tr("Uniform"),
        "triangular": tr("Triangular"),
        "mode": tr("Elastic mode"),
        "own": tr("My own"),
        "map1": "MAP 1",
        "map2": "MAP 2",
    }


def loading_fields(uses: Callable[[str], Callable[[form.Values], bool]]) -> list[form.Field]:
    """The form fields of `Loading`. `uses(pattern)` gives the test of whether the form has that pattern chosen."""
    return [
        form.Numbers(
            "own_loads",
            tr("My own forces"),
            tr("Relative lateral forces from the lowest floor up"),
            blank="",
            wide=True,
            when=uses("own"),
            flags=("--loads",),
        ),
        form.Number(
            "design_period",
            tr("Period for Ai"),
            tr("Empty for 0.02 s a metre of height, or 0.03 s where a member model is of steel"),
            unit=units.SECOND,
            blank=tr("automatic"),
            when=uses("ai"),
        ),
        form.Number(
            "direction",
            tr("Direction"),
            tr("Anticlockwise from X. Empty follows the first mode, twist included."),
            unit=units.DEGREE,
            blank=tr("first mode"),
            flags=("--angle",),
        ),
        p_delta_field(),
    ]


def first_mode_flag() -> form.Field:
    return form.Tick("first_mode", tr("Direction"), tr("Follow the first mode, twist included, instead of an angle"))


def with_first_mode(values: form.Values) -> form.Values:
    """Turn the command line's first-mode flag into `direction=None`. An angle given with it is listed as ignored."""
    if not values.pop("first_mode", False):
        return values
    return {**values, "direction": None, "ignored": (["direction"] if "direction" in values else [])}


def period_used(result: Any) -> form.Values:
    """The period that the Ai distribution takes when `design_period` is left empty, for the table of settings."""
    heights = result.model.storey_heights
    return {"design_period": None if heights is None else design_period(float(heights.sum()), result.model.steel_share)}
