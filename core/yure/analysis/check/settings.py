"""The settings of a design check: its levels of shaking, their limits, and how the motions are run."""

from collections.abc import Sequence
from functools import partial
from operator import attrgetter
from typing import Annotated, Any, Literal, Self

from pydantic import Field

from yure.analysis.check.values import CRITERIA
from yure.analysis.dynamic.incidence import Component
from yure.analysis.dynamic.storey_display import quantities
from yure.analysis.dynamic.storey_peaks import APART, storeys_with
from yure.analysis.fields import (
    Step,
    along_x_field,
    has_devices,
    p_delta_field,
    property_options,
    step_field,
    vertical_field,
)
from yure.analysis.kind import Settings
from yure.base.messages import InputError
from yure.base.values import Number, Positive, Value, not_a_choice
from yure.model import Model
from yure.model.components.devices import Properties
from yure.motion.motion import Motion
from yure.motion.purpose import Shaking
from yure.show import form, units
from yure.show.language import tr

Angle = Annotated[Number, Field(gt=0, le=0.2)]
MOST_LEVELS = 4
CUSTOMARY: dict[str, dict[str, float]] = {
    "rare": {"pgv": 0.25, "drift_limit": 1 / 200, "ductility_limit": 1.0, "member_limit": 1.0},
    "very-rare": {"pgv": 0.5, "drift_limit": 1 / 100, "ductility_limit": 2.0, "member_limit": 4.0, "strain_limit": 2.5},
}
"""The PGV (m/s) and limits that are customary at levels 1 and 2. They are not confirmed against any standard."""
# The largest PGV (m/s) and shear strain accepted. A larger number was probably meant in cm/s or per cent.
_MOST_PGV, _MOST_STRAIN = 5, 10


class CheckLevel(Value):
    """One level of a design check: a strength of shaking, and the limits that the response must keep to under it.

    shaking: "rare" for level 1, or "very-rare" for level 2, the default. It chooses the design waves that are run.
    pgv: The peak ground velocity that records are scaled to, in m/s. None leaves them as they are.
    scale: A further factor on records and design waves alike. It is 1 by default.
    drift_limit: The limit on the storey drift angle, at the centre of mass and at the worst frame, in rad.
    ductility_limit: The limit on the storey ductility.
    member_limit: The limit on the member ductility.
    residual_limit: The limit on the residual drift angle, in rad.
    acceleration_limit: The limit on any floor's absolute acceleration, in m/s².
    bearing_limit: The limit on a bearing's displacement, in m. The isolation storey's clearance always applies too.
    strain_limit: The limit on the shear strain of a bearing's rubber, as a ratio: 2.5 is 250 %.
    isolation_limit: The limit on the isolation storey's shear over the weight above.
    damper_force_limit: The limit on one damper's force, in kN.
    stroke_limit: The limit on a damper's stroke, with its brace's deformation, in m.
    brace_limit: The limit on the ductility of a member model's braces. Without it they keep to `member_limit`.
    oil_force_limit, viscous_force_limit: The limits on the force of one damper of that kind alone, in kN.
    oil_stroke_limit, viscous_stroke_limit, friction_stroke_limit: The limits on the stroke of that kind alone, in m.
    steel_damper_limit: The limit on the ductility of a steel damper.

    Every limit is None by default, and is then not checked. `CheckLevel.customary` gives the customary values below.
    They are not confirmed against any standard.

        shaking       pgv    drift_limit   ductility_limit   member_limit   strain_limit
        "rare"        0.25   1/200         1                 1              None
        "very-rare"   0.5    1/100         2                 4              2.5

    Example:
        level = yure.CheckLevel(pgv=0.5, drift_limit=1 / 100, acceleration_limit=10.0)
        model = yure.load_model("example:shear-5-standard")
        result = yure.design_check(model, [yure.example_motion("pulse")], levels=[level])
    """

    shaking: Shaking = "very-rare"
    """The level of the design waves that are run."""
    pgv: Annotated[Number, Field(gt=0, le=_MOST_PGV)] | None = None
    """The PGV that records are scaled to, in m/s. None leaves them as they are."""
    scale: Annotated[Number, Field(gt=0, le=10)] = 1.0
    """A further factor on records and design waves alike."""
    drift_limit: Angle | None = None
    ductility_limit: Positive | None = None
    member_limit: Positive | None = None
    residual_limit: Angle | None = None
    acceleration_limit: Positive | None = None
    bearing_limit: Positive | None = None
    """With None, the isolation storey's clearance is the only limit."""
    strain_limit: Annotated[Number, Field(gt=0, le=_MOST_STRAIN)] | None = None
    isolation_limit: Positive | None = None
    damper_force_limit: Positive | None = None
    stroke_limit: Positive | None = None
    brace_limit: Positive | None = None
    oil_force_limit: Positive | None = None
    oil_stroke_limit: Positive | None = None
    viscous_force_limit: Positive | None = None
    viscous_stroke_limit: Positive | None = None
    steel_damper_limit: Positive | None = None
    friction_stroke_limit: Positive | None = None

    @classmethod
    def customary(cls, shaking: Shaking, **changes: Any) -> Self:
        """A level with the customary PGV and limits for this `shaking`. `changes` replace any of its fields."""
        return cls(**{"shaking": shaking, **CUSTOMARY.get(shaking, {}), **changes})


LIMITS = tuple(key for key in CheckLevel.model_fields if key.endswith("_limit"))
"""The names of the fields of `CheckLevel` that are limits."""


def level_fields() -> list[form.Field]:
    """The form's fields for one `CheckLevel`."""
    none, customary = tr("none"), tr("The defaults are customary, and unconfirmed.")
    member_tip = tr("1 is a member's yield point. Its outermost bars may yield a little sooner.")
    storey_tip = tr(
        "1 is the storey's yield point. Some of its springs may yield sooner: limit the member ductility too."
    )
    return [
        form.Choice(
            "shaking",
            tr("Shaking"),
            tr("Level 1 takes the rare design waves, level 2 the very rare"),
            options=[("rare", tr("Level {number}", number=1)), ("very-rare", tr("Level {number}", number=2))],
            flags=(),
        ),
        form.Number(
            "pgv",
            tr("Records scaled to PGV"),
            tr("Empty for records as they are. Design waves are not scaled."),
            unit=units.Unit("cm/s", 100),
            blank=tr("as they are"),
        ),
        form.Number("scale", tr("Further factor"), tr("On records and design waves alike, as for a margin")),
        form.Number(
            "drift_limit",
            tr("Drift angle up to"),
            f"{tr('At the centre of mass and at the worst frame.')} {customary}",
            unit=units.RADIAN,
            blank=none,
            reciprocal=True,
        ),
        form.Number("ductility_limit", tr("Storey ductility up to"), f"{storey_tip} {customary}", blank=none),
        form.Number("member_limit", tr("Member ductility up to"), f"{member_tip} {customary}", blank=none),
        form.Number(
            "residual_limit",
            tr("Residual drift angle up to"),
            tr("Once the building has come to rest, at the centre of mass and at the worst frame"),
            unit=units.RADIAN,
            blank=none,
            reciprocal=True,
        ),
        form.Number(
            "acceleration_limit",
            tr("Floor acceleration up to"),
            tr("Of any floor"),
            unit=units.acceleration(),
            blank=none,
        ),
        *_device_fields(none, customary),
        *_fields_apart(none),
    ]


def _device_fields(none: str, customary: str) -> list[form.Field]:
    """The form's fields for the three limits on bearings and the two limits on dampers."""
    described = (
        (
            "bearing_limit",
            tr("Bearing displacement up to"),
            tr("Empty for the isolation storey's clearance"),
            units.length(),
        ),
        (
            "strain_limit",
            tr("Shear strain up to"),
            f"{tr('Of bearings whose rubber thickness is given.')} {customary}",
            units.PER_CENT,
        ),
        ("isolation_limit", tr("Isolation shear coefficient up to"), tr("Its shear over the weight above"), units.NONE),
        ("damper_force_limit", tr("Damper force up to"), tr("Of one damper"), units.FORCE),
        ("stroke_limit", tr("Damper stroke up to"), tr("With the brace's deformation"), units.length()),
    )
    return [
        form.Number(
            key,
            label,
            tip,
            unit=unit,
            blank=none if place else tr("clearance"),
            suits=attrgetter("all_bearings" if place < 3 else "all_dampers"),
            idle=(None, CUSTOMARY["very-rare"].get(key)),
        )
        for place, (key, label, tip, unit) in enumerate(described)
    ]


def _fields_apart(none: str) -> list[form.Field]:
    """The form's fields for the limits on braces, and on single kinds of damper."""
    of_kind = tr("For this kind of damper alone. The limits on all dampers apply too.")
    return [
        form.Number(
            CRITERIA[quantity],
            tr("{quantity} up to", quantity=(shown := quantities()[quantity]).label),
            tr("Empty for the limit on member ductility. A brace that buckles is at 1 when it does.")
            if kind == "brace"
            else of_kind,
            unit=shown.unit,
            blank=tr("as members") if kind == "brace" else none,
            suits=partial(_has, kind),
            idle=(None,),
        )
        for quantity, kind in APART.items()
    ]


def _has(kind: str, model: Model) -> bool:
    return bool(storeys_with(model, kind))


def _next_level(last: form.Values) -> form.Values:
    """The level that the form adds after `last`: level 2 after level 1, or else `last` at 1.5 times its scale."""
    return (
        dict(CheckLevel.customary("very-rare")) if last["shaking"] == "rare" else {**last, "scale": 1.5 * last["scale"]}
    )


class CheckSettings(Settings):
    """The options of `yure.design_check`. `fields` explains each."""

    kind: Literal["check"] = "check"
    levels: Annotated[tuple[CheckLevel, ...], Field(min_length=1, max_length=MOST_LEVELS)] = (
        CheckLevel(**CUSTOMARY["very-rare"] | {"pgv": None}),
    )
    waves: Annotated[int, Field(strict=True, ge=0, le=20)] = 0
    ground: Literal["bedrock", "1", "2", "3"] = "2"
    zone: Annotated[Number, Field(gt=0, le=2)] = 1.0
    properties: Annotated[tuple[Properties, ...], Field(min_length=1)] = ("standard", "lower", "upper")
    component: Component = "x"
    angles: Annotated[tuple[Number, ...], Field(min_length=1, max_length=72)] | None = None
    design_period: Positive | None = None
    design_coefficient: Annotated[Number, Field(gt=0, le=3)] | None = None
    step: Step | None = None
    p_delta: bool = False
    vertical: bool = False

    @property
    def needs_motions(self) -> bool:
        return not self.waves

    def runs_alike(self, other: object) -> bool:
        """Whether `other` differs from these settings only in its limits, so that the same runs serve both."""
        return isinstance(other, CheckSettings) and self._without_limits() == other._without_limits()

    def _without_limits(self) -> Self:
        levels = tuple(level.model_copy(update=dict.fromkeys(LIMITS)) for level in self.levels)
        return self.model_copy(update={"levels": levels})

    @staticmethod
    def fields() -> list[form.Field]:
        automatic, grounds = tr("automatic"), [(key, tr("ground {type}", type=key)) for key in "123"]
        return [
            form.Number(
                "waves",
                tr("Notification waves"),
                tr("How many random-phase waves are made for each level, besides the motions given"),
                whole=True,
            ),
            form.Choice(
                "ground",
                tr("Ground"),
                tr("For the notification waves and for Rt"),
                options=[("bedrock", tr("bedrock")), *grounds],
            ),
            form.Number("zone", tr("Zone factor"), tr("Z, for the notification waves and the design shear")),
            form.Several(
                "levels",
                tr("Levels and criteria (defaults are customary, unconfirmed)"),
                tr("Every motion is run at each level, in each direction"),
                parts=level_fields(),
                following=_next_level,
                most=MOST_LEVELS,
                wide=True,
                flags=(),
            ),
            form.Ticks(
                "properties",
                tr("Device properties"),
                tr("Those are run for which some bearing or damper has factors"),
                options=property_options(),
                wide=True,
                suits=has_devices,
            ),
            along_x_field(),
            form.Numbers(
                "angles",
                tr("Angles"),
                tr(
                    "Turns of each motion, anticlockwise. Empty for 0° and 90°, as far as anything then acts on the "
                    "model. A check that lacks one of those two does not pass."
                ),
                unit=units.DEGREE,
                blank=automatic,
            ),
            form.Number(
                "design_period",
                tr("Period for Ai"),
                tr("Empty for 0.02 s a metre of height, or 0.03 s where a member model is of steel"),
                unit=units.SECOND,
                blank=automatic,
            ),
            form.Number(
                "design_coefficient",
                tr("Design base shear coefficient"),
                tr("Of the Ai design shear, which is drawn for comparison. Empty for 0.2·Z·Rt."),
                blank=automatic,
                wide=True,
            ),
            step_field(),
            p_delta_field(),
            vertical_field(),
        ]


def level_flags() -> list[form.Field]:
    """The command-line flags for the fields of a level. Each takes one value for all levels, or one for each level."""
    each = tr("One value, or one for each level.")
    return [
        form.Numbers(field.key, field.label, f"{field.tip.rstrip('.')}. {each}", unit=field.unit)
        if field.key != "pgv"
        else form.Numbers("pgv", field.label, tr("One value for each level, such as 0.25,0.5"), unit=units.Unit("m/s"))
        for field in level_fields()[1:]
    ]


def _for_each_level(given: form.Values, count: int) -> list[form.Values]:
    """Split the values `given` into one dict for each of `count` levels.

    Each value is either one for all levels, or a list with one for each.
    """
    lists = {key: _as_list(value) for key, value in given.items()}
    for key, each in lists.items():
        if len(each) not in (1, count) or not count:
            raise InputError("check.count", "needs one value, or one for each of the {count} levels", count=count).at(
                field=key
            )
    if any(isinstance(each, int | float) and each > _MOST_STRAIN for each in lists.get("strain_limit", ())):
        raise InputError("field.le", "is a ratio, so 250 % is 2.5; it must be at most 10").at(field="strain_limit")
    return [{key: each[index % len(each)] for key, each in lists.items()} for index in range(count)]


def _as_list(value: Any) -> list[Any]:
    return list(value) if hasattr(value, "__len__") and not isinstance(value, str) else [value]


def shakings_of(motions: Sequence[Motion]) -> form.Values:
    """The levels that the motions imply, as the `shakings` entry that `with_levels` reads.

    The entry is given only if every motion is a design wave of a known level, and one of them is for level 1. Otherwise
    the result is empty, and the default level serves.
    """
    levels = {motion.design_level for motion in motions}
    return {"shakings": sorted(map(str, levels))} if "rare" in levels and None not in levels else {}


def with_levels(values: form.Values) -> form.Values:
    """The settings' values, with `pgv`, `scale` and the limits gathered into `levels`.

    Each of those is one value for all levels, or a list with one for each. The customary limits apply unless some limit
    is given.
    """
    given = {key: values[key] for key in ("pgv", "scale", *LIMITS) if values.get(key) is not None}
    others = {key: value for key, value in values.items() if key not in ("pgv", "scale", "shakings", *LIMITS)}
    if "levels" in others and given:
        raise InputError("check.twice", "cannot be given beside levels").at(field=next(iter(given)))
    count = max(len(_as_list(given.get(key, 0))) for key in ("pgv", "scale"))
    shakings = values.get("shakings", []) if "pgv" not in given and "levels" not in others else []
    if len(shakings) == 1 or count in (1, len(shakings)):
        count = max(count, len(shakings))
    else:
        shakings = []
    if not given and not shakings:
        return others
    levels = []
    for index, level_values in enumerate(_for_each_level(given, count)):
        if isinstance(level_values.get("pgv"), int | float) and level_values["pgv"] > _MOST_PGV:
            raise InputError("field.le", "is in m/s, so 50 cm/s is 0.5; it must be at most 5").at(field="pgv")
        pgv = CheckLevel(**level_values).pgv
        shaking: Shaking = "rare" if pgv and pgv <= CUSTOMARY["rare"]["pgv"] else "very-rare"
        shaking = shakings[index % len(shakings)] if shakings else shaking
        has_limits = given.keys() & set(LIMITS)
        levels.append(
            CheckLevel(shaking=shaking, **level_values)
            if has_limits
            else CheckLevel.customary(shaking, **{"pgv": None, **level_values})
        )
    return {**others, "levels": levels}


def with_limits(settings: CheckSettings, limits: form.Values) -> CheckSettings:
    """The settings with these limits changed. Each limit is one value for all levels, or a list with one for each."""
    for key in limits.keys() - set(LIMITS):
        raise not_a_choice(key, key, LIMITS)
    changes = _for_each_level(limits, len(settings.levels))
    return settings.replace(
        levels=[level.replace(**change) for level, change in zip(settings.levels, changes, strict=True)]
    )
