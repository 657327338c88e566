"""A sequence of motions that carries the damage on, as a main shock and its aftershocks do."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from yure.analysis.dynamic.method import model_texts, newmark_text
from yure.analysis.kind import Command, Kind, Overlay
from yure.analysis.measured.flags import flags_of_measurement, measurement_flags, with_measurement
from yure.analysis.sequence import display, saving
from yure.analysis.sequence.result import SequenceResult
from yure.analysis.sequence.run import is_overlay_quick, run_overlay, run_sequence
from yure.analysis.sequence.settings import SequenceSettings
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter


def _method() -> list[str]:
    joining = tr(
        "The motions are scaled, turned and joined into one record, which is run as one time history. So each motion "
        "meets the damage and the residual drift of those before it. The ground is still after each. An automatic rest "
        "lasts until the swing is under 0.2 % of the drift that the motion added, and less before a weaker motion. It "
        "ends at the latest after about 100 elastic periods or 60 s, whichever is longer."
    )
    return [joining, newmark_text()]


KIND = Kind(
    settings=SequenceSettings,
    result=SequenceResult,
    run=run_sequence,
    presenter=Presenter(lambda: tr("Sequence of motions"), display.tables, display.figures, display.long_tables),
    method=_method,
    model_method=model_texts,
    numbers=display.numbers,
    command=Command(
        "sequence",
        "Several motions one after another, with the damage carried on.",
        files_apart=True,
        more_flags=partial(measurement_flags, in_sequence=True),
        to_settings=with_measurement,
        flags_for=flags_of_measurement,
    ),
    motions="several",
    repeats_motions=True,
    stage="history",
    used=lambda result: {
        "step": result.history.step,
        "rest": [each.response.rest for each in result.shocks if each.response] or None,
    },
    kept=saving.kept,
    recompute_histories=saving.recompute_histories,
    overlay=Overlay(run_overlay, is_overlay_quick),
)


@KIND.takes_options
def sequence(model: Model, motions: Motion | Iterable[Motion], **options: Any) -> SequenceResult:
    """Run several ground motions one after another, each on the model as the ones before have left it.

    model: The building, oscillator or pier.
    motions: The motions in order. They may differ in time step and in their components, and may repeat.

    Returns a result whose `shocks` have each motion's `outcome` and `response`. A response holds the peaks, such as
    `drifts` from the undamaged position and `added_drifts` from where the motion found the model, and the
    `residual_drifts`. It is None for a motion that was not reached. `history` is the time history of the joined record.

    Example:
        model, motion = yure.load_model("example:shear-5-bilinear"), yure.example_motion("pulse")
        result = yure.sequence(model, [motion, motion], scales=[1.0, 0.6])
        print([shock.response.drifts.max() for shock in result.shocks])
    """
    return KIND.compute(model, motions, options)
