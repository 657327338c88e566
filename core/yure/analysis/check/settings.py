"""What a design check is asked."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Annotated, Any, Literal, Self

from pydantic import Field

from yure.analysis.dynamic.incidence import Component
from yure.analysis.fields import Step, along_x_field, has_devices, p_delta_field, property_options, step_field
from yure.analysis.kind import Settings
from yure.base.messages import InputError
from yure.base.values import Number, Positive, Value, not_a_choice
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
"""Unconfirmed."""
_MOST_PGV, _MOST_STRAIN = 5, 10


class CheckLevel(Value):
    """A strength of shaking, with what the building must keep to under it. A limit of None is not checked."""

    shaking: Shaking = "very-rare"
    """Chooses the design waves."""
    pgv: Annotated[Number, Field(gt=0, le=_MOST_PGV)] | None = None
    """That records are scaled to; None leaves them as they are."""
    scale: Annotated[Number, Field(gt=0, le=10)] = 1.0
    """A further factor on records and design waves alike."""
    drift_limit: Angle | None = None
    ductility_limit: Positive | None = None
    member_limit: Positive | None = None
    residual_limit: Angle | None = None
    acceleration_limit: Positive | None = None
    bearing_limit: Positive | None = None
    """None for the isolation storey's clearance."""
    strain_limit: Annotated[Number, Field(gt=0, le=_MOST_STRAIN)] | None = None
    isolation_limit: Positive | None = None
    damper_force_limit: Positive | None = None
    stroke_limit: Positive | None = None

    @classmethod
    def customary(cls, shaking: Shaking, **changes: Any) -> Self:
        return cls(**{"shaking": shaking, **CUSTOMARY.get(shaking, {}), **changes})


LIMITS = tuple(key for key in CheckLevel.model_fields if key.endswith("_limit"))


def level_fields() -> list[form.Field]:
    none, customary = tr("none"), tr("The defaults are customary, and unconfirmed.")
    single = tr("1 is a member's yield point. Its outermost bars may yield a little sooner.")
    whole = tr("1 is the storey's yield point. Some of its springs may yield sooner: limit the member ductility too.")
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
        form.Number("ductility_limit", tr("Storey ductility up to"), f"{whole} {customary}", blank=none),
        form.Number("member_limit", tr("Member ductility up to"), f"{single} {customary}", blank=none),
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
    ]


def _device_fields(none: str, customary: str) -> list[form.Field]:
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


def _following(last: form.Values) -> form.Values:
    """After level 1 comes level 2, and after that a margin."""
    return (
        dict(CheckLevel.customary("very-rare")) if last["shaking"] == "rare" else {**last, "scale": 1.5 * last["scale"]}
    )


class CheckSettings(Settings):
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

    @property
    def needs_motions(self) -> bool:
        return not self.waves

    def runs_alike(self, other: object) -> bool:
        """Whether `other` differs in its limits at most, so that the same runs serve both."""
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
                following=_following,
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
                tr("Empty for 0.02 s a metre of height"),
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
        ]


def level_flags() -> list[form.Field]:
    """Each takes one value for all levels, or one for each."""
    each = tr("One value, or one for each level.")
    return [
        form.Numbers(field.key, field.label, f"{field.tip.rstrip('.')}. {each}", unit=field.unit)
        if field.key != "pgv"
        else form.Numbers("pgv", field.label, tr("One value for each level, such as 0.25,0.5"), unit=units.Unit("m/s"))
        for field in level_fields()[1:]
    ]


def _for_each_level(given: form.Values, count: int) -> list[form.Values]:
    """Each value is one for all levels, or a list with one for each."""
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
    """For `with_levels`. Design waves of known levels, with no record beside them, ask for those levels."""
    levels = {motion.design_level for motion in motions}
    return {"shakings": sorted(map(str, levels))} if "rare" in levels and None not in levels else {}


def with_levels(values: form.Values) -> form.Values:
    """From a level's values, each one or a list. The customary limits hold unless some limit is given."""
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
    for index, own in enumerate(_for_each_level(given, count)):
        if isinstance(own.get("pgv"), int | float) and own["pgv"] > _MOST_PGV:
            raise InputError("field.le", "is in m/s, so 50 cm/s is 0.5; it must be at most 5").at(field="pgv")
        pgv = CheckLevel(**own).pgv
        shaking: Shaking = "rare" if pgv and pgv <= CUSTOMARY["rare"]["pgv"] else "very-rare"
        shaking = shakings[index % len(shakings)] if shakings else shaking
        is_own = given.keys() & set(LIMITS)
        levels.append(
            CheckLevel(shaking=shaking, **own) if is_own else CheckLevel.customary(shaking, **{"pgv": None, **own})
        )
    return {**others, "levels": levels}


def with_limits(settings: CheckSettings, limits: form.Values) -> CheckSettings:
    """With these limits changed. Each is one value, or one for each level."""
    for key in limits.keys() - set(LIMITS):
        raise not_a_choice(key, key, LIMITS)
    changes = _for_each_level(limits, len(settings.levels))
    return settings.replace(levels=[level.replace(**own) for level, own in zip(settings.levels, changes, strict=True)])
