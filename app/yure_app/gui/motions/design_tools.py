"""The tools that make design motions."""

from collections.abc import Iterator, Sequence

from yure.base.progress import Progress
from yure.motion.display.spectra import case_names
from yure.motion.matching import MatchResult, MatchSettings, run_match
from yure.motion.matching.fit import Criteria
from yure.motion.motion import Motion
from yure.motion.orbits import PAPER_ELLIPSE, run_orbit_cases
from yure.motion.synthetic import CUSTOMARY_ENVELOPES, WaveSettings, run_waves
from yure.show import units
from yure.show.form import Choice, Field, Number, Tick, Values
from yure.show.language import tr
from yure_app.gui.motions.tools import Tool, ToolOutput, renamed


def criteria_fields() -> list[Field]:
    """The form fields for the criteria by which a fit to a target spectrum is judged."""
    none = tr("none")
    return [
        Number(
            "criteria.shortest_period", tr("From period"), tr("Shortest period fitted and judged"), unit=units.SECOND
        ),
        Number("criteria.longest_period", tr("To period"), tr("Longest period fitted and judged"), unit=units.SECOND),
        Number(
            "criteria.min_ratio",
            tr("Minimum ratio"),
            tr("No ordinate may fall below this share of the target"),
            blank=none,
        ),
        Number(
            "criteria.si_ratio",
            tr("SI ratio"),
            tr("Least ratio of the pseudo-velocity areas over 0.1–2.5 s"),
            blank=none,
        ),
        Number(
            "criteria.scatter",
            tr("Scatter"),
            tr("Largest root mean square of ratio − 1; 0.05 is customary"),
            blank=none,
        ),
        Number(
            "criteria.mean_error",
            tr("Mean error"),
            tr("Largest distance of the mean ratio from 1; 0.02 is customary"),
            blank=none,
        ),
    ]


def _settings(values: Values) -> MatchSettings:
    return MatchSettings(**{key: values[key] for key in MatchSettings.model_fields if key in values})


def _match(motions: Sequence[Motion], values: Values) -> Iterator[Progress[ToolOutput]]:
    """Fit each selected motion to the target spectrum."""
    settings, finished = _settings(values), list[tuple[Motion, MatchResult | None]]()
    for motion in motions:
        for progress in run_match(motion, settings):
            yield Progress(
                (len(finished) + progress.fraction) / len(motions), ToolOutput(list(finished), progress.result)
            )
        finished.append((renamed(progress.result.motion, motion, settings.target.label), progress.result))
    yield Progress(1.0, ToolOutput(finished))


def _waves(_motions: Sequence[Motion], values: Values) -> Iterator[Progress[ToolOutput]]:
    """Generate random-phase waves that fit the target spectrum."""
    wave = values["wave"] | dict(
        zip(("rise", "hold", "duration"), CUSTOMARY_ENVELOPES.get(values["envelope"], ()), strict=False)
    )
    for progress in run_waves(WaveSettings(**wave), _settings(values), values["count"]):
        yield Progress(
            progress.fraction, ToolOutput([(each.motion, each) for each in progress.result[:-1]], progress.result[-1])
        )
    yield Progress(1.0, ToolOutput([(each.motion, each) for each in progress.result]))


def _four_cases(motions: Sequence[Motion], values: Values) -> Iterator[Progress[ToolOutput]]:
    """Make the diagonal, circular and elliptical inputs, and a fourth with a selected pair's own orbit.

    If a motion of one component is selected too, the first three are made from it. Otherwise they are made from the
    pair's Y component. There is no fourth case if no pair is selected.
    """
    pair = max(motions, key=lambda motion: motion.components)
    wave = min(motions, key=lambda motion: motion.components)
    for progress in run_orbit_cases(pair, _settings(values), wave, values["ratio"]):
        yield Progress(progress.fraction, ToolOutput(live=progress.result.matches[-1]))
    cases = progress.result
    named = [case.replace(name=f"{name}, {pair.name}") for case, name in zip(cases.motions, case_names(), strict=False)]
    yield Progress(
        1.0, ToolOutput(list(zip(named, [None, None, None, *cases.matches[1:]], strict=False)), compare=True)
    )


def design_tools() -> list[Tool]:
    target = Choice("target", tr("Target"), tr("More can be added under Design spectra"), wide=True)
    separately = Tick(
        "separately", tr("Each component separately"), tr("Otherwise a pair is fitted by its bidirectional spectrum")
    )
    refine = Tick("refine", tr("Refine in the time domain"), tr("A tighter fit, which changes phases a little"))
    criteria: list[Field | str] = [tr("Fit criteria"), *criteria_fields()]
    defaults = {"criteria": Criteria().model_dump()}
    envelopes = [("very-rare", "5, 35, 120 s"), ("rare", "5, 25, 60 s"), ("own", tr("Other"))]

    def is_custom_envelope(values: Values) -> bool:
        return bool(values["envelope"] == "own")

    wave_fields: list[Field] = [
        Choice(
            "wave.components",
            tr("Components"),
            tr("The two of a pair have independent phases"),
            options=[(1, "1"), (2, "2")],
        ),
        Number("wave.seed", tr("Seed"), tr("The same seed gives the same wave"), whole=True),
        Number("count", tr("Waves"), tr("How many, from consecutive seeds"), whole=True),
        Choice(
            "envelope", tr("Time envelope"), tr("End of the rise, end of the hold, and duration"), options=envelopes
        ),
        Number(
            "wave.rise",
            tr("Rise ends"),
            tr("The envelope grows as t² until then"),
            unit=units.SECOND,
            when=is_custom_envelope,
        ),
        Number(
            "wave.hold",
            tr("Hold ends"),
            tr("The envelope stays at 1 until then"),
            unit=units.SECOND,
            when=is_custom_envelope,
        ),
        Number(
            "wave.duration",
            tr("Duration"),
            tr("The envelope has decayed to 0.1 by then"),
            unit=units.SECOND,
            when=is_custom_envelope,
        ),
        Number("wave.dt", tr("Time step"), tr("The new time step"), unit=units.SECOND),
    ]
    return [
        Tool(
            tr("Match to a target"),
            tr("Adjusts Fourier amplitudes only, so phases and orbit shape stay."),
            [target, separately, refine, *criteria],
            defaults,
            _match,
            "spectra",
        ),
        Tool(
            tr("Random-phase waves"),
            tr("Synthetic waves with an envelope, fitted to a target."),
            [target, *wave_fields, separately, refine, *criteria],
            {**defaults, "wave": WaveSettings().model_dump(), "count": 1, "envelope": "very-rare", "separately": True},
            _waves,
            "spectra",
            needs_motion=False,
        ),
        Tool(
            tr("Four orbit cases"),
            tr(
                "Diagonal, circular and elliptical inputs from Y, and the pair's own orbit, all with one "
                "bidirectional spectrum."
            ),
            [
                target,
                Number("ratio", tr("Axis ratio"), tr("Minor over major axis of the elliptical case")),
                refine,
                *criteria,
            ],
            {**defaults, "ratio": PAPER_ELLIPSE},
            _four_cases,
            "spectra",
        ),
    ]
