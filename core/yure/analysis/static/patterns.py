"""Load patterns, and keeping the steps of a push."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from yure.analysis.fields import p_delta_field
from yure.analysis.kind import Settings
from yure.analysis.modal.modes import principal_angle
from yure.analysis.static.control import DisplacementControl
from yure.analysis.static.secant_mode import SecantMode
from yure.base.messages import InputError
from yure.base.values import Floats, Number, Positive
from yure.model.standards.building_law import ai_shears, design_period
from yure.show import form, units
from yure.show.language import tr
from yure.solver.system.modes import main_eigenpairs
from yure.solver.system.structure import Structure

type Pattern = Literal["ai", "uniform", "triangular", "mode", "own", "map1", "map2"]


class Loading(Settings):
    direction: Number | None = 0.0
    """Anticlockwise from X. None follows the first mode, twist included."""
    own_loads: tuple[Number, ...] | None = None
    """Relative lateral forces from the lowest floor up."""
    design_period: Positive | None = None
    """For Ai; None for 0.02 s a metre of height."""
    p_delta: bool = False


def direction_of(structure: Structure, loading: Loading) -> float:
    if loading.direction is None:
        return 0.0 - principal_angle(structure, main_eigenpairs(structure))
    if structure.axes == 1 and abs(np.sin(loading.direction)) > 1e-9:
        raise InputError("push.direction", "this model moves along X only").at(field="direction")
    return loading.direction


def fixed_forces(structure: Structure, pattern: Pattern, loading: Loading) -> Floats:
    """One lateral force a floor."""
    masses, heights = structure.levels.masses[:, 0], structure.levels.heights_or_one
    match pattern:
        case "ai":
            return -np.diff(ai_shears(masses, loading.design_period or design_period(heights.sum())), append=0.0)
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
    """Set the first step's loads. Returns what to call before each later step."""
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
        # Hirata and Sugawara, eq. 1.
        return lambda: control.set_pattern(mode.loads(_without_noise(control)))
    return (lambda: control.set_pattern(mode.loads(mode.update()))) if pattern == "map2" else lambda: None


def _without_noise(control: DisplacementControl) -> Floats:
    """In a symmetric building, rounding error would be fed back and grow into a sway or twist of its own."""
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
            tr("Empty for 0.02 s a metre of height"),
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
    if not values.pop("first_mode", False):
        return values
    return {**values, "direction": None, "ignored": ["direction"] * ("direction" in values)}


def period_used(result: Any) -> form.Values:
    heights = result.model.storey_heights
    return {"design_period": None if heights is None else design_period(float(heights.sum()))}
