"""The tools that derive new motions from the selected ones, such as scaling, rotating and filtering."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.motion import orbits, processing
from yure.motion.matching import MatchResult
from yure.motion.motion import Motion
from yure.show import units
from yure.show.form import Choice, Field, Number, Values
from yure.show.language import tr
from yure.show.units import Unit


@dataclass(frozen=True)
class ToolOutput:
    """What a tool has produced so far."""

    motions: Sequence[tuple[Motion, MatchResult | None]] = ()
    """Each finished motion, with its fit to a target spectrum if it has one."""
    live: MatchResult | None = None
    """The fit that is in progress, for the Fit page."""
    compare: bool = False
    """Whether to select all the new motions and show them on the Compare page."""


@dataclass(frozen=True)
class Tool:
    """One entry of the tool panel: its title and description, its form, and the function that does its work."""

    title: str
    about: str
    fields: Sequence[Field | str]
    defaults: Values
    work: Callable[[Sequence[Motion], Values], Iterator[Progress[ToolOutput]]]
    """Takes the selected motions and the form's values, and yields its progress."""
    stage: str = ""
    """The group of compiled kernels that must be ready before the work starts. Empty if it needs none."""
    needs_motion: bool = True


def renamed(motion: Motion, source: Motion, suffix: str) -> Motion:
    """`motion`, named after its `source` with `suffix` appended."""
    return motion.replace(name=f"{source.name}, {suffix}" if source.name else suffix)


def _for_each_motion(
    make: Callable[[Motion, Values], tuple[Motion, str]],
) -> Callable[[Sequence[Motion], Values], Iterator[Progress[ToolOutput]]]:
    """A tool's work that applies `make` to each selected motion. `make` returns the new motion and a name suffix."""

    def work(motions: Sequence[Motion], values: Values) -> Iterator[Progress[ToolOutput]]:
        finished = []
        for motion in motions:
            new, suffix = make(motion, values)
            finished.append((renamed(new, motion, suffix), None))
            yield Progress(len(finished) / len(motions), ToolOutput(list(finished)))

    return work


def _scale(motion: Motion, values: Values) -> tuple[Motion, str]:
    if values["by"] == "factor":
        return motion.scaled(values["factor"]), f"× {values['factor']:g}"
    unit = units.acceleration() if values["by"] == "pga" else Unit("cm/s", 100)
    peak = values[values["by"]]
    return motion.scaled_to(**{values["by"]: peak}), f"{peak * unit.per_core_unit:g} {unit.label}"


def _components(motions: Sequence[Motion], values: Values) -> Iterator[Progress[ToolOutput]]:
    """Swap X and Y, keep one of them, or pair two motions of one component each."""
    if values["action"] == "swap":
        return _for_each_motion(lambda motion, _: (processing.swapped(motion), "X ↔ Y"))(motions, values)
    if values["action"] != "pair":
        index = "XY".index(values["action"])
        return _for_each_motion(lambda motion, _: (processing.one_component(motion, index), values["action"]))(
            motions, values
        )
    if len(motions) != 2 or any(motion.components != 1 for motion in motions):
        raise InputError("tool.pair", "select two motions of one component each")
    pair = processing.paired(*motions).replace(name=" + ".join(motion.name for motion in motions))
    return iter([Progress(1.0, ToolOutput([(pair, None)]))])


def _orbit(motion: Motion, values: Values) -> tuple[Motion, str]:
    """A pair with an elliptical orbit. The diagonal orbit has an axis ratio of 0, and the circular one of 1."""
    ratio, name = {"diagonal": (0.0, tr("diagonal")), "circular": (1.0, tr("circular"))}.get(
        values["shape"], (values["ratio"], tr("elliptical"))
    )
    return orbits.elliptical(motion, ratio, 0.0 if values["shape"] == "circular" else values["azimuth"]), name


def processing_tools() -> list[Tool]:
    by = [("factor", tr("By a factor")), ("pga", tr("To a PGA")), ("pgv", tr("To a PGV"))]
    actions = [
        ("X", tr("Keep X alone")),
        ("Y", tr("Keep Y alone")),
        ("swap", tr("Exchange X and Y")),
        ("pair", tr("Pair two motions")),
    ]
    shapes = [("diagonal", tr("diagonal")), ("circular", tr("circular")), ("elliptical", tr("elliptical"))]
    return [
        Tool(
            tr("Scale"),
            tr("One factor for all components, set by the stronger one."),
            [
                Choice("by", tr("Scale"), tr("What sets the factor"), options=by),
                Number(
                    "factor",
                    tr("Factor"),
                    tr("A negative factor reverses the motion"),
                    when=lambda v: v["by"] == "factor",
                ),
                Number(
                    "pga",
                    "PGA",
                    tr("Peak acceleration wanted"),
                    unit=units.acceleration(),
                    when=lambda v: v["by"] == "pga",
                ),
                Number(
                    "pgv",
                    "PGV",
                    tr("Peak velocity wanted; 25 and 50 cm/s are customary"),
                    unit=Unit("cm/s", 100),
                    when=lambda v: v["by"] == "pgv",
                ),
            ],
            {"by": "pgv", "factor": 1.5, "pga": 4.0, "pgv": 0.5},
            _for_each_motion(_scale),
        ),
        Tool(
            tr("Rotate"),
            tr("Turns the orbit anticlockwise."),
            [Number("angle", tr("Angle"), tr("Anticlockwise is positive"), unit=units.DEGREE)],
            {"angle": math.pi / 4},
            _for_each_motion(lambda motion, v: (motion.rotated(v["angle"]), f"{math.degrees(v['angle']):g}°")),
        ),
        Tool(
            tr("Principal axes"),
            tr("X becomes the direction of the largest Arias intensity."),
            [],
            {},
            _for_each_motion(lambda motion, _: (processing.on_principal_axes(motion), tr("principal axes"))),
        ),
        Tool(
            tr("Trim"),
            tr("Keeps a part of the record. Correct the baseline afterwards if it starts in motion."),
            [
                Number("start", tr("Start"), tr("First instant kept"), unit=units.SECOND),
                Number("end", tr("End"), tr("Last instant kept"), unit=units.SECOND, blank=tr("end")),
            ],
            {"start": 0.0, "end": 20.0},
            _for_each_motion(
                lambda motion, v: (
                    processing.trimmed(motion, v["start"], math.inf if v["end"] is None else v["end"]),
                    tr("trimmed"),
                )
            ),
        ),
        Tool(
            tr("Resample"),
            tr("Frequencies that the new step cannot hold are filtered out first."),
            [Number("dt", tr("Time step"), tr("The new time step"), unit=units.SECOND)],
            {"dt": 0.005},
            _for_each_motion(lambda motion, v: (processing.resampled(motion, v["dt"]), f"{v['dt']:g} s")),
        ),
        Tool(
            tr("Filter"),
            tr("Zero-phase, fourth-order Butterworth gain. Leave a corner empty to omit it."),
            [
                Number(
                    "low", tr("Low corner"), tr("Lower frequencies are removed"), unit=units.HERTZ, blank=tr("none")
                ),
                Number(
                    "high", tr("High corner"), tr("Higher frequencies are removed"), unit=units.HERTZ, blank=tr("none")
                ),
            ],
            {"low": 0.1, "high": None},
            _for_each_motion(lambda motion, v: (processing.filtered(motion, v["low"], v["high"]), tr("filtered"))),
        ),
        Tool(
            tr("Baseline correction"),
            tr("Removes a polynomial from the acceleration so that the ground ends at rest."),
            [
                Number(
                    "order",
                    tr("Order"),
                    tr("0 stops the final velocity, 1 the displacement too; higher orders also flatten it"),
                    whole=True,
                )
            ],
            {"order": 2},
            _for_each_motion(lambda motion, v: (processing.baseline_corrected(motion, v["order"]), tr("corrected"))),
        ),
        Tool(
            tr("Phase shift"),
            tr("Delays every harmonic by one angle. 90° is the Hilbert transform."),
            [Number("angle", tr("Angle"), tr("The delay in phase"), unit=units.DEGREE)],
            {"angle": math.pi / 2},
            _for_each_motion(
                lambda motion, v: (
                    processing.phase_shifted(motion, v["angle"]),
                    tr("phase {angle:g}°", angle=math.degrees(v["angle"])),
                )
            ),
        ),
        Tool(
            tr("Components"),
            tr("To pair, select two motions; the one added first becomes X."),
            [Choice("action", tr("Action"), tr("What to do with the components"), options=actions)],
            {"action": "X"},
            _components,
        ),
        Tool(
            tr("Orbit input"),
            tr("Makes a pair from the X component and its Hilbert companion."),
            [
                Choice("shape", tr("Orbit"), tr("The shape of the acceleration orbit"), options=shapes),
                Number(
                    "ratio",
                    tr("Axis ratio"),
                    tr("Minor over major axis; negative turns clockwise"),
                    when=lambda v: v["shape"] == "elliptical",
                ),
                Number(
                    "azimuth",
                    tr("Azimuth"),
                    tr("Of the major axis, anticlockwise from X"),
                    unit=units.DEGREE,
                    when=lambda v: v["shape"] != "circular",
                ),
            ],
            {"shape": "circular", "ratio": orbits.PAPER_ELLIPSE, "azimuth": math.pi / 4},
            _for_each_motion(_orbit),
        ),
    ]
