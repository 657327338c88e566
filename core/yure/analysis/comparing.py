"""The library's function that lays measurements over a result that is already there."""

from typing import Any

from yure.analysis.cyclic.loop import Loop
from yure.analysis.kinds import KINDS
from yure.analysis.measured.measurement import Measurement
from yure.base.messages import InputError
from yure.base.progress import run_to_end
from yure.base.values import expect
from yure.show.result import Result


def compare[R: Result](result: R, *measured: Measurement | Loop) -> R:
    """Lay measured responses over a result, without running its analysis again.

    Args:
        result: What `time_history`, `sequence` or `cyclic` has returned.
        measured: Any number of `Measurement`, or for `cyclic` one `Loop` with forces. They replace any earlier ones.

    Returns the same result, whose tables and figures now show both. That of a time history or a sequence also has
    `comparisons`. Each of those has `measured_peak`, `computed_peak`, their `ratio` and the `correlation`.

    Example:
        result = yure.time_history(yure.load_model("example:shear-5-standard"), yure.example_motion("pulse"))
        roof = yure.Measurement(time=[2, 3, 4], values=[0.02, -0.05, 0.04], quantity="displacement", storey="top")
        print(yure.compare(result, roof).comparisons[0].ratio)
    """
    kind = KINDS.get(getattr(result, "kind", "")) if isinstance(result, Result) else None
    if kind is None or kind.overlay is None:
        raise InputError(
            "measured.kind", "only a time history, a sequence of motions or cyclic loading takes measurements"
        ).at(field="result")
    earlier: Any = result
    takes_loop = "measured_loop" in kind.settings.model_fields
    for each in measured:
        expect(
            each,
            *(
                (Loop, "measured", "yure.read_loop")
                if takes_loop
                else (Measurement, "measured", "yure.read_measurement")
            ),
        )
    if takes_loop and len(measured) > 1:
        raise InputError("field.long", "takes at most {limit} entries", limit=1).at(field="measured")
    changes = {"measured_loop": next(iter(measured), None)} if takes_loop else {"measurements": measured}
    settings = earlier.settings.replace(**changes)
    compared: R = run_to_end(kind.overlay.run(earlier, settings))
    compared._source = earlier._source and earlier._source.measured_as(settings, compared)
    return compared
