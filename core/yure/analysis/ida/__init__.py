"""Incremental dynamic analysis (IDA): time histories under motions scaled to rising intensities."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np

from yure.analysis.dynamic.study import steps_used
from yure.analysis.ida import display
from yure.analysis.ida.method import method
from yure.analysis.ida.result import IdaResult
from yure.analysis.ida.run import run_ida
from yure.analysis.ida.settings import IdaSettings, scales_flag, with_scales
from yure.analysis.kind import Command, Kind
from yure.base.messages import InputError, fields_named
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=IdaSettings,
    result=IdaResult,
    run=run_ida,
    presenter=Presenter(
        lambda: tr("Incremental dynamic analysis"),
        display.summary_tables,
        display.figures,
        lambda result: [display.runs_table(result)],
    ),
    method=method,
    numbers=display.numbers,
    used=steps_used,
    command=Command(
        "ida",
        "Incremental dynamic analysis, on all cores.",
        lambda: [scales_flag()],
        with_scales,
        lambda values: {"levels": "--scales"} if "scales" in values else {},
        display.printed_tables,
    ),
    motions="several",
)


@KIND.takes_options
def ida(
    model: Model,
    motions: Sequence[Motion],
    scales: Sequence[float] | None = None,
    *,
    executor: Executor | None = None,
    **options: Any,
) -> IdaResult:
    """Incremental dynamic analysis (IDA): the peak response to each motion at rising intensities.

    Arguments:
        model: The building, pier or oscillator.
        motions: The ground motions. Each gives one IDA curve.
        scales: The factors on the ground acceleration. With the option `measure`, they are intensities of that measure
            instead (m/s² for "pga" and "sa", m/s for "pgv"), and may be given as `levels`. Without either, the options
            `first`, `last` and `count`, or `adaptive`, set the intensities.
        executor: A `concurrent.futures` executor for the runs. None uses all cores.

    Returns a result whose `curves()` gives each motion's `intensities` and peak `demands`. Its `fractiles()` gives the
    16, 50 and 84 % demands. With a `collapse_limit` or `fragility_limit`, `fragility()` gives a lognormal fit.

    Example:
        model = yure.load_model("example:shear-5-bilinear")
        result = yure.ida(model, [yure.example_motion("pulse")], [0.5, 1.0, 1.5], demand="drift")
        print(result.curves()[0].demands)
    """
    if scales is not None and options.get("levels") is not None:
        raise InputError("ida.twice", "give either scales or levels").at(field="levels")
    if scales is None:
        return KIND.compute(model, motions, options, executor)
    with fields_named({"levels": "scales"}):
        return KIND.compute(
            model, motions, {**options, "levels": list(scales) if np.iterable(scales) else [scales]}, executor
        )
