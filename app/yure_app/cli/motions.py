"""Subcommands on ground motions."""

import math
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from yure import InputError, design_spectrum, energy_spectrum, response_spectrum
from yure.motion import export
from yure.motion.display.fit import fit_table, verdict
from yure.motion.display.waveforms import intensity_text
from yure.motion.matching import MatchResult, MatchSettings, run_match
from yure.motion.matching.fit import Criteria
from yure.motion.measures import jma_intensity, reported_intensity
from yure.motion.spectra import rotd50
from yure.motion.synthetic import WaveSettings, run_waves
from yure.show import units
from yure.show.table import Column, Table, listing
from yure_app.cli import options
from yure_app.cli.options import ColumnList, Files, Json, RecordFiles, RecordStep, SkipLines, TargetName, UnitName
from yure_app.cli.output import show, warn, with_progress

Periods = Annotated[str | None, typer.Option(help="Periods in s, comma-separated. Default: 100 from 0.02 to 10.")]
Damping = Annotated[float, typer.Option(help="Damping ratio; 5 % is 0.05.")]
Out = Annotated[str, typer.Option("--out", help="The CSV to write: time, then one column a component in m/s2.")]
Refine = Annotated[bool, typer.Option("--refine", help="Tighten the fit in the time domain.")]
Separately = Annotated[bool, typer.Option("--separately", help="Fit each component, not the bidirectional spectrum.")]
Range = Annotated[str, typer.Option("--range", help="Shortest and longest period fitted, in s.")]


def _periods(text: str | None) -> np.ndarray:
    return np.geomspace(0.02, 10, 100) if text is None else np.array(options.numbers(text, "--periods"))


def info(
    files: Files,
    unit: UnitName = None,
    dt: RecordStep = None,
    skip_lines: SkipLines = None,
    columns: ColumnList = None,
    json: Json = False,
) -> None:
    """List the components of record files."""
    records = RecordFiles(files, unit, dt, skip_lines, columns).records()
    traces = [trace for record in records for trace in record.traces]
    components = [
        {"name": trace.name, "dt": trace.dt, "n": len(trace.acceleration), "pga": trace.pga} for trace in traces
    ]
    fields: dict[str, Any] = {"components": components}
    headings = (
        ("name", "Component", units.NONE),
        ("dt", "Step", units.SECOND),
        ("n", "Samples", units.NONE),
        ("pga", "PGA", units.acceleration()),
    )
    tables = [
        Table(
            traces[0].title or files[0],
            [Column(label, [each[key] for each in components], shown) for key, label, shown in headings],
        )
    ]
    if len(traces) == 3 and all(math.isclose(trace.dt, traces[0].dt, rel_tol=1e-6) for trace in traces):
        intensity = jma_intensity([trace.acceleration for trace in traces], traces[0].dt)
        fields |= {"jma_intensity": reported_intensity(intensity), "jma_intensity_unrounded": intensity}
        tables.append(listing("Intensity", [("JMA intensity", intensity_text(intensity), units.NONE)]))
    show(json, fields, tables, [notice for record in records for notice in record.notices])


def spectrum(
    files: Files,
    periods: Periods = None,
    damping: Damping = 0.05,
    unit: UnitName = None,
    dt: RecordStep = None,
    skip_lines: SkipLines = None,
    columns: ColumnList = None,
    json: Json = False,
) -> None:
    """Elastic response spectra; for a pair also the bidirectional spectrum and RotD50."""
    motion = RecordFiles(files, unit, dt, skip_lines, columns).motion()
    result = response_spectrum(motion, _periods(periods), damping)
    shown = {
        "sd": ("Sd", units.length()),
        "sv": ("Sv", units.velocity()),
        "sa": ("Sa", units.acceleration()),
        "psa": ("pSa", units.acceleration()),
        "rotd50": ("RotD50", units.acceleration()),
    }
    groups = [
        {key: getattr(result, key)[index] for key in ("sd", "sv", "sa", "psa")} for index in range(motion.components)
    ]
    fields: dict[str, Any] = {"periods": result.periods, "damping": damping, "components": list(groups)}
    if motion.components == 2:
        vector = {key: getattr(result, f"bidirectional_{key}") for key in ("sd", "sa", "psa")}
        fields["bidirectional"] = vector | {"rotd50": rotd50(motion, result.periods, damping)}
        groups.append(fields["bidirectional"])
    table = [
        Column(f"{shown[key][0]} {name}", values, shown[key][1])
        for name, group in zip(("X", "Y", "XY"), groups, strict=False)
        for key, values in group.items()
    ]
    show(json, fields, [Table(motion.name, [Column("Period", result.periods, units.SECOND), *table])], motion.notices)


def energy(
    files: Files,
    periods: Periods = None,
    damping: Damping = 0.1,
    complex_damping: Annotated[float, typer.Option(help="Complex (hysteretic) damping ratio.")] = 0.0,
    unit: UnitName = None,
    dt: RecordStep = None,
    skip_lines: SkipLines = None,
    columns: ColumnList = None,
    json: Json = False,
) -> None:
    """Total and momentary input energy spectra from the time-varying function."""
    motion = RecordFiles(files, unit, dt, skip_lines, columns).motion()
    result = energy_spectrum(motion, _periods(periods), damping, complex_damping)
    table = [
        Column("Period", result.periods, units.SECOND),
        Column("V_I", result.v_i, units.velocity()),
        Column("V_ΔE", result.v_de, units.velocity()),
        Column("Half cycle", result.half_cycle, units.SECOND),
    ]
    show(json, dict(result), [Table(motion.name, table)], motion.notices)


def _match_settings(target: str, damping: float, period_range: str, separately: bool, refine: bool) -> MatchSettings:
    ends = options.numbers(period_range, "--range")
    if len(ends) != 2:
        raise InputError("cli.range", "takes two periods, such as 0.1,5").at(field="--range")
    criteria = Criteria(shortest_period=ends[0], longest_period=ends[1])
    return MatchSettings(
        target=design_spectrum(target, damping), separately=separately, refine=refine, criteria=criteria
    )


def _fit_fields(result: MatchResult) -> dict[str, Any]:
    return {
        "min_ratio": result.min_ratio,
        "si_ratio": result.si_ratio,
        "passed": result.passed,
        "max_ratio": max(fit.max_ratio for fit in result.fits),
        "scatter": max(fit.scatter for fit in result.fits),
        "refinement_change": result.refinement_change,
    }


def _fit_tables(result: MatchResult) -> Table:
    table = fit_table(result)
    return Table(f"{table.title}. {verdict(result)}", table.columns)


def match(
    files: Files,
    target: TargetName,
    out: Out,
    refine: Refine = False,
    separately: Separately = False,
    period_range: Range = "0.1,5",
    damping: Damping = 0.05,
    unit: UnitName = None,
    dt: RecordStep = None,
    skip_lines: SkipLines = None,
    columns: ColumnList = None,
    json: Json = False,
) -> None:
    """Fit a record to a target spectrum."""
    motion = RecordFiles(files, unit, dt, skip_lines, columns).motion()
    settings = _match_settings(target, damping, period_range, separately, refine)
    if Path(out).exists() and any(Path(path).exists() and Path(out).samefile(path) for path in (*files, target)):
        raise InputError("cli.overwrite", "is one of the input files; write to another").at(file=out)
    result = with_progress("Matching", run_match(motion, settings))
    export.write_csv(result.motion, out)
    show(json, _fit_fields(result), [_fit_tables(result)], (*motion.notices, *result.motion.notices))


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
    results = with_progress(
        "Generating", run_waves(wave, _match_settings(target, damping, period_range, separately, refine), count)
    )
    waves = []
    for number, result in enumerate(results, seed):
        path = Path(out) if count == 1 else Path(out).with_stem(f"{Path(out).stem}-{number}")
        export.write_csv(result.motion, path)
        warn(result.motion.notices, str(path))
        waves.append({"file": str(path), "seed": number, **_fit_fields(result)})
    show(json, {"waves": waves, "passed": all(result.passed for result in results)}, map(_fit_tables, results))
