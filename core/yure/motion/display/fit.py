"""Tables and figures that show how well a matched or generated wave fits its target spectrum."""

from dataclasses import replace

import numpy as np

from yure.motion.display.spectra import target_name
from yure.motion.matching import MatchResult
from yure.show import units
from yure.show.figure import Axis, Figure, Series, period_axis
from yure.show.language import tr
from yure.show.result import Presenter, present
from yure.show.table import Column, Table


def _names(result: MatchResult) -> list[str]:
    """The name of each fit: X and Y if the components were fitted separately, otherwise one name."""
    return ["X", "Y"] if len(result.fits) == 2 else [tr("Bidirectional") if result.motion.components == 2 else "X"]


def verdict(result: MatchResult) -> str:
    text = tr("The fit passes.") if result.passed else tr("The fit FAILS its criteria.")
    if result.refinement_change is not None:
        text += " " + tr(
            "Refinement changed the wave by {change:.1%} (root mean square).", change=result.refinement_change
        )
    return text


def fit_table(result: MatchResult) -> Table:
    criteria = result.settings.criteria
    keys = "min_ratio", "si_ratio", "scatter", "mean_error", ""
    patterns = "≥ {:g}", "≥ {:g}", "≤ {:g}", "1 ± {:g}", ""
    limits = [getattr(criteria, key, None) for key in keys]
    columns = [
        Column(
            tr("Measure"), [tr("Minimum ratio"), tr("SI ratio"), tr("Scatter"), tr("Mean ratio"), tr("Maximum ratio")]
        ),
        Column(
            tr("Limit"),
            ["" if limit is None else pattern.format(limit) for pattern, limit in zip(patterns, limits, strict=True)],
        ),
    ]
    for name, fit in zip(_names(result), result.fits, strict=True):
        checks = fit.checks(criteria)
        columns.append(Column(name, [fit.min_ratio, fit.si_ratio, fit.scatter, fit.mean, fit.max_ratio], decimals=3))
        columns.append(
            Column(
                tr("Verdict"), [(tr("pass") if checks[key] else tr("FAIL")) if key in checks else "" for key in keys]
            )
        )
    if least := result.settings.target.LEAST_DURATION:
        ending = [result.motion.duration, tr("pass") if result.is_long_enough else tr("FAIL")] * len(result.fits)
        cells = units.titled(tr("Duration"), units.SECOND), f"≥ {least:g}", *ending
        columns = [replace(each, values=[*each.values, cell]) for each, cell in zip(columns, cells, strict=True)]
    first, last = result.fits[0].periods[[0, -1]]
    return Table(
        tr(
            "Fit to {target}, {first:.3g}–{last:.3g} s",
            target=target_name(result.settings.target),
            first=first,
            last=last,
        ),
        columns,
    )


def fit_spectrum(result: MatchResult) -> Figure:
    periods, names, is_unchanged = (
        result.fits[0].periods,
        _names(result),
        result.motion.provenance == result.original.provenance,
    )
    series = [
        Series("" if index else tr("before"), fit.periods, fit.achieved, "muted", "thin")
        for index, fit in enumerate(() if is_unchanged else result.original_fits)
    ]
    series += [Series(names[index], periods, fit.achieved, index) for index, fit in enumerate(result.fits)]
    series.append(Series(tr("Target"), periods, result.fits[0].target, "ink", "dashed"))
    label = "pSa" if result.settings.target.PSEUDO else "Sa"
    return Figure(
        tr("Spectrum fit") if is_unchanged else tr("Round {number}", number=result.rounds),
        period_axis(),
        Axis(label, units.acceleration(), log=True),
        series,
    )


def fit_ratios(result: MatchResult) -> Figure:
    periods = result.fits[0].periods
    series = [
        Series(name, periods, fit.ratios, index)
        for index, (name, fit) in enumerate(zip(_names(result), result.fits, strict=True))
    ]
    if (least := result.settings.criteria.min_ratio) is not None:
        series.append(Series(tr("Limit"), periods[[0, -1]], np.full(2, least), "yielded", "dashed"))
    return Figure(tr("Ratio to the target"), period_axis(), Axis(""), series)


present(
    MatchResult,
    Presenter(
        lambda: tr("Spectrum fit"),
        lambda result: [fit_table(result)],
        lambda result: [fit_spectrum(result), fit_ratios(result)],
    ),
)
