"""What a wave was fitted to, in words and for JSON."""

from typing import Any

from yure.motion.display.spectra import target_name
from yure.motion.motion import Motion
from yure.motion.purpose import Purpose
from yure.show.language import tr


def purpose_text(purpose: Purpose | None) -> str:
    if purpose is None:
        return ""
    parts = [tr("a target that is not known") if purpose.target is None else target_name(purpose.target)]
    parts += ["{:g}–{:g} s".format(*purpose.periods)] if purpose.periods else []
    parts += [tr("the pair as a whole")] if purpose.components == "together" else []
    parts += [tr("one component only")] if purpose.components == "mixed" else []
    return "; ".join(parts)


def purpose_lines(motion: Motion) -> list[str]:
    """The line that names the motion's target spectrum in its description. Empty if it was never fitted."""
    return [tr("Fitted to: {purpose}", purpose=purpose_text(motion.fitted))] if motion.fitted else []


def purpose_numbers(motion: Motion) -> dict[str, Any] | None:
    if not (fitted := motion.fitted) and not motion.is_design_wave:
        return None
    return {
        "design_wave": motion.is_design_wave,
        "level": motion.design_level,
        "target": motion.fitted_to or None,
        "periods": fitted and fitted.periods,
        "components": fitted and fitted.components,
    }
