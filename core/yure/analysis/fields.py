"""The fields of each kind's settings. Forms are made of them, and reports list them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from yure.analysis.ida.display import demand_axes, measure_axes
from yure.analysis.pushover.display import pattern_names
from yure.analysis.springs.display import rule_names
from yure.show import units
from yure.show.language import tr
from yure_app.gui.widgets.fields import Choice, Field, Number, Numbers, Tick, Ticks, Values, equals


def _step() -> Field:
    return Number(
        "step",
        tr("Time step"),
        tr("Empty for 0.005 s, or finer if the record or the model needs it"),
        unit=units.SECOND,
        blank=tr("automatic"),
    )


def _incidence() -> Field:
    return Number("incidence", tr("Turned by"), tr("A further turn of the motion, anticlockwise"), unit=units.DEGREE)


def component_options(names: Sequence[str] = "XY") -> list[tuple[object, str]]:
    own = [(key, tr("Component {name}", name=name)) for key, name in zip("xy", names, strict=False)]
    return [*own, ("stronger", tr("The stronger component"))]


def _along_x() -> Field:
    tip = tr("The component of the motion that acts along the model's X axis. The stronger one has the larger PGV.")
    return Choice("component", tr("Along the model's X axis"), tip, options=component_options(), wide=True)


def _scale() -> Field:
    return Number("scale", tr("Scale"), tr("Factor on the ground acceleration"))


def _p_delta() -> Field:
    return Tick("p_delta", tr("P-Δ effect"), tr("The weight above each storey acts on its drift"))


def _target() -> Field:
    return Choice("target", tr("Target"), tr("More can be added under Design spectra"), wide=True)


def _loading(uses: Callable[[str], Callable[[Values], bool]]) -> list[Field]:
    return [
        Numbers(
            "own_loads",
            tr("My own forces"),
            tr("Relative lateral forces from the lowest floor up"),
            blank="",
            wide=True,
            when=uses("own"),
        ),
        Number(
            "design_period",
            tr("Period for Ai"),
            tr("Empty for 0.02 s a metre of height"),
            unit=units.SECOND,
            blank=tr("automatic"),
            when=uses("ai"),
        ),
        Number(
            "direction",
            tr("Direction"),
            tr("Anticlockwise from X. Empty follows the first mode, twist included."),
            unit=units.DEGREE,
            blank=tr("first mode"),
        ),
        _p_delta(),
    ]


def _pushover() -> list[Field]:
    ends = [("drift", tr("Drift angle")), ("base_shear", tr("Base shear")), ("displacement", tr("Top displacement"))]
    return [
        Ticks(
            "patterns",
            tr("Load patterns"),
            tr("MAP 1 follows the last step's displacements, MAP 2 the secant first mode"),
            options=list(pattern_names().items()),
            wide=True,
        ),
        Choice("until", tr("Stop at"), tr("What ends the push"), options=ends),
        Number(
            "drift",
            tr("Limit"),
            tr("Of the storey that gets there first, at its centre of mass"),
            unit=units.RADIAN,
            reciprocal=True,
            when=equals("until", "drift"),
        ),
        Number("base_shear", tr("Limit"), tr("Along the push"), unit=units.FORCE, when=equals("until", "base_shear")),
        Number(
            "displacement", tr("Limit"), tr("Along the push"), unit=units.length(), when=equals("until", "displacement")
        ),
        Number("steps", tr("Steps"), tr("About this many"), whole=True),
        *_loading(lambda pattern: lambda values: pattern in values["patterns"]),
    ]


def _capacity() -> list[Field]:
    return [
        _target(),
        Number("level", tr("Level"), tr("Factor on the target")),
        Choice(
            "pattern",
            tr("Pattern"),
            tr("MAP 1 follows the last step's displacements, MAP 2 the secant first mode"),
            options=list(pattern_names().items()),
        ),
        *_loading(lambda pattern: equals("pattern", pattern)),
        Numbers(
            "drift_limits",
            tr("Drift limits"),
            tr("Drift angles to compare with, such as 1/200, 1/75"),
            unit=units.RADIAN,
            reciprocal=True,
            wide=True,
        ),
    ]


def _estimate() -> list[Field]:
    sources = [("spectrum", tr("The design spectrum")), ("history", tr("Oscillator time histories"))]
    return [
        Choice(
            "modal_peaks",
            tr("Modal peaks from"),
            tr("The paper uses the spectrum. Time histories use the chosen motions."),
            options=sources,
            wide=True,
        ),
        replace(_target(), when=equals("modal_peaks", "spectrum")),
        Numbers("levels", tr("Levels"), tr("Factors on the target and on the motions, such as 0.2, 0.6, 1")),
        Number("gamma", "γ", tr("The share of one mode that acts while the other peaks")),
        Tick("check", tr("Check by time history"), tr("Also run the whole model under each chosen motion and level")),
    ]


def _energy() -> list[Field]:
    components = [("major", tr("Major axis")), ("x", "X"), ("y", "Y")]
    return [
        Choice("component", tr("Component"), tr("The paper uses the major principal axis"), options=components),
        Number("ductility", tr("Ductility"), tr("Sets the effective period and the damping")),
        replace(_scale(), when=equals("check", False)),
        Number(
            "lower_period",
            tr("Lower period"),
            tr("Of the band. Empty for the secant period at yield."),
            unit=units.SECOND,
            blank=tr("automatic"),
        ),
        Number(
            "upper_period",
            tr("Upper period"),
            tr("Of the band. Empty for the secant period at the ductility."),
            unit=units.SECOND,
            blank=tr("automatic"),
        ),
        Tick("check", tr("Check by time history"), tr("Twelve phase-shifted motions, scaled to reach the ductility")),
    ]


def _demand() -> Field:
    return Choice(
        "demand",
        tr("Demand"),
        tr("The peak that is plotted"),
        options=[(key, axis.label) for key, axis in demand_axes().items()],
    )


def _stepped(when: Callable[[Values], bool]) -> Callable[[Values], bool]:
    """A report leaves out the steps that listed levels replace."""
    return lambda values: when(values) and (values["adaptive"] or not values.get("levels"))


def _ida() -> list[Field]:
    measure = Choice(
        "measure",
        tr("Intensity"),
        tr("Of the stronger component; for a model that moves along X only, of what acts along X"),
        options=[(key, axis.label) for key, axis in measure_axes().items()],
    )
    fields = [
        _along_x(),
        _incidence(),
        measure,
        Tick(
            "adaptive",
            tr("Adaptive steps"),
            tr("Grow the steps until the collapse limit is passed, then close in on it"),
        ),
    ]
    for key, axis in measure_axes().items():
        fields.append(
            Number(
                "first",
                tr("First level"),
                tr("The lowest intensity"),
                unit=axis.unit,
                when=_stepped(equals("measure", key)),
                variant=key,
            )
        )
        fields.append(
            Number(
                "last",
                tr("Last level"),
                tr("The highest intensity"),
                unit=axis.unit,
                when=_stepped(equals("measure", key, "adaptive", False)),
                variant=key,
            )
        )
    fields += [
        Number(
            "count",
            tr("Level count"),
            tr("How many, in equal steps"),
            whole=True,
            when=_stepped(equals("adaptive", False)),
        ),
        *(
            Numbers(
                "levels",
                tr("Or these levels"),
                tr("Instead of equal steps, such as 0.25, 0.5"),
                unit=axis.unit,
                blank=tr("none"),
                when=equals("measure", key, "adaptive", False),
                variant=key,
            )
            for key, axis in measure_axes().items()
        ),
        _demand(),
    ]
    for key, axis in demand_axes().items():
        for name, label, tip in (
            ("collapse_limit", tr("Collapse at"), tr("A demand that counts as collapse")),
            (
                "fragility_limit",
                tr("Fragility for"),
                tr("The demand whose probability is fitted. Empty for the collapse limit."),
            ),
        ):
            fields.append(
                Number(
                    name,
                    label,
                    tip,
                    unit=axis.unit,
                    blank=tr("none"),
                    reciprocal=key == "drift",
                    when=equals("demand", key),
                    variant=key,
                )
            )
    return [*fields, _step(), _p_delta()]


def _orbits() -> list[Field]:
    return [
        _target(),
        Tick("refine", tr("Refine in the time domain"), tr("A tighter fit, which changes phases a little")),
        Number("ratio", tr("Axis ratio"), tr("Minor over major axis of the elliptical case")),
        Number("scale", tr("Scale"), tr("Of the table and the orbits")),
        Number("last", tr("Last level"), tr("The highest scale of the IDA curves")),
        Number("count", tr("Level count"), tr("How many, in equal steps"), whole=True),
        _demand(),
        _step(),
    ]


def _inelastic() -> list[Field]:
    constants = [("ductility", tr("Ductility")), ("strength", tr("Strength"))]
    dampings = [("initial", tr("Initial stiffness")), ("tangent", tr("Tangent stiffness"))]
    return [
        Choice(
            "component",
            tr("Component"),
            tr("Rotate the motion first for any other direction"),
            options=[("x", "X"), ("y", "Y")],
        ),
        Choice("constant", tr("Constant"), tr("What is the same along each curve"), options=constants),
        Numbers("ductilities", "μ", tr("One curve for each ductility"), when=equals("constant", "ductility")),
        Numbers(
            "strengths",
            "Cy",
            tr("One curve for each ratio of yield force to weight"),
            when=equals("constant", "strength"),
        ),
        Choice(
            "rule",
            tr("Rule"),
            tr("The hysteresis rule"),
            options=[(key, rule_names()[key]) for key in ("bilinear", "takeda", "muto")],
        ),
        Number("post_yield_ratio", tr("Post-yield ratio"), tr("Stiffness after yield over the initial stiffness")),
        Number(
            "yield_stiffness_ratio",
            "αy",
            tr("Secant stiffness at yield over the initial stiffness"),
            when=lambda values: values["rule"] != "bilinear",
        ),
        Number("damping", tr("Damping"), tr("In the elastic first mode"), unit=units.PER_CENT),
        Choice("damping_kind", tr("Follows"), tr("The stiffness that damping is proportional to"), options=dampings),
        Number("shortest", tr("From period"), tr("Shortest period shown"), unit=units.SECOND),
        Number("longest", tr("To period"), tr("Longest period shown"), unit=units.SECOND),
        Number("count", tr("Periods"), tr("How many, evenly on a log scale"), whole=True),
    ]


def setting_fields() -> dict[str, list[Field]]:
    free = Number(
        "free_vibration",
        tr("Free vibration"),
        tr("Time added after the record, with the ground still"),
        unit=units.SECOND,
    )
    directions = Number("count", tr("Directions"), tr("In half a turn; the other half mirrors it"), whole=True)
    return {
        "history": [_along_x(), _incidence(), _scale(), _step(), free, _p_delta()],
        "pushover": _pushover(),
        "capacity": _capacity(),
        "estimate": _estimate(),
        "energy": _energy(),
        "ida": _ida(),
        "orbits": _orbits(),
        "sweep": [_scale(), directions, _step(), _p_delta()],
        "inelastic": _inelastic(),
    }
