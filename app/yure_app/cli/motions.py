"""Subcommands on ground motions."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from yure import InputError, energy_spectrum, response_spectrum
from yure.base.files import FilePath
from yure.base.outputs import check_output, check_written_by_yure
from yure.motion import export
from yure.motion.display.computed import spectrum_parts
from yure.motion.display.fit import fit_table, verdict
from yure.motion.display.purpose import purpose_lines, purpose_numbers
from yure.motion.display.waveforms import intensity_text
from yure.motion.matching import MatchResult, MatchSettings, run_match
from yure.motion.matching.fit import Criteria
from yure.motion.measures import jma_intensity, reported_intensity
from yure.motion.reading import motion_in_order
from yure.motion.spectra import rotd50
from yure.motion.synthetic import WaveSettings, check_wave_count, run_waves
from yure.motion.trace import Trace
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table, listing
from yure_app.cli import options
from yure_app.cli.options import Json, TargetName, naming, target_from
from yure_app.cli.output import show, warn, with_progress
from yure_app.cli.records import RecordFiles, reading_records
from yure_app.cli.saving import written_or_beside

Periods = Annotated[str | None, typer.Option(help="Periods in s, comma-separated. Default: 100 from 0.02 to 10.")]
Damping = Annotated[float, typer.Option(help="Damping ratio; 5 % is 0.05.")]
Out = Annotated[str, typer.Option("--out", help="The CSV, .xlsx or .AT2 file to write.")]
Refine = Annotated[bool, typer.Option("--refine", help="Tighten the fit in the time domain.")]
Separately = Annotated[bool, typer.Option("--separately", help="Fit each component, not the bidirectional spectrum.")]
Range = Annotated[str, typer.Option("--range", help="Shortest and longest period fitted, in s.")]
# The flag to name in an error about each field.
_FLAGS = {
    **{
        key: f"--{key.replace('_', '-')}"
        for key in ("periods", "damping", "complex_damping", "target", "seed", "count", "components", "dt")
    },
    **dict.fromkeys(("shortest_period", "longest_period"), "--range"),
    **dict.fromkeys(("rise", "hold", "duration"), "--envelope"),
}


def _periods(text: str | None) -> np.ndarray:
    return np.geomspace(0.02, 10, 100) if text is None else np.array(options.numbers(text, "--periods"))


def _intensities(traces: Sequence[Trace]) -> list[tuple[str, float]]:
    """The title and the JMA intensity of each sensor that has three components."""
    sensors: dict[str, list[Trace]] = {}
    for trace in traces:
        sensors.setdefault(trace.recording if len(traces) > 3 else "", []).append(trace)
    return [
        (components[0].title, jma_intensity([trace.acceleration for trace in components], components[0].dt))
        for components in sensors.values()
        if len(components) == 3 and all(math.isclose(trace.dt, components[0].dt, rel_tol=1e-6) for trace in components)
    ]


@reading_records
def info(
    files: RecordFiles,
    json: Json = False,
) -> None:
    """List the components of record files."""
    records = files.records()
    traces = [trace for record in records for trace in record.traces]
    components = [
        {"name": trace.name, "station": trace.title, "dt": trace.dt, "n": len(trace.acceleration), "pga": trace.pga}
        for trace in traces
    ]
    fields: dict[str, Any] = {"components": components}
    has_stations = len({trace.title for trace in traces}) > 1
    headings = (
        *([("station", tr("Station"), units.NONE)] if has_stations else []),
        ("name", tr("Component"), units.NONE),
        ("dt", tr("Time step"), units.SECOND),
        ("n", tr("Samples"), units.NONE),
        ("pga", "PGA", units.acceleration()),
    )
    columns = [Column(label, [each[key] for each in components], shown) for key, label, shown in headings]
    # These are the numbers that --columns takes.
    numbers = [Column(tr("Channel"), np.arange(1, len(traces) + 1))] if len(traces) > 3 else []
    tables = [Table(files.paths[0] if has_stations else traces[0].title or files.paths[0], [*numbers, *columns])]
    if intensities := _intensities(traces):
        fields["sensors"] = [
            {"station": title, "jma_intensity": reported_intensity(each), "jma_intensity_unrounded": each}
            for title, each in intensities
        ]
        fields |= {key: value for key, value in fields["sensors"][0].items() if len(traces) == 3 and key != "station"}
        rows = [
            (
                f"{tr('JMA intensity')}, {title}" if has_stations else tr("JMA intensity"),
                intensity_text(each),
                units.NONE,
            )
            for title, each in intensities
        ]
        tables.append(listing(tr("Measures"), rows))
    if any(trace.purpose for trace in traces) and len(traces) <= 2:
        fields["purpose"] = purpose_numbers(motion := motion_in_order(records))
        tables[0] = replace(tables[0], note="\n".join(purpose_lines(motion)))
    show(json, fields, tables, [*files.notices, *(notice for record in records for notice in record.notices)])


@reading_records
@naming(_FLAGS)
def spectrum(
    files: RecordFiles,
    periods: Periods = None,
    damping: Damping = 0.05,
    json: Json = False,
) -> None:
    """Elastic response spectra; for a pair also the bidirectional spectrum and RotD50."""
    motion = files.motion()
    result = response_spectrum(motion, _periods(periods), damping)
    parts, (table,) = spectrum_parts(result), result.tables()
    vector, columns = parts.pop("XY", None), list(table.columns)
    fields: dict[str, Any] = {"periods": result.periods, "damping": damping, "components": list(parts.values())}
    if vector is not None:
        fields["bidirectional"] = vector | {"rotd50": rotd50(motion, result.periods, damping)}
        columns.append(Column("RotD50 XY", fields["bidirectional"]["rotd50"], units.acceleration()))
    show(json, fields, [Table(motion.name, columns)], [*files.notices, *result.notices])


@reading_records
@naming(_FLAGS)
def energy(
    files: RecordFiles,
    periods: Periods = None,
    damping: Damping = 0.1,
    complex_damping: Annotated[float, typer.Option(help="Complex (hysteretic) damping ratio.")] = 0.0,
    json: Json = False,
) -> None:
    """Total and momentary input energy spectra from the time-varying function."""
    motion = files.motion()
    result = energy_spectrum(motion, _periods(periods), damping, complex_damping)
    fields = {key: getattr(result, key) for key in ("periods", "v_i", "v_de", "half_cycle")}
    show(json, fields, [Table(motion.name, result.tables()[0].columns)], [*files.notices, *result.notices])


def _match_settings(target: str, damping: float, period_range: str, separately: bool, refine: bool) -> MatchSettings:
    ends = options.numbers(period_range, "--range")
    if len(ends) != 2:
        raise InputError("cli.range", "takes two periods, such as 0.1,5").at(field="--range")
    criteria = Criteria(shortest_period=ends[0], longest_period=ends[1])
    return MatchSettings(target=target_from(target, damping), separately=separately, refine=refine, criteria=criteria)


def _check_outputs(paths: Sequence[FilePath], components: int, inputs: Sequence[str]) -> None:
    """Refuse before the fit if any of the motion files could not be written."""
    for path in paths:
        for each in export.paths_for(components, path):
            check_output(each, export.motion_kind(path), inputs)
            check_written_by_yure(each, "motion")


def _fit_fields(result: MatchResult) -> dict[str, Any]:
    """The measures of a spectral fit, for the JSON output."""
    return {
        "min_ratio": result.min_ratio,
        "si_ratio": result.si_ratio,
        "passed": result.passed,
        "max_ratio": max(fit.max_ratio for fit in result.fits),
        "scatter": max(fit.scatter for fit in result.fits),
        "refinement_change": result.refinement_change,
    }


def _fit_table_with_verdict(result: MatchResult) -> Table:
    table = fit_table(result)
    return Table(f"{table.title}. {verdict(result)}", table.columns)


@reading_records
@naming(_FLAGS)
def match(
    files: RecordFiles,
    target: TargetName,
    out: Out,
    refine: Refine = False,
    separately: Separately = False,
    period_range: Range = "0.1,5",
    damping: Damping = 0.05,
    json: Json = False,
) -> None:
    """Fit a record to a target spectrum."""
    motion = files.motion()
    settings = _match_settings(target, damping, period_range, separately, refine)
    _check_outputs([out], motion.components, [*files.paths, target])
    result = with_progress(tr("Fitting…"), run_match(motion, settings))
    if failure := written_or_beside(out, partial(export.write_motion, result.motion)):
        raise failure
    show(
        json,
        _fit_fields(result),
        [_fit_table_with_verdict(result)],
        (*files.notices, *dict.fromkeys((*motion.notices, *result.notices))),
    )


@naming(_FLAGS)
def generate(
    target: TargetName,
    out: Out,
    seed: Annotated[int, typer.Option(help="The same seed gives the same wave.")] = 1,
    count: Annotated[int, typer.Option(help="Waves from consecutive seeds, written as NAME-SEED.csv.")] = 1,
    components: Annotated[int, typer.Option(help="1 or 2.")] = 1,
    envelope: Annotated[str, typer.Option(help="End of the rise, end of the hold, and duration, in s.")] = "5,35,120",
    dt: Annotated[float, typer.Option(help="Time step in s.")] = 0.01,
    refine: Refine = False,
    separately: Separately = False,
    period_range: Range = "0.1,5",
    damping: Damping = 0.05,
    json: Json = False,
) -> None:
    """Make random-phase waves that fit a target spectrum."""
    times = options.numbers(envelope, "--envelope")
    if len(times) != 3:
        raise InputError("cli.envelope", "takes three times, such as 5,35,120").at(field="--envelope")
    wave = WaveSettings(seed=seed, components=components, dt=dt, rise=times[0], hold=times[1], duration=times[2])
    settings = _match_settings(target, damping, period_range, separately, refine)
    check_wave_count(count)
    if not Path(out).name:
        check_output(out, ".csv")
    paths = [
        Path(out) if count == 1 else Path(out).with_stem(f"{Path(out).stem}-{seed + each}") for each in range(count)
    ]
    _check_outputs(paths, components, [target])
    results = with_progress(tr("Fitting…"), run_waves(wave, settings, count))
    waves, failures = [], []
    for number, (result, path) in enumerate(zip(results, paths, strict=True), seed):
        failures.append(written_or_beside(path, partial(export.write_motion, result.motion)))
        warn(result.motion.notices, str(path))
        waves.append({"file": str(path), "seed": number, **_fit_fields(result)})
    for failure in filter(None, failures):
        raise failure
    show(
        json,
        {"waves": waves, "passed": all(result.passed for result in results)},
        map(_fit_table_with_verdict, results),
    )
